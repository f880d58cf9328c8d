//! Telling another sighting of a packet from a message that was sent again.
//!
//! Both have the same addresses and payload. A copy also has the same IP identification, where the sender counts
//! them. Where it does not, a copy came another way, or at once, or with the lag that all the others have.

use super::LISTED;
use super::lags::{JITTER, LONGEST_LAG, Twins, Vote, agreement, drift};
use crate::capture::{Signal, Standing};
use crate::text::{counted, joined};
use crate::time::{Instant, Span};
use std::collections::BTreeSet;
use std::net::IpAddr;

/// No timer repeats a message this soon.
const AT_ONCE: Span = Span::millis(2);
/// A message that comes twice this close is no answer to anything.
const BACK_TO_BACK: Span = Span::micros(200);
/// How long a message that may have been dropped wrongly could be missed by a rule.
const LONGEST_TIMER: Span = Span::secs(15);
/// On two clocks, once they are aligned.
const ON_ANOTHER_CLOCK: Span = Span::millis(10);
/// An access point holds multicast back until its next beacon.
const BY_ANOTHER_WAY: Span = Span::millis(500);
/// The lag between merged captures is looked for up to this, in this many signals in a row.
const LONGEST_SKEW: Span = Span::secs(120);
const SAMPLE: usize = 64;
const MOST_LAGS: usize = 3;
/// The delays of retransmission in MONP and SIP, at which a slow answer makes every message come twice.
const RETRANSMISSIONS: [Span; 4] = [Span::millis(40), Span::millis(80), Span::millis(120), Span::millis(500)];

#[derive(Default)]
pub struct Copies {
    /// Those that were dropped so far.
    pub count: u64,
    pub has_any: bool,
    longest_lag: Span,
    /// Captures from several places, merged into one interface: each further place has its lag.
    lags: Vec<Lag>,
    /// Senders that may as well have sent twice.
    doubted: BTreeSet<IpAddr>,
}

#[derive(Clone, Copy)]
struct Lag {
    /// How many other lags come before it.
    place: usize,
    length: Span,
    last_seen: Instant,
}

/// What was found in one round.
#[derive(Default)]
struct Found {
    /// The senders of the copies that nothing but their timing tells from repeats.
    blind: Vec<IpAddr>,
    /// Twins that came at once and the same way, each as the earlier and the later.
    close: Vec<(usize, usize)>,
    /// The ways of the copies that came so late that timing would notice.
    late: Vec<u16>,
    is_skewed: bool,
}

impl Copies {
    /// Marks the copies among signals that are in order of time. Unless they are the last, more copies may follow.
    pub fn mark(&mut self, signals: &mut [Signal], twins: &Twins, tick: Span, are_last: bool) {
        let (mut found, count) = (Found::default(), signals.len());
        for place in 0..MOST_LAGS {
            if let Some(&lag) = self.lags.get(place) {
                self.lags[place] = self.follow(signals, twins, lag, 0..count, &mut found);
            } else if let Some((length, at)) = common_lag(signals, twins, tick, are_last, place) {
                let lag = Lag { place, length, last_seen: signals[at].datagram.time };
                self.follow(signals, twins, lag, (0..at).rev(), &mut found);
                let latest = self.follow(signals, twins, lag, at..count, &mut found);
                self.lags.push(latest);
            } else {
                break;
            }
        }
        if !found.is_skewed {
            self.lags.clear();
        }
        (0..count)
            .filter(|index| twins.has_earlier(*index))
            .for_each(|index| self.mark_one(signals, index, twins, tick, &mut found));
        if !found.close.is_empty() {
            self.pair_close(signals, &mut found);
        }
        let awaited = signals[count - 1].datagram.time - self.longest_lag - JITTER;
        let settled = if are_last { count } else { signals.partition_point(|signal| signal.datagram.time < awaited) };
        if !found.blind.is_empty() {
            self.weigh(&signals[..settled], &found.blind);
        }
        if !found.late.is_empty() {
            unplace(&mut signals[..settled], &found);
        }
    }

    /// Marks the copies from `fresh` on that show as such with no look ahead.
    pub fn mark_plain(&mut self, signals: &mut [Signal], fresh: usize, twins: &Twins, tick: Span) {
        let mut found = Found::default();
        (fresh..signals.len()).for_each(|index| self.mark_one(signals, index, twins, tick, &mut found));
        for (original, copy) in std::mem::take(&mut found.close) {
            self.pair(signals, original, copy, true, &mut found);
        }
    }

