//! One datagram under judgement, and how a finding about it is weighed.

use super::evidence::{Excuse, Lapse, Ledger, Pattern, Quantity, Sender};
use super::{Finding, FrameNumber, Measurement, Premises};
use crate::spec::{Counter, Requirement, Severity, Timer};
use crate::time::{Instant, Span};
use crate::wire::{Datagram, Identifier, Ie, Ies};
use std::fmt::Display;
use std::hash::BuildHasher;
use std::net::IpAddr;

const MOST_TIMINGS: usize = 5000;
/// NTP corrects a smaller error by changing the clock's pace.
const SMALLEST_STEP: Span = Span::millis(128);
/// How long a UE may take over a reply that no timer delays, besides the allowance.
const PROMPT: Span = Span::millis(10);

/// How sure a rule is that the sender is at fault, surest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Certainty {
    Certain,
    /// Only frames that a capture missed could explain it. A tester that talks to the device misses none.
    UnlessMissed,
    /// A datagram that the sender or the capture missed could explain it.
    UnlessLost,
    /// The rule went by a default, not by the sender's configuration.
    Unconfigured,
    /// The value is the operator's to choose, and is not known.
    Unprovisioned,
    /// The sender's user could have caused it, or something from before the capture.
    Doubtful,
    /// It is not wrong by itself, only if it is regular.
    ByWeight,
}

impl Certainty {
    /// Why such a finding is only a warning, where frames can be lost.
    pub fn doubt(self) -> Option<&'static str> {
        Some(match self {
            Certainty::Certain => return None,
            Certainty::UnlessMissed | Certainty::UnlessLost => "packet loss could explain this",
            Certainty::Unconfigured => "judged by the default value; --device gives the configured one",
            Certainty::Unprovisioned => "no level is fixed; --device gives the configured ones",
            Certainty::Doubtful | Certainty::ByWeight => {
                "the user, or something that the capture does not show, could explain this"
            }
        })
    }
}

/// When and from whom a datagram came.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sighting {
    pub frame: FrameNumber,
    pub time: Instant,
    pub source: IpAddr,
}

/// Stands for a text in the monitor's memory, whose entries then have a fixed size.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Fingerprint(u64);

impl Fingerprint {
    pub fn of(value: impl std::hash::Hash) -> Fingerprint {
        Fingerprint(foldhash::quality::FixedState::default().hash_one(value))
    }

    pub fn of_text(ies: &Ies, ie: Ie) -> Fingerprint {
        Fingerprint::of(ies.text(ie).map_or(&[][..], |text| text.as_bytes()))
    }
}

pub struct Subject<'a> {
    pub frame: FrameNumber,
    pub datagram: &'a Datagram,
    pub premises: &'a Premises,
    pub findings: &'a mut Vec<Finding>,
    pub timings: &'a mut Option<Vec<Measurement>>,
    /// Only an audit weighs the evidence. In a live case the steps know what the device heard.
    pub ledger: Option<&'a mut Ledger>,
}

