//! The weight of the evidence: what tells loss from fault over a whole capture.
//!
//! One lapse that loss could explain says little. So the ledger counts, for each UE and [`Pattern`], the occasions and
//! the lapses, and words only the first few. When the traffic ends, [`weighing`] makes failures of what is too regular,
//! and an account of the links of what loss explains.

mod clocks;
mod links;
mod pattern;
mod readings;
mod spells;
mod tally;
mod weighing;

pub use clocks::ClockStep;
pub use links::Link;
pub use pattern::Pattern;
pub use readings::{Quantity, Reading};
pub use spells::{Spell, Spells, seconds};
pub use tally::{Excuse, Lapse};
pub use weighing::{Evidence, Explained, Outcome, RISK, Share};

use super::subject::{Certainty, Fingerprint, Sighting};
use crate::spec::Requirement;
use crate::text::shortened;
use crate::time::{Instant, Span};
use crate::wire::{Identifier, WireTime};
use clocks::Stamp;
use readings::Gauge;
use std::fmt::Display;
use std::net::IpAddr;
use tally::{Example, Tally};

const MOST_SENDERS: usize = 4096;
const MOST_TALLIES: usize = 40_000;
const EXAMPLES_ALIKE: usize = 6;
/// After this many, only the first lapse of a kind is worded.
const MOST_EXAMPLES: usize = 4000;
/// Identifiers this close are not independent draws.
const NEAR: u16 = 256;

/// What is known of one UE.
pub struct Sender {
    address: IpAddr,
    position: usize,
    /// The tester breaks rules on purpose, so nothing is counted of it.
    is_tester: bool,
    pub user: Option<Fingerprint>,
    /// When it sent its latest message, if that was a probe.
    pub probed: Option<Instant>,
    stamp: Option<Stamp>,
    /// Of the repeats that it must have sent.
    seen: u64,
    missed: u64,
    tallies: Vec<Tally>,
    gauges: Vec<Gauge>,
}

/// How the group calls began, which shows how much the capture misses.
#[derive(Clone, Copy, Default)]
pub struct Openings {
    pub seen: u64,
    /// A call turned up that nobody was seen to start.
    pub unseen: u64,
    /// Probes led to no announcement.
    pub unfollowed: u64,
}

#[derive(Default)]
pub struct Ledger {
    positions: foldhash::HashMap<IpAddr, usize>,
    senders: Vec<Sender>,
    /// The sender of the datagram under judgement, unless there was no room for it.
    current: Option<usize>,
    /// The row of that datagram's call in the summary.
    pub call: Option<usize>,
    /// Whether that datagram is the first example of something.
    pub is_noteworthy: bool,
    tallies: usize,
    examples: usize,
    pub links: links::Links,
    steps: Vec<ClockStep>,
    pub openings: Openings,
}

impl Ledger {
    /// Starts on a datagram, and gives its sender's place in the order of appearance.
    pub fn turn_to(&mut self, address: IpAddr, is_tester: bool) -> Option<usize> {
        self.is_noteworthy = false;
        self.current = self.position(address).or_else(|| {
            let position = Some(self.senders.len()).filter(|count| *count < MOST_SENDERS)?;
            let (user, probed, stamp, seen, missed, tallies, gauges) = Default::default();
            self.senders.push(Sender {
                address,
                position,
                is_tester,
                user,
                probed,
                stamp,
                seen,
                missed,
                tallies,
                gauges,
            });
            self.positions.insert(address, position);
            Some(position)
        });
        self.current
    }

    pub fn position(&self, address: IpAddr) -> Option<usize> {
        self.positions.get(&address).copied()
    }

    pub fn sender(&self) -> Option<&Sender> {
        self.senders.get(self.current?)
    }

    pub fn sender_mut(&mut self) -> Option<&mut Sender> {
        self.senders.get_mut(self.current?)
    }

    pub fn has_one_sender(&self) -> bool {
        self.senders.len() == 1
    }

    pub fn is_tester(&self, address: IpAddr) -> bool {
        self.position(address).is_some_and(|position| self.senders[position].is_tester)
    }

