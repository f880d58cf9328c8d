//! The signalling in a stream of frames: which datagrams are messages, and in which profile they fit.

use super::dissect::Packet;
use super::inventory::{ESP, SCTP};
use super::streams::Streams;
use super::{Dissector, Frame, Inventory, Skip};
use crate::monitor::FrameNumber;
use crate::spec::Profile;
use crate::text::{Named, counted};
use crate::time::{Instant, Span};
use crate::wire::media::is_floor_control;
use crate::wire::on_network::{self, Protocol, mb2};
use crate::wire::{Anomaly, CallType, Codec, Datagram, Decoded, Dialect, Family, Ie, Kind, MessageType, Value};

/// Every profile is tried on this many messages from the start, and on as many odd ones after.
const FITTING_SAMPLE: u64 = 500;

pub struct Signal {
    pub frame: FrameNumber,
    /// With the time of the one before, if the capture gives it none.
    pub datagram: Datagram,
    pub decoded: Decoded,
    /// How fine the timestamp is; `None` if there is none.
    pub resolution: Option<Span>,
    /// Whether the snap length cut it.
    pub is_cut: bool,
}

pub struct Signalling {
    codec: Codec,
    ports: Vec<u16>,
    dissector: Dissector,
    last_time: Instant,
    pub messages: u64,
    own_messages: u64,
    fittings: Vec<(Profile, Dialect, u64)>,
    sampled: u64,
    streams: Streams,
    /// Whether SIP or MB2-C was passed over, because the profile is off-network.
    saw_on_network: bool,
    esp_in_udp: u64,
    /// Of the latest frame, whatever it held.
    pub end: Instant,
    signals: Vec<Signal>,
}

/// What is left when the frames have ended.
pub struct Remainder {
    pub inventory: Inventory,
    pub messages: u64,
    /// Those of the messages that are not another service's.
    pub own_messages: u64,
    /// The flags under which more of the traffic makes sense.
    pub better_flags: Option<String>,
    /// Whether it held SIP or MB2-C and nothing of the profile that it was read in.
    pub is_on_network_only: bool,
    /// On-network: what the capture holds that could have been messages, and was not read.
    pub unread: Vec<String>,
}

impl Signalling {
    pub fn new(codec: Codec, ports: Vec<u16>) -> Signalling {
        let pairs = Profile::ALL.iter().flat_map(|profile| Dialect::ALL.iter().map(|dialect| (*profile, *dialect, 0)));
        let fittings = pairs
            .filter(|(profile, dialect, _)| {
                profile.check_dialect(*dialect).is_ok() && *profile != Profile::McpttOnNetwork
            })
            .collect();
        let (dissector, last_time, streams, saw_on_network, end, signals) = Default::default();
        Signalling {
            codec,
            ports,
            dissector,
            last_time,
            messages: 0,
            own_messages: 0,
            fittings,
            sampled: 0,
            streams,
            saw_on_network,
            esp_in_udp: 0,
            end,
            signals,
        }
    }

