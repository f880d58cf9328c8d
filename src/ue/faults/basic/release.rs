//! Faults in leaving and rejoining a call.

use super::*;

pub static FAULTS: &[Fault] = &[
    Fault {
        id: "release-keeps-announcing",
        requirement: CallLeft,
        text: "TFG2 goes on after the user has left.",
        quirk: Quirk::Group(|t| {
            let left = t.went(S3, S6);
            t.leave_timer_if(left, Tfg2);
            if t.expired(Tfg2) && t.was.state == S6 {
                t.is.send(Announcement, t.cx);
            }
        }),
    },
    Fault {
        id: "release-to-idle",
        requirement: CallLeft,
        text: "Leaving a call goes straight to idle.",
        quirk: Quirk::Group(|t| {
            if t.asked(Action::Release) {
                t.scale(Tfg5, 0);
            }
        }),
    },
    Fault {
        id: "release-no-tfg5",
        requirement: CallLeft,
        text: "Leaving a call does not start TFG5.",
        quirk: Quirk::Group(|t| t.leave_timer_if(t.asked(Action::Release), Tfg5)),
    },
    Fault {
        id: "release-ignored-while-asked",
        requirement: CallLeft,
        text: "A release is ignored while the user is being asked.",
        quirk: Quirk::Group(|t| {
            t.skip_if(t.asked(Action::Release) && matches!(t.was.state, S4 | S5));
        }),
    },
    Fault {
        id: "ignored-call-not-stored",
        requirement: IgnoredCallTracked,
        text: "Announcements are not stored while the group is ignored.",
        quirk: Quirk::Group(|t| {
            if t.went(S6, S6) {
                t.is.call = t.was.call.clone();
            }
        }),
    },
    Fault {
        id: "tfg5-not-restarted",
        requirement: Tfg5Restarted,
        text: "Announcements do not restart TFG5.",
        quirk: Quirk::Group(|t| {
            t.leave_timer_if(t.was.state == S6 && t.got(Announcement), Tfg5);
        }),
    },
    Fault {
        id: "tfg5-long",
        requirement: Tfg5Expiry,
        text: "TFG5 is 20 % too long.",
        quirk: Quirk::Group(|t| t.scale(Tfg5, 120)),
    },
    Fault {
        id: "tfg5-short",
        requirement: Tfg5Expiry,
        text: "TFG5 is 20 % too short.",
        quirk: Quirk::Group(|t| t.scale(Tfg5, 80)),
    },
    Fault {
        id: "rejoin-probes",
        requirement: CallRejoined,
        text: "Calling while the group is ignored starts with a probe.",
        quirk: Quirk::Group(|t| {
            if t.calls() && t.was.state == S6 {
                t.is.state = S1;
            }
        }),
    },
    Fault {
        id: "no-tfg2-on-rejoin",
        requirement: CallRejoined,
        text: "Rejoining does not start TFG2.",
        quirk: Quirk::Group(|t| stop_after(t, S6, S3, Tfg2)),
    },
    Fault {
        id: "tfg5-outlives-rejoin",
        requirement: CallRejoined,
        text: "TFG5 goes on after rejoining, and ends the call.",
        quirk: Quirk::Group(|t| {
            let rejoined = t.went(S6, S3);
            t.leave_timer_if(rejoined, Tfg5);
            if t.expired(Tfg5) {
                t.is.state = S1;
            }
        }),
    },
    Fault {
        id: "release-ignored-while-probing",
        requirement: ProbingReleased,
        text: "A release is ignored while probing.",
        quirk: Quirk::Group(|t| {
            t.skip_if(t.asked(Action::Release) && t.was.state == S2);
        }),
    },
    Fault {
        id: "second-call-keeps-tfg1",
        requirement: ProbingResumed,
        text: "Calling again does not restart TFG1.",
        quirk: Quirk::Group(|t| {
            t.leave_timer_if(t.calls() && t.was.state == S7, Tfg1);
        }),
    },
    Fault {
        id: "second-call-ignored",
        requirement: ProbingResumed,
        text: "Calling again is ignored until TFG1 has run out.",
        quirk: Quirk::Group(|t| t.skip_if(t.calls() && t.was.state == S7)),
    },
    Fault {
        id: "late-answer-joined",
        requirement: ReleasedProbeAnswered,
        text: "An answer after the release joins the call.",
        quirk: Quirk::Group(|t| {
            if t.got(Announcement) && t.was.state == S7 {
                t.is.state = S2;
            }
        }),
    },
    Fault {
        id: "late-answer-no-tfg5",
        requirement: ReleasedProbeAnswered,
        text: "An answer after the release does not start TFG5.",
        quirk: Quirk::Group(|t| stop_after(t, S7, S6, Tfg5)),
    },
    Fault {
        id: "released-call-announced",
        requirement: ReleasedProbeExpiry,
        text: "TFG1 announces the call though the user has released it.",
        quirk: Quirk::Group(|t| {
            if t.expired(Tfg1) {
                t.is.state = S2;
            }
        }),
    },
    Fault {
        id: "stuck-after-released-probe",
        requirement: ReleasedProbeExpiry,
        text: "TFG1 is stopped on release, so the UE never becomes idle.",
        quirk: Quirk::Group(|t| {
            if t.went(S2, S7) {
                t.is.timers.stop(Tfg1);
            }
        }),
    },
    Fault {
        id: "no-max-duration",
        requirement: MaxDuration,
        text: "TFG6 running out is ignored.",
        quirk: Quirk::Group(|t| t.skip_if(t.expired(Tfg6))),
    },
    Fault {
        id: "originator-has-no-tfg6",
        requirement: MaxDuration,
        text: "The originator does not start TFG6.",
        quirk: Quirk::Group(|t| t.leave_timer_if(t.expired(Tfg1), Tfg6)),
    },
    Fault {
        id: "max-duration-to-idle",
        requirement: MaxDuration,
        text: "After TFG6 the UE is idle at once.",
        quirk: Quirk::Group(|t| {
            if t.expired(Tfg6) {
                t.scale(Tfg5, 0);
            }
        }),
    },
];
