//! The clocks of a capture, one for each file and interface: how fine each is, and how far from the first.

use super::LISTED;
use super::lags::{JITTER, LONGEST_LAG, Twins, Vote, agreement, drift};
use crate::capture::{Frame, Signal};
use crate::monitor::FrameNumber;
use crate::time::{Instant, Span};

/// The ticks that systems have, in microseconds, the coarsest first.
const TICKS: [i64; 12] =
    [1_000_000, 500_000, 250_000, 200_000, 100_000, 50_000, 20_000, 15_625, 10_000, 5000, 4000, 2000];
/// Only this one is no round number that a simulation would choose too.
const WINDOWS_TICK: i64 = 15_625;
/// Up to this a wrong guess costs little, so it needs no more proof than that the times fit.
const HARMLESS_TICK: i64 = 20_000;
/// So many different gaps, all on one grid, are no chance.
const VARIED: usize = 6;
/// An offset is learned from so many pairs of signals.
const SAMPLE: usize = 512;

#[derive(Default)]
struct Clock {
    interface: u32,
    first_frame: FrameNumber,
    first: Instant,
    latest: Instant,
    frames: u64,
    claimed: Span,
    /// The most that it went back since its last signal.
    fall: Span,
    /// A bit for each of `TICKS` that some time is not on.
    off_grid: u16,
    gaps: Vec<Span>,
    has_equal_times: bool,
    /// Whether some frame is not exactly a microsecond after the one before, as text2pcap makes them.
    is_real: bool,
    /// How far it is ahead of the first clock, if they saw the same packets.
    offset: Option<Span>,
}

#[derive(Default)]
pub struct Clocks {
    all: Vec<Clock>,
    numbers: foldhash::HashMap<u32, usize>,
    current: usize,
}

impl Clock {
    #[inline]
    fn watch(&mut self, time: Instant) {
        let gap = time - std::mem::replace(&mut self.latest, time);
        self.frames += 1;
        self.fall = self.fall.max(Span::ZERO - gap);
        self.is_real |= gap != Span::micros(1);
        if self.off_grid != (1 << TICKS.len()) - 1 {
            self.try_grids(time, gap);
        }
    }

    fn try_grids(&mut self, time: Instant, gap: Span) {
        let micros = (time - self.first).as_nanos() / 1000;
        for (bit, tick) in TICKS.iter().enumerate() {
            // A microsecond either way comes from rounding.
            self.off_grid |= u16::from(self.off_grid >> bit & 1 == 0 && (micros + 1).rem_euclid(*tick) > 2) << bit;
        }
        self.has_equal_times |= gap == Span::ZERO;
        self.gaps.extend((gap > JITTER && self.gaps.len() < VARIED && !self.gaps.contains(&gap)).then_some(gap));
    }

    fn tick(&self) -> Span {
        let is_likely = |tick: i64| {
            let is_aligned = self.first.since_epoch().as_nanos() % (tick * 1000) == 0;
            let is_shown = self.has_equal_times || (self.frames >= 4 && (tick <= HARMLESS_TICK || tick == TICKS[0]));
            let is_shown_anywhere = self.gaps.len() >= 2 && (self.has_equal_times || tick == WINDOWS_TICK);
            (is_aligned && is_shown) || is_shown_anywhere || self.gaps.len() == VARIED
        };
        let fitting = TICKS.iter().enumerate().filter(|(bit, _)| self.off_grid >> bit & 1 == 0);
        let tick = fitting.map(|(_, tick)| *tick).find(|tick| is_likely(*tick)).map(Span::micros);
        tick.filter(|tick| *tick > self.claimed).unwrap_or_default()
    }
}

impl Clocks {
    #[inline]
    pub fn watch(&mut self, frame: &Frame) {
        // Tools that know no time write zero.
        let Some(time) = frame.time.filter(|time| *time != Instant::EPOCH) else { return };
        if self.all.get(self.current).is_none_or(|clock| clock.interface != frame.interface) {
            let count = self.all.len();
            self.current = match self.numbers.get(&frame.interface) {
                Some(number) => *number,
                // Beyond what can be numbered, all share the last.
                None if count > i16::MAX as usize => count - 1,
                None => return self.add(frame, time),
            };
        }
        self.all[self.current].watch(time);
    }

    fn add(&mut self, &Frame { interface, number, resolution, .. }: &Frame, time: Instant) {
        self.current = self.all.len();
        self.numbers.insert(interface, self.current);
        let (first_frame, first, latest, claimed) = (number, time, time, resolution);
        self.all.push(Clock { interface, first_frame, first, latest, frames: 1, claimed, ..Clock::default() });
    }

    /// The number of the latest frame's clock, and by how many microseconds it fell since this was last asked.
    #[inline]
    pub fn take_reading(&mut self) -> (u16, u32) {
        let fall = self.all.get_mut(self.current).map_or(Span::ZERO, |clock| std::mem::take(&mut clock.fall));
        (self.current as u16, u32::try_from((fall.as_nanos() as u64).div_ceil(1000)).unwrap_or(u32::MAX))
    }

