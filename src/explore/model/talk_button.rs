//! Floor control: what the user asks for, and what the timers bring.

use super::floor::{FIRST_SPEECH, Floor, SPEECH, State::*};
use super::values::{Unseen, Want, exactly};
use super::{Gap, Model, Verdict, need};
use crate::explore::moves::{Clock, FloorEvent, Machine};
use crate::explore::script::Datum;
use crate::spec::Requirement::*;
use crate::spec::Timer::*;
use crate::spec::{ActionName, CallKind, Counter};
use crate::wire::media::indicator::{self, EMERGENCY, IMMINENT_PERIL, NORMAL, QUEUEING};
use crate::wire::{CallType, Ie, MessageType};

/// The Floor Indicators that show a call type.
fn indicators(call_type: CallType, is_required: bool) -> &'static [Datum] {
    use Datum::{Absent, Number};
    let all: &[Datum] = match indicator::of(call_type) {
        EMERGENCY => &[Absent, Number(EMERGENCY), Number(EMERGENCY | QUEUEING)],
        IMMINENT_PERIL => &[Absent, Number(IMMINENT_PERIL), Number(IMMINENT_PERIL | QUEUEING)],
        _ => return &[Absent, Number(NORMAL), Number(NORMAL | QUEUEING), Number(0), Number(QUEUEING)],
    };
    &all[usize::from(is_required)..]
}

