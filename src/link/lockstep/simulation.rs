//! The virtual link: the clock jumps from one event to the next.

use super::{Answer, Driven, InProcess, Outgoing, Reference, Request, Stack, Trouble};
use crate::engine::{BenchError, Input, Link, Stamped};
use crate::link::on_network::Carrier;
use crate::random::{Random, Seed};
use crate::spec::{Action, Control, Device, Reply};
use crate::text::{inert, shortened};
use crate::time::{Instant, Span};
use crate::ue::{Fault, Setup, Ue};
use crate::wire::media::is_media;
use crate::wire::{Datagram, LARGEST_PAYLOAD, MONP_TTL, Route, Signalling, Transport};
use bytes::Bytes;
use std::collections::{BTreeMap, BTreeSet};
use std::net::SocketAddr;

/// The reference UE's time starts some way into this second, in November 2023.
const REFERENCE_ORIGIN: Instant = Instant::after_epoch(Span::secs(1_700_000_000));
/// Any other device's starts in September 2026.
const ORIGIN: Instant = Instant::after_epoch(Span::secs(1_790_000_000));
/// Any port would do: the source port is free.
const TESTER_PORT: u16 = 49_152;
/// JSON numbers are exact below this.
const SEEDS: u64 = 1 << 53;
/// A device that is woken more often than this within `BURST` would keep a case from ever ending.
const MOST_WAKES: u32 = 2_000;
/// Nor may it send more datagrams than this in that time.
const MOST_SENT: usize = 2_000;
const BURST: Span = Span::millis(100);

enum Delivery {
    Datagram(Datagram),
    /// With whether its reply is on its way already.
    Action(Action, bool),
    ToTester(Input),
}

/// What a device has done since `began`.
#[derive(Default)]
struct Burst {
    began: Instant,
    wakes: u32,
    sent: usize,
}

pub struct Simulation<D = InProcess<Reference>> {
    setup: Setup,
    device: D,
    /// Tells the reply to an action before the action takes effect. Only with it can that effect be delayed.
    foresee: Option<fn(&D, &Action) -> Reply>,
    /// The device is only given times that are a multiple of this.
    grain: Span,
    random: Random,
    now: Instant,
    wake: Option<Instant>,
    /// By time, and at one time in the order of queueing.
    queue: BTreeMap<(Instant, u64), Delivery>,
    queued: u64,
    media_ports: BTreeSet<u16>,
    /// The latest delivery toward the device and toward the tester. Jitter does not reorder a link.
    last_delivery: [Instant; 2],
    case: Option<String>,
    is_in_case: bool,
    /// For the next reset.
    seed: Seed,
    /// What became of the device, until a reset starts it again.
    loss: Option<String>,
    /// A crash between two cases, which the next request tells of.
    untold: Option<String>,
    burst: Burst,
}

impl Simulation {
    /// The reference UE, on the bench that `setup` describes.
    pub fn new(mut setup: Setup, fault: Option<&Fault>, seed: Seed) -> Simulation {
        setup.duplicates &= match setup.device.codec().signalling() {
            Signalling::OffNetwork => false,
            Signalling::OnNetwork => true,
        };
        let mut random = Random::new(seed.for_purpose("link"));
        let mut ue = Ue::new(&setup.device, seed.for_purpose("ue"), fault, &setup.freedoms);
        ue.set_clock_offset(setup.clock_offset);
        let now = REFERENCE_ORIGIN + random.span(Span::ZERO, Span::SECOND);
        ue.connect(now);
        let mut stack = Reference::new(ue);
        let (sent, wake) = (stack.take_sent(), stack.ue.deadline());
        let mut simulation = Simulation::at(now, setup, InProcess::trusted(stack), random);
        simulation.foresee = Some(|device, action| device.stack.ue.reply_to(action));
        simulation.wake = wake;
        sent.into_iter().for_each(|outgoing| simulation.toward_tester(outgoing));
        simulation
    }

    /// The UE as it is after all that has been delivered to it.
    #[cfg(test)]
    pub fn ue(&mut self) -> &mut Ue {
        &mut self.device.stack.ue
    }
}

