#!/usr/bin/env python3
"""A `control.command` adapter for mcxtest: it runs one program for each action.

    control: { command: [python3, adapter.py, actions.json] }

The JSON file maps an action's name to an argument list, which is run with no shell. `{group}` and
the like in an argument stand for the request's fields. Any other action is unsupported.
"""

import json
import re
import subprocess
import sys

# The tester gives up on a reply after 10 s, and then stops the whole run.
TIMEOUT_S = 8


def load(path):
    with open(path, encoding="utf-8-sig") as file:
        actions = json.load(file)
    if not isinstance(actions, dict):
        raise ValueError("expected an object that maps actions to argument lists")
    for name, argv in actions.items():
        if not (isinstance(argv, list) and argv and all(isinstance(word, str) for word in argv)):
            raise ValueError(f"`{name}` needs a list of strings: the program, then its arguments")
    return actions


def fill(word, request):
    def field(match):
        if match[1] not in request:
            raise ValueError(f"the request has no `{match[1]}`")
        value = request[match[1]]
        return value if isinstance(value, str) else json.dumps(value)

    return re.sub(r"\{(\w+)\}", field, word)


def answer(line, actions):
    request = json.loads(line)
    if not (isinstance(request, dict) and isinstance(request.get("action"), str)):
        raise ValueError("a request is an object with an `action`")
    if request["action"] not in actions:
        return {"ok": False, "unsupported": True}
    argv = [fill(word, request) for word in actions[request["action"]]]
    # Our standard input and output are the control channel, so the program gets neither.
    subprocess.run(argv, stdin=subprocess.DEVNULL, stdout=sys.stderr, timeout=TIMEOUT_S, check=True)
    return {"ok": True}


def main():
    if len(sys.argv) != 2:
        sys.exit("usage: adapter.py ACTIONS.json")
    try:
        actions = load(sys.argv[1])
    except (OSError, ValueError) as error:
        sys.exit(f"adapter.py: {sys.argv[1]}: {error}")
    for line in filter(str.strip, sys.stdin):
        try:
            reply = answer(line, actions)
        except (OSError, ValueError, subprocess.SubprocessError) as error:
            reply = {"ok": False, "error": str(error)}
        print(json.dumps(reply), flush=True)


if __name__ == "__main__":
    main()
