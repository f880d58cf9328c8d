//! Call type control, T0 to T3. Clause numbers are those under TS 24.379 10.2.3.4.
//!
//! An event with no arm here is discarded (clause 12). What C1-163556 adds is in `priority_id`.

use super::Tfg::{self, *};
use super::TypeState::*;
use super::{Announcement, GroupCall, Priority};
use crate::spec::{Action, ActionName, CallKind, Counter, Profile, Release, Right, Timer};
use crate::ue::machine::Context;
use crate::wire::{CallType, Identifier, Message, MessageType};

impl GroupCall {
    /// 2
    pub(super) fn choose_call_type(&mut self, kind: CallKind, cx: &mut Context) {
        let kind = if cx.alerted.contains(&self.group) { CallKind::Emergency } else { kind };
        let kind = if cx.may(ActionName::StartGroupCall, kind) { kind } else { CallKind::Basic };
        self.priority = own_change(kind.group_call_type(), cx);
    }

    /// 3, 5
    pub(super) fn call_joined(&mut self, heard: Priority, cx: &mut Context) {
        self.adopt(heard, cx);
    }

    /// 4
    pub(super) fn call_offered(&mut self, heard: Priority, cx: &mut Context) {
        self.priority = heard;
        if !cx.device.profile.times_priority_from_change() {
            self.start_downgrade_timer(cx);
        }
    }

    /// 6
    pub(super) fn call_started(&mut self, cx: &mut Context) {
        self.enter_stored_type();
        if cx.device.profile.times_priority_from_change() {
            self.start_downgrade_timer(cx);
        }
    }

    pub(super) fn call_rejoined(&mut self, cx: &mut Context) {
        self.adopt(self.priority.clone(), cx);
    }

    /// 9
    pub(super) fn call_merged(&mut self, heard: Priority, cx: &mut Context) {
        if heard.call_type == self.priority.call_type {
            // The timer of this call type is running already.
            self.priority = heard;
        } else {
            self.adopt(heard, cx);
        }
    }

    /// 10, 11
    pub(super) fn call_released(&mut self) {
        for timer in [Tfg11, Tfg12, Downgrade, EndedPriority] {
            self.timers.stop(timer);
        }
        self.type_state = T0;
    }

    pub(super) fn on_type_action(&mut self, action: &Action, cx: &mut Context) {
        match (self.type_state, action) {
            // 7.1
            (T2, Action::Upgrade { call_type: kind @ CallKind::ImminentPeril })
            | (T2 | T3, Action::Upgrade { call_type: kind @ CallKind::Emergency })
                if cx.may(ActionName::Upgrade, *kind) =>
            {
                self.end_priority_before_upgrade(cx);
                self.priority = own_change(kind.group_call_type(), cx);
                for timer in [Tfg11, Tfg12, Downgrade] {
                    self.timers.stop(timer);
                }
                self.call_started(cx);
                self.send(MessageType::Announcement, cx);
            }
            // 8.1, 8.4
            (ended @ (T1 | T3), Action::Downgrade) if self.may_downgrade(cx) => {
                self.list_priority_as_ended();
                self.adopt(Priority { id: self.priority.id, ..own_change(CallType::Basic, cx) }, cx);
                if ended == T1 {
                    self.cfg11 = 0;
                    self.send_emergency_end(cx);
                } else {
                    self.cfg12 = 0;
                    self.send_imminent_peril_end(cx);
                }
            }
            _ => {}
        }
    }

    fn may_downgrade(&self, cx: &Context) -> bool {
        let right = if self.type_state == T1 { Right::EndOthersEmergency } else { Right::EndOthersImminentPeril };
        self.priority.changed_by == cx.own_id() || cx.device.has_right(right)
    }

    /// 7.2: an announcement of this call that differs from the stored values.
    pub(super) fn on_announced_type(&mut self, heard: Priority, cx: &mut Context) {
        if self.has_ended(&heard) {
            return;
        }
        let later = self.priority.changed_at < heard.changed_at;
        let same_type = heard.call_type == self.priority.call_type;
        if heard.changed_by == self.priority.changed_by {
            if later && same_type {
                self.priority.changed_at = heard.changed_at;
            } else if later {
                self.replace_priority(heard, cx);
            }
        } else if same_type {
            if later && cx.device.profile == Profile::McpttDraft {
                // The draft stores the time, and not the user.
                self.priority.changed_at = heard.changed_at;
            } else if later {
                self.list_priority_replaced_by(&heard);
                self.priority = heard;
            }
        } else if heard.call_type.rank() > self.priority.call_type.rank() {
            self.replace_priority(heard, cx);
        } else if heard.call_type == CallType::Basic
            && cx.device.profile == Profile::Mcptt
            && cx.device.is_at_least(Release(16))
        {
            self.adopt(Priority { call_type: CallType::Basic, ..self.priority.clone() }, cx);
        }
    }

