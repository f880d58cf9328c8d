//! A whole stream of traffic under judgement: findings grouped, and a summary, in bounded memory.

use super::subject::Fingerprint;
use super::{Finding, FrameNumber, Measurement, Monitor, Premises};
use crate::spec::{Basis, Profile, Requirement, Severity};
use crate::text::shortened;
use crate::time::{Instant, Span};
use crate::wire::{CallType, Datagram, Decoded, Family, Identifier, Ie, Message, MessageType};
use serde::Serialize;
use std::net::IpAddr;

/// Different findings of one sender on one requirement that are listed; the rest are counted.
const LISTED_ALIKE: usize = 20;
const LISTED_FINDINGS: usize = 5000;
const LISTED_FRAMES: usize = 20;
/// Calls, and UEs, that the summary has a row for.
const LISTED_ROWS: usize = 1000;
const LISTED_MEMBERS: usize = 16;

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
    #[serde(skip)]
    pub profile: Profile,
}

#[derive(Clone, Serialize)]
pub struct CallRow {
    pub call_id: Identifier,
    /// The group; for a private call, the caller and the callee.
    pub between: String,
    pub call_types: Vec<String>,
    pub first_frame: FrameNumber,
    pub last_frame: FrameNumber,
    pub seconds: f64,
    pub messages: u64,
    pub senders: Vec<IpAddr>,
    #[serde(flatten)]
    pub counts: Counts,
    #[serde(skip)]
    began: Instant,
    #[serde(skip)]
    last_type: Option<CallType>,
}

#[derive(Clone, Serialize)]
pub struct UeRow {
    pub source: IpAddr,
    pub user_id: Option<String>,
    pub messages: u64,
    #[serde(flatten)]
    pub counts: Counts,
    #[serde(skip)]
    is_probing: bool,
}

#[derive(Clone, Copy, Default, Serialize)]
pub struct Counts {
    pub failures: u64,
    pub inconclusive: u64,
    pub warnings: u64,
}

impl Counts {
    fn join(&mut self, other: Counts) {
        self.failures += other.failures;
        self.inconclusive += other.inconclusive;
        self.warnings += other.warnings;
    }

    fn add(&mut self, findings: &[Finding]) {
        for finding in findings {
            *match finding.severity {
                Severity::Fail => &mut self.failures,
                Severity::Inconclusive => &mut self.inconclusive,
                Severity::Warning => &mut self.warnings,
            } += 1;
        }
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
                }
                None => self.ues.push(ue),
            }
        }
        self.unlisted_call_messages += other.unlisted_call_messages;
        self.unlisted_ue_messages += other.unlisted_ue_messages;
        self.timings.extend(other.timings);
    }
}

pub struct Audit {
    pub monitor: Monitor,
    pub summary: Summary,
    /// The findings about the latest datagram.
    latest: Vec<Finding>,
    alike: foldhash::HashMap<(Option<IpAddr>, Requirement, Severity), Vec<usize>>,
    calls: foldhash::HashMap<(Family, Identifier, Fingerprint), usize>,
    ues: foldhash::HashMap<IpAddr, usize>,
    time: Option<Instant>,
    /// The first that was judged.
    frame: Option<FrameNumber>,
    is_noteworthy: bool,
}

impl Audit {
    pub fn new(premises: Premises) -> Audit {
        let (summary, latest, alike, calls, ues) = Default::default();
        Audit {
            monitor: Monitor::new(premises),
            summary,
            latest,
            alike,
            calls,
            ues,
            time: None,
            frame: None,
            is_noteworthy: false,
        }
    }

    pub fn finish(self) -> Summary {
        Summary { timings: self.monitor.timings.unwrap_or_default(), ..self.summary }
    }

    /// Takes in the findings about what should have come by `now`, or by the end of the traffic.
    pub fn pass_time(&mut self, now: Instant, is_end: bool) {
        for finding in self.monitor.overdue(now, is_end) {
            if self.monitor.premises.is_chosen(finding.source) {
                let row = self.ues.get(&finding.source).map(|row| &mut self.summary.ues[*row].counts);
                row.into_iter()
                    .chain([&mut self.summary.counts])
                    .for_each(|counts| counts.add(std::slice::from_ref(&finding)));
                self.group(finding);
            }
        }
    }

    /// Lets no delay be measured across this point.
    pub fn clock_stepped(&mut self) {
        self.monitor.clock_stepped();
        self.time = None;
    }

    /// Whether the latest datagram drew a finding that a report may list.
    pub fn is_noteworthy(&self) -> bool {
        self.is_noteworthy
    }

