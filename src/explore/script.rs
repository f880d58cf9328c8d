//! The steps of a history, in the form that the engine runs, and the values that they name.

use super::moves::Peer;
use super::stage::{Bench, Cast, Stage};
use super::timeline::{Line, Point};
use crate::script::expr::{Builtin, Expr, Operator, Term, Val, Variable};
use crate::script::{Place, Source, Step, StepKind};
use crate::spec::Requirement;
use crate::time::Span;
use crate::wire::{CallType, Commencement, Reason, Text, Value};
use std::sync::{Arc, LazyLock};

/// No history has more steps.
pub const MOST_LINES: usize = 4096;

/// A value that only the run will tell, such as an identifier that the device draws.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Slot(pub usize);

/// The value of a time IE: some seconds after a saved time, or after the start of the case.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stamp {
    pub base: Option<Slot>,
    /// When the clock showed `base`.
    pub point: Point,
    pub seconds: i64,
}

impl Stamp {
    pub fn plus(self, seconds: i64) -> Stamp {
        Stamp { seconds: self.seconds + seconds, ..self }
    }
}

/// The value of an IE, as far as it is known before the run.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Datum {
    Absent,
    Present,
    Number(u32),
    Saved(Slot),
    /// A saved identifier and something added to it, modulo 65536.
    Shifted(Slot, u16),
    Time(Stamp),
    Peer(Peer),
    Named(Builtin),
    CallType(CallType),
    Commencement(Commencement),
    Reason(Reason),
    Text(&'static str),
    Octets(&'static str),
}

impl Datum {
    pub const DEVICE: Datum = Datum::Named(Builtin::Device);

    pub fn group(index: usize) -> Datum {
        Datum::Named(if index == 0 { Builtin::Group } else { Builtin::OtherGroup })
    }

    pub fn slot(self) -> Option<Slot> {
        match self {
            Datum::Saved(slot) | Datum::Shifted(slot, _) => Some(slot),
            Datum::Time(stamp) => stamp.base,
            _ => None,
        }
    }

    /// Another identifier.
    pub fn shifted(self, by: u16) -> Datum {
        match self {
            Datum::Number(id) => Datum::Number((id as u16).wrapping_add(by).into()),
            Datum::Saved(slot) => Datum::Shifted(slot, by),
            Datum::Shifted(slot, own) if own.wrapping_add(by) == 0 => Datum::Saved(slot),
            Datum::Shifted(slot, own) => Datum::Shifted(slot, own.wrapping_add(by)),
            _ => Datum::Number(by.into()),
        }
    }
}

/// What a step is held to.
#[derive(Clone, Copy)]
pub struct Note {
    /// The move that it belongs to.
    pub turn: usize,
    /// For each area, the requirement that a message out of turn breaks here.
    pub blame: [Requirement; 5],
    /// For an answer with no time limit: the step that it answers.
    pub answers: Option<Line>,
    /// For an expected message: the step that it counts from, and how long after that it is overdue.
    pub due: Option<(Line, Span)>,
}

pub struct Script {
    pub steps: Vec<Step>,
    pub notes: Vec<Note>,
    users: [Term; 3],
}

/// Each step stands on a line of its own in a blank file, so that a finding tells which it was.
pub fn blank_source() -> &'static Arc<Source> {
    static BLANK: LazyLock<Arc<Source>> = LazyLock::new(|| Source::new("explore", &[b'\n'; 2 * MOST_LINES]));
    &BLANK
}

pub fn line_of(place: &Place) -> Line {
    Line(place.range.start)
}

/// Labels and saved values share the case's variables.
pub fn label(line: Line) -> Variable {
    Variable(2 * line.0 + 1)
}

pub fn labelled(variable: Variable) -> Option<Line> {
    (variable.0 % 2 == 1).then_some(Line(variable.0 / 2))
}

pub fn saved(slot: Slot) -> Variable {
    Variable(2 * slot.0)
}

pub fn span(span: Span) -> Term {
    Term::Constant(span.into())
}

pub fn binary(operator: Operator, left: Term, right: Term) -> Term {
    Term::Binary(operator, Box::new(left), Box::new(right))
}

