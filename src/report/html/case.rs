//! One case: its findings, its chart, its timers and its messages.

use super::chart::{self, Row, Shape, Tone};
use super::{facts, message};
use crate::engine::{CaseResult, Deviation, Outcome, Role, Verdict};
use crate::report::console::{asides, deviation_rows, limit};
use crate::report::ladder::{self, Rung, Way};
use crate::text::inert;
use maud::{Markup, html};

/// A long chart shows this many rungs from its start, and this many up to its end.
const HEAD: usize = 12;
const TAIL: usize = 24;

/// The id of a case's element.
pub fn anchor(result: &CaseResult) -> String {
    format!("{}:{}:{}", result.profile, result.id, result.seed.0)
}

/// What unfolds under a case's line.
pub fn section(outcome: &Outcome) -> Markup {
    let (result, rungs) = (&outcome.result, ladder::rungs(outcome));
    let left_out = HEAD..rungs.len().saturating_sub(TAIL).max(HEAD);
    let is_shown = |(index, rung): &(usize, &Rung)| !left_out.contains(index) || is_blamed(result, rung);
    let shown: Vec<_> = rungs.iter().enumerate().filter(is_shown).collect();
    let id = |rung: &Rung| rung.frame.map(|frame| format!("{}:{frame}", anchor(result)));
    let mut rows = Vec::new();
    for (position, (index, rung)) in shown.iter().enumerate() {
        if let gap @ 1.. = position.checked_sub(1).map_or(0, |before| index - shown[before].0 - 1) {
            rows.push(Row::remark(format!("{gap} more; the capture has them"), Tone::Faint));
        }
        rows.push(Row { target: id(rung), window: timing_window(result, rung, &rows), ..row(result, rung) });
    }
    // A step that failed on silence has no message to mark.
    if let Some(finding) = result.findings.first().filter(|f| result.verdict > Verdict::Pass && f.frame.is_none()) {
        rows.push(Row { time: Some(result.duration), ..Row::remark(finding.text.clone(), Tone::Wrong) });
    }
    html! {
        (findings(result))
        @if !rows.is_empty() { (chart::sequence(&["tester".to_owned(), "device".to_owned()], &rows, 470)) }
        @if !result.timings.is_empty() { h3 { "Timers" } (chart::timers(&result.timings)) }
        @if shown.iter().any(|(_, rung)| rung.frame.is_some()) {
            div.messages {
                h3 { "Messages" }
                @for (_, rung) in shown {
                    @if let (Some(id), Some(frame), Some(datagram), Some(decoded)) = (id(rung), rung.frame, rung.entry.what.datagram(), &rung.decoded) {
                        (message(&id, &format!("frame {frame}: {} ({})", rung.label, rung.entry.role), datagram, decoded))
                    }
                }
            }
        }
    }
}

/// The part of a section that the result alone can give.
pub fn findings(result: &CaseResult) -> Markup {
    html! {
        @if !result.is_told_by_findings() { p { (inert(&result.reason)) } }
        @for finding in &result.findings { (deviation(finding, result)) }
        @for aside in asides(result) { p.aside { (inert(&aside)) } }
        @if !result.device_output_end.is_empty() {
            h3 { "The end of the device's output" }
            pre { @for line in &result.device_output_end { (inert(line)) "\n" } }
        }
    }
}

pub fn deviation(finding: &Deviation, result: &CaseResult) -> Markup {
    html! {
        div class={ "finding " (finding.severity) } {
            p { span.badge { (finding.severity) } " " strong { (inert(&finding.text)) } }
            (facts(deviation_rows(finding, result.profile)))
        }
    }
}

fn is_blamed(result: &CaseResult, rung: &Rung) -> bool {
    let in_finding = |finding: &Deviation| finding.frame.is_some() && finding.frame == rung.frame;
    matches!(rung.entry.role, Role::Deviation)
        || (result.verdict > Verdict::Pass && result.findings.iter().any(in_finding))
}

fn row(result: &CaseResult, rung: &Rung) -> Row {
    let shape = match rung.way {
        Way::ToDevice => Shape::Arrow(0, 1),
        Way::FromDevice => Shape::Arrow(1, 0),
        Way::User => Shape::Action(1),
        Way::FromStranger | Way::Remark => Shape::Remark,
    };
    let tone = match rung.entry.role {
        _ if is_blamed(result, rung) => Tone::Wrong,
        Role::Step(_) => Tone::Plain,
        _ => Tone::Faint,
    };
    let label = rung.frame.map_or(rung.label.clone(), |frame| format!("{frame}. {}", rung.label));
    Row { time: Some(rung.time), shape, label, tone, target: None, window: None }
}

fn timing_window(result: &CaseResult, rung: &Rung, above: &[Row]) -> Option<(usize, String)> {
    let timing = result
        .timings
        .iter()
        .find(|timing| rung.way == Way::FromDevice && timing.from + timing.measured == rung.time)?;
    let rows_up = 1 + above.iter().rev().position(|row| row.time.is_none_or(|time| time <= timing.from))?;
    Some((rows_up, format!("{}\n{}; limit {}", inert(&timing.name), timing.measured, limit(timing))))
}
