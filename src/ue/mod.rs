//! The reference UE. It owns no socket and no clock: it is given events and the time, and says what
//! to send and when it next needs attention.
//!
//! The machines hold the specification's logic and nothing else. Seeded faults and legal variations
//! are [`Quirk`]s, which wrap a machine's turn from outside.

mod alert;
mod broadcast;
mod faults;
mod floor;
mod freedoms;
mod group;
mod machine;
mod mechanical;
mod on_network;
mod private;
mod quirk;

pub use faults::Fault;
pub use freedoms::{Freedom, Setup};
pub use mechanical::Mechanical;

use crate::random::{Random, Seed};
use crate::spec::{Action, Area, Device, Reply};
use crate::time::{Instant, Span};
use crate::wire::sdp::Ports;
use crate::wire::{Datagram, MessageType, Route, Signalling, Text, Transport};
use alert::Alert;
use broadcast::Broadcast;
use floor::{Channel, Floor};
use freedoms::Effect;
use group::GroupCall;
use machine::{Context, Event, Machine, Received};
use on_network::{Client, Server, Terminal};
use private::PrivateCall;
use quirk::{Around, Hook, Quirk, Turn};
use std::collections::BTreeSet;
use std::net::{IpAddr, SocketAddr};

/// The most remote users that the UE has a private call with at once.
const MOST_PRIVATE_CALLS: usize = 16;

/// Every machine of one sort, and the quirks that act on them.
struct Machines<M: Machine> {
    all: Vec<M>,
    hooks: Vec<Hook<M>>,
    around: Option<Box<dyn Around<M>>>,
}

impl<M: Machine> Machines<M> {
    fn turn(&mut self, index: usize, event: Event<M::Timer>, cx: &mut Context) {
        match &mut self.around {
            Some(around) => around.turn(&mut self.all, index, event, &self.hooks, cx),
            None => Turn::take(&mut self.all[index], event, &self.hooks, cx),
        }
    }

    fn reset(&mut self, all: impl IntoIterator<Item = M>) {
        self.all = all.into_iter().collect();
        self.around.iter_mut().for_each(|around| around.reset());
    }
}

/// What the UE does with its machines, whatever their sort.
trait Running {
    fn tell(&mut self, event: &Event<()>, cx: &mut Context);
    fn deadline(&mut self) -> Option<Instant>;
    /// Handles one timer that runs out at `deadline`, and says whether there was one.
    fn expire(&mut self, deadline: Instant, cx: &mut Context) -> bool;
}

impl<M: Machine> Default for Machines<M> {
    fn default() -> Self {
        Machines { all: Vec::new(), hooks: Vec::new(), around: None }
    }
}

impl<M: Machine> Running for Machines<M> {
    fn tell(&mut self, event: &Event<()>, cx: &mut Context) {
        for index in 0..self.all.len() {
            event.for_any_machine().into_iter().for_each(|event| self.turn(index, event, cx));
        }
    }

    fn deadline(&mut self) -> Option<Instant> {
        self.all.iter_mut().filter_map(|machine| machine.timers().next()).map(|next| next.0).min()
    }

    fn expire(&mut self, deadline: Instant, cx: &mut Context) -> bool {
        let mut next = self.all.iter_mut().map(|machine| machine.timers().next()).enumerate();
        let due = next.find_map(|(index, next)| Some((index, next.filter(|next| next.0 == deadline)?.1)));
        let Some((index, timer)) = due else { return false };
        self.all[index].timers().stop(timer);
        self.turn(index, Event::Expiry(timer), cx);
        true
    }
}

#[derive(Default)]
pub struct Calls {
    groups: Machines<GroupCall>,
    broadcasts: Machines<Broadcast>,
    private: Machines<PrivateCall>,
    alerts: Machines<Alert>,
    floor: Machines<Floor>,
    client: Machines<Client>,
    server: Machines<Server>,
}

