//! Faults in the private call.

use super::{Fault, private};
use crate::spec::{Action, Counter::*, Requirement::*, Timer, Timer::*};
use crate::ue::machine::Event;
use crate::ue::private::{PrivateCall, State, State::*, TypeState::*};
use crate::ue::quirk::Turn;
use crate::wire::{CallType, Commencement, Identifier, Ie, Ies, MessageType, MessageType::*, Reason};

type T<'a, 'b> = &'a mut Turn<'b, PrivateCall>;

fn went(t: T, from: State, to: State) -> bool {
    t.run().was.state == from && t.is.state == to
}

fn edit_sdp(t: T, kind: MessageType, old: &str, new: &str) {
    t.rewrite(kind, |ies| ies.put(Ie::Sdp, ies.text(Ie::Sdp).map(|sdp| sdp.lossy().replace(old, new).as_str().into())));
}

fn swap_roles(ies: &mut Ies) {
    let (caller, callee) = (ies.get(Ie::Caller).cloned(), ies.get(Ie::Callee).cloned());
    ies.put(Ie::Caller, callee);
    ies.put(Ie::Callee, caller);
}

/// Leaves a timer running if `condition` holds, and has it send its message in whatever state it runs out.
fn keeps_repeating(t: T, condition: bool, timer: Timer, kind: MessageType) {
    t.leave_timer_if(condition, timer);
    if t.expired(timer) && t.outgoing().is_empty() && t.is.state == t.was.state && t.is.timers.deadline(Tfp9).is_none()
    {
        t.is.send(kind, t.cx);
    }
}

/// Undoes the end of a call that a timer ended.
fn outlives(t: T, state: State, timer: Timer) {
    if t.expired(timer) && went(t, state, P1) {
        *t.is = t.was.clone();
    }
}

