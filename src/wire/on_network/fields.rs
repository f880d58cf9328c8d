//! A SIP message as IEs: the header fields and body parts that the procedures speak of.

use super::sip::{Sip, Start, parameter, parameters};
use super::{LOCATION_INFO, MCPTT_INFO, ResourcePriority, SDP, body, mcpttinfo};
use crate::text::joined;
use crate::wire::{Decoded, Ie, Ies, Text, Value};
use bytes::Bytes;

pub const FEATURE_TAG: &str = "+g.3gpp.mcptt";
pub const ICSI_TAG: &str = "+g.3gpp.icsi-ref";
pub const ICSI: &str = "urn:urn-7:3gpp-service.ims.icsi.mcptt";

/// The items of an IE that is a list.
pub fn items(ies: &Ies, ie: Ie) -> Vec<String> {
    ies.text(ie).map_or(Vec::new(), |list| list.lossy().split(',').map(|item| item.trim().to_owned()).collect())
}

pub fn decode(payload: &Bytes) -> Decoded {
    let sip = match Sip::parse(payload) {
        Ok(sip) => sip,
        Err(anomaly) => return Decoded::of_anomaly(anomaly),
    };
    let mut decoded = Decoded { anomalies: sip.anomalies.clone(), ..Decoded::of_kind(sip.kind()) };
    decoded.add(0, Ie::Method, sip.method().into());
    match &sip.start {
        Start::Request { uri, .. } => decoded.add(0, Ie::RequestUri, uri.as_str().into()),
        Start::Response { status } => decoded.add(0, Ie::Status, u32::from(*status).into()),
    }
    for (field, ie, value) in header_values(&sip) {
        if let Some((header, value)) = sip.headers.all(field).next().zip(value) {
            decoded.add(header.offset, ie, value);
        }
    }
    if decoded.anomalies.is_empty() {
        let flaw = read_body(&sip, &mut decoded).err();
        decoded.anomalies.extend(flaw);
    }
    decoded
}

fn list(items: impl Iterator<Item = String>) -> Option<Value> {
    Some(joined(items, ", ")).filter(|list| !list.is_empty()).map(|list| list.as_str().into())
}

fn header_values(sip: &Sip) -> [(&'static str, Ie, Option<Value>); 13] {
    let headers = &sip.headers;
    let priorities = |of_mcptt| {
        let values = headers.list("Resource-Priority").map(str::to_lowercase);
        list(values.filter(|value| ResourcePriority::namespace_of(value).is_some() == of_mcptt))
    };
    let accepted = headers.list("Accept-Contact").flat_map(|value| {
        let demands = ["require", "explicit"].into_iter().filter(|word| parameter(value, word).is_some());
        let demands: String = demands.map(|word| format!(";{word}")).collect();
        feature_tags(value).map(move |tag| tag + &demands)
    });
    // The MCPTT warning's number opens the quoted text.
    let warning =
        headers.list("Warning").find_map(|value| value.split('"').nth(1)?.split(' ').next()?.parse::<u32>().ok());
    let hops = u32::try_from(headers.list("Via").count()).ok().filter(|hops| *hops > 1);
    [
        ("Call-ID", Ie::SipCallId, Some(sip.call_id().into())),
        ("CSeq", Ie::Cseq, sip.cseq().map(|(number, _)| number.into())),
        ("From", Ie::FromTag, sip.tag("From").map(Value::from)),
        ("To", Ie::ToTag, sip.tag("To").map(Value::from)),
        ("Via", Ie::Branch, sip.branch().map(Value::from)),
        ("Via", Ie::Hops, hops.map(Value::from)),
        ("Contact", Ie::ContactTags, list(headers.list("Contact").flat_map(feature_tags))),
        ("Accept-Contact", Ie::AcceptContact, list(accepted)),
        ("P-Preferred-Service", Ie::PreferredService, list(headers.list("P-Preferred-Service").map(str::to_lowercase))),
        ("Resource-Priority", Ie::ResourcePriority, priorities(true)),
        ("Resource-Priority", Ie::ForeignPriority, priorities(false)),
        ("Security-Client", Ie::SecurityClient, Some(Value::Present)),
        ("Warning", Ie::Warning, warning.map(Value::from)),
    ]
}

/// The 3GPP feature tags of a value, and `isfocus`: decoded, in lower case, one for each listed service.
fn feature_tags(value: &str) -> impl Iterator<Item = String> {
    let lowered = parameters(value).map(|(name, value)| (name.to_lowercase(), value));
    lowered.filter(|(name, _)| name.starts_with("+g.3gpp.") || name == "isfocus").flat_map(|(name, value)| {
        let decoded = percent_encoding::percent_decode_str(value).decode_utf8_lossy().to_lowercase();
        let tags = decoded.split(',').map(|value| match value.trim() {
            "" | "true" => name.clone(),
            value => format!("{name}={value}"),
        });
        tags.collect::<Vec<_>>()
    })
}

fn read_body(sip: &Sip, decoded: &mut Decoded) -> Result<(), crate::wire::Anomaly> {
    let parts = body::parts(sip)?;
    if let Some(types) = list(parts.iter().map(|part| part.content_type.clone())) {
        decoded.add(sip.body_offset, Ie::BodyParts, types);
    }
    for part in parts {
        match &*part.content_type {
            SDP => decoded.add(part.offset, Ie::Sdp, Text(part.content).into()),
            LOCATION_INFO => decoded.add(part.offset, Ie::Location, Value::Octets(Text(part.content))),
            MCPTT_INFO => mcpttinfo::read(&part, decoded)?,
            _ => {}
        }
    }
    Ok(())
}
