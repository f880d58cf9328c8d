//! Whatever ends a run early, its finished cases stay, its files are whole, and `--resume` carries on.

use super::{Lab, RUN, Tests, signal};
use crate::succeeds;
use crate::support::text;
use serde_json::Value;
use sha2::{Digest, Sha256};
use std::fs;

pub const TESTS: Tests = &[
    ("ctrl_c_loses_no_finished_case", || killed("INT")),
    ("kill_9_loses_no_finished_case", || killed("KILL")),
    ("a_dropped_control_link_costs_one_case", dropped_link),
    ("a_reboot_stops_the_run_and_fails_nothing", reboot),
    ("a_dead_device_behind_a_live_adapter_is_no_failure", dead_device),
    ("a_full_disk_is_a_clear_error", full_disk),
];

/// Checks that each file of the output is whole, and says whether the run is marked as finished.
fn is_finished(lab: &Lab) -> bool {
    let results: Value = serde_json::from_str(&lab.folder.read("out/results.json")).unwrap();
    let (junit, html) = (lab.folder.read("out/junit.xml"), lab.folder.read("out/report.html"));
    roxmltree::Document::parse(&junit).unwrap();
    assert!(html.ends_with("</html>"));
    for case in lab.folder.cases("out") {
        let capture = fs::read(lab.folder.path("out").join(text(&case["capture"]))).unwrap();
        assert_eq!(case["capture_sha256"], hex::encode(Sha256::digest(capture)));
    }
    let names = fs::read_dir(lab.folder.path("out")).unwrap().map(|entry| entry.unwrap().file_name());
    let mut names: Vec<_> = names.collect();
    names.sort();
    assert_eq!(names, ["captures", "junit.xml", "report.html", "results.json"]);
    let is_finished = !results["finished"].is_null();
    assert_eq!([junit.contains("did not finish"), html.contains("did not finish")], [!is_finished; 2]);
    is_finished
}

fn resumes(lab: &mut Lab, left: &str) {
    let kept = lab.folder.cases("out").remove(0);
    lab.mcxtest(&format!("{RUN} --resume")).exits(0).says(&format!("Running {left} against"));
    assert_eq!(lab.verdicts(), "a pass, b pass, c pass");
    assert_eq!(lab.folder.cases("out")[0], kept);
    assert!(is_finished(lab));
}

fn killed(by: &str) {
    let mut lab = Lab::new();
    let mut tester = lab.start(&format!("{RUN} -v"));
    lab.until_upgrade(&mut tester);
    // A shell's background job ignores Ctrl-C, and passes that on to what it starts.
    let status = fs::read_to_string(format!("/proc/{}/status", tester.id())).unwrap();
    let ignored = status.lines().find_map(|line| line.strip_prefix("SigIgn:")).unwrap();
    let ignores_ctrl_c = u64::from_str_radix(ignored.trim(), 16).unwrap() & 2 != 0;
    signal(&tester, if by == "INT" && ignores_ctrl_c { "TERM" } else { by });
    assert_eq!(lab.until_end(tester).says("PASS").code, None);
    assert_eq!(lab.verdicts(), "a pass");
    assert!(!is_finished(&lab));
    // What a kill in the middle of a write leaves.
    lab.folder.write("out/.captures+mcptt+other.pcapng.partial", "half");
    resumes(&mut lab, "2 cases");
}

fn dropped_link() {
    let mut lab = Lab::new();
    let mut tester = lab.start(RUN);
    lab.until_upgrade(&mut tester);
    lab.connection = None;
    lab.until_end(tester).exits(2).says("the control port 127.0.0.2:18810 failed").says("--resume");
    assert_eq!(lab.verdicts(), "a pass, b error, c pass");
    resumes(&mut lab, "1 case");
}

fn reboot() {
    let mut lab = Lab::new();
    let mut tester = lab.start(RUN);
    lab.until_upgrade(&mut tester);
    lab.power_off();
    lab.until_end(tester).exits(2).says("the run stopped").says("--resume carries on");
    assert_eq!(lab.verdicts(), "a pass, b error");
    assert!(!is_finished(&lab));
    lab.boot(&[]);
    resumes(&mut lab, "2 cases");
}

fn dead_device() {
    let mut lab = Lab::new();
    // The tester waits this out three times.
    lab.edit("device.yaml", "response: 10s", "response: 2s");
    let mut tester = lab.start(RUN);
    let request = lab.until_upgrade(&mut tester);
    lab.ue = None;
    lab.answer(&request);
    lab.until_end(tester).exits(2).says("the bench broke during this case").says("--resume carries on");
    assert_eq!(lab.verdicts(), "a pass, b error");
    lab.boot(&[]);
    resumes(&mut lab, "2 cases");
}

fn full_disk() {
    let mut lab = Lab::new();
    let out = lab.folder.path("out");
    fs::create_dir(&out).unwrap();
    assert!(succeeds(&format!("mount -t tmpfs -o size=2m none '{}'", out.display())));
    let mut tester = lab.start(RUN);
    let request = lab.until_upgrade(&mut tester);
    fs::write(out.join("filler"), vec![1; 2 << 20]).expect_err("this fills the disk");
    lab.answer(&request);
    lab.until_end(tester).exits(2).says("cannot write out/captures/mcptt+b.pcapng").says("free some space");
    fs::remove_file(out.join("filler")).unwrap();
    assert_eq!(lab.verdicts(), "a pass");
    assert!(!is_finished(&lab));
    resumes(&mut lab, "2 cases");
    // Or the folder could not be removed.
    assert!(succeeds(&format!("umount '{}'", out.display())));
}
