//! Several reference UEs, their users and a capture point, in virtual time.

use super::radio::{Capture, Links, Radio};
use super::users::{self, Errand};
use crate::random::{Random, Seed};
use crate::spec::{Action, Device, Profile, Timing};
use crate::time::{Instant, Span};
use crate::ue::{Fault, Freedom, Setup, Ue};
use crate::wire::media::is_floor_control;
use crate::wire::{Datagram, MessageType};
use std::collections::BTreeMap;
use std::net::IpAddr;

pub const START: Instant = Instant::after_epoch(Span::secs(1_700_000_000));
/// A fault can make the UEs flood the link. The trial ends when it has this many datagrams for each second.
const MOST_A_SECOND: i64 = 30;
/// The users do all sorts of things for this long, and then keep to one long call for as long.
const PHASE: Span = Span::secs(1200);
const USUAL_DELAY: Span = Span::millis(1);
/// The bench's freedoms in which UEs with one device file can differ.
const PERSONAL: [&str; 5] = ["clock-offset", "user-ack", "no-confirm-mode", "other-release", "no-floor-queue"];

#[derive(Clone, Copy)]
pub struct Trial {
    pub seed: Seed,
    pub profile: Profile,
    pub ues: usize,
    pub length: Span,
    pub links: Links,
    pub capture: Capture,
    pub has_freedoms: bool,
    /// The mean time between one user's errands.
    pub pace: Span,
    /// These make the first UE a faulty one.
    pub fault: Option<&'static Fault>,
    pub misconfigure: fn(&mut Device),
}

enum Event {
    Errand(usize),
    Act(usize, Action),
    Wake(usize),
    Deliver(usize, Datagram),
    Capture(Datagram),
}

struct Member {
    device: Device,
    ue: Ue,
    wake: Option<Instant>,
    talks_until: Instant,
    off_until: Instant,
}

struct Field {
    members: Vec<Member>,
    radio: Radio,
    random: Random,
    link_delay: Span,
    /// Shifts the times at which the users change their ways.
    phase: Span,
    now: Instant,
    /// By time, and at one time in the order of queueing.
    queue: BTreeMap<(Instant, u64), Event>,
    queued: u64,
    /// The latest arrival from each UE at each other and, last, at the capture point. Jitter does not reorder a link.
    arrivals: Vec<Vec<Instant>>,
    sent: i64,
}

impl Trial {
    /// Four UEs with no freedoms and no loss, for an hour.
    pub fn new(seed: u64) -> Trial {
        Trial {
            seed: Seed(seed),
            profile: Profile::McpttPriorityId,
            ues: 4,
            length: Span::secs(3600),
            links: Links::Clear,
            capture: Capture::Nothing,
            has_freedoms: false,
            pace: Span::secs(40),
            fault: None,
            misconfigure: |_| {},
        }
    }

    fn freedoms(&self, purpose: &str) -> Vec<&'static Freedom> {
        if self.has_freedoms { Freedom::pick(self.seed.for_purpose(purpose)) } else { Vec::new() }
    }

    fn bench(&self) -> Setup {
        let shared = self.freedoms("bench").into_iter().filter(|freedom| !PERSONAL.contains(&freedom.id));
        let mut setup = Setup::new(Device::reference(self.profile), shared.collect(), self.seed);
        if setup.link_delay == Span::ZERO {
            (setup.device.timing, setup.link_delay) = (Timing::default(), USUAL_DELAY);
        }
        setup
    }

    /// The device file that holds for every UE.
    pub fn device(&self) -> Device {
        self.bench().device
    }

    pub fn address(&self, ue: usize) -> IpAddr {
        address(&self.device(), ue)
    }

    fn member(&self, shared: &Device, number: usize) -> Member {
        let (purpose, user_id) = (format!("ue {number}"), format!("sip:user-{}@example.org", number + 1));
        let (seed, freedoms) = (self.seed.for_purpose(&purpose), self.freedoms(&purpose));
        let personal = freedoms.iter().copied().filter(|freedom| PERSONAL.contains(&freedom.id)).collect();
        let mut setup =
            Setup::new(Device { address: address(shared, number), user_id, ..shared.clone() }, personal, seed);
        if number == 0 {
            (self.misconfigure)(&mut setup.device);
        }
        let mut ue = Ue::new(&setup.device, seed, self.fault.filter(|_| number == 0), &freedoms);
        ue.set_clock_offset(setup.clock_offset);
        Member { device: setup.device, ue, wake: None, talks_until: START, off_until: START }
    }

    /// What the capture point records, without the speech.
    pub fn run(&self) -> Vec<Datagram> {
        let (bench, random) = (self.bench(), |purpose| Random::new(self.seed.for_purpose(purpose)));
        let mut field = Field {
            members: (0..self.ues).map(|number| self.member(&bench.device, number)).collect(),
            radio: Radio::new(self.links, self.capture, self.ues, (START, self.length), random("radio")),
            random: random("users"),
            link_delay: bench.link_delay,
            phase: random("phase").span(Span::ZERO, PHASE * 2),
            now: START,
            queue: BTreeMap::new(),
            queued: 0,
            arrivals: vec![vec![START; self.ues + 1]; self.ues],
            sent: 0,
        };
        (0..self.ues).for_each(|ue| field.next_errand(ue, self.pace));
        let (mut captured, most) = (Vec::new(), MOST_A_SECOND * (self.length.as_millis() / 1000.0) as i64);
        while let Some(((now, _), event)) = field.queue.pop_first().filter(|((now, _), _)| *now < START + self.length) {
            field.now = now;
            match event {
                _ if field.sent > most => break,
                Event::Capture(datagram) => captured.push(datagram),
                Event::Errand(ue) => field.start_errand(ue, self.pace),
                Event::Act(ue, _) | Event::Deliver(ue, _) if now < field.members[ue].off_until => {}
                Event::Act(ue, Action::Reset) => {
                    field.members[ue].off_until = now + users::time_off(&bench.device);
                    field.drive(ue, |ue| ue.act(&Action::Reset, now));
                }
                Event::Act(ue, action) => field.drive(ue, |ue| ue.act(&action, now)),
                Event::Deliver(ue, datagram) => field.drive(ue, |ue| ue.receive(&datagram, now)),
                Event::Wake(ue) if field.members[ue].wake == Some(now) => field.drive(ue, |ue| ue.advance(now)),
                Event::Wake(_) => {}
            }
        }
        captured
    }
}

