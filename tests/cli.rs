//! The program as a user meets it: exit codes, files and error messages.

#[path = "cli/on_network.rs"]
mod on_network;
#[path = "cli/output.rs"]
mod output;
#[path = "cli/released.rs"]
mod released;
mod support;

use serde_json::Value;
use std::fs;
use support::{Folder, capture_of_probe, list, project, text};

/// Two cases, of which the fault `tfg14-late` fails the second.
const TWO: &str =
    "run --profile mcptt-priority-id --case group-call/join --case priority-id/stale-emergency-is-corrected --seed 1";

fn verdicts(folder: &Folder, out: &str) -> Vec<String> {
    folder.cases(out).iter().map(|case| text(&case["verdict"]).to_owned()).collect()
}

fn case_with(steps: &str) -> String {
    format!("format: 1\nid: mine\ntitle: Mine\nprofiles: [mcptt]\nrequirements: [probe-answered]\n{steps}")
}

#[test]
fn a_clean_run_exits_0_and_writes_its_files() {
    let folder = Folder::new();
    folder.mcxtest(&format!("{TWO} --out out")).exits(0).says("2 passed, 0 failed");
    assert_eq!(verdicts(&folder, "out"), ["pass", "pass"]);
    assert!(folder.read("out/report.html").contains("group-call/join"));
    for case in folder.cases("out") {
        use sha2::Digest;
        let capture = fs::read(folder.path("out").join(text(&case["capture"]))).unwrap();
        assert_eq!(case["capture_sha256"], hex::encode(sha2::Sha256::digest(capture)));
    }
}

#[test]
fn a_failure_exits_1_and_is_explained_in_each_format() {
    let folder = Folder::new();
    folder.mcxtest(&format!("{TWO} --fault tfg14-late --out out")).exits(1).says("too late").says("<== here");
    assert_eq!(verdicts(&folder, "out"), ["pass", "fail"]);
    let finding = &folder.cases("out")[1]["findings"][0];
    assert_eq!((text(&finding["requirement"]), text(&finding["clause"])), ("tfg14-range", "10.2.3.1.1"));
    assert!(finding["timing"]["measured_ms"].as_f64() > finding["timing"]["max_ms"].as_f64());

    let junit = folder.read("out/junit.xml");
    let junit = roxmltree::Document::parse(&junit).unwrap();
    let root = junit.root_element();
    assert_eq!((root.attribute("tests"), root.attribute("failures")), (Some("2"), Some("1")));
    let failure = root.descendants().find(|node| node.has_tag_name("failure")).unwrap();
    assert_eq!(failure.parent().unwrap().attribute("name"), Some("priority-id/stale-emergency-is-corrected"));
}

#[test]
fn a_deviation_in_the_preamble_exits_3() {
    let folder = Folder::new();
    let steps = "preamble:\n- expect: GROUP CALL PROBE\n  within: 1s\nsteps:\n- expect: nothing\n  for: 1s\n";
    folder.write("case.yaml", case_with(steps));
    folder.mcxtest("run case.yaml --out out").exits(3);
    assert_eq!(verdicts(&folder, "out"), ["inconclusive"]);
}

#[test]
fn a_seed_repeats_a_run_to_the_octet() {
    let folder = Folder::new();
    let digest = |seed: u32, out: &str| {
        folder.mcxtest(&format!("run --profile mcptt --case group-call/originate --seed {seed} --out {out}")).exits(0);
        folder.cases(out)[0]["capture_sha256"].clone()
    };
    let first = digest(1, "first");
    assert_eq!(first, digest(1, "same"));
    assert_ne!(first, digest(2, "other"));
}

#[test]
fn a_baseline_excuses_known_failures_only() {
    let folder = Folder::new();
    folder.mcxtest(&format!("{TWO} --out good")).exits(0);
    folder.mcxtest(&format!("{TWO} --fault tfg14-late --out bad")).exits(1);
    let against = |options: &str, out: &str| folder.mcxtest(&format!("{TWO} {options} --baseline {out}/results.json"));
    against("--fault tfg14-late", "bad").exits(0).says("0 worse, 0 fixed, 1 known");
    against("--fault tfg14-late", "good").exits(1).says("1 worse, 0 fixed, 0 known");
    against("", "bad").exits(0).says("0 worse, 1 fixed, 0 known");
}

#[test]
fn resume_runs_only_what_is_left() {
    let folder = Folder::new();
    folder.mcxtest("run --profile mcptt-priority-id --case group-call/join --seed 1 --out out").exits(0);
    let finished = folder.cases("out").remove(0);
    folder.mcxtest(&format!("{TWO} --out out --resume")).exits(0).says("Running 1 case ");
    assert_eq!(verdicts(&folder, "out"), ["pass", "pass"]);
    assert_eq!(folder.cases("out")[0], finished);
    folder.mcxtest(&format!("{TWO} --out out --resume --strict")).exits(2).says("another --strict");
}

#[test]
fn rerun_failed_replaces_only_the_failures() {
    let folder = Folder::new();
    folder.mcxtest(&format!("{TWO} --fault tfg14-late --out out")).exits(1);
    folder.mcxtest(&format!("{TWO} --out out --rerun-failed")).exits(0).says("Running 1 case ");
    assert_eq!(verdicts(&folder, "out"), ["pass", "pass"]);
}

