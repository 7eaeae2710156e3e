"""Renders templates with Jinja2, changed only where docs/formats.md lists a difference."""

import json
import sys

import jinja2
import markupsafe
from jinja2 import nodes


def holds_object(value):
    return isinstance(value, dict) or (isinstance(value, (list, tuple)) and any(map(holds_object, value)))


def printed(value):
    if value is None:
        return ""
    return json.dumps(value, ensure_ascii=False, separators=(",", ":")) if holds_object(value) else value


def leaves_loop_with_else(body):
    """Jinja2 runs a loop's `else` if every pass is left early."""
    loops = environment.parse(body).find_all(nodes.For)
    return any(loop.else_ and loop.find((nodes.Break, nodes.Continue)) for loop in loops)


def render(body, inputs):
    values = json.loads(inputs)
    # Jinja2 hides an input from a loop if a later tag sets it, unless some tag outside the loop reads it first.
    reads = "".join("{%% if %s %%}{%% endif %%}" % name for name in values)
    try:
        return None if leaves_loop_with_else(body) else environment.from_string(reads + body).render(values)
    except Exception:
        return None


environment = jinja2.Environment(
    keep_trailing_newline=True,
    finalize=printed,
    undefined=jinja2.ChainableUndefined,
    extensions=["jinja2.ext.loopcontrols"],
)
environment.filters["tojson"] = lambda value, indent=None: json.dumps(
    value, indent=indent, sort_keys=True, ensure_ascii=False
)
environment.filters["escape"] = environment.filters["e"] = lambda value: "".join(markupsafe.escape(value))
environment.filters["safe"] = lambda value: value
environment.filters["dump"] = lambda value: json.dumps(value, ensure_ascii=False, separators=(",", ":"))

json.dump([[render(trial["body"], inputs) for inputs in trial["inputs"]] for trial in json.load(sys.stdin)], sys.stdout)
