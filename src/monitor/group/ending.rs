//! The end of a raised call type: END messages, their repeats, and what is announced after them.

use super::*;
use crate::monitor::series::{Repetition, Series};
use crate::monitor::subject::Certainty::*;
use crate::spec::{Counter, Timer, tfg2_range};

/// A user who left within a series and came back later than this is no longer told from one who stayed.
const LONGEST_SILENCE: Span = Span::secs(120);

/// A raised call type that an END message ended.
#[derive(Clone, Copy)]
pub struct Ended {
    pub at: Sighting,
    kind: MessageType,
    /// The END's own values, with the identifier of what it ended.
    pub end: Priority,
}

/// A UE's latest END messages.
#[derive(Clone, Copy)]
pub struct Ends {
    series: Series,
    /// If the series is known to be its user's own: the type, the values, the call and that call's count of changes.
    whole: Option<(MessageType, Priority, CallName, u32)>,
}

struct EndRules {
    repetition: Repetition,
    sent: Requirement,
    obeyed: Requirement,
}

fn rules(kind: MessageType) -> EndRules {
    let (requirement, timer, counter, sent, obeyed) = match kind {
        MessageType::EmergencyEnd => {
            (EmergencyEndRepeated, Timer::Tfg11, Counter::Cfg11, EmergencyEndSent, EmergencyEndObeyed)
        }
        _ => (PerilEndRepeated, Timer::Tfg12, Counter::Cfg12, PerilEndSent, PerilEndObeyed),
    };
    EndRules { repetition: Repetition { kind, requirement, timer, limit: Some((counter, 0)) }, sent, obeyed }
}

/// The call that an END or a PRIORITY ENDED names, or a finding.
pub fn named_call<'g>(
    subject: &mut Subject,
    group: &'g mut Group,
    kind: MessageType,
    ies: &Ies,
    rule: Requirement,
) -> Option<&'g mut Call> {
    let (name, pattern) = (CallName::read(ies)?, Pattern::WrongName(kind));
    // The draft's END messages do not name the originator.
    let is_named = |call: &Call| {
        if ies.has(Ie::OriginatingUser) { call.first.name == name } else { call.first.name.id == name.id }
    };
    if let Some(index) = group.calls.iter().position(is_named) {
        subject.keeps(rule, pattern);
        return group.calls.get_mut(index);
    }
    if let Some(call) = group.calls.iter().find(|call| call.first.name.id == name.id) {
        let (user, frame) = (ies.get(Ie::OriginatingUser)?, call.last.at.frame);
        let text = format_args!("{kind} names {user} as originator, unlike call {} in frame {frame}", name.id);
        // Any other name it may have from an announcement that the capture lacks.
        subject.lapses(rule, pattern, unseen(UnlessLost).telling_if(subject.user() == Some(name.originator)), text);
    } else if let Some(certainty) = group.unknown_call_certainty(subject.datagram.time) {
        let text =
            format_args!("{kind} has call_id {}, but what was announced is {}", name.id, joining::CallIds(group));
        subject.strays(rule, unseen(certainty), text);
    }
    None
}

/// How sure it is that an END with the values of the last is a repeat of it.
fn sureness(subject: &Subject, series: Option<Series>, repetition: &Repetition) -> Certainty {
    let Some(series) = series.filter(|series| series.copies == 1) else { return Certain };
    let (gap, timer) = (subject.since(series.last), subject.timer(repetition.timer));
    // A call that is raised and lowered again within the second has the same values.
    let may_be_second_end = gap < Span::SECOND && (gap - timer).abs() > subject.allowance(timer);
    // The END before an upgrade has another user's values, which can come back.
    let may_be_upgrade = subject.premises.profile.has_priority_id() && repetition.kind == MessageType::ImminentPerilEnd;
    if may_be_second_end || (may_be_upgrade && gap > timer * 3) { UnlessMissed } else { Certain }
}

pub fn end(subject: &mut Subject, group: &mut Group, member: &mut Member, message: &Message) {
    let (kind, ies, rules) = (message.kind, &message.ies, rules(message.kind));
    let Some(end) = Priority::read(CallType::Basic, ies) else { return };
    let identity = Fingerprint::of((kind, ies.identifier(Ie::CallId), end.changed_at, end.changed_by, end.id));
    let before = member.ends.map(|ends| ends.series);
    let series = rules.repetition.count(subject, before, identity, sureness(subject, before, &rules.repetition));
    let mut whole = member.ends.and_then(|ends| ends.whole).filter(|_| series.copies > 1);
    if series.copies == 1
        && let Some(call) = named_call(subject, group, kind, ies, rules.sent)
    {
        first_end(subject, call, kind, end, rules.sent);
        let raised = |priority: &&Priority| Some(priority.call_type) == kind.ends();
        let ends_current = raised(&&call.last.priority) && call.last.priority.id == end.id;
        let is_first = call.ended.last().is_none_or(|ended| ended.at.time < call.last.at.time);
        if call.priorities.iter().filter(raised).any(|priority| priority.id == end.id) {
            push_bounded(&mut call.ended, Ended { at: subject.sighting(), kind, end }, REMEMBERED);
        }
        call.note_priority(Priority { id: None, ..end });
        (call.changes, call.agreeing) = (call.changes + 1, 0);
        // The END before an upgrade is sent once.
        let is_before_upgrade =
            kind == MessageType::ImminentPerilEnd && end.changed_at == call.last.priority.changed_at;
        let is_own = ends_current && is_first && !(is_before_upgrade && end.id.is_some());
        whole = is_own.then_some((kind, end, call.first.name, call.changes));
        if end.id.is_some() && kind == MessageType::EmergencyEnd {
            let was_kept = std::mem::replace(&mut member.has_ended, end.id).is_some();
            subject.lets_pass(EndedPriorityNotRevived, Pattern::Revived, was_kept.into());
        }
    }
    member.ends = Some(Ends { series, whole });
}

