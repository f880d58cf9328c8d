//! Private calls: what the peer sends.

use super::floor::PORTS_OPEN;
use super::private::{Private, State::*};
use super::{Gap, Model, Verdict, need};
use crate::explore::moves::{Of, Peer, PrivateEvent};
use crate::explore::script::Datum;
use crate::script::expr::Builtin;
use crate::spec::Requirement::{self, *};
use crate::spec::Timer::*;
use crate::spec::{CallKind, CommencementMode};
use crate::wire::{Dialect, MessageType, Reason};

impl Model<'_> {
    pub(super) fn private_event(&mut self, peer: Peer, event: PrivateEvent) -> Verdict {
        use {MessageType::*, PrivateEvent::Accept, PrivateEvent::*};
        let (call, other) = (self.state.private[peer.0], self.state.private[1 - peer.0]);
        if other.is_engaged() {
            self.row(PrivateCallPerUser)?;
        }
        let (kind, of) = match event {
            Dial(mode, kind) => return self.dial(peer, mode, kind),
            Setup(..) | SetupAgain | Unusable if !call.is_engaged() => return self.be_called(peer, event),
            Setup(..) | Unusable => return Err(Gap),
            Upgrade | UnusableUpgrade => return self.hear_upgrade(peer, event == Upgrade),
            Speech => {
                need(call.state == P5Accepted && self.is_alone() && self.state.media == Some(self.machine))?;
                need(!self.stage.has_floor && self.bench.device.dialect == Dialect::Standard)?;
                let ready = self.timeline.after(self.state.cursor, PORTS_OPEN, PORTS_OPEN);
                self.state.passed.push(ready);
                self.send(Rtp, &[], false)?;
                self.row(PrivateEstablishedByMedia)?;
                self.stop_repeating(peer, PrivateAccept)?;
                return self.establish(peer, if self.has_emergencies() { P4Untyped } else { P4 });
            }
            SetupAgain => (PrivateSetupRequest, Of::ThisCall),
            Ringing => (PrivateRinging, Of::ThisCall),
            Accept(of) => (PrivateAccept, of),
            Reject(of) => (PrivateReject, of),
            AcceptAck => (PrivateAcceptAck, Of::ThisCall),
            Release => (PrivateRelease, Of::ThisCall),
            ReleaseAck => (PrivateReleaseAck, Of::ThisCall),
            Cancel(of) => (PrivateEmergencyCancel, of),
            CancelAck(of) => (PrivateEmergencyCancelAck, of),
        };
        need(self.bench.device.codec().edition.has(kind))?;
        // With no call of its own, a peer borrows the identifier and the roles of the other's.
        let mut told = if call.state == P0 && other.is_engaged() { other } else { call };
        // A callee answers, and a caller asks and acknowledges.
        need(
            told.id != Datum::Absent
                && (told.is_caller || !matches!(kind, PrivateRinging | PrivateAccept | PrivateReject)),
        )?;
        need(!told.is_caller || !matches!(kind, PrivateSetupRequest | PrivateAcceptAck))?;
        if of == Of::AnotherCall {
            // No row speaks of an ACCEPT in an ordinary call, and a device may acknowledge any.
            need((call.state, kind, call.is_emergency) != (P4, PrivateAccept, false))?;
            told.id = self.new_private_id(told.id)?;
        }
        let is_taken = (call.state, event) == (P2, Accept(Of::ThisCall));
        if kind == PrivateAccept && (is_taken || told.peer_sdp == Datum::Absent) {
            told.peer_sdp = self.new_sdp();
        }
        if is_taken {
            self.state.private[peer.0].peer_sdp = told.peer_sdp;
        }
        if (call.state, kind) == (P4, PrivateSetupRequest) && call.is_emergency {
            return self.hear_upgrade(peer, true);
        }
        self.tell(peer, kind, told, is_taken)?;
        if of == Of::AnotherCall { self.row(PrivateUnexpectedIgnored) } else { self.hear_private(peer, kind) }
    }

    fn hear_private(&mut self, peer: Peer, kind: MessageType) -> Verdict {
        use MessageType::*;
        let call = self.state.private[peer.0];
        let answer = |model: &mut Self, requirement: Requirement, kind| {
            model.row(requirement).and_then(|()| model.expect_of(peer, kind))
        };
        match (call.state, kind) {
            (P2, PrivateRinging) => need(call.is_manual).and_then(|()| self.row(RingingChangesNothing)),
            (P2, PrivateReject) => {
                self.row(PrivateRejectObeyed)?;
                self.stop_repeating(peer, PrivateSetupRequest).and_then(|()| self.end_call(peer))
            }
            (P2, PrivateAccept) => {
                self.row(PrivateAcceptAcked)?;
                self.stop_repeating(peer, PrivateSetupRequest)?;
                self.floor_may_open();
                self.expect_of(peer, PrivateAcceptAck).and_then(|()| self.establish(peer, P4))
            }
            (P5Accepted, PrivateAcceptAck) => {
                self.row(PrivateEstablished)?;
                self.stop_repeating(peer, PrivateAccept).and_then(|()| self.establish(peer, P4))
            }
            (P4Untyped, PrivateAcceptAck) => {
                self.row(PrivateEmergencyEstablished)?;
                self.enter(peer, P4);
                Ok(())
            }
            (P5Ringing | P5Accepted, PrivateRelease) if call.is_manual => {
                self.stop_repeating(peer, PrivateAccept)?;
                answer(self, PrivateRingingReleased, PrivateReleaseAck).and_then(|()| self.end_call(peer))
            }
            (P4 | P4Untyped, PrivateRelease) => {
                self.floor_may_close()?;
                answer(self, PrivateReleaseAcked, PrivateReleaseAck).and_then(|()| self.end_call(peer))
            }
            // The row stands among those of the manual callee.
            (P1, PrivateRelease) if call.is_manual && !call.is_caller && !call.is_upgraded => {
                answer(self, PrivateRingingReleased, PrivateReleaseAck)
            }
            (P1, PrivateRelease) => {
                self.tolerate_of(peer, PrivateReleaseAck);
                self.row(PrivateSameIdIgnored)
            }
            (P3, PrivateReleaseAck) => {
                self.row(PrivateReleaseAckObeyed)?;
                self.stop_repeating(peer, PrivateRelease).and_then(|()| self.end_call(peer))
            }
            (P4, PrivateAccept) if call.is_emergency => {
                answer(self, PrivateUpgradeAcked, PrivateAcceptAck)?;
                self.stop(&[Tfp1]);
                (!self.runs(Tfp8)).then(|| self.start(Tfp8));
                Ok(())
            }
            (P4, PrivateAccept) => {
                self.tolerate_of(peer, PrivateAcceptAck);
                self.row(PrivateUnexpectedIgnored)
            }
            (P4, PrivateReject) if call.is_emergency => {
                need(self.runs(Tfp1))?;
                self.row(PrivateUpgradeRejected)?;
                self.stop(&[Tfp1]);
                self.retype(peer, false)
            }
            (P4, PrivateEmergencyCancel) => {
                // No row stops the repeats of an upgrade here.
                need(!self.runs(Tfp1))?;
                answer(self, PrivateCancelAcked, PrivateEmergencyCancelAck)?;
                self.stop(&[Tfp8]);
                self.retype(peer, false)
            }
            (P4, PrivateEmergencyCancelAck) if self.runs(Tfp6) => {
                self.row(PrivateCancelAckObeyed)?;
                self.stop(&[Tfp6]);
                Ok(())
            }
            (P5Ringing, PrivateAcceptAck) | (P5Accepted, PrivateRelease) | (P4Untyped, _) => Err(Gap),
            _ => self.row(PrivateUnexpectedIgnored),
        }
    }

    pub(super) fn be_called(&mut self, peer: Peer, event: PrivateEvent) -> Verdict {
        let (last, other) = (self.state.private[peer.0], self.state.private[1 - peer.0]);
        self.may_engage()?;
        let (is_manual, is_emergency) = match event {
            PrivateEvent::Setup(mode, kind) => (mode == CommencementMode::Manual, kind == CallKind::Emergency),
            _ => (false, false),
        };
        need(!is_emergency || self.has_emergencies())?;
        let id = match event {
            PrivateEvent::SetupAgain if last.state == P0 && other.state == P1 => {
                self.row(PrivateCallPerUser).map(|()| other.id)?
            }
            PrivateEvent::SetupAgain => need(last.id != Datum::Absent).map(|()| last.id)?,
            _ => self.new_private_id(last.id)?,
        };
        let is_usable = event != PrivateEvent::Unusable;
        let peer_sdp = if is_usable { self.new_sdp() } else { Datum::Named(Builtin::UnusableSdp) };
        let call = Private { id, is_manual, is_emergency, peer_sdp, own_sdp: self.unknown(), ..Private::default() };
        let is_repeat = last.state == P1 && id == last.id;
        self.tell(peer, MessageType::PrivateSetupRequest, call, is_usable && !is_repeat)?;
        if is_repeat {
            return self.row(PrivateSameIdIgnored);
        }
        self.state.private[peer.0] = call;
        if !is_usable {
            self.row(PrivateMediaRefused)?;
            return self.expect_reject(peer, call, Reason::MediaFailure).and_then(|()| self.end_call(peer));
        }
        self.row(if is_manual { PrivateRings } else { PrivateAutoAccepted })?;
        self.stop(&[Tfp7]);
        self.enter(peer, if is_manual { P5Ringing } else { P5Accepted });
        if !is_manual {
            return self.expect_first(peer, MessageType::PrivateAccept);
        }
        self.expect_of(peer, MessageType::PrivateRinging)?;
        self.start(Tfp2);
        Ok(())
    }

    pub(super) fn hear_upgrade(&mut self, peer: Peer, is_usable: bool) -> Verdict {
        let call = self.state.private[peer.0];
        // No row says what becomes of the device's own upgrade when two cross.
        need(call.state == P4 && self.has_emergencies() && !self.runs(Tfp1))?;
        let mut upgraded = Private { is_caller: false, is_emergency: true, is_upgraded: true, ..call };
        if !is_usable {
            upgraded.peer_sdp = Datum::Named(Builtin::UnusableSdp);
        }
        self.tell(peer, MessageType::PrivateSetupRequest, upgraded, is_usable)?;
        self.row(PrivateUpgradeAnswered)?;
        if !is_usable {
            return self.expect_reject(peer, upgraded, Reason::MediaFailure);
        }
        self.state.private[peer.0] = Private { own_sdp: self.unknown(), ..upgraded };
        self.expect_of(peer, MessageType::PrivateAccept)?;
        if !call.is_emergency {
            self.stop(&[Tfp6]);
            self.start(Tfp8);
        }
        self.retype(peer, true)
    }
}