    pub(super) fn on_type_message(&mut self, message: &Message, cx: &mut Context) {
        let ies = &message.ies;
        match (self.type_state, message.kind) {
            (T0, _) => {}
            // 8.3, 8.6
            (T1, MessageType::EmergencyEnd) | (T3, MessageType::ImminentPerilEnd) => {
                if let Some(heard) = Priority::read(CallType::Basic, ies).filter(|end| end.id == self.priority.id) {
                    self.list_priority_as_ended();
                    self.adopt(heard, cx);
                }
            }
            (_, MessageType::Announcement) => {
                let Some(heard) = Announcement::read(ies) else { return };
                self.report_if_ended(&heard.priority, cx);
                // 8.7, where the timer does not count from the change time.
                let kept_alive = !cx.device.profile.times_priority_from_change()
                    && heard.priority.changed_by == self.priority.changed_by;
                if kept_alive {
                    self.start_downgrade_timer(cx);
                }
            }
            (_, MessageType::PriorityEnded) => {
                if let Some(heard) = ies.call_type().and_then(|call_type| Priority::read(call_type, ies)) {
                    self.on_priority_ended(heard, cx);
                }
            }
            _ => {}
        }
    }

    pub(super) fn on_type_expiry(&mut self, timer: Tfg, cx: &mut Context) {
        match (self.type_state, timer) {
            // 8.2, 8.5
            (T2, Tfg11) => self.send_emergency_end(cx),
            (T2, Tfg12) => self.send_imminent_peril_end(cx),
            // 8.8, 8.9
            (T1 | T3, Downgrade) => {
                let changed_by = self.call.originator.clone();
                self.adopt(Priority { changed_by, ..own_change(CallType::Basic, cx) }, cx);
            }
            // 8.10 of C1-163556
            (T1 | T2 | T3, EndedPriority) => self.send(MessageType::PriorityEnded, cx),
            _ => {}
        }
    }

    /// The first copy starts the timer whatever the limit is.
    fn send_emergency_end(&mut self, cx: &mut Context) {
        self.send(MessageType::EmergencyEnd, cx);
        self.cfg11 += 1;
        if self.cfg11 == 1 || self.cfg11 < cx.settings.counter(Counter::Cfg11) {
            self.timers.start(Tfg11, cx.value(Timer::Tfg11), cx);
        }
    }

    fn send_imminent_peril_end(&mut self, cx: &mut Context) {
        self.send(MessageType::ImminentPerilEnd, cx);
        self.cfg12 += 1;
        if self.cfg12 == 1 || self.cfg12 < cx.settings.counter(Counter::Cfg12) {
            self.timers.start(Tfg12, cx.value(Timer::Tfg12), cx);
        }
    }

    fn replace_priority(&mut self, heard: Priority, cx: &mut Context) {
        if heard.call_type != CallType::Basic {
            self.list_priority_replaced_by(&heard);
        }
        self.adopt(heard, cx);
    }

    /// Stores a call type, enters its state, and leaves only its own downgrade timer running.
    pub fn adopt(&mut self, priority: Priority, cx: &mut Context) {
        self.priority = priority;
        self.enter_stored_type();
        self.start_downgrade_timer(cx);
    }

    pub fn enter_stored_type(&mut self) {
        self.type_state = match self.priority.call_type {
            CallType::Emergency => T1,
            CallType::ImminentPeril => T3,
            _ => T2,
        };
    }

    /// 1.1, 1.2
    pub fn start_downgrade_timer(&mut self, cx: &mut Context) {
        let since = self.priority.changed_at;
        let value = match self.priority.call_type {
            CallType::Basic => None,
            _ if !cx.device.profile.times_priority_from_change() => {
                cx.value(if cx.device.profile.has_priority_id() { Timer::Tfg13 } else { Timer::TfgX })
            }
            CallType::Emergency => cx.remainder(Timer::EmergencyCallCancel, since),
            _ => cx.remainder(Timer::ImminentPerilCallCancel, since),
        };
        self.timers.start(Downgrade, value, cx);
    }
}

/// The values after this UE's user sets a call type.
fn own_change(call_type: CallType, cx: &mut Context) -> Priority {
    let needs_id = cx.device.profile.has_priority_id() && call_type != CallType::Basic;
    let id = needs_id.then(|| Identifier(cx.random.u16()));
    Priority { call_type, changed_at: cx.utc(), changed_by: cx.own_id(), id }
}
