//! Faults in call type control.

use super::{Fault, group};
use crate::spec::{Action, Counter, Requirement::*, Timer};
use crate::time::Span;
use crate::ue::group::{GroupCall, Priority, State::*, Tfg::*, TypeState, TypeState::*};
use crate::ue::machine::Event;
use crate::ue::quirk::Turn;
use crate::wire::{CallType, Ie, MessageType, MessageType::*};

type T<'a, 'b> = &'a mut Turn<'b, GroupCall>;

impl Turn<'_, GroupCall> {
    pub fn upgraded(&mut self) -> bool {
        matches!(self.run().event, Event::User(Action::Upgrade { .. })) && self.is.priority != self.was.priority
    }

    pub fn downgraded(&mut self, from: TypeState) -> bool {
        self.run().asked(Action::Downgrade) && self.was.type_state == from && self.is.type_state == T2
    }

    /// The call type values in an announcement of the running call.
    pub fn heard_of_call(&mut self) -> Option<Priority> {
        let heard = self.heard().filter(|heard| self.was.state == S3 && heard.call.id == self.was.call.id);
        heard.map(|heard| heard.priority)
    }

    /// Runs the procedure, and says whether it changed the call type on an announcement of the running call.
    pub fn retyped(&mut self) -> bool {
        self.run().heard_of_call().is_some() && self.is.priority.call_type != self.was.priority.call_type
    }
}

fn adopt_if(t: T, condition: fn(&Priority, &Priority) -> bool) {
    if let Some(heard) = t.heard_of_call().filter(|heard| condition(heard, &t.was.priority)) {
        t.run();
        t.is.adopt(heard, t.cx);
    }
}

fn ignore_if(t: T, condition: fn(&Priority, &Priority) -> bool) {
    let ignored = t.heard_of_call().is_some_and(|heard| condition(&heard, &t.was.priority));
    t.skip_if(ignored);
}

fn make_basic(t: T) {
    t.is.priority.call_type = CallType::Basic;
    t.is.enter_stored_type();
}

fn whole_time(t: T, state: TypeState, timer: Timer) {
    let whole = t.cx.value(timer).unwrap_or_default();
    if t.run().is.type_state == state {
        t.retime(Downgrade, |_| whole);
    }
}

/// Makes an END of any type end the call type in force.
fn end_anything(t: T, kind: MessageType) {
    let ending = if t.was.type_state == T3 { ImminentPerilEnd } else { EmergencyEnd };
    t.received().filter(|message| message.kind == kind).into_iter().for_each(|message| message.kind = ending);
}

fn ended_by_peer(t: T, from: TypeState) -> bool {
    (t.got(EmergencyEnd) || t.got(ImminentPerilEnd)) && t.run().was.type_state == from && t.is.type_state == T2
}

