//! The only test that a mutant meets: the YAML suite, strict, in virtual time. See `run.sh`.

use std::process::Command;

#[test]
fn the_suite_passes() {
    // The freedoms reach the code that only another clock, release or bench does.
    for seeds in ["--seed 1 --repeat 3", "--seed 4 --repeat 5 --vary"] {
        // A mutant that loops is stopped by its CPU time, so a busy machine cannot make one look caught.
        let mut run = Command::new("prlimit");
        run.args(["--cpu=120", "--core=0", env!("CARGO_BIN_EXE_mcxtest"), "run", "--strict", "--fail-fast"]);
        let outcome = match run.args(seeds.split(' ')).status().unwrap().code() {
            Some(0) => continue,
            Some(1) => "fail",
            Some(3) => "inconclusive",
            _ => "crash",
        };
        panic!("\nOUTCOME {outcome}");
    }
}
