//! What the histories have exercised.

use super::model::{AREAS, Goal, rank};
use crate::spec::{Area, Requirement};
use foldhash::HashSet;
use serde::Serialize;
use std::collections::BTreeSet;
use std::fmt;

#[derive(Default)]
pub struct Coverage(HashSet<Goal>);

/// How many goals of one sort were met, of those that the search knows of.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub struct Share {
    pub reached: usize,
    pub known: usize,
}

#[derive(Clone, Debug, Serialize)]
pub struct AreaCoverage {
    pub area: Area,
    /// An event in a state.
    pub transitions: Share,
    pub pairs: Share,
    /// A timer, a transition that stops it, and the state in which its time then passed.
    pub stopped_timers: Share,
    pub requirements: BTreeSet<Requirement>,
}

impl Goal {
    fn area(self) -> Area {
        match self {
            Goal::Transition(transition) | Goal::Pair(transition, _) => transition.0.0,
            Goal::Stop(_, _, situation) => situation.0,
            Goal::Requirement(area, _) => area,
        }
    }
}

impl Coverage {
    pub fn has(&self, goal: &Goal) -> bool {
        self.0.contains(goal)
    }

    pub fn extend(&mut self, goals: impl IntoIterator<Item = Goal>) {
        self.0.extend(goals);
    }

    pub fn merge(&mut self, other: Coverage) {
        self.0.extend(other.0);
    }

    /// `known` holds further goals that were not reached.
    pub fn by_area(&self, known: &Coverage) -> Vec<AreaCoverage> {
        let (transitions, pairs, stopped_timers) = Default::default();
        let mut areas =
            AREAS.map(|area| AreaCoverage { area, transitions, pairs, stopped_timers, requirements: BTreeSet::new() });
        for goal in self.0.union(&known.0) {
            let (area, is_reached) = (&mut areas[rank(goal.area())], self.has(goal));
            let share = match goal {
                Goal::Transition(_) => &mut area.transitions,
                Goal::Pair(..) => &mut area.pairs,
                Goal::Stop(..) => &mut area.stopped_timers,
                Goal::Requirement(_, requirement) => {
                    area.requirements.extend(is_reached.then_some(*requirement));
                    continue;
                }
            };
            (share.reached, share.known) = (share.reached + usize::from(is_reached), share.known + 1);
        }
        areas.into_iter().filter(|area| area.transitions.known > 0).collect()
    }
}

impl fmt::Display for Share {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&format!("{} of {}", self.reached, self.known))
    }
}

pub fn table(areas: &[AreaCoverage]) -> String {
    let row = |cells: [&dyn fmt::Display; 5]| {
        format!("{:<14}{:>18}{:>22}{:>18}{:>14}\n", cells[0], cells[1], cells[2], cells[3], cells[4])
    };
    let rows =
        areas.iter().map(|it| row([&it.area, &it.transitions, &it.pairs, &it.stopped_timers, &it.requirements.len()]));
    row([&"area", &"state and event", &"pairs of transitions", &"stopped timers", &"requirements"])
        + &rows.collect::<String>()
}
