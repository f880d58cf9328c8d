//! What every state machine of the UE is made of: events in, timers, messages out.

use crate::random::Random;
use crate::spec::{Action, ActionName, CallKind, Device, Settings, Timer};
use crate::time::{Instant, Span};
use crate::wire::sdp::Session;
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
}

#[derive(Clone, Debug)]
pub struct Received {
    pub message: Message,
    pub anomalies: Vec<Anomaly>,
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

    pub fn new_sdp(&mut self, connection: IpAddr) -> Text {
        let (id, port) = (self.random.u16().into(), 20_000 + 4 * self.random.below(1000) as u16);
        Session { id, author: self.device.address, connection, port }.write(self.device.dialect)
    }

    /// Sends the IEs of `message` that this profile's table has for it.
    pub fn send(&mut self, message: Message, to: IpAddr) {
        let message = self.device.codec().message_from(message.kind, &message.ies);
        let destination = SocketAddr::new(to, self.device.port);
        self.outbox.push(Outgoing { message, destination, ttl: MONP_TTL, edits: Vec::new() });
    }
}
