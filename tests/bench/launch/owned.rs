//! `launch` and `--jobs`.

use super::{ANYWHERE, Desk, JOIN, PATIENT, RUN, Tests};
use crate::support::{list, text};

pub const TESTS: Tests = &[
    ("copies_run_side_by_side_over_ipv4", ANYWHERE, || side_by_side(&[])),
    ("copies_run_side_by_side_over_ipv6", ANYWHERE, || {
        side_by_side(&[("192.0.2.2", "'2001:db8::2'"), ("192.0.2.1", "'2001:db8::1'"), ("239.255.0.", "ff02::1:")])
    }),
    ("copies_run_side_by_side_on_loopback", ANYWHERE, || side_by_side(&[("192.0.2.", "127.0.0.")])),
    ("namespaces_need_no_root", ANYWHERE, unprivileged),
    ("without_namespaces_one_copy_runs", ANYWHERE, no_namespaces),
    ("a_crash_is_told_with_the_output_and_the_device_started_again", ANYWHERE, crash),
    ("an_adapters_crashed_event_costs_one_case", ANYWHERE, crashed_event),
    ("a_device_that_never_answers_says_why", ANYWHERE, no_answer),
    ("no_process_outlives_the_tester", ANYWHERE, no_leftovers),
    ("a_pause_of_the_whole_host_fails_no_device", ANYWHERE, paused),
    ("a_starved_device_does_not_fail_and_a_late_one_does", "taskset --version", starved),
];

const LAUNCHED: &str = "control: { tcp: '127.0.0.1:18810' }\nlaunch: { command: [sh, device.sh] }";
const UE: &str = "exec mcxtest ue --device device.yaml";

fn launched(script: &str) -> Desk {
    let desk = Desk::new(&format!("{PATIENT}{LAUNCHED}"));
    desk.0.write("device.sh", script);
    desk
}

fn side_by_side(changes: &[(&str, &str)]) {
    // A slow start, and a note of where each copy is.
    let desk = launched(&format!("readlink /proc/self/ns/net >>namespaces; sleep 0.3; {UE}"));
    changes.iter().for_each(|(old, new)| desk.edit("device.yaml", old, new));
    // The first case ends last.
    desk.write_case("a", &format!("{JOIN}- wait: 1s\n"));
    desk.sh(&format!("{RUN} --jobs 3")).exits(0);
    assert_eq!(desk.verdicts("out"), "a pass, b pass, c pass");
    desk.sh("readlink /proc/self/ns/net | sort -u - namespaces | wc -l").says("4");
    desk.evidence_gives_the_same_verdicts();
}

fn unprivileged() {
    let desk = launched(&format!("id -u >user; {UE}"));
    desk.sh(&format!("unshare --map-user=1234 --map-group=1234 {RUN} --jobs 2")).exits(0);
    assert_eq!((&*desk.verdicts("out"), &*desk.0.read("user")), ("a pass, b pass, c pass", "1234\n"));
}

fn no_namespaces() {
    let desk = launched(&format!("echo >>starts; {UE}"));
    desk.edit("device.yaml", "192.0.2.", "127.0.0.");
    // These limits are those of the test's own user namespace.
    let forbid = "echo 0 | tee /proc/sys/user/max_user_namespaces /proc/sys/user/max_net_namespaces";
    let ran = desk.sh(&format!("unshare -rn sh -c 'ip link set lo up; {forbid}; {RUN} --jobs 3'"));
    ran.exits(0).says("running one copy").says("user.max_user_namespaces");
    assert_eq!((&*desk.verdicts("out"), &*desk.0.read("starts")), ("a pass, b pass, c pass", "\n"));
}

/// An adapter that writes the requests to a file, and runs `mischief` in place of an upgrade.
fn adapted(mischief: &str, launch: &str) -> Desk {
    let desk = Desk::new(&format!("{PATIENT}control: {{ command: [sh, adapter.sh] }}\n{launch}"));
    let script = format!(
        r#"exec 3>&1
        while read -r line; do
            printf '%s\n' "$line" >>requests
            case $line in *'"upgrade"'*) {mischief};; *) printf '%s\n' "$line";; esac
        done | mcxtest ue --device device.yaml"#
    );
    desk.0.write("adapter.sh", script);
    desk
}

fn crash() {
    let desk = adapted("kill -s USR1 $(cat pid)", "launch: { command: [sh, device.sh] }");
    let script = "echo $$ >pid; echo booted; trap 'echo out of memory >&2; exit 3' USR1; sleep 1000 & wait";
    desk.0.write("device.sh", script);
    let ran = desk.sh(&format!("{RUN} --jobs 1")).says("exit status 3").says("out of memory");
    assert_eq!(desk.verdicts("out"), "a pass, b fail, c pass", "{ran:?}");
    let case = &desk.0.cases("out")[1];
    assert!(desk.0.read(&format!("out/{}", text(&case["device_output"]))).starts_with("out of memory\n"));
    assert!(desk.0.read("out/report.html").contains("out of memory"));
    desk.evidence_gives_the_same_verdicts();
}

