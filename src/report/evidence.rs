//! A case's evidence: a pcapng that Wireshark opens, and that holds all it takes to judge the case again.
//!
//! The datagrams are the packets. Everything else is a JSON record in the section header's comments.

use super::Exhibits;
use super::ladder::headline;
use super::traffic::TrafficReport;
use crate::capture::{CaptureError, CaptureFile, Dissector, Writer};
use crate::engine::{Conditions, Entry, Happening, Outcome, Role, Stamped, Verdict};
use crate::monitor::FrameNumber;
use crate::script::{Case, Source};
use crate::spec::{Action, Profile, Reply};
use crate::text::{inert, joined, shortened};
use crate::time::{Instant, Span};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use std::net::SocketAddr;
use std::{io, sync::Arc};

const PREFIX: &str = "mcxtest-record ";
/// A pcapng option holds under 64 KiB, and a character up to four octets.
const CHARACTERS_PER_COMMENT: usize = 16_000;

#[derive(Serialize, Deserialize)]
pub struct Record {
    format: u32,
    pub id: String,
    pub profile: Profile,
    pub verdict: Verdict,
    pub reason: String,
    pub conditions: Conditions,
    pub end: Instant,
    /// Where the tester's datagrams come from.
    pub tester: Option<SocketAddr>,
    /// Whether the platform told each datagram's TTL.
    ttl_known: bool,
    /// If it did not, the frames whose TTL it told all the same.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    with_ttl: BTreeSet<u64>,
    frames: u64,
    uncertainties: BTreeMap<u64, Span>,
    /// The tester's frames that no step sent.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    automatic: BTreeSet<u64>,
    pub events: Vec<Event>,
    pub sources: Vec<Arc<Source>>,
}

/// Something other than a datagram.
#[derive(Serialize, Deserialize)]
pub struct Event {
    pub after_frame: FrameNumber,
    time: Instant,
    #[serde(flatten)]
    pub what: What,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum What {
    Asked(Action),
    Replied(Reply),
    Disturbed(String),
    Crashed(String),
}

/// `None` for a case that never began.
pub fn write(case: &Case, outcome: &Outcome) -> io::Result<Option<Vec<u8>>> {
    let (Some(conditions), result) = (&outcome.conditions, &outcome.result) else { return Ok(None) };
    let mut record = Record {
        format: 1,
        id: result.id.clone(),
        profile: result.profile,
        verdict: result.verdict,
        reason: result.reason.clone(),
        conditions: conditions.clone(),
        end: conditions.start + result.duration,
        tester: None,
        ttl_known: true,
        with_ttl: BTreeSet::new(),
        frames: 0,
        uncertainties: BTreeMap::new(),
        automatic: BTreeSet::new(),
        events: Vec::new(),
        sources: case.sources.clone(),
    };
    let mut packets = Vec::new();
    for entry in &outcome.log {
        let what = match &entry.what {
            Happening::Asked(action) => What::Asked(action.clone()),
            Happening::Replied(reply) => What::Replied(reply.clone()),
            Happening::Disturbed(text) => What::Disturbed(text.clone()),
            Happening::Crashed(detail) => What::Crashed(detail.clone()),
            Happening::Stranger(datagram) => {
                packets.push((datagram, "another host", &entry.role));
                continue;
            }
            Happening::Sent(Stamped { datagram, uncertainty })
            | Happening::Automatic(Stamped { datagram, uncertainty })
            | Happening::Received(Stamped { datagram, uncertainty }) => {
                let is_ours = !matches!(entry.what, Happening::Received(_));
                packets.push((datagram, if is_ours { "tester" } else { "device" }, &entry.role));
                record.tester = record.tester.or(is_ours.then_some(datagram.source));
                record.automatic.extend(matches!(entry.what, Happening::Automatic(_)).then_some(packets.len() as u64));
                record.ttl_known &= datagram.ttl.is_some();
                record
                    .uncertainties
                    .extend((*uncertainty > Span::ZERO).then_some((packets.len() as u64, *uncertainty)));
                continue;
            }
        };
        record.events.push(Event { after_frame: FrameNumber(packets.len() as u64), time: entry.time, what });
    }
    record.frames = packets.len() as u64;
    if !record.ttl_known {
        record.with_ttl =
            (1..).zip(&packets).filter(|(_, (datagram, ..))| datagram.ttl.is_some()).map(|(frame, _)| frame).collect();
    }
    let verdict = format!("{} in {}: {}", result.id, result.profile, result.verdict);
    let json: Vec<char> = serde_json::to_string(&record)?.chars().collect();
    let parts = json.chunks(CHARACTERS_PER_COMMENT).map(|part| PREFIX.chars().chain(part.iter().copied()).collect());
    let title = format!("{verdict} {}", inert(&shortened(&result.reason, 500)));
    let mut writer = Writer::new([title].into_iter().chain(parts).collect())?;
    for (frame, (datagram, sender, role)) in (1..).zip(packets) {
        let names = joined(conditions.device.decode(datagram).iter().map(headline), ", ");
        let mut comment = format!("{sender}, {role}; case {verdict}; {}", inert(&shortened(&names, 300)));
        for finding in result.findings.iter().filter(|finding| finding.frame == Some(FrameNumber(frame))) {
            let step = finding.steps.first().map(|step| format!(" (step at {}:{})", inert(&step.file), step.line));
            comment +=
                &format!("; {}: {}{}", finding.severity, shortened(&finding.text, 500), step.unwrap_or_default());
        }
        writer.add(datagram, &comment)?;
    }
    Ok(Some(writer.finish()))
}

/// The traffic of a replay, with the findings as packet comments.
pub fn of_replay(report: &TrafficReport, exhibits: &Exhibits) -> io::Result<Vec<u8>> {
    let mut writer = Writer::new(vec![format!("replay of {}: {}", shortened(&report.capture, 500), report.verdict())])?;
    for (frame, (datagram, from_device)) in (1..).map(FrameNumber).zip(&exhibits.replayed) {
        let findings = report.summary.findings.iter().filter(|finding| finding.frames.contains(&frame));
        let findings: String = findings.map(|finding| format!("; {}: {}", finding.severity, finding.text)).collect();
        writer.add(datagram, &format!("{}{findings}", if *from_device { "device" } else { "replayed" }))?;
    }
    Ok(writer.finish())
}

impl Record {
    /// The record in a capture, if it is evidence.
    pub fn of(file: &CaptureFile) -> Result<Option<Record>, CaptureError> {
        let json: String = file.comments.iter().filter_map(|comment| comment.strip_prefix(PREFIX)).collect();
        let bad = |why: String| {
            CaptureError(format!("{}: the mcxtest record in it cannot be read: {}", file.name, inert(&why)))
        };
        if json.is_empty() {
            return Ok(None);
        }
        match serde_json::from_str::<Record>(&json).map_err(|error| bad(error.to_string()))? {
            record if record.format == 1 => Ok(Some(record)),
            record => Err(bad(format!("it is of format {}", record.format))),
        }
    }

