//! The values in an announcement: those of a new call, those that must not change, and how long each may last.

use super::*;
use crate::monitor::subject::Certainty::*;
use crate::spec::{Profile, REFRESH_INTERVAL_MS, Right, Timer, tfg2_range};
use crate::text::joined;

/// How far apart two readings of whole-second clocks can be from the time between them.
const CLOCK_PLAY: Span = Span::secs(2);

pub fn new_call(subject: &mut Subject, group: &Group, member: &Member, now: &Announced, originated: bool, ies: &Ies) {
    if now.fixed.refresh_interval != Span::millis(REFRESH_INTERVAL_MS.into()) {
        let text = format_args!("the call's refresh interval is {}, not 10 s", now.fixed.refresh_interval);
        let lapse = identity::written(subject, |subject| originated || identity::is_originator(subject, ies));
        subject.strays(RefreshIntervalFixed, lapse.in_ie(Ie::RefreshInterval), text);
    }
    let may_call = subject.premises.device.as_ref().is_none_or(|device| device.has_right(Right::EmergencyCall));
    // An alert that is no longer repeated may have ended when the device was switched off.
    let stands =
        |alert: &Sighting| !subject.premises.from_the_field || subject.since(*alert) <= subject.timer(Timer::Tfe2) * 2;
    if let Some(alert) =
        member.alert.filter(stands).filter(|_| originated && may_call && now.priority.call_type != CallType::Emergency)
    {
        let (call_type, frame) = (now.priority.call_type, alert.frame);
        let text = format_args!("a new call is announced as {call_type} while its alert in frame {frame} stands");
        subject.strays(AlertMakesEmergency, unseen(subject.if_configured(UnlessLost)), text);
    }
    // A "new" call with the start time and half the name of the sender's last one is that call, misnamed.
    let Some((own, _)) = member.last.filter(|(own, _)| own.fixed == now.fixed && !originated) else { return };
    let ie = match (own.name.id == now.name.id, own.name.originator == now.name.originator) {
        (true, false) => Ie::OriginatingUser,
        (false, true) => Ie::CallId,
        _ => return,
    };
    if group.calls.iter().any(|call| call.first.name == own.name) {
        let text = format_args!("{ie} has changed since frame {}", own.at.frame);
        subject.strays(PeriodicAnnouncement, unseen(UnlessLost), text);
    }
}

pub fn fixed_values(subject: &mut Subject, call: &mut Call, own: Option<Announced>, now: &Announced, ies: &Ies) {
    let is_joiner = own.is_none() && call.originated;
    if call.fixed.contains(&now.fixed) {
        if is_joiner {
            subject.keeps(PeriodicAnnouncement, Pattern::ForeignValues);
        }
        return;
    }
    push_bounded(&mut call.fixed, now.fixed, REMEMBERED);
    let earlier = own.unwrap_or(call.first);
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
        // In time it can have left, and rejoined with what another had announced.
        let stayed = subject.since(earlier.at) <= tfg2_range(earlier.fixed.refresh_interval).1 + CLOCK_PLAY;
        let has_own_sdp = (earlier.fixed.start, earlier.at.source == now.at.source) == (now.fixed.start, false)
            && earlier.fixed.sdp != now.fixed.sdp
            && identity::author(subject, ies) == Some(now.at.source);
        let (pattern, lapse) = match own {
            Some(_) if stayed && earlier.fixed.start == now.fixed.start => {
                (Pattern::Unbounded, Lapse::new(Certain, Excuse::None))
            }
            Some(_) => (Pattern::ForeignValues, unseen(UnlessMissed).telling()),
            None if is_joiner && subject.is_weighing() && has_own_sdp => {
                (Pattern::Unbounded, Lapse::new(Certain, Excuse::None))
            }
            None => (Pattern::ForeignValues, unseen(UnlessLost).telling_if(is_joiner)),
        };
        let text = format_args!("call {} has another {changed} than in frame {}", now.name.id, earlier.at.frame);
        subject.lapses(PeriodicAnnouncement, pattern, lapse, text);
    }
}

