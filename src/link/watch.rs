//! What a link notices besides the events of a case, for whoever opened it.

use super::pauses::Sentinels;
use super::process::Output;
use crate::engine::hindrances::{Hindrances, Repetition, Wait};
use crate::time::Instant;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// An hour's worth, on a host that is busy throughout.
const MOST_WAITS: usize = 200_000;

#[derive(Clone, Default)]
pub struct Watch {
    /// What a device that the tester started has printed.
    pub output: Output,
    notes: Arc<Mutex<Notes>>,
}

#[derive(Default)]
struct Notes {
    hindrances: Hindrances,
    has_clock_stepped: bool,
    wants_restart: bool,
    sentinels: Option<Arc<Sentinels>>,
}

impl Watch {
    fn notes(&self) -> MutexGuard<'_, Notes> {
        self.notes.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn add_wait(&self, wait: Option<Wait>) {
        let waits = &mut self.notes().hindrances.waits;
        waits.extend(wait.filter(|_| waits.len() < MOST_WAITS));
    }

    /// For a device on this host.
    pub(super) fn mind_pauses(&self) {
        self.notes().sentinels.get_or_insert_with(Sentinels::shared);
    }

    /// The times after `start` in which a core of the device's host ran nothing.
    pub fn pauses_since(&self, start: Instant) -> Vec<Wait> {
        let sentinels = self.notes().sentinels.clone();
        sentinels.map_or(Vec::new(), |sentinels| sentinels.since(start))
    }

    pub(super) fn set_repetition(&self, repetition: Option<Repetition>) {
        self.notes().hindrances.repetition = repetition;
    }

    pub(super) fn add_clock_step(&self) {
        self.notes().has_clock_stepped = true;
    }

    /// Has the next reset start a launched device anew.
    pub fn ask_for_restart(&self) {
        self.notes().wants_restart = true;
    }

    pub(super) fn take_restart(&self) -> bool {
        std::mem::take(&mut self.notes().wants_restart)
    }

    /// Those since the last call.
    pub fn take_hindrances(&self) -> Hindrances {
        std::mem::take(&mut self.notes().hindrances)
    }

    /// Whether the tester's clock was set since the last call.
    pub fn take_clock_step(&self) -> bool {
        std::mem::take(&mut self.notes().has_clock_stepped)
    }
}
