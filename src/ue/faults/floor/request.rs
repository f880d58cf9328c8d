//! Faults in asking for the floor.

use crate::ue::faults::Fault;
use crate::ue::quirk::Quirk;

use super::{entered, ignore};
use crate::spec::{Action, Counter::*, Requirement::*, Timer::*};
use crate::ue::floor::{FloorTimer::*, State::*};
use crate::wire::media::indicator;
use crate::wire::{Ie, MessageType::*};

pub static FAULTS: &[Fault] = &[
    Fault {
        id: "no-request-while-another-talks",
        requirement: FloorRequested,
        text: "The button does nothing while another user talks.",
        quirk: Quirk::Floor(|t| {
            t.skip_if(t.asked(Action::PttPress) && t.was.state == NoPermission);
        }),
    },
    Fault {
        id: "indicator-always-normal",
        requirement: FloorIndicator,
        text: "The Floor Indicator always shows a normal call.",
        quirk: Quirk::Floor(|t| t.send_with(FloorRequest, Ie::FloorIndicator, indicator::NORMAL)),
    },
    Fault {
        id: "indicator-lacks-queueing",
        requirement: FloorIndicator,
        text: "The Floor Indicator never shows that queueing is supported.",
        quirk: Quirk::Floor(|t| {
            t.rewrite(FloorRequest, |ies| {
                let bits = ies.number(Ie::FloorIndicator).unwrap_or(0);
                ies.set(Ie::FloorIndicator, bits & !indicator::QUEUEING);
            });
        }),
    },
    Fault {
        id: "no-floor-taken",
        requirement: FloorIsTaken,
        text: "The UE starts talking with no Floor Taken.",
        quirk: Quirk::Floor(|t| t.withhold(FloorTaken)),
    },
    Fault {
        id: "c201-one-more",
        requirement: FloorRequestRepeated,
        text: "Floor Request is sent once too often.",
        quirk: Quirk::Floor(|t| t.count_off(C201, 1)),
    },
    Fault {
        id: "t201-long",
        requirement: FloorRequestRepeated,
        text: "T201 is 20 % too long.",
        quirk: Quirk::Floor(|t| t.scale(Configured(T201), 120)),
    },
    Fault {
        id: "c201-not-reset",
        requirement: FloorRequestRepeated,
        text: "C201 goes on from where the last request left it.",
        quirk: Quirk::Floor(|t| {
            if entered(t, PendingRequest) {
                t.is.copies += t.was.copies;
            }
        }),
    },
    Fault {
        id: "repeated-request-lacks-indicator",
        requirement: FloorRequestRepeated,
        text: "Only the first Floor Request has a Floor Indicator.",
        quirk: Quirk::Floor(|t| {
            if t.expired(Configured(T201)) {
                t.rewrite(FloorRequest, |ies| ies.remove(Ie::FloorIndicator));
            }
        }),
    },
    Fault {
        id: "withdrawal-ignored",
        requirement: FloorRequestWithdrawn,
        text: "Letting go is ignored until the floor is won.",
        quirk: Quirk::Floor(|t| {
            t.skip_if(t.asked(Action::PttRelease) && t.was.state != HasPermission);
        }),
    },
    Fault {
        id: "deny-ignored",
        requirement: FloorAnswerObeyed,
        text: "Floor Deny is ignored.",
        quirk: Quirk::Floor(|t| t.skip_if(t.got(FloorDeny))),
    },
    Fault {
        id: "any-deny-obeyed",
        requirement: FloorAnswerObeyed,
        text: "A Floor Deny for another user is obeyed.",
        quirk: Quirk::Floor(|t| {
            let own = t.cx.own_id();
            t.incoming(FloorDeny).into_iter().for_each(|ies| ies.set(Ie::UserId, own.clone()));
        }),
    },
    Fault {
        id: "floor-ids-match-by-prefix",
        requirement: FloorAnswerObeyed,
        text: "A Floor Deny for an ID that begins with the user's own is obeyed.",
        quirk: Quirk::Floor(|t| {
            let own = t.cx.own_id();
            if let Some(ies) = t.incoming(FloorDeny)
                && ies.text(Ie::UserId).is_some_and(|id| id.as_bytes().starts_with(own.as_bytes()))
            {
                ies.set(Ie::UserId, own);
            }
        }),
    },
    Fault {
        id: "position-info-ignored",
        requirement: FloorQueueingObeyed,
        text: "Queue Position Info does not stop the requests.",
        quirk: Quirk::Floor(|t| ignore(t, FloorPositionInfo, PendingRequest)),
    },
    Fault {
        id: "any-position-info-obeyed",
        requirement: FloorQueueingObeyed,
        text: "Queue Position Info about another user is obeyed.",
        quirk: Quirk::Floor(|t| {
            let own = t.cx.own_id();
            t.incoming(FloorPositionInfo).into_iter().for_each(|ies| ies.set(Ie::QueuedUser, own.clone()));
        }),
    },
    Fault {
        id: "grant-only-stops-requests",
        requirement: FloorGrantObeyed,
        text: "A UE whose request is granted does not talk.",
        quirk: Quirk::Floor(|t| {
            if t.got(FloorGranted) && entered(t, HasPermission) {
                t.withhold(Rtp);
                t.is.listen(t.cx);
            }
        }),
    },
    Fault {
        id: "anyone-arbitrates",
        requirement: FloorOnlyTalkerArbitrates,
        text: "The sender of an answer is not compared with the talker.",
        quirk: Quirk::Floor(|t| {
            if t.got(FloorDeny) {
                t.is.current = None;
            }
        }),
    },
    Fault {
        id: "ssrc-of-16-bits",
        requirement: FloorOnlyTalkerArbitrates,
        text: "Only the low 16 bits of an answer's SSRC are compared with the talker's.",
        quirk: Quirk::Floor(|t| {
            let source = t.incoming(FloorDeny).and_then(|ies| ies.number(Ie::Ssrc));
            if source.map(|ssrc| ssrc as u16) == t.was.current.map(|ssrc| ssrc as u16) {
                t.is.current = source;
            }
        }),
    },
    Fault {
        id: "candidate-not-heard",
        requirement: FloorCandidateCounts,
        text: "Only the talker's own answer counts, not that of the user it has granted to.",
        quirk: Quirk::Floor(|t| {
            if matches!(t.was.state, PendingRequest | Queued) {
                t.is.candidate = None;
            }
        }),
    },
    Fault {
        id: "talks-over-others",
        requirement: FloorYieldsToSpeech,
        text: "Another's RTP does not reset the request counter.",
        quirk: Quirk::Floor(|t| ignore(t, Rtp, PendingRequest)),
    },
    Fault {
        id: "speech-restarts-t201",
        requirement: FloorYieldsToSpeech,
        text: "Another's RTP restarts T201.",
        quirk: Quirk::Floor(|t| {
            if t.got(Rtp) && t.run().is.state == PendingRequest {
                t.is.start(T201, t.cx);
            }
        }),
    },
    Fault {
        id: "rival-request-ignored",
        requirement: FloorYieldsToRival,
        text: "Another's request is not looked at while the UE asks.",
        quirk: Quirk::Floor(|t| ignore(t, FloorRequest, PendingRequest)),
    },
    Fault {
        id: "every-rival-wins",
        requirement: FloorYieldsToRival,
        text: "Any request makes the UE count its own afresh.",
        quirk: Quirk::Floor(|t| {
            if t.got(FloorRequest) && t.was.state == PendingRequest {
                t.is.copies = 1;
                t.is.start(T201, t.cx);
            }
        }),
    },
    Fault {
        id: "takes-floor-from-winner",
        requirement: FloorYields,
        text: "Another's Floor Taken or grant does not reset the request counter.",
        quirk: Quirk::Floor(|t| {
            let own = t.cx.own_id();
            let is_for_another = t.incoming(FloorGranted).is_some_and(|ies| ies.text(Ie::UserId) != Some(&own));
            t.skip_if((t.got(FloorTaken) || is_for_another) && t.was.state == PendingRequest);
        }),
    },
    Fault {
        id: "taken-leaves-t201",
        requirement: FloorYields,
        text: "Another's Floor Taken does not restart T201.",
        quirk: Quirk::Floor(|t| t.leave_timer_if(t.got(FloorTaken), Configured(T201))),
    },
];