    /// Judges a datagram. `resolution` is that of its timestamp, if it has one.
    pub fn judge(&mut self, frame: FrameNumber, datagram: &Datagram, decoded: &Decoded, resolution: Option<Span>) {
        self.latest.clear();
        self.read_clock(frame, datagram, resolution);
        self.pass_time(datagram.time, false);
        if self.monitor.premises.is_chosen(datagram.source.ip()) {
            self.monitor.judge(frame, datagram, decoded, &mut self.latest);
        } else {
            self.monitor.overhear(frame, datagram, decoded);
        }
        self.account(frame, datagram, decoded);
    }

    fn read_clock(&mut self, frame: FrameNumber, datagram: &Datagram, resolution: Option<Span>) {
        // Tools that know no time write zero. Only a first message can really be at zero.
        let resolution =
            resolution.filter(|_| datagram.time != Instant::EPOCH || self.frame.is_none_or(|first| first == frame));
        self.frame.get_or_insert(frame);
        let is_useful = resolution.is_some_and(|resolution| resolution <= self.monitor.coarsest_useful());
        let premises = &mut self.monitor.premises;
        premises.resolution = premises.resolution.max(resolution.unwrap_or_default());
        if !is_useful
            && std::mem::take(&mut premises.timed)
            && let Some(requirement) = self.monitor.needs_times()
        {
            let text = "the capture gives no usable time for this message, so no timing is judged from here on";
            self.inconclusive(frame, datagram, requirement, text);
        }
        // Captures joined end to end, or a clock that was set: no gap across that means anything.
        let slack = self.monitor.premises.timing.allowance.least().max(Span::millis(1));
        if self.time.replace(datagram.time).is_some_and(|before| datagram.time < before - slack) {
            self.monitor.clock_stepped();
        }
    }

    /// Judges a datagram whose place among the others is not known. To the other rules it is one that the capture missed.
    pub fn judge_alone(&mut self, frame: FrameNumber, datagram: &Datagram, decoded: &Decoded) {
        self.latest.clear();
        self.monitor.premises.lossless = false;
        if self.monitor.premises.is_chosen(datagram.source.ip()) {
            self.monitor.judge_alone(frame, datagram, decoded, &mut self.latest);
        }
        self.account(frame, datagram, decoded);
    }

    /// Learns from a datagram that is not under judgement.
    pub fn overhear(&mut self, frame: FrameNumber, datagram: &Datagram, decoded: &Decoded) {
        self.latest.clear();
        self.monitor.overhear(frame, datagram, decoded);
        self.account(frame, datagram, decoded);
    }

    /// Notes a datagram that the capture does not hold whole.
    pub fn pass_over_cut(&mut self, frame: FrameNumber, datagram: &Datagram) {
        self.latest.clear();
        self.monitor.premises.lossless = false;
        if self.monitor.premises.is_chosen(datagram.source.ip()) {
            let text = "the snap length cut this message, so it is not judged";
            self.inconclusive(frame, datagram, self.monitor.well_formed(), text);
        }
        self.account(frame, datagram, &Decoded::default());
    }

    fn inconclusive(&mut self, frame: FrameNumber, datagram: &Datagram, requirement: Requirement, text: &str) {
        let (source, severity, text) = (datagram.source.ip(), Severity::Inconclusive, text.to_owned());
        self.latest.push(Finding { frame, source, requirement, severity, text, doubt: None, ie: None });
    }

    fn account(&mut self, frame: FrameNumber, datagram: &Datagram, decoded: &Decoded) {
        self.summary.counts.add(&self.latest);
        self.count_for_ue(datagram.source.ip(), decoded.well_formed());
        if let Some(message) = decoded.well_formed() {
            self.count_for_call(frame, datagram, message);
        }
        let mut findings = std::mem::take(&mut self.latest);
        let listed = self.summary.findings.len();
        findings.drain(..).for_each(|finding| self.group(finding));
        self.is_noteworthy = self.summary.findings.len() > listed;
        self.latest = findings;
    }

