//! From what went wrong, and what could explain it, to a verdict.

use super::journal::Heard;
use super::run::Run;
use super::stop::{Flow, Stop};
use super::strangers::is_of_unlisted_group;
use super::{CaseResult, Deviation, Entry, Location, Role, Verdict};
use crate::monitor::Finding;
use crate::script::{Step, StepKind};
use crate::spec::{Requirement, Severity};

const IN_PREAMBLE: &str = "this was in the preamble, so the case did not reach what it tests";

impl Run<'_> {
    /// A step's finding, weighed by its requirement's basis and by where in the case it lies.
    pub fn deviation(
        &mut self,
        step: &Step,
        requirement: Requirement,
        heard: Option<&Heard>,
        text: String,
    ) -> Deviation {
        let strictness = self.conditions.strictness;
        let mut deviation =
            Deviation::new(requirement, self.case.profile, requirement.severity(self.case.profile, strictness), text);
        deviation.steps = [&step.place].into_iter().chain(step.used_from.iter().rev()).map(Location::from).collect();
        if let Some(heard) = heard {
            deviation.frame = Some(heard.frame);
            self.journal.set_role(heard.entry, Role::Deviation);
        }
        let can_fail =
            |requirement: &Requirement| requirement.severity(self.case.profile, strictness) == Severity::Fail;
        if self.in_preamble(heard.map_or(self.now, |heard| heard.time)) {
            deviation.severity = Severity::Inconclusive;
            deviation.notes.push(IN_PREAMBLE.to_owned());
        } else if !can_fail(&requirement)
            && self.case.requirements.iter().any(can_fail)
            && !is_last(step, &self.case.steps)
        {
            deviation.severity = Severity::Inconclusive;
            deviation.notes.push("this alone is a warning, but the case could not go on".to_owned());
        }
        deviation
    }

    /// Takes in what the monitor found in a message. Each requirement is reported once.
    pub fn take_finding(&mut self, finding: Finding, heard: &mut Heard) {
        // Where the monitor has to guess what the device heard or its user did, the steps know better.
        let waived = finding.ie.zip(heard.decoded.message()).is_some_and(|(ie, message)| self.is_waived(message, ie));
        let unlisted = heard.decoded.well_formed().is_some_and(|message| is_of_unlisted_group(self.device, message));
        if waived || unlisted || finding.doubt.is_some() {
            return;
        }
        if finding.requirement == Requirement::PriorityEndedCurrentId {
            heard.excused = finding.ie;
        }
        let mut deviation = Deviation::new(finding.requirement, self.case.profile, finding.severity, finding.text);
        deviation.frame = Some(finding.frame);
        if deviation.severity == Severity::Fail && self.in_preamble(heard.time) {
            deviation.severity = Severity::Inconclusive;
            deviation.notes.push(IN_PREAMBLE.to_owned());
        } else if let Some(interference) = self.doubts.interference() {
            // The device may only be repeating the stranger's values.
            deviation.severity = Severity::Inconclusive;
            deviation.notes.push(format!("{interference}, which could explain this"));
        }
        self.score.add_finding(deviation);
    }

    /// What on the tester's side could have made a correct device look wrong.
    fn doubt(&self) -> Option<String> {
        self.doubts.upset().or(self.doubts.delay()).or(self.obstacle())
    }

    pub fn conclude(self, ending: Flow) -> (CaseResult, Vec<Entry>) {
        let inconclusive = |reason: &str| (Verdict::Inconclusive, reason.to_owned());
        let ending = match ending {
            Err(stop @ Stop::Deviation(_)) => Err(self.media_excuse().unwrap_or(stop)),
            other => other,
        };
        let mut findings = Vec::new();
        let (mut verdict, mut reason) = match ending {
            Err(Stop::Deviation(mut deviation)) => {
                if let Some(doubt) = self.doubt().filter(|_| deviation.severity != Severity::Inconclusive) {
                    deviation.severity = Severity::Inconclusive;
                    deviation.notes.push(format!("{doubt}, which could explain this"));
                }
                findings.push(*deviation);
                (Verdict::Pass, String::new())
            }
            Err(Stop::Inconclusive(reason)) => (Verdict::Inconclusive, reason),
            Err(Stop::Skipped(reason)) => (Verdict::Skipped, reason),
            Err(Stop::Error(reason)) => (Verdict::Error, reason),
            Ok(()) if self.score.checks() == 0 => inconclusive("no check applied, so nothing was shown"),
            Ok(()) if self.score.has_raced() => {
                inconclusive("the device's message crossed the tester's; put the step in a `repeat`")
            }
            Ok(()) => match self.doubts.disturbance() {
                Some(disturbance) => inconclusive(&format!("{disturbance}, so a wrong message could have been missed")),
                None => (Verdict::Pass, String::new()),
            },
        };
        let (timings, others) = self.score.into_parts();
        findings.extend(others);
        findings.sort_by_key(|finding| std::cmp::Reverse(finding.severity));
        if let Some(worst) = findings.first() {
            let earned = match worst.severity {
                Severity::Warning => Verdict::Skipped,
                Severity::Inconclusive => Verdict::Inconclusive,
                Severity::Fail => Verdict::Fail,
            };
            if earned > verdict {
                let why = worst.notes.last().filter(|_| earned == Verdict::Inconclusive);
                (verdict, reason) = (earned, why.map_or(worst.text.clone(), |why| format!("{} ({why})", worst.text)));
            }
        }
        let mut result = CaseResult::new(self.case, self.conditions.seed, verdict, reason);
        result.duration = self.now - self.conditions.start;
        (result.timings, result.findings) = (timings, findings);
        (result, self.journal.into_entries())
    }
}

/// Whether nothing follows `step` in `steps`.
fn is_last(step: &Step, steps: &[Step]) -> bool {
    steps.last().is_some_and(|last| {
        std::ptr::eq(last, step) || matches!(&last.kind, StepKind::Group(inner) if is_last(step, inner))
    })
}
