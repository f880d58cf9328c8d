//! What travels on the ports of a call's SDP: floor control (RTCP APP packets), and RTP.

use super::layout::{Format, Slot};
use super::{Anomaly, Decoded, Dialect, EncodeError, Ie, Ies, Kind, Message, MessageType, Parts, Text, Value};
use bytes::Bytes;
use nom::bytes::complete::take;
use nom::multi::length_data;
use nom::number::complete::{be_u8, be_u16, be_u32};
use nom::{IResult, Parser};
use serde::Serialize;
use std::fmt;

const APP: u8 = 204;
const NAME: &[u8] = b"MCPT";
const HEADER: usize = 12;
/// The payload type and the frame of our RTP: one AMR-WB frame that holds no speech.
const RTP_PAYLOAD_TYPE: u8 = 97;
const NO_DATA: [u8; 2] = [0xf7, 0xc0];

const QUEUE_INFO: u8 = 3;
const QUEUE_SIZE: u8 = 7;
const QUEUED_USER: u8 = 9;
const SSRC: u8 = 14;
/// What early Release 13 called fields 0 to 13.
const OLD_IDS: [u8; 14] = [102, 103, 104, 105, 106, 108, 109, 110, 111, 112, 113, 114, 115, 116];

#[rustfmt::skip]
const SUBTYPES: [(u8, MessageType); 10] = {
    use MessageType::*;
    [
        (0, FloorRequest), (1, FloorGranted), (2, FloorTaken), (3, FloorDeny), (4, FloorRelease), (5, FloorIdle),
        (6, FloorRevoke), (8, FloorPositionRequest), (9, FloorPositionInfo), (10, FloorAck),
    ]
};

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
const READ: [Slot; 10] = [PRIORITY, DURATION, CAUSE, POSITION, PARTY, USER, SIZE, QUEUED, INDICATOR, SUBJECT];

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
        _ => &[SENDER, USER, INDICATOR],
    }
}

pub fn is_floor_control(payload: &[u8]) -> bool {
    payload.get(1) == Some(&APP) && payload.get(8..HEADER) == Some(NAME)
}

/// Whether the first octet has the version of RTP and RTCP. No MONP datagram starts so.
pub fn is_media(payload: &[u8]) -> bool {
    payload.first().is_some_and(|octet| octet >> 6 == 2)
}

/// Every floor control message in a datagram; or its RTP packet; or nothing, for other RTCP.
pub fn decode(dialect: Dialect, datagram: &Bytes) -> Vec<Decoded> {
    let (mut all, mut rest) = (Vec::new(), &datagram[..]);
    while is_floor_control(rest) && all.len() < 16 {
        let counted = usize::from(u16::from_be_bytes([rest[2], rest[3]]));
        let length = if dialect == Dialect::NistNs3 { counted + 4 } else { (counted + 1) * 4 };
        let offset = datagram.len() - rest.len();
        let (packet, after) = rest.split_at(length.clamp(HEADER, rest.len()));
        let mut decoded = floor_message(dialect, datagram, packet, offset);
        if length != packet.len() {
            decoded.anomalies.push(Anomaly::BadPacketLength { offset: offset + 2, stated: length, actual: rest.len() });
        }
        all.push(decoded);
        rest = after;
    }
    let is_rtcp = datagram.get(1).is_some_and(|kind| (192..=223).contains(kind));
    let header: IResult<_, _, ()> = (be_u16, be_u16, be_u32, be_u32).parse(&datagram[..]);
    if let (false, Ok((_, (_, sequence, _, ssrc)))) = (is_rtcp, header) {
        let mut decoded = Decoded { message: Some(Message::new(MessageType::Rtp)), ..Decoded::default() };
        decoded.add(2, Ie::Sequence, u32::from(sequence).into());
        decoded.add(8, Ie::Ssrc, ssrc.into());
        all.push(decoded);
    }
    all
}

