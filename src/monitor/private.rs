//! Private calls: retransmissions, and answers that must fit their request.

use super::recent::Recent;
use super::series::{Repetition, Series};
use super::subject::{Certainty::*, Fingerprint, Sighting, Subject};
use crate::spec::{Counter::*, Requirement, Requirement::*, Timer::*};
use crate::wire::MessageType::{self, *};
use crate::wire::sdp::Sdp;
use crate::wire::{Commencement, Dialect, Identifier, Ie, Message, Value};
use std::net::IpAddr;

pub const RULES: &[Requirement] = &[
    PrivateSetupRepeated,
    PrivateAcceptRepeated,
    PrivateReleaseRepeated,
    PrivateCancelRepeated,
    PrivateUpgradeRepeated,
    PrivateAutoAccepted,
    SdpAnswer,
];

/// More codecs in an offer than this, and the answer's are not judged.
const MOST_CODECS: usize = 32;

/// What an answer is compared on.
#[derive(PartialEq)]
struct Description {
    media: Fingerprint,
    codecs: Vec<Fingerprint>,
}

struct Request {
    at: Sighting,
    is_automatic: bool,
    offer: Description,
}

#[derive(Default)]
struct Call {
    request: Option<Request>,
    is_established: bool,
    /// The message that one side is repeating.
    series: Option<Series>,
}

#[derive(Default)]
pub struct PrivateCalls(Recent<([IpAddr; 2], Identifier), Call, 2048>);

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

impl Description {
    fn read(message: &Message, dialect: Dialect) -> Description {
        let text = message.ies.text(Ie::Sdp).map(|sdp| sdp.lossy()).unwrap_or_default();
        let sdp = Sdp::parse(&text, dialect);
        let codecs = sdp.medium("audio").into_iter().flat_map(|audio| {
            // A static payload type goes by its number, a dynamic one by its name.
            audio.formats.iter().filter_map(|format| match format.parse::<u8>().ok()? {
                number @ ..96 => Some(Fingerprint::of(number)),
                _ => {
                    let map =
                        audio.lines.attributes("rtpmap").find_map(|map| map.strip_prefix(format)?.strip_prefix(' '))?;
                    Some(Fingerprint::of(map.trim().split('/').next()?.to_ascii_uppercase()))
                }
            })
        });
        let media = Fingerprint::of(sdp.media.iter().map(|medium| medium.name).collect::<Vec<_>>());
        Description { media, codecs: codecs.take(MOST_CODECS).collect() }
    }

    fn flaw_as_answer_to(&self, offer: &Description) -> Option<&'static str> {
        let is_comparable = |codecs: &[Fingerprint]| (1..MOST_CODECS).contains(&codecs.len());
        let shares_codec = self.codecs.iter().any(|codec| offer.codecs.contains(codec));
        if self.media != offer.media {
            Some("other m= sections than")
        } else {
            (is_comparable(&self.codecs) && is_comparable(&offer.codecs) && !shares_codec)
                .then_some("no speech codec of")
        }
    }
}

impl PrivateCalls {
    pub fn follow(&mut self, subject: &mut Subject, message: &Message) {
        let Some(id) = message.ies.identifier(Ie::CallId) else { return };
        let (kind, source, dialect) = (message.kind, subject.source(), subject.premises.codec.dialect);
        let mut ends = [source, subject.datagram.destination.ip()];
        ends.sort();
        let call = self.0.get_or((ends, id), Call::default);
        let request = call.request.as_ref().filter(|request| request.at.source != source);
        let identity = Fingerprint::of((kind, source));
        match (kind, request) {
            (PrivateSetupRequest, _) => {
                let is_automatic = message.get(Ie::Commencement) == Some(&Value::Commencement(Commencement::Automatic));
                call.request =
                    Some(Request { at: subject.sighting(), is_automatic, offer: Description::read(message, dialect) });
            }
            (PrivateRinging, Some(Request { at, is_automatic: true, .. })) => {
                subject.violates(
                    PrivateAutoAccepted,
                    UnlessLost,
                    format!("{kind} answers the automatic request in frame {}", at.frame),
                );
            }
            (PrivateAccept, Some(Request { at, offer, .. }))
                if call.series.is_none_or(|series| series.identity != identity) =>
            {
                if let Some(flaw) = Description::read(message, dialect).flaw_as_answer_to(offer) {
                    subject.violates_in(
                        Some(Ie::Sdp),
                        SdpAnswer,
                        Certain,
                        format!("the SDP in {kind} has {flaw} the offer in frame {}", at.frame),
                    );
                }
            }
            _ => {}
        }
        call.is_established |= kind == PrivateAcceptAck;
        // Any other message can end a series or provoke the next copy. RINGING does neither.
        if kind != PrivateRinging {
            call.series =
                repetition(subject, kind, call.is_established).map(|rule| rule.count(subject, call.series, identity));
        }
    }
}
