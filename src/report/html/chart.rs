//! The two sorts of picture: a message sequence chart, and measurements against their limits.

use crate::engine::Measurement;
use crate::text::{inert, shortened};
use crate::time::Span;
use maud::{Markup, html};

const WIDTH: usize = 960;
const ROW: usize = 26;
const TOP: usize = 44;
const LEFT: usize = 130;

#[derive(Clone, Copy, PartialEq)]
pub enum Tone {
    Plain,
    Faint,
    Wrong,
}

pub enum Shape {
    /// From one lifeline to another.
    Arrow(usize, usize),
    /// A user action at a lifeline.
    Action(usize),
    Remark,
}

pub struct Row {
    pub time: Option<Span>,
    pub shape: Shape,
    pub label: String,
    pub tone: Tone,
    /// The element that a click on the row opens.
    pub target: Option<String>,
    /// A timing window that ends at this row, and how many rows up it began.
    pub window: Option<(usize, String)>,
}

impl Row {
    pub fn remark(label: String, tone: Tone) -> Row {
        Row { time: None, shape: Shape::Remark, label, tone, target: None, window: None }
    }
}

/// The lifelines take `span` of the width; the rest is for the timing windows.
pub fn sequence(lifelines: &[String], rows: &[Row], span: usize) -> Markup {
    let x = |lifeline: usize| LEFT + lifeline * span / (lifelines.len() - 1).max(1);
    let (height, right) = (TOP + ROW * rows.len(), LEFT + span);
    html! {
        svg viewBox={ "0 0 " (WIDTH) " " (height) } role="img" aria-label="Message sequence chart" {
            text.faint x="70" y="14" text-anchor="end" { "ms" }
            @for (lifeline, name) in lifelines.iter().enumerate() {
                text.head x=(x(lifeline)) y="14" text-anchor="middle" { (inert(&shortened(name, 30))) }
                line.life x1=(x(lifeline)) x2=(x(lifeline)) y1="20" y2=(height) {}
            }
            @for (index, row) in rows.iter().enumerate() {
                @let y = TOP + ROW * index;
                g.faint[row.tone == Tone::Faint].wrong[row.tone == Tone::Wrong] {
                    @if let Some(time) = row.time { text x="70" y=(y + 3) text-anchor="end" { (format!("{:.3}", time.as_millis())) } }
                    @match row.shape {
                        Shape::Arrow(from, to) => a href=[row.target.as_ref().map(|id| format!("#{id}"))] { (arrow(x(from), x(to), y, &row.label)) }
                        Shape::Action(at) => {
                            @let width = 16 + 6 * row.label.len();
                            rect.action x=(x(at).saturating_sub(width)) y=(y - 12) width=(width) height="19" rx="4" {}
                            text x=(x(at) - 8) y=(y + 2) text-anchor="end" { (row.label) }
                        }
                        Shape::Remark => text x=(LEFT + span / 2) y=(y) text-anchor="middle" { (shortened(&row.label, 100)) }
                    }
                }
                @if let Some((rows_up, label)) = &row.window {
                    g class=(if row.tone == Tone::Wrong { "wrong" } else { "window" }) {
                        path d={ "M" (right + 5) " " (y - ROW * rows_up) "h" (4 + 4 * (*rows_up).min(3)) "V" (y) "H" (right + 5) } {}
                        // One line is too short for a measurement, a timer's name and its limits.
                        @for (line, text) in label.lines().enumerate() {
                            text x=(right + 28) y=(y - 11 + 12 * line) { (shortened(text, 48)) }
                        }
                    }
                }
            }
        }
    }
}

fn arrow(from: usize, to: usize, y: usize, label: &str) -> Markup {
    let base = if to > from { to - 9 } else { to + 9 };
    // A short arrow's label starts at its left end, so that it can run past the other.
    let fits = 6 * label.len() < from.abs_diff(to) || from.max(to) > WIDTH - 200;
    html! {
        line x1=(from) x2=(base) y1=(y) y2=(y) {}
        polygon points={ (to) "," (y) " " (base) "," (y - 4) " " (base) "," (y + 4) } {}
        @if fits { text x=((from + to) / 2) y=(y - 5) text-anchor="middle" { (label) } }
        @else { text x=(from.min(to) + 12) y=(y - 5) { (label) } }
    }
}

pub fn is_outside(timing: &Measurement) -> bool {
    (timing.measured - timing.most).max(timing.least - timing.measured) > timing.allowance
}

/// One strip for each timer and limit: the limit in green, the allowance in yellow, a dot for each measurement.
pub fn timers<'a>(timings: impl IntoIterator<Item = &'a Measurement>) -> Markup {
    let mut strips = std::collections::BTreeMap::<_, Vec<&Measurement>>::new();
    for timing in timings {
        strips.entry((&timing.name, timing.least, timing.most)).or_default().push(timing);
    }
    html! { @for samples in strips.values().take(60) { (strip(samples)) } }
}

fn strip(samples: &[&Measurement]) -> Markup {
    let Measurement { name, least, most, .. } = samples[0];
    let allowance = samples.iter().map(|sample| sample.allowance).max().unwrap_or_default();
    let measured = || samples.iter().map(|sample| sample.measured);
    let (shortest, longest) = (measured().min().unwrap_or_default(), measured().max().unwrap_or_default());
    let (from, to) = ((*least - allowance).max(Span::ZERO), *most + allowance);
    let margin = (to.max(longest) - from.min(shortest)).max(most.scaled(1, 5)).max(Span::micros(10)).scaled(1, 10);
    let (start, end) = (from.min(shortest) - margin, to.max(longest) + margin);
    let x = |span: Span| 300.0 + 640.0 * (span - start).as_millis() / (end - start).as_millis();
    let band = |class: &str, from: Span, to: Span| {
        html! { rect class=(class) x=(format!("{:.1}", x(from) - 1.0)) y="4" width=(format!("{:.1}", x(to) - x(from) + 2.0)) height="22" {} }
    };
    // Every dot outside, and an even sample of the others.
    let dots = samples
        .iter()
        .enumerate()
        .filter(|(index, sample)| index % (1 + samples.len() / 200) == 0 || is_outside(sample));
    html! {
        svg viewBox={ "0 0 " (WIDTH) " 44" } role="img" aria-label="Measurements against their limit" {
            text.head x="0" y="14" { (inert(name)) }
            text.faint x="0" y="28" { (samples.len()) " measured, " (shortest) @if longest != shortest { " to " (longest) } }
            (band("allowed", from, to))
            (band("limit", *least, *most))
            @for bound in [*least, *most].iter().skip(usize::from(least == most)) {
                text.faint x=(format!("{:.1}", x(*bound))) y="39" text-anchor="middle" { (bound) }
            }
            @for (index, sample) in dots.take(1000) {
                circle.wrong[is_outside(sample)] cx=(format!("{:.1}", x(sample.measured))) cy=(9 + index * 5 % 13) r="3" {}
            }
        }
    }
}