impl Calls {
    fn each(&mut self) -> [&mut dyn Running; 7] {
        let Calls { groups, broadcasts, private, alerts, floor, client, server } = self;
        [groups, broadcasts, private, alerts, floor, client, server]
    }
}

pub struct Ue {
    cx: Context,
    calls: Calls,
    /// The call that floor control was last told of.
    channel: Option<Channel>,
    /// Only on-network.
    terminal: Option<Terminal>,
}

impl Ue {
    pub fn new(device: &Device, seed: Seed, fault: Option<&Fault>, freedoms: &[&Freedom]) -> Ue {
        let cx = Context {
            device: device.clone(),
            settings: device.settings.clone(),
            now: Instant::EPOCH,
            clock_offset: Span::ZERO,
            alerted: Vec::new(),
            random: Random::new(seed),
            outbox: Vec::new(),
        };
        let mut calls = Calls::default();
        let liberties = freedoms.iter().filter_map(|freedom| match freedom.effect {
            Effect::Behaviour(quirk) => Some(quirk),
            Effect::Bench(_) => None,
        });
        let fault = fault.filter(|fault| fault.requirement.applies_to(device.profile));
        for quirk in fault.map(|fault| fault.quirk).into_iter().chain(liberties) {
            match quirk {
                Quirk::Group(hook) => calls.groups.hooks.push(hook),
                Quirk::Broadcast(hook) => calls.broadcasts.hooks.push(hook),
                Quirk::Private(hook) => calls.private.hooks.push(hook),
                Quirk::Alert(hook) => calls.alerts.hooks.push(hook),
                Quirk::Floor(hook) => calls.floor.hooks.push(hook),
                Quirk::Client(hook) => calls.client.hooks.push(hook),
                Quirk::Server(hook) => calls.server.hooks.push(hook),
                Quirk::Mechanical(plant) => plant(&mut calls),
            }
        }
        let mut ue = Ue { cx, calls, channel: None, terminal: None };
        match device.codec().signalling() {
            Signalling::OffNetwork => ue.reset(),
            Signalling::OnNetwork => {
                ue.terminal = Some(Terminal::new(device, Random::new(seed.for_purpose("terminal"))));
                match device.is_server() {
                    true => ue.calls.server.all.push(Server::default()),
                    false => ue.calls.client.all.push(Client::default()),
                }
            }
        }
        ue
    }

    /// Tells an on-network device its own address, and gives its way to the tester.
    pub fn bind(&mut self, local: SocketAddr) -> Option<Route> {
        let terminal = self.terminal.as_mut()?;
        terminal.agent.local = local;
        Some(terminal.route())
    }

    /// Tells an on-network device that it can reach the tester.
    pub fn connect(&mut self, now: Instant) {
        if self.terminal.is_some() {
            self.advance(now);
            self.tell(Event::Connected);
        }
    }

    pub fn set_clock_offset(&mut self, offset: Span) {
        self.cx.clock_offset = offset;
    }

    fn has(&self, area: Area) -> bool {
        let device = &self.cx.device;
        device.supports.contains(&area) && device.profile.areas().contains(&area)
    }

    fn reset(&mut self) {
        let groups = |area| self.cx.device.groups().filter(move |_| area);
        let (broadcasts, alerts, floor) = (self.has(Area::Broadcast), self.has(Area::Alert), self.has(Area::Floor));
        self.calls.groups.reset(groups(true).map(GroupCall::new));
        self.calls.broadcasts.reset(groups(broadcasts).map(Broadcast::new));
        self.calls.alerts.reset(groups(alerts).map(Alert::new));
        self.calls.floor.reset(floor.then(Floor::default));
        self.calls.private.reset([]);
        (self.cx.settings, self.cx.alerted, self.channel) = (self.cx.device.settings.clone(), Vec::new(), None);
    }