fn number(octets: &[u8]) -> u32 {
    octets.iter().take(4).fold(0, |number, octet| number << 8 | u32::from(*octet))
}

fn field(dialect: Dialect, input: &[u8]) -> IResult<&[u8], (u8, &[u8]), ()> {
    let (rest, id) = be_u8(input)?;
    let id = OLD_IDS.iter().position(|old| *old == id).map_or(id, |new| new as u8);
    let (rest, value) = match (dialect, id) {
        (Dialect::NistNs3, SSRC) => take(6usize).parse(be_u8(rest)?.0)?,
        (_, 192..) => length_data(be_u16).parse(rest)?,
        _ => length_data(be_u8).parse(rest)?,
    };
    let padding = if dialect == Dialect::NistNs3 { 0 } else { (rest.len().wrapping_sub(input.len())) % 4 };
    Ok((&rest[padding.min(rest.len())..], (id, value)))
}

fn floor_message(dialect: Dialect, datagram: &Bytes, packet: &[u8], start: usize) -> Decoded {
    let nist = dialect == Dialect::NistNs3;
    // Bit 0x10 asks for an acknowledgement, and leaves the message what it is.
    let Some((_, kind)) = SUBTYPES.iter().find(|(subtype, _)| *subtype == packet[0] & 0x0f) else {
        return Decoded { message: Some(Message::new(MessageType::FloorOther)), ..Decoded::default() };
    };
    let mut decoded = Decoded { message: Some(Message::new(*kind)), ..Decoded::default() };
    decoded.add(start + 4, Ie::Ssrc, number(&packet[4..]).into());
    let user = |octets: &[u8]| if nist { number(octets).to_string().into() } else { Text(datagram.slice_ref(octets)) };
    // NIST's packets end in eight zero octets that are no field.
    let end = packet.len().saturating_sub(if nist { 8 } else { 0 }).max(HEADER);
    let (mut rest, mut queue, mut expected, mut queue_at) = (&packet[HEADER..end], Vec::<Waiting>::new(), 0, None);
    while !rest.is_empty() {
        let offset = start + end - rest.len();
        if nist
            && queue.len() < expected
            && queue.last().is_none_or(|last| !last.user.0.is_empty() && rest[0] != QUEUE_INFO)
        {
            // NIST writes a waiting user's SSRC with no ID and no length.
            queue.push(Waiting { ssrc: number(rest), ..Waiting::default() });
            rest = rest.get(4..).unwrap_or_default();
            continue;
        }
        let Ok((after, (id, value))) = field(dialect, rest) else {
            decoded.anomalies.push(Anomaly::Unskippable { offset, iei: rest[0] });
            break;
        };
        rest = after;
        let slot = READ.iter().find(|slot| slot.1 == Format::Field(id));
        let size = slot.map_or(0, |slot| if slot.0.kind() == Kind::Id { 1 } else { slot.0.kind().size().max(2) });
        match (slot, queue.last_mut()) {
            (None, _) => {}
            (Some(Slot(ie, _)), _) if value.len() < size => {
                decoded.anomalies.push(Anomaly::BadLength { ie: *ie, offset, length: value.len() });
                break;
            }
            // After Queue Size, these three describe the waiting users.
            (_, _) if id == SSRC && queue_at.is_some() => {
                queue.push(Waiting { ssrc: number(value), ..Waiting::default() })
            }
            (_, Some(waiting)) if id == QUEUED_USER => waiting.user = user(value),
            (_, Some(waiting)) if id == QUEUE_INFO => (waiting.position, waiting.priority) = (value[0], value[1]),
            (Some(Slot(ie, _)), _) => {
                let read =
                    if ie.kind() == Kind::Id { user(value).into() } else { number(&value[..ie.kind().size()]).into() };
                decoded.add(offset, *ie, read);
                if id == QUEUE_INFO {
                    decoded.add(offset, Ie::QueuePriority, u32::from(value[1]).into());
                } else if id == QUEUE_SIZE {
                    (expected, queue_at) = (number(&value[..2]) as usize, Some(start + end - rest.len()));
                }
            }
        }
    }
    if let Some(offset) = queue_at.filter(|_| !queue.is_empty()) {
        decoded.add(offset, Ie::Queue, Value::Queue(queue.into()));
    }
    decoded
}

