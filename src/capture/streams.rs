//! TCP segments to SIP and Diameter messages: in order, once each, and never across a gap.

use super::dissect::{Packet, Segment};
use crate::wire::on_network::{Framer, Protocol};
use bytes::Bytes;
use std::net::SocketAddr;

/// Directions of connections that are followed; the one unused for longest gives way.
const MOST_FLOWS: usize = 512;
/// What may wait for a missing segment before that is taken as lost.
const MOST_AHEAD: usize = 128 << 10;

struct Flow {
    /// The sequence number of the next octet.
    next: u32,
    /// What the other side has acknowledged, and so will not be sent again.
    acknowledged: u32,
    /// Whether `next` is known to be where a message starts or goes on.
    is_in_step: bool,
    framer: Framer,
    ahead: Vec<(u32, Bytes)>,
    used: u64,
}

#[derive(Default)]
pub struct Streams {
    flows: foldhash::HashMap<(SocketAddr, SocketAddr), Flow>,
    segments: u64,
    /// How often part of a stream could not be read.
    pub gaps: u64,
}

/// How far `a` is after `b`, on the circle of sequence numbers.
fn after(a: u32, b: u32) -> i32 {
    a.wrapping_sub(b) as i32
}

impl Streams {
    pub fn follows(&self, packet: &Packet) -> bool {
        let (one, other) = (packet.source, packet.destination);
        self.flows.contains_key(&(one, other)) || self.flows.contains_key(&(other, one))
    }

    /// The messages that a segment completes.
    pub fn add(&mut self, packet: &Packet, segment: Segment) -> Vec<Bytes> {
        let (key, start) = ((packet.source, packet.destination), segment.sequence.wrapping_add(segment.is_syn.into()));
        if let Some((other, acknowledged)) = self.flows.get_mut(&(key.1, key.0)).zip(segment.acknowledged) {
            other.acknowledged = acknowledged;
        }
        if self.flows.len() >= MOST_FLOWS && !self.flows.contains_key(&key) {
            let oldest = self.flows.iter().min_by_key(|(_, flow)| flow.used).map(|(key, _)| *key);
            self.gaps +=
                u64::from(oldest.and_then(|key| self.flows.remove(&key)).is_some_and(|flow| flow.is_unfinished()));
        }
        let flow = self.flows.entry(key).or_insert_with(|| Flow::new(start, segment.is_syn));
        // The same ports again, for a new connection. A repeated SYN lies just behind.
        if segment.is_syn && !(0..=0xffff).contains(&after(flow.next, start)) {
            self.gaps += u64::from(std::mem::replace(flow, Flow::new(start, true)).is_unfinished());
        }
        // A keep-alive has the number before the next octet, and may be all that was seen so far.
        if !flow.is_in_step && after(start, flow.next) == 1 {
            flow.next = start;
        }
        self.segments += 1;
        flow.used = self.segments;
        let mut messages = Vec::new();
        if packet.is_cut {
            self.gaps += 1;
            flow.skip_to(start.wrapping_add(packet.payload.len() as u32));
            return messages;
        }
        flow.ahead.extend((!packet.payload.is_empty()).then(|| (start, Bytes::copy_from_slice(packet.payload))));
        loop {
            self.gaps += flow.drain(&mut messages);
            let waiting: usize = flow.ahead.iter().map(|(_, octets)| octets.len().max(512)).sum();
            let is_lost = after(flow.acknowledged, flow.next) > 0 || waiting > MOST_AHEAD;
            let nearest = flow.ahead.iter().map(|(start, _)| *start).min_by_key(|start| after(*start, flow.next));
            let Some(nearest) = nearest.filter(|_| is_lost) else { break };
            self.gaps += 1;
            flow.skip_to(nearest);
        }
        if segment.is_fin && flow.next == start.wrapping_add(packet.payload.len() as u32) {
            messages.extend(flow.framer.give_up());
        }
        messages
    }

    /// All the gaps, those at the end of the capture too.
    pub fn finish(&self) -> u64 {
        self.gaps + self.flows.values().filter(|flow| flow.is_unfinished()).count() as u64
    }
}

impl Flow {
    fn new(next: u32, is_in_step: bool) -> Flow {
        Flow { next, acknowledged: next, is_in_step, framer: Framer::default(), ahead: Vec::new(), used: 0 }
    }

    /// A FIN takes one sequence number.
    fn is_unfinished(&self) -> bool {
        !self.framer.is_empty() || !self.ahead.is_empty() || after(self.acknowledged, self.next) > 1
    }

    fn skip_to(&mut self, next: u32) {
        if after(next, self.next) > 0 {
            (self.next, self.is_in_step, self.framer) = (next, false, Framer::default());
        }
    }

    /// Reads the segments that join on, and says how many began within a message whose start is missing.
    fn drain(&mut self, messages: &mut Vec<Bytes>) -> u64 {
        let mut unread = 0;
        while let Some(position) = self.ahead.iter().position(|(start, _)| after(*start, self.next) <= 0) {
            let (start, octets) = self.ahead.swap_remove(position);
            let new = octets.get(self.next.wrapping_sub(start) as usize..).unwrap_or_default();
            self.next = self.next.wrapping_add(new.len() as u32);
            self.is_in_step |= !new.is_empty()
                && matches!(Protocol::of(new), Some(Protocol::Sip | Protocol::Diameter | Protocol::Tls));
            if !self.is_in_step {
                unread += u64::from(Protocol::of(new) != Some(Protocol::KeepAlive));
                continue;
            }
            self.framer.push(new);
            messages.extend(std::iter::from_fn(|| self.framer.pop()));
            self.is_in_step = !std::mem::take(&mut self.framer.is_lost);
        }
        unread
    }
}

#[cfg(test)]
mod tests;
