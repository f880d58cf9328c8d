//! What a capture held besides the messages that were read.

use crate::text::{counted, joined};
use std::collections::BTreeMap;
use std::fmt;

/// Ports, protocols and types are listed one by one up to this many.
const MOST_KINDS: usize = 40;

pub const ESP: u8 = 50;
pub const SCTP: u8 = 132;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Skip {
    LinkType(u16),
    NotIp(u16),
    Protocol(u8),
    UdpPort(u16),
    Other,
    Duplicate,
    Fragment,
    /// The snap length cut it before its UDP header ended.
    CutHeaders,
    Unreadable,
}

impl fmt::Display for Skip {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Skip::LinkType(number) => write!(f, "unsupported link type {number}"),
            Skip::NotIp(0x0806) => write!(f, "ARP"),
            Skip::NotIp(ether_type) => write!(f, "not IP (type 0x{ether_type:04x})"),
            Skip::Protocol(1 | 58) => write!(f, "ICMP"),
            Skip::Protocol(2) => write!(f, "IGMP"),
            Skip::Protocol(6) => write!(f, "TCP"),
            Skip::Protocol(ESP) => write!(f, "IPsec"),
            Skip::Protocol(SCTP) => write!(f, "SCTP"),
            Skip::Protocol(number) => write!(f, "IP protocol {number}"),
            Skip::UdpPort(port) => write!(f, "UDP to port {port}"),
            Skip::Other => write!(f, "other ports and protocols"),
            Skip::Duplicate => write!(f, "second sighting of one packet"),
            Skip::Fragment => write!(f, "fragment of an incomplete datagram"),
            Skip::CutHeaders => write!(f, "cut by the snap length within its headers"),
            Skip::Unreadable => write!(f, "unreadable headers"),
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
        let is_open_ended = what < Skip::Other && self.skipped.len() >= MOST_KINDS && !self.skipped.contains_key(&what);
        *self.skipped.entry(if is_open_ended { Skip::Other } else { what }).or_default() += frames;
    }

    /// Whether something skipped could have been a message.
    pub fn may_hide_messages(&self) -> bool {
        self.skipped.contains_key(&Skip::Fragment) || self.skipped.contains_key(&Skip::CutHeaders)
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
