//! `mcxtest check`

use super::campaign::fresh_folder;
use super::reading::{self, Lanes, Reading};
use super::{Error, Exit, Format, print, print_json, remark};
use crate::capture::{Batch, Pace, Remainder, Signal, Sniffer, Standing};
use crate::monitor::{Audit, Premises};
use crate::report::console::Style;
use crate::report::evidence::{Record, What};
use crate::report::traffic::{self, TrafficReport};
use crate::report::{Exhibits, sha256_of_file};
use crate::spec::{Action, Device, Strictness};
use crate::text::joined;
use crate::time::{Instant, Span};
use std::net::IpAddr;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

const EXAMPLES: &str = "\
Examples:
  mcxtest check trial.pcapng
  mcxtest check ring-*.pcap.zst --ue 192.0.2.7
  mcxtest check lab.pcap --device device.yaml --lossless --out out
  mcxtest check --interface eth0 --duration 10min";

/// Judge the traffic in a capture or on an interface, with no script
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Options {
    /// pcap or pcapng files, which may be compressed and count as one capture; - for standard input
    #[arg(required_unless_present = "interface", conflicts_with = "interface")]
    capture: Vec<PathBuf>,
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
    /// Judge only the UE or server with this address (repeatable). The others are still listened to
    #[arg(long, value_name = "ADDRESS", value_delimiter = ',')]
    ue: Vec<IpAddr>,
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

/// One kind of signalling under judgement.
struct Lane {
    audit: Audit,
    /// Kept only if a report is to be written.
    exhibits: Option<Exhibits>,
    /// Whether the user's word that nothing was lost still stands.
    is_lossless: bool,
}

struct Check<'a> {
    options: &'a Options,
    reading: Lanes,
    lanes: Vec<Lane>,
    record: Option<Record>,
    /// The chosen senders that have not been heard yet.
    unheard: Vec<IpAddr>,
}

