//! The count of one pattern for one UE and requirement.

use super::Pattern;
use super::readings::Values;
use super::spells::Spells;
use crate::monitor::FrameNumber;
use crate::monitor::subject::{Certainty, Sighting};
use crate::spec::Requirement;
use crate::time::Span;
use crate::wire::{Identifier, Ie};

pub const LISTED_FRAMES: usize = 20;

/// What, besides a fault, could have led to a lapse.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Excuse {
    /// Nothing that a capture could bear out.
    None,
    /// The capture missed this many of the sender's own frames.
    Missed(u32),
    /// The capture missed a frame of somebody's, or the user acted.
    Unseen,
    /// The sender did not hear this frame.
    Unheard(Sighting),
    /// The capture's clock stepped.
    Step,
    /// The sender repeats what another wrote.
    Copied,
}

/// How much a lapse says about the sender.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Weight {
    None,
    /// Loss is irregular, so it counts only with the commonest value of the lapses before, give or take this much.
    IfAsBefore(Span),
    Full,
}

/// One occasion on which a UE seems to go wrong.
#[derive(Clone, Copy, Debug)]
pub struct Lapse {
    pub certainty: Certainty,
    pub excuse: Excuse,
    pub weight: Weight,
    /// The delay that was measured, or a count as that many nanoseconds.
    pub value: Option<Span>,
    /// How far the clock would have had to step; `None` if no timestamp is involved.
    pub off_by: Option<Span>,
    pub ie: Option<Ie>,
}

impl Lapse {
    pub fn new(certainty: Certainty, excuse: Excuse) -> Lapse {
        Lapse { certainty, excuse, weight: Weight::None, value: None, off_by: None, ie: None }
    }

    /// One that means nothing by itself, and something if it is regular.
    pub fn by_weight() -> Lapse {
        Lapse::new(Certainty::ByWeight, Excuse::None).telling().timed()
    }

    pub fn telling(self) -> Lapse {
        self.telling_if(true)
    }

    pub fn telling_if(self, condition: bool) -> Lapse {
        Lapse { weight: if condition { Weight::Full } else { Weight::None }, ..self }
    }

    pub fn of(self, value: Span) -> Lapse {
        Lapse { value: Some(value), ..self }
    }

    pub fn if_as_before(self, play: Span) -> Lapse {
        Lapse { weight: Weight::IfAsBefore(play), ..self }
    }

    pub fn excused(self, excuse: Excuse) -> Lapse {
        Lapse { excuse, ..self }
    }

    pub fn timed(self) -> Lapse {
        self.off_by(Span::ZERO)
    }

    pub fn off_by(self, span: Span) -> Lapse {
        Lapse { off_by: Some(span), ..self }
    }

    pub fn in_ie(self, ie: Ie) -> Lapse {
        Lapse { ie: Some(ie), ..self }
    }
}

/// A lapse in words, kept in case it has to be listed.
pub struct Example {
    pub at: Sighting,
    pub certainty: Certainty,
    pub text: String,
    /// The row of its call in the summary.
    pub call: Option<usize>,
}

/// The lapses with one sort of excuse that are not findings yet.
pub struct Held {
    pub excuse: Excuse,
    pub count: u64,
    pub examples: Vec<Example>,
}

pub struct Lapses {
    pub first: Sighting,
    pub call: Option<usize>,
    pub count: u64,
    /// Those that count against the UE.
    pub telling: u64,
    /// Whether the first only set the value for the others, and so could not count.
    pub has_yardstick: bool,
    pub frames: Vec<FrameNumber>,
    pub values: Values,
    /// When the capture would have had to miss the UE's frames.
    pub missed: Spells,
    pub held: Vec<Held>,
}

pub struct Tally {
    pub requirement: Requirement,
    pub pattern: Pattern,
    pub occasions: u64,
    /// The latest identifier that the UE drew.
    pub last: Option<Identifier>,
    pub lapses: Option<Box<Lapses>>,
}

impl Tally {
    pub fn new(requirement: Requirement, pattern: Pattern) -> Tally {
        Tally { requirement, pattern, occasions: 0, last: None, lapses: None }
    }

    pub fn add(&mut self, at: Sighting, call: Option<usize>, lapse: &Lapse) -> &mut Lapses {
        let before = self.lapses.as_ref().and_then(|lapses| lapses.values.commonest()).map(|(value, _)| value);
        let is_telling = match lapse.weight {
            Weight::None => false,
            Weight::IfAsBefore(play) => before.zip(lapse.value).is_some_and(|(old, new)| (new - old).abs() <= play),
            Weight::Full => true,
        };
        self.occasions += 1;
        let lapses = self.lapses.get_or_insert_with(|| {
            let (frames, values, missed, held) = Default::default();
            let has_yardstick = matches!(lapse.weight, Weight::IfAsBefore(_));
            Box::new(Lapses { first: at, call, count: 0, telling: 0, has_yardstick, frames, values, missed, held })
        });
        (lapses.count, lapses.telling) = (lapses.count + 1, lapses.telling + u64::from(is_telling));
        if lapses.frames.len() < LISTED_FRAMES {
            lapses.frames.push(at.frame);
        }
        if let Some(value) = lapse.value {
            lapses.values.add(value);
        }
        if let Excuse::Missed(frames @ 1..) = lapse.excuse {
            lapses.missed.add(at, frames.into());
        }
        lapses
    }

    pub fn count(&self) -> u64 {
        self.lapses.as_ref().map_or(0, |lapses| lapses.count)
    }

    pub fn telling(&self) -> u64 {
        self.lapses.as_ref().map_or(0, |lapses| lapses.telling)
    }

    /// Whether frames that the capture missed are the excuse here.
    pub fn rests_on_missed_frames(&self) -> bool {
        self.lapses.as_ref().is_some_and(|lapses| lapses.missed.total() > 0)
    }
}

impl Lapses {
    pub fn held_for(&mut self, excuse: Excuse) -> &mut Held {
        let is_alike = |held: &Held| std::mem::discriminant(&held.excuse) == std::mem::discriminant(&excuse);
        let position = self.held.iter().position(is_alike).unwrap_or_else(|| {
            self.held.push(Held { excuse, count: 0, examples: Vec::new() });
            self.held.len() - 1
        });
        &mut self.held[position]
    }
}
