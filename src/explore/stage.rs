//! What is fixed before a history begins: the bench, the device's settings, and who the peers are.

use super::moves::{Machine, Peer};
use crate::engine::rounded_up;
use crate::random::Random;
use crate::spec::{Allowance, Area, Counter, Device, Profile, Requirement, Settings, Switch, Timer};
use crate::text::Named;
use crate::time::Span;
use crate::wire::Dialect;

/// What the tester and the device may add to any moment, besides the allowance.
const SLACK: Span = Span::millis(12);
/// A clock that is read from whole seconds is known no better than this.
const CLOCK_READING: Span = Span::millis(500);

/// The device, and how exactly things can be timed on it.
#[derive(Clone)]
pub struct Bench {
    pub device: Device,
    pub can_configure: bool,
    pub can_reset: bool,
    /// Whether the device takes only whole seconds for its timers.
    is_coarse: bool,
    pub has_short_queue: bool,
    /// Whether waiting is free.
    pub is_virtual: bool,
    pub clock_error: Span,
    /// How much longer than the allowance the device has been seen to take over an answer.
    pub sluggishness: Span,
    /// Whether an allowance of a tenth of each timer is provided for.
    pub is_proportional: bool,
}

impl Bench {
    pub fn new(device: Device, can_configure: bool, is_virtual: bool, clock_error: Span) -> Bench {
        // A case cannot tell the proportional rule from a fixed allowance of that size.
        let is_proportional = device.timing.allowance.least() >= Allowance::Ts36508.least();
        let (can_reset, is_coarse, has_short_queue, sluggishness) = (true, false, false, Span::ZERO);
        Bench {
            device,
            can_configure,
            can_reset,
            is_coarse,
            has_short_queue,
            is_virtual,
            clock_error,
            sluggishness,
            is_proportional,
        }
    }

    /// With no `reset`, the tester can wind down only one call, and an alert only in the first group.
    pub fn with_reset(mut self, can_reset: bool) -> Bench {
        self.can_reset = can_reset;
        self.device.simultaneous &= can_reset;
        self
    }

    /// The device has not taken some settings as they were asked for.
    pub fn configure_less(&mut self) {
        self.can_configure &= !std::mem::replace(&mut self.is_coarse, true);
    }

    pub fn has(&self, area: Area) -> bool {
        let device = &self.device;
        let is_playable = match area {
            Area::Floor => device.dialect == Dialect::Standard && !device.protected,
            Area::PrivateCall => device.tester != device.address,
            // The sources show only how an MCVideo broadcast starts.
            Area::Broadcast => device.profile != Profile::Mcvideo,
            _ => true,
        };
        is_playable && device.supports.contains(&area) && device.profile.areas().contains(&area)
    }

    /// Whether a requirement speaks of odd values here. The dialect's IDs are numbers.
    pub fn has_edges(&self) -> bool {
        self.device.dialect == Dialect::Standard && Requirement::LongValuesKept.applies_to(self.device.profile)
    }

    pub fn allowance(&self) -> Span {
        self.device.timing.allowance.least()
    }

    pub fn allowance_on(&self, limit: Span) -> Span {
        if self.is_proportional { self.allowance().max(limit.abs().scaled(1, 10)) } else { self.allowance() }
    }

    pub fn slack(&self) -> Span {
        SLACK
    }

    pub fn action_time(&self) -> Span {
        self.device.timing.reaction + self.device.timing.settle
    }

    /// The longest from a message to its effect, and to the answer.
    pub fn message_lag(&self) -> Span {
        self.allowance() + SLACK + self.sluggishness
    }

    pub fn action_lag(&self) -> Span {
        self.message_lag() + self.action_time()
    }

    /// How far a time on the device's clock may be from what the tester makes of it.
    pub fn clock_doubt(&self) -> Span {
        self.clock_error.max(CLOCK_READING + self.allowance())
    }

    /// About as long as one step takes.
    pub fn pace(&self) -> Span {
        (self.action_lag() + self.allowance()).max(Span::millis(if self.is_virtual { 100 } else { 50 }))
    }

    /// Slower benches that a case may be taken to, the slowest first, and then this one.
    pub fn and_slower(&self) -> Vec<Bench> {
        let slower = |allowance: Span, reaction: Span| {
            let mut device = self.device.clone();
            device.timing.allowance = Allowance::Fixed(allowance.max(self.allowance()));
            device.timing.reaction = reaction.max(device.timing.reaction);
            device.timing.settle = device.timing.settle.max(Span::millis(50));
            Bench {
                is_proportional: self.is_proportional || allowance >= Allowance::Ts36508.least(),
                device,
                ..self.clone()
            }
        };
        let grades = [(40, 3000), (40, 500), (40, 0), (20, 0), (5, 0)].into_iter().filter(|_| self.is_virtual);
        let slower = grades.map(|(allowance, reaction)| slower(Span::millis(allowance), Span::millis(reaction)));
        slower.chain([self.clone()]).collect()
    }
}

