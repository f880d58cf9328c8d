//! Faults in call set-up.

use super::*;

pub static FAULTS: &[Fault] = &[
    Fault {
        id: "tfg1-long",
        requirement: CallOriginated,
        text: "TFG1 is 20 % too long.",
        quirk: Quirk::Group(|t| t.scale(Tfg1, 120)),
    },
    Fault {
        id: "tfg1-short",
        requirement: CallOriginated,
        text: "TFG1 is 20 % too short.",
        quirk: Quirk::Group(|t| t.scale(Tfg1, 80)),
    },
    Fault {
        id: "tfg1-fixed",
        requirement: CallOriginated,
        text: "TFG1 is 150 ms whatever is configured.",
        quirk: Quirk::Group(|t| t.retime(Tfg1, |_| Span::millis(150))),
    },
    Fault {
        id: "originator-is-group",
        requirement: CallOriginated,
        text: "The originating user is the group's ID.",
        quirk: Quirk::Group(|t| {
            if t.originated() {
                t.is.call.originator = t.is.group.clone();
                t.announce_again();
            }
        }),
    },
    Fault {
        id: "tfg3-not-stopped",
        requirement: ProbingStops,
        text: "One more probe follows the announcement.",
        quirk: Quirk::Group(|t| {
            let originated = t.originated();
            t.leave_timer_if(originated, Tfg3);
            if t.expired(Tfg3) && t.was.state == S3 {
                t.is.send(Probe, t.cx);
            }
        }),
    },
    Fault {
        id: "call-id-constant",
        requirement: CallIdRandom,
        text: "The call identifier is always 1.",
        quirk: Quirk::Group(|t| {
            if t.originated() {
                t.is.call.id = Identifier(1);
                t.announce_again();
            }
        }),
    },
    Fault {
        id: "call-id-one-octet",
        requirement: CallIdRandom,
        text: "The call identifier is drawn from 0 to 255.",
        quirk: Quirk::Group(|t| {
            if t.originated() {
                t.is.call.id.0 &= 0xff;
                t.announce_again();
            }
        }),
    },
    Fault {
        id: "local-time",
        requirement: CallStartTimeUtc,
        text: "The clock shows local time, an hour ahead of UTC.",
        quirk: Quirk::Group(|t| t.cx.clock_offset = Span::secs(3600)),
    },
    Fault {
        id: "refresh-in-seconds",
        requirement: RefreshIntervalFixed,
        text: "The refresh interval is sent as 10.",
        quirk: Quirk::Group(|t| {
            if t.cx.own_id() == t.run().is.call.originator {
                t.send_with(Announcement, Ie::RefreshInterval, 10);
            }
        }),
    },
    Fault {
        id: "answer-ignored",
        requirement: ProbeAnswerJoined,
        text: "A probing UE does not listen.",
        quirk: Quirk::Group(|t| t.skip_if(t.was.state == S2 && t.got(Announcement))),
    },
    Fault {
        id: "answer-needs-flag",
        requirement: ProbeAnswerJoined,
        text: "A probing UE joins only on an announcement with Probe response.",
        quirk: Quirk::Group(|t| {
            let unflagged = t.heard().is_some_and(|heard| !heard.probe_response);
            t.skip_if(t.was.state == S2 && unflagged);
        }),
    },
    Fault {
        id: "answer-confirmed",
        requirement: ProbeAnswerJoined,
        text: "A probing UE that joins sends GROUP CALL ACCEPT.",
        quirk: Quirk::Group(|t| {
            if t.heard().is_some_and(|heard| heard.confirm_mode) && t.went(S2, S3) {
                t.is.send(Accept, t.cx);
            }
        }),
    },
    Fault {
        id: "no-tfg2-on-answer",
        requirement: ProbeAnswerJoined,
        text: "A prober that joins does not start TFG2.",
        quirk: Quirk::Group(|t| {
            if t.got(Announcement) {
                stop_after(t, S2, S3, Tfg2);
            }
        }),
    },
    Fault {
        id: "join-keeps-own-start",
        requirement: AnnouncedCallJoined,
        text: "A joiner stores its own time as the call start time.",
        quirk: Quirk::Group(|t| {
            if t.went(S1, S3) {
                t.is.call.start = t.cx.utc();
            }
        }),
    },
    Fault {
        id: "join-writes-own-sdp",
        requirement: AnnouncedCallJoined,
        text: "A joiner announces an SDP of its own.",
        quirk: Quirk::Group(|t| {
            if t.went(S1, S3) {
                t.is.call.sdp = t.cx.new_sdp(t.is.address, None);
            }
        }),
    },
    Fault {
        id: "no-tfg2-on-join",
        requirement: AnnouncedCallJoined,
        text: "A joiner does not start TFG2.",
        quirk: Quirk::Group(|t| stop_after(t, S1, S3, Tfg2)),
    },
    Fault {
        id: "no-accept",
        requirement: JoinConfirmed,
        text: "Confirm mode indication is overlooked.",
        quirk: Quirk::Group(|t| {
            if t.was.state == S1 {
                t.withhold(Accept);
            }
        }),
    },
    Fault {
        id: "accept-stale-id",
        requirement: JoinConfirmed,
        text: "GROUP CALL ACCEPT has the identifier from before the announcement.",
        quirk: Quirk::Group(|t| {
            let stale = t.was.call.id;
            t.send_with(Accept, Ie::CallId, stale);
        }),
    },
    Fault {
        id: "accept-names-originator",
        requirement: JoinConfirmed,
        text: "GROUP CALL ACCEPT has the originator as its sender.",
        quirk: Quirk::Group(|t| {
            let originator = t.run().is.call.originator.clone();
            t.send_with(Accept, Ie::SendingUser, originator);
        }),
    },
    Fault {
        id: "accept-always",
        requirement: JoinSilent,
        text: "Every join sends GROUP CALL ACCEPT.",
        quirk: Quirk::Group(|t| {
            t.incoming(Announcement).into_iter().for_each(|ies| ies.set(Ie::ConfirmMode, Value::Present));
        }),
    },
    Fault {
        id: "user-not-asked",
        requirement: UserAckAwaited,
        text: "The UE joins without its user's acknowledgement.",
        quirk: Quirk::Group(|t| {
            t.cx.settings.switches.remove(&Switch::UserAckRequired);
        }),
    },
    Fault {
        id: "accept-unconfirmed",
        requirement: AcceptConfirmed,
        text: "A user's acceptance sends no GROUP CALL ACCEPT.",
        quirk: Quirk::Group(|t| {
            if t.was.state == S5 {
                t.withhold(Accept);
            }
        }),
    },
    Fault {
        id: "accept-confirmed-unasked",
        requirement: AcceptSilent,
        text: "A user's acceptance always sends GROUP CALL ACCEPT.",
        quirk: Quirk::Group(|t| {
            if t.went(S4, S3) {
                t.is.send(Accept, t.cx);
            }
        }),
    },
    Fault {
        id: "no-tfg2-on-accept",
        requirement: AcceptSilent,
        text: "A user's acceptance does not start TFG2.",
        quirk: Quirk::Group(|t| stop_after(t, S4, S3, Tfg2)),
    },
    Fault {
        id: "peer-accept-stored",
        requirement: PeerAcceptHarmless,
        text: "The sender of a GROUP CALL ACCEPT becomes the originator.",
        quirk: Quirk::Group(|t| {
            if let Some(sender) = t.incoming(Accept).and_then(|ies| ies.text(Ie::SendingUser).cloned()) {
                t.is.call.originator = sender;
            }
        }),
    },
    Fault {
        id: "reject-to-idle",
        requirement: CallRejected,
        text: "Rejecting a call goes straight to idle.",
        quirk: Quirk::Group(|t| {
            if t.asked(Action::Reject) {
                t.scale(Tfg5, 0);
            }
        }),
    },
    Fault {
        id: "reject-no-tfg5",
        requirement: CallRejected,
        text: "Rejecting a call does not start TFG5.",
        quirk: Quirk::Group(|t| t.leave_timer_if(t.asked(Action::Reject), Tfg5)),
    },
    Fault {
        id: "tfg4-long",
        requirement: Tfg4Expiry,
        text: "TFG4 is 20 % too long.",
        quirk: Quirk::Group(|t| t.scale(Tfg4, 120)),
    },
    Fault {
        id: "tfg4-short",
        requirement: Tfg4Expiry,
        text: "TFG4 is 20 % too short.",
        quirk: Quirk::Group(|t| t.scale(Tfg4, 80)),
    },
    Fault {
        id: "tfg4-restarted",
        requirement: Tfg4Expiry,
        text: "Each announcement restarts TFG4.",
        quirk: Quirk::Group(|t| {
            if matches!(t.was.state, S4 | S5) && t.got(Announcement) {
                t.is.timers.start(Tfg4, t.cx.value(Timer::Tfg4), t.cx);
            }
        }),
    },
    Fault {
        id: "tfg4-no-tfg5",
        requirement: Tfg4Expiry,
        text: "TFG4 running out does not start TFG5.",
        quirk: Quirk::Group(|t| t.leave_timer_if(t.expired(Tfg4), Tfg5)),
    },
];
