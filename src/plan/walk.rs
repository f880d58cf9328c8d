//! The run of one setting, which blames the device only once it is seen to have that setting.
//!
//! On the wire a timer that the device gets wrong looks like one that it was never given. So a deviation
//! that a [`Slip`] explains counts only if a case that passed rules the slip out, or if the laboratory
//! vouches for the setting.

use super::slips::{self, Slip};
use super::trial::{self, Past};
use super::{Knob, Plan};
use crate::engine::{CaseResult, Outcome, Verdict};
use crate::script::{Case, Setting as Value};
use crate::spec::{Device, Severity};
use crate::text::joined;
use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;

/// The bench and the people at it.
pub trait Laboratory {
    type Error;

    fn run(&mut self, case: &Case) -> Outcome;

    /// A result replaces an earlier one of its case. An error ends the walk.
    fn record(&mut self, case: &Case, outcome: Outcome) -> Result<(), Self::Error>;

    fn decide(&mut self, doubt: &Doubt) -> Decision;
}

/// Why the device may not have its setting.
pub struct Doubt {
    /// Completes "the device behaves as if ...".
    pub text: String,
    /// Whether a whole document or setting seems to be missing, and not one value.
    pub is_wholesale: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Decision {
    /// The device has the setting, so its deviations are its own.
    Vouch,
    /// Such cases are inconclusive, and the run goes on.
    GoOn,
    /// The device is to be provisioned again. The cases in doubt end in error, so that they run again.
    Stop,
}

#[derive(Debug, PartialEq)]
pub enum Walked {
    Through,
    /// With the text of the doubt.
    Stopped(String),
}

/// A search for a case that tells a slip from the setting gives up after this many.
const MOST_CANDIDATES: usize = 40;
/// A device that has a fault of its own may spoil such a case, so a few more are tried.
const MOST_SPOILT: usize = 4;

struct Walk<'a, L> {
    plan: &'a Plan,
    index: usize,
    device: &'a Device,
    laboratory: &'a mut L,
    /// The cases of the setting, the quickest first.
    by_time: Vec<&'a Case>,
    left: VecDeque<&'a Case>,
    /// Any other case of the setting may run as a check, but its result is not recorded.
    due: &'a [Arc<Case>],
    past: Past<'a>,
    /// Those that ran and did not pass.
    troubled: Vec<(&'a Case, Past<'a>)>,
    /// Only those of this sitting: the device may have been changed since an earlier one.
    passed: Vec<(&'a Case, Past<'a>, CaseResult)>,
    /// The slips that are not ruled out. Wholesale ones are under `None`, and so come first.
    open: BTreeMap<Option<Knob>, Vec<Slip>>,
    decisions: BTreeMap<String, Decision>,
    is_vouched_for: bool,
}

/// A case that has run and is not recorded yet.
struct Held<'a> {
    case: &'a Case,
    past: Past<'a>,
    outcome: Outcome,
}

impl Plan {
    /// Runs these cases of a setting, on a device that the laboratory has just provisioned with it.
    pub fn walk<L: Laboratory>(
        &self,
        index: usize,
        cases: &[Arc<Case>],
        laboratory: &mut L,
    ) -> Result<Walked, L::Error> {
        let device = &self.settings[index].device;
        let mut by_time: Vec<&Case> = self.settings[index].cases.iter().map(|case| &**case).collect();
        by_time.sort_by_cached_key(|case| trial::time_of(device, case, false));
        let open = Knob::all().map(|knob| (Some(knob), slips::of_knob(self, index, knob)));
        let open = open.chain([(None, slips::stale(self, index))]).collect();
        let left = cases.iter().map(|case| &**case).collect();
        let (passed, decisions) = Default::default();
        let mut walk = Walk {
            plan: self,
            index,
            device,
            laboratory,
            by_time,
            left,
            due: cases,
            past: Past::Greeting,
            troubled: Vec::new(),
            passed,
            open,
            decisions,
            is_vouched_for: false,
        };
        walk.put_checks_first();
        while let Some(case) = walk.left.pop_front() {
            let held = walk.run(case);
            if let Some(doubt) = walk.judge(held)? {
                return Ok(Walked::Stopped(doubt));
            }
        }
        Ok(Walked::Through)
    }
}

