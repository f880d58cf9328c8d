//! Announcements: the call that each belongs to, and their rhythm.

use super::*;
use crate::monitor::evidence::Quantity;
use crate::monitor::subject::Certainty::*;
use crate::spec::{Timer, tfg2_range};

pub fn announcement(subject: &mut Subject, group: &mut Group, member: &mut Member, mut now: Announced, ies: &Ies) {
    let before = member.last.map(|(announced, _)| announced);
    let in_call = before.is_some_and(|before| before.name == now.name);
    if now.is_answer {
        probing::answer(subject, group, now, before.filter(|_| in_call).map(|before| before.at.time));
    } else if !subject.premises.profile.has_probe_response() {
        now.is_answer = member.burst.is_none() && group.probes.could_be_answered(subject);
    }
    joining::merges(subject, group, before, &now);
    let known = group.calls.iter().rposition(|call| call.first.name == now.name);
    // A new call can draw the identifier of an old one.
    let is_new =
        known.is_none_or(|index| member.burst.is_some() && group.calls[index].first.fixed.start < now.fixed.start);
    // A prober may have joined on an answer that the capture lacks, and raised the call or come to its turn.
    let may_be_periodic =
        || member.burst.as_ref().is_some_and(|burst| subject.since(burst.last) > habits::LONGEST_PROBE_GAP);
    let may_have_joined = subject.is_weighing()
        && is_new
        && (now.is_later_upgrade(ies) || (subject.may_have_missed() && may_be_periodic()));
    let originated = is_new && !now.is_answer && !may_have_joined && probing::origination(subject, member, group, &now);
    member.burst = None;
    if subject.is_weighing() {
        habits::announcement(subject, group, member, &now, habits::Opening::of(is_new, originated), ies);
    }
    let index = match known {
        Some(index) if !originated => index,
        _ => {
            group.calls.retain(|call| call.first.name != now.name);
            values::new_call(subject, group, member, &now, originated, ies);
            push_bounded(&mut group.calls, Call::new(now, originated), REMEMBERED);
            group.calls.len() - 1
        }
    };
    let call = &mut group.calls[index];
    let own = member.last.filter(|_| in_call && !originated);
    let is_same = own.is_some_and(|(own, _)| own.priority == now.priority);
    if !is_same {
        // A prober that joins a lower call may keep the type that it chose, with no timer running for it.
        let may_have_probed = own.is_none_or(|(own, _)| subject.since(own.at) >= subject.timer(Timer::Tfg5));
        let may_be_chosen =
            !originated && may_have_probed && subject.user().is_none_or(|user| user == now.priority.changed_by);
        member.priority_since = (!may_be_chosen).then_some(now.at);
        member.outlived.clear();
    }
    // An upgrade is announced out of turn, and does not restart TFG2.
    let may_be_upgrade = now.priority.is_raised()
        && !(now.is_answer || originated)
        && own.is_none_or(|(_, changes)| !is_same || changes != call.changes);
    if call.first.at.frame != now.at.frame {
        values::fixed_values(subject, call, own.map(|(own, _)| own), &now, ies);
        if !now.is_answer && !may_be_upgrade {
            rhythm(subject, call, member, &now);
        }
        values::last_change(subject, call, own, &now);
        values::lifetimes(subject, call, member, &now);
    }
    ending::announcement(subject, call, member, &now);
    let agrees = call.last.priority == now.priority && call.last.fixed.start == now.fixed.start;
    call.changes += u32::from(call.last.priority.call_type != now.priority.call_type);
    call.agreeing = if agrees { call.agreeing.saturating_add(1) } else { 1 };
    (call.last, call.last_may_be_upgrade) = (now, may_be_upgrade);
    call.confirm_mode |= now.confirm_mode;
    call.note_priority(now.priority);
    member.last = Some((now, call.changes));
    // With no flag on answers, an upgrade soon after a probe looks like one.
    let is_guess =
        !subject.premises.profile.has_probe_response() && now.is_answer && now.priority.is_raised() && !is_same;
    if !(may_be_upgrade || is_guess || (originated && now.may_follow_opening(subject))) {
        member.tfg2_from = Some(now);
    }
}

