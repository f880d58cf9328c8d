//! From what went wrong to a verdict.

use super::blame::IN_PREAMBLE;
use super::journal::Heard;
use super::log::Entry;
use super::outcome::{CaseResult, Deviation, Verdict};
use super::run::Run;
use super::stop::{Flow, Stop};
use crate::monitor::Finding;
use crate::spec::{Requirement, Severity};
use crate::wire::{Dialect, Ie};

impl Run<'_> {
    /// Takes in what the monitor found in a message. Each requirement is reported once.
    pub fn take_finding(&mut self, finding: Finding, heard: &mut Heard) {
        // Where the monitor has to guess what the device heard or its user did, the steps know better.
        let waived = finding.ie.zip(heard.decoded.message()).is_some_and(|(ie, message)| self.is_waived(message, ie));
        let unlisted = heard.decoded.well_formed().is_some_and(|message| self.is_own_affair(message));
        if waived || unlisted || finding.doubt.is_some() {
            return;
        }
        let is_tolerated = self.tolerates(finding.requirement);
        if finding.requirement == Requirement::PriorityEndedCurrentId || is_tolerated {
            // The ports of an SDP serve whatever else is wrong with it.
            heard.excused = finding.ie.filter(|ie| *ie != Ie::Sdp).or(heard.excused);
        }
        let mut deviation = Deviation::new(finding.requirement, self.case.profile, finding.severity, finding.text);
        // The monitor is inconclusive only where it cannot read something.
        (deviation.frame, deviation.excused) = (Some(finding.frame), finding.severity == Severity::Inconclusive);
        if is_tolerated && !deviation.excused {
            return self.score.add_tolerated(deviation);
        }
        if let Some(interference) = self.doubts.interference() {
            // The device may only be repeating the stranger's values.
            deviation.excuse(format!("{interference}, which could explain this"));
        } else if deviation.severity == Severity::Fail && self.in_preamble(heard.time) {
            deviation.severity = Severity::Inconclusive;
            deviation.notes.push(IN_PREAMBLE.to_owned());
        }
        // The dialect excuses the device, but a case that is about this has not seen it met.
        let is_of_dialect =
            deviation.severity == Severity::Warning && self.weight(deviation.requirement) == Severity::Fail;
        if is_of_dialect
            && self.case.requirements.contains(&deviation.requirement)
            && self.device.dialect != Dialect::Standard
        {
            deviation.severity = Severity::Inconclusive;
        }
        self.score.add_finding(deviation);
    }

    pub fn conclude(self, ending: Flow) -> (CaseResult, Vec<Entry>) {
        let ending = match ending {
            Err(Stop::Deviation(deviation)) if !deviation.is_crash() => {
                Err(self.media_excuse().unwrap_or(Stop::Deviation(deviation)))
            }
            other => other,
        };
        let (inconclusive, mut stopped_by) = (|reason: &str| (Verdict::Inconclusive, reason.to_owned()), None);
        let (verdict, reason) = match ending {
            Err(Stop::Deviation(deviation)) => {
                stopped_by = Some(*deviation);
                (Verdict::Pass, String::new())
            }
            Err(Stop::Inconclusive(reason)) => (Verdict::Inconclusive, reason),
            Err(Stop::Skipped(reason)) => (Verdict::Skipped, reason),
            Err(stop @ (Stop::Error(_) | Stop::Crashed(_))) => (Verdict::Error, stop.into_bench_error().0),
            Ok(()) if self.score.checks() == 0 => inconclusive("no check applied, so nothing was shown"),
            Ok(()) if self.score.has_raced() => {
                inconclusive("the device's message crossed the tester's; put the step in a `repeat`")
            }
            Ok(()) => match self.doubts.disturbance() {
                Some(disturbance) => inconclusive(&format!("{disturbance}, so a wrong message could have been missed")),
                None => (Verdict::Pass, String::new()),
            },
        };
        let mut result = CaseResult::new(self.case, self.conditions.seed, verdict, reason);
        result.duration = self.now - self.conditions.start;
        result.findings.extend(stopped_by);
        self.score.write_to(&mut result);
        result.findings.sort_by_key(|finding| std::cmp::Reverse(finding.severity));
        if let Some((earned, reason)) = earned(&result).filter(|(earned, _)| {
            *earned > verdict && (verdict != Verdict::Skipped || result.findings[0].severity > Severity::Warning)
        }) {
            (result.verdict, result.reason) = (earned, reason);
        }
        (result, self.journal.into_entries())
    }
}

/// The verdict that the findings call for, if it is not a pass.
fn earned(result: &CaseResult) -> Option<(Verdict, String)> {
    let worst = result.findings.first()?;
    let (finding, why) = match worst.severity {
        Severity::Fail => return Some((Verdict::Fail, worst.text.clone())),
        Severity::Inconclusive => (worst, worst.notes.last().cloned()),
        Severity::Warning => {
            let unmet = result.findings.iter().find(|finding| result.is_purpose(finding.requirement))?;
            let why =
                format!("the case's purpose was not met; its basis, `{}`, cannot fail a device here", unmet.basis);
            (unmet, Some(why))
        }
    };
    Some((Verdict::Inconclusive, why.map_or(finding.text.clone(), |why| format!("{} ({why})", finding.text))))
}
