//! Faults in handing the floor over.

use crate::ue::faults::Fault;
use crate::ue::quirk::Quirk;

use super::{entered, ignore};
use crate::spec::{Action, Counter::*, Requirement::*, Timer::*};
use crate::ue::floor::{ANOTHER_HAS_THE_FLOOR, FloorTimer::*, State::*};
use crate::wire::{Ie, MessageType::*};

pub static FAULTS: &[Fault] = &[
    Fault {
        id: "c205-one-fewer",
        requirement: FloorGrantRepeated,
        text: "Floor Granted is sent once too seldom.",
        quirk: Quirk::Floor(|t| t.count_off(C205, -1)),
    },
    Fault {
        id: "c205-not-reset",
        requirement: FloorGrantRepeated,
        text: "The second hand-over of a call sends Floor Granted once too seldom.",
        quirk: Quirk::Floor(|t| {
            if entered(t, PendingGranted) && t.was.grantee != Default::default() {
                t.is.copies += 1;
            }
        }),
    },
    Fault {
        id: "repeated-grant-names-talker",
        requirement: FloorGrantRepeated,
        text: "The repeats of Floor Granted have the UE's own user in them.",
        quirk: Quirk::Floor(|t| {
            if t.expired(Configured(T205)) {
                let own = t.cx.own_id();
                t.send_with(FloorGranted, Ie::UserId, own);
            }
        }),
    },
    Fault {
        id: "grant-repeated-over-speech",
        requirement: FloorGrantRepeated,
        text: "Floor Granted is repeated though the grantee talks.",
        quirk: Quirk::Floor(|t| ignore(t, Rtp, PendingGranted)),
    },
    Fault {
        id: "late-speech-ignored",
        requirement: FloorHandOverEnds,
        text: "The grantee's RTP ends a hand-over only while Floor Granted is repeated.",
        quirk: Quirk::Floor(|t| {
            t.skip_if(t.got(Rtp) && t.was.state == PendingGranted && t.was.is_running(T233));
        }),
    },
    Fault {
        id: "any-speech-ends-hand-over",
        requirement: FloorHandOverNeedsGrantee,
        text: "Anybody's RTP ends a hand-over.",
        quirk: Quirk::Floor(|t| {
            if t.got(Rtp) && t.was.state == PendingGranted {
                t.is.listen(t.cx);
            }
        }),
    },
    Fault {
        id: "queue-outlives-hand-over",
        requirement: FloorQueueHandedOver,
        text: "The UE keeps the queue that it has handed over.",
        quirk: Quirk::Floor(|t| {
            if t.run().is.state != Silence
                && !matches!(t.was.state, HasPermission | Queued)
                && !t.expired(Configured(T233))
                && !t.got(FloorRelease)
            {
                t.is.queue = t.was.queue.clone();
            }
        }),
    },
    Fault {
        id: "unused-grant-is-released",
        requirement: FloorGrantLapses,
        text: "A grant that goes unused is followed by Floor Release.",
        quirk: Quirk::Floor(|t| {
            if t.expired(Configured(T205)) && entered(t, Silence) {
                t.is.send_own(FloorRelease, t.cx);
            }
        }),
    },
    Fault {
        id: "t233-long",
        requirement: FloorGrantPassesOn,
        text: "T233 is 20 % too long.",
        quirk: Quirk::Floor(|t| t.scale(Configured(T233), 120)),
    },
    Fault {
        id: "empty-queue-not-released",
        requirement: FloorGrantPassesOn,
        text: "No Floor Release follows when the last waiting user has left.",
        quirk: Quirk::Floor(|t| {
            if t.expired(Configured(T233)) {
                t.withhold(FloorRelease);
            }
        }),
    },
    Fault {
        id: "silent-during-hand-over",
        requirement: FloorHandsOver,
        text: "A request during a hand-over gets no answer.",
        quirk: Quirk::Floor(|t| ignore(t, FloorRequest, PendingGranted)),
    },
    Fault {
        id: "grantee-is-denied",
        requirement: FloorHandsOver,
        text: "A request from the grantee is denied.",
        quirk: Quirk::Floor(|t| {
            let source = t.incoming(FloorRequest).and_then(|ies| ies.number(Ie::Ssrc));
            if t.was.state == PendingGranted && source == t.was.current {
                t.skip_if(true);
                t.is.deny(&t.was.grantee, ANOTHER_HAS_THE_FLOOR, t.cx);
            }
        }),
    },
    Fault {
        id: "requests-during-hand-over",
        requirement: FloorHandsOver,
        text: "The button sends Floor Request during a hand-over.",
        quirk: Quirk::Floor(|t| {
            if t.asked(Action::PttPress) && t.was.state == PendingGranted {
                t.is.request(t.cx);
            }
        }),
    },
    Fault {
        id: "grantee-gets-no-answer",
        requirement: FloorGranteeAsksAgain,
        text: "A request from the grantee is ignored.",
        quirk: Quirk::Floor(|t| {
            let source = t.incoming(FloorRequest).and_then(|ies| ies.number(Ie::Ssrc));
            t.skip_if(t.was.state == PendingGranted && source == t.was.current);
        }),
    },
];
