//! Private call control, P0 to P5. Clause numbers are those under TS 24.379 11.2.2.4.
//!
//! An event with no arm here is discarded (clause 6).

use super::State::*;
use super::{PrivateCall, is_usable};
use crate::spec::Timer::{self, *};
use crate::spec::{Action, CommencementMode, Right};
use crate::ue::machine::{Context, Timers};
use crate::wire::MessageType::*;
use crate::wire::{Commencement, Identifier, Ie, Message, Reason, Value};
use std::net::IpAddr;

impl PrivateCall {
    pub(super) fn on_action(&mut self, action: &Action, cx: &mut Context) {
        match (self.state, action) {
            // 2.1
            (P0 | P1, Action::StartPrivateCall { callee, address, commencement, call_type })
                if callee.as_bytes() == self.peer.as_bytes() && cx.device.has_right(Right::PrivateCall) =>
            {
                *self = PrivateCall::new(self.peer.clone(), *address);
                (self.id, self.is_caller, self.originated) = (Identifier(cx.random.u16()), true, true);
                if *commencement == CommencementMode::Manual {
                    self.commencement = Commencement::Manual;
                }
                self.choose_call_type(*call_type, cx);
                self.own_sdp = cx.new_sdp(cx.device.address, None);
                self.send_first(PrivateSetupRequest, cx);
                self.state = P2;
            }
            // 2.9, 5.1
            (P2 | P4, Action::Release) => {
                (self.timers, self.type_state) = (Timers::default(), super::TypeState::Q0);
                self.send_first(PrivateRelease, cx);
                self.state = P3;
            }
            // 4.3
            (P5, Action::Accept) if self.is_ringing() => {
                self.timers.stop(Tfp2);
                self.send_first(PrivateAccept, cx);
            }
            // 4.7
            (P5, Action::Reject) if self.is_ringing() => {
                self.reject(Reason::Reject, cx);
                self.end(cx);
            }
            _ => {}
        }
    }

    pub fn is_ringing(&self) -> bool {
        self.state == P5 && self.copies == 0
    }

    pub(super) fn on_message(&mut self, message: &Message, source: IpAddr, cx: &mut Context) {
        let Some(id) = message.ies.identifier(Ie::CallId) else { return };
        match (self.state, message.kind) {
            (P1, PrivateSetupRequest) if id == self.id => {}
            (P0 | P1, PrivateSetupRequest) => self.on_setup_request(id, message, source, cx),
            _ if id != self.id => {}
            // 2.7, 5.5
            (P2, PrivateReject) | (P3, PrivateReleaseAck) => self.end(cx),
            // 2.8
            (P2, PrivateAccept) => {
                self.peer_sdp = message.ies.text(Ie::Sdp).cloned().unwrap_or_default();
                self.send(PrivateAcceptAck, cx);
                self.establish(cx);
                self.call_established(cx);
            }
            // 3.4, 4.5
            (P5, PrivateAcceptAck) if !self.is_ringing() => {
                self.establish(cx);
                self.call_established(cx);
            }
            // 4.8, 5.4
            (P4 | P5, PrivateRelease) => {
                self.send(PrivateReleaseAck, cx);
                self.end(cx);
            }
            (P1, PrivateRelease) => self.send(PrivateReleaseAck, cx),
            _ => {}
        }
    }

    /// 3.1, 3.2, 4.1
    fn on_setup_request(&mut self, id: Identifier, message: &Message, source: IpAddr, cx: &mut Context) {
        let (Some(call_type), Some(offer)) = (message.ies.call_type(), message.ies.text(Ie::Sdp)) else { return };
        *self = PrivateCall {
            id,
            call_type,
            peer_sdp: offer.clone(),
            state: P5,
            ..PrivateCall::new(self.peer.clone(), source)
        };
        self.own_sdp = cx.new_sdp(cx.device.address, Some(offer));
        if !is_usable(offer, cx) {
            self.reject(Reason::MediaFailure, cx);
            self.end(cx);
        } else if message.get(Ie::Commencement) == Some(&Value::Commencement(Commencement::Manual)) {
            self.send(PrivateRinging, cx);
            self.start(Tfp2, cx);
        } else {
            self.send_first(PrivateAccept, cx);
        }
    }

    /// 3.4, 4.5. Call type control has no rule for media, so it waits on for the ACCEPT ACK.
    pub(super) fn on_media(&mut self, source: IpAddr, cx: &mut Context) {
        if self.state == P5 && !self.is_ringing() && source == self.address {
            self.establish(cx);
        }
    }

    fn establish(&mut self, cx: &Context) {
        self.timers = Timers::default();
        self.start(Tfp5, cx);
        self.state = P4;
    }

    pub(super) fn on_expiry(&mut self, timer: Timer, cx: &mut Context) {
        let is_over = match (self.state, timer) {
            // 2.2
            (P2, Tfp1) if self.send_again(PrivateSetupRequest, cx) => false,
            // 2.5
            (P2, Tfp1) if self.commencement == Commencement::Manual => {
                self.start(if Tfp9.exists_in(cx.device.profile) { Tfp9 } else { Tfp2 }, cx);
                false
            }
            // 2.4, 2.6, 5.6
            (P2, Tfp1 | Tfp2 | Tfp9) | (P4, Tfp5) => true,
            // 4.2
            (P5, Tfp2) => {
                self.reject(Reason::Failed, cx);
                true
            }
            // 3.3, 3.5, 4.4, 4.6
            (P5, Tfp4) => !self.send_again(PrivateAccept, cx),
            // 5.2, 5.3
            (P3, Tfp3) => !self.send_again(PrivateRelease, cx),
            // 5.7
            (P1, Tfp7) => {
                self.state = P0;
                false
            }
            _ => false,
        };
        if is_over {
            self.end(cx);
        }
    }
}