impl Subject<'_> {
    pub fn sighting(&self) -> Sighting {
        Sighting { frame: self.frame, time: self.datagram.time, source: self.source() }
    }

    pub fn source(&self) -> IpAddr {
        self.datagram.source.ip()
    }

    pub fn since(&self, earlier: Sighting) -> Span {
        self.datagram.time - earlier.time
    }

    pub fn allowance(&self, limit: Span) -> Span {
        self.premises.timing.allowance.on(limit) + self.premises.resolution
    }

    /// Whether this datagram comes so soon after another UE's that it is taken for the reply.
    pub fn replies_to(&self, trigger: Sighting) -> bool {
        trigger.source != self.source() && self.since(trigger) <= PROMPT + self.allowance(Span::ZERO)
    }

    /// The value of a timer that has a default.
    pub fn timer(&self, timer: Timer) -> Span {
        self.premises.settings.timer(timer).unwrap_or_default()
    }

    /// Notes a delay for the report's plots.
    pub fn measured(&mut self, name: &str, measured: Span, least: Span, most: Span) {
        let premises = self.premises;
        if let Some(timings) = self.timings.as_mut().filter(|timings| premises.timed && timings.len() < MOST_TIMINGS) {
            let (allowance, uncertainty) = (premises.timing.allowance.on(most), premises.resolution);
            let (name, from) = (name.to_owned(), Span::ZERO);
            timings.push(Measurement { name, measured, least, most, allowance, uncertainty, from });
        }
    }

    /// The certainty of a rule that rests on a configured value.
    pub fn if_configured(&self, certainty: Certainty) -> Certainty {
        if self.premises.device.is_some() { certainty } else { certainty.max(Certainty::Unconfigured) }
    }

    pub fn violates(&mut self, requirement: Requirement, certainty: Certainty, text: impl Display) {
        self.violates_in(None, requirement, certainty, text);
    }

    pub fn violates_in(&mut self, ie: Option<Ie>, requirement: Requirement, certainty: Certainty, text: impl Display) {
        debug_assert!(super::has_rule(requirement), "{requirement} is missing from a RULES list");
        if requirement.applies_to(self.premises.profile) {
            let (frame, source, doubt, text) = (self.frame, self.source(), self.doubt(certainty), text.to_string());
            let proven = requirement.severity(self.premises.profile, self.premises.strictness);
            let severity = if doubt.is_some() { Severity::Warning } else { proven };
            self.findings.push(Finding { frame, source, requirement, severity, text, doubt, ie });
        }
    }

    pub fn cannot_judge(&mut self, requirement: Requirement, text: String) {
        let (frame, source, severity) = (self.frame, self.source(), Severity::Inconclusive);
        self.findings.push(Finding { frame, source, requirement, severity, text, doubt: None, ie: None });
    }

    fn doubt(&self, certainty: Certainty) -> Option<&'static str> {
        match certainty {
            Certainty::UnlessMissed if !self.may_have_missed() => None,
            Certainty::UnlessLost if self.premises.lossless => None,
            _ => certainty.doubt(),
        }
    }
}

