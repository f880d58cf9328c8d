//! Private calls: retransmissions, and answers that must fit their request.

mod answer;
mod exchange;

use super::evidence::{Excuse, Lapse};
use super::recent::Recent;
use super::series::{Repetition, Series};
use super::subject::{Certainty, Certainty::*, Fingerprint, Sighting, Subject};
use crate::spec::{Counter::*, Requirement, Requirement::*, Timer::*};
use crate::time::Span;
use crate::wire::MessageType::{self, *};
use crate::wire::{CallType, Commencement, Identifier, Ie, Message, Value};
use answer::Description;
use std::net::IpAddr;

#[rustfmt::skip]
pub const RULES: &[Requirement] = &[
    PrivateSetupRepeated, PrivateAcceptRepeated, PrivateReleaseRepeated, PrivateCancelRepeated, PrivateUpgradeRepeated,
    PrivateAutoAccepted, SdpAnswer, PrivateSetupSent, PrivateCallIdRandom, PrivateLocationWithheld, PrivateAcceptAcked,
    PrivateEstablished, PrivateRings, PrivateRingTimesOut, PrivateReleaseSent, PrivateUpgradeSent, PrivateTypeReleased,
    PrivateMaxDuration,
];

/// No user does two things within this time.
const QUICKEST_USER: Span = Span::millis(200);

struct Request {
    at: Sighting,
    is_automatic: bool,
    offer: Description,
}

#[derive(Default)]
struct Call {
    request: Option<Request>,
    is_established: bool,
    /// Whether the call's ordinary first request was seen, and nothing since that follows an answer.
    is_opening: bool,
    /// The message that one side is repeating.
    series: Option<Series>,
}

#[derive(Default)]
pub struct PrivateCalls {
    calls: Recent<([IpAddr; 2], Identifier), Call, 2048>,
    /// The latest call of each two UEs.
    exchanges: Recent<[IpAddr; 2], Option<Box<exchange::Exchange>>, 1024>,
}

/// Where the text lacks a guard on the counter, one more copy is tolerated.
fn repetition(subject: &Subject, kind: MessageType, is_established: bool) -> Option<Repetition> {
    let unguarded = u32::from(subject.premises.profile == crate::spec::Profile::Mcvideo);
    let (requirement, timer, limit) = match kind {
        PrivateSetupRequest if is_established => (PrivateUpgradeRepeated, Tfp1, (Cfp1, 0)),
        PrivateSetupRequest => (PrivateSetupRepeated, Tfp1, (Cfp1, unguarded)),
        PrivateAccept => (PrivateAcceptRepeated, Tfp4, (Cfp4, 1)),
        PrivateRelease => (PrivateReleaseRepeated, Tfp3, (Cfp3, 1)),
        PrivateEmergencyCancel => (PrivateCancelRepeated, Tfp6, (Cfp6, 0)),
        _ => return None,
    };
    Some(Repetition { kind, requirement, timer, limit: Some(limit) })
}

fn is_automatic(message: &Message) -> bool {
    message.get(Ie::Commencement) == Some(&Value::Commencement(Commencement::Automatic))
}

/// Whether a request can only be the one that opens its call, and not an upgrade.
fn is_opening(message: &Message) -> bool {
    message.kind == PrivateSetupRequest
        && !(is_automatic(message) && message.ies.call_type() == Some(CallType::EmergencyPrivate))
}

impl PrivateCalls {
    pub fn follow(&mut self, subject: &mut Subject, message: &Message) {
        let Some(id) = message.ies.identifier(Ie::CallId) else { return };
        let (kind, source, dialect) = (message.kind, subject.source(), subject.premises.codec.dialect);
        let mut ends = [source, subject.datagram.destination.ip()];
        ends.sort();
        let mut is_new = false;
        if subject.is_weighing() {
            is_new = exchange::follow(subject, self.exchanges.get_or(ends, || None), id, message);
        }
        let call = self.calls.get_or((ends, id), Call::default);
        // An old call may have had the same identifier.
        let is_old = subject.is_weighing()
            && call.series.is_some_and(|series| subject.since(series.last) > exchange::LONGEST_PAUSE);
        if is_new || is_old {
            *call = Call::default();
        }
        let request = call.request.as_ref().filter(|request| request.at.source != source);
        let identity = Fingerprint::of((kind, source));
        match (kind, request) {
            (PrivateSetupRequest, _) => {
                let (at, offer) = (subject.sighting(), Description::read(message, dialect));
                call.request = Some(Request { at, is_automatic: is_automatic(message), offer });
            }
            (PrivateRinging, Some(Request { at, is_automatic: true, .. })) => {
                let text = format_args!("{kind} answers the automatic request in frame {}", at.frame);
                subject.strays(PrivateAutoAccepted, Lapse::new(UnlessLost, Excuse::None), text);
            }
            (PrivateAccept, Some(Request { at, offer, .. }))
                if call.series.is_none_or(|series| series.identity != identity) =>
            {
                if let Some(flaw) = Description::read(message, dialect).flaw_as_answer_to(offer) {
                    // It may answer an upgrade with another offer.
                    let lapse = match call.is_opening || subject.replies_to(*at) {
                        true => Lapse::new(Certain, Excuse::None),
                        false => Lapse::new(UnlessMissed, Excuse::Unseen),
                    };
                    let text = format_args!("the SDP in {kind} has {flaw} the offer in frame {}", at.frame);
                    subject.strays(SdpAnswer, lapse.in_ie(Ie::Sdp), text);
                }
            }
            _ => {}
        }
        call.is_established |= kind == PrivateAcceptAck;
        call.is_opening = is_opening(message) || (call.is_opening && matches!(kind, PrivateRinging | PrivateAccept));
        // Any other message can end a series or provoke the next copy. RINGING does neither.
        if kind != PrivateRinging {
            let rule = repetition(subject, kind, call.is_established);
            call.series = rule.and_then(|rule| call.count(subject, &rule, identity));
        }
    }
}

impl Call {
    /// An upgrade and its cancel can come again in one call, and each copy of an upgrade draws an ACCEPT.
    fn count(&mut self, subject: &mut Subject, rule: &Repetition, identity: Fingerprint) -> Option<Series> {
        let gap = self.series.filter(|series| series.identity == identity).map(|series| subject.since(series.last));
        let is_once = rule.kind == PrivateRelease || (rule.kind == PrivateSetupRequest && self.is_opening);
        if is_once || !subject.may_have_missed() {
            return Some(rule.count(subject, self.series, identity, Certain));
        }
        let copies = rule.limit.map_or(1, |(counter, spare)| subject.premises.settings.counter(counter) + spare);
        let is_apart = gap.is_some_and(|gap| gap > (subject.timer(rule.timer) * copies.into()).max(QUICKEST_USER));
        // The peer's user can upgrade at any moment, however soon after the answer.
        let is_sure = rule.kind != PrivateAccept && gap.is_some_and(|gap| gap < QUICKEST_USER);
        let sure: Certainty = if is_sure { Certain } else { UnlessMissed };
        self.is_opening &= !is_apart;
        (rule.kind != PrivateAccept || self.is_opening)
            .then(|| rule.count(subject, self.series.filter(|_| !is_apart), identity, sure))
    }
}
