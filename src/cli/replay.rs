//! `mcxtest replay`

use super::check::Output;
use super::reading::{self, Reading};
use super::{Error, Exit, remark};
use crate::capture::{Injector, Kind, Pace};
use crate::engine::{Link, Session};
use crate::link::{Simulation, UdpLink};
use crate::monitor::{Audit, FrameNumber, Premises};
use crate::random::Seed;
use crate::replay::{Peers, Player, Recording};
use crate::report::Exhibits;
use crate::report::traffic::TrafficReport;
use crate::spec::{Device, LinkKind, Switch};
use crate::text::inert;
use crate::time::Span;
use crate::ue::{Fault, Setup};
use std::{net::IpAddr, path::PathBuf};

/// A replay holds its recording in memory, and plays at most this much.
const MOST_MESSAGES: usize = 100_000;
const MOST_OCTETS: usize = 64 << 20;
const LONGEST: Span = Span::secs(24 * 3600);

const EXAMPLES: &str = "\
Examples:
  mcxtest replay trial.pcapng --as 192.0.2.7 --device device.yaml
  mcxtest replay trial.pcapng --as 192.0.2.7      at the reference UE, in virtual time";

/// Play the other parties of a recording at a device, and judge its answers
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Options {
    /// pcap or pcapng files, which may be compressed and count as one capture; - for standard input
    #[arg(required = true)]
    capture: Vec<PathBuf>,
    /// The device to play at [default: the reference UE in virtual time]
    #[arg(long, value_name = "FILE")]
    device: Option<PathBuf>,
    /// The recorded UE whose place the device takes
    #[arg(long = "as", value_name = "ADDRESS")]
    replaced: Option<IpAddr>,
    /// Play this many times as fast. The device's own timers keep their pace
    #[arg(long, default_value_t = 1.0, value_parser = speed)]
    speed: f64,
    /// Inject whole frames, so that each peer keeps its source address (needs the libpcap feature)
    #[arg(long, requires = "device")]
    raw: bool,
    /// The link to the device can lose datagrams, so what loss could explain is only a warning
    #[arg(long)]
    lossy: bool,
    /// Give the reference UE this fault
    #[arg(long, value_name = "NAME", value_parser = Fault::named, conflicts_with = "device")]
    fault: Option<&'static Fault>,
    /// The seed of the reference UE, or of a device in lockstep [default: a fresh one]
    #[arg(long)]
    seed: Option<u64>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: Reading,
}

fn speed(text: &str) -> Result<f64, String> {
    text.parse().ok().filter(|speed| (0.01..=10_000.0).contains(speed)).ok_or("give a number from 0.01 to 10000".into())
}

