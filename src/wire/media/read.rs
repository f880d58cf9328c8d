//! Octets to floor control messages and RTP.

use super::{APP, HEADER, NAME, OLD_IDS, QUEUE_INFO, QUEUE_SIZE, QUEUED_USER, READ, SSRC, Waiting, kind_of};
use crate::wire::layout::{Format, Slot};
use crate::wire::{Anomaly, Decoded, Dialect, Family, Ie, Kind, Message, MessageType, Text, Value};
use bytes::Bytes;
use nom::bytes::complete::take;
use nom::multi::length_data;
use nom::number::complete::{be_u8, be_u16, be_u32};
use nom::{IResult, Parser};

/// The highest field ID that a known release has.
const LAST_ID: u8 = 24;
/// SRTCP adds at least its index and an 80-bit tag.
const SRTCP_PART: usize = 14;
const MOST_MESSAGES: usize = 16;
/// Bad fields are listed up to this many, so that a long run of them stays cheap.
const MOST_REMARKS: usize = 16;

pub fn is_floor_control(payload: &[u8]) -> bool {
    payload.get(1) == Some(&APP) && payload.get(8..HEADER) == Some(NAME)
}

/// Whether the first octet has the version of RTP and RTCP. No MONP datagram starts so.
pub fn is_media(payload: &[u8]) -> bool {
    payload.first().is_some_and(|octet| octet >> 6 == 2)
}

/// As [`is_media`], and also NIST's RTP, which has version 0 and a payload that begins with its own length.
pub fn is_media_in(dialect: Dialect, payload: &[u8]) -> bool {
    let is_nist_rtp = || {
        payload.first() == Some(&0)
            && payload.get(12..14).is_some_and(|size| number(size) as usize + 12 == payload.len())
    };
    is_media(payload) || (dialect == Dialect::NistNs3 && is_nist_rtp())
}

fn is_rtcp(payload: &[u8]) -> bool {
    payload.get(1).is_some_and(|kind| (192..=223).contains(kind))
}

/// What follows the RTCP packet that `payload` starts with.
fn after_packet(payload: &[u8]) -> Option<&[u8]> {
    payload.get((number(payload.get(2..4)?) as usize + 1) * 4..)
}

/// Whether this is RTCP packets to its very end, or nothing.
fn is_all_rtcp(mut rest: &[u8]) -> bool {
    while let Some(after) = after_packet(rest).filter(|_| is_media(rest) && is_rtcp(rest)) {
        rest = after;
    }
    rest.is_empty()
}

/// Whether this is known fields to its very end, as after a length that is too small.
fn is_all_fields(mut rest: &[u8]) -> bool {
    while let Ok((after, (..=LAST_ID, [_, ..]))) = field(Dialect::Standard, rest) {
        rest = after;
    }
    rest.is_empty()
}

/// Whether this is an APP packet under SRTCP: its name is hidden, or an SRTCP part follows it.
pub fn is_protected(payload: &[u8]) -> bool {
    let Some(name) = payload.get(8..HEADER).filter(|_| is_media(payload) && payload[1] == APP) else { return false };
    let Some(mut rest) = after_packet(payload) else { return false };
    while let Some(after) = after_packet(rest).filter(|_| is_floor_control(rest)) {
        rest = after;
    }
    let has_part = rest.len() >= SRTCP_PART && !is_floor_control(rest) && !is_all_rtcp(rest);
    (has_part && !is_all_fields(&payload[HEADER..])) || !name.is_ascii()
}

/// Every floor control message in a datagram; or its RTP packet; or nothing, for other RTCP.
pub fn decode(dialect: Dialect, datagram: &Bytes) -> Vec<Decoded> {
    if dialect == Dialect::Standard && is_protected(datagram) {
        let mut decoded = begin(MessageType::FloorOther);
        decoded.add(4, Ie::Ssrc, number(&datagram[4..]).into());
        decoded.anomalies.push(Anomaly::Unreadable { why: "the floor control message is protected with SRTCP".into() });
        return vec![decoded];
    }
    let (mut all, mut rest) = (Vec::new(), &datagram[..]);
    while is_floor_control(rest) && all.len() < MOST_MESSAGES {
        let counted = number(&rest[2..4]) as usize;
        let length = if dialect == Dialect::NistNs3 { counted + 4 } else { (counted + 1) * 4 };
        let offset = datagram.len() - rest.len();
        let (packet, after) = rest.split_at(length.clamp(HEADER, rest.len()));
        let mut decoded = floor_message(dialect, datagram, packet, offset);
        if length != packet.len() || !(is_floor_control(after) || is_all_rtcp(after)) {
            decoded.anomalies.push(Anomaly::BadPacketLength { offset: offset + 2, stated: length, actual: rest.len() });
        }
        all.push(decoded);
        rest = after;
    }
    let header: IResult<_, _, ()> = (be_u16, be_u16, be_u32, be_u32).parse(&datagram[..]);
    if let (false, Ok((_, (_, sequence, _, ssrc)))) = (is_rtcp(datagram), header) {
        let mut decoded = begin(MessageType::Rtp);
        decoded.add(2, Ie::Sequence, u32::from(sequence).into());
        decoded.add(8, Ie::Ssrc, ssrc.into());
        all.push(decoded);
    }
    all
}

