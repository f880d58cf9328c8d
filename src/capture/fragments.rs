//! IP reassembly in bounded memory.

use super::kinds::{packet_in, shows_message};
use super::layers::{Next, SCTP, TCP, UDP, layer, word};
use super::{Inventory, Skip};
use crate::time::{Instant, Span};
use etherparse::defrag::IpDefragBuf;
use etherparse::{IpFragOffset, IpNumber};
use std::collections::VecDeque;
use std::net::IpAddr;

/// Each holds 64 KiB at most, so all of them 4 MiB. The oldest gives way.
const MOST_DATAGRAMS: usize = 64;
/// How many completed datagrams are remembered, to know a late copy of one of their fragments.
const MOST_COMPLETED: usize = 256;
/// After this the sender may have reused the identifier.
const LIFETIME: Span = Span::secs(30);

#[derive(Clone, Copy, PartialEq)]
pub struct Key {
    pub source: IpAddr,
    pub destination: IpAddr,
    pub id: u32,
    pub protocol: u8,
}

pub struct Fragment<'a> {
    pub key: Key,
    /// Keeps apart the copies that a capture sees in several places.
    pub way: u64,
    pub offset: IpFragOffset,
    pub more: bool,
    pub payload: &'a [u8],
}

struct Partial {
    key: Key,
    way: u64,
    began: Instant,
    frames: u64,
    buffer: IpDefragBuf,
    /// What its frames count as if it is never completed.
    left_as: Skip,
}

#[derive(Default)]
pub struct Fragments {
    partial: Vec<Partial>,
    completed: VecDeque<(Key, Instant)>,
}

impl Fragments {
    /// The whole IP payload, if this fragment completes it. `ports` are those of signalling.
    pub fn add(&mut self, fragment: Fragment, time: Instant, ports: &[u16], left: &mut Inventory) -> Option<Vec<u8>> {
        let Fragment { key, way, .. } = fragment;
        let mut index = self.partial.iter().position(|partial| (partial.key, partial.way) == (key, way));
        if let Some(old) = index.take_if(|index| time - self.partial[*index].began > LIFETIME) {
            self.abandon(old, left);
        }
        let index = index.unwrap_or_else(|| {
            if self.partial.len() == MOST_DATAGRAMS {
                self.abandon(0, left);
            }
            let is_copy = self.completed.iter().any(|(done, then)| *done == key && (time - *then).abs() <= LIFETIME);
            let left_as = if is_copy { Skip::Duplicate } else { Skip::Fragment };
            let buffer = IpDefragBuf::new(IpNumber(key.protocol), Vec::new(), Vec::new());
            self.partial.push(Partial { key, way, began: time, frames: 0, buffer, left_as });
            self.partial.len() - 1
        });
        let partial = &mut self.partial[index];
        partial.frames += 1;
        if fragment.offset.value() == 0 {
            // With no identifier, a first fragment may as well begin the next datagram.
            partial.left_as = match partial.left_as {
                Skip::Duplicate if key.id != 0 => Skip::Duplicate,
                _ if is_foreign(key.protocol, fragment.payload, ports) => Skip::ForeignFragment,
                _ => Skip::Fragment,
            };
        }
        if partial.buffer.add(fragment.offset, fragment.more, fragment.payload).is_err() {
            self.abandon(index, left);
            return None;
        }
        let whole = partial.buffer.is_complete().then(|| self.partial.remove(index).buffer.take_bufs().0)?;
        self.partial.iter_mut().filter(|other| other.key == key).for_each(|other| other.left_as = Skip::Duplicate);
        self.completed.truncate(MOST_COMPLETED - 1);
        self.completed.push_front((key, time));
        Some(whole)
    }

    fn abandon(&mut self, index: usize, left: &mut Inventory) {
        let Partial { left_as, frames, .. } = self.partial.remove(index);
        left.skip(left_as, frames);
    }

    /// Whether a datagram that could be a message is still incomplete.
    pub fn is_waiting(&self) -> bool {
        self.partial.iter().any(|partial| partial.left_as == Skip::Fragment)
    }

    pub fn finish(&mut self, left: &mut Inventory) {
        self.partial.drain(..).for_each(|partial| left.skip(partial.left_as, partial.frames));
    }
}

/// Whether a datagram that starts like this is neither a message nor a tunnel.
fn is_foreign(protocol: u8, start: &[u8], ports: &[u16]) -> bool {
    let is_ours = |port| ports.contains(&port) || layer(Next::UdpPort(port)).is_some();
    match protocol {
        UDP if start.len() > 8 => {
            !is_ours(word(start, 0))
                && !is_ours(word(start, 2))
                && packet_in(start, ports).is_none()
                && !shows_message(start)
        }
        TCP | UDP | SCTP => false,
        _ => layer(Next::Protocol(protocol)).is_none(),
    }
}
