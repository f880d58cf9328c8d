//! Floor control: how it begins and ends with a call, and what the user can do. It keeps to the rows
//! on which the sources agree.

use super::values::exactly;
use super::{Model, Verdict};
use crate::explore::moves::{Clock, Machine, Peer};
use crate::explore::script::Datum;
use crate::spec::Area;
use crate::spec::Requirement::*;
use crate::spec::Timer::*;
use crate::time::Span;
use crate::wire::{CallType, Ie, MessageType};
use State::*;

/// How long a talker may take over its first RTP, and so over starting T206.
pub const FIRST_SPEECH: Span = Span::millis(500);
/// How long a device gets to open the ports of a new call.
pub const PORTS_OPEN: Span = Span::millis(50);
/// Speech that was on its way may still come after the floor is gone.
const LAST_SPEECH: Span = Span::millis(60);

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Originator,
    /// Terminating, in a group call.
    Member,
    /// Terminating, in a private or broadcast call.
    Listener,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum State {
    #[default]
    NoCall,
    /// The originator may hold the floor or not, until its user lets go.
    Opening,
    Silence,
    NoPermission,
    PendingRequest,
    HasPermission,
    PendingGranted,
    Queued,
    BroadcastReceiver,
    /// The call is being released, and the texts do not say when floor control stops.
    Closing,
}

#[derive(Clone, Copy, Default)]
pub struct Floor {
    pub state: State,
    pub call: Option<Machine>,
    /// The arbitrator; in `PendingGranted`, the grantee.
    pub current: Option<Peer>,
    pub candidate: Option<Peer>,
    /// Whether the sources differ on the candidate, or on how the idle floor was reached.
    pub is_murky: bool,
    pub is_held: bool,
    pub copies: u32,
    pub queue: [Option<Peer>; 2],
    /// What the first copy of the message that is being repeated had in the fields that are the device's choice.
    pub first_copy: Option<[Datum; 2]>,
    pub ssrc: Option<Datum>,
    /// Whether the call type has changed since the user pressed the button.
    pub is_retyped: bool,
    /// Whether a hand-over has ended in this call. It decides nothing, but makes the second a goal of its own.
    has_handed_over: bool,
    /// A bit for each of `UNASKED` that may come now.
    permits: u8,
}

/// What a device whose floor control is in doubt may send.
const UNASKED: [MessageType; 6] = {
    use MessageType::*;
    [Rtp, FloorRelease, FloorGranted, FloorRequest, FloorTaken, FloorPositionRequest]
};
const NOTHING: u8 = 0;
pub const SPEECH: u8 = 1;
const ANYTHING: u8 = (1 << UNASKED.len()) - 1;

