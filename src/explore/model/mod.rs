//! What the texts demand of a device, as far as they demand anything.
//!
//! The model is no second UE. It holds symbols for the values that only a run will tell, and bounds
//! for its timers. It turns each move into the steps of a case, citing the requirement behind each
//! check. Where the texts are silent or disagree, or the order of two events is in doubt, it refuses
//! the move with a [`Gap`], and the history goes another way.

mod alert;
mod arbitration;
mod broadcast;
mod call_type;
mod floor;
mod grounds;
mod group;
mod joining;
mod listening;
mod private;
mod private_messages;
mod probing;
mod steps;
mod talk_button;
mod timers;
mod values;

use super::moves::{Choices, Clock, Deed, Event, Machine, Move, Peer};
use super::script::{Datum, MOST_LINES, Script, Slot};
use super::stage::{Bench, Stage};
use super::timeline::{Line, Point, Timeline};
use crate::spec::{Area, Requirement};
use crate::time::Span;
use crate::wire::{Family, MessageType};
use grounds::Grounds;
pub use grounds::Premise;
pub use timers::UNSTATED;
use timers::{Running, Stopped};
use values::Unseen;

/// Why a case is skipped when the device turns a second request away.
pub const SHORT_QUEUE: &str = "the device's floor queue holds one request";

/// There is no verdict on what would follow.
#[derive(Debug)]
pub struct Gap;

pub type Verdict<T = ()> = Result<T, Gap>;

fn need(condition: bool) -> Verdict {
    condition.then_some(()).ok_or(Gap)
}

pub const AREAS: [Area; 5] = [Area::GroupCall, Area::PrivateCall, Area::Broadcast, Area::Alert, Area::Floor];

/// The position in [`AREAS`].
pub fn rank(area: Area) -> usize {
    AREAS.iter().position(|known| *known == area).unwrap_or(0)
}

pub fn area_of(kind: MessageType) -> Area {
    match kind.family() {
        Family::PrivateCall => Area::PrivateCall,
        Family::Broadcast => Area::Broadcast,
        Family::Alert => Area::Alert,
        Family::Media => Area::Floor,
        _ => Area::GroupCall,
    }
}

/// A state of a machine, with as much of what it stores as decides its reactions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Situation(pub Area, pub u16);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Transition(pub Situation, pub Event);

/// What a history exercises.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Goal {
    Transition(Transition),
    /// One that changed something, and the next of that machine.
    Pair(Transition, Transition),
    /// A timer, the transition that stopped it, and the situation in which it would have run out.
    Stop(Clock, Transition, Situation),
    Requirement(Area, Requirement),
}

/// What a move came to.
#[derive(Clone, Copy)]
pub struct Played {
    pub transition: Transition,
    pub next: Situation,
    /// Whether it changed a state, a value or a timer, or drew a message.
    pub has_effect: bool,
    pub is_answered: bool,
}

/// All that a refused move must leave as it was.
#[derive(Clone)]
struct State {
    groups: [group::Group; 2],
    private: [private::Private; 2],
    broadcasts: [broadcast::Broadcast; 2],
    alerts: [alert::Alert; 2],
    floor: floor::Floor,
    running: Vec<Running>,
    stopped: Vec<Stopped>,
    unseen: Vec<(Slot, Unseen)>,
    slots: usize,
    last_id: Datum,
    priority_ids: Vec<Datum>,
    /// The call whose SDP the engine follows.
    media: Option<Machine>,
    /// The moment that the row in hand counts from.
    cause: Point,
    /// The latest step that waits.
    cursor: Point,
    /// What the next stimulus must come after. It counts from the last of them.
    passed: Vec<Point>,
    grounds: [Grounds; 5],
    latest: [Option<Transition>; 5],
}

pub struct Model<'a> {
    bench: &'a Bench,
    stage: &'a Stage,
    state: State,
    timeline: Timeline,
    pub script: Script,
    pub goals: Vec<(Line, Goal)>,
    pub premises: Vec<(Line, Premise)>,
    /// The moves that were not refused.
    pub played: Vec<(Move, Transition)>,
    /// What the row in hand is about.
    machine: Machine,
    transition: Transition,
    choices: Choices,
    has_effect: bool,
    is_answered: bool,
}

