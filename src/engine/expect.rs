//! The steps that judge what the device sends, and when.

use super::journal::Heard;
use super::media::Author;
use super::outcome::Difference;
use super::run::Run;
use super::signalling::conduct;
use super::stop::{Flow, Stop};
use super::strangers::is_of_unlisted_group;
use super::timeline::{Mark, MarkId, Occasion};
use super::{Deviation, Measurement, Role};
use crate::script::expr::Val;
use crate::script::{Expect, Silence, Step, StepKind};
use crate::spec::Severity;
use crate::text::joined;
use crate::time::{Instant, Span};
use crate::wire::{Ie, MessageType};

/// An `expect` step with its window worked out.
struct Awaited<'s> {
    step: &'s Step,
    expect: &'s Expect,
    anchor: MarkId,
    least: Option<Span>,
    /// The limit, or the time granted for a response where there is none.
    most: Span,
}

/// A message of the right type that was passed over, and how it differed.
struct Miss {
    heard: Heard,
    differences: Vec<Difference>,
}

enum Arrival {
    Match(usize, Heard),
    None(Option<Miss>),
}

impl<'a> Run<'a> {
    fn awaited<'s>(&self, step: &'s Step, expect: &'s Expect) -> Flow<Awaited<'s>> {
        let span = |expr| self.evaluate(expr, Val::to_span);
        let (least, most) = match &expect.window {
            Some(window) => (window.least.as_ref().map(span).transpose()?, span(&window.most)?),
            None => (None, self.device.timing.response),
        };
        Ok(Awaited { step, expect, anchor: self.anchor(step)?, least, most: most.min(crate::script::limits::DURATION) })
    }

    /// Expects each of the steps' messages, in whatever order they come.
    pub fn any_order(&mut self, steps: &[Step]) -> Flow {
        let mut open = Vec::new();
        for step in steps {
            if let (StepKind::Expect(expect), true) = (&step.kind, self.applies(step)?) {
                open.push(self.awaited(step, expect)?);
            }
        }
        while !open.is_empty() {
            let required = open.iter().position(|awaited| !awaited.expect.optional);
            match self.arrival(&open, required.is_some())? {
                Arrival::Match(index, heard) => self.take_match(&open.remove(index), heard)?,
                Arrival::None(miss) => {
                    return required.map_or(Ok(()), |index| Err(self.missing(&open[index..=index], miss)));
                }
            }
        }
        Ok(())
    }

