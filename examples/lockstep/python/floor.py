"""Off-network floor control with no queueing (TS 24.380 7.2.3), and the speech that goes with it."""

import struct
from dataclasses import dataclass
from enum import Enum

from host import USER, Address, Host, Machine
from monp import BROADCAST, EMERGENCY, EMERGENCY_PRIVATE, IMMINENT_PERIL, PRIVATE, Values, ports

State = Enum("State", "SILENCE NO_PERMISSION HAS_PERMISSION PENDING_REQUEST PENDING_GRANTED")
REQUEST, GRANTED, TAKEN, DENY, RELEASE = range(5)
PRIORITY, CAUSE, USER_ID, INDICATOR, SSRC = 0, 2, 6, 13, 14
NORMAL, PERIL, URGENT = 0x8000, 0x0800, 0x1000
INDICATORS = {BROADCAST: 0x4000, EMERGENCY: URGENT, EMERGENCY_PRIVATE: URGENT, IMMINENT_PERIL: PERIL}
FRAME_US = 20_000


@dataclass
class Session:
    """A call, as floor control sees it."""

    identity: tuple[str, int, bytes]
    call_type: int
    is_originator: bool
    speech: Address
    floor: Address
    own_ports: tuple[int, int]

    @staticmethod
    def of(call: Values, is_originator: bool, address: str, peer_sdp: bytes) -> "Session | None":
        own, theirs = ports(call.sdp), ports(peer_sdp)
        if not own or not theirs:
            return None
        identity = (address, call.call_id, call.originator)
        return Session(identity, call.call_type, is_originator, (address, theirs[0]), (address, theirs[1]), own)


def messages(data: bytes) -> list[tuple[int, int, dict[int, bytes]]]:
    """The subtype, sender and fields of each floor message in a datagram."""
    found = []
    while len(data) >= 12:
        first, packet_type, words, sender, name = struct.unpack_from("!BBHI4s", data)
        length, at = 4 * words + 4, 12
        if length > len(data):
            break
        fields: dict[int, bytes] = {}
        while at + 2 <= length:
            fields.setdefault(data[at], data[at + 2 : at + 2 + data[at + 1]])
            at += (data[at + 1] + 5) // 4 * 4
        if (first >> 6, packet_type, name, at) == (2, 204, b"MCPT", length):
            found.append((first & 0x1F, sender, fields))
        data = data[length:]
    return found


def rank(indicator: int) -> int:
    return 2 if indicator & URGENT else 1 if indicator & PERIL else 0


