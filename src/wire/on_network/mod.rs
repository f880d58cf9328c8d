//! The on-network protocols: SIP with its MCPTT bodies, and Diameter with the MB2-C application.
//!
//! Both decode to the same [`Message`](super::Message) as MONP does, so that cases, rules and reports
//! treat them alike.

mod arp;
mod bearer;
mod body;
pub mod diameter;
mod fields;
mod framing;
pub mod mb2;
mod mcpttinfo;
mod priority;
mod refresh;
pub mod sip;
#[cfg(test)]
pub mod tests;
pub mod write;

pub use arp::{Arp, Strength};
pub use bearer::{Bearer, BearerId, Bearers, Tmgi};
pub use fields::{FEATURE_TAG, ICSI, ICSI_TAG, items};
pub use framing::{Framer, Protocol};
pub use mcpttinfo::depth as xml_depth;
pub use priority::ResourcePriority;
pub use refresh::Refreshes;

use super::layout::{Format, Slot};
use super::{
    Anomaly, CallType, Codec, Coding, Datagram, Decoded, EncodeError, Family, Ie, Message, MessageType, Parts,
};
use bytes::Bytes;

pub const SIP_PORT: u16 = 5060;
pub const DIAMETER_PORT: u16 = 3868;
const SIP_TLS_PORT: u16 = 5061;
pub const DIAMETER_TLS_PORT: u16 = 5868;
pub const PORTS: [u16; 4] = [SIP_PORT, DIAMETER_PORT, SIP_TLS_PORT, DIAMETER_TLS_PORT];

pub const SDP: &str = "application/sdp";
pub const MCPTT_INFO: &str = "application/vnd.3gpp.mcptt-info+xml";
pub const LOCATION_INFO: &str = "application/vnd.3gpp.mcptt-location-info+xml";

/// What the decoders read, far above any real use. A message beyond these is not judged.
pub mod limits {
    /// A message of this size still fits one packet of the evidence.
    pub const OCTETS: usize = 65_000;
    pub const HEADERS: usize = 256;
    pub const PARTS: usize = 32;
    /// Of multipart bodies, and of grouped AVPs.
    pub const NESTING: usize = 8;
    pub const XML_NESTING: usize = 32;
}

pub(super) struct OnNetwork;

impl Coding for OnNetwork {
    fn decode_first(&self, _: Codec, payload: &Bytes) -> Decoded {
        decode(payload).into_iter().next().unwrap_or_default()
    }

    fn decode_all(&self, _: Codec, datagram: &Datagram, _: &[u16]) -> Vec<Decoded> {
        decode(&datagram.payload)
    }

    fn parts(&self, _: Codec, message: &Message) -> Result<Parts, EncodeError> {
        Err(EncodeError::NeedsSession(message.kind))
    }
}

/// One message; a GAR or GAA gives one for each bearer in it.
pub fn decode(payload: &Bytes) -> Vec<Decoded> {
    let unreadable = |why: &str| vec![Decoded::of_anomaly(Anomaly::Unreadable { why: why.to_owned() })];
    match Protocol::of(payload) {
        Some(Protocol::Tls) => unreadable("the traffic is encrypted with TLS"),
        Some(Protocol::SigComp) => unreadable("the traffic is compressed with SigComp"),
        Some(Protocol::KeepAlive) => vec![Decoded::of_kind(MessageType::KeepAlive)],
        Some(Protocol::Diameter) => mb2::decode(payload),
        // SIP is text, so this is a Diameter header gone wrong.
        None if matches!(payload[..], [1, ..] | [_, 0, ..]) => mb2::decode(payload),
        Some(Protocol::Sip) | None => vec![fields::decode(payload)],
    }
}

impl Decoded {
    fn of_kind(kind: MessageType) -> Decoded {
        Decoded { message: Some(Message::new(kind)), ..Decoded::default() }
    }

    fn of_anomaly(anomaly: Anomaly) -> Decoded {
        Decoded { anomalies: vec![anomaly], ..Decoded::default() }
    }

    /// Why its sender's calls cannot be tested, if the message shows that.
    pub(crate) fn obstacle(&self) -> Option<&str> {
        const IPSEC: &str = "the client asks for IPsec (Security-Client), which the tester does not set up";
        self.message().map_or(self.unreadable(), |message| message.ies.has(Ie::SecurityClient).then_some(IPSEC))
    }

    /// Why the message cannot be judged, though nothing may be wrong with it.
    pub(crate) fn unreadable(&self) -> Option<&str> {
        self.anomalies.iter().find_map(|anomaly| match anomaly {
            Anomaly::Unreadable { why } => Some(why.as_str()),
            _ => None,
        })
    }
}

impl Message {
    /// emergency-ind, alert-ind and imminentperil-ind.
    pub(crate) fn indicators(&self) -> [Option<bool>; 3] {
        [Ie::EmergencyInd, Ie::AlertInd, Ie::ImminentPerilInd].map(|ie| self.ies.boolean(ie))
    }

    /// The call type that the indicators ask for or tell of; basic for a cancel.
    pub(crate) fn raises(&self) -> Option<CallType> {
        match [Ie::EmergencyInd, Ie::ImminentPerilInd].map(|ie| self.ies.boolean(ie)) {
            [Some(true), _] => Some(CallType::Emergency),
            [_, Some(true)] => Some(CallType::ImminentPeril),
            [None, None] => None,
            _ => Some(CallType::Basic),
        }
    }
}

fn beyond(limit: usize, what: &str) -> Anomaly {
    Anomaly::Unreadable { why: format!("the message is beyond the tester's limit of {limit} {what}") }
}

macro_rules! slots {
    ($($ie:ident),* $(,)?) => { &[$(Slot(Ie::$ie, Format::V)),*] };
}

/// The IEs that a message can have.
#[rustfmt::skip]
pub fn layout(kind: MessageType) -> &'static [Slot] {
    use MessageType::*;
    match kind {
        KeepAlive => &[],
        _ if kind.family() == Family::Sip => slots![
            Method, RequestUri, Status, SipCallId, Cseq, FromTag, ToTag, Branch, Hops, ContactTags, AcceptContact,
            PreferredService, ResourcePriority, ForeignPriority, Warning, BodyParts, Sdp, SessionType, McpttRequestUri,
            CallingUserId, CallingGroupId, EmergencyInd, AlertInd, ImminentPerilInd, OriginatedBy, ClientId, Location,
            SecurityClient,
        ],
        GarActivate | GarModify | GarDeactivate | Gar | Gaa => slots![
            ApplicationId, HopByHop, EndToEnd, SessionId, AuthApplications, AuthSessionState, OriginHost, OriginRealm,
            DestinationRealm, ResultCode, SupportedFeatures, Tmgi, FlowId, ServiceArea, CellList, BearerResult,
            QosInformation, Qci, MaxBitrate, GuaranteedBitrate, OtherQos, Arp,
        ],
        _ => slots![
            ApplicationId, HopByHop, EndToEnd, SessionId, ResultCode, OriginHost, OriginRealm, HostIpAddress, VendorId,
            ProductName, AuthApplications,
        ],
    }
}
