//! The options of `mcxtest run`, and what follows from them alone.

use super::campaign::{Detail, Showing, clear};
use super::select::Selection;
use super::{Error, remark};
use crate::random::Seed;
use crate::report::{Folder, Origin, Results};
use crate::spec::{Device, LinkKind, Profile, Strictness};
use crate::text::{counted, inert};
use crate::ue::{Fault, Freedom};
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  mcxtest run                                           everything, against the reference UE
  mcxtest run --fault tfg14-late                        the same, with a seeded fault
  mcxtest run --device device.yaml --out out            a real device
  mcxtest run --device device.yaml --out out --resume   carry on after an interruption
  mcxtest run --plan plan --out out                     a handset, one setting after another
  mcxtest run my-cases/ --device device.yaml            your own cases
  mcxtest run --capture out/captures                    judge a recorded run again";

/// Run cases against a device, or against the reference UE in virtual time
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Options {
    /// Case files or folders [default: the built-in suite]
    pub paths: Vec<PathBuf>,
    /// Test the device that this file describes
    #[arg(long, value_name = "FILE")]
    pub device: Option<PathBuf>,
    /// Judge a run's recorded evidence again: one of its pcapng files, or their folder
    #[arg(long, value_name = "FILE", conflicts_with_all = ["fault", "freedom", "vary", "repeat", "resume", "rerun_failed", "jobs"])]
    pub capture: Option<PathBuf>,
    /// Write results.json, junit.xml, report.html and captures/ here
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Keep the finished cases in --out, and run the rest
    #[arg(long, requires = "out")]
    pub resume: bool,
    /// Run again those cases in --out that did not pass, and keep the rest
    #[arg(long, requires = "out")]
    pub rerun_failed: bool,
    /// Fail only on cases that are worse than in this results.json
    #[arg(long, value_name = "FILE")]
    pub baseline: Option<PathBuf>,
    /// The seed for every random choice [default: a fresh one]
    #[arg(long)]
    pub seed: Option<u64>,
    /// Run each case N times, with consecutive seeds
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    pub repeat: u32,
    /// Fail a device also on requirements that have a single source
    #[arg(long)]
    pub strict: bool,
    /// Give the reference UE this fault; `mcxtest list faults` names them
    #[arg(long, value_name = "NAME", value_parser = Fault::named, conflicts_with = "device")]
    pub fault: Option<&'static Fault>,
    /// Let the reference UE take this legal liberty (repeatable); `mcxtest list freedoms` names them
    #[arg(long, value_name = "NAME", value_parser = Freedom::named, conflicts_with = "device")]
    pub freedom: Vec<&'static Freedom>,
    /// Let the reference UE take a random set of legal liberties in each case
    #[arg(long, conflicts_with_all = ["device", "freedom"])]
    pub vary: bool,
    /// Stop at the first case that fails
    #[arg(long)]
    pub fail_fast: bool,
    /// List each case in full; twice, also each message as it passes
    #[arg(short, long, action = clap::ArgAction::Count)]
    verbose: u8,
    #[command(flatten)]
    pub jobs: super::jobs::Jobs,
    #[command(flatten)]
    pub selection: Selection,
    #[command(flatten)]
    pub walk: super::plan::walk::Options,
}

impl Options {
    /// Empty results, or those in `--out` if this run continues them.
    pub fn starting_results(&self, device: Option<&Device>) -> Result<Results, Error> {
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

    /// Takes `--out` for this run, before anything in it is read.
    pub fn claim_folder(&self, device: Option<&Device>) -> Result<Option<Folder>, Error> {
        let is_durable = device.is_some_and(|device| device.link == LinkKind::Wire);
        Ok(self.out.as_ref().map(|path| Folder::claim(path, is_durable)).transpose()?)
    }

    /// Gets an earlier run's files out of harm's way, unless this run `continues` it.
    pub fn tidy(&self, folder: &Folder, continues: bool, jobs: usize) -> Result<(), Error> {
        if !continues {
            return clear(folder);
        }
        folder.remove_partial_files();
        if self.rerun_failed
            && jobs > 0
            && let Some(copy) = folder.set_aside(true)?
        {
            remark(format!("note: the results as they were are kept in {}", copy.display()));
        }
        Ok(())
    }

    pub fn showing(&self) -> Showing {
        let detail = match self.verbose {
            0 => Detail::Trouble,
            1 => Detail::Cases,
            _ => Detail::Messages,
        };
        Showing { detail, is_repeated: self.repeat > 1 }
    }

    pub fn heading(&self, device: Option<&Device>, jobs: usize, seed: Seed) -> String {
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
        format!("Running {} against {target}; seed {}\n", counted(jobs, "case"), seed.0)
    }
}
