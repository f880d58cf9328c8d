//! Signals that are alike, and the lag at which one place repeats what another saw.

use crate::capture::Signal;
use crate::time::Span;
use std::net::IpAddr;

const NONE: u32 = u32::MAX;
/// How many signals alike are looked at, on either side.
const MOST_TWINS: usize = 24;
/// Lags that differ by less are the same.
pub const JITTER: Span = Span::millis(4);
/// Two sightings with one identification are one packet up to this far apart, whatever else is known.
pub const LONGEST_LAG: Span = Span::secs(10);

/// Links each signal to the others with its key.
#[derive(Default)]
pub struct Twins {
    keys: Vec<u64>,
    table: Vec<u32>,
    before: Vec<u32>,
    after: Vec<u32>,
    /// For each sender with identifications, one of them, or `None` if it has used several.
    ids: std::cell::OnceCell<foldhash::HashMap<IpAddr, Option<u32>>>,
}

impl Twins {
    pub fn link(&mut self, signals: &[Signal]) {
        let mask = (signals.len() * 2).next_power_of_two() - 1;
        self.ids.take();
        self.keys.clear();
        self.keys.extend(signals.iter().map(|signal| signal.resolution.map_or(0, |_| signal.trace.key)));
        self.table.clear();
        self.table.resize(mask + 1, NONE);
        self.before.clear();
        self.before.extend(self.keys.iter().zip(0..).map(|(&key, index)| {
            let mut slot = (key >> 1) as usize & mask;
            while key != 0 && self.table[slot] != NONE && self.keys[self.table[slot] as usize] != key {
                slot = (slot + 1) & mask;
            }
            if key == 0 { NONE } else { std::mem::replace(&mut self.table[slot], index) }
        }));
    }

    /// Makes `around` work.
    pub fn link_forward(&mut self) {
        self.after.clear();
        self.after.resize(self.before.len(), NONE);
        let links = self.before.iter().zip(0..).filter(|(before, _)| **before != NONE);
        links.for_each(|(before, index)| self.after[*before as usize] = index);
    }

    fn chain(links: &[u32], mut at: usize) -> impl Iterator<Item = usize> {
        let next = move || {
            at = Some(links[at]).filter(|next| *next != NONE)? as usize;
            Some(at)
        };
        std::iter::from_fn(next).take(MOST_TWINS)
    }

    pub fn has_earlier(&self, index: usize) -> bool {
        self.before[index] != NONE
    }

    /// The nearest first.
    pub fn before(&self, index: usize) -> impl Iterator<Item = usize> {
        Twins::chain(&self.before, index)
    }

    pub fn around(&self, index: usize) -> impl Iterator<Item = usize> {
        self.before(index).chain(Twins::chain(&self.after, index))
    }

    /// Whether its identification tells it from a repeat. Some stacks write the same in every packet; IPv6 has none.
    pub fn is_numbered(&self, signals: &[Signal], index: usize) -> bool {
        let gather = || {
            let mut ids = foldhash::HashMap::default();
            for Signal { datagram, trace, .. } in signals.iter().filter(|signal| signal.trace.id != 0) {
                ids.entry(datagram.source.ip()).or_insert(Some(trace.id)).take_if(|first| *first != trace.id);
            }
            ids
        };
        let Signal { datagram, trace, .. } = &signals[index];
        trace.id != 0 && self.ids.get_or_init(gather).get(&datagram.source.ip()) == Some(&None)
    }
}

/// Two signals alike, as a sign that copies come with their lag.
pub struct Vote {
    pub lag: Span,
    pub signal: usize,
    /// Whether a third comes with the same lag, as in a series of repeats.
    pub is_periodic: bool,
}

/// The lag that most votes agree on, with what speaks for it.
pub struct Agreement {
    pub lag: Span,
    pub votes: usize,
    /// The votes of packets whose identification shows them to be copies.
    pub numbered: usize,
    pub contents: usize,
    /// Whether it holds for several sorts of message, which no one timer would explain.
    pub is_general: bool,
}

pub fn agreement(mut votes: Vec<Vote>, signals: &[Signal], twins: &Twins) -> Option<Agreement> {
    votes.sort_unstable_by_key(|vote| vote.lag);
    let cluster = |from: usize| {
        let rest = &votes[from..];
        &rest[..rest.iter().take_while(|vote| vote.lag - rest[0].lag <= JITTER).count()]
    };
    let score = |cluster: &[Vote]| cluster.iter().map(|vote| if vote.is_periodic { -2 } else { 1 }).sum::<i64>();
    // A cluster starts after a gap, or it could leave out the votes that speak against it.
    let starts = (0..votes.len()).filter(|at| *at == 0 || votes[*at].lag - votes[*at - 1].lag > Span::millis(1));
    let best = starts.map(cluster).max_by_key(|cluster| (score(cluster), std::cmp::Reverse(cluster[0].lag.abs())));
    let best = best.filter(|cluster| score(cluster) > 0)?;
    let distinct = |what: &dyn Fn(&Signal) -> u64| {
        best.iter().map(|vote| what(&signals[vote.signal])).collect::<foldhash::HashSet<_>>().len()
    };
    let sorts = distinct(&|signal| signal.first().message().map_or(0, |message| message.kind as u64 + 1));
    let contents = distinct(&|signal| signal.trace.key);
    Some(Agreement {
        lag: best[best.len() / 2].lag,
        votes: best.len(),
        numbered: best.iter().filter(|vote| twins.is_numbered(signals, vote.signal)).count(),
        contents,
        // Announcements come at random, so many of them with one lag are as good as several sorts.
        is_general: (sorts >= 2 && best.len() >= 3) || (contents >= 8 && best.iter().all(|vote| !vote.is_periodic)),
    })
}

/// How far a lag may have moved after this long: two free clocks drift by up to a part in 5,000.
pub fn drift(since: Span) -> Span {
    JITTER * 2 + Span::nanos(since.abs().as_nanos() / 5000)
}
