//! What an exploration comes to.

use super::coverage::{AreaCoverage, table};
use crate::engine::{BenchError, Outcome};
use crate::script::Case;
use crate::text::{counted, inert};
use crate::time::{Span, millis};
use serde::Serialize;
use std::fmt;
use std::sync::Arc;

/// A failure, as a case and the device's run of it.
pub struct Found {
    pub case: Arc<Case>,
    pub outcome: Outcome,
}

impl Found {
    /// The case file's path below the output folder, and its text.
    pub fn file(&self) -> Option<(&str, &str)> {
        self.case.sources.first().map(|source| (source.name.as_str(), source.text.as_str()))
    }

    /// The case file for a terminal, indented so that it can be copied as it is.
    pub fn listing(&self) -> String {
        self.file().map_or(String::new(), |(_, text)| {
            text.lines().map(|line| format!("    {}\n", inert(line))).collect::<String>() + "\n"
        })
    }
}

/// It is also the form of `coverage.json`.
#[derive(Default, Serialize)]
pub struct Explored {
    pub histories: u64,
    /// Messages, user actions and checks, in the histories as first run.
    pub steps: u64,
    #[serde(rename = "duration_ms", with = "millis")]
    pub duration: Span,
    pub passed: u64,
    /// The distinct failures that were reported.
    pub failures: u64,
    /// Histories that the bench spoilt, or that the device could not be taken through.
    pub unjudged: u64,
    /// Failures that did not come back when the history was run again.
    pub unrepeated: u64,
    /// Failures whose case a correct UE does not pass. Each is a mistake of the tester's.
    pub withdrawn: u64,
    /// Why, for the first of each of those three.
    pub remarks: Vec<String>,
    pub areas: Vec<AreaCoverage>,
    /// The verdict on the histories as a whole, unless a failure was found.
    #[serde(skip)]
    pub rest: Option<Found>,
    #[serde(skip)]
    pub broken: Option<BenchError>,
}

impl Explored {
    /// Adds the counts of a search that ran beside this one, but for its failures.
    pub(super) fn add(&mut self, other: Explored) {
        self.histories += other.histories;
        self.steps += other.steps;
        self.passed += other.passed;
        self.unjudged += other.unjudged;
        self.unrepeated += other.unrepeated;
        self.withdrawn += other.withdrawn;
        let subject = |remark: &str| remark.split(':').next().map(str::to_owned);
        for remark in other.remarks {
            if self.remarks.iter().all(|own| subject(own) != subject(&remark)) {
                self.remarks.push(remark);
            }
        }
    }
}

impl fmt::Display for Explored {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (seconds, noun) =
            (self.duration.as_millis() / 1e3, if self.histories == 1 { "history" } else { "histories" });
        let (steps, rate) = (counted(self.steps as usize, "step"), self.steps as f64 / seconds.max(1e-3));
        writeln!(f, "{} {noun} with {steps} in {seconds:.1} s, {rate:.0} steps a second\n", self.histories)?;
        f.write_str(&table(&self.areas))?;
        let counts = [
            (self.unjudged, "could not be judged"),
            (self.unrepeated, "failed only once"),
            (self.withdrawn, "withdrawn"),
        ];
        for (count, what) in counts.into_iter().filter(|(count, _)| *count > 0) {
            writeln!(f, "note: histories that {}{what}: {count}", if what == "withdrawn" { "were " } else { "" })?;
        }
        self.remarks.iter().try_for_each(|remark| writeln!(f, "note: {}", inert(remark)))
    }
}
