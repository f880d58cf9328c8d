//! A finding among the results of a run.

use crate::engine::{CaseResult, Deviation, Symptom, Verdict};
use crate::spec::Severity;
use serde::Serialize;

/// The position of a finding's case in the results, and its own among that case's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub struct Place {
    pub case: usize,
    pub finding: usize,
}

#[derive(Clone, Copy)]
pub struct Seen<'a> {
    pub place: Place,
    pub result: &'a CaseResult,
    pub finding: &'a Deviation,
}

impl<'a> Seen<'a> {
    pub fn symptom(&self) -> Option<&'a Symptom> {
        self.finding.symptom.as_ref()
    }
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
