//! The only test that a mutant meets: the YAML suite, strict, in virtual time. See `run.sh`.

#![allow(warnings)]

mod simulation;
mod ue;

use engine::{Session, Verdict};
use mcxtest::*;
use simulation::Simulation;

fn main() {
    let suite = script::Suite::load([std::env::var("SUITE").unwrap()]).unwrap();
    let mut doubt = None;
    for seed in (1..=8).map(random::Seed) {
        for case in suite.cases() {
            let own_seed = seed.for_purpose(&format!("{} {}", case.profile, case.id));
            // As `--vary` does, for the code that only another clock, release or bench reaches.
            let freedoms = if seed.0 > 3 { ue::Freedom::pick(own_seed) } else { Vec::new() };
            let setup = ue::Setup::new(case.reference_device(), freedoms, own_seed);
            let mut session = Session::new(setup.device.clone());
            let mut link = served::served(Simulation::new(setup, None, own_seed), &session.device, own_seed);
            if !session.device.is_on_network() {
                let _ = session.check_bench(&mut *link);
            }
            match session.run(case, seed, spec::Strictness::Strict, &mut *link).result.verdict {
                Verdict::Pass | Verdict::Skipped => {}
                Verdict::Fail => stop("fail", case),
                Verdict::Inconclusive | Verdict::Error => doubt = doubt.or(Some(case)),
            }
        }
    }
    doubt.inspect(|case| stop("inconclusive", case));
}

fn stop(verdict: &str, case: &script::Case) {
    println!("OUTCOME {verdict} {} {}", case.profile, case.id);
    std::process::exit(1);
}
