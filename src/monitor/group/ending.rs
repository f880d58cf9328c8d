//! The end of a raised call type: END messages, their repeats, and ended priorities.

use super::*;
use crate::monitor::series::Repetition;
use crate::monitor::subject::Certainty::*;
use crate::spec::{ANSWER_DELAY, Counter, Timer};

/// A raised call type that an END message ended.
#[derive(Clone, Copy)]
pub struct Ended {
    at: Sighting,
    kind: MessageType,
    /// The END's own values, with the identifier of what it ended.
    end: Priority,
}

/// The latest announcement that had a priority identifier.
#[derive(Clone, Copy)]
pub struct Stale {
    at: Sighting,
    id: Identifier,
    /// Whether that priority was known to have ended.
    had_ended: bool,
    answer: Option<Sighting>,
}

struct EndRules {
    repetition: Repetition,
    counter: Counter,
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
    EndRules { repetition: Repetition { kind, requirement, timer, limit: Some((counter, 0)) }, counter, sent, obeyed }
}

/// The call that an END or a PRIORITY ENDED names, or a finding.
fn named_call<'g>(
    subject: &mut Subject,
    group: &'g mut Group,
    kind: MessageType,
    ies: &Ies,
    rule: Requirement,
) -> Option<&'g mut Call> {
    let name = CallName::read(ies)?;
    // The draft's END messages do not name the originator.
    let is_named = |call: &Call| {
        if ies.has(Ie::OriginatingUser) { call.first.name == name } else { call.first.name.id == name.id }
    };
    if let Some(index) = group.calls.iter().position(is_named) {
        return group.calls.get_mut(index);
    }
    if let Some(call) = group.calls.iter().find(|call| call.first.name.id == name.id) {
        let (user, frame) = (ies.get(Ie::OriginatingUser)?, call.last.at.frame);
        let text = format!("{kind} names {user} as originator, unlike call {} in frame {frame}", name.id);
        subject.violates(rule, UnlessLost, text);
    } else if let Some(certainty) = group.unknown_call_certainty(subject.datagram.time) {
        let announced = crate::text::joined(group.calls.iter().map(|call| call.first.name.id), ", ");
        subject.violates(
            rule,
            certainty,
            format!("{kind} has call_id {}, but what was announced is {announced}", name.id),
        );
    }
    None
}

pub fn end(subject: &mut Subject, group: &mut Group, member: &mut Member, message: &Message) {
    let (kind, ies, rules) = (message.kind, &message.ies, rules(message.kind));
    let Some(end) = Priority::read(CallType::Basic, ies) else { return };
    let identity = Fingerprint::of((kind, ies.identifier(Ie::CallId), end.changed_at, end.changed_by, end.id));
    let series = rules.repetition.count(subject, member.ends.map(|(series, _)| series), identity);
    let mut whole = member.ends.and_then(|(_, whole)| whole).filter(|_| series.copies > 1);
    if series.copies == 1
        && let Some(call) = named_call(subject, group, kind, ies, rules.sent)
    {
        let raised = |priority: &&Priority| Some(priority.call_type) == kind.ends();
        if !call.knows_whole_history() {
        } else if !call.priorities.iter().any(|priority| raised(&priority)) {
            subject.violates(rules.sent, UnlessLost, format!("{kind} for a call that never had that call type"));
        } else if let Some(id) = end.id.filter(|id| call.priorities.iter().filter(raised).all(|p| p.id != Some(*id))) {
            subject.violates(
                PriorityIdInEnd,
                UnlessLost,
                format!("{kind} has priority_id {id}, which was never announced"),
            );
        }
        let ends_current = raised(&&call.last.priority) && call.last.priority.id == end.id;
        let is_first = call.ended.last().is_none_or(|ended| ended.at.time < call.last.at.time);
        whole = (ends_current && is_first).then_some((kind, end));
        if call.priorities.iter().filter(raised).any(|priority| priority.id == end.id) {
            push_bounded(&mut call.ended, Ended { at: subject.sighting(), kind, end }, REMEMBERED);
        }
        call.note_priority(Priority { id: None, ..end });
        (call.changes, call.agreeing) = (call.changes + 1, 0);
    }
    member.ends = Some((series, whole));
}

/// What an announcement shows about earlier END messages.
pub fn announcement(subject: &mut Subject, call: &mut Call, member: &mut Member, now: &Announced) {
    unfinished_ends(subject, member, now);
    if let Some(stale) = call.stale.filter(|stale| stale.had_ended && stale.answer.is_none()) {
        // Only a UE that sent the END is sure to have the priority on its list.
        let ended_it =
            |ended: &Ended| ended.end.id == Some(stale.id) && ended.at.source == now.at.source && ended.is_listed();
        let overdue = subject.since(stale.at) > ANSWER_DELAY + subject.allowance(ANSWER_DELAY);
        if overdue && stale.at.source != now.at.source && call.ended.iter().any(ended_it) {
            let text =
                format!("nobody answered the announcement of ended priority {} in frame {}", stale.id, stale.at.frame);
            subject.mistimed(EndedPriorityReported, UnlessLost, text);
            call.stale = Some(Stale { had_ended: false, ..stale });
        }
    }
    let priority = now.priority;
    let ends_this = |ended: &&Ended| {
        // In the same second as the END this can be a new upgrade, unless its identifier tells.
        let older = priority.changed_at < ended.end.changed_at
            || (priority.id.is_some() && priority.changed_at == ended.end.changed_at);
        ended.kind.ends() == Some(priority.call_type) && ended.end.id == priority.id && older
    };
    let ended = call.ended.iter().rev().find(ends_this).copied();
    if let Some(id) =
        priority.id.filter(|_| ended.is_some() || call.stale.is_none_or(|s| s.answer.is_some() || !s.had_ended))
    {
        call.stale = Some(Stale { at: now.at, id, had_ended: ended.is_some(), answer: None });
    }
    let Some(ended) = ended.filter(|ended| subject.since(ended.at) > subject.allowance(Span::ZERO)) else {
        return;
    };
    let (call_type, frame, own) = (priority.call_type, ended.at.frame, ended.at.source == now.at.source);
    match priority.id {
        Some(id) if ended.is_listed() || !own => {
            // After TFG5 a UE that left has forgotten its list.
            // Within the END's own second it can also have drawn the same identifier again.
            let remembers = own
                && subject.since(ended.at) < subject.timer(Timer::Tfg5)
                && priority.changed_at < ended.end.changed_at;
            let text = format!("it announces priority {id} ({call_type}), which frame {frame} ended");
            subject.violates(EndedPriorityNotRevived, if remembers { Certain } else { UnlessLost }, text);
        }
        // With no identifiers, hearing a UE that missed the END rightly brings the old type back.
        None if !call.last.priority.is_raised() || call.last.at.time < ended.at.time => {
            let text = format!("it still announces {call_type} after the {} in frame {frame}", ended.kind);
            subject.violates(rules(ended.kind).obeyed, UnlessLost, text);
        }
        _ => {}
    }
}

