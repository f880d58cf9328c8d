//! A real device, over sockets and its control channel. tokio wakes us; the kernel tells the time.

use super::clock::Clock;
use super::on_network::Carrier;
use super::repeats::Repeats;
use super::site::{Placement, Side, Site};
use super::socket::{Endpoint, Interface, LONGEST_QUEUEING, Port, Sender, longest_nap};
use super::starvation::{self, Meter};
use super::steering::{News, Steering};
use super::watch::Watch;
use crate::engine::{BenchError, Input, Link, Stamped};
use crate::random::Seed;
use crate::spec::{Action, Device};
use crate::text::counted;
use crate::time::{Instant, Span};
use crate::wire::{Route, Signalling};
use bytes::Bytes;
use std::collections::{BTreeSet, VecDeque};
use std::net::SocketAddr;
use std::task::Poll;

/// A datagram is stamped a little before it can be read, so a deadline is over only this much later.
const STRAGGLERS: Span = Span::micros(200);

pub struct UdpLink {
    device: Device,
    interface: Interface,
    sender: Sender,
    ports: Vec<Port>,
    /// On-network, this takes the place of the ports.
    endpoint: Option<Endpoint>,
    steering: Steering,
    /// In order of time.
    inputs: VecDeque<Input>,
    /// The engine has been told that nothing more will come up to this time.
    horizon: Instant,
    clock: Clock,
    /// A step of the clock since the case was named, in words.
    step: Option<String>,
    /// Whether the last request was a reset.
    is_resetting: bool,
    /// `None` where no frame can be repeated, or a repeat does no harm.
    repeats: Option<Repeats>,
    meter: Meter,
    watch: Watch,
    runtime: tokio::runtime::Runtime,
}

impl UdpLink {
    /// A link for a command that can do without `control`.
    pub fn without_control(device: &Device) -> Result<UdpLink, BenchError> {
        UdpLink::start(device, Placement::Host, Watch::default(), false)
    }

    pub(super) fn start(
        device: &Device,
        placement: Placement,
        watch: Watch,
        needs_control: bool,
    ) -> Result<UdpLink, BenchError> {
        let site = (placement == Placement::Isolated).then(|| Site::new(device)).transpose()?;
        site.iter().try_for_each(|site| site.enter(Side::Tester))?;
        let runtime = super::runtime()?;
        let entered = runtime.enter();
        let interface = Interface::of_tester(device)?;
        let (ports, endpoint) = match device.codec().signalling() {
            Signalling::OnNetwork => (Vec::new(), Some(Endpoint::for_tester(interface, device)?)),
            Signalling::OffNetwork => (vec![Port::for_tester(interface, device, device.port)?], None),
        };
        drop(entered);
        // To a device at an address of this host, datagrams pass through no queue and over no link.
        let is_remote = Interface::of_device(device).is_err();
        let sender = Sender::open(interface)?.minding_its_queue(is_remote);
        let repeats = (is_remote && endpoint.is_none()).then(|| Repeats::new(interface, device));
        let mut steering = Steering::new(device, interface, site, watch.output.clone());
        steering.start(&runtime, needs_control)?;
        Ok(UdpLink {
            device: device.clone(),
            interface,
            sender,
            ports,
            endpoint,
            steering,
            inputs: VecDeque::new(),
            horizon: Instant::EPOCH,
            clock: Clock::new(interface),
            step: None,
            is_resetting: false,
            repeats,
            meter: Meter::default(),
            watch,
            runtime,
        })
    }

    fn queue(&mut self, mut input: Input) {
        // A recording replays by time, so news that comes late must not be dated earlier.
        if let Input::Reply(time, _) | Input::Disturbance(time, _) | Input::Crashed(time, _) = &mut input {
            *time = (*time).max(self.horizon + Span::nanos(1));
        }
        let position = self.inputs.partition_point(|queued| queued.time() <= input.time());
        self.inputs.insert(position, input);
    }

    /// A crash that is noticed after `deadline` may well have come before it.
    fn queue_news(&mut self, news: Option<News>, deadline: Instant) {
        let now = self.now();
        if self.is_resetting && news.is_some() {
            self.repeats.iter_mut().for_each(Repeats::forget_frames);
        }
        match news {
            Some(News::Reply(time, reply)) => self.queue(Input::Reply(self.clock.own(time).min(now), reply)),
            Some(News::Crashed(detail)) => self.queue(Input::Crashed(now.min(deadline), detail)),
            None => {}
        }
    }

