//! Results for a terminal. Colour is added only where `Style` allows it.

use super::{hints, ladder};
use crate::engine::{CaseResult, Deviation, Measurement, Outcome, Verdict};
use crate::spec::{Basis, Profile, Severity};
use crate::text::{inert, shortened};
use crate::time::Span;
use colored::{Color, Colorize};
use std::fmt::Write;

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// Colour, if standard output is a terminal and NO_COLOR is not set.
    Terminal,
    Plain,
}

impl Style {
    pub fn paint(self, text: &str, colour: Color) -> String {
        if self == Style::Plain { text.to_owned() } else { text.color(colour).bold().to_string() }
    }

    pub fn verdict(self, verdict: Verdict, text: &str) -> String {
        let colour = match verdict {
            Verdict::Pass => Color::Green,
            Verdict::Fail => Color::Red,
            Verdict::Inconclusive => Color::Yellow,
            Verdict::Error => Color::Magenta,
            Verdict::Skipped => Color::Cyan,
        };
        self.paint(text, colour)
    }

    pub fn severity(self, severity: Severity) -> String {
        self.paint(&severity.to_string(), if severity == Severity::Fail { Color::Red } else { Color::Yellow })
    }
}

/// The verdict of a case and its reason, on one line.
pub fn line(result: &CaseResult, style: Style) -> String {
    let reason = shortened(result.reason.lines().next().unwrap_or_default(), 200);
    format!("{}{}{}\n", heading(result, style), if reason.is_empty() { "" } else { ": " }, inert(&reason))
}

fn heading(result: &CaseResult, style: Style) -> String {
    let word = style.verdict(result.verdict, &format!("{:<12}", result.verdict.to_string().to_uppercase()));
    format!("{word} {:<17} {}", result.profile, result.id)
}

/// The verdict line of a case, and below it whatever explains the verdict.
pub fn case(outcome: &Outcome, style: Style) -> String {
    let result = &outcome.result;
    if result.verdict == Verdict::Skipped && result.findings.is_empty() {
        return format!("{}: {}\n", heading(result, style), result.reason);
    }
    let ladder =
        if result.verdict > Verdict::Pass { ladder::text(outcome, result.findings.first()) } else { String::new() };
    let details = indented(&(explanation(result, style) + &ladder), 4);
    format!("{}\n{details}{}", heading(result, style), if details.is_empty() { "" } else { "\n" })
}

pub fn indented(text: &str, by: usize) -> String {
    text.lines().map(|line| if line.is_empty() { "\n".to_owned() } else { format!("{:by$}{line}\n", "") }).collect()
}

/// The end of what the device printed.
pub fn device_output(result: &CaseResult) -> String {
    let lines: String = result.device_output_end.iter().map(|line| format!("  | {}\n", inert(line))).collect();
    if lines.is_empty() { lines } else { format!("the device's output ends:\n{lines}") }
}

/// What else a reader should know of a verdict.
pub fn asides(result: &CaseResult) -> Vec<String> {
    let tolerated = result.tolerated.iter().map(|found| format!("tolerated ({}): {}", found.requirement, found.text));
    let tries =
        (1..).zip(&result.tries).map(|(number, tried)| format!("try {number} was {}: {}", tried.verdict, tried.reason));
    tolerated.chain(tries).chain(result.notes.iter().map(|note| format!("note: {note}"))).collect()
}

/// Why a case has its verdict; nothing for a clean pass.
pub fn explanation(result: &CaseResult, style: Style) -> String {
    let mut text = String::new();
    if result.verdict != Verdict::Pass {
        let _ = writeln!(text, "{}", inert(&result.title));
        if !result.is_told_by_findings() {
            let _ = writeln!(text, "{}", result.reason);
        }
    }
    for finding in &result.findings {
        text += &deviation(finding, result.profile, style);
    }
    text.extend(asides(result).iter().map(|aside| format!("{}\n", inert(aside))));
    text + &device_output(result)
}

pub fn deviation(finding: &Deviation, profile: Profile, style: Style) -> String {
    let rows =
        deviation_rows(finding, profile).into_iter().map(|(name, value)| format!("  {name:<12} {}\n", inert(&value)));
    format!("{}: {}\n{}", style.severity(finding.severity), inert(&finding.text), rows.collect::<String>())
}

/// All that a reader needs to know about a finding, besides its text.
pub fn deviation_rows(finding: &Deviation, profile: Profile) -> Vec<(&'static str, String)> {
    let mut rows = Vec::new();
    let mut row = |name, value| rows.push((name, value));
    for (depth, step) in finding.steps.iter().enumerate() {
        row(if depth == 0 { "step" } else { "used at" }, format!("{}:{}", inert(&step.file), step.line));
        row("", step.text.clone());
    }
    let requirement = finding.requirement;
    row("requirement", format!("{requirement}: {}", requirement.text()));
    let basis = if finding.basis == Basis::Text { String::new() } else { format!(" (basis: {})", finding.basis) };
    row("clause", requirement.citation(profile) + &basis);
    finding.frame.iter().for_each(|frame| row("frame", frame.to_string()));
    if let Some(timing) = &finding.timing {
        row(
            "window",
            format!("{}, allowance {}, tester's uncertainty {}", window(timing), timing.allowance, timing.uncertainty),
        );
        row("measured", timing.measured.to_string());
        let beyond = (timing.measured - timing.most).max(timing.least - timing.measured);
        let side = if timing.measured > timing.most { "past" } else { "short of" };
        let rest = (timing.allowance > Span::ZERO)
            .then(|| format!(", {} of it beyond the allowance", beyond - timing.allowance));
        row("margin", format!("{beyond} {side} the limit{}", rest.unwrap_or_default()));
    }
    for difference in &finding.differences {
        row("IE", difference.ie.to_string());
        row("  wanted", difference.wanted.clone());
        row("  seen", difference.seen.clone());
    }
    finding.notes.iter().for_each(|note| row("note", note.clone()));
    hints::hint(finding, profile).iter().for_each(|hint| row("hint", hint.to_string()));
    rows
}

pub fn window(timing: &Measurement) -> String {
    format!("{} = {}", inert(&timing.name), limit(timing))
}

pub fn limit(timing: &Measurement) -> String {
    if timing.least == timing.most { timing.most.to_string() } else { format!("{} to {}", timing.least, timing.most) }
}
