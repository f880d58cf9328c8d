"""The same UE on real sockets and the real clock, for `launch`. Its control port takes one tester at a time."""

import json
import select
import socket
import time
from typing import Any

import monp
from client import Ue
from host import ADDRESS, GROUPS

CONTROL = ("127.0.0.1", 18810)


def now() -> int:
    return time.time_ns() // 1000


def receiver(port: int) -> socket.socket:
    udp = socket.socket(type=socket.SOCK_DGRAM)
    udp.bind(("", port))
    for group in GROUPS.values():
        udp.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, socket.inet_aton(group) + socket.inet_aton(ADDRESS))
    return udp


def serve(control: socket.socket, sender: socket.socket) -> None:
    ue, requests = Ue(now()), control.makefile()
    ports: dict[int, socket.socket] = {}
    reply: dict[str, Any] | None = None
    while True:
        wanted = {monp.PORT, monp.SPEECH_PORT, monp.FLOOR_PORT, *(ue.floor.session.own_ports if ue.floor else ())}
        ports = {port: ports.get(port) or receiver(port) for port in wanted}
        for destination, data in ue.host.take_sent():
            sender.sendto(data, destination)
        if reply:
            control.sendall(json.dumps(reply).encode() + b"\n")

        due, reply = ue.host.next_timer(), None
        ready, _, _ = select.select([*ports.values(), control], [], [], due and max(due - now(), 0) / 1e6)
        ue.host.advance(now())
        for port, udp in ports.items():
            if udp in ready:
                data, source = udp.recvfrom(65535)
                ue.receive(source, (ADDRESS, port), data)
        # Datagrams that came before an action go first.
        if ready == [control]:
            line = requests.readline()
            if not line:
                return
            request = json.loads(line)
            if request["action"] == "reset":
                ue = Ue(now())
                ue.host.advance(now())
            is_done = request["action"] == "reset" or ue.act(request)
            reply = {"ok": True} if is_done else {"ok": False, "unsupported": True}


def main() -> None:
    sender = socket.socket(type=socket.SOCK_DGRAM)
    sender.bind((ADDRESS, 0))
    sender.setsockopt(socket.IPPROTO_IP, socket.IP_TTL, 255)
    sender.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_TTL, 255)
    sender.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_LOOP, 0)
    listener = socket.create_server(CONTROL)
    while True:
        with listener.accept()[0] as control:
            serve(control, sender)


if __name__ == "__main__":
    main()