    #[inline]
    fn mark_one(&mut self, signals: &mut [Signal], index: usize, twins: &Twins, tick: Span, found: &mut Found) {
        let (signal, mut original) = (&signals[index], None);
        for twin in twins.before(index) {
            let (trace, other) = (&signal.trace, &signals[twin].trace);
            let lag = (signal.datagram.time - signals[twin].datagram.time).abs();
            if trace.is_copy || lag > if trace.id == 0 { BY_ANOTHER_WAY } else { LONGEST_LAG } {
                break;
            } else if other.is_copy {
                continue;
            }
            let is_same_way = way(&signals[twin]) == way(signal);
            let is_new_way = !is_same_way && !other.copies.contains(&way(signal));
            if twins.is_numbered(signals, index) || (is_new_way && lag <= ON_ANOTHER_CLOCK) {
                original = Some((twin, false));
                break;
            // With a coarse clock, repeats too can share a time.
            } else if lag <= AT_ONCE && tick < Span::millis(20) {
                original = Some((twin, is_same_way && !trace.may_echo));
                break;
            // Copies keep their order, so of several the oldest is the one.
            } else if is_new_way && other.clock == trace.clock && lag <= BY_ANOTHER_WAY {
                original = Some((twin, false));
            }
        }
        match original {
            Some((original, true)) => found.close.push((original, index)),
            Some((original, false)) => self.pair(signals, original, index, false, found),
            None => {}
        }
    }

    /// A mirror doubles regularly. Now and then, a UE has two reasons for one message.
    fn pair_close(&mut self, signals: &mut [Signal], found: &mut Found) {
        let (close, mut senders) = (std::mem::take(&mut found.close), foldhash::HashMap::<_, [usize; 2]>::default());
        let sender = |signal: &Signal| signal.datagram.source.ip();
        for signal in signals.iter() {
            let [all, doubled] = senders.entry(sender(signal)).or_default();
            (*all, *doubled) = (*all + 1, *doubled + usize::from(signal.trace.is_copy));
        }
        close.iter().for_each(|(_, copy)| senders.entry(sender(&signals[*copy])).or_default()[1] += 1);
        let is_general = close.len() >= 2 && close.len() * 3 >= signals.len();
        for (original, copy) in close {
            let [all, doubled] = senders[&sender(&signals[copy])];
            let time = signals[copy].datagram.time;
            if is_general || (doubled >= 3 && doubled * 5 >= all) {
                self.pair(signals, original, copy, true, found);
            } else if time - signals[original].datagram.time <= BACK_TO_BACK {
                // If it was real, it is now like one that the capture missed.
                self.pair(signals, original, copy, false, found);
                let near = signals[original..].iter_mut().take_while(|next| next.datagram.time - time <= LONGEST_TIMER);
                near.for_each(|signal| signal.standing = signal.standing.max(Standing::Unsure));
            }
        }
    }

    /// Marks the copies that come with about this lag, which moves as the clocks drift.
    fn follow(
        &mut self,
        signals: &mut [Signal],
        twins: &Twins,
        mut lag: Lag,
        indices: impl Iterator<Item = usize>,
        found: &mut Found,
    ) -> Lag {
        for index in indices {
            let time = signals[index].datagram.time;
            let error = |twin: &usize| (time - signals[*twin].datagram.time - lag.length).abs();
            let is_free = |twin: &usize| {
                let trace = &signals[*twin].trace;
                !trace.is_copy && trace.copies[lag.place] == 0 && !signals[index].trace.is_copy
            };
            let nearest = twins.before(index).filter(is_free).min_by_key(error);
            if let Some(twin) = nearest.filter(|twin| error(twin) <= drift(time - lag.last_seen)) {
                lag = Lag { length: time - signals[twin].datagram.time, last_seen: time, ..lag };
                let is_blind = way(&signals[twin]) == way(&signals[index]) && !twins.is_numbered(signals, index);
                self.pair(signals, twin, index, is_blind, found);
                found.is_skewed = true;
            }
        }
        lag
    }

    fn pair(&mut self, signals: &mut [Signal], original: usize, copy: usize, is_blind: bool, found: &mut Found) {
        let Ok([original, copy]) = signals.get_disjoint_mut([original, copy]) else { return };
        let lag = copy.datagram.time - original.datagram.time;
        (copy.trace.is_copy, self.has_any) = (true, true);
        original.trace.copies.rotate_right(1);
        original.trace.copies[0] = way(copy);
        // The sighting before any router has the sender's own value.
        original.datagram.ttl = original.datagram.ttl.max(copy.datagram.ttl);
        self.longest_lag = self.longest_lag.max(lag);
        found.blind.extend(is_blind.then(|| copy.datagram.source.ip()));
        found.late.extend((lag > JITTER).then(|| way(copy)));
    }

