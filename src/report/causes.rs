//! What went wrong in a run, grouped so that each thing that the device did is told once.

use crate::engine::{CaseResult, Deviation, Sign, Symptom, Verdict};
use crate::spec::{Profile, Requirement, Severity};
use crate::wire::Ie;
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

/// A finding: the position of its case in the results, and its own among that case's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub struct Place {
    pub case: usize,
    pub finding: usize,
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

#[derive(Clone, Copy)]
struct Seen<'a> {
    place: Place,
    result: &'a CaseResult,
    finding: &'a Deviation,
}

/// Whether a finding is the device's doing, and is why its case did not pass.
pub fn is_culprit(result: &CaseResult, finding: &Deviation) -> bool {
    !finding.excused
        && match (finding.severity, result.verdict) {
            (Severity::Fail, _) | (Severity::Inconclusive, Verdict::Inconclusive) => true,
            (Severity::Warning, Verdict::Inconclusive) => result.is_purpose(finding.requirement),
            _ => false,
        }
}

/// The causes of the cases that did not pass, the one with most cases first.
pub fn of(results: &[CaseResult]) -> Vec<Cause> {
    let seen: Vec<_> = each(results, |result| &result.findings).filter(|s| is_culprit(s.result, s.finding)).collect();
    let met = results.iter().filter(|result| result.verdict == Verdict::Pass);
    let met = met.filter_map(|result| Some((result.profile, *result.requirements.first()?))).collect();
    // The last entry for a key stays, so failures come last.
    let (failures, others): (Vec<&Seen>, Vec<&Seen>) =
        seen.iter().rev().partition(|seen| seen.finding.severity == Severity::Fail);
    let at_step =
        others.into_iter().chain(failures).filter_map(|seen| Some((spot(seen)?, seen.finding.requirement))).collect();
    let run = Overview {
        met,
        at_step,
        proven: seen.iter().filter(|seen| is_governed(seen.finding)).filter_map(symptom).collect(),
    };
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

fn is_governed(finding: &Deviation) -> bool {
    finding.symptom.as_ref().is_some_and(|symptom| symptom.governed_by == Some(finding.requirement))
}

fn symptom<'a>(seen: &Seen<'a>) -> Option<&'a Symptom> {
    seen.finding.symptom.as_ref()
}

/// A step's file and line, and what it saw.
type Spot<'a> = (&'a str, usize, &'a Symptom);

fn spot<'a>(seen: &Seen<'a>) -> Option<Spot<'a>> {
    let step = seen.finding.steps.first()?;
    Some((&step.file, step.line, symptom(seen)?))
}

/// What the run as a whole shows.
struct Overview<'a> {
    /// Many preambles share a step. What goes wrong there is one thing, best named where it failed a case.
    at_step: BTreeMap<Spot<'a>, Requirement>,
    /// The symptoms that were charged to the requirement that governs them.
    proven: BTreeSet<&'a Symptom>,
    /// The purposes of the cases that passed.
    met: BTreeSet<(Profile, Requirement)>,
}

impl Overview<'_> {
    /// A step cannot tell whether the device is in a wrong state or does this in every state. The run can: if the
    /// requirement that governs the symptom was itself broken in that way, the step saw no more than that.
    fn requirement(&self, seen: &Seen) -> Requirement {
        let Seen { result, finding, .. } = *seen;
        let Some(own) = symptom(seen) else { return finding.requirement };
        let is_rule_on_it =
            |other: &&Deviation| other.symptom.is_none() && other.frame == finding.frame && is_culprit(result, other);
        let governor = own.governed_by.filter(|_| self.proven.contains(own));
        match (own.sign, governor, result.findings.iter().find(is_rule_on_it)) {
            // A step tripped over a message that is wrong by the rules for any traffic.
            (Sign::Unexpected | Sign::Contents, _, Some(rule)) => rule.requirement,
            (Sign::Contents, Some(governor), _) => governor,
            (_, Some(governor), _) if !self.met.contains(&(result.profile, governor)) => governor,
            _ if finding.severity == Severity::Inconclusive => {
                spot(seen).map_or(finding.requirement, |spot| self.at_step[&spot])
            }
            _ => finding.requirement,
        }
    }
}

/// Gives each wrong IE a cause of its own, except those that go wrong along with the requirement's commonest.
fn set_garbled_apart(keyed: &mut [(Key, Seen)]) {
    let wrong_ies = |Key(requirement, _): &Key, seen: &Seen| {
        symptom(seen).filter(|own| own.governed_by == Some(*requirement)).map_or(Vec::new(), |own| own.ies.clone())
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
