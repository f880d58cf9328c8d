"""Private call control and its call type control, with one remote user (TS 24.379 11.2.2 and 11.2.3)."""

from collections.abc import Callable
from dataclasses import replace
from enum import Enum

import monp
from host import ADDRESS, USER, Host, Machine
from monp import AUTOMATIC, EMERGENCY, EMERGENCY_PRIVATE, PRIVATE, Type, Values

State = Enum("State", "P0 P1 P2 P3 P4 P5")
REJECT, MEDIA_FAILURE, FAILED = 0, 1, 4


class PrivateCall(Machine):
    def __init__(self, host: Host, peer: bytes) -> None:
        super().__init__(host)
        self.state = State.P0
        self.peer, self.address, self.peer_sdp = peer, "", b""
        self.call = Values()
        self.is_originator = False

    def send(self, kind: Type, reason: int = 0) -> None:
        monp.send(self.host, self.address, kind, replace(self.call, reason=reason))

    def repeat(self, kind: Type, number: int, give_up: Callable[[], None], copy: int = 1) -> None:
        """Sends a message until TFPn is stopped or CFPn reaches its limit."""
        self.send(kind)
        is_last = copy >= self.host.counters[f"CFP{number}"]
        self.start(f"TFP{number}", give_up if is_last else lambda: self.repeat(kind, number, give_up, copy + 1))

    def end(self) -> None:
        self.stop_all()
        self.state = State.P1
        self.start("TFP7", self.forget)

    def forget(self) -> None:
        self.state = State.P0

    def refuse(self, reason: int) -> None:
        self.send(Type.REJECT, reason)
        self.end()

    def establish(self) -> None:
        self.stop_all()
        self.state = State.P4
        self.start("TFP5", self.end)
        if self.call.call_type == EMERGENCY_PRIVATE:
            self.start("TFP8", self.lower)

    def lower(self) -> None:
        self.stop("TFP1", "TFP8")
        self.call.call_type = PRIVATE

    def user_calls(self, address: str, mode: int, call_type: int) -> None:
        if self.state not in (State.P0, State.P1):
            return
        call_id, offer = self.host.random.randrange(1, 1 << 16), monp.make_sdp(ADDRESS)
        self.call = Values(call_id, call_type, mode=mode, caller=USER, callee=self.peer, sdp=offer)
        self.state, self.address, self.is_originator = State.P2, address, True
        self.stop("TFP7")
        self.repeat(Type.SETUP_REQUEST, 1, self.end if mode == AUTOMATIC else lambda: self.start("TFP9", self.end))

    def user_accepts(self) -> None:
        if self.is_running("TFP2"):
            self.stop("TFP2")
            self.repeat(Type.ACCEPT, 4, self.end)

    def user_rejects(self) -> None:
        if self.state is State.P5:
            self.refuse(REJECT)

    def user_leaves(self) -> None:
        if self.state in (State.P2, State.P4):
            self.stop_all()
            self.state = State.P3
            self.repeat(Type.RELEASE, 3, self.end)

    def user_upgrades(self, call_type: int) -> None:
        call = self.call
        if self.state is State.P4 and call.call_type == PRIVATE and call_type == EMERGENCY:
            call.caller, call.callee, call.mode, call.call_type = USER, self.peer, AUTOMATIC, EMERGENCY_PRIVATE
            self.stop("TFP6")
            self.repeat(Type.SETUP_REQUEST, 1, self.end)

    def user_downgrades(self) -> None:
        if self.state is State.P4 and self.call.call_type == EMERGENCY_PRIVATE:
            self.lower()
            self.repeat(Type.CANCEL, 6, self.end)

    def hear_speech(self) -> None:
        if self.is_running("TFP4"):
            self.establish()

    def receive(self, kind: Type, heard: Values, source: str) -> None:
        state, is_same = self.state, self.state is not State.P0 and heard.call_id == self.call.call_id
        if not is_same:
            if kind is Type.SETUP_REQUEST and state in (State.P0, State.P1) and heard.call_type >= PRIVATE:
                self.be_called(heard, source)
        elif kind is Type.RELEASE and state in (State.P1, State.P4, State.P5):
            self.send(Type.RELEASE_ACK)
            if state is not State.P1:
                self.end()
        elif (state, kind) in ((State.P2, Type.REJECT), (State.P3, Type.RELEASE_ACK)):
            self.end()
        elif (state, kind) == (State.P2, Type.ACCEPT):
            self.peer_sdp = heard.sdp
            self.send(Type.ACCEPT_ACK)
            self.establish()
        elif (state, kind) == (State.P5, Type.ACCEPT_ACK):
            self.hear_speech()
        elif state is State.P4:
            self.change_type(kind, heard)

    def be_called(self, heard: Values, source: str) -> None:
        answer = monp.answer(heard.sdp)
        self.call, self.peer_sdp = replace(heard, sdp=answer or b""), heard.sdp
        self.state, self.address, self.is_originator = State.P5, source, False
        self.stop("TFP7")
        if answer is None:
            self.refuse(MEDIA_FAILURE)
        elif heard.mode == AUTOMATIC:
            self.repeat(Type.ACCEPT, 4, self.end)
        else:
            self.send(Type.RINGING)
            self.start("TFP2", lambda: self.refuse(FAILED))

    def change_type(self, kind: Type, heard: Values) -> None:
        call, is_emergency = self.call, self.call.call_type == EMERGENCY_PRIVATE
        if kind is Type.SETUP_REQUEST and heard.call_type == EMERGENCY_PRIVATE:
            answer = monp.answer(heard.sdp)
            if answer is None:
                monp.send(self.host, self.address, Type.REJECT, replace(heard, reason=MEDIA_FAILURE))
                return
            call.caller, call.callee, call.call_type, call.sdp = heard.caller, USER, EMERGENCY_PRIVATE, answer
            self.send(Type.ACCEPT)
            if not is_emergency:
                self.stop("TFP6")
                self.start("TFP8", self.lower)
        elif kind is Type.ACCEPT and is_emergency:
            self.send(Type.ACCEPT_ACK)
            self.stop("TFP1")
            if not self.is_running("TFP8"):
                self.start("TFP8", self.lower)
        elif kind is Type.REJECT and is_emergency:
            self.lower()
        elif kind is Type.CANCEL:
            self.send(Type.CANCEL_ACK)
            self.lower()
        elif kind is Type.CANCEL_ACK:
            self.stop("TFP6")