    /// Picks the branch whose first message comes; failing all, one that expects none. Gives its remaining steps.
    pub fn one_of(&mut self, branches: &'a [Vec<Step>]) -> Flow<&'a [Step]> {
        let (mut open, mut rests, mut quiet) = (Vec::new(), Vec::new(), None);
        for branch in branches {
            match branch.split_first() {
                Some((step @ Step { kind: StepKind::Expect(expect), .. }, rest)) => {
                    open.push(self.awaited(step, expect)?);
                    rests.push(rest);
                }
                _ => quiet = quiet.or(Some(branch)),
            }
        }
        match (self.arrival(&open, quiet.is_none())?, quiet) {
            (Arrival::Match(index, heard), _) => self.take_match(&open[index], heard).map(|()| rests[index]),
            (Arrival::None(_), Some(branch)) => Ok(branch),
            (Arrival::None(miss), None) => Err(self.missing(&open, miss)),
        }
    }

    /// When the last of the windows closes; `None` while that depends on a reply that is still due.
    fn closing_time(&self, open: &[Awaited], required: bool) -> Option<Instant> {
        let timing = self.device.timing;
        open.iter().try_fold(Instant::EPOCH, |closing, awaited| {
            // A message that must come is awaited past its window, to say how late it was.
            let grace = if required && awaited.expect.window.is_some() { timing.response } else { Span::ZERO };
            Some(
                closing.max(
                    self.timeline[awaited.anchor].latest? + awaited.most + timing.allowance.on(awaited.most) + grace,
                ),
            )
        })
    }

    /// Works through the device's messages until one matches. If one is `required`, any other that
    /// is not background ends the case; if not, it is left for the steps that follow.
    fn arrival(&mut self, open: &[Awaited], required: bool) -> Flow<Arrival> {
        let (mut nearest, mut position): (Option<Miss>, usize) = (None, 0);
        loop {
            let closing = self.closing_time(open, required).unwrap_or(Instant::NEVER);
            let Some(heard) = self.journal.inbox().get(position).cloned() else {
                if self.take_input(closing)? {
                    continue;
                }
                return Ok(Arrival::None(nearest));
            };
            if heard.time > closing {
                return Ok(Arrival::None(nearest));
            }
            let background = self.is_background(&heard);
            let mut closest: Option<(&Awaited, Vec<Difference>)> = None;
            for (index, awaited) in open.iter().enumerate() {
                let Some(differences) = self.differences(awaited.expect, &heard)? else { continue };
                if background && heard.time < self.timeline[awaited.anchor].earliest {
                    continue;
                }
                if differences.is_empty() {
                    self.journal.claim(position, Role::Step(awaited.step.place.clone()));
                    return Ok(Arrival::Match(index, heard));
                }
                if closest.as_ref().is_none_or(|(_, fewest)| differences.len() < fewest.len()) {
                    closest = Some((awaited, differences));
                }
            }
            match closest {
                _ if !background && !required => return Ok(Arrival::None(nearest)),
                Some((awaited, differences)) if !background => {
                    return Err(self.wrong_contents(awaited.step, &heard, differences));
                }
                None if !background => {
                    let text = format!("expected {}, but the device sent {}", names(open), self.name_of(&heard));
                    return Err(self.blame(open[0].step, &heard, text));
                }
                Some((_, differences))
                    if nearest.as_ref().is_none_or(|miss| differences.len() < miss.differences.len()) =>
                {
                    nearest = Some(Miss { heard, differences });
                }
                _ => {}
            }
            position += 1;
        }
    }

    /// `None` if the datagram is not a message of the expected type at all.
    fn differences(&self, expect: &Expect, heard: &Heard) -> Flow<Option<Vec<Difference>>> {
        let Some(message) = self.message_of(heard).filter(|message| message.kind == expect.kind) else {
            return Ok(None);
        };
        conduct(self.device).differences(self, expect, heard, message).map(Some)
    }

    fn take_match(&mut self, awaited: &Awaited, heard: Heard) -> Flow {
        let (step, expect) = (awaited.step, awaited.expect);
        let Some(mut message) = heard.decoded.message().cloned() else { return Ok(()) };
        self.score.count_check();
        self.judge_delay(awaited, &heard)?;
        if !self.needs_no_cause(&heard) && heard.time >= self.timeline[self.timeline.stimulus()].earliest {
            self.doubts.note_action_time(self.timeline.note_reaction(heard.time));
        }
        self.save(&expect.save, &message);
        if let Some((ie, id)) = expect.sample.and_then(|ie| Some((ie, message.ies.identifier(ie)?))) {
            self.score.add_identifier(ie, id);
        }
        // An IE with no verdict on it may hold anything, so it teaches nothing unless the step asks about it.
        let unasked = |ie| !expect.new_call && expect.ies.iter().all(|(named, _)| *named != ie);
        let unreliable: Vec<_> =
            message.ies().map(|(ie, _)| ie).filter(|ie| self.is_waived(&message, *ie) && unasked(*ie)).collect();
        let key = self.key_of(&message);
        unreliable.into_iter().chain(heard.excused).for_each(|ie| message.ies.remove(ie));
        self.kept.change(key, heard.time, |version| {
            if expect.new_call {
                *version = Default::default();
            }
            version.adopt(&message);
            version.allow_repeats_of(message.kind);
        });
        self.note_call(&message, Author::Device)?;
        self.mark(step, Mark::point(heard.time, heard.uncertainty, Occasion::Heard(message.kind)));
        Ok(())
    }

    /// The three-way rule: inside limit and allowance, outside by more than the uncertainty, or between.
    fn judge_delay(&mut self, awaited: &Awaited, heard: &Heard) -> Flow {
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
        self.score.add_timing(measurement.clone());
        if beyond <= allowance {
            return Ok(());
        }
        let (kind, side, bound) =
            (awaited.expect.kind, if is_early { "early" } else { "late" }, if is_early { least } else { most });
        let mut text = format!("{kind} came {beyond} too {side}: {measured} after {what}, and ");
        text += &match (window.timer == kind.to_string(), least == most, is_early) {
            (true, ..) => format!("the limit is {bound}"),
            (_, true, _) => format!("{} is {bound}", window.timer),
            (_, _, true) => format!("{} is at least {bound}", window.timer),
            (_, _, false) => format!("{} is at most {bound}", window.timer),
        };
        let mut deviation = self.deviation(awaited.step, window.requirement, Some(heard), text);
        deviation.timing = Some(measurement);
        if beyond - allowance <= uncertainty {
            deviation.severity = Severity::Inconclusive;
            deviation.notes.push("the excess is within the tester's own uncertainty".to_owned());
        }
        Err(Stop::Deviation(Box::new(deviation)))
    }

    fn missing(&mut self, open: &[Awaited], nearest: Option<Miss>) -> Stop {
        let first = &open[0];
        let (what, most) = (self.timeline[first.anchor].what.clone(), first.most);
        let waited = self.now - self.timeline[first.anchor].earliest;
        let wanted = if nearest.is_some() { format!("matching {}", names(open)) } else { names(open) };
        let text = match &first.expect.window {
            Some(_) => format!("no {wanted} within {most} after {what}; the tester waited {waited}"),
            None => format!("no {wanted} in the {waited} after {what}"),
        };
        let misnamed = nearest.as_ref().and_then(|miss| self.misnamed_bearer(&miss.heard));
        let (requirement, text) = misnamed.unwrap_or((first.step.requirement, text));
        let mut deviation = self.deviation(first.step, requirement, None, text);
        if let Some(Miss { heard, differences }) = nearest {
            let delay = heard.time - self.timeline[first.anchor].earliest;
            deviation.notes.push(format!("the nearest miss is frame {}, {delay} after {what}", heard.frame));
            (deviation.frame, deviation.differences) = (Some(heard.frame), differences);
        }
        Stop::Deviation(Box::new(deviation))
    }

    fn wrong_contents(&mut self, step: &Step, heard: &Heard, differences: Vec<Difference>) -> Stop {
        let name = self.name_of(heard);
        let text = match &differences[..] {
            [Difference { ie, wanted, seen }] if wanted.len() + seen.len() < 100 => {
                format!("{name} has {ie} {seen}; wanted {wanted}")
            }
            many => {
                format!("{name} has the wrong {}", joined(many.iter().map(|difference| difference.ie), ", "))
            }
        };
        Stop::Deviation(Box::new(Deviation {
            differences,
            ..self.deviation(step, step.requirement, Some(heard), text)
        }))
    }

    fn blame(&mut self, step: &Step, heard: &Heard, text: String) -> Stop {
        let mut deviation = self.deviation(step, step.requirement, Some(heard), text);
        // An announcement is unexpected for what it holds, so that is what the reader needs.
        if let Some(message) = self.message_of(heard).filter(|message| message.kind == MessageType::Announcement) {
            deviation.differences = self.implied_differences(&[], false, heard, message);
        }
        Stop::Deviation(Box::new(deviation))
    }

    fn name_of(&self, heard: &Heard) -> String {
        match (self.message_of(heard), heard.decoded.message()) {
            (Some(message), _) => message.kind.to_string(),
            (None, Some(message)) => format!("a malformed {}", message.kind),
            (None, None) => "a datagram that is no message".to_owned(),
        }
    }

    pub fn silence(&mut self, step: &Step, silence: &Silence) -> Flow {
        let anchor = self.anchor(step)?;
        let (latest, length) = (self.latest(anchor)?, self.evaluate(&silence.length, crate::script::bounded_span)?);
        let Mark { earliest, uncertainty, what, .. } = self.timeline[anchor].clone();
        let allowance = self.device.timing.allowance.on(length);
        let (end, mut position) = (latest + length + allowance, 0);
        let names_group = silence.ies.iter().any(|(ie, _)| *ie == Ie::GroupId);
        loop {
            let Some(heard) = self.journal.inbox().get(position).cloned().filter(|heard| heard.time <= end) else {
                if position >= self.journal.inbox().len() && self.take_input(end)? {
                    continue;
                }
                break;
            };
            position += 1;
            let is_named = match self.message_of(&heard).filter(|message| Some(message.kind) == silence.kind) {
                Some(message) if !names_group && is_of_unlisted_group(self.device, message) => false,
                Some(message) => self.named_differences(&silence.ies, &heard, message)?.is_empty(),
                None => false,
            };
            let doubt = uncertainty + heard.uncertainty;
            let crossed = heard.time <= latest + self.allowance() + doubt;
            let forbidden = match self.is_background(&heard) {
                // A timer that must not run out sooner may do so within the allowance of its value.
                true => is_named && !crossed && heard.time < earliest + length - allowance - doubt,
                false => (is_named || silence.kind.is_none()) && (heard.time >= earliest || silence.race),
            };
            if forbidden && crossed && silence.race {
                position -= 1;
                self.journal.settle(position, Role::Excused);
                self.score.set_raced(true);
            } else if forbidden {
                let (name, delay) = (self.name_of(&heard), heard.time - earliest);
                let text = format!("the device sent {name} {delay} after {what}; none may come for {length}");
                return Err(self.blame(step, &heard, text));
            }
        }
        self.score.count_check();
        self.mark(step, Mark::point(end, Span::ZERO, Occasion::Silence));
        Ok(())
    }

    /// Deals with whatever no step has: background passes, and anything else fails the case.
    pub fn sweep(&mut self) -> Flow {
        while let Some(heard) = self.journal.inbox().front().cloned() {
            if let (false, Some(last)) = (self.is_background(&heard), self.case.steps.last()) {
                let text = format!("the device sent {}, which no step expects", self.name_of(&heard));
                return Err(self.blame(last, &heard, text));
            }
            self.journal.settle(0, Role::Background);
        }
        Ok(())
    }
}

fn names(open: &[Awaited]) -> String {
    let mut kinds: Vec<_> = open.iter().map(|awaited| awaited.expect.kind).collect();
    kinds.dedup();
    joined(kinds, " or ")
}