class Floor(Machine):
    def __init__(self, host: Host, session: Session) -> None:
        super().__init__(host)
        self.session, self.ssrc, self.sequence = session, host.random.getrandbits(32), 0
        self.current: int | None = None
        self.candidate: int | None = None
        self.state, self.count = State.SILENCE, 0
        self.grant: dict[int, bytes] = {}
        if session.is_originator:
            self.send(GRANTED, {PRIORITY: bytes(2), USER_ID: USER})
            self.take_floor(talks=False)
        elif session.call_type in (BROADCAST, PRIVATE, EMERGENCY_PRIVATE):
            self.listen()

    def indicator(self) -> int:
        return INDICATORS.get(self.session.call_type, NORMAL)

    def send(self, subtype: int, fields: dict[int, bytes]) -> None:
        body = b""
        for field, value in {**fields, INDICATOR: self.indicator().to_bytes(2, "big")}.items():
            body += bytes([field, len(value)]) + value + bytes(-(len(value) + 2) % 4)
        header = struct.pack("!BBHI4s", 0x80 + subtype, 204, len(body) // 4 + 2, self.ssrc, b"MCPT")
        self.host.sent.append((self.session.floor, header + body))

    def fall_silent(self) -> None:
        self.stop_all()
        self.state, self.current = State.SILENCE, None

    def listen(self) -> None:
        self.stop_all()
        self.state = State.NO_PERMISSION
        self.start("T203", self.fall_silent)

    def take_floor(self, talks: bool = True) -> None:
        self.stop_all()
        self.state, self.current = State.HAS_PERMISSION, self.ssrc
        if talks:
            self.user_presses()

    def talk(self) -> None:
        self.sequence += 1
        header = struct.pack("!BBHII", 0x80, 97, self.sequence % (1 << 16), self.sequence * 320, self.ssrc)
        self.host.sent.append((self.session.speech, header + b"\xf7\xc0"))
        self.start("speech", self.talk, FRAME_US)

    def user_presses(self) -> None:
        may_ask = self.session.call_type != BROADCAST or self.session.is_originator
        if self.state is State.HAS_PERMISSION and not self.is_running("speech"):
            self.talk()
            self.start("T206", lambda: self.start("T207", self.user_releases))
        elif self.state in (State.SILENCE, State.NO_PERMISSION) and may_ask:
            self.stop_all()
            self.state, self.count = State.PENDING_REQUEST, 0
            self.request()

    def request(self) -> None:
        if self.count >= self.host.counters["C201"]:
            self.send(TAKEN, {USER_ID: USER, SSRC: struct.pack("!IH", self.ssrc, 0)})
            self.take_floor()
        else:
            self.count += 1
            self.send(REQUEST, {USER_ID: USER})
            self.start("T201", self.request)

    def user_releases(self) -> None:
        if self.state in (State.HAS_PERMISSION, State.PENDING_REQUEST):
            self.send(RELEASE, {USER_ID: USER})
            self.fall_silent()

    def hand_over(self, sender: int, user: bytes) -> None:
        self.stop_all()
        self.state, self.current, self.count = State.PENDING_GRANTED, sender, 0
        self.grant = {USER_ID: user, SSRC: struct.pack("!IH", sender, 0)}
        self.send_grant()

    def send_grant(self) -> None:
        self.count += 1
        self.send(GRANTED, self.grant)
        self.start("T205", self.send_grant if self.count < self.host.counters["C205"] else self.fall_silent)

    def is_arbitrator(self, sender: int) -> bool:
        return self.current is None or sender in (self.current, self.candidate)

    def hear_speech(self, sender: int) -> None:
        if self.state is State.PENDING_REQUEST and self.is_arbitrator(sender):
            self.current, self.count = sender, 1
            self.candidate = None if sender == self.candidate else self.candidate
        elif (self.state is State.PENDING_GRANTED and sender == self.current) or (
            self.state in (State.SILENCE, State.NO_PERMISSION) and self.is_arbitrator(sender)
        ):
            self.current, self.candidate = sender, None
            self.listen()

    def receive(self, subtype: int, sender: int, fields: dict[int, bytes]) -> None:
        if USER_ID not in fields:
            return
        state, is_mine = self.state, fields[USER_ID] == USER
        named = int.from_bytes(fields[SSRC][:4], "big") if SSRC in fields else sender
        if subtype == REQUEST:
            self.hear_request(sender, fields)
        elif state is State.PENDING_REQUEST:
            if subtype == GRANTED and is_mine and self.is_arbitrator(sender):
                self.candidate = None
                self.take_floor()
            elif subtype == DENY and is_mine and self.is_arbitrator(sender):
                self.current = sender
                self.listen()
            elif subtype == GRANTED and not is_mine and self.current in (None, sender):
                self.candidate = named
                self.begin_again()
            elif subtype == TAKEN:
                self.current = named
                self.begin_again()
        elif subtype == TAKEN and state is State.SILENCE:
            self.current = named
            self.listen()
        elif subtype == GRANTED and not is_mine:
            if state is State.SILENCE or (state is State.NO_PERMISSION and sender == self.current):
                self.candidate = named
                self.listen()
        elif subtype == RELEASE and state is State.NO_PERMISSION and sender in (self.current, self.candidate):
            self.candidate = None
            self.fall_silent()

    def begin_again(self) -> None:
        self.count = 1
        self.start("T201", self.request)

    def hear_request(self, sender: int, fields: dict[int, bytes]) -> None:
        # Our own requests have the default priority, 0.
        priority = int.from_bytes(fields.get(PRIORITY, b"")[:1], "big")
        theirs, ours = rank(int.from_bytes(fields.get(INDICATOR, b""), "big")), rank(self.indicator())
        pre_empts = theirs > ours or (theirs == ours < rank(URGENT) and priority > 0)
        if self.state is State.PENDING_REQUEST and (priority, sender) > (0, self.ssrc):
            self.begin_again()
        elif self.state is State.PENDING_GRANTED and sender == self.current:
            self.send_grant()
        elif (self.state is State.HAS_PERMISSION and pre_empts) or (
            self.state is State.SILENCE and self.session.call_type in (PRIVATE, EMERGENCY_PRIVATE)
        ):
            self.hand_over(sender, fields[USER_ID])
        elif self.state in (State.HAS_PERMISSION, State.PENDING_GRANTED):
            self.send(DENY, {CAUSE: b"\0\1", USER_ID: fields[USER_ID]})