impl Model<'_> {
    /// A queued user is granted the floor. A held button may take it up by itself; a press does for sure.
    pub(super) fn take_up_grant(&mut self) -> Verdict {
        self.permit(SPEECH);
        self.start(T233);
        self.act(ActionName::PttPress, CallKind::Basic, None)?;
        self.enter_floor(HasPermission);
        let (value, lead) = (self.value_of(T206).unwrap_or_default(), self.bench.action_lag() * 3);
        self.start_between(T206, value - lead, value + FIRST_SPEECH);
        self.expect_speech()
    }

    pub(super) fn expect_speech(&mut self) -> Verdict {
        let ssrc = self.state.floor.ssrc.ok_or(Gap)?;
        self.expect_answer(MessageType::Rtp, &exactly([(Ie::Ssrc, ssrc)]), FIRST_SPEECH)
    }

    /// Expects a message about the device's own user.
    pub(super) fn expect_own(&mut self, kind: MessageType) -> Verdict {
        let (Floor { ssrc, is_retyped, first_copy, .. }, call_type) = (self.state.floor, self.shown_call_type());
        let mut wanted = vec![(Ie::UserId, Want::Is(Datum::DEVICE))];
        wanted.extend(
            ssrc.into_iter()
                .flat_map(|ssrc| [(Ie::Ssrc, Want::Is(ssrc)), (Ie::SubjectSsrc, Want::Either(Datum::Absent, ssrc))]),
        );
        match (kind, first_copy, call_type.filter(|_| !is_retyped)) {
            (MessageType::FloorRequest, Some([priority, indicator]), _) => {
                wanted.push((Ie::FloorPriority, Want::Is(priority)));
                wanted.extend(
                    (!is_retyped && self.floor_call_type().is_some())
                        .then_some((Ie::FloorIndicator, Want::Is(indicator))),
                );
            }
            (_, _, Some(call_type)) => wanted.push((Ie::FloorIndicator, Want::Among(indicators(call_type, false)))),
            _ => {}
        }
        self.expect(kind, &wanted)
    }

    fn request_floor(&mut self) -> Verdict {
        let indicator =
            self.shown_call_type().map_or(Unseen::Anything, |call_type| Unseen::Among(indicators(call_type, true)));
        let first_copy = [self.unknown(), self.unknown_but(indicator)];
        let floor = &mut self.state.floor;
        (floor.first_copy, floor.is_retyped, floor.copies) = (Some(first_copy), false, 1);
        self.expect_own(MessageType::FloorRequest)?;
        self.enter_floor(PendingRequest);
        self.start(T201);
        Ok(())
    }

    fn ask_position(&mut self) -> Verdict {
        self.expect_own(MessageType::FloorPositionRequest)?;
        self.state.floor.copies += 1;
        self.start(T204);
        Ok(())
    }

    pub(super) fn floor_event(&mut self, event: FloorEvent) -> Verdict {
        let Floor { state, call, is_held, .. } = self.state.floor;
        need(self.stage.has_floor && state != Closing && (state == NoCall || self.state.media == call))?;
        let action = match event {
            FloorEvent::Press => need(!is_held && state != Opening).map(|()| ActionName::PttPress)?,
            // Whether letting go withdraws a queued request is left open.
            FloorEvent::LetGo => {
                need((is_held || state == Opening) && state != Queued).map(|()| ActionName::PttRelease)?
            }
            FloorEvent::Withdraw => need(state == Queued).map(|()| ActionName::WithdrawRequest)?,
            FloorEvent::AskPosition => {
                need(state == Queued && !self.runs(T204)).map(|()| ActionName::AskQueuePosition)?
            }
            _ => return self.floor_message(event),
        };
        // Without a call, the button may as well start one.
        need(
            state != NoCall
                || event == FloorEvent::LetGo
                || (self.engaged().next().is_none() && self.state.media.is_some()),
        )?;
        self.act(action, CallKind::Basic, None)?;
        self.state.floor.is_held = event != FloorEvent::LetGo;
        match (state, event) {
            (Silence | NoPermission, FloorEvent::Press) => {
                self.row(if matches!(call, Some(Machine::Broadcast(_))) {
                    FloorBroadcasterRequests
                } else {
                    FloorRequested
                })?;
                self.state.floor.ssrc = Some(self.unknown());
                self.request_floor()
            }
            (Opening, _) => {
                self.row(FloorTalks)?;
                let hang_time = self.take_timer(Clock::Set(T230));
                self.enter_floor(Silence);
                self.put_back(hang_time);
                self.state.floor.is_murky = true;
                Ok(())
            }
            (PendingRequest, _) => {
                self.row(FloorRequestWithdrawn)?;
                self.expect_own(MessageType::FloorRelease).map(|()| self.enter_floor(Silence))
            }
            (HasPermission, FloorEvent::LetGo) => self.row(FloorTalks).and_then(|()| self.stop_talking()),
            (Queued, FloorEvent::Withdraw) => {
                self.row(FloorQueuedLeaves)?;
                self.expect_own(MessageType::FloorRelease).map(|()| self.leave_queue())
            }
            (Queued, _) => {
                self.state.floor.copies = 0;
                self.row(FloorPositionAsked).and_then(|()| self.ask_position())
            }
            (BroadcastReceiver, _) => self.row(FloorBroadcastListens),
            (NoCall, _) => self.row(FloorEndsWithCall),
            (PendingGranted, _) => self.row(FloorHandsOver),
            _ => self.row(FloorOnlyTalkerArbitrates),
        }
    }

    pub(super) fn floor_expiry(&mut self, clock: Clock) -> Verdict {
        let (Floor { state, copies, queue, call, .. }, Clock::Set(timer)) = (self.state.floor, clock) else {
            return Err(Gap);
        };
        need(self.state.media == call || timer == T203 && state != Queued)?;
        match (state, timer) {
            (NoPermission, T203) => self.row(FloorFallsIdle).map(|()| self.enter_floor(Silence)),
            (PendingRequest, T203) => self.row(FloorRequestRepeated),
            (PendingRequest, T201) if copies < self.limit(Counter::C201)? => {
                self.row(FloorRequestRepeated)?;
                self.expect_own(MessageType::FloorRequest)?;
                self.state.floor.copies += 1;
                self.start(T201);
                Ok(())
            }
            (PendingRequest, T201) => {
                self.row(FloorIsTaken)?;
                self.permit(SPEECH);
                self.expect_own(MessageType::FloorTaken).map(|()| self.talk())
            }
            (HasPermission, T206) => self.row(FloorTalkTimeLimited).map(|()| self.start(T207)),
            (HasPermission, T207) => self.row(FloorTalkTimeLimited).and_then(|()| self.stop_talking()),
            (PendingGranted, T205) if copies < self.limit(Counter::C205)? => {
                self.row(FloorGrantRepeated).and_then(|()| self.expect_grant())
            }
            (PendingGranted, T205) if queue[0].is_none() => {
                self.row(FloorGrantLapses).map(|()| self.enter_floor(Silence))
            }
            (PendingGranted, T205) => self.row(FloorGrantPassesOn).map(|()| self.start(T233)),
            (PendingGranted, T233) => self.row(FloorGrantPassesOn).and_then(|()| self.stop_talking()),
            (Queued, T203) => {
                self.row(FloorQueuedAsksAgain)?;
                let floor = &mut self.state.floor;
                (floor.current, floor.is_murky) = (None, floor.candidate.is_some());
                self.request_floor()
            }
            (Queued, T204) if copies < self.limit(Counter::C204)? => {
                self.row(FloorPositionAsked).and_then(|()| self.ask_position())
            }
            (Queued, T204) => {
                self.forget(Clock::Set(T203));
                self.row(FloorPositionAsked).map(|()| self.enter_floor(Silence))
            }
            _ => Err(Gap),
        }
    }
}
