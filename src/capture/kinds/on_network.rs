//! SIP and MB2-C: known by their content on any port, over UDP, TCP or SCTP.

use super::{Fit, Framing, Kind};
use crate::capture::associations::{Associations, first_data};
use crate::capture::dissect::{Carrier, Packet};
use crate::capture::streams::Streams;
use crate::spec::Profile;
use crate::text::counted;
use crate::wire::on_network::{self, PORTS, Protocol, mb2};
use crate::wire::{Decoded, MessageType};
use bytes::Bytes;
use memchr::memmem::Finder;
use std::sync::LazyLock;

/// A SIP message behind an unknown header is looked for this far.
const SEARCHED: usize = 256;

static VIA: LazyLock<Finder> = LazyLock::new(|| Finder::new(b": SIP/2.0/"));

pub const KIND: Kind = Kind {
    name: "on-network",
    profile: Profile::McpttOnNetwork,
    ports: |configured| {
        let mut ports: Vec<u16> = configured.into_iter().chain(PORTS).collect();
        ports.sort_unstable();
        ports.dedup();
        ports
    },
    port_name: "port",
    can_be_replayed: false,
    decode: |_, payload| on_network::decode(payload),
    is_unmistakable: |octets| {
        let is_whole = |decoded: &Decoded| decoded.well_formed().is_some_and(|one| one.kind != MessageType::KeepAlive);
        on_network::decode(octets).iter().all(is_whole)
    },
    shows_in: |octets| {
        // Discovery protocols and logs quote SIP's name, but a message is long and has a Via near its start.
        octets.len() > SEARCHED / 2 && VIA.find(&octets[..octets.len().min(SEARCHED)]).is_some()
    },
    framing: |_, ports| Box::new(Connections { ports, ..Connections::default() }),
};

#[derive(Default)]
struct Connections {
    ports: Vec<u16>,
    streams: Streams,
    associations: Associations,
}

/// Whether these octets start a SIP message, or an MB2-C one where Diameter can be.
fn starts_message(octets: &[u8], is_reliable: bool) -> bool {
    const CER: [u8; 8] = [0x80, 0, 1, 1, 0, 0, 0, 0];
    match octets.first() {
        Some(1) if is_reliable => {
            Protocol::of(octets) == Some(Protocol::Diameter)
                && (mb2::has_application(octets) || octets.get(4..12) == Some(&CER))
        }
        Some(b'A'..=b'Z' | b'a'..=b'z' | b'\r' | b'\n') => {
            // The header of an unknown tunnel must not pass for the start of a request line.
            let mut method = octets.trim_ascii_start().iter().take_while(|octet| **octet != b' ');
            method.all(u8::is_ascii_graphic) && Protocol::of(octets) == Some(Protocol::Sip)
        }
        _ => false,
    }
}

impl Framing for Connections {
    fn fit(&self, packet: &Packet) -> Option<Fit> {
        let is_known = match packet.carrier {
            Carrier::Udp => starts_message(packet.payload, false),
            Carrier::Bare => starts_message(packet.payload, true),
            Carrier::Tcp(_) => self.streams.follows(packet) || starts_message(packet.payload, true),
            Carrier::Sctp(tag) => {
                let starts = |data| starts_message(data, true);
                self.associations.follows(packet, tag) || first_data(packet.payload).is_some_and(starts)
            }
        };
        let is_on_port = || [packet.source, packet.destination].iter().any(|end| self.ports.contains(&end.port()));
        if is_known { Some(Fit::Content) } else { is_on_port().then_some(Fit::Port) }
    }

    fn reassemble(&mut self, packet: &Packet) -> Option<Vec<Bytes>> {
        match packet.carrier {
            Carrier::Tcp(segment) => Some(self.streams.add(packet, segment)),
            Carrier::Sctp(tag) => Some(self.associations.add(packet, tag)),
            Carrier::Udp | Carrier::Bare => None,
        }
    }

    fn has_gap(&self, is_end: bool) -> bool {
        self.streams.gaps > 0 || self.associations.gaps() > 0 || (is_end && self.streams.finish() > 0)
    }

    fn unread(&self) -> Vec<String> {
        let gaps = [(self.streams.finish(), "a TCP stream"), (self.associations.gaps(), "an SCTP association")];
        let line =
            |(gaps, of)| format!("part of {of} is missing in {}, so messages can be too", counted(gaps, "place"));
        gaps.into_iter().filter(|(gaps, _)| *gaps > 0).map(line).collect()
    }
}
