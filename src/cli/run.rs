//! `mcxtest run`

use super::campaign::{Campaign, fresh_folder};
use super::select::{self, Selection};
use super::{Error, Exit, print};
use crate::engine::Verdict;
use crate::random::Seed;
use crate::report::{Origin, Results};
use crate::spec::{Device, Profile, Strictness};
use crate::tester::{Liberty, Tester};
use crate::text::{counted, inert};
use crate::ue::{Fault, Freedom};
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  mcxtest run                                     everything, against the reference UE
  mcxtest run --fault tfg14-late                  the same, with a seeded fault
  mcxtest run --device device.yaml --out out      a real device
  mcxtest run my-cases/ --device device.yaml      your own cases";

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
    #[arg(long, value_name = "FILE", conflicts_with_all = ["fault", "freedom", "vary", "repeat"])]
    capture: Option<PathBuf>,
    /// Write results.json, junit.xml and captures/ here
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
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

impl Options {
    pub fn judge(&self, results: &Results) -> Result<Exit, Error> {
        match results.summary.worst() {
            Verdict::Skipped => Err("no selected case applies to the device".into()),
            worst => Ok(worst.into()),
        }
    }
}

pub fn main(options: Options) -> Result<Exit, Error> {
    if let Some(path) = &options.capture {
        if options.device.is_some() || options.seed.is_some() {
            super::remark("note: the recording holds its own device file and seed, and those are used");
        }
        return super::rejudge::main(&options, path);
    }
    let device = options.device.as_ref().map(Device::load).transpose()?;
    let mut cases = options.selection.apply(&select::load(&options.paths)?.cases)?;
    if let Some(device) = &device {
        cases.retain(|case| case.profile == device.profile);
        if cases.is_empty() {
            return Err(format!("no selected case is for the device's profile, {}", device.profile).into());
        }
    }
    let seed = options.seed.map_or_else(Seed::fresh, Seed);
    let strictness = if options.strict { Strictness::Strict } else { Strictness::Normal };
    let mut results = match &device {
        Some(device) => Results::new(device, Origin::Udp, seed, strictness),
        None => Results::new(&Device::reference(Profile::Mcptt), Origin::Virtual, seed, strictness),
    };
    results.fault = options.fault.map(|fault| fault.id.to_owned());
    print(heading(&options, device.as_ref(), cases.len(), seed));
    let mut tester = match &device {
        Some(device) => Tester::connect(device)?,
        None if options.vary => Tester::simulating(options.fault, Liberty::Random),
        None => Tester::simulating(options.fault, Liberty::These(options.freedom.clone())),
    };
    tester.strictness = strictness;
    let folder = options.out.as_ref().map(|path| fresh_folder(path, device.is_some())).transpose()?;
    let mut campaign = Campaign::new(results, folder, options.repeat > 1);
    campaign.save()?;
    for round in 0..options.repeat {
        tester.seed = Seed(seed.0.wrapping_add(round.into()));
        for case in &cases {
            campaign.add(case, tester.outcome(case))?;
            if let Some(error) = tester.broken.clone() {
                campaign.close(false)?;
                return Err(format!("the run stopped: {error}").into());
            }
        }
    }
    options.judge(&campaign.close(true)?)
}

fn heading(options: &Options, device: Option<&Device>, cases: usize, seed: Seed) -> String {
    let target = match (device, options.fault) {
        (Some(device), _) => {
            format!("{} at {}, allowance {}", inert(&device.name), device.address, device.timing.allowance)
        }
        (None, Some(fault)) => {
            format!(
                "the reference UE in virtual time, with the fault {} ({})",
                fault.id,
                fault.text.trim_end_matches('.')
            )
        }
        (None, None) => "the reference UE in virtual time".to_owned(),
    };
    let times = if options.repeat > 1 { format!(", {} times each,", options.repeat) } else { String::new() };
    format!("Running {}{times} against {target}; seed {}\n\n", counted(cases, "case"), seed.0)
}
