"""Renders templates with Jinja2, changed only where docs/formats.md lists a difference."""

import json
import sys

import jinja2
import markupsafe


def holds_object(value):
    return isinstance(value, dict) or (isinstance(value, (list, tuple)) and any(map(holds_object, value)))


def printed(value):
    if value is None:
        return ""
    return json.dumps(value, ensure_ascii=False, separators=(",", ":")) if holds_object(value) else value


def render(body, inputs):
    try:
        return environment.from_string(body).render(json.loads(inputs))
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
