//! A case's log as a message sequence: who said what to whom, and when.

use crate::engine::{Conditions, Deviation, Entry, Happening, Outcome, Role};
use crate::monitor::FrameNumber;
use crate::spec::{Device, Reply};
use crate::text::{inert, joined, shortened};
use crate::time::Span;
use crate::wire::{CallType, Decoded, Ie, Kind, MessageType, Value};
use std::fmt::Write;

/// How many rungs a terminal shows, up to the one that failed.
const SHOWN: usize = 10;

#[derive(Clone, Copy, PartialEq)]
pub enum Way {
    ToDevice,
    FromDevice,
    FromStranger,
    User,
    Remark,
}

pub struct Rung<'a> {
    pub entry: &'a Entry,
    /// From the start of the case.
    pub time: Span,
    pub frame: Option<FrameNumber>,
    pub way: Way,
    pub label: String,
    pub decoded: Option<Decoded>,
}

/// A message's name, with the values that tell it from its neighbours.
pub fn headline(decoded: &Decoded) -> String {
    let Some(message) = decoded.message() else {
        return if decoded.unreadable().is_some() { "(not readable)" } else { "(no message)" }.to_owned();
    };
    let telling = message.ies().filter_map(|(ie, value)| match (ie.kind(), value) {
        (_, Value::CallType(CallType::Basic | CallType::Private | CallType::Broadcast)) => None,
        (Kind::CallType | Kind::Reason, _) => Some(value.to_string().to_lowercase().replace(" group call", "")),
        (Kind::Boolean, Value::Boolean(true)) => {
            Some(ie.to_string().replace("_ind", "").replace("imminent", "imminent "))
        }
        (Kind::Boolean, _) => Some(format!("{} false", ie.to_string().replace('_', "-"))),
        (Kind::Arp, _) => Some(format!("ARP {value}")),
        _ if ie == Ie::ResourcePriority => Some(shortened(&value.to_string(), 30).into_owned()),
        _ if message.kind.family().is_on_network() => None,
        (Kind::Flag, _) => Some(ie.to_string().replace('_', " ")),
        _ if ie == Ie::PriorityId => Some(format!("priority {value}")),
        _ => None,
    });
    let name = match message.get(Ie::Status).zip(message.get(Ie::Method)) {
        Some((status, method)) => format!("{status} to {}", shortened(&method.to_string(), 20)),
        None => message.kind.to_string(),
    };
    match joined(telling.chain(decoded.well_formed().is_none().then(|| "malformed".to_owned())), ", ") {
        telling if telling.is_empty() => name,
        telling => format!("{name} ({telling})"),
    }
}

/// What an entry of the log is called, and its first message. `None` for what is not worth a line.
fn describe(device: &Device, entry: &Entry) -> Option<(Way, String, Option<Decoded>)> {
    let decoded = entry.what.datagram().map(|datagram| device.decode(datagram).into_iter().next().unwrap_or_default());
    let name = || decoded.as_ref().map(headline).unwrap_or_default();
    let remark = |text: &str| (Way::Remark, inert(&shortened(text, 80)).into_owned());
    let (way, label) = match &entry.what {
        Happening::Sent(_) | Happening::Automatic(_) => (Way::ToDevice, name()),
        Happening::Received(_) => (Way::FromDevice, name()),
        Happening::Stranger(datagram) => {
            decoded.as_ref()?.well_formed()?;
            (Way::FromStranger, format!("{} from {}", name(), datagram.source.ip()))
        }
        Happening::Asked(action) => (Way::User, format!("user: {action}")),
        Happening::Replied(Reply::Done | Reply::Set(_)) => return None,
        Happening::Replied(Reply::Unsupported) => remark("the action is not supported"),
        Happening::Replied(Reply::Failed(text)) | Happening::Disturbed(text) => remark(text),
        Happening::Crashed(_) => remark("the device crashed"),
    };
    Some((way, label, decoded))
}

/// One line of `-vv`.
pub fn trace(conditions: &Conditions, entry: &Entry) -> Option<String> {
    let (way, label, _) = describe(&conditions.device, entry)?;
    let arrow = match way {
        Way::ToDevice => "tester -> device",
        Way::FromDevice => "tester <- device",
        Way::FromStranger | Way::User | Way::Remark => "",
    };
    Some(format!("{:>12.3} ms  {arrow:<16}  {}\n", (entry.time - conditions.start).as_millis(), inert(&label)))
}

pub fn rungs(outcome: &Outcome) -> Vec<Rung<'_>> {
    let Some(conditions) = &outcome.conditions else { return Vec::new() };
    let (mut frames, mut talking) = (0, None);
    let rungs = outcome.log.iter().filter_map(|entry| {
        frames += u64::from(entry.what.datagram().is_some());
        let (way, label, decoded) = describe(&conditions.device, entry)?;
        // One packet stands for a whole run of speech.
        let is_speech =
            decoded.as_ref().and_then(Decoded::message).is_some_and(|message| message.kind == MessageType::Rtp);
        let speaker = entry.what.datagram().filter(|_| is_speech).map(|datagram| datagram.source);
        if std::mem::replace(&mut talking, speaker) == speaker
            && is_speech
            && matches!(entry.role, Role::Background | Role::Unjudged)
        {
            return None;
        }
        let frame = decoded.is_some().then_some(FrameNumber(frames));
        Some(Rung { entry, time: entry.time - conditions.start, frame, way, label, decoded })
    });
    rungs.collect()
}

/// The last few rungs up to a finding, or else up to the end of the case.
pub fn text(outcome: &Outcome, finding: Option<&Deviation>) -> String {
    let mut rungs = rungs(outcome);
    rungs.retain(|rung| !matches!(rung.entry.role, Role::ProofOfLife));
    let blamed = finding.and_then(|finding| finding.frame);
    let is_blamed = |rung: &Rung| blamed.is_some() && rung.frame == blamed;
    let end = rungs
        .iter()
        .rposition(is_blamed)
        .filter(|_| !finding.is_some_and(Deviation::is_crash))
        .map_or(rungs.len(), |last| last + 1);
    let shown = &rungs[end.saturating_sub(SHOWN)..end];
    let Some(width) = shown.iter().map(|rung| rung.label.chars().count() + 2).max() else {
        return String::new();
    };
    let mut text = format!("\n{:>10} {:>5}  tester{:>pad$}\n", "ms", "frame", "device", pad = width.max(7));
    for rung in shown {
        let label = format!(" {} ", rung.label);
        let arrow = match rung.way {
            Way::ToDevice => format!("|--{label:-<width$}->|"),
            Way::FromDevice => format!("|<-{label:-<width$}--|"),
            Way::User => format!("|  {label:>width$}  |"),
            Way::FromStranger | Way::Remark => format!("|  {label:^width$}  |"),
        };
        let frame = rung.frame.map(|frame| frame.to_string()).unwrap_or_default();
        let _ = writeln!(
            text,
            "{:>10.3} {frame:>5}  {arrow}{}",
            rung.time.as_millis(),
            if is_blamed(rung) { " <== here" } else { "" }
        );
    }
    text
}
