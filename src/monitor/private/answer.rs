//! Whether an SDP answer fits its offer.

use crate::monitor::subject::Fingerprint;
use crate::wire::sdp::{Medium, Sdp};
use crate::wire::{Dialect, Ie, Message};

/// More codecs in an offer than this, and the answer's are not judged.
const MOST_CODECS: usize = 32;

/// The audio payload types that RFC 3551 assigns, which need no `a=rtpmap`.
#[rustfmt::skip]
const STATIC_TYPES: [(&str, &str); 17] = [
    ("0", "PCMU"), ("3", "GSM"), ("4", "G723"), ("5", "DVI4"), ("6", "DVI4"), ("7", "LPC"), ("8", "PCMA"), ("9", "G722"),
    ("10", "L16"), ("11", "L16"), ("12", "QCELP"), ("13", "CN"), ("14", "MPA"), ("15", "G728"), ("16", "DVI4"),
    ("17", "DVI4"), ("18", "G729"),
];

/// What an answer is compared on.
pub struct Description {
    media: Fingerprint,
    /// `None` if one of them has no name, and so could be any.
    codecs: Option<Vec<Fingerprint>>,
}

/// An `a=rtpmap` can give any number to any codec, so a number names one only without it.
fn codec(audio: &Medium, format: &str) -> Option<Fingerprint> {
    let mapped = audio.lines.attributes("rtpmap").find_map(|map| map.strip_prefix(format)?.strip_prefix(' '));
    let assigned = || STATIC_TYPES.iter().find(|(number, _)| *number == format).map(|(_, name)| *name);
    Some(Fingerprint::of(mapped.or_else(assigned)?.trim().split('/').next()?.to_ascii_uppercase()))
}

impl Description {
    pub fn read(message: &Message, dialect: Dialect) -> Description {
        let text = message.ies.text(Ie::Sdp).map(|sdp| sdp.lossy()).unwrap_or_default();
        let sdp = Sdp::parse(&text, dialect);
        let audio = sdp.medium("audio").filter(|audio| (1..MOST_CODECS).contains(&audio.formats.len()));
        Description {
            media: Fingerprint::of(sdp.media.iter().map(|medium| medium.name).collect::<Vec<_>>()),
            codecs: audio.and_then(|audio| audio.formats.iter().map(|format| codec(audio, format)).collect()),
        }
    }

    pub fn flaw_as_answer_to(&self, offer: &Description) -> Option<&'static str> {
        if self.media != offer.media {
            return Some("other m= sections than");
        }
        let (own, offered) = self.codecs.as_ref().zip(offer.codecs.as_ref())?;
        (!own.iter().any(|codec| offered.contains(codec))).then_some("no speech codec of")
    }
}