    /// A mirror doubles everyone. One sender that is doubled by itself may have sent twice.
    fn weigh(&mut self, signals: &[Signal], blind: &[IpAddr]) {
        let mut senders = foldhash::HashMap::<IpAddr, [usize; 3]>::default();
        for signal in signals.iter().filter(|signal| !signal.trace.is_copy && signal.trace.key != 0) {
            let [all, doubled, _] = senders.entry(signal.datagram.source.ip()).or_default();
            (*all, *doubled) = (*all + 1, *doubled + usize::from(signal.trace.copies[0] != 0));
        }
        blind.iter().for_each(|sender| senders.entry(*sender).or_default()[2] += 1);
        let doubled = senders.values().filter(|[all, doubled, _]| doubled * 4 >= *all).count();
        if doubled < 2 || doubled * 2 <= senders.len() {
            let regular = senders.iter().filter(|(_, [all, _, blind])| blind * 10 >= *all && *blind > 0);
            let regular: BTreeSet<_> = regular.map(|(sender, _)| *sender).collect();
            self.doubted.extend(regular.into_iter().take(LISTED.saturating_sub(self.doubted.len())));
        }
    }

    pub fn note(&self) -> Option<String> {
        let lag = if self.longest_lag > Span::ZERO { format!(", up to {} later", self.longest_lag) } else { "".into() };
        let copies = counted(self.count, "frame");
        (self.count > 0).then(|| format!("{copies} showed a packet again{lag}; such copies count once"))
    }

    pub fn doubt(&self) -> Option<String> {
        (!self.doubted.is_empty()).then(|| {
            format!(
                "packets of {} come twice, and neither their IP identification nor other senders' packets tell whether \
                 they were sent twice or only seen twice; a capture on the sender's own link tells",
                joined(&self.doubted, ", ")
            )
        })
    }
}

fn way(signal: &Signal) -> u16 {
    signal.trace.way ^ signal.trace.clock << 1
}

/// A lag at which much of the traffic comes again on one clock, and a signal near which it was seen.
fn common_lag(signals: &[Signal], twins: &Twins, tick: Span, are_last: bool, place: usize) -> Option<(Span, usize)> {
    let samples = if signals.len() > 32 * SAMPLE || are_last { signals.len().div_ceil(SAMPLE).min(3) } else { 1 };
    (1..=samples).rev().find_map(|sample| {
        let end = signals.len() * sample / samples;
        let indices = (end.saturating_sub(SAMPLE)..end).filter(|index| !signals[*index].trace.is_copy);
        let (size, mut votes) = (indices.clone().count(), Vec::new());
        for index in indices {
            let signal = &signals[index];
            let is_peer =
                |twin: &usize| !signals[*twin].trace.is_copy && signals[*twin].trace.clock == signal.trace.clock;
            let lag_of = |twin: usize| signal.datagram.time - signals[twin].datagram.time;
            let lags = || twins.before(index).filter(is_peer).map(lag_of);
            // A plain copy has no vote, and twins that came together have one.
            let mut nearer = Span::ZERO;
            let is_own = lags().next().is_some_and(|lag| lag > AT_ONCE);
            for lag in lags().take_while(|lag| is_own && *lag <= LONGEST_SKEW) {
                if lag - std::mem::replace(&mut nearer, lag) <= AT_ONCE {
                    continue;
                }
                let mut further = lags().skip_while(|other| *other <= lag).take_while(|far| *far <= lag * 2 + JITTER);
                let is_periodic = lag > JITTER && further.any(|far| far >= lag * 2 - JITTER);
                votes.push(Vote { lag, signal: index, is_periodic });
            }
        }
        let best = agreement(votes, signals, twins)?;
        // Each vote stands for two signals.
        let percent = 200 * best.votes / size;
        let is_timer = RETRANSMISSIONS.iter().any(|timer| (best.lag - *timer).abs() <= JITTER * 2);
        // What is left after one lag was found is less likely to hold another.
        let is_most = percent >= 70 && best.contents >= if place == 0 { 3 } else { 5 };
        let is_common = is_most || (percent >= 20 && best.contents >= 5 && !is_timer);
        let is_shown = if best.numbered >= 2 { percent >= 20 } else { best.is_general && tick <= JITTER && is_common };
        is_shown.then_some((best.lag, end.saturating_sub(SAMPLE / 2)))
    })
}

/// A packet that was seen once, where most are seen early and late, may have been seen only late.
fn unplace(signals: &mut [Signal], found: &Found) {
    let is_single = |signal: &Signal| !signal.trace.is_copy && signal.trace.copies[0] == 0 && signal.trace.key != 0;
    let mut ways = foldhash::HashMap::<u16, [usize; 2]>::default();
    found.late.iter().for_each(|way| ways.entry(*way).or_default()[0] += 1);
    for signal in signals.iter().filter(|signal| is_single(signal)) {
        ways.entry(way(signal)).or_default()[1] += 1;
    }
    let is_late = |[late, single]: &[usize; 2]| found.is_skewed || (*late >= 2 && late * 2 >= *single);
    let is_unplaced = |signal: &Signal| is_single(signal) && ways.get(&way(signal)).is_some_and(is_late);
    // The others are then judged as if the capture had missed those.
    if signals.iter().any(is_unplaced) {
        for signal in signals {
            signal.standing = if is_unplaced(signal) { Standing::Unplaced } else { Standing::Unsure };
        }
    }
}
