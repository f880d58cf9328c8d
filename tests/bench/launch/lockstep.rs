//! `link: lockstep`, against `mcxtest ue --lockstep` with a shell script between the two that can misbehave.

use super::{ANYWHERE, Desk, RUN, Tests};
use crate::support::{PROGRAM, project, text};
use serde_json::{Value, json};
use std::net::TcpListener;
use std::os::fd::OwnedFd;

/// Has this program be a vendor's test target.
pub const AS_HARNESS: &str = "MCXTEST_TEST_HARNESS";

pub const TESTS: Tests = &[
    ("the_reference_ue_speaks_the_documented_protocol", ANYWHERE, protocol),
    ("mcptt_passes", ANYWHERE, || profile_passes("mcptt", "")),
    ("mcvideo_passes", ANYWHERE, || profile_passes("mcvideo", "--tag broadcast")),
    ("mcptt_draft_passes", ANYWHERE, || profile_passes("mcptt-draft", "--tag call-type")),
    ("a_fault_is_found_and_its_evidence_judged_again", ANYWHERE, fault),
    ("a_seed_repeats_a_run", ANYWHERE, repeatable),
    ("a_death_is_told_and_the_device_started_again", ANYWHERE, || {
        troubled("fail", "echo 'assertion failed' >&2; kill -s USR1 $$; sleep 5", &["SIGUSR1", "assertion failed"])
    }),
    ("the_crashed_event_is_told", ANYWHERE, || {
        troubled("fail", r#"echo '{"event":"crashed","detail":"watchdog \u001b[2J"}' >&3"#, &[r"watchdog \u{1b}[2J"])
    }),
    ("a_hang_is_told", ANYWHERE, || troubled("fail", "sleep 1000", &["it hangs: no reply to `upgrade"])),
    ("rubbish_is_an_error", ANYWHERE, || {
        troubled("error", "echo hello >&3", &["`hello` is neither a reply nor an event"])
    }),
    ("bad_data_is_an_error", ANYWHERE, || {
        let reply = r#"{"ok":true,"sent":[{"destination":"239.255.0.9:8809","data":"0g"}]}"#;
        troubled("error", &format!("echo '{reply}' >&3; sleep 5"), &["`data` is not hexadecimal"])
    }),
    ("a_flood_of_events_is_an_error", ANYWHERE, || troubled("error", r#"yes '{"event":"x"}' >&3"#, &["it floods"])),
    ("an_endless_line_is_an_error", ANYWHERE, || troubled("error", "cat /dev/zero >&3", &["it floods"])),
    ("waking_for_ever_is_an_error", ANYWHERE, || {
        troubled(
            "error",
            r#"while echo '{"ok":true,"wake_us":1}' >&3; do read -r _; done"#,
            &["woken for ever at one instant"],
        )
    }),
    ("a_device_that_does_not_start_says_why", ANYWHERE, no_start),
    ("without_ttl_the_report_says_so", ANYWHERE, no_ttl),
    ("doctor_resume_and_replay_work", ANYWHERE, other_commands),
    ("doctor_shows_the_adapters_error", ANYWHERE, adapters_error),
    ("virtual_time_prints_the_same_on_any_number_of_cores", ANYWHERE, any_number_of_cores),
    ("over_tcp", ANYWHERE, over_tcp),
    ("nextest_never_shows_a_skipped_case_as_passed", ANYWHERE, nextest),
];

const DIRECT: &str = "link: lockstep\ncontrol: { command: [mcxtest, ue, --lockstep, --device, device.yaml] }";

/// A device that runs `mischief` when it is asked to upgrade. Descriptor 3 leads to the tester.
fn mischievous(mischief: &str) -> Desk {
    let desk = Desk::new("link: lockstep\ncontrol: { command: [sh, device.sh] }");
    let script = format!(
        r#"exec 3>&1
        while read -r line; do
            case $line in *'"upgrade"'*) {mischief};; *) printf '%s\n' "$line";; esac
        done | mcxtest ue --lockstep --device device.yaml"#
    );
    desk.0.write("device.sh", script);
    desk
}

fn protocol() {
    let desk = Desk::new(DIRECT);
    desk.edit("device.yaml", "sip:fire@example.org", "sip:g@x");
    let requests = [
        r#"{"action":"reset","now_us":1790000000000000,"seed":41,"case":"group-call/originate"}"#,
        r#"{"action":"start_group_call","now_us":1790000000000000,"group":"sip:g@x","call_type":"basic"}"#,
        r#"{"action":"dance","now_us":1790000000040000}"#,
        r#"{"action":"deliver","now_us":1790000000052000,"source":"192.0.2.1:1","destination":"239.255.0.9:8809","data":"ff"}"#,
        r#"{"action":"wake"}"#,
    ];
    desk.0.write("requests", requests.join("\n") + "\n");
    let replies = desk.sh("mcxtest ue --lockstep --device device.yaml <requests").exits(0).json_lines();
    let probe =
        json!([{"destination":"239.255.0.9:8809", "source_port":8809, "ttl":255, "data":"0100077369703a674078"}]);
    let expected = [
        json!({"ok":true}),
        json!({"ok":true, "sent":probe, "wake_us":1790000000040000_u64}),
        json!({"ok":false, "unsupported":true, "sent":probe, "wake_us":1790000000080000_u64}),
        json!({"ok":true, "wake_us":1790000000080000_u64}),
    ];
    assert_eq!(replies[..4], expected);
    assert!(text(&replies[4]["error"]).contains("now_us"), "{}", replies[4]);
}

fn profile_passes(profile: &str, selection: &str) {
    let desk = Desk::new(&format!("{DIRECT}\nprofile: {profile}\nfloor_queueing: true"));
    if profile == "mcptt-draft" {
        desk.edit("device.yaml", "EmergencyCallCancel: 2min, ImminentPerilCallCancel: 2min", "TFGx: 2min");
    }
    desk.sh(&format!("mcxtest run --device device.yaml --seed 1 --jobs 2 {selection}")).exits(0).says(" 0 failed");
}

fn fault() {
    let desk = Desk::new(&format!("{DIRECT}\nprofile: mcptt-priority-id"));
    desk.edit("device.yaml", "EmergencyCallCancel: 2min, ImminentPerilCallCancel: 2min", "TFG13: 2min");
    let run = "mcxtest run --device device.yaml --seed 1 --tag priority-id --out out";
    desk.sh(run).exits(0);
    desk.edit("device.yaml", "--lockstep,", "--lockstep, --fault, tfg14-late,");
    desk.sh(run).exits(1).says("TFG14 is at most 83.333 ms");
    assert!(desk.0.read("out/results.json").contains(r#""link": "lockstep""#));
    desk.evidence_gives_the_same_verdicts();
}

fn repeatable() {
    let desk = Desk::new(DIRECT);
    let run = |options: &str, key: &str| {
        desk.sh(&format!("mcxtest run --device device.yaml --out out {options}")).exits(0);
        let ran = desk.0.cases("out").into_iter().filter(|case| case["verdict"] == "pass");
        ran.map(|case| (case["id"].clone(), case[key].clone())).collect::<Vec<(Value, Value)>>()
    };
    let cases = "--case 'group-call/probe-*' --case 'floor/granted-*'";
    for jobs in [1, 3] {
        let evidence = |seed| run(&format!("{cases} --jobs {jobs} --seed {seed}"), "capture_sha256");
        assert!(evidence(1).len() > 3 && evidence(1) == evidence(1) && evidence(1) != evidence(2));
    }
    let alone = run("--case group-call/probe-is-answered --seed 1", "timings");
    assert!(run(&format!("{cases} --seed 1"), "timings").contains(&alone[0]));
}

/// The second case ends badly, with these words. The third is none the worse.
fn troubled(verdict: &str, mischief: &str, words: &[&str]) {
    let desk = mischievous(mischief);
    let ran = desk.sh(RUN);
    let verdicts = desk.verdicts("out");
    assert_eq!(verdicts, format!("a pass, b {verdict}, c pass"), "{ran:?}");
    let reason = desk.0.cases("out")[1]["reason"].clone();
    words.iter().for_each(|word| assert!(text(&reason).contains(word), "{reason}"));
    desk.evidence_gives_the_same_verdicts();
}

fn no_start() {
    let desk = Desk::new("link: lockstep\ncontrol: { command: [sh, -c, 'echo no licence >&2; exit 7'] }");
    desk.sh(RUN).exits(2).says("exit status 7").says("no licence");
    desk.edit("device.yaml", "[sh,", "[./missing,");
    desk.sh(RUN).exits(2).says("cannot start `./missing").says("`control.command`");
}

fn no_ttl() {
    let desk = mischievous(r#"echo "$line""#);
    assert!(!desk.sh(RUN).exits(0).stderr.contains("TTL") && !desk.0.read("out/report.html").contains("not checked"));
    desk.0.write("device.sh", desk.0.read("device.sh") + r#" | sed -u 's/"ttl":255,//g'"#);
    desk.sh(RUN).exits(0).says("the TTL was not checked");
    assert!(desk.0.read("out/report.html").contains("the TTL was not checked"));
}

fn other_commands() {
    let desk = mischievous(r#"if [ -e mended ]; then echo "$line"; else echo hello >&3; fi"#);
    desk.sh("mcxtest doctor --device device.yaml").exits(0).says("no socket is opened").says("hear each other");
    desk.sh(RUN).exits(2);
    desk.sh(&format!("touch mended; {RUN} --resume")).exits(0).says("Running 1 case");
    assert_eq!(desk.verdicts("out"), "a pass, b pass, c pass");

    let replay =
        format!("mcxtest replay {} --as 192.0.2.2 --device device.yaml", project("captures/merge.pcapng").display());
    desk.sh(&replay).exits(0);
    desk.edit("device.sh", "--lockstep", "--lockstep --fault ttl-default");
    desk.sh(&replay).exits(1).says("not 255");
}

fn adapters_error() {
    for action in ["reset", "start_group_call", "configure"] {
        let desk = mischievous(r#"echo '{"ok":false,"error":"adb: no devices"}' >&3"#);
        desk.edit("device.sh", "upgrade", action);
        let ran = desk.sh("mcxtest doctor --device device.yaml").exits(2).says("adb: no devices");
        assert!(!ran.stdout.contains("firewall"), "{ran:?}");
    }
}

fn any_number_of_cores() {
    let run = "mcxtest run --tag alert --profile mcptt --vary --fault ttl-default --seed 1 --repeat 12 -v --jobs";
    let printed = |jobs| Desk::new("").sh(&format!("{run} {jobs}")).stdout;
    let alone = printed(1);
    assert!(alone.lines().count() > 300 && alone == printed(5));
}

fn over_tcp() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let desk = Desk::new(&format!("link: lockstep\ncontrol: {{ tcp: \"{}\" }}", listener.local_addr().unwrap()));
    let mut ue = desk.0.command(PROGRAM);
    let device = std::thread::spawn(move || {
        let stream = listener.accept().unwrap().0;
        ue.stdin(OwnedFd::from(stream.try_clone().unwrap())).stdout(OwnedFd::from(stream));
        ue.args(["ue", "--lockstep", "--device", "device.yaml"]).status().unwrap()
    });
    desk.sh(&format!("{RUN} --jobs 2")).exits(0).says("running one case at a time");
    assert_eq!(desk.verdicts("out"), "a pass, b pass, c pass");
    assert!(device.join().unwrap().success());
}

/// nextest lists the tests, runs each in a process of its own, and looks only at how that ends.
fn nextest() {
    let desk = mischievous(r#"echo '{"ok":false,"unsupported":true}' >&3"#);
    let target = format!(r#"{AS_HARNESS}=1 MCXTEST_DEVICE=device.yaml "$SELF""#);
    desk.sh(&format!("{target} mcptt::")).exits(0).says("2 passed; 0 failed; 1 ignored");
    let ignored = desk.sh(&format!("NEXTEST=1 {target} --list --format terse --ignored mcptt::")).exits(0);
    assert_eq!(ignored.stdout, "mcptt::b: test\n");
    desk.sh(&format!("NEXTEST=1 {target} --exact mcptt::a")).exits(0);
    desk.sh(&format!("NEXTEST=1 {target} --exact mcptt::b --include-ignored")).exits(101).says("did not run");
}