pub fn main(options: Options) -> Result<Exit, Error> {
    let given = options.device.as_ref().map(Device::load).transpose()?;
    let is_lockstep = given.as_ref().is_some_and(|device| device.link == LinkKind::Lockstep);
    if is_lockstep && options.raw {
        return Err("--raw needs the wire; this device is in lockstep".into());
    }
    let injector = given.as_ref().filter(|_| options.raw).map(|device| Injector::open(device.tester)).transpose()?;
    let mut opened = reading::open_all(&options.capture, false)?;
    let (name, strictness) = (opened.file.name.clone(), options.output.strictness());
    // The recording is in the device's profile unless told otherwise, but its port is its own.
    let hint = given
        .clone()
        .filter(|_| opened.record.is_none())
        .map(|device| Device { port: crate::wire::MONP_PORT, ..device });
    let mut lanes = options.reading.lanes(hint.as_ref(), opened.record.as_ref(), strictness)?;
    if given.iter().map(Device::codec).chain([lanes.premises[0].codec]).any(|codec| !Kind::of(codec).can_be_replayed) {
        return Err("replay is for the off-network profiles; `check` judges an on-network capture".into());
    }
    let ports = &mut lanes.premises[0].ports;
    ports.extend(given.iter().map(|device| device.port).filter(|_| options.reading.port.is_empty()));
    ports.dedup();
    lanes.is_named = true;
    let (reading, mut signals, mut octets) = (&lanes.premises[0], Vec::new(), 0);
    let rest = lanes.reader(Pace::Patient).read_all(&mut opened.file, |batch| {
        let own = batch.signals.iter().filter(|signal| signal.lane == 0);
        signals.extend(own.inspect(|signal| octets += signal.datagram.payload.len()).cloned());
        signals.len() <= MOST_MESSAGES && octets <= MOST_OCTETS
    });
    if signals.len() > MOST_MESSAGES || octets > MOST_OCTETS {
        return Err(format!("{name} is over the limit of {MOST_MESSAGES} messages or {} MiB", MOST_OCTETS >> 20).into());
    }
    if let Some(untimed) = signals.iter().find(|signal| signal.resolution.is_none()) {
        return Err(format!("frame {} of {name} has no timestamp, so its spacing is unknown", untimed.frame).into());
    }
    let notes = lanes.notes(&name, opened.file.warnings, &rest)?;
    if signals.is_empty() {
        return Err(format!("{name} has no message that can be read: {}", notes.join("; ")).into());
    }
    let is_odd = |_: &&String| signals.iter().any(|signal| signal.first().well_formed().is_none());
    if let Some(flags) = rest.lanes[0].better_flags.as_ref().filter(is_odd) {
        return Err(format!("{name} does not read well as it is; try {flags}").into());
    }
    let recording = Recording { signals, dialect: reading.codec.dialect };
    let device = given.clone().unwrap_or_else(|| Device::reference(reading.profile));
    let likely: Vec<_> =
        opened.record.iter().map(|record| &record.conditions.device).chain(&given).map(|d| d.address).collect();
    let plan =
        recording.plan(recording.choose(options.replaced, &likely)?, device.settings.is_on(Switch::UserAckRequired));
    if plan.length.as_millis() / options.speed > LONGEST.as_millis() {
        return Err(format!("the replay would take over 24 h: {name} spans {}", plan.length).into());
    }
    let sources =
        || recording.signals.iter().map(|signal| signal.datagram.source.ip()).filter(|ip| Some(*ip) != plan.replaced);
    if let Some(source) =
        sources().find(|ip| options.raw && (ip.is_ipv4() != device.address.is_ipv4() || *ip == device.address))
    {
        return Err(format!("--raw cannot send from {source} to a device at {}", device.address).into());
    }
    let seed = options.seed.map_or_else(Seed::fresh, Seed);
    let place = plan.replaced.map_or("a silent listener".to_owned(), |address| address.to_string());
    let is_seeded = given.is_none() || is_lockstep;
    let seeded = if is_seeded { format!("; seed {}", seed.0) } else { String::new() };
    remark(format!("Replaying {} of {name} at {}, in the place of {place}{seeded}", plan.length, inert(&device.name)));

    let has_control = is_seeded || device.control.is_some();
    let mut link: Box<dyn Link> = match &given {
        None => Box::new(Simulation::new(Setup::new(device.clone(), Vec::new(), seed), options.fault, seed)),
        Some(device) if has_control => crate::link::open(device)?,
        Some(device) => Box::new(UdpLink::without_control(device)?),
    };
    link.name_case("replay", seed);
    let mut session = Session::new(device.clone());
    if has_control {
        session.check_bench(&mut *link).or_else(|error| if given.is_some() { Err(error) } else { Ok(()) })?;
        session.finish(&mut *link);
    }
    let premises = Premises { lossless: !options.lossy, ..Premises::of(&device, strictness) };
    let (mut audit, traffic) = (Audit::new(premises.clone()), Vec::new());
    audit.monitor.timings = Some(Vec::new());
    let peers = injector.map(|injector| Peers::new(injector, sources(), &device));
    let mut player =
        Player { device: &device, link: &mut *link, peers, has_control, audit, traffic, notes, is_disturbed: false };
    let broke = player.play(&plan, options.speed, session.clock).err();
    let Player { audit, traffic, mut notes, is_disturbed, .. } = player;
    if has_control && broke.is_none() {
        session.finish(&mut *link);
    }

    let is_silent = traffic.iter().all(|(_, from_device)| !from_device);
    notes.extend(is_silent.then(|| "the device sent nothing, so there was nothing to judge".to_owned()));
    let mut exhibits = Exhibits::new(&premises);
    for (frame, (datagram, _)) in (1..).map(FrameNumber).zip(&traffic) {
        exhibits.offer(frame, datagram, audit.summary.findings.iter().any(|finding| finding.frame == frame));
    }
    exhibits.replayed = traffic;
    let (count, incomplete) = (exhibits.replayed.len() as u64, is_silent || is_disturbed || broke.is_some());
    let report = TrafficReport {
        seed: is_seeded.then_some(seed),
        frames: count,
        messages: count,
        notes,
        incomplete,
        ..TrafficReport::new(name, &premises, audit.finish())
    };
    let capture = options.capture.first().filter(|_| options.capture.len() == 1);
    let exit = options.output.deliver(report, &exhibits, capture.map(PathBuf::as_path))?;
    broke.map_or(Ok(exit), |error| Err(error.into()))
}
