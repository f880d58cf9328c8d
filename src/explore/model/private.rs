//! Private call control, P0 to P5, and its call type control, Q0 to Q2.

use super::floor::Role;
use super::values::{Want, exactly};
use super::{Gap, Model, Verdict, need};
use crate::explore::moves::{Clock, Deed, Machine, Peer};
use crate::explore::script::Datum;
use crate::spec::Requirement::*;
use crate::spec::Timer::{self, *};
use crate::spec::{ActionName, CallKind, CommencementMode, Counter, Profile, Right};
use crate::time::Span;
use crate::wire::{CallType, Commencement, Dialect, Ie, MessageType, Reason};
use State::*;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum State {
    #[default]
    P0,
    P1,
    P2,
    P3,
    /// With its type control still in Q0, because speech and not an ACCEPT ACK established it.
    P4Untyped,
    P4,
    P5Ringing,
    P5Accepted,
}

#[derive(Clone, Copy)]
pub struct Private {
    pub state: State,
    pub id: Datum,
    pub is_caller: bool,
    /// Whether the call began as a manual one.
    pub is_manual: bool,
    pub is_emergency: bool,
    /// Whether an upgrade has taken the place of the first request.
    pub is_upgraded: bool,
    pub own_sdp: Datum,
    pub peer_sdp: Datum,
    pub copies: u32,
}

impl Default for Private {
    fn default() -> Private {
        let (id, own_sdp, peer_sdp) = (Datum::Absent, Datum::Absent, Datum::Absent);
        let (is_caller, is_manual, is_emergency, is_upgraded) = Default::default();
        Private { state: P0, id, is_caller, is_manual, is_emergency, is_upgraded, own_sdp, peer_sdp, copies: 0 }
    }
}

impl Private {
    pub fn is_engaged(&self) -> bool {
        !matches!(self.state, P0 | P1)
    }

    fn values(&self, peer: Peer, sdp: Datum) -> [(Ie, Datum); 6] {
        let (caller, callee) =
            if self.is_caller { (Datum::DEVICE, Datum::Peer(peer)) } else { (Datum::Peer(peer), Datum::DEVICE) };
        let mode = if self.is_manual && !self.is_upgraded { Commencement::Manual } else { Commencement::Automatic };
        let call_type = if self.is_emergency { CallType::EmergencyPrivate } else { CallType::Private };
        [
            (Ie::CallId, self.id),
            (Ie::Caller, caller),
            (Ie::Callee, callee),
            (Ie::Commencement, Datum::Commencement(mode)),
            (Ie::CallType, Datum::CallType(call_type)),
            (Ie::Sdp, sdp),
        ]
    }
}

/// The timer and the counter of a message that is repeated.
fn repetition(kind: MessageType) -> (Timer, Counter) {
    match kind {
        MessageType::PrivateSetupRequest => (Tfp1, Counter::Cfp1),
        MessageType::PrivateRelease => (Tfp3, Counter::Cfp3),
        MessageType::PrivateAccept => (Tfp4, Counter::Cfp4),
        _ => (Tfp6, Counter::Cfp6),
    }
}

