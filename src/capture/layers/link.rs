//! Link layers, and the headers that capture tools put in front of a packet.

use super::{ETHERNET, IP, Next, RADIOTAP, Rest, SCTP, TCP, UDP, WIFI, ip_length, number, word};
use crate::capture::Skip;
use std::net::IpAddr;

const SNAP: [u8; 3] = [0xaa, 0xaa, 0x03];

fn little_endian(octets: &[u8]) -> usize {
    octets.iter().rev().fold(0, |number, octet| number << 8 | usize::from(*octet))
}

pub fn ethernet(rest: &mut Rest) -> Result<Next, Skip> {
    // Mobile modems hand over bare IP packets on an interface that calls itself Ethernet.
    if let Some(length) = ip_length(rest.octets) {
        let has_usual_type = matches!(word(rest.octets, 12), 0x0800 | 0x86dd | 0x0806 | 0x8100 | 0x88a8);
        let fits = length == rest.octets.len() || (rest.is_cut && length > rest.octets.len());
        if fits && (rest.octets[0] == 0x45 || !has_usual_type) {
            return Ok(IP);
        }
    }
    let header = rest.take(14)?;
    rest.passes(number(&header[..4]) << 32 ^ number(&header[4..12]));
    Ok(Next::EtherType(word(header, 12)))
}

pub fn vlan(rest: &mut Rest) -> Result<Next, Skip> {
    rest.take_way(4).map(|tag| Next::EtherType(word(tag, 2)))
}

pub fn llc(rest: &mut Rest) -> Result<Next, Skip> {
    match rest.take(3)? {
        [0x06, 0x06, 0x03] => Ok(IP),
        header if header == SNAP => match rest.take(5)? {
            [0, 0, 0 | 0xf8, high, low] => Ok(Next::EtherType(u16::from_be_bytes([*high, *low]))),
            _ => Err(Skip::LinkControl),
        },
        _ => Err(Skip::LinkControl),
    }
}

fn cooked(hardware: u16, protocol: u16) -> Next {
    match (hardware, protocol) {
        (803, _) => RADIOTAP,
        (801, _) => WIFI,
        (_, 3) => ETHERNET,
        _ => Next::EtherType(protocol),
    }
}

pub fn linux_sll(rest: &mut Rest) -> Result<Next, Skip> {
    let (kind, header) = (rest.take_way(4)?, rest.take(12)?);
    Ok(cooked(word(kind, 2), word(header, 10)))
}

pub fn linux_sll2(rest: &mut Rest) -> Result<Next, Skip> {
    let header = rest.take(20)?;
    rest.passes(number(&header[4..11]));
    Ok(cooked(word(header, 8), word(header, 0)))
}

pub fn radiotap(rest: &mut Rest) -> Result<Next, Skip> {
    const HAS_CHECKSUM: u8 = 0x10;
    const PADDED: u8 = 0x20;
    const BAD_CHECKSUM: u8 = 0x40;
    let header = rest.take(little_endian(&rest.peek(4)?[2..]).max(8))?;
    // The flags come after the bitmaps of the fields that are present, and after the timer if that is one of them.
    let bitmaps = header[4..].chunks_exact(4).take_while(|bitmap| bitmap[3] & 0x80 != 0).count() + 1;
    let at = if header[4] & 1 == 0 { 4 + 4 * bitmaps } else { (4 + 4 * bitmaps).next_multiple_of(8) + 8 };
    let flags = header.get(at).filter(|_| header[4] & 2 != 0).copied().unwrap_or(0);
    if flags & HAS_CHECKSUM != 0 && !rest.is_cut {
        rest.octets = &rest.octets[..rest.octets.len().saturating_sub(4)];
    }
    rest.is_padded = flags & PADDED != 0;
    if flags & BAD_CHECKSUM == 0 { Ok(WIFI) } else { Err(Skip::DamagedOnAir) }
}

pub fn prism_or_avs(rest: &mut Rest) -> Result<Next, Skip> {
    let length = &rest.peek(8)?[4..];
    rest.take(little_endian(length).min(number(length) as usize).max(8)).map(|_| WIFI)
}

pub fn ppi(rest: &mut Rest) -> Result<Next, Skip> {
    let header = rest.take(little_endian(&rest.peek(4)?[2..]).max(8))?;
    Ok(Next::Link(little_endian(&header[4..6]) as u16))
}

pub fn wifi(rest: &mut Rest) -> Result<Next, Skip> {
    let &[kind, flags] = rest.peek(2)? else { return Err(Skip::Unreadable) };
    // Only data frames carry packets, and of those not the null ones.
    if kind & 0x4f != 0x08 {
        return Err(Skip::LinkControl);
    }
    let (has_qos, addresses_end) = (kind & 0x80 != 0, if flags & 3 == 3 { 30 } else { 24 });
    let length: usize = addresses_end + usize::from(has_qos) * if flags & 0x80 == 0 { 2 } else { 6 };
    let header = rest.take(if rest.is_padded { length.next_multiple_of(4) } else { length })?;
    rest.passes(number(&header[4..10]) << 16 ^ number(&header[10..16]));
    rest.is_retry = flags & 0x08 != 0;
    let qos = if has_qos { little_endian(&header[addresses_end..][..2]) } else { 0 };
    let is_aggregate = qos & 0x80 != 0;
    if flags & 0x40 != 0 {
        // Some drivers decrypt and leave the flag, with or without the cipher's header.
        let llc = if is_aggregate { 14 } else { 0 };
        let is_plain = |skipped: &usize| rest.octets.get(skipped + llc..).is_some_and(|body| body.starts_with(&SNAP));
        rest.take([0, 8, 4].into_iter().find(is_plain).ok_or(Skip::EncryptedWifi)?)?;
    }
    if flags & 0x04 != 0 || header[22] & 0x0f != 0 {
        return Err(Skip::WifiFragment);
    }
    if is_aggregate { Ok(Next::Subframe) } else { past_mesh_control(rest) }
}