impl<D: Driven> Simulation<D> {
    /// Someone else's device, on a link with no delay.
    pub fn driving(driven: D, device: &Device) -> Simulation<D> {
        let setup = Setup::new(device.clone(), Vec::new(), Seed(0));
        Simulation { grain: Span::micros(1), ..Simulation::at(ORIGIN, setup, driven, Random::new(Seed(0))) }
    }

    fn at(now: Instant, setup: Setup, device: D, random: Random) -> Simulation<D> {
        Simulation {
            setup,
            device,
            foresee: None,
            grain: Span::nanos(1),
            random,
            now,
            wake: None,
            queue: BTreeMap::new(),
            queued: 0,
            media_ports: BTreeSet::new(),
            last_delivery: [now; 2],
            case: None,
            is_in_case: false,
            seed: Seed(0),
            loss: None,
            untold: None,
            burst: Burst::default(),
        }
    }

    fn on_grain(&self, time: Instant) -> Instant {
        time + Span::nanos((-time.since_epoch().as_nanos()).rem_euclid(self.grain.as_nanos()))
    }

    fn schedule(&mut self, time: Instant, delivery: Delivery) {
        self.queued += 1;
        self.queue.insert((time, self.queued), delivery);
    }

    fn tell(&mut self, input: Input) {
        self.schedule(input.time(), Delivery::ToTester(input));
    }

    fn arrival(&mut self, direction: usize) -> Instant {
        let time = self.now + self.random.span(Span::ZERO, self.setup.link_delay);
        self.last_delivery[direction] = self.last_delivery[direction].max(time);
        self.last_delivery[direction]
    }

    /// Whether the tester would have a socket for it on the wire.
    fn is_heard(&self, Outgoing { destination, payload, .. }: &Outgoing) -> bool {
        let (device, address, port) = (&self.setup.device, destination.ip(), destination.port());
        if self.foresee.is_some() {
            // A seeded fault that sends astray is to be seen at it.
            return !is_media(payload) || port == device.port || self.media_ports.contains(&port);
        }
        let is_ours = address == device.tester
            || address == std::net::Ipv4Addr::BROADCAST
            || device.groups().any(|group| group.address == address);
        is_ours && (port == device.port || self.media_ports.contains(&port))
    }

    fn toward_tester(&mut self, outgoing: Outgoing) {
        if !self.is_heard(&outgoing) {
            return;
        }
        let Outgoing { destination, payload, ttl, source_port, transport } = outgoing;
        let source = SocketAddr::new(self.setup.device.address, source_port.unwrap_or(destination.port()));
        let datagram = Datagram { time: self.arrival(1), source, destination, ttl, payload, transport };
        let stamped = Stamped { datagram, uncertainty: Span::ZERO };
        if self.setup.duplicates && transport == Transport::Udp {
            self.tell(Input::FromDevice(stamped.clone()));
        }
        self.tell(Input::FromDevice(stamped));
    }

    fn toward_device(&mut self, source: SocketAddr, route: Route, ttl: Option<u8>, payload: Bytes) -> Stamped {
        self.now = self.on_grain(self.now);
        let Route { transport, remote: destination } = route;
        let (datagram, arrival) =
            (Datagram { time: self.now, source, destination, ttl, payload, transport }, self.arrival(0));
        self.schedule(arrival, Delivery::Datagram(datagram.clone()));
        Stamped { datagram, uncertainty: Span::ZERO }
    }

