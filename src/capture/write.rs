//! Writing datagrams as pcapng: raw IP, nanosecond timestamps, comments.

use crate::wire::{Datagram, MONP_TTL};
use etherparse::PacketBuilder;
use pcap_file::DataLink;
use pcap_file::pcapng::PcapNgWriter;
use pcap_file::pcapng::blocks::enhanced_packet::{EnhancedPacketBlock, EnhancedPacketOption};
use pcap_file::pcapng::blocks::interface_description::{
    InterfaceDescriptionBlock, InterfaceDescriptionOption, InterfaceTsResolution,
};
use pcap_file::pcapng::blocks::opt_common::CommonOption;
use pcap_file::pcapng::blocks::section_header::{SectionHeaderBlock, SectionHeaderOption};
use std::io;
use std::net::IpAddr;

pub struct Writer(PcapNgWriter<Vec<u8>>);

/// The datagram with IP and UDP headers. Only addresses, ports and TTL were observed; the rest is filled in.
pub fn ip_packet(datagram: &Datagram) -> io::Result<Vec<u8>> {
    let Datagram { source, destination, ttl, payload, .. } = datagram;
    let ttl = ttl.unwrap_or(MONP_TTL);
    let builder = match (source.ip(), destination.ip()) {
        (IpAddr::V4(from), IpAddr::V4(to)) => PacketBuilder::ipv4(from.octets(), to.octets(), ttl),
        (IpAddr::V6(from), IpAddr::V6(to)) => PacketBuilder::ipv6(from.octets(), to.octets(), ttl),
        _ => return Err(io::Error::other("the addresses are of two IP versions")),
    };
    let mut packet = Vec::new();
    builder.udp(source.port(), destination.port()).write(&mut packet, payload).map_err(io::Error::other)?;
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
        Ok(Writer(writer))
    }

    pub fn add(&mut self, datagram: &Datagram, comment: &str) -> io::Result<()> {
        let packet = ip_packet(datagram)?;
        let block = EnhancedPacketBlock {
            interface_id: 0,
            timestamp: datagram.time.since_epoch().to_std(),
            original_len: packet.len() as u32,
            data: packet.into(),
            options: vec![EnhancedPacketOption::Common(CommonOption::Comment(comment.into()))],
        };
        self.0.write_pcapng_block(block).map(drop).map_err(io::Error::other)
    }

    pub fn finish(self) -> Vec<u8> {
        self.0.into_inner()
    }
}
