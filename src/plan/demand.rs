//! What cases need of a setting, as ranges that can be intersected.

use super::{Knob, Space};
use crate::script::expr::{Term, Val};
use crate::script::{Case, Setting};
use crate::spec::{ActionName, Area, Right, Settings, Switch, Timer};
use crate::time::Span;
use std::collections::{BTreeMap, BTreeSet};

/// How the group is set up for floor control. Cases have no bounds for this: they skip themselves.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Variant {
    pub queueing: bool,
    /// Whether the number of levels keeps every peer from outranking the device.
    pub is_capped: bool,
}

/// A timer in nanoseconds, a count, or 0 and 1 for a switch.
pub type Amount = i64;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range {
    pub least: Amount,
    pub most: Amount,
    pub preferred: Amount,
}

/// A bound that depends on other values.
#[derive(Clone, Copy, Debug)]
pub enum Link<'a> {
    AtLeast(Setting, &'a Term),
    AtMost(Setting, &'a Term),
}

/// What one or more cases need of a setting.
#[derive(Clone, Debug)]
pub struct Demand<'a> {
    pub ranges: BTreeMap<Setting, Range>,
    /// By their text, so that the many equal ones count once.
    pub links: BTreeMap<std::rc::Rc<str>, Link<'a>>,
    rights: BTreeSet<Right>,
    pub lacks: BTreeSet<Right>,
    pub variants: Vec<Variant>,
    /// Roughly how often each timer is waited for.
    waits: BTreeMap<Timer, i64>,
}

