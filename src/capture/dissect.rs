//! Frames to UDP datagrams, TCP segments and SCTP packets: through the table of layers, IP and reassembly.
//!
//! Checksums are not looked at: a wrong one usually comes from offload.

use super::fragments::{Fragment, Fragments, Key};
use super::kinds::{packet_in, shows_message};
use super::layers::{self, ESP, ESP_IN_UDP, IP, IPV6, LINUX_SLL, Next, Rest, SCTP, TCP, UDP, layer, word};
use super::{Frame, Inventory, Skip};
use crate::monitor::FrameNumber;
use crate::time::Instant;
use crate::wire::{Datagram, Transport};
use bytes::Bytes;
use etherparse::{Ipv6ExtensionSlice, LaxIpSlice, TcpHeaderSlice};
use std::net::SocketAddr;

/// How many IP headers may stand around the one that carries a message.
pub const MOST_TUNNELS: u8 = 8;

pub struct Packet<'a> {
    pub frame: FrameNumber,
    pub time: Option<Instant>,
    pub source: SocketAddr,
    pub destination: SocketAddr,
    /// `None` where the capture has no IP header.
    pub ttl: Option<u8>,
    pub payload: &'a [u8],
    /// Whether the capture lacks the end of the payload.
    pub is_cut: bool,
    pub carrier: Carrier,
    pub sighting: Sighting,
}

/// What tells one sighting of a packet from another, and one packet from the next with the same content.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sighting {
    /// The IP identification; zero if there is none.
    pub id: u32,
    pub way: u64,
    /// Whether the same again at once is sure to be a copy: Linux's cooked header does not name the interface.
    pub may_echo: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Carrier {
    Udp,
    Tcp(Segment),
    /// With its verification tag. The payload is the chunks.
    Sctp(u32),
    /// A whole message, of which the capture does not show the transport header.
    Bare,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Segment {
    pub sequence: u32,
    pub acknowledged: Option<u32>,
    pub is_syn: bool,
    pub is_fin: bool,
}

impl Packet<'_> {
    /// `untimed` stands in for a missing timestamp.
    pub fn datagram(&self, untimed: Instant) -> Datagram {
        self.datagram_of(Bytes::copy_from_slice(self.payload), self.time.unwrap_or(untimed))
    }

    pub fn datagram_of(&self, payload: Bytes, time: Instant) -> Datagram {
        let Packet { source, destination, ttl, .. } = *self;
        // SCTP keeps messages apart, as UDP does, so the rules for a stream do not hold for it.
        let transport = if matches!(self.carrier, Carrier::Tcp(_)) { Transport::Tcp } else { Transport::Udp };
        Datagram { time, source, destination, ttl, payload, transport }
    }
}

/// The innermost IP header so far.
#[derive(Clone, Copy, Default)]
struct Envelope {
    ttl: Option<u8>,
    id: u32,
    depth: u8,
    /// Whether it came in fragments, which a sender can only do with a fresh identification.
    is_joined: bool,
}

impl Envelope {
    fn enter(&mut self, rest: &mut Rest, ttl: u8, id: u32) {
        rest.passes(ttl.into());
        *self = Envelope { ttl: Some(ttl), id, depth: self.depth + 1, is_joined: false };
    }
}

/// By default it opens no tunnel over UDP, as befits the evidence of a run: there every datagram is a message.
#[derive(Default)]
pub struct Dissector {
    pub inventory: Inventory,
    fragments: Fragments,
    /// The ports of signalling. With none, no tunnel over UDP is opened.
    ports: Vec<u16>,
}

impl Dissector {
    pub fn for_ports(ports: Vec<u16>) -> Dissector {
        Dissector { ports, ..Dissector::default() }
    }

    /// Gives `take` each packet that a frame holds or completes; it says whether that was of use.
    pub fn dissect(&mut self, frame: Frame, mut take: impl FnMut(Packet) -> bool) {
        self.inventory.frames += 1;
        let (mut next, mut rest) = (Next::Link(frame.link_type), Rest::new(frame.data, frame.is_cut));
        loop {
            if let Err(skip) = self.descend(&frame, next, &mut rest, Envelope::default(), &mut take) {
                self.inventory.skip(skip, 1);
            }
            if rest.subframes.is_empty() {
                return;
            }
            (next, rest.octets) = (Next::Subframe, std::mem::take(&mut rest.subframes));
        }
    }

    /// Whether a message could be among the frames that were not read so far.
    pub fn may_lack_messages(&self) -> bool {
        let has_damage = self.inventory.skipped.contains_key(&Skip::DamagedOnAir);
        self.inventory.may_hide_messages() || has_damage
    }

    /// Counts the fragments that are still waiting as lost.
    pub fn end(&mut self) {
        self.fragments.finish(&mut self.inventory);
    }

