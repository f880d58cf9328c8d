//! A picture of a whole capture: a lane for the calls of each group, and one for each UE.

use crate::monitor::{CallRow, Spell, Summary};
use crate::report::traffic::{links, rows};
use crate::spec::Severity;
use crate::text::{counted, inert, shortened};
use crate::time::{Instant, Span};
use crate::wire::CallType;
use maud::{Markup, html};
use std::cmp::Reverse;
use std::net::IpAddr;

const WIDTH: f64 = 960.0;
const LEFT: f64 = 220.0;
const RIGHT: f64 = 930.0;
const TOP: usize = 24;
const LANE: usize = 20;
const CALL_LANES: usize = 16;
const UE_LANES: usize = 24;
const MARKS_A_LANE: usize = 60;

const BASIC: &str = "#0969da";
const EMERGENCY: &str = "#cf222e";
const PERIL: &str = "#e16f24";
const OTHER: &str = "#8250df";
const SENDING: &str = "#afb8c1";
const UNHEARD: &str = "#d4a72c";

struct Axis {
    start: Instant,
    length: Span,
}

impl Axis {
    fn x(&self, time: Instant) -> f64 {
        LEFT + (RIGHT - LEFT) * ((time - self.start).as_millis() / self.length.as_millis()).clamp(0.0, 1.0)
    }

    /// Round times, at most nine.
    fn ticks(&self) -> Vec<Instant> {
        let steps = [1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600, 7200, 21_600, 86_400].map(Span::secs);
        let step = steps.into_iter().find(|step| *step * 8 >= self.length).unwrap_or(self.length.scaled(1, 8));
        let first =
            self.start + Span::nanos(self.start.since_epoch().as_nanos().saturating_neg().rem_euclid(step.as_nanos()));
        (0..9).map(|number| first + step * number).filter(|tick| *tick - self.start <= self.length).collect()
    }

    /// A bar that stays visible however short its time is.
    fn bar(&self, (from, to): (Instant, Instant), (y, height): (usize, usize), fill: &str, title: &str) -> Markup {
        let (x, width) = (self.x(from), (self.x(to) - self.x(from)).max(1.5));
        html! { rect x=(format!("{x:.1}")) y=(y) width=(format!("{width:.1}")) height=(height) fill=(fill) { title { (inert(title)) } } }
    }
}

fn colour(call_type: CallType) -> &'static str {
    match call_type {
        CallType::Basic | CallType::Private => BASIC,
        CallType::Emergency | CallType::EmergencyPrivate => EMERGENCY,
        CallType::ImminentPeril => PERIL,
        _ => OTHER,
    }
}

/// Each group has a lane, and the private calls share one.
fn call_lanes(calls: &[CallRow]) -> Vec<(String, Vec<&CallRow>)> {
    let mut lanes = Vec::<(String, Vec<&CallRow>)>::new();
    for call in calls {
        let is_private = call.between.contains(" and ");
        let name = if is_private { "private calls" } else { &call.between };
        match lanes.iter_mut().find(|(known, _)| known == name) {
            Some((_, calls)) => calls.push(call),
            None => lanes.push((name.to_owned(), vec![call])),
        }
    }
    lanes
}

fn call(axis: &Axis, call: &CallRow, y: usize) -> Markup {
    let (title, first) = (rows::call(call), [(call.began, CallType::Reserved(0))]);
    let phases = if call.phases.is_empty() { &first[..] } else { &call.phases };
    let ends = phases.iter().skip(1).map(|(time, _)| *time).chain([call.ended]);
    html! { @for ((from, call_type), to) in phases.iter().zip(ends) { (axis.bar((*from, to), (y + 3, 13), colour(*call_type), &title)) } }
}

fn unheard(axis: &Axis, hearing: &links::Hearing, y: usize) -> Markup {
    let title = |spell: &Spell| {
        let (frames, first, last) = (counted(spell.count, "frame"), spell.first_frame, spell.last_frame);
        format!("{}: {frames} seemingly not heard, frames {first} to {last}", links::period(spell))
    };
    html! { @for spell in hearing.spells.list() { (axis.bar((spell.from, spell.to), (y + 10, 6), UNHEARD, &title(spell))) } }
}

