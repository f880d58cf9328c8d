//! The tester against `mcxtest ue` over real sockets, on two hosts that `examples/bench/veth.sh` makes.

use crate::support::{Folder, PROGRAM, Ran, list, project, text};
use crate::{succeeds, trial};
use libtest_mimic::Trial;
use serde_json::Value;
use std::{env, fs};

/// Cases that take little real time.
const AREAS: [(&str, &[&str]); 6] = [
    ("group-call", &["originate", "join", "probe-is-answered"]),
    ("call-type", &["upgrade/to-emergency"]),
    ("private-call", &["dial/manual", "automatic-call-is-accepted", "user-rejects"]),
    ("broadcast", &["originate", "end-frees-receiver/listening"]),
    ("alert", &["peer-cancels", "each-user-is-acknowledged/own-alert"]),
    ("floor", &["granted-at-call-start", "private-call-grants"]),
];

pub fn trials() -> Vec<Trial> {
    // In CI a bench that cannot be made is a failure, or these tests could lapse unnoticed.
    let can_run = env::var_os("CI").is_some_and(|value| !value.is_empty())
        || succeeds("PATH=$PATH:/usr/sbin:/sbin unshare -rnpf --mount-proc ip link add type veth");
    let mut trials = Vec::new();
    for family in ["ipv4", "ipv6"] {
        for (area, cases) in AREAS {
            trials.push(trial(format!("wire::{family}::{area}"), can_run, move || {
                Bench::new(family, None).passes(area, cases)
            }));
        }
        trials.push(trial(format!("wire::{family}::seeded_faults_are_found"), can_run, move || {
            seeded_faults_are_found(family)
        }));
    }
    trials.push(trial("wire::mcvideo", can_run, || {
        Bench::new("ipv4", Some("mcvideo")).passes("group-call", &["originate", "join"])
    }));
    trials.push(trial("wire::a_stalled_tester_never_fails_the_device", can_run, stalled_tester));
    let has_libpcap = can_run && cfg!(feature = "libpcap");
    trials.push(trial("wire::libpcap::live_check_finds_a_fault", has_libpcap, live_check));
    trials.push(trial("wire::libpcap::raw_replay_is_answered", has_libpcap, || replay("--raw")));
    trials.push(trial("wire::replay_is_answered", can_run, || replay("")));
    trials
}

fn live_check() {
    let bench = Bench::new("ipv4", None);
    // The case goes round for as long as the check listens, so that the two need no rendezvous.
    let script = r#"--case group-call/originate --repeat 1000 >/dev/null 2>&1 &
        "$MCXTEST" check --interface tester --duration 4s --device device.yaml"#;
    bench.run("--fault ttl-default", script).exits(1).says("not 255");
}

/// The fault shows only if the device heard the recorded peer and answered it.
fn replay(options: &str) {
    let bench = Bench::new("ipv4", Some("mcptt"));
    bench.0.write("call.pcapng", fs::read(project("captures/merge.pcapng")).unwrap());
    let script = format!(
        r#"--case group-call/join >/dev/null 2>&1
        "$MCXTEST" replay call.pcapng --as 192.0.2.2 --device device.yaml {options}"#
    );
    bench.run("", &script).exits(0);
    bench.run("--fault ttl-default", &script).exits(1).says("not 255");
}

struct Bench(Folder);

impl Bench {
    /// The example device, with an allowance that a busy host keeps to.
    fn new(family: &str, profile: Option<&str>) -> Bench {
        let example = fs::read_to_string(project(&format!("examples/bench/{family}.yaml"))).unwrap();
        let lines = example.lines().map(|line| match profile {
            Some(profile) if line.starts_with("profile:") => format!("profile: {profile}\n"),
            _ => format!("{line}\n"),
        });
        let folder = Folder::new();
        folder.write("device.yaml", lines.collect::<String>() + "timing: { allowance: 100ms }\n");
        Bench(folder)
    }

    /// Runs the device with these options, and `mcxtest run` followed by this shell text.
    fn run(&self, device: &str, tester: &str) -> Ran {
        let device = format!(r#""$MCXTEST" ue --device device.yaml --seed 1 {device}"#);
        let tester = format!(r#""$MCXTEST" run --device device.yaml --seed 1 --out out {tester}"#);
        let mut command = self.0.command("sh");
        command.env("MCXTEST", PROGRAM).env_remove("VETH_INSIDE");
        Ran::of(command.arg(project("examples/bench/veth.sh")).args([device, tester]))
    }

    fn passes(&self, area: &str, cases: &[&str]) {
        let selection: String = cases.iter().map(|case| format!(" --case {area}/{case}")).collect();
        self.run("", &selection).exits(0);
        let results = self.0.cases("out");
        let verdicts: Vec<_> = results.iter().map(|case| text(&case["verdict"])).collect();
        assert_eq!(verdicts, vec!["pass"; cases.len()]);
        self.evidence_gives_the_same_results(0);
    }

    fn evidence_gives_the_same_results(&self, code: i32) {
        self.0.mcxtest("run --capture out/captures --out again").exits(code);
        let judged = |out| {
            let essence = |case: &Value| ["id", "verdict", "reason", "timings"].map(|key| case[key].to_string());
            let mut cases: Vec<_> = self.0.cases(out).iter().map(essence).collect();
            cases.sort();
            cases
        };
        assert_eq!(judged("out"), judged("again"));
    }
}

fn seeded_faults_are_found(family: &str) {
    // The rule on the IPv6 hop limit is an assumption, so breaking it is only a warning.
    let hops = if family == "ipv4" { ("ttl-default", "fail") } else { ("hop-limit-default", "warning") };
    for ((fault, severity), reason) in [(hops, "not 255"), (("no-probe", "fail"), "GROUP CALL PROBE")] {
        let (bench, code) = (Bench::new(family, None), i32::from(severity == "fail"));
        bench.run(&format!("--fault {fault}"), "--case group-call/originate").exits(code).says(reason);
        let findings = bench.0.cases("out")[0]["findings"].clone();
        assert!(list(&findings).iter().any(|finding| finding["severity"] == severity), "{fault}: {findings}");
        bench.evidence_gives_the_same_results(code);
    }
}

/// Each stall is twice the allowance, and they take up most of the run.
fn stalled_tester() {
    const STALLS: &str = "& tester=$!
        stalls=0
        while [ $stalls -lt 200 ] && sleep 0.07 && kill -STOP $tester 2>/dev/null; do
            sleep 0.2
            kill -CONT $tester 2>/dev/null
            stalls=$((stalls + 1))
        done
        echo $stalls >stalls
        wait $tester";
    let bench = Bench::new("ipv4", None);
    let ran =
        bench.run("", &format!("--case group-call/originate --case group-call/probe-is-answered --repeat 3 {STALLS}"));
    let results = bench.0.cases("out");
    assert_eq!(results.len(), 6, "{ran:?}");
    assert!(bench.0.read("stalls").trim().parse::<u32>().unwrap() >= 3, "the tester was hardly stalled");
    for case in results {
        assert!(matches!(text(&case["verdict"]), "pass" | "inconclusive"), "{}", ran.stdout);
    }
    bench.evidence_gives_the_same_results(ran.code.unwrap());
}
