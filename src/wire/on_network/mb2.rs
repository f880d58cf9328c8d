//! The commands of MB2-C (TS 29.468) and of the Diameter base protocol, as IEs and back.

use super::diameter::{Avp, Avps, Code, Diameter, VENDOR_3GPP, avp, bad, flag};
use super::{Arp, Tmgi, items};
use crate::text::joined;
use crate::wire::{Decoded, Ie, Ies, Kind, Message, MessageType, MessageType::*, Text, Value};
use bytes::Bytes;

pub const APPLICATION: u32 = 16_777_335;
pub const SUCCESS: u32 = 2001;
/// The bit of MBMS-Bearer-Result that stands for success.
pub const BEARER_GRANTED: u32 = 1;

/// The command codes, each with its request and its answer.
const COMMANDS: [(u32, MessageType, MessageType); 4] =
    [(257, Cer, Cea), (280, Dwr, Dwa), (282, Dpr, Dpa), (8_388_662, Gar, Gaa)];
/// By the value of MBMS-StartStop-Indication.
const PROCEDURES: [MessageType; 3] = [GarActivate, GarDeactivate, GarModify];

type Table = &'static [(Ie, Code)];

const MESSAGE: Table = &[
    (Ie::AuthSessionState, avp::AUTH_SESSION_STATE),
    (Ie::ResultCode, avp::RESULT_CODE),
    (Ie::OriginHost, avp::ORIGIN_HOST),
    (Ie::OriginRealm, avp::ORIGIN_REALM),
    (Ie::DestinationRealm, avp::DESTINATION_REALM),
    (Ie::HostIpAddress, avp::HOST_IP_ADDRESS),
    (Ie::VendorId, avp::VENDOR_ID),
    (Ie::ProductName, avp::PRODUCT_NAME),
];
const SESSION: Table = &[(Ie::SessionId, avp::SESSION_ID)];
const BEARER: Table = &[
    (Ie::Tmgi, avp::TMGI),
    (Ie::FlowId, avp::MBMS_FLOW_IDENTIFIER),
    (Ie::ServiceArea, avp::MBMS_SERVICE_AREA),
    (Ie::CellList, avp::MBMS_CELL_LIST),
    (Ie::BearerResult, avp::MBMS_BEARER_RESULT),
];
const QOS: Table = &[
    (Ie::Qci, avp::QOS_CLASS_IDENTIFIER),
    (Ie::MaxBitrate, avp::MAX_REQUESTED_BANDWIDTH_DL),
    (Ie::GuaranteedBitrate, avp::GUARANTEED_BITRATE_DL),
];

/// Whether these octets, read as a Diameter header, name the MB2-C application.
pub fn has_application(header: &[u8]) -> bool {
    header.get(8..12) == Some(&APPLICATION.to_be_bytes())
}

pub fn kind_of(diameter: &Diameter) -> MessageType {
    let known = COMMANDS.iter().find(|(command, ..)| *command == diameter.command);
    known.map_or(DiameterOther, |(_, request, answer)| if diameter.is_request() { *request } else { *answer })
}

pub fn decode(payload: &Bytes) -> Vec<Decoded> {
    let (diameter, flaw) = match Diameter::parse(payload) {
        Ok(parsed) => parsed,
        Err(anomaly) => return vec![Decoded::of_anomaly(anomaly)],
    };
    let (kind, avps) = (kind_of(&diameter), &diameter.avps);
    let mut common = Decoded { anomalies: flaw.into_iter().collect(), ..Decoded::of_kind(kind) };
    common.add(8, Ie::ApplicationId, diameter.application.into());
    common.add(12, Ie::HopByHop, diameter.hop_by_hop.into());
    common.add(16, Ie::EndToEnd, diameter.end_to_end.into());
    read(&mut common, SESSION, avps);
    let of_vendors =
        avps.all(avp::VENDOR_SPECIFIC_APPLICATION_ID).flat_map(|id| id.inner.all(avp::AUTH_APPLICATION_ID));
    let applications: Vec<_> = avps.all(avp::AUTH_APPLICATION_ID).chain(of_vendors).collect();
    if let Some(first) = applications.first() {
        let list = joined(applications.iter().filter_map(|id| id.as_number()), ", ");
        common.add(first.offset, Ie::AuthApplications, list.as_str().into());
    }
    read(&mut common, MESSAGE, avps);
    if let Some(features) = avps.first(avp::SUPPORTED_FEATURES) {
        common.add(features.offset, Ie::SupportedFeatures, Value::Present);
    }
    let code = if kind == Gar { avp::MBMS_BEARER_REQUEST } else { avp::MBMS_BEARER_RESPONSE };
    let bearers = avps.all(code).filter(|_| matches!(kind, Gar | Gaa));
    let bearers: Vec<_> = bearers.map(|bearer| read_bearer(common.clone(), bearer)).collect();
    if bearers.is_empty() { vec![common] } else { bearers }
}

