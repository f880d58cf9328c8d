//! What went wrong in a run, and whether that is news.

use super::model::{Model, Transition, area_of, rank};
use super::moves::{Choices, Move};
use super::script::{Note, line_of};
use super::stage::{Bench, Cast};
use super::timeline::Line;
use crate::engine::{Deviation, Happening, Outcome, Role, Sign};
use crate::script::{Case, Step, StepKind};
use crate::spec::{Area, Basis, Requirement};
use crate::time::{Instant, Span};
use crate::wire::{Ie, MessageType};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Symptom {
    Missing(MessageType),
    /// `None` for a datagram that is no message.
    Unexpected(Option<MessageType>),
    Mistimed(MessageType),
    Wrong(MessageType, Ie),
    /// A rule for any traffic, which does not end the run.
    Rule(Requirement),
    /// The device died, or hung.
    Breakdown,
}

impl Symptom {
    fn area(self) -> Option<Area> {
        match self {
            Symptom::Missing(kind) | Symptom::Mistimed(kind) | Symptom::Wrong(kind, _) => Some(area_of(kind)),
            Symptom::Unexpected(kind) => kind.map(area_of),
            Symptom::Rule(_) | Symptom::Breakdown => None,
        }
    }

    /// Whether a shorter history that ends so may be taken to show the same failure.
    pub fn is_akin(self, other: Symptom) -> bool {
        self == other || (self.area().is_some() && self.area() == other.area())
    }

