//! The machines that a UE has for each group, and the values they store.

mod basic;
mod call_type;
mod priority_id;

use super::floor::{Role, Session};
use super::machine::{Context, Event, Machine, Timers};
use crate::spec;
use crate::wire::{CallType, Identifier, Ie, Ies, Message, MessageType, Text, WireTime};
use std::collections::BTreeSet;
use std::net::IpAddr;

/// The states of basic call control.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    /// Start-stop.
    S1,
    /// Waiting for call announcement.
    S2,
    /// Part of ongoing call.
    S3,
    /// Pending user action without confirm indication.
    S4,
    /// Pending user action with confirm indication.
    S5,
    /// Ignoring incoming call announcements.
    S6,
    /// Waiting for call announcement after call release.
    S7,
}

/// The states of call type control.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TypeState {
    /// Waiting for the call to establish.
    T0,
    /// In-progress emergency group call.
    T1,
    /// In-progress basic group call.
    T2,
    /// In-progress imminent peril group call.
    T3,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tfg {
    Tfg1,
    Tfg2,
    Tfg3,
    Tfg4,
    Tfg5,
    Tfg6,
    Tfg11,
    Tfg12,
    /// The implicit downgrade of the call type in force. The profiles call it TFG13, TFG14 or TFGx.
    Downgrade,
    /// The TFG14 of C1-163556.
    EndedPriority,
}

/// What basic call control stores.
#[derive(Clone, Debug, PartialEq)]
pub struct Call {
    pub id: Identifier,
    pub refresh_interval: u32,
    pub sdp: Text,
    pub originator: Text,
    pub start: WireTime,
}

/// What call type control stores.
#[derive(Clone, Debug, PartialEq)]
pub struct Priority {
    pub call_type: CallType,
    pub changed_at: WireTime,
    pub changed_by: Text,
    pub id: Option<Identifier>,
}

pub struct Announcement {
    pub call: Call,
    pub priority: Priority,
    pub confirm_mode: bool,
    pub probe_response: bool,
}

impl Priority {
    /// The values in a message that says the call is of `call_type`, if that is a group call type.
    fn read(call_type: CallType, ies: &Ies) -> Option<Priority> {
        call_type.rank()?;
        Some(Priority {
            call_type,
            changed_at: ies.time(Ie::LastChangeTime)?,
            changed_by: ies.text(Ie::LastChangeUser)?.clone(),
            id: ies.identifier(Ie::PriorityId),
        })
    }
}

impl Announcement {
    pub fn read(ies: &Ies) -> Option<Announcement> {
        Some(Announcement {
            call: Call {
                id: ies.identifier(Ie::CallId)?,
                // A zero interval would have the UE announce without pause.
                refresh_interval: ies.number(Ie::RefreshInterval).filter(|millis| *millis > 0)?,
                sdp: ies.text(Ie::Sdp)?.clone(),
                originator: ies.text(Ie::OriginatingUser)?.clone(),
                start: ies.time(Ie::CallStartTime)?,
            },
            priority: Priority::read(ies.call_type()?, ies)?,
            confirm_mode: ies.has(Ie::ConfirmMode),
            probe_response: ies.has(Ie::ProbeResponse),
        })
    }
}

/// Basic call control and call type control for one group. `call` and `priority` mean nothing in S1.
#[derive(Clone, Debug)]
pub struct GroupCall {
    pub group: Text,
    pub address: IpAddr,
    pub state: State,
    pub call: Call,
    pub probe_response: bool,
    /// Whether this UE started the call, and has been in it since.
    pub originated: bool,
    pub type_state: TypeState,
    pub priority: Priority,
    pub ended_priorities: BTreeSet<Identifier>,
    pub cfg11: u32,
    pub cfg12: u32,
    pub timers: Timers<Tfg>,
}

impl GroupCall {
    pub fn new(group: &spec::Group) -> GroupCall {
        GroupCall::idle(group.id.as_str().into(), group.address)
    }

    fn idle(group: Text, address: IpAddr) -> GroupCall {
        let (never, nobody) = (WireTime::from_secs(0), Text::default);
        GroupCall {
            group,
            address,
            state: State::S1,
            call: Call { id: Identifier(0), refresh_interval: 0, sdp: nobody(), originator: nobody(), start: never },
            probe_response: false,
            originated: false,
            type_state: TypeState::T0,
            priority: Priority { call_type: CallType::Basic, changed_at: never, changed_by: nobody(), id: None },
            ended_priorities: BTreeSet::new(),
            cfg11: 0,
            cfg12: 0,
            timers: Timers::default(),
        }
    }

    pub fn session(&self) -> Option<Session<'_>> {
        let role = if self.originated { Role::Originator } else { Role::Member };
        (self.state == State::S3)
            .then(|| Session::of_group(self.call.id, &self.call.sdp, self.address, self.priority.call_type, role))
    }

    /// A message filled from the stored values; sending picks those that its table has.
    pub fn message(&self, kind: MessageType, cx: &Context) -> Message {
        let has_id = kind.ends().is_some() || self.priority.call_type != CallType::Basic;
        Message::new(kind)
            .with(Ie::GroupId, self.group.clone())
            .with(Ie::CallId, self.call.id)
            .with(Ie::RefreshInterval, self.call.refresh_interval)
            .with(Ie::Sdp, self.call.sdp.clone())
            .with(Ie::OriginatingUser, self.call.originator.clone())
            .with(Ie::CallStartTime, self.call.start)
            .with(Ie::CallType, self.priority.call_type)
            .with(Ie::LastChangeTime, self.priority.changed_at)
            .with(Ie::LastChangeUser, self.priority.changed_by.clone())
            .with(Ie::SendingUser, cx.own_id())
            .with_some(Ie::PriorityId, self.priority.id.filter(|_| has_id))
    }

    pub fn send(&self, kind: MessageType, cx: &mut Context) {
        cx.send(self.message(kind, cx), self.address);
    }
}

impl Machine for GroupCall {
    type Timer = Tfg;

    fn handle(&mut self, event: &Event<Tfg>, cx: &mut Context) {
        match event {
            Event::Message(received) if received.message.ies.text(Ie::GroupId) == Some(&self.group) => {
                self.on_message(&received.message, cx);
                self.on_type_message(&received.message, cx);
            }
            Event::Message(_) | Event::Malformed(_) | Event::Call(_) | Event::Connected => {}
            Event::User(action) => {
                self.on_action(action, cx);
                self.on_type_action(action, cx);
            }
            Event::Expiry(timer) => {
                self.on_expiry(*timer, cx);
                self.on_type_expiry(*timer, cx);
            }
        }
    }

    fn timers(&mut self) -> &mut Timers<Tfg> {
        &mut self.timers
    }
}
