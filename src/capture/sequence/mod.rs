//! Signals as a capture holds them, to signals as they were sent: each once, on one clock, in order of time.
//!
//! A few thousand signals are held and settled together, so that each is weighed with those before and after it.

mod clocks;
mod copies;
mod lags;
mod steps;

use super::dissect::Packet;
use super::{Frame, Signal, Standing};
use crate::text::counted;
use crate::time::{Instant, Span};
use clocks::Clocks;
use copies::Copies;
use lags::Twins;
use std::hash::BuildHasher;
use std::net::{IpAddr, SocketAddr};

/// When this many signals or octets are held, five eighths of them are released.
const MOST_HELD: usize = 8192;
const MOST_HELD_OCTETS: usize = 4 << 20;
/// While nothing was ever amiss, this many over this long are enough, and they stay in the processor's cache.
const FEWEST_HELD: (usize, Span) = (1024, Span::secs(32));
/// At once, a signal is compared with this many before it.
const LOOK_BACK: usize = 64;
/// A note names this many frames, senders or clocks.
const LISTED: usize = 5;

#[derive(Clone, Copy, PartialEq)]
pub enum Pace {
    /// Every signal counts, where it stands. For the evidence of a run, whose author saw each datagram once.
    Verbatim,
    /// Each signal is released as it comes, unless it is plainly a copy. For traffic that is still flowing.
    AtOnce,
    Patient,
}

/// What the sequence knows of a signal.
#[derive(Clone, Copy, Default)]
pub struct Trace {
    /// The same for all sightings of a packet, and for its repeats if they have no identification. Zero for none.
    key: u64,
    /// The time as the capture gives it.
    stamp: Instant,
    id: u32,
    /// How far its clock went back since the signal before, in microseconds.
    fall: u32,
    /// Clocks are numbered as they appear, and each is set by those before it.
    clock: u16,
    way: u16,
    /// The ways of its copies; zero for none.
    copies: [u16; 3],
    may_echo: bool,
    is_copy: bool,
}

impl Trace {
    #[inline]
    pub fn new(packet: &Packet, content: Option<u64>, stamp: Instant) -> Trace {
        let Packet { source, destination, sighting, .. } = *packet;
        let end = |end: SocketAddr| match end.ip() {
            IpAddr::V4(address) => u128::from(address.to_bits()) << 16 | u128::from(end.port()),
            IpAddr::V6(address) => address.to_bits() ^ u128::from(end.port()) << 48,
        };
        let hasher = foldhash::fast::FixedState::default();
        let key =
            content.map_or(0, |content| hasher.hash_one((end(source), end(destination), content, sighting.id)) | 1);
        let way = (sighting.way >> 48) as u16 | 1;
        Trace { key, stamp, id: sighting.id, way, may_echo: sighting.may_echo, ..Trace::default() }
    }
}

pub struct Sequence {
    pace: Pace,
    held: Vec<Signal>,
    /// How many of those held were there at the last release.
    old: usize,
    octets: usize,
    clocks: Clocks,
    copies: Copies,
    twins: Twins,
    steps: steps::Steps,
    released_until: Option<Instant>,
    unplaced: u64,
    /// Whether every signal so far came in order of time, on one clock.
    is_orderly: bool,
}

impl Sequence {
    pub fn new(pace: Pace) -> Sequence {
        let (held, clocks, copies, twins, steps) = Default::default();
        Sequence {
            pace,
            held,
            old: 0,
            octets: 0,
            clocks,
            copies,
            twins,
            steps,
            released_until: None,
            unplaced: 0,
            is_orderly: true,
        }
    }

    /// Every frame tells of its clock, whatever it holds.
    #[inline]
    pub fn watch(&mut self, frame: &Frame) {
        self.clocks.watch(frame);
    }

    /// Takes a signal from the frame that was watched last.
    #[inline]
    pub fn push(&mut self, mut signal: Signal) {
        (signal.trace.clock, signal.trace.fall) = self.clocks.take_reading();
        self.is_orderly &= signal.trace.clock == 0 && signal.trace.fall == 0;
        self.octets += signal.datagram.payload.len();
        self.held.push(signal);
    }

    #[inline]
    pub fn is_due(&self) -> bool {
        match &self.held[..] {
            _ if self.pace == Pace::AtOnce => self.held.len() > self.old,
            held if held.len() >= MOST_HELD || self.octets >= MOST_HELD_OCTETS => true,
            [first, .., last] if self.held.len() >= FEWEST_HELD.0 && self.is_plain() => {
                last.trace.stamp - first.trace.stamp >= FEWEST_HELD.1
            }
            _ => false,
        }
    }

    /// Whether a full window has gone by, and there was never anything to mend.
    fn is_plain(&self) -> bool {
        self.is_orderly && self.released_until.is_some() && !self.copies.has_any
    }

