//! The table of layers: what can stand around an IP packet, and how each is taken off.
//!
//! A layer is a function that consumes its header and names what follows. To read another, write one and add
//! a row to [`layer`].

mod link;
mod tunnel;

use super::Skip;
use std::net::IpAddr;

/// What a header says follows it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Next {
    /// By its number in capture files.
    Link(u16),
    EtherType(u16),
    Protocol(u8),
    UdpPort(u16),
    Llc,
    /// One frame of an 802.11 aggregate.
    Subframe,
    /// A whole message with no transport header, between these ports.
    Message(u16, u16),
}

pub const IP: Next = Next::EtherType(0x0800);
pub const IPV6: Next = Next::EtherType(0x86dd);
pub const ETHERNET: Next = Next::Link(1);
pub const LINUX_SLL: u16 = 113;
const PPP: Next = Next::Link(9);
const WIFI: Next = Next::Link(105);
const RADIOTAP: Next = Next::Link(127);
pub const TCP: u8 = 6;
pub const UDP: u8 = 17;
pub const ESP: u8 = 50;
pub const SCTP: u8 = 132;
pub const ESP_IN_UDP: u16 = 4500;

type Layer = fn(&mut Rest) -> Result<Next, Skip>;

pub fn layer(next: Next) -> Option<Layer> {
    use Next::*;
    Some(match next {
        Link(1) | EtherType(0x6558) => link::ethernet,
        EtherType(0x8100 | 0x88a8 | 0x9100 | 0x9200) => link::vlan,
        Llc | EtherType(..0x0600 | 0x8870) => link::llc,
        Link(LINUX_SLL) => link::linux_sll,
        Link(276) => link::linux_sll2,
        // BSD loopback, whose family numbers differ by system.
        Link(0 | 108) => |rest| rest.take(4).map(|_| IP),
        // Raw IP under its five numbers, and IP in IP.
        Link(12 | 14 | 101 | 228 | 229) | Protocol(4 | 41) => |_| Ok(IP),
        Link(127) => link::radiotap,
        Link(119 | 163) => link::prism_or_avs,
        Link(192) => link::ppi,
        Link(105) => link::wifi,
        Subframe => link::wifi_subframe,
        Link(9 | 50 | 104) | EtherType(0x880b) => link::ppp,
        // With an octet for the direction in front.
        Link(204) => |rest| rest.take_way(1).map(|_| PPP),
        Link(51) | EtherType(0x8864) => |rest| rest.take_way(4).and_then(|_| rest.take(2)).map(|_| PPP),
        Link(219) | EtherType(0x8847 | 0x8848) | Protocol(137) | UdpPort(6635) => link::mpls,
        Link(239) => link::nflog,
        Link(252) => link::exported_pdu,
        Protocol(47) | UdpPort(4754) => tunnel::gre,
        EtherType(0x88be) => |rest| rest.take_way(8).map(|_| ETHERNET),
        EtherType(0x22eb) => tunnel::erspan3,
        UdpPort(4789 | 4790 | 8472) => tunnel::vxlan,
        UdpPort(6081) => tunnel::geneve,
        UdpPort(37008) => tunnel::tzsp,
        UdpPort(2152) => tunnel::gtp_u,
        Protocol(ESP) | UdpPort(ESP_IN_UDP) => tunnel::esp,
        _ => return None,
    })
}

/// The part of a frame that is still to be read, and what its headers have told so far.
#[derive(Clone, Copy)]
pub struct Rest<'a> {
    pub octets: &'a [u8],
    /// Whether the snap length cut the frame.
    pub is_cut: bool,
    /// Stands for the way that the packet took to the capture: two sightings of one packet mostly differ in it.
    pub way: u64,
    /// The source and the destination in the innermost header so far.
    pub hosts: Option<(IpAddr, IpAddr)>,
    /// Further frames of an 802.11 aggregate.
    pub subframes: &'a [u8],
    /// Whether the driver padded the 802.11 header to a multiple of four octets.
    is_padded: bool,
    /// Whether 802.11 marks the frame as sent before.
    pub is_retry: bool,
}

impl<'a> Rest<'a> {
    pub fn new(octets: &'a [u8], is_cut: bool) -> Rest<'a> {
        Rest { octets, is_cut, way: 0, hosts: None, subframes: &[], is_padded: false, is_retry: false }
    }

    /// Why a header is not all there.
    pub fn short(&self) -> Skip {
        if self.is_cut { Skip::CutHeaders } else { Skip::Unreadable }
    }

    fn peek(&self, length: usize) -> Result<&'a [u8], Skip> {
        self.octets.get(..length).ok_or(self.short())
    }

    pub fn take(&mut self, length: usize) -> Result<&'a [u8], Skip> {
        let header = self.peek(length)?;
        self.octets = &self.octets[length..];
        Ok(header)
    }

    /// Takes up to eight octets that are the same for all packets that come one way.
    fn take_way(&mut self, length: usize) -> Result<&'a [u8], Skip> {
        self.take(length).inspect(|header| self.passes(number(header)))
    }

    pub fn passes(&mut self, place: u64) {
        self.way = (self.way.rotate_left(23) ^ place).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    }

    /// For the layers that do not say what they carry.
    fn ip_or_ethernet(&self) -> Next {
        if ip_length(self.octets).is_some_and(|length| self.is_cut || length <= self.octets.len()) {
            IP
        } else {
            ETHERNET
        }
    }
}

/// Big-endian.
pub fn number(octets: &[u8]) -> u64 {
    octets.iter().fold(0, |number, octet| number << 8 | u64::from(*octet))
}

pub fn word(octets: &[u8], at: usize) -> u16 {
    u16::from_be_bytes([octets[at], octets[at + 1]])
}

/// The length that these octets give themselves, if they start like an IP packet.
pub fn ip_length(octets: &[u8]) -> Option<usize> {
    match octets {
        [0x45..=0x4f, _, _, _, ..] if octets.len() >= 20 => Some(word(octets, 2).into()).filter(|length| *length >= 20),
        [0x60..=0x6f, ..] if octets.len() >= 40 => Some(usize::from(word(octets, 4)) + 40),
        _ => None,
    }
}
