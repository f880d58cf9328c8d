"""MONP messages (TS 24.379 clause 15), and the SDP that they carry."""

import re
from dataclasses import dataclass, replace
from enum import IntEnum

from host import ADDRESS, Host

PORT = 8809
SPEECH_PORT, FLOOR_PORT = 40_000, 40_002
BASIC, BROADCAST, EMERGENCY, IMMINENT_PERIL, PRIVATE, EMERGENCY_PRIVATE = range(1, 7)
AUTOMATIC, MANUAL = 0, 1


class Type(IntEnum):
    PROBE = 1
    ANNOUNCEMENT = 2
    GROUP_ACCEPT = 3
    EMERGENCY_END = 4
    IMMINENT_PERIL_END = 5
    BROADCAST = 6
    BROADCAST_END = 7
    SETUP_REQUEST = 8
    RINGING = 9
    ACCEPT = 10
    REJECT = 11
    RELEASE = 12
    RELEASE_ACK = 13
    ACCEPT_ACK = 14
    CANCEL = 15
    CANCEL_ACK = 16
    ALERT = 17
    ALERT_ACK = 18
    ALERT_CANCEL = 19
    ALERT_CANCEL_ACK = 20


@dataclass
class Values:
    """The IEs of a message, or what a machine has stored of them."""

    call_id: int = 0
    call_type: int = BASIC
    refresh: int = 10_000
    start: int = 0
    changed: int = 0
    mode: int = AUTOMATIC
    reason: int = 0
    group: bytes = b""
    sdp: bytes = b""
    originator: bytes = b""
    changer: bytes = b""
    sender: bytes = b""
    caller: bytes = b""
    callee: bytes = b""
    organization: bytes = b"Example"
    confirm: bool = False
    probe_response: bool = False


# An IE with no size here has two octets of length before it.
SIZES = {"call_id": 2, "call_type": 1, "refresh": 2, "start": 5, "changed": 5, "mode": 1, "reason": 1}
LAYOUTS = {
    Type.PROBE: "group",
    Type.ANNOUNCEMENT: "call_id call_type refresh start changed group sdp originator changer",
    Type.GROUP_ACCEPT: "call_id call_type group sender",
    **dict.fromkeys([Type.EMERGENCY_END, Type.IMMINENT_PERIL_END], "call_id changed changer group originator"),
    Type.BROADCAST: "call_id call_type originator group sdp",
    Type.BROADCAST_END: "call_id group originator",
    Type.SETUP_REQUEST: "call_id mode call_type caller callee sdp",
    Type.ACCEPT: "call_id caller callee sdp",
    Type.REJECT: "call_id reason caller callee",
    **dict.fromkeys(map(Type, [9, 12, 13, 14, 15, 16]), "call_id caller callee"),
    Type.ALERT: "group originator organization",
    **dict.fromkeys(map(Type, [18, 19, 20]), "group originator sender"),
}


def send(host: Host, to: str, kind: Type, values: Values) -> None:
    data = bytearray([kind])
    for name in LAYOUTS[kind].split():
        value = getattr(values, name)
        data += value.to_bytes(SIZES[name], "big") if name in SIZES else len(value).to_bytes(2, "big") + value
    if kind is Type.ANNOUNCEMENT:
        data += b"\x80" * values.confirm + b"\x81" * values.probe_response
    host.sent.append(((to, PORT), bytes(data)))


def decode(data: bytes) -> tuple[Type, Values] | None:
    """None for a message that is to be discarded."""
    if not data or data[0] not in LAYOUTS:
        return None
    kind, values, at = Type(data[0]), Values(), 1
    for name in LAYOUTS[kind].split():
        size = SIZES.get(name)
        if size is None:
            size, at = int.from_bytes(data[at : at + 2], "big"), at + 2
        octets, at = data[at : at + size], at + size
        if at > len(data) or (not octets and name != "organization"):
            return None
        setattr(values, name, int.from_bytes(octets, "big") if name in SIZES else octets)
    while at < len(data):
        iei = data[at]
        values.confirm |= iei == 0x80
        values.probe_response |= iei == 0x81
        width = 0 if iei >= 0x80 else 2 if iei >= 0x78 else 1
        at += 1 + width + int.from_bytes(data[at + 1 : at + 1 + width], "big")
    is_reserved = not BASIC <= values.call_type <= EMERGENCY_PRIVATE or values.mode > MANUAL
    return None if is_reserved else (kind, values)


def stored(values: Values) -> Values:
    """What is kept of an announcement: its two flags are about that one message."""
    return replace(values, confirm=False, probe_response=False)


def make_sdp(connection: str) -> bytes:
    lines = [
        "v=0",
        f"o=- 1 1 IN IP4 {ADDRESS}",
        "s=-",
        f"c=IN IP4 {connection}" + ("" if connection == ADDRESS else "/255"),
        "t=0 0",
        f"m=audio {SPEECH_PORT} RTP/AVP 97",
        "i=speech",
        "a=rtpmap:97 AMR-WB/16000",
        f"m=application {FLOOR_PORT} udp MCPTT",
        "a=fmtp:MCPTT mc_priority=1",
    ]
    return "".join(line + "\r\n" for line in lines).encode()


def ports(sdp: bytes) -> tuple[int, int] | None:
    """The ports for speech and for floor control."""
    speech, floor = (re.search(rb"^m=%s (\d{1,5}) " % media, sdp, re.MULTILINE) for media in (b"audio", b"application"))
    return (int(speech[1]), int(floor[1])) if speech and floor else None


def answer(offer: bytes) -> bytes | None:
    """Our SDP with the offer's payload type, or None if it has no codec of ours."""
    codec = re.search(rb"^a=rtpmap:(\d+) AMR-WB/16000", offer, re.MULTILINE | re.IGNORECASE)
    return re.sub(rb"(AVP |rtpmap:)97", rb"\g<1>" + codec[1], make_sdp(ADDRESS)) if codec and ports(offer) else None
