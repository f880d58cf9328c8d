//! The floor participant of TS 24.380 7.2.3, and enough RTP to hold the floor.
//!
//! The UE has one talk button, so it has one participant: that of the call its user is in.
//! A number in a comment continues "7.2.3".

mod arbitrator;
mod participant;
mod queued;

pub use arbitrator::{ANOTHER_HAS_THE_FLOOR, QUEUE_FULL};

use super::machine::{Context, Event, Machine, Timers};
use crate::spec::Timer;
use crate::time::Span;
use crate::wire::media::{Waiting, indicator};
use crate::wire::sdp::Ports;
use crate::wire::{CallType, Family, Identifier, Ie, Message, MessageType, Text};
use std::net::{IpAddr, SocketAddr};

/// Speech would go every 20 ms. This is often enough to hold the floor, and keeps captures short.
const RTP_INTERVAL: Span = Span::millis(100);
/// The priority that the UE asks with if the device file gives its user none.
const USUAL_PRIORITY: u8 = 3;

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

impl Channel {
    /// The port that a message of this type leaves from, if it is floor control or RTP.
    pub fn source_port(&self, kind: MessageType) -> Option<u16> {
        (kind.family() == Family::Media).then(|| port_for(kind, self.own_ports))
    }
}

fn port_for(kind: MessageType, ports: Ports) -> u16 {
    if kind == MessageType::Rtp { ports.speech } else { ports.floor }
}

/// What a user's request counts for (7.2.1.2): no more than its configured priority, or the number of levels.
pub fn effective_priority(asked: u8, user: &Text, cx: &Context) -> u8 {
    let levels = cx.device.priority_levels.and_then(|levels| u8::try_from(levels).ok());
    [cx.device.user_priority(user.as_bytes()), levels].into_iter().flatten().fold(asked, u8::min)
}

/// The sender of a request, as it would stand in the queue.
pub fn requester(message: &Message, cx: &Context) -> Waiting {
    let number = |ie| message.ies.number(ie).unwrap_or(0);
    let user = message.ies.text(Ie::UserId).cloned().unwrap_or_default();
    let priority = effective_priority(number(Ie::FloorPriority) as u8, &user, cx);
    Waiting { ssrc: number(Ie::Ssrc), user, position: 0, priority }
}

#[derive(Clone, Debug, Default)]
pub struct Floor {
    pub channel: Option<Channel>,
    pub state: State,
    pub ssrc: u32,
    pub sequence: u32,
    /// The Floor Priority of this UE's own requests.
    pub priority: u8,
    /// The SSRCs of the current and of the candidate arbitrator.
    pub current: Option<u32>,
    pub candidate: Option<u32>,
    /// Copies sent of the message that is being repeated: C201, C204 or C205.
    pub copies: u32,
    pub queue: Vec<Waiting>,
    pub grantee: Waiting,
    pub timers: Timers<FloorTimer>,
    /// Asks call control to release the call, as a UE may when T230 runs out.
    pub ends_call: bool,
}

impl Floor {
    pub fn start(&mut self, timer: Timer, cx: &Context) {
        self.timers.start(FloorTimer::Configured(timer), cx.value(timer), cx);
    }

    pub fn stop(&mut self, timer: Timer) {
        self.timers.stop(FloorTimer::Configured(timer));
    }

    pub fn is_running(&self, timer: Timer) -> bool {
        self.timers.deadline(FloorTimer::Configured(timer)).is_some()
    }

    /// Enters a state, and stops the timers of the one before. T203 runs on wherever another user may be talking.
    pub fn enter(&mut self, state: State, cx: &mut Context) {
        let speech = FloorTimer::Configured(Timer::T203);
        let speech_ends = self.timers.deadline(speech);
        (self.state, self.timers) = (state, Timers::default());
        if !matches!(state, State::HasPermission | State::PendingGranted) {
            self.queue.clear();
        }
        match state {
            State::Silence => {
                self.current = None;
                self.start(Timer::T230, cx);
            }
            State::NoPermission | State::PendingRequest | State::Queued => self.timers.set(speech, speech_ends),
            State::HasPermission => {
                self.current = Some(self.ssrc);
                self.start(Timer::T206, cx);
                self.send_media(cx);
            }
            State::Start | State::PendingGranted => {}
        }
    }

    /// Another user talks, or is about to.
    pub fn listen(&mut self, cx: &mut Context) {
        self.enter(State::NoPermission, cx);
        self.start(Timer::T203, cx);
    }

    pub fn own_priority(&self, cx: &Context) -> u8 {
        effective_priority(self.priority, &cx.own_id(), cx)
    }

    /// Whether an SSRC is that of the current or of the candidate arbitrator.
    fn knows(&self, ssrc: Option<u32>) -> bool {
        ssrc.is_some() && [self.current, self.candidate].contains(&ssrc)
    }

    /// Makes a sender the current arbitrator.
    fn adopt(&mut self, ssrc: Option<u32>) {
        if self.current != ssrc {
            self.current = ssrc;
            self.candidate.take_if(|candidate| Some(*candidate) == ssrc);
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
            .with(Ie::FloorPriority, u32::from(self.priority))
            .with(Ie::FloorIndicator, indicator::of(call_type) | queueing)
    }

    pub fn send(&self, message: Message, cx: &mut Context) {
        if let Some(Channel { address, peer_ports, .. }) = self.channel {
            let port = port_for(message.kind, peer_ports);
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

    /// A call was set up, merged or released (2.2 to 2.4, 9.2).
    fn restart(&mut self, channel: Option<Channel>, cx: &mut Context) {
        let ssrc = u32::from(cx.random.u16()) << 16 | u32::from(cx.random.u16());
        *self =
            Floor { channel, ssrc, priority: cx.device.floor_priority.unwrap_or(USUAL_PRIORITY), ..Floor::default() };
        match self.channel.as_ref().map(|channel| channel.role) {
            Some(Role::Originator) => {
                self.send_own(MessageType::FloorGranted, cx);
                self.enter(State::HasPermission, cx);
            }
            Some(Role::Member) => self.enter(State::Silence, cx),
            Some(Role::Listener) => self.listen(cx),
            None => {}
        }
    }
}

impl Machine for Floor {
    type Timer = FloorTimer;

    fn handle(&mut self, event: &Event<FloorTimer>, cx: &mut Context) {
        match (event, &self.channel) {
            (Event::Call(channel), _) => self.restart(channel.clone(), cx),
            (_, None) => {}
            (Event::Message(received), Some(channel)) if !channel.own_ports.contains(received.port) => {}
            _ => match self.state {
                State::HasPermission | State::PendingGranted => self.arbitrate(event, cx),
                State::Queued => self.wait_in_queue(event, cx),
                _ => self.participate(event, cx),
            },
        }
    }

    fn timers(&mut self) -> &mut Timers<FloorTimer> {
        &mut self.timers
    }
}

/// Whom a message is addressed to, or is about.
fn addressee(message: &Message) -> Option<&Text> {
    message.ies.text(if message.kind == MessageType::FloorPositionInfo { Ie::QueuedUser } else { Ie::UserId })
}

/// The SSRC of the grantee in Floor Granted, and of the taker in Floor Taken.
fn named(message: &Message) -> Option<u32> {
    message.ies.number(Ie::SubjectSsrc).or(message.ies.number(Ie::Ssrc))
}
