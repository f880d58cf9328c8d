//! The steps that act on the device: messages and user actions.

use super::kept::{Version, carries_priority_id};
use super::run::{Flow, Mark, MarkId, Run, Stop};
use super::{Happening, Role};
use crate::monitor::FrameNumber;
use crate::script::expr::{Expr, Val};
use crate::script::{Cut, Damage, Injection, Schedule, Send, Step, UserAction};
use crate::spec::{Action, REFRESH_INTERVAL_MS};
use crate::time::{Instant, Span};
use crate::wire::sdp::Session;
use crate::wire::{CallType, Identifier, Ie, Ies, LARGEST_PAYLOAD, Message, MessageType, Parts, Value, WireTime};
use std::net::SocketAddr;

impl Run<'_> {
    pub fn send(&mut self, step: &Step, send: &Send, schedule: &Schedule) -> Flow {
        let anchor = self.anchor(step)?;
        let due = self.await_turn(anchor, schedule, false)?;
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
        let group = injection.as_ref().map_or(0, |(_, message)| self.key_of(message).1);
        let address = self.device.groups().nth(group).unwrap_or(&self.device.group).address;
        let sent = self.link.send(SocketAddr::new(address, self.device.port), payload.into())?;
        let (time, uncertainty) = (sent.datagram.time, sent.uncertainty);
        // What arrived while the message was being built belongs before it in the log.
        let earlier_inputs = self.wait_until(time - Span::nanos(1));
        self.now = self.now.max(time);
        let decoded = self.device.codec().decode_shared(&sent.datagram.payload);
        self.monitor.overhear(FrameNumber(self.frames + 1), &sent.datagram, &decoded);
        self.record(time, Happening::Sent(sent), Role::Step(step.place.clone()))?;
        earlier_inputs?;
        let name = injection.as_ref().map_or("datagram".to_owned(), |(_, message)| message.kind.to_string());
        let mark = self.mark_point(step, time, uncertainty, format!("the tester's {name}"));
        self.note_stimulus(mark, due, false);
        if let Some((injection, message)) = injection {
            self.save(&injection.save, &message);
            let group = message.ies.text(Ie::GroupId);
            if injection.adopt && group.is_none_or(|id| self.device.group_with_id(id.as_bytes()).is_some()) {
                let lingers = time + uncertainty + self.allowance();
                self.kept.change(self.key_of(&message), lingers, |version| version.adopt(&message));
            }
        }
        self.check_in_time(step, anchor, schedule, mark)
    }

    pub fn user_action(&mut self, step: &Step, action: &UserAction, schedule: &Schedule) -> Flow {
        let anchor = self.anchor(step)?;
        self.await_reply()?;
        let due = self.await_turn(anchor, schedule, true)?;
        let action = self.action(action)?;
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

    fn id_text(&self, expr: &Expr) -> Flow<String> {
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

    /// The message of a step: what the step names, over the call's values, over fresh ones.
    fn compose(&mut self, injection: &Injection) -> Flow<Message> {
        let by: Value = self.id_text(&injection.by)?.as_str().into();
        let mut named = Message::new(injection.kind).with(Ie::GroupId, self.device.group.id.as_str());
        let mut absent = Vec::new();
        for (ie, expr) in &injection.ies {
            let value = self.evaluate(expr, |value| value.to_ie(*ie))?;
            absent.extend(value.is_none().then_some(*ie));
            named.ies.put(*ie, value);
        }
        let kept = self.kept.current(self.key_of(&named)).filter(|_| !injection.new_call);
        let kept = kept.cloned().unwrap_or_default();
        let mut values = kept.values.clone();
        named.ies().for_each(|(ie, value)| values.set(ie, value.clone()));
        self.fill(&mut values, &named, &kept, &by);
        absent.iter().for_each(|ie| values.remove(*ie));
        Ok(self.device.codec().message_from(injection.kind, &values))
    }

    /// Gives a value to each IE that neither the step nor the call has one for.
    fn fill(&mut self, values: &mut Ies, named: &Message, kept: &Version, by: &Value) {
        let kind = named.kind;
        let retyped = kept.values.call_type().is_some_and(|old| Some(old) != values.call_type());
        if kind.ends().is_some() || (retyped && kind != MessageType::Accept) {
            // A change of call type is the sender's, and later than the last one.
            let later = kept.values.time(Ie::LastChangeTime).map(|time| time.shifted(Span::SECOND).into());
            let id = kept.values.get(Ie::PriorityId).filter(|_| kind.ends().is_some()).cloned();
            for (ie, value) in
                [(Ie::LastChangeTime, later), (Ie::LastChangeUser, Some(by.clone())), (Ie::PriorityId, id)]
            {
                values.put(ie, named.get(ie).cloned().or(value));
            }
        }
        let now = WireTime::at(self.now + self.conditions.clock.offset);
        for ie in self.device.codec().ies_of(kind) {
            let fresh: Value = match ie {
                Ie::PriorityId if !named.ies.has(ie) && !carries_priority_id(kind, values.call_type()) => {
                    values.remove(ie);
                    continue;
                }
                _ if values.has(ie) => continue,
                Ie::CallId | Ie::PriorityId => self.unused_id().into(),
                Ie::CallType => CallType::Basic.into(),
                Ie::RefreshInterval => REFRESH_INTERVAL_MS.into(),
                Ie::CallStartTime => now.into(),
                Ie::LastChangeTime => values.time(Ie::CallStartTime).unwrap_or(now).into(),
                Ie::OriginatingUser | Ie::SendingUser | Ie::LastChangeUser => by.clone(),
                Ie::Sdp => {
                    let (id, port) = (self.random.u16().into(), 30_000 + 4 * self.random.below(500) as u16);
                    let connection =
                        self.device.groups().nth(self.key_of(named).1).unwrap_or(&self.device.group).address;
                    Session { id, author: self.device.tester, connection, port }.write(self.device.dialect).into()
                }
                _ => continue,
            };
            values.set(ie, fresh);
        }
    }

    /// An identifier with room on both sides for a case's arithmetic, and no used one near it.
    fn unused_id(&mut self) -> Identifier {
        let mut draw = || Identifier(1000 + self.random.below(63_000) as u16);
        let is_clear =
            |id: &Identifier| self.used_ids.range(Identifier(id.0 - 2)..=Identifier(id.0 + 2)).next().is_none();
        let id = (0..100).map(|_| draw()).find(is_clear).unwrap_or_else(draw);
        self.used_ids.insert(id);
        id
    }
}

fn damaged(mut parts: Parts, damage: &Damage) -> Vec<u8> {
    let mut octets = parts.header;
    let mut length = if let Some(Cut::After(length)) = damage.cut { length } else { usize::MAX };
    for (ies, extra) in [(&mut parts.mandatory, &damage.insert), (&mut parts.optional, &damage.append)] {
        for (ie, encoded) in ies.drain(..).filter(|(ie, _)| !damage.drop.contains(ie)) {
            if matches!(damage.cut, Some(Cut::Within(cut)) if cut == ie) {
                length = octets.len() + encoded.len() / 2;
            }
            octets.extend(encoded);
        }
        octets.extend(extra);
    }
    octets.truncate(length);
    octets
}
