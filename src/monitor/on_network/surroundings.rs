//! What shares a network with the group calls: keep-alives, other services, and calls that are set up otherwise.

use crate::monitor::subject::{Certainty::Doubtful, Subject};
use crate::spec::Requirement::*;
use crate::wire::on_network::sip::Sip;
use crate::wire::on_network::{FEATURE_TAG, ICSI, MCPTT_INFO, items};
use crate::wire::{Decoded, Ie, Ies, Message, Transport};

/// Octets 4 to 7 of a STUN message, which RFC 5626 has a client send to the SIP port.
const STUN_COOKIE: [u8; 4] = [0x21, 0x12, 0xa4, 0x42];

/// Whether a datagram has no trace of SIP. Clients send anything at all to keep a NAT open.
pub fn is_other_traffic(subject: &mut Subject, decoded: &Decoded) -> bool {
    let payload = &subject.datagram.payload;
    if subject.datagram.transport != Transport::Udp || decoded.well_formed().is_some() {
        return false;
    }
    let text = String::from_utf8_lossy(payload).to_lowercase();
    let has_trace = ["sip/", "sip:", "cseq"].iter().any(|trace| text.contains(trace));
    if !has_trace && payload.get(4..8) != Some(&STUN_COOKIE) {
        let text = format_args!("a datagram of {} octets is not SIP; it may be a keep-alive", payload.len());
        subject.violates(SipWellFormed, Doubtful, text);
    }
    !has_trace
}

pub fn has(ies: &Ies, ie: Ie, item: &str) -> bool {
    items(ies, ie).iter().any(|own| own == item)
}

/// Whether the message names MCPTT as its service. A handset's Contact may list that in any call.
pub fn names_mcptt(ies: &Ies) -> bool {
    let accepts = items(ies, Ie::AcceptContact).iter().any(|tag| tag.starts_with(FEATURE_TAG) || tag.contains(ICSI));
    accepts || has(ies, Ie::PreferredService, ICSI) || has(ies, Ie::BodyParts, MCPTT_INFO)
}

/// MCVideo and MCData share MCPTT's Resource-Priority namespaces.
pub fn names_other_service(ies: &Ies) -> bool {
    let mut names = [Ie::AcceptContact, Ie::PreferredService, Ie::BodyParts].into_iter().flat_map(|ie| items(ies, ie));
    names.any(|name| name.contains("mcvideo") || name.contains("mcdata"))
}

/// Whether a request has passed the SIP core, which alone may assert its service.
pub fn is_asserted(subject: &Subject) -> bool {
    Sip::parse(&subject.datagram.payload).is_ok_and(|sip| sip.headers.first("P-Asserted-Service").is_some())
}

/// A call in a pre-established session starts with REFER. Its indicators may be escaped inside a URI.
pub fn check_refer(subject: &mut Subject, refer: &Message) {
    let text = percent_encoding::percent_decode(&subject.datagram.payload).decode_utf8_lossy().to_lowercase();
    let is_set = |name: &&str| {
        let mut values = text.split(name).skip(1).filter_map(|rest| rest.split("</").next());
        values.any(|value| value.trim_end().ends_with("true"))
    };
    let is_raised = ["<emergency-ind", "<imminentperil-ind"].iter().any(is_set) && text.contains("mcpttinfo");
    if subject.is_weighing() && is_raised && !refer.ies.has(Ie::Hops) && !text.contains("resource-priority") {
        let text = "REFER asks for an emergency or an imminent peril with no Resource-Priority; the rules for a \
                    pre-established session are not known here";
        subject.cannot_judge(ResourcePriorityRaised, text.to_owned());
    }
}
