//! What a capture held besides the messages that were read, and what can be done about it.

use super::dissect::MOST_TUNNELS;
use super::layers::{ESP, SCTP, TCP};
use crate::text::{counted, joined};
use std::collections::BTreeMap;
use std::fmt;

/// Ports, protocols and types are listed one by one up to this many.
const MOST_KINDS: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Skip {
    NotIp(u16),
    Protocol(u8),
    UdpPort(u16),
    Other,
    /// Beacons, spanning tree, PPP's negotiation and the like.
    LinkControl,
    Duplicate,
    /// A fragment of a datagram whose first part shows that it is no signalling.
    ForeignFragment,
    /// Floor control between hosts whose call was set up by another kind of signalling.
    ForeignMedia,
    DamagedOnAir,
    LinkType(u16),
    Ppp(u16),
    EncryptedWifi,
    WifiFragment,
    Fragment,
    /// The snap length cut it before its UDP header ended.
    CutHeaders,
    Unreadable,
    TooDeep,
    NoAddresses,
    /// Something that is not in the table of layers, around what looks like signalling: with the offset of its IP
    /// header in the frame, if one shows.
    Wrapped(Option<u16>),
}

const MACSEC: u16 = 0x88e5;
const IP_COMPRESSION: u8 = 108;

impl Skip {
    /// For frames that could have held signalling: how to get at it.
    fn way_out(self) -> Option<&'static str> {
        const STRIP: &str = "if Wireshark reads them, `tshark -r FILE -U IP -w NEW` or its menu File > Strip Headers \
                             writes the IP packets alone";
        const INSIDE: &str = "capture on one of the hosts, on the interface that carries the plain packets";
        Some(match self {
            Skip::LinkType(_) | Skip::WifiFragment => STRIP,
            Skip::Wrapped(Some(_)) => "`editcap -L -C OFFSET -T rawip FILE NEW` cuts off what stands before it",
            Skip::EncryptedWifi => "decrypt them with airdecap-ng, or capture on a station that has joined the network",
            Skip::Protocol(ESP) => "set the hosts to null encryption, which is read, or capture before it is applied",
            Skip::NotIp(MACSEC)
            | Skip::Protocol(IP_COMPRESSION)
            | Skip::Ppp(_)
            | Skip::Wrapped(None)
            | Skip::TooDeep => INSIDE,
            Skip::Fragment => {
                "a filter by port keeps only the first fragment, so capture by host, or add `or ip[6:2] & 0x1fff != 0 \
                 or ip6[6] = 44`"
            }
            Skip::CutHeaders => "capture again with no snap length (`-s 0`)",
            Skip::Unreadable => "if the file names the wrong link type, `editcap -T TYPE FILE NEW` sets another",
            Skip::NoAddresses => "export at the IP layer: `tshark -r FILE -U IP -w NEW`",
            _ => return None,
        })
    }

    pub fn may_hide_messages(self) -> bool {
        self.way_out().is_some()
    }
}

impl fmt::Display for Skip {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Skip::LinkType(number) => write!(f, "unsupported link type {number}"),
            Skip::NotIp(0x0806) => write!(f, "ARP"),
            Skip::NotIp(MACSEC) => write!(f, "protected by MACsec"),
            Skip::NotIp(ether_type) => write!(f, "not IP (type 0x{ether_type:04x})"),
            Skip::Protocol(1 | 58) => write!(f, "ICMP"),
            Skip::Protocol(2) => write!(f, "IGMP"),
            Skip::Protocol(6) => write!(f, "TCP"),
            Skip::Protocol(ESP) => write!(f, "encrypted with IPsec"),
            Skip::Protocol(IP_COMPRESSION) => write!(f, "compressed with IPComp"),
            Skip::Protocol(SCTP) => write!(f, "SCTP"),
            Skip::Protocol(number) => write!(f, "IP protocol {number}"),
            Skip::UdpPort(port) => write!(f, "UDP to port {port}"),
            Skip::Other => write!(f, "other ports and protocols"),
            Skip::LinkControl => write!(f, "the link's own control"),
            Skip::Duplicate => write!(f, "second sighting of one packet"),
            Skip::ForeignFragment => write!(f, "fragment of other traffic"),
            Skip::ForeignMedia => write!(f, "floor control of an on-network call"),
            Skip::DamagedOnAir => write!(f, "802.11 with a bad checksum"),
            Skip::Ppp(protocol) => write!(f, "compressed or encrypted PPP (protocol 0x{protocol:04x})"),
            Skip::EncryptedWifi => write!(f, "encrypted 802.11"),
            Skip::WifiFragment => write!(f, "802.11 fragment"),
            Skip::Fragment => write!(f, "fragment of an incomplete datagram"),
            Skip::CutHeaders => write!(f, "cut by the snap length within its headers"),
            Skip::Unreadable => write!(f, "unreadable headers"),
            Skip::TooDeep => write!(f, "nested in more than {MOST_TUNNELS} tunnels"),
            Skip::NoAddresses => write!(f, "exported PDU with no addresses"),
            Skip::Wrapped(Some(offset)) => write!(f, "an unknown layer around an IP packet at offset {offset}"),
            Skip::Wrapped(None) => write!(f, "an unknown layer around a message"),
        }
    }
}

#[derive(Debug, Default)]
pub struct Inventory {
    pub frames: u64,
    pub skipped: BTreeMap<Skip, u64>,
}

impl Inventory {
    pub fn skip(&mut self, what: Skip, frames: u64) {
        if let Some(count) = self.skipped.get_mut(&what) {
            return *count += frames;
        }
        let listed_as = match what {
            _ if self.skipped.len() < MOST_KINDS => what,
            Skip::LinkType(_) | Skip::Ppp(_) | Skip::Wrapped(_) => Skip::Unreadable,
            _ if what < Skip::Other && !what.may_hide_messages() => Skip::Other,
            _ => what,
        };
        if frames > 0 {
            *self.skipped.entry(listed_as).or_default() += frames;
        }
    }

    /// Whether something skipped could have been a message.
    pub fn may_hide_messages(&self) -> bool {
        self.skipped.keys().any(|skip| skip.may_hide_messages())
    }

    pub fn is_encrypted(&self) -> bool {
        [Skip::Protocol(ESP), Skip::EncryptedWifi, Skip::NotIp(MACSEC)]
            .iter()
            .any(|skip| self.skipped.contains_key(skip))
    }

    pub fn has_other_ports(&self) -> bool {
        self.skipped.keys().any(|skip| matches!(skip, Skip::UdpPort(_) | Skip::Protocol(TCP | SCTP) | Skip::Other))
    }

    /// A line for each kind of frame that could have held a message.
    pub fn unread(&self) -> impl Iterator<Item = String> {
        self.skipped.iter().filter_map(|(what, count)| {
            let (frames, way_out) = (counted(*count, "frame"), what.way_out()?);
            Some(format!("{frames} could have held signalling and went unread ({what}); {way_out}"))
        })
    }

    /// Name and count of each kind, most frequent first.
    pub fn listed(&self) -> Vec<(String, u64)> {
        let mut named = BTreeMap::<String, u64>::new();
        self.skipped.iter().for_each(|(what, count)| *named.entry(what.to_string()).or_default() += count);
        let mut listed: Vec<_> = named.into_iter().collect();
        listed.sort_by_key(|(_, count)| std::cmp::Reverse(*count));
        listed
    }
}

impl fmt::Display for Inventory {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let kinds = self.listed().into_iter().map(|(what, count)| format!("{what}: {}", counted(count, "frame")));
        f.write_str(&joined(kinds, "; "))
    }
}
