//! The walk through a case's steps.

use super::journal::Observer;
use super::link::Link;
use super::outcome::{Conditions, Outcome};
use super::run::Run;
use super::signalling::conduct;
use super::stop::{Flow, Stop};
use super::timeline::{Mark, Occasion};
use crate::script::expr::Val;
use crate::script::{Case, Repeat, Step, StepKind, limits};
use crate::spec::Severity;
use crate::time::Span;
use std::collections::BTreeSet;

/// Runs a case on a device that is idle and configured as `conditions` says.
pub fn run(case: &Case, conditions: Conditions, link: &mut dyn Link) -> Outcome {
    run_observed(case, conditions, link, None)
}

pub fn run_observed(case: &Case, conditions: Conditions, link: &mut dyn Link, observer: Option<Observer>) -> Outcome {
    let mut run = Run::new(case, &conditions, link, observer);
    let ending = run.whole_case();
    let ending = run.check_life(ending).and(run.link.listen(&BTreeSet::new()).map_err(Stop::from));
    let (result, log) = run.conclude(ending);
    Outcome::new(result, Some(conditions), log)
}

impl<'a> Run<'a> {
    fn whole_case(&mut self) -> Flow {
        self.steps(&self.case.preamble)?;
        self.timeline.begin_body(self.now);
        self.score.forget_checks();
        match self.steps(&self.case.steps) {
            // A warning in the last step, about something other than the purpose. The device must still be alive.
            Err(Stop::Deviation(aside))
                if aside.severity == Severity::Warning && aside.requirement != self.case.requirements[0] =>
            {
                self.score.add_finding(*aside);
                return Ok(());
            }
            ending => ending?,
        }
        let (stimulus, is_unanswered) = (self.timeline.stimulus(), !self.timeline.has_reacted());
        if is_unanswered && self.timeline.previous() == stimulus {
            let settled = self.latest(stimulus)? + self.allowance();
            self.wait_until(settled)?;
        } else if is_unanswered && self.timeline.acted_last() {
            // Until its reply, the last action may still take effect.
            self.latest(stimulus)?;
            self.wait_until(self.now)?;
        }
        // The case is over. What the device's timers bring while an operator confirms is no part of it.
        let judged = self.journal.inbox().len();
        self.await_reply()?;
        self.journal.keep_only(judged);
        conduct(self.device).close(self)?;
        self.sweep()
    }

    pub fn steps(&mut self, steps: &'a [Step]) -> Flow {
        steps.iter().try_for_each(|step| self.step(step))
    }

    fn step(&mut self, step: &'a Step) -> Flow {
        self.count_step(step)?;
        if !self.applies(step)? {
            return Ok(());
        }
        match &step.kind {
            StepKind::Send(send, schedule) => self.send(step, send, schedule),
            StepKind::User(action, schedule) => self.user_action(step, action, schedule),
            StepKind::Expect(_) => self.any_order(std::slice::from_ref(step)),
            StepKind::AnyOrder(steps) => self.any_order(steps),
            StepKind::OneOf(branches) => self.one_of(branches).and_then(|rest| self.steps(rest)),
            StepKind::Silence(silence) => self.silence(step, silence),
            StepKind::Permit(permit) => self.permit(step, permit),
            StepKind::Uniform(name) => self.uniform(step, name),
            StepKind::Wait(moment) => {
                let anchor = self.anchor(step)?;
                let base = self.latest(anchor)?;
                let until = self.moment(moment, base)?;
                self.wait_until(until)?;
                self.mark(step, Mark::point(until, Span::ZERO, Occasion::Wait));
                Ok(())
            }
            StepKind::Let(assignments) => assignments.iter().try_for_each(|(variable, expr)| {
                self.variables[variable.0] = Some(self.evaluate(expr, |value| Ok(value.clone()))?);
                Ok(())
            }),
            StepKind::Call(values) => values.iter().try_for_each(|(ie, expr)| {
                let value = expr.as_ref().map(|expr| self.evaluate(expr, |value| value.to_ie(*ie))).transpose()?;
                self.kept.change(self.call, self.now + self.allowance(), |version| match value {
                    Some(value) => version.set(*ie, value),
                    None => version.waived.extend([*ie]),
                });
                Ok(())
            }),
            StepKind::Skip(reason) => Err(Stop::Skipped(reason.clone())),
            StepKind::Repeat(repeat) => self.repeat(step, repeat),
            StepKind::Group(steps) => self.steps(steps),
        }
    }

    fn repeat(&mut self, step: &Step, repeat: &'a Repeat) -> Flow {
        let times = self.evaluate(&repeat.times, |value| value.to_count(limits::REPEAT))?;
        let (mut counted, mut lost, raced_before) = (0, 0, self.score.set_raced(false));
        while counted < times {
            self.count_step(step)?;
            self.variables[repeat.round.0] = Some(Val::number(counted + 1));
            if !repeat.condition.as_ref().map_or(Ok(true), |condition| self.evaluate(condition, Val::to_bool))? {
                break;
            }
            let (lateness, checks) = (self.doubts.lateness(), self.score.checks());
            self.steps(&repeat.steps)?;
            if self.score.checks() > checks {
                // The round passed its checks, so being late did no harm there.
                self.doubts.forgive(lateness);
            }
            *(if self.score.set_raced(false) { &mut lost } else { &mut counted }) += 1;
            if lost > 10 * times + 20 {
                return Err(Stop::Inconclusive(format!(
                    "{}: in {lost} rounds the device's message came within the allowance of the tester's",
                    step.place
                )));
            }
        }
        self.score.set_raced(raced_before);
        Ok(())
    }
}
