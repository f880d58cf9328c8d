//! The states in which this UE has the floor or is handing it over, and so arbitrates.

use super::State::*;
use super::{Floor, PRIORITY};
use crate::spec::Counter;
use crate::spec::Timer::{self, *};
use crate::ue::machine::Context;
use crate::wire::MessageType::*;
use crate::wire::media::{Waiting, indicator};
use crate::wire::{Ie, Message, Value};

const QUEUE_CAPACITY: usize = 8;
const ANOTHER_HAS_THE_FLOOR: u32 = 1;
const QUEUE_FULL: u32 = 7;

pub(super) fn requester(message: &Message) -> Waiting {
    let (number, user) =
        (|ie| message.ies.number(ie).unwrap_or(0), message.ies.text(Ie::UserId).cloned().unwrap_or_default());
    Waiting { ssrc: number(Ie::Ssrc), user, position: 0, priority: number(Ie::FloorPriority) as u8 }
}

/// Emergency over imminent peril over the rest.
fn urgency(message: &Message) -> (bool, bool) {
    let bits = message.ies.number(Ie::FloorIndicator).unwrap_or(0);
    (bits & indicator::EMERGENCY != 0, bits & indicator::IMMINENT_PERIL != 0)
}

impl Floor {
    pub(super) fn arbitrate(&mut self, message: &Message, cx: &mut Context) {
        let asker = requester(message);
        let pre_empts =
            (urgency(message), u32::from(asker.priority)) > (urgency(&self.message(FloorRequest, cx)), PRIORITY);
        let can_queue = cx.device.floor_queueing
            && message.ies.number(Ie::FloorIndicator).is_some_and(|bits| bits & indicator::QUEUEING != 0);
        let is_queued = self.queue.iter().any(|waiting| waiting.user == asker.user);
        match (self.state, message.kind) {
            (HasPermission, FloorRequest) if pre_empts => self.grant_to(asker, cx),
            (HasPermission, FloorRequest) if !can_queue => self.deny(&asker, ANOTHER_HAS_THE_FLOOR, cx),
            (HasPermission, FloorRequest | FloorPositionRequest) if is_queued => self.tell_position(&asker, cx),
            (HasPermission, FloorRequest) if self.queue.len() >= QUEUE_CAPACITY => self.deny(&asker, QUEUE_FULL, cx),
            (HasPermission, FloorRequest) => {
                let place = self.queue.partition_point(|waiting| waiting.priority >= asker.priority);
                self.queue.insert(place, asker.clone());
                self.tell_position(&asker, cx);
            }
            (_, FloorRelease) => self.queue.retain(|waiting| waiting.user != asker.user),
            (PendingGranted, Rtp) => {
                self.queue.clear();
                self.enter(NoPermission, cx);
            }
            (PendingGranted, FloorRequest) if Some(asker.ssrc) != self.current => {
                self.deny(&asker, ANOTHER_HAS_THE_FLOOR, cx)
            }
            _ => {}
        }
    }

    fn deny(&self, asker: &Waiting, cause: u32, cx: &mut Context) {
        self.send(self.message(FloorDeny, cx).with(Ie::UserId, asker.user.clone()).with(Ie::RejectCause, cause), cx);
    }

    fn numbered_queue(&self) -> impl Iterator<Item = Waiting> {
        (1..=u8::MAX).zip(&self.queue).map(|(position, waiting)| Waiting { position, ..waiting.clone() })
    }

    fn tell_position(&self, asker: &Waiting, cx: &mut Context) {
        let Some(waiting) = self.numbered_queue().find(|waiting| waiting.user == asker.user) else { return };
        let info = (self
            .message(FloorPositionInfo, cx)
            .with(Ie::SubjectSsrc, waiting.ssrc)
            .with(Ie::QueuedUser, waiting.user))
        .with(Ie::QueuePosition, u32::from(waiting.position))
        .with(Ie::QueuePriority, u32::from(waiting.priority));
        self.send(info, cx);
    }

    /// The user lets go, or has talked too long.
    pub fn stop_talking(&mut self, cx: &mut Context) {
        if self.queue.is_empty() {
            self.send_own(FloorRelease, cx);
            self.enter(Silence, cx);
        } else {
            let next = self.queue.remove(0);
            self.grant_to(next, cx);
        }
    }

    pub(super) fn grant_to(&mut self, grantee: Waiting, cx: &mut Context) {
        self.queue.retain(|waiting| waiting.user != grantee.user);
        (self.current, self.grantee, self.copies) = (Some(grantee.ssrc), grantee, 0);
        self.enter(PendingGranted, cx);
        self.send_grant(cx);
    }

    fn send_grant(&mut self, cx: &mut Context) {
        let (Waiting { ssrc, user, priority, .. }, queue) = (self.grantee.clone(), !self.queue.is_empty());
        let grant = (self.message(FloorGranted, cx).with(Ie::SubjectSsrc, ssrc).with(Ie::UserId, user))
            .with(Ie::FloorPriority, u32::from(priority))
            .with_some(Ie::QueueSize, queue.then_some(self.queue.len() as u32))
            .with_some(Ie::Queue, queue.then(|| Value::Queue(self.numbered_queue().collect())));
        self.send(grant, cx);
        self.copies += 1;
        self.start(T205, cx);
    }

    pub(super) fn on_arbitrator_expiry(&mut self, timer: Timer, cx: &mut Context) {
        match (self.state, timer) {
            (HasPermission, T206) => self.start(T207, cx),
            (HasPermission, T207) | (PendingGranted, T233) => self.stop_talking(cx),
            (PendingGranted, T205) if self.copies < cx.settings.counter(Counter::C205) => self.send_grant(cx),
            (PendingGranted, T205) if self.queue.is_empty() => self.enter(Silence, cx),
            (PendingGranted, T205) => self.start(T233, cx),
            _ => {}
        }
    }
}
