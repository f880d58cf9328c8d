//! The result of a case. Every report is a rendering of these values.

use super::hindrances::Hindrances;
use super::log::Entry;
use crate::monitor::{FrameNumber, Measurement};
use crate::random::Seed;
use crate::script::{Case, Place};
use crate::spec::{Basis, Device, Profile, Requirement, Settings, Severity, Strictness};
use crate::text::named_enum;
use crate::time::{Instant, Span, millis};
use crate::wire::on_network::Bearers;
use crate::wire::{Codec, Ie, MessageType, Writing};
use serde::{Deserialize, Serialize};

named_enum! {
    /// The verdict of a case, from best to worst.
    pub enum Verdict: "verdict" {
        /// The case does not apply to the device:
        Skipped = "skipped",
        /// The device did all that the case asked:
        Pass = "pass",
        /// The tester cannot tell:
        Inconclusive = "inconclusive",
        /// The device broke a requirement:
        Fail = "fail",
        /// The tester or the bench broke:
        Error = "error",
    }
}

/// What the tester knows of the device's UTC clock.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Clock {
    /// How far it is ahead of the tester's.
    pub offset: Span,
    /// How far `offset` may be wrong.
    pub error: Span,
}

/// Which release's way of running a case was followed. Evidence is judged again by its own, because the
/// tester must compose the very messages that it recorded.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Rules {
    /// Evidence that does not say.
    #[default]
    First,
    /// A silent device must show that it is alive.
    Second,
}

impl Rules {
    pub const CURRENT: Rules = Rules::Second;
}

/// All that a verdict depends on, besides the case and the events.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Conditions {
    /// With the settings in force for this case.
    pub device: Device,
    /// Those of the settings that `configure` set.
    pub configured: Settings,
    pub seed: Seed,
    pub strictness: Strictness,
    pub clock: Clock,
    pub start: Instant,
    #[serde(default)]
    pub rules: Rules,
    /// What the device's clock shows at a reset, if a reset restarts it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub clock_restarts_at: Option<Instant>,
    /// Whether an operator carries out the actions.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_by_hand: bool,
    /// The MBMS bearers that were active at the start.
    #[serde(default, skip_serializing_if = "Bearers::is_empty")]
    pub bearers: Bearers,
    /// Whether an on-network client may still be in a state that an earlier case left.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_unreset: bool,
    /// What an on-network device has asked for that could keep it from calling.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub obstacle: Option<String>,
    /// A stranger spoke in one of the device's groups while the case was being prepared.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub interference: Option<String>,
    #[serde(default, skip_serializing_if = "Hindrances::is_empty")]
    pub hindrances: Hindrances,
}

impl Conditions {
    /// The device's codec, which writes as the release that ran the case did.
    pub fn codec(&self) -> Codec {
        let writing = if self.rules == Rules::First { Writing::First } else { Writing::Current };
        Codec { writing, ..self.device.codec() }
    }
}

pub struct Outcome {
    pub result: CaseResult,
    /// `None` if the case never began.
    pub conditions: Option<Conditions>,
    pub log: Vec<Entry>,
    /// What a device that the tester started printed during the case.
    pub output: Vec<u8>,
    /// The tries before this one, first first.
    pub earlier: Vec<Outcome>,
}

impl Outcome {
    pub fn new(result: CaseResult, conditions: Option<Conditions>, log: Vec<Entry>) -> Outcome {
        Outcome { result, conditions, log, output: Vec::new(), earlier: Vec::new() }
    }
}

/// A run of a case that showed nothing, so that it was run again.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Try {
    pub verdict: Verdict,
    pub reason: String,
    pub capture: Option<String>,
}

/// The result of one case in one profile, as `results.json` holds it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CaseResult {
    pub(crate) id: String,
    pub(crate) profile: Profile,
    pub(crate) title: String,
    pub(crate) verdict: Verdict,
    pub(crate) reason: String,
    pub(crate) requirements: Vec<Requirement>,
    pub(crate) clauses: Vec<String>,
    /// The official test purposes that the case is derived from.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) derived_from: Vec<crate::spec::Purpose>,
    /// The `--seed` that repeats this run of the case.
    pub(crate) seed: Seed,
    pub(crate) capture: Option<String>,
    pub(crate) capture_sha256: Option<String>,
    #[serde(rename = "duration_ms", with = "millis")]
    pub(crate) duration: Span,
    pub(crate) timings: Vec<Measurement>,
    pub(crate) findings: Vec<Deviation>,
    /// The deviations that the device file let the case get past.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) tolerated: Vec<Deviation>,
    /// What the verdict does not cover.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) notes: Vec<String>,
    /// The file with what the device printed, and its last lines if the case did not pass.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) device_output: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) device_output_end: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) tries: Vec<Try>,
    /// The setting of a plan that it ran in.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) setting: Option<String>,
}

