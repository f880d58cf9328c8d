//! What a run shows and writes for people, and what it does not lose.

use crate::TWO;
use crate::support::{Folder, list, text};
use serde_json::Value;
use std::collections::BTreeSet;

fn results(folder: &Folder) -> Value {
    serde_json::from_str(&folder.read("out/results.json")).unwrap()
}

#[test]
fn one_bug_that_spoils_a_hundred_cases_is_one_short_cause() {
    let folder = Folder::new();
    let ran = folder.mcxtest("run --profile mcptt --fault ttl-default --seed 1 --out out").exits(1);
    let results = results(&folder);
    let [cause] = list(&results["causes"]) else { panic!("{}", results["causes"]) };
    assert_eq!((text(&cause["requirement"]), text(&cause["text"])), ("monp-ttl", "the IP time-to-live is 64, not 255"));
    let spoiled = list(&results["cases"]).iter().filter(|case| !["pass", "skipped"].contains(&text(&case["verdict"])));
    let spoiled: BTreeSet<_> = spoiled.map(|case| text(&case["id"])).collect();
    assert!(spoiled.len() > 100);
    assert_eq!(list(&cause["cases"]).iter().map(text).collect::<BTreeSet<_>>(), spoiled);
    assert!(ran.stdout.lines().count() < 80, "{}", ran.stdout);
    ran.says("Cause 1 of 1: monp-ttl failed ").says("<== here").says("\ngroup-call ");
}

#[test]
fn the_report_opens_with_the_verdict_and_causes_and_links_each_capture() {
    let folder = Folder::new();
    folder.mcxtest(&format!("{TWO} --fault tfg14-late --out out")).exits(1);
    let page = folder.read("out/report.html");
    let parts =
        ["class=\"headline\"", "id=\"identification\"", "id=\"causes\"", "&lt;== here", "id=\"areas\"", "id=\"cases\""];
    assert!(parts.map(|part| page.find(part).expect(part)).is_sorted());
    let links = regex_lite::Regex::new(r#"href="([^"]*)""#).unwrap();
    let targets: Vec<_> = links.captures_iter(&page).map(|link| link[1].to_owned()).collect();
    for target in &targets {
        let exists = target.strip_prefix('#').map(|id| page.contains(&format!("id=\"{id}\"")));
        assert!(exists.unwrap_or_else(|| folder.path("out").join(target).is_file()), "{target}");
    }
    assert_eq!(targets.iter().filter(|target| target.ends_with(".pcapng")).count(), 2);
}

#[test]
fn each_level_of_detail_adds_to_the_one_before() {
    let folder = Folder::new();
    let shown = |flag: &str| folder.mcxtest(&format!("{TWO} {flag}")).exits(0).stdout;
    let has = |flag| ["group-call/join", "tester -> device  GROUP CALL PROBE"].map(|text| shown(flag).contains(text));
    assert_eq!(["", "-v", "-vv"].map(has), [[false, false], [true, false], [true, true]]);
    assert_eq!(shown("").lines().last(), Some("2 passed, 0 failed (seed 1)"));
}

#[test]
fn fail_fast_stops_at_the_first_failure_and_can_be_resumed() {
    let (folder, run) = (Folder::new(), "run --profile mcptt --case alert/* --fault ttl-default --seed 1 --out out");
    let run = format!("{run} --case group-call/originate");
    folder.mcxtest(&format!("{run} --fail-fast")).exits(1).says("--fail-fast stopped");
    assert_eq!((folder.cases("out").len(), &results(&folder)["finished"]), (1, &Value::Null));
    folder.mcxtest(&format!("{run} --resume")).exits(1);
    assert!(folder.cases("out").len() > 5 && results(&folder)["finished"].is_string());
}

#[test]
fn a_folder_that_another_run_holds_is_refused_untouched() {
    let folder = Folder::new();
    folder.mcxtest(&format!("{TWO} --out out")).exits(0);
    let before = folder.read("out/results.json");
    let other_run = std::fs::File::open(folder.path("out")).unwrap();
    other_run.lock().unwrap();
    for options in ["", "--resume"] {
        folder.mcxtest(&format!("{TWO} --out out {options}")).exits(2).says("out is in use by another run");
    }
    assert_eq!(folder.read("out/results.json"), before);
    other_run.unlock().unwrap();
    folder.mcxtest(&format!("{TWO} --out out")).exits(0);
}

#[test]
fn junit_has_only_the_attributes_that_jenkins_allows() {
    let folder = Folder::new();
    folder.write("skipped.yaml", crate::case_with("steps: [{ skip: no }, { expect: nothing, for: 1s }]"));
    folder.write("failed.yaml", crate::case_with("steps: [{ expect: GROUP CALL PROBE }]").replace("mine", "other"));
    folder.mcxtest("run skipped.yaml failed.yaml --out out").exits(1);
    let junit = folder.read("out/junit.xml");
    let junit = roxmltree::Document::parse(&junit).unwrap();
    for element in junit.descendants().filter(|node| node.is_element()) {
        let allowed: &[&str] = match element.tag_name().name() {
            "testsuites" => &["name", "time", "tests", "failures", "errors"],
            "testsuite" => &["name", "time", "tests", "failures", "errors", "skipped"],
            "testcase" => &["name", "time", "classname"],
            "property" => &["name", "value"],
            "failure" | "error" | "skipped" => &["type", "message"],
            _ => &[],
        };
        assert!(element.attributes().all(|attribute| allowed.contains(&attribute.name())), "{element:?}");
    }
    assert!(junit.descendants().any(|node| node.has_tag_name("skipped")));
}

#[test]
fn show_prints_what_a_result_or_a_finding_names() {
    let folder = Folder::new();
    for (name, file) in [
        ("group-call/join", "group-call/join"),
        ("mcptt::group-call/unknown-ies/tlv", "group-call/unknown-ies"),
        ("check-call", "fragments/check-call"),
        ("testcases/fragments/check-idle.yaml:6", "fragments/check-idle"),
    ] {
        let wanted = std::fs::read_to_string(crate::project(&format!("testcases/{file}.yaml"))).unwrap();
        assert_eq!(folder.mcxtest(&format!("show {name}")).exits(0).stdout, wanted);
    }
    folder.mcxtest("show group-call/jion").exits(2).says("did you mean `group-call/join`?");
}

#[test]
fn fragments_are_listed_with_their_parameters() {
    let folder = Folder::new();
    folder.write("mine.yaml", "format: 1\nfragment: mine\nparameters: { gap: 200ms, count: }\nsteps: [{ wait: $gap }]");
    folder.mcxtest("list fragments mine.yaml").exits(0).says("With: gap = 200ms, count (required)").says("join-call");
    let listed = folder.mcxtest("list fragments --format json").exits(0).json();
    let join = list(&listed).iter().find(|fragment| fragment["id"] == "join-call").unwrap();
    assert_eq!(join["parameters"][1], serde_json::json!({ "name": "started", "default": "$now - 10s" }));
}
