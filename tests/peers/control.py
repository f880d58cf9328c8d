"""The tester's control channel, on standard input and output."""

import json
import sys


def serve(device):
    """Calls the method of `device` that each request names, until the tester closes the channel."""
    for line in sys.stdin:
        request = json.loads(line)
        action = getattr(device, "on_" + request.pop("action"), None)
        reply = {"ok": False, "unsupported": True}
        if action:
            try:
                action(**request)
                reply = {"ok": True}
            except Exception as error:
                reply = {"ok": False, "error": repr(error)}
        print(json.dumps(reply), flush=True)


def note(line):
    """Leaves the test a record of what the peer made of the tester's messages."""
    with open("peer.log", "a") as log:
        print(line, file=log)
