//! IP reassembly in bounded memory.

use crate::time::{Instant, Span};
use etherparse::defrag::IpDefragBuf;
use etherparse::{IpFragOffset, IpNumber};
use std::net::IpAddr;

/// Each holds 64 KiB at most, so all of them 4 MiB. The oldest gives way.
const MOST_DATAGRAMS: usize = 64;
/// After this the sender may have reused the identifier.
const LIFETIME: Span = Span::secs(30);

#[derive(Clone, Copy, PartialEq)]
pub struct Key {
    pub source: IpAddr,
    pub destination: IpAddr,
    pub id: u32,
    /// Keeps apart the copies that a capture sees on several interfaces.
    pub path: u64,
}

pub struct Fragment<'a> {
    pub key: Key,
    pub offset: IpFragOffset,
    pub more: bool,
    pub payload: &'a [u8],
}

struct Partial {
    key: Key,
    began: Instant,
    frames: u64,
    buffer: IpDefragBuf,
}

#[derive(Default)]
pub struct Fragments {
    partial: Vec<Partial>,
    abandoned: u64,
}

impl Fragments {
    /// The whole IP payload, if this fragment completes it.
    pub fn add(&mut self, fragment: Fragment, time: Instant) -> Option<Vec<u8>> {
        let mut index = self.partial.iter().position(|partial| partial.key == fragment.key);
        if let Some(old) = index.take_if(|index| time - self.partial[*index].began > LIFETIME) {
            self.abandoned += self.partial.remove(old).frames;
        }
        let index = index.unwrap_or_else(|| {
            if self.partial.len() == MOST_DATAGRAMS {
                self.abandoned += self.partial.remove(0).frames;
            }
            let buffer = IpDefragBuf::new(IpNumber::UDP, Vec::new(), Vec::new());
            self.partial.push(Partial { key: fragment.key, began: time, frames: 0, buffer });
            self.partial.len() - 1
        });
        let partial = &mut self.partial[index];
        partial.frames += 1;
        if partial.buffer.add(fragment.offset, fragment.more, fragment.payload).is_err() {
            self.abandoned += self.partial.remove(index).frames;
            return None;
        }
        partial.buffer.is_complete().then(|| self.partial.remove(index).buffer.take_bufs().0)
    }

    /// How many fragments never became a datagram.
    pub fn leftovers(&self) -> u64 {
        self.abandoned + self.partial.iter().map(|partial| partial.frames).sum::<u64>()
    }
}
