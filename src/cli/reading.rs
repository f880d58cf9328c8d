//! What `decode`, `check` and `replay` share: opening a capture, and how to read it.

use super::Error;
use crate::capture::{CaptureError, CaptureFile, Files, Kind, Pace, Reader, Remainder};
use crate::monitor::Premises;
use crate::report::evidence::Record;
use crate::spec::{Device, Profile, Strictness};
use crate::text::{counted, joined};
use crate::wire::Dialect;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use std::path::{Path, PathBuf};

/// A smaller file is done before a progress bar could be read.
const LONG_FILE: u64 = 20 << 20;

#[derive(clap::Args)]
#[command(next_help_heading = "Reading the traffic")]
pub struct Reading {
    /// The edition of the protocol [default: mcptt, and mcptt-on-network for SIP and MB2-C]
    #[arg(long)]
    pub profile: Option<Profile>,
    /// standard or nist-ns3 [default: standard]
    #[arg(long)]
    pub dialect: Option<Dialect>,
    /// A port that carries the signalling (repeatable) [default: 8809; on-network, 5060, 3868 and any that shows SIP or MB2-C]
    #[arg(long)]
    pub port: Vec<u16>,
}

pub struct Opened<F = CaptureFile> {
    pub file: F,
    /// What the capture says about itself, if it is the evidence of a run.
    pub record: Option<Record>,
}

pub fn open_all(paths: &[PathBuf], shows_progress: bool) -> Result<Opened<Files>, Error> {
    let [path] = paths else {
        let refuse =
            |name| CaptureError(format!("{name} is the evidence of a run, with a clock of its own; give it alone"));
        let files = Files::several(paths, |file| Record::of(file)?.map_or(Ok(()), |_| Err(refuse(file.name.clone()))))?;
        return Ok(Opened { file: files, record: None });
    };
    open(path, shows_progress).map(|Opened { file, record }| Opened { file: Files::one(file), record })
}

pub fn open(path: &Path, shows_progress: bool) -> Result<Opened, Error> {
    let file = CaptureFile::open(path, |file, size| {
        if size < LONG_FILE || !shows_progress {
            return Box::new(file);
        }
        let style = ProgressStyle::with_template("{wide_bar} {bytes}/{total_bytes}, {eta} left");
        let bar = ProgressBar::new(size).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
        Box::new(bar.with_finish(ProgressFinish::AndClear).wrap_read(file))
    })?;
    Ok(Opened { record: Record::of(&file)?, file })
}

/// How each kind of signalling in a capture is read and judged.
pub struct Lanes {
    /// The kind that was asked for comes first.
    pub premises: Vec<Premises>,
    /// Whether the first was asked for, and is not just the default.
    pub is_named: bool,
    is_evidence: bool,
}

impl Reading {
    /// The flags, over the device file, over what the capture says about itself.
    pub fn lanes(
        &self,
        device: Option<&Device>,
        record: Option<&Record>,
        strictness: Strictness,
    ) -> Result<Lanes, Error> {
        let device = device.or(record.map(|record| &record.conditions.device));
        let is_named = device.is_some() || self.profile.is_some() || self.dialect.is_some();
        let mut first =
            device.map_or_else(|| Premises::new(Profile::default()), |device| Premises::of(device, strictness));
        let dialect = self.dialect.unwrap_or(first.codec.dialect);
        first.profile = self.profile.unwrap_or(first.profile);
        first.profile.check_dialect(dialect)?;
        first.codec = first.profile.codec().with_dialect(dialect);
        let kind = Kind::of(first.codec);
        first.ports = (kind.ports)(device.filter(|device| Kind::of(device.codec()) == kind).map(|device| device.port));
        let others = Kind::ALL.into_iter().filter(|other| *other != kind && record.is_none());
        let others = others.map(|other| Premises { ports: (other.ports)(None), ..Premises::new(other.profile) });
        let mut premises: Vec<_> = [first].into_iter().chain(others).collect();
        for (position, lane) in premises.iter_mut().enumerate() {
            (lane.strictness, lane.from_the_field) = (strictness, record.is_none());
            if !self.port.is_empty() && (position == 0 || !is_named) {
                lane.ports = self.port.clone();
            }
        }
        Ok(Lanes { premises, is_named, is_evidence: record.is_some() })
    }
}

impl Lanes {
    pub fn reader(&self, pace: Pace) -> Reader {
        let lanes = self.premises.iter().map(|premises| (premises.codec, premises.ports.clone()));
        Reader::new(lanes, if self.is_evidence { Pace::Verbatim } else { pace })
    }

    /// What the user should know about the capture; an error if it held no message of the kind that was asked for.
    pub fn notes(&self, name: &str, mut notes: Vec<String>, rest: &Remainder) -> Result<Vec<String>, Error> {
        notes.extend(rest.doubts.iter().chain(&rest.notes).cloned());
        let (first, kind) = (&self.premises[0], Kind::of(self.premises[0].codec));
        let flags = rest.lanes.iter().find_map(|lane| lane.better_flags.as_ref());
        let heard = rest.lanes.iter().position(|lane| lane.messages > 0);
        let is_hidden = rest.inventory.is_encrypted() || rest.lanes.iter().any(|lane| lane.has_gap);
        match heard {
            Some(other @ 1..) if self.is_named && rest.doubts.is_empty() => {
                let other = Kind::of(self.premises[other].codec);
                return Err(
                    format!("{name} holds {} signalling only; try --profile {}", other.name, other.profile).into()
                );
            }
            None if !is_hidden => {
                let held = match rest.inventory.frames {
                    0 => "no frame".to_owned(),
                    frames => format!("{} ({})", counted(frames, "frame"), rest.inventory),
                };
                let hint = if rest.inventory.has_other_ports() { ". --port names another port" } else { "" };
                let notes: String = notes.iter().map(|note| format!("\nwarning: {note}")).collect();
                let ports = format!("{} {}", kind.port_name, joined(&first.ports, " or "));
                return Err(format!("{name} has no signalling on {ports}; it holds {held}{hint}{notes}").into());
            }
            Some(_) if !rest.lanes.iter().any(|lane| lane.has_own) => {
                let (profile, hint) = (first.profile, flags.map_or(String::new(), |flags| format!("; try {flags}")));
                return Err(
                    format!("{name} holds only messages of another service than profile {profile}'s{hint}").into()
                );
            }
            _ => {}
        }
        notes.extend(flags.map(|flags| format!("this traffic fits another reading better: try {flags}")));
        Ok(notes)
    }
}
