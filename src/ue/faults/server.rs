//! Faults in the MCPTT server, toward the BM-SC.

use super::{Fault, server};
use crate::spec::{Action, CallKind, CallKind::*, Requirement::*};
use crate::time::Span;
use crate::ue::machine::Event;
use crate::ue::on_network::Server;
use crate::ue::quirk::Turn;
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

#[rustfmt::skip]
pub static FAULTS: &[Fault] = &[
    server("avp-length-too-long", DiameterWellFormed, "The last AVP of a modify counts four octets too many.", |t| {
        t.edit(GarModify, |octets| octets.iter_mut().nth_back(8).into_iter().for_each(|length| *length += 4));
    }),
    server("cer-without-address", DiameterCapabilities, "The CER has no Host-IP-Address.", |t| t.rewrite(Cer, |ies| ies.remove(Ie::HostIpAddress))),
    server("cer-offers-rx", DiameterCapabilities, "The CER offers the Rx application only.", |t| t.send_with(Cer, Ie::AuthApplications, "16777236")),
    server("watchdog-ignored", DiameterWatchdog, "A DWR gets no answer.", |t| t.withhold(Dwa)),
    server("watchdog-new-identifier", DiameterWatchdog, "The DWA has an end-to-end identifier of its own.", |t| t.send_with(Dwa, Ie::EndToEnd, 7)),
    server("gar-without-realm", GarComplete, "A modify has no Destination-Realm.", |t| t.rewrite(GarModify, |ies| ies.remove(Ie::DestinationRealm))),
    server("gar-base-application", GarComplete, "The header of a modify has application 0.", |t| t.send_with(GarModify, Ie::ApplicationId, 0)),
    server("gar-without-features", GarFeatures, "A modify has no Supported-Features.", |t| t.rewrite(GarModify, |ies| ies.remove(Ie::SupportedFeatures))),
    server("activation-without-area", BearerRequestComplete, "An activation has no service area.", |t| t.rewrite(GarActivate, |ies| ies.remove(Ie::ServiceArea))),
    server("deactivation-without-flow", BearerRequestComplete, "A deactivation has no flow identifier.", |t| t.rewrite(GarDeactivate, |ies| ies.remove(Ie::FlowId))),
    server("priority-level-zero", BearerRequestComplete, "An emergency has Priority-Level 0.", |t| t.modify_to(Emergency, Arp::new(0, 0, 1))),
    server("modify-wrong-flow", ModifyNamesBearer, "A modify always names flow 0.", |t| t.send_with(GarModify, Ie::FlowId, Value::Octets(Text([0, 0][..].into())))),
    server("modify-wrong-tmgi", ModifyNamesBearer, "A modify has the two halves of the TMGI swapped.", |t| t.rewrite(GarModify, |ies| {
        let swapped = ies.octets(Ie::Tmgi).map(|tmgi| Value::Octets(Text([&tmgi[3..], &tmgi[..3]].concat().into())));
        ies.put(Ie::Tmgi, swapped);
    })),
    server("modify-changes-qci", ModifyKeepsQos, "A modify also changes the QCI.", |t| t.send_with(GarModify, Ie::Qci, 69)),
    server("modify-changes-bitrate", ModifyKeepsQos, "A modify has the guaranteed bit rate in kbit/s.", |t| t.send_with(GarModify, Ie::GuaranteedBitrate, 64)),
    server("emergency-not-signalled", ArpRaisedForEmergency, "An emergency sends no modify.", |t| {
        if t.became(Emergency) {
            t.withhold(GarModify);
        }
    }),
    server("arp-scale-reversed", ArpRaisedForEmergency, "Level 15 is taken for the highest, as in Resource-Priority.", |t| t.modify_to(Emergency, Arp::new(15, 1, 0))),
    server("arp-unchanged", ArpRaisedForEmergency, "The modify repeats the normal ARP.", |t| t.modify_to(Emergency, Server::arp_for(Basic, t.cx))),
    server("only-first-emergency", ArpRaisedForEmergency, "A second emergency in a call sends no modify.", |t| {
        if t.became(Emergency) && t.was.call == Some(Basic) && t.was.sessions > 2 {
            t.withhold(GarModify);
        }
    }),
    server("raised-for-a-second", ArpRaisedForEmergency, "A timer puts the normal ARP back a second into the emergency.", |t| {
        if t.expired(()) {
            t.is.call = t.is.call.map(|_| Basic);
        } else if t.became(Emergency) {
            t.is.timers.start((), Span::SECOND, t.cx);
        }
    }),
    server("peril-not-signalled", ArpRaisedForPeril, "An imminent peril sends no modify.", |t| {
        if t.became(ImminentPeril) {
            t.withhold(GarModify);
        }
    }),
    server("emergency-below-peril", ArpKeptForEmergency, "The ARP of an emergency is between the other two.", |t| t.modify_to(Emergency, Arp::new(7, 0, 0))),
    server("emergency-below-stepped-peril", ArpKeptForEmergency, "The ARP of an emergency is between the two steps of an imminent peril.", |t| {
        if t.asked(Action::Upgrade { call_type: ImminentPeril }) && t.was.call == Some(Basic) {
            t.is.modify(Arp::new(8, 1, 0), t.cx);
        } else {
            t.modify_to(Emergency, Arp::new(7, 0, 0));
        }
    }),
    server("arp-never-restored", ArpRestored, "A cancel sends no modify.", |t| {
        if t.became(Basic) {
            t.withhold(GarModify);
        }
    }),
    server("only-level-restored", ArpRestored, "A cancel restores the level and leaves the pre-emption flags.", |t| t.modify_to(Basic, Arp::new(9, 0, 1))),
    server("peril-not-restored", ArpRestored, "Only the cancel of an emergency sends a modify.", |t| {
        if t.became(Basic) && t.was.call == Some(ImminentPeril) {
            t.withhold(GarModify);
        }
    }),
    server("cancel-steps-through-peril", ArpNoStepToPeril, "An emergency is cancelled one step at a time.", |t| {
        if t.asked(Action::Downgrade) && t.was.call == Some(Emergency) {
            t.is.modify(Server::arp_for(ImminentPeril, t.cx), t.cx);
        }
    }),
    server("arp-steps-down-on-request", ArpNoStepToPeril, "An imminent peril request is granted during an emergency.", |t| {
        if matches!(t.event, Event::User(Action::Upgrade { call_type: ImminentPeril })) && t.was.call == Some(Emergency) {
            t.is.call = Some(ImminentPeril);
        }
    }),
];
