//! `init --from`, `plan` and `run --plan` as a laboratory uses them. The handset is the reference UE in
//! lockstep, and it knows nothing but what it has read from a setting's documents.
#![cfg(unix)]

#[allow(dead_code)]
mod support;

use serde_json::Value;
use std::collections::BTreeMap;
use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::{Command, Stdio};
use support::{Folder, PROGRAM, Ran, list, project, text};

/// A folder with the example documents, and with `provision`, which loads a folder of them into the handset.
fn laboratory() -> Folder {
    let folder = Folder::new();
    fs::create_dir(folder.path("documents")).unwrap();
    for entry in fs::read_dir(project("examples/documents")).unwrap().map(Result::unwrap) {
        fs::copy(entry.path(), folder.path("documents").join(entry.file_name())).unwrap();
    }
    let script = format!(
        "#!/bin/sh\nset -e\nrm -rf handset\n'{PROGRAM}' init handset --t205-unit s --from \"$1\"/*.xml >/dev/null\n\
         grep -hs '^user_ack_required\\|^confirm_mode\\|^release' \"$1\"/device.yaml >>handset/device.yaml || true\n"
    );
    folder.write("provision.txt", script);
    // Copied by another process: one that had the file open for writing could not run it.
    Ran::of(folder.command("cp").args(["provision.txt", "provision"])).exits(0);
    fs::set_permissions(folder.path("provision"), fs::Permissions::from_mode(0o755)).unwrap();
    provision(&folder, "documents");
    folder
}

fn provision(folder: &Folder, documents: &str) {
    Ran::of(folder.command("sh").args(["provision.txt", documents])).exits(0);
}

fn shell(folder: &Folder, line: &str) -> Command {
    let path = format!("{}:{}", Path::new(PROGRAM).parent().unwrap().display(), std::env::var("PATH").unwrap());
    let mut command = folder.command("sh");
    command.args(["-c", line]).env("PATH", path);
    command
}

/// What the laboratory does in an editor, and the handset in place of an operator.
fn fill_in(folder: &Folder) {
    let control =
        format!("link: lockstep\ncontrol: {{ command: ['{PROGRAM}', ue, --lockstep, --device, handset/device.yaml] }}");
    let file = folder.read("device.yaml").replace("control: manual", &control);
    folder.write(
        "device.yaml",
        file.replace("# release:", "release: 18").replace("# confirm_mode:", "confirm_mode: true"),
    );
}

/// A plan of two settings: with the right to raise an alert, and without it.
fn small_plan() -> (Folder, Value) {
    let folder = laboratory();
    Ran::of(&mut shell(&folder, "mcxtest init . --from documents/*.xml")).exits(0);
    fill_in(&folder);
    let plan = folder.mcxtest("plan --device device.yaml --out plan --format json --case alert/rais*").exits(0).json();
    (folder, plan)
}

/// Runs a command, and answers each of its prompts.
fn operate(folder: &Folder, line: &str, mut answer: impl FnMut(&str) -> &'static str) -> Ran {
    let mut command = shell(folder, &format!("{line} 2>&1"));
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut input, mut stdout) = (child.stdin.take().unwrap(), String::new());
    for line in BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap) {
        if let Some(prompt) = line.strip_prefix(">>> ") {
            writeln!(input, "{}", answer(prompt)).unwrap();
        }
        stdout += &(line + "\n");
    }
    Ran { code: child.wait().unwrap().code(), stdout, stderr: String::new() }
}

fn load_as_asked(folder: &Folder, prompt: &str) -> &'static str {
    provision(folder, prompt.strip_prefix("Load the documents in ").expect(prompt).split(' ').next().unwrap());
    ""
}

fn verdicts(folder: &Folder) -> BTreeMap<String, String> {
    folder.cases("out").iter().map(|case| (text(&case["id"]).to_owned(), text(&case["verdict"]).to_owned())).collect()
}

#[test]
fn the_commands_of_the_laboratorys_page_work() {
    let (folder, page) = (laboratory(), fs::read_to_string(project("docs/lab.md")).unwrap());
    let blocks = page.split("```sh\n").skip(1).map(|block| block.split("```").next().unwrap());
    let commands: Vec<_> = blocks.flat_map(str::lines).collect();
    let [init, doctor, plan, first_run, rest] = commands[..] else { panic!("{commands:#?}") };
    let quoted = |ran: Ran, lines: &[&str]| {
        lines
            .iter()
            .for_each(|line| assert!(page.contains(line) && ran.stdout.contains(line), "{line} in {}", ran.stdout));
    };
    quoted(operate(&folder, init, |_| "").exits(0), &["documents/user-profile.xml:6 <uri-entry>", "Still to fill in:"]);
    fill_in(&folder);
    quoted(operate(&folder, doctor, |_| "").exits(0), &["and the tester hear each other"]);
    quoted(operate(&folder, plan, |_| "").exits(0), &["Next: mcxtest run --plan plan --out out"]);
    quoted(operate(&folder, first_run, |prompt| load_as_asked(&folder, prompt)).exits(0), &["2 passed, 0 failed"]);
    quoted(operate(&folder, rest, |_| "stop").exits(2), &["The same command with --resume carries on."]);
    assert!(folder.read("out/report.html").contains("setting-01"));
}

