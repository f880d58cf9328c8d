//! The ways in which a device may not have its setting, and what each would look like.
//!
//! The reference UE is provisioned with the slip and plays the case. That can only ever excuse a device.

use super::trial::{self, Past, SEEDS, is_clean};
use super::{Knob, Plan};
use crate::documents::{Kind, RepeatUnit, Scale};
use crate::engine::{CaseResult, Deviation, Verdict};
use crate::script::{Case, Setting as Value};
use crate::spec::Device;
use crate::text::Named;
use crate::time::Span;

pub struct Slip {
    /// Completes "the device behaves as if ...".
    pub text: String,
    /// The one value that is wrong; `None` if a whole document or setting is.
    knob: Option<Knob>,
    actual: Device,
}

/// Values that are plainly off, and just measurably so.
const FACTORS: [(i64, i64); 4] = [(1, 4), (4, 1), (3, 4), (4, 3)];
const WRONG_UNIT: [(i64, i64); 2] = [(1, 1000), (1000, 1)];

/// The slips of a device that was left with what it had, wholly or in one document.
pub fn stale(plan: &Plan, index: usize) -> Vec<Slip> {
    let planned = &plan.settings[index].device;
    let names = plan.settings.iter().map(|setting| (&setting.device, setting.folder.as_str()));
    let mut slips = Vec::new();
    for (other, name) in names.chain([(&plan.before, "the time before the plan")]) {
        let mut add = |text: String, is_stale: &dyn Fn(&Knob) -> bool| {
            let mut actual = planned.clone();
            Knob::differing(planned, other).filter(is_stale).for_each(|knob| knob.copy(other, &mut actual));
            slips.extend((actual != *planned).then_some(Slip { text, knob: None, actual }));
        };
        add(format!("it had the values of {name}"), &|_| true);
        if std::ptr::eq(other, plan.device_before(index)) {
            for kind in Kind::ALL {
                add(format!("it still had the {kind} of {name}"), &|knob| knob.document(planned) == Some(*kind));
            }
        }
    }
    slips
}

/// The slips in one value.
pub fn of_knob(plan: &Plan, index: usize, knob: Knob) -> Vec<Slip> {
    let planned = &plan.settings[index].device;
    let changed = |change: &dyn Fn(&mut Device)| {
        let mut actual = planned.clone();
        change(&mut actual);
        actual
    };
    let mut devices = match knob {
        Knob::Value(Value::Timer(timer)) => {
            let is_unit_sure =
                Scale::of(timer, planned.profile, RepeatUnit::default()).is_none_or(|scale| scale.is_unit_sure);
            let factors = FACTORS.into_iter().chain(WRONG_UNIT.into_iter().filter(|_| !is_unit_sure));
            let spans = factors.filter_map(|(times, over)| {
                Some(planned.settings.timer(timer)?.scaled(times, over).max(Span::millis(1)))
            });
            spans.map(|span| changed(&|device| device.settings.timers.extend([(timer, span)]))).collect()
        }
        Knob::Value(Value::Counter(counter)) => {
            let count = planned.settings.counter(counter);
            [1, count * 4, (count - 1).max(1), count + 1]
                .map(|count| changed(&|device| device.settings.counters.extend([(counter, count)])))
                .to_vec()
        }
        Knob::Value(Value::Switch(switch)) => {
            vec![changed(&|device| device.settings.switches.extend([(switch, !planned.settings.is_on(switch))]))]
        }
        Knob::Right(right) => vec![changed(&|device| device.set_right(right, !planned.has_right(right)))],
        Knob::Queueing => vec![changed(&|device| device.floor_queueing ^= true)],
        Knob::Priorities => [0, 255]
            .map(|level| changed(&|device| device.peers.iter_mut().for_each(|peer| peer.priority = Some(level))))
            .to_vec(),
    };
    let others = plan.settings.iter().map(|setting| &setting.device).chain([&plan.before]);
    devices.extend(others.map(|other| changed(&|device| knob.copy(other, device))));
    let (right, mut slips) = (knob.shown(planned), Vec::<Slip>::new());
    for actual in devices {
        if knob.shown(&actual) != right && slips.iter().all(|slip| slip.actual != actual) {
            slips.push(Slip { text: format!("{knob} were not {right}"), knob: Some(knob), actual });
        }
    }
    slips
}

fn is_same(one: &Deviation, other: &Deviation) -> bool {
    one.steps == other.steps && (!one.steps.is_empty() || one.requirement == other.requirement)
}

impl Slip {
    /// The values that it gets wrong.
    pub fn knobs(&self, planned: &Device) -> Vec<Knob> {
        Knob::differing(planned, &self.actual).collect()
    }

    /// Whether the case can tell this slip from the setting at all.
    pub fn disturbs(&self, planned: &Device, past: Past, case: &Case) -> bool {
        !is_clean(&trial::play(planned, &self.actual, past, case, SEEDS[0]))
    }

    /// Whether a correct device with this slip can give the result that the real one gave.
    pub fn explains(&self, planned: &Device, past: Past, case: &Case, real: &CaseResult) -> bool {
        for seed in SEEDS {
            let slipped = trial::play(planned, &self.actual, past, case, seed);
            let is_alike = slipped.findings.iter().any(|one| real.findings.iter().any(|other| is_same(one, other)));
            // With many values wrong, where a case goes astray says little.
            let is_lost = self.knob.is_none() && real.verdict > Verdict::Pass && slipped.verdict > Verdict::Pass;
            if (is_alike || is_lost) && is_clean(&trial::play(planned, planned, past, case, seed)) {
                return true;
            } else if is_clean(&slipped) && self.knob.is_some_and(|knob| !knob.concerns(case)) {
                // Most values do not matter to a case, and one trial shows that.
                break;
            }
        }
        false
    }

    /// Whether a correct device with this slip could not have had this result. With no `real` result,
    /// whether a clean pass would rule the slip out.
    pub fn is_ruled_out_by(&self, planned: &Device, past: Past, case: &Case, real: Option<&CaseResult>) -> bool {
        let is_shared =
            |one: &Deviation| real.is_some_and(|real| real.findings.iter().any(|other| is_same(one, other)));
        SEEDS.into_iter().zip([Past::Nothing, past, Past::Nothing]).all(|(seed, past)| {
            let slipped = trial::play(planned, &self.actual, past, case, seed);
            slipped.verdict > Verdict::Pass || !slipped.findings.iter().all(is_shared)
        })
    }
}
