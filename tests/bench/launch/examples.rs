//! The devices in `examples/lockstep`, and the manual's page about them.

use super::{Desk, PATIENT, Tests};
use crate::support::project;
use std::fs;

/// Its type annotations need that.
const PYTHON: &str = "python3 -c 'import sys; sys.exit(sys.version_info < (3, 10))'";

pub const TESTS: Tests = &[
    ("the_python_ue_passes_mcptt", PYTHON, python),
    ("the_commands_of_the_vendors_page_give_its_output", "cc --version", vendors_page),
];
pub const ON_SOCKETS: Tests = &[("the_python_ue_passes_on_sockets", PYTHON, python_on_sockets)];

fn python() {
    let desk = Desk::new("");
    desk.copy("examples/lockstep/python");
    let ran = desk.sh("mcxtest run --device device.yaml --seed 1 --jobs 2").exits(0);
    let passed = ran.stdout.lines().find_map(|line| line.split_once(" passed, 0 failed")?.0.parse::<u32>().ok());
    assert!(passed > Some(350), "{}", ran.stdout);
}

fn python_on_sockets() {
    let desk = Desk::new("");
    desk.copy("examples/lockstep/python");
    desk.0.write("launched.yaml", desk.0.read("launched.yaml") + PATIENT);
    let cases = "--case group-call/join --case private-call/user-rejects --case floor/granted-at-call-start";
    desk.sh(&format!("mcxtest run --device launched.yaml --jobs 3 {cases}")).exits(0).says("3 passed");
}

/// Runs each `sh` block in turn. The lines of a `text` block that follows one must be in its output, but for
/// their numbers, which change with the suite.
fn vendors_page() {
    let desk = Desk::new("");
    fs::create_dir(desk.0.path("examples")).unwrap();
    desk.sh(&format!("cp -r '{}' examples", project("examples/lockstep").display())).exits(0);
    let page = fs::read_to_string(project("docs/vendor.md")).unwrap();
    let blocks: Vec<_> = page.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n')).collect();
    let plain = |text: &str| text.replace(|c: char| c.is_ascii_digit() || c == ' ' || c == '.', "");
    let (mut folder, mut checked) = (String::new(), 0);
    for pair in blocks.windows(2) {
        let [("sh", commands), (kind, shown)] = pair else { continue };
        let ran = desk.sh(&format!("exec 2>&1; {folder}\n{commands}"));
        folder.extend(commands.lines().filter(|line| line.starts_with("cd ")).map(|line| format!("{line};")));
        for line in shown.lines().filter(|_| *kind == "text") {
            assert!(plain(&ran.stdout).contains(&plain(line)), "no {line:?} in\n{}", ran.stdout);
            checked += 1;
        }
        assert_eq!(ran.code == Some(0), shown.contains(" 0 failed") || !shown.contains("failed"), "{ran:?}");
    }
    assert!(checked > 8, "the page shows no output");
}
