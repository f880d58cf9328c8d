//! Faults in basic call control.

use super::{Fault, group};
use crate::spec::{ANSWER_DELAY, Action, Requirement::*, Switch, Timer};
use crate::time::Span;
use crate::ue::group::{self, GroupCall, State, State::*, Tfg::*};
use crate::ue::machine::Event;
use crate::ue::quirk::Turn;
use crate::wire::{Identifier, Ie, MessageType::*, Text, Value};

type T<'a, 'b> = &'a mut Turn<'b, GroupCall>;

impl Turn<'_, GroupCall> {
    /// Runs the procedure, and says whether it led from one state to the other.
    pub fn went(&mut self, from: State, to: State) -> bool {
        self.run().was.state == from && self.is.state == to
    }

    pub fn calls(&self) -> bool {
        matches!(&self.event, Event::User(Action::StartGroupCall { group, .. }) if group.as_bytes() == self.was.group.as_bytes())
    }

    /// The announcement for this group that is being received.
    pub fn heard(&mut self) -> Option<group::Announcement> {
        let own = self.was.group.clone();
        self.incoming(Announcement)
            .filter(|ies| ies.text(Ie::GroupId) == Some(&own))
            .and_then(|ies| group::Announcement::read(ies))
    }

    /// Runs the procedure, and says whether it was a merge.
    pub fn merged(&mut self) -> bool {
        self.went(S3, S3) && self.is.call != self.was.call
    }

    pub fn originated(&mut self) -> bool {
        self.went(S2, S3) && self.expired(Tfg1)
    }

    /// Runs the procedure, and says whether the UE entered a call that another had announced.
    pub fn entered(&mut self) -> bool {
        self.run().was.state != S3 && self.is.state == S3 && !self.expired(Tfg1)
    }

    /// Puts the stored values into the announcement that was just sent.
    pub fn announce_again(&mut self) {
        let stored = self.run().is.clone().message(Announcement, self.cx);
        self.rewrite(Announcement, |ies| stored.ies().for_each(|(ie, value)| ies.set(ie, value.clone())));
    }
}

fn merge_if(t: T, condition: fn(&group::Announcement, &GroupCall) -> bool) {
    if let Some(heard) =
        t.heard().filter(|heard| t.was.state == S3 && heard.call != t.was.call && condition(heard, &t.was))
    {
        t.skip_if(true);
        t.is.call = heard.call;
        t.is.adopt(heard.priority, t.cx);
        t.is.take_part(t.cx);
    }
}

fn ignore_in_call_if(t: T, condition: fn(&group::Announcement, &GroupCall) -> bool) {
    let ignored = t.heard().is_some_and(|heard| t.was.state == S3 && condition(&heard, &t.was));
    t.skip_if(ignored);
}

/// Restarts TFG2 for any announcement that agrees in all but what `ignoring` makes equal.
fn loose_match(t: T, ignoring: fn(&mut group::Announcement, &GroupCall)) {
    let Some(mut heard) = t.heard().filter(|_| t.was.state == S3 && !t.was.probe_response) else { return };
    ignoring(&mut heard, &t.was);
    if (heard.call.id, heard.call.start, heard.priority) == (t.was.call.id, t.was.call.start, t.was.priority.clone()) {
        t.run();
        t.is.start_periodic_tfg2(t.cx);
    }
}

fn match_group_if(t: T, matches: fn(&[u8], &[u8]) -> bool) {
    let own = t.was.group.clone();
    let is_match = |id: &Text| matches(id.as_bytes(), own.as_bytes());
    if let Some(message) = t.received().filter(|message| message.ies.text(Ie::GroupId).is_some_and(is_match)) {
        message.ies.set(Ie::GroupId, own);
    }
}

fn retime_tfg2(t: T, after_probe: bool, change: impl FnOnce(Span, Span) -> Span) {
    let refresh = Span::millis(t.run().is.call.refresh_interval.into());
    if t.is.probe_response == after_probe {
        t.retime(Tfg2, |value| change(value, refresh));
    }
}

fn stop_after(t: T, from: State, to: State, timer: group::Tfg) {
    if t.went(from, to) && t.started(timer).is_some() {
        t.is.timers.stop(timer);
    }
}

