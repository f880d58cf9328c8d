//! Frames to UDP datagrams and TCP segments: link layers, IP, reassembly, and packets seen twice.
//!
//! Checksums are not looked at: a wrong one usually comes from offload.

use super::fragments::{Fragment, Fragments, Key};
use super::{Frame, Inventory, Skip};
use crate::monitor::FrameNumber;
use crate::time::{Instant, Span};
use crate::wire::{Datagram, Transport};
use bytes::Bytes;
use etherparse::{IpNumber, Ipv6ExtensionSlice, LaxIpSlice, TcpHeaderSlice, UdpHeaderSlice};
use std::collections::VecDeque;
use std::hash::BuildHasher;
use std::net::{IpAddr, SocketAddr};

/// The same packet on another interface or in another direction within this time is a second
/// sighting. Where the capture cannot tell the interfaces apart, it must come much sooner.
const SIGHTINGS_APART: Span = Span::millis(10);
const SIGHTINGS_APART_UNTOLD: Span = Span::millis(1);
const RECENT_PACKETS: usize = 32;

const LINUX_SLL: u16 = 113;
const LINUX_SLL2: u16 = 276;

pub struct Packet<'a> {
    pub frame: FrameNumber,
    pub time: Option<Instant>,
    pub source: SocketAddr,
    pub destination: SocketAddr,
    pub ttl: u8,
    pub payload: &'a [u8],
    /// Whether the capture lacks the end of the payload.
    pub is_cut: bool,
    /// `None` for UDP.
    pub segment: Option<Segment>,
}

#[derive(Clone, Copy)]
pub struct Segment {
    pub sequence: u32,
    pub acknowledged: Option<u32>,
    pub is_syn: bool,
    pub is_fin: bool,
}

impl Packet<'_> {
    /// `untimed` stands in for a missing timestamp.
    pub fn datagram(&self, untimed: Instant) -> Datagram {
        let Packet { source, destination, ttl, .. } = *self;
        Datagram {
            time: self.time.unwrap_or(untimed),
            source,
            destination,
            ttl: Some(ttl),
            payload: Bytes::copy_from_slice(self.payload),
            transport: if self.segment.is_some() { Transport::Tcp } else { Transport::Udp },
        }
    }
}

struct Seen {
    hash: u64,
    path: u64,
    time: Instant,
}

#[derive(Default)]
pub struct Dissector {
    inventory: Inventory,
    fragments: Fragments,
    recent: VecDeque<Seen>,
}

/// The IP packet in a frame, and a number for the way it took into the capture.
fn link_layer<'a>(frame: &Frame<'a>) -> Result<(&'a [u8], u64), Skip> {
    let short = if frame.is_cut { Skip::CutHeaders } else { Skip::Unreadable };
    let number = |octets: &[u8]| octets.iter().fold(0, |number, octet| number << 8 | u64::from(*octet));
    let split = |length| frame.data.split_at_checked(length).ok_or(short);
    let (mut ether_type, mut rest, mut path) = match frame.link_type {
        1 => split(14).map(|(header, rest)| (number(&header[12..]), rest, 0))?,
        LINUX_SLL => split(16).map(|(header, rest)| (number(&header[14..]), rest, number(&header[..2])))?,
        LINUX_SLL2 => split(20).map(|(header, rest)| (number(&header[..2]), rest, number(&header[4..11])))?,
        // BSD loopback, whose family numbers differ by system; then raw IP under its five numbers.
        0 | 108 => (0x0800, split(4)?.1, 0),
        12 | 14 | 101 | 228 | 229 => (0x0800, frame.data, 0),
        other => return Err(Skip::LinkType(other)),
    };
    while matches!(ether_type, 0x8100 | 0x88a8 | 0x9100) {
        let (tag, inner) = rest.split_at_checked(4).ok_or(short)?;
        (ether_type, rest, path) = (number(&tag[2..]), inner, path.rotate_left(12) ^ number(&tag[..2]));
    }
    match ether_type {
        0x0800 | 0x86dd => Ok((rest, path ^ u64::from(frame.interface).rotate_right(8))),
        other => Err(Skip::NotIp(other as u16)),
    }
}

fn tcp_packet<'a>(frame: &Frame, ip: &LaxIpSlice<'a>) -> Option<Packet<'a>> {
    let (octets, is_cut) = (ip.payload().payload, ip.payload().incomplete && frame.is_cut);
    let header = TcpHeaderSlice::from_slice(octets).ok()?;
    let payload = &octets[header.slice().len()..];
    Some(Packet {
        frame: frame.number,
        time: frame.time,
        source: SocketAddr::new(ip.source_addr(), header.source_port()),
        destination: SocketAddr::new(ip.destination_addr(), header.destination_port()),
        ttl: match ip {
            LaxIpSlice::Ipv4(v4) => v4.header().ttl(),
            LaxIpSlice::Ipv6(v6) => v6.header().hop_limit(),
        },
        payload,
        is_cut,
        segment: Some(Segment {
            sequence: header.sequence_number(),
            acknowledged: header.ack().then(|| header.acknowledgment_number()),
            is_syn: header.syn(),
            is_fin: header.fin(),
        }),
    })
}

