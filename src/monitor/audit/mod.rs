//! A whole stream of traffic under judgement: findings grouped, and a summary, in bounded memory.

mod listing;
mod rows;
mod summary;

pub use summary::{CallRow, Counts, Grouped, Summary, UeRow};

use super::evidence::{Ledger, Outcome};
use super::{Finding, FrameNumber, Monitor, Premises};
use crate::spec::{Requirement, Severity};
use crate::time::{Instant, Span};
use crate::wire::{Datagram, Decoded};
use rows::Place;
use std::net::IpAddr;

pub struct Audit {
    pub monitor: Monitor,
    /// What is sure so far. What needs the whole capture is added by [`Audit::finish`].
    pub summary: Summary,
    /// The findings about the latest datagram.
    latest: Vec<Finding>,
    listing: listing::Listing,
    rows: rows::Rows,
    time: Option<Instant>,
    /// The first that was judged.
    frame: Option<FrameNumber>,
    is_noteworthy: bool,
}

impl Audit {
    pub fn new(premises: Premises) -> Audit {
        let monitor = Monitor { ledger: Some(Ledger::default()), ..Monitor::new(premises) };
        let (summary, latest, listing, rows, time, frame, is_noteworthy) = Default::default();
        Audit { monitor, summary, latest, listing, rows, time, frame, is_noteworthy }
    }

    /// Weighs the evidence, and gives all that was found.
    pub fn finish(mut self) -> Summary {
        let ledger = self.monitor.ledger.take().unwrap_or_default();
        let proven = self
            .summary
            .findings
            .iter()
            .filter(|found| found.doubt.is_none() && found.severity != Severity::Inconclusive);
        let proven = proven.map(|found| (found.source, found.requirement)).collect();
        let weighed = ledger.weigh(&self.monitor.premises, &proven);
        for Outcome { finding, at, ue, call, evidence, unlisted } in weighed.outcomes {
            let place = Place { ue: Some(ue), call };
            if let Some(listed) = self.take(finding, place, at.time, unlisted).zip(evidence) {
                let (listed, (evidence, frames)) = (&mut self.summary.findings[listed.0], listed.1);
                (listed.evidence, listed.frames) = (Some(evidence), frames);
            }
        }
        for (row, (timers, counted)) in self.summary.ues.iter_mut().zip(weighed.senders) {
            (row.timers, row.counted) = (timers, counted);
        }
        self.summary.findings.sort_by_key(|finding| finding.frame);
        Summary {
            timings: self.monitor.timings.unwrap_or_default(),
            links: weighed.links,
            explained: weighed.explained,
            clock_steps: weighed.steps,
            ..self.summary
        }
    }

    /// Takes in the findings about what should have come by `now`, or by the end of the traffic.
    pub fn pass_time(&mut self, now: Instant, is_end: bool) {
        for finding in self.monitor.overdue(now, is_end) {
            if self.monitor.premises.is_chosen(finding.source) {
                let ue = self.monitor.ledger.as_ref().and_then(|ledger| ledger.position(finding.source));
                self.take(finding, Place { ue, call: None }, now, 0);
            }
        }
    }

    /// Lets no delay be measured across this point.
    pub fn clock_stepped(&mut self) {
        self.monitor.clock_stepped();
        self.time = None;
    }

    /// Whether the latest datagram drew a finding that a report may list.
    pub fn is_noteworthy(&self) -> bool {
        self.is_noteworthy
    }

    /// Judges a datagram. `resolution` is that of its timestamp, if it has one.
    pub fn judge(&mut self, frame: FrameNumber, datagram: &Datagram, decoded: &Decoded, resolution: Option<Span>) {
        self.read_clock(frame, datagram, resolution);
        self.pass_time(datagram.time, false);
        let place = self.begin(frame, datagram, decoded, false);
        if self.monitor.premises.is_chosen(datagram.source.ip()) {
            self.monitor.judge(frame, datagram, decoded, &mut self.latest);
        } else {
            self.monitor.overhear(frame, datagram, decoded);
        }
        self.end(place, datagram.time);
    }

