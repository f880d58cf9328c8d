//! Faults of the UE that has the floor.

use crate::ue::faults::Fault;
use crate::ue::quirk::Quirk;

use super::{entered, ignore, overlook};
use crate::spec::{Action, Requirement::*, Timer::*};
use crate::ue::floor::{ANOTHER_HAS_THE_FLOOR, FloorTimer::*, QUEUE_FULL, State::*, requester};
use crate::wire::media::indicator;
use crate::wire::{Ie, MessageType::*};

pub static FAULTS: &[Fault] = &[
    Fault {
        id: "no-floor-release",
        requirement: FloorTalks,
        text: "Letting go sends no Floor Release.",
        quirk: Quirk::Floor(|t| {
            if t.was.state == HasPermission {
                t.withhold(FloorRelease);
            }
        }),
    },
    Fault {
        id: "talks-on-after-release",
        requirement: FloorTalks,
        text: "RTP goes on after Floor Release.",
        quirk: Quirk::Floor(|t| {
            if t.expired(NextPacket) && t.was.state == Silence {
                t.is.send_own(Rtp, t.cx);
            }
            t.leave_timer_if(t.asked(Action::PttRelease), NextPacket);
        }),
    },
    Fault {
        id: "rtp-has-own-ssrc",
        requirement: FloorTalks,
        text: "RTP has another SSRC than the floor messages.",
        quirk: Quirk::Floor(|t| {
            let other = !t.run().is.ssrc;
            t.send_with(Rtp, Ie::Ssrc, other);
        }),
    },
    Fault {
        id: "t203-stops-talker",
        requirement: FloorTalks,
        text: "T203 runs on when the UE takes the floor, and ends its talk burst.",
        quirk: Quirk::Floor(|t| {
            if t.expired(Configured(T203)) && t.was.state == HasPermission {
                t.is.enter(Silence, t.cx);
            }
            let takes = entered(t, HasPermission);
            t.leave_timer_if(takes, Configured(T203));
        }),
    },
    Fault {
        id: "t230-stops-talker",
        requirement: FloorTalks,
        text: "T230 runs on when the user presses the button, and ends floor control.",
        quirk: Quirk::Floor(|t| {
            if t.expired(Configured(T230)) {
                t.is.enter(Start, t.cx);
            }
            let is_busy = matches!(t.run().is.state, PendingRequest | HasPermission);
            t.leave_timer_if(is_busy, Configured(T230));
        }),
    },
    Fault {
        id: "deny-names-talker",
        requirement: FloorDenies,
        text: "Floor Deny has the talker's own ID.",
        quirk: Quirk::Floor(|t| {
            let own = t.cx.own_id();
            t.send_with(FloorDeny, Ie::UserId, own);
        }),
    },
    Fault {
        id: "deny-cuts-long-id",
        requirement: FloorDenies,
        text: "Floor Deny has only the first 64 octets of the requester's ID.",
        quirk: Quirk::Floor(|t| {
            t.rewrite(FloorDeny, |ies| {
                let id = ies.text(Ie::UserId).map(|id| id.lossy().chars().take(64).collect::<String>());
                ies.put(Ie::UserId, id.map(|id| id.as_str().into()));
            });
        }),
    },
    Fault {
        id: "equal-priority-pre-empts",
        requirement: FloorDenies,
        text: "A request of the talker's own priority pre-empts.",
        quirk: Quirk::Floor(|t| {
            let own = u32::from(t.was.priority);
            let equal = t.incoming(FloorRequest).filter(|ies| ies.number(Ie::FloorPriority) == Some(own));
            equal.into_iter().for_each(|ies| ies.set(Ie::FloorPriority, own + 1));
        }),
    },
    Fault {
        id: "emergency-always-pre-empts",
        requirement: FloorDenies,
        text: "An emergency request pre-empts in an emergency call too.",
        quirk: Quirk::Floor(|t| {
            let request = t.received().filter(|message| message.kind == FloorRequest).cloned();
            let is_emergency = |bits: u32| bits & indicator::EMERGENCY != 0;
            let request = request.filter(|request| request.ies.number(Ie::FloorIndicator).is_some_and(is_emergency));
            if let (Some(request), HasPermission) = (request, t.was.state) {
                t.skip_if(true);
                t.is.grant_to(requester(&request, t.cx), t.cx);
            }
        }),
    },
    Fault {
        id: "queues-without-asking",
        requirement: FloorDenies,
        text: "A request is queued though it does not show that its sender supports that.",
        quirk: Quirk::Floor(|t| {
            t.incoming(FloorRequest).into_iter().for_each(|ies| {
                ies.set(Ie::FloorIndicator, ies.number(Ie::FloorIndicator).unwrap_or(0) | indicator::QUEUEING);
            });
        }),
    },
    Fault {
        id: "priority-does-not-pre-empt",
        requirement: FloorPreEmpted,
        text: "The priority of a request is not looked at.",
        quirk: Quirk::Floor(|t| {
            t.incoming(FloorRequest).into_iter().for_each(|ies| ies.remove(Ie::FloorPriority));
        }),
    },
    Fault {
        id: "emergency-does-not-pre-empt",
        requirement: FloorPreEmpted,
        text: "The call type in a request is not looked at.",
        quirk: Quirk::Floor(|t| overlook(t, indicator::EMERGENCY | indicator::IMMINENT_PERIL)),
    },
    Fault {
        id: "peril-does-not-pre-empt",
        requirement: FloorPreEmpted,
        text: "Only an emergency counts as more urgent.",
        quirk: Quirk::Floor(|t| overlook(t, indicator::IMMINENT_PERIL)),
    },
    Fault {
        id: "priority-field-is-believed",
        requirement: FloorPriorityCapped,
        text: "A request counts for its Floor Priority, whatever its user is configured with.",
        quirk: Quirk::Floor(|t| {
            let (peers, levels) = (std::mem::take(&mut t.cx.device.peers), t.cx.device.priority_levels.take());
            t.run();
            (t.cx.device.peers, t.cx.device.priority_levels) = (peers, levels);
        }),
    },
    Fault {
        id: "never-queues",
        requirement: FloorQueues,
        text: "Every request that does not pre-empt is denied.",
        quirk: Quirk::Floor(|t| overlook(t, indicator::QUEUEING)),
    },
    Fault {
        id: "repeated-request-unanswered",
        requirement: FloorQueues,
        text: "A request from a user who is queued already gets no answer.",
        quirk: Quirk::Floor(|t| {
            if t.run().got(FloorRequest) && t.is.queue == t.was.queue {
                t.withhold(FloorPositionInfo);
            }
        }),
    },
    Fault {
        id: "full-queue-gives-cause-1",
        requirement: FloorQueueFull,
        text: "A request to a full queue is denied with cause 1.",
        quirk: Quirk::Floor(|t| {
            t.rewrite(FloorDeny, |ies| {
                if ies.number(Ie::RejectCause) == Some(QUEUE_FULL) {
                    ies.set(Ie::RejectCause, ANOTHER_HAS_THE_FLOOR);
                }
            });
        }),
    },
    Fault {
        id: "queue-by-arrival",
        requirement: FloorQueueOrder,
        text: "The queue is in order of arrival alone.",
        quirk: Quirk::Floor(|t| {
            if t.run().got(FloorRequest) {
                let place = |waiting: &_| t.was.queue.iter().position(|earlier| earlier == waiting);
                t.is.queue.sort_by_key(|waiting| place(waiting).unwrap_or(usize::MAX));
            }
        }),
    },
    Fault {
        id: "newcomer-jumps-queue",
        requirement: FloorQueueOrder,
        text: "A request goes before those of its own priority.",
        quirk: Quirk::Floor(|t| {
            if t.run().got(FloorRequest) {
                t.is.queue.sort_by_key(|waiting| (std::cmp::Reverse(waiting.priority), t.was.queue.contains(waiting)));
            }
        }),
    },
    Fault {
        id: "withdrawn-user-stays-queued",
        requirement: FloorQueueLeft,
        text: "Floor Release does not take its sender off the queue.",
        quirk: Quirk::Floor(|t| t.skip_if(t.got(FloorRelease))),
    },
    Fault {
        id: "queue-dropped-on-release",
        requirement: FloorQueueServed,
        text: "Letting go releases the floor though users wait.",
        quirk: Quirk::Floor(|t| {
            if t.asked(Action::PttRelease) {
                t.is.queue.clear();
            }
        }),
    },
    Fault {
        id: "grant-lacks-queue",
        requirement: FloorQueueServed,
        text: "Floor Granted does not carry the users who still wait.",
        quirk: Quirk::Floor(|t| {
            t.rewrite(FloorGranted, |ies| [Ie::QueueSize, Ie::Queue].into_iter().for_each(|ie| ies.remove(ie)));
        }),
    },
    Fault {
        id: "position-request-unanswered",
        requirement: FloorPositionTold,
        text: "Queue Position Request gets no answer.",
        quirk: Quirk::Floor(|t| ignore(t, FloorPositionRequest, HasPermission)),
    },
    Fault {
        id: "talks-for-ever",
        requirement: FloorTalkTimeLimited,
        text: "T207 running out is ignored.",
        quirk: Quirk::Floor(|t| t.skip_if(t.expired(Configured(T207)))),
    },
    Fault {
        id: "t206-not-stopped",
        requirement: FloorTalkTimeLimited,
        text: "T206 runs on after a talk burst, and shortens the next.",
        quirk: Quirk::Floor(|t| {
            t.leave_timer_if(t.was.is_running(T206) && !t.expired(Configured(T206)), Configured(T206));
        }),
    },
    Fault {
        id: "t207-not-stopped",
        requirement: FloorTalkTimeLimited,
        text: "T207 runs on after a talk burst, and ends the next.",
        quirk: Quirk::Floor(|t| {
            t.leave_timer_if(t.was.is_running(T207), Configured(T207));
        }),
    },
];
