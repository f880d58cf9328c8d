//! Random histories of messages, user actions and waits. They know nothing of the suite, nor of what is legal.

use crate::random::{Random, Seed};
use crate::spec::{Action, CallKind, Counter, Device, Profile, Release, Right, Switch, Timer};
use crate::text::Named;
use crate::time::{Instant, Span};
use crate::ue::{Fault, Ue};
use crate::wire::sdp::Session;
use crate::wire::{CallType, Commencement, Datagram, Family, Identifier, Ie, Kind, Message, MessageType};
use crate::wire::{Reason, Text, Transport, Value, WireTime};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::net::{Ipv4Addr, SocketAddr};

const START: Instant = Instant::after_epoch(Span::secs(1_700_000_000));
const STEPS: usize = 80;

pub enum Stimulus {
    /// The IEs that it lacks get a value.
    Message(Message),
    User(Action),
}

enum Step {
    Datagram(Datagram),
    User(Action),
    Wait,
}

pub struct History {
    device: Device,
    seed: Seed,
    /// Each with its time, and a digest of what the reference UE had sent by then.
    steps: Vec<(Instant, Step, u64)>,
}

impl History {
    pub fn differs_with(&self, fault: &Fault) -> bool {
        let mut ue = Ue::new(&self.device, self.seed, Some(fault), &[]);
        self.steps.iter().any(|(time, step, sent)| take(&mut ue, *time, step) != *sent)
    }
}

/// Lets time pass, takes the step, and gives a digest of what the UE sent and when.
fn take(ue: &mut Ue, time: Instant, step: &Step) -> u64 {
    let mut digest = DefaultHasher::new();
    let mut note = |ue: &mut Ue| {
        let sent = ue.take_datagrams().into_iter();
        sent.for_each(|sent| (sent.time.since_epoch().as_nanos(), sent.destination, sent.payload).hash(&mut digest));
    };
    while let Some(deadline) = ue.deadline().filter(|deadline| *deadline <= time) {
        ue.advance(deadline);
        note(ue);
    }
    match step {
        Step::Datagram(datagram) => ue.receive(datagram, time),
        Step::User(action) => ue.act(action, time),
        Step::Wait => ue.advance(time),
    }
    note(ue);
    digest.finish()
}

pub struct Walker {
    pub ue: Ue,
    pub random: Random,
    /// For floor control, which needs a call of some kind.
    pub prefers_private_calls: bool,
    now: Instant,
    history: History,
    /// A few peers, so that the same one often comes again.
    peers: [Text; 3],
}

impl Walker {
    pub fn new(machine: &str, profile: Profile, number: u64) -> Walker {
        let seed = Seed(number).for_purpose(machine);
        let (mut random, mut device) = (Random::new(seed.for_purpose("walk")), Device::reference(profile));
        for timer in Timer::ALL {
            // Timers of one order of size overlap, so that one left running meets a later phase.
            let is_long = device.settings.timer(*timer).is_some_and(|value| value > Span::SECOND);
            let millis = if is_long { random.pick(&[1000, 2000, 5000, 60_000]) } else { random.pick(&[200, 500, 900]) };
            device.settings.timers.insert(*timer, Span::millis(millis + random.below(100) as i64));
        }
        device.settings.counters.extend(Counter::ALL.iter().map(|counter| (*counter, 2 + random.below(2) as u32)));
        device.settings.switches.insert(Switch::UserAckRequired, random.coin());
        device.release = Some(Release(random.pick(&[14, 18, 18])));
        device.lacks.extend((random.below(4) == 0).then_some(Right::DowngradeOthers));
        let long = |name: char| format!("sip:{}{name}@x", "long".repeat(70)).into();
        let peers = match random.below(6) {
            0 => [long('a'), long('b'), "sip:a@x".into()],
            1 => ["sip:a@x", "sip:a@x.y", "sip:A@x"].map(Text::from),
            _ => ["sip:a@x", "sip:b@x", "sip:c@x"].map(Text::from),
        };
        let ue = Ue::new(&device, seed, None, &[]);
        let history = History { device, seed, steps: Vec::new() };
        Walker { ue, random, prefers_private_calls: number.is_multiple_of(3), now: START, history, peers }
    }

    pub fn walk(mut self, stimulus: fn(&mut Walker) -> Stimulus) -> History {
        for _ in 0..STEPS {
            let step = if self.chance(20) {
                let next = self.ue.deadline().unwrap_or(self.now).min(self.now + Span::secs(6));
                self.now = if self.chance(70) { next } else { self.now + self.random.span(Span::ZERO, Span::secs(2)) };
                Step::Wait
            } else {
                self.now = self.now + Span::millis(self.random.pick(&[1, 10, 40, 130]));
                match stimulus(&mut self) {
                    Stimulus::Message(message) => self.datagram(message).map_or(Step::Wait, Step::Datagram),
                    Stimulus::User(action) => Step::User(action),
                }
            };
            let sent = take(&mut self.ue, self.now, &step);
            self.history.steps.push((self.now, step, sent));
        }
        self.history
    }

    pub fn chance(&mut self, percent: u64) -> bool {
        self.random.below(100) < percent
    }

