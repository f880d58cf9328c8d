//! The built-in suite as `cargo test` tests: one for each case and profile.

use mcxtest::Suite;
use std::process::ExitCode;

fn main() -> ExitCode {
    mcxtest::test_main([Suite::built_in()])
}
