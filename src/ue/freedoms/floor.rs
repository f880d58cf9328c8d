//! Freedoms in floor control.

use super::{
    Effect::{Behaviour, Bench},
    Freedom,
};
use crate::spec::{Action, Timer::*};
use crate::ue::floor::{Floor, FloorTimer::*, QUEUE_FULL, Role, State::*, requester};
use crate::ue::machine::Event;
use crate::ue::quirk::{Quirk, Turn};
use crate::wire::media::{indicator, set_length};
use crate::wire::{CallType, Ie, MessageType::*};

/// Has the UE ask with this priority in every call.
fn ask_with(t: &mut Turn<Floor>, priority: u8) {
    if matches!(t.event, Event::Call(_)) {
        t.run().is.priority = priority;
    }
}

/// Gives the queue this capacity, by answering in the UE's place where the two differ.
fn hold(t: &mut Turn<Floor>, capacity: usize) {
    let Some(request) = t.received().filter(|message| message.kind == FloorRequest).cloned() else { return };
    let asker = requester(&request, t.cx);
    let was_full = t.outgoing().iter().any(|out| out.message.ies.number(Ie::RejectCause) == Some(QUEUE_FULL));
    if t.is.queue.len() > capacity.max(t.was.queue.len()) {
        t.withhold(FloorPositionInfo);
        t.is.queue = t.was.queue.clone();
        t.is.deny(&asker, QUEUE_FULL, t.cx);
    } else if was_full && t.is.queue.len() < capacity {
        t.withhold(FloorDeny);
        t.is.enqueue(asker, t.cx);
    }
}

