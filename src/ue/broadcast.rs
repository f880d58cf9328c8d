//! The broadcast group call, B1 to B4. Clause numbers are those under TS 24.379 10.3.2.4.

use super::floor::{Role, Session};
use super::machine::{Context, Event, Machine, Timers};
use crate::spec::{self, Action, Release, Switch, Timer};
use crate::wire::{CallType, Identifier, Ie, Message, MessageType, Text};
use std::net::IpAddr;
use {State::*, Tfb::*};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    /// Start-stop.
    B1,
    /// In-progress broadcast group call.
    B2,
    /// Pending user action.
    B3,
    /// Ignoring same call ID.
    B4,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tfb {
    Tfb1,
    Tfb2,
    Tfb3,
}

#[derive(Clone, Debug)]
pub struct Broadcast {
    pub group: Text,
    pub address: IpAddr,
    pub state: State,
    pub id: Identifier,
    pub sdp: Text,
    pub is_originator: bool,
    pub timers: Timers<Tfb>,
}

impl Broadcast {
    pub fn new(group: &spec::Group) -> Broadcast {
        let (sdp, timers) = Default::default();
        Broadcast {
            group: group.id.as_str().into(),
            address: group.address,
            state: B1,
            id: Identifier(0),
            sdp,
            is_originator: false,
            timers,
        }
    }

    pub fn session(&self) -> Option<Session<'_>> {
        let role = if self.is_originator { Role::Originator } else { Role::Listener };
        (self.state == B2).then(|| Session::of_group(self.id, &self.sdp, self.address, CallType::Broadcast, role))
    }

    pub fn send(&self, kind: MessageType, cx: &mut Context) {
        let message = Message::new(kind)
            .with(Ie::CallId, self.id)
            .with(Ie::CallType, CallType::Broadcast)
            .with(Ie::OriginatingUser, cx.own_id())
            .with(Ie::GroupId, self.group.clone())
            .with(Ie::Sdp, self.sdp.clone());
        cx.send(message, self.address);
    }

    fn enter(&mut self, state: State, cx: &Context) {
        self.timers.stop(Tfb3);
        self.timers.start(Tfb1, cx.value(Timer::Tfb1), cx);
        self.state = state;
    }

    fn finish(&mut self) {
        (self.state, self.timers) = (B1, Timers::default());
    }

    fn on_message(&mut self, message: &Message, cx: &mut Context) {
        let Some(id) = message.ies.identifier(Ie::CallId) else { return };
        let has_later_rows = cx.device.is_at_least(Release(16));
        match (self.state, message.kind) {
            // 2
            (B1, MessageType::Broadcast) => {
                (self.id, self.is_originator) = (id, false);
                self.sdp = message.ies.text(Ie::Sdp).cloned().unwrap_or_default();
                if cx.settings.is_on(Switch::UserAckRequired) {
                    self.timers.start(Tfb3, cx.value(Timer::Tfb3), cx);
                    self.state = B3;
                } else {
                    self.enter(B2, cx);
                }
            }
            _ if id != self.id => {}
            // 10, 12
            (B4, MessageType::Broadcast) => self.enter(B4, cx),
            (B2, MessageType::Broadcast) if has_later_rows => self.enter(B2, cx),
            // 8, 13
            (B2 | B4, MessageType::BroadcastEnd) => self.finish(),
            (B3, MessageType::BroadcastEnd) if has_later_rows => self.finish(),
            _ => {}
        }
    }
}

impl Machine for Broadcast {
    type Timer = Tfb;

    fn handle(&mut self, event: &Event<Tfb>, cx: &mut Context) {
        match (self.state, event) {
            (_, Event::Message(received)) if received.message.ies.text(Ie::GroupId) == Some(&self.group) => {
                self.on_message(&received.message, cx);
            }
            // 1
            (B1, Event::User(Action::StartBroadcast { group })) if group.as_bytes() == self.group.as_bytes() => {
                (self.id, self.sdp, self.is_originator) =
                    (Identifier(cx.random.u16()), cx.new_sdp(self.address, None), true);
                self.send(MessageType::Broadcast, cx);
                self.timers.start(Tfb2, cx.value(Timer::Tfb2), cx);
                self.enter(B2, cx);
            }
            // 3
            (B3, Event::User(Action::Accept)) => self.enter(B2, cx),
            // 4, 5
            (B3, Event::User(Action::Reject) | Event::Expiry(Tfb3)) => self.enter(B4, cx),
            // 7
            (B2, Event::User(Action::Release)) if self.is_originator => {
                self.send(MessageType::BroadcastEnd, cx);
                self.finish();
            }
            // 6
            (B2, Event::User(Action::Release)) => self.state = B4,
            // 9
            (B2, Event::Expiry(Tfb2)) => {
                self.send(MessageType::Broadcast, cx);
                self.timers.start(Tfb2, cx.value(Timer::Tfb2), cx);
            }
            // 11
            (B2 | B4, Event::Expiry(Tfb1)) => {
                if self.is_originator && cx.device.is_at_least(Release(16)) {
                    self.send(MessageType::BroadcastEnd, cx);
                }
                self.finish();
            }
            _ => {}
        }
    }

    fn timers(&mut self) -> &mut Timers<Tfb> {
        &mut self.timers
    }
}
