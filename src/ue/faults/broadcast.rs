//! Faults in the broadcast group call.

use super::{Fault, broadcast};
use crate::spec::{Action, Requirement::*};
use crate::ue::broadcast::{State::*, Tfb::*};
use crate::wire::{CallType, Identifier, Ie, MessageType::*};

#[rustfmt::skip]
pub static FAULTS: &[Fault] = &[
    broadcast("broadcast-says-basic", BroadcastSent, "GROUP CALL BROADCAST has the basic call type.", |t| {
        t.send_with(Broadcast, Ie::CallType, CallType::Basic);
    }),
    broadcast("broadcast-id-counts", BroadcastIdRandom, "Each broadcast takes the next number as its identifier.", |t| {
        if t.run().was.state == B1 && t.is.state == B2 && t.is.is_originator {
            let next = Identifier(t.was.id.0.wrapping_add(1));
            t.is.id = next;
            t.send_with(Broadcast, Ie::CallId, next);
        }
    }),
    broadcast("receiver-ends-broadcast", BroadcastUnanswered, "A receiver that leaves sends BROADCAST END.", |t| {
        t.is.is_originator |= t.asked(Action::Release);
    }),
    broadcast("rejection-ends-broadcast", BroadcastUnanswered, "A receiver that rejects sends BROADCAST END.", |t| {
        if t.asked(Action::Reject) && t.was.state == B3 {
            t.is.send(BroadcastEnd, t.cx);
        }
    }),
    broadcast("broadcast-not-stored", BroadcastOccupies, "A received broadcast is not stored.", |t| t.skip_if(t.got(Broadcast))),
    broadcast("rejected-broadcast-forgotten", BroadcastOccupies, "Rejecting a broadcast goes straight to idle.", |t| {
        if t.asked(Action::Reject) {
            t.scale(Tfb1, 0);
        }
    }),
    broadcast("no-tfb3", BroadcastQuestionExpires, "The user is asked for ever.", |t| t.skip_if(t.expired(Tfb3))),
    broadcast("no-broadcast-end", BroadcastEnded, "The originator's release sends nothing.", |t| t.withhold(BroadcastEnd)),
    broadcast("broadcast-repeated-after-end", BroadcastEnded, "TFB2 goes on after the release.", |t| {
        t.leave_timer_if(t.asked(Action::Release), Tfb2);
        if t.expired(Tfb2) && t.was.state == B1 {
            t.is.send(Broadcast, t.cx);
        }
    }),
    broadcast("end-ignored-after-leaving", BroadcastEndObeyed, "BROADCAST END does not free a UE that has left.", |t| {
        t.skip_if(t.got(BroadcastEnd) && t.was.state == B4);
    }),
    broadcast("end-ignored-while-asking", BroadcastEndFreesQuestion, "BROADCAST END is ignored while the user is asked.", |t| {
        t.skip_if(t.got(BroadcastEnd) && t.was.state == B3);
    }),
    broadcast("tfb2-long", BroadcastRepeated, "TFB2 is 20 % too long.", |t| t.scale(Tfb2, 120)),
    broadcast("repeat-has-new-sdp", BroadcastRepeated, "Each repeat has an SDP of its own.", |t| {
        if t.expired(Tfb2) {
            t.is.sdp = t.cx.new_sdp(t.is.address);
        }
    }),
    broadcast("tfb1-not-restarted", BroadcastKeepsTfb1, "A repeat does not restart TFB1.", |t| {
        t.leave_timer_if(t.got(Broadcast) && t.was.state != B1, Tfb1);
    }),
    broadcast("broadcast-never-times-out", BroadcastTimesOut, "TFB1 running out is ignored.", |t| t.skip_if(t.expired(Tfb1))),
    broadcast("timeout-without-end", BroadcastTimeoutSendsEnd, "The originator's TFB1 sends no END.", |t| {
        if t.expired(Tfb1) {
            t.withhold(BroadcastEnd);
        }
    }),
    broadcast("listener-tfb1-not-restarted", BroadcastKeepsTfb1, "A repeat restarts TFB1 only after the user has left.", |t| {
        t.leave_timer_if(t.got(Broadcast) && t.was.state == B2, Tfb1);
    }),
];
