//! A UDP datagram with what the IP layer knew about it.

use crate::time::Instant;
use bytes::Bytes;
use std::net::SocketAddr;

pub const MONP_PORT: u16 = 8809;
pub const MONP_TTL: u8 = 255;

/// The most that one UDP datagram carries over IPv4.
pub const LARGEST_PAYLOAD: usize = 65_507;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Datagram {
    pub time: Instant,
    pub source: SocketAddr,
    pub destination: SocketAddr,
    /// The TTL or hop limit, where the platform tells it.
    pub ttl: Option<u8>,
    pub payload: Bytes,
}
