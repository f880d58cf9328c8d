//! What a device can be provisioned with, and the values in that space that serve a set of cases.

use super::{Knob, trial};
use crate::documents::{RepeatUnit, Scale};
use crate::engine::{Planner, rounded_up};
use crate::script::expr::{Term, Val};
use crate::script::{Case, Setting};
use crate::spec::{Area, Device, Group, Peer, Right, Settings, Timer};
use crate::text::Named;
use crate::time::Span;
use crate::wire::Dialect;
use std::collections::{BTreeMap, BTreeSet};
use std::net::IpAddr;

pub struct Space {
    /// The device as its file describes it.
    pub before: Device,
    pub repeats: RepeatUnit,
    kept: BTreeSet<Knob>,
    /// With the values that a setting has where no case wants others.
    base: Device,
}

/// How the group is set up for floor control. Cases have no bounds for this: they skip themselves.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Variant {
    queueing: bool,
    /// Whether the number of levels keeps every peer from outranking the device.
    is_capped: bool,
}

/// A timer in nanoseconds, a count, or 0 and 1 for a switch.
type Amount = i64;

#[derive(Clone, Copy, Debug, PartialEq)]
struct Range {
    least: Amount,
    most: Amount,
    preferred: Amount,
}

/// A bound that depends on other values.
#[derive(Clone, Copy, Debug)]
enum Link<'a> {
    AtLeast(Setting, &'a Term),
    AtMost(Setting, &'a Term),
}

/// What one or more cases need of a setting.
#[derive(Clone, Debug)]
pub struct Demand<'a> {
    ranges: BTreeMap<Setting, Range>,
    /// By their text, so that the many equal ones count once.
    links: BTreeMap<std::rc::Rc<str>, Link<'a>>,
    rights: BTreeSet<Right>,
    lacks: BTreeSet<Right>,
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

fn amount(value: &Val) -> Option<Amount> {
    match value {
        Val::Bool(on) => Some((*on).into()),
        Val::Number(_) => value.to_count(u32::MAX).ok().map(Amount::from),
        _ => value.to_span().ok().map(Span::as_nanos),
    }
}

fn get(settings: &Settings, setting: Setting) -> Option<Amount> {
    match setting {
        Setting::Timer(timer) => settings.timer(timer).map(Span::as_nanos),
        Setting::Counter(counter) => Some(settings.counter(counter).into()),
        Setting::Switch(switch) => settings.switch(switch).map(Amount::from),
    }
}

fn put(settings: &mut Settings, setting: Setting, amount: Amount) {
    match setting {
        Setting::Timer(timer) => settings.timers.extend([(timer, Span::nanos(amount))]),
        Setting::Counter(counter) => settings.counters.extend([(counter, amount as u32)]),
        Setting::Switch(switch) => settings.switches.extend([(switch, amount != 0)]),
    }
}

fn shown(setting: Setting, amount: Amount) -> String {
    match setting {
        Setting::Timer(_) => Span::nanos(amount).to_string(),
        Setting::Counter(_) => amount.to_string(),
        Setting::Switch(_) => (amount != 0).to_string(),
    }
}

/// A timer's value where no case wants another.
fn usual(timer: Timer, allowance: Span) -> Span {
    let default = timer.default_value().unwrap_or_default();
    match timer {
        // The short timers grow together, until the allowance hides no more than a tenth of the shortest.
        _ if timer.default_value().is_some_and(|default| default < Span::SECOND) => {
            default * (allowance.as_nanos() / Span::millis(4).as_nanos()).clamp(1, 25)
        }
        // With no `reset` these are waited out after a case.
        Timer::Tfg5 => Span::secs(2),
        Timer::Tfb1 => Span::secs(60),
        // Above T205 * C205 + T233, as TS 24.380 recommends, even when T205 is a second.
        Timer::T203 => Span::secs(8),
        // Short enough for the superseded elements of the UE initial configuration to agree.
        Timer::EmergencyCallCancel | Timer::ImminentPerilCallCancel | Timer::Tfg13 => Span::secs(255),
        Timer::MaxDuration | Timer::Tfp5 | Timer::T230 => Span::secs(3600),
        _ => default,
    }
}

/// A group for the cases that need two, at the next address.
fn second_group(device: &Device) -> Group {
    let address = match device.group.address {
        IpAddr::V4(address) => IpAddr::V4((address.to_bits() ^ 1 << 7).into()),
        IpAddr::V6(address) => IpAddr::V6((address.to_bits() ^ 1 << 7).into()),
    };
    let id = if device.dialect == Dialect::NistNs3 { "899999" } else { "sip:second-group@mcxtest.invalid" };
    Group { id: id.to_owned(), address }
}

impl Space {
    /// The `kept` values stay as the device file has them.
    pub fn new(before: Device, repeats: RepeatUnit, kept: BTreeSet<Knob>) -> Space {
        let mut space = Space { base: Device { protected: false, ..before.clone() }, before, repeats, kept };
        let mut base = space.base.clone();
        for &timer in Timer::ALL {
            if let Some((step, most)) = space.scale(Setting::Timer(timer)) {
                let usual = rounded_up(usual(timer, base.timing.allowance.least()), Span::nanos(step));
                base.settings.timers.insert(timer, usual.min(Span::nanos(most)));
            }
        }
        for knob in Knob::all().filter(|knob| !space.kept.contains(knob)) {
            match knob {
                Knob::Right(right) => base.set_right(right, true),
                Knob::Value(Setting::Counter(counter)) => {
                    base.settings.counters.extend([(counter, counter.default_value())])
                }
                _ => {}
            }
        }
        if base.other_groups.is_empty() {
            base.other_groups.push(second_group(&base));
        }
        for peer in Peer::usual(base.dialect, 0) {
            if base.peers.len() < Peer::NEEDED {
                // It is refused only if the file has that peer already.
                let _ = base.add_peer(peer.id, None);
            }
        }
        space.base = base;
        space
    }

    /// The step and the largest amount; `None` for a value that stays as it is.
    fn scale(&self, setting: Setting) -> Option<(Amount, Amount)> {
        match setting {
            _ if self.kept.contains(&Knob::Value(setting)) => None,
            Setting::Timer(timer) => Scale::of(timer, self.before.profile, self.repeats)
                .map(|scale| (scale.step.as_nanos(), scale.most.as_nanos())),
            Setting::Counter(_) => Some((1, 255)),
            Setting::Switch(_) => Some((1, 1)),
        }
    }

    fn planner<'a>(&self, device: &'a Device, settings: &'a Settings) -> Planner<'a> {
        Planner { device, clock: trial::clock(device), settings }
    }

    fn evaluate(&self, term: &Term, settings: &Settings) -> Option<Amount> {
        amount(&term.evaluate(&self.planner(&self.base, settings)).ok()?)
    }

    /// Why the engine would skip the case on this device.
    pub fn objection(&self, device: &Device, case: &Case) -> Option<String> {
        device.why_not(case).or_else(|| self.planner(device, &device.settings).objection(case))
    }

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
        self.solve(&demand).map(|_| demand)
    }

    /// The values that serve the demand, or why there are none.
    pub fn solve(&self, demand: &Demand) -> Result<Settings, String> {
        // A value that is longer than it need be can push another, which follows from it, over a limit.
        self.solve_from(demand, |range| range.preferred)
            .or_else(|_| self.solve_from(demand, |range| if range.least > 0 { range.least } else { range.preferred }))
    }

    /// Starts from the usual values or from shorter ones, and raises each until its bounds hold.
    fn solve_from(&self, demand: &Demand, start: fn(&Range) -> Amount) -> Result<Settings, String> {
        let mut settings = self.base.settings.clone();
        for (&setting, range) in &demand.ranges {
            if let Some((step, _)) = self.scale(setting) {
                let wanted = get(&settings, setting).unwrap_or(0).min(start(range));
                let floor = if matches!(setting, Setting::Switch(_)) { 0 } else { step };
                put(
                    &mut settings,
                    setting,
                    ((wanted + step - 1) / step * step).min(range.most / step * step).max(floor),
                );
            }
            self.raise(demand, &mut settings, setting, range.least)?;
        }
        for _ in 0..=demand.links.len() {
            let before = settings.clone();
            for link in demand.links.values() {
                let (Link::AtLeast(setting, term) | Link::AtMost(setting, term)) = *link;
                let (Some(own), Some(bound)) = (get(&settings, setting), self.evaluate(term, &settings)) else {
                    continue;
                };
                match (link, term) {
                    (Link::AtLeast(..), _) => self.raise(demand, &mut settings, setting, bound)?,
                    (_, Term::Timer(other)) => self.raise(demand, &mut settings, Setting::Timer(*other), own)?,
                    _ if own > bound => {
                        return Err(format!("needs {} to be at most {}", setting.name(), shown(setting, bound)));
                    }
                    _ => {}
                }
            }
            if settings == before {
                return Ok(settings);
            }
        }
        Err("its bounds on the timers contradict each other".to_owned())
    }

    fn raise(&self, demand: &Demand, settings: &mut Settings, setting: Setting, least: Amount) -> Result<(), String> {
        let (name, most) = (setting.name(), demand.ranges.get(&setting).map_or(Amount::MAX, |range| range.most));
        let Some(own) = get(settings, setting).filter(|own| !(least..=most).contains(own)) else { return Ok(()) };
        let need = || match setting {
            Setting::Switch(_) => format!("needs {name} to be {}", shown(setting, least)),
            _ if own < least => format!("on this bench it needs {name} to be at least {}", shown(setting, least)),
            _ => format!("needs {name} to be at most {}", shown(setting, most)),
        };
        let Some((step, limit)) = self.scale(setting) else {
            let why =
                if self.kept.contains(&Knob::Value(setting)) { "--keep names it" } else { "no document holds it" };
            return Err(format!("{}; it is {}, and {why}", need(), shown(setting, own)));
        };
        match least.saturating_add(step - 1) / step * step {
            raised if raised > limit => Err(format!("{}; a device can have at most {}", need(), shown(setting, limit))),
            raised if own > most || raised > most => Err(format!(
                "{}; in steps of {} no value fits its limit of {}",
                need(),
                shown(setting, step),
                shown(setting, most)
            )),
            raised => {
                put(settings, setting, raised);
                Ok(())
            }
        }
    }

    pub fn device(&self, demand: &Demand, settings: Settings, variant: Variant) -> Device {
        let mut device = Device { settings, floor_queueing: variant.queueing, ..self.base.clone() };
        let is_free = |knob| !self.kept.contains(&knob);
        demand
            .lacks
            .iter()
            .filter(|right| is_free(Knob::Right(**right)))
            .for_each(|right| device.set_right(*right, false));
        if is_free(Knob::Priorities) {
            let (own, levels) = if variant.is_capped { (4, 4) } else { (3, 8) };
            (device.floor_priority, device.priority_levels) = (Some(own), Some(levels));
            let ranks = Peer::usual(device.dialect, own)
                .into_iter()
                .map(|peer| peer.priority)
                .chain(std::iter::repeat(Some(own)));
            device.peers.iter_mut().zip(ranks).for_each(|(peer, priority)| peer.priority = priority);
        }
        device
    }
}