impl Model<'_> {
    pub(super) fn floor_situation(&self) -> u16 {
        let Floor { state, call, current, candidate, is_murky, is_held, queue, .. } = self.state.floor;
        let runs = |timer| self.expiry_of(Machine::Floor, Clock::Set(timer)).is_some();
        let marks = match state {
            HasPermission | PendingGranted => [queue[0].is_some(), queue[1].is_some(), runs(T207) || runs(T233)],
            Queued => [candidate.is_some(), runs(T204), false],
            NoCall | Opening | BroadcastReceiver | Closing => [false; 3],
            _ => [current.is_some(), candidate.is_some() && !is_murky, is_held],
        };
        let kind = match (state, call) {
            (NoCall, _) | (_, None | Some(Machine::Broadcast(_))) => 0,
            (_, Some(Machine::Private(_))) => 1,
            _ => 2 + u16::from(self.floor_call_type().is_some_and(|call_type| call_type != CallType::Basic)),
        };
        let kind = kind * 2 + u16::from(self.state.floor.has_handed_over);
        marks.into_iter().fold(kind, |code, mark| code * 2 + u16::from(mark)) * 16 + state as u16
    }

    pub fn has_floor_control(&self) -> bool {
        !matches!(self.state.floor.state, NoCall | Closing)
    }

    /// `None` while there is no verdict on it.
    pub(super) fn floor_call_type(&self) -> Option<CallType> {
        match self.state.floor.call? {
            Machine::Group(index) => self.state.groups[index].priority.map(|priority| priority.kind.group_call_type()),
            Machine::Private(peer) if self.state.private[peer.0].is_emergency => Some(CallType::EmergencyPrivate),
            Machine::Private(_) => Some(CallType::Private),
            _ => Some(CallType::Broadcast),
        }
    }

    /// The call type that the device's Floor Indicator must show. For the others there is one source.
    pub(super) fn shown_call_type(&self) -> Option<CallType> {
        self.floor_call_type()
            .filter(|call_type| !matches!(call_type, CallType::EmergencyPrivate | CallType::Broadcast))
    }

    pub(super) fn permit(&mut self, permits: u8) {
        let before = std::mem::replace(&mut self.state.floor.permits, permits);
        for (bit, kind) in UNASKED.into_iter().enumerate().filter(|(bit, _)| (before ^ permits) >> bit & 1 == 1) {
            let is_own = kind != MessageType::FloorGranted || self.state.floor.state != PendingGranted;
            match permits >> bit & 1 == 1 {
                true => self.allow(kind, &exactly([(Ie::UserId, Datum::DEVICE)])[..usize::from(is_own)], None),
                false => self.forbid(kind, &[], if kind == MessageType::Rtp { LAST_SPEECH } else { Span::ZERO }),
            }
        }
    }

    fn is_own_floor(&self) -> bool {
        self.state.floor.call == Some(self.machine)
    }

    /// Comes before the message with which the device becomes the originator of a call.
    pub(super) fn floor_may_open(&mut self) {
        if self.stage.has_floor {
            self.permit(ANYTHING);
        }
    }

    pub(super) fn floor_begins(&mut self, role: Role) -> Verdict {
        if !self.stage.has_floor {
            // A call that is silent for the hang time may end.
            if self.bench.device.supports.contains(&Area::Floor) && self.profile().areas().contains(&Area::Floor) {
                self.forget(Clock::Set(T230));
                self.start(T230);
                self.doubt(Clock::Set(T230));
            }
            return Ok(());
        }
        let ready = self.timeline.after(self.state.cause, PORTS_OPEN, PORTS_OPEN);
        self.state.passed.insert(0, ready);
        let Floor { is_held, permits, .. } = self.state.floor;
        let call = self.machine;
        self.state.floor = Floor { call: Some(call), is_held, permits, ..Floor::default() };
        self.within(Machine::Floor, |model| {
            model.presume(super::Premise::Area(Area::Floor));
            model.row(FloorGrantedAtStart)?;
            match (role, call) {
                (Role::Member, _) => model.enter_floor(Silence),
                (Role::Originator, _) => model.enter_floor(Opening),
                (Role::Listener, Machine::Broadcast(_)) => model.enter_floor(BroadcastReceiver),
                (Role::Listener, _) => model.listen(),
            }
            Ok(())
        })
    }

    pub(super) fn is_floor_quiet(&self) -> bool {
        !self.is_own_floor() || matches!(self.state.floor.state, NoCall | Silence | NoPermission | BroadcastReceiver)
    }

    /// Comes before the message with which the device ends a call.
    pub(super) fn floor_may_close(&mut self) -> Verdict {
        if !self.is_own_floor() {
            return Ok(());
        } else if !self.is_floor_quiet() {
            self.permit(ANYTHING);
        }
        self.state.floor.state = Closing;
        self.within(Machine::Floor, |model| model.row(FloorEndsWithCall).map(|()| model.stop_all()))
    }

    pub(super) fn floor_ends(&mut self) -> Verdict {
        self.forget(Clock::Set(T230));
        if !self.is_own_floor() {
            return Ok(());
        } else if !self.is_floor_quiet() && self.state.floor.permits != ANYTHING {
            // No row lists it, and none forbids it.
            self.tolerate(MessageType::FloorRelease, &exactly([(Ie::UserId, Datum::DEVICE)]));
        }
        self.permit(NOTHING);
        self.state.floor = Floor { is_held: self.state.floor.is_held, ..Floor::default() };
        self.within(Machine::Floor, |model| model.row(FloorEndsWithCall).map(|()| model.stop_all()))
    }

    pub(super) fn floor_retyped(&mut self) -> Verdict {
        if self.is_own_floor() {
            self.state.floor.is_retyped = true;
        }
        Ok(())
    }

    /// Enters a state, and stops the timers that have no place in it.
    pub(super) fn enter_floor(&mut self, state: State) {
        self.stop(&[T201, T204, T205, T206, T207, T230, T233]);
        if !matches!(state, NoPermission | PendingRequest | Queued) {
            self.stop(&[T203]);
        }
        let floor = &mut self.state.floor;
        floor.has_handed_over |= floor.state == PendingGranted;
        floor.state = state;
        if !matches!(state, HasPermission | PendingGranted) {
            floor.queue = [None; 2];
        }
        if matches!(state, Silence | HasPermission) {
            (floor.current, floor.is_murky) = (None, floor.candidate.is_some());
        }
        self.permit(match state {
            HasPermission => SPEECH,
            Opening => ANYTHING,
            _ => NOTHING,
        });
        if matches!(state, Silence | Opening | BroadcastReceiver) {
            self.start(T230);
            self.doubt(Clock::Set(T230));
        }
    }

    pub(super) fn listen(&mut self) {
        self.enter_floor(NoPermission);
        self.start(T203);
    }

    pub(super) fn talk(&mut self) {
        self.enter_floor(HasPermission);
        self.start_talk_time(Span::ZERO);
    }

    fn start_talk_time(&mut self, delay: Span) {
        let value = self.value_of(T206).unwrap_or_default();
        self.start_between(T206, value, value + FIRST_SPEECH + delay);
    }

    /// The sources differ on whether T203 starts afresh here.
    pub(super) fn leave_queue(&mut self) {
        self.enter_floor(NoPermission);
        self.doubt(Clock::Set(T203));
    }
}