    /// `None` if there is no room for it, or nothing is counted of that sender.
    fn tally(&mut self, source: IpAddr, requirement: Requirement, pattern: Pattern) -> Option<&mut Tally> {
        let current = self.current.filter(|current| self.senders[*current].address == source);
        let position = current.or_else(|| self.position(source))?;
        let tallies = &mut Some(&mut self.senders[position]).filter(|sender| !sender.is_tester)?.tallies;
        let known = tallies.iter().position(|tally| tally.requirement == requirement && tally.pattern == pattern);
        let position = known.or_else(|| {
            self.tallies = Some(self.tallies + 1).filter(|count| *count <= MOST_TALLIES)?;
            tallies.push(Tally::new(requirement, pattern));
            Some(tallies.len() - 1)
        })?;
        tallies.get_mut(position)
    }

    /// Counts occasions on which a UE did right.
    pub fn keep(&mut self, source: IpAddr, requirement: Requirement, pattern: Pattern, occasions: u32) {
        if let Some(tally) = self.tally(source, requirement, pattern) {
            tally.occasions += u64::from(occasions);
        }
    }

    /// Counts a lapse that needs no words, or is a finding already.
    pub fn count(&mut self, at: Sighting, requirement: Requirement, pattern: Pattern, lapse: &Lapse) {
        let call = self.call;
        if let Some(tally) = self.tally(at.source, requirement, pattern) {
            tally.add(at, call, lapse);
        }
    }

    /// Counts a lapse and keeps it for the weighing. It says whether there was room.
    pub fn hold(
        &mut self,
        at: Sighting,
        requirement: Requirement,
        pattern: Pattern,
        lapse: &Lapse,
        text: &dyn Display,
    ) -> bool {
        let (call, room) = (self.call, if self.examples < MOST_EXAMPLES { EXAMPLES_ALIKE } else { 1 });
        let Some(tally) = self.tally(at.source, requirement, pattern) else { return false };
        let held = tally.add(at, call, lapse).held_for(lapse.excuse);
        held.count += 1;
        if held.examples.len() < room {
            let text = shortened(&text.to_string(), 300).into_owned();
            held.examples.push(Example { at, certainty: lapse.certainty, text, call });
            self.is_noteworthy |= held.count == 1;
            self.examples += 1;
        }
        if let Excuse::Unheard(frame) = lapse.excuse {
            self.links.note_unheard(at.source, frame);
        }
        true
    }

    /// Counts an identifier that a UE drew. The same again may be an old one that the monitor had forgotten.
    pub fn draw(&mut self, at: Sighting, requirement: Requirement, id: Identifier, is_surely_new: bool) {
        let call = self.call;
        let Some(tally) = self.tally(at.source, requirement, Pattern::NearIdentifier) else { return };
        match tally.last.replace(id).map(|last| last.0.wrapping_sub(id.0)) {
            Some(0) if !is_surely_new => {}
            Some(distance) if distance.min(distance.wrapping_neg()) <= NEAR => {
                tally.add(at, call, &Lapse::new(Certainty::ByWeight, Excuse::None).telling());
            }
            distance => tally.occasions += u64::from(distance.is_some()),
        }
    }

    /// Notes the time that the sender's clock shows.
    pub fn read_clock(&mut self, at: Sighting, says: WireTime) {
        let stamp = Stamp { at, says };
        if let Some(before) = self.sender_mut().and_then(|sender| sender.stamp.replace(stamp)) {
            before.compare(stamp, &mut self.steps);
        }
    }

    /// What follows may be the same traffic again, or lie at any time.
    pub fn start_afresh(&mut self) {
        for sender in &mut self.senders {
            (sender.probed, sender.stamp) = (None, None);
            sender.tallies.iter_mut().for_each(|tally| tally.last = None);
        }
    }
}

impl Sender {
    pub fn measure(&mut self, quantity: Quantity, value: Span) {
        let position = self.gauges.iter().position(|gauge| gauge.quantity == quantity).unwrap_or_else(|| {
            self.gauges.push(Gauge::new(quantity, value));
            self.gauges.len() - 1
        });
        self.gauges[position].add(value);
    }

    /// Notes a repeat that the capture holds, after some that it lacks.
    pub fn note_repeat(&mut self, missed: u32) {
        (self.seen, self.missed) = (self.seen + 1, self.missed + u64::from(missed));
    }

    /// Whether the capture has been shown to miss at most one in five of its frames. Only then does a missing one count.
    pub fn is_well_seen(&self) -> bool {
        self.seen >= 8 && self.missed * 4 <= self.seen
    }
}
