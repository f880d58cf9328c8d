//! A vendor's conformance tests: the built-in suite, and cases of their own.
//!
//! In your crate this is `tests/conformance.rs`, with `harness = false` in its `[[test]]` section.
//! Here, try `cargo run --example harness -- own/`.

use mcxtest::Suite;

fn main() -> std::process::ExitCode {
    let own = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/harness/cases");
    mcxtest::test_main([Suite::built_in(), Suite::load([own])])
}
