//! The states in which this UE neither has the floor nor stands in the queue for it.

use super::State::*;
use super::{Floor, FloorTimer, Role, addressee, named, requester};
use crate::spec::Timer::{self, *};
use crate::spec::{Action, Counter};
use crate::ue::machine::{Context, Event};
use crate::wire::MessageType::*;
use crate::wire::{CallType, Ie, Message, Value};

impl Floor {
    pub(super) fn participate(&mut self, event: &Event<FloorTimer>, cx: &mut Context) {
        match event {
            Event::User(action) => self.on_action(action, cx),
            Event::Message(received) if self.state == PendingRequest => self.on_answer(&received.message, cx),
            Event::Message(received) => self.on_message(&received.message, cx),
            Event::Expiry(FloorTimer::Configured(timer)) => self.on_expiry(*timer, cx),
            _ => {}
        }
    }

    pub fn is_in(&self, call_types: &[CallType]) -> bool {
        self.channel.as_ref().is_some_and(|channel| call_types.contains(&channel.call_type))
    }

    fn on_action(&mut self, action: &Action, cx: &mut Context) {
        let only_listens =
            self.is_in(&[CallType::Broadcast]) && self.channel.as_ref().is_some_and(|c| c.role != Role::Originator);
        match (self.state, action) {
            // 3.2, 4.2
            (Start | Silence | NoPermission, Action::PttPress) if !only_listens => self.request(cx),
            // 6.5
            (PendingRequest, Action::PttRelease) => {
                self.send_own(FloorRelease, cx);
                self.enter(Silence, cx);
            }
            _ => {}
        }
    }

    pub fn request(&mut self, cx: &mut Context) {
        self.enter(PendingRequest, cx);
        self.send_own(FloorRequest, cx);
        self.count_afresh(cx);
    }

    fn count_afresh(&mut self, cx: &Context) {
        self.copies = 1;
        self.start(T201, cx);
    }

    /// Takes over the queue that a grant to this UE carries.
    pub(super) fn take_queue(&mut self, grant: &Message) {
        self.queue = if let Some(Value::Queue(queue)) = grant.get(Ie::Queue) { queue.to_vec() } else { Vec::new() };
    }

    fn on_message(&mut self, message: &Message, cx: &mut Context) {
        let (source, is_mine) = (message.ies.number(Ie::Ssrc), addressee(message) == Some(&cx.own_id()));
        match (self.state, message.kind) {
            // 3.3, 4.6
            (_, Rtp) if self.current.is_none() || self.knows(source) => {
                self.current = source;
                if self.state == NoPermission {
                    self.candidate = None;
                }
                self.listen(cx);
            }
            // 3.4, 4.5
            (Silence | NoPermission, FloorGranted) if !is_mine && (self.state == Silence || source == self.current) => {
                self.candidate = named(message);
                self.listen(cx);
            }
            // 3.5
            (Silence, FloorRequest) if self.is_in(&[CallType::Private, CallType::EmergencyPrivate]) => {
                self.grant_to(requester(message, cx), cx)
            }
            // 3.6, and the same once T230 has run out
            (Start | Silence, FloorTaken) | (Start, FloorGranted) => {
                self.current = named(message);
                self.listen(cx);
            }
            // 4.3
            (NoPermission, FloorRelease) if self.knows(source) => {
                self.candidate = None;
                self.enter(Silence, cx);
            }
            _ => {}
        }
    }

    /// A message while this UE's request is pending.
    fn on_answer(&mut self, message: &Message, cx: &mut Context) {
        let (source, is_mine) = (message.ies.number(Ie::Ssrc), addressee(message) == Some(&cx.own_id()));
        let from_arbitrator = self.current.is_none() || self.knows(source);
        match message.kind {
            // 6.2
            Rtp if from_arbitrator => {
                self.adopt(source);
                self.copies = 1;
                self.start(T203, cx);
            }
            // 6.3
            FloorPositionInfo if is_mine && from_arbitrator => {
                self.adopt(source);
                self.enter(Queued, cx);
            }
            // 6.4
            FloorDeny if is_mine && from_arbitrator => {
                self.adopt(source);
                self.listen(cx);
            }
            // 6.7
            FloorGranted if is_mine && from_arbitrator => {
                self.adopt(source);
                self.take_queue(message);
                self.enter(HasPermission, cx);
            }
            // 6.8
            FloorGranted if !is_mine && (self.current.is_none() || source == self.current) => {
                self.candidate = named(message);
                self.count_afresh(cx);
                self.start(T203, cx);
            }
            // 6.10
            FloorRequest => {
                let rival = requester(message, cx);
                if (rival.priority, rival.ssrc) > (self.own_priority(cx), self.ssrc) {
                    self.count_afresh(cx);
                }
            }
            // 6.11
            FloorTaken => {
                self.current = named(message);
                self.count_afresh(cx);
            }
            _ => {}
        }
    }

    fn on_expiry(&mut self, timer: Timer, cx: &mut Context) {
        match (self.state, timer) {
            // 3.7
            (Silence, T230) => self.enter(Start, cx),
            // 4.4
            (NoPermission, T203) => self.enter(Silence, cx),
            // 6.9
            (PendingRequest, T201) if self.copies < cx.settings.counter(Counter::C201) => {
                self.send_own(FloorRequest, cx);
                self.copies += 1;
                self.start(T201, cx);
            }
            // 6.6
            (PendingRequest, T201) => {
                self.send(self.message(FloorTaken, cx).with(Ie::SubjectSsrc, self.ssrc), cx);
                self.enter(HasPermission, cx);
            }
            _ => {}
        }
    }
}
