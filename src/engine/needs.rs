//! Whether a case applies to a device, and which settings it needs changed.

use super::outcome::Clock;
use super::stop::{Flow, Stop};
use super::values::{fixed_builtin, peer_id};
use crate::script::expr::{Builtin, Expr, Term, Trouble, Val, Values, Variable};
use crate::script::{Case, Repeat, Setting, Step, StepKind, UserAction, Wish, bounded_span};
use crate::spec::{ActionName, Allowance, Area, Device, Requirement, Right, Settings, Timer, Timing};
use crate::text::joined;
use crate::time::Span;
use crate::wire::Ie;
use std::cmp::Ordering;
use std::collections::BTreeSet;

impl Case {
    /// The single rights that the user must have.
    pub(crate) fn rights(&self) -> impl Iterator<Item = Right> {
        fn collect(steps: &[Step], rights: &mut BTreeSet<Right>) {
            for step in steps {
                match &step.kind {
                    StepKind::User(UserAction { name: ActionName::StartPrivateCall, commencement, .. }, _) => {
                        rights.insert(commencement.unwrap_or_default().right());
                    }
                    StepKind::Repeat(Repeat { steps, .. }) | StepKind::AnyOrder(steps) | StepKind::Group(steps) => {
                        collect(steps, rights)
                    }
                    StepKind::OneOf(branches) => branches.iter().for_each(|steps| collect(steps, rights)),
                    _ => {}
                }
            }
        }
        let mut rights = self.needs.rights.iter().flat_map(|right| right.parts()).collect();
        [&self.preamble, &self.steps].into_iter().for_each(|steps| collect(steps, &mut rights));
        rights
            .into_iter()
            .filter(|right| self.needs.lacks.iter().flat_map(|lacked| lacked.parts()).all(|lacked| lacked != *right))
    }
}

impl Device {
    /// Why the case is about something that the device does not implement.
    pub(crate) fn out_of_scope(&self, case: &Case) -> Option<String> {
        if case.profile != self.profile {
            Some(format!("the device's profile is {}", self.profile))
        } else if let Some(area) = case.areas().find(|area| !self.supports.contains(area)) {
            Some(format!("{area} is not in the device file's `supports`"))
        } else {
            let release = case.needs.release.filter(|release| !self.is_at_least(*release))?;
            Some(format!("needs `release` {} or later in the device file", release.0))
        }
    }

    /// Why the case does not apply, going by the device file alone.
    pub(crate) fn why_not(&self, case: &Case) -> Option<String> {
        let needs = &case.needs;
        let needs_utc = |cited: &_| matches!(cited, Requirement::CallStartTimeUtc | Requirement::TimesHaveFiveOctets);
        if let Some(reason) = self.out_of_scope(case) {
            Some(reason)
        } else if !self.dialect.keeps_utc() && case.requirements.iter().any(needs_utc) {
            Some(format!("the clock of dialect {} is not UTC", self.dialect))
        } else if !self.dialect.has_sdp_parameters() && case.requirements.contains(&Requirement::FloorSdpQueueing) {
            Some(format!("the SDP of dialect {} has no parameters", self.dialect))
        } else if let Some(right) = case.rights().find(|right| self.is_without(*right)) {
            let listed = if self.lacks.contains(&right) { right } else { Right::DowngradeOthers };
            Some(format!("the device file's `lacks` lists {listed}"))
        } else if let Some(right) = needs.lacks.iter().find(|right| !self.is_without(**right)) {
            Some(format!("needs a user without the right {right}, listed under `lacks`"))
        } else if self.tester == self.address && case.areas().any(|area| area == Area::PrivateCall) {
            Some("a private call needs the tester and the device at different addresses".to_owned())
        } else if needs.chat_group && self.on_network.chat_group.is_none() {
            Some("needs `sip.chat_group` in the device file".to_owned())
        } else if needs.other_group && self.other_groups.is_empty() {
            Some("needs `other_groups` in the device file".to_owned())
        } else {
            None
        }
    }
}

