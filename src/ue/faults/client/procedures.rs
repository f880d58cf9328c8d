//! Faults in the client's priority procedures.

use super::*;

pub static FAULTS: &[Fault] = &[
    Fault {
        id: "level-sixteen",
        requirement: ResourcePriorityValid,
        text: "The levels count from 1, so an emergency has 16.",
        quirk: Quirk::Client(|t| t.rewrite_with(BOTH, RAISES_EMERGENCY, |ies| ies.set(ResourcePriority, "mcpttp.16"))),
    },
    Fault {
        id: "namespace-twice",
        requirement: ResourcePriorityOnce,
        text: "The emergency priority is given twice.",
        quirk: Quirk::Client(|t| {
            t.rewrite_with(BOTH, RAISES_EMERGENCY, |ies| {
                ies.put(
                    ResourcePriority,
                    ies.get(ResourcePriority).map(|value| format!("{value}, {value}").as_str().into()),
                );
            })
        }),
    },
    Fault {
        id: "upgrade-without-priority",
        requirement: ResourcePriorityRaised,
        text: "A re-INVITE that upgrades has no Resource-Priority.",
        quirk: Quirk::Client(|t| t.rewrite_with(&[SipReInvite], RAISES_EMERGENCY, |ies| ies.remove(ResourcePriority))),
    },
    Fault {
        id: "peril-at-emergency-priority",
        requirement: ResourcePriorityRaised,
        text: "An imminent peril asks for the emergency priority.",
        quirk: Quirk::Client(|t| {
            let top = priority(Emergency, t.cx);
            t.rewrite_with(BOTH, RAISES_PERIL, |ies| ies.put(ResourcePriority, top.clone()));
        }),
    },
    Fault {
        id: "foreign-namespace",
        requirement: ResourcePriorityRaised,
        text: "An emergency uses the esnet namespace.",
        quirk: Quirk::Client(|t| t.rewrite_with(BOTH, RAISES_EMERGENCY, |ies| ies.set(ResourcePriority, "esnet.4"))),
    },
    Fault {
        id: "cancel-keeps-priority",
        requirement: ResourcePriorityRestored,
        text: "An emergency cancel has the emergency priority.",
        quirk: Quirk::Client(|t| {
            let top = priority(Emergency, t.cx);
            t.rewrite_with(BOTH, CANCELS_EMERGENCY, |ies| ies.put(ResourcePriority, top.clone()));
        }),
    },
    Fault {
        id: "cancel-appends-priority",
        requirement: ResourcePriorityRestored,
        text: "An emergency cancel has the normal priority after the emergency one.",
        quirk: Quirk::Client(|t| {
            let top = priority(Emergency, t.cx);
            t.rewrite_with(BOTH, CANCELS_EMERGENCY, |ies| {
                let both = top.as_ref().zip(ies.get(ResourcePriority)).map(|(top, normal)| format!("{top}, {normal}"));
                ies.put(ResourcePriority, both.map(|both| both.as_str().into()));
            });
        }),
    },
    Fault {
        id: "peril-cancel-keeps-priority",
        requirement: ResourcePriorityRestored,
        text: "An imminent peril cancel has the imminent peril priority.",
        quirk: Quirk::Client(|t| {
            let raised = priority(ImminentPeril, t.cx);
            t.rewrite_with(BOTH, CANCELS_PERIL, |ies| ies.put(ResourcePriority, raised.clone()));
        }),
    },
    Fault {
        id: "peril-cancel-without-priority",
        requirement: ResourcePriorityInPerilCancel,
        text: "An imminent peril cancel has no Resource-Priority.",
        quirk: Quirk::Client(|t| t.rewrite_with(BOTH, CANCELS_PERIL, |ies| ies.remove(ResourcePriority))),
    },
    Fault {
        id: "joins-at-normal-priority",
        requirement: ResourcePriorityOnJoining,
        text: "What is known of the group is forgotten on leaving.",
        quirk: Quirk::Client(|t| {
            if t.asked(Action::Release) {
                t.is.in_progress = Basic;
            }
        }),
    },
    Fault {
        id: "invite-by-priority-alone",
        requirement: ClientOriginatesEmergency,
        text: "An emergency INVITE has the priority and no indicator.",
        quirk: Quirk::Client(|t| {
            t.rewrite_with(&[SipInvite], RAISES_EMERGENCY, |ies| {
                [EmergencyInd, AlertInd].into_iter().for_each(|ie| ies.remove(ie))
            });
        }),
    },
    Fault {
        id: "upgrade-by-new-call",
        requirement: ClientUpgradesToEmergency,
        text: "An upgrade leaves the call and starts another.",
        quirk: Quirk::Client(|t| {
            if t.asked(Action::Upgrade { call_type: Emergency })
                && t.was.state == State::InCall
                && t.cx.device.lacks.is_empty()
            {
                t.is.leave(t.cx);
                t.event = Event::User(Action::StartGroupCall { group: t.was.group.clone(), call_type: Emergency });
            }
        }),
    },
    Fault {
        id: "client-peril-is-final",
        requirement: ClientUpgradesToEmergency,
        text: "An imminent peril call cannot be upgraded.",
        quirk: Quirk::Client(|t| {
            t.skip_if(t.asked(Action::Upgrade { call_type: Emergency }) && t.was.in_progress == ImminentPeril);
        }),
    },
    Fault {
        id: "cancel-by-bye",
        requirement: ClientCancelsEmergency,
        text: "An emergency is cancelled by leaving the call.",
        quirk: Quirk::Client(|t| {
            if t.asked(Action::Downgrade) && t.was.in_progress == Emergency {
                t.event = Event::User(Action::Release);
            }
        }),
    },
    Fault {
        id: "cancel-steps-to-peril",
        requirement: ClientCancelsEmergency,
        text: "Cancelling an emergency asks for an imminent peril.",
        quirk: Quirk::Client(|t| {
            if t.asked(Action::Downgrade) && t.was.in_progress == Emergency {
                t.skip_if(true);
                let request = t.is.asking(SipReInvite, ImminentPeril, false, t.cx);
                t.is.change(request, ImminentPeril, t.cx);
            }
        }),
    },
    Fault {
        id: "leaves-after-cancel",
        requirement: ClientCancelsEmergency,
        text: "The call is left once the cancel is granted.",
        quirk: Quirk::Client(|t| {
            if t.was.state == State::Changing(Basic)
                && t.was.in_progress == Emergency
                && t.run().is.in_progress == Basic
            {
                t.is.leave(t.cx);
            }
        }),
    },
    Fault {
        id: "remote-emergency-not-noted",
        requirement: ClientCancelsEmergency,
        text: "Another user's emergency is answered but not noted.",
        quirk: Quirk::Client(|t| {
            if t.got(SipReInvite) && t.run().is.in_progress == Emergency {
                t.is.in_progress = t.was.in_progress;
            }
        }),
    },
    Fault {
        id: "peril-invite-is-emergency",
        requirement: ClientOriginatesPeril,
        text: "An imminent peril call starts as an emergency call.",
        quirk: Quirk::Client(|t| {
            if let Event::User(Action::StartGroupCall { call_type: kind @ ImminentPeril, .. }) = &mut t.event {
                *kind = Emergency;
            }
        }),
    },
    Fault {
        id: "peril-upgrade-by-priority-alone",
        requirement: ClientUpgradesToPeril,
        text: "The upgrade has the priority and no indicator.",
        quirk: Quirk::Client(|t| {
            t.rewrite_with(&[SipReInvite], RAISES_PERIL, |ies| ies.remove(ImminentPerilInd));
        }),
    },
    Fault {
        id: "peril-cancel-names-emergency",
        requirement: ClientCancelsPeril,
        text: "An imminent peril is cancelled with emergency-ind false.",
        quirk: Quirk::Client(|t| {
            t.rewrite_with(BOTH, CANCELS_PERIL, |ies| {
                ies.remove(ImminentPerilInd);
                ies.set(EmergencyInd, false);
            });
        }),
    },
    Fault {
        id: "alert-dropped",
        requirement: ClientAddsAlert,
        text: "alert-ind is always false.",
        quirk: Quirk::Client(|t| t.rewrite_with(BOTH, (AlertInd, true), |ies| ies.set(AlertInd, false))),
    },
    Fault {
        id: "alert-without-location",
        requirement: ClientAddsAlert,
        text: "An alert has no location part.",
        quirk: Quirk::Client(|t| t.rewrite_with(BOTH, (AlertInd, true), |ies| ies.remove(Location))),
    },
    Fault {
        id: "alert-not-cancelled",
        requirement: ClientCancelsAlert,
        text: "A cancel never has alert-ind.",
        quirk: Quirk::Client(|t| t.rewrite_with(BOTH, CANCELS_EMERGENCY, |ies| ies.remove(AlertInd))),
    },
    Fault {
        id: "anyone-upgrades-on-network",
        requirement: ClientNeedsRight,
        text: "The rights to upgrade are not checked.",
        quirk: Quirk::Client(|t| t.ignore_rights()),
    },
    Fault {
        id: "leaving-clears-emergency",
        requirement: ClientStaysInEmergency,
        text: "Leaving the call clears the user's emergency state.",
        quirk: Quirk::Client(|t| {
            if t.asked(Action::Release) {
                t.is.is_in_emergency = false;
            }
        }),
    },
    Fault {
        id: "refusal-ends-call",
        requirement: ClientSurvivesRefusal,
        text: "A refused re-INVITE is followed by BYE.",
        quirk: Quirk::Client(|t| {
            if t.incoming(SipResponse).is_some_and(|ies| ies.number(Status) == Some(403))
                && t.run().is.state == State::InCall
            {
                t.is.leave(t.cx);
            }
        }),
    },
    Fault {
        id: "refusal-taken-as-grant",
        requirement: ClientSurvivesRefusal,
        text: "A refused change is taken to have happened.",
        quirk: Quirk::Client(|t| {
            if let (State::Changing(kind), true) = (t.was.state, t.got(SipResponse)) {
                t.run().is.in_progress = kind;
            }
        }),
    },
    Fault {
        id: "remote-change-declined",
        requirement: ClientAcceptsChange,
        text: "The server's re-INVITE gets 488.",
        quirk: Quirk::Client(|t| {
            if t.got(SipReInvite) {
                t.send_with(SipResponse, Status, 488);
            }
        }),
    },
    Fault {
        id: "answer-without-sdp",
        requirement: ClientAcceptsChange,
        text: "The 200 to the server's re-INVITE has no SDP.",
        quirk: Quirk::Client(|t| t.rewrite(SipResponse, |ies| ies.remove(Sdp))),
    },
    Fault {
        id: "answer-without-audio",
        requirement: ClientAcceptsChange,
        text: "The SDP answer to the server's re-INVITE has no audio.",
        quirk: Quirk::Client(|t| {
            t.edit(SipResponse, |octets| replace(octets, &[("m=audio", "m=video")]));
        }),
    },
    Fault {
        id: "info-not-implemented",
        requirement: ClientAnswersInfo,
        text: "An INFO gets 501.",
        quirk: Quirk::Client(|t| {
            if t.got(SipInfo) {
                t.send_with(SipResponse, Status, 501);
            }
        }),
    },
    Fault {
        id: "call-outlives-bye",
        requirement: ClientAcceptsRelease,
        text: "The server's BYE gets 200, but the client stays in the call.",
        quirk: Quirk::Client(|t| {
            if t.run().got(SipBye) {
                t.is.state = t.was.state;
            }
        }),
    },
];
