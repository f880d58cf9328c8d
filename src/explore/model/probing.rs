//! Basic call control: the user's own call, from the first probe to its announcement.

use super::floor::Role;
use super::group::{Call, Group, State::*};
use super::values::exactly;
use super::{Model, Verdict, need};
use crate::explore::moves::{Aim, Clock, Event, Machine};
use crate::explore::script::Datum;
use crate::spec::Requirement::*;
use crate::spec::{ActionName, CallKind, REFRESH_INTERVAL_MS, Timer};
use crate::time::Span;
use crate::wire::{Ie, MessageType};

impl Model<'_> {
    pub(super) fn start_group_call(&mut self, index: usize, kind: CallKind) -> Verdict {
        let Group { state, left_hastily, .. } = self.state.groups[index];
        need(!left_hastily)?;
        self.may_engage()?;
        self.may_ask_for(ActionName::StartGroupCall, kind)?;
        self.act(ActionName::StartGroupCall, kind, None)?;
        match state {
            S1 | S7 => {
                self.row(if state == S1 { ProbeSent } else { ProbingResumed })?;
                self.choose_priority(index, kind)?;
                self.send_probe(index)?;
                self.start(Timer::Tfg1);
                self.state.groups[index].state = S2;
                Ok(())
            }
            S6 => {
                self.row(CallRejoined)?;
                self.stop(&[Timer::Tfg5]);
                self.state.groups[index].priority = None;
                self.take_part(index, Role::Member)
            }
            // Call type control is still in T0, where it has a row for this.
            S2 | S4 | S5 => {
                self.state.groups[index].priority = None;
                self.forget(Clock::Downgrade);
                self.row(UnexpectedActionIgnored)
            }
            S3 => need(self.state.groups[index].priority.is_some()).and_then(|()| self.row(UnexpectedActionIgnored)),
        }
    }

    pub(super) fn send_probe(&mut self, index: usize) -> Verdict {
        self.expect(MessageType::Probe, &exactly([(Ie::GroupId, Datum::group(index))]))?;
        self.start(Timer::Tfg3);
        Ok(())
    }

    /// Where the next probe and the announcement fall close together, the probe may or may not come.
    pub(super) fn untangle_probes(&mut self, clock: Clock) {
        let (Machine::Group(index), Clock::Set(due @ (Timer::Tfg1 | Timer::Tfg3))) = (self.machine, clock) else {
            return;
        };
        let other = Clock::Set(if due == Timer::Tfg1 { Timer::Tfg3 } else { Timer::Tfg1 });
        let Some(expiry) = self.expiry_of(self.machine, other) else { return };
        if !self.timeline.is_before(self.state.cause, expiry) {
            let length = self.timeline.most(self.state.cause, expiry).max(Span::ZERO);
            self.allow(MessageType::Probe, &exactly([(Ie::GroupId, Datum::group(index))]), Some(length));
            self.forget(other);
            if due == Timer::Tfg3 {
                self.state.cause = expiry;
                self.transition.1 = Event::Wait(Aim::JustAfter, other);
            }
        }
    }

    pub(super) fn originate(&mut self, index: usize) -> Verdict {
        self.row(CallOriginated)?;
        self.stop(&[Timer::Tfg3]);
        let id = self.drawn_id(self.state.groups[index].call.map_or(Datum::Absent, |call| call.id));
        let (sdp, originator) =
            self.state.groups[index].call.map_or((Datum::Absent, Datum::Absent), |it| (it.sdp, it.originator));
        let (sdp, start) = (self.own_sdp(sdp, originator), self.device_time(Span::ZERO));
        let call = Call { id, refresh_interval: REFRESH_INTERVAL_MS, sdp, originator: Datum::DEVICE, start };
        (self.state.groups[index].call, self.state.groups[index].ended) = (Some(call), [None; 2]);
        self.floor_may_open();
        self.expect(MessageType::Announcement, &self.stored(index, Datum::Absent))?;
        self.start_own_downgrade(index)?;
        self.take_part(index, Role::Originator)
    }
}