fn whole_max_duration(t: T, from: State) {
    if t.entered() && t.was.state == from {
        t.is.timers.start(Tfg6, t.cx.value(Timer::MaxDuration), t.cx);
    }
}

#[rustfmt::skip]
pub static FAULTS: &[Fault] = &[
    // Timer calculations.
    group("tfg2-long", Tfg2Range, "The periodic TFG2 is 20 % too long.", |t| retime_tfg2(t, false, |value, _| value.scaled(6, 5))),
    group("tfg2-short", Tfg2Range, "The periodic TFG2 is 20 % too short.", |t| retime_tfg2(t, false, |value, _| value.scaled(4, 5))),
    group("tfg2-wide", Tfg2Range, "The periodic TFG2 has twice its range.", |t| retime_tfg2(t, false, |value, refresh| value * 2 - refresh)),
    group("tfg2-constant", Tfg2Uniform, "The periodic TFG2 is the refresh interval itself.", |t| retime_tfg2(t, false, |_, refresh| refresh)),
    group("tfg2-narrow", Tfg2Uniform, "The periodic TFG2 has half its range.", |t| {
        retime_tfg2(t, false, |value, refresh| (value + refresh).scaled(1, 2));
    }),
    group("probe-answer-late", ProbeAnswerDelay, "After a probe, TFG2 is drawn from 0 to 1/6 s.", |t| retime_tfg2(t, true, |value, _| value * 2)),
    group("probe-answer-at-once", ProbeAnswerUniform, "A probe is answered with no delay.", |t| retime_tfg2(t, true, |_, _| Span::ZERO)),
    group("tfg6-whole-on-join", Tfg6Remainder, "A late joiner gets the whole of MaxDuration.", |t| whole_max_duration(t, S1)),
    group("tfg6-whole-on-answer", Tfg6Remainder, "A prober that joins gets the whole of MaxDuration.", |t| whole_max_duration(t, S2)),
    group("tfg6-whole-on-accept", Tfg6Remainder, "A user who accepts gets the whole of MaxDuration.", |t| whole_max_duration(t, S4)),
    group("tfg6-whole-on-rejoin", Tfg6Remainder, "A user who rejoins gets the whole of MaxDuration.", |t| whole_max_duration(t, S6)),
    group("max-duration-short", Tfg6Remainder, "MaxDuration is taken 20 % too short.", |t| {
        let lost = t.cx.value(Timer::MaxDuration).unwrap_or_default().scaled(1, 5);
        t.retime(Tfg6, |value| value - lost);
    }),
    // Probing.
    group("no-probe", ProbeSent, "A call starts without probes.", |t| t.withhold(Probe)),
    group("probe-names-user", ProbeSent, "The probe has the user's ID for the group's.", |t| {
        let own = t.cx.own_id();
        t.send_with(Probe, Ie::GroupId, own);
    }),
    group("probe-once", ProbeRepeated, "The probe is not repeated.", |t| t.skip_if(t.expired(Tfg3))),
    group("tfg3-long", ProbeRepeated, "TFG3 is 20 % too long.", |t| t.scale(Tfg3, 120)),
    group("probe-unanswered", ProbeAnswered, "Probes are not answered.", |t| t.skip_if(t.got(Probe))),
    group("probe-restarts-answer", ProbeAnsweredOnce, "Each probe draws the answer's delay afresh.", |t| {
        t.is.probe_response &= !t.got(Probe);
    }),
    // Call set-up.
    group("tfg1-long", CallOriginated, "TFG1 is 20 % too long.", |t| t.scale(Tfg1, 120)),
    group("tfg1-short", CallOriginated, "TFG1 is 20 % too short.", |t| t.scale(Tfg1, 80)),
    group("tfg1-fixed", CallOriginated, "TFG1 is 150 ms whatever is configured.", |t| t.retime(Tfg1, |_| Span::millis(150))),
    group("originator-is-group", CallOriginated, "The originating user is the group's ID.", |t| {
        if t.originated() {
            t.is.call.originator = t.is.group.clone();
            t.announce_again();
        }
    }),
    group("tfg3-not-stopped", ProbingStops, "One more probe follows the announcement.", |t| {
        let originated = t.originated();
        t.leave_timer_if(originated, Tfg3);
        if t.expired(Tfg3) && t.was.state == S3 {
            t.is.send(Probe, t.cx);
        }
    }),
    group("call-id-constant", CallIdRandom, "The call identifier is always 1.", |t| {
        if t.originated() {
            t.is.call.id = Identifier(1);
            t.announce_again();
        }
    }),
    group("call-id-one-octet", CallIdRandom, "The call identifier is drawn from 0 to 255.", |t| {
        if t.originated() {
            t.is.call.id.0 &= 0xff;
            t.announce_again();
        }
    }),
    group("local-time", CallStartTimeUtc, "The clock shows local time, an hour ahead of UTC.", |t| t.cx.clock_offset = Span::secs(3600)),
    group("refresh-in-seconds", RefreshIntervalFixed, "The refresh interval is sent as 10.", |t| {
        if t.cx.own_id() == t.run().is.call.originator {
            t.send_with(Announcement, Ie::RefreshInterval, 10);
        }
    }),
    group("answer-ignored", ProbeAnswerJoined, "A probing UE does not listen.", |t| t.skip_if(t.was.state == S2 && t.got(Announcement))),
    group("answer-needs-flag", ProbeAnswerJoined, "A probing UE joins only on an announcement with Probe response.", |t| {
        let unflagged = t.heard().is_some_and(|heard| !heard.probe_response);
        t.skip_if(t.was.state == S2 && unflagged);
    }),
    group("answer-confirmed", ProbeAnswerJoined, "A probing UE that joins sends GROUP CALL ACCEPT.", |t| {
        if t.heard().is_some_and(|heard| heard.confirm_mode) && t.went(S2, S3) {
            t.is.send(Accept, t.cx);
        }
    }),
    group("no-tfg2-on-answer", ProbeAnswerJoined, "A prober that joins does not start TFG2.", |t| {
        if t.got(Announcement) {
            stop_after(t, S2, S3, Tfg2);
        }
    }),
    group("join-keeps-own-start", AnnouncedCallJoined, "A joiner stores its own time as the call start time.", |t| {
        if t.went(S1, S3) {
            t.is.call.start = t.cx.utc();
        }
    }),
    group("join-writes-own-sdp", AnnouncedCallJoined, "A joiner announces an SDP of its own.", |t| {
        if t.went(S1, S3) {
            t.is.call.sdp = t.cx.new_sdp(t.is.address);
        }
    }),
    group("no-tfg2-on-join", AnnouncedCallJoined, "A joiner does not start TFG2.", |t| stop_after(t, S1, S3, Tfg2)),
    group("no-accept", JoinConfirmed, "Confirm mode indication is overlooked.", |t| {
        if t.was.state == S1 {
            t.withhold(Accept);
        }
    }),
    group("accept-stale-id", JoinConfirmed, "GROUP CALL ACCEPT has the identifier from before the announcement.", |t| {
        let stale = t.was.call.id;
        t.send_with(Accept, Ie::CallId, stale);
    }),
    group("accept-names-originator", JoinConfirmed, "GROUP CALL ACCEPT has the originator as its sender.", |t| {
        let originator = t.run().is.call.originator.clone();
        t.send_with(Accept, Ie::SendingUser, originator);
    }),
    group("accept-always", JoinSilent, "Every join sends GROUP CALL ACCEPT.", |t| {
        t.incoming(Announcement).into_iter().for_each(|ies| ies.set(Ie::ConfirmMode, Value::Present));
    }),
    group("user-not-asked", UserAckAwaited, "The UE joins without its user's acknowledgement.", |t| {
        t.cx.settings.switches.remove(&Switch::UserAckRequired);
    }),
    group("accept-unconfirmed", AcceptConfirmed, "A user's acceptance sends no GROUP CALL ACCEPT.", |t| {
        if t.was.state == S5 {
            t.withhold(Accept);
        }
    }),
    group("accept-confirmed-unasked", AcceptSilent, "A user's acceptance always sends GROUP CALL ACCEPT.", |t| {
        if t.went(S4, S3) {
            t.is.send(Accept, t.cx);
        }
    }),
    group("no-tfg2-on-accept", AcceptSilent, "A user's acceptance does not start TFG2.", |t| stop_after(t, S4, S3, Tfg2)),
    group("peer-accept-stored", PeerAcceptHarmless, "The sender of a GROUP CALL ACCEPT becomes the originator.", |t| {
        if let Some(sender) = t.incoming(Accept).and_then(|ies| ies.text(Ie::SendingUser).cloned()) {
            t.is.call.originator = sender;
        }
    }),
    group("reject-to-idle", CallRejected, "Rejecting a call goes straight to idle.", |t| {
        if t.asked(Action::Reject) {
            t.scale(Tfg5, 0);
        }
    }),
    group("reject-no-tfg5", CallRejected, "Rejecting a call does not start TFG5.", |t| t.leave_timer_if(t.asked(Action::Reject), Tfg5)),
    group("tfg4-long", Tfg4Expiry, "TFG4 is 20 % too long.", |t| t.scale(Tfg4, 120)),
    group("tfg4-short", Tfg4Expiry, "TFG4 is 20 % too short.", |t| t.scale(Tfg4, 80)),
    group("tfg4-restarted", Tfg4Expiry, "Each announcement restarts TFG4.", |t| {
        if matches!(t.was.state, S4 | S5) && t.got(Announcement) {
            t.is.timers.start(Tfg4, t.cx.value(Timer::Tfg4), t.cx);
        }
    }),
    group("tfg4-no-tfg5", Tfg4Expiry, "TFG4 running out does not start TFG5.", |t| t.leave_timer_if(t.expired(Tfg4), Tfg5)),
    // Periodic announcements.
    group("originator-never-announces", PeriodicAnnouncement, "The originator does not start TFG2.", |t| {
        if t.expired(Tfg1) {
            stop_after(t, S2, S3, Tfg2);
        }
    }),
    group("announces-once", PeriodicAnnouncement, "TFG2 is not started again after a periodic announcement.", |t| {
        if t.expired(Tfg2) && !t.was.probe_response {
            stop_after(t, S3, S3, Tfg2);
        }
    }),
    group("announces-itself", PeriodicAnnouncement, "Periodic announcements name the sender as originator.", |t| {
        let own = t.cx.own_id();
        if t.expired(Tfg2) && !t.was.probe_response {
            t.send_with(Announcement, Ie::OriginatingUser, own);
        }
    }),
    group("probe-response-missing", ProbeResponseFlag, "The answer to a probe has no Probe response.", |t| {
        t.rewrite(Announcement, |ies| ies.remove(Ie::ProbeResponse));
    }),
    group("probe-response-sticks", ProbeResponseFlag, "The probe response value is never cleared.", |t| {
        if t.expired(Tfg2) {
            t.run().is.probe_response = t.was.probe_response;
        }
    }),
    group("no-suppression", AnnouncementSuppressed, "A peer's announcement does not restart TFG2.", |t| {
        ignore_in_call_if(t, |heard, own| !own.probe_response && heard.call == own.call && heard.priority == own.priority);
    }),
    group("match-ignores-start", SuppressionNeedsMatch, "The start time is not compared before restarting TFG2.", |t| {
        loose_match(t, |heard, own| heard.call.start = own.call.start);
    }),
    group("match-ignores-change-time", SuppressionNeedsMatch, "The change time is not compared before restarting TFG2.", |t| {
        loose_match(t, |heard, own| heard.priority.changed_at = own.priority.changed_at);
    }),
    group("match-ignores-user", SuppressionNeedsMatch, "The changing user is not compared before restarting TFG2.", |t| {
        loose_match(t, |heard, own| heard.priority.changed_by = own.priority.changed_by.clone());
    }),
    group("match-ignores-type", SuppressionNeedsMatch, "The call type is not compared before restarting TFG2.", |t| {
        loose_match(t, |heard, own| (heard.priority.call_type, heard.priority.id) = (own.priority.call_type, own.priority.id));
    }),
    group("answer-not-dropped", ProbeAnswerSuppressed, "A peer's answer does not cancel the UE's own.", |t| {
        ignore_in_call_if(t, |heard, _| heard.probe_response);
    }),
    group("answer-dropped-for-any", ProbeAnswerSuppressed, "Any matching announcement cancels a pending answer.", |t| {
        t.incoming(Announcement).into_iter().for_each(|ies| ies.set(Ie::ProbeResponse, Value::Present));
    }),
    // Release.
    group("release-keeps-announcing", CallLeft, "TFG2 goes on after the user has left.", |t| {
        let left = t.went(S3, S6);
        t.leave_timer_if(left, Tfg2);
        if t.expired(Tfg2) && t.was.state == S6 {
            t.is.send(Announcement, t.cx);
        }
    }),
    group("release-to-idle", CallLeft, "Leaving a call goes straight to idle.", |t| {
        if t.asked(Action::Release) {
            t.scale(Tfg5, 0);
        }
    }),
    group("release-no-tfg5", CallLeft, "Leaving a call does not start TFG5.", |t| t.leave_timer_if(t.asked(Action::Release), Tfg5)),
    group("release-ignored-while-asked", CallLeft, "A release is ignored while the user is being asked.", |t| {
        t.skip_if(t.asked(Action::Release) && matches!(t.was.state, S4 | S5));
    }),
    group("ignored-call-not-stored", IgnoredCallTracked, "Announcements are not stored while the group is ignored.", |t| {
        if t.went(S6, S6) {
            t.is.call = t.was.call.clone();
        }
    }),
    group("tfg5-not-restarted", Tfg5Restarted, "Announcements do not restart TFG5.", |t| {
        t.leave_timer_if(t.was.state == S6 && t.got(Announcement), Tfg5);
    }),
    group("tfg5-long", Tfg5Expiry, "TFG5 is 20 % too long.", |t| t.scale(Tfg5, 120)),
    group("tfg5-short", Tfg5Expiry, "TFG5 is 20 % too short.", |t| t.scale(Tfg5, 80)),
    group("rejoin-probes", CallRejoined, "Calling while the group is ignored starts with a probe.", |t| {
        if t.calls() && t.was.state == S6 {
            t.is.state = S1;
        }
    }),
    group("no-tfg2-on-rejoin", CallRejoined, "Rejoining does not start TFG2.", |t| stop_after(t, S6, S3, Tfg2)),
    group("tfg5-outlives-rejoin", CallRejoined, "TFG5 goes on after rejoining, and ends the call.", |t| {
        let rejoined = t.went(S6, S3);
        t.leave_timer_if(rejoined, Tfg5);
        if t.expired(Tfg5) {
            t.is.state = S1;
        }
    }),
    group("release-ignored-while-probing", ProbingReleased, "A release is ignored while probing.", |t| {
        t.skip_if(t.asked(Action::Release) && t.was.state == S2);
    }),
    group("second-call-keeps-tfg1", ProbingResumed, "Calling again does not restart TFG1.", |t| {
        t.leave_timer_if(t.calls() && t.was.state == S7, Tfg1);
    }),
    group("second-call-ignored", ProbingResumed, "Calling again is ignored until TFG1 has run out.", |t| t.skip_if(t.calls() && t.was.state == S7)),
    group("late-answer-joined", ReleasedProbeAnswered, "An answer after the release joins the call.", |t| {
        if t.got(Announcement) && t.was.state == S7 {
            t.is.state = S2;
        }
    }),
    group("late-answer-no-tfg5", ReleasedProbeAnswered, "An answer after the release does not start TFG5.", |t| stop_after(t, S7, S6, Tfg5)),
    group("released-call-announced", ReleasedProbeExpiry, "TFG1 announces the call though the user has released it.", |t| {
        if t.expired(Tfg1) {
            t.is.state = S2;
        }
    }),
    group("stuck-after-released-probe", ReleasedProbeExpiry, "TFG1 is stopped on release, so the UE never becomes idle.", |t| {
        if t.went(S2, S7) {
            t.is.timers.stop(Tfg1);
        }
    }),
    group("no-max-duration", MaxDuration, "TFG6 running out is ignored.", |t| t.skip_if(t.expired(Tfg6))),
    group("originator-has-no-tfg6", MaxDuration, "The originator does not start TFG6.", |t| t.leave_timer_if(t.expired(Tfg1), Tfg6)),
    group("max-duration-to-idle", MaxDuration, "After TFG6 the UE is idle at once.", |t| {
        if t.expired(Tfg6) {
            t.scale(Tfg5, 0);
        }
    }),
    // Merge.
    group("merge-ignores-type", MergeByCallType, "The earlier call wins whatever its type.", |t| {
        merge_if(t, |heard, own| heard.call.id != own.call.id && heard.call.start < own.call.start);
    }),
    group("merge-by-type-code", MergeByCallType, "Call types are ranked by their codes, so imminent peril beats emergency.", |t| {
        merge_if(t, |heard, own| heard.call.id != own.call.id && heard.priority.call_type.code() > own.priority.call_type.code());
    }),
    group("merge-later-start-wins", MergeByStartTime, "The call that started later wins.", |t| {
        merge_if(t, |heard, own| heard.call.id != own.call.id && heard.call.start > own.call.start);
    }),
    group("merge-needs-both-different", MergeByStartTime, "A merge needs another identifier and another originator.", |t| {
        ignore_in_call_if(t, |heard, own| (heard.call.id == own.call.id) != (heard.call.originator == own.call.originator));
    }),
    group("merge-keeps-sdp", MergeByStartTime, "A merge does not store the winner's SDP.", |t| {
        if t.merged() {
            t.is.call.sdp = t.was.call.sdp.clone();
        }
    }),
    group("merge-id-not-strict", MergeByCallId, "An equal call identifier wins the merge.", |t| {
        merge_if(t, |heard, own| (heard.call.start, heard.call.id) == (own.call.start, own.call.id));
    }),
    group("merge-id-signed", MergeByCallId, "Call identifiers are compared as signed numbers.", |t| {
        ignore_in_call_if(t, |heard, own| heard.call.start == own.call.start && heard.call.id.0 as i16 > own.call.id.0 as i16);
    }),
    group("merge-keeps-tfg2", MergeRestartsTfg2, "A merge does not restart TFG2.", |t| {
        let merged = t.merged();
        t.leave_timer_if(merged, Tfg2);
    }),
    group("merge-keeps-tfg6", MergeRestartsTfg6, "A merge does not restart TFG6.", |t| {
        let merged = t.merged();
        t.leave_timer_if(merged, Tfg6);
    }),
    // Unexpected events.
    group("prober-answers", UnexpectedMessageDiscarded, "A UE that is probing answers a probe with its first announcement.", |t| {
        if t.got(Probe) && t.was.state == S2 {
            t.is.timers.start(Tfg1, ANSWER_DELAY.scaled(1, 2), t.cx);
        }
    }),
    group("member-accepts-again", UnexpectedMessageDiscarded, "Each announcement in confirm mode gets a GROUP CALL ACCEPT.", |t| {
        if t.heard().is_some_and(|heard| heard.confirm_mode) && t.went(S3, S3) {
            t.is.send(Accept, t.cx);
        }
    }),
    group("group-not-compared", OtherGroupIgnored, "The group ID of a message is not looked at.", |t| {
        let own: Text = t.was.group.clone();
        if t.was.state != S1 {
            t.received().into_iter().for_each(|message| message.ies.set(Ie::GroupId, own.clone()));
        }
    }),
    group("group-compared-to-own-length", OtherGroupIgnored, "A group ID matches if it begins with the stored one.", |t| {
        match_group_if(t, |heard, own| heard.starts_with(own));
    }),
    group("group-compared-to-heard-length", OtherGroupIgnored, "A group ID matches if the stored one begins with it.", |t| {
        match_group_if(t, |heard, own| own.starts_with(heard));
    }),
    group("reject-leaves-call", UnexpectedActionIgnored, "Rejecting leaves a call that the UE is part of.", |t| {
        if t.asked(Action::Reject) {
            t.event = Event::User(Action::Release);
        }
    }),
    group("idle-release-ignores-group", UnexpectedActionIgnored, "A release with no call starts TFG5.", |t| {
        if t.asked(Action::Release) && t.was.state == S1 {
            t.is.leave(t.cx);
        }
    }),
    group("tfg4-outlives-accept", UnexpectedExpiryIgnored, "TFG4 goes on after the user has accepted, and ends the call.", |t| {
        t.leave_timer_if(t.asked(Action::Accept), Tfg4);
        if t.expired(Tfg4) && t.was.state == S3 {
            t.is.leave(t.cx);
        }
    }),
];
