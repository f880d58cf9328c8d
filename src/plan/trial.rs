//! A case played in virtual time against the reference UE as a handset: no `reset`, and no `configure`.

use crate::engine::{CaseResult, Clock, Session, Verdict};
use crate::link::Simulation;
use crate::random::Seed;
use crate::script::Case;
use crate::spec::{ActionName, Control, Device, Strictness};
use crate::tester::{Tester, rehearse};
use crate::time::Span;
use crate::ue::Setup;
use std::sync::Arc;

/// An operator's delays are random, so one trial says too little.
pub const SEEDS: [Seed; 3] = [Seed(1), Seed(2), Seed(3)];

/// The bench of a device that is provisioned as `actual`.
pub fn handset(actual: &Device, seed: Seed) -> Setup {
    let setup = Setup::new(actual.clone(), Vec::new(), seed);
    Setup { can_reset: false, can_configure: false, reply_delay: actual.timing.reaction * 2, ..setup }
}

/// A device's clock as it is known from a time in whole seconds.
pub fn clock(device: &Device) -> Clock {
    Clock { offset: Span::ZERO, error: Span::millis(500) + device.timing.allowance.least() }
}

/// What a device has done before a case. With wrong timers, some of that may outlast the tester's wait.
#[derive(Clone, Copy)]
pub enum Past<'a> {
    Nothing,
    /// The call that checks the bench.
    Greeting,
    Case(&'a Case),
}

/// The result when the tester takes the device for `believed`.
pub fn play(believed: &Device, actual: &Device, past: Past, case: &Case, seed: Seed) -> CaseResult {
    let seed = seed.for_purpose(&case.id);
    // An adapter may well have the `reset` that a case asks for, and the run finds out.
    let has_adapter = actual.control != Some(Control::Manual);
    let can_reset = has_adapter && case.needs.actions.iter().any(|(action, _)| *action == ActionName::Reset);
    let mut link = Simulation::new(Setup { can_reset, ..handset(actual, seed) }, None, seed);
    // What the real device is let off does not concern the reference UE.
    let mut session = Session::new(Device { tolerate: Default::default(), ..believed.clone() });
    session.clock = clock(believed);
    match past {
        Past::Nothing => {}
        // A wrong value may well break the greeting.
        Past::Greeting => drop(session.check_bench(&mut link)),
        Past::Case(earlier) => drop(session.run(earlier, seed, Strictness::Normal, &mut link)),
    }
    session.run(case, seed, Strictness::Normal, &mut link).result
}

pub fn is_clean(result: &CaseResult) -> bool {
    result.verdict == Verdict::Pass && result.findings.is_empty()
}

/// Whether a correct device passes, but for an operator who is late now and then.
pub fn passes(device: &Device, case: &Case) -> bool {
    let results = SEEDS.map(|seed| play(device, device, Past::Nothing, case, seed));
    let is_late = |result: &&CaseResult| result.verdict == Verdict::Inconclusive;
    results.iter().filter(is_late).count() <= 1 && results.iter().all(|result| is_clean(result) || is_late(&result))
}

/// The first result that is not inconclusive, if there is one.
pub fn best(device: &Device, case: &Case) -> CaseResult {
    let mut result = play(device, device, Past::Nothing, case, SEEDS[0]);
    for seed in &SEEDS[1..] {
        if result.verdict == Verdict::Inconclusive {
            result = play(device, device, Past::Nothing, case, *seed);
        }
    }
    result
}

/// Whether a case that was inconclusive passes on a bench with no delays and with `configure`.
pub fn needs_a_quicker_bench(case: &Case) -> bool {
    Tester::reference().with_seed(0).run(case).verdict == Verdict::Pass
}

pub fn time_of(device: &Device, case: &Case, can_reset: bool) -> Span {
    let mut session = Session::new(device.clone());
    session.can_reset = can_reset;
    rehearse(&session, device.timing.reaction, case).1
}

pub fn time(device: &Device, cases: &[Arc<Case>], can_reset: bool) -> Span {
    cases.iter().fold(Span::ZERO, |sum, case| sum + time_of(device, case, can_reset))
}
