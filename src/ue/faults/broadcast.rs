//! Faults in the broadcast group call.

use super::Fault;
use crate::spec::{Action, Requirement::*};
use crate::ue::broadcast::{State::*, Tfb::*};
use crate::ue::quirk::Quirk;
use crate::wire::{CallType, Identifier, Ie, MessageType::*};

pub static FAULTS: &[Fault] = &[
    Fault {
        id: "broadcast-says-basic",
        requirement: BroadcastSent,
        text: "GROUP CALL BROADCAST has the basic call type.",
        quirk: Quirk::Broadcast(|t| {
            t.send_with(Broadcast, Ie::CallType, CallType::Basic);
        }),
    },
    Fault {
        id: "broadcast-id-counts",
        requirement: BroadcastIdRandom,
        text: "Each broadcast takes the next number as its identifier.",
        quirk: Quirk::Broadcast(|t| {
            if t.run().was.state == B1 && t.is.state == B2 && t.is.is_originator {
                let next = Identifier(t.was.id.0.wrapping_add(1));
                t.is.id = next;
                t.send_with(Broadcast, Ie::CallId, next);
            }
        }),
    },
    Fault {
        id: "receiver-ends-broadcast",
        requirement: BroadcastUnanswered,
        text: "A receiver that leaves sends BROADCAST END.",
        quirk: Quirk::Broadcast(|t| {
            t.is.is_originator |= t.asked(Action::Release);
        }),
    },
    Fault {
        id: "rejection-ends-broadcast",
        requirement: BroadcastUnanswered,
        text: "A receiver that rejects sends BROADCAST END.",
        quirk: Quirk::Broadcast(|t| {
            if t.asked(Action::Reject) && t.was.state == B3 {
                t.is.send(BroadcastEnd, t.cx);
            }
        }),
    },
    Fault {
        id: "broadcast-not-stored",
        requirement: BroadcastOccupies,
        text: "A received broadcast is not stored.",
        quirk: Quirk::Broadcast(|t| t.skip_if(t.got(Broadcast))),
    },
    Fault {
        id: "rejected-broadcast-forgotten",
        requirement: BroadcastOccupies,
        text: "Rejecting a broadcast goes straight to idle.",
        quirk: Quirk::Broadcast(|t| {
            if t.asked(Action::Reject) {
                t.scale(Tfb1, 0);
            }
        }),
    },
    Fault {
        id: "no-tfb3",
        requirement: BroadcastQuestionExpires,
        text: "The user is asked for ever.",
        quirk: Quirk::Broadcast(|t| t.skip_if(t.expired(Tfb3))),
    },
    Fault {
        id: "no-broadcast-end",
        requirement: BroadcastEnded,
        text: "The originator's release sends nothing.",
        quirk: Quirk::Broadcast(|t| t.withhold(BroadcastEnd)),
    },
    Fault {
        id: "broadcast-repeated-after-end",
        requirement: BroadcastEnded,
        text: "TFB2 goes on after the release.",
        quirk: Quirk::Broadcast(|t| {
            t.leave_timer_if(t.asked(Action::Release), Tfb2);
            if t.expired(Tfb2) && t.was.state == B1 {
                t.is.send(Broadcast, t.cx);
            }
        }),
    },
    Fault {
        id: "end-ignored-after-leaving",
        requirement: BroadcastEndObeyed,
        text: "BROADCAST END does not free a UE that has left.",
        quirk: Quirk::Broadcast(|t| {
            t.skip_if(t.got(BroadcastEnd) && t.was.state == B4);
        }),
    },
    Fault {
        id: "end-ignored-while-asking",
        requirement: BroadcastEndFreesQuestion,
        text: "BROADCAST END is ignored while the user is asked.",
        quirk: Quirk::Broadcast(|t| {
            t.skip_if(t.got(BroadcastEnd) && t.was.state == B3);
        }),
    },
    Fault {
        id: "tfb2-long",
        requirement: BroadcastRepeated,
        text: "TFB2 is 20 % too long.",
        quirk: Quirk::Broadcast(|t| t.scale(Tfb2, 120)),
    },
    Fault {
        id: "repeat-has-new-sdp",
        requirement: BroadcastRepeated,
        text: "Each repeat has an SDP of its own.",
        quirk: Quirk::Broadcast(|t| {
            if t.expired(Tfb2) {
                t.is.sdp = t.cx.new_sdp(t.is.address, None);
            }
        }),
    },
    Fault {
        id: "tfb1-not-restarted",
        requirement: BroadcastKeepsTfb1,
        text: "A repeat does not restart TFB1.",
        quirk: Quirk::Broadcast(|t| {
            t.leave_timer_if(t.got(Broadcast) && t.was.state != B1, Tfb1);
        }),
    },
    Fault {
        id: "broadcast-never-times-out",
        requirement: BroadcastTimesOut,
        text: "TFB1 running out is ignored.",
        quirk: Quirk::Broadcast(|t| t.skip_if(t.expired(Tfb1))),
    },
    Fault {
        id: "timeout-without-end",
        requirement: BroadcastTimeoutSendsEnd,
        text: "The originator's TFB1 sends no END.",
        quirk: Quirk::Broadcast(|t| {
            if t.expired(Tfb1) {
                t.withhold(BroadcastEnd);
            }
        }),
    },
    Fault {
        id: "listener-tfb1-not-restarted",
        requirement: BroadcastKeepsTfb1,
        text: "A repeat restarts TFB1 only after the user has left.",
        quirk: Quirk::Broadcast(|t| {
            t.leave_timer_if(t.got(Broadcast) && t.was.state == B2, Tfb1);
        }),
    },
];
