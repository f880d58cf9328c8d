//! Tests that need more than the program: network namespaces, other tools, or captures made by others.
//!
//! A test whose prerequisite is missing is listed as ignored. `MCXTEST_SAMPLES` names the folder of
//! outside captures, with `formats/` and `nist/` in it.

mod busy;
mod field;
mod files;
mod lab;
mod launch;
mod own_captures;
mod peers;
mod samples;
#[path = "../support/mod.rs"]
mod support;
mod tools;
mod wire;
mod yaml;

use libtest_mimic::{Arguments, Trial};
use std::process::{Command, ExitCode};

fn main() -> ExitCode {
    let trials = [
        busy::trials(),
        launch::trials(),
        field::trials(),
        files::trials(),
        lab::trials(),
        own_captures::trials(),
        peers::trials(),
        samples::trials(),
        tools::trials(),
        wire::trials(),
    ];
    libtest_mimic::run(&Arguments::from_args(), trials.into_iter().flatten().collect()).exit_code()
}

/// A test that fails by panicking, and is ignored unless it can run.
fn trial(name: impl Into<String>, can_run: bool, test: impl FnOnce() + Send + 'static) -> Trial {
    let test = move || {
        test();
        Ok(())
    };
    Trial::test(name, test).with_ignored_flag(!can_run)
}

fn succeeds(script: &str) -> bool {
    Command::new("sh").args(["-c", script]).output().is_ok_and(|output| output.status.success())
}
