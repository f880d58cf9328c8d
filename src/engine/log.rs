//! Everything that happened in a case, in the order the engine learned of it.

use super::Stamped;
use crate::spec::{Action, Reply};
use crate::time::Instant;
use crate::wire::Datagram;
use std::fmt;

#[derive(Clone, Debug)]
pub struct Entry {
    pub time: Instant,
    pub what: Happening,
    pub role: Role,
}

#[derive(Clone, Debug)]
pub enum Happening {
    Sent(Stamped),
    /// Sent by an on-network link, not by a step.
    Automatic(Stamped),
    Received(Stamped),
    Stranger(Datagram),
    Asked(Action),
    Replied(Reply),
    Disturbed(String),
    Crashed(String),
}

impl Happening {
    pub fn datagram(&self) -> Option<&Datagram> {
        match self {
            Happening::Sent(stamped) | Happening::Automatic(stamped) | Happening::Received(stamped) => {
                Some(&stamped.datagram)
            }
            Happening::Stranger(datagram) => Some(datagram),
            Happening::Asked(_) | Happening::Replied(_) | Happening::Disturbed(_) | Happening::Crashed(_) => None,
        }
    }
}

/// What the case made of an entry.
#[derive(Clone, Debug)]
pub enum Role {
    Unjudged,
    Step(crate::script::Place),
    Background,
    /// It crossed a stimulus on the link.
    Excused,
    Deviation,
    Tolerated,
    /// After the last step, to see that the device still reacts.
    ProofOfLife,
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Role::Unjudged => f.write_str("not judged"),
            Role::Step(place) => write!(f, "step at {place}"),
            Role::Background => f.write_str("legal background"),
            Role::Excused => f.write_str("excused: it crossed the tester's message"),
            Role::Tolerated => f.write_str("tolerated deviation"),
            Role::ProofOfLife => f.write_str("proof of life"),
            Role::Deviation => f.write_str("deviation"),
        }
    }
}
