//! Announcements: their values, their rhythm, merges, and the ACCEPT that answers them.

use super::*;
use crate::monitor::subject::Certainty::*;
use crate::spec::{Profile, REFRESH_INTERVAL_MS, Right, Timer, tfg2_range};
use crate::text::joined;

/// How far apart two readings of whole-second clocks can be from the time between them.
const CLOCK_PLAY: Span = Span::secs(2);

pub fn announcement(subject: &mut Subject, group: &mut Group, member: &mut Member, mut now: Announced, ies: &Ies) {
    let before = member.last.map(|(announced, _)| announced);
    let in_call = before.is_some_and(|before| before.name == now.name);
    if now.is_answer {
        probing::answer(subject, group, now, before.filter(|_| in_call).map(|before| before.at.time));
    } else if !subject.premises.profile.has_probe_response() {
        now.is_answer = member.burst.is_none() && group.probes.could_be_answered(subject);
    }
    merges(subject, group, before, &now);
    let known = group.calls.iter().position(|call| call.first.name == now.name);
    // A new call can draw the identifier of an old one.
    let is_new =
        known.is_none_or(|index| member.burst.is_some() && group.calls[index].first.fixed.start < now.fixed.start);
    let originated = is_new && !now.is_answer && probing::origination(subject, member, group);
    member.burst = None;
    let index = match known {
        Some(index) if !originated => index,
        _ => {
            group.calls.retain(|call| call.first.name != now.name);
            new_call(subject, group, member, &now, originated);
            push_bounded(&mut group.calls, Call::new(now, originated), REMEMBERED);
            group.calls.len() - 1
        }
    };
    let call = &mut group.calls[index];
    let own = member.last.filter(|_| in_call && !originated);
    // An upgrade is announced out of turn, and does not restart TFG2.
    let may_be_upgrade = now.priority.is_raised()
        && !(now.is_answer || originated)
        && own.is_none_or(|(own, changes)| own.priority != now.priority || changes != call.changes);
    if call.first.at.frame != now.at.frame {
        fixed_values(subject, call, own.map(|(own, _)| own), &now, ies);
        if !now.is_answer && !may_be_upgrade {
            rhythm(subject, call, member, &now);
        }
        last_change(subject, call, own, &now);
        lifetimes(subject, call, &now);
    }
    ending::announcement(subject, call, member, &now);
    let agrees = call.last.priority == now.priority && call.last.fixed.start == now.fixed.start;
    call.changes += u32::from(call.last.priority.call_type != now.priority.call_type);
    call.agreeing = if agrees { call.agreeing.saturating_add(1) } else { 1 };
    (call.last, call.last_may_be_upgrade) = (now, may_be_upgrade);
    call.confirm_mode |= ies.has(Ie::ConfirmMode);
    call.note_priority(now.priority);
    member.last = Some((now, call.changes));
    if !may_be_upgrade {
        member.tfg2_from = Some(now);
    }
}

fn new_call(subject: &mut Subject, group: &Group, member: &Member, now: &Announced, originated: bool) {
    if now.fixed.refresh_interval != Span::millis(REFRESH_INTERVAL_MS.into()) {
        let text = format!("the call's refresh interval is {}, not 10 s", now.fixed.refresh_interval);
        subject.violates_in(Some(Ie::RefreshInterval), RefreshIntervalFixed, Certain, text);
    }
    let may_call = subject.premises.device.as_ref().is_none_or(|device| device.has_right(Right::EmergencyCall));
    if let Some(alert) =
        member.alert.filter(|_| originated && may_call && now.priority.call_type != CallType::Emergency)
    {
        let (call_type, frame) = (now.priority.call_type, alert.frame);
        let text = format!("a new call is announced as {call_type} while its alert in frame {frame} stands");
        subject.violates(AlertMakesEmergency, subject.if_configured(UnlessLost), text);
    }
    // A "new" call with the start time and half the name of the sender's last one is that call, misnamed.
    let Some((own, _)) = member.last.filter(|(own, _)| own.fixed == now.fixed && !originated) else { return };
    let ie = match (own.name.id == now.name.id, own.name.originator == now.name.originator) {
        (true, false) => Ie::OriginatingUser,
        (false, true) => Ie::CallId,
        _ => return,
    };
    if group.calls.iter().any(|call| call.first.name == own.name) {
        subject.violates(PeriodicAnnouncement, UnlessLost, format!("{ie} has changed since frame {}", own.at.frame));
    }
}