pub fn shifted(time: Term, by: Span) -> Term {
    match by.cmp(&Span::ZERO) {
        std::cmp::Ordering::Less => binary(Operator::Subtract, time, span(by.abs())),
        std::cmp::Ordering::Equal => time,
        std::cmp::Ordering::Greater => binary(Operator::Add, time, span(by)),
    }
}

fn step(place: Place, requirement: Requirement, from: Option<Variable>, kind: StepKind) -> Step {
    Step { place, used_from: Vec::new(), when: None, label: None, requirement, is_cited: true, from, kind }
}

impl Script {
    pub fn new(bench: &Bench, stage: &Stage) -> Script {
        let users = Peer::ALL.map(|peer| match stage.cast.id_of(peer, &bench.device) {
            Some(id) => Term::Constant(Val::text(&id)),
            None => Term::Peer(peer.0, Cast::NAMES[peer.0].to_owned()),
        });
        Script { steps: Vec::new(), notes: Vec::new(), users }
    }

    pub fn next_line(&self) -> Line {
        Line(self.steps.len())
    }

    pub fn forget_from(&mut self, line: Line) {
        self.steps.truncate(line.0);
        self.notes.truncate(line.0);
    }

    fn place(&self) -> Place {
        Place { source: blank_source().clone(), range: self.steps.len()..self.steps.len() }
    }

    pub fn expr(&self, term: Term) -> Expr {
        Expr { term, place: self.place() }
    }

    /// The variable that holds the time of a step.
    pub fn time_of(&mut self, line: Line) -> Variable {
        let step = match &mut self.steps[line.0] {
            Step { kind: StepKind::OneOf(branches), .. } => &mut branches[0][0],
            step => step,
        };
        *step.label.get_or_insert(label(line))
    }

    pub fn term(&mut self, datum: Datum) -> Term {
        let constant = |value: Value| Term::Constant(Val::Other(value));
        match datum {
            Datum::Absent => Term::Constant(Val::Absent),
            Datum::Present => Term::Constant(Val::Bool(true)),
            Datum::Number(number) => Term::Constant(Val::number(number)),
            Datum::Saved(slot) => Term::Variable(saved(slot)),
            Datum::Shifted(slot, by) => {
                let sum = binary(Operator::Add, Term::Variable(saved(slot)), Term::Constant(Val::number(by)));
                binary(Operator::Remainder, sum, Term::Constant(Val::number(65_536)))
            }
            Datum::Time(Stamp { base, seconds, .. }) => {
                let base = base.map_or_else(|| self.time_of(Line(0)), saved);
                shifted(Term::Variable(base), Span::secs(seconds))
            }
            Datum::Peer(peer) => self.users[peer.0].clone(),
            Datum::Named(builtin) => Term::Builtin(builtin),
            Datum::CallType(call_type) => constant(call_type.into()),
            Datum::Commencement(mode) => constant(mode.into()),
            Datum::Reason(reason) => constant(reason.into()),
            Datum::Text(text) => constant(text.into()),
            Datum::Octets(text) => constant(Value::Octets(Text::from(text))),
        }
    }

    pub fn value(&mut self, datum: Datum) -> Expr {
        let term = self.term(datum);
        self.expr(term)
    }

    pub fn push(&mut self, kind: StepKind, from: Option<Line>, requirement: Requirement, note: Note) -> Line {
        let (line, place, from) = (self.next_line(), self.place(), from.map(|line| self.time_of(line)));
        self.steps.push(step(place, requirement, from, kind));
        self.notes.push(note);
        line
    }

    /// Makes the last step the first branch of a `one_of`, and these the second.
    pub fn add_alternative(&mut self, kinds: [StepKind; 2]) {
        let Some(first) = self.steps.pop() else { return };
        let (place, requirement) = (first.place.clone(), first.requirement);
        let second = kinds.map(|kind| step(place.clone(), requirement, None, kind));
        self.steps.push(step(place, requirement, None, StepKind::OneOf(vec![vec![first], second.into()])));
    }
}
