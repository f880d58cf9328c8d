//! The floor participant of TS 24.380 7.2.3, and enough RTP to hold the floor.
//!
//! The UE has one talk button, so it has one participant: that of the call its user is in.

mod arbitrator;
mod participant;

use super::machine::{Context, Event, Machine, Timers};
use crate::spec::{Action, Timer};
use crate::time::Span;
use crate::wire::media::{Waiting, indicator};
use crate::wire::sdp::Ports;
use crate::wire::{CallType, Identifier, Ie, Message, MessageType, Text};
use std::net::{IpAddr, SocketAddr};

/// Speech would go every 20 ms. This is often enough to hold the floor, and keeps captures short.
const RTP_INTERVAL: Span = Span::millis(100);
/// The floor priority of this UE's user.
pub const PRIORITY: u32 = 3;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum State {
    #[default]
    Start,
    Silence,
    NoPermission,
    PendingRequest,
    HasPermission,
    PendingGranted,
    Queued,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum FloorTimer {
    Configured(Timer),
    NextPacket,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Originator,
    /// Terminating, in a group call.
    Member,
    /// Terminating, in a private or broadcast call, where the other side starts out talking.
    Listener,
}

/// An established call, as call control tells it to floor control.
#[derive(Clone, Copy)]
pub struct Session<'a> {
    pub id: Identifier,
    pub own_sdp: &'a Text,
    pub peer_sdp: &'a Text,
    pub address: IpAddr,
    pub call_type: CallType,
    pub role: Role,
}

impl Session<'_> {
    pub fn of_group(id: Identifier, sdp: &Text, address: IpAddr, call_type: CallType, role: Role) -> Session<'_> {
        Session { id, own_sdp: sdp, peer_sdp: sdp, address, call_type, role }
    }
}

/// What floor control keeps of a session.
#[derive(Clone, Debug, PartialEq)]
pub struct Channel {
    pub id: Identifier,
    pub sdp: Text,
    pub address: IpAddr,
    pub own_ports: Ports,
    pub peer_ports: Ports,
    pub call_type: CallType,
    pub role: Role,
}

#[derive(Clone, Debug, Default)]
pub struct Floor {
    pub channel: Option<Channel>,
    pub state: State,
    pub ssrc: u32,
    pub sequence: u32,
    /// The SSRCs of the current and of the candidate arbitrator.
    pub current: Option<u32>,
    pub candidate: Option<u32>,
    /// Copies sent of the message that is being repeated: C201, C204 or C205.
    pub copies: u32,
    pub queue: Vec<Waiting>,
    pub grantee: Waiting,
    pub timers: Timers<FloorTimer>,
}

impl Floor {
    pub fn start(&mut self, timer: Timer, cx: &Context) {
        self.timers.start(FloorTimer::Configured(timer), cx.value(timer), cx);
    }

    /// Enters a state with only its own timer running.
    pub fn enter(&mut self, state: State, cx: &mut Context) {
        (self.state, self.timers) = (state, Timers::default());
        match state {
            State::Silence => {
                (self.current, self.candidate) = (None, None);
                self.start(Timer::T230, cx);
            }
            State::NoPermission | State::Queued => self.start(Timer::T203, cx),
            State::HasPermission => {
                self.current = Some(self.ssrc);
                self.start(Timer::T206, cx);
                self.send_media(cx);
            }
            State::Start | State::PendingRequest | State::PendingGranted => {}
        }
    }

    /// A message about this UE's own user.
    pub fn message(&self, kind: MessageType, cx: &Context) -> Message {
        let call_type = self.channel.as_ref().map_or(CallType::Basic, |channel| channel.call_type);
        let queueing = if cx.device.floor_queueing { indicator::QUEUEING } else { 0 };
        Message::new(kind)
            .with(Ie::Ssrc, self.ssrc)
            .with(Ie::Sequence, self.sequence)
            .with(Ie::UserId, cx.own_id())
            .with(Ie::FloorPriority, PRIORITY)
            .with(Ie::FloorIndicator, indicator::of(call_type) | queueing)
    }

    pub fn send(&self, message: Message, cx: &mut Context) {
        if let Some(Channel { address, peer_ports, .. }) = self.channel {
            let port = if message.kind == MessageType::Rtp { peer_ports.speech } else { peer_ports.floor };
            cx.send_to(message, SocketAddr::new(address, port));
        }
    }

    pub fn send_own(&self, kind: MessageType, cx: &mut Context) {
        self.send(self.message(kind, cx), cx);
    }

    fn send_media(&mut self, cx: &mut Context) {
        self.sequence = (self.sequence + 1) % 65_536;
        self.send_own(MessageType::Rtp, cx);
        self.timers.start(FloorTimer::NextPacket, RTP_INTERVAL, cx);
    }

    /// A call was set up, merged or released.
    fn restart(&mut self, channel: Option<Channel>, cx: &mut Context) {
        *self =
            Floor { channel, ssrc: u32::from(cx.random.u16()) << 16 | u32::from(cx.random.u16()), ..Floor::default() };
        match self.channel.as_ref().map(|channel| channel.role) {
            Some(Role::Originator) => {
                self.send_own(MessageType::FloorGranted, cx);
                self.enter(State::HasPermission, cx);
            }
            Some(Role::Member) => self.enter(State::Silence, cx),
            Some(Role::Listener) => self.enter(State::NoPermission, cx),
            None => {}
        }
    }
}

impl Machine for Floor {
    type Timer = FloorTimer;

    fn handle(&mut self, event: &Event<FloorTimer>, cx: &mut Context) {
        let is_arbitrator = matches!(self.state, State::HasPermission | State::PendingGranted);
        match (event, &self.channel) {
            (Event::Call(channel), _) => self.restart(channel.clone(), cx),
            (_, None) => {}
            (Event::Message(received), Some(channel)) if channel.own_ports.contains(received.port) => {
                if is_arbitrator {
                    self.arbitrate(&received.message, cx)
                } else {
                    self.on_message(&received.message, cx)
                }
            }
            (Event::User(Action::PttRelease), _) if self.state == State::HasPermission => self.stop_talking(cx),
            (Event::User(action), _) => self.on_action(action, cx),
            (Event::Expiry(FloorTimer::NextPacket), _) => self.send_media(cx),
            (Event::Expiry(FloorTimer::Configured(timer)), _) if is_arbitrator => self.on_arbitrator_expiry(*timer, cx),
            (Event::Expiry(FloorTimer::Configured(timer)), _) => self.on_expiry(*timer, cx),
            _ => {}
        }
    }

    fn timers(&mut self) -> &mut Timers<FloorTimer> {
        &mut self.timers
    }
}
