//! Takes out of a failing history all that the failure can do without.

use super::cause::Failure;
use super::menu::menu;
use super::model::Model;
use super::moves::{Aim, Event, GroupEvent, Machine, Move, Peer, PrivateEvent};
use super::stage::{Bench, Cast, Stage};
use crate::spec::{CallKind, CommencementMode, Switch};

/// A history, and how the device fails it.
#[derive(Clone)]
pub struct Witness {
    pub stage: Stage,
    pub moves: Vec<Move>,
    pub failure: Failure,
}

/// Runs a history, and gives what is left of it up to the failure if that is still there.
pub type Trial<'a> = &'a mut dyn FnMut(&Stage, &[Move]) -> Option<Witness>;

/// Up to this many moves, every stretch of them is tried.
const FEW: usize = 12;

fn plainer(event: Event) -> Vec<Event> {
    use {CallKind::Basic, CommencementMode::Automatic};
    match event {
        Event::Group(GroupEvent::Start(_)) => vec![Event::Group(GroupEvent::Start(Basic))],
        Event::Group(GroupEvent::Announce { kind, confirm }) => [(Basic, confirm), (kind, false)]
            .map(|(kind, confirm)| Event::Group(GroupEvent::Announce { kind, confirm }))
            .into(),
        Event::Private(PrivateEvent::Dial(mode, kind)) => {
            [PrivateEvent::Dial(Automatic, kind), PrivateEvent::Dial(mode, Basic)].map(Event::Private).into()
        }
        Event::Private(PrivateEvent::Setup(mode, kind)) => {
            [PrivateEvent::Setup(Automatic, kind), PrivateEvent::Setup(mode, Basic)].map(Event::Private).into()
        }
        _ => Vec::new(),
    }
}

fn first_of(machine: Machine) -> Machine {
    match machine {
        Machine::Group(_) => Machine::Group(0),
        Machine::Private(_) => Machine::Private(Peer(0)),
        Machine::Broadcast(_) => Machine::Broadcast(0),
        Machine::Alert(_) => Machine::Alert(0),
        Machine::Floor => Machine::Floor,
    }
}

struct Shrinker<'a> {
    best: Witness,
    bench: &'a Bench,
    trial: Trial<'a>,
}

pub fn shrink<'a>(witness: Witness, bench: &'a Bench, trial: Trial<'a>) -> Witness {
    let mut shrinker = Shrinker { best: witness, bench, trial };
    shrinker.drop_machines();
    loop {
        shrinker.drop_stretches();
        let length = shrinker.best.moves.len();
        shrinker.merge_waits();
        shrinker.simplify_stage();
        if !shrinker.simplify_moves() && shrinker.best.moves.len() == length {
            return shrinker.best;
        }
    }
}

impl Shrinker<'_> {
    fn attempt(&mut self, stage: Option<Stage>, moves: Vec<Move>) -> bool {
        let is_new = stage.is_some() || moves != self.best.moves;
        let found = is_new.then(|| (self.trial)(stage.as_ref().unwrap_or(&self.best.stage), &moves)).flatten();
        found.map(|found| self.best = found).is_some()
    }

    fn drop_machines(&mut self) {
        let mut machines: Vec<Machine> = Vec::new();
        for next in &self.best.moves {
            machines.extend(Some(next.machine).filter(|machine| !machines.contains(machine)));
        }
        for machine in machines.iter().filter(|_| machines.len() > 1) {
            self.attempt(None, self.best.moves.iter().copied().filter(|next| next.machine != *machine).collect());
        }
    }

    /// The failure is at the end, so most often it is a long start that can go.
    fn drop_stretches(&mut self) {
        for kept in [2, 4, 8, 16, 32] {
            let moves = &self.best.moves;
            if kept < moves.len() && self.attempt(None, moves[moves.len() - kept..].to_vec()) {
                break;
            }
        }
        let mut size = self.best.moves.len() / 2;
        while size > 0 {
            let is_few = self.best.moves.len() <= FEW;
            let is_shorter = self.drop_each(size, if is_few || size <= 3 { 1 } else { size / 2 });
            size = match size {
                _ if is_shorter && (is_few || size == 1) => self.best.moves.len().min(FEW).saturating_sub(1),
                _ if is_few || size <= 3 => size - 1,
                _ => (size / 2).max(3),
            };
        }
    }

    fn drop_each(&mut self, size: usize, stride: usize) -> bool {
        let (mut start, length) = (0, self.best.moves.len());
        while start + size <= self.best.moves.len() {
            if !self.attempt(None, [&self.best.moves[..start], &self.best.moves[start + size..]].concat()) {
                start += stride;
            }
        }
        self.best.moves.len() < length
    }

    /// A wait may aim at a timer that has nothing to do with the failure, and so keep the moves that start it.
    fn merge_waits(&mut self) {
        let is_wait = |next: &Move| matches!(next.event, Event::Wait(..) | Event::Pause);
        let (waits, others): (Vec<Move>, Vec<Move>) = self.best.moves.iter().partition(|next| is_wait(next));
        let Some(last) = others.last().copied().filter(|_| waits.len() > 1 || (others.len() > 4 && !waits.is_empty()))
        else {
            return;
        };
        let is_candidate = |event: &Event| matches!(event, Event::Wait(Aim::PastStopped | Aim::JustAfter, _));
        for event in menu(last.machine.area()).iter().map(|(event, _)| *event).filter(is_candidate) {
            for position in [others.len(), others.len() - 1] {
                let moves =
                    [&others[..position], &[Move { event, choices: Default::default(), ..last }], &others[position..]]
                        .concat();
                if Model::of(self.bench, &self.best.stage, &moves).played.len() == moves.len()
                    && self.attempt(None, moves)
                {
                    return self.drop_stretches();
                }
            }
        }
    }

    fn simplify_stage(&mut self) {
        let changes: [fn(&mut Stage) -> bool; 4] = [
            |stage| std::mem::replace(&mut stage.cast, Cast::Plain) != Cast::Plain,
            |stage| std::mem::take(&mut stage.has_floor),
            |stage| std::mem::take(&mut stage.is_thorough),
            |stage| stage.is_configured && stage.settings.switches.insert(Switch::UserAckRequired, false) == Some(true),
        ];
        for change in changes {
            let mut stage = self.best.stage.clone();
            if change(&mut stage) {
                self.attempt(Some(stage), self.best.moves.clone());
            }
        }
    }

    fn simplify_moves(&mut self) -> bool {
        let each = |moves: &[Move], change: fn(Move) -> Move| moves.iter().copied().map(change).collect();
        let mut is_simpler =
            self.attempt(None, each(&self.best.moves, |next| Move { machine: first_of(next.machine), ..next }));
        is_simpler |= self.attempt(None, each(&self.best.moves, |next| Move { choices: Default::default(), ..next }));
        let mut index = 0;
        while let Some(next) = self.best.moves.get(index).copied() {
            let events = plainer(next.event).into_iter().map(|event| Move { event, ..next });
            let mut others = next.choices.plainer().map(|choices| Move { choices, ..next }).chain(events);
            let is_changed = others.any(|other| {
                let mut moves = self.best.moves.clone();
                moves[index] = other;
                self.attempt(None, moves)
            });
            is_simpler |= is_changed;
            index += usize::from(!is_changed);
        }
        is_simpler
    }
}
