//! What travels on the ports of a call's SDP: floor control (RTCP APP packets), and RTP.

mod nist;
mod read;
mod write;

pub use read::{decode, is_floor_control, is_media, is_media_in, is_protected};
pub use write::{parts_in, set_length};

use super::layout::{Format, Slot};
use super::{Ie, MessageType, Text};
use serde::Serialize;
use std::fmt;

const APP: u8 = 204;
const NAME: &[u8] = b"MCPT";
const HEADER: usize = 12;
/// In the subtype, this asks for a Floor Ack.
const ACKNOWLEDGE: u8 = 0x10;

const QUEUE_INFO: u8 = 3;
const QUEUE_SIZE: u8 = 7;
const QUEUED_USER: u8 = 9;
const SSRC: u8 = 14;
/// What early Release 13 called fields 0 to 13.
pub const OLD_IDS: [u8; 14] = [102, 103, 104, 105, 106, 108, 109, 110, 111, 112, 113, 114, 115, 116];

#[rustfmt::skip]
pub const SUBTYPES: [(u8, MessageType); 10] = {
    use MessageType::*;
    [
        (0, FloorRequest), (1, FloorGranted), (2, FloorTaken), (3, FloorDeny), (4, FloorRelease), (5, FloorIdle),
        (6, FloorRevoke), (8, FloorPositionRequest), (9, FloorPositionInfo), (10, FloorAck),
    ]
};

/// The message that a 5-bit subtype stands for. Only some have a form that asks for a Floor Ack.
pub fn kind_of(subtype: u8) -> MessageType {
    let plain = if matches!(subtype, 17..=21 | 25) { subtype - ACKNOWLEDGE } else { subtype };
    SUBTYPES.iter().find(|(known, _)| *known == plain).map_or(MessageType::FloorOther, |(_, kind)| *kind)
}

/// The bits of the Floor Indicator that off-network calls use.
pub mod indicator {
    pub const NORMAL: u32 = 0x8000;
    pub const BROADCAST: u32 = 0x4000;
    pub const EMERGENCY: u32 = 0x1000;
    pub const IMMINENT_PERIL: u32 = 0x0800;
    pub const QUEUEING: u32 = 0x0400;

    pub fn of(call_type: super::super::CallType) -> u32 {
        use super::super::CallType::*;
        match call_type {
            Broadcast => BROADCAST,
            Emergency | EmergencyPrivate => EMERGENCY,
            ImminentPeril => IMMINENT_PERIL,
            _ => NORMAL,
        }
    }
}

/// One user in the queue that a Floor Granted hands over.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize)]
pub struct Waiting {
    pub(crate) ssrc: u32,
    pub(crate) user: Text,
    pub(crate) position: u8,
    pub(crate) priority: u8,
}

impl fmt::Display for Waiting {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} at position {} with priority {}", self.user, self.position, self.priority)
    }
}

const SENDER: Slot = Slot(Ie::Ssrc, Format::V);
const PRIORITY: Slot = Slot(Ie::FloorPriority, Format::Field(0));
const DURATION: Slot = Slot(Ie::Duration, Format::Field(1));
const CAUSE: Slot = Slot(Ie::RejectCause, Format::Field(2));
const POSITION: Slot = Slot(Ie::QueuePosition, Format::Field(QUEUE_INFO));
const QUEUE_PRIORITY: Slot = Slot(Ie::QueuePriority, Format::Field(QUEUE_INFO));
const PARTY: Slot = Slot(Ie::GrantedParty, Format::Field(4));
const USER: Slot = Slot(Ie::UserId, Format::Field(6));
const SIZE: Slot = Slot(Ie::QueueSize, Format::Field(QUEUE_SIZE));
const QUEUE: Slot = Slot(Ie::Queue, Format::Field(SSRC));
const QUEUED: Slot = Slot(Ie::QueuedUser, Format::Field(QUEUED_USER));
const INDICATOR: Slot = Slot(Ie::FloorIndicator, Format::Field(13));
const SUBJECT: Slot = Slot(Ie::SubjectSsrc, Format::Field(SSRC));
/// The fields that are read in any message, in any order.
pub const READ: [Slot; 10] = [PRIORITY, DURATION, CAUSE, POSITION, PARTY, USER, SIZE, QUEUED, INDICATOR, SUBJECT];

/// The fields that we send in a message, in order.
pub fn layout(kind: MessageType) -> &'static [Slot] {
    use MessageType::*;
    match kind {
        Rtp => &[SENDER, Slot(Ie::Sequence, Format::V)],
        FloorRequest => &[SENDER, PRIORITY, USER, INDICATOR],
        FloorGranted => &[SENDER, DURATION, SUBJECT, PRIORITY, USER, SIZE, QUEUE, INDICATOR],
        FloorTaken => &[SENDER, PARTY, USER, INDICATOR, SUBJECT],
        FloorDeny => &[SENDER, CAUSE, USER, INDICATOR],
        FloorPositionInfo => &[SENDER, USER, SUBJECT, QUEUED, POSITION, QUEUE_PRIORITY, INDICATOR],
        FloorOther => &[Slot(Ie::Subtype, Format::V), SENDER, PRIORITY, USER, INDICATOR],
        _ => &[SENDER, USER, INDICATOR],
    }
}
