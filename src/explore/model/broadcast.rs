//! The broadcast group call, B1 to B4. A receiver shows its state only by refusing to start one of its own.

use super::floor::Role;
use super::values::exactly;
use super::{Gap, Model, Verdict, need};
use crate::explore::moves::{BroadcastEvent, Clock, Deed, Of};
use crate::explore::script::Datum;
use crate::spec::Requirement::*;
use crate::spec::Timer::*;
use crate::spec::{ActionName, CallKind, Profile};
use crate::wire::{CallType, Ie, MessageType};
use State::*;

#[derive(Clone, Copy, Debug, PartialEq)]
enum State {
    B1,
    B2Originator,
    B2Receiver,
    B3,
    B4,
}

#[derive(Clone, Copy)]
pub struct Broadcast {
    state: State,
    pub id: Datum,
    sdp: Datum,
    originator: Datum,
}

impl Default for Broadcast {
    fn default() -> Broadcast {
        Broadcast { state: B1, id: Datum::Absent, sdp: Datum::Absent, originator: Datum::Absent }
    }
}

impl Broadcast {
    pub fn is_engaged(&self) -> bool {
        !matches!(self.state, B1 | B4)
    }

    pub fn situation(&self) -> u16 {
        self.state as u16
    }

    fn values(&self, index: usize) -> [(Ie, Datum); 5] {
        [
            (Ie::GroupId, Datum::group(index)),
            (Ie::CallId, self.id),
            (Ie::CallType, Datum::CallType(CallType::Broadcast)),
            (Ie::OriginatingUser, self.originator),
            (Ie::Sdp, self.sdp),
        ]
    }
}

impl Model<'_> {
    fn expect_broadcast(&mut self, index: usize, kind: MessageType) -> Verdict {
        self.expect(kind, &exactly(self.state.broadcasts[index].values(index)))
    }

    fn enter_broadcast(&mut self, index: usize, state: State) -> Verdict {
        let before = std::mem::replace(&mut self.state.broadcasts[index].state, state);
        match (before, state) {
            (_, B2Originator) => self.floor_begins(Role::Originator)?,
            (_, B2Receiver) => self.floor_begins(Role::Listener)?,
            (B2Originator | B2Receiver, _) => self.floor_ends()?,
            _ => {}
        }
        match (before, state) {
            (_, B1) => self.stop_all(),
            (_, B3) => self.start(Tfb3),
            (B2Receiver, B4) => {}
            _ => {
                self.stop(&[Tfb3]);
                self.start(Tfb1);
            }
        }
        Ok(())
    }

    pub(super) fn broadcast_event(&mut self, index: usize, event: BroadcastEvent) -> Verdict {
        let own = self.state.broadcasts[index];
        let (kind, of) = match event {
            BroadcastEvent::Start => return self.start_broadcast(index),
            BroadcastEvent::Hear(of) => (MessageType::Broadcast, of),
            BroadcastEvent::End(of) => (MessageType::BroadcastEnd, of),
        };
        let heard = match of {
            Of::ThisCall => need(matches!(own.originator, Datum::Peer(_))).map(|()| own)?,
            Of::AnotherCall => Broadcast {
                id: self.new_id(own.id)?,
                sdp: self.new_sdp(),
                originator: Datum::Peer(self.choices.peer),
                ..own
            },
        };
        let is_new = (own.state, kind) == (B1, MessageType::Broadcast);
        if is_new {
            self.may_engage()?;
        }
        self.send(kind, &heard.values(index), is_new || (of == Of::ThisCall && own.is_engaged()))?;
        match (own.state, event) {
            _ if is_new => {
                self.row(BroadcastUnanswered)?;
                self.state.broadcasts[index] = heard;
                let state = if self.asks_user() { B3 } else { B2Receiver };
                self.enter_broadcast(index, state)
            }
            // Whether a second broadcast in the group gets a machine of its own is not laid down.
            (_, BroadcastEvent::Hear(Of::AnotherCall)) => Err(Gap),
            (B1, _) | (_, BroadcastEvent::End(Of::AnotherCall)) | (B3, BroadcastEvent::Hear(_)) => {
                self.row(BroadcastUnanswered)
            }
            (_, BroadcastEvent::Hear(_)) => {
                self.row(BroadcastKeepsTfb1)?;
                if own.state == B4 || self.has_later_rows() {
                    self.start(Tfb1);
                } else {
                    self.doubt(Clock::Set(Tfb1));
                }
                Ok(())
            }
            (B3, _) => {
                need(self.has_later_rows())?;
                self.row(BroadcastEndFreesQuestion).and_then(|()| self.enter_broadcast(index, B1))
            }
            _ => self.row(BroadcastEndObeyed).and_then(|()| self.enter_broadcast(index, B1)),
        }
    }

    fn start_broadcast(&mut self, index: usize) -> Verdict {
        let own = self.state.broadcasts[index];
        self.may_engage()?;
        self.act(ActionName::StartBroadcast, CallKind::Basic, None)?;
        if own.state != B1 {
            return self.row(BroadcastOccupies);
        }
        self.row(BroadcastSent)?;
        self.state.broadcasts[index] = Broadcast {
            id: self.drawn_id(own.id),
            sdp: self.own_sdp(own.sdp, own.originator),
            originator: Datum::DEVICE,
            ..own
        };
        self.floor_may_open();
        self.expect_broadcast(index, MessageType::Broadcast)?;
        self.start(Tfb2);
        self.enter_broadcast(index, B2Originator)
    }

    pub(super) fn broadcast_deed(&mut self, index: usize, deed: Deed) -> Verdict {
        let next = match (self.state.broadcasts[index].state, deed) {
            (B2Originator, Deed::Release) => {
                self.row(BroadcastEnded)?;
                self.floor_may_close()?;
                return self
                    .expect_broadcast(index, MessageType::BroadcastEnd)
                    .and_then(|()| self.enter_broadcast(index, B1));
            }
            (B3, Deed::Accept) => Some(B2Receiver),
            (B3, Deed::Reject) | (B2Receiver, Deed::Release) => Some(B4),
            // Hanging up may pass for a refusal.
            (B3, Deed::Release) => return Err(Gap),
            _ => None,
        };
        self.row(BroadcastUnanswered)?;
        next.map_or(Ok(()), |state| self.enter_broadcast(index, state))
    }

    pub(super) fn broadcast_expiry(&mut self, index: usize, clock: Clock) -> Verdict {
        match (self.state.broadcasts[index].state, clock) {
            (_, Clock::Set(Tfb2)) => {
                self.row(BroadcastRepeated)?;
                self.expect_broadcast(index, MessageType::Broadcast)?;
                self.start(Tfb2);
                Ok(())
            }
            (_, Clock::Set(Tfb3)) => {
                need(self.has_later_rows())?;
                self.row(BroadcastQuestionExpires).and_then(|()| self.enter_broadcast(index, B4))
            }
            (B2Originator, Clock::Set(Tfb1)) => {
                self.floor_may_close()?;
                if self.profile() == Profile::Mcptt && self.has_later_rows() {
                    self.row(BroadcastTimeoutSendsEnd)?;
                    self.expect_broadcast(index, MessageType::BroadcastEnd)?;
                } else {
                    self.row(BroadcastTimesOut)?;
                    self.tolerate(MessageType::BroadcastEnd, &exactly(self.state.broadcasts[index].values(index)));
                }
                self.enter_broadcast(index, B1)
            }
            (_, Clock::Set(Tfb1)) => self.row(BroadcastTimesOut).and_then(|()| self.enter_broadcast(index, B1)),
            _ => Err(Gap),
        }
    }
}