    /// What the control channel answers. It does not depend on the state: an ignored action is `ok`.
    pub fn reply_to(&self, action: &Action) -> Reply {
        let chat_group = self.cx.device.on_network.chat_group.as_ref();
        let (area, group) = match action {
            Action::StartGroupCall { group, .. } | Action::StartWithAlert { group } if Some(group) == chat_group => {
                (Some(Area::OnNetwork), None)
            }
            Action::StartWithAlert { group } => (Some(Area::OnNetwork), Some(group)),
            Action::UpgradeWithAlert | Action::DowngradeWithAlert => (Some(Area::OnNetwork), None),
            Action::CancelAlert { .. } if self.has(Area::OnNetwork) => (None, None),
            Action::StartGroupCall { group, .. } => (None, Some(group)),
            Action::StartBroadcast { group } => (Some(Area::Broadcast), Some(group)),
            Action::RaiseAlert { group } | Action::CancelAlert { group } => (Some(Area::Alert), Some(group)),
            Action::StartPrivateCall { .. } => (Some(Area::PrivateCall), None),
            Action::PttPress | Action::PttRelease | Action::AskQueuePosition | Action::WithdrawRequest => {
                (Some(Area::Floor), None)
            }
            _ => (None, None),
        };
        match group.filter(|group| self.cx.device.group_with_id(group.as_bytes()).is_none()) {
            _ if area.is_some_and(|area| !self.has(area)) => Reply::Unsupported,
            Some(group) => Reply::Failed(format!("this UE is not a member of {group}")),
            None => Reply::Done,
        }
    }

    pub fn act(&mut self, action: &Action, now: Instant) {
        self.advance(now);
        match action {
            // On-network the machines have something to send when they are reset.
            Action::Reset if self.terminal.is_none() => return self.reset(),
            Action::Configure(changes) => return self.cx.settings.apply(changes),
            Action::StartPrivateCall { callee, address, .. } => self.make_room_for(callee.as_str().into(), *address),
            _ => {}
        }
        self.tell(Event::User(action.clone()));
    }

    pub fn receive(&mut self, datagram: &Datagram, now: Instant) {
        self.advance(now);
        let (source, port) = (datagram.source.ip(), datagram.destination.port());
        if let Some(terminal) = &mut self.terminal {
            let received = terminal.receive(datagram).into_iter().map(|message| Received {
                message,
                anomalies: Vec::new(),
                source,
                port,
            });
            return received.for_each(|received| self.tell(Event::Message(received)));
        }
        for decoded in self.cx.device.decode(datagram) {
            let Some(message) = decoded.usable().cloned() else {
                self.tell(Event::Malformed(decoded.message));
                continue;
            };
            if let Some(peer) =
                private::peer_in(&message, &self.cx).filter(|_| message.kind == MessageType::PrivateSetupRequest)
            {
                self.make_room_for(peer.clone(), source);
            }
            self.tell(Event::Message(Received { message, anomalies: decoded.anomalies, source, port }));
        }
    }

    /// Makes sure that there is a private call machine for a remote user.
    fn make_room_for(&mut self, peer: Text, address: IpAddr) {
        let has_private_calls = self.has(Area::PrivateCall);
        let calls = &mut self.calls.private.all;
        if calls.len() >= MOST_PRIVATE_CALLS {
            calls.retain(|call| call.state != private::State::P0);
        }
        if has_private_calls && calls.len() < MOST_PRIVATE_CALLS && calls.iter().all(|call| call.peer != peer) {
            calls.push(PrivateCall::new(peer, address));
        }
    }

    fn tell(&mut self, event: Event<()>) {
        self.calls.each().into_iter().for_each(|machines| machines.tell(&event, &mut self.cx));
        self.join_up();
    }

