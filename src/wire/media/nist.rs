//! Floor control and RTP as NIST's model reads them: every field of a message in a fixed order, with no padding.

use super::{APP, NAME, QUEUE_INFO, QUEUE_SIZE, QUEUED_USER, SSRC, SUBTYPES};
use crate::wire::{EncodeError, Ie, Message, MessageType, Text, Value};

const TRACK_INFO: u8 = 11;

/// The IDs of a message's fields, in order.
fn fields(kind: MessageType) -> Option<&'static [u8]> {
    use MessageType::*;
    Some(match kind {
        FloorRequest => &[13, 0, TRACK_INFO, 6],
        FloorGranted => &[1, SSRC, 0, 6, QUEUE_SIZE, TRACK_INFO, 13],
        FloorTaken => &[4, 5, 6, 8, TRACK_INFO, 13],
        FloorDeny => &[2, 6, TRACK_INFO, 13],
        FloorRelease => &[6, TRACK_INFO, 13],
        FloorPositionRequest => &[6, TRACK_INFO],
        FloorPositionInfo => &[6, SSRC, QUEUED_USER, QUEUE_INFO, TRACK_INFO, 13],
        _ => return None,
    })
}

fn id(ie: Ie, text: Option<&Text>) -> Result<[u8; 4], EncodeError> {
    let number = text.map_or(Ok(0), |text| text.lossy().parse::<u32>());
    number.map(u32::to_be_bytes).map_err(|_| EncodeError::Unfit(ie, "a 32-bit number in dialect nist-ns3"))
}

/// A field that the message has no value for is zero.
fn value(field: u8, message: &Message) -> Result<Vec<u8>, EncodeError> {
    let number = |ie| message.ies.number(ie).unwrap_or(0);
    let user = |ie| id(ie, message.ies.text(ie)).map(Vec::from);
    let short = |ie| (number(ie) as u16).to_be_bytes().to_vec();
    Ok(match field {
        0 => vec![number(Ie::FloorPriority) as u8, 0],
        1 => short(Ie::Duration),
        2 => short(Ie::RejectCause),
        QUEUE_INFO => vec![number(Ie::QueuePosition) as u8, number(Ie::QueuePriority) as u8],
        4 => user(Ie::GrantedParty)?,
        6 => user(Ie::UserId)?,
        QUEUED_USER => user(Ie::QueuedUser)?,
        TRACK_INFO => vec![0, 4, 0, 0, 0, 0],
        13 => short(Ie::FloorIndicator),
        SSRC => [&number(Ie::SubjectSsrc).to_be_bytes()[..], &[0, 0]].concat(),
        _ => vec![0, 0],
    })
}

/// The model reads as many waiting users as Queue Size says, so that is always their number.
fn queue(message: &Message) -> Result<Vec<u8>, EncodeError> {
    let users = if let Some(Value::Queue(users)) = message.get(Ie::Queue) { &users[..] } else { &[] };
    let mut octets = [[QUEUE_SIZE, 2], (users.len() as u16).to_be_bytes()].concat();
    for waiting in users {
        octets.extend(waiting.ssrc.to_be_bytes());
        octets.extend([QUEUED_USER, 4].into_iter().chain(id(Ie::Queue, Some(&waiting.user))?));
        octets.extend([QUEUE_INFO, 2, waiting.position, waiting.priority]);
    }
    Ok(octets)
}

pub fn packet(message: &Message, sender: [u8; 4]) -> Result<Vec<u8>, EncodeError> {
    let kind = message.kind;
    if kind == MessageType::Rtp {
        // Each packet stands for 20 ms, in units of 10 microseconds. The payload begins with its own length.
        let sequence = message.ies.number(Ie::Sequence).unwrap_or(0);
        let (number, time) = ((sequence as u16).to_be_bytes(), sequence.wrapping_mul(2000).to_be_bytes());
        return Ok([&[0, 0], &number[..], &time, &sender, &[0, 8, 0, 0, 0, 0, 0, 0]].concat());
    }
    let subtype = SUBTYPES.iter().find(|(_, known)| *known == kind).map(|(subtype, _)| *subtype);
    let (subtype, fields) = subtype.zip(fields(kind)).ok_or(EncodeError::NoSuchMessage(kind))?;
    let mut body = [&sender[..], NAME].concat();
    for &field in fields {
        if field == QUEUE_SIZE {
            body.extend(queue(message)?);
        } else {
            let value = value(field, message)?;
            body.extend([field, value.len() as u8].into_iter().chain(value));
        }
    }
    body.extend([0; 8]);
    Ok([&[0x80 | subtype, APP], &(body.len() as u16).to_be_bytes()[..], &body].concat())
}
