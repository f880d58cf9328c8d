//! The result of judging traffic with no script, and its text form.

pub mod links;
pub mod rows;

use super::console::Style;
use crate::engine::Verdict;
use crate::monitor::{Counts, Grouped, Premises, Summary};
use crate::random::Seed;
use crate::spec::{Profile, Severity};
use crate::text::{counted, joined};
use crate::wire::Dialect;
use serde::Serialize;
use std::collections::BTreeMap;
use std::fmt::Write;

/// How many findings alike, and how many rows of a summary, a terminal shows.
const SHOWN_ALIKE: usize = 3;
const SHOWN_ROWS: usize = 20;
/// The columns that a line of the summary keeps within.
const WIDTH: usize = 120;

/// Also the form of `check --format json`.
#[derive(Serialize)]
pub struct TrafficReport {
    pub format: u32,
    pub tool: &'static str,
    pub capture: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sha256: Option<String>,
    /// The reference UE's, in a replay at it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seed: Option<Seed>,
    pub profile: Profile,
    /// The profile of the other kind of signalling, in a capture that holds both.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub second_profile: Option<Profile>,
    pub dialect: Dialect,
    pub lossless: bool,
    pub allowance: String,
    pub frames: u64,
    pub messages: u64,
    /// Frames that held no message, by what they were.
    pub skipped: BTreeMap<String, u64>,
    /// Frames that a live capture lost.
    pub dropped: Option<u64>,
    /// Whether part of the traffic could not be read or was not seen.
    pub incomplete: bool,
    pub notes: Vec<String>,
    #[serde(flatten)]
    pub summary: Summary,
}

impl TrafficReport {
    pub fn new(capture: String, premises: &Premises, summary: Summary) -> TrafficReport {
        TrafficReport {
            format: 1,
            tool: super::TOOL,
            capture,
            sha256: None,
            seed: None,
            profile: premises.profile,
            second_profile: None,
            dialect: premises.codec.dialect,
            lossless: premises.lossless,
            allowance: premises.timing.allowance.to_string(),
            frames: 0,
            messages: 0,
            skipped: BTreeMap::new(),
            dropped: None,
            incomplete: false,
            notes: Vec::new(),
            summary,
        }
    }

    /// Adds the findings, calls and UEs of the other kind of signalling in the same capture.
    pub fn join(mut self, other: TrafficReport) -> TrafficReport {
        self.summary.join(other.summary);
        self.notes.extend(other.notes);
        TrafficReport { second_profile: Some(other.profile), incomplete: self.incomplete || other.incomplete, ..self }
    }

    pub fn profiles(&self) -> impl Iterator<Item = Profile> {
        [self.profile].into_iter().chain(self.second_profile)
    }

    pub fn verdict(&self) -> Verdict {
        match self.summary.counts {
            Counts { failures: 1.., .. } => Verdict::Fail,
            Counts { inconclusive: 0, .. } if !self.incomplete => Verdict::Pass,
            _ => Verdict::Inconclusive,
        }
    }

    /// The findings, those of one sender on one requirement together, the gravest first.
    pub fn grouped(&self) -> Vec<Vec<&Grouped>> {
        let mut groups = BTreeMap::<_, Vec<&Grouped>>::new();
        for finding in &self.summary.findings {
            groups.entry((finding.severity, finding.requirement, finding.source)).or_default().push(finding);
        }
        let mut groups: Vec<_> = groups.into_values().collect();
        // A figure over the whole capture says more than any one frame.
        groups.iter_mut().for_each(|group| group.sort_by_key(|finding| finding.evidence.is_none()));
        groups.sort_by_key(|group| (std::cmp::Reverse(group[0].severity), group[0].frame));
        groups
    }

