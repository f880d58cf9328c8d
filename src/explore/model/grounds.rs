//! What a check rests on: the requirement that it cites, and what it takes for granted about the device.

use super::{Gap, Goal, Model, Verdict, need, rank};
use crate::script::Setting;
use crate::spec::{Area, Basis, Counter, Profile, Release, Requirement, Right, Switch};

/// What a history takes for granted about the device. The written case states it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Premise {
    Area(Area),
    Setting(Setting),
    Has(Right),
    Lacks(Right),
    Release(Release),
    Queueing,
    /// The first peer outranks the device's user.
    SuperiorPeer,
}

/// Which requirement to cite for an area, as the history has gone.
#[derive(Clone, Copy)]
pub struct Grounds {
    pub last: Requirement,
    /// The latest row that should have left no trace, or whose effect the device has not shown yet.
    pub suspect: Option<Requirement>,
    /// A row with a weak basis. What follows it can be no surer.
    pub weak: Option<Requirement>,
}

impl Model<'_> {
    /// Says which requirement the row in hand stands for.
    pub(super) fn row(&mut self, requirement: Requirement) -> Verdict {
        need(requirement.applies_to(self.profile()))?;
        let area = self.machine.area();
        self.state.grounds[rank(area)].last = requirement;
        self.rely_on(requirement);
        self.reach(Goal::Requirement(area, requirement));
        Ok(())
    }

    pub(super) fn rely_on(&mut self, requirement: Requirement) {
        let (profile, area) = (self.profile(), rank(self.machine.area()));
        if requirement.applies_to(profile) && requirement.basis(profile) > Basis::Corroborated {
            self.state.grounds[area].weak = Some(self.no_surer(area, requirement));
        }
    }

    pub(super) fn cite(&self, area: usize) -> Requirement {
        let Grounds { last, suspect, .. } = self.state.grounds[area];
        self.no_surer(area, suspect.unwrap_or(last))
    }

    pub(super) fn no_surer(&self, area: usize, requirement: Requirement) -> Requirement {
        let is_weaker = |weak: &Requirement| weak.basis(self.profile()) > requirement.basis(self.profile());
        self.state.grounds[area].weak.filter(is_weaker).unwrap_or(requirement)
    }

    pub(super) fn reach(&mut self, goal: Goal) {
        self.goals.push((self.script.next_line(), goal));
    }

    pub(super) fn presume(&mut self, premise: Premise) {
        if self.premises.iter().all(|(_, known)| *known != premise) {
            self.premises.push((self.script.next_line(), premise));
        }
    }

    pub(super) fn profile(&self) -> Profile {
        self.bench.device.profile
    }

    pub(super) fn has_right(&mut self, right: Right) -> bool {
        let has = self.bench.device.has_right(right);
        self.presume(if has { Premise::Has(right) } else { Premise::Lacks(right) });
        has
    }

    /// Whether the rows that Release 16 added can be demanded. Of an earlier device, neither reaction is.
    pub(super) fn has_later_rows(&mut self) -> bool {
        let has = self.bench.device.is_at_least(Release(16));
        has.then(|| self.presume(Premise::Release(Release(16))));
        has
    }

    pub(super) fn asks_user(&mut self) -> bool {
        self.presume(Premise::Setting(Setting::Switch(Switch::UserAckRequired)));
        self.stage.settings.is_on(Switch::UserAckRequired)
    }

    /// With a limit of 1 the text and the annex differ on the number of copies.
    pub(super) fn limit(&mut self, counter: Counter) -> Verdict<u32> {
        self.presume(Premise::Setting(Setting::Counter(counter)));
        Some(self.stage.settings.counter(counter)).filter(|limit| *limit > 1).ok_or(Gap)
    }
}
