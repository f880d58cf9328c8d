//! The state of a running case: its clock, its log, its values, and the walk through its steps.

use super::kept::{Kept, Key};
use super::uniform::Samples;
use super::*;
use crate::monitor::{Finding, FrameNumber, Monitor, Premises};
use crate::random::Random;
use crate::script::expr::{Expr, Trouble, Val, Variable};
use crate::script::{Case, Repeat, Step, StepKind, limits};
use crate::spec::{Action, Device, Reply};
use crate::time::{Instant, Span};
use crate::wire::{Decoded, Family, Identifier, Ie, Message};
use std::collections::{BTreeMap, BTreeSet, VecDeque};

/// A case ends in an error past this many events or steps, so that neither a flooding device nor a
/// runaway loop can use up the memory.
const MOST_EVENTS: usize = 200_000;
const MOST_OCTETS: usize = 64 << 20;
const MOST_STEPS: usize = 1_000_000;
/// Strangers' datagrams go into the evidence up to this many.
const MOST_STRANGERS: usize = 100;

/// Why a case ended before its last step.
pub enum Stop {
    Deviation(Box<Deviation>),
    Inconclusive(String),
    Skipped(String),
    Error(String),
}

impl From<BenchError> for Stop {
    fn from(error: BenchError) -> Stop {
        Stop::Error(error.0)
    }
}

impl Stop {
    pub fn into_bench_error(self) -> BenchError {
        match self {
            Stop::Error(text) | Stop::Inconclusive(text) | Stop::Skipped(text) => BenchError(text),
            Stop::Deviation(deviation) => BenchError(deviation.text),
        }
    }
}

pub type Flow<T = ()> = Result<T, Stop>;

/// When a step took place. A user action takes effect at some moment of an interval.
#[derive(Clone, Debug)]
pub struct Mark {
    pub earliest: Instant,
    /// Unknown until the device replies to the action, or shows its effect.
    pub latest: Option<Instant>,
    pub uncertainty: Span,
    /// The step in words, to follow "after".
    pub what: String,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MarkId(usize);

/// A datagram from the device that no step has dealt with yet.
#[derive(Clone)]
pub struct Heard {
    pub entry: usize,
    pub frame: FrameNumber,
    pub time: Instant,
    pub uncertainty: Span,
    pub decoded: Decoded,
    /// An IE that the monitor has a warning about, and that steps therefore do not compare.
    pub excused: Option<Ie>,
    /// On-network: whether it was legal background when it came.
    pub is_routine: bool,
}

/// Things on the tester's side that can explain an apparent failure.
#[derive(Default)]
pub struct Doubts {
    /// The most that a stimulus left after its time.
    pub lateness: Span,
    /// The longest that a user action took.
    pub slowest_action: Span,
    pub disturbance: Option<String>,
    pub interference: Option<String>,
}

pub struct Run<'a> {
    pub case: &'a Case,
    pub conditions: &'a Conditions,
    pub device: &'a Device,
    pub link: &'a mut dyn Link,
    pub random: Random,
    pub monitor: Monitor,
    pub now: Instant,
    pub log: Vec<Entry>,
    pub frames: u64,
    pub inbox: VecDeque<Heard>,
    pub kept: Kept,
    /// The call that `$call` and the `call` step mean: the one that took on values last.
    pub call: Key,
    pub media: super::media::Media,
    pub watch: super::on_network::Watch,
    pub used_ids: BTreeSet<Identifier>,
    pub variables: Vec<Option<Val>>,
    marks: Vec<Mark>,
    labels: BTreeMap<Variable, MarkId>,
    pub previous: MarkId,
    /// The latest message or action, and whether the device has been seen to react to it.
    pub stimulus: MarkId,
    pub reacted: bool,
    pub acted_last: bool,
    pub reply_due: Option<(MarkId, Action)>,
    /// When the body began; `None` during the preamble.
    pub body: Option<Instant>,
    pub checks: usize,
    pub raced: bool,
    pub samples: BTreeMap<String, Samples>,
    pub timings: Vec<Measurement>,
    pub findings: Vec<Deviation>,
    pub doubts: Doubts,
    steps_taken: usize,
    strangers: usize,
    octets: usize,
}

