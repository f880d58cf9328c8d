//! The reference UE. It owns no socket and no clock: it is given events and the time, and says what
//! to send and when it next needs attention.
//!
//! The machines hold the specification's logic and nothing else. Seeded faults and legal variations
//! are [`Quirk`]s, which wrap a machine's turn from outside.

mod faults;
mod freedoms;
mod group;
mod machine;
mod quirk;

pub use faults::Fault;
pub use freedoms::{Freedom, Setup};

use crate::random::{Random, Seed};
use crate::spec::{Action, Device, Reply};
use crate::time::{Instant, Span};
use crate::wire::Datagram;
use freedoms::Effect;
use group::GroupCall;
use machine::{Context, Event, Machine, Received};
use quirk::{Hook, Quirk, Turn};
use std::net::SocketAddr;

/// Every machine of one sort, and the quirks that act on them.
struct Machines<M: Machine> {
    all: Vec<M>,
    hooks: Vec<Hook<M>>,
}

impl<M: Machine> Machines<M> {
    fn handle(&mut self, event: Event<M::Timer>, cx: &mut Context) {
        for machine in &mut self.all {
            Turn::take(machine, event.clone(), &self.hooks, cx);
        }
    }

    fn deadline(&mut self) -> Option<Instant> {
        self.all.iter_mut().filter_map(|machine| machine.timers().next()).map(|next| next.0).min()
    }

    /// Handles one timer that runs out at `deadline`, if there is one.
    fn expire(&mut self, deadline: Instant, cx: &mut Context) {
        for machine in &mut self.all {
            if let Some((_, timer)) = machine.timers().next().filter(|next| next.0 == deadline) {
                machine.timers().stop(timer);
                return Turn::take(machine, Event::Expiry(timer), &self.hooks, cx);
            }
        }
    }
}

pub struct Ue {
    cx: Context,
    groups: Machines<GroupCall>,
}

impl Ue {
    pub fn new(device: &Device, seed: Seed, fault: Option<&Fault>, freedoms: &[&Freedom]) -> Ue {
        let cx = Context {
            device: device.clone(),
            settings: device.settings.clone(),
            now: Instant::EPOCH,
            clock_offset: Span::ZERO,
            random: Random::new(seed),
            outbox: Vec::new(),
        };
        let mut ue = Ue { cx, groups: Machines { all: Vec::new(), hooks: Vec::new() } };
        let liberties = freedoms.iter().filter_map(|freedom| match freedom.effect {
            Effect::Behaviour(quirk) => Some(quirk),
            Effect::Bench(_) => None,
        });
        let fault = fault.filter(|fault| fault.requirement.applies_to(device.profile));
        for quirk in fault.map(|fault| fault.quirk).into_iter().chain(liberties) {
            match quirk {
                Quirk::Group(hook) => ue.groups.hooks.push(hook),
            }
        }
        ue.reset();
        ue
    }

    pub fn set_clock_offset(&mut self, offset: Span) {
        self.cx.clock_offset = offset;
    }

    fn reset(&mut self) {
        self.cx.settings = self.cx.device.settings.clone();
        self.groups.all = self.cx.device.groups().map(GroupCall::new).collect();
    }

    /// What the control channel answers. It does not depend on the state: an ignored action is `ok`.
    pub fn reply_to(&self, action: &Action) -> Reply {
        match action {
            Action::StartGroupCall { group, .. } if self.cx.device.group_with_id(group.as_bytes()).is_none() => {
                Reply::Failed(format!("this UE is not a member of {group}"))
            }
            Action::StartPrivateCall { .. } | Action::StartBroadcast { .. } => Reply::Unsupported,
            Action::RaiseAlert { .. } | Action::CancelAlert { .. } => Reply::Unsupported,
            Action::PttPress | Action::PttRelease => Reply::Unsupported,
            _ => Reply::Done,
        }
    }

    pub fn act(&mut self, action: &Action, now: Instant) {
        self.advance(now);
        match action {
            Action::Reset => self.reset(),
            Action::Configure(changes) => self.cx.settings.apply(changes),
            _ => self.groups.handle(Event::User(action.clone()), &mut self.cx),
        }
    }

    pub fn receive(&mut self, datagram: &Datagram, now: Instant) {
        self.advance(now);
        let decoded = self.cx.device.codec().decode_shared(&datagram.payload);
        let event = match decoded.well_formed() {
            Some(message) => Event::Message(Received { message: message.clone(), anomalies: decoded.anomalies }),
            None => Event::Malformed(decoded.message),
        };
        self.groups.handle(event, &mut self.cx);
    }

    /// When the next timer runs out.
    pub fn deadline(&mut self) -> Option<Instant> {
        self.groups.deadline()
    }

    /// Moves the UE's time on, and handles the timers that have run out.
    pub fn advance(&mut self, now: Instant) {
        self.cx.now = now;
        while let Some(deadline) = self.deadline().filter(|deadline| *deadline <= now) {
            self.groups.expire(deadline, &mut self.cx);
        }
    }

    /// What the UE wants sent now.
    pub fn take_datagrams(&mut self) -> Vec<Datagram> {
        let Context { device, now, outbox, .. } = &mut self.cx;
        let source = SocketAddr::new(device.address, device.port);
        let datagrams = outbox.drain(..).filter_map(|outgoing| {
            // Only a value taken from a peer's illegal message can lack an encoding.
            let (codec, message) = (device.codec(), outgoing.message);
            let mut payload = codec.encode(&codec.message_from(message.kind, &message.ies)).ok()?;
            outgoing.edits.iter().for_each(|edit| edit(&mut payload));
            let (destination, ttl) = (outgoing.destination, Some(outgoing.ttl));
            Some(Datagram { time: *now, source, destination, ttl, payload: payload.into() })
        });
        datagrams.collect()
    }
}
