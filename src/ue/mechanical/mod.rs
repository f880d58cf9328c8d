//! Faults that are derived from the reference UE by rule, so that nobody chose them with a case in mind.
//!
//! A random [`walk`] drives the UE, and the [`survey`] notes each thing that a machine does in each transition:
//! a timer stopped, a field assigned. Each of those gives a [`Mutation`] that leaves it undone.

mod field;
mod mutation;
mod subjects;
mod survey;
mod walk;

use super::machine::{Event, Machine};
use super::quirk::Quirk;
use super::{Alert, Broadcast, Calls, Fault, Floor, GroupCall, Machines, PrivateCall};
use crate::spec::{Area, Profile, Requirement};
use crate::text::{Unknown, same_name};
use crate::wire::{Message, MessageType};
use field::Field;
use mutation::{Mutant, Mutation, Operator};
use std::collections::BTreeMap;
use std::fmt::Debug;
use std::sync::{Arc, OnceLock};
use walk::{History, Stimulus, Walker};

/// What the name of each mechanical fault starts with.
pub const PREFIX: &str = "mechanical/";
/// A fault that changes nothing on the wire in this many of the histories that reach it counts as equivalent.
const MOST_REPLAYS: usize = 200;

/// A machine that faults are derived from.
trait Subject: Machine<Timer: Debug + Send> + Send {
    const NAME: &'static str;
    /// The areas whose cases drive it.
    const AREAS: &'static [Area];
    /// The profiles to walk in, each with a requirement that stands for the faults first found there.
    const PROFILES: &'static [(Profile, Requirement)];
    /// The message that peers repeat to a machine that has already acted on it.
    const REPEATED: MessageType;
    const FIELDS: &'static [Field<Self>];
    /// How many histories it takes to reach its transitions.
    const HISTORIES: u64;

    fn among(calls: &mut Calls) -> &mut Machines<Self>;
    /// The names of the states that a turn went from and to.
    fn states(was: &Self, is: &Self) -> [String; 2];
    fn has_call(&self) -> bool;
    /// Whether a message is for this machine and not for one beside it.
    fn is_addressed_by(&self, message: &Message) -> bool;
    fn stimulus(walker: &mut Walker) -> Stimulus;

    /// Names a transition, such as `S3-Release-S6`.
    fn transition(was: &Self, event: &Event<Self::Timer>, is: &Self) -> String {
        let ([from, to], event) = (Self::states(was, is), survey::event_name(event));
        format!("{from}-{event}-{to}")
    }
}

pub struct Mechanical {
    pub fault: Fault,
    pub machine: &'static str,
    pub operator: Operator,
    /// Where it was found.
    pub profile: Profile,
    pub areas: &'static [Area],
    /// Histories in which the reference UE does what the fault leaves undone.
    reached_by: Vec<Arc<History>>,
}

struct Sort {
    name: &'static str,
    derive: fn() -> Vec<Mechanical>,
    faults: OnceLock<Vec<Mechanical>>,
}

impl Sort {
    const fn of<M: Subject>() -> Sort {
        Sort { name: M::NAME, derive: derive::<M>, faults: OnceLock::new() }
    }
}

static SORTS: [Sort; 5] = [
    Sort::of::<GroupCall>(),
    Sort::of::<PrivateCall>(),
    Sort::of::<Broadcast>(),
    Sort::of::<Alert>(),
    Sort::of::<Floor>(),
];

impl Mechanical {
    pub fn machines() -> impl Iterator<Item = &'static str> {
        SORTS.iter().map(|sort| sort.name)
    }

    /// The faults of one machine. The first call for each takes a walk.
    pub fn of(machine: &str) -> Result<&'static [Mechanical], Unknown> {
        let sort = SORTS.iter().find(|sort| same_name(sort.name, machine));
        let sort = sort.ok_or_else(|| Unknown::new("machine", machine, Mechanical::machines()))?;
        Ok(sort.faults.get_or_init(sort.derive))
    }

    pub fn named(typed: &str) -> Result<&'static Mechanical, Unknown> {
        let faults = Mechanical::of(typed.split('/').nth(1).unwrap_or_default())?;
        let found = faults.iter().find(|each| same_name(each.fault.id, typed));
        found.ok_or_else(|| Unknown::new("fault", typed, faults.iter().map(|each| each.fault.id)))
    }

    /// Whether the faulty UE sends anything else, or at another time, than the reference UE in some history.
    pub fn shows_on_the_wire(&self) -> bool {
        self.reached_by.iter().any(|history| history.differs_with(&self.fault))
    }
}

fn derive<M: Subject>() -> Vec<Mechanical> {
    let mut found: BTreeMap<Mutation, (Profile, Requirement, Vec<Arc<History>>)> = BTreeMap::new();
    for &(profile, requirement) in M::PROFILES {
        for number in 0..M::HISTORIES {
            let (history, mutations) = survey::survey::<M>(profile, number);
            let history = Arc::new(history);
            for mutation in mutations {
                let (first, _, reached_by) = found.entry(mutation).or_insert((profile, requirement, Vec::new()));
                if *first == profile && reached_by.len() < MOST_REPLAYS {
                    reached_by.push(history.clone());
                }
            }
        }
    }
    // Each table is made once and lasts as long as the process, like those of the seeded faults.
    let faults = found.into_iter().map(|(mutation, (profile, requirement, reached_by))| {
        let (id, text) = (format!("{PREFIX}{}/{mutation}", M::NAME).leak(), mutation.text().leak());
        let operator = mutation.operator;
        let plant = move |calls: &mut Calls| M::among(calls).around = Some(Box::new(Mutant::new(mutation.clone())));
        let fault = Fault { id, requirement, text, quirk: Quirk::Mechanical(Box::leak(Box::new(plant))) };
        Mechanical { fault, machine: M::NAME, operator, profile, areas: M::AREAS, reached_by }
    });
    faults.collect()
}
