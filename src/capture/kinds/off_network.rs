//! MONP and floor control: datagrams to one port, in one of several editions.

use super::{Fit, Framing, Kind};
use crate::capture::dissect::{Carrier, Packet};
use crate::spec::Profile;
use crate::text::Named;
use crate::wire::media;
use crate::wire::{self, Anomaly, CallType, Codec, Decoded, Dialect, Family, Ie, MONP_PORT, MessageType, Value};
use bytes::Bytes;

/// Every profile is tried on this many messages from the start, and on as many odd ones after.
const FITTING_SAMPLE: u64 = 500;

pub const KIND: Kind = Kind {
    name: "off-network",
    profile: Profile::Mcptt,
    ports: |configured| vec![configured.unwrap_or(MONP_PORT)],
    port_name: "UDP port",
    can_be_replayed: true,
    decode,
    is_unmistakable: |_| false,
    shows_in: |_| false,
    framing: |codec, ports| Box::new(Datagrams::new(codec, ports)),
};

fn is_floor_control(payload: &[u8]) -> bool {
    media::is_floor_control(payload) || media::is_protected(payload)
}

fn decode(codec: Codec, payload: &Bytes) -> Vec<Decoded> {
    let floor = is_floor_control(payload).then(|| codec.decode_media(payload));
    floor.filter(|messages| !messages.is_empty()).unwrap_or_else(|| vec![codec.decode_shared(payload)])
}

struct Datagrams {
    codec: Codec,
    ports: Vec<u16>,
    /// How many of the sample fit each way of reading them.
    fittings: Vec<(Profile, Dialect, u64)>,
    sampled: u64,
}

impl Datagrams {
    fn new(codec: Codec, ports: Vec<u16>) -> Datagrams {
        let profiles = Profile::ALL.iter().filter(|profile| *Kind::of(profile.codec()) == KIND);
        let pairs = profiles.flat_map(|profile| Dialect::ALL.iter().map(|dialect| (*profile, *dialect, 0)));
        let fittings = pairs.filter(|(profile, dialect, _)| profile.check_dialect(*dialect).is_ok()).collect();
        Datagrams { codec, ports, fittings, sampled: 0 }
    }
}

impl Framing for Datagrams {
    fn fit(&self, packet: &Packet) -> Option<Fit> {
        let is_own = |message: &wire::Message| message.kind.family() != Family::OtherService;
        match packet.carrier {
            Carrier::Tcp(_) | Carrier::Sctp(_) => None,
            _ if self.ports.contains(&packet.destination.port()) => Some(Fit::Port),
            // Floor control has no fixed port, but it does have a signature.
            _ if is_floor_control(packet.payload) => Some(Fit::Media),
            // From the MONP port to another: a message that went astray, or some other program's traffic.
            _ if self.ports.contains(&packet.source.port()) => {
                self.codec.decode(packet.payload).well_formed().is_some_and(is_own).then_some(Fit::Port)
            }
            _ => None,
        }
    }

    fn sample(&mut self, payload: &Bytes, decoded: &[Decoded]) {
        let is_odd = || self.sampled < 2 * FITTING_SAMPLE && decoded.iter().any(|one| !one.anomalies().is_empty());
        if self.sampled < FITTING_SAMPLE || is_odd() {
            self.sampled += 1;
            for (profile, dialect, count) in &mut self.fittings {
                *count += u64::from(fits(*profile, &profile.codec().with_dialect(*dialect).decode_shared(payload)));
            }
        }
    }

    fn better_flags(&self) -> Option<String> {
        let is_own =
            |(profile, dialect, _): &&(Profile, Dialect, u64)| profile.codec().with_dialect(*dialect) == self.codec;
        let own = self.fittings.iter().find(is_own).map_or(0, |fitting| fitting.2);
        let (profile, dialect, _) = self.fittings.iter().rev().max_by_key(|one| one.2).filter(|best| best.2 > own)?;
        Some(match (dialect, self.codec.dialect) {
            (Dialect::Standard, Dialect::Standard) => format!("--profile {profile}"),
            _ if profile.codec().edition == self.codec.edition => format!("--dialect {dialect}"),
            _ => format!("--profile {profile} --dialect {dialect}"),
        })
    }
}

/// Whether a message looks as if it was written in this profile.
fn fits(profile: Profile, decoded: &Decoded) -> bool {
    let Some(message) = decoded.message().filter(|message| message.kind.family() != Family::OtherService) else {
        return false;
    };
    let is_binary_id = |(ie, value): (Ie, &Value)| match value {
        Value::Text(id) => ie.kind() == wire::Kind::Id && id.as_bytes().contains(&0),
        _ => false,
    };
    let lacks_id = profile.has_priority_id()
        && message.kind == MessageType::Announcement
        && message.ies.call_type() != Some(CallType::Basic)
        && !message.ies.has(Ie::PriorityId);
    let is_plain = decoded.anomalies().iter().all(|anomaly| matches!(anomaly, Anomaly::DecimalIei { .. }));
    is_plain && !lacks_id && !message.ies().any(is_binary_id)
}