impl<'a> Model<'a> {
    pub fn new(bench: &'a Bench, stage: &'a Stage) -> Model<'a> {
        use Requirement::*;
        let weak = values::requirement_for(stage.cast);
        let idle = [
            UnexpectedMessageDiscarded,
            PrivateUnexpectedIgnored,
            BroadcastUnanswered,
            AlertUnexpectedIgnored,
            FloorEndsWithCall,
        ];
        let applicable =
            |requirement: Requirement| if requirement.applies_to(bench.device.profile) { requirement } else { idle[0] };
        let state = State {
            groups: Default::default(),
            private: Default::default(),
            broadcasts: Default::default(),
            alerts: Default::default(),
            floor: Default::default(),
            running: Vec::new(),
            stopped: Vec::new(),
            unseen: Vec::new(),
            slots: 0,
            last_id: Datum::Number(1000),
            priority_ids: Vec::new(),
            media: None,
            cause: Point::ORIGIN,
            cursor: Point::ORIGIN,
            passed: vec![Point::ORIGIN],
            grounds: idle.map(|last| Grounds { last: applicable(last), suspect: None, weak }),
            latest: [None; 5],
        };
        let mut model = Model {
            bench,
            stage,
            state,
            timeline: Timeline::new(),
            script: Script::new(bench, stage),
            goals: Vec::new(),
            premises: Vec::new(),
            played: Vec::new(),
            machine: Machine::Group(0),
            transition: Transition(Situation(Area::GroupCall, 0), Event::Pause),
            choices: Choices::default(),
            has_effect: false,
            is_answered: false,
        };
        model.begin();
        model
    }

    /// The history of those of the moves that can be played in this order.
    pub fn of(bench: &'a Bench, stage: &'a Stage, moves: &[Move]) -> Model<'a> {
        let mut model = Model::new(bench, stage);
        moves.iter().for_each(|next| drop(model.play(*next, |_| true)));
        model
    }

    /// Adds a move's steps, unless it leads into a gap or `is_wanted` turns it down.
    pub fn play(&mut self, next: Move, is_wanted: impl FnOnce(&Model) -> bool) -> Verdict<Played> {
        need(self.script.steps.len() < MOST_LINES)?;
        let played =
            self.attempt(|model| model.turn(next).and_then(|played| need(is_wanted(model)).map(|()| played)))?;
        self.played.push((next, played.transition));
        Ok(played)
    }

    fn attempt<T>(&mut self, change: impl FnOnce(&mut Self) -> Verdict<T>) -> Verdict<T> {
        let (state, line, point) = (self.state.clone(), self.script.next_line(), self.timeline.latest());
        let (goals, premises) = (self.goals.len(), self.premises.len());
        change(self).inspect_err(|Gap| {
            self.state = state;
            self.script.forget_from(line);
            self.timeline.forget_after(point);
            self.goals.truncate(goals);
            self.premises.truncate(premises);
        })
    }

    fn turn(&mut self, Move { machine, event, choices }: Move) -> Verdict<Played> {
        let is_wait = matches!(event, Event::Wait(..) | Event::Pause);
        if !is_wait {
            self.make_room(self.lag_of(event))?;
        }
        let transition = Transition(self.situation(machine), event);
        (self.choices, self.is_answered, self.has_effect) = (choices, false, is_wait);
        match event {
            Event::Wait(aim, clock) => self.wait_for(machine, aim, clock)?,
            Event::Pause => self.pause(machine)?,
            _ => self.handle(machine, event, |model| model.stimulate(machine, event))?,
        }
        if is_wait {
            self.make_room(self.bench.message_lag())?;
        }
        self.note_outlasted();
        self.reach(Goal::Transition(transition));
        let latest = &mut self.state.latest[rank(machine.area())];
        let before = if self.has_effect { latest.replace(transition) } else { *latest };
        before.into_iter().for_each(|before| self.reach(Goal::Pair(before, transition)));
        self.transition = transition;
        Ok(Played {
            transition,
            next: self.situation(machine),
            has_effect: self.has_effect,
            is_answered: self.is_answered,
        })
    }

    /// Carries out one row of a machine, and what follows from it for the others.
    fn handle(&mut self, machine: Machine, event: Event, row: impl FnOnce(&mut Self) -> Verdict) -> Verdict {
        let (before, cursor) = (self.situation(machine), self.state.cursor);
        let was_answered = std::mem::take(&mut self.is_answered);
        (self.machine, self.transition) = (machine, Transition(before, event));
        self.presume(Premise::Area(machine.area()));
        row(self)?;
        let after = self.situation(machine);
        self.has_effect |= after != before || self.is_answered;
        let grounds = &mut self.state.grounds[rank(machine.area())];
        if self.is_answered {
            grounds.suspect = None;
        } else if after == before || after.1 == 0 || matches!(event, Event::Wait(..)) {
            grounds.suspect = Some(grounds.last);
        }
        self.is_answered |= was_answered;
        need(cursor == self.state.cursor || self.is_clear_until(self.state.cursor))
    }

    fn stimulate(&mut self, machine: Machine, event: Event) -> Verdict {
        if let Event::User(deed) = event {
            // The action names no call, so it is clear only while there is no other.
            need(self.engaged().all(|engaged| engaged == machine))?;
            self.deed(deed)?;
        }
        match (machine, event) {
            (Machine::Group(index), Event::Group(event)) => {
                self.on_group(index, |model| model.group_event(index, event))
            }
            (Machine::Group(index), Event::User(deed)) => self.on_group(index, |model| model.group_deed(index, deed)),
            (Machine::Private(peer), Event::Private(event)) => self.private_event(peer, event),
            (Machine::Private(peer), Event::User(deed)) => self.private_deed(peer, deed),
            (Machine::Broadcast(index), Event::Broadcast(event)) => self.broadcast_event(index, event),
            (Machine::Broadcast(index), Event::User(deed)) => self.broadcast_deed(index, deed),
            (Machine::Alert(index), Event::Alert(event)) => self.alert_event(index, event),
            (Machine::Floor, Event::Floor(event)) => self.floor_event(event),
            _ => Err(Gap),
        }
    }

    fn deed(&mut self, deed: Deed) -> Verdict {
        let (name, kind) = Event::User(deed).action().ok_or(Gap)?;
        self.act(name, kind, None)
    }

    fn on_expiry(&mut self, machine: Machine, clock: Clock) -> Verdict {
        match machine {
            Machine::Group(index) => self.on_group(index, |model| model.group_expiry(index, clock)),
            Machine::Private(peer) => self.private_expiry(peer, clock),
            Machine::Broadcast(index) => self.broadcast_expiry(index, clock),
            Machine::Alert(index) => self.alert_expiry(index, clock),
            Machine::Floor => self.floor_expiry(clock),
        }
    }

    pub fn situation(&self, machine: Machine) -> Situation {
        let code = match machine {
            Machine::Group(index) => self.group_situation(index),
            Machine::Private(peer) => self.private_situation(peer),
            Machine::Broadcast(index) => self.state.broadcasts[index].situation(),
            Machine::Alert(index) => self.state.alerts[index].situation(),
            Machine::Floor => self.floor_situation(),
        };
        Situation(machine.area(), code)
    }

    /// The machines that are in a call, or setting one up.
    pub fn engaged(&self) -> impl Iterator<Item = Machine> {
        let State { groups, private, broadcasts, .. } = &self.state;
        let each = (0..2).flat_map(move |index| {
            [
                (groups[index].is_engaged(), Machine::Group(index)),
                (private[index].is_engaged(), Machine::Private(Peer(index))),
                (broadcasts[index].is_engaged(), Machine::Broadcast(index)),
            ]
        });
        each.filter_map(|(is_engaged, machine)| is_engaged.then_some(machine))
    }

    fn is_alone(&self) -> bool {
        self.engaged().all(|engaged| engaged == self.machine)
    }

    /// A call may begin if there is no other, or if the device file says that there may be.
    fn may_engage(&self) -> Verdict {
        need(self.is_alone() || (self.bench.device.simultaneous && !self.stage.has_floor))
    }

    /// The transition of the move that is being played.
    pub fn transition(&self) -> Transition {
        self.transition
    }

    /// The longest that the history takes so far.
    pub fn length(&self) -> Span {
        let ends = self.state.passed.iter().map(|point| self.timeline.most_from_origin(*point));
        ends.max().unwrap_or_default()
    }
}
