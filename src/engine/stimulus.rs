//! The steps that act on the device: messages and user actions.

use super::compose::damaged;
use super::media::Author;
use super::run::{Flow, Mark, MarkId, Run, Stop};
use super::{Happening, Role, Stamped};
use crate::monitor::FrameNumber;
use crate::script::expr::{Expr, Val};
use crate::script::{Injection, Schedule, Send, Step, UserAction};
use crate::spec::Action;
use crate::time::{Instant, Span};
use crate::wire::{Datagram, Family, Ie, LARGEST_PAYLOAD, Message, Value};
use std::net::SocketAddr;

impl Run<'_> {
    pub fn send(&mut self, step: &Step, send: &Send, schedule: &Schedule) -> Flow {
        let anchor = self.anchor(step)?;
        let due = self.await_turn(anchor, schedule, false)?;
        let (injection, sent) = match send {
            Send::Message(injection) if self.device.is_on_network() => {
                let (message, sent) = self.say(step, injection)?;
                (Some((injection, message)), sent)
            }
            _ => self.inject(step, send)?,
        };
        let adopted = injection.as_ref().filter(|(injection, message)| self.is_adopted(injection, message));
        let adopted = adopted.map(|(_, message)| message);
        let (time, uncertainty) = (sent.datagram.time, sent.uncertainty);
        // What arrived while the message was being built belongs before it in the log.
        let earlier_inputs = if self.device.is_on_network() { Ok(()) } else { self.wait_until(time - Span::nanos(1)) };
        self.now = self.now.max(time);
        self.overhear(&sent.datagram);
        self.record(time, Happening::Sent(sent), Role::Step(step.place.clone()))?;
        earlier_inputs?;
        let name = injection.as_ref().map_or("datagram".to_owned(), |(_, message)| message.kind.to_string());
        let mark = self.mark_point(step, time, uncertainty, format!("the tester's {name}"));
        self.note_stimulus(mark, due, false);
        if let Some((injection, message)) = &injection {
            self.save(&injection.save, message);
        }
        if let Some(message) = adopted {
            let lingers = time + uncertainty + self.allowance();
            self.kept.change(self.key_of(message), lingers, |version| version.adopt(message));
        }
        self.check_in_time(step, anchor, schedule, mark)
    }

    /// Lets the monitor learn from a datagram of the tester's, before it is recorded.
    pub fn overhear(&mut self, datagram: &Datagram) {
        for decoded in self.device.decode(datagram) {
            self.monitor.overhear(FrameNumber(self.frames + 1), datagram, &decoded);
        }
    }

    /// Puts a step's datagram on the link.
    fn inject<'s>(&mut self, step: &Step, send: &'s Send) -> Flow<(Option<(&'s Injection, Message)>, Stamped)> {
        let (injection, payload) = match send {
            Send::Raw(octets) => (None, octets.clone()),
            Send::Message(injection) => {
                let message = self.compose(injection)?;
                let parts = self.device.codec().parts(&message);
                let parts = parts.map_err(|error| Stop::Error(format!("{}: {error}", step.place)))?;
                (Some((injection, message)), damaged(parts, &injection.damage))
            }
        };
        if payload.len() > LARGEST_PAYLOAD {
            return Err(Stop::Error(format!("{}: the message is too long for a UDP datagram", step.place)));
        }
        let to_group = Ok(SocketAddr::new(self.device.group.address, self.device.port));
        let destination = injection.as_ref().map_or(to_group, |(_, message)| self.socket_for(step, message))?;
        // The ports must be open before the device can answer on them.
        if let Some((_, message)) =
            injection.as_ref().filter(|(injection, message)| self.is_adopted(injection, message))
        {
            self.note_call(message, Author::Tester)?;
        }
        Ok((injection, self.link.send(destination, payload.into())?))
    }

    /// Whether a peer's message changes what the device holds of a call, or of its own alert.
    fn is_adopted(&self, injection: &Injection, message: &Message) -> bool {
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
        let due = self.await_turn(anchor, schedule, true)?;
        let action = self.action(action)?;
        if self.device.is_on_network() {
            self.note_action(&action)?;
        }
        let time = self.link.request(&action)?;
        let what = format!("the user's {action}");
        let mark = self.set_mark(step, Mark { earliest: time, latest: None, uncertainty: Span::ZERO, what });
        self.record(time, Happening::Asked(action.clone()), Role::Step(step.place.clone()))?;
        self.now = self.now.max(time);
        self.note_stimulus(mark, due, true);
        let is_reset = action == Action::Reset;
        self.reply_due = Some((mark, action));
        if is_reset {
            self.start_afresh(mark)?;
        }
        self.check_in_time(step, anchor, schedule, mark)
    }

    /// A reset in mid-case also undoes `configure`, so the settings in force are asked for again.
    fn start_afresh(&mut self, reset: MarkId) -> Flow {
        let settled = self.latest(reset)? + self.allowance();
        self.wait_until(settled)?;
        self.kept.forget_all(settled);
        self.monitor.forget();
        if !self.conditions.configured.is_empty() {
            let action = Action::Configure(self.conditions.configured.clone());
            let time = self.link.request(&action)?;
            self.record(time, Happening::Asked(action.clone()), Role::Unjudged)?;
            self.reply_due = Some((reset, action));
            self.await_reply()?;
            self.wait_until(self.now + self.device.timing.settle)?;
        }
        Ok(())
    }

    /// Waits until a stimulus can go without overtaking the one before, and gives the time it is due.
    fn await_turn(&mut self, anchor: MarkId, schedule: &Schedule, is_action: bool) -> Flow<Instant> {
        // Two datagrams share a path, and so do two actions; but a datagram and an action do not.
        if !self.reacted && (self.acted_last || is_action) {
            let margin = if self.acted_last { Span::ZERO } else { self.device.timing.settle };
            let ready = self.latest(self.stimulus)? + self.allowance() + margin;
            self.wait_until(ready)?;
        }
        let Some(at) = &schedule.at else { return Ok(self.now) };
        let base = self.latest(anchor)?;
        let (due, ready) = (self.moment(at, base)?, self.now);
        self.wait_until(due)?;
        // A time that has passed already is no lateness of the tester's: `before` guards against that.
        Ok(due.max(ready))
    }

    fn note_stimulus(&mut self, mark: MarkId, due: Instant, is_action: bool) {
        let Mark { earliest, uncertainty, .. } = *self.mark(mark);
        self.doubts.lateness = self.doubts.lateness.max(earliest + uncertainty - due);
        (self.stimulus, self.reacted, self.acted_last) = (mark, false, is_action);
    }

    fn check_in_time(&mut self, step: &Step, anchor: MarkId, schedule: &Schedule, mark: MarkId) -> Flow {
        let Some(before) = &schedule.before else { return Ok(()) };
        let Mark { earliest, uncertainty, .. } = *self.mark(anchor);
        let limit = self.moment(before, earliest)?;
        let allowance = self.device.timing.allowance.on(limit - earliest);
        let excess = self.latest(mark)? + self.mark(mark).uncertainty + uncertainty + allowance - limit;
        if excess >= Span::ZERO {
            let what = &self.mark(mark).what;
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
