//! What a run shows that no single case can: that findings under several requirements are one thing.

use super::seen::{Seen, is_culprit};
use crate::engine::{CaseResult, Deviation, Sign, Symptom, Verdict};
use crate::spec::{Profile, Requirement, Severity};
use crate::wire::{Ie, MessageType};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

/// One bug is a likelier reason for the same thing under so many requirements than as many bugs are.
const WIDESPREAD: usize = 3;

/// What a step saw. Where many a wrong state looks like that, the step's file and line belong to it.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Habit<'a>(Sign, Option<MessageType>, &'a [Ie], Option<(&'a str, usize)>);

impl<'a> Habit<'a> {
    fn of(seen: &Seen<'a>) -> Option<Habit<'a>> {
        let (Symptom { sign, message, ies, .. }, step) = (seen.symptom()?, seen.finding.steps.first()?);
        let is_telling =
            matches!(sign, Sign::Unexpected | Sign::Contents) && *message != Some(MessageType::Announcement);
        Some(Habit(*sign, *message, ies, (!is_telling).then_some((&step.file, step.line))))
    }
}

pub struct Overview<'a> {
    /// How often each habit was charged to each requirement, as failures and in all.
    habits: BTreeMap<Habit<'a>, BTreeMap<Requirement, (usize, usize)>>,
    /// The symptoms that were charged to the requirement that governs them.
    proven: BTreeSet<&'a Symptom>,
    /// The purposes of the cases that passed.
    met: BTreeSet<(Profile, Requirement)>,
}

impl<'a> Overview<'a> {
    pub fn of(results: &[CaseResult], culprits: &[Seen<'a>]) -> Overview<'a> {
        let passed = results.iter().filter(|result| result.verdict == Verdict::Pass);
        let met = passed.filter_map(|result| Some((result.profile, *result.requirements.first()?))).collect();
        let governed = |seen: &Seen<'a>| seen.symptom().filter(|own| own.governed_by == Some(seen.finding.requirement));
        let proven = culprits.iter().filter_map(governed).collect();
        let mut overview = Overview { habits: BTreeMap::new(), proven, met };
        for seen in culprits {
            if let (None, Some(habit)) = (overview.governor(seen), Habit::of(seen)) {
                let (failures, all) =
                    overview.habits.entry(habit).or_default().entry(seen.finding.requirement).or_default();
                *failures += usize::from(seen.finding.severity == Severity::Fail);
                *all += 1;
            }
        }
        overview
    }

    /// The requirement that a finding's cause is told under.
    pub fn requirement(&self, seen: &Seen<'a>) -> Requirement {
        self.governor(seen).or_else(|| self.commonest(seen)).unwrap_or(seen.finding.requirement)
    }

    /// A step cannot tell whether the device is in a wrong state or does this in every state. But if the
    /// requirement that governs the symptom was itself broken in that way, the step saw no more than that.
    fn governor(&self, seen: &Seen) -> Option<Requirement> {
        let (Seen { result, finding, .. }, own) = (*seen, seen.symptom()?);
        let is_rule_on_it =
            |other: &&Deviation| other.symptom.is_none() && other.frame == finding.frame && is_culprit(result, other);
        let governor = own.governed_by.filter(|_| self.proven.contains(own));
        match (own.sign, result.findings.iter().find(is_rule_on_it)) {
            // A step tripped over a message that is wrong by the rules for any traffic.
            (Sign::Unexpected | Sign::Contents, Some(rule)) => Some(rule.requirement),
            (Sign::Contents, None) => governor,
            _ => governor.filter(|governor| !self.met.contains(&(result.profile, *governor))),
        }
    }

    /// The requirement that the same habit was most often charged to. That stands for all if the habit is
    /// widespread, and for any case that it only held up.
    fn commonest(&self, seen: &Seen<'a>) -> Option<Requirement> {
        let charged = self.habits.get(&Habit::of(seen)?)?;
        let is_one_thing = charged.len() >= WIDESPREAD || seen.finding.severity == Severity::Inconclusive;
        let governing = seen.symptom().filter(|own| own.sign == Sign::Unexpected).and_then(|own| own.governed_by);
        let governing = governing.filter(|requirement| charged.contains_key(requirement));
        let commonest = charged.iter().max_by_key(|(requirement, counts)| (**counts, Reverse(**requirement)));
        governing.or(commonest.map(|(requirement, _)| *requirement)).filter(|_| is_one_thing)
    }
}