/// The values in the first END of a series, against the call that it names.
fn first_end(subject: &mut Subject, call: &Call, kind: MessageType, end: Priority, rule: Requirement) {
    let raised = || call.priorities.iter().filter(|priority| Some(priority.call_type) == kind.ends());
    let has_other_id = end.id.is_some() && raised().all(|priority| priority.id != end.id);
    if !call.knows_whole_history() {
    } else if raised().next().is_none() {
        subject.strays(rule, unseen(UnlessLost), format_args!("{kind} for a call that never had that call type"));
    } else if let Some(id) = end.id.filter(|_| has_other_id) {
        let text = format_args!("{kind} has priority_id {id}, which was never announced");
        subject.strays(PriorityIdInEnd, unseen(UnlessLost), text);
    }
    let last = &call.last;
    let is_current = subject.since(last.at) <= tfg2_range(last.fixed.refresh_interval).1
        && Some(last.priority.call_type) == kind.ends();
    subject.counts(PriorityIdInEnd, Pattern::WrongValue(kind), is_current && has_other_id);
    // Seconds after the raise, the time of the END cannot be that of the raise.
    let keeps_time = is_current && call.agreeing >= 2 && end.changed_at == last.priority.changed_at;
    if kind == MessageType::EmergencyEnd && call.agreeing >= 2 {
        subject.counts(rule, Pattern::WrongValue(kind), keeps_time);
    }
}

/// What an announcement shows about earlier END messages.
pub fn announcement(subject: &mut Subject, call: &mut Call, member: &mut Member, now: &Announced) {
    unfinished_ends(subject, call, member, now);
    let priority = now.priority;
    let ends_this = |ended: &&Ended| {
        // In the same second as the END this can be a new upgrade, unless its identifier tells.
        let older = priority.changed_at < ended.end.changed_at
            || (priority.id.is_some() && priority.changed_at == ended.end.changed_at);
        ended.kind.ends() == Some(priority.call_type) && ended.end.id == priority.id && older
    };
    let ended = call.ended.iter().rev().find(ends_this).copied();
    reporting::announcement(subject, call, now, ended.is_some());
    let Some(ended) = ended.filter(|ended| subject.since(ended.at) > subject.allowance(Span::ZERO)) else {
        return;
    };
    let (call_type, frame, own) = (priority.call_type, ended.at.frame, ended.at.source == now.at.source);
    let lapse = if own { unseen(UnlessLost) } else { unheard(ended.at) };
    match priority.id {
        Some(id) if ended.is_listed() || !own => {
            // After TFG5 a UE that left has forgotten its list.
            // Within the END's own second it can also have drawn the same identifier again.
            let remembers = own
                && subject.since(ended.at) < subject.timer(Timer::Tfg5)
                && priority.changed_at < ended.end.changed_at;
            let text = format_args!("it announces priority {id} ({call_type}), which frame {frame} ended");
            if !remembers {
                return subject.strays(EndedPriorityNotRevived, lapse, text);
            }
            // A rejoin, a merge or a PRIORITY ENDED from a UE that missed the END can each bring it back.
            subject.strays(EndedPriorityNotRevived, unseen(UnlessMissed), text);
            if member.has_ended.take_if(|ended| *ended == id).is_some() {
                subject.counts(EndedPriorityNotRevived, Pattern::Revived, true);
            }
        }
        // With no identifiers, hearing a UE that missed the END rightly brings the old type back.
        None if !call.last.priority.is_raised() || call.last.at.time < ended.at.time => {
            let text = format_args!("it still announces {call_type} after the {} in frame {frame}", ended.kind);
            subject.strays(rules(ended.kind).obeyed, lapse, text);
        }
        _ => {}
    }
}

impl Ended {
    /// Whether its sender must have listed the priority as ended; 8.4 leaves that out.
    pub fn is_listed(&self) -> bool {
        self.kind == MessageType::EmergencyEnd
    }
}

/// A UE that announces the call after its last copy was due has stayed in it.
fn unfinished_ends(subject: &mut Subject, call: &Call, member: &mut Member, now: &Announced) {
    let Some(Ends { series, whole }) = member.ends else { return };
    if now.priority.is_raised() {
        member.ends = None;
    }
    let Some((kind, end, name, changes)) = whole else { return };
    // With no change in between, a later upgrade of its own has not stopped the repeats either.
    let raises_again = subject.is_weighing()
        && (name, changes) == (now.name, call.changes)
        && now.priority.changed_at > end.changed_at
        && Some(now.priority.changed_by) == subject.user()
        && now.priority.changed_at.instant() - end.changed_at.instant() > subject.since(series.last) - Span::SECOND;
    let (repetition, silence) = (rules(kind).repetition, subject.since(series.last));
    let value = subject.timer(repetition.timer);
    if (end.same_change(&now.priority) || raises_again) && silence > value * 2 + subject.allowance(value) {
        if silence <= LONGEST_SILENCE + value * 2 || !subject.is_weighing() {
            repetition.complete(subject, series, if raises_again { ByWeight } else { UnlessLost });
        }
        member.ends = member.ends.map(|_| Ends { series, whole: None });
    }
}
