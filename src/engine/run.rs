//! The state of a running case. Each part keeps its own state private, so a step can do only what a part offers.

use super::doubts::Doubts;
use super::governing::TypeSource;
use super::journal::{Journal, Observer};
use super::kept::{Kept, Key};
use super::link::Link;
use super::media::Media;
use super::on_network::Watch;
use super::outcome::{Clock, Conditions};
use super::permits::Permits;
use super::score::Score;
use super::stop::{Flow, Stop};
use super::timeline::{Mark, MarkId, Timeline};
use super::window::Awaited;
use crate::monitor::{Monitor, Premises};
use crate::random::Random;
use crate::script::expr::{Expr, Trouble, Val};
use crate::script::{Case, Step, limits};
use crate::spec::{Device, Requirement};
use crate::time::{Instant, Span};
use crate::wire::{Family, Identifier, Ie, Message, Text};
use std::collections::BTreeSet;

/// A case ends in an error past this many steps, so that a runaway loop ends.
const MOST_STEPS: usize = 1_000_000;

pub struct Run<'a> {
    pub case: &'a Case,
    pub conditions: &'a Conditions,
    pub device: &'a Device,
    pub link: &'a mut dyn Link,
    pub now: Instant,
    /// The device's.
    pub clock: Clock,
    pub timeline: Timeline,
    pub journal: Journal<'a>,
    /// The last optional step whose message did not come, and the stimulus that was the latest then.
    pub lapsed: Option<(Awaited<'a>, MarkId)>,
    pub doubts: Doubts,
    pub score: Score,
    pub monitor: Monitor,
    pub variables: Vec<Option<Val>>,
    pub random: Random,
    // Off-network: the calls as the tester expects the device to hold them.
    pub kept: Kept,
    /// The call that `$call` and the `call` step mean: the one that took on values last.
    pub call: Key,
    pub type_source: TypeSource,
    pub media: Media,
    pub permits: Permits<'a>,
    pub used_ids: BTreeSet<Identifier>,
    /// The groups that the tester has named, and that the device file does not list.
    pub foreign_groups: Vec<Text>,
    // On-network: the dialog and the bearer.
    pub watch: Watch,
    steps_taken: usize,
}

impl<'a> Run<'a> {
    pub fn new(
        case: &'a Case,
        conditions: &'a Conditions,
        link: &'a mut dyn Link,
        observer: Option<Observer<'a>>,
    ) -> Run<'a> {
        let (device, now) = (&conditions.device, conditions.start);
        let (mut monitor, mut doubts) = (Monitor::new(Premises::of(device, conditions.strictness)), Doubts::default());
        monitor.assume_active(conditions.bearers.clone());
        // A run names the dialect's properties once. Only a case that is about one of them has the finding.
        let broken_by_dialect = [Requirement::MonpTtl, Requirement::SdpReadable].into_iter();
        monitor.assume_dialect_known(broken_by_dialect.filter(|it| !case.requirements.contains(it)));
        doubts.note_interference(conditions.interference.clone());
        Run {
            case,
            conditions,
            device,
            link,
            now,
            clock: conditions.clock,
            timeline: Timeline::new(now),
            journal: Journal::new(observer),
            lapsed: None,
            doubts,
            score: Score::default(),
            monitor,
            variables: vec![None; case.variables.len()],
            random: Random::new(conditions.seed.for_purpose(&format!("tester {} {}", case.profile, case.id))),
            kept: Kept::default(),
            call: Key(Family::GroupCall, 0),
            type_source: TypeSource::default(),
            media: Media::default(),
            permits: Permits::default(),
            used_ids: BTreeSet::new(),
            foreign_groups: Vec::new(),
            watch: Watch::default(),
            steps_taken: 0,
        }
    }

    pub fn count_step(&mut self, step: &Step) -> Flow {
        self.steps_taken += 1;
        if self.steps_taken > MOST_STEPS {
            return Err(Stop::Error(format!("{}: the case ran past the limit of {MOST_STEPS} steps", step.place)));
        }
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

    pub fn applies(&self, step: &Step) -> Flow<bool> {
        step.when.as_ref().map_or(Ok(true), |condition| self.evaluate(condition, Val::to_bool))
    }

    /// A duration after `base`, or a time on the device's clock, as a time on the tester's.
    pub fn moment(&self, expr: &Expr, base: Instant) -> Flow<Instant> {
        self.evaluate(expr, |value| {
            let moment = match value {
                Val::Time(_) => value.to_instant()? - self.clock.offset,
                _ => base + value.to_span()?,
            };
            let near = moment - self.now <= limits::DURATION;
            near.then_some(moment).ok_or_else(|| Trouble::Range("this is more than 24 h away".to_owned()))
        })
    }

    /// Puts a step on the timeline, and sets its label.
    pub fn mark(&mut self, step: &Step, mark: Mark) -> MarkId {
        if let Some(label) = step.label {
            self.variables[label.0] = Some((mark.earliest + self.clock.offset).into());
        }
        self.timeline.add(mark, step.label)
    }

    /// The step that this one's times count from.
    pub fn anchor(&self, step: &Step) -> Flow<MarkId> {
        let Some(label) = step.from else { return Ok(self.timeline.previous()) };
        let name = &self.case.variables[label.0];
        let unreached = || Stop::Error(format!("{}: the step labelled `{name}` has not run", step.place));
        self.timeline.labelled(label).ok_or_else(unreached)
    }

    pub fn in_preamble(&self, time: Instant) -> bool {
        // What came before the start is the opening of a connection, which the case asked to judge.
        let is_opening = self.case.needs.opening && time < self.conditions.start;
        !is_opening && self.timeline.is_before_body(time)
    }

    /// The call that a message is about. One for a group that the device lacks counts under the first.
    pub fn key_of(&self, message: &Message) -> Key {
        let id = message.ies.text(Ie::GroupId);
        let group = self.device.groups().position(|group| id.is_some_and(|id| id.as_bytes() == group.id.as_bytes()));
        Key(message.kind.family(), group.unwrap_or(0))
    }
}
