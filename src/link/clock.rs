//! The wire's time: the system clock, less the steps that it has made.
//!
//! So deadlines are monotonic while a case runs. Between cases the link goes back to the system's time.

use super::socket::{self, Interface};
use crate::time::{Instant, Span};

/// A system clock that moves against the monotonic one by more than this between two looks was set.
pub const STEP: Span = Span::millis(5);

pub struct Clock {
    interface: Interface,
    last: (Instant, std::time::Instant),
    stepped: Span,
    /// A step that nobody has been told of, and the last time before it.
    news: Option<(Instant, Span)>,
}

/// Both clocks at one moment.
fn read() -> (Instant, std::time::Instant) {
    loop {
        let (before, system) = (std::time::Instant::now(), Instant::system());
        // Being descheduled between the readings would look like a step.
        if Span::from(before.elapsed()) < STEP.scaled(1, 5) {
            return (system, before);
        }
    }
}

impl Clock {
    pub fn new(interface: Interface) -> Clock {
        socket::compare_clocks(interface);
        Clock { interface, last: read(), stepped: Span::ZERO, news: None }
    }

    pub fn now(&mut self) -> Instant {
        let (system, monotonic) = read();
        let earlier = std::mem::replace(&mut self.last, (system, monotonic));
        let step = (system - earlier.0) - Span::from(monotonic - earlier.1);
        if step.abs() > STEP {
            (self.news, self.stepped) = (Some((self.own(earlier.0), step)), self.stepped + step);
            socket::compare_clocks(self.interface);
        }
        self.own(system)
    }

    /// A time on the system's clock, on this one.
    pub fn own(&self, system: Instant) -> Instant {
        system - self.stepped
    }

    pub fn system(&self, own: Instant) -> Instant {
        own + self.stepped
    }

    pub fn take_step(&mut self) -> Option<(Instant, Span)> {
        self.news.take()
    }

    /// Takes up the system's time again, and says whether that is a change.
    pub fn catch_up(&mut self) -> bool {
        std::mem::take(&mut self.stepped) != Span::ZERO
    }
}
