//! Basic call control, S1 to S7. Clause numbers are those under TS 24.379 10.2.2.4.
//!
//! An event with no arm here is discarded (clause 7).

use super::State::*;
use super::Tfg::{self, *};
use super::{Announcement, Call, GroupCall};
use crate::spec::{ANSWER_DELAY, Action, REFRESH_INTERVAL_MS, Switch, Timer, tfg2_range};
use crate::time::Span;
use crate::ue::machine::Context;
use crate::wire::{Identifier, Ie, Message, MessageType};

impl GroupCall {
    pub(super) fn on_action(&mut self, action: &Action, cx: &mut Context) {
        match (self.state, action) {
            (_, Action::StartGroupCall { group, .. }) if group.as_bytes() != self.group.as_bytes() => {}
            // 2.1, 5.6
            (S1 | S7, Action::StartGroupCall { call_type, .. }) => {
                self.choose_call_type(*call_type, cx);
                self.probe(cx);
                self.timers.start(Tfg1, cx.value(Timer::Tfg1), cx);
                self.state = S2;
            }
            // 5.3
            (S6, Action::StartGroupCall { .. }) => {
                self.timers.stop(Tfg5);
                self.call_rejoined(cx);
                self.take_part(cx);
            }
            // 3.4, 3.5
            (S4 | S5, Action::Accept) => {
                self.timers.stop(Tfg4);
                if self.state == S5 {
                    self.send(MessageType::Accept, cx);
                }
                self.call_started(cx);
                self.take_part(cx);
            }
            // 3.7, 5.1
            (S4 | S5, Action::Reject) | (S3 | S4 | S5, Action::Release) => self.leave(cx),
            // 5.5
            (S2, Action::Release) => {
                self.timers.stop(Tfg3);
                self.state = S7;
            }
            _ => {}
        }
    }

    pub(super) fn on_message(&mut self, message: &Message, cx: &mut Context) {
        match message.kind {
            // 2.3
            MessageType::Probe if self.state == S3 && !self.probe_response => {
                let delay = cx.random.span(Span::ZERO, ANSWER_DELAY);
                self.timers.start(Tfg2, delay, cx);
                self.probe_response = true;
            }
            MessageType::Announcement => {
                if let Some(announcement) = Announcement::read(&message.ies) {
                    self.on_announcement(announcement, cx);
                }
            }
            _ => {}
        }
    }

    fn on_announcement(&mut self, heard: Announcement, cx: &mut Context) {
        match self.state {
            // 3.3
            S1 if cx.settings.is_on(Switch::UserAckRequired) => {
                self.call = heard.call;
                self.call_offered(heard.priority, cx);
                self.timers.start(Tfg4, cx.value(Timer::Tfg4), cx);
                self.state = if heard.confirm_mode { S5 } else { S4 };
            }
            S1 => {
                self.call = heard.call;
                self.call_joined(heard.priority, cx);
                if heard.confirm_mode {
                    self.send(MessageType::Accept, cx);
                }
                self.take_part(cx);
            }
            // 3.2
            S2 => {
                self.timers.stop(Tfg3);
                self.timers.stop(Tfg1);
                self.call = heard.call;
                self.call_joined(heard.priority, cx);
                self.take_part(cx);
            }
            // 6.1
            S3 if self.loses_merge_to(&heard) => {
                self.call = heard.call;
                self.call_merged(heard.priority, cx);
                self.take_part(cx);
            }
            // 4.2
            S3 if self.is_repeated_by(&heard) => {
                if heard.probe_response || !self.probe_response || !cx.device.profile.has_probe_response() {
                    self.start_periodic_tfg2(cx);
                    self.probe_response = false;
                }
            }
            S3 if heard.call.id == self.call.id => self.on_announced_type(heard.priority, cx),
            S3 | S4 | S5 => {}
            // 5.2, 5.7
            S6 | S7 => {
                self.call = heard.call;
                // The text leaves a rejoining UE with no call type, so we keep the last one heard.
                self.priority = heard.priority;
                self.timers.stop(Tfg1);
                self.timers.start(Tfg5, cx.value(Timer::Tfg5), cx);
                self.state = S6;
            }
        }
    }

    pub(super) fn on_expiry(&mut self, timer: Tfg, cx: &mut Context) {
        match (self.state, timer) {
            // 2.2
            (S2, Tfg3) => self.probe(cx),
            // 3.1
            (S2, Tfg1) => {
                self.timers.stop(Tfg3);
                self.call = Call {
                    id: Identifier(cx.random.u16()),
                    refresh_interval: REFRESH_INTERVAL_MS,
                    sdp: cx.new_sdp(self.address, None),
                    originator: cx.own_id(),
                    start: cx.utc(),
                };
                let confirm_mode = cx.settings.is_on(Switch::ConfirmMode);
                let announcement = self.message(MessageType::Announcement, cx);
                cx.send(announcement.with_flag(Ie::ConfirmMode, confirm_mode), self.address);
                self.call_started(cx);
                self.take_part(cx);
                self.originated = true;
            }
            // 4.1
            (S3, Tfg2) => {
                let announcement = self.message(MessageType::Announcement, cx);
                cx.send(announcement.with_flag(Ie::ProbeResponse, self.probe_response), self.address);
                self.probe_response = false;
                self.start_periodic_tfg2(cx);
            }
            // 3.8, 5.9
            (S4 | S5, Tfg4) | (S3, Tfg6) => self.leave(cx),
            // 5.4, 5.8
            (S6, Tfg5) | (S7, Tfg1) => *self = GroupCall::idle(self.group.clone(), self.address),
            _ => {}
        }
    }

    fn probe(&mut self, cx: &mut Context) {
        self.send(MessageType::Probe, cx);
        self.timers.start(Tfg3, cx.value(Timer::Tfg3), cx);
    }

    /// The steps that every way into S3 ends with.
    pub fn take_part(&mut self, cx: &mut Context) {
        // 1.2
        self.timers.start(Tfg6, cx.remainder(Timer::MaxDuration, self.call.start), cx);
        self.start_periodic_tfg2(cx);
        (self.probe_response, self.originated) = (false, false);
        self.state = S3;
    }

    /// The steps that every way out of a call ends with.
    pub fn leave(&mut self, cx: &mut Context) {
        for timer in [Tfg2, Tfg4, Tfg6] {
            self.timers.stop(timer);
        }
        self.call_released();
        self.timers.start(Tfg5, cx.value(Timer::Tfg5), cx);
        self.state = S6;
    }

    /// 1.1.1
    pub fn start_periodic_tfg2(&mut self, cx: &mut Context) {
        let (least, most) = tfg2_range(Span::millis(self.call.refresh_interval.into()));
        let value = cx.random.span(least, most);
        self.timers.start(Tfg2, value, cx);
    }

    fn is_repeated_by(&self, heard: &Announcement) -> bool {
        heard.call.id == self.call.id
            && heard.call.start == self.call.start
            && heard.priority.call_type == self.priority.call_type
            && heard.priority.changed_at == self.priority.changed_at
            && heard.priority.changed_by == self.priority.changed_by
    }

    fn loses_merge_to(&self, heard: &Announcement) -> bool {
        let other_call = heard.call.originator != self.call.originator || heard.call.id != self.call.id;
        let (theirs, ours) = (heard.priority.call_type.rank(), self.priority.call_type.rank());
        let older = (heard.call.start, heard.call.id) < (self.call.start, self.call.id);
        other_call && (theirs > ours || (theirs == ours && older))
    }
}