    /// Passes on what one machine needs to know of another.
    fn join_up(&mut self) {
        let Calls { groups, broadcasts, private, alerts, floor, .. } = &mut self.calls;
        self.cx.alerted = alerts.all.iter().filter(|alert| alert.is_raised).map(|alert| alert.group.clone()).collect();
        let session = (private.all.iter().find_map(PrivateCall::session))
            .or_else(|| broadcasts.all.iter().find_map(Broadcast::session))
            .or_else(|| groups.all.iter().find_map(GroupCall::session));
        let is_known = |session: &floor::Session| {
            self.channel.as_ref().is_some_and(|c| c.id == session.id && c.sdp == *session.own_sdp)
        };
        if let Some(session) = session.filter(is_known) {
            floor
                .all
                .iter_mut()
                .flat_map(|floor| &mut floor.channel)
                .for_each(|channel| channel.call_type = session.call_type);
            return;
        }
        let ports = |sdp| Ports::in_sdp(sdp, self.cx.device.dialect);
        let channel = session.and_then(|floor::Session { id, own_sdp, peer_sdp, address, call_type, role }| {
            Some(Channel {
                id,
                sdp: own_sdp.clone(),
                address,
                own_ports: ports(own_sdp)?,
                peer_ports: ports(peer_sdp)?,
                call_type,
                role,
            })
        });
        if channel != self.channel {
            self.channel = channel.clone();
            floor.tell(&Event::Call(channel), &mut self.cx);
        }
    }

    /// The ports besides the MONP port that the UE wants to hear.
    pub fn media_ports(&self) -> BTreeSet<u16> {
        // A callee listens from its ACCEPT on, because media can stand in for the ACCEPT ACK.
        let private = self.calls.private.all.iter().filter(|call| call.state == private::State::P5);
        let answered = private.filter_map(|call| Ports::in_sdp(&call.own_sdp, self.cx.device.dialect));
        answered.chain(self.channel.as_ref().map(|channel| channel.own_ports)).flat_map(Ports::both).collect()
    }

    /// When the next timer runs out.
    pub fn deadline(&mut self) -> Option<Instant> {
        let repeat = self.terminal.as_mut().and_then(|terminal| terminal.agent.deadline());
        self.calls.each().into_iter().filter_map(Running::deadline).chain(repeat).min()
    }

    /// Moves the UE's time on, and handles the timers that have run out.
    pub fn advance(&mut self, now: Instant) {
        self.cx.now = now;
        self.terminal.iter_mut().for_each(|terminal| terminal.agent.advance(now));
        while let Some(deadline) = self.deadline().filter(|deadline| *deadline <= now) {
            self.calls.each().into_iter().any(|machines| machines.expire(deadline, &mut self.cx));
            self.join_up();
            if self.calls.floor.all.iter_mut().any(|floor| std::mem::take(&mut floor.ends_call)) {
                self.tell(Event::User(Action::Release));
            }
        }
    }

    /// What the UE wants sent now.
    pub fn take_datagrams(&mut self) -> Vec<Datagram> {
        let Context { device, now, outbox, .. } = &mut self.cx;
        if let Some(terminal) = &mut self.terminal {
            outbox.drain(..).for_each(|outgoing| terminal.send(outgoing, *now));
            return terminal.take_datagrams(*now);
        }
        let (codec, channel) = (device.codec(), self.channel.as_ref());
        let datagrams = outbox.drain(..).filter_map(|outgoing| {
            // Only a value taken from a peer's illegal message can lack an encoding.
            let mut payload = codec.encode(&codec.message_from(outgoing.message.kind, &outgoing.message.ies)).ok()?;
            outgoing.edits.iter().for_each(|edit| edit(&mut payload));
            let port = channel.and_then(|channel| channel.source_port(outgoing.message.kind));
            let source = SocketAddr::new(device.address, port.unwrap_or(device.port));
            let (destination, ttl) = (outgoing.destination, Some(outgoing.ttl));
            Some(Datagram { time: *now, source, destination, ttl, payload: payload.into(), transport: Transport::Udp })
        });
        datagrams.collect()
    }
}
