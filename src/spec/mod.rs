//! What the specifications say, as data: profiles, timers, user actions and the requirement catalogue.

mod action;
mod catalogue;
mod details;
mod device;
mod official;
mod on_network;
mod profile;
mod reply;
mod requirement;
mod settings;
mod unobservable;

pub use action::{Action, ActionName, CallKind, CommencementMode, Right};
pub use catalogue::Requirement;
pub use details::{Detail, Details};
pub use device::{Allowance, Control, Device, Group, LinkKind, Peer, Timing, UserPriority};
pub use official::{OfficialCase, Purpose};
pub use on_network::OnNetwork;
pub use profile::{Area, Profile, Release};
pub use reply::Reply;
pub use requirement::{Basis, Clause, Severity, Strictness};
pub use settings::{Counter, Settings, Switch, Timer};
pub use unobservable::UNOBSERVABLE;

use crate::time::Span;

/// The longest random delay before an answer that several UEs could give: 1/12 s.
pub const ANSWER_DELAY: Span = Span::nanos(83_333_333);

/// The refresh interval that every originator uses, in milliseconds.
pub const REFRESH_INTERVAL_MS: u32 = 10_000;

/// The range of the periodic TFG2.
pub fn tfg2_range(refresh_interval: Span) -> (Span, Span) {
    (refresh_interval.scaled(2, 3), refresh_interval.scaled(4, 3))
}
