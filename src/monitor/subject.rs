//! One datagram under judgement, and how a finding about it is weighed.

use super::{Finding, FrameNumber, Measurement, Premises};
use crate::spec::{Requirement, Severity, Timer};
use crate::time::{Instant, Span};
use crate::wire::{Datagram, Ie, Ies};
use std::hash::BuildHasher;
use std::net::IpAddr;

const MOST_TIMINGS: usize = 5000;

/// How sure a rule is that the sender is at fault, surest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Certainty {
    Certain,
    /// A datagram that the sender or the capture missed could explain it.
    UnlessLost,
    /// The rule went by a default, not by the sender's configuration.
    Unconfigured,
    /// The value is the operator's to choose, and is not known.
    Unprovisioned,
    /// The sender's user could have caused it, or something from before the capture.
    Doubtful,
}

/// When and from whom a datagram came.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sighting {
    pub frame: FrameNumber,
    pub time: Instant,
    pub source: IpAddr,
}

/// Stands for a text in the monitor's memory, whose entries then have a fixed size.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Fingerprint(u64);

impl Fingerprint {
    pub fn of(value: impl std::hash::Hash) -> Fingerprint {
        Fingerprint(foldhash::quality::FixedState::default().hash_one(value))
    }

    pub fn of_text(ies: &Ies, ie: Ie) -> Fingerprint {
        Fingerprint::of(ies.text(ie).map_or(&[][..], |text| text.as_bytes()))
    }
}

pub struct Subject<'a> {
    pub frame: FrameNumber,
    pub datagram: &'a Datagram,
    pub premises: &'a Premises,
    pub findings: &'a mut Vec<Finding>,
    pub timings: &'a mut Option<Vec<Measurement>>,
}

impl Subject<'_> {
    pub fn sighting(&self) -> Sighting {
        Sighting { frame: self.frame, time: self.datagram.time, source: self.source() }
    }

    pub fn source(&self) -> IpAddr {
        self.datagram.source.ip()
    }

    pub fn since(&self, earlier: Sighting) -> Span {
        self.datagram.time - earlier.time
    }

    pub fn allowance(&self, limit: Span) -> Span {
        self.premises.timing.allowance.on(limit) + self.premises.resolution
    }

    /// The value of a timer that has a default.
    pub fn timer(&self, timer: Timer) -> Span {
        self.premises.settings.timer(timer).unwrap_or_default()
    }

    /// Notes a delay for the report's plots.
    pub fn measured(&mut self, name: &str, measured: Span, least: Span, most: Span) {
        let (allowance, uncertainty) = (self.premises.timing.allowance.on(most), self.premises.resolution);
        if let Some(timings) =
            self.timings.as_mut().filter(|timings| self.premises.timed && timings.len() < MOST_TIMINGS)
        {
            timings.push(Measurement {
                name: name.to_owned(),
                measured,
                least,
                most,
                allowance,
                uncertainty,
                from: Span::ZERO,
            });
        }
    }

    /// The certainty of a rule that rests on a configured value.
    pub fn if_configured(&self, certainty: Certainty) -> Certainty {
        if self.premises.device.is_some() { certainty } else { certainty.max(Certainty::Unconfigured) }
    }

    pub fn violates(&mut self, requirement: Requirement, certainty: Certainty, text: String) {
        self.violates_in(None, requirement, certainty, text);
    }

    pub fn cannot_judge(&mut self, requirement: Requirement, text: String) {
        let (frame, source, severity) = (self.frame, self.source(), Severity::Inconclusive);
        self.findings.push(Finding { frame, source, requirement, severity, text, doubt: None, ie: None });
    }

    /// For a rule that compares timestamps.
    pub fn mistimed(&mut self, requirement: Requirement, certainty: Certainty, text: String) {
        if self.premises.timed {
            self.violates(requirement, certainty, text);
        }
    }

    pub fn violates_in(&mut self, ie: Option<Ie>, requirement: Requirement, certainty: Certainty, text: String) {
        debug_assert!(super::has_rule(requirement), "{requirement} is missing from a RULES list");
        if !requirement.applies_to(self.premises.profile) {
            return;
        }
        let doubt = match certainty {
            Certainty::UnlessLost if !self.premises.lossless => Some("packet loss could explain this"),
            Certainty::Certain | Certainty::UnlessLost => None,
            Certainty::Unconfigured => Some("judged by the default value; --device gives the configured one"),
            Certainty::Unprovisioned => Some("no level is fixed; --device gives the configured ones"),
            Certainty::Doubtful => Some("the user, or something that the capture does not show, could explain this"),
        };
        let severity = if doubt.is_some() {
            Severity::Warning
        } else {
            requirement.severity(self.premises.profile, self.premises.strictness)
        };
        self.findings.push(Finding {
            frame: self.frame,
            source: self.source(),
            requirement,
            severity,
            text,
            doubt,
            ie,
        });
    }
}
