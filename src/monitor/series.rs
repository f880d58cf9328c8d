//! The rule for any message that a timer repeats: the gaps, and the number of copies.

use super::subject::{Certainty, Fingerprint, Sighting, Subject};
use crate::spec::{Counter, Requirement, Timer};
use crate::text::Named;
use crate::time::Span;
use crate::wire::MessageType;

pub struct Repetition {
    pub kind: MessageType,
    pub requirement: Requirement,
    pub timer: Timer,
    /// The counter that limits the copies, and how many more than it are tolerated.
    pub limit: Option<(Counter, u32)>,
}

/// Copies of one message from one sender.
#[derive(Clone, Copy)]
pub struct Series {
    pub identity: Fingerprint,
    pub copies: u32,
    pub last: Sighting,
}

/// Whether a gap is one or more periods of a timer.
pub fn is_multiple(subject: &Subject, gap: Span, value: Span) -> bool {
    let periods = ((gap + value.scaled(1, 2)).as_nanos() / value.as_nanos().max(1)).max(1);
    (gap - value * periods).abs() <= subject.allowance(value) * periods
}

/// How sure it is that a gap is not the timer's `value`; `None` if it is.
pub fn wrong_gap(subject: &Subject, gap: Span, value: Span) -> Option<Certainty> {
    let certainty = if is_multiple(subject, gap, value) { Certainty::UnlessLost } else { Certainty::Certain };
    ((gap - value).abs() > subject.allowance(value)).then(|| subject.if_configured(certainty))
}

impl Repetition {
    /// Judges one more message. One with another `identity` starts a new series.
    pub fn count(&self, subject: &mut Subject, series: Option<Series>, identity: Fingerprint) -> Series {
        let (Repetition { kind, requirement, timer, limit }, last) = (self, subject.sighting());
        let Some(series) = series.filter(|series| series.identity == identity) else {
            return Series { identity, copies: 1, last };
        };
        let (copies, gap, value) = (series.copies.saturating_add(1), subject.since(series.last), subject.timer(*timer));
        let limit = limit.map(|(counter, spare)| (counter, subject.premises.settings.counter(counter), spare));
        subject.measured(timer.name(), gap, value, value);
        // The first copy starts the timer whatever the limit is, so a second is always legal.
        if let Some((counter, limit, _)) = limit.filter(|(_, limit, spare)| copies > (limit + spare).max(2)) {
            let text = format!("{kind} is sent more than {limit} times, which is {counter}");
            subject.violates(*requirement, subject.if_configured(Certainty::Certain), text);
        } else if let Some(certainty) = wrong_gap(subject, gap, value) {
            let text = format!("{kind} is repeated {gap} after frame {}; {timer} is {value}", series.last.frame);
            // An alert has no identifier, so a cancel that the capture missed would explain any gap.
            let certainty = if *kind == MessageType::Alert { certainty.max(Certainty::UnlessLost) } else { certainty };
            subject.mistimed(*requirement, certainty, text);
        }
        Series { identity, copies, last }
    }
}
