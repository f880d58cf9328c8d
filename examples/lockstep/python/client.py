"""An MCPTT UE with no socket and no clock: it passes actions and datagrams to its state machines."""

from typing import Any

import floor
import group
import monp
import one_way
import private
from host import GROUPS, USER, Address, Host
from monp import Type

CALL_TYPES = {"basic": monp.BASIC, "emergency": monp.EMERGENCY, "imminent_peril": monp.IMMINENT_PERIL}


class Ue:
    def __init__(self, seed: int) -> None:
        self.host = Host(seed)
        self.host.after_timer = self.follow_call
        self.groups = {name: group.GroupCall(self.host, name) for name in GROUPS}
        self.broadcasts = {name: one_way.Broadcast(self.host, name) for name in GROUPS}
        self.alerts = {name: one_way.Alert(self.host, name) for name in GROUPS}
        self.private: dict[bytes, private.PrivateCall] = {}
        self.floor: floor.Floor | None = None

    def call_with(self, peer: bytes) -> private.PrivateCall:
        return self.private.setdefault(peer, private.PrivateCall(self.host, peer))

    def act(self, request: dict[str, Any]) -> bool:
        """Says whether the action is supported."""
        name, call_type = request.get("group", "").encode(), CALL_TYPES[request.get("call_type", "basic")]
        calls: list[group.GroupCall | one_way.Broadcast | private.PrivateCall]
        calls = [*self.groups.values(), *self.broadcasts.values(), *self.private.values()]
        match request["action"]:
            case "configure":
                self.host.timers_ms.update(request.get("timers_ms", {}))
                self.host.counters.update(request.get("counters", {}))
                self.host.switches.update({key: request[key] for key in self.host.switches if key in request})
            case "start_group_call":
                self.groups[name].user_calls(monp.EMERGENCY if self.alerts[name].is_raised() else call_type)
            case "start_broadcast":
                self.broadcasts[name].user_calls()
            case "start_private_call":
                is_urgent = call_type == monp.EMERGENCY or any(alert.is_raised() for alert in self.alerts.values())
                mode = monp.MANUAL if request["commencement"] == "manual" else monp.AUTOMATIC
                call_type = monp.EMERGENCY_PRIVATE if is_urgent else monp.PRIVATE
                self.call_with(request["callee"].encode()).user_calls(request["address"], mode, call_type)
            case "raise_alert":
                self.alerts[name].user_raises()
            case "cancel_alert":
                self.alerts[name].user_cancels()
            case "accept" | "reject" | "release" as action:
                for call in calls:
                    {"accept": call.user_accepts, "reject": call.user_rejects, "release": call.user_leaves}[action]()
            case "upgrade" | "downgrade" as action:
                for call in calls:
                    if not isinstance(call, one_way.Broadcast):
                        call.user_upgrades(call_type) if action == "upgrade" else call.user_downgrades()
            case "ptt_press" | "ptt_release" as action:
                if self.floor:
                    self.floor.user_presses() if action == "ptt_press" else self.floor.user_releases()
            case _:
                return False
        self.follow_call()
        return True

    def receive(self, source: Address, destination: Address, data: bytes) -> None:
        if destination[1] != monp.PORT:
            self.receive_media(source, destination[1], data)
        elif message := monp.decode(data):
            kind, heard = message
            if Type.SETUP_REQUEST <= kind <= Type.CANCEL_ACK:
                if USER == heard.callee or (USER == heard.caller and kind is not Type.SETUP_REQUEST):
                    peer = heard.caller if heard.callee == USER else heard.callee
                    self.call_with(peer).receive(kind, heard, source[0])
            elif heard.group in GROUPS:
                for machines in (self.groups, self.broadcasts, self.alerts):
                    machines[heard.group].receive(kind, heard)
        self.follow_call()

    def receive_media(self, source: Address, port: int, data: bytes) -> None:
        is_rtp = len(data) >= 12 and data[0] >> 6 == 2 and not 200 <= data[1] <= 204
        for call in self.private.values():
            if is_rtp and port == monp.SPEECH_PORT and source[0] == call.address:
                call.hear_speech()
        self.follow_call()
        if self.floor and is_rtp and port == self.floor.session.own_ports[0]:
            self.floor.hear_speech(int.from_bytes(data[8:12], "big"))
        elif self.floor and port == self.floor.session.own_ports[1]:
            for message in floor.messages(data):
                self.floor.receive(*message)

    def session(self) -> floor.Session | None:
        """The call that has the speaker and the microphone."""
        for call in self.private.values():
            if call.state is private.State.P4:
                return floor.Session.of(call.call, call.is_originator, call.address, call.peer_sdp)
        for name, broadcast in self.broadcasts.items():
            if broadcast.state is one_way.State.B2:
                return floor.Session.of(broadcast.call, broadcast.is_running("TFB2"), GROUPS[name], broadcast.call.sdp)
        for name, joined in self.groups.items():
            if joined.state is group.State.S3:
                return floor.Session.of(joined.call, joined.is_originator, GROUPS[name], joined.call.sdp)
        return None

    def follow_call(self) -> None:
        """Starts and ends floor control with the call."""
        session = self.session()
        if self.floor and session and session.identity == self.floor.session.identity:
            self.floor.session = session
            return
        if self.floor:
            self.floor.stop_all()
        self.floor = floor.Floor(self.host, session) if session else None