    /// What is wrong with an answer, if anything.
    fn objection(&mut self, request: Request, answer: &Answer) -> Option<String> {
        if self.now - self.burst.began > BURST || matches!(request, Request::Reset { .. }) {
            self.burst = Burst { began: self.now, ..Burst::default() };
        }
        self.burst.wakes += u32::from(matches!(request, Request::Wake));
        // The tester's own flood may well be answered in kind.
        let provoked = usize::from(matches!(request, Request::Deliver(_)));
        self.burst.sent += answer.sent.len().saturating_sub(provoked);
        let is_unfit = |sent: &&Outgoing| sent.transport == Transport::Udp && sent.payload.len() > LARGEST_PAYLOAD;
        match (&answer.reply, request) {
            _ if self.burst.wakes > MOST_WAKES && answer.wake.is_some_and(|wake| wake <= self.now) => Some(format!(
                "asks to be woken for ever at one instant, {} microseconds; a timer that has run must not be due again",
                self.now.since_epoch().as_nanos() / 1000
            )),
            _ if self.burst.wakes > MOST_WAKES => Some(format!("asked to be woken over {MOST_WAKES} times in {BURST}")),
            _ if self.burst.sent > MOST_SENT => Some(format!("floods: it sent over {MOST_SENT} datagrams in {BURST}")),
            (Reply::Failed(error), Request::Deliver(_) | Request::Wake) => {
                Some(format!("answered `{}` with an error: {}", request.name(), inert(&shortened(error, 300))))
            }
            (Reply::Unsupported, Request::Deliver(_) | Request::Wake) => {
                Some(format!("does not support `{}`, so it does not run in lockstep", request.name()))
            }
            _ => (answer.sent.iter().find(is_unfit))
                .map(|sent| format!("sent {} octets, more than a UDP datagram holds", sent.payload.len())),
        }
    }

    /// Takes a request to the device. There is no reply from one that is lost.
    fn step(&mut self, request: Request) -> Result<Option<Reply>, BenchError> {
        match (&self.loss, request) {
            (None, _) => {}
            (Some(_), Request::Reset { .. }) => self.loss = None,
            (Some(loss), Request::Act(_)) => {
                self.tell(Input::Crashed(self.now, loss.clone()));
                return Ok(None);
            }
            (Some(_), _) => return Ok(None),
        }
        let answer = self.device.step(self.now, request).and_then(|answer| match self.objection(request, &answer) {
            Some(objection) => Err(Trouble::Bench(BenchError(format!("the device {objection}")))),
            None => Ok(answer),
        });
        let trouble = match answer {
            Ok(Answer { reply, sent, wake }) => {
                self.wake = wake.filter(|wake| *wake < Instant::NEVER).map(|wake| self.on_grain(wake));
                sent.into_iter().for_each(|outgoing| self.toward_tester(outgoing));
                return Ok(Some(reply));
            }
            Err(trouble) => trouble,
        };
        self.device.abandon();
        self.wake = None;
        self.queue.retain(|_, delivery| matches!(delivery, Delivery::ToTester(Input::FromDevice(_))));
        match trouble {
            Trouble::Crashed(detail) => {
                self.loss = Some(detail.clone());
                self.tell(Input::Crashed(self.now, detail));
                Ok(None)
            }
            Trouble::Bench(error) => {
                self.loss = Some(error.0.clone());
                Err(error)
            }
        }
    }

    fn act(&mut self, action: &Action) -> Result<Option<Reply>, BenchError> {
        if *action != Action::Reset {
            return self.step(Request::Act(action));
        }
        // Each reset has a seed of its own, or a case that resets would see the same random values again.
        let (seed, case) = (Seed(self.seed.0 % SEEDS), self.case.clone());
        self.seed = self.seed.for_purpose("reset");
        self.step(Request::Reset { seed, case: case.as_deref() })
    }
}

impl<D: Driven> Carrier for Simulation<D> {
    fn carry(&mut self, route: Route, payload: Bytes) -> Result<Stamped, BenchError> {
        Ok(self.toward_device(self.setup.device.served_at(), route, None, payload))
    }

    /// The reference UE never closes a connection.
    fn is_open(&self, _: Route) -> bool {
        true
    }
}

impl<D: Driven> Link for Simulation<D> {
    fn now(&mut self) -> Instant {
        self.now
    }

    fn send(&mut self, remote: SocketAddr, payload: Bytes) -> Result<Stamped, BenchError> {
        let source = SocketAddr::new(self.setup.device.tester, TESTER_PORT);
        Ok(self.toward_device(source, Route { transport: Transport::Udp, remote }, Some(MONP_TTL), payload))
    }

