//! What the engine needs from the world.

use crate::spec::{Action, Reply};
use crate::time::{Instant, Span};
use crate::wire::Datagram;
use bytes::Bytes;
use std::collections::BTreeSet;
use std::net::SocketAddr;

/// The tester or the bench broke. It says nothing about the device's conformance.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct BenchError(pub(crate) String);

/// A datagram, and how far its timestamp may be from the truth.
#[derive(Clone, Debug)]
pub struct Stamped {
    pub datagram: Datagram,
    pub uncertainty: Span,
}

#[derive(Clone, Debug)]
pub enum Input {
    FromDevice(Stamped),
    /// From a host that is neither the device nor the tester.
    FromStranger(Datagram),
    Reply(Instant, Reply),
    /// The tester lost datagrams of the device, or its clock jumped.
    Disturbance(Instant, String),
}

impl Input {
    pub fn time(&self) -> Instant {
        match self {
            Input::FromDevice(Stamped { datagram, .. }) | Input::FromStranger(datagram) => datagram.time,
            Input::Reply(time, _) | Input::Disturbance(time, _) => *time,
        }
    }
}

pub trait Link {
    fn now(&mut self) -> Instant;

    fn send(&mut self, destination: SocketAddr, payload: Bytes) -> Result<Stamped, BenchError>;

    /// Receives on these ports besides the MONP port, and no longer on any other.
    fn listen(&mut self, ports: &BTreeSet<u16>) -> Result<(), BenchError>;

    /// Passes an action to the device and says when. The reply comes as an [`Input`].
    fn request(&mut self, action: &Action) -> Result<Instant, BenchError>;

    /// The next input stamped `deadline` or earlier; `None` once there can be no more of those.
    /// While a reply is due the deadline may be `NEVER`: it is the link that gives up on a reply.
    fn next(&mut self, deadline: Instant) -> Result<Option<Input>, BenchError>;
}
