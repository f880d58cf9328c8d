//! The emergency alert, E1 and E2. Clause numbers are those under TS 24.379 12.2.3.

use super::machine::{Context, Event, Machine, Timers};
use crate::spec::{self, Action, Right, Timer};
use crate::wire::{Ie, Message, MessageType, Text};
use std::net::IpAddr;

/// Users in emergency beyond this many are acknowledged but not remembered.
const MOST_LISTED: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tfe {
    /// For the user at this position of the list.
    Tfe1(usize),
    Tfe2,
}

#[derive(Clone, Debug)]
pub struct Alert {
    pub group: Text,
    pub address: IpAddr,
    /// E2, as against E1.
    pub is_raised: bool,
    /// Other users in emergency. A place that falls free is used again.
    pub listed: Vec<Option<Text>>,
    pub timers: Timers<Tfe>,
}

impl Alert {
    pub fn new(group: &spec::Group) -> Alert {
        Alert {
            group: group.id.as_str().into(),
            address: group.address,
            is_raised: false,
            listed: Vec::new(),
            timers: Timers::default(),
        }
    }

    pub fn send(&self, kind: MessageType, originator: Text, cx: &mut Context) {
        let message = Message::new(kind)
            .with(Ie::GroupId, self.group.clone())
            .with(Ie::OriginatingUser, originator)
            .with(Ie::Organization, "mcxtest")
            .with(Ie::SendingUser, cx.own_id());
        cx.send(message, self.address);
    }

    fn send_alert(&mut self, cx: &mut Context) {
        self.send(MessageType::Alert, cx.own_id(), cx);
        self.timers.start(Tfe::Tfe2, cx.value(Timer::Tfe2), cx);
    }

    fn on_message(&mut self, message: &Message, cx: &mut Context) {
        let Some(user) = message.ies.text(Ie::OriginatingUser) else { return };
        match (message.kind, self.listed.iter().position(|listed| listed.as_ref() == Some(user))) {
            // 3
            (MessageType::Alert, None) => {
                self.send(MessageType::AlertAck, user.clone(), cx);
                self.listed.extend((self.listed.len() < MOST_LISTED && !self.listed.contains(&None)).then_some(None));
                if let Some(place) = self.listed.iter().position(Option::is_none) {
                    self.listed[place] = Some(user.clone());
                    self.timers.start(Tfe::Tfe1(place), cx.value(Timer::Tfe1), cx);
                }
            }
            // 4
            (MessageType::Alert, Some(place)) => self.timers.start(Tfe::Tfe1(place), cx.value(Timer::Tfe1), cx),
            // 6
            (MessageType::AlertCancel, Some(place)) => {
                self.listed[place] = None;
                self.timers.stop(Tfe::Tfe1(place));
                self.send(MessageType::AlertCancelAck, user.clone(), cx);
            }
            _ => {}
        }
    }
}

impl Machine for Alert {
    type Timer = Tfe;

    fn handle(&mut self, event: &Event<Tfe>, cx: &mut Context) {
        let is_own = |group: &String| group.as_bytes() == self.group.as_bytes();
        match (self.is_raised, event) {
            (_, Event::Message(received)) if received.message.ies.text(Ie::GroupId) == Some(&self.group) => {
                self.on_message(&received.message, cx);
            }
            // 1
            (false, Event::User(Action::RaiseAlert { group }))
                if is_own(group) && cx.device.has_right(Right::RaiseAlert) =>
            {
                self.is_raised = true;
                self.send_alert(cx);
            }
            // 2
            (true, Event::Expiry(Tfe::Tfe2)) => self.send_alert(cx),
            // 5
            (true, Event::User(Action::CancelAlert { group }))
                if is_own(group) && cx.device.has_right(Right::CancelAlert) =>
            {
                self.is_raised = false;
                self.timers.stop(Tfe::Tfe2);
                self.send(MessageType::AlertCancel, cx.own_id(), cx);
            }
            // 7
            (_, Event::Expiry(Tfe::Tfe1(place))) => {
                self.listed.get_mut(*place).into_iter().for_each(|user| *user = None)
            }
            _ => {}
        }
    }

    fn timers(&mut self) -> &mut Timers<Tfe> {
        &mut self.timers
    }
}
