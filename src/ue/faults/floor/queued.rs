//! Faults of a UE that waits in the queue.

use crate::ue::faults::Fault;
use crate::ue::quirk::Quirk;

use super::ignore;
use crate::spec::{Action, Counter::*, Requirement::*, Timer::*};
use crate::ue::floor::{FloorTimer::*, State::*};
use crate::wire::MessageType::*;

pub static FAULTS: &[Fault] = &[
    Fault {
        id: "queued-for-ever",
        requirement: FloorQueuedAsksAgain,
        text: "A queued UE never asks again.",
        quirk: Quirk::Floor(|t| {
            t.skip_if(t.expired(Configured(T203)) && t.was.state == Queued);
        }),
    },
    Fault {
        id: "queued-user-talks",
        requirement: FloorQueuedWaits,
        text: "A queued user who presses again starts to talk.",
        quirk: Quirk::Floor(|t| {
            if t.asked(Action::PttPress) && t.was.state == Queued {
                t.is.enter(HasPermission, t.cx);
            }
        }),
    },
    Fault {
        id: "t233-stops-talker",
        requirement: FloorQueuedWaits,
        text: "T233 runs on when the user takes up a grant, and ends its talk burst.",
        quirk: Quirk::Floor(|t| {
            if t.expired(Configured(T233)) && t.was.state == HasPermission {
                t.is.enter(Silence, t.cx);
            }
            t.leave_timer_if(t.asked(Action::PttPress), Configured(T233));
        }),
    },
    Fault {
        id: "queued-withdrawal-is-silent",
        requirement: FloorQueuedLeaves,
        text: "A user who leaves the queue sends no Floor Release.",
        quirk: Quirk::Floor(|t| {
            if t.was.state == Queued {
                t.withhold(FloorRelease);
            }
        }),
    },
    Fault {
        id: "queued-deny-ignored",
        requirement: FloorQueuedLeaves,
        text: "A queued UE ignores Floor Deny.",
        quirk: Quirk::Floor(|t| ignore(t, FloorDeny, Queued)),
    },
    Fault {
        id: "repeated-grant-restarts-t233",
        requirement: FloorQueuedGrantLapses,
        text: "Each copy of Floor Granted restarts T233.",
        quirk: Quirk::Floor(|t| {
            if t.got(FloorGranted) && t.was.state == Queued {
                t.is.stop(T233);
            }
        }),
    },
    Fault {
        id: "c204-one-more",
        requirement: FloorPositionAsked,
        text: "Queue Position Request is sent once too often.",
        quirk: Quirk::Floor(|t| t.count_off(C204, 1)),
    },
    Fault {
        id: "t204-long",
        requirement: FloorPositionAsked,
        text: "T204 is 20 % too long.",
        quirk: Quirk::Floor(|t| t.scale(Configured(T204), 120)),
    },
    Fault {
        id: "t204-not-stopped",
        requirement: FloorPositionAsked,
        text: "Queue Position Request is repeated though it was answered.",
        quirk: Quirk::Floor(|t| ignore(t, FloorPositionInfo, Queued)),
    },
];
