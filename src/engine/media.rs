//! Where the media of the running call goes, as its session descriptions say, and what they leave in doubt.

use super::kept::Key;
use super::run::Run;
use super::stop::{Flow, Stop};
use crate::script::Step;
use crate::spec::{Area, Timer};
use crate::time::{Instant, Span};
use crate::wire::sdp::{self, Ports, Session};
use crate::wire::{Anomaly, Datagram, Decoded, Family, Identifier, Ie, Message, MessageType};
use std::collections::BTreeMap;
use std::net::{IpAddr, SocketAddr};

#[derive(Default)]
pub struct Media {
    /// Where the device receives.
    target: Option<(IpAddr, Ports)>,
    /// Where the tester receives, in a case that expects media.
    pub own: Option<Ports>,
    /// The tester's description in each private call. Its retransmissions must not differ.
    pub own_sessions: BTreeMap<Option<Identifier>, Session>,
    /// Whether the device offered a private call with no `mc_queueing`.
    pub offer_lacks_queueing: bool,
    pub device_ssrc: Option<u32>,
    pub sequence: u32,
    pub descriptions: u16,
    /// Whether the device's description has a key, or asks for SRTP.
    is_keyed: bool,
    has_sent: bool,
    silence: Silence,
}

impl Media {
    /// Takes note of a message of the tester's to the ports of the call.
    pub fn note_sending(&mut self, kind: MessageType, now: Instant) {
        self.has_sent = true;
        if kind == MessageType::Rtp {
            self.silence.end(now);
        }
    }
}

/// The longest that the device's hang time can have run.
#[derive(Default)]
struct Silence {
    /// Each call, and since when nothing is known to have been said in it.
    calls: BTreeMap<Key, (Option<Identifier>, Instant)>,
    longest_past: Span,
}

impl Silence {
    fn longest(&self, now: Instant) -> Span {
        self.calls.values().map(|(_, since)| now - *since).fold(self.longest_past, Span::max)
    }

    fn begin(&mut self, key: Key, call: Option<Identifier>, now: Instant) {
        if self.calls.get(&key).is_none_or(|(known, _)| *known != call) {
            self.longest_past = self.longest(now);
            self.calls.insert(key, (call, now));
        }
    }

    fn end(&mut self, now: Instant) {
        self.longest_past = self.longest(now);
        self.calls.values_mut().for_each(|(_, since)| *since = now);
    }
}

fn protected(sign: &str) -> Stop {
    Stop::Inconclusive(format!(
        "{sign}, and the tester has no keys; set `protect-floor-control-signalling` and `protect-media` to false \
         in the device's group document"
    ))
}

#[derive(Clone, Copy, PartialEq)]
pub enum Author {
    Tester,
    Device,
}

impl Run<'_> {
    /// Follows the SDP of a message that the call takes its values from.
    pub fn follow_sdp(&mut self, message: &Message, author: Author) -> Flow {
        let Some(sdp) = message.ies.text(Ie::Sdp) else { return Ok(()) };
        let (ports, is_private) =
            (Ports::in_sdp(sdp, self.device.dialect), message.kind.family() == Family::PrivateCall);
        self.media.silence.begin(self.key_of(message), message.ies.identifier(Ie::CallId), self.now);
        if author == Author::Device {
            self.media.is_keyed = sdp::is_protected(sdp, self.device.dialect);
        }
        if (author, message.kind) == (Author::Device, MessageType::PrivateSetupRequest) {
            self.media.offer_lacks_queueing = !sdp::offers_queueing(sdp, self.device.dialect);
        }
        if !is_private || author == Author::Device {
            self.media.target = ports.map(|ports| (self.destination_of(message), ports));
        }
        let ports = ports.filter(|ports| !ports.contains(self.device.port));
        // Other cases leave the media ports closed, so that nothing on them can disturb a verdict.
        if (!is_private || author == Author::Tester) && self.case.needs.media && ports != self.media.own {
            self.require_clear_media()?;
            self.media.own = ports;
            self.link.listen(&ports.into_iter().flat_map(Ports::both).collect())?;
        }
        Ok(())
    }

    /// Takes note of what the device sends to the ports of the call.
    pub fn note_media(&mut self, datagram: &Datagram, decoded: &Decoded) -> Flow {
        let is_for_call = self.media.own.is_some_and(|own| own.contains(datagram.destination.port()));
        let Some(message) = decoded.message().filter(|message| is_for_call && message.kind.family() == Family::Media)
        else {
            return Ok(());
        };
        if decoded.anomalies().iter().any(|anomaly| matches!(anomaly, Anomaly::Unreadable { .. })) {
            return Err(protected("the device's floor control is protected with SRTCP"));
        }
        if matches!(message.kind, MessageType::FloorRequest | MessageType::Rtp) {
            self.media.device_ssrc = message.ies.number(Ie::Ssrc);
        }
        self.media.silence.end(datagram.time);
        Ok(())
    }

    /// The ending that takes the place of a deviation, if the call's media explain it.
    pub fn media_excuse(&self) -> Option<Stop> {
        if self.media.has_sent && self.media.is_keyed {
            return Some(protected("the device's SDP asks for protected media"));
        }
        // TS 24.380 7.2.2: a call may end when it has been silent for T230.
        let hang_time =
            self.device.settings.timer(Timer::T230).filter(|_| self.device.profile.areas().contains(&Area::Floor))?;
        let silence = self.media.silence.longest(self.now);
        (silence > Span::ZERO && silence + self.device.timing.allowance.on(hang_time) >= hang_time).then(|| {
            Stop::Skipped(format!(
                "needs T230 to be longer than {hang_time}: the call was silent for {silence}, and may have ended"
            ))
        })
    }

    fn require_clear_media(&self) -> Flow {
        if self.device.protected { Err(protected("the device file says `protected`")) } else { Ok(()) }
    }

    /// The address that a MONP message of this call goes to.
    pub fn destination_of(&self, message: &Message) -> IpAddr {
        match message.kind.family() {
            Family::PrivateCall => self.device.address,
            _ => self.device.groups().nth(self.key_of(message).1).unwrap_or(&self.device.group).address,
        }
    }

    pub fn socket_for(&self, step: &Step, message: &Message) -> Flow<SocketAddr> {
        if message.kind.family() != Family::Media {
            return Ok(SocketAddr::new(self.destination_of(message), self.device.port));
        }
        self.require_clear_media()?;
        let nowhere =
            || Stop::Inconclusive(format!("{}: no SDP has given ports for speech and floor control", step.place));
        let (address, ports) = self.media.target.ok_or_else(nowhere)?;
        Ok(SocketAddr::new(address, if message.kind == MessageType::Rtp { ports.speech } else { ports.floor }))
    }

    /// Whether a datagram to this port is left unjudged: a keep-alive, say, or RTCP among the speech.
    pub fn is_media_noise(&self, port: u16, message: Option<&Message>) -> bool {
        self.media.own.filter(|own| own.contains(port)).is_some_and(|own| match message.map(Message::kind) {
            Some(MessageType::Rtp) => port != own.speech,
            Some(kind) => kind.family() != Family::Media || port != own.floor,
            None => true,
        })
    }
}