fn address(device: &Device, ue: usize) -> IpAddr {
    match device.address {
        IpAddr::V4(_) => [192, 0, 2, 11 + ue as u8].into(),
        IpAddr::V6(_) => [0x2001, 0xdb8, 0, 0, 0, 0, 0, 0x11 + ue as u16].into(),
    }
}

impl Field {
    fn schedule(&mut self, time: Instant, event: Event) {
        self.queued += 1;
        self.queue.insert((time, self.queued), event);
    }

    fn next_errand(&mut self, ue: usize, pace: Span) {
        let time = self.now + self.random.span(Span::millis(300), pace * 2);
        self.schedule(time, Event::Errand(ue));
    }

    fn start_errand(&mut self, ue: usize, pace: Span) {
        let count = self.members.len();
        let peer = (ue + 1 + self.random.below(count as u64 - 1) as usize) % count;
        let long_call = (self.now - self.phase).since_epoch().as_nanos() / PHASE.as_nanos() % 2 == 0;
        let errand = users::errand(&self.members[ue].device, &self.members[peer].device, long_call, &mut self.random);
        self.take_on(ue, errand);
        self.next_errand(ue, pace);
    }

    fn take_on(&mut self, ue: usize, errand: Errand) {
        errand.into_iter().for_each(|(after, action)| self.schedule(self.now + after, Event::Act(ue, action)));
    }

    fn drive(&mut self, number: usize, step: impl FnOnce(&mut Ue)) {
        let member = &mut self.members[number];
        step(&mut member.ue);
        let (datagrams, wake) = (member.ue.take_datagrams(), member.ue.deadline());
        if let Some(time) = wake.filter(|_| std::mem::replace(&mut member.wake, wake) != wake) {
            self.schedule(time.max(self.now), Event::Wake(number));
        }
        datagrams.into_iter().for_each(|datagram| self.send(number, datagram));
    }

    fn send(&mut self, from: usize, datagram: Datagram) {
        let (sender, to) = (&mut self.members[from], datagram.destination);
        let is_media = to.port() != sender.device.port && crate::wire::media::is_media(&datagram.payload);
        let is_speech = is_media && !is_floor_control(&datagram.payload);
        let rings = || sender.device.codec().decode_shared(&datagram.payload).message().map(|message| message.kind());
        if !is_media && !to.ip().is_multicast() && rings() == Some(MessageType::PrivateRinging) {
            let errand = users::answer(&mut self.random);
            self.take_on(from, errand);
        } else if is_speech && sender.talks_until < self.now {
            let errand = users::finish_talking(&mut self.random);
            sender.talks_until = self.now + errand[0].0;
            self.take_on(from, errand);
        }
        self.sent += 1;
        for receiver in (0..self.members.len()).filter(|receiver| *receiver != from) {
            let member = &self.members[receiver];
            let is_addressed = to.ip().is_multicast() || to.ip() == member.device.address;
            let has_socket = || to.port() == member.device.port || member.ue.media_ports().contains(&to.port());
            if is_addressed && has_socket() && self.radio.carries(from, receiver, self.now) {
                let time = self.arrival(from, receiver);
                self.schedule(time, Event::Deliver(receiver, datagram.clone()));
            }
        }
        if !is_speech && self.radio.captures(from, self.now) {
            // Where the links have delays of their own, a reply can reach the capture point before its cause.
            let queue = if self.link_delay > USUAL_DELAY { from } else { 0 };
            let time = self.arrival(queue, self.members.len());
            self.schedule(time, Event::Capture(Datagram { time, ..datagram }));
        }
    }

    fn arrival(&mut self, from: usize, to: usize) -> Instant {
        let latest = &mut self.arrivals[from][to];
        *latest = (*latest).max(self.now + self.radio.delay(self.link_delay));
        *latest
    }
}
