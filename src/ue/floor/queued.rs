//! The state in which this UE stands in the talker's queue.

use super::State::*;
use super::{Floor, FloorTimer, addressee, named};
use crate::spec::Timer::*;
use crate::spec::{Action, Counter};
use crate::ue::machine::{Context, Event};
use crate::wire::MessageType::*;
use crate::wire::{Ie, Message};

impl Floor {
    pub(super) fn wait_in_queue(&mut self, event: &Event<FloorTimer>, cx: &mut Context) {
        match event {
            Event::Message(received) if self.knows(received.message.ies.number(Ie::Ssrc)) => {
                self.hear_arbitrator(&received.message, cx)
            }
            // 8.5. Whether letting go of the button withdraws is left to the device; here it does.
            Event::User(Action::WithdrawRequest | Action::PttRelease) => {
                self.send_own(FloorRelease, cx);
                self.enter(NoPermission, cx);
            }
            // 8.8
            Event::User(Action::PttPress) if self.is_running(T233) => self.enter(HasPermission, cx),
            // 8.11
            Event::User(Action::AskQueuePosition) => {
                self.copies = 0;
                self.ask_position(cx);
            }
            // 8.12
            Event::Expiry(FloorTimer::Configured(T204)) if self.copies < cx.settings.counter(Counter::C204) => {
                self.ask_position(cx)
            }
            // 8.7, 8.13
            Event::Expiry(FloorTimer::Configured(T233 | T204)) => self.enter(Silence, cx),
            // 8.10
            Event::Expiry(FloorTimer::Configured(T203)) => {
                self.current = None;
                self.request(cx);
            }
            _ => {}
        }
    }

    fn ask_position(&mut self, cx: &mut Context) {
        self.send_own(FloorPositionRequest, cx);
        self.copies += 1;
        self.start(T204, cx);
    }

    fn hear_arbitrator(&mut self, message: &Message, cx: &mut Context) {
        let (source, is_mine) = (message.ies.number(Ie::Ssrc), addressee(message) == Some(&cx.own_id()));
        match (message.kind, is_mine) {
            // 8.2
            (Rtp, _) => {
                self.adopt(source);
                self.start(T203, cx);
            }
            // 8.3
            (FloorPositionInfo, true) => {
                self.adopt(source);
                self.stop(T204);
            }
            // 8.4
            (FloorDeny, true) => {
                self.adopt(source);
                self.enter(NoPermission, cx);
            }
            // 8.6
            (FloorGranted, true) => {
                self.take_queue(message);
                if !self.is_running(T233) {
                    self.start(T233, cx);
                }
                if source == self.candidate {
                    (self.current, self.candidate) = (Some(self.ssrc), None);
                }
            }
            // 8.9
            (FloorGranted, false) => {
                self.candidate = named(message);
                self.start(T203, cx);
            }
            _ => {}
        }
    }
}
