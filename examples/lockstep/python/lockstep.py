"""The UE on the tester's clock: one request a line on standard input, and one reply a line."""

import json
import sys
from typing import Any

from client import Ue
from host import Address


def address(text: str) -> Address:
    host, _, port = text.rpartition(":")
    return host, int(port)


def main() -> None:
    ue = Ue(seed=0)
    for line in sys.stdin:
        request = json.loads(line)
        if request["action"] == "reset":
            ue = Ue(request["seed"])
        ue.host.advance(request["now_us"])

        reply: dict[str, Any] = {"ok": True}
        if request["action"] == "deliver":
            ue.receive(address(request["source"]), address(request["destination"]), bytes.fromhex(request["data"]))
        elif request["action"] not in ("reset", "wake") and not ue.act(request):
            reply = {"ok": False, "unsupported": True}

        reply["sent"] = [
            {"destination": f"{host}:{port}", "ttl": 255, "data": data.hex()}
            for (host, port), data in ue.host.take_sent()
        ]
        reply["wake_us"] = ue.host.next_timer()
        print(json.dumps(reply), flush=True)


if __name__ == "__main__":
    main()