fn marks(axis: &Axis, summary: &Summary, source: IpAddr, y: usize) -> Markup {
    let mut findings: Vec<_> = summary.findings.iter().filter(|finding| finding.source == source).collect();
    findings.sort_by_key(|finding| Reverse(finding.severity));
    findings.truncate(MARKS_A_LANE);
    html! {
        @for finding in findings.iter().rev() {
            @let (x, fill) = (axis.x(finding.time), if finding.severity == Severity::Fail { EMERGENCY } else { "#1f2328" });
            polygon points=(format!("{:.1},{y} {:.1},{y} {x:.1},{}", x - 4.0, x + 4.0, y + 9)) style={ "fill: " (fill) } {
                title { (finding.severity) ", frame " (finding.frame) ": " (finding.text) }
            }
        }
    }
}

pub fn render(summary: &Summary) -> Markup {
    let spells = || summary.ues.iter().flat_map(|ue| ue.active.list());
    let (Some(start), Some(end)) = (spells().map(|spell| spell.from).min(), spells().map(|spell| spell.to).max())
    else {
        return html! {};
    };
    let axis = Axis { start, length: (end - start).max(Span::SECOND) };
    let (calls, hearings) = (call_lanes(&summary.calls), links::by_listener(summary));
    let hearing = |listener| hearings.iter().find(|hearing| hearing.listener == listener);
    let mut ues: Vec<_> = summary.ues.iter().collect();
    // Where not all fit, those that fail do.
    ues.sort_by_key(|ue| (summary.ues.len() > UE_LANES && ue.counts.failures == 0, ue.source));
    let (call_count, ue_count) = (calls.len().min(CALL_LANES), ues.len().min(UE_LANES));
    let y = |lane: usize| TOP + LANE * lane + if lane >= call_count { 8 } else { 0 };
    let height = y(call_count + ue_count + usize::from(hearing(None).is_some()));
    let label = |name: &str, lane| html! { text x=(LEFT - 8.0) y=(y(lane) + 13) text-anchor="end" { (inert(&shortened(name, 34))) } };
    let keys = [
        (BASIC, "ordinary call"),
        (EMERGENCY, "emergency"),
        (PERIL, "imminent peril"),
        (OTHER, "broadcast or unknown"),
    ];
    html! {
        svg viewBox={ "0 0 " (WIDTH) " " (height + 26) } role="img" aria-label="Timeline of calls and UEs" {
            text.faint x=(LEFT - 40.0) y="12" text-anchor="end" { "UTC" }
            @for tick in axis.ticks() {
                @let x = format!("{:.1}", axis.x(tick));
                line x1=(x) x2=(x) y1="16" y2=(height) style="stroke: #e6eaef" {}
                text.faint x=(x) y="12" text-anchor="middle" { (links::time_of_day(tick)) }
            }
            @for (lane, (name, calls)) in calls.iter().take(call_count).enumerate() {
                (label(name, lane))
                g fill-opacity="0.8" { @for row in calls { (call(&axis, row, y(lane))) } }
            }
            @for (lane, ue) in (call_count..).zip(ues.iter().take(ue_count)) {
                (label(&ue.source.to_string(), lane))
                @for spell in ue.active.list() {
                    (axis.bar((spell.from, spell.to), (y(lane) + 4, 6), SENDING, &format!("{}: {}", links::period(spell), counted(spell.count, "message"))))
                }
                @if let Some(hearing) = hearing(Some(ue.source)) { (unheard(&axis, hearing, y(lane))) }
                (marks(&axis, summary, ue.source, y(lane)))
            }
            @if let Some(hearing) = hearing(None) {
                (label("capture point", call_count + ue_count))
                (unheard(&axis, hearing, y(call_count + ue_count)))
            }
            @for (number, (fill, name)) in keys.into_iter().chain([(SENDING, "sending"), (UNHEARD, "seems not to hear")]).enumerate() {
                rect x=(60 + 150 * number) y=(height + 12) width="10" height="10" fill=(fill) {}
                text.faint x=(75 + 150 * number) y=(height + 21) { (name) }
            }
        }
        p.aside {
            "A triangle marks the first frame of a finding, red for a failure. Point at anything for its details."
            @if calls.len() > call_count || ues.len() > ue_count || summary.unlisted_call_messages > 0 { " There is no room for all the calls and UEs." }
        }
    }
}
