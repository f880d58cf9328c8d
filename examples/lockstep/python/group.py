"""Basic call control and call type control of one group (TS 24.379 10.2.2 and 10.2.3)."""

from dataclasses import replace
from enum import Enum

import monp
from host import GROUPS, SECOND, USER, Host, Machine
from monp import BASIC, EMERGENCY, IMMINENT_PERIL, Type, Values

State = Enum("State", "S1 S2 S3 S4 S5 S6 S7")
RANK = {BASIC: 0, IMMINENT_PERIL: 1, EMERGENCY: 2}
# For each raised type: its END message, that message's timer and counter, and how long the type lasts.
RAISED = {
    EMERGENCY: (Type.EMERGENCY_END, "TFG11", "CFG11", "EmergencyCallCancel"),
    IMMINENT_PERIL: (Type.IMMINENT_PERIL_END, "TFG12", "CFG12", "ImminentPerilCallCancel"),
}


class GroupCall(Machine):
    def __init__(self, host: Host, group: bytes) -> None:
        super().__init__(host)
        self.state = State.S1
        self.call = Values(group=group)
        self.is_originator = False

    def send(self, kind: Type, values: Values | None = None) -> None:
        monp.send(self.host, GROUPS[self.call.group], kind, values or self.call)

    def remaining(self, limit: str, since: int) -> int:
        return self.host.value(limit) - (self.host.now // SECOND - since) * SECOND

    def user_calls(self, call_type: int) -> None:
        if self.state is State.S6:
            self.stop("TFG5")
            self.take_part()
        elif self.state in (State.S1, State.S7):
            self.call = Values(group=self.call.group)
            self.change_type(call_type, USER)
            self.state = State.S2
            self.probe()
            self.start("TFG1", self.nobody_answered)

    def probe(self) -> None:
        self.send(Type.PROBE)
        self.start("TFG3", self.probe)

    def nobody_answered(self) -> None:
        if self.state is State.S7:
            self.state = State.S1
            return
        call = self.call
        call.call_id, call.start = self.host.random.randrange(1 << 16), self.host.now // SECOND
        call.originator, call.sdp = USER, monp.make_sdp(GROUPS[call.group])
        self.send(Type.ANNOUNCEMENT, replace(call, confirm=self.host.switches["confirm_mode"]))
        self.take_part(is_originator=True)

    def take_part(self, is_originator: bool = False) -> None:
        self.state, self.is_originator = State.S3, is_originator
        self.stop("TFG1", "TFG3", "TFG4")
        self.start("TFG6", self.user_leaves, self.remaining("MaxDuration", self.call.start))
        self.await_next_announcement()
        self.time_type()

    def await_next_announcement(self) -> None:
        self.call.probe_response = False
        self.start("TFG2", self.announce, round(self.call.refresh * 1000 * self.host.random.uniform(2 / 3, 4 / 3)))

    def announce(self) -> None:
        self.send(Type.ANNOUNCEMENT)
        self.await_next_announcement()

    def user_accepts(self) -> None:
        if self.state is State.S5:
            self.send(Type.GROUP_ACCEPT, replace(self.call, sender=USER))
        if self.state in (State.S4, State.S5):
            self.take_part()

    def user_rejects(self) -> None:
        if self.state in (State.S4, State.S5):
            self.ignore_call()

    def user_leaves(self) -> None:
        if self.state is State.S2:
            self.stop("TFG3")
            self.state = State.S7
        elif self.state in (State.S3, State.S4, State.S5):
            self.ignore_call()

    def ignore_call(self) -> None:
        self.stop_all()
        self.state = State.S6
        self.start("TFG5", self.forget_call)

    def forget_call(self) -> None:
        self.state = State.S1

    def receive(self, kind: Type, heard: Values) -> None:
        call = self.call
        if kind is Type.ANNOUNCEMENT and heard.call_type in RANK and heard.refresh > 0:
            self.hear_announcement(heard)
        elif self.state is not State.S3:
            return
        elif kind is Type.PROBE and not call.probe_response:
            call.probe_response = True
            self.start("TFG2", self.announce, self.host.random.randrange(SECOND // 12))
        elif call.call_type in RAISED and kind is RAISED[call.call_type][0] and heard.call_id == call.call_id:
            call.call_type, call.changed, call.changer = BASIC, heard.changed, heard.changer
            self.time_type()

    def hear_announcement(self, heard: Values) -> None:
        if self.state is State.S3:
            self.compare(heard)
        elif self.state not in (State.S4, State.S5):
            self.call = monp.stored(heard)
            if self.state is State.S2:
                self.take_part()
            elif self.state is not State.S1:
                self.ignore_call()
            else:
                self.state = State.S5 if heard.confirm else State.S4
                self.start("TFG4", self.ignore_call)
                if not self.host.switches["user_ack_required"]:
                    self.user_accepts()

    def compare(self, heard: Values) -> None:
        call = self.call

        def precedence(values: Values) -> tuple[int, int, int]:
            return -RANK[values.call_type], values.start, values.call_id

        def version(values: Values) -> tuple[int, int, int, int, bytes]:
            return values.call_id, values.call_type, values.start, values.changed, values.changer

        if (heard.originator, heard.call_id) != (call.originator, call.call_id) and precedence(heard) < precedence(
            call
        ):
            self.call = monp.stored(heard)
            # A merge leaves the timer of an unchanged type running.
            timer = self.host.running.get((self, "downgrade")) if heard.call_type == call.call_type else None
            self.take_part()
            self.call.probe_response = call.probe_response
            if timer:
                self.host.running[self, "downgrade"] = timer
        elif version(heard) == version(call):
            if heard.probe_response or not call.probe_response:
                self.await_next_announcement()
        elif heard.call_id == call.call_id:
            self.hear_type(heard)

    def hear_type(self, heard: Values) -> None:
        call, before = self.call, self.call.call_type
        is_newer, is_higher = heard.changed > call.changed, RANK[heard.call_type] > RANK[before]
        if is_newer if heard.changer == call.changer else is_higher or (is_newer and heard.call_type == before):
            call.call_type, call.changed, call.changer = heard.call_type, heard.changed, heard.changer
        elif heard.changer != call.changer and heard.call_type == BASIC:
            call.call_type = BASIC
        if call.call_type != before:
            self.time_type()

    def change_type(self, call_type: int, user: bytes) -> None:
        self.call.call_type, self.call.changed, self.call.changer = call_type, self.host.now // SECOND, user

    def time_type(self) -> None:
        """Runs TFG13 or TFG14, whichever belongs to the call's type."""
        self.stop("downgrade")
        if self.call.call_type in RAISED:
            left = self.remaining(RAISED[self.call.call_type][3], self.call.changed)
            self.start("downgrade", lambda: self.change_type(BASIC, self.call.originator), left)

    def user_upgrades(self, call_type: int) -> None:
        if self.state is State.S3 and RANK[call_type] > RANK[self.call.call_type]:
            self.stop("TFG11" if call_type == EMERGENCY else "TFG12")
            self.change_type(call_type, USER)
            self.time_type()
            self.send(Type.ANNOUNCEMENT, monp.stored(self.call))

    def user_downgrades(self) -> None:
        if self.state is not State.S3 or self.call.call_type not in RAISED:
            return
        kind, timer, counter, _ = RAISED[self.call.call_type]
        self.change_type(BASIC, USER)
        self.time_type()

        def send_end(copy: int) -> None:
            if self.call.call_type == BASIC:
                self.send(kind)
                if copy == 1 or copy < self.host.counters[counter]:
                    self.start(timer, lambda: send_end(copy + 1))

        send_end(1)
