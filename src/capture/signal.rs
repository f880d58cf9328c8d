//! A datagram of signalling with its messages, and the memory that saves decoding one twice.

use super::sequence::Trace;
use crate::monitor::FrameNumber;
use crate::time::Span;
use crate::wire::{Datagram, Decoded, Family};
use bytes::Bytes;
use std::sync::Arc;

/// Sets of two, so that the announcements of a few thousand calls all stay.
const MEMO_SETS: usize = 2048;
/// A longer payload is not kept, which bounds the memory.
const LONGEST_KEPT: usize = 1024;

#[derive(Clone)]
pub struct Signal {
    pub frame: FrameNumber,
    /// With the time of the one before, if the capture gives it none.
    pub datagram: Datagram,
    pub(super) content: Arc<Content>,
    /// How fine the timestamp claims to be; `None` if there is none.
    pub resolution: Option<Span>,
    /// Which of the reader's codecs it is in.
    pub lane: u8,
    /// Whether the snap length cut it.
    pub is_cut: bool,
    /// Whether part of a stream of its kind was missing before it.
    pub follows_gap: bool,
    /// Whether the capture's clock was set between the signal before and this one.
    pub follows_step: bool,
    pub standing: Standing,
    pub(super) trace: Trace,
}

/// How sure its place among the other signals is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    Sure,
    /// Its neighbours may be missing or out of order.
    Unsure,
    /// Its time may be off by more than any timer allows.
    Unplaced,
}

impl Signal {
    /// Never empty: floor control and Diameter can have several messages in a datagram.
    pub fn messages(&self) -> &[Decoded] {
        &self.content.messages
    }

    pub fn first(&self) -> &Decoded {
        &self.content.messages[0]
    }
}

/// Aligned so that the reading thread, which counts references, shares no cache line with the one that judges.
#[repr(align(64))]
pub struct Content {
    pub messages: Vec<Decoded>,
}

/// A payload that was decoded before.
#[derive(Clone)]
pub struct Known {
    hash: u64,
    pub payload: Bytes,
    pub content: Arc<Content>,
    pub messages: u16,
    /// Whether it is of another service that shares the port.
    pub is_foreign: bool,
}

impl Known {
    pub fn new(hash: u64, payload: Bytes, mut messages: Vec<Decoded>) -> Known {
        messages.extend(messages.is_empty().then(Decoded::default));
        let is_foreign = messages[0].message().is_some_and(|message| message.kind.family() == Family::OtherService);
        Known { hash, payload, messages: messages.len() as u16, is_foreign, content: Arc::new(Content { messages }) }
    }
}

/// Most announcements repeat the last one octet for octet.
#[derive(Default)]
pub struct Memo {
    sets: Vec<[Option<Known>; 2]>,
    oversized: Option<Known>,
}

impl Memo {
    pub fn get_or(&mut self, hash: u64, payload: &[u8], decode: impl FnOnce() -> Known) -> &Known {
        if payload.len() > LONGEST_KEPT {
            return self.oversized.insert(decode());
        }
        self.sets.resize(MEMO_SETS, [None, None]);
        let set = &mut self.sets[hash as usize % MEMO_SETS];
        let is_it = |known: &Option<Known>| known.as_ref().is_some_and(|it| it.hash == hash && it.payload == payload);
        if !is_it(&set[0]) {
            set.swap(0, 1);
            set[0].take_if(|known| known.hash != hash || known.payload != payload);
        }
        set[0].get_or_insert_with(decode)
    }
}