    /// A late message passes for a missing one when something else ends the wait.
    fn twin(self) -> Symptom {
        match self {
            Symptom::Missing(kind) => Symptom::Mistimed(kind),
            Symptom::Mistimed(kind) => Symptom::Missing(kind),
            other => other,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Failure {
    pub symptom: Symptom,
    /// The step at which the run ended.
    pub line: Option<Line>,
    pub requirement: Requirement,
    /// Whether that requirement can fail a device without `--strict`.
    pub is_firm: bool,
}

fn expected(step: &Step) -> Option<MessageType> {
    match &step.kind {
        StepKind::Expect(expect) => Some(expect.kind),
        StepKind::OneOf(branches) => expected(branches.first()?.first()?),
        _ => None,
    }
}

fn symptom(finding: &Deviation) -> Symptom {
    let Some(seen) = &finding.symptom else { return Symptom::Rule(finding.requirement) };
    match (seen.sign, seen.message, seen.ies.first()) {
        (Sign::Crash, ..) => Symptom::Breakdown,
        (Sign::Missing, Some(kind), _) => Symptom::Missing(kind),
        (Sign::Early | Sign::Late, Some(kind), _) => Symptom::Mistimed(kind),
        (Sign::Contents, Some(kind), Some(ie)) => Symptom::Wrong(kind, *ie),
        (_, kind, _) => Symptom::Unexpected(kind),
    }
}

/// The requirement that governs an IE, where that is not the one behind the step.
fn governing(symptom: Symptom, finding: &Deviation) -> Option<Requirement> {
    use Requirement::*;
    let Symptom::Wrong(kind, ie) = symptom else { return None };
    let is_reused = finding.differences[0].wanted.starts_with("anything but");
    match (ie, area_of(kind)) {
        _ if finding.differences.len() > 1 => None,
        (Ie::Location, _) => Some(PrivateLocationWithheld),
        (Ie::FloorIndicator, _) => Some(FloorIndicator),
        (Ie::SubjectSsrc, _) => Some(FloorNamesSsrc),
        (Ie::ProbeResponse, _) => Some(ProbeResponseFlag),
        (Ie::PriorityId, _) if kind == MessageType::PriorityEnded => Some(PriorityEndedCurrentId),
        (Ie::PriorityId, _) if is_reused => Some(PriorityIdRandom),
        (Ie::CallId, Area::PrivateCall) if is_reused => Some(PrivateCallIdRandom),
        (Ie::CallId, Area::Broadcast) if is_reused => Some(BroadcastIdRandom),
        (Ie::CallId, _) if is_reused => Some(CallIdRandom),
        _ => None,
    }
}

/// Whether a step's message was overdue when the last one came. If so, that one may have been quite right.
fn is_overdue(outcome: &Outcome, note: &Note) -> bool {
    let Some((from, limit)) = note.due else { return false };
    let since = lines(outcome).find(|(line, _)| *line == from);
    let came = outcome.log.iter().rfind(|entry| matches!(entry.what, Happening::Received(_)));
    since.zip(came).is_some_and(|((_, since), came)| came.time - since > limit)
}

/// All that the device did wrong in the run of a history, what ended it first.
pub fn failures(outcome: &Outcome, case: &Case, notes: &[Note]) -> Vec<Failure> {
    let (result, mut failures) = (&outcome.result, Vec::new());
    let is_firm = |it: Requirement| it.applies_to(case.profile) && it.basis(case.profile) <= Basis::Corroborated;
    for finding in result.findings.iter().filter(|finding| !finding.excused) {
        let symptom = symptom(finding);
        let Some(line) = finding.steps.first().map(|step| Line(step.line - 1)).filter(|line| line.0 < notes.len())
        else {
            failures.push(Failure {
                symptom,
                line: None,
                requirement: finding.requirement,
                is_firm: is_firm(finding.requirement),
            });
            continue;
        };
        let symptom = match (symptom, expected(&case.steps[line.0])) {
            (Symptom::Unexpected(Some(other)), Some(awaited))
                if other != awaited && is_overdue(outcome, &notes[line.0]) =>
            {
                Symptom::Missing(awaited)
            }
            _ => symptom,
        };
        let requirement = match symptom {
            Symptom::Unexpected(Some(kind)) => notes[line.0].blame[rank(area_of(kind))],
            _ => finding.requirement,
        };
        // What rests on a weak row stays weak.
        let is_no_firmer = |other: &Requirement| {
            other.applies_to(case.profile) && other.basis(case.profile) >= requirement.basis(case.profile)
        };
        let requirement = governing(symptom, finding).filter(is_no_firmer).unwrap_or(requirement);
        failures.insert(0, Failure { symptom, line: Some(line), requirement, is_firm: is_firm(requirement) });
    }
    failures
}

fn lines(outcome: &Outcome) -> impl DoubleEndedIterator<Item = (Line, Instant)> {
    outcome
        .log
        .iter()
        .filter_map(|entry| if let Role::Step(place) = &entry.role { Some((line_of(place), entry.time)) } else { None })
}

/// The last step that sent or matched something.
pub fn last_line(outcome: &Outcome) -> Option<Line> {
    lines(outcome).next_back().map(|(line, _)| line)
}

/// The bench as this run has shown it to be, if the device was slower than the history was planned for.
pub fn slower_bench(outcome: &Outcome, case: &Case, notes: &[Note], bench: &Bench) -> Option<Bench> {
    let (mut asked, mut replying, mut answering) = (Instant::NEVER, Span::ZERO, Span::ZERO);
    for entry in &outcome.log {
        match entry.what {
            Happening::Asked(_) => asked = entry.time,
            Happening::Replied(_) => replying = replying.max(entry.time - asked),
            _ => {}
        }
    }
    let times: Vec<(Line, Instant)> = lines(outcome).collect();
    for (line, time) in &times {
        // A talker takes its time over its first speech.
        let Some(from) = notes[line.0].answers.filter(|_| expected(&case.steps[line.0]) != Some(MessageType::Rtp))
        else {
            continue;
        };
        let Some((_, since)) = times.iter().find(|(line, _)| *line == from) else { continue };
        let is_action = matches!(case.steps[from.0].kind, StepKind::User(..));
        answering =
            answering.max(*time - *since - if is_action { bench.action_time().max(replying) } else { Span::ZERO });
    }
    let mut slower = bench.clone();
    if replying > bench.device.timing.reaction + bench.slack() {
        slower.device.timing.reaction = replying.scaled(3, 2);
    }
    if answering > bench.message_lag() {
        slower.sluggishness = answering.scaled(3, 2);
    }
    (slower.action_lag() > bench.action_lag()).then_some(slower)
}

/// The moves that a failure takes, as a sequence to look for among a history's.
#[derive(Clone)]
pub struct Pattern {
    moves: Vec<(Transition, Choices)>,
    cast: Cast,
    matched: usize,
}

impl Pattern {
    pub fn new(played: &[(Move, Transition)], cast: Cast) -> Pattern {
        Pattern {
            moves: played.iter().map(|(next, transition)| (*transition, next.choices)).collect(),
            cast,
            matched: 0,
        }
    }

    pub fn applies_to(&self, cast: Cast) -> bool {
        self.cast == Cast::Plain || self.cast == cast
    }

    /// The same, short of its last moves. They often only show what has gone wrong already.
    pub fn shortened(&self, by: usize) -> Pattern {
        Pattern {
            moves: self.moves[..self.moves.len().saturating_sub(by).max(self.moves.len().min(1))].to_vec(),
            ..*self
        }
    }

    fn is_next(&self, transition: Transition, choices: Choices) -> bool {
        self.moves.get(self.matched).is_some_and(|(wanted, needed)| *wanted == transition && choices.include(*needed))
    }

    pub fn ends_with(&self, transition: Transition, choices: Choices) -> bool {
        self.matched + 1 == self.moves.len() && self.is_next(transition, choices)
    }

    pub fn advance(&mut self, transition: Transition, choices: Choices) {
        self.matched += usize::from(self.is_next(transition, choices));
    }

    pub fn is_in(&self, model: &Model, cast: Cast) -> bool {
        let mut pattern = self.clone();
        model.played.iter().for_each(|(next, transition)| pattern.advance(*transition, next.choices));
        self.applies_to(cast) && pattern.matched == pattern.moves.len()
    }
}

/// One thing that is wrong with the device, with the several ways in which it has shown.
#[derive(Default)]
pub struct Cause {
    pub symptoms: Vec<Symptom>,
    pub requirements: Vec<Requirement>,
    pub patterns: Vec<Pattern>,
    /// Whether it was reported under a firm requirement.
    is_firm: bool,
}

impl Cause {
    /// More ways than this are not kept clear of.
    const MOST_PATTERNS: usize = 24;

    /// A warning must not hide a failure that looks the same.
    pub fn covers(&self, failure: &Failure) -> bool {
        self.is_firm || !failure.is_firm
    }

    pub fn explains(&self, failure: &Failure) -> bool {
        self.requirements.contains(&failure.requirement)
            || (self.covers(failure) && self.symptoms.contains(&failure.symptom))
    }

    pub fn add(&mut self, failure: &Failure, pattern: Pattern) {
        self.is_firm |= failure.is_firm && self.requirements.is_empty();
        for symptom in [failure.symptom, failure.symptom.twin()] {
            if !self.symptoms.contains(&symptom) {
                self.symptoms.push(symptom);
            }
        }
        if !self.requirements.contains(&failure.requirement) {
            self.requirements.push(failure.requirement);
        }
        if failure.line.is_some() && self.patterns.len() < Cause::MOST_PATTERNS {
            self.patterns.push(pattern);
        }
    }
}