    /// The case's log, from the record and the packets of its capture.
    pub fn log(&self, file: &mut CaptureFile) -> Result<Vec<Entry>, CaptureError> {
        let (mut log, mut events, mut dissector) = (Vec::new(), self.events.iter().peekable(), Dissector::default());
        let entry = |time, what| Entry { time, what, role: Role::Unjudged };
        let event = |event: &Event| match event.what.clone() {
            What::Asked(action) => entry(event.time, Happening::Asked(action)),
            What::Replied(reply) => entry(event.time, Happening::Replied(reply)),
            What::Crashed(detail) => entry(event.time, Happening::Crashed(detail)),
            What::Disturbed(text) => entry(event.time, Happening::Disturbed(text)),
        };
        let mut whole = true;
        file.read(|frame| {
            log.extend(std::iter::from_fn(|| events.next_if(|event| event.after_frame < frame.number)).map(event));
            whole &= !frame.is_cut && frame.time.is_some();
            dissector.dissect(frame, |udp| {
                let mut datagram = udp.datagram(Instant::EPOCH);
                datagram.ttl = datagram.ttl.filter(|_| self.ttl_known || self.with_ttl.contains(&udp.frame.0));
                let (time, uncertainty) =
                    (datagram.time, self.uncertainties.get(&udp.frame.0).copied().unwrap_or_default());
                log.push(entry(
                    time,
                    match datagram.source {
                        _ if self.automatic.contains(&udp.frame.0) => {
                            Happening::Automatic(Stamped { datagram, uncertainty })
                        }
                        source if Some(source) == self.tester => Happening::Sent(Stamped { datagram, uncertainty }),
                        source if source.ip() == self.conditions.device.address => {
                            Happening::Received(Stamped { datagram, uncertainty })
                        }
                        _ => Happening::Stranger(datagram),
                    },
                ));
                true
            });
            true
        });
        log.extend(events.map(event));
        let frames = dissector.finish().frames;
        let flaw =
            file.warnings.first().cloned().or((!whole).then(|| "packets are cut short or lack their time".to_owned()));
        let flaw =
            flaw.or((frames < self.frames).then(|| format!("it has {frames} of the {} recorded frames", self.frames)));
        flaw.map_or(Ok(log), |flaw| Err(CaptureError(format!("{} cannot be judged again: {flaw}", file.name))))
    }
}
