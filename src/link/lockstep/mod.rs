//! Testing a Rust stack on the tester's virtual clock, with no I/O at all.
//!
//! Implement [`Stack`], then run cases with [`Tester::in_process`](crate::Tester::in_process), or make a
//! test of each with [`trials_in_process`](crate::trials_in_process).

mod in_process;
mod protocol;
mod reference;
mod remote;
mod simulation;
mod stack;
#[cfg(test)]
mod tests;

pub use crate::spec::{Action, CallKind, CommencementMode, Reply, Settings};
pub use stack::{Incoming, Outgoing, Stack};

pub(crate) use in_process::InProcess;
pub(crate) use protocol::serve;
pub(crate) use reference::Reference;
pub(crate) use remote::Remote;
pub(crate) use simulation::Simulation;

use crate::engine::BenchError;
use crate::random::Seed;
use crate::time::Instant;
use crate::wire::Datagram;

/// What the virtual link asks of a device.
#[derive(Clone, Copy)]
pub(crate) enum Request<'a> {
    Reset { seed: Seed, case: Option<&'a str> },
    Act(&'a Action),
    Deliver(&'a Datagram),
    Wake,
}

pub(crate) struct Answer {
    reply: Reply,
    sent: Vec<Outgoing>,
    wake: Option<Instant>,
}

/// Why there is no answer. The device is of no use until a reset has started it again.
pub(crate) enum Trouble {
    /// It died or hung.
    Crashed(String),
    /// It broke the protocol.
    Bench(BenchError),
}

/// A device on the virtual link: a [`Stack`] in this process, or a program that speaks the protocol.
pub(crate) trait Driven {
    fn step(&mut self, now: Instant, request: Request) -> Result<Answer, Trouble>;

    /// Gives the device up, so that the next reset starts it again.
    fn abandon(&mut self);
}
