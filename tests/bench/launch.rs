//! Devices that the tester starts itself, in lockstep and on sockets, and benches with faults of their own.

mod examples;
mod faults;
mod lockstep;
mod owned;

use crate::support::{Folder, PROGRAM, Ran, project, text};
use crate::{succeeds, trial};
use libtest_mimic::Trial;
use serde_json::Value;
use std::path::Path;
use std::{env, fs};

/// A test's name, a shell command that succeeds where it can run, and the test.
type Tests = &'static [(&'static str, &'static str, fn())];

const ANYWHERE: &str = "true";
const NAMESPACES: &str = "PATH=$PATH:/usr/sbin:/sbin unshare -rnpf --mount-proc ip link add type veth";

pub fn trials() -> Vec<Trial> {
    if env::var_os(lockstep::AS_HARNESS).is_some() {
        return mcxtest::trials(&mcxtest::Suite::load(["cases"]).unwrap()).unwrap();
    }
    let is_ci = env::var_os("CI").is_some_and(|value| !value.is_empty());
    let has_namespaces = is_ci || succeeds(NAMESPACES);
    let groups = [
        ("lockstep", true, lockstep::TESTS),
        ("examples", true, examples::TESTS),
        ("launch", has_namespaces, owned::TESTS),
        ("launch", has_namespaces, examples::ON_SOCKETS),
        ("faults", has_namespaces, faults::TESTS),
    ];
    let trials = groups.into_iter().flat_map(|(group, is_possible, tests)| {
        tests.iter().map(move |(name, needs, test)| {
            let can_run = is_ci || (is_possible && (*needs == ANYWHERE || succeeds(needs)));
            trial(format!("{group}::{name}"), can_run, *test)
        })
    });
    trials.collect()
}

const DEVICE: &str = r#"format: 1
name: Stack
release: 18
address: 192.0.2.2
user_id: sip:device@example.org
tester: { address: 192.0.2.1 }
group: { id: "sip:fire@example.org", address: 239.255.0.9 }
other_groups: { id: "sip:rescue@example.org", address: 239.255.0.10 }
timers: { MaxDuration: 10min, EmergencyCallCancel: 2min, ImminentPerilCallCancel: 2min, TFP5: 10min }
"#;
/// For cases whose verdict must not depend on how soon the device gets the processor.
const PATIENT: &str = "timing: { allowance: 100ms, response: 5s }\n";

const JOIN: &str = "steps:
- { send: GROUP CALL ANNOUNCEMENT, new_call: true, ies: { confirm_mode: true } }
- expect: GROUP CALL ACCEPT
";
const UPGRADE: &str = "- { user: upgrade, call_type: emergency }
- expect: GROUP CALL ANNOUNCEMENT
  ies: { call_type: emergency, last_change_time: any, last_change_user: $device }
";
/// Three cases, of which only the second asks for `upgrade`.
const RUN: &str = "mcxtest run cases --device device.yaml --seed 1 --out out";

struct Desk(Folder);

impl Desk {
    /// `rest` is the rest of the device file.
    fn new(rest: &str) -> Desk {
        let desk = Desk(Folder::new());
        desk.0.write("device.yaml", format!("{DEVICE}{rest}\n"));
        fs::create_dir(desk.0.path("cases")).unwrap();
        desk.write_case("a", JOIN);
        desk.write_case("b", &format!("{JOIN}{UPGRADE}"));
        desk.write_case("c", JOIN);
        desk
    }

    fn write_case(&self, id: &str, body: &str) {
        let header = format!("format: 1\nid: {id}\ntitle: {id}\nprofiles: [mcptt]\nrequirements: [join-confirmed]\n");
        self.0.write(&format!("cases/{id}.yaml"), header + body);
    }

    fn edit(&self, file: &str, old: &str, new: &str) {
        let content = self.0.read(file);
        assert!(content.contains(old), "no {old:?} in {content}");
        self.0.write(file, content.replace(old, new));
    }

    fn copy(&self, example: &str) {
        for entry in fs::read_dir(project(example)).unwrap().map(Result::unwrap).filter(|it| it.path().is_file()) {
            fs::copy(entry.path(), self.0.path(&entry.file_name().to_string_lossy())).unwrap();
        }
    }

    /// Runs shell text, in which `mcxtest` is the program under test and `$VETH` makes a bench of two hosts.
    fn sh(&self, script: &str) -> Ran {
        let programs = Path::new(PROGRAM).parent().unwrap().display();
        let mut shell = self.0.command("sh");
        shell.env("PATH", format!("{programs}:{}:/usr/sbin:/sbin", env::var("PATH").unwrap()));
        shell.env("VETH", project("examples/bench/veth.sh")).env("SELF", env::current_exe().unwrap());
        Ran::of(shell.env_remove("VETH_INSIDE").env_remove("NEXTEST").args(["-c", script]))
    }

    /// Such as "a pass, b error".
    fn verdicts(&self, out: &str) -> String {
        let verdict = |case: &Value| format!("{} {}", text(&case["id"]), text(&case["verdict"]));
        self.0.cases(out).iter().map(verdict).collect::<Vec<_>>().join(", ")
    }

    fn evidence_gives_the_same_verdicts(&self) {
        self.sh("mcxtest run --capture out/captures --out again");
        let judged = |out| {
            let ran = self.0.cases(out).into_iter().filter(|case| !case["capture"].is_null());
            let mut cases: Vec<_> =
                ran.map(|case| ["id", "verdict", "reason"].map(|key| case[key].to_string())).collect();
            cases.sort();
            cases
        };
        assert_eq!(judged("out"), judged("again"));
    }
}
