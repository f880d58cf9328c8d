//! A real device, over sockets and its control channel. tokio wakes us; the kernel tells the time.

use super::control::Channel;
use super::on_network::Carrier;
use super::socket::{Endpoint, Interface, Port, Sender, longest_nap};
use crate::engine::{BenchError, Input, Link, Stamped};
use crate::spec::{Action, Device, Reply};
use crate::text::counted;
use crate::time::{Instant, Span};
use crate::wire::Route;
use bytes::Bytes;
use std::collections::BTreeSet;
use std::collections::VecDeque;
use std::net::SocketAddr;
use std::task::Poll;

/// How long a device or its adapter may take to reply to an action.
const REPLY_TIMEOUT: Span = Span::secs(10);
/// A datagram is stamped a little before it can be read, so a deadline is over only this much later.
const STRAGGLERS: Span = Span::micros(200);
/// A system clock that moves against the monotonic one by more than this between two looks was set.
const CLOCK_STEP: Span = Span::millis(5);

pub struct UdpLink {
    device: Device,
    interface: Interface,
    sender: Sender,
    ports: Vec<Port>,
    /// On-network, this takes the place of the ports.
    endpoint: Option<Endpoint>,
    /// `None` after it broke; the next request opens it again.
    control: Option<Channel>,
    reply_due: Option<(Action, Instant)>,
    /// In order of time.
    inputs: VecDeque<Input>,
    /// The engine has been told that nothing more will come up to this time.
    horizon: Instant,
    clocks: (Instant, std::time::Instant),
    runtime: tokio::runtime::Runtime,
}

impl UdpLink {
    pub fn open(device: &Device) -> Result<UdpLink, BenchError> {
        let mut link = UdpLink::without_control(device)?;
        link.control = Some(Channel::open(device.control.as_ref())?);
        Ok(link)
    }

    pub fn without_control(device: &Device) -> Result<UdpLink, BenchError> {
        let runtime = super::runtime()?;
        let entered = runtime.enter();
        let interface = Interface::with_address(device.tester, "tester.address")?;
        let (ports, endpoint) = match device.is_on_network() {
            true => (Vec::new(), Some(Endpoint::for_tester(interface, device)?)),
            false => (vec![Port::for_tester(interface, device, device.port)?], None),
        };
        let sender = Sender::open(interface)?;
        drop(entered);
        let (device, clocks) = (device.clone(), (Instant::system(), std::time::Instant::now()));
        Ok(UdpLink {
            device,
            interface,
            sender,
            ports,
            endpoint,
            control: None,
            reply_due: None,
            inputs: VecDeque::new(),
            horizon: Instant::EPOCH,
            clocks,
            runtime,
        })
    }

    fn queue(&mut self, mut input: Input) {
        // A recording replays by time, so news that comes late must not be dated earlier.
        if let Input::Reply(time, _) | Input::Disturbance(time, _) = &mut input {
            *time = (*time).max(self.horizon + Span::nanos(1));
        }
        let position = self.inputs.partition_point(|queued| queued.time() <= input.time());
        self.inputs.insert(position, input);
    }

    /// Reads what is waiting, and says whether that was all that the device has sent.
    fn collect(&mut self, deadline: Instant) -> Result<bool, BenchError> {
        let (mut arrived, mut dropped, mut drained) = (Vec::new(), 0, true);
        for port in &mut self.ports {
            drained &= port.receive(&mut arrived)?;
            dropped += port.take_dropped();
        }
        if let Some(endpoint) = &mut self.endpoint {
            arrived = endpoint.receive(deadline);
            drained = arrived.is_empty() || endpoint.has_read_up_to(deadline);
        }
        if dropped > 0 {
            let time = arrived.first().map_or(Instant::system(), |first| first.datagram.time);
            self.queue(Input::Disturbance(
                time,
                format!("the tester's socket dropped {}", counted(dropped, "datagram")),
            ));
        }
        for stamped in arrived {
            match stamped.datagram.source {
                source if source == self.sender.local => {}
                source if source.ip() == self.device.address => self.queue(Input::FromDevice(stamped)),
                _ => self.queue(Input::FromStranger(stamped.datagram)),
            }
        }
        Ok(drained)
    }

