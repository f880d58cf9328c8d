//! The message tables of each edition and dialect, as data for one decoder and one encoder.

use super::{Dialect, Family, Ie, MessageType};

/// A set of message tables. Editions clash: type 21 means two different things.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edition {
    Mcptt,
    PriorityId,
    Draft,
    Mcvideo,
    /// SIP and Diameter.
    OnNetwork,
}

/// The IE formats of TS 24.379 annex I. Those with an IEI are the optional ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    V,
    Lv,
    LvE,
    /// Everything up to the end of the datagram.
    Rest,
    /// T, or TV if the IE has a value.
    Tv(u8),
    TlvE(u8),
    /// An IEI, one octet, then LV-E. All after the IEI is kept as the value.
    TypedLvE(u8),
    /// A floor control field.
    Field(u8),
}

impl Format {
    pub fn iei(self) -> Option<u8> {
        match self {
            Format::Tv(iei) | Format::TlvE(iei) | Format::TypedLvE(iei) | Format::Field(iei) => Some(iei),
            Format::V | Format::Lv | Format::LvE | Format::Rest => None,
        }
    }
}

/// One row of a message table.
#[derive(Clone, Copy, Debug)]
pub struct Slot(pub Ie, pub Format);

const CALL_ID: Slot = Slot(Ie::CallId, Format::V);
const CALL_TYPE: Slot = Slot(Ie::CallType, Format::V);
const REFRESH: Slot = Slot(Ie::RefreshInterval, Format::V);
const START: Slot = Slot(Ie::CallStartTime, Format::V);
const CHANGED_AT: Slot = Slot(Ie::LastChangeTime, Format::V);
const CHANGED_BY: Slot = Slot(Ie::LastChangeUser, Format::LvE);
const GROUP: Slot = Slot(Ie::GroupId, Format::LvE);
const ORIGINATOR: Slot = Slot(Ie::OriginatingUser, Format::LvE);
const SENDER: Slot = Slot(Ie::SendingUser, Format::LvE);
const CALLER: Slot = Slot(Ie::Caller, Format::LvE);
const CALLEE: Slot = Slot(Ie::Callee, Format::LvE);
const SDP: Slot = Slot(Ie::Sdp, Format::LvE);
const COMMENCEMENT: Slot = Slot(Ie::Commencement, Format::V);
const REASON: Slot = Slot(Ie::Reason, Format::V);
const ORGANIZATION: Slot = Slot(Ie::Organization, Format::LvE);
const LOCATION: Slot = Slot(Ie::Location, Format::TlvE(0x78));
const CONFIRM: Slot = Slot(Ie::ConfirmMode, Format::Tv(0x80));
const PROBE_RESPONSE: Slot = Slot(Ie::ProbeResponse, Format::Tv(0x81));
const PRIORITY_ID: Slot = Slot(Ie::PriorityId, Format::V);
const OPTIONAL_PRIORITY_ID: Slot = Slot(Ie::PriorityId, Format::Tv(0x82));
const SHORT_CHANGED_BY: Slot = Slot(Ie::LastChangeUser, Format::Lv);
const REQUESTER: Slot = Slot(Ie::Requester, Format::LvE);
const VIDEO: Slot = Slot(Ie::VideoInformation, Format::TypedLvE(0x79));

/// The type of the MONP message that holds an MCVideo message.
pub const MCVIDEO_CARRIER: u8 = 22;
const PUSHES: [MessageType; 4] = {
    use MessageType::*;
    [PrivatePushRequest, GroupPushRequest, PushTrying, NotifyPush]
};

/// Types 1 to 20, which every MCPTT edition numbers alike.
const NUMBERED: [MessageType; 20] = {
    use MessageType::*;
    [
        Probe,
        Announcement,
        Accept,
        EmergencyEnd,
        ImminentPerilEnd,
        Broadcast,
        BroadcastEnd,
        PrivateSetupRequest,
        PrivateRinging,
        PrivateAccept,
        PrivateReject,
        PrivateRelease,
        PrivateReleaseAck,
        PrivateAcceptAck,
        PrivateEmergencyCancel,
        PrivateEmergencyCancelAck,
        Alert,
        AlertAck,
        AlertCancel,
        AlertCancelAck,
    ]
};

impl Edition {
    pub fn message_type(self, code: u8) -> Option<MessageType> {
        let index = |first: u8| usize::from(code - first);
        match code {
            _ if self == Edition::OnNetwork => None,
            // MCVideo has no private emergency cancel, so its numbers close up after that.
            129..=142 if self == Edition::Mcvideo => Some(NUMBERED[index(129)]),
            143..=146 if self == Edition::Mcvideo => Some(NUMBERED[16 + index(143)]),
            147..=150 if self == Edition::Mcvideo => Some(PUSHES[index(147)]),
            _ if self == Edition::Mcvideo => None,
            1..=20 => Some(NUMBERED[index(1)]),
            21 if self == Edition::PriorityId => Some(MessageType::PriorityEnded),
            21 => Some(MessageType::McdataCarrier),
            MCVIDEO_CARRIER => Some(MessageType::McvideoCarrier),
            _ => None,
        }
    }

