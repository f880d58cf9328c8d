//! What a device can be provisioned with, and the values in that space that serve a set of cases.

use super::demand::{Amount, Demand, Link, Range, Variant, amount, get, put, shown};
use super::{Knob, trial};
use crate::documents::{RepeatUnit, Scale};
use crate::engine::{Planner, rounded_up};
use crate::script::expr::Term;
use crate::script::{Case, Setting};
use crate::spec::{Device, Group, Peer, Settings, Timer};
use crate::text::Named;
use crate::time::Span;
use crate::wire::Dialect;
use std::collections::BTreeSet;
use std::net::IpAddr;

pub struct Space {
    /// The device as its file describes it.
    pub before: Device,
    pub repeats: RepeatUnit,
    pub(super) kept: BTreeSet<Knob>,
    /// With the values that a setting has where no case wants others.
    pub(super) base: Device,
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
        Timer::EmergencyCallCancel | Timer::Tfg13 => Span::secs(255),
        Timer::ImminentPerilCallCancel => Span::secs(200),
        Timer::MaxDuration | Timer::Tfp5 | Timer::T230 => Span::secs(3600),
        _ => default,
    }
}

/// A group for the cases that need two, at an address nearby.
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

    pub(super) fn evaluate(&self, term: &Term, settings: &Settings) -> Option<Amount> {
        amount(&term.evaluate(&self.planner(&self.base, settings)).ok()?)
    }

    /// Why the engine would skip the case on this device.
    pub fn objection(&self, device: &Device, case: &Case) -> Option<String> {
        device.why_not(case).or_else(|| self.planner(device, &device.settings).objection(case))
    }

    /// The values that serve the demand, or why there are none.
    pub fn solve(&self, demand: &Demand) -> Result<Settings, String> {
        // A value that is longer than it need be can push another, which follows from it, over a limit.
        self.solve_from(demand, |range| range.preferred)
            .or_else(|_| self.solve_from(demand, |range| if range.least > 0 { range.least } else { range.preferred }))
    }

    /// As `solve`, but twin timers differ where they may, so that a device that mixes them up shows it.
    pub fn solve_apart(&self, demand: &Demand) -> Result<Settings, String> {
        const TWINS: [(Timer, Timer); 2] =
            [(Timer::EmergencyCallCancel, Timer::ImminentPerilCallCancel), (Timer::Tfg11, Timer::Tfg12)];
        let (mut demand, mut settings) = (demand.clone(), self.solve(demand)?);
        for (longer, shorter) in TWINS.into_iter().flat_map(|(one, other)| [(one, other), (other, one)]) {
            let (Some(long), Some(short)) = (settings.timer(longer), settings.timer(shorter)) else { continue };
            if (long - short).abs() < short.scaled(1, 5) {
                let (mut apart, free) = (demand.clone(), Range { least: 0, most: Amount::MAX, preferred: Amount::MAX });
                let range = apart.ranges.entry(Setting::Timer(longer)).or_insert(free);
                range.least = range.least.max(short.scaled(3, 2).as_nanos());
                if let Ok(solved) = self.solve(&apart) {
                    (demand, settings) = (apart, solved);
                }
            }
        }
        Ok(settings)
    }

    /// Starts from the usual values or from shorter ones, and raises each until its bounds hold.
    fn solve_from(&self, demand: &Demand, start: fn(&Range) -> Amount) -> Result<Settings, String> {
        let mut settings = self.base.settings.clone();
        for (&setting, range) in &demand.ranges {
            if let Some((step, _)) = self.scale(setting) {
                // The fewest copies that a case allows may be too few to show a miscount.
                let start = if matches!(setting, Setting::Timer(_)) { start(range) } else { range.preferred };
                let wanted = get(&settings, setting).unwrap_or(0).min(start);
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
