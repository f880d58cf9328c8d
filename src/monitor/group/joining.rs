//! Which call a UE takes part in: merges, and the ACCEPT that confirms a join.

use super::*;
use crate::monitor::subject::Certainty::*;
use crate::spec::tfg2_range;
use crate::text::joined;

/// The rule by which `winner` beats `loser` in a merge.
fn beats(winner: &Announced, loser: &Announced) -> Option<Requirement> {
    let ranks = winner.priority.call_type.rank().cmp(&loser.priority.call_type.rank()).reverse();
    let orders = [
        (ranks, MergeByCallType),
        (winner.fixed.start.cmp(&loser.fixed.start), MergeByStartTime),
        (winner.name.id.cmp(&loser.name.id), MergeByCallId),
    ];
    orders.into_iter().find(|(order, _)| order.is_ne()).filter(|(order, _)| order.is_lt()).map(|(_, rule)| rule)
}

pub fn merges(subject: &mut Subject, group: &Group, before: Option<Announced>, now: &Announced) {
    let Some(before) = before else { return };
    if before.name == now.name {
        let heard = |other: &&Announced| {
            other.at.time > before.at.time
                && other.name != now.name
                && subject.since(other.at) > subject.allowance(Span::ZERO)
        };
        // A change of type in between could have made the sender's call the winner for a while.
        let steady = before.priority == now.priority;
        let mut others = group.calls.iter().map(|call| &call.last).filter(heard);
        if let Some((other, rule)) = others.find_map(|other| Some((other, beats(other, now)?))).filter(|_| steady) {
            let (own, id, frame) = (now.name.id, other.name.id, other.at.frame);
            let text = format_args!("it stays in call {own}, though call {id} in frame {frame} wins the merge");
            subject.strays(rule, unheard(other.at).timed(), text);
        }
    } else if let Some(rule) = beats(&before, now) {
        let unchanged = |name| group.calls.iter().any(|call| call.first.name == name && call.changes == 0);
        let (_, most) = tfg2_range(before.fixed.refresh_interval);
        if unchanged(before.name) && unchanged(now.name) && subject.since(before.at) < most * 2 {
            let text =
                format_args!("it moves from call {} to call {}, which loses the merge", before.name.id, now.name.id);
            subject.strays(rule, unseen(Doubtful).timed(), text);
        }
    }
}

pub fn accept(subject: &mut Subject, group: &Group, ies: &Ies) {
    let (Some(id), Some(call_type)) = (ies.identifier(Ie::CallId), ies.call_type()) else { return };
    let call = group.calls.iter().rev().find(|call| call.first.name.id == id);
    if subject.is_weighing() {
        weigh_accept(subject, group, call, id, ies);
    }
    let Some(call) = call else {
        // A capture can hold the reply just before the announcement.
        let may_be_early = subject.may_have_missed() && group.traffic.is_being_probed(subject);
        if let Some(certainty) = group.unknown_call_certainty(subject.datagram.time).filter(|_| !may_be_early) {
            let text = format_args!("GROUP CALL ACCEPT has call_id {id}, but what was announced is {}", CallIds(group));
            subject.strays(JoinConfirmed, unseen(certainty), text);
        }
        return;
    };
    if !call.knows_whole_history() {
    } else if call.priorities.iter().all(|priority| priority.call_type != call_type) {
        let text = format_args!("GROUP CALL ACCEPT says {call_type}, which call {id} never was");
        subject.strays(JoinConfirmed, unseen(UnlessLost), text);
    } else if !call.confirm_mode {
        let text = format_args!("GROUP CALL ACCEPT for call {id}, which no announcement asked to confirm");
        subject.strays(JoinSilent, unseen(UnlessLost), text);
    }
}

/// An ACCEPT that follows an announcement at once is the reply to it, and must fit it.
fn weigh_accept(subject: &mut Subject, group: &Group, call: Option<&Call>, id: Identifier, ies: &Ies) {
    let kind = MessageType::Accept;
    let triggers = || group.calls.iter().map(|call| &call.last).filter(|last| subject.replies_to(last.at));
    let own_trigger = triggers().find(|last| last.name.id == id);
    let is_for_another = own_trigger.is_none() && triggers().next().is_some();
    subject.counts(JoinConfirmed, Pattern::WrongValue(kind), is_for_another);
    subject.counts(JoinSilent, Pattern::Unasked(kind), own_trigger.is_some_and(|last| !last.confirm_mode));
    own_trigger.into_iter().for_each(|last| subject.note_answered(last.at));
    if let Some(call) = call.filter(|call| call.originated && call.first.at.source != subject.source()) {
        let names_originator = Fingerprint::of_text(ies, Ie::SendingUser) == call.first.name.originator;
        // A user can be on two devices.
        let is_another = subject.user().is_some_and(|user| user != call.first.name.originator);
        subject.counts(JoinConfirmed, Pattern::WrongName(kind), names_originator && is_another);
    }
}

/// The identifiers of a group's calls, put into words only if need be.
pub(super) struct CallIds<'a>(pub &'a Group);

impl std::fmt::Display for CallIds<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(&joined(self.0.calls.iter().map(|call| call.first.name.id), ", "))
    }
}