pub static FREEDOMS: &[Freedom] = &[
    Freedom {
        id: "few-priority-levels",
        text: "There are only four priority levels, and the user has the highest.",
        effect: Bench(|setup, _| (setup.device.floor_priority, setup.device.priority_levels) = (Some(4), Some(4))),
    },
    Freedom {
        id: "priorities-not-stated",
        text: "The device file gives neither the user's floor priority nor the number of levels.",
        effect: Bench(|setup, _| (setup.device.floor_priority, setup.device.priority_levels) = (None, None)),
    },
    Freedom {
        id: "sparse-floor-fields",
        text: "Floor messages leave out the default priority, and the indicator in a normal call.",
        effect: Behaviour(Quirk::Floor(|t| {
            ask_with(t, 0);
            for ies in t.outgoing().iter_mut().map(|out| &mut out.message.ies) {
                ies.remove(Ie::FloorPriority);
                if ies.number(Ie::FloorIndicator) == Some(indicator::NORMAL) {
                    ies.remove(Ie::FloorIndicator);
                }
            }
        })),
    },
    Freedom {
        id: "asks-highest-priority",
        text: "Requests have Floor Priority 255, above what the user is configured with.",
        effect: Behaviour(Quirk::Floor(|t| ask_with(t, u8::MAX))),
    },
    Freedom {
        id: "normal-call-is-zero",
        text: "The Floor Indicator of a normal call has no bit for the call type.",
        effect: Behaviour(Quirk::Floor(|t| {
            for ies in t.outgoing().iter_mut().map(|out| &mut out.message.ies) {
                ies.put(
                    Ie::FloorIndicator,
                    ies.number(Ie::FloorIndicator).map(|bits| (bits & !indicator::NORMAL).into()),
                );
            }
        })),
    },
    Freedom {
        id: "more-floor-fields",
        text: "Floor messages end in a field of a later release, and Floor Granted has a duration.",
        effect: Behaviour(Quirk::Floor(|t| {
            t.send_with(FloorGranted, Ie::Duration, 30u32);
            for out in t.outgoing().iter_mut().filter(|out| out.message.kind != Rtp) {
                out.edits.push(|octets| {
                    octets.extend([21, 1, 0xff, 0xff]);
                    set_length(octets);
                });
            }
        })),
    },
    Freedom {
        id: "originator-does-not-talk",
        text: "An originator whose button is not pressed lets go of the floor at once.",
        effect: Behaviour(Quirk::Floor(|t| {
            if matches!(t.event, Event::Call(_)) {
                t.run().also(Event::User(Action::PttRelease));
            }
        })),
    },
    Freedom {
        id: "originator-sends-no-grant",
        text: "An originator starts with the floor, and sends no Floor Granted.",
        effect: Behaviour(Quirk::Floor(|t| {
            if matches!(t.event, Event::Call(_)) {
                t.withhold(FloorGranted);
            }
        })),
    },
    Freedom {
        id: "originator-starts-silent",
        text: "An originator starts without the floor.",
        effect: Behaviour(Quirk::Floor(|t| {
            if matches!(&t.event, Event::Call(Some(channel)) if channel.role == Role::Originator) {
                [FloorGranted, Rtp].into_iter().for_each(|kind| t.withhold(kind));
                t.is.enter(Silence, t.cx);
            }
        })),
    },
    Freedom {
        id: "hang-time-ends-call",
        text: "The call is released when it has been silent for T230.",
        effect: Behaviour(Quirk::Floor(|t| {
            if t.expired(Configured(T230)) && t.was.state == Silence {
                t.run().is.ends_call = true;
            }
        })),
    },
    Freedom {
        id: "emergency-pre-empts-by-priority",
        text: "In an emergency call, an emergency request of a higher priority pre-empts.",
        effect: Behaviour(Quirk::Floor(|t| {
            let Some(request) = t.received().filter(|message| message.kind == FloorRequest).cloned() else { return };
            let asker = requester(&request, t.cx);
            let is_emergency =
                request.ies.number(Ie::FloorIndicator).is_some_and(|bits| bits & indicator::EMERGENCY != 0);
            if is_emergency && t.was.state == HasPermission && asker.priority > t.was.own_priority(t.cx) {
                t.skip_if(true);
                t.is.grant_to(asker, t.cx);
            }
        })),
    },
    Freedom {
        id: "non-member-has-no-priority",
        text: "The request of a user who is no member of the group counts for priority 0.",
        effect: Behaviour(Quirk::Floor(|t| {
            let user = t.incoming(FloorRequest).and_then(|ies| ies.text(Ie::UserId).cloned());
            if user.is_some_and(|user| t.cx.device.user_priority(user.as_bytes()).is_none()) {
                t.incoming(FloorRequest).into_iter().for_each(|ies| ies.remove(Ie::FloorPriority));
            }
        })),
    },
    Freedom {
        id: "pre-emption-has-requesters-ssrc",
        text: "The Floor Granted of a pre-emption has the requester's SSRC in its header.",
        effect: Behaviour(Quirk::Floor(|t| {
            if t.got(FloorRequest) && t.was.state == HasPermission {
                t.rewrite(FloorGranted, |ies| {
                    ies.put(Ie::Ssrc, ies.get(Ie::SubjectSsrc).cloned().or(ies.get(Ie::Ssrc).cloned()))
                });
            }
        })),
    },
    Freedom {
        id: "emergency-private-floor-not-granted",
        text: "A request for the idle floor of an emergency private call gets no answer.",
        effect: Behaviour(Quirk::Floor(|t| {
            t.skip_if(t.got(FloorRequest) && t.was.state == Silence && t.was.is_in(&[CallType::EmergencyPrivate]));
        })),
    },
    // This one wraps the next, so that one of the two fields still names the requester.
    Freedom {
        id: "requester-in-queued-user-id",
        text: "Queue Position Info that has a Queued User ID has the talker in User ID.",
        effect: Behaviour(Quirk::Floor(|t| {
            let own = t.cx.own_id();
            t.rewrite(FloorPositionInfo, |ies| {
                if ies.has(Ie::QueuedUser) {
                    ies.set(Ie::UserId, own.clone())
                }
            });
        })),
    },
    Freedom {
        id: "requester-in-user-id",
        text: "The answer to a queued request has no Queued User ID.",
        effect: Behaviour(Quirk::Floor(|t| {
            if t.got(FloorRequest) {
                t.rewrite(FloorPositionInfo, |ies| ies.remove(Ie::QueuedUser));
            }
        })),
    },
    Freedom {
        id: "positions-from-zero",
        text: "The head of the queue has position 0.",
        effect: Behaviour(Quirk::Floor(|t| {
            t.rewrite(FloorPositionInfo, |ies| {
                if let Some(position @ 1..254) = ies.number(Ie::QueuePosition) {
                    ies.set(Ie::QueuePosition, position - 1);
                }
            });
        })),
    },
    Freedom {
        id: "position-withheld",
        text: "Queue Position Info says only that the user is queued.",
        effect: Behaviour(Quirk::Floor(|t| {
            t.rewrite(FloorPositionInfo, |ies| {
                if ies.number(Ie::QueuePosition) != Some(254) {
                    ies.set(Ie::QueuePosition, 255u32);
                }
            });
        })),
    },
    Freedom {
        id: "short-floor-queue",
        text: "The queue holds one request.",
        effect: Behaviour(Quirk::Floor(|t| hold(t, 1))),
    },
    Freedom {
        id: "long-floor-queue",
        text: "The queue holds 100 requests.",
        effect: Behaviour(Quirk::Floor(|t| hold(t, 100))),
    },
    Freedom {
        id: "queue-not-taken-over",
        text: "A grantee does not serve the queue that came with its grant.",
        effect: Behaviour(Quirk::Floor(|t| {
            t.incoming(FloorGranted).into_iter().for_each(|ies| ies.remove(Ie::Queue));
        })),
    },
    Freedom {
        id: "letting-go-stays-queued",
        text: "Letting go of the button does not withdraw a queued request.",
        effect: Behaviour(Quirk::Floor(|t| t.skip_if(t.asked(Action::PttRelease) && t.was.state == Queued))),
    },
    Freedom {
        id: "held-button-takes-grant",
        text: "A queued UE talks as soon as it is granted the floor.",
        effect: Behaviour(Quirk::Floor(|t| {
            if t.got(FloorGranted) && t.run().is.state == Queued {
                t.also(Event::User(Action::PttPress));
            }
        })),
    },
    Freedom {
        id: "queue-keeps-arbitrator",
        text: "A queued UE whose grant lapses still takes the old talker for the arbitrator.",
        effect: Behaviour(Quirk::Floor(|t| {
            if t.expired(Configured(T233)) && t.run().was.state == Queued {
                t.is.current = t.was.current;
            }
        })),
    },
    Freedom {
        id: "grant-stops-t203",
        text: "T203 does not run while a grant waits for a queued user.",
        effect: Behaviour(Quirk::Floor(|t| {
            if t.run().is.state == Queued && t.is.is_running(T233) {
                t.is.stop(T203);
            }
        })),
    },
];