impl Ended {
    /// Whether its sender must have listed the priority as ended; 8.4 leaves that out.
    fn is_listed(&self) -> bool {
        self.kind == MessageType::EmergencyEnd
    }
}

/// A UE that announces the END's values after its last copy was due has stayed in the call.
fn unfinished_ends(subject: &mut Subject, member: &mut Member, now: &Announced) {
    let Some((series, whole)) = member.ends else { return };
    if now.priority.is_raised() {
        member.ends = None;
    }
    let Some((kind, _)) = whole.filter(|(_, end)| end.same_change(&now.priority)) else { return };
    let EndRules { repetition, counter, .. } = rules(kind);
    let (limit, value) = (subject.premises.settings.counter(counter), subject.timer(repetition.timer));
    if series.copies < limit && subject.since(series.last) > value * 2 + subject.allowance(value) {
        let text = format!(
            "{kind} stopped after {} of {limit} copies ({counter}), at frame {}",
            series.copies, series.last.frame
        );
        subject.mistimed(repetition.requirement, subject.if_configured(UnlessLost), text);
        member.ends = Some((series, None));
    }
}

pub fn priority_ended(subject: &mut Subject, group: &mut Group, ies: &Ies) {
    let watched = subject.datagram.time - group.since;
    let Some(own) = ies.call_type().and_then(|call_type| Priority::read(call_type, ies)) else { return };
    let Some(call) = named_call(subject, group, MessageType::PriorityEnded, ies, EndedPriorityReported) else {
        return;
    };
    if let Some(id) = own.id {
        let is_other = |known: &Priority| {
            known.id == own.id && (known.call_type, known.changed_by) != (own.call_type, own.changed_by)
        };
        if call.priorities.iter().any(is_other) || call.ended.iter().any(|ended| ended.end.id == own.id) {
            let text = format!(
                "GROUP CALL PRIORITY ENDED carries the ended identifier {id}: clause 10.2.3.4.8.10 sets an ended and a \
                 current one, table 15.1.22 has room for one, and we read that as the current one"
            );
            subject.violates_in(Some(Ie::PriorityId), PriorityEndedCurrentId, Certain, text);
        } else if !own.is_raised() {
            let text =
                format!("GROUP CALL PRIORITY ENDED of a basic call has priority_id {id}, which was never announced");
            subject.violates(EndedPriorityReported, UnlessLost, text);
        }
    }
    let allowance = subject.allowance(ANSWER_DELAY);
    if let Some(stale) = call.stale {
        subject.measured("TFG14", subject.since(stale.at), Span::ZERO, ANSWER_DELAY);
    }
    match call.stale.filter(|stale| stale.at.source != subject.source()) {
        Some(stale) if subject.since(stale.at) > ANSWER_DELAY + allowance => {
            let (delay, frame) = (subject.since(stale.at), stale.at.frame);
            let text = format!(
                "GROUP CALL PRIORITY ENDED comes {delay} after the announcement in frame {frame}: {} later than TFG14 allows",
                delay - ANSWER_DELAY
            );
            subject.mistimed(Tfg14Range, UnlessLost, text);
        }
        // Its own last answer may have crossed the announcement, and been meant for an earlier one.
        Some(Stale { at, answer: Some(answer), .. })
            if answer.source == subject.source() && answer.time - at.time <= subject.allowance(Span::ZERO) => {}
        Some(Stale { answer: Some(answer), .. }) if subject.since(answer) > subject.allowance(Span::ZERO) => {
            let text = format!(
                "GROUP CALL PRIORITY ENDED comes {} after the one in frame {}",
                subject.since(answer),
                answer.frame
            );
            subject.mistimed(Tfg14Cancelled, UnlessLost, text);
        }
        None if call.stale.is_none() && watched > ANSWER_DELAY + allowance => {
            let text = "GROUP CALL PRIORITY ENDED, but no announcement had a priority_id".to_owned();
            subject.violates(OnlyEndedPriorityReported, UnlessLost, text);
        }
        _ => {}
    }
    if let Some(stale) = &mut call.stale {
        stale.answer.get_or_insert(subject.sighting());
    }
    if own != call.last.priority {
        (call.changes, call.agreeing) = (call.changes + 1, 0);
    }
    call.note_priority(Priority { id: own.id.filter(|_| own.is_raised()), ..own });
}