    pub fn code(self, kind: MessageType) -> Option<u8> {
        (1..=u8::MAX).find(|code| self.message_type(*code) == Some(kind))
    }

    pub fn has(self, kind: MessageType) -> bool {
        match self {
            Edition::OnNetwork => matches!(kind.family(), Family::Sip | Family::Diameter),
            _ => self.code(kind).is_some() || kind.family() == Family::Media,
        }
    }

    /// The IEs of a MONP message in wire order, the mandatory ones first. Other protocols have their own tables.
    #[rustfmt::skip]
    pub(super) fn layout(self, dialect: Dialect, kind: MessageType) -> &'static [Slot] {
        use MessageType::*;
        let nist = dialect == Dialect::NistNs3;
        let priority_id = self == Edition::PriorityId;
        match kind {
            Probe => &[GROUP],
            Announcement if self == Edition::Draft => &[
                CALL_ID, CALL_TYPE, REFRESH, GROUP, SDP, ORIGINATOR, START, CHANGED_AT, SHORT_CHANGED_BY, CONFIRM,
            ],
            EmergencyEnd | ImminentPerilEnd if self == Edition::Draft => {
                &[CALL_ID, GROUP, SENDER, CHANGED_AT, SHORT_CHANGED_BY]
            }
            Announcement if nist => &[
                CALL_ID, CALL_TYPE, REFRESH, GROUP, SDP, ORIGINATOR, START, CHANGED_AT, CHANGED_BY,
                CONFIRM, PROBE_RESPONSE,
            ],
            Announcement if priority_id => &[
                CALL_ID, CALL_TYPE, REFRESH, START, CHANGED_AT, GROUP, SDP, ORIGINATOR, CHANGED_BY,
                CONFIRM, PROBE_RESPONSE, OPTIONAL_PRIORITY_ID,
            ],
            Announcement => &[
                CALL_ID, CALL_TYPE, REFRESH, START, CHANGED_AT, GROUP, SDP, ORIGINATOR, CHANGED_BY,
                CONFIRM, PROBE_RESPONSE,
            ],
            Accept => &[CALL_ID, CALL_TYPE, GROUP, SENDER],
            EmergencyEnd | ImminentPerilEnd if nist => &[CALL_ID, GROUP, CHANGED_AT, CHANGED_BY, ORIGINATOR],
            EmergencyEnd | ImminentPerilEnd if priority_id => {
                &[CALL_ID, PRIORITY_ID, CHANGED_AT, CHANGED_BY, GROUP, ORIGINATOR]
            }
            EmergencyEnd | ImminentPerilEnd => &[CALL_ID, CHANGED_AT, CHANGED_BY, GROUP, ORIGINATOR],
            PriorityEnded => {
                &[CALL_ID, CALL_TYPE, CHANGED_AT, GROUP, ORIGINATOR, CHANGED_BY, OPTIONAL_PRIORITY_ID]
            }
            Broadcast => &[CALL_ID, CALL_TYPE, ORIGINATOR, GROUP, SDP],
            BroadcastEnd => &[CALL_ID, GROUP, ORIGINATOR],
            PrivateSetupRequest => &[CALL_ID, COMMENCEMENT, CALL_TYPE, CALLER, CALLEE, SDP, LOCATION],
            PrivateAccept => &[CALL_ID, CALLER, CALLEE, SDP],
            PrivateReject => &[CALL_ID, REASON, CALLER, CALLEE],
            PrivateRinging | PrivateRelease | PrivateReleaseAck | PrivateAcceptAck
            | PrivateEmergencyCancel | PrivateEmergencyCancelAck => &[CALL_ID, CALLER, CALLEE],
            Alert => &[GROUP, ORIGINATOR, ORGANIZATION, LOCATION],
            AlertAck | AlertCancel | AlertCancelAck => &[GROUP, ORIGINATOR, SENDER],
            PrivatePushRequest => &[CALL_ID, REQUESTER, ORIGINATOR, Slot(Ie::RecipientUser, Format::LvE), VIDEO],
            GroupPushRequest => &[CALL_ID, REQUESTER, ORIGINATOR, Slot(Ie::RecipientGroup, Format::LvE), VIDEO],
            PushTrying => &[CALL_ID],
            NotifyPush => &[
                CALL_ID, Slot(Ie::PushResult, Format::V), Slot(Ie::Notifier, Format::LvE),
                Slot(Ie::NotifiedUser, Format::LvE), Slot(Ie::RecipientUser, Format::TlvE(0x7a)),
                Slot(Ie::RecipientGroup, Format::TlvE(0x7b)), Slot(Ie::Reason, Format::Tv(0x20)),
            ],
            McpttMessage | McdataCarrier | McvideoCarrier => &[Slot(Ie::Payload, Format::Rest)],
            _ => &[],
        }
    }
}

/// The octet sent by an implementation that reads a table's IEI "80" as the decimal number 80.
pub fn read_as_decimal(iei: u8) -> Option<u8> {
    let (tens, units) = (iei >> 4, iei & 0x0f);
    (iei >= 0x78 && tens <= 9 && units <= 9).then_some(tens * 10 + units)
}