impl Announced {
    /// Whether a call's first announcement may be missing, and this one be an upgrade within the same second.
    pub(super) fn may_follow_opening(&self, subject: &Subject) -> bool {
        subject.may_have_missed() && self.priority.is_raised() && self.priority.changed_at == self.fixed.start
    }

    /// Whether it shows a raised call type that the call did not start with.
    pub(super) fn is_later_upgrade(&self, ies: &Ies) -> bool {
        let is_another = self.priority.changed_by != self.name.originator && !identity::names_group_as_originator(ies);
        self.priority.is_raised() && (is_another || self.priority.changed_at > self.fixed.start)
    }
}

/// For an announcement that TFG2 caused.
fn rhythm(subject: &mut Subject, call: &Call, member: &Member, now: &Announced) {
    let (least, most) = tfg2_range(now.fixed.refresh_interval);
    let (soonest, latest) = (least - subject.allowance(least), most + subject.allowance(most));
    let own = member.tfg2_from.as_ref().filter(|own| own.name == now.name && own.fixed == now.fixed);
    let (last, gap) = (&call.last, subject.since(call.last.at));
    if !call.last_may_be_upgrade {
        subject.measured("TFG2", gap, least, most);
        if let Some(own) = own.filter(|_| (soonest..=latest).contains(&gap)) {
            // Others that announce first, and frames that are lost, only make the gaps shorter or put them out of range.
            let first_quarter = least + (most - least).scaled(1, 4) + subject.allowance(least);
            if own.at == last.at {
                subject.counts(Tfg2Uniform, Pattern::NeverEarly, gap > first_quarter);
            }
            subject.reads(Quantity::Drawn("TFG2"), gap);
        }
    }
    if let Some(own) = own.filter(|own| subject.since(own.at) < soonest) {
        let (gap, frame) = (subject.since(own.at), own.at.frame);
        let lapse = match subject.premises.profile.has_probe_response() {
            // With no flag on answers, this can be the answer to a probe that the capture missed.
            false => unseen(UnlessLost),
            // A call that is lowered and raised again within a second has the same values.
            true if now.priority.is_raised() && gap < Span::SECOND => unseen(UnlessMissed),
            true => Lapse::new(Certain, Excuse::None),
        };
        if lapse.certainty == Certain && own.at == last.at {
            subject.reads(Quantity::Drawn("TFG2"), gap);
        }
        let text = format_args!("it announces {gap} after its own frame {frame}; TFG2 is at least {least}");
        return subject.strays(Tfg2Range, lapse.off_by(least - gap), text);
    }
    if gap > latest && own.is_some() {
        // Its user may have left and rejoined.
        let text =
            format_args!("nobody announced the call for {gap} after frame {}; TFG2 is at most {most}", last.at.frame);
        return subject.strays(Tfg2Range, unseen(Doubtful).timed(), text);
    }
    subject.keeps(Tfg2Range, Pattern::Unbounded);
    if gap < soonest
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
            let text =
                format_args!("it announces the call {gap} after frame {}, less than {least}: {why}", last.at.frame);
            // Values of its own that nobody has announced explain it better than the link does.
            let is_at_odds = matched && now.priority != last.priority;
            let lapse = if is_at_odds { unseen(UnlessLost) } else { call.ignored(last.at, matched) };
            subject.strays(AnnouncementSuppressed, lapse.off_by(least - gap), text);
        }
    }
}

impl Call {
    /// The lapse of a UE that carries on after another's announcement, whose values may have `matched` its own.
    pub(super) fn ignored(&self, frame: Sighting, matched: bool) -> Lapse {
        match (matched, self.drifted) {
            (true, false) => unheard(frame),
            // The disagreement explains it better than the link does.
            (true, true) => unseen(UnlessLost),
            (false, _) => unseen(Doubtful),
        }
    }
}
