//! The end of a run on a terminal: the causes, what was let pass, and the verdicts by area.

use super::causes::{self, Cause, Place};
use super::console::{self, Style};
use super::{Results, Tally};
use crate::engine::{CaseResult, Verdict};
use crate::text::{counted, inert, joined, shortened};
use std::collections::BTreeMap;
use std::fmt::Write;

/// Further causes get no worked example.
const WORKED: usize = 25;
const WIDTH: usize = 110;
/// Of case ids for each cause. The files have them all.
const MOST_LINES: usize = 6;
const MOST_REASONS: usize = 8;

/// The ladder of each finding that can be a cause's example.
pub type Ladders = BTreeMap<Place, String>;

pub fn text(results: &Results, ladders: &Ladders, style: Style) -> String {
    let mut text = String::new();
    for (index, cause) in results.causes.iter().enumerate() {
        let (result, number) = (&results.cases[cause.example.case], index + 1);
        let verdict = if cause.failed > 0 { Verdict::Fail } else { Verdict::Inconclusive };
        let title = format!("Cause {number} of {}: {}", results.causes.len(), cause.requirement);
        let _ = writeln!(text, "\n{} {}", style.verdict(verdict, &title), cause.reach());
        let example = if index < WORKED {
            let finding = console::deviation(&result.findings[cause.example.finding], result.profile, style);
            let ladder = ladders.get(&cause.example).map_or("", String::as_str);
            format!("In {} {}:\n{finding}{}{ladder}\n", result.profile, result.id, console::device_output(result))
        } else {
            format!("{}\n", inert(&cause.text))
        };
        let (failed, held_up) = cause.cases.split_at(cause.failed);
        text += &console::indented(&(example + &listed("Failed:", failed) + &listed("Held up:", held_up)), 2);
    }
    text += &brief("Warnings", &causes::warnings(&results.cases));
    text += &brief("Tolerated, as the device file asks", &results.tolerated);
    let is_unexplained = |result: &&CaseResult| {
        result.verdict > Verdict::Pass && !result.findings.iter().any(|finding| causes::is_culprit(result, finding))
    };
    text +=
        &reasons("Not shown to be the device's fault", results.cases.iter().filter(is_unexplained).map(|r| &r.reason));
    let skipped = results.cases.iter().filter(|result| result.verdict == Verdict::Skipped);
    text += &reasons("Skipped", skipped.map(|result| &result.reason));
    text += &reasons("Notes", results.cases.iter().flat_map(|result| &result.notes));
    text
}

fn listed(heading: &str, ids: &[String]) -> String {
    let mut lines: Vec<String> = Vec::new();
    for (position, id) in ids.iter().enumerate() {
        let is_full = lines.len() == MOST_LINES;
        match lines.last_mut() {
            Some(line) if line.len() + id.len() < WIDTH => *line += &format!(", {id}"),
            Some(line) if is_full => {
                *line += &format!(" and {} more", ids.len() - position);
                break;
            }
            last => {
                let heading = if last.is_none() { heading } else { "" };
                lines.push(format!("{heading:<9}{id}"));
            }
        }
    }
    lines.iter().map(|line| format!("{}\n", inert(line))).collect()
}

fn brief(heading: &str, causes: &[Cause]) -> String {
    let lines = causes.iter().map(|Cause { requirement, text, cases, .. }| {
        let such = if cases.len() > 1 { format!("{}, such as ", counted(cases.len(), "case")) } else { String::new() };
        format!("  {requirement}, in {such}{}:\n    {}\n", inert(&cases[0]), inert(text))
    });
    if causes.is_empty() { String::new() } else { format!("\n{heading}:\n{}", lines.collect::<String>()) }
}

/// The commonest reasons. Those that differ only in their figures count as one.
fn reasons<'a>(heading: &str, all: impl Iterator<Item = &'a String>) -> String {
    let mut counts = BTreeMap::<String, (usize, &str)>::new();
    for reason in all.map(|reason| reason.lines().next().unwrap_or_default()) {
        counts.entry(reason.replace(|c: char| c.is_ascii_digit() || c == '.', "")).or_insert((0, reason)).0 += 1;
    }
    let mut counts: Vec<_> = counts.into_values().collect();
    counts.sort_by_key(|(count, _)| std::cmp::Reverse(*count));
    let rest: usize = counts.iter().skip(MOST_REASONS).map(|(count, _)| count).sum();
    let rest = (rest > 0).then_some((rest, "for other reasons; -v lists each case"));
    let lines = counts.iter().copied().take(MOST_REASONS).chain(rest);
    let lines = joined(lines.map(|(count, reason)| format!("{count:>6}  {}\n", inert(&shortened(reason, 300)))), "");
    if lines.is_empty() { lines } else { format!("\n{heading}:\n{lines}") }
}

/// The verdicts of each area. An area is the first part of a case's id.
#[derive(Default)]
pub struct Areas(pub Vec<(String, Tally)>);

impl Areas {
    pub fn of(results: &[CaseResult]) -> Areas {
        let mut areas = Areas::default();
        results.iter().for_each(|result| areas.add(result));
        areas
    }

    pub fn name(result: &CaseResult) -> &str {
        result.id.split_once('/').map_or("other", |(area, _)| area)
    }

    pub fn add(&mut self, result: &CaseResult) {
        let name = Areas::name(result);
        let position = self.0.iter().position(|(area, _)| area == name).unwrap_or_else(|| {
            self.0.push((name.to_owned(), Tally::default()));
            self.0.len() - 1
        });
        self.0[position].1.add(result);
    }

    /// Nothing where the closing line says as much.
    pub fn table(&self) -> String {
        let width = self.0.iter().map(|(area, _)| area.len()).max().unwrap_or(0).max("area".len());
        let row = |area: &str, [pass, fail, inconclusive, error, skipped]: [String; 5]| {
            format!("{:<width$} {pass:>7} {fail:>7} {inconclusive:>13} {error:>6} {skipped:>8}\n", inert(area))
        };
        let count = |count: usize| if count == 0 { "-".to_owned() } else { count.to_string() };
        let rows: String = self.0.iter().map(|(area, tally)| row(area, tally.counts().map(count))).collect();
        let heading = row("area", ["passed", "failed", "inconclusive", "error", "skipped"].map(str::to_owned));
        if self.0.len() < 2 { String::new() } else { format!("\n{heading}{rows}") }
    }
}
