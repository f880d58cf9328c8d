//! Telling the protocols apart, and cutting a TCP stream into messages.

use super::limits;
use super::sip::Sip;
use bytes::{Bytes, BytesMut};

/// Up to here a stream is looked at afresh, to refuse early what is no SIP.
const LONGEST_START_LINE: usize = 512;
const STUN_COOKIE: [u8; 4] = [0x21, 0x12, 0xa4, 0x42];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Protocol {
    Sip,
    Diameter,
    Tls,
    SigComp,
    /// Blank lines, or STUN, which clients send to keep a path open.
    KeepAlive,
}

impl Protocol {
    /// What these octets are the start of.
    pub fn of(octets: &[u8]) -> Option<Protocol> {
        let is_sip = || {
            let line = octets.trim_ascii_start().split(|octet| b"\r\n".contains(octet)).next().unwrap_or_default();
            line.starts_with(b"SIP/2.0 ") || line.ends_with(b" SIP/2.0")
        };
        match octets {
            [1, 0, ..] => Some(Protocol::Diameter),
            [1, ..] if super::mb2::has_application(octets) => Some(Protocol::Diameter),
            [0x14..=0x17, 3 | 0xfe, ..] => Some(Protocol::Tls),
            [0xf8..=0xff, ..] => Some(Protocol::SigComp),
            _ if octets.iter().all(|octet| b"\r\n \0".contains(octet)) => Some(Protocol::KeepAlive),
            _ if octets.get(4..8) == Some(&STUN_COOKIE) => Some(Protocol::KeepAlive),
            _ => is_sip().then_some(Protocol::Sip),
        }
    }
}

/// One direction of a stream.
#[derive(Default)]
pub struct Framer {
    buffer: BytesMut,
    /// How much of the buffer is known to hold no blank line, and the length that its message is known to
    /// have. A message that comes octet by octet is thus not read again each time.
    searched: usize,
    length: usize,
    /// Whether something came that has no known end, so that what follows cannot be cut up.
    pub is_lost: bool,
}

enum Extent {
    Known(usize),
    Open,
    Hopeless,
}

impl Framer {
    pub fn push(&mut self, octets: &[u8]) {
        self.buffer.extend_from_slice(octets);
    }

    pub fn is_empty(&self) -> bool {
        self.buffer.is_empty()
    }

    /// The next whole message; or else, once, what can never become one.
    pub fn pop(&mut self) -> Option<Bytes> {
        let fresh = &self.buffer[self.searched.saturating_sub(2)..];
        let has_blank = || fresh.windows(2).any(|pair| pair == b"\n\r" || pair == b"\n\n");
        let extent = match self.length {
            1.. => Extent::Known(self.length),
            0 if self.searched > LONGEST_START_LINE && !has_blank() => Extent::Open,
            0 => extent(&self.buffer),
        };
        (self.searched, self.length) = (0, 0);
        match extent {
            Extent::Known(length) if length > limits::OCTETS => return self.give_up(),
            Extent::Known(length) if length <= self.buffer.len() => return Some(self.buffer.split_to(length).freeze()),
            Extent::Known(length) => self.length = length,
            Extent::Open if self.buffer.len() <= limits::OCTETS => self.searched = self.buffer.len(),
            Extent::Open | Extent::Hopeless => return self.give_up(),
        }
        None
    }

    /// Hands over the part of a message that is waiting, for the decoder to say what is wrong with it.
    pub fn give_up(&mut self) -> Option<Bytes> {
        let mut rest = std::mem::take(&mut self.buffer).freeze();
        (self.searched, self.length) = (0, 0);
        rest.truncate(limits::OCTETS + 1);
        self.is_lost |= !rest.is_empty();
        Some(rest).filter(|rest| !rest.is_empty())
    }
}

fn extent(octets: &[u8]) -> Extent {
    match *octets {
        [] | [b'\r'] | [1] | [1, _] | [1, _, _] => Extent::Open,
        [b'\r' | b'\n', ..] => Extent::Known(octets.iter().take_while(|octet| b"\r\n".contains(octet)).count()),
        [1, high, middle, low, ..] => match u32::from_be_bytes([0, high, middle, low]) as usize {
            ..super::diameter::HEADER => Extent::Hopeless,
            length => Extent::Known(length),
        },
        [first, ..] if !first.is_ascii_alphabetic() => Extent::Hopeless,
        _ if !octets.contains(&b'\n') => Extent::Open,
        _ if Protocol::of(octets) != Some(Protocol::Sip) => Extent::Hopeless,
        _ => Sip::length(octets).map_or(Extent::Open, Extent::Known),
    }
}