    fn watch_clock(&mut self) {
        let (before, system, after) = (std::time::Instant::now(), Instant::system(), std::time::Instant::now());
        // Being descheduled between the readings would look like a step.
        if Span::from(after - before) < CLOCK_STEP.scaled(1, 5) {
            let (earlier, monotonic) = std::mem::replace(&mut self.clocks, (system, before));
            let step = (system - earlier) - Span::from(before - monotonic);
            if step.abs() > CLOCK_STEP {
                self.queue(Input::Disturbance(system.min(earlier), format!("the tester's clock was set by {step}")));
            }
        }
    }

    /// Sleeps until a socket is readable, a reply comes, or `length` has passed.
    fn nap(&mut self, length: Span) -> Result<(), BenchError> {
        let length = if self.endpoint.is_some() { length.min(Endpoint::NAP) } else { length };
        let UdpLink { ports, control, reply_due, runtime, .. } = self;
        let woken = std::future::poll_fn(|context| {
            if let Some(Poll::Ready(reply)) =
                control.as_mut().map(|channel| channel.poll_reply(context, reply_due.is_some()))
            {
                return Poll::Ready(Some(reply));
            }
            let readable = ports.iter().any(|port| port.is_readable(context));
            if readable { Poll::Ready(None) } else { Poll::Pending }
        });
        let reply = runtime.block_on(async { tokio::time::timeout(length.min(longest_nap()).to_std(), woken).await });
        match reply.ok().flatten().transpose() {
            Ok(Some((time, reply))) if self.reply_due.take().is_some() => self.queue(Input::Reply(time, reply)),
            Ok(Some(_)) => return Err(self.give_up("it replied when nothing was asked".to_owned())),
            Ok(None) => {}
            Err(error) => {
                (self.control, self.reply_due) = (None, None);
                return Err(error);
            }
        }
        Ok(())
    }

    fn give_up(&mut self, why: String) -> BenchError {
        self.reply_due = None;
        self.control.take().map_or(BenchError(why.clone()), |channel| channel.broken(why))
    }
}

impl Carrier for UdpLink {
    fn carry(&mut self, route: Route, payload: Bytes) -> Result<Stamped, BenchError> {
        match &mut self.endpoint {
            Some(endpoint) => endpoint.send(route, payload),
            None => self.send(route.remote, payload),
        }
    }

    fn is_open(&self, route: Route) -> bool {
        self.endpoint.as_ref().is_none_or(|endpoint| endpoint.is_open(route))
    }
}

impl Link for UdpLink {
    fn now(&mut self) -> Instant {
        Instant::system()
    }

    fn send(&mut self, destination: SocketAddr, payload: Bytes) -> Result<Stamped, BenchError> {
        self.sender.send(destination, None, payload)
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

    fn request(&mut self, action: &Action) -> Result<Instant, BenchError> {
        // A case that ended early can leave a reply on its way, which must not be taken for this one's.
        while self.reply_due.is_some() {
            self.next(Instant::NEVER)?;
        }
        self.inputs.retain(|input| !matches!(input, Input::Reply(..)));
        let mut channel = self.control.take().map_or_else(|| Channel::open(self.device.control.as_ref()), Ok)?;
        let time = Instant::system();
        let known: Option<Reply> = channel.request(action)?;
        let patience = if channel.is_manual() { Instant::NEVER } else { time + REPLY_TIMEOUT };
        self.control = Some(channel);
        match known {
            Some(reply) => self.queue(Input::Reply(time, reply)),
            None => self.reply_due = Some((action.clone(), patience)),
        }
        Ok(time)
    }

    fn next(&mut self, deadline: Instant) -> Result<Option<Input>, BenchError> {
        loop {
            if self.inputs.front().is_some_and(|input| input.time() <= deadline) {
                return Ok(self.inputs.pop_front());
            }
            self.watch_clock();
            let now = Instant::system();
            let drained = self.collect(deadline)?;
            if let Some((action, _)) = self.reply_due.clone().filter(|(_, patience)| now > *patience) {
                // We may be the ones who were held up, so the reply gets one more chance.
                self.nap(Span::millis(100))?;
                if self.reply_due.is_some() {
                    return Err(self.give_up(format!("no reply to {action} within {REPLY_TIMEOUT}")));
                }
            }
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
                self.nap(deadline - now)?;
            }
        }
    }
}
