//! The states in which this UE does not have the floor.

use super::State::*;
use super::{Floor, FloorTimer, PRIORITY, Role};
use crate::spec::Timer::{self, *};
use crate::spec::{Action, Counter};
use crate::ue::machine::Context;
use crate::wire::MessageType::*;
use crate::wire::{CallType, Ie, Message, Value};

impl Floor {
    fn is_in(&self, call_types: &[CallType]) -> bool {
        self.channel.as_ref().is_some_and(|channel| call_types.contains(&channel.call_type))
    }

    pub(super) fn on_action(&mut self, action: &Action, cx: &mut Context) {
        let only_listens =
            self.is_in(&[CallType::Broadcast]) && self.channel.as_ref().is_some_and(|c| c.role != Role::Originator);
        let is_granted = self.timers.deadline(FloorTimer::Configured(T233)).is_some();
        match (self.state, action) {
            (Start | Silence | NoPermission, Action::PttPress) if !only_listens => self.request(cx),
            (Queued, Action::PttPress) if is_granted => self.enter(HasPermission, cx),
            (PendingRequest | Queued, Action::PttRelease) => {
                self.send_own(FloorRelease, cx);
                self.enter(if self.state == Queued { NoPermission } else { Silence }, cx);
            }
            _ => {}
        }
    }

    fn request(&mut self, cx: &mut Context) {
        self.enter(PendingRequest, cx);
        self.send_own(FloorRequest, cx);
        self.count_afresh(cx);
    }

    fn count_afresh(&mut self, cx: &Context) {
        self.copies = 1;
        self.start(T201, cx);
    }

    pub(super) fn on_message(&mut self, message: &Message, cx: &mut Context) {
        let (ies, source) = (&message.ies, message.ies.number(Ie::Ssrc));
        let addressee = ies.text(if message.kind == FloorPositionInfo { Ie::QueuedUser } else { Ie::UserId });
        let is_mine = addressee == Some(&cx.own_id());
        let from_arbitrator =
            self.current.or(self.candidate).is_none() || [self.current, self.candidate].contains(&source);
        let outranks_own = (ies.number(Ie::FloorPriority).unwrap_or(0), source) > (PRIORITY, Some(self.ssrc));
        match (self.state, message.kind) {
            (Silence, FloorRequest) if self.is_in(&[CallType::Private, CallType::EmergencyPrivate]) => {
                self.grant_to(super::arbitrator::requester(message), cx)
            }
            (PendingRequest, FloorRequest) if outranks_own => self.count_afresh(cx),
            (Start | Silence | PendingRequest, FloorTaken) => {
                self.current = source;
                if self.state == PendingRequest { self.count_afresh(cx) } else { self.enter(NoPermission, cx) }
            }
            _ if !from_arbitrator => {}
            (Start | Silence | NoPermission | PendingRequest | Queued, FloorGranted) if !is_mine => {
                self.candidate = ies.number(Ie::SubjectSsrc).or(source);
                match self.state {
                    PendingRequest => self.count_afresh(cx),
                    Queued => self.start(T203, cx),
                    _ => self.enter(NoPermission, cx),
                }
            }
            (_, Rtp) => {
                (self.current, self.candidate) = (source, None);
                match self.state {
                    PendingRequest => self.copies = 1,
                    Queued => self.start(T203, cx),
                    _ => self.enter(NoPermission, cx),
                }
            }
            (NoPermission, FloorRelease) => self.enter(Silence, cx),
            (PendingRequest | Queued, FloorGranted) => {
                if let Some(Value::Queue(queue)) = message.get(Ie::Queue) {
                    self.queue = queue.to_vec();
                }
                if self.state == PendingRequest {
                    self.enter(HasPermission, cx);
                } else if self.timers.deadline(FloorTimer::Configured(T233)).is_none() {
                    self.start(T233, cx);
                }
            }
            (PendingRequest | Queued, FloorDeny) | (PendingRequest, FloorPositionInfo) if is_mine => {
                (self.current, self.candidate) = (source, None);
                self.enter(if message.kind == FloorDeny { NoPermission } else { Queued }, cx);
            }
            _ => {}
        }
    }

    pub(super) fn on_expiry(&mut self, timer: Timer, cx: &mut Context) {
        match (self.state, timer) {
            (PendingRequest, T201) if self.copies < cx.settings.counter(Counter::C201) => {
                self.send_own(FloorRequest, cx);
                self.copies += 1;
                self.start(T201, cx);
            }
            (PendingRequest, T201) => {
                self.send_own(FloorTaken, cx);
                self.enter(HasPermission, cx);
            }
            (NoPermission, T203) | (Queued, T233) => self.enter(Silence, cx),
            (Queued, T203) => {
                self.current = None;
                self.request(cx);
            }
            (Silence, T230) => self.enter(Start, cx),
            _ => {}
        }
    }
}
