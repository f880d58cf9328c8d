//! The report of a run of cases.

use super::case::{anchor, findings};
use super::{badge, chart, facts, on_each_page, overview, page, particulars};
use crate::engine::{CaseResult, Verdict};
use crate::report::summary::Ladders;
use crate::report::{Origin, Results, Tally};
use crate::spec::{Detail, OfficialCase, Profile, Requirement, Strictness};
use crate::text::{Named, inert, joined};
use maud::{Markup, html};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use std::collections::{BTreeMap, BTreeSet};

/// A run of many seeds lists this many cases, the worst first.
const LISTED_CASES: usize = 3000;

const PARTS: [(&str, &str); 8] = [
    ("identification", "Identification"),
    ("causes", "Causes"),
    ("areas", "Areas"),
    ("cases", "Cases"),
    ("timers", "Timers"),
    ("coverage", "Coverage"),
    ("rule", "Decision rule"),
    ("files", "Case files"),
];

/// `sections` holds the unfolded part of each case that has one, by its position in the results.
pub fn render(results: &Results, sections: &BTreeMap<usize, Markup>, ladders: &Ladders) -> String {
    let mut order: Vec<_> = results.cases.iter().enumerate().collect();
    order.sort_by_key(|(_, result)| (std::cmp::Reverse(result.verdict), result.findings.is_empty()));
    order.truncate(LISTED_CASES);
    let profiles: BTreeSet<Profile> = results.cases.iter().map(|result| result.profile).collect();
    let body = html! {
        (on_each_page(results.details.get(&Detail::Id).unwrap_or(&run_id(results))))
        h1 { "Conformance test report" }
        p { (inert(&results.device)) ", " (joined(&profiles, ", ")) }
        p.headline { (badge(results.summary.worst())) " " (results.summary) }
        @if results.finished.is_none() { p.anomaly { "This run did not finish. The report holds the cases that did." } }
        @if let Some(caveat) = &results.caveat { p.anomaly { "Note: " (inert(caveat)) "." } }
        nav { @for (id, name) in PARTS { a href={ "#" (id) } { (name) } } }
        h2 #identification { "Identification" }
        (identification(results, &profiles))
        (particulars(&results.details))
        (overview::causes(results, ladders))
        (overview::areas(results))
        h2 #cases { "Cases" }
        div.filters hidden {
            @for verdict in Verdict::ALL.iter().rev().filter(|verdict| results.cases.iter().any(|r| r.verdict == **verdict)) {
                label { input type="checkbox" value=(verdict) checked; " " (verdict) }
            }
            input type="search" placeholder="Filter by id, title, profile, clause or requirement" aria-label="Filter";
        }
        @for (index, result) in &order {
            (case(result, sections.get(index)))
        }
        @if results.cases.len() > order.len() { p.aside { "results.json holds the other " (results.cases.len() - order.len()) " cases." } }
        h2 #timers { "Measured timers" }
        p.aside { "Green is the limit, yellow the allowance; each dot is one measurement." }
        (chart::timers(results.cases.iter().flat_map(|result| &result.timings).filter(|timing| timing.name.starts_with('T'))))
        div #coverage { @for profile in &profiles { (coverage(results, *profile)) (official(results, *profile)) } }
        h2 #rule { "Decision rule" }
        (decision_rule(results))
        h2 #files { "Case files" }
        table.grid { thead { tr { th { "File" } th { "SHA-256" } } } @for (name, hash) in &results.files { tr { td { (inert(name)) } td.hash.tight { (hash) } } } }
    };
    page(&format!("mcxtest report: {}", results.device), body)
}

fn case(result: &CaseResult, section: Option<&Markup>) -> Markup {
    let CaseResult { id, profile, title, verdict, requirements, clauses, capture, capture_sha256, .. } = result;
    let words = format!("{id} {title} {profile} {} {}", joined(requirements, " "), joined(clauses, " "));
    let setting = result.setting.clone().map(|setting| ("Setting", setting));
    let tries = result.tries.iter().filter_map(|tried| tried.capture.as_ref());
    html! {
        details.case.notable[*verdict > Verdict::Pass || !result.findings.is_empty()] data-verdict=(verdict) data-words=(inert(&words)) {
            summary {
                (badge(*verdict)) " " @if result.warnings().next().is_some() { span.badge.warning { "warning" } " " }
                code { (profile) " " (id) } " " span.title { (inert(title)) }
            }
            div id=(anchor(result)) {
                @if let Some(section) = section { (section) } @else { (findings(result)) }
                div.aside { (facts([("Clauses", joined(clauses, ", ")), ("Seed", result.seed.0.to_string())].into_iter().chain(setting))) }
                @if let Some((path, hash)) = capture.as_ref().zip(capture_sha256.as_ref()) { p.aside { "Capture: " (file(path)) ", SHA-256 " (inert(hash)) } }
                @if let Some(path) = &result.device_output { p.aside { "The device's output: " (file(path)) } }
                @for path in tries { p.aside { "An earlier try: " (file(path)) } }
            }
        }
    }
}

/// A link to a file in the report's folder. The path can come from a results file, so it is kept relative.
fn file(path: &str) -> Markup {
    const UNSAFE: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'+').remove(b'.').remove(b'_');
    html! { a href=(utf8_percent_encode(path.trim_start_matches('/'), UNSAFE)) { (inert(path)) } }
}

