//! `mcxtest run`

use super::campaign::{Campaign, fresh_folder};
use super::progress::Progress;
use super::select::{self, Selection};
use super::{Error, Exit, baseline, print, remark};
use crate::engine::{Session, Verdict};
use crate::link::diagnosis;
use crate::random::Seed;
use crate::report::{Folder, Origin, Results};
use crate::script::Case;
use crate::spec::{Control, Device, LinkKind, Profile, Strictness};
use crate::tester::{Liberty, Tester, rehearse};
use crate::text::{counted, inert};
use crate::time::Span;
use crate::ue::{Fault, Freedom};
use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

const EXAMPLES: &str = "\
Examples:
  mcxtest run                                           everything, against the reference UE
  mcxtest run --fault tfg14-late                        the same, with a seeded fault
  mcxtest run --device device.yaml --out out            a real device
  mcxtest run --device device.yaml --out out --resume   carry on after an interruption
  mcxtest run my-cases/ --device device.yaml            your own cases
  mcxtest run --capture out/captures                    judge a recorded run again";

/// What the tag `slow` stands for.
const SLOW: Span = Span::secs(10);

/// Run cases against a device, or against the reference UE in virtual time
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Options {
    /// Case files or folders [default: the built-in suite]
    pub paths: Vec<PathBuf>,
    /// Test the device that this file describes, on the wire
    #[arg(long, value_name = "FILE")]
    device: Option<PathBuf>,
    /// Judge a run's recorded evidence again: one of its pcapng files, or their folder
    #[arg(long, value_name = "FILE", conflicts_with_all = ["fault", "freedom", "vary", "repeat", "resume", "rerun_failed"])]
    capture: Option<PathBuf>,
    /// Write results.json, junit.xml, report.html and captures/ here
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Keep the finished cases in --out, and run the rest
    #[arg(long, requires = "out")]
    resume: bool,
    /// Run again those cases in --out that did not pass, and keep the rest
    #[arg(long, requires = "out")]
    rerun_failed: bool,
    /// Fail only on cases that are worse than in this results.json
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    /// The seed for every random choice [default: a fresh one]
    #[arg(long)]
    seed: Option<u64>,
    /// Run each case N times, with consecutive seeds
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    repeat: u32,
    /// Fail a device also on requirements that have a single source
    #[arg(long)]
    pub strict: bool,
    /// Give the reference UE this fault; `mcxtest list faults` names them
    #[arg(long, value_name = "NAME", value_parser = Fault::named, conflicts_with = "device")]
    fault: Option<&'static Fault>,
    /// Let the reference UE take this legal liberty (repeatable); `mcxtest list freedoms` names them
    #[arg(long, value_name = "NAME", value_parser = Freedom::named, conflicts_with = "device")]
    freedom: Vec<&'static Freedom>,
    /// Let the reference UE take a random set of legal liberties in each case
    #[arg(long, conflicts_with_all = ["device", "freedom"])]
    vary: bool,
    #[command(flatten)]
    pub selection: Selection,
}

/// A case to run, its seed, and the position of the earlier result that it replaces.
type Job<'a> = (&'a Case, Seed, Option<usize>);

pub fn main(options: Options) -> Result<Exit, Error> {
    // Read first: it may lie in the folder that this run is about to write.
    let baseline = options.baseline.as_deref().map(Results::read).transpose()?;
    let results = match &options.capture {
        Some(path) => {
            if options.device.is_some() || options.seed.is_some() {
                remark("note: the recording holds its own device file and seed, and those are used");
            }
            super::rejudge::main(&options, path)?
        }
        None => run(&options)?,
    };
    match (results.summary.worst(), baseline) {
        (Verdict::Skipped, _) => Err("no selected case applies to the device".into()),
        (_, Some(baseline)) => Ok(baseline::compare(&baseline, &results)),
        (worst, None) => Ok(worst.into()),
    }
}