    /// Replaces `out` by the signals that are settled. Copies go to `dropped` instead.
    pub fn release(&mut self, out: &mut Vec<Signal>, is_end: bool, mut dropped: impl FnMut(&Signal)) {
        out.clear();
        match self.pace {
            Pace::Verbatim => std::mem::swap(out, &mut self.held),
            Pace::AtOnce => {
                self.twins.link(&self.held);
                self.copies.mark_plain(&mut self.held, self.old, &self.twins, self.clocks.tick());
                out.extend_from_slice(&self.held[self.old..]);
                self.held.drain(..self.held.len().saturating_sub(LOOK_BACK));
            }
            Pace::Patient => {
                self.settle(is_end);
                out.extend(self.held.drain(if is_end { self.held.len() } else { (self.held.len() * 5).div_ceil(8) }..));
                std::mem::swap(out, &mut self.held);
            }
        }
        (self.old, self.octets) = (self.held.len(), self.held.iter().map(|held| held.datagram.payload.len()).sum());
        if self.is_plain() {
            return self.released_until = out.last().map(|last| last.datagram.time).or(self.released_until);
        }
        let mut is_after_step = false;
        out.retain_mut(|signal| {
            is_after_step |= signal.follows_step;
            if signal.trace.is_copy {
                self.copies.count += 1;
                dropped(signal);
                return false;
            }
            signal.follows_step = std::mem::take(&mut is_after_step);
            if self.pace != Pace::Verbatim {
                self.last_look(signal);
            }
            true
        });
        self.held.iter_mut().take(1).for_each(|next| next.follows_step |= is_after_step);
    }

    fn settle(&mut self, is_end: bool) {
        if self.clocks.is_made_up() {
            self.held.iter_mut().for_each(|signal| signal.resolution = None);
        }
        if let Some(tick) = self.clocks.proven_tick() {
            self.held.iter_mut().for_each(|signal| signal.resolution = signal.resolution.and(Some(tick)));
        }
        let tick = self.clocks.tick();
        if self.is_orderly && !self.held.is_empty() {
            self.twins.link(&self.held);
            return self.copies.mark(&mut self.held, &self.twins, tick, is_end);
        }
        self.steps.find(&mut self.held, self.old);
        // Nothing is compared across a step.
        let mut parts = self.held.chunk_by_mut(|_, next| !next.follows_step).peekable();
        while let Some(part) = parts.next() {
            let follows_step = std::mem::take(&mut part[0].follows_step);
            if part.iter().any(|signal| signal.trace.clock != part[0].trace.clock) {
                self.twins.link(part);
                self.clocks.align(part, &mut self.twins);
            } else if let Some(offset) = self.clocks.offset(part[0].trace.clock) {
                part.iter_mut().for_each(|signal| signal.datagram.time = signal.trace.stamp - offset);
            }
            // Of two sightings at one time, the one on the leading clock stays.
            let order = |signal: &Signal| (signal.datagram.time, signal.trace.clock, signal.frame);
            if !part.is_sorted_by_key(order) {
                part.sort_by_cached_key(order);
            }
            self.twins.link(part);
            self.copies.mark(part, &self.twins, tick, is_end || parts.peek().is_some());
            part[0].follows_step = follows_step;
        }
    }

    /// What was released cannot be put in order any more, so a signal from before it is taken as a step.
    fn last_look(&mut self, signal: &mut Signal) {
        let time = signal.datagram.time;
        let back = self.released_until.replace(time).map_or(Span::ZERO, |until| until - time);
        if back > Span::millis(1) && !signal.follows_step {
            self.steps.name(signal.frame, back, false);
            signal.follows_step = true;
        }
        self.unplaced += u64::from(signal.standing == Standing::Unplaced);
    }

    pub fn tick(&self) -> Span {
        if self.pace == Pace::Verbatim { Span::ZERO } else { self.clocks.tick() }
    }

    pub fn copies(&self) -> u64 {
        self.copies.count
    }

    /// The time of the latest frame, on the leading clock.
    pub fn end(&self) -> Instant {
        self.clocks.end()
    }

    pub fn notes(&self) -> Vec<String> {
        if self.pace == Pace::Verbatim {
            return Vec::new();
        }
        let unplaced = (self.unplaced > 0).then(|| {
            format!(
                "of {} there is one sighting only, which may be the late one, so no timing rests on them; if captures \
                 were merged, give the files themselves, or merge them with `mergecap -I none`",
                counted(self.unplaced, "message")
            )
        });
        let notes = [self.copies.note(), unplaced].into_iter().flatten();
        notes.chain(self.steps.notes()).chain(self.clocks.notes()).collect()
    }

    pub fn doubt(&self) -> Option<String> {
        self.copies.doubt()
    }
}
