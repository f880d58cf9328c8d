//! What other programs make of our output: tshark, a browser, and the example adapter.

use crate::support::{Folder, Ran, capture_of_probe, project, text};
use crate::{succeeds, trial};
use libtest_mimic::Trial;
use serde_json::json;
use std::collections::BTreeSet;
use std::fs;
use std::process::Command;

pub fn trials() -> Vec<Trial> {
    let has = |tool| succeeds(&format!("command -v {tool}"));
    vec![
        trial("tshark::decodes_floor_control", has("tshark"), tshark_decodes_floor_control),
        trial("chromium::run_report_shows_markup_as_text", has("chromium"), run_report),
        trial("chromium::check_report_shows_markup_as_text", has("chromium"), check_report),
        trial("chromium::report_prints_every_finding", has("chromium") && has("pdftotext"), printed_report),
        trial("chromium::filters_hide_the_other_cases", has("chromium"), filters),
        trial("adapter::answers_each_request", has("python3"), adapter_answers_each_request),
    ]
}

/// The RTCP APP subtypes of TS 24.380.
const SUBTYPES: [(&str, &str); 7] = [
    ("FLOOR REQUEST", "0"),
    ("FLOOR GRANTED", "1"),
    ("FLOOR TAKEN", "2"),
    ("FLOOR DENY", "3"),
    ("FLOOR RELEASE", "4"),
    ("FLOOR QUEUE POSITION REQUEST", "8"),
    ("FLOOR QUEUE POSITION INFO", "9"),
];

