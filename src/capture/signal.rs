//! A datagram of signalling with its messages, and the memory that saves decoding one twice.

use super::sequence::Trace;
use crate::monitor::FrameNumber;
use crate::time::Span;
use crate::wire::{Datagram, Decoded, Family};
use bytes::Bytes;
use foldhash::fast::FixedState;
use std::hash::BuildHasher;
use std::sync::Arc;

/// Enough for the announcements of a thousand calls. In a full set the oldest gives way.
const MEMO_SETS: usize = 1024;
const WAYS: usize = 4;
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
    pub hash: u64,
    /// The hash of its two ends alone.
    outline: u64,
    pub payload: Bytes,
    pub content: Arc<Content>,
    pub messages: u16,
    /// Whether it is of another service that shares the port.
    pub is_foreign: bool,
}

impl Known {
    pub fn new(payload: Bytes, mut messages: Vec<Decoded>) -> Known {
        messages.extend(messages.is_empty().then(Decoded::default));
        let is_foreign = messages[0].message().is_some_and(|message| message.kind.family() == Family::OtherService);
        let (hash, outline) = (FixedState::default().hash_one(&payload[..]), outline(&payload));
        Known {
            hash,
            outline,
            payload,
            messages: messages.len() as u16,
            is_foreign,
            content: Arc::new(Content { messages }),
        }
    }
}

/// What tells calls apart stands at the start and the end of a message.
#[inline]
fn outline(payload: &[u8]) -> u64 {
    match payload.first_chunk::<48>().zip(payload.last_chunk::<32>()) {
        Some((start, end)) => FixedState::default().hash_one((&start[..], &end[..])),
        None => FixedState::default().hash_one(payload),
    }
}

/// Most announcements repeat the last one octet for octet.
#[derive(Default)]
pub struct Memo {
    sets: Vec<[Option<Known>; WAYS]>,
    oversized: Option<Known>,
}

impl Memo {
    #[inline]
    pub fn get_or(&mut self, payload: &[u8], decode: impl FnOnce() -> Known) -> &Known {
        if payload.len() > LONGEST_KEPT {
            return self.oversized.insert(decode());
        } else if self.sets.is_empty() {
            self.sets.resize(MEMO_SETS, [const { None }; WAYS]);
        }
        let outline = outline(payload);
        let set = &mut self.sets[outline as usize % MEMO_SETS];
        let is_it = |known: &Known| known.outline == outline && known.payload == payload;
        let way = set.iter().position(|known| known.as_ref().is_some_and(is_it)).unwrap_or_else(|| {
            set.rotate_right(1);
            set[0] = None;
            0
        });
        set[way].get_or_insert_with(decode)
    }
}