impl Dissector {
    /// Gives `take` the datagram that a frame holds or completes; it says whether that was of use.
    pub fn dissect(&mut self, frame: Frame, take: impl FnOnce(Packet) -> bool) {
        self.inventory.frames += 1;
        if let Err(skip) = self.datagram(&frame, take) {
            self.inventory.skip(skip, 1);
        }
    }

    pub fn has_skipped(&self, skip: Skip) -> bool {
        self.inventory.skipped.contains_key(&skip)
    }

    pub fn finish(mut self) -> Inventory {
        if let leftovers @ 1.. = self.fragments.leftovers() {
            self.inventory.skip(Skip::Fragment, leftovers);
        }
        self.inventory
    }

    fn datagram(&mut self, frame: &Frame, take: impl FnOnce(Packet) -> bool) -> Result<(), Skip> {
        let short = if frame.is_cut { Skip::CutHeaders } else { Skip::Unreadable };
        let (packet, path) = link_layer(frame)?;
        let (ip, unfinished) = LaxIpSlice::from_slice(packet).map_err(|_| short)?;
        let (source, destination, payload): (IpAddr, IpAddr, _) =
            (ip.source_addr(), ip.destination_addr(), ip.payload());
        if payload.ip_number == IpNumber::TCP && !payload.fragmented {
            let packet = tcp_packet(frame, &ip);
            return if packet.is_some_and(take) { Ok(()) } else { Err(Skip::Protocol(payload.ip_number.0)) };
        }
        if payload.ip_number != IpNumber::UDP {
            return Err(if unfinished.is_some() { short } else { Skip::Protocol(payload.ip_number.0) });
        }
        let (ttl, id, piece) = match &ip {
            LaxIpSlice::Ipv4(v4) => {
                let header = v4.header();
                (
                    header.ttl(),
                    header.identification().into(),
                    Some((header.fragments_offset(), header.more_fragments())),
                )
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
        let whole;
        let (octets, may_be_cut) = match piece.filter(|_| payload.fragmented) {
            None => (payload.payload, frame.is_cut),
            Some((offset, _)) if payload.incomplete && offset.value() > 0 => return Err(Skip::Fragment),
            Some(_) if payload.incomplete => (payload.payload, true),
            Some((offset, more)) => {
                let fragment =
                    Fragment { key: Key { source, destination, id, path }, offset, more, payload: payload.payload };
                let Some(completed) = self.fragments.add(fragment, frame.time.unwrap_or_default()) else {
                    return Ok(());
                };
                whole = completed;
                (&whole[..], false)
            }
        };
        let header = UdpHeaderSlice::from_slice(octets).map_err(|_| short)?;
        // The length leaves out Ethernet padding and a trailing checksum.
        let (payload, is_cut) = match octets.get(8..usize::from(header.length())) {
            Some(payload) => (payload, false),
            None if may_be_cut && header.length() >= 8 => (&octets[8..], true),
            None => return Err(Skip::Unreadable),
        };
        let (source, destination) =
            (SocketAddr::new(source, header.source_port()), SocketAddr::new(destination, header.destination_port()));
        if let Some(time) = frame.time {
            let hash = foldhash::fast::FixedState::default().hash_one((source.ip(), &octets[..4], id, payload));
            self.refuse_second_sighting(Seen { hash, path, time }, frame.link_type)?;
        }
        let taken = take(Packet {
            frame: frame.number,
            time: frame.time,
            source,
            destination,
            ttl,
            payload,
            is_cut,
            segment: None,
        });
        if taken { Ok(()) } else { Err(Skip::UdpPort(destination.port())) }
    }

    fn refuse_second_sighting(&mut self, packet: Seen, link_type: u16) -> Result<(), Skip> {
        let near = self.recent.iter().take_while(|earlier| (packet.time - earlier.time).abs() <= SIGHTINGS_APART);
        let is_repeat = near.filter(|earlier| earlier.hash == packet.hash).any(|earlier| {
            earlier.path != packet.path
                || (link_type == LINUX_SLL && (packet.time - earlier.time).abs() <= SIGHTINGS_APART_UNTOLD)
        });
        if is_repeat {
            return Err(Skip::Duplicate);
        }
        self.recent.truncate(RECENT_PACKETS - 1);
        self.recent.push_front(packet);
        Ok(())
    }
}
