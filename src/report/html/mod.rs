//! `report.html`: one file that needs no network and prints well.
//!
//! maud escapes every value, and control characters are escaped before they get here.

mod case;
mod chart;
mod overview;
mod run;
mod traffic;

pub use case::section as case_section;
pub use run::render as run_report;
pub use traffic::render as traffic_report;

use crate::engine::Verdict;
use crate::report::decoded;
use crate::spec::{Detail, Details};
use crate::text::inert;
use crate::wire::{Datagram, Decoded};
use maud::{DOCTYPE, Markup, PreEscaped, html};

/// Octets of one message that are shown.
const SHOWN_OCTETS: usize = 2048;

fn page(title: &str, body: Markup) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";
                title { (inert(title)) }
                style { (PreEscaped(include_str!("style.css"))) }
            }
            body {
                (body)
                footer {
                    p { "The results hold only for the item tested. mcxtest claims no accreditation, and its cases are "
                        "derived from the specifications and the official test purposes: they are not the official test cases." }
                    p { "Do not reproduce this report except in full." }
                    p.end { "End of report" }
                }
                script { (PreEscaped(include_str!("filter.js"))) }
            }
        }
    };
    page.into_string()
}

/// Ties the printed pages together. Every character is written as a CSS escape, so none is markup.
fn on_each_page(text: &str) -> Markup {
    let escaped: String = inert(text).chars().map(|c| format!("\\{:06x}", u32::from(c))).collect();
    html! { style { "@page { @bottom-left { font: 9px sans-serif; content: '" (escaped) "'; } }" } }
}

fn badge(verdict: Verdict) -> Markup {
    html! { span class={ "badge " (verdict) } { (verdict) } }
}

/// A table of names and values.
fn facts(rows: impl IntoIterator<Item = (&'static str, String)>) -> Markup {
    html! { table.facts { @for (name, value) in rows { tr { th { (name) } td { (inert(&value)) } } } } }
}

/// What the device file says for a laboratory's report. A reader should see what it leaves out.
fn particulars(details: &Details) -> Markup {
    let missing = Detail::with_headings().filter(|(detail, _)| !details.contains_key(detail));
    let missing = crate::text::joined(missing.map(|(_, heading)| heading.to_lowercase()), ", ");
    html! {
        (facts(Detail::with_headings().filter_map(|(detail, heading)| Some((heading, details.get(&detail)?.clone())))))
        @if !missing.is_empty() { p.aside { "Not stated: " (missing) "." } }
    }
}

/// A message that opens to its IEs and its octets. A link to `id` opens it.
fn message(id: &str, heading: &str, datagram: &Datagram, decoded: &Decoded) -> Markup {
    let rows = datagram.payload.chunks(32).take(SHOWN_OCTETS / 32).enumerate();
    html! {
        details.message {
            summary { (heading) }
            div id=(id) {
                p.aside { (datagram.source) " to " (datagram.destination) @if let Some(ttl) = datagram.ttl { ", TTL " (ttl) } ", " (datagram.time) }
                table.ies {
                    @for (offset, ie, value) in decoded.fields() {
                        tr { td.number { (offset) } th { (ie) } td { (decoded::lines(ie, value).join("\n")) } }
                    }
                }
                @for anomaly in decoded.anomalies() { p.anomaly { (anomaly) } }
                pre { @for (row, octets) in rows { (format!("{:4}  {}\n", row * 32, hex::encode(octets))) } }
            }
        }
    }
}