    fn group(&mut self, Finding { frame, source, requirement, severity, text, doubt, .. }: Finding) {
        let listed = &mut self.summary.findings;
        // Once the list is full, one entry for each requirement and severity takes the rest.
        let is_apart =
            listed.len() < LISTED_FINDINGS || self.alike.contains_key(&(Some(source), requirement, severity));
        let alike = self.alike.entry((is_apart.then_some(source), requirement, severity)).or_default();
        let same = alike.iter().find(|index| listed[**index].text == text && listed[**index].source == source);
        match (same, alike.last()) {
            (Some(index), _) => {
                let same = &mut listed[*index];
                same.count += 1;
                same.frames.extend((same.frames.len() < LISTED_FRAMES).then_some(frame));
            }
            (None, Some(last)) if alike.len() >= LISTED_ALIKE || listed.len() >= LISTED_FINDINGS => {
                listed[*last].unlisted += 1
            }
            (None, _) => {
                alike.push(listed.len());
                let (clause, basis) = (
                    requirement.clause(self.monitor.premises.profile),
                    requirement.basis(self.monitor.premises.profile),
                );
                let (text, frames) = (shortened(&text, 600).into_owned(), vec![frame]);
                listed.push(Grouped {
                    frame,
                    source,
                    requirement,
                    clause,
                    basis,
                    severity,
                    text,
                    doubt,
                    count: 1,
                    frames,
                    unlisted: 0,
                    profile: self.monitor.premises.profile,
                });
            }
        }
    }

    fn count_for_ue(&mut self, source: IpAddr, message: Option<&Message>) {
        let rows = &mut self.summary.ues;
        let fresh = || UeRow { source, user_id: None, messages: 0, counts: Counts::default(), is_probing: false };
        let Some(row) = row_of(&mut self.ues, rows, source, fresh) else {
            return self.summary.unlisted_ue_messages += 1;
        };
        row.messages += 1;
        row.counts.add(&self.latest);
        if let Some(message) = message.filter(|_| row.user_id.is_none()) {
            let id = own_id_in(message, row.is_probing).and_then(|ie| message.ies.text(ie));
            row.user_id = id.map(|id| shortened(&id.to_string(), 100).into_owned());
            row.is_probing = message.kind == MessageType::Probe;
        }
    }

    fn count_for_call(&mut self, frame: FrameNumber, datagram: &Datagram, message: &Message) {
        let (ies, family) = (&message.ies, message.kind.family());
        let Some(call_id) = ies.identifier(Ie::CallId) else { return };
        let named = |ie| ies.text(ie).map(|text| shortened(&text.to_string(), 100).into_owned());
        let fresh = || CallRow {
            call_id,
            between: named(Ie::GroupId)
                .unwrap_or_else(|| [Ie::Caller, Ie::Callee].map(|ie| named(ie).unwrap_or_default()).join(" and ")),
            call_types: Vec::new(),
            first_frame: frame,
            last_frame: frame,
            seconds: 0.0,
            messages: 0,
            senders: Vec::new(),
            counts: Counts::default(),
            began: datagram.time,
            last_type: None,
        };
        let key = (family, call_id, Fingerprint::of_text(ies, Ie::GroupId));
        let Some(row) = row_of(&mut self.calls, &mut self.summary.calls, key, fresh) else {
            return self.summary.unlisted_call_messages += 1;
        };
        (row.last_frame, row.seconds) = (frame, (datagram.time - row.began).as_millis() / 1000.0);
        row.messages += 1;
        row.counts.add(&self.latest);
        if row.senders.len() < LISTED_MEMBERS && !row.senders.contains(&datagram.source.ip()) {
            row.senders.push(datagram.source.ip());
        }
        let call_type = ies.call_type().or(message.kind.ends().and(Some(CallType::Basic)));
        if let Some(call_type) =
            call_type.filter(|_| call_type != row.last_type && row.call_types.len() < LISTED_MEMBERS)
        {
            row.last_type = Some(call_type);
            row.call_types.push(call_type.to_string());
        }
    }
}

fn row_of<'r, K: std::hash::Hash + Eq, R>(
    index: &mut foldhash::HashMap<K, usize>,
    rows: &'r mut Vec<R>,
    key: K,
    fresh: impl FnOnce() -> R,
) -> Option<&'r mut R> {
    if let Some(position) = index.get(&key) {
        return rows.get_mut(*position);
    }
    (rows.len() < LISTED_ROWS).then(|| {
        index.insert(key, rows.len());
        rows.push(fresh());
    })?;
    rows.last_mut()
}

/// The IE in which a message names its own sender, if it has one.
pub fn own_id_in(message: &Message, follows_own_probe: bool) -> Option<Ie> {
    use MessageType::*;
    match message.kind {
        Announcement if follows_own_probe && !message.ies.has(Ie::ProbeResponse) => Some(Ie::OriginatingUser),
        Broadcast | BroadcastEnd | Alert => Some(Ie::OriginatingUser),
        EmergencyEnd => Some(Ie::LastChangeUser),
        PrivateSetupRequest => Some(Ie::Caller),
        PrivateRinging | PrivateAccept | PrivateReject => Some(Ie::Callee),
        _ => message.ies.has(Ie::SendingUser).then_some(Ie::SendingUser),
    }
}
