//! The report on traffic that was judged with no script.

mod timeline;

use super::chart::{self, Row, Shape, Tone};
use super::{badge, facts, message, page, particulars};
use crate::monitor::{FrameNumber, Grouped, RISK, Summary, UeRow};
use crate::report::Exhibits;
use crate::report::ladder::headline;
use crate::report::traffic::{TrafficReport, links, rows, tally, weight};
use crate::spec::{Profile, Severity};
use crate::text::{Named, counted, inert, joined};
use crate::wire::{Datagram, Decoded};
use maud::{Markup, html};

const LIFELINES: usize = 6;
const LISTED: usize = 200;

pub fn render(report: &TrafficReport, exhibits: &Exhibits) -> String {
    let TrafficReport { capture, summary, .. } = report;
    let shown: Vec<_> = exhibits
        .shown
        .iter()
        .map(|(frame, datagram, codec)| (*frame, datagram, codec.decode_shared(&datagram.payload)))
        .collect();
    let skipped = joined(report.skipped.iter().map(|(what, count)| format!("{what} ({count})")), "; ");
    let rows = [
        ("Capture", capture.clone()),
        ("SHA-256", report.sha256.clone().unwrap_or_else(|| "not a file".to_owned())),
        (
            "Method",
            format!(
                "rules derived from {}, dialect {}",
                joined(report.profiles().map(Profile::document), " and "),
                report.dialect
            ),
        ),
        (
            "Configuration",
            exhibits
                .device
                .as_ref()
                .map_or("not known; the defaults give warnings only".to_owned(), |device| device.name.clone()),
        ),
        ("Frames with no message", if skipped.is_empty() { "none".to_owned() } else { skipped }),
        ("Tool", report.tool.to_owned()),
        ("Issued", crate::report::results::timestamp()),
    ];
    let body = html! {
        h1 { @if exhibits.replayed.is_empty() { "Capture check report" } @else { "Replay report" } }
        p { (capture) ", " (joined(report.profiles(), " and ")) }
        p.headline { (badge(report.verdict())) " " (counted(report.messages, "message")) "; " (tally(summary.counts)) }
        @for note in &report.notes { p.anomaly { (inert(note)) } }
        @if !summary.findings.is_empty() {
            h2 { "Findings" }
            div.filters hidden {
                @for severity in Severity::ALL.iter().rev() { label { input type="checkbox" value=(severity) checked; " " (severity) } }
                input type="search" placeholder="Filter by sender, clause or requirement" aria-label="Filter";
            }
            @for group in report.grouped().iter().take(LISTED) { (findings(group, exhibits)) }
        }
        @if !summary.calls.is_empty() || summary.ues.len() > 1 { h2 { "Timeline" } (timeline::render(summary)) }
        (account_of_links(summary))
        h2 { "Message sequence" }
        p.aside { "The opening, and the messages that lead up to each finding." }
        (sequence(&shown, &summary.findings))
        div.messages {
            h3 { "Messages" }
            @for (frame, datagram, decoded) in &shown { (message(&format!("frame-{frame}"), &format!("frame {frame}: {}", headline(decoded)), datagram, decoded)) }
        }
        @if !summary.timings.is_empty() || summary.ues.iter().any(|ue| !ue.timers.is_empty()) {
            h2 { "Measured timers" }
            (timers(&summary.ues))
            (chart::timers(&summary.timings))
        }
        h2 { "Calls" }
        table.grid {
            tr { th { "Call" } th { "Of" } th { "Types" } th { "Frames" } th { "Senders" } th { "Findings" } }
            @for call in summary.calls.iter().take(LISTED) {
                tr { td.tight { (call.call_id) } td { (call.between) } td { (rows::call_types(call)) }
                     td.tight { (call.first_frame) " to " (call.last_frame) } td { (joined(&call.senders, ", ")) } td { (tally(call.counts)) } }
            }
        }
        h2 { "UEs" }
        table.grid {
            tr { th { "Address" } th { "User" } th { "Messages" } th { "Findings" } }
            @for ue in summary.ues.iter().take(LISTED) {
                tr { td { (ue.source) } td { (ue.user_id.as_deref().unwrap_or("not shown")) } td { (ue.messages) } td { (tally(ue.counts)) } }
            }
        }
        h2 { "Identification" }
        (facts(rows.into_iter().chain(report.seed.map(|seed| ("Seed", seed.0.to_string())))))
        (particulars(&exhibits.device.as_ref().map(|device| device.details.clone()).unwrap_or_default()))
        h2 { "Decision rule" }
        p { "A failure is what is wrong whatever the sender heard. What packet loss could explain "
            @if report.lossless { "fails too, because the traffic was declared lossless. " } @else {
                "fails only if it is too regular for loss: each count has a risk of at most " (format!("{RISK:e}"))
                " of failing a correct UE. Otherwise it is in the account of the links, or a warning. A UE that ignores "
                "a message cannot be told from one that did not hear it. "
            }
            "Each delay is granted an allowance of " (report.allowance) ". No finding does not show conformance: "
            "only what the traffic happened to exercise was judged." }
        @for profile in report.profiles() {
            p.aside { "Rules applied: " (joined(crate::monitor::rules(profile).map(|rule| format!("{rule} ({})", rule.clause(profile))), ", ")) "." }
        }
    };
    page(&format!("mcxtest report: {capture}"), body)
}

