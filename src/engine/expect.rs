//! The steps that wait for a message from the device.

use super::blame::{Charge, Lateness};
use super::governing;
use super::journal::Heard;
use super::log::Role;
use super::media::Author;
use super::outcome::{Difference, Sign, Symptom};
use super::run::Run;
use super::signalling::conduct;
use super::stop::{Flow, Stop};
use super::timeline::{Mark, Occasion};
use super::window::Awaited;
use crate::script::{Expect, Step, StepKind};
use crate::spec::ANSWER_DELAY;
use crate::text::joined;
use crate::time::Instant;
use crate::wire::{Family, Ie, MessageType};

/// A message of the right type that was passed over, and how it differed.
struct Miss {
    /// Which of the open steps it came closest to.
    index: usize,
    heard: Heard,
    differences: Vec<Difference>,
}

enum Arrival {
    Match(usize, Heard),
    None(Option<Miss>),
}

impl<'a> Run<'a> {
    /// Expects each of the steps' messages, in whatever order they come.
    pub fn any_order(&mut self, steps: &'a [Step]) -> Flow {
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
                    self.lapsed = Some((open[0], self.timeline.stimulus()));
                    return required.map_or(Ok(()), |index| Err(self.unmet(&open, &open[index..=index], miss)));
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
            (Arrival::None(miss), None) => Err(self.unmet(&open, &open, miss)),
        }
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
            // An answer that came too late for an optional step must not be taken for the next one's.
            if required
                && !background
                && self.lapsed_for(&heard).is_some()
                && heard.time < self.timeline[open[0].anchor].earliest
            {
                self.refuse(open[0].step, position, &heard, String::new())?;
                continue;
            }
            let mut closest: Option<(usize, Vec<Difference>)> = None;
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
                    closest = Some((index, differences));
                }
            }
            if let Some((index, differences)) = &closest
                && self.is_meant_as_answer(&open[*index], &heard, differences)
                && self.tolerate(open[*index].step, Some(open[*index].expect), &heard, differences)
            {
                self.journal.claim(position, Role::Tolerated);
                return Ok(Arrival::Match(*index, heard));
            }
            match closest {
                _ if !background && !required => return Ok(Arrival::None(nearest)),
                Some((index, differences)) if !background => {
                    return Err(self.wrong_contents(open[index].step, Some(open[index].expect), &heard, differences));
                }
                None if !background => {
                    let text = format!("expected {}, but the device sent {}", names(open), self.name_of(&heard));
                    self.refuse(open[0].step, position, &heard, text)?;
                    continue;
                }
                Some((index, differences))
                    if nearest.as_ref().is_none_or(|miss| differences.len() < miss.differences.len()) =>
                {
                    nearest = Some(Miss { index, heard, differences });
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
        if expect.new_call && message.kind == MessageType::Announcement {
            self.type_source.note_own_call();
        }
        self.note_call(&message, Author::Device)?;
        self.mark(step, Mark::point(heard.time, heard.uncertainty, Occasion::Heard(message.kind)));
        Ok(())
    }

    /// Whether a message that differs from what a step wants is still the device's answer, and no mere background.
    fn is_meant_as_answer(&self, awaited: &Awaited, heard: &Heard, differences: &[Difference]) -> bool {
        let Mark { earliest, what, .. } = &self.timeline[awaited.anchor];
        // An announcement that follows a probe so closely is its answer, even if it does not say so.
        let is_unflagged = *what == Occasion::Sent(Some(MessageType::Probe))
            && heard.time - *earliest <= ANSWER_DELAY + self.allowance()
            && matches!(differences, [Difference { ie: Ie::ProbeResponse, .. }]);
        is_unflagged || !self.needs_no_cause(heard)
    }

    /// The finding when nothing that is `due` has come.
    fn unmet(&mut self, open: &[Awaited], due: &[Awaited], nearest: Option<Miss>) -> Stop {
        match nearest {
            Some(Miss { index, heard, differences }) if self.is_meant_as_answer(&open[index], &heard, &differences) => {
                self.wrong_contents(open[index].step, Some(open[index].expect), &heard, differences)
            }
            nearest => self.missing(due, nearest),
        }
    }

    fn missing(&mut self, open: &[Awaited], nearest: Option<Miss>) -> Stop {
        let Awaited { step, expect, anchor, most, .. } = open[0];
        let Mark { earliest, what, .. } = self.timeline[anchor].clone();
        let waited = self.now - earliest;
        let wanted = if nearest.is_some() { format!("matching {}", names(open)) } else { names(open) };
        let mut text = match &expect.window {
            Some(_) => format!("no {wanted} within {most} after {what}; the tester waited {waited}"),
            None => format!("no {wanted} in the {waited} after {what}"),
        };
        let instead = self.sent_instead(earliest).filter(|_| nearest.is_none());
        text.extend(instead.iter().map(|heard| format!("; the device sent {} instead", self.name_of(heard))));
        let governed_by = governing::sender(expect.kind, self.stimulus());
        let misnamed = nearest.as_ref().and_then(|miss| self.misnamed_bearer(&miss.heard));
        let (requirement, text) = misnamed.unwrap_or((self.chargeable(step, governed_by, self.now), text));
        let symptom = Symptom { governed_by, ..Symptom::of(Sign::Missing, Some(expect.kind)) };
        let mut deviation =
            self.deviation(Charge { step, requirement, heard: None, text, symptom, lateness: Lateness::CanExplain });
        deviation.frame = instead.map(|heard| heard.frame);
        if let Some(Miss { heard, differences, .. }) = nearest {
            let delay = heard.time - earliest;
            deviation.notes.insert(0, format!("the nearest miss is frame {}, {delay} after {what}", heard.frame));
            (deviation.frame, deviation.differences) = (Some(heard.frame), differences);
        }
        deviation.into()
    }

    /// The first message since `time` that passed as a repeat of an earlier one, and so can be a wrong answer.
    fn sent_instead(&self, time: Instant) -> Option<Heard> {
        let could_answer = |heard: &&Heard| {
            heard.decoded.message().is_some_and(|message| {
                !matches!(message.kind, MessageType::Announcement | MessageType::Rtp)
                    && !heard.is_routine
                    && !self.is_own_affair(message)
                    && (message.kind.family() != Family::Media || self.case.needs.media)
            })
        };
        self.journal.inbox().iter().filter(|heard| heard.time >= time).find(could_answer).cloned()
    }
}

fn names(open: &[Awaited]) -> String {
    let mut kinds: Vec<_> = open.iter().map(|awaited| awaited.expect.kind).collect();
    kinds.dedup();
    joined(kinds, " or ")
}