    fn listen(&mut self, ports: &BTreeSet<u16>) -> Result<(), BenchError> {
        self.media_ports = ports.clone();
        Ok(())
    }

    fn name_case(&mut self, id: &str, seed: Seed) {
        if self.foresee.is_some() {
            return;
        }
        // Time IEs count whole seconds. So that a case runs alone as it does in a suite, the seed says
        // where in a second it begins. What the device does until then is no part of any case.
        let start = self.now.whole_second() + Span::micros((seed.for_purpose("start").0 % 1_000_000) as i64);
        let start = if start < self.now { start + Span::SECOND } else { start };
        let mut crash = None;
        while let Some(input) = self.next(start).transpose() {
            crash = crash.or(if let Ok(Input::Crashed(_, detail)) = input { Some(detail) } else { None });
        }
        self.untold = crash;
        (self.case, self.seed) = (Some(id.to_owned()), seed);
    }

    fn begin_case(&mut self, _: bool) {
        self.is_in_case = true;
    }

    fn end_case(&mut self) {
        (self.is_in_case, self.case, self.untold) = (false, None, None);
    }

    fn request(&mut self, action: &Action) -> Result<Instant, BenchError> {
        let Some(foresee) = self.foresee else {
            self.now = self.on_grain(self.now);
            // A case that ended early can leave behind what must not be taken for this request's outcome.
            self.queue.retain(|_, delivery| match delivery {
                Delivery::Action(..) | Delivery::ToTester(Input::Reply(..)) => false,
                Delivery::ToTester(Input::Crashed(..)) => self.is_in_case || *action != Action::Reset,
                _ => true,
            });
            match self.untold.take() {
                Some(detail) => self.tell(Input::Crashed(self.now, detail)),
                None => self.schedule(self.now, Delivery::Action(action.clone(), false)),
            }
            return Ok(self.now);
        };
        let Setup { can_reset, can_configure, reply_delay, .. } = self.setup;
        // A step can have an operator switch the device off and on.
        let can_reset = can_reset || (self.is_in_case && self.setup.device.control == Some(Control::Manual));
        let replied = self.now + self.random.span(Span::ZERO, reply_delay);
        if matches!(action, Action::Reset if !can_reset) || matches!(action, Action::Configure(_) if !can_configure) {
            self.tell(Input::Reply(replied, Reply::Unsupported));
        } else {
            // The action takes effect at any moment up to the settling time after its reply.
            let effect = self.now + self.random.span(Span::ZERO, replied - self.now + self.setup.device.timing.settle);
            self.schedule(effect, Delivery::Action(action.clone(), true));
            self.tell(Input::Reply(replied, foresee(&self.device, action)));
        }
        Ok(self.now)
    }

    fn next(&mut self, deadline: Instant) -> Result<Option<Input>, BenchError> {
        loop {
            let queued = self.queue.first_key_value().map_or(Instant::NEVER, |((time, _), _)| *time);
            let next = queued.min(self.wake.map_or(Instant::NEVER, |wake| wake.max(self.on_grain(self.now))));
            if next > deadline || next == Instant::NEVER {
                if deadline == Instant::NEVER && self.loss.is_some() {
                    return Err(BenchError(format!("no reply can come: {}", self.loss.as_deref().unwrap_or_default())));
                }
                self.now = self.now.max(deadline);
                return Ok(None);
            }
            self.now = self.now.max(next);
            match self.queue.first_entry().filter(|_| queued == next).map(|entry| entry.remove()) {
                Some(Delivery::ToTester(input)) => return Ok(Some(input)),
                Some(Delivery::Datagram(datagram)) => drop(self.step(Request::Deliver(&datagram))?),
                Some(Delivery::Action(action, is_answered)) => {
                    if let Some(reply) = self.act(&action)?.filter(|_| !is_answered) {
                        self.tell(Input::Reply(self.now, reply));
                    }
                }
                None => drop(self.step(Request::Wake)?),
            }
        }
    }
}
