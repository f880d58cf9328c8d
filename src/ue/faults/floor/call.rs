//! Faults in the coding of floor control, and in how it follows the call.

use crate::ue::faults::Fault;
use crate::ue::quirk::Quirk;

use super::ignore;
use crate::spec::{Action, Requirement::*, Timer::*};
use crate::ue::floor::{ANOTHER_HAS_THE_FLOOR, FloorTimer::*, Role, State::*};
use crate::ue::machine::Event;
use crate::wire::{CallType, Ie, Ies, MessageType::*};

fn replace_in_sdp(ies: &mut Ies, old: &str, new: &str) {
    ies.put(Ie::Sdp, ies.text(Ie::Sdp).map(|sdp| sdp.lossy().replace(old, new).as_str().into()));
}

pub static FAULTS: &[Fault] = &[
    Fault {
        id: "floor-length-in-octets",
        requirement: FloorWellFormed,
        text: "The length of a floor message counts octets, not words.",
        quirk: Quirk::Floor(|t| {
            let messages = t.outgoing().iter_mut().filter(|out| out.message.kind != Rtp);
            messages.for_each(|out| out.edits.push(|octets| octets[3] = (octets.len() - 4) as u8));
        }),
    },
    Fault {
        id: "floor-length-without-header",
        requirement: FloorWellFormed,
        text: "The length of Floor Request leaves out the header.",
        quirk: Quirk::Floor(|t| t.edit(FloorRequest, |octets| octets[3] -= 2)),
    },
    Fault {
        id: "floor-padding-bit",
        requirement: FloorWellFormed,
        text: "Floor Taken has the padding bit set.",
        quirk: Quirk::Floor(|t| t.edit(FloorTaken, |octets| octets[0] |= 0x20)),
    },
    Fault {
        id: "bad-floor-field-drops-message",
        requirement: FloorUnknownIgnored,
        text: "A floor message with a bad optional field is dropped.",
        quirk: Quirk::Floor(|t| {
            t.skip_if(matches!(&t.event, Event::Message(received) if !received.anomalies.is_empty()));
        }),
    },
    Fault {
        id: "floor-subtype-of-four-bits",
        requirement: FloorUnknownIgnored,
        text: "Subtype 16 is taken for a Floor Request.",
        quirk: Quirk::Floor(|t| {
            if let Some(message) = t.received().filter(|message| message.ies.number(Ie::Subtype) == Some(16)) {
                message.kind = FloorRequest;
                message.ies.set(Ie::UserId, "sip:somebody@example.org");
            }
        }),
    },
    Fault {
        id: "queueing-not-offered",
        requirement: FloorSdpQueueing,
        text: "The offer of a private call lacks mc_queueing.",
        quirk: Quirk::Private(|t| {
            t.rewrite(PrivateSetupRequest, |ies| replace_in_sdp(ies, "mc_queueing;", ""));
        }),
    },
    Fault {
        id: "queueing-not-announced",
        requirement: FloorSdpQueueing,
        text: "The SDP of a new group call lacks mc_queueing.",
        quirk: Quirk::Group(|t| {
            if !t.run().was.originated && t.is.originated {
                t.is.call.sdp = t.is.call.sdp.lossy().replace("mc_queueing;", "").into();
                t.rewrite(Announcement, |ies| replace_in_sdp(ies, "mc_queueing;", ""));
            }
        }),
    },
    Fault {
        id: "queueing-not-answered",
        requirement: FloorSdpQueueing,
        text: "An answer lacks mc_queueing though it was offered.",
        quirk: Quirk::Private(|t| t.rewrite(PrivateAccept, |ies| replace_in_sdp(ies, "mc_queueing;", ""))),
    },
    Fault {
        id: "queueing-answered-unasked",
        requirement: FloorSdpQueueing,
        text: "An answer has mc_queueing whatever was offered.",
        quirk: Quirk::Private(|t| {
            t.rewrite(PrivateAccept, |ies| replace_in_sdp(ies, "MCPTT mc_priority", "MCPTT mc_queueing;mc_priority"));
        }),
    },
    Fault {
        id: "taken-lacks-ssrc",
        requirement: FloorNamesSsrc,
        text: "Floor Taken has no SSRC field.",
        quirk: Quirk::Floor(|t| t.rewrite(FloorTaken, |ies| ies.remove(Ie::SubjectSsrc))),
    },
    Fault {
        id: "grant-lacks-ssrc",
        requirement: FloorNamesSsrc,
        text: "Floor Granted has no SSRC field.",
        quirk: Quirk::Floor(|t| t.rewrite(FloorGranted, |ies| ies.remove(Ie::SubjectSsrc))),
    },
    Fault {
        id: "no-grant-at-start",
        requirement: FloorGrantedAtStart,
        text: "The originator's Floor Granted has no User ID, and so grants nothing.",
        quirk: Quirk::Floor(|t| {
            if matches!(t.event, Event::Call(_)) {
                t.rewrite(FloorGranted, |ies| ies.remove(Ie::UserId));
            }
        }),
    },
    Fault {
        id: "joiner-takes-floor",
        requirement: FloorGrantedAtStart,
        text: "Every UE starts floor control as the originator.",
        quirk: Quirk::Floor(|t| {
            if let (Event::Call(Some(channel)), None) = (&mut t.event, &t.was.channel)
                && channel.role == Role::Member
            {
                channel.role = Role::Originator;
            }
        }),
    },
    Fault {
        id: "callee-takes-floor",
        requirement: FloorGrantedAtStart,
        text: "The callee starts floor control as the originator.",
        quirk: Quirk::Floor(|t| {
            if let Event::Call(Some(channel)) = &mut t.event
                && channel.call_type == CallType::Private
            {
                channel.role = Role::Originator;
            }
        }),
    },
    Fault {
        id: "floor-outlives-merge",
        requirement: FloorRestartsOnMerge,
        text: "Floor control stays on the old call's ports after a merge.",
        quirk: Quirk::Floor(|t| {
            t.skip_if(matches!(t.event, Event::Call(Some(_))) && t.was.channel.is_some());
        }),
    },
    Fault {
        id: "originator-outlives-merge",
        requirement: FloorRestartsOnMerge,
        text: "An originator is still the originator in the call that won a merge.",
        quirk: Quirk::Floor(|t| {
            if let (Event::Call(Some(channel)), Some(old)) = (&mut t.event, &t.was.channel) {
                channel.role = old.role;
            }
        }),
    },
    Fault {
        id: "listener-requests",
        requirement: FloorBroadcastListens,
        text: "The receiver of a broadcast asks for the floor.",
        quirk: Quirk::Floor(|t| {
            if t.asked(Action::PttPress) && t.was.is_in(&[CallType::Broadcast]) {
                t.is.send_own(FloorRequest, t.cx);
            }
        }),
    },
    Fault {
        id: "broadcast-without-floor",
        requirement: FloorBroadcasterRequests,
        text: "A broadcast runs no floor control.",
        quirk: Quirk::Floor(|t| {
            t.skip_if(matches!(&t.event, Event::Call(Some(channel)) if channel.call_type == CallType::Broadcast));
        }),
    },
    Fault {
        id: "floor-outlives-call",
        requirement: FloorEndsWithCall,
        text: "Floor control goes on after the call is released.",
        quirk: Quirk::Floor(|t| t.skip_if(matches!(t.event, Event::Call(None)))),
    },
    Fault {
        id: "talker-outlives-call",
        requirement: FloorEndsWithCall,
        text: "RTP goes on if the call is released while the user talks.",
        quirk: Quirk::Floor(|t| {
            t.skip_if(matches!(t.event, Event::Call(None)) && t.was.state == HasPermission);
        }),
    },
    Fault {
        id: "private-request-unanswered",
        requirement: FloorPrivateGranted,
        text: "A request for the idle floor of a private call gets no answer.",
        quirk: Quirk::Floor(|t| ignore(t, FloorRequest, Silence)),
    },
    Fault {
        id: "listener-denies",
        requirement: FloorOnlyTalkerArbitrates,
        text: "A UE without the floor denies a request.",
        quirk: Quirk::Floor(|t| {
            if t.got(FloorRequest) && t.outgoing().is_empty() && t.was.state == Silence {
                t.is.send(t.is.message(FloorDeny, t.cx).with(Ie::RejectCause, ANOTHER_HAS_THE_FLOOR), t.cx);
            }
        }),
    },
    Fault {
        id: "unasked-grant-is-used",
        requirement: FloorOnlyTalkerArbitrates,
        text: "A UE that has not asked talks when Floor Granted names it.",
        quirk: Quirk::Floor(|t| {
            if t.got(FloorGranted) && t.run().is.state == Silence {
                t.is.enter(HasPermission, t.cx);
            }
        }),
    },
    Fault {
        id: "anyone-releases",
        requirement: FloorFallsIdle,
        text: "Anybody's Floor Release frees the floor.",
        quirk: Quirk::Floor(|t| {
            if t.got(FloorRelease) && t.was.state == NoPermission {
                t.is.enter(Silence, t.cx);
            }
        }),
    },
    Fault {
        id: "talker-remembered",
        requirement: FloorFallsIdle,
        text: "The talker is still the arbitrator after its Floor Release.",
        quirk: Quirk::Floor(|t| {
            if t.got(FloorRelease) && t.run().was.state == NoPermission {
                t.is.current = t.was.current;
            }
        }),
    },
    Fault {
        id: "t203-ignored",
        requirement: FloorFallsIdle,
        text: "The floor stays taken when the speech has stopped.",
        quirk: Quirk::Floor(|t| {
            t.skip_if(t.expired(Configured(T203)) && t.was.state == NoPermission);
        }),
    },
    Fault {
        id: "grantee-not-followed",
        requirement: FloorFollowsTalker,
        text: "A listener takes no note of a grant to another user.",
        quirk: Quirk::Floor(|t| ignore(t, FloorGranted, NoPermission)),
    },
];
