//! The steps that judge what the device must not send, and the rule on messages that no step expects.

use super::journal::Heard;
use super::log::Role;
use super::run::Run;
use super::stop::{Flow, Stop};
use super::timeline::{Mark, Occasion};
use crate::script::{Silence, Step, bounded_span};
use crate::time::Span;
use crate::wire::{Family, Ie};

impl Run<'_> {
    pub fn silence(&mut self, step: &Step, silence: &Silence) -> Flow {
        let anchor = self.anchor(step)?;
        let (latest, length) = (self.latest(anchor)?, self.evaluate(&silence.length, bounded_span)?);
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
            let is_named = match self.message_of(&heard).filter(|message| Some(message.kind) == silence.kind) {
                Some(message) if !names_group && self.is_own_affair(message) => false,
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
                self.journal.settle(position, Role::Excused);
                self.score.set_raced(true);
            } else if forbidden {
                let (name, delay) = (self.name_of(&heard), heard.time - earliest);
                let text = format!("the device sent {name} {delay} after {what}; none may come for {length}");
                match is_named {
                    true => return Err(self.forbidden(step, &heard, text)),
                    false => self.refuse(step, position, &heard, text)?,
                }
            } else {
                position += 1;
            }
        }
        if silence.kind.is_some_and(|kind| kind.family() == Family::Media) && self.media.own.is_none() {
            let why = "no SDP has given ports for speech and floor control, so the tester could not listen";
            return Err(Stop::Inconclusive(format!("{}: {why}", step.place)));
        }
        if length > Span::ZERO {
            self.score.count_check();
        }
        self.mark(step, Mark::point(end, Span::ZERO, Occasion::Silence));
        Ok(())
    }

    /// Ends the case on a message in the inbox that no step wants, or takes it out if that is tolerated.
    pub fn refuse(&mut self, step: &Step, position: usize, heard: &Heard, text: String) -> Flow {
        match self.lapsed_for(heard) {
            Some(lapsed) => self.judge_delay(&lapsed, heard)?,
            None => self.unexpected(step, heard, text)?,
        }
        self.journal.settle(position, Role::Tolerated);
        Ok(())
    }

    /// Deals with whatever no step has: background passes, and anything else fails the case.
    pub fn sweep(&mut self) -> Flow {
        while let Some(heard) = self.journal.inbox().front().cloned() {
            match self.case.steps.last().filter(|_| !self.is_background(&heard)) {
                Some(last) => {
                    let text = format!("the device sent {}, which no step expects", self.name_of(&heard));
                    self.refuse(last, 0, &heard, text)?;
                }
                None => self.journal.settle(0, Role::Background),
            }
        }
        Ok(())
    }
}
