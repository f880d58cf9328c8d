//! The rules for group calls that only a count can apply, and the timers that the traffic shows.
//!
//! No single occasion here is a finding, so a live case does without them.

use super::*;
use crate::monitor::evidence::Quantity;
use crate::monitor::series::{periods, wrong_gap};
use crate::spec::{ANSWER_DELAY, REFRESH_INTERVAL_MS, Right, Timer, tfg2_range};

/// Probes further apart than this are of two attempts, whatever the configuration. TFG2 is longer.
pub const LONGEST_PROBE_GAP: Span = Span::secs(6);
/// A reply later than this is not tied to what came before.
const LONGEST_REPLY: Span = Span::millis(2500);
/// A UE that has been silent for longer may have left, so only a few of the probes since are counted for it.
const PRESENT_FOR: Span = Span::secs(30);
const PROBES_WHILE_AWAY: u32 = 4;
/// Two random delays are seldom as close as this.
const SAME_DELAY: Span = Span::millis(2);

/// What the members of a group had to react to.
#[derive(Default)]
pub struct Traffic {
    /// The runs of probes that came while a call was going on, and the first probe of the latest.
    probes: u32,
    asked: Option<Sighting>,
    announced: Option<Sighting>,
    /// The first and the last of the latest probes that no answer has followed.
    run: Option<(Sighting, Sighting)>,
    probe: Option<Sighting>,
    /// The latest probe, until an announcement follows.
    open_probe: Option<Sighting>,
    answers: u32,
    /// The latest announcement with a priority identifier, and whether a probe may have drawn it.
    raised: Option<(Sighting, bool)>,
    reports: u32,
}

#[derive(Default)]
pub struct Habits {
    /// Its first and its last probe of an attempt.
    probing: Option<(Instant, Instant)>,
    /// The group's counts at its last announcement.
    probes: u32,
    answers: u32,
    /// The group's count at its last PRIORITY ENDED.
    reports: u32,
    /// The gap before its last announcement, if both had Probe response.
    flagged_gap: Span,
    started: Option<WireTime>,
    raised: Option<WireTime>,
    /// A call that it started while its alert seemed to stand.
    basic_call: Option<Sighting>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Opening {
    /// The call is known.
    None,
    AfterProbes,
    Unexplained,
}

impl Opening {
    pub fn of(is_new: bool, originated: bool) -> Opening {
        match (is_new, originated) {
            (_, true) => Opening::AfterProbes,
            (true, _) => Opening::Unexplained,
            _ => Opening::None,
        }
    }
}

impl Traffic {
    fn close_probe(&mut self, subject: &mut Subject, next: Option<Sighting>) {
        let is_unfollowed =
            std::mem::replace(&mut self.open_probe, next).is_some_and(|probe| subject.since(probe) > LONGEST_PROBE_GAP);
        if let Some(ledger) = subject.ledger.as_mut().filter(|_| is_unfollowed) {
            ledger.openings.unfollowed += 1;
        }
    }