impl Decoded {
    /// The message, if its receiver is to act on it. In floor control a bad optional field is merely left out.
    pub(crate) fn usable(&self) -> Option<&Message> {
        let spoils_all = |anomaly: &Anomaly| match anomaly {
            Anomaly::BadPacketLength { stated, actual, .. } => stated > actual,
            other => matches!(other, Anomaly::BadFirstOctet { .. }),
        };
        let still_counts = |message: &&Message| {
            message.kind.family() == Family::Media
                && message.ies.has(Ie::UserId)
                && !self.anomalies.iter().any(spoils_all)
        };
        self.well_formed().or_else(|| self.message().filter(still_counts))
    }
}

fn begin(kind: MessageType) -> Decoded {
    Decoded { message: Some(Message::new(kind)), ..Decoded::default() }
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

fn can_have_length(ie: Ie, length: usize) -> bool {
    match ie {
        Ie::SubjectSsrc => length == 6,
        // A phrase may follow the cause.
        Ie::RejectCause => length >= 2,
        _ if ie.kind() == Kind::Id => length > 0,
        _ => length == 2,
    }
}

fn floor_message(dialect: Dialect, datagram: &Bytes, packet: &[u8], start: usize) -> Decoded {
    let (nist, subtype) = (dialect == Dialect::NistNs3, packet[0] & 0x1f);
    let kind = kind_of(subtype);
    let mut decoded = begin(kind);
    if packet[0] - subtype != 0x80 {
        decoded.anomalies.push(Anomaly::BadFirstOctet { offset: start, found: packet[0] });
    }
    if kind == MessageType::FloorOther {
        decoded.add(start, Ie::Subtype, u32::from(subtype).into());
    }
    decoded.add(start + 4, Ie::Ssrc, number(&packet[4..]).into());
    if kind == MessageType::FloorOther {
        return decoded;
    }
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
        let Some(&Slot(ie, _)) = READ.iter().find(|slot| slot.1 == Format::Field(id)) else { continue };
        if !can_have_length(ie, value.len()) {
            if decoded.anomalies.len() < MOST_REMARKS {
                decoded.anomalies.push(Anomaly::BadLength { ie, offset, length: value.len() });
            }
            continue;
        }
        match queue.last_mut() {
            // After Queue Size, these three describe the waiting users.
            _ if id == SSRC && queue_at.is_some() => queue.push(Waiting { ssrc: number(value), ..Waiting::default() }),
            Some(waiting) if id == QUEUED_USER => waiting.user = user(value),
            Some(waiting) if id == QUEUE_INFO => (waiting.position, waiting.priority) = (value[0], value[1]),
            // NIST names a grantee from the queue in Queued User ID.
            _ if nist && id == QUEUED_USER && kind == MessageType::FloorGranted => {
                [Ie::UserId, ie].into_iter().for_each(|ie| decoded.add(offset, ie, user(value).into()))
            }
            _ if ie.kind() == Kind::Id => decoded.add(offset, ie, user(value).into()),
            _ => {
                decoded.add(offset, ie, number(&value[..ie.kind().size()]).into());
                if id == QUEUE_INFO {
                    decoded.add(offset, Ie::QueuePriority, u32::from(value[1]).into());
                } else if id == QUEUE_SIZE {
                    (expected, queue_at) = (number(value) as usize, Some(start + end - rest.len()));
                }
            }
        }
    }
    if let Some(offset) = queue_at.filter(|_| !queue.is_empty()) {
        decoded.add(offset, Ie::Queue, Value::Queue(queue.into()));
    }
    decoded
}
