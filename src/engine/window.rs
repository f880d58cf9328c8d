//! When an expected message may come, and the finding if it comes at another time.

use super::blame::{Charge, Lateness};
use super::journal::Heard;
use super::outcome::{Sign, Symptom};
use super::run::Run;
use super::stop::Flow;
use super::timeline::{Mark, MarkId};
use crate::monitor::Measurement;
use crate::script::expr::Val;
use crate::script::{Expect, Step, limits};
use crate::time::{Instant, Span};

/// An `expect` step with its window worked out.
#[derive(Clone, Copy)]
pub struct Awaited<'a> {
    pub step: &'a Step,
    pub expect: &'a Expect,
    pub anchor: MarkId,
    pub least: Option<Span>,
    /// The limit, or the time granted for a response where there is none.
    pub most: Span,
}

impl<'a> Run<'a> {
    pub fn awaited(&self, step: &'a Step, expect: &'a Expect) -> Flow<Awaited<'a>> {
        let span = |expr| self.evaluate(expr, Val::to_span);
        let (least, most) = match &expect.window {
            Some(window) => (window.least.as_ref().map(span).transpose()?, span(&window.most)?),
            None => (None, self.device.timing.response),
        };
        Ok(Awaited { step, expect, anchor: self.anchor(step)?, least, most: most.min(limits::DURATION) })
    }

    /// When the last of the windows closes; `None` while that depends on a reply that is still due.
    pub fn closing_time(&self, open: &[Awaited], required: bool) -> Option<Instant> {
        let timing = self.device.timing;
        open.iter().try_fold(Instant::EPOCH, |closing, awaited| {
            // A message that must come is awaited past its window, to say how late it was.
            let grace = if required && awaited.expect.window.is_some() { timing.response } else { Span::ZERO };
            let end = self.timeline[awaited.anchor].latest? + awaited.most + timing.allowance.on(awaited.most);
            Some(closing.max(end + grace))
        })
    }

    /// The optional step whose message this is, if it came after that step's window and before any new stimulus.
    pub fn lapsed_for(&self, heard: &Heard) -> Option<Awaited<'a>> {
        let (awaited, stimulus) = self.lapsed?;
        let is_uncaused = self.timeline.stimulus_after(stimulus).is_none_or(|next| heard.time < next.earliest);
        let is_late = self.closing_time(&[awaited], false).is_some_and(|closing| heard.time > closing);
        let is_same = self.message_of(heard).is_some_and(|message| message.kind == awaited.expect.kind);
        (is_uncaused && is_late && is_same && awaited.expect.window.is_some()).then_some(awaited)
    }

    /// The three-way rule: inside limit and allowance, outside by more than the uncertainty, or between.
    pub fn judge_delay(&mut self, awaited: &Awaited, heard: &Heard) -> Flow {
        let Some(window) = &awaited.expect.window else { return Ok(()) };
        let Mark { earliest, latest, uncertainty, what } = self.timeline[awaited.anchor].clone();
        let (rule, measured) = (self.device.timing.allowance, heard.time - earliest);
        let (least, most) = (awaited.least.unwrap_or(Span::ZERO), awaited.most);
        // The time that a user action takes is granted on top.
        let above = rule.on(most) + (latest.unwrap_or(heard.time).max(earliest) - earliest);
        let below = awaited.least.map_or(Span::ZERO, |least| rule.on(least));
        let is_early = measured < least;
        let (allowance, beyond) = if is_early { (below, least - measured) } else { (above, measured - most) };
        let (uncertainty, from) = (uncertainty + heard.uncertainty, earliest - self.conditions.start);
        let measurement =
            Measurement { name: window.timer.clone(), measured, least, most, allowance, uncertainty, from };
        if beyond <= allowance {
            self.score.add_timing(measurement);
            return Ok(());
        }
        self.score.add_timing(measurement.clone());
        let kind = awaited.expect.kind;
        let (sign, side, bound) = if is_early { (Sign::Early, "early", least) } else { (Sign::Late, "late", most) };
        let limit = match (window.timer == kind.to_string(), least == most, is_early) {
            (true, ..) => format!("the limit is {bound}"),
            (_, true, _) => format!("{} is {bound}", window.timer),
            (_, _, true) => format!("{} is at least {bound}", window.timer),
            (_, _, false) => format!("{} is at most {bound}", window.timer),
        };
        let text = match measured < Span::ZERO {
            true => format!("{kind} came {} before {what}, so it is no answer to that", measured.abs()),
            false => format!("{kind} came {beyond} too {side}: {measured} after {what}, and {limit}"),
        };
        // A slow answer to the very last stimulus is slow however late that left.
        let is_slow_answer = !is_early && awaited.anchor == self.timeline.stimulus() && !self.needs_no_cause(heard);
        let mut deviation = self.deviation(Charge {
            step: awaited.step,
            requirement: window.requirement,
            heard: Some(heard),
            text,
            symptom: Symptom::of(sign, Some(kind)),
            lateness: if is_slow_answer { Lateness::CannotExplain } else { Lateness::CanExplain },
        });
        deviation.timing = Some(measurement);
        if beyond - allowance <= uncertainty {
            deviation.excuse("the excess is within the tester's own uncertainty".to_owned());
        }
        self.go_on_if_tolerated(deviation, heard)
    }
}