/// Works out a case's wishes against one set of settings.
pub struct Planner<'a> {
    pub device: &'a Device,
    pub clock: Clock,
    pub settings: &'a Settings,
}

impl Planner<'_> {
    /// `None` if it depends on a value that the device file does not give.
    fn value(&self, expr: Option<&Expr>) -> Flow<Option<Val>> {
        match expr.map(|expr| (expr, expr.term.evaluate(self))) {
            None | Some((_, Err(Trouble::Unset(_)))) => Ok(None),
            Some((_, Ok(value))) => Ok(Some(value)),
            Some((expr, Err(trouble))) => Err(Stop::Error(format!("{}: {trouble}", expr.place))),
        }
    }

    fn current(&self, setting: Setting) -> Option<Val> {
        let term = match setting {
            Setting::Timer(timer) => Term::Timer(timer),
            Setting::Counter(counter) => Term::Counter(counter),
            Setting::Switch(switch) => Term::Switch(switch),
        };
        term.evaluate(self).ok()
    }

    /// The bound that `value` lies outside of, how to word it, and its formula.
    fn broken_bound<'w>(&self, wish: &'w Wish, value: &Val) -> Flow<Option<(Val, &'static str, Option<&'w Expr>)>> {
        let bounds = [(&wish.at_least, Ordering::Less, "at least"), (&wish.at_most, Ordering::Greater, "at most")];
        for (expr, outside, words) in bounds {
            if let Some(bound) = self.value(expr.as_ref())?.filter(|bound| value.compare(bound) == Some(outside)) {
                return Ok(Some((bound, words, expr.as_ref())));
            }
        }
        Ok(None)
    }

    /// Names the `timing` keys that a bound depends on, since changing one of those may serve as well.
    fn origin_of(&self, bound: &Val, formula: Option<&Expr>) -> String {
        let timing = self.device.timing;
        let keys = [
            ("allowance", timing.allowance.least(), Timing { allowance: Allowance::Fixed(Span::ZERO), ..timing }),
            ("reaction", timing.reaction, Timing { reaction: Span::ZERO, ..timing }),
            ("settle", timing.settle, Timing { settle: Span::ZERO, ..timing }),
        ];
        let named = keys.into_iter().filter_map(|(key, value, timing)| {
            let device = &Device { timing, ..self.device.clone() };
            let without = Planner { device, ..*self }.value(formula).ok()??;
            (without != *bound).then(|| format!("`timing.{key}` ({value})"))
        });
        let named = joined(named, ", ");
        if named.is_empty() { named } else { format!("; that bound follows from {named}") }
    }

    /// What to ask `configure` for. Each wish sees the values chosen for those before it.
    pub(super) fn changes(&self, case: &Case) -> Flow<Settings> {
        self.choose(case, |planner, wish| planner.value(wish.to.as_ref()), Timer::step)
    }

    /// What to ask for next, of a device that has rounded. Whole seconds are likeliest to be taken as they are.
    pub(super) fn repairs(&self, case: &Case) -> Flow<Settings> {
        self.choose(case, |_, _| Ok(None), |_| Span::SECOND)
    }

    fn choose(
        &self,
        case: &Case,
        preferred: impl Fn(&Planner, &Wish) -> Flow<Option<Val>>,
        step: impl Fn(Timer) -> Span,
    ) -> Flow<Settings> {
        let (mut changes, mut planned) = (Settings::default(), self.settings.clone());
        for wish in &case.needs.wishes {
            let planner = Planner { settings: &planned, ..*self };
            let current = planner.current(wish.setting);
            let Some(wanted) = preferred(&planner, wish)?.or(current.clone()) else { continue };
            let wanted = planner.broken_bound(wish, &wanted)?.map_or(wanted, |(bound, ..)| bound);
            if Some(&wanted) == current.as_ref() && wanted != Span::ZERO.into() {
                continue;
            }
            let unfit = |trouble: Trouble| Stop::Error(format!("configure {}: {trouble}", wish.setting.name()));
            match wish.setting {
                Setting::Timer(timer) => {
                    let rounded = planner.rounded(wish, bounded_span(&wanted).map_err(unfit)?, step(timer))?;
                    changes.timers.extend((current != Some(rounded.into())).then_some((timer, rounded)));
                }
                Setting::Counter(counter) => changes.counters.extend([(counter, wanted.to_count(255).map_err(unfit)?)]),
                Setting::Switch(switch) => changes.switches.extend([(switch, wanted.to_bool().map_err(unfit)?)]),
            }
            planned.apply(&changes);
        }
        Ok(changes)
    }

    /// The nearest whole number of steps that the bounds allow, or else whole milliseconds.
    fn rounded(&self, wish: &Wish, wanted: Span, step: Span) -> Flow<Span> {
        let above = rounded_up(wanted, step);
        for candidate in [above, (above - step).max(step)] {
            if self.broken_bound(wish, &candidate.into())?.is_none() {
                return Ok(candidate);
            }
        }
        Ok(rounded_up(wanted, Span::millis(1)))
    }

    /// Why the settings do not serve the case.
    pub fn objection(&self, case: &Case) -> Option<String> {
        match self.check(case) {
            Err(Stop::Skipped(reason) | Stop::Error(reason)) => Some(reason),
            _ => None,
        }
    }

    /// Skips the case unless the settings serve it.
    pub(super) fn check(&self, case: &Case) -> Flow {
        let skip = |setting: Setting, need: String, origin: &str| {
            Err(Stop::Skipped(format!("needs {} {need}, and cannot configure it{origin}", setting.name())))
        };
        if let Some(setting) = case.needs.known.iter().find(|setting| self.current(**setting).is_none()) {
            return skip(*setting, "in the device file".to_owned(), "");
        }
        if let Some((timer, _)) = self.settings.timers.iter().find(|(_, span)| **span < Span::millis(1)) {
            return skip(Setting::Timer(*timer), "to be 1 ms or more".to_owned(), "");
        }
        for wish in &case.needs.wishes {
            match (wish.setting, self.current(wish.setting), self.value(wish.to.as_ref())?) {
                (Setting::Switch(_), current, Some(wanted)) if current.as_ref() != Some(&wanted) => {
                    return skip(wish.setting, format!("to be {}", shown(&wanted)), "");
                }
                (_, Some(current), _) => {
                    if let Some((bound, words, formula)) = self.broken_bound(wish, &current)? {
                        let need = format!("to be {words} {}, not {}", shown(&bound), shown(&current));
                        return skip(wish.setting, need, &self.origin_of(&bound, formula));
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }
}

fn shown(value: &Val) -> String {
    match value {
        Val::Bool(on) => on.to_string(),
        Val::Number(number) => number.to_string(),
        other => other.to_span().map_or(other.sort().to_owned(), |span| span.to_string()),
    }
}

impl Values for Planner<'_> {
    fn settings(&self) -> &Settings {
        self.settings
    }

    fn variable(&self, _: Variable) -> Result<Val, Trouble> {
        self.builtin(Builtin::Now)
    }

    fn builtin(&self, builtin: Builtin) -> Result<Val, Trouble> {
        fixed_builtin(builtin, self.device, self.clock, self.device.codec())
    }

    fn kept(&self, _: Ie) -> Result<Val, Trouble> {
        self.builtin(Builtin::Now)
    }

    fn peer(&self, number: usize, name: &str) -> Val {
        peer_id(self.device, number, name)
    }
}

/// One step at least.
pub fn rounded_up(span: Span, step: Span) -> Span {
    step * ((span + step - Span::nanos(1)).as_nanos() / step.as_nanos()).max(1)
}
