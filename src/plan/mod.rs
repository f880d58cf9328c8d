//! The fewest settings of a device that reach the suite, and the run that walks through them.
//!
//! A handset has no `configure`: it takes its values from documents, and is provisioned anew for each
//! setting. `space` works out the values that serve a set of cases, `pack` shares the cases out, and
//! `trial` plays each against the reference UE to see that its setting really serves it.

mod demand;
mod folder;
mod knob;
mod pack;
mod slips;
mod space;
#[cfg(test)]
mod tests;
mod trial;
mod walk;

pub use folder::about;
pub use knob::Knob;
pub use space::Space;
pub use walk::{Decision, Doubt, Laboratory, Walked};

use crate::engine::{CaseResult, Verdict};
use crate::script::Case;
use crate::spec::Device;
use crate::time::Span;
use demand::{Demand, Variant};
use std::sync::Arc;

pub struct Plan {
    /// The device as it was before the first setting.
    pub before: Device,
    pub settings: Vec<Setting>,
    /// Each with the reason.
    pub unreachable: Vec<(Arc<Case>, String)>,
}

/// One way to provision the device, and the cases to run on it.
pub struct Setting {
    pub folder: String,
    pub device: Device,
    pub cases: Vec<Arc<Case>>,
    /// With no `reset`, and not counting the provisioning.
    pub time: Span,
}

/// A case that some setting serves.
struct Reachable<'a> {
    case: &'a Arc<Case>,
    demand: Demand<'a>,
    /// The setting that it would have by itself.
    own: Device,
}

impl Reachable<'_> {
    fn is_served_by(&self, space: &Space, device: &Device) -> bool {
        // A user's case may ask for what the reference UE does in no setting. Then its bounds are all there is.
        space.objection(device, self.case).is_none()
            && (trial::passes(device, self.case) || !trial::passes(&self.own, self.case))
    }
}

impl Plan {
    /// Cases outside the device's profile, `supports` or release are left out.
    pub fn new(space: &Space, cases: &[Arc<Case>]) -> Plan {
        let (mut left, mut unreachable) = (Vec::new(), Vec::new());
        for case in cases.iter().filter(|case| space.before.out_of_scope(case).is_none()) {
            match reach(space, case) {
                Ok(reachable) => left.push(reachable),
                Err(reason) => unreachable.push((case.clone(), reason)),
            }
        }
        let mut parts: Vec<(Device, Vec<Arc<Case>>)> = Vec::new();
        // A case may depend on a value that it sets no bound for. It then moves, or has another round.
        while !left.is_empty() {
            let (before, mut misfits) = (left.len(), Vec::new());
            let packed = pack::pack(space, &left.iter().map(|reachable| &reachable.demand).collect::<Vec<_>>());
            for (device, members) in packed {
                let (served, rest): (Vec<_>, Vec<_>) =
                    members.into_iter().partition(|at| left[*at].is_served_by(space, &device));
                misfits.extend(rest);
                parts.extend(
                    (!served.is_empty()).then(|| (device, served.iter().map(|at| left[*at].case.clone()).collect())),
                );
            }
            left =
                left.into_iter().enumerate().filter(|(at, _)| misfits.contains(at)).map(|(_, misfit)| misfit).collect();
            if left.len() == before {
                let Reachable { case, own, .. } = left.remove(0);
                parts.push((own, vec![case.clone()]));
            }
            left.retain(|misfit| {
                let part = parts.iter_mut().find(|(device, _)| misfit.is_served_by(space, device));
                part.map(|(_, cases)| cases.push(misfit.case.clone())).is_none()
            });
        }
        // A laboratory that runs out of time has then done the most.
        parts.sort_by_key(|(_, cases)| std::cmp::Reverse(cases.len()));
        let setting = |(number, (device, mut cases)): (usize, (Device, Vec<Arc<Case>>))| {
            // The fewest requests first, and cases with the same requests together.
            cases.sort_by_cached_key(|case| (case.needs.actions.len(), case.needs.actions.clone(), case.id.clone()));
            Setting { folder: format!("setting-{number:02}"), time: trial::time(&device, &cases, false), device, cases }
        };
        Plan { before: space.before.clone(), settings: (1..).zip(parts).map(setting).collect(), unreachable }
    }

    /// How long the whole run takes, not counting the provisioning.
    pub fn time(&self, can_reset: bool) -> Span {
        let time = |setting: &Setting| {
            if can_reset { trial::time(&setting.device, &setting.cases, true) } else { setting.time }
        };
        self.settings.iter().map(time).fold(Span::ZERO, |sum, time| sum + time)
    }

    /// The device as it is before this setting is provisioned.
    fn device_before(&self, index: usize) -> &Device {
        index.checked_sub(1).map_or(&self.before, |previous| &self.settings[previous].device)
    }
}

/// Tries the case by itself, in each variant of the group.
fn reach<'a>(space: &Space, case: &'a Arc<Case>) -> Result<Reachable<'a>, String> {
    let mut demand = space.demand(case)?;
    let (settings, mut tried) = (space.solve(&demand)?, Vec::<(Variant, CaseResult)>::new());
    for &variant in &demand.variants {
        let own = space.device(&demand, settings.clone(), variant);
        if let Some(objection) = space.objection(&own, case) {
            return Err(objection);
        }
        // Only floor control knows the variants apart.
        let known = tried.first().filter(|_| !case.needs.media).map(|(_, result)| result.clone());
        tried.push((variant, known.unwrap_or_else(|| trial::best(&own, case))));
    }
    let with = |verdicts: &[Verdict]| {
        tried.iter().filter(|(_, result)| verdicts.contains(&result.verdict)).collect::<Vec<_>>()
    };
    let mut serving = with(&[Verdict::Pass]);
    if serving.is_empty() {
        if let Some((_, late)) = with(&[Verdict::Inconclusive]).first().filter(|_| trial::needs_a_quicker_bench(case)) {
            return Err(format!("on this bench even a correct device is inconclusive: {}", late.reason));
        }
        serving = with(&[Verdict::Inconclusive, Verdict::Fail, Verdict::Error]);
    }
    // Where the number of levels caps every priority, floor control could get priorities wrong unseen.
    if case.needs.media && serving.iter().any(|(variant, _)| !variant.is_capped) {
        serving.retain(|(variant, _)| !variant.is_capped);
    }
    demand.variants = serving.iter().map(|(variant, _)| *variant).collect();
    let first = *demand.variants.first().ok_or_else(|| tried[0].1.reason.clone())?;
    Ok(Reachable { case, own: space.device(&demand, settings, first), demand })
}
