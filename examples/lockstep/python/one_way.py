"""The broadcast call (TS 24.379 10.3) and the emergency alert (12.2) of one group."""

from dataclasses import replace
from enum import Enum

import monp
from host import GROUPS, USER, Host, Machine
from monp import BROADCAST, Type, Values

State = Enum("State", "B1 B2 B3 B4")


class Broadcast(Machine):
    def __init__(self, host: Host, group: bytes) -> None:
        super().__init__(host)
        self.state = State.B1
        self.call = Values(group=group)

    def user_calls(self) -> None:
        if self.state is State.B1:
            group, call_id = self.call.group, self.host.random.randrange(1 << 16)
            self.call = Values(call_id, BROADCAST, group=group, originator=USER, sdp=monp.make_sdp(GROUPS[group]))
            self.announce()
            self.enter(State.B2)

    def announce(self) -> None:
        monp.send(self.host, GROUPS[self.call.group], Type.BROADCAST, self.call)
        self.start("TFB2", self.announce)

    def enter(self, state: State) -> None:
        self.state = state
        self.stop("TFB3")
        self.start("TFB1", self.end)

    def end(self) -> None:
        if self.is_running("TFB2"):
            monp.send(self.host, GROUPS[self.call.group], Type.BROADCAST_END, self.call)
        self.stop_all()
        self.state = State.B1

    def user_accepts(self) -> None:
        if self.state is State.B3:
            self.enter(State.B2)

    def user_rejects(self) -> None:
        if self.state is State.B3:
            self.enter(State.B4)

    def user_leaves(self) -> None:
        if self.is_running("TFB2"):
            self.end()
        elif self.state is State.B2:
            self.state = State.B4

    def receive(self, kind: Type, heard: Values) -> None:
        is_same = heard.call_id == self.call.call_id
        if kind is Type.BROADCAST and self.state is State.B1:
            self.call, self.state = heard, State.B3
            self.start("TFB3", self.user_rejects)
            if not self.host.switches["user_ack_required"]:
                self.user_accepts()
        elif kind is Type.BROADCAST and is_same and self.state is not State.B3:
            self.enter(self.state)
        elif kind is Type.BROADCAST_END and is_same:
            self.stop("TFB2")
            self.end()


class Alert(Machine):
    def __init__(self, host: Host, group: bytes) -> None:
        super().__init__(host)
        self.own = Values(group=group, originator=USER, sender=USER)

    def send(self, kind: Type, originator: bytes = USER) -> None:
        monp.send(self.host, GROUPS[self.own.group], kind, replace(self.own, originator=originator))

    def is_raised(self) -> bool:
        return self.is_running("TFE2")

    def user_raises(self) -> None:
        if not self.is_raised():
            self.send(Type.ALERT)
            self.start("TFE2", self.user_raises)

    def user_cancels(self) -> None:
        if self.is_raised():
            self.send(Type.ALERT_CANCEL)
            self.stop("TFE2")

    def receive(self, kind: Type, heard: Values) -> None:
        # A user is on the list for as long as that user's TFE1 runs.
        timer = f"TFE1 {heard.originator!r}"
        if kind is Type.ALERT:
            if not self.is_running(timer):
                self.send(Type.ALERT_ACK, heard.originator)
            self.start(timer, lambda: None, self.host.value("TFE1"))
        elif kind is Type.ALERT_CANCEL and self.is_running(timer):
            self.send(Type.ALERT_CANCEL_ACK, heard.originator)
            self.stop(timer)
