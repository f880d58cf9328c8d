//! The states in which this UE has the floor or is handing it over, and so arbitrates.

use super::State::*;
use super::{Floor, FloorTimer, requester};
use crate::spec::Timer::{self, *};
use crate::spec::{Action, Counter};
use crate::ue::machine::{Context, Event};
use crate::wire::MessageType::*;
use crate::wire::media::{Waiting, indicator};
use crate::wire::{Ie, Message, MessageType, Value};

const QUEUE_CAPACITY: usize = 8;
const NOT_QUEUED: u8 = 254;
pub const ANOTHER_HAS_THE_FLOOR: u32 = 1;
pub const QUEUE_FULL: u32 = 7;

/// The call type that a Floor Indicator shows, the least urgent first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Urgency {
    Normal,
    ImminentPeril,
    Emergency,
}

fn shows(message: &Message, bit: u32) -> bool {
    message.ies.number(Ie::FloorIndicator).is_some_and(|bits| bits & bit != 0)
}

fn urgency(message: &Message) -> Urgency {
    match (shows(message, indicator::EMERGENCY), shows(message, indicator::IMMINENT_PERIL)) {
        (true, _) => Urgency::Emergency,
        (_, true) => Urgency::ImminentPeril,
        _ => Urgency::Normal,
    }
}

impl Floor {
    pub(super) fn arbitrate(&mut self, event: &Event<FloorTimer>, cx: &mut Context) {
        match event {
            Event::Message(received) => self.answer(&received.message, cx),
            // 5.5, 5.6
            Event::User(Action::PttRelease) if self.state == HasPermission => self.stop_talking(cx),
            // 5.2
            Event::Expiry(FloorTimer::NextPacket) => self.send_media(cx),
            Event::Expiry(FloorTimer::Configured(timer)) => self.on_arbitrator_expiry(*timer, cx),
            _ => {}
        }
    }

    /// 7.2.1.2: the call type decides, and then the priority. Nothing pre-empts in an emergency call.
    fn is_pre_empted_by(&self, request: &Message, priority: u8, cx: &Context) -> bool {
        let call = urgency(&self.message(FloorRequest, cx));
        call != Urgency::Emergency && (urgency(request), priority) > (call, self.own_priority(cx))
    }

    fn answer(&mut self, message: &Message, cx: &mut Context) {
        let asker = requester(message, cx);
        let can_queue = cx.device.floor_queueing && shows(message, indicator::QUEUEING);
        let is_queued = self.queue.iter().any(|waiting| waiting.user == asker.user);
        let is_grantee = Some(asker.ssrc) == self.current;
        match (self.state, message.kind) {
            // 5.7
            (HasPermission, FloorRequest) if self.is_pre_empted_by(message, asker.priority, cx) => {
                self.grant_to(asker, cx)
            }
            // 5.4
            (HasPermission, FloorRequest) if !can_queue => self.deny(&asker, ANOTHER_HAS_THE_FLOOR, cx),
            (HasPermission, FloorRequest) if !is_queued && self.queue.len() >= QUEUE_CAPACITY => {
                self.deny(&asker, QUEUE_FULL, cx)
            }
            (HasPermission, FloorRequest) => self.enqueue(asker, cx),
            // 5.8
            (HasPermission, FloorPositionRequest) => self.send(self.position_of(&asker, cx), cx),
            // 5.3, 7.9
            (_, FloorRelease) => self.queue.retain(|waiting| waiting.user != asker.user),
            // 7.2
            (PendingGranted, Rtp) if is_grantee => self.listen(cx),
            // 7.10
            (PendingGranted, FloorRequest) if is_grantee => self.send_grant(cx),
            (PendingGranted, FloorRequest) => self.deny(&asker, ANOTHER_HAS_THE_FLOOR, cx),
            _ => {}
        }
    }

    /// Stores a request unless it is stored, and tells its sender where it stands.
    pub fn enqueue(&mut self, asker: Waiting, cx: &mut Context) {
        if self.queue.iter().all(|waiting| waiting.user != asker.user) {
            let place = self.queue.partition_point(|waiting| waiting.priority >= asker.priority);
            self.queue.insert(place, asker.clone());
        }
        self.send(self.position_of(&asker, cx).with(Ie::UserId, asker.user), cx);
    }

    pub fn deny(&self, asker: &Waiting, cause: u32, cx: &mut Context) {
        self.send(self.message(FloorDeny, cx).with(Ie::UserId, asker.user.clone()).with(Ie::RejectCause, cause), cx);
    }

    fn numbered_queue(&self) -> impl Iterator<Item = Waiting> {
        (1..=u8::MAX).zip(&self.queue).map(|(position, waiting)| Waiting { position, ..waiting.clone() })
    }

    fn about(&self, kind: MessageType, user: &Waiting, cx: &Context) -> Message {
        self.message(kind, cx).with(Ie::SubjectSsrc, user.ssrc)
    }

    fn position_of(&self, asker: &Waiting, cx: &Context) -> Message {
        let found = self.numbered_queue().find(|waiting| waiting.user == asker.user);
        let Waiting { position, priority, .. } =
            found.unwrap_or(Waiting { position: NOT_QUEUED, ..Waiting::default() });
        (self.about(FloorPositionInfo, asker, cx).with(Ie::QueuedUser, asker.user.clone()))
            .with(Ie::QueuePosition, u32::from(position))
            .with(Ie::QueuePriority, u32::from(priority))
    }

    /// Passes the floor to the head of the queue, or else releases it.
    pub fn stop_talking(&mut self, cx: &mut Context) {
        match self.queue.first().cloned() {
            Some(next) => self.grant_to(next, cx),
            None => {
                self.send_own(FloorRelease, cx);
                self.enter(Silence, cx);
            }
        }
    }

    pub fn grant_to(&mut self, grantee: Waiting, cx: &mut Context) {
        self.queue.retain(|waiting| waiting.user != grantee.user);
        (self.current, self.grantee, self.copies) = (Some(grantee.ssrc), grantee, 0);
        self.enter(PendingGranted, cx);
        self.send_grant(cx);
    }

    fn send_grant(&mut self, cx: &mut Context) {
        let queue = !self.queue.is_empty();
        let grant = (self.about(FloorGranted, &self.grantee, cx).with(Ie::UserId, self.grantee.user.clone()))
            .with(Ie::FloorPriority, u32::from(self.grantee.priority))
            .with_some(Ie::QueueSize, queue.then_some(self.queue.len() as u32))
            .with_some(Ie::Queue, queue.then(|| Value::Queue(self.numbered_queue().collect())));
        self.send(grant, cx);
        self.copies += 1;
        self.start(T205, cx);
    }

    fn on_arbitrator_expiry(&mut self, timer: Timer, cx: &mut Context) {
        match (self.state, timer) {
            // 5.9
            (HasPermission, T206) => self.start(T207, cx),
            // 5.10, 5.11, 7.6, 7.7
            (HasPermission, T207) | (PendingGranted, T233) => self.stop_talking(cx),
            // 7.3
            (PendingGranted, T205) if self.copies < cx.settings.counter(Counter::C205) => self.send_grant(cx),
            // 7.5
            (PendingGranted, T205) if self.queue.is_empty() => self.enter(Silence, cx),
            // 7.4
            (PendingGranted, T205) => {
                self.copies = 1;
                self.start(T233, cx);
            }
            _ => {}
        }
    }
}