fn tshark_decodes_floor_control() {
    let folder = Folder::new();
    folder.mcxtest("run --profile mcptt --case floor/* --seed 1 --out out").exits(0);
    // tshark is slow to start, so it reads all the evidence as the sections of one file.
    let (mut all, mut ours) = (Vec::new(), Vec::new());
    // One sends what is malformed on purpose, and tshark gives the two messages of the other one line.
    let unusual = ["odd-requests", "two-messages-in-a-datagram"];
    for case in folder.cases("out").iter().filter(|it| !unusual.iter().any(|id| text(&it["capture"]).contains(id))) {
        let capture = folder.path("out").join(text(&case["capture"]));
        all.extend(fs::read(&capture).unwrap());
        let lines = folder.mcxtest_on("decode --format json", &capture).exits(0).json_lines();
        ours.extend(lines.into_iter().filter(|line| line["message"].as_str().is_some_and(|m| m.starts_with("FLOOR"))));
    }
    folder.write("all.pcapng", all);
    let fields =
        "ip.src rtcp.app.subtype rtcp.ssrc.identifier rtcp.app_data.mcptt.user_id rtcp.length_check _ws.malformed";
    let mut tshark = folder.command("tshark");
    tshark.args(["-n", "-r", "all.pcapng", "-d", "udp.port==1024-65535,rtcp", "-Y", r#"rtcp.app.name == "MCPT""#]);
    tshark.args(["-T", "fields"]).args(fields.split(' ').flat_map(|field| ["-e", field]));
    let theirs = Ran::of(&mut tshark).exits(0).stdout;
    assert_eq!(theirs.lines().count(), ours.len());
    let mut seen = BTreeSet::new();
    for (theirs, ours) in theirs.lines().zip(&ours) {
        let (_, subtype) = SUBTYPES.iter().find(|(name, _)| ours["message"] == *name).expect("a known message");
        let (ssrc, user) = (ours["ies"]["ssrc"].as_u64().unwrap(), ours["ies"]["user_id"].as_str().unwrap_or(""));
        // Wireshark prints a true flag as 1 or as True, by version.
        let theirs = theirs.replace("\tTrue\t", "\t1\t");
        assert_eq!(theirs, format!("{}\t{subtype}\t{ssrc:#010x}\t{user}\t1\t", text(&ours["source"])), "{ours}");
        seen.insert(*subtype);
    }
    assert!(["0", "1", "2", "3", "4", "9"].iter().all(|subtype| seen.contains(subtype)), "only {seen:?} were sent");
}

/// If a browser took this for markup, the page would gain an element and the word `injected`.
const MARKUP: &str =
    "sip:'\"></title></text></svg><marquee>x</marquee><script>document.write('inj'+'ected')</script>@x";

fn run_report() {
    let folder = Folder::new();
    let quoted = serde_json::to_string(MARKUP).unwrap();
    let case = format!(
        "format: 1\nid: markup\ntitle: {quoted}\nprofiles: [mcptt]\nrequirements: [probe-answered]\nsteps:\n\
         - send: GROUP CALL PROBE\n  ies: {{ group_id: {quoted} }}\n- expect: GROUP CALL ANNOUNCEMENT\n  within: 1s\n"
    );
    folder.write("case.yaml", case);
    folder.mcxtest("run case.yaml --seed 1 --out out").exits(1);
    let page = page_with_inert_markup(&folder);
    assert!(page.contains("<svg") && page.contains("probe-answered"), "{page}");
}

fn check_report() {
    let folder = Folder::new();
    folder.write("trial.pcap", capture_of_probe(MARKUP));
    folder.mcxtest("check trial.pcap --out out").exits(1);
    let page = page_with_inert_markup(&folder);
    assert!(page.contains("monp-ttl"), "{page}");
}

/// On screen no case is unfolded.
fn printed_report() {
    let folder = Folder::new();
    let case = |id: &str, requirement: &str| {
        format!(
            "format: 1\nid: {id}\ntitle: t\nprofiles: [mcptt]\nrequirements: [{requirement}]\n\
             steps: [{{ expect: GROUP CALL PROBE, within: 1s }}]\n"
        )
    };
    folder.write("fails.yaml", case("fails", "probe-sent"));
    folder.write("warns.yaml", case("warns", "unknown-ie-skipped"));
    folder.mcxtest("run fails.yaml warns.yaml --seed 4711 --repeat 21 --out out").exits(1);
    let print = ["--no-pdf-header-footer", "--print-to-pdf=report.pdf", "out/report.html"];
    Ran::of(browser(&folder).args(print)).exits(0);
    let paper = Ran::of(folder.command("pdftotext").args(["-layout", "report.pdf", "-"])).exits(0).stdout;
    // Once for each seed, and a failure once more as the example of its cause.
    for (file, count) in [("fails.yaml:6", 22), ("warns.yaml:6", 21)] {
        assert_eq!(paper.matches(file).count(), count, "{paper}");
    }
    assert!(paper.contains("End of report"), "{paper}");
    // Older versions print nothing in the margins.
    let pages: Vec<_> = paper.split_terminator('\u{c}').collect();
    if paper.contains(&format!("1 of {}\n", pages.len())) {
        assert!(pages.iter().all(|page| page.contains("Z/4711")), "a page does not name its report: {paper}");
    }
}

fn filters() {
    let folder = Folder::new();
    let cases = "--case group-call/join --case group-call/release --case priority-id/stale-emergency-is-corrected";
    folder.mcxtest(&format!("run --profile mcptt-priority-id {cases} --fault tfg14-late --seed 1 --out out")).exits(1);
    let user = r#"<script>
        const change = (selector, values) => {
            Object.assign(document.querySelector(selector), values).dispatchEvent(new Event("input", { bubbles: true }));
            return [...document.querySelectorAll(".case")].filter(item => item.checkVisibility()).map(item => item.dataset.verdict);
        };
        const search = value => change("[type=search]", { value });
        document.body.textContent = [search(""), search("CALL/JOIN"), search(""), change("[value=pass]", { checked: false })].join("|");
        </script>"#;
    folder.write("used.html", folder.read("out/report.html") + user);
    Ran::of(browser(&folder).args(["--dump-dom", "used.html"]))
        .exits(0)
        .says(">fail,pass,pass|pass|fail,pass,pass|fail<");
}

fn browser(folder: &Folder) -> Command {
    let mut chromium = folder.command("chromium");
    chromium.args(["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]);
    chromium.args(["--disable-background-networking", "--disable-component-update"]);
    chromium.arg("--host-resolver-rules=MAP * ~NOTFOUND");
    // Chromium does not start as root with its sandbox on.
    chromium.args(succeeds("[ $(id -u) = 0 ]").then_some("--no-sandbox"));
    chromium.arg(format!("--user-data-dir={}", folder.path("profile").display()));
    chromium
}

/// The document as the browser holds it after loading `out/report.html`.
fn page_with_inert_markup(folder: &Folder) -> String {
    let page = Ran::of(browser(folder).arg("--dump-dom").arg(folder.path("out/report.html"))).exits(0).stdout;
    assert!(page.contains("&lt;marquee&gt;x&lt;/marquee&gt;"), "the text is not shown: {page}");
    assert!(!page.contains("injected"), "the script ran: {page}");
    // Some versions leave `<` as it is in an attribute's value, where it is inert.
    let outside_attributes = regex_lite::Regex::new(r#"="[^"]*""#).unwrap().replace_all(&page, "");
    assert!(!outside_attributes.contains("<marquee"), "the text became an element: {page}");
    page
}

fn adapter_answers_each_request() {
    let folder = Folder::new();
    let actions =
        json!({ "start_group_call": ["touch", "{group}"], "accept": ["echo", "chatter"], "release": ["false"] });
    folder.write("actions.json", actions.to_string());
    let group = "sip:$(echo a); b@example.org";
    let start = json!({ "action": "start_group_call", "group": group }).to_string();
    let requests = [&start, r#"{"action":"release"}"#, "junk", r#"{"action":"reset"}"#, r#"{"action":"accept"}"#];
    folder.write("requests", requests.join("\n"));
    let mut adapter = folder.command("python3");
    adapter.arg(project("examples/adapter/adapter.py")).arg("actions.json");
    let replies = Ran::of(adapter.stdin(fs::File::open(folder.path("requests")).unwrap())).exits(0).json_lines();
    let [started, failed, junk, unknown, accepted] = &replies[..] else { panic!("{replies:?}") };
    assert_eq!([started, accepted], [&json!({ "ok": true }); 2]);
    assert!(folder.path(group).exists(), "the group must arrive as one argument, which no shell has read");
    assert!([failed, junk].iter().all(|reply| reply["ok"] == false && reply["error"].is_string()), "{replies:?}");
    assert_eq!(*unknown, json!({ "ok": false, "unsupported": true }));
}
