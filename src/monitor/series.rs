//! The rule for any message that a timer repeats: the gaps, and the number of copies.

use super::evidence::{Excuse, Lapse, Pattern, Quantity};
use super::subject::{Certainty, Fingerprint, Sighting, Subject};
use crate::spec::{Counter, Requirement, Timer};
use crate::text::Named;
use crate::time::{Instant, Span};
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
    /// With those that must have been sent between them.
    pub sent: u32,
    pub began: Instant,
    pub last: Sighting,
}

/// How many periods of a timer a gap is, if it is a whole number of them.
pub fn periods(subject: &Subject, gap: Span, value: Span) -> Option<u32> {
    let periods = ((gap + value.scaled(1, 2)).as_nanos() / value.as_nanos().max(1)).max(1);
    let is_whole = (gap - value * periods).abs() <= subject.allowance(value) * periods;
    // A wide allowance can cover more than half a period.
    let periods = if (gap - value).abs() <= subject.allowance(value) { 1 } else { periods };
    is_whole.then_some(u32::try_from(periods).unwrap_or(u32::MAX))
}

/// What is wrong with a gap that should be `value`, if anything. An odd one is as sure as `odd`.
pub fn wrong_gap(subject: &Subject, gap: Span, value: Span, odd: Certainty) -> Option<Lapse> {
    let lapse = match periods(subject, gap, value) {
        Some(1) => return None,
        Some(periods) => {
            let certainty = odd.max(Certainty::UnlessLost);
            Lapse::new(certainty, Excuse::Missed(periods - 1)).if_as_before(subject.allowance(value))
        }
        None if odd == Certainty::Certain => Lapse::new(odd, Excuse::None).telling(),
        None => Lapse::new(odd, Excuse::Unseen).telling(),
    };
    Some(lapse.of(gap).off_by(gap - value))
}

impl Repetition {
    /// Judges one more message. One with another `identity` starts a new series. `sure` is how sure it is that one
    /// with the same identity does not.
    pub fn count(
        &self,
        subject: &mut Subject,
        series: Option<Series>,
        identity: Fingerprint,
        sure: Certainty,
    ) -> Series {
        let (Repetition { kind, requirement, timer, limit }, last) = (self, subject.sighting());
        let fresh = Series { identity, copies: 1, sent: 1, began: last.time, last };
        let Some(series) = series.filter(|series| series.identity == identity) else { return fresh };
        let (copies, gap, value) = (series.copies.saturating_add(1), subject.since(series.last), subject.timer(*timer));
        let (periods, pattern) = (periods(subject, gap, value), Pattern::Gap(*kind, *timer));
        // With a wide allowance, a long gap fits several numbers of periods.
        let fewest = (gap - Span::nanos(1)).as_nanos() / (value + subject.allowance(value)).as_nanos().max(1) + 1;
        let sent = series.sent.saturating_add(periods.map_or(1, |periods| periods.min(fewest.max(1) as u32)));
        let limit = limit.map(|(counter, spare)| (counter, subject.premises.settings.counter(counter), spare));
        // The first copy starts the timer whatever the limit is, so a second is always legal.
        let is_beyond = |count: u32| limit.is_some_and(|(_, limit, spare)| count > (limit + spare).max(2));
        subject.measured(timer.name(), gap, value, value);
        subject.reads(Quantity::Timer(*timer), gap);
        if let Some((counter, ..)) = limit.filter(|_| sure == Certainty::Certain) {
            subject.reads_count(counter, copies);
        }
        periods.into_iter().for_each(|periods| subject.sees_repeat(periods - 1));
        if let Some((counter, limit, _)) = limit.filter(|_| is_beyond(copies)) {
            let excuse = if sure == Certainty::Certain { Excuse::None } else { Excuse::Unseen };
            let text = format_args!("{kind} is sent more than {limit} times, which is {counter}");
            subject.strays(*requirement, Lapse::new(subject.if_configured(sure), excuse), text);
        } else if let Some(mut lapse) = wrong_gap(subject, gap, value, sure) {
            let frame = series.last.frame;
            // The copies that loss would have to explain are more than the counter allows.
            if subject.is_weighing() && sure == Certainty::Certain && is_beyond(sent) {
                lapse = Lapse { certainty: sure, excuse: Excuse::None, ..lapse }.telling();
            }
            let text = format_args!("{kind} is repeated {gap} after frame {frame}; {timer} is {value}");
            subject.lapses(*requirement, pattern, lapse, text);
        } else {
            subject.keeps(*requirement, pattern);
        }
        if periods.is_none() && sure != Certainty::Certain && subject.may_have_missed() {
            return fresh;
        }
        Series { identity, copies, sent, began: series.began, last }
    }

    /// Judges the length of a series that nothing can have cut short.
    pub fn complete(&self, subject: &mut Subject, series: Series, certainty: Certainty) {
        let (Repetition { kind, requirement, limit: Some((counter, _)), .. }, copies) = (self, series.copies) else {
            return;
        };
        let (limit, pattern) = (subject.premises.settings.counter(*counter), Pattern::Copies(*kind, *counter));
        if copies >= limit {
            return subject.weighs(series.last, *requirement, pattern, None);
        }
        let lapse =
            Lapse::new(certainty, Excuse::Missed(limit.saturating_sub(series.sent))).of(Span::nanos(copies.into()));
        // A capture that misses nearly all leaves one copy of most series.
        let is_plain =
            copies == series.sent && (copies > 1 || (series.last.source == subject.source() && subject.is_well_seen()));
        let lapse = if is_plain { lapse.if_as_before(Span::ZERO) } else { lapse }.off_by(subject.since(series.last));
        if certainty == Certainty::ByWeight {
            return subject.weighs(series.last, *requirement, pattern, Some(lapse));
        }
        let frame = series.last.frame;
        let text = format_args!("{kind} stopped after {copies} of {limit} copies ({counter}), at frame {frame}");
        subject.lapses(*requirement, pattern, lapse, text);
    }
}