impl<'a> Demand<'a> {
    /// What both need; `None` if they plainly contradict each other.
    pub fn with(&self, other: &Demand<'a>) -> Option<Demand<'a>> {
        let overlaps = |(setting, range): (&Setting, &Range)| {
            self.ranges.get(setting).is_none_or(|own| own.least <= range.most && range.least <= own.most)
        };
        let variants: Vec<_> =
            self.variants.iter().copied().filter(|variant| other.variants.contains(variant)).collect();
        let rights_agree = self.rights.is_disjoint(&other.lacks) && self.lacks.is_disjoint(&other.rights);
        if variants.is_empty() || !rights_agree || !other.ranges.iter().all(overlaps) {
            return None;
        }
        let mut both = Demand { variants, ..self.clone() };
        for (setting, range) in &other.ranges {
            let own = both.ranges.entry(*setting).or_insert(*range);
            (own.least, own.most) = (own.least.max(range.least), own.most.min(range.most));
            own.preferred = own.preferred.min(range.preferred);
        }
        both.links.extend(other.links.iter().map(|(text, link)| (text.clone(), *link)));
        both.rights.extend(&other.rights);
        both.lacks.extend(&other.lacks);
        other.waits.iter().for_each(|(timer, count)| *both.waits.entry(*timer).or_default() += count);
        Some(both)
    }

    /// Equal for demands that the same settings serve.
    pub fn signature(&self) -> String {
        format!("{:?}", (&self.ranges, self.links.keys(), &self.rights, &self.lacks, &self.variants))
    }

    /// A rough measure of the time that its cases spend waiting for these timers.
    pub fn waiting(&self, settings: &Settings) -> Span {
        self.waits
            .iter()
            .fold(Span::ZERO, |sum, (timer, count)| sum + settings.timer(*timer).unwrap_or_default() * *count)
    }
}

pub fn amount(value: &Val) -> Option<Amount> {
    match value {
        Val::Bool(on) => Some((*on).into()),
        Val::Number(_) => value.to_count(u32::MAX).ok().map(Amount::from),
        _ => value.to_span().ok().map(Span::as_nanos),
    }
}

pub fn get(settings: &Settings, setting: Setting) -> Option<Amount> {
    match setting {
        Setting::Timer(timer) => settings.timer(timer).map(Span::as_nanos),
        Setting::Counter(counter) => Some(settings.counter(counter).into()),
        Setting::Switch(switch) => settings.switch(switch).map(Amount::from),
    }
}

pub fn put(settings: &mut Settings, setting: Setting, amount: Amount) {
    match setting {
        Setting::Timer(timer) => settings.timers.extend([(timer, Span::nanos(amount))]),
        Setting::Counter(counter) => settings.counters.extend([(counter, amount as u32)]),
        Setting::Switch(switch) => settings.switches.extend([(switch, amount != 0)]),
    }
}

pub fn shown(setting: Setting, amount: Amount) -> String {
    match setting {
        Setting::Timer(_) => Span::nanos(amount).to_string(),
        Setting::Counter(_) => amount.to_string(),
        Setting::Switch(_) => (amount != 0).to_string(),
    }
}

impl Space {
    pub fn demand<'a>(&self, case: &'a Case) -> Result<Demand<'a>, String> {
        let own = Variant { queueing: self.before.floor_queueing, is_capped: false };
        let mut variants = vec![own];
        if self.before.supports.contains(&Area::Floor) {
            variants
                .extend((!self.kept.contains(&Knob::Queueing)).then_some(Variant { queueing: !own.queueing, ..own }));
            let capped = variants.clone().into_iter().map(|variant| Variant { is_capped: true, ..variant });
            variants.extend(capped.filter(|_| !self.kept.contains(&Knob::Priorities)));
        }
        let lacks = case.needs.lacks.iter().flat_map(|right| right.parts()).collect();
        let remembered = case.areas().filter_map(|area| match area {
            Area::Broadcast => Some(Timer::Tfb1),
            Area::Alert => Some(Timer::Tfe1),
            Area::PrivateCall => Some(Timer::Tfp7),
            _ => None,
        });
        let waits = remembered.chain([Timer::Tfg5]).map(|timer| (timer, 1)).collect();
        let (ranges, links) = Default::default();
        let mut demand = Demand { ranges, links, rights: case.rights().collect(), lacks, variants, waits };
        // With no `reset`, only a cancel keeps an alert out of the cases that follow.
        if case.rights().any(|right| right == Right::RaiseAlert) && !demand.lacks.contains(&Right::CancelAlert) {
            demand.rights.insert(Right::CancelAlert);
        }
        for wish in &case.needs.wishes {
            let (setting, base) = (wish.setting, &self.base.settings);
            let to = wish.to.as_ref().and_then(|to| self.evaluate(&to.term, base));
            let mut range = Range { least: 0, most: Amount::MAX, preferred: to.unwrap_or(Amount::MAX) };
            match (setting, to) {
                (Setting::Switch(_), Some(on)) => (range.least, range.most) = (on, on),
                (Setting::Timer(timer), Some(_)) if case.needs.known.contains(&setting) => {
                    *demand.waits.entry(timer).or_default() += 1
                }
                _ => {}
            }
            let least = wish.at_least.iter().map(|bound| Link::AtLeast(setting, &bound.term));
            for link in least.chain(wish.at_most.iter().map(|bound| Link::AtMost(setting, &bound.term))) {
                let (Link::AtLeast(_, term) | Link::AtMost(_, term)) = link;
                let mut is_fixed = true;
                term.each_leaf(&mut |leaf| {
                    is_fixed &= !matches!(leaf, Term::Timer(_) | Term::Counter(_) | Term::Switch(_))
                });
                match (link, self.evaluate(term, base).filter(|_| is_fixed)) {
                    (Link::AtLeast(..), Some(bound)) => range.least = bound,
                    (Link::AtMost(..), Some(bound)) => range.most = bound,
                    (_, None) => demand.links.extend([(format!("{link:?}").into(), link)]),
                }
            }
            demand.ranges.insert(setting, range);
        }
        self.solve(&demand)?;
        // Only if that does not put the case out of reach.
        let cautious = self.cautious(demand.clone(), case);
        Ok(if self.solve(&cautious).is_ok() { cautious } else { demand })
    }

    /// A case runs under any value that it sets no bound for, but some such values would leave it unable to fail.
    fn cautious<'a>(&self, mut demand: Demand<'a>, case: &Case) -> Demand<'a> {
        let asks_for = |name| case.needs.actions.iter().any(|(action, _)| *action == name);
        let is_free = |setting| !self.kept.contains(&Knob::Value(setting));
        let (switch, timer) = (Setting::Switch(Switch::UserAckRequired), Setting::Timer(Timer::Tfg5));
        // A device that waits for its user is silent, whether or not it has wrongly taken up a call.
        if is_free(switch) {
            demand.ranges.entry(switch).or_insert(Range { least: 0, most: 0, preferred: 0 });
        }
        // What a device wrongly does after leaving a group call must not be over before the user's next action.
        let is_in_a_group = case.areas().all(|area| !matches!(area, Area::PrivateCall | Area::Broadcast));
        if is_free(timer) && is_in_a_group && (asks_for(ActionName::Release) || asks_for(ActionName::Reject)) {
            let least = (Span::SECOND + (self.before.timing.reaction + self.before.timing.settle) * 4).as_nanos();
            demand.ranges.entry(timer).or_insert(Range { least, most: Amount::MAX, preferred: Amount::MAX });
        }
        // Once the hang time has passed in silence, nothing that the device does is judged.
        let hang_time = Setting::Timer(Timer::T230);
        let range =
            demand.ranges.entry(hang_time).or_insert(Range { least: 0, most: Amount::MAX, preferred: Amount::MAX });
        if is_free(hang_time) && range.most == Amount::MAX {
            range.least = range.least.max(Span::secs(600).as_nanos());
        }
        if asks_for(ActionName::Downgrade) {
            demand.rights.extend(Right::DowngradeOthers.parts().filter(|right| !demand.lacks.contains(right)));
        }
        demand
    }
}
