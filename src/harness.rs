//! Cases as `cargo test` and cargo-nextest tests.

use crate::engine::{BenchError, Verdict};
use crate::link::lockstep::Stack;
use crate::random::Seed;
use crate::report::Folder;
use crate::report::console::{self, Style};
use crate::script::{Case, LoadError, Suite};
use crate::spec::{Control, Device, LinkKind};
use crate::tester::Tester;
use libtest_mimic::{Arguments, Completion, Failed, Trial};
use std::env;
use std::ffi::OsString;
use std::fs::File;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::{Arc, Mutex, PoisonError, Weak};

/// What some trials share.
pub(crate) struct Shared {
    pub seed: Seed,
    pub out: Option<PathBuf>,
    /// `None` for the reference UE.
    pub device: Option<Device>,
    /// For a device in virtual time that each trial can have a copy of.
    copy: Option<Copier>,
    bench: Arc<BenchSlot>,
}

type Copier = Box<dyn Fn() -> Result<Tester, BenchError> + Send + Sync>;

/// Filled by the first trial that runs, so that listing the tests touches no device on the wire.
type BenchSlot = Mutex<Option<Result<Bench, String>>>;

/// A process has one, or its second would wait for ever for the lock of its first. It ends with the last trial.
static BENCH: Mutex<Weak<BenchSlot>> = Mutex::new(Weak::new());

struct Bench {
    tester: Tester,
    /// Keeps other processes off the device: nextest runs each test in its own. It is dropped after `tester`.
    _lock: File,
}

/// One test for each case and profile, named `profile::id`.
///
/// They run against the reference UE, or against the device file that `MCXTEST_DEVICE` names, one at
/// a time. `MCXTEST_SEED` sets the seed (1 otherwise), and `MCXTEST_OUT` a folder for the captures.
/// An inconclusive case fails its test; one that does not apply is ignored. cargo-nextest cannot ignore a
/// test that has begun, so there a case fails if a device on the wire turns out not to support it.
pub fn trials(suite: &Suite) -> Result<Vec<Trial>, LoadError> {
    Ok(Shared::from_environment()?.trials(suite))
}

/// As [`trials`], for a stack in this process. Each test has a stack of its own from `make`.
pub fn trials_in_process<S: Stack + Send + 'static>(
    suite: &Suite,
    device: &Device,
    make: impl Fn() -> S + Clone + Send + Sync + 'static,
) -> Result<Vec<Trial>, LoadError> {
    Ok(Shared::in_process(device, make)?.trials(suite))
}

/// The whole `main` of a test target with `harness = false`: see [`trials`].
pub fn test_main(suites: impl IntoIterator<Item = Result<Suite, LoadError>>) -> ExitCode {
    let arguments = Arguments::from_args();
    // nextest starts the program once for each test, which must not read the whole suite each time.
    let only = arguments.filter.as_ref().filter(|_| arguments.exact).and_then(|name| name.split_once("::"));
    let trials_of = |suite: Suite| match only {
        Some((_, id)) => trials(&suite.narrowed(&[id.to_owned()])),
        None => trials(&suite),
    };
    match suites.into_iter().map(|suite| trials_of(suite?)).collect::<Result<Vec<_>, _>>() {
        Ok(all) if only.is_some() || all.iter().any(|trials| !trials.is_empty()) => {
            libtest_mimic::run(&arguments, all.into_iter().flatten().collect()).exit_code()
        }
        other => {
            eprintln!("{}", other.err().unwrap_or_else(|| LoadError::general("there is no case to run")));
            ExitCode::from(2)
        }
    }
}

fn variable(name: &str) -> Option<OsString> {
    env::var_os(name).filter(|value| !value.is_empty())
}

