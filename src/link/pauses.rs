//! Moments in which a core of this host ran nothing, as when a hypervisor takes it away.
//!
//! A device's timer is late by such a pause, though the device never waits in a queue. So a thread on each
//! core sleeps briefly over and over, and notes when it wakes later than its own wait for the core explains.

use super::starvation::Counter;
use crate::engine::hindrances::Wait;
use crate::time::{Instant, Span};
use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

const NAP: Span = Span::millis(2);
/// Any timer can be this late.
const SLACK: Span = Span::millis(1);
const MOST_PAUSES: usize = 10_000;

/// One set serves the whole process, for as long as anyone holds it.
static SHARED: Mutex<Weak<Sentinels>> = Mutex::new(Weak::new());

pub struct Sentinels(Mutex<Log>);

struct Log {
    pauses: VecDeque<Wait>,
    /// When each sentinel last woke.
    woken: Vec<Instant>,
}

impl Sentinels {
    pub fn shared() -> Arc<Sentinels> {
        let mut shared = SHARED.lock().unwrap_or_else(PoisonError::into_inner);
        shared.upgrade().unwrap_or_else(|| {
            let cores = cores::allowed();
            let log = Log { pauses: VecDeque::new(), woken: vec![Instant::NEVER; cores.len()] };
            let sentinels = Arc::new(Sentinels(Mutex::new(log)));
            *shared = Arc::downgrade(&sentinels);
            for (number, core) in cores.into_iter().enumerate() {
                let sentinels = shared.clone();
                std::thread::spawn(move || cores::stay_on(core).and_then(|()| stand(number, &sentinels)));
            }
            sentinels
        })
    }

    fn log(&self) -> MutexGuard<'_, Log> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The pauses that ended after `start`, on the system's clock.
    pub fn since(&self, start: Instant) -> Vec<Wait> {
        // One that has just ended may not be noted yet.
        let now = Instant::system();
        (0..100).take_while(|_| self.log().woken.iter().any(|woken| *woken < now)).for_each(|_| {
            std::thread::sleep(NAP.to_std());
        });
        self.log().pauses.iter().filter(|pause| pause.until > start).copied().collect()
    }
}

impl Log {
    /// Several cores can tell of one pause.
    fn add(&mut self, pause: Wait) {
        match self.pauses.iter_mut().rev().take(8).find(|known| known.from < pause.until && pause.from < known.until) {
            Some(known) => {
                let (from, until) = (known.from.min(pause.from), known.until.max(pause.until));
                *known = Wait { from, until, length: known.length.max(pause.length) };
            }
            None => self.pauses.push_back(pause),
        }
        self.pauses.drain(..self.pauses.len().saturating_sub(MOST_PAUSES));
    }
}

/// The time that the hypervisor admits to having taken, in hundredths of a second.
fn stolen() -> Option<u64> {
    std::fs::read_to_string("/proc/stat").ok()?.split_whitespace().nth(8)?.parse().ok()
}

fn stand(number: usize, sentinels: &Weak<Sentinels>) -> Option<()> {
    let (mut waits, mut last, mut known_stolen) = (Counter::own()?, std::time::Instant::now(), stolen());
    loop {
        std::thread::sleep(NAP.to_std());
        let (waited, now) = (waits.take()?, std::time::Instant::now());
        let (taken, until) = (Span::from(now - std::mem::replace(&mut last, now)), Instant::system());
        let mut length = taken - waited;
        if taken > NAP + SLACK && std::mem::replace(&mut known_stolen, stolen()) != known_stolen {
            // A pause that comes while this thread is in the queue looks like more of that wait.
            length = length.max(taken.min(length + Span::millis(10)));
        }
        let sentinels = sentinels.upgrade()?;
        let mut log = sentinels.log();
        log.woken[number] = until;
        // It may have begun at any moment of the nap.
        if length > NAP + SLACK {
            log.add(Wait { from: until - taken, until, length });
        }
    }
}

#[cfg(target_os = "linux")]
mod cores {
    use nix::sched::{CpuSet, sched_getaffinity, sched_setaffinity};
    use nix::unistd::Pid;

    pub fn allowed() -> Vec<usize> {
        let allowed = sched_getaffinity(Pid::from_raw(0)).unwrap_or_default();
        (0..CpuSet::count()).filter(|core| allowed.is_set(*core) == Ok(true)).collect()
    }

    pub fn stay_on(core: usize) -> Option<()> {
        let mut one = CpuSet::new();
        one.set(core).and_then(|()| sched_setaffinity(Pid::from_raw(0), &one)).ok()
    }
}

#[cfg(not(target_os = "linux"))]
mod cores {
    pub fn allowed() -> Vec<usize> {
        Vec::new()
    }

    pub fn stay_on(_: usize) -> Option<()> {
        None
    }
}