impl<'a, L: Laboratory> Walk<'a, L> {
    /// A document that was not loaded should show within minutes, and before passes are claimed.
    fn put_checks_first(&mut self) {
        let mut checks: Vec<&Case> = Vec::new();
        for slip in slips::stale(self.plan, self.index) {
            if !checks.iter().any(|case| slip.is_ruled_out_by(self.device, Past::Nothing, case, None)) {
                checks.extend(self.witness(&slip));
            }
        }
        self.left.retain(|case| checks.iter().all(|check| check.id != case.id));
        checks.into_iter().rev().for_each(|check| self.left.push_front(check));
    }

    /// The quickest case that has not run, and whose pass would rule the slip out.
    fn witness(&self, slip: &Slip) -> Option<&'a Case> {
        let (knobs, mut candidates) = (slip.knobs(self.device), self.by_time.clone());
        let has_run = self.passed.iter().map(|(case, ..)| case).chain(self.troubled.iter().map(|(case, _)| case));
        candidates.retain(|case| has_run.clone().all(|other| other.id != case.id));
        // What has spoilt one case is likely to spoil its neighbours.
        let is_near_trouble = |case: &Case| self.troubled.iter().any(|(other, _)| other.areas().eq(case.areas()));
        candidates.sort_by_key(|case| (remoteness(&knobs, case), is_near_trouble(case)));
        candidates
            .into_iter()
            .take(MOST_CANDIDATES)
            .find(|case| slip.is_ruled_out_by(self.device, Past::Nothing, case, None))
    }

    fn record(&mut self, case: &Case, outcome: Outcome) -> Result<(), L::Error> {
        let is_due = self.due.iter().any(|due| due.id == case.id);
        if is_due { self.laboratory.record(case, outcome) } else { Ok(()) }
    }

    fn run(&mut self, case: &'a Case) -> Held<'a> {
        let outcome = self.laboratory.run(case);
        if outcome.result.verdict == Verdict::Pass {
            self.passed.push((case, self.past, outcome.result.clone()));
        } else {
            self.troubled.push((case, self.past));
        }
        Held { case, past: std::mem::replace(&mut self.past, Past::Case(case)), outcome }
    }

    /// Records the case, and any that ran to clear a doubt about it. Gives the doubt that stops the walk.
    fn judge(&mut self, first: Held<'a>) -> Result<Option<String>, L::Error> {
        let mut held = VecDeque::from([first]);
        while let Some(mut next) = held.pop_front() {
            let suspects = self.suspects(&next, &mut held);
            let Some(doubt) = self.doubt(&suspects) else {
                self.record(next.case, next.outcome)?;
                continue;
            };
            let decision = self.decisions.get(&doubt.text).copied().unwrap_or_else(|| self.laboratory.decide(&doubt));
            let reason = format!(
                "the device was not shown to have {}: it behaves as if {}",
                self.plan.settings[self.index].folder, doubt.text
            );
            match decision {
                Decision::Vouch => self.is_vouched_for = true,
                Decision::GoOn => excuse(&mut next.outcome, Verdict::Inconclusive, &reason),
                Decision::Stop => {
                    held.push_front(next);
                    return self.void(held, &suspects, &reason).map(|()| Some(doubt.text));
                }
            }
            self.decisions.insert(doubt.text, decision);
            self.record(next.case, next.outcome)?;
        }
        Ok(None)
    }

    /// The slips that explain what the device did, and that no case rules out. Cases that had to run
    /// for that are added to `held`.
    fn suspects(&mut self, subject: &Held<'a>, held: &mut VecDeque<Held<'a>>) -> Vec<Suspect> {
        let (real, device, mut suspects) = (&subject.outcome.result, self.device, Vec::new());
        let is_judged = matches!(real.verdict, Verdict::Pass | Verdict::Inconclusive | Verdict::Fail);
        if self.is_vouched_for || !is_judged || trial::is_clean(real) {
            return suspects;
        }
        for (knob, mut slips) in std::mem::take(&mut self.open) {
            let (case, past) = (subject.case, subject.past);
            let is_settled =
                |suspects: &[Suspect]| suspects.iter().any(|own| own.is_wholesale || own.knobs == Vec::from_iter(knob));
            slips.retain(|slip| {
                if is_settled(&suspects) || !slip.explains(device, past, case, real) {
                    return true;
                }
                let stands = !self.rules_out(slip, held);
                suspects.extend(stands.then(|| Suspect {
                    text: slip.text.clone(),
                    knobs: slip.knobs(self.device),
                    is_wholesale: knob.is_none(),
                }));
                stands
            });
            self.open.insert(knob, slips);
        }
        suspects
    }

    fn rules_out(&mut self, slip: &Slip, held: &mut VecDeque<Held<'a>>) -> bool {
        let knobs = slip.knobs(self.device);
        let mut passed: Vec<_> = self.passed.iter().collect();
        passed.sort_by_key(|(case, ..)| remoteness(&knobs, case));
        if passed
            .iter()
            .take(MOST_CANDIDATES)
            .any(|(case, past, real)| slip.is_ruled_out_by(self.device, *past, case, Some(real)))
        {
            return true;
        }
        let recent = self.troubled.iter().rev().take(2 * MOST_SPOILT);
        for _ in recent.filter(|(case, past)| slip.disturbs(self.device, *past, case)).count()..MOST_SPOILT {
            let Some(witness) = self.witness(slip) else { break };
            self.left.retain(|case| case.id != witness.id);
            let run = self.run(witness);
            let real = &run.outcome.result;
            let is_ruled_out =
                real.verdict == Verdict::Pass && slip.is_ruled_out_by(self.device, run.past, witness, Some(real));
            held.push_back(run);
            if is_ruled_out {
                return true;
            }
        }
        false
    }

    fn doubt(&self, suspects: &[Suspect]) -> Option<Doubt> {
        let is_wholesale = suspects.first()?.is_wholesale;
        Some(Doubt { text: joined(suspects.iter().map(|suspect| &suspect.text), ", or "), is_wholesale })
    }

    /// Ends in error the cases that are not recorded yet, and those that passed but depend on a value in doubt.
    fn void(&mut self, held: VecDeque<Held<'a>>, suspects: &[Suspect], reason: &str) -> Result<(), L::Error> {
        let depends = |case: &Case| suspects.iter().any(|suspect| suspect.knobs.iter().any(|knob| knob.concerns(case)));
        let passed = self
            .passed
            .drain(..)
            .filter(|(case, ..)| depends(case) && held.iter().all(|other| other.case.id != case.id));
        let passed: Vec<_> = passed.map(|(case, _, result)| (case, Outcome::new(result, None, Vec::new()))).collect();
        for (case, mut outcome) in held.into_iter().map(|held| (held.case, held.outcome)).chain(passed) {
            excuse(&mut outcome, Verdict::Error, reason);
            self.record(case, outcome)?;
        }
        Ok(())
    }
}

/// A case whose steps use a value is likelier to show it than one that only sets a bound for it.
fn remoteness(knobs: &[Knob], case: &Case) -> (bool, bool) {
    let is_used = |knob: &Knob| match knob {
        Knob::Value(value @ Value::Timer(_)) => case.needs.known.contains(value),
        other => other.concerns(case),
    };
    (!knobs.iter().any(is_used), !knobs.iter().any(|knob| knob.concerns(case)))
}

struct Suspect {
    text: String,
    knobs: Vec<Knob>,
    is_wholesale: bool,
}

/// Takes the blame off the device. What it did stays in the findings.
fn excuse(outcome: &mut Outcome, verdict: Verdict, reason: &str) {
    // So that the evidence, judged again, does not blame the device either.
    outcome.conditions.iter_mut().for_each(|conditions| conditions.interference = Some(reason.to_owned()));
    let result = &mut outcome.result;
    result.findings.iter_mut().for_each(|finding| finding.severity = Severity::Inconclusive);
    let seen = result.findings.first().map(|finding| format!(" ({})", finding.text)).unwrap_or_default();
    (result.verdict, result.reason) = (verdict, format!("{reason}{seen}"));
}