fn crashed_event() {
    let event = r#"echo '{"event":"crashed","detail":"watchdog"}' >&3"#;
    // An adapter may still reply, or not.
    for mischief in [event.to_owned(), format!(r#"{event}; echo '{{"ok":true}}' >&3"#)] {
        let desk = adapted(&mischief, "");
        desk.edit("device.yaml", "192.0.2.", "127.0.0.");
        let ran = desk.sh(&format!("unshare -rn sh -c 'ip link set lo up; {RUN}'")).says("watchdog");
        assert_eq!(desk.verdicts("out"), "a pass, b fail, c pass", "{ran:?}");
        let requests = desk.0.read("requests");
        assert!(requests.starts_with("{\"action\":\"reset\"}\n"), "{requests}");
        assert!(["a", "b", "c"].iter().all(|id| requests.contains(&format!(r#"{{"action":"reset","case":"{id}"}}"#))));
    }
}

fn no_answer() {
    launched("echo no licence; exit 7")
        .sh(&format!("{RUN} --jobs 1"))
        .exits(2)
        .says("never answered")
        .says("exit status 7")
        .says("no licence");
}

fn no_leftovers() {
    for ending in ["wait $tester", "kill -s TERM $tester", "kill -s KILL $tester"] {
        // The device has a child that takes no hint.
        let desk = launched(&format!("(trap '' TERM HUP; exec sleep 1000) & echo $$ $! >>pids; {UE}"));
        let script = format!(
            r#"{RUN} --jobs 2 & tester=$!
            until [ "$(cat pids | wc -w)" = 4 ]; do kill -0 $tester || exit 3; sleep 0.05; done
            {ending}
            for _ in $(seq 200); do
                alive=$(for pid in $(cat pids); do grep -s '^State:.[^Z]' /proc/$pid/status; done)
                [ -n "$alive" ] || exit 0
                sleep 0.05
            done
            exit 1"#
        );
        desk.sh(&script).exits(0);
    }
}

fn starved() {
    // The device and some hogs share one core, which they take for long stretches.
    let desk = launched(&format!("exec taskset -c $(cat core) nice -n $(cat nice) {}", &UE[5..]));
    desk.edit("device.yaml", PATIENT, "timing: { allowance: 2ms, response: 10s }\n");
    desk.sh("grep Cpus_allowed_list /proc/self/status | grep -o '[0-9]*$' >core; echo 19 >nice").exits(0);
    let hogs =
        "for _ in 1 2 3; do timeout 60 taskset -c $(cat core) sh -c 'while :; do :; done' & hogs=\"$hogs $!\"; done";
    let run = "mcxtest run --device device.yaml --jobs 1 --out out --tries 2 --case group-call/originate --repeat 4";
    let ran = desk.sh(&format!("{hogs}; {run}; kill $hogs"));
    let cases = desk.0.cases("out");
    assert!(cases.iter().all(|case| matches!(text(&case["verdict"]), "pass" | "inconclusive")), "{ran:?}");
    let tries: Vec<_> =
        cases.iter().filter(|case| !case["tries"].is_null()).flat_map(|case| list(&case["tries"])).collect();
    assert!(tries.iter().any(|earlier| text(&earlier["reason"]).contains("for a core")), "{ran:?}");
    assert!(tries.len() <= 4 && tries.iter().all(|it| desk.0.path("out").join(text(&it["capture"])).exists()));
    desk.evidence_gives_the_same_verdicts();

    // This device's TFG1 is 400 ms longer than the tester is told, and it cannot be configured out of that.
    desk.0.write("late.yaml", desk.0.read("device.yaml").replace("timers: {", "timers: { TFG1: 550ms,"));
    desk.0.write("device.sh", "exec taskset -c $(cat core) mcxtest ue --device late.yaml");
    desk.write_case("a", LATE);
    desk.sh(&format!("{hogs}; {RUN} --jobs 1 --case a; code=$?; kill $hogs; exit $code")).exits(1).says("too late");
}

/// To the programs in it, a stop of them all is like a virtual machine that is not run.
fn paused() {
    let desk = launched(&format!("echo $$ >pid; {UE}"));
    desk.edit("device.yaml", "timers: {", "timers: { TFG1: 1s, TFG3: 2s,");
    desk.write_case("a", &LATE.replace("150ms", "1s").replace("repeat: 14", "repeat: 1"));
    let script = format!(
        "{RUN} --jobs 1 --case a & until [ -e out/results.json ]; do sleep 0.02; done
        sleep 0.5; kill -s STOP $! $(cat pid); sleep 1.5; kill -s CONT $! $(cat pid); wait $!"
    );
    let ran = desk.sh(&script).exits(0);
    assert!(text(&desk.0.cases("out")[0]["tries"][0]["reason"]).contains("too late"), "{ran:?}");
}

const LATE: &str = "steps:
- { user: start_group_call, label: call }
- { repeat: 14, steps: [{ expect: GROUP CALL PROBE, optional: true }] }
- { expect: GROUP CALL ANNOUNCEMENT, new_call: true, from: call, within: 150ms }
";
