//! What the bench did to a case, and which failures that explains.
//!
//! It is part of a case's conditions, so that the evidence gives the verdict of the live run.

use super::{Conditions, Deviation, Entry, Happening, Measurement, Outcome, Role, Verdict};
use crate::monitor::{FrameNumber, Monitor, Premises};
use crate::spec::{Requirement, Severity};
use crate::time::{Instant, Span};
use serde::{Deserialize, Serialize};
use std::fmt;

/// How far back the rules on repeated messages look, with the default timers.
const RULES_REACH: Span = Span::secs(2);

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Hindrances {
    pub waits: Vec<Wait>,
    pub repetition: Option<Repetition>,
    /// Whether an earlier try went wrong in the same way, which chance explains less well.
    pub is_recurrence: bool,
}

/// The device waited `length` for a core, in waits that ended between `from` and `until`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Wait {
    pub from: Instant,
    pub until: Instant,
    pub length: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Repetition {
    /// Frames came or went twice with one IP identification.
    ByLink,
    /// The device's datagrams come twice, and nothing shows who repeats them.
    Unexplained,
}

impl fmt::Display for Repetition {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Repetition::ByLink => "the link repeats frames, so the device may get each datagram twice",
            Repetition::Unexplained => {
                "every datagram of the device comes twice: the link repeats frames, or the device sends twice"
            }
        })
    }
}

impl Wait {
    fn touches(&self, start: Instant, end: Instant) -> bool {
        self.until > start && self.from <= end
    }
}

impl Hindrances {
    pub fn is_empty(&self) -> bool {
        *self == Hindrances::default()
    }

    pub fn waited(&self) -> Span {
        self.waits.iter().fold(Span::ZERO, |sum, wait| sum + wait.length)
    }

    /// The waits that make up for a delay's miss, if they do.
    ///
    /// A wait moves a message if it holds up the start of a timer or its end. In between, the device
    /// would only have slept, so just the longest wait counts there: one timer may have led to another.
    fn behind_miss(&self, start: Instant, timing: &Measurement) -> Option<Span> {
        let (began, is_early) = (start + timing.from, timing.measured < timing.least);
        let beyond = if is_early { timing.least - timing.measured } else { timing.measured - timing.most };
        // A message looks early if the one that its delay counts from was held up.
        let (first, came) = (if is_early { began - beyond } else { began }, began + timing.measured);
        let (ends, middle): (Vec<&Wait>, Vec<&Wait>) = (self.waits.iter().filter(|wait| wait.touches(first, came)))
            .partition(|wait| wait.touches(first, began + beyond) || wait.touches(came - beyond, came));
        let longest = middle.iter().map(|wait| wait.length).max().unwrap_or_default();
        let waited = ends.iter().fold(longest, |sum, wait| sum + wait.length);
        (waited > Span::ZERO && beyond - timing.allowance - timing.uncertainty <= waited).then_some(waited)
    }

    /// A stall can put a timer and a stimulus in the wrong order, which shows at the latest in the answer
    /// to the next stimulus. It takes the whole allowance, or less where the device uses some of that up.
    fn behind_disorder(&self, before: &[Entry], seen: Instant, allowance: Span) -> Option<Span> {
        let since = before.iter().rev().filter(|entry| is_stimulus(entry)).take(2).last().or(before.first())?.time;
        self.stall(since, seen, if self.is_recurrence { allowance } else { allowance.scaled(1, 2) })
    }

    /// The longest wait between two times, if it is over `least`.
    fn stall(&self, start: Instant, end: Instant, least: Span) -> Option<Span> {
        let longest = self.waits.iter().filter(|wait| wait.touches(start, end)).map(|wait| wait.length).max();
        longest.filter(|longest| *longest > least)
    }

    fn excuse(&self, finding: &Deviation, log: &[Entry], conditions: &Conditions) -> Option<String> {
        let mut frames = log.iter().enumerate().filter(|(_, entry)| entry.what.datagram().is_some());
        let frame = finding.frame.and_then(|frame| frames.nth(usize::try_from(frame.0).ok()?.checked_sub(1)?));
        // These are wrong on any bench.
        let is_malformed = frame.is_some_and(|(_, entry)| shows_alone(entry, finding.requirement, conditions));
        if is_malformed || finding.is_crash() || finding.is_garbled {
            return None;
        }
        let (before, seen) = frame.map_or((log, Instant::NEVER), |(position, entry)| (&log[..=position], entry.time));
        let has_sent = before.iter().any(|entry| is_stimulus(entry) && entry.what.datagram().is_some());
        // What was left out as a copy may have been none.
        let may_lack_one = finding.timing.is_some() || finding.steps.is_empty() || frame.is_none();
        if let Some(repetition) =
            self.repetition.filter(|it| has_sent || may_lack_one || *it == Repetition::Unexplained)
        {
            return Some(repetition.to_string());
        }
        let allowance = conditions.device.timing.allowance.least();
        let waited = match &finding.timing {
            Some(timing) => self.behind_miss(conditions.start, timing),
            // A rule for any traffic does not say by how much it was missed, which may be very little.
            None if finding.steps.is_empty() => self
                .stall(seen - RULES_REACH, seen, allowance.scaled(1, 2))
                .or_else(|| self.behind_disorder(before, seen, allowance)),
            None => self.behind_disorder(before, seen, allowance),
        };
        waited.map(|waited| format!("the host was busy and kept the device waiting {waited} for a core"))
    }
}