impl CaseResult {
    pub(crate) fn new(case: &Case, seed: Seed, verdict: Verdict, reason: String) -> CaseResult {
        let mut clauses = Vec::new();
        for clause in case.requirements.iter().map(|requirement| requirement.clause(case.profile)) {
            if !clauses.contains(&clause) {
                clauses.push(clause);
            }
        }
        CaseResult {
            id: case.id.clone(),
            profile: case.profile,
            title: case.title.clone(),
            verdict,
            reason,
            requirements: case.requirements.clone(),
            clauses,
            derived_from: case.official.clone(),
            seed,
            capture: None,
            capture_sha256: None,
            duration: Span::ZERO,
            timings: Vec::new(),
            findings: Vec::new(),
            tolerated: Vec::new(),
            notes: Vec::new(),
            device_output: None,
            device_output_end: Vec::new(),
            tries: Vec::new(),
            setting: None,
        }
    }

    /// The case's id.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// The verdict.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// Why the verdict is not a pass, in one line.
    pub fn reason(&self) -> &str {
        &self.reason
    }

    /// Whether the case is there for this requirement, above the others that it cites.
    pub(crate) fn is_purpose(&self, requirement: Requirement) -> bool {
        self.requirements.first() == Some(&requirement)
    }

    /// Whether the reason says no more than a finding does.
    pub(crate) fn is_told_by_findings(&self) -> bool {
        let tells =
            |finding: &Deviation| finding.severity > Severity::Warning && self.reason.starts_with(&finding.text);
        self.reason.is_empty() || self.findings.iter().any(tells)
    }

    pub(crate) fn has_crashed(&self) -> bool {
        self.findings.iter().any(|finding| finding.is_crash() && finding.severity == Severity::Fail)
    }

    pub(crate) fn warnings(&self) -> impl Iterator<Item = &Deviation> {
        self.findings.iter().filter(|finding| finding.severity == Severity::Warning)
    }
}

/// Something that the device did wrong, or that kept the tester from telling.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Deviation {
    pub severity: Severity,
    pub requirement: Requirement,
    pub clause: String,
    pub basis: Basis,
    pub text: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub frame: Option<FrameNumber>,
    /// The step, then the `use` steps that led to it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub steps: Vec<Location>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub differences: Vec<Difference>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub timing: Option<Measurement>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<String>,
    /// What a step saw. A rule that judges any traffic has none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub symptom: Option<Symptom>,
    /// Whether something other than the device can be to blame.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub excused: bool,
    /// Whether an IE is wrong in itself, so that no delay can explain it.
    #[serde(skip)]
    pub is_garbled: bool,
}

named_enum! {
    /// The way in which a step went wrong.
    pub enum Sign: "sign" {
        Missing = "missing", Unexpected = "unexpected", Contents = "contents",
        Early = "early", Late = "late", Spread = "spread", Crash = "crash",
    }
}

/// What findings of one cause have in common, whichever case they are in.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Symptom {
    pub sign: Sign,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub message: Option<MessageType>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub ies: Vec<Ie>,
    /// The requirement that is broken if the device does this in every state.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub governed_by: Option<Requirement>,
}

impl Symptom {
    pub fn of(sign: Sign, message: Option<MessageType>) -> Symptom {
        Symptom { sign, message, ies: Vec::new(), governed_by: None }
    }
}

impl Deviation {
    pub fn new(requirement: Requirement, profile: Profile, severity: Severity, text: String) -> Deviation {
        Deviation {
            severity,
            requirement,
            clause: requirement.clause(profile),
            basis: requirement.basis(profile),
            text,
            frame: None,
            steps: Vec::new(),
            differences: Vec::new(),
            timing: None,
            notes: Vec::new(),
            symptom: None,
            excused: false,
            is_garbled: false,
        }
    }

    /// Makes it inconclusive, because of something that is not the device's doing.
    pub fn excuse(&mut self, why: String) {
        (self.severity, self.excused) = (Severity::Inconclusive, true);
        self.notes.push(why);
    }

    pub fn is_crash(&self) -> bool {
        self.requirement == Requirement::KeepsRunning
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Location {
    pub file: String,
    pub line: usize,
    pub text: String,
}

impl From<&Place> for Location {
    fn from(place: &Place) -> Location {
        Location { file: place.source.name.clone(), line: place.line(), text: place.line_text() }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Difference {
    pub ie: Ie,
    pub wanted: String,
    pub seen: String,
}
