//! The steps that the rows of the model write.

use super::values::{Ies, Want};
use super::{Model, Verdict, need, rank};
use crate::explore::moves::{Aim, Clock, Event, Machine, Peer};
use crate::explore::script::{Datum, Note, span};
use crate::explore::stage::Cast;
use crate::explore::timeline::{Line, Point};
use crate::script::expr::{Expr, Term};
use crate::script::{Damage, Expect, Injection, Permit, Schedule, Send, Silence, StepKind, UserAction, Window};
use crate::spec::{ActionName, CallKind, CommencementMode, Requirement};
use crate::time::Span;
use crate::wire::{Dialect, Family, Ie, MessageType};

/// The dialect's clock starts with the simulation, and a call that began before that has no start time.
const HEAD_START: Span = Span::secs(60);

fn rounded_up(span: Span) -> Span {
    Span::millis((span.as_nanos() + 999_999).div_euclid(1_000_000))
}

impl Model<'_> {
    fn push(&mut self, kind: StepKind, from: Option<Line>, answers: Option<Line>) -> Line {
        let blame = std::array::from_fn(|area| self.cite(area));
        let note = Note { turn: self.played.len(), blame, answers, due: None };
        self.script.push(kind, from, blame[rank(self.machine.area())], note)
    }

    fn duration(&self, length: Span) -> Expr {
        self.script.expr(span(length))
    }

    /// The first step, which all times count from.
    pub(super) fn begin(&mut self) {
        let is_young = self.bench.device.dialect == Dialect::NistNs3 && self.bench.is_virtual;
        self.push(StepKind::Wait(self.duration(if is_young { HEAD_START } else { Span::ZERO })), None, None);
    }

    /// The last step: nothing more may come. Without room for it, the engine's own last look has to do.
    pub fn close(&mut self) {
        let _ = self.attempt(|model| {
            let (_, delay, _) = model.next_turn();
            let lag = model.bench.message_lag() + model.bench.allowance_on(delay);
            model.make_room(lag)?;
            let (anchor, delay, point) = model.next_turn();
            let room = model.first_due(point, lag + model.bench.pace()).is_none();
            let length = delay + if room { model.bench.pace() } else { model.bench.slack() };
            need(model.first_due(point, length - delay + model.bench.allowance_on(length)).is_none())?;
            let silence = Silence { kind: None, ies: Vec::new(), length: model.duration(length), race: false };
            model.push(StepKind::Silence(silence), Some(anchor), None);
            Ok(())
        });
    }

    /// The step that the next stimulus counts from, its delay, and the moment that makes.
    pub(super) fn next_turn(&mut self) -> (Line, Span, Point) {
        let (mut anchor, line) = self.timeline.anchor(self.state.passed.last().copied().unwrap_or(self.state.cursor));
        if matches!(self.script.steps[line.0].kind, StepKind::User(..)) {
            // The engine counts from when the action has surely taken effect, which is the cursor if it is the last.
            anchor = match self.timeline.anchor(self.state.cursor) {
                (_, last) if last == line => self.state.cursor,
                _ => self.timeline.after(anchor, Span::ZERO, self.bench.action_time() + self.bench.slack()),
            };
        }
        let after = self.state.passed.iter().map(|point| self.timeline.most(anchor, *point));
        let delay = rounded_up(after.max().unwrap_or_default().max(Span::ZERO));
        (line, delay, self.timeline.after(anchor, delay, delay + self.bench.slack()))
    }

    fn stimulus(&mut self, is_action: bool, kind: impl FnOnce(Schedule) -> StepKind) -> Verdict {
        let (bench, (anchor, delay, point)) = (self.bench, self.next_turn());
        let lag = if is_action { bench.action_lag() } else { bench.message_lag() };
        need(self.first_due(point, lag).is_none())?;
        let schedule = Schedule { at: Some(self.duration(delay)), before: None };
        let line = self.push(kind(schedule), Some(anchor), None);
        self.timeline.set_line(point, line);
        let (cursor, wait) = match is_action {
            true => (self.timeline.after(point, Span::ZERO, bench.action_time() + bench.slack()), bench.allowance()),
            false => (point, bench.allowance() + bench.device.timing.settle),
        };
        // Speech and floor control go to different ports, so a device may take them in either order.
        let least = if self.stage.has_floor { bench.allowance() + Span::millis(20) } else { Span::millis(1) };
        let wait = (wait + bench.sluggishness).max(least);
        self.state.passed.clear();
        self.state.passed.push(self.timeline.after(cursor, wait, wait));
        (self.state.cursor, self.state.cause) = (cursor, self.timeline.after(point, Span::ZERO, lag));
        Ok(())
    }

    /// Sends as a peer. `is_taken` says whether the device is to use the message's SDP.
    pub(super) fn send(&mut self, kind: MessageType, values: &[(Ie, Datum)], is_taken: bool) -> Verdict {
        let (mut ies, mut save, mut has_sdp) = (Vec::new(), Vec::new(), false);
        let pad_sdp = values.iter().find_map(|(_, datum)| self.padding(*datum));
        for ie in self.bench.device.codec().ies_of(kind) {
            has_sdp |= ie == Ie::Sdp;
            if let Some((_, datum)) = values.iter().find(|(name, _)| *name == ie) {
                ies.extend(self.value_to_send(ie, *datum, &mut save)?.map(|value| (ie, value)));
            }
        }
        let pad_sdp = pad_sdp.filter(|_| has_sdp);
        if has_sdp && is_taken {
            self.state.media = Some(self.machine);
        }
        let by = self.script.expr(Term::Peer(0, Cast::NAMES[0].to_owned()));
        let (adopt, damage) = (is_taken || !has_sdp, Damage::default());
        let injection = Injection { kind, by, ies, new_call: true, adopt, damage, pad_sdp, save };
        self.stimulus(false, |schedule| StepKind::Send(Send::Message(Box::new(injection)), schedule))
    }

    pub(super) fn act(&mut self, name: ActionName, call_type: CallKind, mode: Option<CommencementMode>) -> Verdict {
        use ActionName::*;
        let (group, peer) = match (self.machine, name) {
            (
                Machine::Group(1) | Machine::Broadcast(1) | Machine::Alert(1),
                StartGroupCall | StartBroadcast | RaiseAlert | CancelAlert,
            ) => (Some(self.script.value(Datum::group(1))), Peer(0)),
            (Machine::Private(peer), _) => (None, peer),
            _ => (None, Peer(0)),
        };
        let action =
            UserAction { name, call_type, group, commencement: mode, peer: self.script.value(Datum::Peer(peer)) };
        self.stimulus(true, |schedule| StepKind::User(action, schedule))
    }

    /// Expects the message that the stimulus or the expiry in hand brings.
    pub(super) fn expect(&mut self, kind: MessageType, wanted: &[(Ie, Want)]) -> Verdict {
        let Event::Wait(Aim::JustAfter, clock) = self.transition.1 else {
            return self.expect_answer(kind, wanted, Span::ZERO);
        };
        let expiry = self.state.cause;
        need(self.timeline.is_before(self.state.cursor, expiry))?;
        let (anchor, line) = self.timeline.anchor(expiry);
        let (least, most) = (self.timeline.least(anchor, expiry), self.timeline.most(anchor, expiry));
        let (timer, least, most) = match clock {
            Clock::Set(timer) if self.timeline.parent(expiry) == anchor && self.is_exact(timer, most) => {
                (timer.to_string(), Term::Timer(timer), Term::Timer(timer))
            }
            // The engine adds the allowance once more.
            _ => {
                let name = if clock == Clock::Tfg2 { "TFG2".to_owned() } else { kind.to_string() };
                let allowance = self.bench.allowance().min((most - least).scaled(1, 2));
                (name, span((least + allowance).max(Span::ZERO)), span(most - allowance))
            }
        };
        let (least, most) = (Some(self.script.expr(least)), self.script.expr(most));
        let window = Window { timer, least, most, requirement: self.cite(rank(self.machine.area())) };
        self.push_expect(kind, wanted, Some(window), line, expiry);
        Ok(())
    }

    fn is_exact(&self, timer: crate::spec::Timer, most: Span) -> bool {
        self.stage.settings.timer(timer).is_some_and(|value| value + self.bench.allowance_on(value) == most)
    }

    /// Expects an answer with no time limit. It is planned for as if it took no more than `delay`.
    pub(super) fn expect_answer(&mut self, kind: MessageType, wanted: &[(Ie, Want)], delay: Span) -> Verdict {
        let (_, line) = self.timeline.anchor(self.state.cause);
        let point = self.timeline.after(self.state.cause, Span::ZERO, delay);
        self.push_expect(kind, wanted, None, line, point);
        Ok(())
    }

    /// Expects an answer that a random timer holds back for at most `limit`.
    pub(super) fn expect_within(&mut self, kind: MessageType, wanted: &[(Ie, Want)], limit: Span, by: Requirement) {
        let (_, line) = self.timeline.anchor(self.state.cause);
        let point = self.timeline.after(self.state.cause, Span::ZERO, limit);
        let timer = if kind == MessageType::Announcement { "TFG2" } else { "TFG14" }.to_owned();
        let requirement = self.no_surer(rank(self.machine.area()), by);
        let window = Window { timer, least: None, most: self.duration(limit), requirement };
        self.push_expect(kind, wanted, Some(window), line, point);
    }

    fn push_expect(&mut self, kind: MessageType, wanted: &[(Ie, Want)], window: Option<Window>, from: Line, at: Point) {
        let mut save = Vec::new();
        let ies = self.matchers(kind, wanted, Some(&mut save));
        let answers = window.is_none().then_some(from);
        let expect = Expect { kind, ies, window, optional: false, new_call: true, save, sample: None };
        let line = self.push(StepKind::Expect(expect), Some(from), answers);
        self.script.notes[line.0].due = Some((from, self.timeline.most(self.timeline.anchor(at).0, at)));
        let point = self.timeline.after(at, Span::ZERO, Span::ZERO);
        self.timeline.set_line(point, line);
        if self.bench.device.codec().ies_of(kind).any(|ie| ie == Ie::Sdp) {
            self.state.media = Some(self.machine);
        }
        // The engine waits no longer for a stimulus that has had its answer, unless that could be background.
        let could_be_background = kind == MessageType::Announcement || kind.family() == Family::Media;
        if answers.is_some() && !could_be_background && self.bench.device.timing.reaction == Span::ZERO {
            self.state.passed.clear();
        }
        self.state.passed.push(point);
        (self.state.cursor, self.state.cause, self.is_answered) = (point, point, true);
    }

    /// Lets another message take the place of the one just expected, and end the case with no verdict.
    pub(super) fn or_else_skip(&mut self, kind: MessageType, wanted: &Ies, reason: &str) {
        let ies = self.matchers(kind, wanted, None);
        let other = Expect { kind, ies, window: None, optional: false, new_call: true, save: Vec::new(), sample: None };
        self.script.add_alternative([StepKind::Expect(other), StepKind::Skip(reason.to_owned())]);
    }

    /// Lets a message come from the last step on: for good, or for `length` after the cause in hand.
    pub(super) fn allow(&mut self, kind: MessageType, wanted: &[(Ie, Want)], length: Option<Span>) {
        let (anchor, line) = self.timeline.anchor(self.state.cause);
        let length =
            length.map(|length| self.duration(rounded_up(self.timeline.most(anchor, self.state.cause) + length)));
        let ies = self.matchers(kind, wanted, None);
        self.push(StepKind::Permit(Permit { allows: true, kind, ies, start: None, length }), Some(line), None);
    }

    /// Lets the device answer the stimulus in hand with this message, or not.
    pub(super) fn tolerate(&mut self, kind: MessageType, wanted: &Ies) {
        self.allow(kind, wanted, Some(self.bench.slack()));
    }

    /// Takes an `allow` back, from `grace` after the cause in hand.
    pub(super) fn forbid(&mut self, kind: MessageType, wanted: &[(Ie, Want)], grace: Span) {
        let (anchor, line) = self.timeline.anchor(self.state.cause);
        let start = Some(self.duration(rounded_up(self.timeline.most(anchor, self.state.cause) + grace)));
        let ies = self.matchers(kind, wanted, None);
        self.push(StepKind::Permit(Permit { allows: false, kind, ies, start, length: None }), Some(line), None);
    }

    /// Runs a part of a row on another machine.
    pub(super) fn within<T>(&mut self, machine: Machine, part: impl FnOnce(&mut Self) -> Verdict<T>) -> Verdict<T> {
        let own = std::mem::replace(&mut self.machine, machine);
        let result = part(self);
        self.machine = own;
        result
    }
}