    /// The messages that a frame holds or completes.
    pub fn read(&mut self, frame: Frame) -> std::vec::Drain<'_, Signal> {
        self.end = frame.time.unwrap_or(self.end);
        if self.codec.is_on_network() {
            self.read_on_network(frame);
        } else if let Some(signal) = self.read_off_network(frame) {
            self.signals.push(signal);
        }
        self.signals.drain(..)
    }

    /// Whether MB2-C messages could have been missed so far: in a gap of a TCP stream, or in SCTP.
    pub fn has_gap(&self, is_end: bool) -> bool {
        let has_sctp = || self.codec.is_on_network() && self.dissector.has_skipped(Skip::Protocol(SCTP));
        self.streams.gaps > 0 || has_sctp() || (is_end && self.streams.finish() > 0)
    }

    fn read_on_network(&mut self, frame: Frame) {
        let resolution = frame.time.and(Some(frame.resolution));
        self.dissector.dissect(frame, |packet| {
            let is_on_port = [packet.source, packet.destination].iter().any(|end| self.ports.contains(&end.port()));
            let is_followed = packet.segment.is_some() && self.streams.follows(&packet);
            self.esp_in_udp += u64::from(is_esp_in_udp(&packet));
            if !(is_on_port || is_followed || is_on_network(&packet)) {
                return false;
            }
            let whole = packet.datagram(self.last_time);
            let payloads = packet
                .segment
                .map_or_else(|| vec![whole.payload.clone()], |segment| self.streams.add(&packet, segment));
            for payload in payloads {
                let (datagram, frame, is_cut) = (Datagram { payload, ..whole.clone() }, packet.frame, packet.is_cut);
                let signal = |decoded| Signal { frame, datagram: datagram.clone(), decoded, resolution, is_cut };
                self.signals.extend(on_network::decode(&datagram.payload).into_iter().map(signal));
            }
            self.last_time = whole.time;
            true
        });
        self.messages += self.signals.len() as u64;
        self.own_messages = self.messages;
    }

    fn read_off_network(&mut self, frame: Frame) -> Option<Signal> {
        let (mut signal, resolution) = (None, frame.resolution);
        self.dissector.dissect(frame, |udp| {
            // Floor control has no fixed port, but it does have a signature.
            let to_port = self.ports.contains(&udp.destination.port()) || is_floor_control(udp.payload);
            if udp.segment.is_some() || (!to_port && !self.ports.contains(&udp.source.port())) {
                self.saw_on_network |= self.messages == 0 && is_on_network(&udp);
                return false;
            }
            // Tools that know no time write zero. Only a first message can really be at zero.
            let is_timed = udp.time.is_some_and(|time| time != Instant::EPOCH || self.messages == 0);
            let mut datagram = udp.datagram(self.last_time);
            let decoded = self.codec.decode_shared(&datagram.payload);
            // From the MONP port to another: a message that went astray, or some other program's traffic.
            if !to_port && decoded.well_formed().is_none_or(|message| message.kind.family() == Family::OtherService) {
                return false;
            }
            if !is_timed {
                datagram.time = self.last_time;
            }
            let resolution = is_timed.then_some(resolution);
            signal = Some(Signal { frame: udp.frame, datagram, decoded, resolution, is_cut: udp.is_cut });
            true
        });
        let signal = signal?;
        (self.messages, self.last_time) = (self.messages + 1, signal.datagram.time);
        let is_own = |message: &crate::wire::Message| message.kind.family() != Family::OtherService;
        self.own_messages += u64::from(signal.decoded.message().is_none_or(is_own));
        let is_odd = || self.sampled < 2 * FITTING_SAMPLE && !signal.decoded.anomalies().is_empty();
        if !signal.is_cut && (self.sampled < FITTING_SAMPLE || is_odd()) {
            self.sampled += 1;
            for (profile, dialect, count) in &mut self.fittings {
                let decoded = profile.codec().with_dialect(*dialect).decode_shared(&signal.datagram.payload);
                *count += u64::from(fits(*profile, &decoded));
            }
        }
        Some(signal)
    }

    pub fn finish(self) -> Remainder {
        let is_own =
            |(profile, dialect, _): &&(Profile, Dialect, u64)| profile.codec().with_dialect(*dialect) == self.codec;
        let own = self.fittings.iter().find(is_own).map_or(0, |fitting| fitting.2);
        let best = self.fittings.iter().rev().max_by_key(|fitting| fitting.2).filter(|best| best.2 > own);
        let better_flags = best.map(|(profile, dialect, _)| match (dialect, self.codec.dialect) {
            (Dialect::Standard, Dialect::Standard) => format!("--profile {profile}"),
            _ if profile.codec().edition == self.codec.edition => format!("--dialect {dialect}"),
            _ => format!("--profile {profile} --dialect {dialect}"),
        });
        let (inventory, mut unread) = (self.dissector.finish(), Vec::new());
        if let gaps @ 1.. = self.streams.finish() {
            unread
                .push(format!("part of a TCP stream is missing in {}, so messages can be too", counted(gaps, "place")));
        }
        let skipped = |protocol| inventory.skipped.get(&Skip::Protocol(protocol)).copied().unwrap_or(0);
        let hidden = [
            (skipped(ESP) + self.esp_in_udp, "is encrypted with IPsec"),
            (skipped(SCTP), "is SCTP, which is not read"),
        ];
        let hidden = hidden.into_iter().filter(|(frames, _)| *frames > 0 && self.codec.is_on_network());
        unread.extend(hidden.map(|(frames, what)| format!("the traffic in {} {what}", counted(frames, "frame"))));
        Remainder {
            is_on_network_only: self.saw_on_network && self.messages == 0,
            unread,
            inventory,
            messages: self.messages,
            own_messages: self.own_messages,
            better_flags,
        }
    }
}

/// Whether a packet starts a SIP or an MB2-C message, whatever its ports.
fn is_on_network(packet: &Packet) -> bool {
    const CER: [u8; 8] = [0x80, 0, 1, 1, 0, 0, 0, 0];
    let is_mb2 = mb2::has_application(packet.payload) || packet.payload.get(4..12) == Some(&CER);
    match Protocol::of(packet.payload) {
        Some(Protocol::Diameter) => packet.segment.is_some() && is_mb2,
        protocol => protocol == Some(Protocol::Sip),
    }
}

/// Behind a NAT. IKE shares the port, and starts with four zeros.
fn is_esp_in_udp(packet: &Packet) -> bool {
    const PORT: u16 = 4500;
    let is_on_port = packet.segment.is_none() && [packet.source.port(), packet.destination.port()].contains(&PORT);
    is_on_port
        && packet.payload.get(..4).is_some_and(|spi| spi != [0; 4])
        && Protocol::of(packet.payload) != Some(Protocol::Sip)
}

/// Whether a message looks as if it was written in this profile.
fn fits(profile: Profile, decoded: &Decoded) -> bool {
    let Some(message) = decoded.message().filter(|message| message.kind.family() != Family::OtherService) else {
        return false;
    };
    let is_binary_id = |(ie, value): (Ie, &Value)| matches!(value, Value::Text(id) if ie.kind() == Kind::Id && id.as_bytes().contains(&0));
    let lacks_id = profile.has_priority_id()
        && message.kind == MessageType::Announcement
        && message.ies.call_type() != Some(CallType::Basic)
        && !message.ies.has(Ie::PriorityId);
    let is_plain = decoded.anomalies().iter().all(|anomaly| matches!(anomaly, Anomaly::DecimalIei { .. }));
    is_plain && !lacks_id && !message.ies().any(is_binary_id)
}
