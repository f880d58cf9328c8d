//! Cases as `cargo test` and cargo-nextest tests.

use crate::engine::Verdict;
use crate::random::Seed;
use crate::report::Folder;
use crate::report::console::{self, Style};
use crate::script::{Case, LoadError, Suite};
use crate::spec::Device;
use crate::tester::Tester;
use libtest_mimic::{Arguments, Completion, Failed, Trial};
use std::env;
use std::fs::File;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::{Arc, Mutex, PoisonError};

/// What the trials of one process share.
struct Shared {
    seed: Seed,
    out: Option<PathBuf>,
    device: Option<Device>,
    /// Connected by the first trial that runs, so that listing the tests touches no device.
    bench: Mutex<Option<Result<Bench, String>>>,
}

struct Bench {
    tester: Tester,
    /// Keeps other processes off the device: nextest runs each test in its own. It is dropped after `tester`.
    _lock: File,
}

/// One test for each case and profile, named `profile::id`.
///
/// They run against the reference UE, or against the device file that `MCXTEST_DEVICE` names, one at
/// a time. `MCXTEST_SEED` sets the seed (1 otherwise), and `MCXTEST_OUT` a folder for the captures.
/// An inconclusive case fails its test; one that does not apply is ignored.
pub fn trials(suite: &Suite) -> Result<Vec<Trial>, LoadError> {
    let variable = |name| env::var_os(name).filter(|value| !value.is_empty());
    let seed = variable("MCXTEST_SEED").map_or(Some(1), |seed| seed.to_str()?.parse().ok());
    let shared = Arc::new(Shared {
        seed: Seed(seed.ok_or_else(|| LoadError::general("MCXTEST_SEED is not a whole number"))?),
        out: variable("MCXTEST_OUT").map(PathBuf::from),
        device: variable("MCXTEST_DEVICE").map(Device::load).transpose()?,
        bench: Mutex::new(None),
    });
    let cases =
        suite.cases.iter().filter(|case| shared.device.as_ref().is_none_or(|device| device.profile == case.profile));
    let trials = cases.map(|case| {
        let inapplicable = shared.device.as_ref().is_some_and(|device| device.why_not(case).is_some());
        let (name, case, shared) = (format!("{}::{}", case.profile, case.id), case.clone(), shared.clone());
        Trial::ignorable_test(name, move || shared.run(&case)).with_ignored_flag(inapplicable)
    });
    Ok(trials.collect())
}

/// The whole `main` of a test target with `harness = false`: see [`trials`].
pub fn test_main(suites: impl IntoIterator<Item = Result<Suite, LoadError>>) -> ExitCode {
    let all: Result<Vec<_>, _> = suites.into_iter().map(|suite| trials(&suite?)).collect();
    match all {
        Ok(all) if all.iter().any(|trials| !trials.is_empty()) => {
            libtest_mimic::run(&Arguments::from_args(), all.into_iter().flatten().collect()).exit_code()
        }
        other => {
            eprintln!("{}", other.err().unwrap_or_else(|| LoadError::general("there is no case to run")));
            ExitCode::from(2)
        }
    }
}

fn connect(device: &Device, seed: Seed) -> Result<Bench, String> {
    let name = format!("mcxtest-{}-{}.lock", device.address, device.port).replace(':', "_");
    let path = env::temp_dir().join(name);
    // Another user's lock file opens for reading only, which is enough to lock it.
    let lock = File::create_new(&path).or_else(|_| File::open(&path)).and_then(|file| file.lock().map(|()| file));
    let lock = lock.map_err(|error| format!("cannot lock {}: {error}", path.display()))?;
    let tester = Tester::connect(device).map_err(|error| error.to_string())?.with_seed(seed.0);
    Ok(Bench { tester, _lock: lock })
}

impl Shared {
    fn run(&self, case: &Case) -> Result<Completion, Failed> {
        // A `Tester` for the reference UE is cheap, so those trials run side by side.
        let (mut outcome, _turn) = match &self.device {
            None => (Tester::reference().with_seed(self.seed.0).outcome(case), None),
            Some(device) => {
                let mut bench = self.bench.lock().unwrap_or_else(PoisonError::into_inner);
                let connected = bench.get_or_insert_with(|| connect(device, self.seed)).as_mut();
                (connected.map_err(|error| error.clone())?.tester.outcome(case), Some(bench))
            }
        };
        if let Some(out) = &self.out {
            Folder::open(out, false)?.add_evidence(case, &mut outcome, "")?;
        }
        match outcome.result.verdict {
            Verdict::Pass => Ok(Completion::Completed),
            Verdict::Skipped => Ok(Completion::ignored_with(&outcome.result.reason)),
            _ => Err(format!("{}MCXTEST_SEED={}", console::case(&outcome, Style::Plain), self.seed.0).into()),
        }
    }
}
