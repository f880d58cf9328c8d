//! The signalling in a stream of frames: which datagrams are messages, and in which profile they fit.

use super::{Dissector, Frame, Inventory};
use crate::monitor::FrameNumber;
use crate::spec::Profile;
use crate::text::Named;
use crate::time::{Instant, Span};
use crate::wire::media::is_floor_control;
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
}

/// What is left when the frames have ended.
pub struct Remainder {
    pub inventory: Inventory,
    pub messages: u64,
    /// Those of the messages that are not another service's.
    pub own_messages: u64,
    /// The flags under which more of the traffic makes sense.
    pub better_flags: Option<String>,
}

impl Signalling {
    pub fn new(codec: Codec, ports: Vec<u16>) -> Signalling {
        let pairs = Profile::ALL.iter().flat_map(|profile| Dialect::ALL.iter().map(|dialect| (*profile, *dialect, 0)));
        let fittings = pairs.filter(|(profile, dialect, _)| profile.check_dialect(*dialect).is_ok()).collect();
        let (dissector, last_time) = Default::default();
        Signalling { codec, ports, dissector, last_time, messages: 0, own_messages: 0, fittings, sampled: 0 }
    }

    /// The message that a frame holds or completes.
    pub fn read(&mut self, frame: Frame) -> Option<Signal> {
        let (mut signal, resolution) = (None, frame.resolution);
        self.dissector.dissect(frame, |udp| {
            // Floor control has no fixed port, but it does have a signature.
            let to_port = self.ports.contains(&udp.destination.port()) || is_floor_control(udp.payload);
            if !to_port && !self.ports.contains(&udp.source.port()) {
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
        Remainder {
            inventory: self.dissector.finish(),
            messages: self.messages,
            own_messages: self.own_messages,
            better_flags,
        }
    }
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
