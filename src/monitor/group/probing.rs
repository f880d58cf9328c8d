//! Probes: their rhythm, the call that follows them, and their answers.

use super::{Announced, Group, Member};
use crate::monitor::recent::push_bounded;
use crate::monitor::series::{is_multiple, wrong_gap};
use crate::monitor::subject::{Certainty::*, Sighting, Subject};
use crate::spec::{ANSWER_DELAY, Requirement::*, Timer};
use crate::time::{Instant, Span};

/// No user leaves a call and gets round TFG5 by restarting the device within this time.
const NO_RESTART_WITHIN: Span = Span::SECOND;
/// An announcement this long after a probe is taken for an answer to it, however late.
const ANSWER_HORIZON: Span = Span::secs(2);

const MOST_PROBES: usize = 64;

/// The probes of one attempt to call.
///
/// A user who releases and calls again restarts both timers at any moment. So one odd gap proves
/// nothing; it takes two alike in a row, or a TFG1 that shows there was no restart.
pub struct Burst {
    first: Sighting,
    /// When the latest probes came.
    times: Vec<Instant>,
    /// The probe after the last odd gap, and that gap.
    restart: Option<(Sighting, Span)>,
    last: Sighting,
    reported: bool,
}

/// The probes in a group, as those who should answer them see it.
#[derive(Default)]
pub struct Probes {
    last: Option<Sighting>,
    /// The first of the latest run of probes that no answer has followed.
    unanswered: Option<Sighting>,
    answer: Option<Announced>,
}

impl Probes {
    pub fn could_be_answered(&self, subject: &Subject) -> bool {
        self.last.is_some_and(|probe| subject.since(probe) <= ANSWER_HORIZON)
    }
}

/// How long after its last probe a UE can still be waiting, even with timers well off.
fn patience(subject: &Subject) -> Span {
    (subject.timer(Timer::Tfg1).max(subject.timer(Timer::Tfg3)) * 3).max(Span::SECOND)
}

pub fn probe(subject: &mut Subject, group: &mut Group, member: &mut Member) {
    let (at, tfg1, tfg3) = (subject.sighting(), subject.timer(Timer::Tfg1), subject.timer(Timer::Tfg3));
    if let Some((announced, _)) = member.last.take() {
        let (since, tfg5) = (subject.since(announced.at), subject.timer(Timer::Tfg5));
        if since < tfg5 - subject.allowance(tfg5) {
            let certainty = if since < NO_RESTART_WITHIN { subject.if_configured(Certain) } else { Doubtful };
            let frame = announced.at.frame;
            let text = format!("a probe {since} after its own announcement in frame {frame}, with TFG5 of {tfg5}");
            subject.mistimed(ProbingStops, certainty, text);
        }
    }
    (member.tfg2_from, member.ends) = (None, None);
    let mut burst = Burst { first: at, times: Vec::new(), restart: None, last: at, reported: false };
    let within_tfg1 = |earlier: Sighting| subject.since(earlier) <= tfg1 + subject.allowance(tfg1);
    if !group.probes.last.is_some_and(within_tfg1) || group.probes.unanswered.is_none() {
        group.probes.unanswered = Some(at);
    }
    group.probes.last = Some(at);
    if let Some(before) = member.burst.take().filter(|burst| within_tfg1(burst.last)) {
        let (previous, gap) = (before.last, subject.since(before.last));
        burst = Burst { last: at, ..before };
        subject.measured("TFG3", gap, tfg3, tfg3);
        if let Some(certainty) = wrong_gap(subject, gap, tfg3) {
            let again =
                |(probe, odd): (Sighting, Span)| probe == previous && (gap - odd).abs() <= subject.allowance(tfg3);
            if burst.restart.is_some_and(again) && !std::mem::replace(&mut burst.reported, true) {
                subject.mistimed(ProbeRepeated, certainty, format!("probes come {gap} apart; TFG3 is {tfg3}"));
            }
            burst.restart = Some((at, gap));
        }
    }
    push_bounded(&mut burst.times, at.time, MOST_PROBES);
    member.burst = Some(burst);
}