#[rustfmt::skip]
pub static FAULTS: &[Fault] = &[
    group("emergency-whole-time", EmergencyTimeRemainder, "TFG13 is the whole of EmergencyCallCancel.", |t| {
        whole_time(t, T1, Timer::EmergencyCallCancel);
    }),
    group("emergency-from-call-start", EmergencyTimeRemainder, "TFG13 counts from the call's start.", |t| {
        let age = t.run().is.priority.changed_at.instant() - t.is.call.start.instant();
        t.retime(Downgrade, |value| value - age);
    }),
    group("peril-whole-time", PerilTimeRemainder, "TFG14 is the whole of ImminentPerilCallCancel.", |t| {
        whole_time(t, T3, Timer::ImminentPerilCallCancel);
    }),
    group("peril-uses-emergency-time", PerilTimeRemainder, "TFG14 is computed from EmergencyCallCancel.", |t| {
        let since = t.run().is.priority.changed_at;
        let wrong = t.cx.remainder(Timer::EmergencyCallCancel, since).unwrap_or_default();
        t.retime(Downgrade, |_| wrong);
    }),
    group("first-announcement-basic", InitialCallType, "The first announcement always says basic.", |t| {
        if t.originated() {
            t.send_with(Announcement, Ie::CallType, CallType::Basic);
            t.rewrite(Announcement, |ies| ies.remove(Ie::PriorityId));
        }
    }),
    group("initial-change-time-zero", InitialCallType, "A new call's last change time is 0.", |t| {
        if t.went(S1, S2) {
            t.is.priority.changed_at = crate::wire::WireTime::from_secs(0);
        }
    }),
    group("answer-type-ignored", ProbeAnswerTypeAdopted, "A prober keeps the type it chose.", |t| {
        if t.got(Announcement) && t.went(S2, S3) {
            t.is.priority.call_type = t.was.priority.call_type;
        }
    }),
    group("answer-keeps-own-change", ProbeAnswerTypeAdopted, "A prober keeps itself as last changing user.", |t| {
        if t.got(Announcement) && t.went(S2, S3) {
            t.is.priority.changed_by = t.cx.own_id();
        }
    }),
    group("accept-sets-change-time", PendingTypeStored, "Accepting a call stores that moment as the last change.", |t| {
        if t.asked(Action::Accept) && t.entered() {
            t.is.priority.changed_at = t.cx.utc();
        }
    }),
    group("accepted-call-is-basic", PendingTypeStored, "A call that the user accepts is taken for basic.", |t| {
        if t.asked(Action::Accept) && t.entered() {
            make_basic(t);
        }
    }),
    group("joiner-credits-originator", JoinedTypeAdopted, "A joiner stores the originator as last changing user.", |t| {
        if t.went(S1, S3) {
            t.is.priority.changed_by = t.is.call.originator.clone();
        }
    }),
    group("originator-never-downgrades", DowngradeTimerStarted, "An originator starts no downgrade timer.", |t| {
        t.leave_timer_if(t.expired(Tfg1), Downgrade);
    }),
    group("accepter-never-downgrades", DowngradeTimerStarted, "Accepting a call starts no downgrade timer.", |t| {
        t.leave_timer_if(t.asked(Action::Accept), Downgrade);
    }),
    group("upgrade-unannounced", UpgradeAnnounced, "An upgrade waits for the next periodic announcement.", |t| {
        if t.upgraded() {
            t.withhold(Announcement);
        }
    }),
    group("upgrade-keeps-change-time", UpgradeAnnounced, "An upgrade does not store its time.", |t| {
        if t.upgraded() {
            t.is.priority.changed_at = t.was.priority.changed_at;
            t.announce_again();
        }
    }),
    group("upgrade-keeps-user", UpgradeAnnounced, "An upgrade does not store its user.", |t| {
        if t.upgraded() {
            t.is.priority.changed_by = t.was.priority.changed_by.clone();
            t.announce_again();
        }
    }),
    group("upgrade-no-timer", UpgradeStartsTimer, "An upgrade starts no downgrade timer.", |t| {
        let upgraded = t.upgraded();
        t.leave_timer_if(upgraded, Downgrade);
    }),
    group("upgrade-timer-from-old-time", UpgradeStartsTimer, "An upgrade's timer counts from the previous change time.", |t| {
        if t.upgraded() {
            let age = t.is.priority.changed_at.instant() - t.was.priority.changed_at.instant();
            t.retime(Downgrade, |value| value - age);
        }
    }),
    group("same-user-cannot-lower", SameUserChangeAdopted, "An announcement never lowers the call type.", |t| {
        ignore_if(t, |heard, own| heard.call_type.rank() < own.call_type.rank());
    }),
    group("same-type-time-not-stored", SameUserChangeAdopted, "A later time is stored only with another call type.", |t| {
        ignore_if(t, |heard, own| heard.call_type == own.call_type && heard.changed_at != own.changed_at);
    }),
    group("change-time-not-strict", OlderChangeIgnored, "A change in the same second counts as later.", |t| {
        adopt_if(t, |heard, own| heard.changed_by == own.changed_by && heard.changed_at == own.changed_at && heard != own);
    }),
    group("change-time-not-compared", OlderChangeIgnored, "An older change by the stored user is adopted.", |t| {
        adopt_if(t, |heard, own| heard.changed_by == own.changed_by && heard.changed_at < own.changed_at);
    }),
    group("other-user-older-adopted", OtherUserSameType, "Another user's change to the same type is adopted though older.", |t| {
        adopt_if(t, |heard, own| heard.changed_by != own.changed_by && heard.call_type == own.call_type);
    }),
    group("other-user-same-type-ignored", OtherUserSameType, "Another user's later change to the same type is ignored.", |t| {
        ignore_if(t, |heard, own| heard.changed_by != own.changed_by && heard.call_type == own.call_type);
    }),
    group("upgrade-needs-later-time", OtherUserUpgradeAdopted, "Another user's upgrade is adopted only if it is later.", |t| {
        ignore_if(t, |heard, own| heard.changed_at < own.changed_at);
    }),
    group("peril-replaces-emergency", OtherUserLowerIgnored, "Another user's later imminent peril replaces an emergency.", |t| {
        adopt_if(t, |heard, own| heard.call_type == CallType::ImminentPeril && heard.changed_at > own.changed_at);
    }),
    group("basic-replaces-priority", OtherUserBasicIgnored, "Another user's later basic call type is adopted.", |t| {
        adopt_if(t, |heard, own| heard.call_type == CallType::Basic && heard.changed_at > own.changed_at);
    }),
    group("basic-from-other-ignored", OtherUserBasicAdopted, "Another user's basic call type is ignored, as before Release 16.", |t| {
        ignore_if(t, |heard, own| heard.call_type == CallType::Basic && own.call_type != CallType::Basic && heard.changed_by != own.changed_by);
    }),
    group("adopted-type-no-timer", AdoptedChangeStartsTimer, "A type taken from an announcement leaves the downgrade timer as it was.", |t| {
        let retyped = t.retyped();
        t.leave_timer_if(retyped, Downgrade);
    }),
    group("emergency-end-not-sent", EmergencyEndSent, "Ending an emergency sends nothing.", |t| t.withhold(EmergencyEnd)),
    group("end-names-wrong-originator", EmergencyEndSent, "EMERGENCY END has the wrong originating user.", |t| {
        let own = t.cx.own_id();
        t.send_with(EmergencyEnd, Ie::OriginatingUser, own);
        // The draft has a sending user there, which may be the originator but not the group.
        let group = t.was.group.clone();
        t.send_with(EmergencyEnd, Ie::SendingUser, group);
    }),
    group("end-keeps-change-time", EmergencyEndSent, "Ending an emergency does not store its time.", |t| {
        if t.downgraded(T1) {
            let old = t.was.priority.changed_at;
            t.is.priority.changed_at = old;
            t.send_with(EmergencyEnd, Ie::LastChangeTime, old);
        }
    }),
    group("only-upgrader-ends", EmergencyEndSent, "An authorised user cannot end another's emergency.", |t| {
        t.skip_if(t.asked(Action::Downgrade) && t.was.priority.changed_by != t.cx.own_id());
    }),
    group("anyone-downgrades", DowngradeNeedsRight, "The right to end another's emergency is not checked.", |t| t.ignore_rights()),
    group("anyone-ends-peril", PerilDowngradeNeedsRight, "The right to end another's imminent peril is not checked.", |t| {
        if t.was.type_state == T3 {
            t.ignore_rights();
        }
    }),
    group("groups-share-state", GroupsAreIndependent, "An announcement for one group changes the call type in all.", |t| {
        let heard = t.incoming(Announcement).and_then(|ies| crate::ue::group::Announcement::read(ies));
        if let Some(heard) = heard.filter(|heard| t.was.state == S3 && heard.priority.call_type == CallType::Emergency) {
            t.run().is.priority = heard.priority;
        }
    }),
    group("cfg11-one-more", EmergencyEndRepeated, "EMERGENCY END is sent once too often.", |t| t.count_off(Counter::Cfg11, 1)),
    group("cfg11-one-fewer", EmergencyEndRepeated, "EMERGENCY END is sent once too seldom.", |t| t.count_off(Counter::Cfg11, -1)),
    group("cfg11-not-reset", EmergencyEndRepeated, "CFG11 is not set back for a second emergency.", |t| {
        if t.downgraded(T1) {
            t.is.cfg11 += t.was.cfg11;
        }
    }),
    group("tfg11-long", EmergencyEndRepeated, "TFG11 is 20 % too long.", |t| t.scale(Tfg11, 120)),
    group("emergency-end-ignored", EmergencyEndObeyed, "EMERGENCY END is ignored.", |t| t.skip_if(t.got(EmergencyEnd))),
    group("end-only-from-upgrader", EmergencyEndObeyed, "EMERGENCY END is obeyed only from the user who upgraded.", |t| {
        let user = t.incoming(EmergencyEnd).and_then(|ies| ies.text(Ie::LastChangeUser).cloned());
        t.skip_if(user.is_some_and(|user| user != t.was.priority.changed_by));
    }),
    group("end-time-not-stored", EmergencyEndObeyed, "The change time in EMERGENCY END is not stored.", |t| {
        if ended_by_peer(t, T1) {
            t.is.priority.changed_at = t.was.priority.changed_at;
        }
    }),
    group("peril-ended-as-emergency", PerilEndSent, "The two END messages have their type codes swapped.", |t| {
        let ends = t.outgoing().iter_mut().filter(|out| out.message.kind == ImminentPerilEnd);
        ends.for_each(|out| out.message.kind = EmergencyEnd);
    }),
    group("cfg12-one-more", PerilEndRepeated, "IMMINENT PERIL END is sent once too often.", |t| t.count_off(Counter::Cfg12, 1)),
    group("tfg12-is-tfg11", PerilEndRepeated, "TFG12 takes the value of TFG11.", |t| {
        let tfg11 = t.cx.value(Timer::Tfg11).unwrap_or_default();
        t.retime(Tfg12, |_| tfg11);
    }),
    group("tfg12-short", PerilEndRepeated, "TFG12 is 20 % too short.", |t| t.scale(Tfg12, 80)),
    group("peril-end-user-not-stored", PerilEndObeyed, "The user in IMMINENT PERIL END is not stored.", |t| {
        if ended_by_peer(t, T3) {
            t.is.priority.changed_by = t.was.priority.changed_by.clone();
        }
    }),
    group("emergency-never-times-out", EmergencyTimesOut, "TFG13 running out is ignored.", |t| t.skip_if(t.expired(Downgrade) && t.was.type_state == T1)),
    group("timeout-credits-self", EmergencyTimesOut, "An implicit downgrade stores the UE's own user.", |t| {
        if t.run().expired(Downgrade) {
            t.is.priority.changed_by = t.cx.own_id();
        }
    }),
    group("announcement-renews-emergency", EmergencyTimesOut, "Each announcement gives an emergency its whole time again.", |t| {
        if t.heard_of_call().is_some() && t.run().is.type_state == T1 {
            t.is.timers.start(Downgrade, t.cx.value(Timer::EmergencyCallCancel), t.cx);
        }
    }),
    group("timeout-sends-end", PerilTimesOut, "An implicit downgrade sends IMMINENT PERIL END.", |t| {
        if t.run().expired(Downgrade) && t.was.type_state == T3 {
            t.is.send(ImminentPerilEnd, t.cx);
        }
    }),
    group("timeout-keeps-change-time", PerilTimesOut, "An implicit downgrade does not store its time.", |t| {
        if t.run().expired(Downgrade) {
            t.is.priority.changed_at = t.was.priority.changed_at;
        }
    }),
    group("priority-not-renewed", PriorityKeptAlive, "Announcements do not restart the downgrade timer.", |t| {
        let renewed = t.heard_of_call().is_some() && !t.retyped();
        t.leave_timer_if(renewed, Downgrade);
    }),
    group("priority-renewed-by-anyone", PriorityKeptAlive, "Any announcement restarts the downgrade timer.", |t| {
        if t.heard_of_call().is_some() {
            t.run();
            t.is.start_downgrade_timer(t.cx);
        }
    }),
    group("priority-timer-long", PriorityTimesOut, "The downgrade timer is 20 % too long.", |t| t.scale(Downgrade, 120)),
    group("priority-timer-short", PriorityTimesOut, "The downgrade timer is 20 % too short.", |t| t.scale(Downgrade, 80)),
    group("merge-keeps-type", MergeAdoptsType, "A merge keeps the old call's type.", |t| {
        if t.merged() {
            t.is.adopt(t.was.priority.clone(), t.cx);
        }
    }),
    group("merge-keeps-later-change", MergeAdoptsType, "A merge stores the winner's change time only if it is later.", |t| {
        if t.merged() {
            t.is.priority.changed_at = t.is.priority.changed_at.max(t.was.priority.changed_at);
        }
    }),
    group("merge-no-timer", MergeStartsTimer, "A merge into a raised call starts no downgrade timer.", |t| {
        let merged = t.merged();
        t.leave_timer_if(merged, Downgrade);
    }),
    group("type-outlives-call", CallTypeReleased, "The next call has the type of the last one.", |t| {
        if t.went(S6, S1) || t.went(S1, S2) {
            (t.is.priority.call_type, t.is.priority.id) = (t.was.priority.call_type, t.was.priority.id);
        }
    }),
    group("type-control-outlives-call", CallTypeReleased, "Call type control stays in its state when the user leaves.", |t| {
        if t.went(S3, S6) {
            t.is.type_state = t.was.type_state;
        }
    }),
    group("any-end-ends", UnexpectedEndDiscarded, "IMMINENT PERIL END also ends an emergency.", |t| end_anything(t, ImminentPerilEnd)),
    group("end-stored-in-basic-call", UnexpectedEndDiscarded, "An END in a basic call stores its change time.", |t| {
        if let Some(time) = t.incoming(EmergencyEnd).and_then(|ies| ies.time(Ie::LastChangeTime)) && t.was.type_state == T2 {
            t.is.priority.changed_at = time;
        }
    }),
    group("upgrade-lowers", UnexpectedChangeIgnored, "An emergency can be upgraded to an imminent peril.", |t| {
        if matches!(t.event, Event::User(Action::Upgrade { .. })) && t.was.type_state == T1 {
            make_basic(t);
        }
    }),
    group("basic-call-ended", UnexpectedChangeIgnored, "Downgrading a basic call sends EMERGENCY END.", |t| {
        if t.asked(Action::Downgrade) && t.was.type_state == T2 {
            (t.is.type_state, t.is.priority.id) = (T1, Some(crate::wire::Identifier(0)));
        }
    }),
    group("end-repeated-after-upgrade", EndRepeatsStop, "END is repeated though the call is raised again.", |t| {
        if t.expired(Tfg11) && t.was.type_state != T2 {
            t.is.send(EmergencyEnd, t.cx);
        }
    }),
    group("end-repeated-after-release", EndRepeatsStop, "END is repeated though the user has left.", |t| {
        if t.went(S3, S6) && t.was.timers.deadline(Tfg11).is_some_and(|due| due - t.cx.now > Span::ZERO) {
            t.is.type_state = T2;
            t.leave_timer_if(true, Tfg11);
        }
    }),
    group("any-groups-end-obeyed", OtherGroupsEndIgnored, "An END is obeyed whatever group and call it names.", |t| {
        let own = t.was.group.clone();
        t.received().filter(|message| message.kind.ends().is_some()).into_iter().for_each(|end| end.ies.set(Ie::GroupId, own.clone()));
    }),
    group("answer-starts-no-timer", ProbeAnswerStartsTimer, "A raised type in the answer to a probe starts no downgrade timer.", |t| {
        let answered = t.went(S2, S3) && t.got(Announcement);
        t.leave_timer_if(answered, Downgrade);
    }),
    group("merge-restarts-running-timer", MergeStartsTimer, "A merge restarts a downgrade timer that is running.", |t| {
        if t.merged() {
            t.is.start_downgrade_timer(t.cx);
        }
    }),
    group("end-repeated-after-own-upgrade", EndRepeatsStop, "END is repeated though the user has raised the call again.", |t| {
        for (timer, end) in [(Tfg11, EmergencyEnd), (Tfg12, ImminentPerilEnd)] {
            let upgraded = t.upgraded();
            t.leave_timer_if(upgraded, timer);
            if t.expired(timer) && t.was.type_state != T2 && t.was.priority.changed_by == t.cx.own_id() {
                t.is.send(end, t.cx);
            }
        }
    }),
];
