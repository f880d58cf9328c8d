//! When something happened, as a bounded number of stretches of time.

use crate::monitor::FrameNumber;
use crate::monitor::subject::Sighting;
use crate::time::{Instant, Span};
use serde::{Serialize, Serializer};

const MOST_SPELLS: usize = 32;
/// Events closer than this are one spell. It doubles whenever the spells get too many.
const FIRST_BREAK: Span = Span::secs(45);

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Spell {
    #[serde(serialize_with = "seconds")]
    pub from: Instant,
    #[serde(serialize_with = "seconds")]
    pub to: Instant,
    pub first_frame: FrameNumber,
    pub last_frame: FrameNumber,
    pub count: u64,
}

#[derive(Clone, Debug, Default, Serialize)]
#[serde(transparent)]
pub struct Spells {
    list: Vec<Spell>,
    #[serde(skip)]
    doublings: u8,
}

/// An instant as seconds since 1970 in JSON.
pub fn seconds<S: Serializer>(instant: &Instant, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_f64(instant.since_epoch().as_millis() / 1000.0)
}

impl Spell {
    /// Takes in another, unless more than `gap` lies between them.
    fn absorbs(&mut self, other: &Spell, gap: Span) -> bool {
        let is_near = other.from - self.to <= gap && self.from - other.to <= gap;
        if is_near {
            (self.from, self.to) = (self.from.min(other.from), self.to.max(other.to));
            self.first_frame = self.first_frame.min(other.first_frame);
            self.last_frame = self.last_frame.max(other.last_frame);
            self.count += other.count;
        }
        is_near
    }
}

impl Spells {
    fn gap(&self) -> Span {
        FIRST_BREAK * (1 << self.doublings)
    }

    pub fn add(&mut self, at: Sighting, count: u64) {
        let (spell, gap) =
            (Spell { from: at.time, to: at.time, first_frame: at.frame, last_frame: at.frame, count }, self.gap());
        if !self.list.last_mut().is_some_and(|last| last.absorbs(&spell, gap)) {
            self.list.push(spell);
            self.shorten();
        }
    }

    pub fn join(&mut self, other: &Spells) {
        self.list.extend(&other.list);
        self.merge();
        self.shorten();
    }

    fn merge(&mut self) {
        let gap = self.gap();
        self.list.sort_by_key(|spell| spell.from);
        self.list.dedup_by(|next, last| last.absorbs(next, gap));
    }

    /// It ends: a span saturates, so that the widest gap takes in everything.
    fn shorten(&mut self) {
        while self.list.len() > MOST_SPELLS {
            self.doublings += 1;
            self.merge();
        }
    }

    pub fn list(&self) -> &[Spell] {
        &self.list
    }

    pub fn total(&self) -> u64 {
        self.list.iter().map(|spell| spell.count).sum()
    }

    /// Whether an event at this time would fall into the latest spell.
    pub fn is_running(&self, time: Instant) -> bool {
        self.list.last().is_some_and(|last| time - last.to <= FIRST_BREAK)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn many_spells_become_fewer_and_lose_no_event() {
        let mut spells = Spells::default();
        for number in 0..10_000 {
            let time = Instant::after_epoch(Span::secs(number * number % 7 + number * 50));
            spells.add(Sighting { frame: FrameNumber(number as u64), time, source: [192, 0, 2, 1].into() }, 2);
        }
        assert!(spells.list().len() <= MOST_SPELLS);
        assert_eq!(spells.total(), 20_000);
    }
}