#[test]
fn recorded_evidence_is_judged_the_same_again() {
    let folder = Folder::new();
    folder.mcxtest(&format!("{TWO} --fault tfg14-late --out out")).exits(1);
    folder.mcxtest("run --capture out/captures --out again").exits(1);
    let judged = |out| -> Vec<_> {
        let essence = |case: &Value| ["id", "verdict", "timings", "findings"].map(|key| case[key].clone());
        folder.cases(out).iter().map(essence).collect()
    };
    assert_eq!(judged("out"), judged("again"));
}

#[test]
fn official_selects_the_cases_derived_from_a_test_case() {
    let folder = Folder::new();
    folder.mcxtest("run --profile mcptt --official 7.1.1 --seed 1 --out out").exits(0);
    let cases = folder.cases("out");
    let has = |id: &str| cases.iter().any(|case| case["id"] == id);
    assert!(has("group-call/originate"));
    // This one is derived from 7.1.11.
    assert!(!has("broadcast/is-repeated"));
    folder.mcxtest("run --official 99.9").exits(2).says("99.9");
}

#[test]
fn what_init_writes_lints_and_runs_and_is_not_overwritten() {
    let folder = Folder::new();
    folder.mcxtest("init bench").exits(0);
    folder.mcxtest("lint bench").exits(0);
    folder.mcxtest("run bench/first-case.yaml --seed 1 -v").exits(0).says("my-cases/probe-is-answered");
    folder.write("bench/device.yaml", "# mine");
    folder.mcxtest("init bench").exits(2).says("exists already");
    assert_eq!(folder.read("bench/device.yaml"), "# mine");
}

#[test]
fn the_schemas_compile_and_tell_a_good_file_from_a_bad_one() {
    let case = serde_json::json!({
        "format": 1, "id": "mine", "title": "Mine", "profiles": ["mcptt"], "requirements": ["probe-answered"],
        "steps": [{ "send": "GROUP CALL PROBE" }, { "expect": "GROUP CALL ANNOUNCEMENT" }],
    });
    let device = serde_json::json!({
        "format": 1, "name": "Mine", "profile": "mcptt", "address": "192.0.2.2", "user_id": "sip:a@example.org",
        "tester": { "address": "192.0.2.1" }, "group": { "id": "sip:g@example.org", "address": "239.255.0.9" },
        "control": "manual",
    });
    for (kind, mut file) in [("case", case), ("device", device)] {
        let folder = Folder::new();
        let (mut compiler, mut schemas) = (boon::Compiler::new(), boon::Schemas::new());
        compiler.add_resource("urn:schema", folder.mcxtest(&format!("schema {kind}")).exits(0).json()).unwrap();
        let schema = compiler.compile("urn:schema", &mut schemas).unwrap();
        // JSON is YAML, so the loader can judge the same file.
        for (is_good, code) in [(true, 0), (false, 2)] {
            assert_eq!(schemas.validate(&file, schema).is_ok(), is_good, "{file}");
            folder.write("file.yaml", file.to_string());
            folder.mcxtest("lint file.yaml").exits(code);
            file["no_such_key"] = true.into();
        }
    }
}

#[test]
fn a_mistake_in_a_case_is_named_with_its_file_and_line() {
    for (steps, place, cause) in [
        ("steps:\n- send: GROUP CALL PROB\n", "case.yaml:7", "GROUP CALL PROBE"),
        ("steps:\n- expect: nothing\n  for: 150\n", "case.yaml:8", "unit"),
        ("steps:\n- expect: GROUP CALL PROBE\n  withn: 1s\n", "case.yaml:8", "within"),
        ("title: Again\nsteps:\n- send: GROUP CALL PROBE\n", "case.yaml:6", "title"),
        ("steps:\n\t- send: GROUP CALL PROBE\n", "case.yaml:7", "tab"),
    ] {
        let folder = Folder::new();
        folder.write("case.yaml", case_with(steps));
        for command in ["lint", "run"] {
            folder.mcxtest(&format!("{command} case.yaml")).exits(2).says(place).says(cause);
        }
    }
}

#[test]
fn bad_usage_and_unreadable_input_exit_2_and_name_the_culprit() {
    let folder = Folder::new();
    folder.write("notes.txt", "This is not a capture, though it is long enough for one.");
    for (arguments, culprit) in [
        ("run missing.yaml", "missing.yaml"),
        ("run --device missing.yaml", "missing.yaml"),
        ("run --baseline notes.txt", "notes.txt"),
        ("run --case no-such-case", "no-such-case"),
        ("run --fault tfg14-lat", "tfg14-late"),
        ("check missing.pcap", "missing.pcap"),
        ("check notes.txt", "notes.txt"),
        ("decode --hex 0g", "--hex"),
    ] {
        folder.mcxtest(arguments).exits(2).says(culprit);
    }
}