    pub fn text(&self, style: Style) -> String {
        let groups = self.grouped();
        let mut text: String =
            groups.iter().take(10 * SHOWN_ROWS).map(|group| findings(group, group[0].profile, style)).collect();
        let mut line = |line: String| text += &(line + "\n");
        if groups.len() > 10 * SHOWN_ROWS {
            line(format!("... and {} more like these; --format json lists them\n", groups.len() - 10 * SHOWN_ROWS));
        }
        let Summary { calls, ues, counts, unlisted_call_messages, unlisted_ue_messages, .. } = &self.summary;
        let mut table = |title: &str, rows: &mut dyn ExactSizeIterator<Item = String>, has_more: bool| {
            let count = rows.len();
            rows.take(SHOWN_ROWS).enumerate().for_each(|(number, row)| match number {
                0 => line(format!("{title}\n  {row}")),
                _ => line(format!("  {row}")),
            });
            if count > SHOWN_ROWS {
                line(format!("  ... and {}{} more", if has_more { "over " } else { "" }, count - SHOWN_ROWS));
            }
        };
        table("Calls", &mut calls.iter().map(rows::call), *unlisted_call_messages > 0);
        table("UEs", &mut ues.iter().map(rows::ue), *unlisted_ue_messages > 0);
        table("Links", &mut links::by_listener(&self.summary).iter().map(links::Hearing::text), false);
        links::remarks(&self.summary).into_iter().for_each(|remark| line(wrapped("", "  ", remark.split(' '), " ")));
        if !self.skipped.is_empty() {
            line(format!(
                "Skipped: {}",
                joined(self.skipped.iter().map(|(what, count)| format!("{what} ({count})")), "; ")
            ));
        }
        self.notes.iter().for_each(|note| line(format!("{}: {note}", style.severity(Severity::Warning))));
        let dropped = self.dropped.map(|dropped| format!(" ({dropped} dropped)")).unwrap_or_default();
        let verdict = style.verdict(self.verdict(), &self.verdict().to_string().to_uppercase());
        let (frames, messages) = (counted(self.frames, "frame"), counted(self.messages, "message"));
        line(format!(
            "\n{verdict}: {frames}{dropped}, {messages} read as {}; {}",
            joined(self.profiles(), " and "),
            tally(*counts)
        ));
        text
    }
}

/// The items on as many lines as they need. A row of a table is indented by two more.
fn wrapped<T: AsRef<str>>(first: &str, indent: &str, items: impl IntoIterator<Item = T>, separator: &str) -> String {
    let mut lines = vec![first.to_owned()];
    for (number, item) in items.into_iter().enumerate() {
        let (item, last) = (item.as_ref(), lines.len() - 1);
        if number == 0 {
            lines[last] += item;
        } else if lines[last].chars().count() + separator.len() + item.chars().count() < WIDTH - 2 {
            lines[last] += &format!("{separator}{item}");
        } else {
            lines[last] += separator.trim_end();
            lines.push(format!("{indent}{item}"));
        }
    }
    lines.join("\n")
}

/// What a finding that rests on a count risks.
pub fn weight(finding: &Grouped) -> Option<String> {
    let risk = finding.evidence.filter(|_| finding.doubt.is_none())?.risk;
    let digits = (-risk.log10()).floor().min(15.0);
    Some(format!("too regular for loss or a user: their chance of this is at most 1 in 10^{digits}"))
}

pub fn tally(Counts { failures, inconclusive, warnings }: Counts) -> String {
    let parts = [
        (failures, counted(failures, "failure")),
        (inconclusive, format!("{inconclusive} inconclusive")),
        (warnings, counted(warnings, "warning")),
    ];
    match joined(parts.into_iter().filter(|(count, _)| *count > 0).map(|(_, part)| part), ", ") {
        none if none.is_empty() => "no finding".to_owned(),
        parts => parts,
    }
}

/// Findings of one sender on one requirement.
pub fn findings(group: &[&Grouped], profile: Profile, style: Style) -> String {
    let Grouped { severity, source, requirement, doubt, .. } = group[0];
    let mut text =
        format!("{}: {source}: {requirement} ({})\n", style.severity(*severity), requirement.citation(profile));
    for finding in group.iter().take(SHOWN_ALIKE) {
        let repeats = (finding.count > 1).then(|| format!(" (and {} more times)", finding.count - 1));
        let _ = writeln!(text, "  frame {}: {}{}", finding.frame, finding.text, repeats.unwrap_or_default());
        text.extend(weight(finding).map(|weight| format!("    {weight}\n")));
    }
    let hidden =
        group.iter().skip(SHOWN_ALIKE).map(|finding| finding.count).chain(group.iter().map(|finding| finding.unlisted));
    if let hidden @ 1.. = hidden.sum::<u64>() {
        let _ = writeln!(text, "  ... and {hidden} more");
    }
    text + &doubt.map(|doubt| format!("  only a warning: {doubt}\n")).unwrap_or_default() + "\n"
}
