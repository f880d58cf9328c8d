//! A device with little or no automation: an operator, or a control without `reset` and `configure`.

use super::{CONTROL, JOIN, Lab, RUN, Tests};
use crate::support::{PROGRAM, Ran, text};
use serde_json::json;
use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;
use std::time::Duration;

pub const TESTS: Tests = &[
    ("a_slow_operator_at_a_terminal_fails_no_device", slow_operator),
    ("an_operator_can_skip_a_case", skipping_operator),
    ("without_configure_slow_cases_are_foreseen", slow_cases),
    ("a_skip_names_the_allowance_and_costs_no_wait", skipped_cases),
    ("without_reset_only_what_a_case_used_is_tidied", tidying),
];

/// Runs a shell command as an operator would. `upgrade` is called at that prompt, and gives what to type.
fn by_hand(lab: &mut Lab, script: &str, after_leaving: &str, upgrade: impl Fn(&mut Lab) -> &'static str) -> Ran {
    lab.edit("device.yaml", &format!("{{ tcp: \"{CONTROL}\" }}"), "manual");
    let mut command = lab.folder.command("sh");
    command.env("MCXTEST", PROGRAM).env("SHELL", "/bin/sh").args(["-c", script]);
    let mut tester = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut keyboard, mut screen) = (tester.stdin.take().unwrap(), String::new());
    for line in BufReader::new(tester.stdout.take().unwrap()).lines().map(Result::unwrap) {
        screen += &format!("{line}\n");
        let typed = match line.split_once(">>> ").and_then(|(_, prompt)| prompt.split(',').next()) {
            None => continue,
            Some("Leave the call") => {
                lab.act(&json!({ "action": "release" }));
                after_leaving
            }
            Some("Start an ordinary group call to sip:fire@example.org") => {
                lab.act(
                    &json!({ "action": "start_group_call", "group": "sip:fire@example.org", "call_type": "basic" }),
                );
                "\n"
            }
            Some("Upgrade the call to an emergency call") => upgrade(lab),
            Some(other) => panic!("the operator was asked to {other}"),
        };
        keyboard.write_all(typed.as_bytes()).unwrap();
    }
    Ran { code: tester.wait().unwrap().code(), stdout: screen, stderr: String::new() }
}

fn slow_operator() {
    let mut lab = Lab::new();
    lab.edit("device.yaml", "TFG5: 200ms", "TFG5: 1s");
    let script = r#"script -qec '"$MCXTEST" run b.yaml --device device.yaml --out out' /dev/null"#;
    // This operator also presses Enter once too often.
    let ran = by_hand(&mut lab, script, "\n\n", |lab| {
        std::thread::sleep(Duration::from_secs(1));
        lab.act(&json!({ "action": "upgrade", "call_type": "emergency" }));
        "\n"
    });
    ran.exits(0).says("waiting 1 s for the device");
    let timing = &lab.folder.cases("out")[0]["timings"][0];
    assert_eq!(timing["max_ms"].as_f64(), Some(100.0));
    assert!(timing["measured_ms"].as_f64() >= Some(1000.0), "{timing}");
}

fn skipping_operator() {
    let mut lab = Lab::new();
    by_hand(&mut lab, &format!(r#""$MCXTEST" {RUN} 2>&1"#), "\n", |_| "s\n").exits(0);
    // The cases that ask nothing of the operator come first.
    assert_eq!(lab.verdicts(), "a pass, c pass, b skipped");
}

fn slow_cases() {
    let mut lab = Lab::new();
    lab.write_case("c", "configure: { TFG4: 50ms }\nsteps:\n- { expect: nothing, for: 4 * TFG4 }\n");
    let quick = format!("{RUN} --skip-tag slow");
    lab.mcxtest(&quick).exits(0).says("a few seconds left");
    assert_eq!(lab.verdicts(), "a pass, b pass, c pass");

    lab.unsupported = &["configure"];
    lab.mcxtest(&quick).exits(0).says("1 more case would take over 10 s").says("Running 2 cases");
    assert_eq!(lab.verdicts(), "a pass, b pass");
    let mut tester = lab.start(RUN);
    lab.until_upgrade(&mut tester);
    tester.kill().unwrap();
    lab.until_end(tester).says("0 of 3 done, about 2 minutes left");
}

fn skipped_cases() {
    let mut lab = Lab::new();
    lab.unsupported = &["reset", "configure"];
    lab.write_case("a", &format!("configure: {{ TFG1: {{ at_least: 50ms + 4 * $allowance }} }}\n{JOIN}"));
    lab.write_case("b", &format!("configure: {{ TFG1: {{ at_least: 1s }} }}\n{JOIN}"));
    lab.mcxtest(RUN)
        .exits(0)
        .says("at least 450 ms, not 150 ms, and cannot configure it; that bound follows from `timing.allowance` (100 ms)\n")
        .says("at least 1 s, not 150 ms, and cannot configure it\n");
    assert_eq!(lab.verdicts(), "a skipped, b skipped, c pass");
    // Before and after the bench check, and after the one case that ran.
    assert_eq!(lab.requests.iter().filter(|request| request["action"] == "release").count(), 3);
}

fn tidying() {
    let mut lab = Lab::new();
    lab.unsupported = &["reset"];
    lab.write_case("a", &format!("{JOIN}- user: ptt_press\n"));
    lab.mcxtest("run a.yaml --device device.yaml").exits(0);
    let actions = lab.requests.iter().map(|request| text(&request["action"]));
    let after: Vec<_> = actions.skip_while(|action| *action != "ptt_press").collect();
    assert_eq!(after, ["ptt_press", "reset", "ptt_release", "release"]);
}
