//! The rules that one datagram can break by itself.

use super::evidence::{Excuse, Lapse};
use super::recent::Recent;
use super::subject::{Certainty::*, Fingerprint, Subject};
use super::{identity, sdp};
use crate::spec::{Profile, Requirement, Requirement::*, Severity, Strictness};
use crate::wire::{
    Anomaly, CallType, Commencement, Decoded, Dialect, Family, Ie, MONP_TTL, Message, MessageType, Reason, Value,
};
use std::collections::BTreeSet;
use std::net::IpAddr;

pub const RULES: &[Requirement] = &[
    MonpDestination,
    MonpTtl,
    MonpTtlAssumed,
    MonpWellFormed,
    MonpLegalValues,
    IeiHexadecimal,
    PriorityIdPresent,
    FloorWellFormed,
];

/// No IP stack has a default time-to-live this close to 255, so only routers lead to one.
const MOST_ROUTERS: u8 = 30;

/// An SDP is judged where it first appears: those who repeat it are told to.
#[derive(Clone, Copy, PartialEq)]
enum Judged {
    No,
    /// It has a flaw, and so far only UEs that did not write it have sent it.
    AsCopy,
    Yes,
}

#[derive(Default)]
pub struct Memory {
    judged_sdp: Recent<Fingerprint, Judged, 4096>,
    /// The first UE to leave out a priority identifier. Others may have their lack from it.
    first_without_id: Option<IpAddr>,
    pub dialect_reported: BTreeSet<Requirement>,
}

impl Memory {
    /// It says whether the same datagram, from any sender, would draw nothing.
    pub fn check(&mut self, subject: &mut Subject, decoded: &Decoded) -> bool {
        let found = subject.findings.len();
        for anomaly in decoded.anomalies() {
            report_anomaly(subject, decoded, anomaly);
        }
        let message = decoded.message();
        if message.is_some_and(|message| matches!(message.kind.family(), Family::OtherService | Family::Media)) {
            return false;
        }
        self.check_ttl(subject, message.map(|message| message.kind.family()));
        let Some(message) = message.filter(|message| message.kind.family() != Family::VideoPush) else { return false };
        check_destination(subject, message);
        check_values(subject, decoded, message);
        let has_right_id = decoded.well_formed().is_none() || self.check_priority_id(subject, message);
        self.check_sdp(subject, message) == Judged::Yes && has_right_id && subject.findings.len() == found
    }

    fn check_sdp(&mut self, subject: &mut Subject, message: &Message) -> Judged {
        let Some(text) = message.ies.text(Ie::Sdp).filter(|text| !text.as_bytes().is_empty()) else {
            return Judged::Yes;
        };
        let author = (message.kind.family() == Family::PrivateCall).then(|| subject.source());
        let key = Fingerprint::of((text.as_bytes(), subject.datagram.destination.ip(), author));
        let before = *self.judged_sdp.get_or(key, || Judged::No);
        if before == Judged::Yes {
            return before;
        }
        if subject.premises.codec.dialect == Dialect::NistNs3 {
            let text = "the SDP is one line with `;` between fields, and has no t= and no codec attribute";
            self.report_dialect(subject, SdpReadable, text);
        }
        let flaws = sdp::flaws(subject, message, text);
        let lapse = identity::written(subject, |subject| {
            flaws.is_empty()
                || message.kind != MessageType::Announcement
                || identity::is_originator(subject, &message.ies)
        });
        let judged = if lapse.excuse == Excuse::Copied { Judged::AsCopy } else { Judged::Yes };
        for (requirement, flaw) in flaws.into_iter().filter(|_| judged != before) {
            subject.strays(requirement, lapse.in_ie(Ie::Sdp), format_args!("the SDP in {} has {flaw}", message.kind));
        }
        *self.judged_sdp.get_or(key, || judged) = judged;
        judged
    }

    /// It says whether all is well.
    fn check_priority_id(&mut self, subject: &mut Subject, message: &Message) -> bool {
        let (kind, ies) = (message.kind, &message.ies);
        let checks_id = subject.premises.profile.has_priority_id()
            && matches!(kind, MessageType::Announcement | MessageType::PriorityEnded);
        match (ies.call_type().filter(|_| checks_id), ies.has(Ie::PriorityId)) {
            // For PRIORITY ENDED this can be the ended ID, which takes the call's history to tell.
            (Some(CallType::Basic), true) if kind == MessageType::Announcement => {
                let text = format_args!("{kind} of a basic call has a priority_id");
                subject.violates_in(Some(Ie::PriorityId), PriorityIdPresent, Certain, text);
            }
            (Some(call_type @ (CallType::Emergency | CallType::ImminentPeril)), false) => {
                let is_first = *self.first_without_id.get_or_insert(subject.source()) == subject.source();
                let is_own = match subject.user() {
                    Some(user) => user == Fingerprint::of_text(ies, Ie::LastChangeUser),
                    None => {
                        identity::is_originator(subject, ies)
                            && ies.get(Ie::LastChangeUser) == ies.get(Ie::OriginatingUser)
                    }
                };
                let may_be_copy =
                    subject.premises.from_the_field && !(is_first && (is_own || subject.premises.lossless));
                let lapse = Lapse::new(Certain, if may_be_copy { Excuse::Copied } else { Excuse::None });
                let text = format_args!("{kind} says {call_type} but has no priority_id");
                subject.strays(PriorityIdPresent, lapse.in_ie(Ie::PriorityId), text);
            }
            _ => return true,
        }
        false
    }

