//! Faults in releasing a private call.

use super::*;

pub static FAULTS: &[Fault] = &[
    Fault {
        id: "release-names-sender-as-caller",
        requirement: PrivateReleaseSent,
        text: "The callee's RELEASE names it as caller.",
        quirk: Quirk::Private(|t| {
            if !t.was.is_caller {
                t.rewrite(PrivateRelease, swap_roles);
            }
        }),
    },
    Fault {
        id: "caller-hangs-up-silently",
        requirement: PrivateReleaseSent,
        text: "A caller who hangs up an established call sends no RELEASE.",
        quirk: Quirk::Private(|t| {
            if t.was.is_caller && matches!(t.was.state, P3 | P4) {
                t.withhold(PrivateRelease);
            }
        }),
    },
    Fault {
        id: "tfp3-long",
        requirement: PrivateReleaseRepeated,
        text: "TFP3 is 20 % too long.",
        quirk: Quirk::Private(|t| t.scale(Tfp3, 120)),
    },
    Fault {
        id: "stuck-releasing",
        requirement: PrivateReleaseRepeated,
        text: "An unanswered RELEASE never ends the call.",
        quirk: Quirk::Private(|t| outlives(t, P3, Tfp3)),
    },
    Fault {
        id: "no-release-ack",
        requirement: PrivateReleaseAcked,
        text: "RELEASE is not acknowledged.",
        quirk: Quirk::Private(|t| t.withhold(PrivateReleaseAck)),
    },
    Fault {
        id: "release-ack-ignored",
        requirement: PrivateReleaseAckObeyed,
        text: "RELEASE ACK is ignored.",
        quirk: Quirk::Private(|t| t.skip_if(t.got(PrivateReleaseAck))),
    },
    Fault {
        id: "tfp5-long",
        requirement: PrivateMaxDuration,
        text: "TFP5 is 20 % too long.",
        quirk: Quirk::Private(|t| t.scale(Tfp5, 120)),
    },
    Fault {
        id: "tfp5-short",
        requirement: PrivateMaxDuration,
        text: "TFP5 is 20 % too short.",
        quirk: Quirk::Private(|t| t.scale(Tfp5, 80)),
    },
    Fault {
        id: "tfp5-sends-release",
        requirement: PrivateMaxDuration,
        text: "TFP5 running out sends RELEASE.",
        quirk: Quirk::Private(|t| {
            if t.expired(Tfp5) {
                t.event = Event::User(Action::Release);
            }
        }),
    },
    Fault {
        id: "tfp7-short",
        requirement: PrivateSameIdIgnored,
        text: "TFP7 is 20 % too short.",
        quirk: Quirk::Private(|t| t.scale(Tfp7, 80)),
    },
    Fault {
        id: "tfp7-long",
        requirement: PrivateSameIdIgnored,
        text: "TFP7 is 20 % too long.",
        quirk: Quirk::Private(|t| t.scale(Tfp7, 120)),
    },
    Fault {
        id: "deaf-during-tfp7",
        requirement: PrivateSameIdIgnored,
        text: "During TFP7 every request is ignored.",
        quirk: Quirk::Private(|t| t.skip_if(t.got(PrivateSetupRequest) && t.was.state == P1)),
    },
    Fault {
        id: "crossing-release-acked",
        requirement: PrivateUnexpectedIgnored,
        text: "RELEASE is acknowledged in any state.",
        quirk: Quirk::Private(|t| {
            if t.got(PrivateRelease) && matches!(t.was.state, P2 | P3) {
                t.is.send(PrivateReleaseAck, t.cx);
            }
        }),
    },
];
