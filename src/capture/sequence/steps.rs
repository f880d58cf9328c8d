//! Where time goes back in a capture: frames out of order, or a clock that was set.

use super::LISTED;
use crate::capture::{Signal, Standing};
use crate::monitor::FrameNumber;
use crate::text::joined;
use crate::time::Span;

/// NTP moves a clock gradually by up to this much, so a smaller fall with no other sign is disorder.
const SMALLEST_STEP: Span = Span::millis(128);
/// How many signals on either side of a fall are asked.
const NEAR: usize = 64;
/// A sender's identifications further apart than this are not from a counter.
const COUNTED: i16 = 4096;

#[derive(Default)]
pub struct Steps {
    named: Vec<String>,
    steps: u64,
    first_displaced: Vec<FrameNumber>,
    displaced: u64,
}

impl Steps {
    /// Marks the steps among the signals from `fresh` on, which are in the capture's order.
    pub fn find(&mut self, signals: &mut [Signal], fresh: usize) {
        let mut start = signals[..fresh].iter().rposition(|signal| signal.follows_step).unwrap_or(0);
        for at in fresh..signals.len() {
            if signals[at].trace.fall == 0 {
                continue;
            }
            let (frame, fall) = (signals[at].frame, Span::micros(signals[at].trace.fall.into()));
            let (from, to) = (at.saturating_sub(NEAR).max(start), (at + NEAR).min(signals.len()));
            let is_frequent = || signals[from..to].iter().filter(|signal| signal.trace.fall > 0).count() > 2;
            let told = (fall > Span::millis(1)).then(|| was_sent_later(&signals[from..at], &signals[at..to])).flatten();
            if !told.unwrap_or_else(|| fall > SMALLEST_STEP && !is_frequent()) {
                self.displaced += 1;
                self.first_displaced.extend((self.first_displaced.len() < LISTED).then_some(frame));
                continue;
            }
            // If it is disorder after all, the signals on either side lack some of their neighbours.
            let edges = [at.saturating_sub(1), at].map(|index| signals[index].trace.stamp);
            for (index, signal) in signals.iter_mut().enumerate().take(to).skip(from).filter(|_| told.is_none()) {
                if (signal.trace.stamp - edges[usize::from(index >= at)]).abs() <= fall * 2 {
                    signal.standing = signal.standing.max(Standing::Unsure);
                }
            }
            (signals[at].follows_step, start) = (true, at);
            self.name(frame, fall, told.is_some());
        }
    }

    pub fn name(&mut self, frame: FrameNumber, fall: Span, is_sure: bool) {
        self.steps += 1;
        if self.named.len() < LISTED {
            let other = if is_sure { "" } else { ", or frames are far out of order there (reordercap mends that)" };
            let step = format!("the capture's clock steps back by {fall} or more before frame {frame}{other}");
            self.named.push(step + "; nothing is timed across that");
        }
    }

    pub fn notes(&self) -> impl Iterator<Item = String> {
        let more = self.steps - self.named.len() as u64;
        let more = (more > 0).then(|| format!("the capture's clock steps back in {more} more places"));
        let displaced = (self.displaced > 0).then(|| {
            let (frames, more) =
                (joined(&self.first_displaced, ", "), self.displaced - self.first_displaced.len() as u64);
            let more = if more > 0 { format!(" and {more} more") } else { String::new() };
            format!("the capture is out of order at frame {frames}{more}; the messages were put in order of time")
        });
        displaced.into_iter().chain(self.named.iter().cloned()).chain(more)
    }
}

/// Whether the signals after a fall were sent after those that they seem to precede, if their senders' counters tell.
fn was_sent_later(before: &[Signal], after: &[Signal]) -> Option<bool> {
    let route = |signal: &Signal| (signal.datagram.source, signal.datagram.destination.ip(), signal.trace.clock);
    let vote = |later: &Signal| {
        let is_overtaken = |earlier: &&Signal| {
            earlier.trace.stamp > later.trace.stamp
                && earlier.trace.id != later.trace.id
                && route(earlier) == route(later)
        };
        let ahead = later.trace.id.wrapping_sub(before.iter().rev().find(is_overtaken)?.trace.id) as i16;
        (-COUNTED..COUNTED).contains(&ahead).then_some(i32::from(ahead.signum()))
    };
    // Only the signals up to the next fall are on this side of it.
    let run = after.iter().enumerate().take(16).take_while(|(index, signal)| *index == 0 || signal.trace.fall == 0);
    let votes: i32 = run.filter_map(|(_, signal)| vote(signal)).sum();
    (votes != 0).then_some(votes > 0)
}
