//! What the steps have found so far.

use super::outcome::{CaseResult, Deviation};
use super::uniform::Samples;
use crate::monitor::Measurement;
use crate::spec::Severity;
use crate::wire::{Identifier, Ie};
use std::collections::BTreeMap;

#[derive(Default)]
pub struct Score {
    checks: usize,
    /// Whether a message crossed a stimulus, so that a check showed nothing.
    raced: bool,
    samples: BTreeMap<String, Samples>,
    timings: Vec<Measurement>,
    findings: Vec<Deviation>,
    tolerated: Vec<Deviation>,
    notes: Vec<String>,
}

impl Score {
    pub fn count_check(&mut self) {
        self.checks += 1;
    }

    pub fn checks(&self) -> usize {
        self.checks
    }

    /// The preamble's checks show nothing of the case's purpose.
    pub fn forget_checks(&mut self) {
        self.checks = 0;
    }

    /// Sets whether there was a race, and gives what was known before.
    pub fn set_raced(&mut self, raced: bool) -> bool {
        std::mem::replace(&mut self.raced, raced)
    }

    pub fn has_raced(&self) -> bool {
        self.raced
    }

    pub fn add_timing(&mut self, measurement: Measurement) {
        self.samples.entry(measurement.name.clone()).or_default().add_delay(&measurement);
        self.timings.push(measurement);
    }

    pub fn add_identifier(&mut self, ie: Ie, id: Identifier) {
        self.samples.entry(ie.to_string()).or_default().add_identifier(id);
    }

    pub fn take_samples(&mut self, name: &str) -> Samples {
        self.samples.remove(name).unwrap_or_default()
    }

    /// Keeps the weightiest finding for each requirement.
    pub fn add_finding(&mut self, deviation: Deviation) {
        match self.findings.iter_mut().find(|known| known.requirement == deviation.requirement) {
            Some(known) if known.severity < deviation.severity => *known = deviation,
            Some(_) => {}
            None => self.findings.push(deviation),
        }
    }

    /// Keeps the first for each requirement.
    pub fn add_tolerated(&mut self, deviation: Deviation) {
        if self.tolerated.iter().all(|known| known.requirement != deviation.requirement) {
            self.tolerated.push(Deviation { severity: Severity::Warning, notes: Vec::new(), ..deviation });
        }
    }

    pub fn add_note(&mut self, note: &str) {
        self.notes.push(note.to_owned());
    }

    pub fn write_to(self, result: &mut CaseResult) {
        result.findings.extend(self.findings);
        (result.timings, result.tolerated, result.notes) = (self.timings, self.tolerated, self.notes);
    }
}
