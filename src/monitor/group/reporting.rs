//! PRIORITY ENDED: the answer to the announcement of a priority that has ended.

use super::*;
use crate::monitor::subject::Certainty::*;
use crate::spec::ANSWER_DELAY;

/// The latest announcement that had a priority identifier.
#[derive(Clone, Copy)]
pub struct Stale {
    at: Sighting,
    id: Identifier,
    /// Whether that priority was known to have ended.
    had_ended: bool,
    answer: Option<Sighting>,
}

/// `has_ended` says whether an END is known to have ended the priority in this announcement.
pub fn announcement(subject: &mut Subject, call: &mut Call, now: &Announced, has_ended: bool) {
    if let Some(stale) = call.stale.filter(|stale| stale.had_ended && stale.answer.is_none()) {
        // Only a UE that sent the END is sure to have the priority on its list.
        let ended_it = |ended: &ending::Ended| {
            ended.end.id == Some(stale.id) && ended.at.source == now.at.source && ended.is_listed()
        };
        let overdue = subject.since(stale.at) > ANSWER_DELAY + subject.allowance(ANSWER_DELAY);
        if overdue && stale.at.source != now.at.source && call.ended.iter().any(ended_it) {
            let (id, frame) = (stale.id, stale.at.frame);
            let text = format_args!("nobody answered the announcement of ended priority {id} in frame {frame}");
            subject.strays(EndedPriorityReported, unheard(stale.at).off_by(subject.since(stale.at)), text);
            call.stale = Some(Stale { had_ended: false, ..stale });
        }
    }
    if let Some(id) = now
        .priority
        .id
        .filter(|_| has_ended || call.stale.is_none_or(|stale| stale.answer.is_some() || !stale.had_ended))
    {
        call.stale = Some(Stale { at: now.at, id, had_ended: has_ended, answer: None });
    }
}

pub fn priority_ended(subject: &mut Subject, group: &mut Group, member: &mut Member, ies: &Ies) {
    let watched = subject.datagram.time - group.since;
    let Some(own) = ies.call_type().and_then(|call_type| Priority::read(call_type, ies)) else { return };
    if subject.is_weighing() {
        habits::priority_ended(subject, group, member);
    }
    let Some(call) = ending::named_call(subject, group, MessageType::PriorityEnded, ies, EndedPriorityReported) else {
        return;
    };
    identifier(subject, call, own);
    timing(subject, call, watched);
    if let Some(stale) = &mut call.stale {
        stale.answer.get_or_insert(subject.sighting());
    }
    if own != call.last.priority {
        (call.changes, call.agreeing) = (call.changes + 1, 0);
    }
    call.note_priority(Priority { id: own.id.filter(|_| own.is_raised()), ..own });
}

fn identifier(subject: &mut Subject, call: &Call, own: Priority) {
    let pattern = Pattern::WrongValue(MessageType::PriorityEnded);
    let is_other =
        |known: &Priority| known.id == own.id && (known.call_type, known.changed_by) != (own.call_type, own.changed_by);
    let ended = call.ended.iter().find(|ended| ended.end.id == own.id);
    match own.id {
        Some(id) if ended.is_some() || call.priorities.iter().any(is_other) => {
            // To a UE that missed the END, that priority is the current one. A basic call has none.
            let lapse = match ended.filter(|ended| ended.at.source != subject.source()) {
                _ if !own.is_raised() => Lapse::new(Certain, Excuse::None).telling(),
                Some(ended) => Lapse::new(UnlessMissed, Excuse::Unheard(ended.at)),
                None => unseen(UnlessMissed),
            };
            let text = format_args!(
                "GROUP CALL PRIORITY ENDED carries the ended identifier {id}: clause 10.2.3.4.8.10 sets an ended and a \
                 current one, table 15.1.22 has room for one, and we read that as the current one"
            );
            subject.lapses(PriorityEndedCurrentId, pattern, lapse.in_ie(Ie::PriorityId), text);
        }
        Some(id) if !own.is_raised() => {
            let text = format_args!(
                "GROUP CALL PRIORITY ENDED of a basic call has priority_id {id}, which was never announced"
            );
            subject.strays(EndedPriorityReported, unseen(UnlessLost), text);
        }
        _ => subject.keeps(PriorityEndedCurrentId, pattern),
    }
}

/// `watched` is for how long the group has been followed.
fn timing(subject: &mut Subject, call: &Call, watched: Span) {
    let (latest, crossing) = (ANSWER_DELAY + subject.allowance(ANSWER_DELAY), subject.allowance(Span::ZERO));
    if let Some(stale) = call.stale {
        subject.measured("TFG14", subject.since(stale.at), Span::ZERO, ANSWER_DELAY);
    }
    match call.stale.filter(|stale| stale.at.source != subject.source()) {
        Some(stale) if subject.since(stale.at) > latest => {
            let (delay, frame) = (subject.since(stale.at), stale.at.frame);
            let excess = delay - ANSWER_DELAY;
            let text = format_args!(
                "GROUP CALL PRIORITY ENDED comes {delay} after the announcement in frame {frame}: {excess} later than TFG14 allows"
            );
            subject.strays(Tfg14Range, unseen(UnlessLost).off_by(excess), text);
        }
        // Its own last answer may have crossed the announcement, and been meant for an earlier one.
        Some(Stale { at, answer: Some(answer), .. })
            if answer.source == subject.source() && answer.time - at.time <= crossing => {}
        Some(Stale { answer: Some(answer), .. }) if subject.since(answer) > crossing => {
            let (delay, frame) = (subject.since(answer), answer.frame);
            let lapse = if answer.source == subject.source() { unseen(UnlessLost) } else { unheard(answer) };
            let text = format_args!("GROUP CALL PRIORITY ENDED comes {delay} after the one in frame {frame}");
            subject.strays(Tfg14Cancelled, lapse.off_by(delay), text);
        }
        None if call.stale.is_none() && watched > latest => {
            let text = "GROUP CALL PRIORITY ENDED, but no announcement had a priority_id";
            subject.strays(OnlyEndedPriorityReported, unseen(UnlessLost), text);
        }
        _ => {}
    }
}
