//! `mcxtest explore`, through the program.

#[allow(dead_code)]
mod support;

use mcxtest::libtest_mimic::{self, Arguments};
use serde_json::Value;
use std::collections::BTreeSet;
use std::fs;
use std::time::Duration;
use support::{Folder, PROGRAM, list, text};

/// The search is bounded by steps, so that it goes the same way on any machine.
const BOUNDS: &str = "--seed 1 --duration 10min --steps";

fn lockstep_device(folder: &Folder, fault: &str, more: &str) {
    let command = ["ue", "--lockstep", "--device", "device.yaml", "--fault", fault];
    let command = [&[PROGRAM], &command[..if fault.is_empty() { 4 } else { 6 }]].concat();
    let file = format!(
        "format: 1\naddress: 192.0.2.2\nuser_id: sip:radio@example.net\ntester: {{ address: 192.0.2.1 }}\n\
         group: {{ id: 'sip:crew@example.net', address: 239.255.1.1 }}\nlink: lockstep\n\
         control: {{ command: {command:?} }}\n{more}\n"
    );
    folder.write("device.yaml", file);
}

fn written_cases(folder: &Folder) -> Vec<String> {
    let files = fs::read_dir(folder.path("out/cases")).into_iter().flatten();
    files.map(|file| fs::read_to_string(file.unwrap().path()).unwrap()).collect()
}

#[test]
fn a_correct_device_passes_and_the_coverage_is_reported() {
    let folder = Folder::new();
    lockstep_device(&folder, "", "");
    folder
        .mcxtest(&format!("explore --device device.yaml --strict --out out {BOUNDS} 5000"))
        .exits(0)
        .says("stopped timers");
    let coverage: Value = serde_json::from_str(&folder.read("out/coverage.json")).unwrap();
    let areas: Vec<_> =
        list(&coverage["areas"]).iter().filter(|area| area["transitions"]["reached"].as_u64() > Some(10)).collect();
    let areas: Vec<_> = areas.into_iter().map(|area| text(&area["area"])).collect();
    assert_eq!(areas, ["group-call", "private-call", "broadcast", "alert", "floor"]);
    assert_eq!((&coverage["unrepeated"], &coverage["withdrawn"]), (&0.into(), &0.into()));
    assert_eq!((text(&folder.cases("out")[0]["verdict"]), written_cases(&folder).len()), ("pass", 0));
}

#[test]
fn each_symptom_becomes_one_short_case_that_the_device_fails_and_the_reference_passes() {
    let folder = Folder::new();
    lockstep_device(&folder, "tfp2-outlives-accept", "");
    folder.mcxtest(&format!("explore --device device.yaml --tag private-call --out out {BOUNDS} 6000")).exits(1);
    let cases = written_cases(&folder);
    // This fault ends a call early, which shows in several ways. A title names the symptom.
    let symptoms: BTreeSet<_> = cases.iter().filter_map(|it| it.lines().find(|it| it.starts_with("title:"))).collect();
    assert_eq!((symptoms.len(), folder.cases("out").len()), (cases.len(), cases.len()), "{cases:?}");
    for case in &cases {
        assert!(case.matches("- send:").count() + case.matches("- user:").count() <= 6, "{case}");
    }
    folder.mcxtest("lint out/cases").exits(0);
    folder.mcxtest("run out/cases --device device.yaml --repeat 5").exits(1).says("0 passed");
    folder.mcxtest("run out/cases --strict").exits(0);
    folder.mcxtest("run out/cases --strict --vary --repeat 40").exits(0);
    folder.mcxtest("run --capture out/captures").exits(1);
}

#[test]
fn a_second_search_sets_the_cases_of_the_first_aside_and_leaves_the_users_own() {
    let folder = Folder::new();
    folder
        .mcxtest(&format!("explore --fault tfp2-outlives-accept --tag private-call --first --out out {BOUNDS} 20000"))
        .exits(1);
    folder.write("out/cases/mine.yaml", "mine");
    folder.mcxtest(&format!("explore --out out {BOUNDS} 100")).exits(0);
    assert_eq!(written_cases(&folder), ["mine"]);
    assert_eq!(fs::read_dir(folder.path("out/earlier/1/cases")).unwrap().count(), 1);
}

#[test]
fn a_weak_requirement_warns_unless_strict() {
    let folder = Folder::new();
    let search =
        format!("explore --fault rejected-broadcast-forgotten --tag broadcast --profile mcptt --first {BOUNDS} 20000");
    folder.mcxtest(&search).exits(3).says("1 warning");
    folder.mcxtest(&format!("{search} --strict")).exits(1);
}

#[test]
fn what_cannot_be_explored_is_refused_with_the_reason() {
    let folder = Folder::new();
    folder.mcxtest("explore --profile mcptt-on-network").exits(2).says("off-network");
    folder.mcxtest("explore --profile mcvideo --tag floor").exits(2).says("none of those areas");
    folder.mcxtest("explore --duration 0s").exits(2);
    folder.mcxtest("explore --profile mcptt --fault tfg14-late").exits(2).says("another profile");
    lockstep_device(&folder, "", "supports: [group-call]");
    folder.mcxtest("explore --device device.yaml --tag alert").exits(2).says("supports none of the areas");
}

#[test]
fn the_library_offers_a_search_as_one_test() {
    let test = mcxtest::exploration(Duration::from_millis(200)).unwrap();
    assert_eq!(test.name(), "explore");
    assert_eq!(libtest_mimic::run(&Arguments::default(), vec![test]).num_passed, 1);
}
