//! The rules for SIP and MB2-C, and for how the one follows from the other.

mod arp;
mod changes;
#[cfg(test)]
mod field_tests;
mod group;
mod mb2;
mod priority;
mod sip;
mod surroundings;
#[cfg(test)]
mod tests;

use super::subject::{Certainty::Certain, Subject};
use crate::spec::{Requirement, Requirement::*};
use crate::wire::on_network::{DIAMETER_PORT, DIAMETER_TLS_PORT, sip::Sip};
use crate::wire::{Anomaly, Datagram, Decoded, Family, Message, MessageType, Transport};

pub const RULES: &[Requirement] = &[
    SipWellFormed,
    SipDialog,
    McpttinfoWellFormed,
    McpttinfoSchema,
    IndicatorsValid,
    NoNeedlessIndicator,
    InviteToPsi,
    InviteFeatureTags,
    InviteBodies,
    InviteSdpFirst,
    InviteNamesCall,
    ResourcePriorityValid,
    ResourcePriorityOnce,
    ResourcePriorityRaised,
    ResourcePriorityRestored,
    ResourcePriorityInPerilCancel,
    ClientAddsAlert,
    DiameterWellFormed,
    DiameterCapabilities,
    DiameterWatchdog,
    GarComplete,
    GarFeatures,
    BearerRequestComplete,
    ModifyNamesBearer,
    ModifyKeepsQos,
    ArpRaisedForEmergency,
    ArpRaisedForPeril,
    ArpKeptForEmergency,
    ArpRestored,
    ArpNoStepToPeril,
];

#[derive(Default)]
pub struct OnNetwork {
    calls: sip::Calls,
    pub mb2: mb2::Mb2,
    pub changes: changes::Changes,
}

impl OnNetwork {
    pub fn judge(&mut self, subject: &mut Subject, decoded: &Decoded) {
        check_coding(subject, decoded);
        let Some(message) = decoded.well_formed().filter(|_| decoded.unreadable().is_none()) else { return };
        if message.kind.family() == Family::Diameter {
            self.changes.hear_mb2(subject, message, &self.mb2.bearers);
            let activated = self.mb2.follow(subject, decoded, message);
            self.changes.note_bearers(activated, &self.mb2.bearers);
        } else if message.kind == MessageType::SipRefer {
            surroundings::check_refer(subject, message);
        } else if let Some(origin) = self.calls.follow(subject, message) {
            self.changes.hear_sip(subject, message, origin, &self.mb2.bearers);
        }
    }
}

pub fn check_coding(subject: &mut Subject, decoded: &Decoded) {
    let message = decoded.message();
    if subject.premises.from_the_field
        && decoded.unreadable().is_none()
        && surroundings::is_other_traffic(subject, decoded)
    {
        return;
    }
    // Only the content of these is judged, so the rest may well be encrypted.
    let is_needed = message.is_none_or(|message| {
        matches!(message.kind, MessageType::SipInvite | MessageType::SipReInvite)
            || message.kind.family() == Family::Diameter
    });
    if let Some(message) = message.filter(|message| lacks_length(subject.datagram, message)) {
        subject.violates(SipWellFormed, Certain, format!("{} has no Content-Length, which TCP needs", message.kind));
    }
    for anomaly in decoded.anomalies() {
        let text = message.map_or(anomaly.to_string(), |message| format!("{}: {anomaly}", message.kind));
        match anomaly {
            Anomaly::BadSip { .. } => subject.violates(SipWellFormed, Certain, text),
            Anomaly::BadXml { .. } => subject.violates(McpttinfoWellFormed, Certain, text),
            Anomaly::BadDiameter { .. } => subject.violates(DiameterWellFormed, Certain, text),
            Anomaly::LooseXml { .. } if is_needed => subject.violates(McpttinfoSchema, Certain, text),
            Anomaly::Unreadable { .. } if is_needed => {
                let ports = [subject.datagram.source.port(), subject.datagram.destination.port()];
                let is_diameter = match message {
                    Some(message) => message.kind.family() == Family::Diameter,
                    None => ports.iter().any(|port| [DIAMETER_PORT, DIAMETER_TLS_PORT].contains(port)),
                };
                subject.cannot_judge(if is_diameter { DiameterWellFormed } else { SipWellFormed }, text);
            }
            _ => {}
        }
    }
}

fn lacks_length(datagram: &Datagram, message: &Message) -> bool {
    let is_bare = |sip: Sip| sip.anomalies.is_empty() && sip.headers.first("Content-Length").is_none();
    datagram.transport == Transport::Tcp
        && message.kind.family() == Family::Sip
        && Sip::parse(&datagram.payload).is_ok_and(is_bare)
}
