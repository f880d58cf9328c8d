//! What a stack implements to run on the tester's clock.

use crate::spec::{Action, Counter, Reply, Settings, Switch, Timer};
use crate::text::Named;
use crate::wire::{Datagram, Transport};
use bytes::Bytes;
use std::net::SocketAddr;
use std::time::Duration;

/// A stack with no socket and no clock of its own.
///
/// Every `now` counts from the start of 1970 UTC, and never goes back. In each call the stack first runs
/// its timers that are due. After each, the tester asks what was sent and when to wake the stack.
pub trait Stack {
    /// Goes back to idle and to the device file's settings. Randomness that follows from `seed` makes runs
    /// repeatable. `case` is the id of the case about to run, if there is one.
    fn reset(&mut self, now: Duration, seed: u64, case: Option<&str>) -> Reply;

    /// Does what the user asks for. [`Action::Reset`] never comes here.
    fn act(&mut self, now: Duration, action: &Action) -> Reply;

    /// Takes a datagram of the tester's. The stack drops one that it has no socket for.
    fn deliver(&mut self, now: Duration, datagram: Incoming<'_>);

    /// Runs the timers that are due.
    fn wake(&mut self, now: Duration);

    /// Hands over what the last call sent.
    fn take_sent(&mut self) -> Vec<Outgoing>;

    /// When the next timer is due.
    fn next_wake(&mut self) -> Option<Duration>;
}

/// A datagram from the tester.
#[derive(Clone, Copy, Debug)]
pub struct Incoming<'a>(pub(super) &'a Datagram);

impl<'a> Incoming<'a> {
    /// Where it comes from.
    pub fn source(self) -> SocketAddr {
        self.0.source
    }

    /// The group's address or the device's own, and the port.
    pub fn destination(self) -> SocketAddr {
        self.0.destination
    }

    /// The UDP payload.
    pub fn data(self) -> &'a [u8] {
        &self.0.payload
    }
}

/// A datagram from the stack.
#[derive(Clone, Debug)]
pub struct Outgoing {
    pub(super) destination: SocketAddr,
    pub(super) payload: Bytes,
    pub(super) ttl: Option<u8>,
    pub(super) source_port: Option<u16>,
    pub(super) transport: Transport,
}

impl Outgoing {
    /// A datagram with this UDP payload.
    pub fn new(destination: SocketAddr, data: Vec<u8>) -> Outgoing {
        Outgoing { destination, payload: data.into(), ttl: None, source_port: None, transport: Transport::Udp }
    }

    /// States the IP time-to-live or hop limit, which is not checked otherwise.
    pub fn with_ttl(self, ttl: u8) -> Outgoing {
        Outgoing { ttl: Some(ttl), ..self }
    }

    /// States the source port. It is the destination's port otherwise.
    pub fn with_source_port(self, port: u16) -> Outgoing {
        Outgoing { source_port: Some(port), ..self }
    }
}

impl Settings {
    /// The timers to change, by their names in the device file.
    pub fn timers(&self) -> impl Iterator<Item = (&'static str, Duration)> {
        self.timers.iter().map(|(timer, value)| (Timer::name(*timer), value.to_std()))
    }

    /// The counters to change.
    pub fn counters(&self) -> impl Iterator<Item = (&'static str, u32)> {
        self.counters.iter().map(|(counter, value)| (Counter::name(*counter), *value))
    }

    /// The settings to turn on or off, such as `confirm_mode`.
    pub fn switches(&self) -> impl Iterator<Item = (&'static str, bool)> {
        self.switches.iter().map(|(switch, value)| (Switch::name(*switch), *value))
    }
}
