//! The steps that act on the device: messages and user actions.

use super::media::Author;
use super::run::Run;
use super::signalling::conduct;
use super::stop::{Flow, Stop};
use super::timeline::{Mark, MarkId, Occasion};
use super::{Happening, Role};
use crate::script::expr::{Expr, Val};
use crate::script::{Injection, Schedule, Send, Step, UserAction};
use crate::spec::{Action, LinkKind};
use crate::time::{Instant, Span};
use crate::wire::{Family, Ie, Message, Value};
use std::net::SocketAddr;

impl Run<'_> {
    pub fn send(&mut self, step: &Step, send: &Send, schedule: &Schedule) -> Flow {
        let anchor = self.anchor(step)?;
        let was_idle = *self.stimulus() == Occasion::Start;
        let due = self.await_turn(anchor, schedule, false)?;
        let (injection, sent) = match send {
            Send::Message(injection) => {
                let (message, sent) = conduct(self.device).send(self, step, injection)?;
                (Some((injection, message)), sent)
            }
            Send::Raw(octets) => {
                let group = SocketAddr::new(self.device.group.address, self.device.port);
                (None, self.link.send(group, octets.clone().into())?)
            }
        };
        let adopted = injection.as_ref().filter(|(injection, message)| self.is_adopted(injection, message));
        let adopted = adopted.map(|(_, message)| message);
        let (time, uncertainty) = (sent.datagram.time, sent.uncertainty);
        let earlier_inputs = conduct(self.device).catch_up(self, &sent);
        self.now = self.now.max(time);
        self.overhear(&sent.datagram);
        self.journal.record(time, Happening::Sent(sent), Role::Step(step.place.clone()))?;
        earlier_inputs?;
        let what = Occasion::Sent(injection.as_ref().map(|(_, message)| message.kind));
        let mark = self.mark(step, Mark::point(time, uncertainty, what));
        self.note_lateness(was_idle, time + uncertainty - due);
        if let Some((injection, message)) = &injection {
            self.save(&injection.save, message);
        }
        if let Some(message) = adopted {
            let lingers = time + uncertainty + self.allowance();
            self.kept.change(self.key_of(message), lingers, |version| {
                self.type_source.note_message(message, &version.values);
                version.adopt(message);
            });
        }
        self.check_in_time(step, anchor, schedule, mark)
    }

    /// Whether a peer's message changes what the device holds of a call, or of its own alert.
    pub fn is_adopted(&self, injection: &Injection, message: &Message) -> bool {
        let group = message.ies.text(Ie::GroupId);
        injection.adopt
            && message.kind.family() != Family::Alert
            && group.is_none_or(|id| self.device.group_with_id(id.as_bytes()).is_some())
    }

    /// Makes a message's call the one that later steps mean.
    pub fn note_call(&mut self, message: &Message, author: Author) -> Flow {
        if message.ies.has(Ie::CallId) {
            self.call = self.key_of(message);
        }
        self.follow_sdp(message, author)
    }

    pub fn user_action(&mut self, step: &Step, action: &UserAction, schedule: &Schedule) -> Flow {
        let anchor = self.anchor(step)?;
        self.await_reply()?;
        let was_idle = *self.stimulus() == Occasion::Start;
        let due = self.await_turn(anchor, schedule, true)?;
        let (name, action) = (action.name, self.action(action)?);
        self.type_source.note_action(name);
        conduct(self.device).before_action(self, &action)?;
        let (time, what) = (self.link.request(&action)?, Occasion::Asked(name, action.clone()));
        let mark = self.mark(step, Mark { earliest: time, latest: None, uncertainty: Span::ZERO, what });
        self.journal.record(time, Happening::Asked(action.clone()), Role::Step(step.place.clone()))?;
        self.now = self.now.max(time);
        self.note_lateness(was_idle, time - due);
        let is_reset = action == Action::Reset;
        self.timeline.expect_reply(mark, action);
        if is_reset {
            self.start_afresh(mark)?;
        }
        self.check_in_time(step, anchor, schedule, mark)
    }

    /// A reset in mid-case also undoes `configure`, so the settings in force are asked for again.
    fn start_afresh(&mut self, reset: MarkId) -> Flow {
        let settled = self.latest(reset)? + self.allowance();
        if let Some(restart) = self.conditions.clock_restarts_at {
            self.clock.offset = restart - self.now;
        }
        self.wait_until(settled)?;
        self.kept.forget_all(settled);
        self.monitor.forget();
        if !self.conditions.configured.is_empty() {
            let action = Action::Configure(self.conditions.configured.clone());
            let time = self.link.request(&action)?;
            self.journal.record(time, Happening::Asked(action.clone()), Role::Unjudged)?;
            self.timeline.expect_reply(reset, action);
            self.await_reply()?;
            self.wait_until(self.now + self.device.timing.settle)?;
        }
        Ok(())
    }

    /// Waits until a stimulus can go without overtaking the one before, and gives the time it is due.
    fn await_turn(&mut self, anchor: MarkId, schedule: &Schedule, is_action: bool) -> Flow<Instant> {
        // Two datagrams share a path, and so do two actions; but a datagram and an action do not.
        if !self.timeline.has_reacted() && (self.timeline.acted_last() || is_action) {
            let margin = if self.timeline.acted_last() { Span::ZERO } else { self.device.timing.settle };
            let ready = self.latest(self.timeline.stimulus())? + self.allowance() + margin;
            self.wait_until(ready)?;
        }
        if self.device.link == LinkKind::Lockstep {
            // No time passes between two stimuli, so a crash on the first would be put down to the second.
            self.wait_until(self.now)?;
        }
        let Some(at) = &schedule.at else { return Ok(self.now) };
        let base = self.latest(anchor)?;
        let (due, ready) = (self.moment(at, base)?, self.now);
        self.wait_until(due)?;
        // A time that has passed already is no lateness of the tester's: `before` guards against that.
        Ok(due.max(ready))
    }

    /// An idle device has no timer that could run out, and all later times count from the first stimulus.
    fn note_lateness(&mut self, was_idle: bool, by: Span) {
        if !was_idle {
            self.doubts.note_lateness(by);
        }
    }

    fn check_in_time(&mut self, step: &Step, anchor: MarkId, schedule: &Schedule, mark: MarkId) -> Flow {
        let Some(before) = &schedule.before else { return Ok(()) };
        let Mark { earliest, uncertainty, .. } = self.timeline[anchor];
        let limit = self.moment(before, earliest)?;
        let allowance = self.device.timing.allowance.on(limit - earliest);
        let excess = self.latest(mark)? + self.timeline[mark].uncertainty + uncertainty + allowance - limit;
        if excess >= Span::ZERO {
            let what = &self.timeline[mark].what;
            return Err(Stop::Inconclusive(format!("{}: {what} came {excess} too late for this case", step.place)));
        }
        Ok(())
    }

    pub fn save(&mut self, saves: &[(crate::script::expr::Variable, Ie)], message: &Message) {
        for (variable, ie) in saves {
            self.variables[variable.0] = Some(Val::from(message.get(*ie)));
        }
        self.used_ids.extend([Ie::CallId, Ie::PriorityId].iter().filter_map(|ie| message.ies.identifier(*ie)));
    }

    pub fn id_text(&self, expr: &Expr) -> Flow<String> {
        match self.evaluate(expr, |value| value.to_ie(Ie::GroupId))? {
            Some(Value::Text(text)) => Ok(text.lossy().into_owned()),
            _ => Err(Stop::Error(format!("{}: an ID is needed here", expr.place))),
        }
    }

    fn action(&self, action: &UserAction) -> Flow<Action> {
        let group = action.group.as_ref().map_or(Ok(self.device.group.id.clone()), |expr| self.id_text(expr))?;
        let callee = (self.id_text(&action.peer)?, self.device.tester);
        Ok(Action::new(action.name, action.call_type, action.commencement.unwrap_or_default(), group, callee))
    }
}