pub fn wifi_subframe(rest: &mut Rest) -> Result<Next, Skip> {
    let length = usize::from(word(rest.take(14)?, 12));
    // Fewer octets than a header are padding, or a checksum that nothing announced.
    let after = rest.octets.get((14 + length).next_multiple_of(4) - 14..).filter(|after| after.len() >= 14);
    (rest.subframes, rest.octets) = (after.unwrap_or_default(), &rest.octets[..length.min(rest.octets.len())]);
    past_mesh_control(rest)
}

/// 802.11s puts six octets, and up to two addresses, in front of LLC.
fn past_mesh_control(rest: &mut Rest) -> Result<Next, Skip> {
    let length = 6 + 6 * usize::from(rest.peek(1)?[0]);
    if length <= 18 && rest.octets.get(length..).is_some_and(|body| body.starts_with(&SNAP)) {
        rest.take(length)?;
    }
    if rest.peek(3)? == SNAP { Ok(Next::Llc) } else { Err(Skip::Unreadable) }
}

pub fn ppp(rest: &mut Rest) -> Result<Next, Skip> {
    match rest.peek(2)? {
        // Cisco's HDLC shares a link type with PPP.
        [0x0f | 0x8f, 0] => return rest.take(4).map(|header| Next::EtherType(word(header, 2))),
        [0xff, 0x03] => drop(rest.take(2)?),
        _ => {}
    }
    let is_compressed = rest.peek(1)?[0] & 1 == 1;
    match number(rest.take(if is_compressed { 1 } else { 2 })?) as u16 {
        0x21 | 0x57 => Ok(IP),
        0x0281 | 0x0283 => Ok(Next::EtherType(0x8847)),
        0x8000.. => Err(Skip::LinkControl),
        protocol => Err(Skip::Ppp(protocol)),
    }
}

pub fn mpls(rest: &mut Rest) -> Result<Next, Skip> {
    while rest.take_way(4)?[2] & 1 == 0 {}
    let next = rest.ip_or_ethernet();
    // A pseudowire may start with a control word; so may a hardware address start with zeros.
    let is_usual = |at| rest.peek(at + 2).is_ok_and(|frame| matches!(word(frame, at), 0x0800 | 0x86dd | 0x8100));
    if next == ETHERNET && rest.peek(1)?[0] >> 4 == 0 && (is_usual(16) || !is_usual(12)) {
        rest.take(4)?;
    }
    Ok(next)
}

pub fn nflog(rest: &mut Rest) -> Result<Next, Skip> {
    rest.take_way(4)?;
    loop {
        // In the byte order of the host that wrote it. No type is above 255.
        let header = rest.take(4)?;
        let read = |octets: &[u8]| if header[3] == 0 { little_endian(octets) } else { number(octets) as usize };
        let length = read(&header[..2]).checked_sub(4).ok_or(Skip::Unreadable)?.next_multiple_of(4);
        match read(&header[2..]) {
            9 => return Ok(IP),
            // The hook, and the interfaces in and out.
            1 | 4 | 5 => drop(rest.take_way(length)?),
            _ => drop(rest.take(length)?),
        }
    }
}

/// What Wireshark writes for "Export PDUs": tags, then a PDU of the protocol that one of them names.
pub fn exported_pdu(rest: &mut Rest) -> Result<Next, Skip> {
    let (mut name, mut hosts, mut ports) = (&[][..], [None; 2], [0; 2]);
    loop {
        let header = rest.take(4)?;
        let (tag, value) = (usize::from(word(header, 0)), rest.take(word(header, 2).into())?);
        match tag {
            0 => break,
            12 => name = value.split(|octet| *octet == 0).next().unwrap_or_default(),
            20 | 21 => hosts[tag - 20] = value.first_chunk::<4>().map(|octets| IpAddr::from(*octets)),
            22 | 23 => hosts[tag - 22] = value.first_chunk::<16>().map(|octets| IpAddr::from(*octets)),
            25 | 26 => ports[tag - 25] = number(value) as u16,
            _ => {}
        }
    }
    rest.hosts = hosts[0].zip(hosts[1]);
    match name {
        b"ip" | b"ipv4" | b"ipv6" | b"raw" | b"raw_ip" => Ok(IP),
        _ if name.starts_with(b"eth") => Ok(ETHERNET),
        _ if rest.hosts.is_none() => Err(Skip::NoAddresses),
        b"udp" => Ok(Next::Protocol(UDP)),
        b"tcp" => Ok(Next::Protocol(TCP)),
        b"sctp" => Ok(Next::Protocol(SCTP)),
        _ => Ok(Next::Message(ports[0], ports[1])),
    }
}