fn coverage(results: &Results, profile: Profile) -> Markup {
    let rows = Requirement::ALL
        .iter()
        .filter(|requirement| requirement.applies_to(profile) && **requirement != Requirement::KeepsRunning)
        .map(|requirement| {
            let citing = results
                .cases
                .iter()
                .filter(|result| result.profile == profile && result.requirements.contains(requirement));
            (requirement, citing.collect::<Vec<_>>())
        });
    let (run, unselected): (Vec<_>, Vec<_>) = rows.partition(|(_, citing)| !citing.is_empty());
    html! {
        h2 { "Clause coverage: " (profile) }
        p.aside { "Clauses are of " (profile.document()) ". Each row shows the worst verdict among the cases that cite it." }
        table.grid {
            thead { tr { th { "Clause" } th { "Requirement" } th { "Basis" } th { "Cases" } th { "Verdict" } } }
            @for (requirement, citing) in run {
                @let tally = Tally::of(citing.iter().copied());
                @let skipped: BTreeSet<_> = citing.iter().filter(|result| result.verdict == Verdict::Skipped).map(|result| &result.reason).collect();
                tr {
                    td.tight { (requirement.clause(profile)) }
                    td { (requirement.text()) @for reason in skipped { br; span.aside { "Skipped: " (inert(reason)) } } }
                    td.tight { (requirement.basis(profile)) }
                    td.tight { (citing.len() - tally.skipped) " of " (citing.len()) }
                    td { @if let Some(worst) = citing.iter().max_by_key(|result| result.verdict) { a href={ "#" (anchor(worst)) } { (badge(worst.verdict)) } } }
                }
            }
        }
        @if !unselected.is_empty() {
            p.aside { "No selected case cites: " (joined(unselected.iter().map(|(r, _)| format!("{r} ({})", r.clause(profile))), ", ")) "." }
        }
    }
}

fn official(results: &Results, profile: Profile) -> Markup {
    let purposes = OfficialCase::of(profile).flat_map(|case| case.each_purpose().map(move |purpose| (case, purpose)));
    let rows = purposes.map(|(case, (purpose, text))| {
        let derived =
            results.cases.iter().filter(|result| result.profile == profile && result.derived_from.contains(&purpose));
        (case, derived.collect::<Vec<_>>(), purpose, text)
    });
    let rows: Vec<_> = rows.filter(|(_, derived, ..)| !derived.is_empty()).collect();
    html! {
        @if let Some((case, ..)) = rows.first() {
            h2 { "Cases derived from the test purposes of " (case.document()) }
            p.aside { "These are not the official test cases. Each row shows the worst verdict among the cases derived from it." }
            table.grid {
                thead { tr { th { "Derived from" } th { "Subject" } th { "Cases" } th { "Verdict" } } }
                @for (case, derived, purpose, text) in &rows {
                    tr {
                        td.tight { (purpose) }
                        td { (case.title) ": " (text) }
                        td.tight { (derived.iter().filter(|result| result.verdict != Verdict::Skipped).count()) " of " (derived.len()) }
                        td { @if let Some(worst) = derived.iter().max_by_key(|result| result.verdict) { a href={ "#" (anchor(worst)) } { (badge(worst.verdict)) } } }
                    }
                }
            }
        }
    }
}

/// Stands in for the laboratory's report number.
fn run_id(results: &Results) -> String {
    format!("{}/{}", results.started, results.seed.0)
}

fn identification(results: &Results, profiles: &BTreeSet<Profile>) -> Markup {
    let link = match results.link {
        Origin::Virtual => "against the built-in reference UE, in virtual time",
        Origin::Udp => "against the device, over IP",
        Origin::Lockstep => "against the device's stack, in lockstep on a virtual clock",
        Origin::Recording => "judged again from recorded evidence",
    };
    let generated = (!results.details.contains_key(&Detail::Id)).then(|| ("Run", run_id(results)));
    let rows = [
        ("Device", results.device.clone()),
        (
            "Method",
            format!("scripted cases derived from {}, {link}", joined(profiles.iter().map(|p| p.document()), " and ")),
        ),
        ("Tool", results.tool.clone()),
        ("Seed", results.seed.0.to_string()),
        ("Testing began", results.started.clone()),
        ("Ended and issued", results.finished.clone().unwrap_or_else(|| "did not finish".to_owned())),
    ];
    let dialect = (!results.dialect_properties.is_empty())
        .then(|| ("Dialect, not judged", results.dialect_properties.join("; ")));
    facts(
        generated
            .into_iter()
            .chain(rows)
            .chain(dialect)
            .chain(results.fault.clone().map(|fault| ("Seeded fault", fault))),
    )
}

fn decision_rule(results: &Results) -> Markup {
    let timings = results.cases.iter().flat_map(|result| &result.timings);
    html! {
        p { "A delay passes if it lies within the specification's limit plus the allowance. It fails if it lies outside "
            "by more than the tester's measured uncertainty. In between it is inconclusive, as is any deviation in a "
            "preamble or one that the tester's own lateness or packet loss could explain." }
        (facts([
            ("Allowance", results.allowance.clone()),
            ("Largest uncertainty", timings.map(|timing| timing.uncertainty).max().unwrap_or_default().to_string()),
            ("Single-source requirements", if results.strictness == Strictness::Strict { "fail" } else { "warn" }.to_owned()),
        ]))
    }
}