    /// Notes how long the device has waited for a core.
    fn meter(&mut self, now: Instant) {
        self.watch.add_wait(self.meter.look(now));
    }

    /// Reads what is waiting, and says whether that was all that the device has sent.
    fn collect(&mut self, deadline: Instant) -> Result<bool, BenchError> {
        let (mut arrived, mut dropped, mut drained) = (Vec::new(), 0, true);
        for port in &mut self.ports {
            drained &= port.receive(&mut arrived)?;
            dropped += port.take_dropped();
        }
        if let Some(endpoint) = &mut self.endpoint {
            let deadline = self.clock.system(deadline);
            arrived = endpoint.receive(deadline);
            drained = arrived.is_empty() || endpoint.has_read_up_to(deadline);
        }
        let (now, mut earliest) = (self.now(), Instant::EPOCH);
        if let Some((before, step)) = self.clock.take_step() {
            let text = format!("the tester's clock was set by {step}");
            self.queue(Input::Disturbance(before, text.clone()));
            self.watch.add_clock_step();
            // Nobody knows on which side of the step these datagrams were stamped.
            (self.step, earliest) = (Some(text), before);
        }
        for Stamped { datagram, .. } in &mut arrived {
            datagram.time = self.clock.own(datagram.time).max(earliest).min(now);
        }
        if dropped > 0 {
            let time = arrived.first().map_or(now, |first| first.datagram.time).min(deadline);
            let text = format!("the tester's socket dropped {}", counted(dropped, "datagram"));
            self.queue(Input::Disturbance(time, text));
        }
        self.repeats.iter_mut().for_each(|repeats| repeats.watch(now));
        for stamped in arrived {
            match stamped.datagram.source {
                source if source == self.sender.local => {}
                source if source.ip() != self.device.address => self.queue(Input::FromStranger(stamped.datagram)),
                _ if self.repeats.as_mut().is_some_and(|repeats| repeats.is_copy(&stamped.datagram)) => {}
                _ => self.queue(Input::FromDevice(stamped)),
            }
        }
        self.watch.set_repetition(self.repeats.as_ref().and_then(Repeats::repetition));
        self.meter(now);
        Ok(drained)
    }

    /// Sleeps until a socket is readable, the control channel speaks, or `length` has passed.
    fn nap(&mut self, length: Span) -> Result<Option<News>, BenchError> {
        let longest = match &self.endpoint {
            Some(_) => Endpoint::NAP,
            None if self.meter.is_watching() || self.steering.owns_device() => starvation::PERIOD,
            None => length,
        };
        let UdpLink { ports, steering, runtime, .. } = self;
        let woken = std::future::poll_fn(|context| match steering.poll(context) {
            Poll::Pending if ports.iter().any(|port| port.is_readable(context)) => Poll::Ready(None),
            heard => heard.map(Some),
        });
        let length = length.min(longest).min(longest_nap()).to_std();
        let heard = runtime.block_on(async { tokio::time::timeout(length, woken).await });
        heard.ok().flatten().map_or(Ok(None), |heard| self.steering.take(heard))
    }

    /// Puts something on the link, and its time on our clock.
    fn stamped(&mut self, send: impl FnOnce(&mut Self) -> Result<Stamped, BenchError>) -> Result<Stamped, BenchError> {
        let before = self.now();
        self.meter(before);
        let mut sent = send(self)?;
        let after = self.now();
        sent.datagram.time = self.clock.own(sent.datagram.time).max(before).min(after);
        sent.uncertainty = sent.uncertainty.abs().min(after - before);
        if sent.uncertainty >= LONGEST_QUEUEING {
            let text = format!("a datagram did not leave the tester's send queue within {LONGEST_QUEUEING}");
            self.queue(Input::Disturbance(before, text));
        }
        Ok(sent)
    }
}

impl Carrier for UdpLink {
    fn carry(&mut self, route: Route, payload: Bytes) -> Result<Stamped, BenchError> {
        self.stamped(|link| match &mut link.endpoint {
            Some(endpoint) => endpoint.send(route, payload),
            None => link.sender.send(route.remote, None, payload),
        })
    }

