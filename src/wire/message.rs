//! A message as a type and a set of IEs. Nothing here says whether it is a legal one.

use super::on_network::Arp;
use super::{CallType, Identifier, Ie, Text, Value, WireTime};
use crate::text::named_enum;
use crate::time::Span;
use serde::{Serialize, Serializer};

named_enum! {
    /// The type of a message.
    #[non_exhaustive]
    pub enum MessageType: "message" {
        Probe = "GROUP CALL PROBE",
        Announcement = "GROUP CALL ANNOUNCEMENT",
        Accept = "GROUP CALL ACCEPT",
        EmergencyEnd = "GROUP CALL EMERGENCY END",
        ImminentPerilEnd = "GROUP CALL IMMINENT PERIL END",
        PriorityEnded = "GROUP CALL PRIORITY ENDED",
        Broadcast = "GROUP CALL BROADCAST",
        BroadcastEnd = "GROUP CALL BROADCAST END",
        PrivateSetupRequest = "PRIVATE CALL SETUP REQUEST",
        PrivateRinging = "PRIVATE CALL RINGING",
        PrivateAccept = "PRIVATE CALL ACCEPT",
        PrivateReject = "PRIVATE CALL REJECT",
        PrivateRelease = "PRIVATE CALL RELEASE",
        PrivateReleaseAck = "PRIVATE CALL RELEASE ACK",
        PrivateAcceptAck = "PRIVATE CALL ACCEPT ACK",
        PrivateEmergencyCancel = "PRIVATE EMERGENCY CALL CANCEL",
        PrivateEmergencyCancelAck = "PRIVATE EMERGENCY CALL CANCEL ACK",
        Alert = "GROUP EMERGENCY ALERT",
        AlertAck = "GROUP EMERGENCY ALERT ACK",
        AlertCancel = "GROUP EMERGENCY ALERT CANCEL",
        AlertCancelAck = "GROUP EMERGENCY ALERT CANCEL ACK",
        PrivatePushRequest = "PRIVATE REMOTE VIDEO PUSH REQUEST",
        GroupPushRequest = "GROUP REMOTE VIDEO PUSH REQUEST",
        PushTrying = "VIDEO PUSH TRYING RESPONSE",
        NotifyPush = "NOTIFY VIDEO PUSH",
        FloorRequest = "FLOOR REQUEST",
        FloorGranted = "FLOOR GRANTED",
        FloorTaken = "FLOOR TAKEN",
        FloorDeny = "FLOOR DENY",
        FloorRelease = "FLOOR RELEASE",
        FloorPositionRequest = "FLOOR QUEUE POSITION REQUEST",
        FloorPositionInfo = "FLOOR QUEUE POSITION INFO",
        FloorIdle = "FLOOR IDLE",
        FloorRevoke = "FLOOR REVOKE",
        FloorAck = "FLOOR ACK",
        /// A floor control message of a subtype that is not known here:
        FloorOther = "FLOOR MESSAGE",
        Rtp = "RTP",
        /// What MCVideo sees of the messages that share its port:
        McpttMessage = "MCPTT MESSAGE",
        McdataCarrier = "MCDATA MESSAGE CARRIER",
        McvideoCarrier = "MCVIDEO MESSAGE CARRIER",
        SipInvite = "INVITE",
        SipReInvite = "RE-INVITE",
        SipAck = "ACK",
        SipBye = "BYE",
        SipCancel = "CANCEL",
        SipInfo = "INFO",
        SipUpdate = "UPDATE",
        SipRegister = "REGISTER",
        SipPublish = "PUBLISH",
        SipSubscribe = "SUBSCRIBE",
        SipNotify = "NOTIFY",
        SipOptions = "OPTIONS",
        SipMessage = "MESSAGE",
        SipRefer = "REFER",
        /// A request with another method:
        SipRequest = "SIP REQUEST",
        SipResponse = "SIP RESPONSE",
        KeepAlive = "KEEP-ALIVE",
        Cer = "CER",
        Cea = "CEA",
        Dwr = "DWR",
        Dwa = "DWA",
        Dpr = "DPR",
        Dpa = "DPA",
        GarActivate = "GAR ACTIVATE",
        GarModify = "GAR MODIFY",
        GarDeactivate = "GAR DEACTIVATE",
        /// A GCS-Action-Request that is about no bearer:
        Gar = "GAR",
        Gaa = "GAA",
        DiameterOther = "DIAMETER MESSAGE",
    }
}

/// The set of procedures a message belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Family {
    GroupCall,
    Broadcast,
    PrivateCall,
    Alert,
    /// Floor control and RTP, on the ports of a call's SDP.
    Media,
    /// Decoded, and not judged.
    VideoPush,
    /// Traffic of another service that shares the port.
    OtherService,
    Sip,
    Diameter,
}

impl Family {
    pub fn is_on_network(self) -> bool {
        matches!(self, Family::Sip | Family::Diameter)
    }
}

