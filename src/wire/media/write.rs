//! Floor control messages and RTP to octets.

use super::{APP, HEADER, NAME, QUEUE_INFO, QUEUED_USER, SSRC, SUBTYPES, Waiting, layout};
use crate::wire::layout::{Format, Slot};
use crate::wire::{Dialect, EncodeError, Ie, Message, MessageType, Parts, Value};

/// The payload type and the frame of our RTP: one AMR-WB frame that holds no speech.
const RTP_PAYLOAD_TYPE: u8 = 97;
const NO_DATA: [u8; 2] = [0xf7, 0xc0];

fn write_field(ie: Ie, id: u8, value: &[u8]) -> Result<Vec<u8>, EncodeError> {
    let length = u8::try_from(value.len()).map_err(|_| EncodeError::Unfit(ie, "255 octets at most"))?;
    let mut field = [&[id, length], value].concat();
    field.resize(field.len().next_multiple_of(4), 0);
    Ok(field)
}

fn write_ssrc(ssrc: u32) -> Vec<u8> {
    [&ssrc.to_be_bytes()[..], &[0, 0]].concat()
}

/// Makes the length in a floor control message's header cover all of `packet`.
pub fn set_length(packet: &mut [u8]) {
    let words = packet.len().div_ceil(4).saturating_sub(1) as u16;
    if let Some(length) = packet.get_mut(2..4) {
        length.copy_from_slice(&words.to_be_bytes());
    }
}

pub fn parts_in(dialect: Dialect, message: &Message) -> Result<Parts, EncodeError> {
    let (kind, ies) = (message.kind, &message.ies);
    let needed = |ie| ies.number(ie).ok_or(EncodeError::Missing(kind, ie));
    let sender = needed(Ie::Ssrc)?.to_be_bytes();
    let mut parts = Parts { header: Vec::new(), mandatory: Vec::new(), optional: Vec::new() };
    if dialect == Dialect::NistNs3 {
        return Ok(Parts { header: super::nist::packet(message, sender)?, ..parts });
    }
    if kind == MessageType::Rtp {
        // Each packet stands for 20 ms at 16 kHz.
        let sequence = ies.number(Ie::Sequence).unwrap_or(0);
        let (sequence, time) = ((sequence as u16).to_be_bytes(), sequence.wrapping_mul(320).to_be_bytes());
        parts.header = [&[0x80, RTP_PAYLOAD_TYPE], &sequence[..], &time, &sender, &NO_DATA].concat();
        return Ok(parts);
    }
    let subtype = match SUBTYPES.iter().find(|(_, known)| *known == kind) {
        Some((subtype, _)) => *subtype,
        None => match needed(Ie::Subtype)? {
            subtype @ 0..32 => subtype as u8,
            _ => return Err(EncodeError::Unfit(Ie::Subtype, "a smaller number")),
        },
    };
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