fn run(options: &Options) -> Result<Results, Error> {
    let device = options.device.as_ref().map(Device::load).transpose()?;
    let mut cases = cases(options, device.as_ref())?;
    let mut results = options.starting_results(device.as_ref())?;
    let (seed, earlier) = (results.seed, results.cases.iter().enumerate());
    let earlier: HashMap<_, _> =
        earlier.map(|(at, r)| ((r.profile, r.id.clone(), r.seed.0), (at, r.verdict))).collect();
    let job = |case: &'_ Case, seed: Seed| match earlier.get(&(case.profile, case.id.clone(), seed.0)) {
        None => (options.resume || !options.rerun_failed).then_some(None),
        Some((at, verdict)) => {
            (*verdict == Verdict::Error || (options.rerun_failed && *verdict > Verdict::Pass)).then_some(Some(*at))
        }
    };
    let seeds = || (0..options.repeat).map(|round| Seed(seed.0.wrapping_add(round.into())));
    cases.retain(|case| seeds().any(|seed| job(case, seed).is_some()));
    let mut progress = Progress::none();
    let mut tester = match &device {
        Some(device) if !cases.is_empty() => {
            let mut session = Session::new(device.clone());
            if session.greets_first() && device.link == LinkKind::Wire {
                remark("(checking the bench: the device is to start one call)");
            }
            session.on_attach = attach_teller(device);
            session.on_wait = Box::new(progress.wait_teller());
            Tester::connect_in(session)?
        }
        _ if options.vary => Tester::simulating(options.fault, Liberty::Random),
        _ => Tester::simulating(options.fault, Liberty::These(options.freedom.clone())),
    };
    if let Some(session) = tester.session().filter(|session| options.selection.skips_slow() && !session.can_configure) {
        leave_out_slow(&mut cases, session);
        if cases.is_empty() && earlier.is_empty() {
            return Err("no case is selected".into());
        }
    }
    let jobs = || {
        seeds().flat_map(|seed| {
            cases.iter().filter_map(move |case| -> Option<Job> { Some((case, seed, job(case, seed)?)) })
        })
    };
    let count = if earlier.is_empty() { cases.len() * options.repeat as usize } else { jobs().count() };
    print(options.heading(device.as_ref(), count, seed));
    if let Some(caveat) = tester.session().and(diagnosis::caveat()) {
        remark(format!("note: {caveat}"));
        results.caveat = Some(caveat.to_owned());
    }
    tester.strictness = results.strictness;
    let mut campaign = Campaign::new(results, options.folder(!earlier.is_empty(), count)?, options.repeat > 1);
    campaign.save()?;
    if let Some(session) = tester.session().filter(|session| session.device.link == LinkKind::Wire) {
        progress.start(session, jobs().map(|job| job.0).take(100_000));
    }
    campaign.progress = progress;
    for (case, seed, replaces) in jobs() {
        tester.seed = seed;
        campaign.add(case, tester.outcome(case), replaces)?;
        if let Some(error) = tester.broken.clone() {
            campaign.close(false)?;
            let advice = if options.out.is_some() { "\nOnce that is mended, --resume carries on." } else { "" };
            return Err(format!("the run stopped: {error}{advice}").into());
        }
    }
    campaign.close(true)
}

fn cases(options: &Options, device: Option<&Device>) -> Result<Vec<Arc<Case>>, Error> {
    let mut cases = options.selection.apply(&select::load(&options.paths)?.cases)?;
    let Some(device) = device else { return Ok(cases) };
    cases.retain(|case| case.profile == device.profile);
    if cases.is_empty() {
        return Err(format!("no selected case is for the device's profile, {}", device.profile).into());
    }
    if device.control == Some(Control::Manual) {
        // The fewest requests first, and cases with the same requests together.
        cases.sort_by_cached_key(|case| (case.needs.actions.len(), case.needs.actions.clone()));
    }
    Ok(cases)
}

