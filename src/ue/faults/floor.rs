//! Faults in floor control.

use super::{Fault, floor};
use crate::spec::{Action, Counter::*, Requirement::*, Timer::*};
use crate::ue::floor::{FloorTimer::*, PRIORITY, Role, State::*};
use crate::ue::machine::Event;
use crate::wire::media::indicator;
use crate::wire::{CallType, Ie, MessageType::*};

#[rustfmt::skip]
pub static FAULTS: &[Fault] = &[
    floor("floor-length-in-octets", FloorWellFormed, "The length of a floor message counts octets, not words.", |t| {
        let messages = t.outgoing().iter_mut().filter(|out| out.message.kind != Rtp);
        messages.for_each(|out| out.edits.push(|octets| octets[3] = (octets.len() - 4) as u8));
    }),
    floor("no-grant-at-start", FloorGrantedAtStart, "The originator sends no Floor Granted.", |t| {
        if matches!(t.event, Event::Call(_)) {
            t.withhold(FloorGranted);
        }
    }),
    floor("joiner-takes-floor", FloorGrantedAtStart, "Every UE starts floor control as the originator.", |t| {
        if let (Event::Call(Some(channel)), None) = (&mut t.event, &t.was.channel) && channel.role == Role::Member {
            channel.role = Role::Originator;
        }
    }),
    floor("no-request-while-another-talks", FloorRequested, "The button does nothing while another user talks.", |t| {
        t.skip_if(t.asked(Action::PttPress) && t.was.state == NoPermission);
    }),
    floor("no-floor-taken", FloorIsTaken, "The UE starts talking with no Floor Taken.", |t| t.withhold(FloorTaken)),
    floor("c201-one-more", FloorRequestRepeated, "Floor Request is sent once too often.", |t| t.count_off(C201, 1)),
    floor("t201-long", FloorRequestRepeated, "T201 is 20 % too long.", |t| t.scale(Configured(T201), 120)),
    floor("indicator-always-normal", FloorIndicator, "The Floor Indicator always shows a normal call.", |t| {
        t.send_with(FloorRequest, Ie::FloorIndicator, indicator::NORMAL);
    }),
    floor("no-floor-release", FloorTalks, "Letting go sends no Floor Release.", |t| {
        if t.was.state == HasPermission {
            t.withhold(FloorRelease);
        }
    }),
    floor("talks-on-after-release", FloorTalks, "RTP goes on after Floor Release.", |t| t.leave_timer_if(t.asked(Action::PttRelease), NextPacket)),
    floor("withdrawal-ignored", FloorRequestWithdrawn, "Letting go is ignored until the floor is won.", |t| {
        t.skip_if(t.asked(Action::PttRelease) && t.was.state != HasPermission);
    }),
    floor("deny-ignored", FloorAnswerObeyed, "Floor Deny is ignored.", |t| t.skip_if(t.got(FloorDeny))),
    floor("any-deny-obeyed", FloorAnswerObeyed, "A Floor Deny for another user is obeyed.", |t| {
        let own = t.cx.own_id();
        t.incoming(FloorDeny).into_iter().for_each(|ies| ies.set(Ie::UserId, own.clone()));
    }),
    floor("talks-over-others", FloorYields, "Another's RTP does not reset the request counter.", |t| t.skip_if(t.got(Rtp) && t.was.state == PendingRequest)),
    floor("deny-names-talker", FloorDenies, "Floor Deny has the talker's own ID.", |t| {
        let own = t.cx.own_id();
        t.send_with(FloorDeny, Ie::UserId, own);
    }),
    floor("equal-priority-pre-empts", FloorDenies, "A request of the talker's own priority pre-empts.", |t| {
        let equal = t.incoming(FloorRequest).filter(|ies| ies.number(Ie::FloorPriority) == Some(PRIORITY));
        equal.into_iter().for_each(|ies| ies.set(Ie::FloorPriority, PRIORITY + 1));
    }),
    floor("priority-does-not-pre-empt", FloorPreEmpted, "The priority of a request is not looked at.", |t| {
        t.incoming(FloorRequest).into_iter().for_each(|ies| ies.remove(Ie::FloorPriority));
    }),
    floor("emergency-does-not-pre-empt", FloorPreEmpted, "The call type in a request is not looked at.", |t| {
        let plain = |bits: u32| bits & !(indicator::EMERGENCY | indicator::IMMINENT_PERIL);
        t.incoming(FloorRequest).into_iter().for_each(|ies| ies.put(Ie::FloorIndicator, ies.number(Ie::FloorIndicator).map(|bits| plain(bits).into())));
    }),
    floor("c205-one-fewer", FloorGrantRepeated, "Floor Granted is sent once too seldom.", |t| t.count_off(C205, -1)),
    floor("grant-repeated-over-speech", FloorGrantRepeated, "Floor Granted is repeated though the grantee talks.", |t| {
        t.skip_if(t.got(Rtp) && t.was.state == PendingGranted);
    }),
    floor("queue-by-arrival", FloorQueues, "The queue is in order of arrival alone.", |t| {
        if t.run().got(FloorRequest) {
            t.is.queue.sort_by_key(|waiting| t.was.queue.iter().position(|earlier| earlier == waiting).unwrap_or(usize::MAX));
        }
    }),
    floor("newcomer-jumps-queue", FloorQueues, "A request goes before those of its own priority.", |t| {
        if t.run().got(FloorRequest) {
            t.is.queue.sort_by_key(|waiting| (std::cmp::Reverse(waiting.priority), t.was.queue.contains(waiting)));
        }
    }),
    floor("withdrawn-user-stays-queued", FloorQueues, "Floor Release does not take its sender off the queue.", |t| t.skip_if(t.got(FloorRelease))),
    floor("talks-for-ever", FloorTalkTimeLimited, "T207 running out is ignored.", |t| t.skip_if(t.expired(Configured(T207)))),
    floor("private-request-unanswered", FloorPrivateGranted, "A request for the idle floor of a private call gets no answer.", |t| {
        t.skip_if(t.got(FloorRequest) && t.was.state == Silence);
    }),
    floor("floor-outlives-merge", FloorRestartsOnMerge, "Floor control stays on the old call's ports after a merge.", |t| {
        t.skip_if(matches!(t.event, Event::Call(Some(_))) && t.was.channel.is_some());
    }),
    floor("listener-requests", FloorBroadcastListens, "The receiver of a broadcast asks for the floor.", |t| {
        if t.asked(Action::PttPress) && t.was.channel.as_ref().is_some_and(|channel| channel.call_type == CallType::Broadcast) {
            t.is.send_own(FloorRequest, t.cx);
        }
    }),
    floor("floor-outlives-call", FloorEndsWithCall, "Floor control goes on after the call is released.", |t| t.skip_if(matches!(t.event, Event::Call(None)))),
    floor("peril-does-not-pre-empt", FloorPreEmpted, "Only an emergency counts as more urgent.", |t| {
        let plain = |bits: u32| bits & !indicator::IMMINENT_PERIL;
        t.incoming(FloorRequest).into_iter().for_each(|ies| ies.put(Ie::FloorIndicator, ies.number(Ie::FloorIndicator).map(|bits| plain(bits).into())));
    }),
    floor("rival-request-ignored", FloorYields, "Another's request is not looked at while the UE asks.", |t| {
        t.skip_if(t.got(FloorRequest) && t.was.state == PendingRequest);
    }),
    floor("silent-during-hand-over", FloorHandsOver, "A request during a hand-over gets no answer.", |t| {
        t.skip_if(t.got(FloorRequest) && t.was.state == PendingGranted);
    }),
    floor("t233-long", FloorHandsOver, "T233 is 20 % too long.", |t| t.scale(Configured(T233), 120)),
    floor("queued-for-ever", FloorQueuedWaits, "A queued UE never asks again.", |t| t.skip_if(t.expired(Configured(T203)) && t.was.state == Queued)),
    floor("queued-user-talks", FloorQueuedWaits, "A queued user who presses again starts to talk.", |t| {
        if t.asked(Action::PttPress) && t.was.state == Queued {
            t.is.enter(HasPermission, t.cx);
        }
    }),
    floor("anyone-arbitrates", FloorOnlyTalkerArbitrates, "The sender of an answer is not compared with the talker.", |t| {
        if t.got(FloorDeny) {
            t.is.current = None;
        }
    }),
    floor("broadcast-without-floor", FloorBroadcasterRequests, "A broadcast runs no floor control.", |t| {
        t.skip_if(matches!(&t.event, Event::Call(Some(channel)) if channel.call_type == CallType::Broadcast));
    }),
    floor("takes-floor-from-winner", FloorYields, "Another's Floor Taken or grant does not reset the request counter.", |t| {
        let own = t.cx.own_id();
        let is_for_another = t.incoming(FloorGranted).is_some_and(|ies| ies.text(Ie::UserId) != Some(&own));
        t.skip_if((t.got(FloorTaken) || is_for_another) && t.was.state == PendingRequest);
    }),
    floor("listener-denies", FloorOnlyTalkerArbitrates, "A UE without the floor denies a request.", |t| {
        if t.got(FloorRequest) && t.outgoing().is_empty() && t.was.state == Silence {
            t.is.send(t.is.message(FloorDeny, t.cx).with(Ie::RejectCause, 1u32), t.cx);
        }
    }),
    floor("callee-takes-floor", FloorGrantedAtStart, "The callee starts floor control as the originator.", |t| {
        if let Event::Call(Some(channel)) = &mut t.event && channel.call_type == CallType::Private {
            channel.role = Role::Originator;
        }
    }),
];
