//! `mcxtest check`

use super::campaign::fresh_folder;
use super::reading::{self, Reading};
use super::{Error, Exit, Format, print, print_json, remark};
use crate::capture::{Frame, Remainder, Signal, Signalling, Sniffer};
use crate::monitor::{Audit, Premises};
use crate::report::console::Style;
use crate::report::evidence::{Record, What};
use crate::report::traffic::{self, TrafficReport};
use crate::report::{Exhibits, sha256_of_file};
use crate::spec::{Action, Device, Strictness};
use crate::time::{Instant, Span};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

const EXAMPLES: &str = "\
Examples:
  mcxtest check trial.pcapng
  mcxtest check lab.pcap --device device.yaml --lossless --out out
  mcxtest check --interface eth0 --duration 10min";

/// Judge the traffic in a capture or on an interface, with no script
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Options {
    /// A pcap or pcapng file, gzipped or not; - for standard input
    #[arg(required_unless_present = "interface", conflicts_with = "interface")]
    capture: Option<PathBuf>,
    /// Judge what passes this interface, until Ctrl-C (needs the libpcap feature)
    #[arg(long, value_name = "NAME")]
    interface: Option<String>,
    /// Stop listening after this long, such as 30s
    #[arg(long, requires = "interface", value_parser = crate::script::parse_duration)]
    duration: Option<Span>,
    /// The profile, timers and groups of every sender
    #[arg(long, value_name = "FILE")]
    device: Option<PathBuf>,
    /// Every UE heard all that is in the capture and nothing else, so loss excuses nothing
    #[arg(long)]
    lossless: bool,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: Reading,
}

#[derive(clap::Args)]
pub struct Output {
    /// Fail also on requirements that have a single source
    #[arg(long)]
    strict: bool,
    /// text or json
    #[arg(long, default_value = "text")]
    pub format: Format,
    /// Write results.json, junit.xml and report.html here
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
}

impl Output {
    pub fn strictness(&self) -> Strictness {
        if self.strict { Strictness::Strict } else { Strictness::Normal }
    }

    /// Prints the report, writes the files, and gives the exit code.
    pub fn deliver(
        &self,
        mut report: TrafficReport,
        exhibits: &Exhibits,
        capture: Option<&Path>,
    ) -> Result<Exit, Error> {
        report.sha256 = capture.filter(|path| self.out.is_some() && path.is_file()).and_then(sha256_of_file);
        let report = &report;
        match self.format {
            Format::Text => print(report.text(Style::Terminal)),
            Format::Json => {
                print_json(report)?;
                report.notes.iter().for_each(|note| remark(format!("warning: {note}")));
            }
        }
        if let Some(path) = &self.out {
            fresh_folder(path, true)?.write_traffic(report, exhibits)?;
        }
        Ok(report.verdict().into())
    }
}

struct Check<'a> {
    signalling: Signalling,
    /// Kept for its room.
    signals: Vec<Signal>,
    audit: Audit,
    record: Option<&'a Record>,
    /// Kept only if a report is to be written.
    exhibits: Option<Exhibits>,
}

impl Check<'_> {
    fn take(&mut self, frame: Frame) {
        let mut signals = std::mem::take(&mut self.signals);
        signals.extend(self.signalling.read(frame));
        if self.signalling.has_gap(false) {
            self.audit.monitor.note_gap();
        }
        signals.drain(..).for_each(|signal| self.judge(signal));
        self.signals = signals;
    }

    fn judge(&mut self, signal: Signal) {
        let (frame, datagram, decoded) = (signal.frame, &signal.datagram, &signal.decoded);
        let listed = self.audit.summary.findings.len();
        let mut events = self.record.iter().flat_map(|record| &record.events);
        if events.any(|event| event.after_frame.0 + 1 == frame.0 && matches!(event.what, What::Asked(Action::Reset))) {
            self.audit.monitor.forget();
        }
        // In a run's evidence the tester breaks rules on purpose.
        if self.record.is_some_and(|record| record.tester == Some(datagram.source)) {
            self.audit.overhear(frame, datagram, decoded);
        } else if signal.is_cut {
            self.audit.pass_over_cut(frame, datagram);
        } else {
            self.audit.judge(frame, datagram, decoded, signal.resolution);
        }
        if let Some(exhibits) = &mut self.exhibits {
            exhibits.offer(frame, datagram, self.audit.summary.findings.len() > listed);
        }
    }

    /// Judges what should still have come, and gives what is left of the capture.
    fn end(&mut self) -> Remainder {
        if self.signalling.has_gap(true) {
            self.audit.monitor.note_gap();
        }
        self.audit.pass_time(self.signalling.end, true);
        std::mem::replace(&mut self.signalling, reading::signalling(&self.audit.monitor.premises)).finish()
    }

    fn report(
        self,
        name: &str,
        notes: Vec<String>,
        rest: Remainder,
        lossless: bool,
    ) -> Result<(TrafficReport, Exhibits), Error> {
        let premises = &self.audit.monitor.premises.clone();
        let report = TrafficReport {
            incomplete: !rest.unread.is_empty(),
            notes: reading::notes(name, notes, &rest, premises)?,
            frames: rest.inventory.frames,
            messages: rest.messages,
            skipped: rest.inventory.listed().into_iter().collect(),
            lossless,
            ..TrafficReport::new(name.to_owned(), premises, self.audit.finish())
        };
        Ok((report, self.exhibits.unwrap_or_else(|| Exhibits::new(premises))))
    }
}

