"""Renders textprompts bodies: Python's own format strings, less the blank line that may follow the front matter."""

import json
import sys


def render(body, inputs):
    try:
        return body.removeprefix("\n").format(**json.loads(inputs))
    except (KeyError, IndexError, ValueError):
        return None


json.dump([[render(trial["body"], inputs) for inputs in trial["inputs"]] for trial in json.load(sys.stdin)], sys.stdout)