    pub fn is_waiting(&self) -> bool {
        self.fragments.is_waiting()
    }

    pub fn finish(mut self) -> Inventory {
        self.end();
        self.inventory
    }

    fn descend(
        &mut self,
        frame: &Frame,
        mut next: Next,
        rest: &mut Rest,
        mut envelope: Envelope,
        take: &mut impl FnMut(Packet) -> bool,
    ) -> Result<(), Skip> {
        // Every layer consumes octets or leads to IP, so this ends.
        let (ports, carrier) = loop {
            next = match next {
                IP | IPV6 => match self.ip(frame, rest, &mut envelope)? {
                    (protocol, Payload::InFrame) => Next::Protocol(protocol),
                    (_, Payload::Awaited) => return Ok(()),
                    (protocol, Payload::Joined(whole)) => {
                        let mut rest = *rest;
                        (rest.octets, rest.is_cut, envelope.is_joined) = (&whole, false, envelope.id != 0);
                        return self.descend(frame, Next::Protocol(protocol), &mut rest, envelope, take);
                    }
                },
                Next::Protocol(UDP) => {
                    let ports = udp(rest)?;
                    match self.tunnel(ports, rest) {
                        Some(inner) => inner,
                        None => break (ports, Carrier::Udp),
                    }
                }
                Next::Protocol(TCP) => break tcp(rest)?,
                Next::Protocol(SCTP) => {
                    let header = rest.take(12)?;
                    break ((word(header, 0), word(header, 2)), Carrier::Sctp(layers::number(&header[4..8]) as u32));
                }
                Next::Message(from, to) => break ((from, to), Carrier::Bare),
                _ => layer(next).ok_or_else(|| self.unknown(next, rest.octets, frame))?(rest)?,
            }
        };
        let (source, destination) = rest.hosts.ok_or(Skip::NoAddresses)?;
        // Each retry of 802.11 is a sighting of its own.
        let way = rest.way ^ if rest.is_retry { frame.number.0.wrapping_mul(0x9e37_79b9_7f4a_7c15) } else { 0 };
        let packet = Packet {
            frame: frame.number,
            time: frame.time,
            source: SocketAddr::new(source, ports.0),
            destination: SocketAddr::new(destination, ports.1),
            ttl: envelope.ttl,
            payload: rest.octets,
            is_cut: rest.is_cut,
            carrier,
            sighting: Sighting { id: envelope.id, way, may_echo: frame.link_type == LINUX_SLL || envelope.is_joined },
        };
        // IKE shares its port with ESP, and starts with four zeros.
        let is_esp = || [ports.0, ports.1].contains(&ESP_IN_UDP) && rest.octets.get(..4).is_some_and(|id| id != [0; 4]);
        match carrier {
            _ if take(packet) => Ok(()),
            Carrier::Tcp(_) => Err(Skip::Protocol(TCP)),
            Carrier::Sctp(_) => Err(Skip::Protocol(SCTP)),
            Carrier::Udp if is_esp() => Err(Skip::Protocol(ESP)),
            Carrier::Udp | Carrier::Bare => Err(self.unknown(Next::UdpPort(ports.1), rest.octets, frame)),
        }
    }

    /// Opens the tunnel that a UDP datagram belongs to, if any. Behind a NAT only the source port may show it.
    #[inline]
    fn tunnel(&self, (from, to): (u16, u16), rest: &mut Rest) -> Option<Next> {
        let open = layer(Next::UdpPort(to)).or_else(|| layer(Next::UdpPort(from)).filter(|_| from == ESP_IN_UDP))?;
        let mut inner = *rest;
        let next = open(&mut inner).ok().filter(|_| !self.ports.is_empty() && !self.ports.contains(&to))?;
        *rest = inner;
        Some(next)
    }

    fn unknown(&self, next: Next, octets: &[u8], frame: &Frame) -> Skip {
        let skip = match next {
            // ICMP quotes the packet that it complains of.
            Next::Protocol(protocol @ (1 | 58)) => return Skip::Protocol(protocol),
            Next::Link(number) => Skip::LinkType(number),
            Next::EtherType(number) => Skip::NotIp(number),
            Next::Protocol(number) => Skip::Protocol(number),
            Next::UdpPort(port) => Skip::UdpPort(port),
            Next::Llc | Next::Subframe | Next::Message(..) => return Skip::Unreadable,
        };
        // What was joined from fragments lies outside the frame.
        let start = frame.data.as_ptr_range().contains(&octets.as_ptr());
        let start = start.then(|| octets.as_ptr().addr() - frame.data.as_ptr().addr());
        match packet_in(octets, &self.ports) {
            Some(at) => Skip::Wrapped(start.and_then(|start| u16::try_from(start + at).ok())),
            None if shows_message(octets) => Skip::Wrapped(None),
            None => skip,
        }
    }