fn is_nextest() -> bool {
    variable("NEXTEST").is_some()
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
    fn new(device: Option<Device>) -> Result<Shared, LoadError> {
        let seed = variable("MCXTEST_SEED").map_or(Some(1), |seed| seed.to_str()?.parse().ok());
        let seed = Seed(seed.ok_or_else(|| LoadError::general("MCXTEST_SEED is not a whole number"))?);
        let mut known = BENCH.lock().unwrap_or_else(PoisonError::into_inner);
        let bench = known.upgrade().unwrap_or_default();
        *known = Arc::downgrade(&bench);
        Ok(Shared { seed, out: variable("MCXTEST_OUT").map(PathBuf::from), device, copy: None, bench })
    }

    pub fn from_environment() -> Result<Shared, LoadError> {
        let device = variable("MCXTEST_DEVICE").map(Device::load).transpose()?;
        let is_own = |it: &Device| it.link == LinkKind::Lockstep && matches!(it.control, Some(Control::Command(_)));
        let copy = device.clone().filter(is_own).map(|device| Box::new(move || Tester::connect(&device)) as Copier);
        Ok(Shared { copy, ..Shared::new(device)? })
    }

    pub fn in_process<S: Stack + Send + 'static>(
        device: &Device,
        make: impl Fn() -> S + Clone + Send + Sync + 'static,
    ) -> Result<Shared, LoadError> {
        let (shared, device) = (Shared::new(Some(device.clone()))?, device.clone());
        Ok(Shared { copy: Some(Box::new(move || Tester::in_process(&device, make.clone()))), ..shared })
    }

    /// Lends the tester for the device; `None` stands for the reference UE.
    pub fn with_tester<T>(&self, use_it: impl FnOnce(Option<&mut Tester>) -> T) -> Result<T, String> {
        match (&self.device, &self.copy) {
            // A tester in virtual time is cheap, so those trials run side by side.
            (None, _) => Ok(use_it(None)),
            (_, Some(copy)) => Ok(use_it(Some(&mut copy().map_err(|error| error.to_string())?.with_seed(self.seed.0)))),
            (Some(device), None) => {
                let mut bench = self.bench.lock().unwrap_or_else(PoisonError::into_inner);
                let connected = bench.get_or_insert_with(|| connect(device, self.seed)).as_mut();
                Ok(use_it(Some(&mut connected.map_err(|error| error.clone())?.tester)))
            }
        }
    }

    fn trials(self, suite: &Suite) -> Vec<Trial> {
        // nextest learns from the list which tests are ignored. In virtual time it is cheap to find that out.
        let is_listed = is_nextest() && env::args_os().any(|argument| argument == "--list");
        let scout = self.copy.as_ref().filter(|_| is_listed).and_then(|copy| copy().ok());
        let (mut scout, shared) = (scout.map(|scout| scout.with_seed(self.seed.0)), Arc::new(self));
        let device = shared.device.as_ref();
        let cases = suite.cases.iter().filter(|case| device.is_none_or(|device| device.profile == case.profile));
        let trials = cases.map(|case| {
            let inapplicable = device.is_some_and(|device| device.why_not(case).is_some())
                || scout.as_mut().is_some_and(|scout| scout.run(case).verdict == Verdict::Skipped);
            let (name, case, shared) = (format!("{}::{}", case.profile, case.id), case.clone(), shared.clone());
            Trial::ignorable_test(name, move || shared.run(&case)).with_ignored_flag(inapplicable)
        });
        trials.collect()
    }

    fn run(&self, case: &Case) -> Result<Completion, Failed> {
        let mut outcome = self.with_tester(|tester| match tester {
            Some(tester) => tester.outcome(case),
            None => Tester::reference().with_seed(self.seed.0).outcome(case),
        })?;
        if let Some(out) = &self.out {
            Folder::open(out, false)?.add_evidence(case, &mut outcome, "")?;
        }
        match outcome.result.verdict {
            Verdict::Pass => Ok(Completion::Completed),
            // It takes any test that ends well for passed.
            Verdict::Skipped if is_nextest() => Err(format!(
                "the case did not run: {}\nnextest cannot show that as skipped. Leave the case out with a filter, \
                 or say in the device file what the device lacks.",
                outcome.result.reason
            )
            .into()),
            Verdict::Skipped => Ok(Completion::ignored_with(&outcome.result.reason)),
            _ => Err(format!("{}MCXTEST_SEED={}", console::case(&outcome, Style::Plain), self.seed.0).into()),
        }
    }
}