    fn is_open(&self, route: Route) -> bool {
        self.endpoint.as_ref().is_none_or(|endpoint| endpoint.is_open(route))
    }
}

impl Link for UdpLink {
    fn now(&mut self) -> Instant {
        self.clock.now()
    }

    fn send(&mut self, destination: SocketAddr, payload: Bytes) -> Result<Stamped, BenchError> {
        self.stamped(|link| link.sender.send(destination, None, payload))
    }

    fn listen(&mut self, ports: &BTreeSet<u16>) -> Result<(), BenchError> {
        let _entered = self.runtime.enter();
        self.ports.retain(|port| port.number == self.device.port || ports.contains(&port.number));
        for number in ports {
            if self.ports.iter().all(|port| port.number != *number) {
                self.ports.push(Port::for_tester(self.interface, &self.device, *number)?);
            }
        }
        Ok(())
    }

    fn name_case(&mut self, id: &str, _: Seed) {
        (self.steering.case, self.step) = (Some(id.to_owned()), None);
        self.repeats.iter_mut().for_each(Repeats::begin_case);
    }

    fn begin_case(&mut self, _: bool) {
        self.steering.is_in_case = true;
        // What is known of the device's clock may be wrong after it, and nobody was listening.
        if let Some(step) = self.step.take() {
            self.queue(Input::Disturbance(self.horizon, step));
        }
    }

    fn end_case(&mut self) {
        (self.steering.is_in_case, self.steering.case) = (false, None);
    }

    fn request(&mut self, action: &Action) -> Result<Instant, BenchError> {
        // A case that ended early can leave a reply on its way, which must not be taken for this one's.
        while self.steering.is_reply_due() {
            self.next(Instant::NEVER)?;
        }
        self.inputs.retain(|input| !matches!(input, Input::Reply(..)));
        let is_fresh_start = *action == Action::Reset && !self.steering.is_in_case;
        self.is_resetting = *action == Action::Reset;
        let mut crash = None;
        if is_fresh_start {
            // The link may have been opened on another thread.
            self.steering.enter(Side::Tester)?;
            if self.watch.take_restart() {
                self.steering.stop();
            }
            crash = self.steering.start_afresh(&self.runtime)?;
            self.inputs.retain(|input| !matches!(input, Input::Crashed(..)));
            self.collect(Instant::NEVER)?;
            if self.clock.catch_up() {
                (self.horizon, self.inputs) = (Instant::EPOCH, VecDeque::new());
            }
        }
        if self.is_resetting {
            self.repeats.iter_mut().for_each(Repeats::forget_frames);
        }
        let before = self.now();
        self.meter(before);
        let (time, news) = match crash {
            Some(crash) => (Instant::system(), Some(crash)),
            None => self.steering.request(action, &self.runtime)?,
        };
        let now = self.now();
        if is_fresh_start {
            self.meter = Meter::new(self.steering.processes(), now);
            if self.meter.is_watching() {
                self.watch.mind_pauses();
            }
        }
        self.queue_news(news, Instant::NEVER);
        Ok(self.clock.own(time).max(before).min(now))
    }

    fn next(&mut self, deadline: Instant) -> Result<Option<Input>, BenchError> {
        loop {
            if self.inputs.front().is_some_and(|input| input.time() <= deadline) {
                return Ok(self.inputs.pop_front());
            }
            let now = self.now();
            let drained = self.collect(deadline)?;
            let news = self.steering.look(&self.runtime)?;
            self.queue_news(news, deadline);
            if self.inputs.front().is_some_and(|input| input.time() <= deadline) {
                continue;
            }
            // Past a queued input that is later than the deadline, nothing earlier is left to read.
            let beyond = matches!(self.inputs.back(), Some(Input::FromDevice(_)));
            if now >= deadline && (drained || beyond) {
                if now >= deadline + STRAGGLERS {
                    self.horizon = deadline;
                    return Ok(None);
                }
                std::thread::sleep((deadline + STRAGGLERS - now).to_std());
            } else if drained {
                let news = self.nap(deadline - now)?;
                self.queue_news(news, deadline);
            }
        }
    }
}