    #[inline]
    fn ip(&mut self, frame: &Frame, rest: &mut Rest, envelope: &mut Envelope) -> Result<(u8, Payload), Skip> {
        if envelope.depth > MOST_TUNNELS {
            return Err(Skip::TooDeep);
        }
        // Nearly every packet is IPv4, whole, and has no options.
        if let Some(
            header @ &[0x45, _, _, _, _, _, 0 | 0x40, 0, ttl, protocol @ (TCP | UDP), _, _, a, b, c, d, e, f, g, h],
        ) = rest.octets.first_chunk()
            && let Some(payload) = rest.octets.get(20..word(header, 2).into())
        {
            (rest.octets, rest.is_cut, rest.hosts) = (payload, false, Some(([a, b, c, d].into(), [e, f, g, h].into())));
            envelope.enter(rest, ttl, word(header, 4).into());
            return Ok((protocol, Payload::InFrame));
        }
        self.any_ip(frame, rest, envelope)
    }

    fn any_ip(&mut self, frame: &Frame, rest: &mut Rest, envelope: &mut Envelope) -> Result<(u8, Payload), Skip> {
        let (ip, unfinished) = LaxIpSlice::from_slice(rest.octets).map_err(|_| rest.short())?;
        let (source, destination, payload) = (ip.source_addr(), ip.destination_addr(), ip.payload());
        if unfinished.is_some() {
            return Err(rest.short());
        }
        let (ttl, id, piece) = match &ip {
            LaxIpSlice::Ipv4(v4) => {
                let header = v4.header();
                let piece = (header.fragments_offset(), header.more_fragments());
                (header.ttl(), header.identification().into(), Some(piece))
            }
            LaxIpSlice::Ipv6(v6) => {
                let header = v6.extensions().clone().into_iter().find_map(|extension| match extension {
                    Ipv6ExtensionSlice::Fragment(header) => Some(header),
                    _ => None,
                });
                let id = header.as_ref().map_or(0, |header| header.identification());
                (v6.header().hop_limit(), id, header.map(|header| (header.fragment_offset(), header.more_fragments())))
            }
        };
        // A mirror port or a tunnel may cut what it carries, though the capture itself is whole.
        rest.is_cut = payload.incomplete && (rest.is_cut || envelope.depth > 0);
        (rest.octets, rest.hosts) = (payload.payload, Some((source, destination)));
        envelope.enter(rest, ttl, id);
        let protocol = payload.ip_number.0;
        let payload = match piece.filter(|_| payload.fragmented) {
            None => Payload::InFrame,
            Some(_) if matches!(protocol, 1 | 58) => return Err(Skip::Protocol(protocol)),
            Some((offset, _)) if payload.incomplete && offset.value() > 0 => return Err(Skip::Fragment),
            Some(_) if payload.incomplete => (rest.is_cut = true, Payload::InFrame).1,
            Some((offset, more)) => {
                let key = Key { source, destination, id, protocol };
                let fragment = Fragment { key, way: rest.way, offset, more, payload: payload.payload };
                let time = frame.time.unwrap_or_default();
                let whole = self.fragments.add(fragment, time, &self.ports, &mut self.inventory);
                whole.map_or(Payload::Awaited, Payload::Joined)
            }
        };
        Ok((protocol, payload))
    }
}

/// Where the payload of an IP packet is.
enum Payload {
    InFrame,
    /// More fragments must come first.
    Awaited,
    Joined(Vec<u8>),
}

#[inline]
fn udp(rest: &mut Rest) -> Result<(u16, u16), Skip> {
    let header = rest.take(8)?;
    // The length leaves out Ethernet padding and a trailing checksum.
    match rest.octets.get(..usize::from(word(header, 4)).checked_sub(8).ok_or(Skip::Unreadable)?) {
        Some(payload) => (rest.octets, rest.is_cut) = (payload, false),
        None if rest.is_cut => {}
        None => return Err(Skip::Unreadable),
    }
    Ok((word(header, 0), word(header, 2)))
}

fn tcp(rest: &mut Rest) -> Result<((u16, u16), Carrier), Skip> {
    let header = TcpHeaderSlice::from_slice(rest.octets).map_err(|_| rest.short())?;
    rest.take(header.slice().len())?;
    let segment = Segment {
        sequence: header.sequence_number(),
        acknowledged: header.ack().then(|| header.acknowledgment_number()),
        is_syn: header.syn(),
        is_fin: header.fin(),
    };
    Ok(((header.source_port(), header.destination_port()), Carrier::Tcp(segment)))
}
