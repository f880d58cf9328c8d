//! What the engine needs from the world.

use crate::random::Seed;
use crate::spec::{Action, Reply};
use crate::time::{Instant, Span};
use crate::wire::on_network::Bearers;
use crate::wire::{Datagram, Message};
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
    /// What an on-network link sent by itself. It comes whatever the deadline.
    Automatic(Stamped),
    Reply(Instant, Reply),
    /// The tester lost datagrams of the device, or its clock jumped.
    Disturbance(Instant, String),
    /// The device died or hung, with what is known of why. A reply that was due will not come.
    Crashed(Instant, String),
}

impl Input {
    pub fn time(&self) -> Instant {
        match self {
            Input::FromDevice(Stamped { datagram, .. }) | Input::FromStranger(datagram) => datagram.time,
            Input::Automatic(sent) => sent.datagram.time,
            Input::Reply(time, _) | Input::Disturbance(time, _) | Input::Crashed(time, _) => *time,
        }
    }
}

/// What an on-network link knows of the device from all that has passed, in cases and between them.
#[derive(Clone, Default)]
pub struct Standing {
    /// Whether a client has registered, or a server is connected.
    pub is_attached: bool,
    /// Why the device cannot be tested as it is set up.
    pub obstacle: Option<String>,
    pub bearers: Bearers,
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

    /// Names the case that the next `reset` is for, and the seed that a device in lockstep gets with it.
    fn name_case(&mut self, _id: &str, _seed: Seed) {}

    /// Sends an on-network message in the dialog or on the connection that is open.
    fn say(&mut self, message: &Message) -> Result<Stamped, BenchError> {
        Err(BenchError(format!("this link cannot carry {}", message.kind)))
    }

    /// From here to [`Link::end_case`], INVITEs are left for steps to answer. `with_opening` makes the
    /// first messages of the Diameter connection the first inputs.
    fn begin_case(&mut self, _with_opening: bool) {}

    fn end_case(&mut self) {}

    fn standing(&self) -> Standing {
        Standing::default()
    }
}
