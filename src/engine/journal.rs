//! The log of a running case, and the device's messages in it that no step has dealt with yet.

use super::log::{Entry, Happening, Role};
use super::stop::{Flow, Stop};
use crate::monitor::FrameNumber;
use crate::time::{Instant, Span};
use crate::wire::{Datagram, Decoded, Ie};
use std::collections::VecDeque;

/// A case ends in an error past these, so that a flooding device cannot use up the memory.
const MOST_EVENTS: usize = 200_000;
const MOST_OCTETS: usize = 64 << 20;
/// Strangers' datagrams go into the evidence up to this many.
const MOST_STRANGERS: usize = 100;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub struct EntryId(usize);

/// A message from the device.
#[derive(Clone)]
pub struct Heard {
    pub entry: EntryId,
    pub frame: FrameNumber,
    pub time: Instant,
    pub uncertainty: Span,
    pub decoded: Decoded,
    /// An IE that the monitor has a warning about, and that steps therefore do not compare.
    pub excused: Option<Ie>,
    /// On-network: whether it was legal background when it came.
    pub is_routine: bool,
}

/// Is shown each entry as it is made.
pub type Observer<'a> = &'a dyn Fn(&Entry);

#[derive(Default)]
pub struct Journal<'a> {
    observer: Option<Observer<'a>>,
    /// The frame of the latest stimulus, unless that is a user action.
    stimulus: Option<FrameNumber>,
    entries: Vec<Entry>,
    inbox: VecDeque<Heard>,
    frames: u64,
    octets: usize,
    strangers: usize,
}

impl<'a> Journal<'a> {
    pub fn new(observer: Option<Observer<'a>>) -> Journal<'a> {
        Journal { observer, ..Journal::default() }
    }

    pub fn record(&mut self, time: Instant, what: Happening, role: Role) -> Flow<EntryId> {
        if let Some(datagram) = what.datagram() {
            self.frames += 1;
            self.octets += datagram.payload.len();
        }
        match (&what, &role) {
            (Happening::Sent(_), Role::Step(_)) => self.stimulus = Some(self.last_frame()),
            (Happening::Asked(_), Role::Step(_)) => self.stimulus = None,
            _ => {}
        }
        let entry = Entry { time, what, role };
        self.observer.inspect(|observe| observe(&entry));
        self.entries.push(entry);
        if self.entries.len() > MOST_EVENTS || self.octets > MOST_OCTETS {
            let limit = format!("{MOST_EVENTS} events or {} MiB", MOST_OCTETS >> 20);
            return Err(Stop::Error(format!("the case ran past the limit of {limit}")));
        }
        Ok(EntryId(self.entries.len() - 1))
    }

    /// Records the first few datagrams of other hosts, and any that `matters`.
    pub fn record_stranger(&mut self, datagram: Datagram, matters: bool) -> Flow {
        self.strangers += 1;
        if matters || self.strangers <= MOST_STRANGERS {
            self.record(datagram.time, Happening::Stranger(datagram), Role::Unjudged)?;
        }
        Ok(())
    }

    pub fn set_role(&mut self, id: EntryId, role: Role) {
        self.entries[id.0].role = role;
    }

    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    pub fn before(&self, id: EntryId) -> &[Entry] {
        &self.entries[..id.0]
    }

    pub fn last_stimulus_frame(&self) -> Option<FrameNumber> {
        self.stimulus
    }

    pub fn last_frame(&self) -> FrameNumber {
        FrameNumber(self.frames)
    }

    pub fn next_frame(&self) -> FrameNumber {
        FrameNumber(self.frames + 1)
    }

    /// Leaves a message for the steps.
    pub fn deliver(&mut self, heard: Heard) {
        self.inbox.push_back(heard);
    }

    /// The messages that wait for a step, oldest first.
    pub fn inbox(&self) -> &VecDeque<Heard> {
        &self.inbox
    }

    /// Takes one message out of the inbox, with the role that it turned out to have.
    pub fn settle(&mut self, position: usize, role: Role) {
        if let Some(heard) = self.inbox.remove(position) {
            self.set_role(heard.entry, role);
        }
    }

    /// Takes a message for a step. Those before it were background.
    pub fn claim(&mut self, position: usize, role: Role) {
        (0..position).for_each(|_| self.settle(0, Role::Background));
        self.settle(0, role);
    }

    /// Leaves all but the first `kept` messages unjudged.
    pub fn keep_only(&mut self, kept: usize) {
        self.inbox.truncate(kept);
    }

    pub fn into_entries(self) -> Vec<Entry> {
        self.entries
    }
}