/// Whether a datagram breaks a requirement whatever came before it.
fn shows_alone(entry: &Entry, requirement: Requirement, conditions: &Conditions) -> bool {
    let Happening::Received(stamped) = &entry.what else { return false };
    let (mut monitor, mut findings) =
        (Monitor::new(Premises::of(&conditions.device, conditions.strictness)), Vec::new());
    for decoded in conditions.device.decode(&stamped.datagram) {
        monitor.judge_alone(FrameNumber(1), &stamped.datagram, &decoded, &mut findings);
    }
    findings.iter().any(|finding| finding.requirement == requirement)
}

fn is_stimulus(entry: &Entry) -> bool {
    matches!(entry.what, Happening::Sent(_) | Happening::Asked(_)) && !matches!(entry.role, Role::ProofOfLife)
}

/// Takes back a verdict that the hindrances in its conditions put in doubt.
pub fn weigh(outcome: &mut Outcome) {
    let Outcome { result, conditions: Some(conditions), log, .. } = outcome else { return };
    let hindrances = &conditions.hindrances;
    match (result.verdict, hindrances.repetition) {
        (Verdict::Pass, Some(repetition @ Repetition::Unexplained)) => {
            (result.verdict, result.reason) = (Verdict::Inconclusive, repetition.to_string());
        }
        (Verdict::Fail, _) if !hindrances.is_empty() => {
            let mut reason = None;
            for finding in result.findings.iter_mut().filter(|finding| finding.severity == Severity::Fail) {
                if let Some(excuse) = hindrances.excuse(finding, log, conditions) {
                    let note = format!("{excuse}, which could explain this");
                    reason.get_or_insert(format!("{} ({note})", finding.text));
                    finding.excuse(note);
                }
            }
            let Some(reason) = reason else { return };
            result.findings.sort_by_key(|finding| std::cmp::Reverse(finding.severity));
            match result.findings.first().filter(|worst| worst.severity == Severity::Fail) {
                Some(worst) => result.reason = worst.text.clone(),
                None => (result.verdict, result.reason) = (Verdict::Inconclusive, reason),
            }
        }
        _ => {}
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::spec::Action;

    fn at(millis: i64) -> Instant {
        Instant::EPOCH + Span::millis(millis)
    }

    /// Waits, each as the millisecond in which it ended and its length.
    fn waits(waits: &[(i64, i64)]) -> Hindrances {
        let wait =
            |&(end, length): &(i64, i64)| Wait { from: at(end - 1), until: at(end), length: Span::millis(length) };
        Hindrances { waits: waits.iter().map(wait).collect(), ..Hindrances::default() }
    }

    /// A timer of 1 s that began at 100 ms, with an allowance of 5 ms.
    fn explains(measured: i64, stalls: &[(i64, i64)]) -> bool {
        let (measured, allowance, from) = (Span::millis(measured), Span::millis(5), Span::millis(100));
        let (name, least, most, uncertainty) = ("T".to_owned(), Span::SECOND, Span::SECOND, Span::ZERO);
        let timing = Measurement { name, measured, least, most, allowance, uncertainty, from };
        waits(stalls).behind_miss(at(0), &timing).is_some()
    }

    #[test]
    fn a_miss_is_explained_only_by_waits_that_make_up_for_it() {
        assert!(explains(1020, &[(1120, 15)]));
        assert!(!explains(1020, &[(1120, 14)]));
        assert!(explains(1020, &[(108, 8), (1120, 7)]));
        assert!(!explains(1020, &[]));
    }

    #[test]
    fn waits_outside_the_delay_explain_no_lateness() {
        assert!(!explains(1020, &[(100, 50), (1122, 50)]));
    }

    #[test]
    fn a_device_that_polls_on_a_busy_host_is_not_excused_by_the_sum() {
        let polling: Vec<_> = (15..110).map(|tick| (tick * 10, 3)).collect();
        assert!(!explains(1020, &polling));
        assert!(explains(1020, &[(600, 15)]));
    }

    #[test]
    fn disorder_takes_a_stall_since_the_last_stimulus_but_one() {
        let asked = |millis| Entry { time: at(millis), what: Happening::Asked(Action::Accept), role: Role::Unjudged };
        let explains = |stall, is_recurrence| {
            let hindrances = Hindrances { is_recurrence, ..waits(&[stall]) };
            hindrances.behind_disorder(&[0, 100, 200].map(asked), at(300), Span::millis(6)).is_some()
        };
        assert!(explains((110, 4), false) && explains((110, 7), true));
        assert!(!explains((110, 3), false) && !explains((110, 6), true));
        assert!(!explains((90, 50), false) && !explains((302, 50), false));
    }

    #[test]
    fn an_early_message_is_explained_by_the_lateness_of_the_one_before() {
        assert!(explains(980, &[(100, 15)]));
        assert!(!explains(980, &[(70, 15)]));
    }
}
