//! What an audit has found. It is also part of `check --format json`.

use crate::monitor::evidence::{ClockStep, Evidence, Explained, Link, Reading, Share, Spells, seconds};
use crate::monitor::{FrameNumber, Measurement};
use crate::spec::{Basis, Profile, Requirement, Severity};
use crate::time::Instant;
use crate::wire::{CallType, Identifier};
use serde::Serialize;
use std::net::IpAddr;

/// A finding and its repeats.
#[derive(Clone, Serialize)]
pub struct Grouped {
    pub frame: FrameNumber,
    pub source: IpAddr,
    pub requirement: Requirement,
    pub clause: String,
    pub basis: Basis,
    pub severity: Severity,
    pub text: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub doubt: Option<&'static str>,
    pub count: u64,
    /// The first of the frames with this very finding.
    pub frames: Vec<FrameNumber>,
    /// Further findings on this requirement that there was no room to list.
    pub unlisted: u64,
    /// For a finding that rests on a count.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub evidence: Option<Evidence>,
    #[serde(skip)]
    pub profile: Profile,
    #[serde(skip)]
    pub time: Instant,
}

#[derive(Clone, Serialize)]
pub struct CallRow {
    pub call_id: Identifier,
    /// The group; for a private call, the caller and the callee.
    pub between: String,
    /// The first of them, in order.
    pub call_types: Vec<String>,
    pub type_changes: u64,
    pub first_frame: FrameNumber,
    pub last_frame: FrameNumber,
    #[serde(rename = "from", serialize_with = "seconds")]
    pub began: Instant,
    pub seconds: f64,
    pub messages: u64,
    pub senders: Vec<IpAddr>,
    #[serde(flatten)]
    pub counts: Counts,
    #[serde(skip)]
    pub ended: Instant,
    /// When it took on each call type.
    #[serde(skip)]
    pub phases: Vec<(Instant, CallType)>,
    #[serde(skip)]
    pub(super) last_type: Option<CallType>,
}

#[derive(Clone, Serialize)]
pub struct UeRow {
    pub source: IpAddr,
    pub user_id: Option<String>,
    pub messages: u64,
    #[serde(flatten)]
    pub counts: Counts,
    pub timers: Vec<Reading>,
    pub counted: Vec<Share>,
    /// When it was sending.
    #[serde(skip)]
    pub active: Spells,
    /// When it sent its latest message, if that was a probe.
    #[serde(skip)]
    pub(super) probed: Option<Instant>,
}

#[derive(Clone, Copy, Default, Serialize)]
pub struct Counts {
    pub failures: u64,
    pub inconclusive: u64,
    pub warnings: u64,
}

impl Counts {
    pub(super) fn add(&mut self, severity: Severity, count: u64) {
        *match severity {
            Severity::Fail => &mut self.failures,
            Severity::Inconclusive => &mut self.inconclusive,
            Severity::Warning => &mut self.warnings,
        } += count;
    }

    fn join(&mut self, other: Counts) {
        self.failures += other.failures;
        self.inconclusive += other.inconclusive;
        self.warnings += other.warnings;
    }
}

#[derive(Clone, Default, Serialize)]
pub struct Summary {
    #[serde(flatten)]
    pub counts: Counts,
    pub findings: Vec<Grouped>,
    pub calls: Vec<CallRow>,
    pub ues: Vec<UeRow>,
    /// Messages of calls and of UEs that the lists had no room for.
    pub unlisted_call_messages: u64,
    pub unlisted_ue_messages: u64,
    pub links: Vec<Link>,
    pub explained: Vec<Explained>,
    pub clock_steps: Vec<ClockStep>,
    #[serde(skip)]
    pub timings: Vec<Measurement>,
}

impl Summary {
    /// Adds the summary of another kind of signalling in the same capture.
    pub fn join(&mut self, other: Summary) {
        self.counts.join(other.counts);
        self.findings.extend(other.findings);
        self.calls.extend(other.calls);
        for ue in other.ues {
            match self.ues.iter_mut().find(|known| known.source == ue.source) {
                Some(known) => {
                    (known.messages, known.user_id) =
                        (known.messages + ue.messages, known.user_id.take().or(ue.user_id));
                    known.counts.join(ue.counts);
                    known.timers.extend(ue.timers);
                    known.counted.extend(ue.counted);
                    known.active.join(&ue.active);
                }
                None => self.ues.push(ue),
            }
        }
        self.unlisted_call_messages += other.unlisted_call_messages;
        self.unlisted_ue_messages += other.unlisted_ue_messages;
        self.links.extend(other.links);
        self.explained.extend(other.explained);
        self.clock_steps.extend(other.clock_steps);
        self.timings.extend(other.timings);
    }
}