impl Model<'_> {
    pub(super) fn private_situation(&self, peer: Peer) -> u16 {
        let call = self.state.private[peer.0];
        let runs = |timer| self.expiry_of(Machine::Private(peer), Clock::Set(timer)).is_some();
        let marks = match call.state {
            P0 => [false; 4],
            P1 | P3 => [call.is_caller, call.is_manual && call.state == P1, false, false],
            P4 => [call.is_caller, call.is_emergency, runs(Tfp1), runs(Tfp6)],
            _ => [call.is_caller, call.is_emergency, call.is_manual, runs(Tfp1)],
        };
        marks.into_iter().fold(0, |code, mark| code * 2 + u16::from(mark)) * 8 + call.state as u16
    }

    pub(super) fn has_emergencies(&self) -> bool {
        self.profile() != Profile::Mcvideo
    }

    /// Sends a message of `call`, which need not be the one that the device holds.
    pub(super) fn tell(&mut self, peer: Peer, kind: MessageType, call: Private, is_taken: bool) -> Verdict {
        let mut values = call.values(peer, call.peer_sdp).to_vec();
        let is_located = call.is_emergency && self.choices.variant && self.bench.device.dialect == Dialect::Standard;
        values.extend(is_located.then_some((Ie::Location, Datum::Octets("here"))));
        let reasons = [Reason::Reject, Reason::MediaFailure, Reason::Busy];
        values.push((
            Ie::Reason,
            Datum::Reason(if self.choices.variant { Reason::Failed } else { reasons[self.choices.peer.0] }),
        ));
        self.send(kind, &values, is_taken)
    }

    pub(super) fn expect_of(&mut self, peer: Peer, kind: MessageType) -> Verdict {
        let call = self.state.private[peer.0];
        let mut wanted = exactly(call.values(peer, call.own_sdp)).to_vec();
        if !call.is_emergency && self.has_emergencies() {
            wanted.push((Ie::Location, Want::Is(Datum::Absent)));
        }
        self.expect(kind, &wanted)
    }

    pub(super) fn expect_reject(&mut self, peer: Peer, call: Private, reason: Reason) -> Verdict {
        let mut wanted = exactly(call.values(peer, Datum::Absent)).to_vec();
        // The user may have asked to hide the cause.
        wanted.push((Ie::Reason, Want::Either(Datum::Reason(reason), Datum::Reason(Reason::Failed))));
        self.expect(MessageType::PrivateReject, &wanted)
    }

    pub(super) fn tolerate_of(&mut self, peer: Peer, kind: MessageType) {
        self.tolerate(kind, &exactly(self.state.private[peer.0].values(peer, Datum::Absent)));
    }

    pub(super) fn expect_first(&mut self, peer: Peer, kind: MessageType) -> Verdict {
        self.state.private[peer.0].copies = 0;
        self.expect_copy(peer, kind)
    }

    pub(super) fn expect_copy(&mut self, peer: Peer, kind: MessageType) -> Verdict {
        let (timer, counter) = repetition(kind);
        self.expect_of(peer, kind)?;
        self.state.private[peer.0].copies += 1;
        self.start(timer);
        // Where the text has no guard on the counter, one more copy may come, and the end one period later.
        let is_unguarded = matches!(timer, Tfp3 | Tfp4) || !self.has_emergencies();
        if self.state.private[peer.0].copies == self.limit(counter)? && is_unguarded {
            let (period, call) = (self.value_of(timer).unwrap_or_default(), self.state.private[peer.0]);
            self.forget(Clock::Set(timer));
            self.start_between(timer, period, period * 2 + self.bench.allowance_on(period));
            self.allow(kind, &exactly(call.values(peer, call.own_sdp)), Some(period + self.bench.allowance_on(period)));
        }
        Ok(())
    }

    /// Stops the repeats of a message, and with them the one more copy that is tolerated.
    pub(super) fn stop_repeating(&mut self, peer: Peer, kind: MessageType) -> Verdict {
        let ((timer, counter), call) = (repetition(kind), self.state.private[peer.0]);
        if self.runs(timer) && call.copies == self.limit(counter)? {
            self.forbid(kind, &exactly([(Ie::CallId, call.id)]), Span::ZERO);
        }
        self.stop(&[timer]);
        Ok(())
    }

    pub(super) fn enter(&mut self, peer: Peer, state: State) {
        self.state.private[peer.0].state = state;
    }

    pub(super) fn end_call(&mut self, peer: Peer) -> Verdict {
        self.floor_ends()?;
        self.stop_all();
        self.start(Tfp7);
        self.enter(peer, P1);
        Ok(())
    }

    pub(super) fn establish(&mut self, peer: Peer, state: State) -> Verdict {
        let call = self.state.private[peer.0];
        self.stop(&[Tfp9]);
        self.start(Tfp5);
        if call.is_emergency {
            self.start(Tfp8);
        }
        // By the texts only the ACCEPT ACK starts it, but a device may well start it with the call.
        if state == P4Untyped {
            self.doubt(Clock::Set(Tfp8));
        }
        self.enter(peer, state);
        self.floor_begins(if call.is_caller { Role::Originator } else { Role::Listener })
    }

    pub(super) fn retype(&mut self, peer: Peer, is_emergency: bool) -> Verdict {
        self.state.private[peer.0].is_emergency = is_emergency;
        self.floor_retyped()
    }

    pub(super) fn dial(&mut self, peer: Peer, mode: CommencementMode, kind: CallKind) -> Verdict {
        let call = self.state.private[peer.0];
        self.may_engage()?;
        need(self.has_right(Right::PrivateCall) && self.has_right(mode.right()))?;
        // Which group's alert counts, of several, is not laid down.
        let [is_alerted, is_alerted_elsewhere] = self.state.alerts.map(|alert| alert.is_raised);
        let is_emergency = is_alerted || kind == CallKind::Emergency;
        need(is_emergency || !is_alerted_elsewhere)?;
        need(!is_emergency || (self.has_emergencies() && self.has_right(Right::EmergencyPrivateCall)))?;
        self.act(ActionName::StartPrivateCall, kind, Some(mode))?;
        if call.is_engaged() {
            // Call type control has a row for it in Q0.
            return need(call.state == P4).and_then(|()| self.row(PrivateUnexpectedIgnored));
        }
        self.row(match is_emergency {
            true if is_alerted => PrivateEmergencyFromAlert,
            true => PrivateEmergencyRequested,
            false => PrivateSetupSent,
        })?;
        self.stop(&[Tfp7]);
        let (id, own_sdp, is_manual) = (self.drawn_id(call.id), self.unknown(), mode == CommencementMode::Manual);
        self.state.private[peer.0] =
            Private { state: P2, id, is_caller: true, is_manual, is_emergency, own_sdp, ..Private::default() };
        self.expect_first(peer, MessageType::PrivateSetupRequest)
    }

    pub(super) fn private_deed(&mut self, peer: Peer, deed: Deed) -> Verdict {
        use MessageType::*;
        let call = self.state.private[peer.0];
        need(self.has_emergencies() || matches!(deed, Deed::Accept | Deed::Reject | Deed::Release))?;
        match (call.state, deed) {
            (P2 | P4 | P4Untyped, Deed::Release) => {
                self.row(if call.state == P2 { PrivateCancelled } else { PrivateReleaseSent })?;
                self.stop_repeating(peer, PrivateSetupRequest)?;
                self.stop_all();
                self.floor_may_close()?;
                self.enter(peer, P3);
                self.expect_first(peer, PrivateRelease)
            }
            (P5Ringing, Deed::Accept) => {
                self.row(PrivateUserAccepts)?;
                self.stop(&[Tfp2]);
                self.enter(peer, P5Accepted);
                self.expect_first(peer, PrivateAccept)
            }
            (P5Ringing, Deed::Reject) => {
                self.row(PrivateUserRejects)?;
                self.expect_reject(peer, call, Reason::Reject).and_then(|()| self.end_call(peer))
            }
            (P4, Deed::Upgrade(_)) if !call.is_emergency => {
                if !self.has_right(Right::EmergencyPrivateCall) {
                    return self.row(PrivateUpgradeNeedsRight);
                }
                self.row(PrivateUpgradeSent)?;
                self.stop(&[Tfp6]);
                self.state.private[peer.0] =
                    Private { is_caller: true, is_upgraded: true, own_sdp: self.unknown(), ..call };
                self.retype(peer, true).and_then(|()| self.expect_first(peer, PrivateSetupRequest))
            }
            (P4, Deed::Downgrade) if call.is_emergency => {
                if !call.is_caller && !self.has_right(Right::EndOthersPrivateEmergency) {
                    return self.row(PrivateCancelNeedsRight);
                }
                self.row(PrivateCancelSent)?;
                self.stop(&[Tfp1, Tfp8]);
                self.retype(peer, false).and_then(|()| self.expect_first(peer, PrivateEmergencyCancel))
            }
            // Hanging up may pass for a refusal, and the rows for the answer do not ask whether it has been given.
            (P5Ringing | P5Accepted, Deed::Release) | (P5Accepted, Deed::Accept | Deed::Reject) | (P4Untyped, _) => {
                Err(Gap)
            }
            _ => self.row(PrivateUnexpectedIgnored),
        }
    }

    pub(super) fn private_expiry(&mut self, peer: Peer, clock: Clock) -> Verdict {
        use MessageType::*;
        let (call, Clock::Set(timer)) = (self.state.private[peer.0], clock) else { return Err(Gap) };
        let (kind, repeated, given_up) = match (call.state, timer) {
            (P2, Tfp1) => (PrivateSetupRequest, PrivateSetupRepeated, PrivateGivesUp),
            (P4, Tfp1) => (PrivateSetupRequest, PrivateUpgradeRepeated, PrivateUpgradeRepeated),
            (P4, Tfp6) => (PrivateEmergencyCancel, PrivateCancelRepeated, PrivateCancelRepeated),
            (P5Accepted, Tfp4) => (PrivateAccept, PrivateAcceptRepeated, PrivateCalleeGivesUp),
            (P3, Tfp3) => (PrivateRelease, PrivateReleaseRepeated, PrivateReleaseRepeated),
            (P2, Tfp9) => return self.row(PrivateCallerWaits).and_then(|()| self.end_call(peer)),
            (P4 | P4Untyped, Tfp5) => return self.row(PrivateMaxDuration).and_then(|()| self.end_call(peer)),
            (P4, Tfp8) => return self.row(PrivateEmergencyTimesOut).and_then(|()| self.retype(peer, false)),
            (P5Ringing, Tfp2) => {
                self.row(PrivateRingTimesOut)?;
                return self.expect_reject(peer, call, Reason::Failed).and_then(|()| self.end_call(peer));
            }
            (P1, Tfp7) => {
                self.enter(peer, P0);
                return self.row(PrivateSameIdIgnored);
            }
            _ => return Err(Gap),
        };
        if call.copies < self.limit(repetition(kind).1)? {
            return self.row(repeated).and_then(|()| self.expect_copy(peer, kind));
        }
        if call.state == P2 && call.is_manual {
            self.row(PrivateCallerWaits)?;
            // Early releases and MCVideo wait for TFP2.
            let early = self.value_of(Tfp2).unwrap_or_default();
            let late = if Tfp9.exists_in(self.profile()) { self.value_of(Tfp9).unwrap_or(early) } else { early };
            self.start_between(Tfp9, early.min(late), early.max(late));
            return Ok(());
        }
        // These rows do not say when media stops.
        need(call.state != P4 || self.is_floor_quiet())?;
        self.row(given_up).and_then(|()| self.end_call(peer))
    }
}
