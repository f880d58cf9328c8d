//! Faults in private call type control.

use super::*;

pub static FAULTS: &[Fault] = &[
    Fault {
        id: "emergency-request-ordinary",
        requirement: PrivateEmergencyRequested,
        text: "An emergency that the user asks for is an ordinary call.",
        quirk: Quirk::Private(|t| {
            if let Event::User(Action::StartPrivateCall { call_type, .. }) = &mut t.event {
                *call_type = Default::default();
            }
        }),
    },
    Fault {
        id: "alert-leaves-private-call",
        requirement: PrivateEmergencyFromAlert,
        text: "A private call is ordinary though the user's alert stands.",
        quirk: Quirk::Private(|t| {
            let standing = std::mem::take(&mut t.cx.alerted);
            t.run().cx.alerted = standing;
        }),
    },
    Fault {
        id: "callee-overlooks-emergency",
        requirement: PrivateEmergencyEstablished,
        text: "The callee does not store the call type.",
        quirk: Quirk::Private(|t| {
            if t.run().was.state != P5 && t.is.state == P5 {
                t.is.call_type = CallType::Private;
            }
        }),
    },
    Fault {
        id: "upgrade-keeps-roles",
        requirement: PrivateUpgradeSent,
        text: "An upgrading callee stays the callee.",
        quirk: Quirk::Private(|t| {
            if t.was.type_state == Q1 && !t.was.is_caller {
                t.rewrite(PrivateSetupRequest, swap_roles);
            }
        }),
    },
    Fault {
        id: "call-outlives-failed-upgrade",
        requirement: PrivateUpgradeRepeated,
        text: "The call goes on after an unanswered upgrade.",
        quirk: Quirk::Private(|t| outlives(t, P4, Tfp1)),
    },
    Fault {
        id: "upgrade-accept-keeps-tfp1",
        requirement: PrivateUpgradeAcked,
        text: "The upgrade is repeated after its ACCEPT.",
        quirk: Quirk::Private(|t| {
            t.leave_timer_if(t.got(PrivateAccept) && t.was.state == P4, Tfp1);
        }),
    },
    Fault {
        id: "upgrade-reject-ends-call",
        requirement: PrivateUpgradeRejected,
        text: "A rejected upgrade ends the call.",
        quirk: Quirk::Private(|t| {
            if t.run().got(PrivateReject) {
                t.is.end(t.cx);
            }
        }),
    },
    Fault {
        id: "upgrade-answered-once",
        requirement: PrivateUpgradeAnswered,
        text: "A repeated upgrade gets no ACCEPT.",
        quirk: Quirk::Private(|t| {
            t.skip_if(t.got(PrivateSetupRequest) && t.was.type_state == Q2);
        }),
    },
    Fault {
        id: "cancel-keeps-emergency",
        requirement: PrivateCancelSent,
        text: "The call is still an emergency after its cancel.",
        quirk: Quirk::Private(|t| {
            if t.got(PrivateEmergencyCancelAck) {
                t.run().is.type_state = Q2;
            }
        }),
    },
    Fault {
        id: "cfp6-one-more",
        requirement: PrivateCancelRepeated,
        text: "CANCEL is sent once too often.",
        quirk: Quirk::Private(|t| t.count_off(Cfp6, 1)),
    },
    Fault {
        id: "call-outlives-failed-cancel",
        requirement: PrivateCancelRepeated,
        text: "The call goes on after an unanswered cancel.",
        quirk: Quirk::Private(|t| outlives(t, P4, Tfp6)),
    },
    Fault {
        id: "cancel-ack-ignored",
        requirement: PrivateCancelAckObeyed,
        text: "CANCEL ACK is ignored.",
        quirk: Quirk::Private(|t| t.skip_if(t.got(PrivateEmergencyCancelAck))),
    },
    Fault {
        id: "cancel-acked-once",
        requirement: PrivateCancelAcked,
        text: "A repeated CANCEL is not acknowledged.",
        quirk: Quirk::Private(|t| {
            t.skip_if(t.got(PrivateEmergencyCancel) && t.was.type_state == Q1);
        }),
    },
    Fault {
        id: "tfp8-long",
        requirement: PrivateEmergencyTimesOut,
        text: "TFP8 is 20 % too long.",
        quirk: Quirk::Private(|t| t.scale(Tfp8, 120)),
    },
    Fault {
        id: "tfp8-short",
        requirement: PrivateEmergencyTimesOut,
        text: "TFP8 is 20 % too short.",
        quirk: Quirk::Private(|t| t.scale(Tfp8, 80)),
    },
    Fault {
        id: "cancel-repeated-after-release",
        requirement: PrivateTypeReleased,
        text: "CANCEL is repeated after the call has ended.",
        quirk: Quirk::Private(|t| {
            keeps_repeating(t, t.got(PrivateRelease), Tfp6, PrivateEmergencyCancel);
        }),
    },
    Fault {
        id: "location-in-every-call",
        requirement: PrivateLocationWithheld,
        text: "An ordinary call gives the user's location.",
        quirk: Quirk::Private(|t| {
            t.send_with(PrivateSetupRequest, Ie::Location, crate::wire::Value::Octets("here".into()));
        }),
    },
    Fault {
        id: "anyone-upgrades-private-call",
        requirement: PrivateUpgradeNeedsRight,
        text: "The right to upgrade is not checked.",
        quirk: Quirk::Private(|t| {
            if matches!(t.event, Event::User(Action::Upgrade { .. })) {
                t.ignore_rights();
            }
        }),
    },
    Fault {
        id: "anyone-cancels-emergency",
        requirement: PrivateCancelNeedsRight,
        text: "The right to cancel the peer's emergency is not checked.",
        quirk: Quirk::Private(|t| {
            if t.asked(Action::Downgrade) {
                t.ignore_rights();
            }
        }),
    },
    Fault {
        id: "no-tfp7-after-max-duration",
        requirement: PrivateSameIdIgnored,
        text: "A call that TFP5 ended is forgotten at once.",
        quirk: Quirk::Private(|t| {
            if t.expired(Tfp5) {
                t.scale(Tfp7, 0);
            }
        }),
    },
    Fault {
        id: "repeat-restarts-tfp8",
        requirement: PrivateEmergencyTimesOut,
        text: "Each copy of the peer's upgrade restarts TFP8.",
        quirk: Quirk::Private(|t| {
            if t.got(PrivateSetupRequest) && t.run().was.type_state == Q2 {
                t.is.start(Tfp8, t.cx);
            }
        }),
    },
    Fault {
        id: "speech-restarts-tfp5",
        requirement: PrivateMaxDuration,
        text: "Each RTP packet restarts TFP5.",
        quirk: Quirk::Private(|t| {
            if t.got(Rtp) && t.was.state == P4 {
                t.is.start(Tfp5, t.cx);
            }
        }),
    },
    Fault {
        id: "any-cancel-acked",
        requirement: PrivateCancelAcked,
        text: "The call identifier of a CANCEL is not compared.",
        quirk: Quirk::Private(|t| {
            let own = t.was.id;
            t.incoming(PrivateEmergencyCancel).into_iter().for_each(|ies| ies.set(Ie::CallId, own));
        }),
    },
    Fault {
        id: "anyone-can-reject",
        requirement: PrivateCallPerUser,
        text: "A REJECT is matched to a call by its identifier alone.",
        quirk: Quirk::Private(|t| {
            let peer = t.was.peer.clone();
            t.incoming(PrivateReject).into_iter().for_each(|ies| ies.set(Ie::Callee, peer.clone()));
        }),
    },
    Fault {
        id: "late-request-accepted",
        requirement: PrivateUnexpectedIgnored,
        text: "A late copy of the request is accepted again.",
        quirk: Quirk::Private(|t| {
            if t.got(PrivateSetupRequest) && t.was.state == P4 && t.outgoing().is_empty() {
                t.is.send(PrivateAccept, t.cx);
            }
        }),
    },
    Fault {
        id: "no-tfp7-after-hanging-up",
        requirement: PrivateSameIdIgnored,
        text: "A call that the user hung up is forgotten at once.",
        quirk: Quirk::Private(|t| {
            if t.was.state == P3 {
                t.scale(Tfp7, 0);
            }
        }),
    },
    Fault {
        id: "no-tfp7-after-rejecting",
        requirement: PrivateSameIdIgnored,
        text: "A call that the UE rejected is forgotten at once.",
        quirk: Quirk::Private(|t| {
            if t.outgoing().iter().any(|out| out.message.kind == PrivateReject) {
                t.scale(Tfp7, 0);
            }
        }),
    },
    Fault {
        id: "own-cancel-needs-right",
        requirement: PrivateCancelNeedsRight,
        text: "Even the emergency's caller needs the right to cancel it.",
        quirk: Quirk::Private(|t| {
            t.skip_if(
                t.asked(Action::Downgrade) && !t.cx.device.has_right(crate::spec::Right::EndOthersPrivateEmergency),
            );
        }),
    },
];
