//! Tunnels. One that rides on UDP refuses what is not its own, which is then read as a plain datagram.

use super::{ETHERNET, IP, Next, RADIOTAP, Rest, SCTP, TCP, UDP, WIFI, ip_length, number, word};
use crate::capture::Skip;

pub fn gre(rest: &mut Rest) -> Result<Next, Skip> {
    const SEQUENCE: u16 = 0x1000;
    let header = rest.take_way(4)?;
    let (flags, protocol) = (word(header, 0), word(header, 2));
    if flags & 0x4f7e != 0 {
        return Err(Skip::Unreadable);
    }
    // The checksum, the key, the sequence number and PPTP's acknowledgement take four octets each.
    rest.take(4 * (flags & 0xb080).count_ones() as usize)?;
    match protocol {
        _ if rest.octets.is_empty() && !rest.is_cut => Err(Skip::LinkControl),
        // ERSPAN type I has no header of its own, and is told by having no sequence number.
        0x88be if flags & SEQUENCE == 0 => Ok(ETHERNET),
        _ => Ok(Next::EtherType(protocol)),
    }
}

pub fn erspan3(rest: &mut Rest) -> Result<Next, Skip> {
    rest.take_way(4)?;
    let flags = word(rest.take(8)?, 6);
    rest.take(8 * usize::from(flags & 1))?;
    Ok(if flags >> 10 & 0x1f == 2 { IP } else { ETHERNET })
}

pub fn vxlan(rest: &mut Rest) -> Result<Next, Skip> {
    match rest.take_way(8)? {
        // The generic protocol extension names what follows.
        [0x0c, 0, 0, 1 | 2, .., 0] => Ok(IP),
        [0x08, 0, 0, 0, .., 0] | [0x0c, 0, 0, 3, .., 0] | [0x88, .., 0] => Ok(ETHERNET),
        _ => Err(Skip::Unreadable),
    }
}

pub fn geneve(rest: &mut Rest) -> Result<Next, Skip> {
    let header = rest.take_way(8)?;
    if header[0] >> 6 != 0 || !matches!(word(header, 2), 0x6558 | 0x0800 | 0x86dd) {
        return Err(Skip::Unreadable);
    }
    rest.take(4 * usize::from(header[0])).map(|_| Next::EtherType(word(header, 2)))
}

pub fn tzsp(rest: &mut Rest) -> Result<Next, Skip> {
    let next = match rest.take_way(4)? {
        [1, 0 | 1, 0, 1] => ETHERNET,
        [1, 0 | 1, 0, 18] => WIFI,
        [1, 0 | 1, 0, 126] => RADIOTAP,
        [1, 0 | 1, 0, link @ (119 | 163)] => Next::Link((*link).into()),
        [1, 0 | 1, 0, 127] => Next::Link(163),
        _ => return Err(Skip::Unreadable),
    };
    loop {
        match rest.take(1)? {
            [0] => {}
            [1] => return Ok(next),
            _ => drop(rest.take(1).and_then(|length| rest.take(length[0].into()))?),
        }
    }
}

pub fn gtp_u(rest: &mut Rest) -> Result<Next, Skip> {
    const USER_DATA: u8 = 255;
    let header = rest.take(8)?;
    if header[0] >> 4 != 3 || header[1] != USER_DATA {
        return Err(Skip::Unreadable);
    }
    rest.passes(number(&header[4..]));
    if header[0] & 7 != 0 {
        // Each extension header ends in the type of the next.
        let mut has_more = rest.take(4)?[3] != 0 && header[0] & 4 != 0;
        while has_more {
            let length = 4 * usize::from(rest.peek(1)?[0]);
            has_more = *rest.take(length)?.last().ok_or(Skip::Unreadable)? != 0;
        }
    }
    Ok(rest.ip_or_ethernet())
}

/// Nothing in a packet says that it is not encrypted, or how long its integrity check is. So each length is
/// tried, and one is believed if the trailer before it names a header that fits the payload exactly.
pub fn esp(rest: &mut Rest) -> Result<Next, Skip> {
    rest.take_way(4)?;
    rest.take(4)?;
    let guesses = [(0, 12), (0, 16), (0, 24), (0, 32), (8, 16), (0, 0)];
    let plain = guesses.into_iter().find_map(|(vector, check)| {
        let body = rest.octets.get(vector..rest.octets.len().checked_sub(check)?)?;
        let (&[padding, protocol], body) = body.split_last_chunk().map(|(body, trailer)| (trailer, body))?;
        let (payload, padding) = body.split_at(body.len().checked_sub(padding.into())?);
        let fits = match protocol {
            4 | 41 => ip_length(payload) == Some(payload.len()),
            UDP => payload.len() >= 8 && usize::from(word(payload, 4)) == payload.len(),
            TCP => payload.len() >= 20 && payload[12] >= 0x50 && payload[12] & 0x0f == 0 && word(payload, 18) == 0,
            SCTP => payload.len() >= 16 && payload[12] < 15 && usize::from(word(payload, 14)) <= payload.len() - 12,
            _ => padding.len() >= 3,
        };
        let is_counted = padding.iter().zip(1..=255).all(|(octet, count)| *octet == count);
        (fits && (is_counted || matches!(protocol, 4 | 41 | UDP | TCP))).then_some((payload, protocol))
    });
    let (payload, protocol) = plain.filter(|_| !rest.is_cut).ok_or(Skip::Protocol(super::ESP))?;
    rest.octets = payload;
    Ok(Next::Protocol(protocol))
}