/// The TMGIs that a message gives back, or of which the BM-SC reports an expiry or a bearer's end.
pub fn withdrawn(payload: &Bytes) -> Vec<Tmgi> {
    let Ok((Diameter { avps, .. }, _)) = Diameter::parse(payload) else { return Vec::new() };
    let groups = [
        avp::TMGI_DEALLOCATION_REQUEST,
        avp::TMGI_DEALLOCATION_RESPONSE,
        avp::TMGI_EXPIRY,
        avp::MBMS_BEARER_EVENT_NOTIFICATION,
    ];
    let tmgis = groups.into_iter().flat_map(|code| avps.all(code)).flat_map(|group| group.inner.all(avp::TMGI));
    tmgis.filter_map(|tmgi| tmgi.data[..].try_into().ok().map(Tmgi)).collect()
}

fn read(decoded: &mut Decoded, table: Table, avps: &Avps) {
    for (ie, avp) in table.iter().filter_map(|(ie, code)| Some((*ie, avps.first(*code)?))) {
        let value = match ie.kind() {
            Kind::Number(_) => avp.as_number().unwrap_or_default().into(),
            Kind::Octets => Value::Octets(Text(avp.data.clone())),
            _ if ie == Ie::HostIpAddress => {
                avp.as_address().map_or(hex::encode(&avp.data), |ip| ip.to_string()).as_str().into()
            }
            _ => Text(avp.data.clone()).into(),
        };
        decoded.add(avp.offset, ie, value);
    }
}

fn read_bearer(mut decoded: Decoded, bearer: &Avp) -> Decoded {
    let mut flaws = Vec::new();
    if let Some(message) = decoded.message.as_mut().filter(|message| message.kind == Gar) {
        match bearer.inner.number(avp::MBMS_STARTSTOP_INDICATION) {
            Some(procedure) => message.kind = PROCEDURES.get(procedure as usize).copied().unwrap_or(Gar),
            None => flaws.push(bad(bearer.offset, "MBMS-Bearer-Request has no MBMS-StartStop-Indication".to_owned())),
        }
    }
    read(&mut decoded, BEARER, &bearer.inner);
    if let Some(qos) = bearer.inner.first(avp::QOS_INFORMATION) {
        decoded.add(qos.offset, Ie::QosInformation, Value::Present);
        read(&mut decoded, QOS, &qos.inner);
        let is_named = |code| code == avp::ALLOCATION_RETENTION_PRIORITY || QOS.iter().any(|named| named.1 == code);
        let others: Vec<_> = qos.inner.0.iter().filter(|avp| !is_named(avp.code)).collect();
        if let Some(first) = others.first() {
            let list = joined(others.iter().map(|avp| format!("AVP {} {}", avp.code.0, hex::encode(&avp.data))), ", ");
            decoded.add(first.offset, Ie::OtherQos, list.as_str().into());
        }
        if let Some(Avp { offset, inner, .. }) = qos.inner.first(avp::ALLOCATION_RETENTION_PRIORITY) {
            let capability = inner.number(avp::PRE_EMPTION_CAPABILITY).unwrap_or(Arp::DEFAULT_CAPABILITY);
            let vulnerability = inner.number(avp::PRE_EMPTION_VULNERABILITY).unwrap_or(Arp::DEFAULT_VULNERABILITY);
            match inner.number(avp::PRIORITY_LEVEL) {
                Some(level) => decoded.add(*offset, Ie::Arp, Arp::new(level, capability, vulnerability).into()),
                None => flaws.push(bad(*offset, "Allocation-Retention-Priority has no Priority-Level".to_owned())),
            }
        }
    }
    // What is missing after a flaw was only not reached.
    if decoded.anomalies.is_empty() {
        decoded.anomalies = flaws;
    }
    decoded
}

fn written(table: Table, ies: &Ies) -> Vec<Avp> {
    let avps = table.iter().filter_map(|(ie, code)| match ies.get(*ie)? {
        Value::Number(number) => Some(Avp::number(*code, *number)),
        Value::Text(text) if *ie == Ie::HostIpAddress => Some(Avp::address(*code, text.lossy().parse().ok()?)),
        Value::Text(text) | Value::Octets(text) => Some(Avp::octets(*code, text.as_bytes())),
        _ => None,
    });
    avps.collect()
}

