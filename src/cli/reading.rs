//! What `decode`, `check` and `replay` share: opening a capture, and how to read it.

use super::Error;
use crate::capture::{CaptureFile, Remainder, Signalling};
use crate::monitor::Premises;
use crate::report::evidence::Record;
use crate::spec::{Device, Profile, Strictness};
use crate::text::{counted, joined};
use crate::wire::Dialect;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use std::io::BufReader;
use std::path::Path;

/// A smaller file is done before a progress bar could be read.
const LONG_FILE: u64 = 20 << 20;

#[derive(clap::Args)]
#[command(next_help_heading = "Reading the traffic")]
pub struct Reading {
    /// The edition of the protocol [default: mcptt]
    #[arg(long)]
    pub profile: Option<Profile>,
    /// standard or nist-ns3 [default: standard]
    #[arg(long)]
    pub dialect: Option<Dialect>,
    /// A port that carries the signalling (repeatable) [default: 8809; on-network, 5060, 3868 and any that shows SIP or MB2-C]
    #[arg(long)]
    pub port: Vec<u16>,
}

pub struct Opened {
    pub file: CaptureFile,
    /// What the capture says about itself, if it is the evidence of a run.
    pub record: Option<Record>,
}

pub fn open(path: &Path, shows_progress: bool) -> Result<Opened, Error> {
    let file = CaptureFile::open(path, |file, size| {
        if size < LONG_FILE || !shows_progress {
            return Box::new(file);
        }
        let style = ProgressStyle::with_template("{wide_bar} {bytes}/{total_bytes}, {eta} left");
        let bar = ProgressBar::new(size).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
        Box::new(BufReader::new(bar.with_finish(ProgressFinish::AndClear).wrap_read(file)))
    })?;
    Ok(Opened { record: Record::of(&file)?, file })
}

impl Reading {
    /// The flags, over the device file, over what the capture says about itself.
    pub fn premises(
        &self,
        device: Option<&Device>,
        record: Option<&Record>,
        strictness: Strictness,
    ) -> Result<Premises, Error> {
        let device = device.or(record.map(|record| &record.conditions.device));
        let mut premises =
            device.map_or_else(|| Premises::new(Profile::default()), |device| Premises::of(device, strictness));
        let dialect = self.dialect.unwrap_or(premises.codec.dialect);
        (premises.profile, premises.strictness) = (self.profile.unwrap_or(premises.profile), strictness);
        premises.profile.check_dialect(dialect)?;
        premises.codec = premises.profile.codec().with_dialect(dialect);
        if premises.codec.is_on_network() {
            premises.ports.retain(|_| device.is_some_and(Device::is_on_network));
            premises.ports.extend(Premises::usual_ports(premises.profile));
            premises.ports.sort();
            premises.ports.dedup();
        }
        if !self.port.is_empty() {
            premises.ports = self.port.clone();
        }
        Ok(premises)
    }

    /// Switches to the on-network profile, if none was named and the file holds nothing else.
    pub fn look_again(&mut self, path: &Path, rest: &Remainder) -> bool {
        let again = self.profile.is_none() && self.dialect.is_none() && rest.is_on_network_only && path.is_file();
        self.profile = if again { Some(Profile::McpttOnNetwork) } else { self.profile };
        again
    }
}

pub fn signalling(premises: &Premises) -> Signalling {
    Signalling::new(premises.codec, premises.ports.clone())
}

/// What the reader should know about the capture; an error if it held no message.
pub fn notes(name: &str, mut notes: Vec<String>, rest: &Remainder, premises: &Premises) -> Result<Vec<String>, Error> {
    notes.extend(rest.unread.iter().cloned());
    if rest.is_on_network_only {
        return Err(format!("{name} holds on-network signalling only; try --profile mcptt-on-network").into());
    }
    if rest.messages == 0 && rest.unread.is_empty() {
        let held = match rest.inventory.frames {
            0 => "no frame".to_owned(),
            frames => format!("{} ({}). --port names another port", counted(frames, "frame"), rest.inventory),
        };
        let notes: String = notes.iter().map(|note| format!("\nwarning: {note}")).collect();
        let ports = joined(&premises.ports, " or ");
        let transport = if premises.codec.is_on_network() { "" } else { "UDP " };
        return Err(format!("{name} has no signalling on {transport}port {ports}; it holds {held}{notes}").into());
    }
    if rest.own_messages == 0 && rest.messages > 0 {
        let hint = rest.better_flags.as_ref().map_or(String::new(), |flags| format!("; try {flags}"));
        return Err(
            format!("{name} holds only messages of another service than profile {}'s{hint}", premises.profile).into()
        );
    }
    if rest.inventory.may_hide_messages() {
        notes.push("some frames were cut or were stray fragments, and could have held messages".to_owned());
    }
    notes
        .extend(rest.better_flags.iter().map(|flags| format!("this traffic fits another reading better: try {flags}")));
    Ok(notes)
}
