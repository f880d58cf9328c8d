//! What every state machine of the UE is made of: events in, timers, messages out.

use super::floor::Channel;
use crate::random::Random;
use crate::spec::{Action, ActionName, CallKind, Device, Settings, Timer};
use crate::time::{Instant, Span};
use crate::wire::sdp::{Session, offers_queueing};
use crate::wire::{Anomaly, MONP_TTL, Message, Text, WireTime};
use std::collections::BTreeMap;
use std::net::{IpAddr, SocketAddr};

#[derive(Clone, Debug)]
pub enum Event<T> {
    Message(Received),
    /// A datagram that is no well-formed message, with as much of it as could be read.
    Malformed(Option<Message>),
    User(Action),
    Expiry(T),
    /// For floor control: a call was set up, merged or released.
    Call(Option<Channel>),
    /// On-network: the tester can be reached, for the first time or again.
    Connected,
}

impl Event<()> {
    pub fn for_any_machine<T>(&self) -> Option<Event<T>> {
        Some(match self.clone() {
            Event::Message(received) => Event::Message(received),
            Event::Malformed(message) => Event::Malformed(message),
            Event::User(action) => Event::User(action),
            Event::Call(channel) => Event::Call(channel),
            Event::Connected => Event::Connected,
            Event::Expiry(()) => return None,
        })
    }
}

#[derive(Clone, Debug)]
pub struct Received {
    pub message: Message,
    pub anomalies: Vec<Anomaly>,
    pub source: IpAddr,
    /// The port that it arrived on.
    pub port: u16,
}

pub trait Machine: Clone + 'static {
    type Timer: Copy + Ord;

    fn handle(&mut self, event: &Event<Self::Timer>, cx: &mut Context);
    fn timers(&mut self) -> &mut Timers<Self::Timer>;
}

/// The running timers of one machine.
#[derive(Clone, Debug)]
pub struct Timers<T>(BTreeMap<T, Instant>);

impl<T> Default for Timers<T> {
    fn default() -> Self {
        Timers(BTreeMap::new())
    }
}

impl<T: Copy + Ord> Timers<T> {
    /// Starts or restarts a timer. With no value configured it never runs out.
    pub fn start(&mut self, timer: T, value: impl Into<Option<Span>>, cx: &Context) {
        self.set(timer, value.into().map(|value| cx.now + value.max(Span::ZERO)));
    }

    pub fn stop(&mut self, timer: T) {
        self.0.remove(&timer);
    }

    pub fn deadline(&self, timer: T) -> Option<Instant> {
        self.0.get(&timer).copied()
    }

    pub fn set(&mut self, timer: T, deadline: Option<Instant>) {
        match deadline {
            Some(deadline) => self.0.insert(timer, deadline),
            None => self.0.remove(&timer),
        };
    }

    pub fn running(&self) -> impl Iterator<Item = (T, Instant)> {
        self.0.iter().map(|(timer, deadline)| (*timer, *deadline))
    }

    pub fn next(&self) -> Option<(Instant, T)> {
        self.0.iter().map(|(timer, deadline)| (*deadline, *timer)).min()
    }
}

/// A message on its way out.
#[derive(Clone, Debug)]
pub struct Outgoing {
    pub message: Message,
    pub destination: SocketAddr,
    pub ttl: u8,
    /// Changes to the encoded octets, for the quirks that no IE value can express.
    pub edits: Vec<fn(&mut Vec<u8>)>,
}

/// All that the machines share.
pub struct Context {
    pub device: Device,
    /// The device file's settings, as `configure` has changed them.
    pub settings: Settings,
    pub now: Instant,
    /// How far this UE's UTC clock is ahead of the time it is given.
    pub clock_offset: Span,
    /// The groups in which the user's emergency alert stands.
    pub alerted: Vec<Text>,
    pub random: Random,
    pub outbox: Vec<Outgoing>,
}

impl Context {
    pub fn utc(&self) -> WireTime {
        WireTime::at(self.now + self.clock_offset)
    }

    pub fn own_id(&self) -> Text {
        self.device.user_id.as_str().into()
    }

    pub fn value(&self, timer: Timer) -> Option<Span> {
        self.settings.timer(timer)
    }

    /// X - (Y - Z): what is left of a configured duration that began at `since`.
    pub fn remainder(&self, timer: Timer, since: WireTime) -> Option<Span> {
        Some(self.value(timer)? - (self.utc().instant() - since.instant()))
    }

    /// Whether the user profile allows an action.
    pub fn may(&self, action: ActionName, kind: CallKind) -> bool {
        Action::right(action, kind).is_none_or(|right| self.device.has_right(right))
    }

    /// A description of this UE's own; in a private call, it may be the answer to an `offer`.
    pub fn new_sdp(&mut self, connection: IpAddr, offer: Option<&Text>) -> Text {
        let queues = self.device.floor_queueing && offer.is_none_or(|sdp| offers_queueing(sdp, self.device.dialect));
        // Each group has ports of its own, as a group's configuration would give it.
        let group = self.device.groups().position(|group| group.address == connection);
        let (id, port) = (self.random.u16().into(), group.map_or(19_990, |group| 20_000 + 10 * (group % 100) as u16));
        Session { id, author: self.device.address, connection, port }.write_queueing(self.device.codec(), queues)
    }

    /// Sends the IEs of `message` that this profile's table has for it.
    pub fn send(&mut self, message: Message, to: IpAddr) {
        self.send_to(message, SocketAddr::new(to, self.device.port));
    }

    /// Sends an on-network message to the tester.
    pub fn say(&mut self, message: Message) {
        self.send_to(message, self.device.served_at());
    }

    pub fn send_to(&mut self, message: Message, destination: SocketAddr) {
        let message = self.device.codec().message_from(message.kind, &message.ies);
        self.outbox.push(Outgoing { message, destination, ttl: MONP_TTL, edits: Vec::new() });
    }
}
