//! Setting a bench up: `init`, `doctor`, the portable sockets, and the manual's CI snippets.

use super::{CONTROL, Lab, Tests, signal};
use crate::support::{Folder, PROGRAM, list, project, text};
use crate::yaml;
use std::io::{BufRead, BufReader};
use std::net::{TcpStream, UdpSocket};
use std::process::Stdio;
use std::time::Duration;
use std::{fs, thread};

pub const TESTS: Tests = &[
    ("what_init_writes_passes_doctor", starter),
    ("doctor_says_how_to_mend_the_host", broken_host),
    ("doctor_finds_a_wrong_address", wrong_address),
    ("doctor_reads_the_clock_and_the_controls_limits", wrong_clock),
    ("portable_sockets_report_their_uncertainty", portable_sockets),
    ("the_ci_snippets_make_the_files_they_name", ci_snippets),
];

const DOCTOR: &str = "doctor --device device.yaml";

fn starter() {
    let folder = Folder::new();
    folder.mcxtest("init").exits(0);
    folder.write("device.yaml", folder.read("device.yaml").replace("allowance: 5ms", "response: 10s"));
    let mut ue =
        folder.command(PROGRAM).args(["ue", "--device", "device.yaml"]).stderr(Stdio::piped()).spawn().unwrap();
    let mut said = BufReader::new(ue.stderr.take().unwrap()).lines();
    assert!(said.next().unwrap().unwrap().contains("is listening"));
    let ran = folder.mcxtest(DOCTOR).exits(0);
    let checks: Vec<_> =
        ran.stdout.lines().filter_map(|line| line.strip_prefix("ok")?.split_whitespace().next()).collect();
    assert_eq!(checks, ["file", "interface", "port", "multicast", "control", "device", "clock"]);
    assert!(!ran.stdout.contains("note"), "{ran:?}");
    // The control port is open on the file's address alone.
    assert!(TcpStream::connect(CONTROL).is_ok() && TcpStream::connect("127.0.0.1:18810").is_err());
    ue.kill().and_then(|()| ue.wait()).unwrap();
}

fn broken_host() {
    let mut lab = Lab::new();
    lab.power_off();
    lab.mcxtest(DOCTOR).exits(2).says("PROBLEM control").says("the device or its adapter is running");
    let _held = UdpSocket::bind("0.0.0.0:8809").unwrap();
    lab.mcxtest(DOCTOR).exits(2).says("PROBLEM port").says("ss -tulpn");
    lab.edit("device.yaml", "127.0.0.1", "192.0.2.1");
    lab.mcxtest(DOCTOR).exits(2).says("PROBLEM interface").says("it has 127.0.0.1 (lo)").says("Set `tester.address`");
}

fn wrong_address() {
    let mut lab = Lab::new();
    lab.edit("device.yaml", "address: 127.0.0.2", "address: 127.0.0.3");
    lab.edit("device.yaml", "response: 10s", "response: 100ms");
    lab.mcxtest(DOCTOR)
        .exits(2)
        .says("PROBLEM device")
        .says("127.0.0.2 is not the device: datagrams did come from there");
}

fn wrong_clock() {
    let mut lab = Lab::new();
    lab.boot(&["--fault", "local-time"]);
    lab.unsupported = &["reset", "configure"];
    let ran = lab.mcxtest(DOCTOR).exits(2).says("PROBLEM clock").says("s ahead of the tester's").says("`timing.clock`");
    ran.says("there is no `reset`").says("there is no `configure`");
    lab.edit("device.yaml", "timing: {", "timing: { clock: 2h,");
    lab.mcxtest(DOCTOR).exits(0);
}

/// The answer comes while the tester is stopped. Only the kernel can then tell when.
fn portable_sockets() {
    let mut lab = Lab::new();
    for (sockets, is_portable) in [("", false), ("portable", true)] {
        let mut command = lab.folder.command(PROGRAM);
        command.env("MCXTEST_SOCKETS", sockets).args("run a.yaml b.yaml --device device.yaml --out out".split(' '));
        let mut tester = lab.spawn(&mut command);
        let request = lab.until_upgrade(&mut tester);
        signal(&tester, "STOP");
        while !fs::read_to_string(format!("/proc/{}/status", tester.id())).unwrap().contains("(stopped)") {
            thread::sleep(Duration::from_millis(1));
        }
        lab.answer(&request);
        thread::sleep(Duration::from_millis(300));
        signal(&tester, "CONT");
        let ran = lab.until_end(tester);
        assert!(matches!(&*lab.verdicts(), "a pass, b pass" | "a pass, b inconclusive"), "{ran:?}");
        let uncertainty = lab.folder.cases("out")[1]["timings"][0]["uncertainty_ms"].as_f64().unwrap();
        assert_eq!(uncertainty >= 300.0, is_portable, "{uncertainty} ms");
        for told in [ran.stderr, lab.folder.read("out/results.json"), lab.folder.read("out/report.html")] {
            assert_eq!(told.contains("portable sockets"), is_portable, "{told}");
        }
    }
}

fn ci_snippets() {
    let manual = fs::read_to_string(project("docs/reports.md")).unwrap();
    let snippet = |title: &str| yaml::to_json(manual.split(title).nth(1).unwrap().split("```").next().unwrap());
    let (github, gitlab) = (snippet("GitHub Actions:\n\n```yaml"), snippet("GitLab:\n\n```yaml"));
    let (steps, job) = (list(&github["jobs"]["conformance"]["steps"]), &gitlab["conformance"]);
    let artifacts = &job["artifacts"];
    for (script, kept) in [
        (&steps[1]["run"], vec![&steps[2]["with"]["path"]]),
        (&job["script"], vec![&artifacts["paths"][0], &artifacts["reports"]["junit"]]),
    ] {
        let mut lab = Lab::new();
        // One case, where the job would run the suite.
        lab.mcxtest(&format!("{} a.yaml", text(script).strip_prefix("mcxtest ").unwrap())).exits(0);
        kept.into_iter().for_each(|path| assert!(lab.folder.path(text(path)).exists(), "{path}"));
    }
}
