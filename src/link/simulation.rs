//! The reference UE in virtual time: the clock jumps from one event to the next.

use super::on_network::Carrier;
use crate::engine::{BenchError, Input, Link, Stamped};
use crate::random::{Random, Seed};
use crate::spec::{Action, Reply};
use crate::time::{Instant, Span};
use crate::ue::{Fault, Setup, Ue};
use crate::wire::media::is_media;
use crate::wire::{Datagram, MONP_TTL, Route, Transport};
use bytes::Bytes;
use std::collections::BTreeMap;
use std::collections::BTreeSet;
use std::net::SocketAddr;

/// Virtual time starts some way into this second, in November 2023.
const ORIGIN: Instant = Instant::after_epoch(Span::secs(1_700_000_000));
/// Any port would do: the source port is free.
const TESTER_PORT: u16 = 49_152;

enum Delivery {
    Datagram(Datagram),
    Action(Action),
    ToTester(Input),
}

pub struct Simulation {
    setup: Setup,
    ue: Ue,
    random: Random,
    now: Instant,
    /// By time, and at one time in the order of queueing.
    queue: BTreeMap<(Instant, u64), Delivery>,
    queued: u64,
    media_ports: BTreeSet<u16>,
    /// The latest delivery toward the UE and toward the tester. Jitter does not reorder a link.
    last_delivery: [Instant; 2],
}

impl Simulation {
    pub fn new(setup: Setup, fault: Option<&Fault>, seed: Seed) -> Simulation {
        let mut random = Random::new(seed.for_purpose("link"));
        let mut ue = Ue::new(&setup.device, seed.for_purpose("ue"), fault, &setup.freedoms);
        ue.set_clock_offset(setup.clock_offset);
        let now = ORIGIN + random.span(Span::ZERO, Span::SECOND);
        ue.connect(now);
        let mut simulation = Simulation {
            setup,
            ue,
            random,
            now,
            queue: BTreeMap::new(),
            queued: 0,
            media_ports: BTreeSet::new(),
            last_delivery: [now; 2],
        };
        simulation.collect_from_ue();
        simulation
    }

    fn schedule(&mut self, time: Instant, delivery: Delivery) {
        self.queued += 1;
        self.queue.insert((time, self.queued), delivery);
    }

    fn arrival(&mut self, direction: usize) -> Instant {
        let time = self.now + self.random.span(Span::ZERO, self.setup.link_delay);
        self.last_delivery[direction] = self.last_delivery[direction].max(time);
        self.last_delivery[direction]
    }

    fn collect_from_ue(&mut self) {
        for datagram in self.ue.take_datagrams() {
            let port = datagram.destination.port();
            if is_media(&datagram.payload) && port != self.setup.device.port && !self.media_ports.contains(&port) {
                continue;
            }
            let time = self.arrival(1);
            let stamped = Stamped { datagram: Datagram { time, ..datagram }, uncertainty: Span::ZERO };
            if self.setup.duplicates
                && self.setup.device.is_on_network()
                && stamped.datagram.transport == Transport::Udp
            {
                self.schedule(time, Delivery::ToTester(Input::FromDevice(stamped.clone())));
            }
            self.schedule(time, Delivery::ToTester(Input::FromDevice(stamped)));
        }
    }

    fn toward_ue(&mut self, datagram: Datagram) -> Stamped {
        let arrival = self.arrival(0);
        self.schedule(arrival, Delivery::Datagram(datagram.clone()));
        Stamped { datagram, uncertainty: Span::ZERO }
    }

    fn reply_at(&mut self, time: Instant, reply: Reply) {
        self.schedule(time, Delivery::ToTester(Input::Reply(time, reply)));
    }
}

impl Carrier for Simulation {
    fn carry(&mut self, Route { transport, remote }: Route, payload: Bytes) -> Result<Stamped, BenchError> {
        let source = self.setup.device.served_at();
        Ok(self.toward_ue(Datagram { time: self.now, source, destination: remote, ttl: None, payload, transport }))
    }

    /// The reference UE never closes a connection.
    fn is_open(&self, _: Route) -> bool {
        true
    }
}

impl Link for Simulation {
    fn now(&mut self) -> Instant {
        self.now
    }

    fn send(&mut self, destination: SocketAddr, payload: Bytes) -> Result<Stamped, BenchError> {
        let source = SocketAddr::new(self.setup.device.tester, TESTER_PORT);
        Ok(self.toward_ue(Datagram {
            time: self.now,
            source,
            destination,
            ttl: Some(MONP_TTL),
            payload,
            transport: Transport::Udp,
        }))
    }

    fn listen(&mut self, ports: &BTreeSet<u16>) -> Result<(), BenchError> {
        self.media_ports = ports.clone();
        Ok(())
    }

    fn request(&mut self, action: &Action) -> Result<Instant, BenchError> {
        let Setup { can_reset, can_configure, reply_delay, .. } = self.setup;
        let replied = self.now + self.random.span(Span::ZERO, reply_delay);
        if matches!(action, Action::Reset if !can_reset) || matches!(action, Action::Configure(_) if !can_configure) {
            self.reply_at(replied, Reply::Unsupported);
        } else {
            // The action takes effect at any moment up to the settling time after its reply.
            let effect = self.now + self.random.span(Span::ZERO, replied - self.now + self.setup.device.timing.settle);
            self.schedule(effect, Delivery::Action(action.clone()));
            self.reply_at(replied, self.ue.reply_to(action));
        }
        Ok(self.now)
    }

    fn next(&mut self, deadline: Instant) -> Result<Option<Input>, BenchError> {
        loop {
            let queued = self.queue.first_key_value().map_or(Instant::NEVER, |((time, _), _)| *time);
            let next = queued.min(self.ue.deadline().unwrap_or(Instant::NEVER));
            if next > deadline || next == Instant::NEVER {
                self.now = self.now.max(deadline);
                return Ok(None);
            }
            self.now = self.now.max(next);
            match self.queue.first_entry().filter(|_| queued == next).map(|entry| entry.remove()) {
                Some(Delivery::ToTester(input)) => return Ok(Some(input)),
                Some(Delivery::Datagram(datagram)) => self.ue.receive(&datagram, self.now),
                Some(Delivery::Action(action)) => self.ue.act(&action, self.now),
                None => self.ue.advance(self.now),
            }
            self.collect_from_ue();
        }
    }
}
