//! Faults in merging calls, and unexpected events.

use super::*;

pub static FAULTS: &[Fault] = &[
    Fault {
        id: "merge-ignores-type",
        requirement: MergeByCallType,
        text: "The earlier call wins whatever its type.",
        quirk: Quirk::Group(|t| {
            merge_if(t, |heard, own| heard.call.id != own.call.id && heard.call.start < own.call.start);
        }),
    },
    Fault {
        id: "merge-by-type-code",
        requirement: MergeByCallType,
        text: "Call types are ranked by their codes, so imminent peril beats emergency.",
        quirk: Quirk::Group(|t| {
            merge_if(t, |heard, own| {
                heard.call.id != own.call.id && heard.priority.call_type.code() > own.priority.call_type.code()
            });
        }),
    },
    Fault {
        id: "merge-later-start-wins",
        requirement: MergeByStartTime,
        text: "The call that started later wins.",
        quirk: Quirk::Group(|t| {
            merge_if(t, |heard, own| heard.call.id != own.call.id && heard.call.start > own.call.start);
        }),
    },
    Fault {
        id: "merge-needs-both-different",
        requirement: MergeByStartTime,
        text: "A merge needs another identifier and another originator.",
        quirk: Quirk::Group(|t| {
            ignore_in_call_if(t, |heard, own| {
                (heard.call.id == own.call.id) != (heard.call.originator == own.call.originator)
            });
        }),
    },
    Fault {
        id: "merge-keeps-sdp",
        requirement: MergeByStartTime,
        text: "A merge does not store the winner's SDP.",
        quirk: Quirk::Group(|t| {
            if t.merged() {
                t.is.call.sdp = t.was.call.sdp.clone();
            }
        }),
    },
    Fault {
        id: "merge-id-not-strict",
        requirement: MergeByCallId,
        text: "An equal call identifier wins the merge.",
        quirk: Quirk::Group(|t| {
            merge_if(t, |heard, own| (heard.call.start, heard.call.id) == (own.call.start, own.call.id));
        }),
    },
    Fault {
        id: "merge-id-signed",
        requirement: MergeByCallId,
        text: "Call identifiers are compared as signed numbers.",
        quirk: Quirk::Group(|t| {
            ignore_in_call_if(t, |heard, own| {
                heard.call.start == own.call.start && heard.call.id.0 as i16 > own.call.id.0 as i16
            });
        }),
    },
    Fault {
        id: "merge-keeps-tfg2",
        requirement: MergeRestartsTfg2,
        text: "A merge does not restart TFG2.",
        quirk: Quirk::Group(|t| {
            let merged = t.merged();
            t.leave_timer_if(merged, Tfg2);
        }),
    },
    Fault {
        id: "merge-keeps-tfg6",
        requirement: MergeRestartsTfg6,
        text: "A merge does not restart TFG6.",
        quirk: Quirk::Group(|t| {
            let merged = t.merged();
            t.leave_timer_if(merged, Tfg6);
        }),
    },
    // Unexpected events.
    Fault {
        id: "prober-answers",
        requirement: UnexpectedMessageDiscarded,
        text: "A UE that is probing answers a probe with its first announcement.",
        quirk: Quirk::Group(|t| {
            if t.got(Probe) && t.was.state == S2 {
                t.is.timers.start(Tfg1, ANSWER_DELAY.scaled(1, 2), t.cx);
            }
        }),
    },
    Fault {
        id: "member-accepts-again",
        requirement: UnexpectedMessageDiscarded,
        text: "Each announcement in confirm mode gets a GROUP CALL ACCEPT.",
        quirk: Quirk::Group(|t| {
            if t.heard().is_some_and(|heard| heard.confirm_mode) && t.went(S3, S3) {
                t.is.send(Accept, t.cx);
            }
        }),
    },
    Fault {
        id: "group-not-compared",
        requirement: OtherGroupIgnored,
        text: "The group ID of a message is not looked at.",
        quirk: Quirk::Group(|t| {
            let own: Text = t.was.group.clone();
            if t.was.state != S1 {
                t.received().into_iter().for_each(|message| message.ies.set(Ie::GroupId, own.clone()));
            }
        }),
    },
    Fault {
        id: "group-compared-to-own-length",
        requirement: OtherGroupIgnored,
        text: "A group ID matches if it begins with the stored one.",
        quirk: Quirk::Group(|t| {
            match_group_if(t, |heard, own| heard.starts_with(own));
        }),
    },
    Fault {
        id: "group-compared-to-heard-length",
        requirement: OtherGroupIgnored,
        text: "A group ID matches if the stored one begins with it.",
        quirk: Quirk::Group(|t| {
            match_group_if(t, |heard, own| own.starts_with(heard));
        }),
    },
    Fault {
        id: "reject-leaves-call",
        requirement: UnexpectedActionIgnored,
        text: "Rejecting leaves a call that the UE is part of.",
        quirk: Quirk::Group(|t| {
            if t.asked(Action::Reject) {
                t.event = Event::User(Action::Release);
            }
        }),
    },
    Fault {
        id: "idle-release-ignores-group",
        requirement: UnexpectedActionIgnored,
        text: "A release with no call starts TFG5.",
        quirk: Quirk::Group(|t| {
            if t.asked(Action::Release) && t.was.state == S1 {
                t.is.leave(t.cx);
            }
        }),
    },
    Fault {
        id: "tfg4-outlives-accept",
        requirement: UnexpectedExpiryIgnored,
        text: "TFG4 goes on after the user has accepted, and ends the call.",
        quirk: Quirk::Group(|t| {
            t.leave_timer_if(t.asked(Action::Accept), Tfg4);
            if t.expired(Tfg4) && t.was.state == S3 {
                t.is.leave(t.cx);
            }
        }),
    },
];