    fn check_ttl(&mut self, subject: &mut Subject, family: Option<Family>) {
        let Some(ttl) = subject.datagram.ttl.filter(|ttl| *ttl != MONP_TTL) else { return };
        if subject.source().is_ipv6() {
            subject.violates(MonpTtlAssumed, Certain, format!("the hop limit is {ttl}, not {MONP_TTL}"));
        } else if subject.premises.codec.dialect == Dialect::NistNs3 && ttl == 64 {
            self.report_dialect(subject, MonpTtl, "the IP time-to-live is 64, not 255");
        } else if matches!(family, Some(Family::Broadcast | Family::Alert | Family::VideoPush)) {
            subject.violates(MonpTtlAssumed, Certain, format!("the IP time-to-live is {ttl}, not {MONP_TTL}"));
        } else if subject.premises.from_the_field && ttl >= MONP_TTL - MOST_ROUTERS {
            let text = format!(
                "the IP time-to-live is {ttl}, which a router before the capture point may have lowered from {MONP_TTL}"
            );
            subject.cannot_judge(MonpTtl, text);
        } else {
            subject.violates(MonpTtl, Certain, format!("the IP time-to-live is {ttl}, not {MONP_TTL}"));
        }
    }

    /// What the user has declared by naming the dialect is said once, and fails only a strict run.
    fn report_dialect(&mut self, subject: &mut Subject, requirement: Requirement, text: &str) {
        if self.dialect_reported.insert(requirement) {
            subject.violates(requirement, Certain, format!("{text}: a property of dialect nist-ns3, reported once"));
            if let (Some(finding), Strictness::Normal) = (subject.findings.last_mut(), subject.premises.strictness) {
                finding.severity = Severity::Warning;
            }
        }
    }
}

fn report_anomaly(subject: &mut Subject, decoded: &Decoded, anomaly: &Anomaly) {
    let is_floor_control = decoded.message().is_some_and(|message| message.kind.family() == Family::Media);
    let (ie, requirement) = match anomaly {
        // In a live case the steps say so, where they wait for floor control.
        Anomaly::Unreadable { why } if subject.is_weighing() => {
            let text = format!("{why}; set the group's protect-floor-control-signalling and protect-media to false");
            return subject.cannot_judge(FloorWellFormed, text);
        }
        _ if is_floor_control && anomaly.is_malformed() => (None, FloorWellFormed),
        Anomaly::DecimalIei { .. } => (None, IeiHexadecimal),
        Anomaly::BadLength { ie, .. } => (Some(*ie), MonpWellFormed),
        _ if anomaly.is_malformed() => (None, MonpWellFormed),
        _ => return,
    };
    let text = decoded.message().map_or(anomaly.to_string(), |message| format!("{}: {anomaly}", message.kind));
    subject.violates_in(ie, requirement, Certain, text);
}

fn check_destination(subject: &mut Subject, message: &Message) {
    let (destination, kind) = (subject.datagram.destination, message.kind);
    let device = subject.premises.device.as_ref();
    let group = message.ies.text(Ie::GroupId).and_then(|id| device?.group_with_id(id.as_bytes()));
    let wanted = match group {
        _ if !subject.premises.ports.contains(&destination.port()) => {
            format!("port {}", subject.premises.ports[0])
        }
        _ if kind.family() == Family::PrivateCall && destination.ip().is_multicast() => {
            "the other user's address".into()
        }
        _ if kind.family() == Family::PrivateCall => return,
        Some(group) if group.address != destination.ip() => format!("the group's address, {}", group.address),
        None if !destination.ip().is_multicast() => "a multicast address".to_owned(),
        _ => return,
    };
    subject.violates(MonpDestination, Certain, format!("{kind} goes to {destination}, not to {wanted}"));
}

fn check_values(subject: &mut Subject, decoded: &Decoded, message: &Message) {
    let kind = message.kind;
    for (offset, ie, value) in decoded.fields() {
        let is_legal = match (value, kind.family()) {
            // MCVideo's call types above 5 are not known for sure.
            (Value::CallType(CallType::Reserved(6..)), _) if subject.premises.profile == Profile::Mcvideo => true,
            (Value::CallType(call_type), Family::GroupCall) => call_type.rank().is_some(),
            (Value::CallType(call_type), Family::Broadcast) => *call_type == CallType::Broadcast,
            (Value::CallType(call_type), _) => {
                matches!(call_type, CallType::Private | CallType::EmergencyPrivate)
            }
            (Value::Commencement(Commencement::Reserved(_)) | Value::Reason(Reason::Reserved(_)), _) => false,
            _ => true,
        };
        if !is_legal {
            let text = format!("{kind} cannot have {ie} {value}, at offset {offset}");
            subject.violates_in(Some(ie), MonpLegalValues, Certain, text);
        }
    }
}
