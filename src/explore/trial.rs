//! A search as one `cargo test` test.

use super::{AREAS, Found, Limits, Reference, Target, explore};
use crate::engine::Verdict;
use crate::harness::Shared;
use crate::link::lockstep::Stack;
use crate::report::Folder;
use crate::report::console::{self, Style};
use crate::script::LoadError;
use crate::spec::{Device, Strictness};
use crate::tester::{Liberty, Tester};
use libtest_mimic::{Failed, Trial};
use std::time::Duration;

/// One test named `explore`, which searches long histories for about this long, as `mcxtest explore` does.
///
/// It takes `MCXTEST_DEVICE`, `MCXTEST_SEED` and `MCXTEST_OUT` as [`trials`](crate::trials) does. Its message
/// holds each failure as a case file.
///
/// ```no_run
/// use mcxtest::libtest_mimic::{Arguments, run};
///
/// let test = mcxtest::exploration(std::time::Duration::from_secs(10))?;
/// run(&Arguments::from_args(), vec![test]).exit();
/// # Ok::<(), mcxtest::LoadError>(())
/// ```
pub fn exploration(duration: Duration) -> Result<Trial, LoadError> {
    Ok(trial(Shared::from_environment()?, duration))
}

/// As [`exploration`], for a stack in this process.
pub fn exploration_in_process<S: Stack + Send + 'static>(
    duration: Duration,
    device: &Device,
    make: impl Fn() -> S + Clone + Send + Sync + 'static,
) -> Result<Trial, LoadError> {
    Ok(trial(Shared::in_process(device, make)?, duration))
}

fn trial(shared: Shared, duration: Duration) -> Trial {
    Trial::test("explore", move || shared.with_tester(|tester| search(tester, &shared, duration))?)
}

fn search(tester: Option<&mut Tester>, shared: &Shared, duration: Duration) -> Result<(), Failed> {
    let (seed, strictness) = (shared.seed, Strictness::Normal);
    let limits = Limits {
        areas: AREAS.into(),
        seed,
        strictness,
        duration: duration.into(),
        steps: None,
        stops_early: false,
        jobs: 1,
    };
    let reference = || Target::Reference(Reference::new(Reference::profiles().collect(), None, Liberty::None));
    let mut all = Vec::new();
    let mut explored = explore(&mut tester.map_or_else(reference, Target::Device), &limits, &mut |found| {
        all.push(found);
        true
    })?;
    all.extend(explored.rest.take());
    let folder = shared.out.as_deref().map(|out| Folder::open(out, false)).transpose()?;
    let mut text = String::new();
    for found in &mut all {
        text += &console::case(&found.outcome, Style::Plain);
        text += &found.listing();
        if let Some(folder) = &folder {
            found.file().map(|(name, case)| folder.write(name, case.as_bytes())).transpose()?;
            folder.add_evidence(&found.case, &mut found.outcome, "")?;
        }
    }
    let is_bad = |found: &Found| found.outcome.result.verdict > Verdict::Pass;
    match explored.broken.as_ref().map(|error| format!("the search stopped: {error}\n")) {
        None if !all.iter().any(is_bad) => Ok(()),
        stopped => Err(format!("{text}{explored}{}MCXTEST_SEED={}", stopped.unwrap_or_default(), seed.0).into()),
    }
}