pub fn main(mut options: Options) -> Result<Exit, Error> {
    let device = options.device.as_ref().map(Device::load).transpose()?;
    let mut opened = options.capture.as_ref().map(|path| reading::open(path, true)).transpose()?;
    let record = opened.as_mut().and_then(|opened| opened.record.take());
    let premises = options.reading.premises(device.as_ref(), record.as_ref(), options.output.strictness())?;
    let premises = Premises { lossless: options.lossless, ..premises };
    let exhibits = options.output.out.is_some().then(|| Exhibits::new(&premises));
    let mut check = Check {
        signalling: reading::signalling(&premises),
        signals: Vec::new(),
        audit: Audit::new(premises),
        record: record.as_ref(),
        exhibits,
    };
    check
        .audit
        .monitor
        .assume_active(record.as_ref().map(|record| record.conditions.bearers.clone()).unwrap_or_default());
    check.audit.monitor.timings = options.output.out.is_some().then(Vec::new);
    let (report, exhibits) = match opened {
        Some(reading::Opened { mut file, .. }) => {
            file.read(|frame| (check.take(frame), true).1);
            let rest = check.end();
            if device.is_none() && options.capture.as_ref().is_some_and(|path| options.reading.look_again(path, &rest))
            {
                return main(options);
            }
            let (report, exhibits) = check.report(&file.name, file.warnings, rest, options.lossless)?;
            (TrafficReport { incomplete: file.is_damaged || report.incomplete, ..report }, exhibits)
        }
        None => listen(&options, check)?,
    };
    options.output.deliver(report, &exhibits, options.capture.as_deref())
}

fn listen(options: &Options, mut check: Check) -> Result<(TrafficReport, Exhibits), Error> {
    static STOPPED: AtomicBool = AtomicBool::new(false);
    let name = options.interface.as_deref().unwrap_or_default();
    let mut sniffer = Sniffer::open(name)?;
    ctrlc::set_handler(|| STOPPED.store(true, Ordering::Relaxed))?;
    remark(format!("Listening on {name}; Ctrl-C ends it"));
    let (end, mut shown) = (options.duration.map_or(Instant::NEVER, |duration| Instant::system() + duration), 0);
    let mut broke = None;
    // The frames that are waiting when the end comes are still judged, up to a bound.
    let mut grace = 10_000;
    while grace > 0 && broke.is_none() {
        let is_over = STOPPED.load(Ordering::Relaxed) || Instant::system() > end;
        if sniffer.dropped() > 0 {
            check.audit.monitor.premises.lossless = false;
        }
        match sniffer.poll(|frame| check.take(frame)) {
            Ok(true) => grace -= u32::from(is_over),
            Ok(false) if is_over => break,
            Ok(false) => std::thread::sleep(Span::millis(5).to_std()),
            Err(error) => broke = Some(error.to_string()),
        }
        for finding in &check.audit.summary.findings[shown..] {
            let text = traffic::findings(&[finding], check.audit.monitor.premises.profile, Style::Plain);
            remark(text.trim_end());
        }
        shown = check.audit.summary.findings.len();
    }
    let dropped = sniffer.dropped();
    let rest = check.end();
    let incomplete = dropped > 0 || broke.is_some();
    let (report, exhibits) = check.report(name, broke.into_iter().collect(), rest, options.lossless)?;
    Ok((TrafficReport { dropped: Some(dropped), incomplete: incomplete || report.incomplete, ..report }, exhibits))
}