#[rustfmt::skip]
pub static FAULTS: &[Fault] = &[
    private("offer-has-callee-address", SdpOwnAddress, "The offer's c= line has the callee's address.", |t| {
        let (own, peer) = (t.cx.device.address.to_string(), t.run().is.address.to_string());
        edit_sdp(t, PrivateSetupRequest, &own, &peer);
    }),
    private("answer-has-other-codec", SdpAnswer, "The answer has a codec that was not offered.", |t| {
        edit_sdp(t, PrivateAccept, "97 AMR-WB/16000", "8 PCMA/8000");
        edit_sdp(t, PrivateAccept, "RTP/AVP 97", "RTP/AVP 8");
    }),
    private("setup-roles-swapped", PrivateSetupSent, "SETUP REQUEST has caller and callee the wrong way round.", |t| t.rewrite(PrivateSetupRequest, swap_roles)),
    private("setup-always-automatic", PrivateSetupSent, "SETUP REQUEST always asks for automatic commencement.", |t| {
        t.send_with(PrivateSetupRequest, Ie::Commencement, Commencement::Automatic);
    }),
    private("private-id-constant", PrivateCallIdRandom, "The private call identifier is always 1.", |t| {
        if t.run().was.state != P2 && t.is.state == P2 {
            t.is.id = Identifier(1);
            t.send_with(PrivateSetupRequest, Ie::CallId, Identifier(1));
        }
    }),
    private("anyone-calls-privately", PrivateCallNeedsRight, "The right to make a private call is not checked.", |t| t.ignore_rights()),
    private("tfp1-long", PrivateSetupRepeated, "TFP1 is 20 % too long.", |t| t.scale(Tfp1, 120)),
    private("cfp1-one-fewer", PrivateSetupRepeated, "SETUP REQUEST is sent once too seldom.", |t| t.count_off(Cfp1, -1)),
    private("cfp1-two-more", PrivateSetupRepeated, "SETUP REQUEST is sent twice too often.", |t| t.count_off(Cfp1, 2)),
    private("ringing-stops-repeats", RingingChangesNothing, "RINGING stops TFP1.", |t| {
        if t.got(PrivateRinging) {
            t.is.timers.stop(Tfp1);
        }
    }),
    private("caller-never-gives-up", PrivateGivesUp, "An automatic call waits on after its last request.", |t| outlives(t, P2, Tfp1)),
    private("manual-caller-gives-up", PrivateCallerWaits, "A manual call ends after its last request.", |t| {
        if t.expired(Tfp1) && went(t, P2, P2) && t.outgoing().is_empty() {
            t.is.end(t.cx);
        }
    }),
    private("manual-caller-waits-long", PrivateCallerWaits, "A manual caller waits 20 % too long.", |t| {
        if t.was.state == P2 {
            t.scale(Tfp9, 120);
            t.scale(Tfp2, 120);
        }
    }),
    private("reject-ignored", PrivateRejectObeyed, "REJECT is ignored.", |t| t.skip_if(t.got(PrivateReject))),
    private("no-accept-ack", PrivateAcceptAcked, "ACCEPT is not acknowledged.", |t| t.withhold(PrivateAcceptAck)),
    private("accept-id-not-compared", PrivateAcceptAcked, "An ACCEPT with any identifier establishes the call.", |t| {
        let own = t.was.id;
        t.incoming(PrivateAccept).into_iter().for_each(|ies| ies.set(Ie::CallId, own));
    }),
    private("cancel-is-silent", PrivateCancelled, "Giving up before the answer sends no RELEASE.", |t| {
        if went(t, P2, P3) {
            t.withhold(PrivateRelease);
            t.is.end(t.cx);
        }
    }),
    private("media-failure-says-busy", PrivateMediaRefused, "Unusable media is refused with BUSY.", |t| {
        if t.got(PrivateSetupRequest) {
            t.send_with(PrivateReject, Ie::Reason, Reason::Busy);
        }
    }),
    private("automatic-call-rings", PrivateAutoAccepted, "Every call is taken for a manual one.", |t| {
        t.incoming(PrivateSetupRequest).into_iter().for_each(|ies| ies.set(Ie::Commencement, Commencement::Manual));
    }),
    private("accept-roles-swapped", PrivateAutoAccepted, "ACCEPT names its sender as caller.", |t| t.rewrite(PrivateAccept, swap_roles)),
    private("tfp4-short", PrivateAcceptRepeated, "TFP4 is 20 % too short.", |t| t.scale(Tfp4, 80)),
    private("cfp4-two-more", PrivateAcceptRepeated, "ACCEPT is sent twice too often.", |t| t.count_off(Cfp4, 2)),
    private("accept-ack-ignored", PrivateEstablished, "ACCEPT ACK is ignored.", |t| t.skip_if(t.got(PrivateAcceptAck))),
    private("media-ignored", PrivateEstablishedByMedia, "RTP does not stand in for ACCEPT ACK.", |t| t.skip_if(t.got(Rtp))),
    private("unacked-call-established", PrivateCalleeGivesUp, "The callee takes the call for established after its last ACCEPT.", |t| {
        if t.expired(Tfp4) && went(t, P5, P1) {
            t.is.state = P4;
        }
    }),
    private("manual-call-accepted", PrivateRings, "Every call is taken for an automatic one.", |t| {
        t.incoming(PrivateSetupRequest).into_iter().for_each(|ies| ies.set(Ie::Commencement, Commencement::Automatic));
    }),
    private("rings-for-each-request", PrivateRings, "Each repeat of the request gets RINGING.", |t| {
        if t.got(PrivateSetupRequest) && t.was.is_ringing() {
            t.is.send(PrivateRinging, t.cx);
        }
    }),
    private("tfp2-long", PrivateRingTimesOut, "TFP2 is 20 % too long.", |t| t.scale(Tfp2, 120)),
    private("no-answer-says-reject", PrivateRingTimesOut, "No answer is reported with the reason REJECT.", |t| {
        t.send_with(PrivateReject, Ie::Reason, Reason::Reject);
    }),
    private("tfp2-outlives-accept", PrivateUserAccepts, "TFP2 goes on after the user has accepted, and ends the call.", |t| {
        t.leave_timer_if(t.asked(Action::Accept) || t.got(PrivateAcceptAck), Tfp2);
        if t.expired(Tfp2) && t.was.state == P4 {
            t.is.end(t.cx);
        }
    }),
    private("refusal-is-silent", PrivateUserRejects, "The user's refusal sends nothing.", |t| {
        if t.asked(Action::Reject) {
            t.withhold(PrivateReject);
        }
    }),
    private("release-ignored-while-ringing", PrivateRingingReleased, "RELEASE is ignored while ringing.", |t| t.skip_if(t.got(PrivateRelease) && t.was.state == P5)),
    private("release-acked-once", PrivateRingingReleased, "A repeated RELEASE is not acknowledged.", |t| t.skip_if(t.got(PrivateRelease) && t.was.state == P1)),
    private("release-names-sender-as-caller", PrivateReleaseSent, "The callee's RELEASE names it as caller.", |t| {
        if !t.was.is_caller {
            t.rewrite(PrivateRelease, swap_roles);
        }
    }),
    private("caller-hangs-up-silently", PrivateReleaseSent, "A caller who hangs up an established call sends no RELEASE.", |t| {
        if t.was.is_caller && matches!(t.was.state, P3 | P4) {
            t.withhold(PrivateRelease);
        }
    }),
    private("tfp3-long", PrivateReleaseRepeated, "TFP3 is 20 % too long.", |t| t.scale(Tfp3, 120)),
    private("stuck-releasing", PrivateReleaseRepeated, "An unanswered RELEASE never ends the call.", |t| outlives(t, P3, Tfp3)),
    private("no-release-ack", PrivateReleaseAcked, "RELEASE is not acknowledged.", |t| t.withhold(PrivateReleaseAck)),
    private("release-ack-ignored", PrivateReleaseAckObeyed, "RELEASE ACK is ignored.", |t| t.skip_if(t.got(PrivateReleaseAck))),
    private("tfp5-long", PrivateMaxDuration, "TFP5 is 20 % too long.", |t| t.scale(Tfp5, 120)),
    private("tfp5-short", PrivateMaxDuration, "TFP5 is 20 % too short.", |t| t.scale(Tfp5, 80)),
    private("tfp5-sends-release", PrivateMaxDuration, "TFP5 running out sends RELEASE.", |t| {
        if t.expired(Tfp5) {
            t.event = Event::User(Action::Release);
        }
    }),
    private("tfp7-short", PrivateSameIdIgnored, "TFP7 is 20 % too short.", |t| t.scale(Tfp7, 80)),
    private("tfp7-long", PrivateSameIdIgnored, "TFP7 is 20 % too long.", |t| t.scale(Tfp7, 120)),
    private("deaf-during-tfp7", PrivateSameIdIgnored, "During TFP7 every request is ignored.", |t| t.skip_if(t.got(PrivateSetupRequest) && t.was.state == P1)),
    private("crossing-release-acked", PrivateUnexpectedIgnored, "RELEASE is acknowledged in any state.", |t| {
        if t.got(PrivateRelease) && matches!(t.was.state, P2 | P3) {
            t.is.send(PrivateReleaseAck, t.cx);
        }
    }),
    // Call type control.
    private("emergency-request-ordinary", PrivateEmergencyRequested, "An emergency that the user asks for is an ordinary call.", |t| {
        if let Event::User(Action::StartPrivateCall { call_type, .. }) = &mut t.event {
            *call_type = Default::default();
        }
    }),
    private("alert-leaves-private-call", PrivateEmergencyFromAlert, "A private call is ordinary though the user's alert stands.", |t| {
        let standing = std::mem::take(&mut t.cx.is_in_emergency);
        t.run().cx.is_in_emergency = standing;
    }),
    private("callee-overlooks-emergency", PrivateEmergencyEstablished, "The callee does not store the call type.", |t| {
        if t.run().was.state != P5 && t.is.state == P5 {
            t.is.call_type = CallType::Private;
        }
    }),
    private("upgrade-keeps-roles", PrivateUpgradeSent, "An upgrading callee stays the callee.", |t| {
        if t.was.type_state == Q1 && !t.was.is_caller {
            t.rewrite(PrivateSetupRequest, swap_roles);
        }
    }),
    private("call-outlives-failed-upgrade", PrivateUpgradeRepeated, "The call goes on after an unanswered upgrade.", |t| outlives(t, P4, Tfp1)),
    private("upgrade-accept-keeps-tfp1", PrivateUpgradeAcked, "The upgrade is repeated after its ACCEPT.", |t| {
        t.leave_timer_if(t.got(PrivateAccept) && t.was.state == P4, Tfp1);
    }),
    private("upgrade-reject-ends-call", PrivateUpgradeRejected, "A rejected upgrade ends the call.", |t| {
        if t.run().got(PrivateReject) {
            t.is.end(t.cx);
        }
    }),
    private("upgrade-answered-once", PrivateUpgradeAnswered, "A repeated upgrade gets no ACCEPT.", |t| {
        t.skip_if(t.got(PrivateSetupRequest) && t.was.type_state == Q2);
    }),
    private("cancel-keeps-emergency", PrivateCancelSent, "The call is still an emergency after its cancel.", |t| {
        if t.got(PrivateEmergencyCancelAck) {
            t.run().is.type_state = Q2;
        }
    }),
    private("cfp6-one-more", PrivateCancelRepeated, "CANCEL is sent once too often.", |t| t.count_off(Cfp6, 1)),
    private("call-outlives-failed-cancel", PrivateCancelRepeated, "The call goes on after an unanswered cancel.", |t| outlives(t, P4, Tfp6)),
    private("cancel-ack-ignored", PrivateCancelAckObeyed, "CANCEL ACK is ignored.", |t| t.skip_if(t.got(PrivateEmergencyCancelAck))),
    private("cancel-acked-once", PrivateCancelAcked, "A repeated CANCEL is not acknowledged.", |t| {
        t.skip_if(t.got(PrivateEmergencyCancel) && t.was.type_state == Q1);
    }),
    private("tfp8-long", PrivateEmergencyTimesOut, "TFP8 is 20 % too long.", |t| t.scale(Tfp8, 120)),
    private("tfp8-short", PrivateEmergencyTimesOut, "TFP8 is 20 % too short.", |t| t.scale(Tfp8, 80)),
    private("cancel-repeated-after-release", PrivateTypeReleased, "CANCEL is repeated after the call has ended.", |t| {
        keeps_repeating(t, t.got(PrivateRelease), Tfp6, PrivateEmergencyCancel);
    }),
    private("location-in-every-call", PrivateLocationWithheld, "An ordinary call gives the user's location.", |t| {
        t.send_with(PrivateSetupRequest, Ie::Location, crate::wire::Value::Octets("here".into()));
    }),
    private("anyone-upgrades-private-call", PrivateUpgradeNeedsRight, "The right to upgrade is not checked.", |t| {
        if matches!(t.event, Event::User(Action::Upgrade { .. })) {
            t.ignore_rights();
        }
    }),
    private("anyone-cancels-emergency", PrivateCancelNeedsRight, "The right to cancel the peer's emergency is not checked.", |t| {
        if t.asked(Action::Downgrade) {
            t.ignore_rights();
        }
    }),
    private("no-tfp7-after-max-duration", PrivateSameIdIgnored, "A call that TFP5 ended is forgotten at once.", |t| {
        if t.expired(Tfp5) {
            t.scale(Tfp7, 0);
        }
    }),
    private("repeat-restarts-tfp8", PrivateEmergencyTimesOut, "Each copy of the peer's upgrade restarts TFP8.", |t| {
        if t.got(PrivateSetupRequest) && t.run().was.type_state == Q2 {
            t.is.start(Tfp8, t.cx);
        }
    }),
    private("speech-restarts-tfp5", PrivateMaxDuration, "Each RTP packet restarts TFP5.", |t| {
        if t.got(Rtp) && t.was.state == P4 {
            t.is.start(Tfp5, t.cx);
        }
    }),
    private("any-cancel-acked", PrivateCancelAcked, "The call identifier of a CANCEL is not compared.", |t| {
        let own = t.was.id;
        t.incoming(PrivateEmergencyCancel).into_iter().for_each(|ies| ies.set(Ie::CallId, own));
    }),
    private("anyone-can-reject", PrivateCallPerUser, "A REJECT is matched to a call by its identifier alone.", |t| {
        let peer = t.was.peer.clone();
        t.incoming(PrivateReject).into_iter().for_each(|ies| ies.set(Ie::Callee, peer.clone()));
    }),
    private("late-request-accepted", PrivateUnexpectedIgnored, "A late copy of the request is accepted again.", |t| {
        if t.got(PrivateSetupRequest) && t.was.state == P4 && t.outgoing().is_empty() {
            t.is.send(PrivateAccept, t.cx);
        }
    }),
    private("no-tfp7-after-hanging-up", PrivateSameIdIgnored, "A call that the user hung up is forgotten at once.", |t| {
        if t.was.state == P3 {
            t.scale(Tfp7, 0);
        }
    }),
    private("no-tfp7-after-rejecting", PrivateSameIdIgnored, "A call that the UE rejected is forgotten at once.", |t| {
        if t.outgoing().iter().any(|out| out.message.kind == PrivateReject) {
            t.scale(Tfp7, 0);
        }
    }),
    private("own-cancel-needs-right", PrivateCancelNeedsRight, "Even the emergency's caller needs the right to cancel it.", |t| {
        t.skip_if(t.asked(Action::Downgrade) && !t.cx.device.has_right(crate::spec::Right::DowngradeOthers));
    }),
];
