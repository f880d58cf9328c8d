//! The Ethernet frames of hosts that are only played: their datagrams, and their answers to ARP and neighbour discovery.

use crate::capture::layers::word;
use crate::capture::write::ip_packet;
use crate::wire::Datagram;
use etherparse::{Icmpv6Type, IpFragOffset, IpNumber, Ipv4Header, PacketBuilder};
use std::io;
use std::net::IpAddr;

fn tail(address: IpAddr) -> [u8; 4] {
    match address {
        IpAddr::V4(address) => address.octets(),
        IpAddr::V6(address) => (address.to_bits() as u32).to_be_bytes(),
    }
}

/// A locally administered one, made from the IP address.
fn hardware_address(address: IpAddr) -> [u8; 6] {
    let [a, b, c, d] = tail(address);
    [0x02, 0x00, a, b, c, d]
}

/// The frames of a datagram, in fragments if its packet is longer than `mtu`.
pub fn of_datagram(datagram: &Datagram, id: u16, mtu: usize) -> io::Result<Vec<Vec<u8>>> {
    let (destination, [a, b, c, d]) = (datagram.destination.ip(), tail(datagram.destination.ip()));
    let to = match destination {
        // The device's own hardware address is not known, and this reaches it as well.
        _ if !destination.is_multicast() => [0xff; 6],
        IpAddr::V4(_) => [0x01, 0x00, 0x5e, b & 0x7f, c, d],
        IpAddr::V6(_) => [0x33, 0x33, a, b, c, d],
    };
    let (ether_type, length): (u16, _) = if destination.is_ipv4() { (0x0800, 20) } else { (0x86dd, 40) };
    let ethernet = [&to[..], &hardware_address(datagram.source.ip()), &ether_type.to_be_bytes()].concat();
    let packet = ip_packet(datagram, None)?;
    if packet.len() <= mtu {
        return Ok(vec![[ethernet, packet].concat()]);
    }
    let ((header, payload), size) = (packet.split_at(length), (mtu - length - 8) / 8 * 8);
    let fragment = |(index, piece): (usize, &[u8])| {
        let (offset, more) = ((index * size) as u16, (index + 1) * size < payload.len());
        let header = if destination.is_ipv4() {
            let (mut header, _) = Ipv4Header::from_slice(header).map_err(io::Error::other)?;
            (header.identification, header.dont_fragment, header.more_fragments) = (id, false, more);
            header.fragment_offset = IpFragOffset::try_new(offset / 8).map_err(io::Error::other)?;
            header.total_len = (length + piece.len()) as u16;
            header.header_checksum = header.calc_header_checksum();
            header.to_bytes().to_vec()
        } else {
            let (length, place) = ((8 + piece.len() as u16).to_be_bytes(), (offset | u16::from(more)).to_be_bytes());
            let (next, id) = (IpNumber::IPV6_FRAGMENTATION_HEADER.0, u32::from(id).to_be_bytes());
            [&header[..4], &length, &[next], &header[7..], &[header[6], 0], &place, &id].concat()
        };
        Ok([&ethernet, &header, piece].concat())
    };
    payload.chunks(size).enumerate().map(fragment).collect()
}

/// The answer to a frame that asks for the hardware address of one of these hosts.
pub fn answer(frame: &[u8], hosts: &[IpAddr]) -> Option<Vec<u8>> {
    const ARP_REQUEST: [u8; 10] = [0x08, 0x06, 0, 1, 0x08, 0x00, 6, 4, 0, 1];
    const SOLICITATION: u8 = 135;
    let asker: [u8; 6] = *frame.get(6..)?.first_chunk()?;
    let own = |address: IpAddr| hosts.contains(&address).then(|| hardware_address(address));
    if frame.get(12..22)? == ARP_REQUEST {
        let (sender, wanted) = (frame.get(22..32)?, *frame.get(38..)?.first_chunk::<4>()?);
        let own = own(wanted.into())?;
        return Some([&asker[..], &own, &ARP_REQUEST[..9], &[2], &own, &wanted, sender].concat());
    }
    let (sender, wanted) = (*frame.get(22..)?.first_chunk::<16>()?, *frame.get(62..)?.first_chunk::<16>()?);
    let is_asked = word(frame, 12) == 0x86dd && frame[20] == IpNumber::IPV6_ICMP.0 && frame[54] == SOLICITATION;
    // From no address comes a test whether the address is free, which is not ours to spoil.
    let own = own(wanted.into()).filter(|_| is_asked && sender != [0; 16])?;
    // An advertisement that was asked for and overrides, with the hardware address as its option.
    let advertisement = Icmpv6Type::Unknown { type_u8: SOLICITATION + 1, code_u8: 0, bytes5to8: [0x60, 0, 0, 0] };
    let (builder, mut answer) = (PacketBuilder::ethernet2(own, asker).ipv6(wanted, sender, 255), Vec::new());
    builder.icmpv6(advertisement).write(&mut answer, &[&wanted[..], &[2, 1], &own].concat()).ok()?;
    Some(answer)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::capture::{Dissector, Frame};
    use crate::text::parse_hex;

    #[test]
    fn a_long_datagram_goes_in_fragments_that_fit() {
        for (source, destination) in [("192.0.2.7:8809", "192.0.2.2:8809"), ("[2001:db8::7]:8809", "[ff0e::9]:8809")] {
            let (source, destination) = (source.parse().unwrap(), destination.parse().unwrap());
            let (time, transport) = Default::default();
            let payload = (0..3000).map(|at| at as u8).collect();
            let sent = Datagram { time, source, destination, ttl: Some(255), payload, transport };
            let (frames, mut dissector, mut heard) = (of_datagram(&sent, 1, 1280).unwrap(), Dissector::default(), None);
            assert!(frames.len() == 3 && frames.iter().all(|frame| frame.len() <= 14 + 1280));
            for data in &frames {
                let frame = Frame { link_type: 1, data, ..Frame::default() };
                dissector.dissect(frame, |packet| heard.replace(packet.datagram(time)).is_none());
            }
            assert_eq!(heard, Some(sent));
        }
    }

    #[test]
    fn arp_is_answered_for_the_played_hosts_only() {
        let asked =
            parse_hex("ffffffffffff 0a0000000002 0806 0001 0800 0604 0001 0a0000000002 c0000202 000000000000 c0000207");
        let wanted =
            parse_hex("0a0000000002 0200c0000207 0806 0001 0800 0604 0002 0200c0000207 c0000207 0a0000000002 c0000202");
        let asked = asked.unwrap();
        assert_eq!(answer(&asked, &["192.0.2.7".parse().unwrap()]), wanted.ok());
        assert_eq!(answer(&asked, &["192.0.2.8".parse().unwrap()]), None);
    }
}
