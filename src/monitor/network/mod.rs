//! The rules for SIP and MB2-C, and for how the one follows from the other.

mod arp;
mod mb2;
mod priority;
mod sip;
#[cfg(test)]
mod tests;

use super::subject::{Certainty::Certain, Subject};
use crate::spec::{Requirement, Requirement::*};
use crate::wire::{Anomaly, Decoded, Family, MessageType};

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
    RpValid,
    RpNamespaceOnce,
    RpRaised,
    RpRestored,
    RpInPerilCancel,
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
pub struct Network {
    calls: sip::Calls,
    pub mb2: mb2::Mb2,
    pub changes: arp::Changes,
}

impl Network {
    pub fn judge(&mut self, subject: &mut Subject, decoded: &Decoded) {
        let message = decoded.message();
        // Only the content of these is judged, so the rest may well be encrypted.
        let is_needed = message.is_none_or(|message| {
            matches!(message.kind, MessageType::SipInvite | MessageType::SipReInvite)
                || message.kind.family() == Family::Diameter
        });
        for anomaly in decoded.anomalies() {
            let text = message.map_or(anomaly.to_string(), |message| format!("{}: {anomaly}", message.kind));
            match anomaly {
                Anomaly::BadSip { .. } => subject.violates(SipWellFormed, Certain, text),
                Anomaly::BadXml { .. } => subject.violates(McpttinfoWellFormed, Certain, text),
                Anomaly::BadDiameter { .. } => subject.violates(DiameterWellFormed, Certain, text),
                Anomaly::LooseXml { .. } if is_needed => subject.violates(McpttinfoSchema, Certain, text),
                Anomaly::Unreadable { .. } if is_needed => {
                    let is_diameter = message.is_some_and(|message| message.kind.family() == Family::Diameter);
                    subject.cannot_judge(if is_diameter { DiameterWellFormed } else { SipWellFormed }, text);
                }
                _ => {}
            }
        }
        let Some(message) = decoded.well_formed().filter(|_| decoded.unreadable().is_none()) else { return };
        if message.kind.family() == Family::Diameter {
            self.changes.hear_mb2(subject, message);
            self.mb2.follow(subject, decoded, message);
        } else if let Some(group) = self.calls.follow(subject, message) {
            self.changes.hear_sip(subject, message, group, &self.mb2.bearers);
        }
    }
}