/// Judges the probes that led to a new call, and says whether there were any.
pub fn origination(subject: &mut Subject, member: &mut Member, group: &Group) -> bool {
    let Some(burst) = member.burst.take().filter(|burst| subject.since(burst.last) <= patience(subject)) else {
        return false;
    };
    let (tfg1, tfg3) = (subject.timer(Timer::Tfg1), subject.timer(Timer::Tfg3));
    let is_tfg1 = |time: &Instant| (subject.datagram.time - *time - tfg1).abs() <= subject.allowance(tfg1);
    let (waited, silent) = (subject.since(burst.first), subject.since(burst.last));
    if burst.restart.is_some_and(|(probe, _)| is_tfg1(&probe.time)) {
        return true;
    }
    let (first_is_tfg1, any_is_tfg1) = (is_tfg1(&burst.first.time), burst.times.iter().any(is_tfg1));
    subject.measured("TFG1", waited, tfg1, tfg1);
    if first_is_tfg1 {
        let long_tail = (silent > tfg3 + subject.allowance(tfg3)).then_some(silent);
        match (burst.restart.map(|(_, gap)| gap), long_tail) {
            _ if burst.reported => {}
            (Some(gap), _) => {
                let certainty = wrong_gap(subject, gap, tfg3).unwrap_or(Doubtful);
                subject.mistimed(ProbeRepeated, certainty, format!("two probes came {gap} apart; TFG3 is {tfg3}"));
            }
            (None, Some(silent)) => {
                let text = format!("no probe in the {silent} before this announcement; TFG3 is {tfg3}");
                subject.mistimed(ProbeRepeated, subject.if_configured(UnlessLost), text);
            }
            (None, None) => {}
        }
    } else {
        // A wait that is short by whole TFG3s may only lack its first probes.
        let lacks_probes = waited < tfg1 && is_multiple(subject, tfg1 - waited, tfg3);
        let certainty = match lacks_probes {
            // A second call can begin just when a probe was due anyway.
            _ if any_is_tfg1 || burst.times.len() == MOST_PROBES => Doubtful,
            true if burst.first.time - group.since < tfg3 => return true,
            true => UnlessLost,
            false if burst.restart.is_some() && !burst.reported => UnlessLost,
            false => Certain,
        };
        let frame = burst.first.frame;
        let text = format!("the call is announced {waited} after the first probe, in frame {frame}; TFG1 is {tfg1}");
        subject.mistimed(CallOriginated, subject.if_configured(certainty), text);
    }
    true
}

/// Judges an announcement with Probe response. `in_call` is since when the sender is known to be in it.
pub fn answer(subject: &mut Subject, group: &mut Group, announced: Announced, in_call: Option<Instant>) {
    let (probes, allowance) = (&mut group.probes, subject.allowance(ANSWER_DELAY));
    let earlier = probes.answer.replace(announced);
    let unanswered = probes.unanswered.take();
    let Some(last) = probes.last.filter(|probe| subject.since(*probe) <= ANSWER_HORIZON) else {
        if announced.at.time - group.since > ANSWER_DELAY + allowance {
            let text = "the announcement has probe_response, but no probe came before it".to_owned();
            subject.violates(ProbeResponseFlag, UnlessLost, text);
        }
        return;
    };
    // The first probe starts the timer, but only a UE that was in the call then can be held to it.
    let probe = unanswered.filter(|probe| in_call.is_some_and(|since| since < probe.time)).unwrap_or(last);
    let delay = subject.since(probe);
    subject.measured("TFG2 after a probe", delay, Span::ZERO, ANSWER_DELAY);
    match earlier.filter(|earlier| earlier.at.time > last.time + subject.allowance(Span::ZERO)) {
        Some(earlier) if earlier.at.source == subject.source() => {
            let text = format!("it answers the probe in frame {} again, after frame {}", last.frame, earlier.at.frame);
            subject.mistimed(ProbeResponseFlag, UnlessLost, text);
        }
        _ if delay > ANSWER_DELAY + allowance => {
            let text =
                format!("the probe in frame {} is answered after {delay}; the limit is {ANSWER_DELAY}", probe.frame);
            subject.mistimed(ProbeAnswerDelay, UnlessLost, text);
        }
        Some(earlier)
            if earlier.name == announced.name && subject.since(earlier.at) > subject.allowance(Span::ZERO) =>
        {
            // A UE that had other values rightly went on to answer, and may have adopted these since.
            let call = group.calls.iter().find(|call| call.first.name == announced.name);
            let agreed = call.is_some_and(|call| call.agreeing >= 2 && call.last.priority == announced.priority);
            if agreed || call.is_some_and(|call| call.drifted) {
                let (frame, since) = (earlier.at.frame, subject.since(earlier.at));
                let text = format!("it answers a probe that frame {frame} had answered {since} before");
                subject.mistimed(ProbeAnswerSuppressed, if agreed { UnlessLost } else { Doubtful }, text);
            }
        }
        _ => {}
    }
}
