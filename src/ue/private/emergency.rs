//! Private call type control, Q0 to Q2. Clause numbers are those under TS 24.379 11.2.3.4.
//!
//! MCVideo has no such machine, so there it never leaves Q0.

use super::TypeState::*;
use super::{PrivateCall, is_usable};
use crate::spec::Timer::{self, *};
use crate::spec::{Action, CallKind, Right};
use crate::ue::machine::Context;
use crate::wire::MessageType::*;
use crate::wire::{CallType, Commencement, Ie, Message, Reason};

fn has_emergencies(cx: &Context) -> bool {
    cx.device.codec().edition.has(PrivateEmergencyCancel)
}

impl PrivateCall {
    /// 2
    pub(super) fn choose_call_type(&mut self, kind: CallKind, cx: &Context) {
        let is_wanted = kind == CallKind::Emergency || !cx.alerted.is_empty();
        if is_wanted && has_emergencies(cx) && cx.device.has_right(Right::EmergencyPrivateCall) {
            self.call_type = CallType::EmergencyPrivate;
        }
    }

    /// 4
    pub(super) fn call_established(&mut self, cx: &Context) {
        match self.call_type {
            _ if !has_emergencies(cx) => {}
            CallType::EmergencyPrivate => self.enter_emergency(cx),
            _ => self.type_state = Q1,
        }
    }

    fn enter_emergency(&mut self, cx: &Context) {
        self.timers.stop(Tfp6);
        self.start(Tfp8, cx);
        (self.type_state, self.call_type) = (Q2, CallType::EmergencyPrivate);
    }

    pub fn leave_emergency(&mut self) {
        self.timers.stop(Tfp1);
        self.timers.stop(Tfp8);
        (self.type_state, self.call_type) = (Q1, CallType::Private);
    }

    pub(super) fn on_type_action(&mut self, action: &Action, cx: &mut Context) {
        match (self.type_state, action) {
            // 5.1
            (Q1, Action::Upgrade { call_type: CallKind::Emergency })
                if cx.device.has_right(Right::EmergencyPrivateCall) =>
            {
                (self.is_caller, self.commencement) = (true, Commencement::Automatic);
                (self.type_state, self.call_type) = (Q2, CallType::EmergencyPrivate);
                self.timers.stop(Tfp6);
                self.send_first(PrivateSetupRequest, cx);
            }
            // 6.1
            (Q2, Action::Downgrade) if self.is_caller || cx.device.has_right(Right::EndOthersPrivateEmergency) => {
                self.leave_emergency();
                self.send_first(PrivateEmergencyCancel, cx);
            }
            _ => {}
        }
    }

    pub(super) fn on_type_message(&mut self, message: &Message, cx: &mut Context) {
        let (ies, offer) = (&message.ies, message.ies.text(Ie::Sdp));
        match (self.type_state, message.kind) {
            _ if ies.identifier(Ie::CallId) != Some(self.id) => {}
            (Q0, PrivateAcceptAck) => self.call_established(cx),
            // 5.3
            (Q2, PrivateAccept) => {
                self.send(PrivateAcceptAck, cx);
                self.timers.stop(Tfp1);
                if self.timers.deadline(Tfp8).is_none() {
                    self.start(Tfp8, cx);
                }
            }
            // 5.4
            (Q2, PrivateReject) => self.leave_emergency(),
            // 5.6
            (Q1 | Q2, PrivateSetupRequest) if ies.call_type() == Some(CallType::EmergencyPrivate) => {
                if !offer.is_some_and(|offer| is_usable(offer, cx)) {
                    return PrivateCall { is_caller: false, ..self.clone() }.reject(Reason::MediaFailure, cx);
                }
                self.is_caller = false;
                self.send(PrivateAccept, cx);
                if self.type_state == Q1 {
                    self.enter_emergency(cx);
                }
            }
            // 6.3
            (Q1, PrivateEmergencyCancelAck) => self.timers.stop(Tfp6),
            // 6.5
            (Q1 | Q2, PrivateEmergencyCancel) => {
                self.send(PrivateEmergencyCancelAck, cx);
                self.leave_emergency();
            }
            _ => {}
        }
    }

    pub(super) fn on_type_expiry(&mut self, timer: Timer, cx: &mut Context) {
        match (self.type_state, timer) {
            // 5.2, 6.2
            (Q2, Tfp1) if self.send_again(PrivateSetupRequest, cx) => {}
            (Q1, Tfp6) if self.send_again(PrivateEmergencyCancel, cx) => {}
            // 5.5, 6.4: the whole call ends.
            (Q2, Tfp1) | (Q1, Tfp6) => self.end(cx),
            // 6A
            (Q2, Tfp8) => self.leave_emergency(),
            _ => {}
        }
    }
}
