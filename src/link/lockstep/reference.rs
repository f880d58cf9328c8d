//! The reference UE as a [`Stack`].

use super::{Action, Incoming, Outgoing, Reply, Stack};
use crate::random::Seed;
use crate::time::Instant;
use crate::ue::Ue;
use std::time::Duration;

pub struct Reference {
    pub(super) ue: Ue,
    /// Makes a UE from the seed of a reset. Without it the UE keeps the seed that it was made with.
    reseed: Option<Box<dyn Fn(Seed) -> Ue + Send>>,
}

fn instant(time: Duration) -> Instant {
    Instant::after_epoch(time.into())
}

impl Reference {
    pub fn new(ue: Ue) -> Reference {
        Reference { ue, reseed: None }
    }

    pub fn seeded_by_resets(first: Seed, make: impl Fn(Seed) -> Ue + Send + 'static) -> Reference {
        Reference { ue: make(first), reseed: Some(Box::new(make)) }
    }
}

impl Stack for Reference {
    fn reset(&mut self, now: Duration, seed: u64, _: Option<&str>) -> Reply {
        if let Some(make) = &self.reseed {
            self.ue = make(Seed(seed));
        }
        self.act(now, &Action::Reset)
    }

    fn act(&mut self, now: Duration, action: &Action) -> Reply {
        self.ue.act(action, instant(now));
        self.ue.reply_to(action)
    }

    fn deliver(&mut self, now: Duration, datagram: Incoming<'_>) {
        self.ue.receive(datagram.0, instant(now));
    }

    fn wake(&mut self, now: Duration) {
        self.ue.advance(instant(now));
    }

    fn take_sent(&mut self) -> Vec<Outgoing> {
        let sent = self.ue.take_datagrams().into_iter().map(|datagram| Outgoing {
            destination: datagram.destination,
            payload: datagram.payload,
            ttl: datagram.ttl,
            source_port: Some(datagram.source.port()),
            transport: datagram.transport,
        });
        sent.collect()
    }

    fn next_wake(&mut self) -> Option<Duration> {
        self.ue.deadline().map(|deadline| deadline.since_epoch().to_std())
    }
}
