//! What a report opens with: the causes, and the verdicts by area.

use super::badge;
use super::case::{anchor, deviation};
use crate::engine::{CaseResult, Verdict};
use crate::report::Results;
use crate::report::causes::{self, Cause};
use crate::report::summary::{Areas, Ladders};
use crate::text::{counted, inert};
use maud::{Markup, html};

pub fn causes(results: &Results, ladders: &Ladders) -> Markup {
    let worst =
        |id: &String| results.cases.iter().filter(|result| result.id == *id).max_by_key(|result| result.verdict);
    let links = |heading: &str, ids: &[String]| {
        html! {
            @if !ids.is_empty() {
                p.aside { (heading) ": " @for (position, result) in ids.iter().filter_map(worst).enumerate() {
                    @if position > 0 { ", " } (link(result))
                } }
            }
        }
    };
    html! {
        h2 #causes { "Causes" }
        @if results.causes.is_empty() { p { "No case was failed or held up by something that the device did." } }
        @for (index, cause) in results.causes.iter().enumerate() {
            @let result = &results.cases[cause.example.case];
            details.cause open[index < 5] {
                summary {
                    (badge(if cause.failed > 0 { Verdict::Fail } else { Verdict::Inconclusive })) " "
                    strong { (index + 1) ". " (cause.requirement) } " " (cause.reach()) ": " span.title { (inert(&cause.text)) }
                }
                div {
                    p { "In " (link(result)) ":" }
                    (deviation(&result.findings[cause.example.finding], result))
                    @if let Some(ladder) = ladders.get(&cause.example) { pre.ladder { (ladder.trim_start_matches('\n')) } }
                    (links("Failed", &cause.cases[..cause.failed]))
                    (links("Held up", &cause.cases[cause.failed..]))
                }
            }
        }
        (brief("Tolerated, as the device file asks", &results.tolerated, results))
        (brief("Warnings", &causes::warnings(&results.cases), results))
    }
}

fn link(result: &CaseResult) -> Markup {
    html! { a href={ "#" (anchor(result)) } { (result.id) } }
}

fn brief(heading: &str, causes: &[Cause], results: &Results) -> Markup {
    html! {
        @if !causes.is_empty() {
            h3 { (heading) }
            table.grid { @for cause in causes {
                tr {
                    td.tight { (cause.requirement) }
                    td { (inert(&cause.text)) " (" (link(&results.cases[cause.example.case])) ")" }
                    td.tight { (counted(cause.cases.len(), "case")) }
                }
            } }
        }
    }
}

pub fn areas(results: &Results) -> Markup {
    html! {
        h2 #areas { "Verdicts by area" }
        table.grid {
            thead { tr { @for name in ["Area", "Passed", "Failed", "Inconclusive", "In error", "Skipped", "Verdict"] { th { (name) } } } }
            @for (area, tally) in Areas::of(&results.cases).0 {
                @let worst = results.cases.iter().filter(|result| Areas::name(result) == area).max_by_key(|result| result.verdict);
                tr {
                    td { (inert(&area)) }
                    @for count in tally.counts() { td { (count) } }
                    td { @if let Some(worst) = worst { a href={ "#" (anchor(worst)) } { (badge(worst.verdict)) } } }
                }
            }
        }
    }
}
