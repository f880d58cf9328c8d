//! Probes: their rhythm, the call that follows them, and their answers.

use super::{Announced, Group, Member, unheard, unseen};
use crate::monitor::evidence::{Excuse, Lapse, Pattern};
use crate::monitor::recent::push_bounded;
use crate::monitor::series::{periods, wrong_gap};
use crate::monitor::subject::{Certainty, Certainty::*, Sighting, Subject};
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
    pub last: Sighting,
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
            let text = format_args!("a probe {since} after its own announcement in frame {frame}, with TFG5 of {tfg5}");
            subject.strays(ProbingStops, Lapse::new(certainty, Excuse::None).timed(), text);
        }
    }
    (member.tfg2_from, member.ends) = (None, None);
    let mut burst = Burst { first: at, times: Vec::new(), restart: None, last: at, reported: false };
    let within_tfg1 = |earlier: Sighting| subject.since(earlier) <= tfg1 + subject.allowance(tfg1);
    // A probe that had its whole time and no answer found nobody in the call. They may have rejoined since.
    if !group.probes.last.is_some_and(|last| within_tfg1(last) && subject.since(last) < ANSWER_DELAY)
        || group.probes.unanswered.is_none()
    {
        group.probes.unanswered = Some(at);
    }
    group.probes.last = Some(at);
    if let Some(before) = member.burst.take().filter(|burst| within_tfg1(burst.last)) {
        let (previous, gap) = (before.last, subject.since(before.last));
        burst = Burst { last: at, ..before };
        subject.measured("TFG3", gap, tfg3, tfg3);
        if let Some(lapse) = wrong_gap(subject, gap, tfg3, Certain) {
            let again =
                |(probe, odd): (Sighting, Span)| probe == previous && (gap - odd).abs() <= subject.allowance(tfg3);
            if burst.restart.is_some_and(again) && !std::mem::replace(&mut burst.reported, true) {
                mistimed(subject, lapse.timed(), format_args!("probes come {gap} apart; TFG3 is {tfg3}"));
            }
            burst.restart = Some((at, gap));
        }
    }
    push_bounded(&mut burst.times, at.time, MOST_PROBES);
    member.burst = Some(burst);
}

/// For a wrong probe gap, which is counted elsewhere.
fn mistimed(subject: &mut Subject, lapse: Lapse, text: impl std::fmt::Display) {
    let excuse = if lapse.excuse == Excuse::None { Excuse::None } else { Excuse::Missed(0) };
    subject.strays(ProbeRepeated, Lapse { certainty: subject.if_configured(lapse.certainty), excuse, ..lapse }, text);
}

/// Judges the probes that led to a new call, and says whether there were any.
pub fn origination(subject: &mut Subject, member: &mut Member, group: &Group, now: &Announced) -> bool {
    let Some(burst) = member.burst.take().filter(|burst| subject.since(burst.last) <= patience(subject)) else {
        return false;
    };
    let (tfg1, tfg3) = (subject.timer(Timer::Tfg1), subject.timer(Timer::Tfg3));
    let is_tfg1 = |time: &Instant| (subject.datagram.time - *time - tfg1).abs() <= subject.allowance(tfg1);
    let (waited, silent) = (subject.since(burst.first), subject.since(burst.last));
    let is_restart = burst.restart.is_some_and(|(probe, _)| is_tfg1(&probe.time));
    let (first_is_tfg1, any_is_tfg1) = (is_tfg1(&burst.first.time), burst.times.iter().any(is_tfg1));
    let is_cut_short = silent > tfg3 + subject.allowance(tfg3);
    if !is_restart {
        subject.measured("TFG1", waited, tfg1, tfg1);
    }
    if is_restart || first_is_tfg1 {
        subject.keeps(CallOriginated, Pattern::Wait);
    } else if let Some(lapse) = wrong_wait(subject, &burst, group, now, any_is_tfg1) {
        let frame = burst.first.frame;
        let text =
            format_args!("the call is announced {waited} after the first probe, in frame {frame}; TFG1 is {tfg1}");
        subject.lapses(CallOriginated, Pattern::Wait, lapse.of(waited), text);
    }
    match burst.restart.map(|(_, gap)| gap).filter(|_| first_is_tfg1 && !is_restart && !burst.reported) {
        Some(gap) => {
            let lapse = wrong_gap(subject, gap, tfg3, Certain).unwrap_or(unseen(Doubtful));
            mistimed(subject, lapse.timed(), format_args!("two probes came {gap} apart; TFG3 is {tfg3}"));
        }
        None if first_is_tfg1 && burst.restart.is_none() && is_cut_short => {
            let missed = (silent.as_nanos() / tfg3.as_nanos().max(1)) as u32;
            let lapse = Lapse::new(UnlessLost, Excuse::Missed(missed)).of(silent).if_as_before(subject.allowance(tfg3));
            let text = format_args!("no probe in the {silent} before this announcement; TFG3 is {tfg3}");
            subject.lapses(ProbeRepeated, Pattern::ProbingCutShort, lapse.timed(), text);
        }
        None => subject.keeps(ProbeRepeated, Pattern::ProbingCutShort),
    }
    true
}