impl<'a> Check<'a> {
    fn new(options: &'a Options, record: Option<Record>) -> Result<Check<'a>, Error> {
        let device = options.device.as_ref().map(Device::load).transpose()?;
        let reading = options.reading.lanes(device.as_ref(), record.as_ref(), options.output.strictness())?;
        let has_report = options.output.out.is_some();
        let lane = |premises: &Premises| {
            let premises = Premises { lossless: options.lossless, chosen: options.ue.clone(), ..premises.clone() };
            let (exhibits, mut audit) = (has_report.then(|| Exhibits::new(&premises)), Audit::new(premises));
            audit.monitor.assume_active(record.as_ref().map(|it| it.conditions.bearers.clone()).unwrap_or_default());
            audit.monitor.timings = has_report.then(Vec::new);
            Lane { audit, exhibits, is_lossless: options.lossless }
        };
        let lanes = reading.premises.iter().map(lane).collect();
        Ok(Check { options, reading, lanes, record, unheard: options.ue.clone() })
    }

    fn take(&mut self, batch: &Batch) {
        for Lane { audit, is_lossless, .. } in &mut self.lanes {
            audit.monitor.premises.resolution = audit.monitor.premises.resolution.max(batch.tick);
            if batch.may_lack_messages {
                *is_lossless = false;
                audit.monitor.note_gap();
            }
        }
        batch.signals.iter().for_each(|signal| self.judge(signal));
    }

    fn judge(&mut self, signal: &Signal) {
        let (frame, datagram) = (signal.frame, &signal.datagram);
        if signal.follows_step {
            self.lanes.iter_mut().for_each(|lane| lane.audit.clock_stepped());
        }
        self.unheard.retain(|sender| *sender != datagram.source.ip());
        let Lane { audit, exhibits, is_lossless } = &mut self.lanes[usize::from(signal.lane)];
        *is_lossless &= !signal.is_cut;
        audit.monitor.premises.lossless = *is_lossless && signal.standing == Standing::Sure;
        if signal.follows_gap {
            audit.monitor.note_gap();
        }
        let mut events = self.record.iter().flat_map(|record| &record.events);
        if events.any(|event| event.after_frame.0 + 1 == frame.0 && matches!(event.what, What::Asked(Action::Reset))) {
            audit.monitor.forget();
        }
        let mut is_noteworthy = false;
        for decoded in signal.messages() {
            // In a run's evidence the tester breaks rules on purpose.
            if self.record.as_ref().is_some_and(|record| record.tester == Some(datagram.source)) {
                audit.overhear(frame, datagram, decoded);
            } else if signal.is_cut {
                audit.pass_over_cut(frame, datagram);
            } else if signal.standing == Standing::Unplaced {
                audit.judge_alone(frame, datagram, decoded);
            } else {
                audit.judge(frame, datagram, decoded, signal.resolution);
            }
            is_noteworthy |= audit.is_noteworthy();
        }
        exhibits.iter_mut().for_each(|exhibits| exhibits.offer(frame, datagram, is_noteworthy));
    }

    /// Judges what should still have come, and joins the kinds of signalling that the capture held.
    fn report(self, name: &str, notes: Vec<String>, rest: Remainder) -> Result<(TrafficReport, Exhibits), Error> {
        let mut notes = self.reading.notes(name, notes, &rest)?;
        if !self.unheard.is_empty() {
            let unheard = joined(&self.unheard, ", ");
            notes.push(format!("--ue names {unheard}, but the capture has no message from there to judge"));
        }
        let messages = rest.lanes.iter().map(|lane| lane.messages).sum();
        let heard = self.lanes.into_iter().zip(&rest.lanes).filter(|(_, tally)| tally.messages > 0 || messages == 0);
        let reports = heard.take(if messages == 0 { 1 } else { usize::MAX }).map(|(mut lane, tally)| {
            if tally.has_gap {
                lane.audit.monitor.note_gap();
            }
            lane.audit.pass_time(rest.end, true);
            let premises = lane.audit.monitor.premises.clone();
            let report = TrafficReport::new(name.to_owned(), &premises, lane.audit.finish());
            (report, lane.exhibits.unwrap_or_else(|| Exhibits::new(&premises)))
        });
        let joined = reports.reduce(|(report, exhibits), other| (report.join(other.0), exhibits.join(other.1)));
        let (mut report, exhibits) = joined.ok_or("there is no kind of signalling to judge")?;
        report.notes.extend(notes);
        report.incomplete |= !rest.doubts.is_empty() || !self.unheard.is_empty();
        (report.frames, report.messages, report.lossless) = (rest.inventory.frames, messages, self.options.lossless);
        report.skipped = rest.inventory.listed().into_iter().collect();
        Ok((report, exhibits))
    }
}

pub fn main(options: Options) -> Result<Exit, Error> {
    let (report, exhibits) = match &options.interface {
        Some(name) => listen(name, Check::new(&options, None)?)?,
        None => {
            let reading::Opened { file: mut files, record } = reading::open_all(&options.capture, true)?;
            let mut check = Check::new(&options, record)?;
            let rest = check.reading.reader(Pace::Patient).read_all(&mut files, |batch| (check.take(batch), true).1);
            let (report, exhibits) = check.report(&files.name, files.warnings, rest)?;
            (TrafficReport { incomplete: files.is_damaged || report.incomplete, ..report }, exhibits)
        }
    };
    let capture = options.capture.first().filter(|_| options.capture.len() == 1);
    options.output.deliver(report, &exhibits, capture.map(PathBuf::as_path))
}

fn listen(name: &str, mut check: Check) -> Result<(TrafficReport, Exhibits), Error> {
    static STOPPED: AtomicBool = AtomicBool::new(false);
    let mut sniffer = Sniffer::open(name)?;
    ctrlc::set_handler(|| STOPPED.store(true, Ordering::Relaxed))?;
    remark(format!("Listening on {name}; Ctrl-C ends it"));
    let end = check.options.duration.map_or(Instant::NEVER, |duration| Instant::system() + duration);
    let (mut reader, mut batch) = (check.reading.reader(Pace::AtOnce), Batch::default());
    let (mut shown, mut broke) = (vec![0; check.lanes.len()], None);
    // The frames that are waiting when the end comes are still judged, up to a bound.
    let mut grace = 10_000;
    while grace > 0 && broke.is_none() {
        let (is_over, mut is_due) = (STOPPED.load(Ordering::Relaxed) || Instant::system() > end, false);
        match sniffer.poll(|frame| is_due = reader.read(frame)) {
            Ok(true) => grace -= u32::from(is_over),
            Ok(false) if is_over => break,
            Ok(false) => std::thread::sleep(Span::millis(5).to_std()),
            Err(error) => broke = Some(error.to_string()),
        }
        if is_due {
            reader.release(&mut batch, false);
            batch.may_lack_messages |= sniffer.dropped() > 0;
            check.take(&batch);
        }
        for (Lane { audit, .. }, shown) in check.lanes.iter().zip(&mut shown) {
            for finding in &audit.summary.findings[std::mem::replace(shown, audit.summary.findings.len())..] {
                remark(traffic::findings(&[finding], audit.monitor.premises.profile, Style::Plain).trim_end());
            }
        }
    }
    let dropped = sniffer.dropped();
    let incomplete = dropped > 0 || broke.is_some();
    let (report, exhibits) = check.report(name, broke.into_iter().collect(), reader.finish())?;
    Ok((TrafficReport { dropped: Some(dropped), incomplete: incomplete || report.incomplete, ..report }, exhibits))
}
