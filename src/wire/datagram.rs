//! A UDP datagram, or one message of a TCP stream, with what the IP layer knew about it.

use crate::text::named_enum;
use crate::time::Instant;
use bytes::Bytes;
use std::net::SocketAddr;

pub const MONP_PORT: u16 = 8809;
pub const MONP_TTL: u8 = 255;

/// The most that one UDP datagram carries over IPv4.
pub const LARGEST_PAYLOAD: usize = 65_507;

named_enum! {
    #[derive(Default)]
    pub enum Transport: "transport" {
        #[default]
        Udp = "udp",
        Tcp = "tcp",
    }
}

/// The way to a peer: its UDP port, or its end of a TCP connection.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Route {
    pub transport: Transport,
    pub remote: SocketAddr,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Datagram {
    pub time: Instant,
    pub source: SocketAddr,
    pub destination: SocketAddr,
    /// The TTL or hop limit, where the platform tells it.
    pub ttl: Option<u8>,
    pub payload: Bytes,
    pub transport: Transport,
}

impl Datagram {
    pub fn way_back(&self) -> Route {
        Route { transport: self.transport, remote: self.source }
    }
}