/// For a call that is not announced TFG1 after the first probe that the monitor saw.
fn wrong_wait(subject: &Subject, burst: &Burst, group: &Group, now: &Announced, any_is_tfg1: bool) -> Option<Lapse> {
    let (tfg1, tfg3, waited) = (subject.timer(Timer::Tfg1), subject.timer(Timer::Tfg3), subject.since(burst.first));
    let is_cut_short = subject.since(burst.last) > tfg3.min(tfg1) + subject.allowance(tfg3);
    let sure = |certainty: Certainty| Lapse::new(certainty, Excuse::None).telling().timed();
    // A wait that is short by whole TFG3s may only lack its first probes.
    Some(match periods(subject, tfg1 - waited, tfg3).filter(|_| waited < tfg1) {
        // A second call can begin just when a probe was due anyway.
        _ if any_is_tfg1 || burst.times.len() == MOST_PROBES => unseen(Doubtful).telling().timed(),
        Some(_) if burst.first.time - group.since < tfg3 => return None,
        Some(missed) => Lapse::new(UnlessLost, Excuse::Missed(missed)).if_as_before(subject.allowance(tfg1)).timed(),
        None if burst.restart.is_some() && !burst.reported => unseen(UnlessLost).telling().timed(),
        // With no flag on answers, it may have joined a call unseen, and be answering another's probe.
        None if !subject.premises.profile.has_probe_response() => sure(UnlessMissed).excused(Excuse::Unseen),
        None if now.may_follow_opening(subject) => sure(UnlessMissed).excused(Excuse::Unseen),
        None if waited < tfg1 || (burst.restart.is_none() && !is_cut_short) => sure(Certain),
        // These probes may be of an earlier attempt, with those of the last one missed.
        None => sure(UnlessMissed).excused(Excuse::Unseen).off_by(subject.since(burst.last) - tfg3),
    })
}

/// Judges an announcement with Probe response. `in_call` is since when the sender is known to be in it.
pub fn answer(subject: &mut Subject, group: &mut Group, announced: Announced, in_call: Option<Instant>) {
    let (probes, latest) = (&mut group.probes, ANSWER_DELAY + subject.allowance(ANSWER_DELAY));
    let earlier = probes.answer.replace(announced);
    let unanswered = probes.unanswered.take();
    let Some(last) = probes.last.filter(|probe| subject.since(*probe) <= ANSWER_HORIZON) else {
        if announced.at.time - group.since > latest {
            let step = probes
                .last
                .map(|probe| subject.since(probe))
                .filter(|_| unanswered.is_some() && subject.premises.timed);
            let text = "the announcement has probe_response, but no probe came before it";
            subject.strays(ProbeResponseFlag, Lapse { off_by: step, ..unseen(UnlessLost) }, text);
        }
        return;
    };
    subject.keeps(ProbeResponseFlag, Pattern::Unbounded);
    // The first probe starts the timer, but only a UE that was in the call then can be held to it.
    let probe = unanswered.filter(|probe| in_call.is_some_and(|since| since < probe.time)).unwrap_or(last);
    let (delay, crossing) = (subject.since(probe), subject.allowance(Span::ZERO));
    subject.measured("TFG2 after a probe", delay, Span::ZERO, ANSWER_DELAY);
    match earlier.filter(|earlier| earlier.at.time > last.time + crossing) {
        Some(earlier) if earlier.at.source == subject.source() => {
            let text =
                format_args!("it answers the probe in frame {} again, after frame {}", last.frame, earlier.at.frame);
            subject.strays(ProbeResponseFlag, unseen(UnlessLost).timed(), text);
        }
        _ if delay > latest => {
            let lapse = match subject.since(last) <= latest {
                // The first probe got no answer at all: the user may have left, and rejoined before the last.
                true if last.time - probe.time > latest => unseen(Doubtful),
                true => unheard(probe),
                false => unseen(UnlessLost),
            };
            let text = format_args!(
                "the probe in frame {} is answered after {delay}; the limit is {ANSWER_DELAY}",
                probe.frame
            );
            subject.strays(ProbeAnswerDelay, lapse.off_by(subject.since(last).max(latest) - latest), text);
        }
        Some(earlier) if earlier.name == announced.name && subject.since(earlier.at) > crossing => {
            // A UE that had other values rightly went on to answer, and may have adopted these since.
            let Some(call) = group.calls.iter().find(|call| call.first.name == announced.name) else { return };
            let agreed = call.agreeing >= 2 && call.last.priority == announced.priority;
            if agreed || call.drifted {
                let (frame, since) = (earlier.at.frame, subject.since(earlier.at));
                let text = format_args!("it answers a probe that frame {frame} had answered {since} before");
                subject.strays(ProbeAnswerSuppressed, call.ignored(earlier.at, agreed).timed(), text);
            }
        }
        _ => {}
    }
}
