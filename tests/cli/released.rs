//! The promise that what worked with a released version goes on working. The files are in `tests/released`.

use crate::support::{Folder, project, text};
use std::fs;

const AS_STORED: &str = "run --profile mcptt-priority-id --case group-call/release --case floor/talk-and-release \
     --case priority-id/stale-emergency-is-corrected --case private-call/dial --case alert/unexpected-messages \
     --fault tfg14-late";

#[test]
fn its_cases_and_device_files_open() {
    let folder = Folder::new();
    folder.mcxtest_on("lint", &project("tests/released")).exits(0);
    let cases = project("tests/released/cases");
    folder.mcxtest_on("run --seed 1 --case group-call/* --case priority-id/*", &cases).exits(0).says("5 passed");
}

#[test]
fn its_evidence_gets_the_verdicts_that_it_was_stored_with() {
    let folder = Folder::new();
    folder.mcxtest_on("run --out again --capture", &project("tests/released/out")).exits(1);
    let again = folder.cases("again");
    let stored: serde_json::Value =
        serde_json::from_slice(&fs::read(project("tests/released/out/results.json")).unwrap()).unwrap();
    for case in stored["cases"].as_array().unwrap() {
        let judged = again.iter().find(|judged| judged["id"] == case["id"]).unwrap();
        for key in ["verdict", "reason", "timings", "duration_ms"] {
            assert_eq!(judged[key], case[key], "{key} of {}", case["id"]);
        }
    }
    let on_network = again.iter().filter(|case| case["profile"] == "mcptt-on-network");
    assert_eq!(on_network.map(|case| text(&case["verdict"])).collect::<Vec<_>>(), ["pass", "pass"]);
}

#[test]
fn its_results_serve_as_a_baseline_and_can_be_continued() {
    let (folder, results) = (Folder::new(), project("tests/released/out/results.json"));
    folder.mcxtest_on(&format!("{AS_STORED} --seed 1 --baseline"), &results).exits(0).says("0 worse, 0 fixed, 1 known");
    fs::create_dir(folder.path("out")).unwrap();
    fs::copy(results, folder.path("out/results.json")).unwrap();
    let resumed = folder.mcxtest(&format!("{AS_STORED} --case group-call/join --out out --resume"));
    resumed.exits(1).says("Cause 1 of 1: tfg14-range");
}

/// Uses each public name of that release in the way that it could be used then.
#[test]
fn a_program_against_its_library_builds_and_runs() -> Result<(), Box<dyn std::error::Error>> {
    use mcxtest::{Anomaly, Arp, BenchError, CallType, Case, CaseResult, Codec, Commencement, Decoded, Device};
    use mcxtest::{Dialect, EncodeError, Identifier, Ie, LoadError, Message, MessageType, Profile, Reason, Suite};
    use mcxtest::{Tester, Text, UnknownName, Value, Verdict, Waiting, WireTime, libtest_mimic::Trial};
    use std::process::ExitCode;

    fn shareable<T: Send + Sync>() {}
    shareable::<(Suite, Case, CaseResult, Device, Message, Decoded, LoadError, BenchError, EncodeError)>();
    shareable::<(Anomaly, Arp, CallType, Commencement, Identifier, Reason, Text, Value, Waiting, WireTime)>();
    let _: fn() -> ExitCode = mcxtest::command_line;
    let _: fn([Result<Suite, LoadError>; 1]) -> ExitCode = mcxtest::test_main;
    let _: fn(&Device) -> Result<Tester, BenchError> = Tester::connect;

    let device = Device::load(project("tests/released/device.yaml"))?;
    assert_eq!((device.name(), device.profile()), ("My handset", Profile::Mcptt));
    let suite = Suite::load([project("tests/released/cases/join.yaml")])?;
    let trials: Vec<Trial> = mcxtest::trials(&suite)?;
    assert_eq!(trials[0].name(), "mcptt::group-call/join");
    let case = suite.cases().next().ok_or("no case")?;
    assert!(case.title().starts_with("An idle device") && case.profile() == Profile::Mcptt);
    let mut tester = Tester::reference().with_seed(1).strict();
    let result = std::thread::scope(|scope| scope.spawn(|| tester.run(case)).join()).map_err(|_| "panicked")?;
    assert_eq!((result.id(), result.reason()), (case.id(), ""));
    match result.verdict() {
        Verdict::Pass => {}
        Verdict::Skipped | Verdict::Inconclusive | Verdict::Fail | Verdict::Error => panic!("{result:?}"),
    }
    assert!(Suite::built_in()?.cases().any(|built_in| built_in.id() == case.id()));

    let codec: Codec = Profile::Mcptt.codec().with_dialect(Dialect::Standard);
    let probe = Message::new(MessageType::Probe).with(Ie::GroupId, "sip:g@x");
    assert_eq!(codec.encode(&probe)?, b"\x01\x00\x07sip:g@x");
    let decoded = codec.decode(b"\x01\x00\x07sip:g@x");
    assert_eq!((decoded.message().map(Message::kind), decoded.anomalies().len()), (Some(MessageType::Probe), 0));
    assert_eq!((probe.kind(), probe.get(Ie::GroupId)), (MessageType::Probe, Some(&Value::from("sip:g@x"))));
    let unknown: UnknownName = "mcppt".parse::<Profile>().unwrap_err();
    assert!(unknown.to_string().contains("mcptt"));
    Ok(())
}
