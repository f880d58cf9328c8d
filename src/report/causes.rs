//! What went wrong in a run, grouped so that each thing that the device did is told once.

mod overview;
mod seen;

pub use seen::{Place, is_culprit};

use crate::engine::{CaseResult, Deviation};
use crate::spec::{Requirement, Severity};
use crate::wire::Ie;
use overview::Overview;
use seen::Seen;
use serde::Serialize;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

/// One thing that the device did wrong.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Cause {
    pub requirement: Requirement,
    /// The finding of its example.
    pub text: String,
    /// The ids of the cases that it failed or held up, the failed ones first.
    pub cases: Vec<String>,
    /// How many of those it failed.
    pub failed: usize,
    pub example: Place,
}

/// What tells one cause from another.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Key(Requirement, Option<Detail>);

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Detail {
    /// A requirement governs many IEs, and each that is wrong in itself is a bug of its own.
    Garbled(Ie),
    /// The report of a crash without its figures, which differ each time.
    Crash(String),
}

/// The causes of the cases that did not pass, the one with most cases first.
pub fn of(results: &[CaseResult]) -> Vec<Cause> {
    let seen: Vec<_> = each(results, |result| &result.findings).filter(|s| is_culprit(s.result, s.finding)).collect();
    let run = Overview::of(results, &seen);
    let crash = |seen: &Seen| seen.finding.is_crash().then(|| Detail::Crash(crash_report(&seen.finding.text)));
    let mut keyed: Vec<_> = seen.iter().map(|seen| (Key(run.requirement(seen), crash(seen)), *seen)).collect();
    set_garbled_apart(&mut keyed);
    grouped(keyed.into_iter())
}

/// The warnings that kept no case from passing.
pub fn warnings(results: &[CaseResult]) -> Vec<Cause> {
    let is_aside = |seen: &Seen| seen.finding.severity == Severity::Warning && !is_culprit(seen.result, seen.finding);
    let seen = each(results, |result| &result.findings).filter(is_aside);
    grouped(seen.map(|seen| (Key(seen.finding.requirement, None), seen)))
}

/// What the device file let cases get past. Each example is among its case's `tolerated`.
pub fn tolerated(results: &[CaseResult]) -> Vec<Cause> {
    grouped(each(results, |result| &result.tolerated).map(|seen| (Key(seen.finding.requirement, None), seen)))
}

fn each<'a>(results: &'a [CaseResult], list: fn(&CaseResult) -> &Vec<Deviation>) -> impl Iterator<Item = Seen<'a>> {
    results.iter().enumerate().flat_map(move |(case, result)| {
        let findings = list(result).iter().enumerate();
        findings.map(move |(index, finding)| Seen { place: Place { case, finding: index }, result, finding })
    })
}

/// Gives each wrong IE a cause of its own, except those that go wrong along with the requirement's commonest.
fn set_garbled_apart(keyed: &mut [(Key, Seen)]) {
    let wrong_ies = |Key(requirement, _): &Key, seen: &Seen| {
        seen.symptom().filter(|own| own.governed_by == Some(*requirement)).map_or(Vec::new(), |own| own.ies.clone())
    };
    let mut counts = BTreeMap::<Requirement, BTreeMap<Ie, usize>>::new();
    for (key, seen) in keyed.iter() {
        wrong_ies(key, seen).into_iter().for_each(|ie| *counts.entry(key.0).or_default().entry(ie).or_default() += 1);
    }
    for (key, seen) in keyed {
        let Some(counts) = counts.get(&key.0) else { continue };
        let commonest = |ies: Vec<Ie>| ies.into_iter().max_by_key(|ie| (counts[ie], Reverse(*ie)));
        if let Some(own) =
            commonest(wrong_ies(key, seen)).filter(|own| Some(*own) != commonest(counts.keys().copied().collect()))
        {
            key.1 = Some(Detail::Garbled(own));
        }
    }
}

/// What the device said of its crash is the best sign of the bug. Where it said nothing, the stimulus is.
fn crash_report(text: &str) -> String {
    let report = text.split_once("the device crashed: ").map_or(text, |(_, detail)| detail);
    let is_figure = |word: &&str| word.trim_start_matches(['+', '-', '(']).starts_with(|c: char| c.is_ascii_digit());
    let words: Vec<_> = report.split_whitespace().filter(|word| !is_figure(word)).collect();
    words.join(" ")
}

fn grouped<'a>(seen: impl Iterator<Item = (Key, Seen<'a>)>) -> Vec<Cause> {
    let mut groups = BTreeMap::<Key, Vec<Seen>>::new();
    seen.for_each(|(key, seen)| groups.entry(key).or_default().push(seen));
    let causes = groups.into_iter().filter_map(|(Key(requirement, _), mut members)| {
        members.sort_by_key(|seen| seen.finding.severity != Severity::Fail);
        let mut listed = BTreeSet::new();
        let cases: Vec<_> = members.iter().filter(|seen| listed.insert(&seen.result.id)).collect();
        // The plainest example: charged to the requirement, in a case about it, and soon over.
        let example = members.iter().min_by_key(|Seen { result, finding, .. }| {
            let is_about = (
                finding.requirement == requirement,
                finding.severity,
                result.is_purpose(requirement),
                result.requirements.contains(&requirement),
            );
            (Reverse(is_about), finding.frame.map_or(0, |frame| frame.0), result.duration)
        })?;
        Some(Cause {
            requirement,
            text: example.finding.text.clone(),
            cases: cases.iter().map(|seen| seen.result.id.clone()).collect(),
            failed: cases.iter().filter(|seen| seen.finding.severity == Severity::Fail).count(),
            example: example.place,
        })
    });
    let mut causes: Vec<_> = causes.collect();
    causes.sort_by_key(|cause| Reverse((cause.cases.len(), cause.failed)));
    causes
}

impl Cause {
    /// `failed 3 cases and held up 2`.
    pub fn reach(&self) -> String {
        use crate::text::counted;
        match (self.failed, self.cases.len() - self.failed) {
            (0, held) => format!("held up {}", counted(held, "case")),
            (failed, 0) => format!("failed {}", counted(failed, "case")),
            (failed, held) => format!("failed {} and held up {held}", counted(failed, "case")),
        }
    }
}