pub fn attach_teller(device: &Device) -> Box<dyn Fn(Span) + Send + Sync> {
    let what = format!("{} to {}", if device.is_server() { "connect" } else { "send REGISTER" }, device.served_at());
    Box::new(move |left| remark(format!("(waiting up to {:.0} s for the device to {what})", left.as_millis() / 1e3)))
}

/// The tag is set for a device whose timers can be shortened. Any other makes more cases slow.
fn leave_out_slow(cases: &mut Vec<Arc<Case>>, session: &Session) {
    let before = cases.len();
    cases.retain(|case| rehearse(session, Span::ZERO, case).0 <= SLOW);
    if cases.len() < before {
        let more = counted(before - cases.len(), "more case");
        remark(format!("note: with no `configure`, {more} would take over {SLOW}; --skip-tag slow covers that too"));
    }
}

impl Options {
    /// Empty results, or those in `--out` if this run continues them.
    fn starting_results(&self, device: Option<&Device>) -> Result<Results, Error> {
        let (seed, strictness) = (
            self.seed.map_or_else(Seed::fresh, Seed),
            if self.strict { Strictness::Strict } else { Strictness::Normal },
        );
        let mut fresh = match device {
            Some(device) => Results::new(device, device.link.into(), seed, strictness),
            None => Results::new(&Device::reference(Profile::Mcptt), Origin::Virtual, seed, strictness),
        };
        fresh.fault = self.fault.map(|fault| fault.id.to_owned());
        let Some(path) =
            self.out.as_ref().filter(|_| self.resume || self.rerun_failed).map(|out| Folder::results_in(out))
        else {
            return Ok(fresh);
        };
        if !self.rerun_failed && !path.exists() {
            return Ok(fresh);
        }
        let earlier = Results::read(&path)?;
        // One report must not mix two devices, or two decision rules.
        let differences = [
            (earlier.device != fresh.device || earlier.link != fresh.link, "device"),
            (
                device.is_some_and(|device| earlier.cases.iter().any(|result| result.profile != device.profile)),
                "profile",
            ),
            (earlier.allowance != fresh.allowance, "allowance"),
            (earlier.strictness != fresh.strictness, "--strict"),
            (self.seed.is_some_and(|seed| seed != earlier.seed.0), "--seed"),
            (!self.rerun_failed && earlier.fault != fresh.fault, "--fault"),
        ];
        match differences.into_iter().find(|(differs, _)| *differs) {
            Some((_, what)) => {
                Err(format!("{} is of a run with another {what}, so this one cannot continue it", path.display())
                    .into())
            }
            None => Ok(Results { details: fresh.details, fault: fresh.fault, ..earlier }),
        }
    }

    fn folder(&self, continues: bool, jobs: usize) -> Result<Option<Folder>, Error> {
        let Some(path) = &self.out else { return Ok(None) };
        if !continues {
            return fresh_folder(path, self.device.is_some()).map(Some);
        }
        let folder = Folder::open(path, self.device.is_some())?;
        folder.remove_partial_files();
        if self.rerun_failed
            && jobs > 0
            && let Some(copy) = folder.set_aside(true)?
        {
            remark(format!("note: the results as they were are kept in {}", copy.display()));
        }
        Ok(Some(folder))
    }

    fn heading(&self, device: Option<&Device>, jobs: usize, seed: Seed) -> String {
        let target = match (device, self.fault) {
            (Some(device), _) => {
                format!("{} at {}, allowance {}", inert(&device.name), device.address, device.timing.allowance)
            }
            (None, Some(fault)) => format!(
                "the reference UE in virtual time, with the fault {} ({})",
                fault.id,
                fault.text.trim_end_matches('.')
            ),
            (None, None) => "the reference UE in virtual time".to_owned(),
        };
        format!("Running {} against {target}; seed {}\n\n", counted(jobs, "case"), seed.0)
    }
}
