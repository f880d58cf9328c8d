//! Hex dumps, as Wireshark, tcpdump, xxd, `hexdump -C` and `od` print them.

use super::{Dissector, Frame};
use crate::text::parse_hex;

const LARGEST: usize = 16 << 20;
/// Ethernet, which also stands for bare IP; Linux's two cooked headers; radiotap; BSD loopback.
const LINK_TYPES: [u16; 5] = [1, 113, 276, 127, 0];

/// The offset that a line starts with, and the rest of it.
fn row(line: &str) -> Option<(usize, &str)> {
    let line = line.trim();
    let (first, rest) = line.split_at(line.find(char::is_whitespace).unwrap_or(line.len()));
    let digits = first.trim_start_matches("0x").trim_end_matches(':');
    let is_offset = (4..=16).contains(&digits.len()) && digits.bytes().all(|digit| digit.is_ascii_hexdigit());
    Some((usize::from_str_radix(digits, 16).ok().filter(|_| is_offset)?, rest))
}

/// The octets of a row, without the column of text after them, which can look like more.
fn octets_of(row: &str) -> Vec<u8> {
    let (mut octets, mut rest) = (Vec::new(), row.trim_start());
    loop {
        let (group, after) = rest.split_at(rest.find(char::is_whitespace).unwrap_or(rest.len()));
        let Some(more) = hex::decode(group).ok().filter(|more| !more.is_empty()) else { return octets };
        octets.extend(more);
        rest = after.trim_start();
        let is_halfway = group.len() == 2 && octets.len() == 8;
        if after.len() - rest.len() > 1 + usize::from(is_halfway) {
            return octets;
        }
    }
}

/// Whether the text has a column of offsets. No message starts with two zeros, so plain hex is not mistaken.
pub fn is_dump(text: &str) -> bool {
    let Some((line, (offset, rest))) = text.lines().find_map(|line| Some((line, row(line)?))) else { return false };
    let first = line.split_whitespace().next().unwrap_or_default();
    let is_marked = first.ends_with(':') && first.len() >= 7;
    !octets_of(rest).is_empty() && (offset == 0 || is_marked)
}

/// The packets in a dump, each of which starts again at offset zero; or the one that plain hex spells.
pub fn packets(text: &str) -> Result<Vec<Vec<u8>>, String> {
    if !is_dump(text) {
        return parse_hex(text).map(|octets| vec![octets]);
    }
    let mut packets: Vec<(usize, Vec<u8>)> = Vec::new();
    let (mut last_row, mut is_repeated, mut is_derived, mut total) = (Vec::new(), false, false, 0);
    for (number, line) in (1..).zip(text.lines()) {
        let Some((offset, rest)) = row(line) else {
            is_repeated = line.trim() == "*";
            // After a frame, tshark shows what it made of it.
            is_derived = !is_repeated && line.trim_end().ends_with("bytes):") && !line.starts_with("Frame");
            continue;
        };
        let (octets, is_bare) = (octets_of(rest), rest.is_empty());
        // The summary line of a packet can start with a number too.
        if is_derived || (octets.is_empty() && !is_bare) {
            continue;
        }
        let is_plain_hexdump = line.find(' ') == Some(7) && !line.starts_with("0x");
        if is_plain_hexdump && rest.split_whitespace().next().is_some_and(|group| group.len() == 4) {
            return Err("this dump shows words with their octets swapped; print it with `hexdump -C` or xxd".to_owned());
        }
        if offset == 0 || packets.is_empty() {
            packets.push((offset, Vec::new()));
        }
        let Some((start, packet)) = packets.last_mut() else { continue };
        let (at, before) = (offset.wrapping_sub(*start), packet.len());
        if std::mem::take(&mut is_repeated) && at <= LARGEST {
            packet.extend(last_row.iter().cycle().take(at.saturating_sub(before)));
        }
        if at > packet.len() || at + last_row.len() <= packet.len() && at > 0 && at < packet.len() {
            return Err(format!("line {number} is at offset {offset:#x}, but {} octets came before", packet.len()));
        }
        packet.truncate(at);
        packet.extend(&octets);
        total += packet.len().saturating_sub(before);
        if total > LARGEST {
            return Err(format!("the dump is over the limit of {} MiB", LARGEST >> 20));
        }
        last_row = octets;
    }
    Ok(packets.into_iter().map(|(_, packet)| packet).collect())
}

/// A pcap file of these packets, with no times, if they are whole frames and not bare messages.
pub fn as_capture(packets: &[Vec<u8>]) -> Option<Vec<u8>> {
    let reads_as = |link_type: &u16| {
        let (mut dissector, mut has_packet) = (Dissector::default(), false);
        for data in packets {
            let frame = Frame { link_type: *link_type, data, ..Frame::default() };
            dissector.dissect(frame, |_| (has_packet = true, true).1);
        }
        has_packet
    };
    let link_type = LINK_TYPES.into_iter().find(reads_as)?;
    let header = [0xa1b2_c3d4, 0x0002_0004, 0, 0, 0, link_type.into()].into_iter().flat_map(u32::to_be_bytes);
    let records = packets.iter().flat_map(|packet| {
        let length = packet.len() as u32;
        [0, 0, length, length].into_iter().flat_map(u32::to_be_bytes).chain(packet.iter().copied())
    });
    Some(header.chain(records).collect())
}