/// The user IDs of the peers. All are legal; all but the plain ones trip a careless comparison or buffer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cast {
    Plain,
    Prefixes,
    LetterCase,
    NonAscii,
    LikeTheDevice,
    /// Short enough for a length of one octet.
    Long,
    Longer,
}

impl Cast {
    pub const NAMES: [&str; 3] = ["peer", "second", "third"];

    /// `None` for the ID that the tester gives a peer of that name.
    pub fn id_of(self, peer: Peer, device: &Device) -> Option<String> {
        let long = |length: usize| format!("sip:{}@mcxtest.invalid", "unit-".repeat(length / 5) + Cast::NAMES[peer.0]);
        let among = |users: [&str; 3]| Some(format!("sip:{}@mcxtest.invalid", users[peer.0]));
        match self {
            Cast::Plain => None,
            Cast::Prefixes => Some(format!("sip:peer@mcxtest.invalid{}", ["", ".example", ".example.org"][peer.0])),
            Cast::LetterCase if peer.0 == 2 => {
                let (user, host) = device.user_id.strip_prefix("sip:")?.split_once('@')?;
                (user != user.to_uppercase()).then(|| format!("sip:{}@{host}", user.to_uppercase()))
            }
            Cast::LetterCase => among(["peer", "Peer", ""]),
            Cast::NonAscii => among(["zo\u{eb}.\u{6d88}\u{9632}", "zo\u{e9}.\u{6d88}\u{9632}", "\u{1f692}"]),
            Cast::LikeTheDevice if peer.0 == 1 => device.user_id.strip_suffix(|_| true).map(str::to_owned),
            Cast::LikeTheDevice => Some(format!("{}{}", device.user_id, ["x", "", ".example"][peer.0])),
            Cast::Long => Some(long(220)),
            Cast::Longer => Some(long(1100)),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Stage {
    /// Those in force, whether configured or the device file's.
    pub settings: Settings,
    pub is_configured: bool,
    pub cast: Cast,
    /// Whether floor control is played and judged.
    pub has_floor: bool,
    /// Whether what the device announces by itself is held to the stored values.
    pub is_thorough: bool,
}

impl Stage {
    pub fn draw(bench: &Bench, has_floor: bool, with_edges: bool, random: &mut Random) -> Stage {
        use Cast::*;
        let device = &bench.device;
        let mut settings = device.settings.clone();
        // The device's own values get a turn too, where time is free.
        let is_configured = bench.can_configure && !(bench.is_virtual && random.below(12) == 0);
        if is_configured {
            settings.apply(&set_apart(bench, has_floor, random));
        }
        let longest = if has_floor { Long } else { Longer };
        let cast = match with_edges {
            true => random.pick(&[Plain, Prefixes, LetterCase, NonAscii, LikeTheDevice, Long, longest]),
            false => Plain,
        };
        Stage { settings, is_configured, cast, has_floor, is_thorough: random.below(3) == 0 }
    }

    /// How long a history may be. A call that is silent for T230 may end, and nothing is judged after that.
    pub fn longest(&self, profile: Profile) -> Span {
        let hang_time = self.settings.timer(Timer::T230).filter(|_| profile.areas().contains(&Area::Floor));
        hang_time.map_or(Span::secs(3600), |time| time.scaled(4, 5).clamp(Span::secs(60), Span::secs(3600)))
    }
}

/// The machines that one history drives: often few, so that each goes deep, and else many, so that leaks show.
pub fn draw_machines(bench: &Bench, areas: &[Area], random: &mut Random) -> Vec<Machine> {
    let groups = bench.device.groups().count().min(2);
    let weight = |area: &Area| match area {
        Area::GroupCall | Area::PrivateCall | Area::Floor => 4,
        _ => 1,
    };
    let tickets: Vec<Area> = areas.iter().flat_map(|area| std::iter::repeat_n(*area, weight(area))).collect();
    let mut chosen = vec![random.pick(&tickets)];
    if chosen[0] == Area::Floor {
        let calls =
            [Area::GroupCall, Area::GroupCall, Area::GroupCall, Area::PrivateCall, Area::PrivateCall, Area::Broadcast];
        let calls: Vec<Area> = calls.into_iter().filter(|area| bench.has(*area)).collect();
        chosen.extend((0..random.pick(&[1, 1, 2]).min(calls.len())).map(|_| random.pick(&calls)));
    }
    let others = random.pick(&[0, 0, 0, 1, 1, 3]);
    chosen.extend((0..others).map(|_| random.pick(areas)).filter(|area| *area != Area::Floor));
    let mut machines = Vec::new();
    for area in chosen {
        let indexes: &[usize] = random.pick(&[&[0][..], &[0], &[0], &[1], &[0, 1], &[0, 1]]);
        for index in indexes {
            let machine = match area {
                Area::PrivateCall => Machine::Private(Peer(*index)),
                Area::Broadcast => Machine::Broadcast(index % groups),
                Area::Alert => Machine::Alert(if bench.can_reset { index % groups } else { 0 }),
                Area::Floor => Machine::Floor,
                _ => Machine::Group(index % groups),
            };
            if !machines.contains(&machine) {
                machines.push(machine);
            }
        }
    }
    machines
}

/// Settings under which no timer can be taken for another, in a new order of lengths each time.
fn set_apart(bench: &Bench, has_floor: bool, random: &mut Random) -> Settings {
    use Timer::*;
    let (pace, mut settings) = (bench.pace(), Settings::default());
    let (repeat, wait, call) = match bench.is_virtual {
        true => ((pace * 5, pace * 25), (pace * 15, pace * 400), (Span::secs(15), Span::secs(150))),
        false => ((pace * 3, pace * 6), (pace * 6, pace * 25), (Span::secs(60), Span::secs(150))),
    };
    for timer in Timer::ALL.iter().copied().filter(|timer| timer.exists_in(bench.device.profile)) {
        let (least, most) = match timer {
            Tfg3 | Tfg11 | Tfg12 | Tfp1 | Tfp3 | Tfp4 | Tfp6 => repeat,
            T201 | T204 | T205 if has_floor => repeat,
            Tfg4 | Tfg5 | Tfp2 | Tfp7 | Tfp8 | Tfp9 | Tfb3 | Tfe1 | Tfg13 | TfgX => wait,
            Tfp5 | Tfb1 => (wait.0 * 2, wait.1 * 2),
            // A talker costs a packet every 20 ms, in virtual time too.
            T203 | T206 | T207 | T233 if has_floor => (wait.0, wait.0 * 4),
            T206 | T207 if bench.has(Area::Floor) => (Span::millis(50), Span::millis(50)),
            // A silence of that length excuses all that follows it, so most histories do without.
            T230 if has_floor && random.below(4) == 0 => (wait.0 * 4, wait.1 * 4),
            Tfb2 | Tfe2 => (wait.0, wait.0 * 6),
            MaxDuration | EmergencyCallCancel | ImminentPerilCallCancel => call,
            _ => continue,
        };
        let ceiling = match timer {
            T233 => Span::secs(5),
            Tfb2 | Tfe2 => Span::secs(10),
            Tfg4 | Tfp2 | Tfp9 | Tfb3 | Tfe1 => Span::secs(60),
            _ => Span::secs(600),
        };
        let grain = if (least, most) == call || bench.is_coarse { 1000.0 } else { timer.step().as_millis().max(10.0) };
        let mut draw = || {
            let (least, most) = (least.min(ceiling.scaled(1, 2)).as_millis(), most.min(ceiling).as_millis());
            let value = least * (most / least).powf(random.below(1000) as f64 / 1000.0);
            Span::from_millis((value / grain).ceil() * grain)
        };
        // The timers of one machine are neighbours in the list.
        let is_apart = |value: &Span| {
            settings.timers.values().rev().take(8).all(|other| (*value - *other).abs() > value.scaled(1, 10))
        };
        let value = (0..8).map(|_| draw()).find(is_apart).unwrap_or_else(draw);
        settings.timers.insert(timer, value);
    }
    let probes = random.pick(&[15, 25, 35]);
    let probing = settings.timer(Tfg3).unwrap_or_default().scaled(probes, 10);
    settings.timers.insert(Tfg1, if bench.is_coarse { rounded_up(probing, Span::SECOND) } else { probing });
    // A caller may wait for either, so only equal values say when it gives up.
    if Tfp9.exists_in(bench.device.profile) && random.below(4) != 0 {
        settings.timers.extend(settings.timer(Tfp2).map(|value| (Tfp9, value)));
    }
    let counters = Counter::ALL.iter();
    settings.counters.extend(counters.map(|counter| (*counter, 2 + random.below(3) as u32)));
    settings.switches.insert(Switch::UserAckRequired, random.below(3) == 0);
    settings
}