/// What the rules tell the ledger.
impl Subject<'_> {
    pub fn is_weighing(&self) -> bool {
        self.ledger.is_some()
    }

    /// Whether the sender may have sent or heard frames that the monitor lacks.
    pub fn may_have_missed(&self) -> bool {
        self.is_weighing() && !self.premises.lossless
    }

    fn sender(&self) -> Option<&Sender> {
        self.ledger.as_ref()?.sender()
    }

    fn sender_mut(&mut self) -> Option<&mut Sender> {
        self.ledger.as_mut()?.sender_mut()
    }

    /// The sender's user, if its own messages have shown that.
    pub fn user(&self) -> Option<Fingerprint> {
        self.sender()?.user
    }

    pub fn is_well_seen(&self) -> bool {
        self.premises.lossless || self.sender().is_some_and(Sender::is_well_seen)
    }

    /// The ledger, for a rule that counts on timestamps.
    fn ledger_for(&mut self, requirement: Requirement) -> Option<&mut Ledger> {
        debug_assert!(super::has_rule(requirement), "{requirement} is missing from a RULES list");
        let applies = self.premises.timed && requirement.applies_to(self.premises.profile);
        self.ledger.as_deref_mut().filter(|_| applies)
    }

    /// Counts an occasion on which the sender did right.
    pub fn keeps(&mut self, requirement: Requirement, pattern: Pattern) {
        self.weighs(self.sighting(), requirement, pattern, None);
    }

    /// Counts an occasion, which goes against the sender if `is_lapse`.
    pub fn counts(&mut self, requirement: Requirement, pattern: Pattern, is_lapse: bool) {
        self.weighs(self.sighting(), requirement, pattern, is_lapse.then(Lapse::by_weight));
    }

    /// Counts an occasion of the UE that sent `at`, with a lapse that is not wrong by itself.
    pub fn weighs(&mut self, at: Sighting, requirement: Requirement, pattern: Pattern, lapse: Option<Lapse>) {
        match (self.ledger_for(requirement), lapse) {
            (Some(ledger), Some(lapse)) => ledger.count(at, requirement, pattern, &lapse),
            (Some(ledger), None) => ledger.keep(at.source, requirement, pattern, 1),
            (None, _) => {}
        }
    }

    /// Counts occasions on which the sender stayed silent.
    pub fn lets_pass(&mut self, requirement: Requirement, pattern: Pattern, occasions: u32) {
        let source = self.source();
        if occasions > 0
            && let Some(ledger) = self.ledger_for(requirement)
        {
            ledger.keep(source, requirement, pattern, occasions);
        }
    }

    /// A lapse that no count can make a failure.
    pub fn strays(&mut self, requirement: Requirement, lapse: Lapse, text: impl Display) {
        self.lapses(requirement, Pattern::Unbounded, lapse, text);
    }

    /// What is sure is a finding at once. The rest waits for the weighing, and most of it is never put into words.
    pub fn lapses(&mut self, requirement: Requirement, pattern: Pattern, lapse: Lapse, text: impl Display) {
        debug_assert!(super::has_rule(requirement), "{requirement} is missing from a RULES list");
        let premises = self.premises;
        if !requirement.applies_to(premises.profile) || (lapse.off_by.is_some() && !premises.timed) {
            return;
        }
        let certainty = if pattern.is_configured() { self.if_configured(lapse.certainty) } else { lapse.certainty };
        let lapse =
            if premises.timed { Lapse { certainty, ..lapse } } else { Lapse { certainty, ..lapse }.telling_if(false) };
        let (at, is_sure) = (self.sighting(), self.doubt(certainty).is_none() && lapse.excuse != Excuse::Copied);
        let may_be_step = premises.from_the_field && lapse.off_by.is_some_and(|span| span.abs() >= SMALLEST_STEP);
        let is_held = self.ledger.as_mut().is_some_and(|ledger| {
            if !is_sure {
                return ledger.hold(at, requirement, pattern, &lapse, &text);
            }
            if pattern != Pattern::Unbounded {
                ledger.count(at, requirement, pattern, &lapse);
            }
            may_be_step && ledger.hold(at, requirement, Pattern::Delay, &lapse.excused(Excuse::Step).telling(), &text)
        });
        if !is_held {
            // With no room in the ledger, nothing will bear an excuse out or rule it out.
            let is_open = (is_sure && may_be_step) || lapse.excuse == Excuse::Copied;
            self.violates_in(lapse.ie, requirement, if is_open { Certainty::Doubtful } else { certainty }, text);
        }
    }

    /// Counts an identifier that the sender drew. Unless `is_surely_new`, the same as its last is passed over.
    pub fn draws(&mut self, requirement: Requirement, id: Identifier, is_surely_new: bool) {
        let at = self.sighting();
        if let Some(ledger) = self.ledger_for(requirement) {
            ledger.draw(at, requirement, id, is_surely_new);
        }
    }

    /// Notes a value of one of the sender's timers.
    pub fn reads(&mut self, quantity: Quantity, value: Span) {
        let is_timed = self.premises.timed;
        if let Some(sender) = self.sender_mut().filter(|_| is_timed) {
            sender.measure(quantity, value);
        }
    }

    /// Notes the length of a series of the sender's.
    pub fn reads_count(&mut self, counter: Counter, copies: u32) {
        self.reads(Quantity::Counter(counter), Span::nanos(copies.into()));
    }

    /// Notes a repeat of the sender's, after `missed` that the capture lacks.
    pub fn sees_repeat(&mut self, missed: u32) {
        if let Some(sender) = self.sender_mut() {
            sender.note_repeat(missed);
        }
    }

    /// Notes that a UE seems not to have heard a frame, though it broke no rule.
    pub fn note_unheard(&mut self, listener: IpAddr, frame: Sighting) {
        let is_open = self.may_have_missed() && self.premises.timed;
        if let Some(ledger) = self.ledger.as_mut().filter(|ledger| is_open && !ledger.is_tester(listener)) {
            ledger.links.note_unheard(listener, frame);
        }
    }

    /// Notes that the sender has answered a frame, and so heard it.
    pub fn note_answered(&mut self, frame: Sighting) {
        let source = self.source();
        if let Some(ledger) = &mut self.ledger {
            ledger.links.note_answered(source, frame);
        }
    }
}