fn fixed_values(subject: &mut Subject, call: &mut Call, own: Option<Announced>, now: &Announced, ies: &Ies) {
    if call.fixed.contains(&now.fixed) {
        return;
    }
    push_bounded(&mut call.fixed, now.fixed, REMEMBERED);
    let (earlier, certainty) = own.map_or((call.first, UnlessLost), |own| (own, Certain));
    let changed = [
        (Ie::CallStartTime, earlier.fixed.start != now.fixed.start),
        (Ie::RefreshInterval, earlier.fixed.refresh_interval != now.fixed.refresh_interval),
        (Ie::Sdp, earlier.fixed.sdp != now.fixed.sdp),
    ];
    let changed = changed.into_iter().filter(|(_, differs)| *differs).map(|(ie, _)| match ies.get(ie) {
        Some(value) if ie != Ie::Sdp => format!("{ie} (now {value})"),
        _ => ie.to_string(),
    });
    let changed = joined(changed, " and ");
    if !changed.is_empty() {
        let text = format!("call {} has another {changed} than in frame {}", now.name.id, earlier.at.frame);
        subject.violates(PeriodicAnnouncement, certainty, text);
    }
}

/// The last change may move only with a change of call type.
fn last_change(subject: &mut Subject, call: &mut Call, own: Option<(Announced, u32)>, now: &Announced) {
    let priority = now.priority;
    // In the draft a UE takes over another user's later time, and keeps the user it had.
    let is_draft = subject.premises.profile == Profile::McpttDraft;
    let explains =
        |known: &Priority| known.same_change(&priority) || (is_draft && known.changed_at == priority.changed_at);
    if call.priorities.iter().any(explains) || call.priorities.len() == REMEMBERED {
        return;
    }
    let unchanged_since = match own {
        Some((own, changes)) if changes == call.changes => Some(own),
        _ => Some(call.first).filter(|_| call.originated && call.changes == 0),
    };
    if let Some(earlier) = unchanged_since.filter(|earlier| earlier.priority.call_type == priority.call_type) {
        let what = match earlier.priority.changed_at {
            old if old != priority.changed_at => {
                format!("last_change_time moves from {old} to {}", priority.changed_at)
            }
            _ => "last_change_user is another".to_owned(),
        };
        let text = format!("{what} with no change of call type since frame {}", earlier.at.frame);
        // A user can leave and rejoin unseen, and the text gives a rejoiner no change time.
        let certainty = if priority.changed_at < now.fixed.start { Doubtful } else { UnlessLost };
        subject.violates_in(Some(Ie::LastChangeTime), PeriodicAnnouncement, certainty, text);
        call.drifted = true;
    } else if priority.is_raised() && priority.changed_by == now.name.originator && is_originator(call, now) {
        let age = subject.since(call.first.at) - (priority.changed_at.instant() - now.fixed.start.instant());
        if age > CLOCK_PLAY {
            let text =
                format!("its own {} is first announced about {age} after its last_change_time", priority.call_type);
            subject.mistimed(UpgradeAnnounced, UnlessLost, text);
            call.drifted = true;
        }
    }
}

/// Only for the originator does the traffic show what its clock reads.
fn is_originator(call: &Call, now: &Announced) -> bool {
    call.originated && call.first.at.source == now.at.source && call.first.fixed.start == now.fixed.start
}

fn lifetimes(subject: &mut Subject, call: &Call, now: &Announced) {
    let (raised_for, timed_out) = match now.priority.call_type {
        CallType::Emergency => (Timer::EmergencyCallCancel, EmergencyTimesOut),
        _ => (Timer::ImminentPerilCallCancel, PerilTimesOut),
    };
    let call_limit = Some((Timer::MaxDuration, now.fixed.start, MaxDuration));
    let type_limit = now.priority.is_raised().then_some((raised_for, now.priority.changed_at, timed_out));
    for (timer, began, requirement) in [call_limit, type_limit].into_iter().flatten() {
        let Some(limit) = subject.premises.settings.timer(timer).filter(|_| call.originated) else {
            continue;
        };
        let age = subject.since(call.first.at) - (began.instant() - call.first.fixed.start.instant());
        let play = if is_originator(call, now) { CLOCK_PLAY } else { CLOCK_PLAY + subject.premises.timing.clock * 2 };
        // A later change time that the sender only copied does not restart its timer, so this is lenient.
        if age > limit + subject.allowance(limit) + play {
            subject.mistimed(
                requirement,
                Certain,
                format!("still announced about {age} after it began; {timer} is {limit}"),
            );
        }
    }
}