fn write_field(ie: Ie, id: u8, value: &[u8]) -> Result<Vec<u8>, EncodeError> {
    let length = u8::try_from(value.len()).map_err(|_| EncodeError::Unfit(ie, "255 octets at most"))?;
    let mut field = [&[id, length], value].concat();
    field.resize(field.len().next_multiple_of(4), 0);
    Ok(field)
}

fn write_ssrc(ssrc: u32) -> Vec<u8> {
    [&ssrc.to_be_bytes()[..], &[0, 0]].concat()
}

/// Always in the standard's form.
pub fn parts(message: &Message) -> Result<Parts, EncodeError> {
    let (kind, ies): (_, &Ies) = (message.kind, &message.ies);
    let sender = ies.number(Ie::Ssrc).ok_or(EncodeError::Missing(kind, Ie::Ssrc))?.to_be_bytes();
    let mut parts = Parts { header: Vec::new(), mandatory: Vec::new(), optional: Vec::new() };
    if kind == MessageType::Rtp {
        // Each packet stands for 20 ms at 16 kHz.
        let sequence = ies.number(Ie::Sequence).unwrap_or(0);
        let (sequence, time) = ((sequence as u16).to_be_bytes(), sequence.wrapping_mul(320).to_be_bytes());
        parts.header = [&[0x80, RTP_PAYLOAD_TYPE], &sequence[..], &time, &sender, &NO_DATA].concat();
        return Ok(parts);
    }
    let (subtype, _) = SUBTYPES.iter().find(|(_, known)| *known == kind).ok_or(EncodeError::NoSuchMessage(kind))?;
    for &Slot(ie, format) in layout(kind) {
        let (Format::Field(id), Some(value)) = (format, ies.get(ie)) else { continue };
        if matches!(value, Value::Number(number) if u64::from(*number) >> (8 * ie.kind().size()) != 0) {
            return Err(EncodeError::Unfit(ie, "a smaller number"));
        }
        let octets = match (ie, value) {
            (Ie::QueuePriority, _) => continue,
            (_, Value::Queue(queue)) => {
                let triple = |waiting: &Waiting| {
                    let info = [waiting.position, waiting.priority];
                    [(SSRC, &write_ssrc(waiting.ssrc)[..]), (QUEUED_USER, waiting.user.as_bytes()), (QUEUE_INFO, &info)]
                        .map(|(id, value)| write_field(ie, id, value))
                };
                queue.iter().flat_map(triple).collect::<Result<Vec<_>, _>>()?.concat()
            }
            (_, Value::Text(text)) => write_field(ie, id, text.as_bytes())?,
            (Ie::SubjectSsrc, Value::Number(ssrc)) => write_field(ie, id, &write_ssrc(*ssrc))?,
            (Ie::FloorPriority, Value::Number(priority)) => write_field(ie, id, &[*priority as u8, 0])?,
            (Ie::QueuePosition, Value::Number(position)) => {
                write_field(ie, id, &[*position as u8, ies.number(Ie::QueuePriority).unwrap_or(0) as u8])?
            }
            (_, Value::Number(number)) => write_field(ie, id, &(*number as u16).to_be_bytes())?,
            _ => return Err(EncodeError::Unfit(ie, "another sort of value")),
        };
        parts.optional.push((ie, octets));
    }
    let words = (HEADER + parts.optional.iter().map(|(_, octets)| octets.len()).sum::<usize>()) / 4 - 1;
    parts.header = [&[0x80 | subtype, APP], &(words as u16).to_be_bytes()[..], &sender, NAME].concat();
    Ok(parts)
}
