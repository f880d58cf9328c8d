//! The seam between the kinds of signalling: how each is recognised and framed, and on which ports.
//!
//! Nothing else in the capture reader, `check`, `decode` or `replay` knows one kind from another. A third kind
//! needs a file here and a row in [`Kind::of`] and [`Kind::ALL`].

mod off_network;
mod on_network;

use super::dissect::Packet;
use super::layers::{SCTP, TCP, UDP, ip_length, word};
use crate::spec::Profile;
use crate::wire::{Codec, Decoded, Signalling};
use bytes::Bytes;

/// How far into an unknown layer a packet is looked for.
const LONGEST_WRAPPING: usize = 128;

pub struct Kind {
    pub name: &'static str,
    /// The profile in which it is read if none is named.
    pub profile: Profile,
    /// The ports to listen to, given the one in a device file of this kind.
    pub ports: fn(Option<u16>) -> Vec<u16>,
    /// What a message says of its ports.
    pub port_name: &'static str,
    pub can_be_replayed: bool,
    /// Every message in a datagram, or in one piece of a stream.
    pub decode: fn(Codec, &Bytes) -> Vec<Decoded>,
    /// Whether these octets, found with no transport around them, can only be a message of this kind.
    pub is_unmistakable: fn(&Bytes) -> bool,
    /// Whether a message of this kind starts somewhere in these octets, as far as that shows without ports.
    shows_in: fn(&[u8]) -> bool,
    pub(super) framing: fn(Codec, Vec<u16>) -> Box<dyn Framing>,
}

impl Kind {
    pub const ALL: [&Kind; 2] = [&off_network::KIND, &on_network::KIND];

    pub fn of(codec: Codec) -> &'static Kind {
        match codec.signalling() {
            Signalling::OffNetwork => &off_network::KIND,
            Signalling::OnNetwork => &on_network::KIND,
        }
    }
}

impl PartialEq for Kind {
    fn eq(&self, other: &Kind) -> bool {
        self.name == other.name
    }
}

/// How well a packet fits a kind. The best fit gets it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    Port,
    /// Media that several kinds use, so it belongs to the one that set up the hosts' call.
    Media,
    Content,
}

/// One kind's reading of one capture.
pub trait Framing: Send {
    fn fit(&self, packet: &Packet) -> Option<Fit>;

    /// The pieces that a packet completes, if it is part of a stream and not a datagram by itself.
    fn reassemble(&mut self, _: &Packet) -> Option<Vec<Bytes>> {
        None
    }

    /// Whether part of a stream is missing so far, or at the end of the capture.
    fn has_gap(&self, _is_end: bool) -> bool {
        false
    }

    /// A line for each way in which messages are missing.
    fn unread(&self) -> Vec<String> {
        Vec::new()
    }

    /// Is shown each whole datagram that was not seen lately.
    fn sample(&mut self, _: &Bytes, _: &[Decoded]) {}

    /// The flags under which more of the traffic makes sense.
    fn better_flags(&self) -> Option<String> {
        None
    }
}

/// Where in octets that cannot be read an IP packet to one of these ports seems to start.
pub fn packet_in(octets: &[u8], ports: &[u16]) -> Option<usize> {
    let is_packet = |at: usize| {
        let packet = &octets[at..];
        let Some(length) = ip_length(packet) else { return false };
        let (protocol, header) = if packet[0] >> 4 == 4 { (packet[9], 4 * (packet[0] & 15)) } else { (packet[6], 40) };
        let Some(ends) = packet.get(header.into()..).and_then(|rest| rest.get(..4)) else { return false };
        let has_port = ports.contains(&word(ends, 0)) || ports.contains(&word(ends, 2));
        // Speech and encrypted traffic are random, so the lengths must agree as well.
        let transport = length.saturating_sub(header.into());
        let is_udp = || {
            packet.get(usize::from(header) + 4..).and_then(<[u8]>::first_chunk)
                == Some(&(transport as u16).to_be_bytes())
        };
        has_port && if protocol == UDP { is_udp() } else { matches!(protocol, TCP | SCTP) && length == packet.len() }
    };
    let starts = octets.iter().take(LONGEST_WRAPPING).enumerate();
    starts.filter(|(_, octet)| matches!(octet, 0x45 | 0x60..=0x6f)).map(|(at, _)| at).find(|at| is_packet(*at))
}

pub fn shows_message(octets: &[u8]) -> bool {
    Kind::ALL.iter().any(|kind| (kind.shows_in)(octets))
}