/// What an MBMS-Bearer-Request or MBMS-Bearer-Response holds.
pub fn bearer_avps(ies: &Ies) -> Vec<Avp> {
    let arp = ies.arp().map(|arp| {
        let fields = [
            Avp::number(avp::PRIORITY_LEVEL, arp.priority_level),
            Avp::number(avp::PRE_EMPTION_CAPABILITY, arp.pre_emption_capability),
            Avp::number(avp::PRE_EMPTION_VULNERABILITY, arp.pre_emption_vulnerability),
        ];
        Avp::grouped(avp::ALLOCATION_RETENTION_PRIORITY, fields.into())
    });
    let qos: Vec<_> = written(QOS, ies).into_iter().chain(arp).collect();
    written(BEARER, ies).into_iter().chain((!qos.is_empty()).then(|| Avp::grouped(avp::QOS_INFORMATION, qos))).collect()
}

/// The message that the IEs stand for.
pub fn build(message: &Message) -> Diameter {
    let (ies, procedure) = (&message.ies, PROCEDURES.iter().position(|kind| *kind == message.kind));
    let kind = if procedure.is_some() { Gar } else { message.kind };
    let command = COMMANDS.iter().find(|(_, request, answer)| kind == *request || kind == *answer);
    let (command, is_request) = command.map_or((0, false), |(command, request, _)| (*command, kind == *request));
    let applications: Vec<u32> = items(ies, Ie::AuthApplications).iter().filter_map(|id| id.parse().ok()).collect();
    let mut avps = written(SESSION, ies);
    avps.extend(applications.iter().map(|id| Avp::number(avp::AUTH_APPLICATION_ID, *id)));
    avps.extend(written(MESSAGE, ies));
    let vendor = || Avp::number(avp::VENDOR_ID, VENDOR_3GPP);
    // Peers differ on the form in which they look for the application, so both are sent.
    if matches!(kind, Cer | Cea) && applications.contains(&APPLICATION) {
        let id = vec![vendor(), Avp::number(avp::AUTH_APPLICATION_ID, APPLICATION)];
        avps.extend([
            Avp::number(avp::SUPPORTED_VENDOR_ID, VENDOR_3GPP),
            Avp::grouped(avp::VENDOR_SPECIFIC_APPLICATION_ID, id),
        ]);
    }
    if ies.has(Ie::SupportedFeatures) {
        let features = vec![vendor(), Avp::number(avp::FEATURE_LIST_ID, 1), Avp::number(avp::FEATURE_LIST, 0)];
        avps.push(Avp::grouped(avp::SUPPORTED_FEATURES, features));
    }
    if let Some(procedure) = procedure {
        let indication = vec![Avp::number(avp::MBMS_STARTSTOP_INDICATION, procedure as u32)];
        avps.push(Avp::grouped(avp::MBMS_BEARER_REQUEST, [indication, bearer_avps(ies)].concat()));
    }
    let number = |ie| ies.number(ie).unwrap_or_default();
    Diameter {
        flags: if is_request { flag::REQUEST } else { 0 } | if matches!(kind, Gar | Gaa) { flag::PROXIABLE } else { 0 },
        command,
        application: number(Ie::ApplicationId),
        hop_by_hop: number(Ie::HopByHop),
        end_to_end: number(Ie::EndToEnd),
        avps: Avps(avps),
    }
}

/// A message with what the base protocol asks of every one of its type from this host.
pub fn opening(kind: MessageType, host: &str, address: std::net::IpAddr) -> Message {
    let realm = host.split_once('.').map_or(host, |(_, realm)| realm);
    let message = Message::new(kind).with(Ie::OriginHost, host).with(Ie::OriginRealm, realm);
    let message = message.with_some(Ie::ResultCode, matches!(kind, Cea | Dwa | Dpa | Gaa).then_some(SUCCESS));
    let with_application = |message: Message| message.with(Ie::AuthApplications, APPLICATION.to_string().as_str());
    match kind {
        Cer | Cea => with_application(message)
            .with(Ie::HostIpAddress, address.to_string().as_str())
            .with(Ie::VendorId, 0)
            .with(Ie::ProductName, "mcxtest"),
        Gar | GarActivate | GarModify | GarDeactivate | Gaa => with_application(message)
            .with(Ie::ApplicationId, APPLICATION)
            // NO_STATE_MAINTAINED
            .with(Ie::AuthSessionState, 1)
            .with(Ie::SupportedFeatures, Value::Present),
        _ => message,
    }
}