fn findings(group: &[&Grouped], exhibits: &Exhibits) -> Markup {
    let Grouped { severity, source, requirement, clause, doubt, profile, .. } = group[0];
    html! {
        div class={ "finding " (severity) } data-verdict=(severity) data-words={ (source) " " (requirement) " " (clause) } {
            p { span.badge { (severity) } " " strong { (source) ": " (requirement.text()) } }
            @for finding in group {
                p {
                    @let is_shown = exhibits.shown.iter().any(|(frame, ..)| *frame == finding.frame);
                    a href=[is_shown.then(|| format!("#frame-{}", finding.frame))] { "frame " (finding.frame) } ": " (finding.text)
                    @if finding.count + finding.unlisted > 1 { " (and " (finding.count + finding.unlisted - 1) " more)" }
                    @if let Some(weight) = weight(finding) { "; " (weight) }
                }
            }
            p.aside { (requirement) ", " (requirement.citation(*profile)) @if let Some(doubt) = doubt { "; only a warning: " (doubt) } }
        }
    }
}

fn account_of_links(summary: &Summary) -> Markup {
    let (hearings, remarks) = (links::by_listener(summary), links::remarks(summary));
    html! {
        @if !hearings.is_empty() || !remarks.is_empty() { h2 { "Links" } }
        @if !hearings.is_empty() {
            table.grid {
                tr { th { "Listener" } th { "Seems not to have heard" } th { "Frames" } th { "When (UTC)" } }
                @for hearing in hearings.iter().take(LISTED) {
                    tr { td.tight { (hearing.listener()) } td { (hearing.senders(16)) } td { (hearing.missed()) } td { (hearing.times(6)) } }
                }
            }
        }
        @for remark in remarks { p { (remark) } }
    }
}

/// A row for each timer and a column for each UE, in as many tables as that takes.
fn timers(ues: &[UeRow]) -> Markup {
    let ues: Vec<_> = ues.iter().filter(|ue| !ue.timers.is_empty()).take(LISTED).collect();
    let mut names = Vec::new();
    for reading in ues.iter().flat_map(|ue| &ue.timers) {
        names.extend((!names.contains(&reading.name)).then_some(reading.name));
    }
    html! {
        @for columns in ues.chunks(LIFELINES) {
            table.grid {
                tr { th {} @for ue in columns { th { (ue.source) } } }
                @for name in &names {
                    tr {
                        th { (name) }
                        @for ue in columns {
                            td { @if let Some(reading) = ue.timers.iter().find(|reading| reading.name == *name) {
                                (reading.value) " " span.aside { "(" (reading.support()) ")" }
                            } }
                        }
                    }
                }
            }
        }
        p.aside { "A fixed timer is shown as its most common value, a random one as its range. The samples are in brackets." }
    }
}

/// One lifeline for the groups, and one for each of the first senders.
fn sequence(shown: &[(FrameNumber, &Datagram, Decoded)], findings: &[Grouped]) -> Markup {
    let has_group = shown.iter().any(|(_, datagram, _)| datagram.destination.ip().is_multicast());
    let (mut lifelines, mut rows) = (Vec::from_iter(has_group.then(|| "group".to_owned())), Vec::new());
    let mut lifeline = |address: std::net::IpAddr| {
        let full = lifelines.len() >= LIFELINES && !lifelines.contains(&address.to_string());
        let name = if address.is_multicast() {
            "group".to_owned()
        } else if full {
            "others".to_owned()
        } else {
            address.to_string()
        };
        lifelines.iter().position(|known| *known == name).unwrap_or_else(|| (lifelines.len(), lifelines.push(name)).0)
    };
    for (frame, datagram, decoded) in shown {
        let (from, to) = (lifeline(datagram.source.ip()), lifeline(datagram.destination.ip()));
        let is_found = findings.iter().any(|finding| finding.frames.contains(frame));
        rows.push(Row {
            time: Some(datagram.time - shown[0].1.time),
            shape: if from == to { Shape::Remark } else { Shape::Arrow(from, to) },
            label: format!("{frame}. {}", headline(decoded)),
            tone: if is_found { Tone::Wrong } else { Tone::Plain },
            target: Some(format!("frame-{frame}")),
            window: None,
        });
    }
    chart::sequence(&lifelines, &rows, 740)
}
