//! Writing datagrams as pcapng: raw IP, nanosecond timestamps, comments.

use crate::wire::{Datagram, MONP_TTL, Transport};
use etherparse::PacketBuilder;
use pcap_file::DataLink;
use pcap_file::pcapng::PcapNgWriter;
use pcap_file::pcapng::blocks::enhanced_packet::{EnhancedPacketBlock, EnhancedPacketOption};
use pcap_file::pcapng::blocks::interface_description::{
    InterfaceDescriptionBlock, InterfaceDescriptionOption, InterfaceTsResolution,
};
use pcap_file::pcapng::blocks::opt_common::CommonOption;
use pcap_file::pcapng::blocks::section_header::{SectionHeaderBlock, SectionHeaderOption};
use std::collections::HashMap;
use std::io;
use std::net::{IpAddr, SocketAddr};

pub struct Writer {
    file: PcapNgWriter<Vec<u8>>,
    /// The octets so far in each direction of each TCP connection.
    streams: HashMap<(SocketAddr, SocketAddr), u32>,
}

/// The datagram with IP and UDP headers. Only addresses, ports and TTL were observed; the rest is filled in.
/// With a sequence number and an acknowledgement number it is a TCP segment.
pub fn ip_packet(datagram: &Datagram, numbers: Option<(u32, u32)>) -> io::Result<Vec<u8>> {
    let Datagram { source, destination, ttl, payload, .. } = datagram;
    let ttl = ttl.unwrap_or(MONP_TTL);
    let builder = match (source.ip(), destination.ip()) {
        (IpAddr::V4(from), IpAddr::V4(to)) => PacketBuilder::ipv4(from.octets(), to.octets(), ttl),
        (IpAddr::V6(from), IpAddr::V6(to)) => PacketBuilder::ipv6(from.octets(), to.octets(), ttl),
        _ => return Err(io::Error::other("the addresses are of two IP versions")),
    };
    let mut packet = Vec::new();
    let (from, to) = (source.port(), destination.port());
    match numbers {
        Some((sequence, ack)) => builder.tcp(from, to, sequence, u16::MAX).ack(ack).psh().write(&mut packet, payload),
        None => builder.udp(from, to).write(&mut packet, payload),
    }
    .map_err(io::Error::other)?;
    Ok(packet)
}

impl Writer {
    pub fn new(comments: Vec<String>) -> io::Result<Writer> {
        let application = SectionHeaderOption::UserApplication(concat!("mcxtest ", env!("CARGO_PKG_VERSION")).into());
        let comments = comments.into_iter().map(|text| SectionHeaderOption::Common(CommonOption::Comment(text.into())));
        let options = comments.chain([application]).collect();
        let section = SectionHeaderBlock { endianness: pcap_file::Endianness::Little, options, ..Default::default() };
        let mut writer = PcapNgWriter::with_section_header(Vec::new(), section).map_err(io::Error::other)?;
        let nanoseconds = InterfaceTsResolution::new(false, 9).map_err(io::Error::other)?;
        let options = vec![InterfaceDescriptionOption::IfTsResol(nanoseconds)];
        let interface = InterfaceDescriptionBlock { linktype: DataLink::RAW, snaplen: 0, options };
        writer.write_pcapng_block(interface).map_err(io::Error::other)?;
        Ok(Writer { file: writer, streams: HashMap::new() })
    }

    pub fn add(&mut self, datagram: &Datagram, comment: &str) -> io::Result<()> {
        // Each message of a stream gets one segment, so that frames and messages count alike.
        let numbers = (datagram.transport == Transport::Tcp).then(|| {
            let acknowledged = *self.streams.entry((datagram.destination, datagram.source)).or_insert(1);
            let next = self.streams.entry((datagram.source, datagram.destination)).or_insert(1);
            (std::mem::replace(next, next.wrapping_add(datagram.payload.len() as u32)), acknowledged)
        });
        let packet = ip_packet(datagram, numbers)?;
        let block = EnhancedPacketBlock {
            interface_id: 0,
            timestamp: datagram.time.since_epoch().to_std(),
            original_len: packet.len() as u32,
            data: packet.into(),
            options: vec![EnhancedPacketOption::Common(CommonOption::Comment(comment.into()))],
        };
        self.file.write_pcapng_block(block).map(drop).map_err(io::Error::other)
    }

    pub fn finish(self) -> Vec<u8> {
        self.file.into_inner()
    }
}
