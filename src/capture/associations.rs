//! SCTP packets to messages: each once, with its fragments joined.

use super::dissect::Packet;
use super::layers::{number, word};
use bytes::Bytes;
use std::collections::{BTreeMap, BTreeSet};
use std::net::SocketAddr;

/// Directions of associations that are followed; the oldest gives way.
const MOST_FLOWS: usize = 64;
const MOST_NUMBERS: usize = 1024;
const MOST_WAITING_OCTETS: usize = 128 << 10;
const DATA: u8 = 0;
const INTERLEAVED_DATA: u8 = 64;
const FIRST: u8 = 2;
const LAST: u8 = 1;

/// One direction, which numbers its chunks by itself.
struct Flow {
    source: SocketAddr,
    destination: SocketAddr,
    tag: u32,
    /// The latest chunk's number (TSN), counted on past the point where it wraps.
    latest: i64,
    seen: BTreeSet<i64>,
    fragments: BTreeMap<i64, (u8, Bytes)>,
}

#[derive(Default)]
pub struct Associations {
    flows: Vec<Flow>,
    /// How often part of a direction could not be read, leaving out what may yet come.
    gaps: u64,
}

/// Each chunk's type, flags and value; the value may be cut short.
fn chunks(mut octets: &[u8]) -> impl Iterator<Item = (u8, u8, &[u8], bool)> {
    std::iter::from_fn(move || {
        let (header, length) = (octets.get(..4)?, usize::from(word(octets, 2)).max(4));
        let (value, is_whole) = (&octets[4..length.min(octets.len())], length <= octets.len());
        octets = octets.get(length.next_multiple_of(4)..).unwrap_or_default();
        Some((header[0], header[1], value, is_whole))
    })
}

/// The user data of the first chunk that has any.
pub fn first_data(octets: &[u8]) -> Option<&[u8]> {
    chunks(octets).find(|chunk| chunk.0 == DATA)?.2.get(12..)
}

impl Associations {
    /// A host with several addresses may send a chunk again from another, with the same ports and tag.
    fn position(&self, packet: &Packet, tag: u32) -> Option<usize> {
        let ports = (packet.source.port(), packet.destination.port());
        let is_like = |flow: &Flow| flow.tag == tag && (flow.source.port(), flow.destination.port()) == ports;
        let is_same = |flow: &Flow| (flow.source, flow.destination) == (packet.source, packet.destination);
        let is_other_path = |flow: &Flow| flow.source != packet.destination && flow.destination != packet.source;
        let found = |test: &dyn Fn(&Flow) -> bool| self.flows.iter().position(|flow| is_like(flow) && test(flow));
        found(&is_same).or_else(|| found(&is_other_path).filter(|_| tag > 0xffff))
    }

    pub fn follows(&self, packet: &Packet, tag: u32) -> bool {
        let is_reverse = |flow: &Flow| (flow.destination, flow.source) == (packet.source, packet.destination);
        self.position(packet, tag).is_some() || self.flows.iter().any(is_reverse)
    }

    /// The messages that a packet completes.
    pub fn add(&mut self, packet: &Packet, tag: u32) -> Vec<Bytes> {
        let mut messages = Vec::new();
        self.gaps += u64::from(packet.is_cut);
        for (kind, flags, value, is_whole) in chunks(packet.payload) {
            if kind == INTERLEAVED_DATA || (kind == DATA && (!is_whole || value.len() <= 12)) {
                self.gaps += u64::from(!packet.is_cut);
            } else if kind == DATA {
                let tsn = number(&value[..4]) as u32;
                let position = self.position(packet, tag).unwrap_or_else(|| self.open(packet, tag, tsn));
                messages.extend(self.flows[position].add(tsn, flags, &value[12..], &mut self.gaps));
            }
        }
        messages
    }

    fn open(&mut self, &Packet { source, destination, .. }: &Packet, tag: u32, tsn: u32) -> usize {
        if self.flows.len() == MOST_FLOWS {
            self.gaps += u64::from(self.flows.remove(0).is_unfinished());
        }
        let (seen, fragments) = Default::default();
        self.flows.push(Flow { source, destination, tag, latest: tsn.into(), seen, fragments });
        self.flows.len() - 1
    }

    /// The gaps so far, with the chunks that are missing now and may yet come.
    pub fn gaps(&self) -> u64 {
        self.gaps + self.flows.iter().filter(|flow| flow.is_unfinished()).count() as u64
    }
}

impl Flow {
    fn is_unfinished(&self) -> bool {
        let span = self.seen.first().zip(self.seen.last()).map_or(0, |(first, last)| last - first + 1);
        span > self.seen.len() as i64 || !self.fragments.is_empty()
    }

    fn add(&mut self, tsn: u32, flags: u8, data: &[u8], gaps: &mut u64) -> Option<Bytes> {
        let at = self.latest + i64::from(tsn.wrapping_sub(self.latest as u32) as i32);
        let is_forgotten = self.seen.len() == MOST_NUMBERS && self.seen.first().is_some_and(|first| at < *first);
        if is_forgotten || !self.seen.insert(at) {
            return None;
        }
        self.latest = at;
        if self.seen.len() > MOST_NUMBERS {
            *gaps += u64::from(self.seen.pop_first().is_some_and(|first| !self.seen.contains(&(first + 1))));
        }
        if self.fragments.values().map(|(_, data)| data.len().max(512)).sum::<usize>() > MOST_WAITING_OCTETS {
            *gaps += 1;
            self.fragments.clear();
        }
        self.fragments.insert(at, (flags, Bytes::copy_from_slice(data)));
        let end = |step: i64, flag: u8| {
            let run = (0..).map_while(|count| self.fragments.get_key_value(&(at + step * count)));
            run.into_iter().find(|(_, (flags, _))| flags & flag != 0).map(|(at, _)| *at)
        };
        let parts = (end(-1, FIRST)?..=end(1, LAST)?).filter_map(|at| self.fragments.remove(&at));
        Some(parts.flat_map(|(_, data)| data).collect())
    }
}