#[test]
fn a_capture_cut_anywhere_gives_a_verdict_or_an_error() {
    let folder = Folder::new();
    let whole = fs::read(project("captures/clean-call.pcapng")).unwrap();
    let spread = (0..whole.len()).step_by(whole.len() / 20);
    for length in spread.chain((whole.len() - 400..whole.len()).step_by(37)) {
        folder.write("cut.pcapng", &whole[..length]);
        for command in ["check", "decode", "run --capture"] {
            let ran = folder.mcxtest(&format!("{command} cut.pcapng"));
            assert!(matches!(ran.code, Some(0 | 2 | 3)), "{command}, cut at {length}: {ran:?}");
        }
    }
}

#[test]
fn a_capture_cut_within_a_packet_is_read_up_to_the_cut() {
    let folder = Folder::new();
    let one = capture_of_probe("sip:g@x");
    folder.write("cut.pcap", [&one[..], &one[24..one.len() - 3]].concat());
    let decoded = folder.mcxtest("decode cut.pcap --format json").exits(0).says("cut off").json_lines();
    assert_eq!(decoded.len(), 1);
    assert_eq!(decoded[0]["ies"]["group_id"], "sip:g@x");
}

#[test]
fn control_characters_from_a_device_reach_neither_terminal_nor_junit() {
    let folder = Folder::new();
    folder.write("trial.pcap", capture_of_probe("sip:\u{1b}[2J\u{7}]]><a>@x"));
    let shown = folder.mcxtest("decode trial.pcap").exits(0).says("]]><a>@x");
    assert!(!shown.stdout.contains(['\u{1b}', '\u{7}']), "{shown:?}");
    let report = folder.mcxtest_on("check --format json --out out", &folder.path("trial.pcap")).exits(1).json();
    assert!(list(&report["findings"]).iter().any(|finding| finding["requirement"] == "monp-ttl"));
    let junit = folder.read("out/junit.xml");
    assert!(roxmltree::Document::parse(&junit).unwrap().descendants().any(|node| node.has_tag_name("failure")));
}

#[test]
fn an_answer_with_the_time_of_its_stimulus_is_judged_after_it_again() {
    let folder = Folder::new();
    folder.mcxtest("run --profile mcptt --case alert/* --seed 1 --out out").exits(0);
    folder.mcxtest("run --capture out/captures").exits(0);
}

#[test]
fn a_case_whose_variations_use_different_fragments_is_judged_again() {
    let folder = Folder::new();
    folder.mcxtest("run --profile mcptt --case private-call/user-hangs-up --out out").exits(0);
    folder.mcxtest("run --capture out/captures").exits(0).says("2 passed");
}

#[test]
fn a_replay_finds_the_reference_ue_correct_and_a_faulty_one_wrong() {
    let folder = Folder::new();
    folder.write("call.pcapng", std::fs::read(support::project("captures/merge.pcapng")).unwrap());
    folder.mcxtest("replay call.pcapng --as 192.0.2.2 --seed 1").exits(0);
    folder.mcxtest("replay call.pcapng --as 192.0.2.2 --seed 1 --fault ttl-default").exits(1).says("not 255");
}

#[test]
fn an_earlier_runs_output_is_moved_and_not_overwritten() {
    let folder = Folder::new();
    folder.mcxtest(&format!("{TWO} --fault tfg14-late --out out")).exits(1);
    let first = folder.read("out/results.json");
    folder.mcxtest(&format!("{TWO} --out out")).exits(0).says("was moved to");
    assert_eq!(folder.read("out/earlier/1/results.json"), first);
    folder.mcxtest("run --capture out/earlier/1").exits(1).says("1 passed, 1 failed");
}

#[test]
fn a_failure_with_a_likely_cause_elsewhere_gets_a_hint() {
    let folder = Folder::new();
    let run = |options: &str| folder.mcxtest(&format!("run --seed 1 {options}")).exits(1);
    run("--case group-call/start-time-is-utc --fault local-time").says("`timing.clock`");
    let timed_out = "--profile mcptt-priority-id --case call-type/unheard-priority-times-out";
    run(&format!("{timed_out} --fault priority-timer-long")).says("looped-back");
    // Hearing itself cannot make a device's timer shorter.
    assert!(!run(&format!("{timed_out} --fault priority-timer-short")).stdout.contains("looped-back"));
}

#[test]
fn each_command_has_an_example_and_is_completed() {
    let folder = Folder::new();
    let help = folder.mcxtest("--help").exits(0).stdout;
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let commands = listed.filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    let commands: Vec<_> = commands.filter(|name| !["", "help"].contains(name)).collect();
    assert!(commands.contains(&"doctor"), "{help}");
    let scripts = ["bash", "zsh", "fish"].map(|shell| folder.mcxtest(&format!("completions {shell}")).exits(0).stdout);
    for command in commands {
        let help = folder.mcxtest(&format!("{command} --help")).exits(0).stdout;
        let examples = help.split_once("\nExample").map(|(_, examples)| examples);
        assert!(examples.is_some_and(|examples| examples.contains(&format!("mcxtest {command}"))), "{help}");
        assert!(scripts.iter().all(|script| script.contains(command) && script.contains("rerun-failed")), "{command}");
    }
}