impl MessageType {
    pub(crate) fn family(self) -> Family {
        use MessageType::*;
        match self {
            Probe | Announcement | Accept | EmergencyEnd | ImminentPerilEnd | PriorityEnded => Family::GroupCall,
            Broadcast | BroadcastEnd => Family::Broadcast,
            PrivateSetupRequest | PrivateRinging | PrivateAccept | PrivateReject => Family::PrivateCall,
            PrivateRelease | PrivateReleaseAck | PrivateAcceptAck => Family::PrivateCall,
            PrivateEmergencyCancel | PrivateEmergencyCancelAck => Family::PrivateCall,
            Alert | AlertAck | AlertCancel | AlertCancelAck => Family::Alert,
            FloorRequest | FloorGranted | FloorTaken | FloorDeny | FloorRelease | Rtp => Family::Media,
            FloorPositionRequest | FloorPositionInfo | FloorIdle | FloorRevoke | FloorAck | FloorOther => Family::Media,
            PrivatePushRequest | GroupPushRequest | PushTrying | NotifyPush => Family::VideoPush,
            McpttMessage | McdataCarrier | McvideoCarrier => Family::OtherService,
            SipInvite | SipReInvite | SipAck | SipBye | SipCancel | SipInfo | SipUpdate | SipRegister => Family::Sip,
            SipPublish | SipSubscribe | SipNotify | SipOptions | SipMessage | SipRefer => Family::Sip,
            SipRequest | SipResponse | KeepAlive => Family::Sip,
            Cer | Cea | Dwr | Dwa | Dpr | Dpa | DiameterOther => Family::Diameter,
            GarActivate | GarModify | GarDeactivate | Gar | Gaa => Family::Diameter,
        }
    }

    /// The call type that this message ends, if it is one of the two END messages.
    pub(crate) fn ends(self) -> Option<CallType> {
        match self {
            MessageType::EmergencyEnd => Some(CallType::Emergency),
            MessageType::ImminentPerilEnd => Some(CallType::ImminentPeril),
            _ => None,
        }
    }
}

/// A message: its type and its IEs.
#[derive(Clone, Debug)]
pub struct Message {
    pub(crate) kind: MessageType,
    pub(crate) ies: Ies,
}

impl Message {
    /// A message with no IEs yet.
    pub fn new(kind: MessageType) -> Message {
        Message { kind, ies: Ies::default() }
    }

    /// The message's type.
    pub fn kind(&self) -> MessageType {
        self.kind
    }

    /// The message with one IE set.
    pub fn with(mut self, ie: Ie, value: impl Into<Value>) -> Message {
        self.ies.set(ie, value);
        self
    }

    /// The value of an IE, if the message has it.
    pub fn get(&self, ie: Ie) -> Option<&Value> {
        self.ies.get(ie)
    }

    /// Every IE, in the order it was decoded or set.
    pub fn ies(&self) -> impl Iterator<Item = (Ie, &Value)> {
        self.ies.iter()
    }

    pub(crate) fn with_some(mut self, ie: Ie, value: Option<impl Into<Value>>) -> Message {
        self.ies.put(ie, value.map(Into::into));
        self
    }

    pub(crate) fn with_flag(self, ie: Ie, present: bool) -> Message {
        self.with_some(ie, present.then_some(Value::Present))
    }
}

/// At most one value per IE. A short list is faster than a map at this size.
#[derive(Clone, Debug, Default)]
pub struct Ies(pub(super) Vec<(Ie, Value)>);

macro_rules! typed_getters {
    ($($name:ident: $variant:ident -> $type:ty,)*) => {$(
        pub fn $name(&self, ie: Ie) -> Option<$type> {
            match self.get(ie)? {
                Value::$variant(value) => Some(*value),
                _ => None,
            }
        }
    )*};
}

impl Ies {
    pub fn get(&self, ie: Ie) -> Option<&Value> {
        self.0.iter().find(|(name, _)| *name == ie).map(|(_, value)| value)
    }

    pub fn has(&self, ie: Ie) -> bool {
        self.get(ie).is_some()
    }

    pub fn iter(&self) -> impl Iterator<Item = (Ie, &Value)> {
        self.0.iter().map(|(ie, value)| (*ie, value))
    }

    pub fn set(&mut self, ie: Ie, value: impl Into<Value>) {
        match self.0.iter_mut().find(|(name, _)| *name == ie) {
            Some((_, slot)) => *slot = value.into(),
            None => self.0.push((ie, value.into())),
        }
    }

    pub fn remove(&mut self, ie: Ie) {
        self.0.retain(|(name, _)| *name != ie);
    }

    pub fn put(&mut self, ie: Ie, value: Option<Value>) {
        match value {
            Some(value) => self.set(ie, value),
            None => self.remove(ie),
        }
    }

    typed_getters! {
        identifier: Identifier -> Identifier,
        number: Number -> u32,
        time: Time -> WireTime,
        boolean: Boolean -> bool,
    }

    pub fn octets(&self, ie: Ie) -> Option<&[u8]> {
        match self.get(ie)? {
            Value::Octets(octets) => Some(octets.as_bytes()),
            _ => None,
        }
    }

    pub fn arp(&self) -> Option<Arp> {
        match self.get(Ie::Arp)? {
            Value::Arp(arp) => Some(*arp),
            _ => None,
        }
    }

    pub fn text(&self, ie: Ie) -> Option<&Text> {
        match self.get(ie)? {
            Value::Text(text) => Some(text),
            _ => None,
        }
    }

    pub fn call_type(&self) -> Option<CallType> {
        match self.get(Ie::CallType)? {
            Value::CallType(call_type) => Some(*call_type),
            _ => None,
        }
    }

    pub fn refresh_interval(&self) -> Option<Span> {
        self.number(Ie::RefreshInterval).map(|millis| Span::millis(millis.into()))
    }
}

impl Serialize for Ies {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter())
    }
}