    /// The position of a group or a peer: mostly the first.
    pub fn one_of_two(&mut self) -> usize {
        usize::from(self.chance(15))
    }

    pub fn group_id(&self, position: usize) -> String {
        self.history.device.groups().nth(position).map(|group| group.id.clone()).unwrap_or_default()
    }

    pub fn peer(&self, position: usize) -> Text {
        self.peers[position].clone()
    }

    pub fn kind(&mut self) -> CallKind {
        self.random.pick(&[CallKind::Basic, CallKind::Emergency, CallKind::ImminentPeril])
    }

    /// The message with each of these IEs changed, at a chance of `percent`.
    pub fn vary(&mut self, mut message: Message, ies: &[Ie], percent: u64) -> Message {
        for ie in ies {
            if self.chance(percent) {
                let value = self.value(&message, *ie);
                message.ies.put(*ie, value);
            }
        }
        message
    }

    fn value(&mut self, message: &Message, ie: Ie) -> Option<Value> {
        let (family, random) = (message.kind.family(), &mut self.random);
        Some(match (ie, ie.kind(), message.get(ie)) {
            (Ie::GroupId, _, Some(Value::Text(id))) => {
                let id = id.lossy();
                let alike = [format!("{id}x"), id.trim_end_matches('g').to_owned(), id.to_uppercase()];
                Value::Text(alike[random.below(3) as usize].as_str().into())
            }
            (Ie::Sdp, ..) => self.sdp().into(),
            (Ie::RefreshInterval, ..) => Value::Number(random.pick(&[600, 1500, 10_000, 40_000])),
            (Ie::FloorPriority | Ie::QueuePriority, ..) => Value::Number(random.pick(&[0, 1, 3, 200])),
            (_, Kind::Number(_), _) => Value::Number(1),
            (_, Kind::Identifier, Some(Value::Identifier(id))) if random.coin() => {
                Identifier(id.0 ^ random.pick(&[1, 0x100, 0x8000])).into()
            }
            (_, Kind::Identifier, _) => Identifier(random.u16()).into(),
            (_, Kind::Time, _) => {
                let shift = if random.below(20) == 0 { 1 << 32 } else { random.pick(&[-2, -1, 0, 0, 1]) };
                WireTime::at(self.now + Span::secs(shift)).into()
            }
            (_, Kind::Id, _) => self.peers[random.pick(&[0, 0, 1, 2])].clone().into(),
            (_, Kind::CallType, _) if family == Family::Broadcast => CallType::Broadcast.into(),
            (_, Kind::CallType, _) if family == Family::PrivateCall => {
                random.pick(&[CallType::Private, CallType::EmergencyPrivate]).into()
            }
            (_, Kind::CallType, _) => self.kind().group_call_type().into(),
            (_, Kind::Commencement, _) => random.pick(&[Commencement::Automatic, Commencement::Manual]).into(),
            (_, Kind::Reason, _) => Reason::Reject.into(),
            (_, Kind::Text, _) => "text".into(),
            (_, Kind::Flag, _) if random.coin() => Value::Present,
            _ => return None,
        })
    }

    fn sdp(&mut self) -> Text {
        let Device { tester, group, .. } = &self.history.device;
        let port = 30_000 + 8 * self.random.below(4) as u16;
        let session = Session { id: self.random.u16().into(), author: *tester, connection: group.address, port };
        let sdp = session.write(self.history.device.codec());
        match self.random.below(10) {
            0 => sdp.lossy().replace("AMR-WB", "X").into(),
            1 => format!("{}{}", sdp.lossy(), "a=x-padding\r\n".repeat(80)).into(),
            _ => sdp,
        }
    }

    fn datagram(&mut self, mut message: Message) -> Option<Datagram> {
        let codec = self.history.device.codec();
        let is_wanted = |ie: &Ie| *ie != Ie::PriorityId || message.ies.call_type() != Some(CallType::Basic);
        let missing: Vec<_> = codec.ies_of(message.kind).filter(|ie| !message.ies.has(*ie)).filter(is_wanted).collect();
        message = self.vary(message, &missing, 100);
        let Device { address, port, .. } = self.history.device;
        let media = self.ue.channel.as_ref().map(|channel| channel.own_ports);
        let port = match (message.kind, message.kind.family(), media) {
            (MessageType::Rtp, _, Some(ports)) => ports.speech,
            (_, Family::Media, Some(ports)) => ports.floor,
            (_, Family::Media, None) => *self.ue.media_ports().first()?,
            _ => port,
        };
        // Each peer of a private call has an address of its own.
        let is_second = [Ie::Caller, Ie::Callee].iter().any(|ie| message.ies.text(*ie) == Some(&self.peers[1]));
        let source = SocketAddr::new(Walker::address_of(is_second.into()).into(), port);
        let payload = codec.encode(&codec.message_from(message.kind, &message.ies)).ok()?.into();
        let destination = SocketAddr::new(address, port);
        Some(Datagram { time: self.now, source, destination, ttl: None, payload, transport: Transport::Udp })
    }

    pub fn address_of(peer: usize) -> Ipv4Addr {
        Ipv4Addr::new(192, 0, 2, 10 + peer as u8)
    }
}