    fn read_clock(&mut self, frame: FrameNumber, datagram: &Datagram, resolution: Option<Span>) {
        // Tools that know no time write zero. Only a first message can really be at zero.
        let resolution =
            resolution.filter(|_| datagram.time != Instant::EPOCH || self.frame.is_none_or(|first| first == frame));
        self.frame.get_or_insert(frame);
        let is_useful = resolution.is_some_and(|resolution| resolution <= self.monitor.coarsest_useful());
        let premises = &mut self.monitor.premises;
        premises.resolution = premises.resolution.max(resolution.unwrap_or_default());
        if !is_useful
            && std::mem::take(&mut premises.timed)
            && let Some(requirement) = self.monitor.needs_times()
        {
            let text = "the capture gives no usable time for this message, so no timing is judged from here on";
            self.inconclusive(frame, datagram.source.ip(), requirement, text);
        }
        // Captures joined end to end, or a clock that was set: no gap across that means anything.
        let slack = self.monitor.premises.timing.allowance.least().max(Span::millis(1));
        if self.time.replace(datagram.time).is_some_and(|before| datagram.time < before - slack) {
            self.monitor.clock_stepped();
        }
    }

    /// Judges a datagram whose place among the others is not known. To the other rules it is one that the capture missed.
    pub fn judge_alone(&mut self, frame: FrameNumber, datagram: &Datagram, decoded: &Decoded) {
        self.monitor.premises.lossless = false;
        let place = self.begin(frame, datagram, decoded, false);
        if self.monitor.premises.is_chosen(datagram.source.ip()) {
            self.monitor.judge_alone(frame, datagram, decoded, &mut self.latest);
        }
        self.end(place, datagram.time);
    }

    /// Learns from a datagram of the tester's.
    pub fn overhear(&mut self, frame: FrameNumber, datagram: &Datagram, decoded: &Decoded) {
        let place = self.begin(frame, datagram, decoded, true);
        self.monitor.overhear(frame, datagram, decoded);
        self.end(place, datagram.time);
    }

    /// Notes a datagram that the capture does not hold whole.
    pub fn pass_over_cut(&mut self, frame: FrameNumber, datagram: &Datagram) {
        self.monitor.premises.lossless = false;
        let (source, place) = (datagram.source.ip(), self.begin(frame, datagram, &Decoded::default(), false));
        if self.monitor.premises.is_chosen(source) {
            let text = "the snap length cut this message, so it is not judged";
            self.inconclusive(frame, source, self.monitor.well_formed(), text);
        }
        self.end(place, datagram.time);
    }

    fn inconclusive(&mut self, frame: FrameNumber, source: IpAddr, requirement: Requirement, text: &str) {
        let (severity, text) = (Severity::Inconclusive, text.to_owned());
        self.latest.push(Finding { frame, source, requirement, severity, text, doubt: None, ie: None });
    }

    /// Counts a datagram for its sender and its call.
    fn begin(&mut self, frame: FrameNumber, datagram: &Datagram, decoded: &Decoded, is_tester: bool) -> Place {
        let ledger = self.monitor.ledger.get_or_insert_default();
        let ue = ledger.turn_to(datagram.source.ip(), is_tester);
        ledger.call = self.rows.count(&mut self.summary, ue, frame, datagram, decoded.well_formed());
        Place { ue, call: ledger.call }
    }

    fn end(&mut self, place: Place, time: Instant) {
        self.is_noteworthy = self.monitor.ledger.as_ref().is_some_and(|ledger| ledger.is_noteworthy);
        if !self.latest.is_empty() {
            let mut findings = std::mem::take(&mut self.latest);
            for finding in findings.drain(..) {
                self.is_noteworthy |= self.take(finding, place, time, 0).is_some();
            }
            self.latest = findings;
        }
    }

    /// Counts a finding and `more` like it. If it gets an entry of its own in the list, this gives that.
    fn take(&mut self, finding: Finding, place: Place, time: Instant, more: u64) -> Option<usize> {
        place.counts(&mut self.summary).for_each(|counts| counts.add(finding.severity, 1 + more));
        self.listing.add(&mut self.summary.findings, finding, self.monitor.premises.profile, time, more)
    }
}