/// The last change may move only with a change of call type.
pub fn last_change(subject: &mut Subject, call: &mut Call, own: Option<(Announced, u32)>, now: &Announced) {
    let priority = now.priority;
    // In the draft a UE takes over another user's later time, and keeps the user it had.
    let is_draft = subject.premises.profile == Profile::McpttDraft;
    let explains =
        |known: &Priority| known.same_change(&priority) || (is_draft && known.changed_at == priority.changed_at);
    let is_untouched = call.originated && call.changes == 0;
    let is_first_since_start = is_untouched && own.is_none_or(|(own, _)| own.at == call.first.at);
    if call.priorities.iter().any(explains) || call.priorities.len() == REMEMBERED {
        if is_first_since_start {
            subject.keeps(PeriodicAnnouncement, Pattern::MovedChange);
        }
        return;
    }
    let unchanged_since = match own {
        Some((own, changes)) if changes == call.changes => Some(own),
        _ => Some(call.first).filter(|_| is_untouched),
    };
    if let Some(earlier) = unchanged_since.filter(|earlier| earlier.priority.call_type == priority.call_type) {
        let (old, new, frame) = (earlier.priority.changed_at, priority.changed_at, earlier.at.frame);
        let (moved, replaced) =
            (format_args!("last_change_time moves from {old} to {new}"), format_args!("last_change_user is another"));
        let what = if old == new { replaced } else { moved };
        // A user can leave and rejoin unseen, and the text gives a rejoiner no change time.
        let may_be_rejoiner = new < now.fixed.start;
        if may_be_rejoiner && !priority.is_raised() && subject.is_weighing() {
            return;
        }
        let lapse = unseen(if may_be_rejoiner { Doubtful } else { UnlessLost }).in_ie(Ie::LastChangeTime);
        let pattern = if is_first_since_start && !may_be_rejoiner { Pattern::MovedChange } else { Pattern::Unbounded };
        let text = format_args!("{what} with no change of call type since frame {frame}");
        subject.lapses(PeriodicAnnouncement, pattern, lapse.telling(), text);
        call.drifted |= !may_be_rejoiner;
    } else if priority.is_raised() && priority.changed_by == now.name.originator && is_originator(call, now) {
        let age = subject.since(call.first.at) - (priority.changed_at.instant() - now.fixed.start.instant());
        if age <= CLOCK_PLAY {
            return subject.keeps(UpgradeAnnounced, Pattern::LateUpgrade);
        }
        let text =
            format_args!("its own {} is first announced about {age} after its last_change_time", priority.call_type);
        let lapse = unseen(UnlessLost).telling_if(subject.is_well_seen()).off_by(age);
        subject.lapses(UpgradeAnnounced, Pattern::LateUpgrade, lapse, text);
        call.drifted = true;
    }
}

/// Only for the originator does the traffic show what its clock reads.
fn is_originator(call: &Call, now: &Announced) -> bool {
    call.originated && call.first.at.source == now.at.source && call.first.fixed.start == now.fixed.start
}

pub fn lifetimes(subject: &mut Subject, call: &Call, member: &mut Member, now: &Announced) {
    // These timers have no default.
    if subject.premises.device.is_none() || !call.originated {
        return;
    }
    // The others count from the originator's start time, so if its clock is far ahead they rightly stay on.
    let is_ahead = call.first.fixed.start.instant() - call.first.at.time > subject.premises.timing.clock;
    if subject.premises.from_the_field && is_ahead && !is_originator(call, now) {
        return;
    }
    let (raised_for, timed_out) = match now.priority.call_type {
        CallType::Emergency => (Timer::EmergencyCallCancel, EmergencyTimesOut),
        _ => (Timer::ImminentPerilCallCancel, PerilTimesOut),
    };
    let call_limit = Some((Timer::MaxDuration, now.fixed.start, MaxDuration));
    let type_limit = now.priority.is_raised().then_some((raised_for, now.priority.changed_at, timed_out));
    for (timer, began, requirement) in [call_limit, type_limit].into_iter().flatten() {
        let Some(limit) = subject.premises.settings.timer(timer) else { continue };
        let age = subject.since(call.first.at) - (began.instant() - call.first.fixed.start.instant());
        let play = if is_originator(call, now) { CLOCK_PLAY } else { CLOCK_PLAY + subject.premises.timing.clock * 2 };
        let longest = limit + subject.allowance(limit);
        // A later change time that the sender only copied does not restart its timer, so this is lenient.
        if age <= longest + play || (subject.premises.from_the_field && member.outlived.contains(&requirement)) {
            continue;
        }
        // A merge leaves the timer of the other call running, but that too began before the UE announced these values.
        let knew_in_time = member.priority_since.is_some_and(|first| subject.since(first) > longest + CLOCK_PLAY);
        let lapse = if requirement == MaxDuration || knew_in_time {
            member.outlived.extend((!member.outlived.contains(&requirement)).then_some(requirement));
            Lapse::new(Certain, Excuse::None)
        } else if subject.premises.from_the_field {
            continue;
        } else {
            unseen(UnlessMissed)
        };
        let text = format_args!("still announced about {age} after it began; {timer} is {limit}");
        subject.strays(requirement, lapse.off_by(age - limit), text);
    }
}