/// For an announcement that TFG2 caused.
fn rhythm(subject: &mut Subject, call: &Call, member: &Member, now: &Announced) {
    let (least, most) = tfg2_range(now.fixed.refresh_interval);
    let soonest = least - subject.allowance(least);
    let own = member.tfg2_from.filter(|own| own.name == now.name && own.fixed == now.fixed);
    let (last, gap) = (call.last, subject.since(call.last.at));
    if !call.last_may_be_upgrade {
        subject.measured("TFG2", gap, least, most);
    }
    if let Some(own) = own.filter(|own| subject.since(own.at) < soonest) {
        let (gap, frame) = (subject.since(own.at), own.at.frame);
        subject.mistimed(
            Tfg2Range,
            // With no flag on answers, this can be the answer to a probe that the capture missed.
            if subject.premises.profile.has_probe_response() { Certain } else { UnlessLost },
            format!("it announces {gap} after its own frame {frame}; TFG2 is at least {least}"),
        );
    } else if gap > most + subject.allowance(most) && own.is_some() {
        // Its user may have left and rejoined.
        let text = format!("nobody announced the call for {gap} after frame {}; TFG2 is at most {most}", last.at.frame);
        subject.mistimed(Tfg2Range, Doubtful, text);
    } else if gap < soonest
        && gap > subject.allowance(Span::ZERO)
        && last.at.source != now.at.source
        && last.fixed == now.fixed
    {
        // The sender must have held those values already, or the other announcement did not match.
        let adopted_since = now.priority != last.priority && call.priorities.contains(&now.priority);
        let held = !adopted_since
            && member.last.is_some_and(|(own, changes)| own.priority == last.priority && changes == call.changes);
        let unchanged = last.priority.call_type == now.priority.call_type;
        let matched = unchanged && (held || (call.agreeing >= 2 && last.priority == now.priority));
        if matched || (call.drifted && unchanged && !call.last_may_be_upgrade) {
            let why = if matched { "that should have restarted TFG2" } else { "the UEs disagree on the last change" };
            let text = format!("it announces the call {gap} after frame {}, less than {least}: {why}", last.at.frame);
            subject.mistimed(AnnouncementSuppressed, if matched { UnlessLost } else { Doubtful }, text);
        }
    }
}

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

fn merges(subject: &mut Subject, group: &Group, before: Option<Announced>, now: &Announced) {
    let Some(before) = before else { return };
    if before.name == now.name {
        let heard = |other: &&Announced| {
            let crossing = subject.allowance(Span::ZERO);
            other.name != now.name && other.at.time > before.at.time && subject.since(other.at) > crossing
        };
        // A change of type in between could have made the sender's call the winner for a while.
        let steady = before.priority == now.priority;
        let mut others = group.calls.iter().map(|call| &call.last).filter(heard);
        if let Some((other, rule)) = others.find_map(|other| Some((other, beats(other, now)?))).filter(|_| steady) {
            let (own, id, frame) = (now.name.id, other.name.id, other.at.frame);
            subject.mistimed(
                rule,
                UnlessLost,
                format!("it stays in call {own}, though call {id} in frame {frame} wins the merge"),
            );
        }
    } else if let Some(rule) = beats(&before, now) {
        let unchanged = |name| group.calls.iter().any(|call| call.first.name == name && call.changes == 0);
        let (_, most) = tfg2_range(before.fixed.refresh_interval);
        if unchanged(before.name) && unchanged(now.name) && subject.since(before.at) < most * 2 {
            let text = format!("it moves from call {} to call {}, which loses the merge", before.name.id, now.name.id);
            subject.mistimed(rule, Doubtful, text);
        }
    }
}

pub fn accept(subject: &mut Subject, group: &Group, ies: &Ies) {
    let (Some(id), Some(call_type)) = (ies.identifier(Ie::CallId), ies.call_type()) else { return };
    let Some(call) = group.calls.iter().rev().find(|call| call.first.name.id == id) else {
        if let Some(certainty) = group.unknown_call_certainty(subject.datagram.time) {
            let announced = joined(group.calls.iter().map(|call| call.first.name.id), ", ");
            let text = format!("GROUP CALL ACCEPT has call_id {id}, but what was announced is {announced}");
            subject.violates(JoinConfirmed, certainty, text);
        }
        return;
    };
    if !call.knows_whole_history() {
    } else if call.priorities.iter().all(|priority| priority.call_type != call_type) {
        let text = format!("GROUP CALL ACCEPT says {call_type}, which call {id} never was");
        subject.violates(JoinConfirmed, UnlessLost, text);
    } else if !call.confirm_mode {
        let text = format!("GROUP CALL ACCEPT for call {id}, which no announcement asked to confirm");
        subject.violates(JoinSilent, UnlessLost, text);
    }
}