/// Runs a case on a device that is idle and configured as `conditions` says.
pub fn run(case: &Case, conditions: Conditions, link: &mut dyn Link) -> Outcome {
    let (device, now) = (&conditions.device, conditions.start);
    let start = Mark { earliest: now, latest: Some(now), uncertainty: Span::ZERO, what: "the start".into() };
    let mut run = Run {
        case,
        conditions: &conditions,
        device,
        link,
        random: Random::new(conditions.seed.for_purpose(&format!("tester {} {}", case.profile, case.id))),
        monitor: Monitor::new(Premises::of(device, conditions.strictness)),
        now,
        log: Vec::new(),
        frames: 0,
        inbox: VecDeque::new(),
        kept: Kept::default(),
        call: Key(Family::GroupCall, 0),
        media: Default::default(),
        watch: Default::default(),
        used_ids: BTreeSet::new(),
        variables: vec![None; case.variables.len()],
        marks: vec![start],
        labels: BTreeMap::new(),
        previous: MarkId(0),
        stimulus: MarkId(0),
        reacted: true,
        acted_last: false,
        reply_due: None,
        body: None,
        checks: 0,
        raced: false,
        samples: BTreeMap::new(),
        timings: Vec::new(),
        findings: Vec::new(),
        doubts: Doubts { interference: conditions.interference.clone(), ..Doubts::default() },
        steps_taken: 0,
        strangers: 0,
        octets: 0,
    };
    run.monitor.assume_active(conditions.bearers.clone());
    let ending = run.whole_case().and(run.link.listen(&BTreeSet::new()).map_err(Stop::from));
    let (result, log) = run.conclude(ending);
    Outcome { result, conditions: Some(conditions), log }
}

