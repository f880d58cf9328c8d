//! The ways in which links and capture points lose datagrams.

use crate::random::Random;
use crate::time::{Instant, Span};

/// How the UEs hear each other.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Links {
    Clear,
    /// Each UE is out of everybody's range for minutes at a time, and loses 5 % otherwise.
    Drifting,
    /// The first UE hears nothing, but for the first and the last tenth of the trial.
    Deaf,
    /// A third of the directions never work.
    OneWay,
    /// Each direction has its own loss, of 10 to 90 %.
    Lossy,
    /// Each direction comes and goes within seconds.
    Fading,
}

/// What the capture point misses.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Capture {
    Nothing,
    Tenth,
    Half,
    /// Half, in stretches of tenths of a second, of seconds or of minutes.
    Stretches,
    EverySecondFrame,
    /// All of one UE, and 0 to 90 % of each other.
    Distant,
}

impl Links {
    pub const ALL: [Links; 6] =
        [Links::Clear, Links::Drifting, Links::Deaf, Links::OneWay, Links::Lossy, Links::Fading];
}

impl Capture {
    pub const ALL: [Capture; 6] = [
        Capture::Nothing,
        Capture::Tenth,
        Capture::Half,
        Capture::Stretches,
        Capture::EverySecondFrame,
        Capture::Distant,
    ];
}

/// Loses a share while it is up, and all while it is down.
#[derive(Clone, Copy)]
struct Channel {
    percent: u64,
    /// The mean times up and down, if it ever goes down.
    spells: Option<[Span; 2]>,
    is_down: bool,
    until: Instant,
}

impl Channel {
    fn losing(percent: u64) -> Channel {
        Channel { percent, spells: None, is_down: true, until: Instant::EPOCH }
    }

    fn coming_and_going(up: Span, down: Span) -> Channel {
        Channel { spells: Some([up, down]), ..Channel::losing(0) }
    }

    fn passes(&mut self, now: Instant, random: &mut Random) -> bool {
        if let Some(means) = self.spells {
            self.until = self.until.max(now - means[0] * 4);
            while self.until <= now {
                self.is_down = !self.is_down;
                self.until = self.until + random.span(Span::millis(1), means[usize::from(self.is_down)] * 2);
            }
        }
        !(self.spells.is_some() && self.is_down) && (self.percent == 0 || random.below(100) >= self.percent)
    }
}

pub struct Radio {
    random: Random,
    /// Each UE's own reception and transmission.
    ranges: Vec<Channel>,
    /// By sender and receiver.
    links: Vec<Vec<Channel>>,
    /// When the first UE is deaf.
    deaf: std::ops::Range<Instant>,
    /// The capture point itself, and its link from each UE.
    point: Channel,
    to_point: Vec<Channel>,
    /// Whether the last frame was captured, if it takes every second one.
    took_last: Option<bool>,
}

impl Radio {
    pub fn new(
        links: Links,
        capture: Capture,
        ues: usize,
        (start, length): (Instant, Span),
        mut random: Random,
    ) -> Radio {
        let range = match links {
            Links::Drifting => Channel::coming_and_going(Span::secs(600), Span::secs(120)),
            _ => Channel::losing(0),
        };
        let mut link = |_| match links {
            Links::Clear | Links::Deaf => Channel::losing(0),
            Links::Drifting => Channel::losing(5),
            Links::OneWay => Channel::losing(random.pick(&[0, 0, 100])),
            Links::Lossy => Channel::losing(10 + random.below(81)),
            Links::Fading => Channel::coming_and_going(Span::secs(3), Span::secs(random.pick(&[1, 6]))),
        };
        let matrix = (0..ues).map(|_| (0..ues).map(&mut link).collect()).collect();
        let stretch = Span::millis(random.pick(&[100, 3000, 120_000]));
        let point = match capture {
            Capture::Tenth => Channel::losing(10),
            Capture::Half => Channel::losing(50),
            Capture::Stretches => Channel::coming_and_going(stretch, stretch),
            _ => Channel::losing(0),
        };
        let from = |ue| match capture {
            Capture::Distant if ue == ues - 1 => Channel::losing(100),
            Capture::Distant => Channel::losing(random.below(91)),
            _ => Channel::losing(0),
        };
        let (to_point, tenth) = ((0..ues).map(from).collect(), length.scaled(1, 10));
        let deaf = if links == Links::Deaf { start + tenth..start + length - tenth } else { start..start };
        let took_last = (capture == Capture::EverySecondFrame).then_some(false);
        Radio { random, ranges: vec![range; ues], links: matrix, deaf, point, to_point, took_last }
    }

    pub fn carries(&mut self, from: usize, to: usize, now: Instant) -> bool {
        !(to == 0 && self.deaf.contains(&now))
            && [from, to].into_iter().all(|ue| self.ranges[ue].passes(now, &mut self.random))
            && self.links[from][to].passes(now, &mut self.random)
    }

    pub fn captures(&mut self, from: usize, now: Instant) -> bool {
        self.took_last = self.took_last.map(|took| !took);
        self.took_last != Some(false)
            && self.point.passes(now, &mut self.random)
            && self.to_point[from].passes(now, &mut self.random)
    }

    pub fn delay(&mut self, most: Span) -> Span {
        self.random.span(Span::ZERO, most)
    }
}