#[test]
fn the_plan_has_the_promised_form_and_an_earlier_one_is_kept() {
    let (folder, plan) = small_plan();
    assert_eq!((&plan["format"], list(&plan["settings"]).len(), list(&plan["unreachable"]).len()), (&1.into(), 2, 0));
    for setting in list(&plan["settings"]) {
        let name = text(&setting["folder"]);
        folder.mcxtest(&format!("lint plan/{name}/device.yaml")).exits(0);
        let is_withheld =
            folder.read(&format!("plan/{name}/user-profile.xml")).contains("<allow-activate-emergency-alert>false<");
        assert_eq!(is_withheld, setting["cases"][0] == "alert/raising-needs-right");
        let group = folder.read(&format!("plan/{name}/group.xml"));
        assert!(
            group.contains("protect-media>false<") && group.contains("uri=\"sip:peer@mcxtest.invalid\""),
            "{group}"
        );
    }
    let kept =
        folder.mcxtest("plan --device device.yaml --out plan --format json --case alert/rais* --keep raise-alert");
    assert_eq!(kept.exits(0).says("earlier-plans/1").json()["unreachable"][0]["id"], "alert/raising-needs-right");
    assert!(
        !folder.path("plan/setting-02").exists() && folder.path("plan/earlier-plans/1/setting-02/group.xml").exists()
    );
    folder.mcxtest("plan --device device.yaml --out plan --keep TFG55").exits(2).says("did you mean `TFG5`");
    folder.write("device.yaml", folder.read("device.yaml") + "supports: [group-call]\n");
    folder.mcxtest("plan --device device.yaml --out plan --tag alert").exits(2).says("no selected case applies");
}

#[test]
fn a_run_stops_between_settings_and_ends_in_one_report() {
    let (folder, _) = small_plan();
    let mut settings = 0;
    let first_only = |prompt: &str| {
        settings += 1;
        if settings == 1 { load_as_asked(&folder, prompt) } else { "stop" }
    };
    operate(&folder, "mcxtest run --plan plan --out out", first_only).exits(2).says("stopped at setting-02");
    assert_eq!(verdicts(&folder).len(), 1);
    folder.mcxtest("run --plan plan --out out --resume").exits(2).says("nobody confirmed");
    folder.mcxtest("run --plan plan --out out --resume --provision ./provision").exits(0).says("2 passed, 0 failed");
    let cases = folder.cases("out");
    assert_eq!([&cases[0]["setting"], &cases[1]["setting"]], ["setting-01", "setting-02"]);
    folder.mcxtest("run --capture out/captures").exits(0);
    folder.mcxtest("plan --device device.yaml --out plan --case alert/raise").exits(0);
    folder.mcxtest("run --plan plan --out out --resume").exits(2).says("not of this plan");
}

#[test]
fn a_device_that_was_not_provisioned_is_blamed_only_if_the_laboratory_vouches_for_it() {
    let (folder, _) = small_plan();
    let id = "alert/raising-needs-right";
    let run = format!("run --plan plan --out out --strict --case {id}");
    // The handset keeps its first documents, whose user may raise an alert.
    folder.mcxtest(&format!("{run} --provision true")).exits(2).says("behaves as if");
    assert_eq!(verdicts(&folder)[id], "error");
    let answer = |word| move |prompt: &str| if prompt.starts_with("Load") { "" } else { word };
    operate(&folder, &format!("mcxtest {run}"), answer("unsure")).exits(3);
    folder.mcxtest("run --capture out/captures").exits(3);
    operate(&folder, &format!("mcxtest {run}"), answer("vouch")).exits(1);
    folder.mcxtest(&format!("{run} --provision true --vouch")).exits(1);
    let mut loads = 0;
    let second_time = |prompt: &str| {
        loads += usize::from(prompt.starts_with("Load"));
        if loads == 2 { load_as_asked(&folder, prompt) } else { "" }
    };
    operate(&folder, &format!("mcxtest {run}"), second_time).exits(0);
    assert_eq!(verdicts(&folder)[id], "pass");
}

#[test]
fn a_bad_document_or_plan_writes_nothing_and_names_the_place() {
    let folder = laboratory();
    folder.write("bad.xml", folder.read("documents/group.xml").replace("PT20M", "20 min"));
    folder.mcxtest("init bench --from bad.xml").exits(2).says("bad.xml:24").says("is not a duration");
    assert!(!folder.path("bench").exists());
    folder.write("plan.json", r#"{"format":1,"settings":[{"folder":"../x","cases":[],"time_ms":0}],"unreachable":[]}"#);
    folder.mcxtest("run --plan . --out out").exits(2).says("`../x` is not the name of a folder");
    assert!(!folder.path("out").exists());
}
