//! What a run does between cases because the device is real: it can go away, and its clock can move.

use super::link::{BenchError, Link};
use super::log::Happening;
use super::outcome::{Outcome, Verdict};
use super::session::Session;
use super::signalling::conduct;
use crate::random::Seed;
use crate::script::Case;
use crate::spec::Strictness;
use crate::wire::Kind;

impl Session {
    /// Runs a case on a device that somebody else made. The error says why no further case can run.
    pub fn run_on_bench(
        &mut self,
        case: &Case,
        seed: Seed,
        strictness: Strictness,
        link: &mut dyn Link,
    ) -> (Outcome, Result<(), BenchError>) {
        let mut outcome = self.run(case, seed, strictness, link);
        let mut bench = self.recheck(link, &mut outcome);
        if bench.is_ok()
            && self.should_read_clock(&outcome)
            && self.has_clock_moved(link)
            && outcome.result.verdict > Verdict::Pass
        {
            let mut first = std::mem::replace(&mut outcome, self.run(case, seed, strictness, link));
            bench = self.recheck(link, &mut outcome);
            first.result.verdict = Verdict::Inconclusive;
            first.result.reason = "the device's clock had moved since the tester read it".to_owned();
            outcome.earlier.push(first);
        }
        (outcome, bench)
    }

    fn should_read_clock(&self, Outcome { result, log, conditions, .. }: &Outcome) -> bool {
        let went_wrong = matches!(result.verdict, Verdict::Fail | Verdict::Inconclusive) && conditions.is_some();
        let mut wrong_ies = result.findings.iter().flat_map(|finding| &finding.differences);
        let is_suspect = !self.is_clock_known || wrong_ies.any(|difference| difference.ie.kind() == Kind::Time);
        let is_disturbed = log.iter().any(|entry| matches!(entry.what, Happening::Disturbed(_)));
        self.has_read_clock && (is_disturbed || (went_wrong && is_suspect && self.can_reset))
    }

    /// A device that cannot be read now keeps the reading that it had.
    fn has_clock_moved(&mut self, link: &mut dyn Link) -> bool {
        conduct(&self.device).read_clock_again(self, link).unwrap_or(false)
    }

    /// Tells a device that failed a case from one that went away during it.
    fn recheck(&mut self, link: &mut dyn Link, outcome: &mut Outcome) -> Result<(), BenchError> {
        let (result, log) = (&mut outcome.result, &outcome.log);
        // What shows that the device was still there is a datagram after the last stimulus.
        let mut since_stimulus =
            log.iter().rev().take_while(|entry| !matches!(entry.what, Happening::Sent(_) | Happening::Asked(_)));
        let is_alive = since_stimulus.any(|entry| matches!(entry.what, Happening::Received(_)));
        let is_suspect = match result.verdict {
            Verdict::Skipped => false,
            Verdict::Pass => {
                result.notes.is_empty() && !log.iter().any(|entry| matches!(entry.what, Happening::Received(_)))
            }
            Verdict::Inconclusive | Verdict::Fail => !is_alive && outcome.conditions.is_some(),
            Verdict::Error => true,
        };
        // An obstacle says why the device is silent.
        if !is_suspect || (result.verdict == Verdict::Inconclusive && link.standing().obstacle.is_some()) {
            return Ok(());
        }
        if !self.greets_first() && result.verdict == Verdict::Error && outcome.conditions.is_none() {
            // The wait for the device has just run out, and would only run out again.
            return Err(BenchError(result.reason.clone()));
        }
        self.check_bench(link).inspect_err(|error| {
            if result.verdict != Verdict::Error && !result.has_crashed() {
                let first_line = error.0.split(". Check").next().unwrap_or_default();
                let before =
                    if result.reason.is_empty() { String::new() } else { format!(" (before that: {})", result.reason) };
                (result.verdict, result.reason) =
                    (Verdict::Error, format!("the bench broke during this case: {first_line}{before}"));
            }
        })
    }
}