    /// The coarsest grid that the times of some clock are on, unless the file says so itself.
    pub fn tick(&self) -> Span {
        self.all.iter().map(Clock::tick).max().unwrap_or_default()
    }

    /// A very coarse tick, where frames that share a time show that it is the clock's and not the traffic's.
    pub fn proven_tick(&self) -> Option<Span> {
        let ticks = self.all.iter().filter(|clock| clock.has_equal_times).map(Clock::tick);
        ticks.max().filter(|tick| *tick > Span::micros(HARMLESS_TICK))
    }

    pub fn is_made_up(&self) -> bool {
        matches!(&self.all[..], [only] if only.frames >= 3 && !only.is_real)
    }

    pub fn offset(&self, clock: u16) -> Option<Span> {
        self.all.get(usize::from(clock))?.offset
    }

    pub fn end(&self) -> Instant {
        self.all.iter().map(|clock| clock.latest - clock.offset.unwrap_or_default()).max().unwrap_or_default()
    }

    /// Sets the times of each clock by the packets that an earlier clock saw too.
    pub fn align(&mut self, signals: &mut [Signal], twins: &mut Twins) {
        twins.link_forward();
        let mut by_clock: Vec<usize> = (0..signals.len()).filter(|index| signals[*index].trace.clock != 0).collect();
        by_clock.sort_by_key(|index| (signals[*index].trace.clock, signals[*index].trace.stamp));
        let runs: Vec<_> = by_clock.chunk_by(|a, b| signals[*a].trace.clock == signals[*b].trace.clock).collect();
        for own in runs {
            let clock = &mut self.all[usize::from(signals[own[0]].trace.clock)];
            let Some(mut offset) = learn(signals, own, twins).or(clock.offset) else { continue };
            let mut matched = signals[own[0]].trace.stamp;
            for &index in own {
                let stamp = signals[index].trace.stamp;
                let lags = leaders(signals, index, twins).map(|twin| stamp - signals[twin].datagram.time);
                let reach = if twins.is_numbered(signals, index) { LONGEST_LAG } else { drift(stamp - matched) };
                let nearest = lags.min_by_key(|lag| (*lag - offset).abs()).filter(|lag| (*lag - offset).abs() <= reach);
                (offset, matched) = nearest.map_or((offset, matched), |lag| (lag, stamp));
                signals[index].datagram.time = stamp - offset;
            }
            clock.offset = Some(offset);
        }
    }

    pub fn notes(&self) -> impl Iterator<Item = String> {
        let offsets = self.all.iter().filter_map(|clock| {
            let offset = clock.offset.filter(|offset| offset.abs() > Span::millis(1))?;
            let (frame, side) = (clock.first_frame, if offset > Span::ZERO { "ahead of" } else { "behind" });
            Some(format!(
                "the clock of the file or interface that starts at frame {frame} is {} {side} the first one; its times \
                 were corrected",
                offset.abs()
            ))
        });
        let tick = Some(self.tick()).filter(|tick| *tick > Span::ZERO).map(|tick| {
            format!("the timestamps look coarser than the file says: the clock is taken to tick every {tick}")
        });
        let made_up =
            self.is_made_up().then(|| "the frames are one microsecond apart, so their times are made up".into());
        offsets.take(LISTED).chain(tick).chain(made_up)
    }
}

/// The signals like this one on earlier clocks.
fn leaders<'a>(signals: &'a [Signal], index: usize, twins: &'a Twins) -> impl Iterator<Item = usize> + 'a {
    twins.around(index).filter(move |twin| signals[*twin].trace.clock < signals[index].trace.clock)
}

/// How far the clock of these signals is ahead at their start, if the packets that both saw tell.
fn learn(signals: &[Signal], own: &[usize], twins: &Twins) -> Option<Span> {
    let first = own.iter().position(|index| leaders(signals, *index, twins).next().is_some())?;
    let start = signals[own[first]].trace.stamp;
    // A clock drifts, so only the pairs of a minute or so agree.
    let is_early =
        |(count, index): &(usize, &usize)| *count < 16 || signals[**index].trace.stamp - start < Span::secs(60);
    let votes = own[first..].iter().enumerate().take_while(is_early).flat_map(|(_, &index)| {
        leaders(signals, index, twins).map(move |twin| {
            let lag = signals[index].trace.stamp - signals[twin].datagram.time;
            let repeats = |of: usize, lag: Span| {
                let trace = &signals[of].trace;
                let mut others = twins.around(of).map(|other| &signals[other].trace);
                others.any(|other| other.clock == trace.clock && (other.stamp - trace.stamp - lag).abs() <= JITTER)
            };
            let is_periodic = lag.abs() > JITTER * 2 && (repeats(twin, Span::ZERO - lag) || repeats(index, lag));
            Vote { lag, signal: index, is_periodic }
        })
    });
    let best = agreement(votes.take(SAMPLE).collect(), signals, twins)?;
    (best.numbered > 0 || best.is_general || best.lag.abs() <= JITTER * 2).then_some(best.lag)
}