    /// Whether a UE may be about to announce a new call.
    pub fn is_being_probed(&self, subject: &Subject) -> bool {
        self.open_probe.is_some_and(|probe| subject.since(probe) <= subject.timer(Timer::Tfg1) * 2)
    }
}

pub fn probe(subject: &mut Subject, group: &mut Group, member: &mut Member) {
    let (at, traffic, habits) = (subject.sighting(), &mut group.traffic, &mut member.habits);
    traffic.close_probe(subject, Some(at));
    let before = habits.probing.filter(|(_, last)| at.time - *last <= LONGEST_PROBE_GAP);
    match before {
        Some((_, last)) => probe_gap(subject, at.time - last),
        None => subject.keeps(ProbeSent, Pattern::NoProbe),
    }
    habits.probing = Some((before.map_or(at.time, |(first, _)| first), at.time));
    let run = traffic.run.filter(|(_, last)| subject.since(*last) <= ANSWER_DELAY * 2);
    (traffic.run, traffic.probe) = (Some((run.map_or(at, |(first, _)| first), at)), Some(at));
    let is_in_call = traffic.announced.is_some_and(|announced| subject.since(announced) <= PRESENT_FOR.scaled(1, 2));
    if run.is_none() && is_in_call {
        (traffic.probes, traffic.asked) = (traffic.probes.wrapping_add(1), Some(at));
    }
}

fn probe_gap(subject: &mut Subject, gap: Span) {
    let (tfg1, tfg3) = (subject.timer(Timer::Tfg1), subject.timer(Timer::Tfg3));
    subject.reads(Quantity::Timer(Timer::Tfg3), gap);
    if gap <= tfg1 + subject.allowance(tfg1) {
        periods(subject, gap, tfg3).into_iter().for_each(|periods| subject.sees_repeat(periods - 1));
        let lapse = wrong_gap(subject, gap, tfg3, Certainty::ByWeight);
        subject.weighs(subject.sighting(), ProbeRepeated, Pattern::Gap(MessageType::Probe, Timer::Tfg3), lapse);
    }
}

/// Called before the other rules take the announcement in.
pub fn announcement(
    subject: &mut Subject,
    group: &mut Group,
    member: &mut Member,
    now: &Announced,
    opening: Opening,
    ies: &Ies,
) {
    let probing = member.habits.probing.take().filter(|(_, last)| now.at.time - *last <= LONGEST_PROBE_GAP);
    if opening != Opening::None {
        new_call(subject, group, member, now, probing.map(|(first, _)| first), opening, ies);
    }
    if opening != Opening::AfterProbes && member.last.as_ref().is_none_or(|(own, _)| own.name != now.name) {
        originator(subject, group, now);
    }
    if subject.premises.profile.has_probe_response() {
        flags(subject, &group.traffic, member, now, opening);
    }
    let (traffic, habits) = (&mut group.traffic, &mut member.habits);
    traffic.close_probe(subject, None);
    traffic.announced = Some(now.at);
    if now.is_answer && subject.premises.profile.has_probe_response() {
        answer(subject, traffic, habits);
    }
    (habits.probes, habits.answers) = (traffic.probes, traffic.answers);
    if let Some(id) = now.priority.id {
        let was_probed = now.is_answer || traffic.probe.is_some_and(|probe| subject.since(probe) <= LONGEST_REPLY);
        traffic.raised = Some((now.at, was_probed));
        let changed_at = Some(now.priority.changed_at);
        if subject.user() == Some(now.priority.changed_by) && habits.raised < changed_at {
            habits.raised = changed_at;
            subject.draws(PriorityIdRandom, id, !group.calls.iter().any(|call| call.last.priority.id == Some(id)));
        }
    }
}

/// `probed` is when the sender's latest probes began.
fn new_call(
    subject: &mut Subject,
    group: &Group,
    member: &mut Member,
    now: &Announced,
    probed: Option<Instant>,
    opening: Opening,
    ies: &Ies,
) {
    let is_own = !now.is_answer && !now.is_later_upgrade(ies);
    if let Some(first) = probed.filter(|_| is_own) {
        subject.reads(Quantity::Timer(Timer::Tfg1), now.at.time - first);
    }
    let was_watched = now.at.time - group.since > PRESENT_FOR;
    if let Some(ledger) = &mut subject.ledger {
        ledger.openings.seen += u64::from(opening == Opening::AfterProbes);
        ledger.openings.unseen += u64::from(probed.is_none() && was_watched);
    }
    if probed.is_none() && was_watched && is_own && identity::is_originator(subject, ies) {
        // If the capture missed the start, the call is first seen at any age. If there are no probes, always at the same.
        let lapse = Lapse::by_weight().of(now.at.time - now.fixed.start.instant()).if_as_before(Span::SECOND);
        subject.weighs(now.at, ProbeSent, Pattern::NoProbe, Some(lapse));
    }
    if opening != Opening::AfterProbes {
        return;
    }
    if identity::names_group_as_originator(ies) {
        subject.violates(CallOriginated, Certainty::Certain, "the call has the group's ID as its originating user");
    }
    if !subject.premises.profile.has_probe_response() && !identity::is_originator(subject, ies) {
        return;
    }
    subject.draws(CallIdRandom, now.name.id, member.habits.started.replace(now.fixed.start) != Some(now.fixed.start));
    if let Some(ledger) = subject.ledger.as_mut().filter(|_| subject.premises.from_the_field && subject.premises.timed)
    {
        ledger.read_clock(now.at, now.fixed.start);
    }
    let may_call = subject.premises.device.as_ref().is_none_or(|device| device.has_right(Right::EmergencyCall));
    if member.alert.zip(probed).is_some_and(|(alert, probed)| alert.time < probed) && may_call {
        match now.priority.call_type {
            CallType::Emergency => subject.keeps(AlertMakesEmergency, Pattern::BasicInAlert),
            _ => member.habits.basic_call = Some(now.at),
        }
    }
}

/// For a UE's first announcement of a call, which it may pass off as its own.
fn originator(subject: &mut Subject, group: &Group, now: &Announced) {
    let is_same = |call: &&Call| call.originated && (call.first.name.id, call.first.fixed) == (now.name.id, now.fixed);
    if let Some(call) = group.calls.iter().find(is_same).filter(|call| call.first.at.source != now.at.source) {
        let names_itself = call.first.name != now.name && subject.user() == Some(now.name.originator);
        subject.counts(PeriodicAnnouncement, Pattern::WrongName(MessageType::Announcement), names_itself);
    }
}

/// Probe response belongs in the announcement that answers a probe, and in no other.
fn flags(subject: &mut Subject, traffic: &Traffic, member: &mut Member, now: &Announced, opening: Opening) {
    let own = member.last.as_ref().map(|(own, _)| own).filter(|own| own.name == now.name);
    let may_be_upgrade = now.priority.is_raised() && own.is_none_or(|own| own.priority != now.priority);
    let probes = traffic.probes.wrapping_sub(member.habits.probes);
    if probes > 0 && opening == Opening::None && now.fixed.refresh_interval == Span::millis(REFRESH_INTERVAL_MS.into())
    {
        // The periodic announcement of a UE that hears no probe falls into that short time only by chance.
        let window = ANSWER_DELAY + subject.allowance(ANSWER_DELAY).min(Span::millis(50));
        let follows_probe =
            traffic.asked.is_some_and(|probe| probe.source != now.at.source && subject.since(probe) <= window);

        let was_present = own.is_some_and(|own| subject.since(own.at) <= PRESENT_FOR);
        let probes = if was_present { probes } else { probes.min(PROBES_WHILE_AWAY) };
        subject.lets_pass(ProbeResponseFlag, Pattern::MissingFlag, probes - 1);
        subject.counts(ProbeResponseFlag, Pattern::MissingFlag, follows_probe && !now.is_answer && !may_be_upgrade);
    }
    let Some(own) = own.filter(|own| own.is_answer) else { return };
    let ((least, most), gap) = (tfg2_range(now.fixed.refresh_interval), subject.since(own.at));
    let is_unasked = traffic.probe.is_none_or(|probe| subject.since(probe) > LONGEST_REPLY);
    if is_unasked && (now.is_answer || !may_be_upgrade) && gap <= most + subject.allowance(most) {
        // A prober that the capture does not hear keeps to its own time, or comes at any. TFG2 does neither.
        let before = std::mem::replace(&mut member.habits.flagged_gap, gap);
        let is_tfg2 = gap >= least && (gap - before).abs() > ANSWER_DELAY * 3;
        subject.counts(ProbeResponseFlag, Pattern::StuckFlag, now.is_answer && is_tfg2);
    }
}

fn answer(subject: &mut Subject, traffic: &mut Traffic, habits: &Habits) {
    let latest = ANSWER_DELAY + subject.allowance(ANSWER_DELAY);
    let probe = traffic.probe.filter(|probe| subject.since(*probe) <= LONGEST_REPLY);
    subject.counts(ProbeAnswerDelay, Pattern::LateAnswer, probe.is_some_and(|probe| subject.since(probe) > latest));
    let Some((first, last)) = traffic.run.take().filter(|_| probe.is_some()) else { return };
    subject.note_answered(last);
    // With a later probe in between, it may be the answer to that.
    if first == last || subject.since(first) <= latest {
        subject.reads(Quantity::Drawn("TFG2 after a probe"), subject.since(first).min(latest.max(subject.since(last))));
    }
    same_delay(subject, ProbeAnswerUniform, subject.since(first), traffic.answers.wrapping_sub(habits.answers));
    traffic.answers = traffic.answers.wrapping_add(1);
}

/// The quickest of many UEs always has a short delay, so the answers of the others count too.
fn same_delay(subject: &mut Subject, requirement: Requirement, delay: Span, others: u32) {
    if subject.premises.resolution < SAME_DELAY {
        subject.lets_pass(requirement, Pattern::SameDelay, others.min(PROBES_WHILE_AWAY * 8));
        let lapse = Lapse::by_weight().of(delay).if_as_before(SAME_DELAY);
        subject.weighs(subject.sighting(), requirement, Pattern::SameDelay, Some(lapse));
    }
}

/// A PRIORITY ENDED soon after an announcement is the reply to it, unless another, unseen, fell in between by chance.
pub fn priority_ended(subject: &mut Subject, group: &mut Group, member: &mut Member) {
    let traffic = &mut group.traffic;
    let cause = traffic.raised.filter(|(cause, _)| cause.source != subject.source());
    // A probe makes several UEs announce at once, so that is no chance.
    if cause.is_some_and(|(cause, was_probed)| was_probed && subject.since(cause) <= LONGEST_REPLY) {
        return;
    }
    let (latest, delay) =
        (ANSWER_DELAY + subject.allowance(ANSWER_DELAY), cause.map(|(cause, _)| subject.since(cause)));
    let is_late_by = |most: Span| delay.is_some_and(|delay| delay > latest && delay <= most);
    subject.counts(Tfg14Range, Pattern::LateReport, is_late_by(ANSWER_DELAY * 4));
    if !is_late_by(ANSWER_DELAY * 4) {
        subject.counts(Tfg14Range, Pattern::VeryLateReport, is_late_by(LONGEST_REPLY));
    }
    if let Some(((cause, _), delay)) = cause.zip(delay).filter(|(_, delay)| *delay <= ANSWER_DELAY * 4) {
        subject.note_answered(cause);
        subject.reads(Quantity::Drawn("TFG14"), delay);
        same_delay(subject, Tfg14Uniform, delay, traffic.reports.wrapping_sub(member.habits.reports));
        traffic.reports = traffic.reports.wrapping_add(1);
    }
    member.habits.reports = traffic.reports;
}

/// A repeat in step with the one before shows that the alert stood in between.
pub fn alert(subject: &mut Subject, member: &mut Member) {
    let before = member.alert.replace(subject.sighting());
    if let Some(call) = member.habits.basic_call.take() {
        let is_in_step =
            |before| periods(subject, subject.since(before), subject.timer(Timer::Tfe2)).is_some_and(|n| n <= 2);
        let lapse = before.is_some_and(is_in_step).then(Lapse::by_weight);
        subject.weighs(call, AlertMakesEmergency, Pattern::BasicInAlert, lapse);
    }
}

pub fn alert_cancel(subject: &mut Subject, member: &mut Member) {
    member.alert = None;
    subject.lets_pass(AlertMakesEmergency, Pattern::BasicInAlert, member.habits.basic_call.take().is_some().into());
}
