//! Faults in the MCPTT server, toward the BM-SC.

use super::Fault;
use crate::spec::{Action, CallKind, CallKind::*, Requirement::*};
use crate::time::Span;
use crate::ue::machine::Event;
use crate::ue::on_network::Server;
use crate::ue::quirk::{Quirk, Turn};
use crate::wire::on_network::Arp;
use crate::wire::{Ie, MessageType::*, Text, Value};

impl Turn<'_, Server> {
    /// Runs the procedure, and says whether the call became of this kind.
    fn became(&mut self, kind: CallKind) -> bool {
        self.run().is.call == Some(kind) && self.was.call.is_some_and(|was| was != kind)
    }

    fn modify_to(&mut self, kind: CallKind, arp: Arp) {
        if self.became(kind) {
            self.send_with(GarModify, Ie::Arp, arp);
        }
    }
}

pub static FAULTS: &[Fault] = &[
    Fault {
        id: "avp-length-too-long",
        requirement: DiameterWellFormed,
        text: "The last AVP of a modify counts four octets too many.",
        quirk: Quirk::Server(|t| {
            t.edit(GarModify, |octets| octets.iter_mut().nth_back(8).into_iter().for_each(|length| *length += 4));
        }),
    },
    Fault {
        id: "cer-without-address",
        requirement: DiameterCapabilities,
        text: "The CER has no Host-IP-Address.",
        quirk: Quirk::Server(|t| t.rewrite(Cer, |ies| ies.remove(Ie::HostIpAddress))),
    },
    Fault {
        id: "cer-offers-rx",
        requirement: DiameterCapabilities,
        text: "The CER offers the Rx application only.",
        quirk: Quirk::Server(|t| t.send_with(Cer, Ie::AuthApplications, "16777236")),
    },
    Fault {
        id: "watchdog-ignored",
        requirement: DiameterWatchdog,
        text: "A DWR gets no answer.",
        quirk: Quirk::Server(|t| t.withhold(Dwa)),
    },
    Fault {
        id: "watchdog-new-identifier",
        requirement: DiameterWatchdog,
        text: "The DWA has an end-to-end identifier of its own.",
        quirk: Quirk::Server(|t| t.send_with(Dwa, Ie::EndToEnd, 7)),
    },
    Fault {
        id: "gar-without-realm",
        requirement: GarComplete,
        text: "A modify has no Destination-Realm.",
        quirk: Quirk::Server(|t| t.rewrite(GarModify, |ies| ies.remove(Ie::DestinationRealm))),
    },
    Fault {
        id: "gar-base-application",
        requirement: GarComplete,
        text: "The header of a modify has application 0.",
        quirk: Quirk::Server(|t| t.send_with(GarModify, Ie::ApplicationId, 0)),
    },
    Fault {
        id: "gar-without-features",
        requirement: GarFeatures,
        text: "A modify has no Supported-Features.",
        quirk: Quirk::Server(|t| t.rewrite(GarModify, |ies| ies.remove(Ie::SupportedFeatures))),
    },
    Fault {
        id: "activation-without-area",
        requirement: BearerRequestComplete,
        text: "An activation has no service area.",
        quirk: Quirk::Server(|t| t.rewrite(GarActivate, |ies| ies.remove(Ie::ServiceArea))),
    },
    Fault {
        id: "deactivation-without-flow",
        requirement: BearerRequestComplete,
        text: "A deactivation has no flow identifier.",
        quirk: Quirk::Server(|t| t.rewrite(GarDeactivate, |ies| ies.remove(Ie::FlowId))),
    },
    Fault {
        id: "priority-level-zero",
        requirement: BearerRequestComplete,
        text: "An emergency has Priority-Level 0.",
        quirk: Quirk::Server(|t| t.modify_to(Emergency, Arp::new(0, 0, 1))),
    },
    Fault {
        id: "modify-wrong-flow",
        requirement: ModifyNamesBearer,
        text: "A modify always names flow 0.",
        quirk: Quirk::Server(|t| t.send_with(GarModify, Ie::FlowId, Value::Octets(Text([0, 0][..].into())))),
    },
    Fault {
        id: "modify-wrong-tmgi",
        requirement: ModifyNamesBearer,
        text: "A modify has the two halves of the TMGI swapped.",
        quirk: Quirk::Server(|t| {
            t.rewrite(GarModify, |ies| {
                let swapped =
                    ies.octets(Ie::Tmgi).map(|tmgi| Value::Octets(Text([&tmgi[3..], &tmgi[..3]].concat().into())));
                ies.put(Ie::Tmgi, swapped);
            })
        }),
    },
    Fault {
        id: "modify-changes-qci",
        requirement: ModifyKeepsQos,
        text: "A modify also changes the QCI.",
        quirk: Quirk::Server(|t| t.send_with(GarModify, Ie::Qci, 69)),
    },
    Fault {
        id: "modify-changes-bitrate",
        requirement: ModifyKeepsQos,
        text: "A modify has the guaranteed bit rate in kbit/s.",
        quirk: Quirk::Server(|t| t.send_with(GarModify, Ie::GuaranteedBitrate, 64)),
    },
    Fault {
        id: "emergency-not-signalled",
        requirement: ArpRaisedForEmergency,
        text: "An emergency sends no modify.",
        quirk: Quirk::Server(|t| {
            if t.became(Emergency) {
                t.withhold(GarModify);
            }
        }),
    },
    Fault {
        id: "arp-scale-reversed",
        requirement: ArpRaisedForEmergency,
        text: "Level 15 is taken for the highest, as in Resource-Priority.",
        quirk: Quirk::Server(|t| t.modify_to(Emergency, Arp::new(15, 1, 0))),
    },
    Fault {
        id: "arp-unchanged",
        requirement: ArpRaisedForEmergency,
        text: "The modify repeats the normal ARP.",
        quirk: Quirk::Server(|t| t.modify_to(Emergency, Server::arp_for(Basic, t.cx))),
    },
    Fault {
        id: "only-first-emergency",
        requirement: ArpRaisedForEmergency,
        text: "A second emergency in a call sends no modify.",
        quirk: Quirk::Server(|t| {
            if t.became(Emergency) && t.was.call == Some(Basic) && t.was.sessions > 2 {
                t.withhold(GarModify);
            }
        }),
    },
    Fault {
        id: "raised-for-a-second",
        requirement: ArpRaisedForEmergency,
        text: "A timer puts the normal ARP back a second into the emergency.",
        quirk: Quirk::Server(|t| {
            if t.expired(()) {
                t.is.call = t.is.call.map(|_| Basic);
            } else if t.became(Emergency) {
                t.is.timers.start((), Span::SECOND, t.cx);
            }
        }),
    },
    Fault {
        id: "peril-not-signalled",
        requirement: ArpRaisedForPeril,
        text: "An imminent peril sends no modify.",
        quirk: Quirk::Server(|t| {
            if t.became(ImminentPeril) {
                t.withhold(GarModify);
            }
        }),
    },
    Fault {
        id: "emergency-below-peril",
        requirement: ArpKeptForEmergency,
        text: "The ARP of an emergency is between the other two.",
        quirk: Quirk::Server(|t| t.modify_to(Emergency, Arp::new(7, 0, 0))),
    },
    Fault {
        id: "emergency-below-stepped-peril",
        requirement: ArpKeptForEmergency,
        text: "The ARP of an emergency is between the two steps of an imminent peril.",
        quirk: Quirk::Server(|t| {
            if t.asked(Action::Upgrade { call_type: ImminentPeril }) && t.was.call == Some(Basic) {
                t.is.modify(Arp::new(8, 1, 0), t.cx);
            } else {
                t.modify_to(Emergency, Arp::new(7, 0, 0));
            }
        }),
    },
    Fault {
        id: "arp-never-restored",
        requirement: ArpRestored,
        text: "A cancel sends no modify.",
        quirk: Quirk::Server(|t| {
            if t.became(Basic) {
                t.withhold(GarModify);
            }
        }),
    },
    Fault {
        id: "only-level-restored",
        requirement: ArpRestored,
        text: "A cancel restores the level and leaves the pre-emption flags.",
        quirk: Quirk::Server(|t| t.modify_to(Basic, Arp::new(9, 0, 1))),
    },
    Fault {
        id: "peril-not-restored",
        requirement: ArpRestored,
        text: "Only the cancel of an emergency sends a modify.",
        quirk: Quirk::Server(|t| {
            if t.became(Basic) && t.was.call == Some(ImminentPeril) {
                t.withhold(GarModify);
            }
        }),
    },
    Fault {
        id: "cancel-steps-through-peril",
        requirement: ArpNoStepToPeril,
        text: "An emergency is cancelled one step at a time.",
        quirk: Quirk::Server(|t| {
            if t.asked(Action::Downgrade) && t.was.call == Some(Emergency) {
                t.is.modify(Server::arp_for(ImminentPeril, t.cx), t.cx);
            }
        }),
    },
    Fault {
        id: "arp-steps-down-on-request",
        requirement: ArpNoStepToPeril,
        text: "An imminent peril request is granted during an emergency.",
        quirk: Quirk::Server(|t| {
            if matches!(t.event, Event::User(Action::Upgrade { call_type: ImminentPeril }))
                && t.was.call == Some(Emergency)
            {
                t.is.call = Some(ImminentPeril);
            }
        }),
    },
];