impl Run<'_> {
    fn whole_case(&mut self) -> Flow {
        self.steps(&self.case.preamble)?;
        (self.body, self.checks) = (Some(self.now), 0);
        self.steps(&self.case.steps)?;
        if !self.reacted && self.previous == self.stimulus {
            let settled = self.latest(self.stimulus)? + self.allowance();
            self.wait_until(settled)?;
        } else if !self.reacted && self.acted_last {
            // Until its reply, the last action may still take effect.
            self.latest(self.stimulus)?;
            self.wait_until(self.now)?;
        }
        // The case is over. What the device's timers bring while an operator confirms is no part of it.
        let judged = self.inbox.len();
        self.await_reply()?;
        self.inbox.drain(judged..).for_each(|late| self.log[late.entry].role = Role::Unjudged);
        if self.device.is_on_network() {
            // The answer to the last message belongs in the evidence.
            self.wait_until(self.now)?;
            self.await_other_flows()?;
        }
        self.sweep()
    }

    pub fn steps(&mut self, steps: &[Step]) -> Flow {
        steps.iter().try_for_each(|step| self.step(step))
    }

    pub fn applies(&self, step: &Step) -> Flow<bool> {
        step.when.as_ref().map_or(Ok(true), |condition| self.evaluate(condition, Val::to_bool))
    }

    fn step(&mut self, step: &Step) -> Flow {
        self.count_step(step)?;
        if !self.applies(step)? {
            return Ok(());
        }
        match &step.kind {
            StepKind::Send(send, schedule) => self.send(step, send, schedule),
            StepKind::User(action, schedule) => self.user_action(step, action, schedule),
            StepKind::Expect(_) => self.any_order(std::slice::from_ref(step)),
            StepKind::AnyOrder(steps) => self.any_order(steps),
            StepKind::OneOf(branches) => self.one_of(branches),
            StepKind::Silence(silence) => self.silence(step, silence),
            StepKind::Uniform(name) => self.uniform(step, name),
            StepKind::Wait(moment) => {
                let anchor = self.anchor(step)?;
                let base = self.latest(anchor)?;
                let until = self.moment(moment, base)?;
                self.wait_until(until)?;
                self.mark_point(step, until, Span::ZERO, "the wait".into());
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

    fn count_step(&mut self, step: &Step) -> Flow {
        self.steps_taken += 1;
        if self.steps_taken > MOST_STEPS {
            return Err(Stop::Error(format!("{}: the case ran past the limit of {MOST_STEPS} steps", step.place)));
        }
        Ok(())
    }

    fn repeat(&mut self, step: &Step, repeat: &Repeat) -> Flow {
        let times = self.evaluate(&repeat.times, |value| value.to_count(limits::REPEAT))?;
        let (mut counted, mut lost, raced_before) = (0, 0, self.raced);
        while counted < times {
            self.count_step(step)?;
            self.variables[repeat.round.0] = Some(Val::number(counted + 1));
            if !repeat.condition.as_ref().map_or(Ok(true), |condition| self.evaluate(condition, Val::to_bool))? {
                break;
            }
            let (lateness, checks) = (self.doubts.lateness, self.checks);
            self.raced = false;
            self.steps(&repeat.steps)?;
            if self.checks > checks {
                // The round passed its checks, so being late did no harm there.
                self.doubts.lateness = lateness;
            }
            *(if self.raced { &mut lost } else { &mut counted }) += 1;
            if lost > 10 * times + 20 {
                return Err(Stop::Inconclusive(format!(
                    "{}: in {lost} rounds the device's message came within the allowance of the tester's",
                    step.place
                )));
            }
        }
        self.raced = raced_before;
        Ok(())
    }

    /// The allowance for link delay and processing, where no timer is involved.
    pub fn allowance(&self) -> Span {
        self.device.timing.allowance.least()
    }

    pub fn evaluate<T>(&self, expr: &Expr, convert: impl FnOnce(&Val) -> Result<T, Trouble>) -> Flow<T> {
        let value = expr.term.evaluate(self).and_then(|value| convert(&value));
        value.map_err(|trouble| Stop::Error(format!("{}: {trouble}", expr.place)))
    }

    /// A duration after `base`, or a time on the device's clock, as a time on the tester's.
    pub fn moment(&self, expr: &Expr, base: Instant) -> Flow<Instant> {
        self.evaluate(expr, |value| {
            let moment = match value {
                Val::Time(_) => value.to_instant()? - self.conditions.clock.offset,
                _ => base + value.to_span()?,
            };
            let near = moment - self.now <= limits::DURATION;
            near.then_some(moment).ok_or_else(|| Trouble::Range("this is more than 24 h away".to_owned()))
        })
    }

    pub fn mark(&self, id: MarkId) -> &Mark {
        &self.marks[id.0]
    }

    pub fn set_mark(&mut self, step: &Step, mark: Mark) -> MarkId {
        self.previous = MarkId(self.marks.len());
        if let Some(label) = step.label {
            self.variables[label.0] = Some((mark.earliest + self.conditions.clock.offset).into());
            self.labels.insert(label, self.previous);
        }
        self.marks.push(mark);
        self.previous
    }

    pub fn mark_point(&mut self, step: &Step, time: Instant, uncertainty: Span, what: String) -> MarkId {
        self.set_mark(step, Mark { earliest: time, latest: Some(time), uncertainty, what })
    }

    /// Notes that a step had taken effect by `time`.
    pub fn narrow(&mut self, id: MarkId, time: Instant) {
        let Mark { earliest, latest, .. } = &mut self.marks[id.0];
        *latest = Some(latest.map_or(time, |latest| latest.min(time)).max(*earliest));
        self.doubts.slowest_action = self.doubts.slowest_action.max(latest.unwrap_or(time) - *earliest);
    }

    /// The step that this one's times count from.
    pub fn anchor(&self, step: &Step) -> Flow<MarkId> {
        let Some(label) = step.from else { return Ok(self.previous) };
        let name = &self.case.variables[label.0];
        let unreached = || Stop::Error(format!("{}: the step labelled `{name}` has not run", step.place));
        self.labels.get(&label).copied().ok_or_else(unreached)
    }

    /// The last moment at which a step can have taken effect. It waits for a reply if it must.
    pub fn latest(&mut self, id: MarkId) -> Flow<Instant> {
        if self.mark(id).latest.is_none() {
            self.await_reply()?;
        }
        Ok(self.mark(id).latest.unwrap_or(self.now))
    }

    pub fn await_reply(&mut self) -> Flow {
        while self.reply_due.is_some() {
            self.take_input(Instant::NEVER)?;
        }
        Ok(())
    }

    pub fn wait_until(&mut self, deadline: Instant) -> Flow {
        while self.take_input(deadline)? {}
        Ok(())
    }

    /// Takes one input from the link; false if the deadline came first.
    pub fn take_input(&mut self, deadline: Instant) -> Flow<bool> {
        let Some(input) = self.link.next(deadline)? else {
            self.now = self.now.max(deadline);
            return Ok(false);
        };
        let time = input.time();
        match input {
            Input::FromDevice(stamped) => self.hear(stamped)?,
            Input::FromStranger(datagram) => {
                let meddling = strangers::interference(self.device, &datagram);
                let first_meddler = meddling.is_some() && self.doubts.interference.is_none();
                if first_meddler {
                    self.doubts.interference = meddling;
                }
                self.strangers += 1;
                if first_meddler || self.strangers <= MOST_STRANGERS {
                    self.record(time, Happening::Stranger(datagram), Role::Unjudged)?;
                }
                // Most of these go unrecorded, so they must not move the clock.
                return Ok(true);
            }
            Input::Automatic(sent) => return self.note_automatic(sent).map(|()| true),
            Input::Crashed(_, detail) => return Err(Stop::Error(format!("the device crashed: {detail}"))),
            Input::Reply(_, reply) => self.take_reply(time, reply)?,
            Input::Disturbance(_, what) => {
                self.doubts.disturbance.get_or_insert_with(|| what.clone());
                self.record(time, Happening::Disturbed(what), Role::Unjudged)?;
            }
        }
        self.now = self.now.max(time);
        Ok(true)
    }

    fn take_reply(&mut self, time: Instant, reply: Reply) -> Flow {
        self.record(time, Happening::Replied(reply.clone()), Role::Unjudged)?;
        let Some((mark, action)) = self.reply_due.take() else { return Ok(()) };
        self.narrow(mark, time + self.device.timing.settle);
        super::prepare::require_done(&action, reply)
    }

    fn hear(&mut self, stamped: Stamped) -> Flow {
        let (datagram, uncertainty) = (stamped.datagram.clone(), stamped.uncertainty);
        let entry = self.record(datagram.time, Happening::Received(stamped), Role::Unjudged)?;
        let frame = FrameNumber(self.frames);
        self.monitor.premises.resolution = self.monitor.premises.resolution.max(uncertainty);
        for decoded in self.device.decode(&datagram) {
            if self.is_media_noise(datagram.destination.port(), decoded.message()) {
                continue;
            }
            let mut findings = Vec::<Finding>::new();
            self.monitor.judge(frame, &datagram, &decoded, &mut findings);
            let mut heard =
                Heard { entry, frame, time: datagram.time, uncertainty, decoded, excused: None, is_routine: false };
            findings.into_iter().for_each(|finding| self.take_finding(finding, &mut heard));
            match if self.device.is_on_network() { self.sort(&heard)? } else { Some(false) } {
                Some(is_routine) => self.inbox.push_back(Heard { is_routine, ..heard }),
                None => self.log[entry].role = Role::Background,
            }
        }
        Ok(())
    }

    /// Adds to the log, and gives the entry's position.
    pub fn record(&mut self, time: Instant, what: Happening, role: Role) -> Flow<usize> {
        if let Some(datagram) = what.datagram() {
            self.frames += 1;
            self.octets += datagram.payload.len();
        }
        self.log.push(Entry { time, what, role });
        if self.log.len() > MOST_EVENTS || self.octets > MOST_OCTETS {
            let limit = format!("{MOST_EVENTS} events or {} MiB", MOST_OCTETS >> 20);
            return Err(Stop::Error(format!("the case ran past the limit of {limit}")));
        }
        Ok(self.log.len() - 1)
    }

    /// The call that a message is about. One for a group that the device lacks counts under the first.
    pub fn key_of(&self, message: &Message) -> Key {
        let id = message.ies.text(Ie::GroupId);
        let group = self.device.groups().position(|group| id.is_some_and(|id| id.as_bytes() == group.id.as_bytes()));
        Key(message.kind.family(), group.unwrap_or(0))
    }
}
