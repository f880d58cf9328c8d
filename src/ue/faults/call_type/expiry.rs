//! Faults in the time-outs of a call type, merges and release.

use super::*;

pub static FAULTS: &[Fault] = &[
    Fault {
        id: "emergency-never-times-out",
        requirement: EmergencyTimesOut,
        text: "TFG13 running out is ignored.",
        quirk: Quirk::Group(|t| t.skip_if(t.expired(Downgrade) && t.was.type_state == T1)),
    },
    Fault {
        id: "timeout-credits-self",
        requirement: EmergencyTimesOut,
        text: "An implicit downgrade stores the UE's own user.",
        quirk: Quirk::Group(|t| {
            if t.run().expired(Downgrade) {
                t.is.priority.changed_by = t.cx.own_id();
            }
        }),
    },
    Fault {
        id: "announcement-renews-emergency",
        requirement: EmergencyTimesOut,
        text: "Each announcement gives an emergency its whole time again.",
        quirk: Quirk::Group(|t| {
            if t.heard_of_call().is_some() && t.run().is.type_state == T1 {
                t.is.timers.start(Downgrade, t.cx.value(Timer::EmergencyCallCancel), t.cx);
            }
        }),
    },
    Fault {
        id: "timeout-sends-end",
        requirement: PerilTimesOut,
        text: "An implicit downgrade sends IMMINENT PERIL END.",
        quirk: Quirk::Group(|t| {
            if t.run().expired(Downgrade) && t.was.type_state == T3 {
                t.is.send(ImminentPerilEnd, t.cx);
            }
        }),
    },
    Fault {
        id: "timeout-keeps-change-time",
        requirement: PerilTimesOut,
        text: "An implicit downgrade does not store its time.",
        quirk: Quirk::Group(|t| {
            if t.run().expired(Downgrade) {
                t.is.priority.changed_at = t.was.priority.changed_at;
            }
        }),
    },
    Fault {
        id: "priority-not-renewed",
        requirement: PriorityKeptAlive,
        text: "Announcements do not restart the downgrade timer.",
        quirk: Quirk::Group(|t| {
            let renewed = t.heard_of_call().is_some() && !t.retyped();
            t.leave_timer_if(renewed, Downgrade);
        }),
    },
    Fault {
        id: "priority-renewed-by-anyone",
        requirement: PriorityKeptAlive,
        text: "Any announcement restarts the downgrade timer.",
        quirk: Quirk::Group(|t| {
            if t.heard_of_call().is_some() {
                t.run();
                t.is.start_downgrade_timer(t.cx);
            }
        }),
    },
    Fault {
        id: "priority-timer-long",
        requirement: PriorityTimesOut,
        text: "The downgrade timer is 20 % too long.",
        quirk: Quirk::Group(|t| t.scale(Downgrade, 120)),
    },
    Fault {
        id: "priority-timer-short",
        requirement: PriorityTimesOut,
        text: "The downgrade timer is 20 % too short.",
        quirk: Quirk::Group(|t| t.scale(Downgrade, 80)),
    },
    Fault {
        id: "merge-keeps-type",
        requirement: MergeAdoptsType,
        text: "A merge keeps the old call's type.",
        quirk: Quirk::Group(|t| {
            if t.merged() {
                t.is.adopt(t.was.priority.clone(), t.cx);
            }
        }),
    },
    Fault {
        id: "merge-keeps-later-change",
        requirement: MergeAdoptsType,
        text: "A merge stores the winner's change time only if it is later.",
        quirk: Quirk::Group(|t| {
            if t.merged() {
                t.is.priority.changed_at = t.is.priority.changed_at.max(t.was.priority.changed_at);
            }
        }),
    },
    Fault {
        id: "merge-no-timer",
        requirement: MergeStartsTimer,
        text: "A merge into a raised call starts no downgrade timer.",
        quirk: Quirk::Group(|t| {
            let merged = t.merged();
            t.leave_timer_if(merged, Downgrade);
        }),
    },
    Fault {
        id: "type-outlives-call",
        requirement: CallTypeReleased,
        text: "The next call has the type of the last one.",
        quirk: Quirk::Group(|t| {
            if t.went(S6, S1) || t.went(S1, S2) {
                (t.is.priority.call_type, t.is.priority.id) = (t.was.priority.call_type, t.was.priority.id);
            }
        }),
    },
    Fault {
        id: "type-control-outlives-call",
        requirement: CallTypeReleased,
        text: "Call type control stays in its state when the user leaves.",
        quirk: Quirk::Group(|t| {
            if t.went(S3, S6) {
                t.is.type_state = t.was.type_state;
            }
        }),
    },
    Fault {
        id: "any-end-ends",
        requirement: UnexpectedEndDiscarded,
        text: "IMMINENT PERIL END also ends an emergency.",
        quirk: Quirk::Group(|t| end_anything(t, ImminentPerilEnd)),
    },
    Fault {
        id: "end-stored-in-basic-call",
        requirement: UnexpectedEndDiscarded,
        text: "An END in a basic call stores its change time.",
        quirk: Quirk::Group(|t| {
            if let Some(time) = t.incoming(EmergencyEnd).and_then(|ies| ies.time(Ie::LastChangeTime))
                && t.was.type_state == T2
            {
                t.is.priority.changed_at = time;
            }
        }),
    },
    Fault {
        id: "upgrade-lowers",
        requirement: UnexpectedChangeIgnored,
        text: "An emergency can be upgraded to an imminent peril.",
        quirk: Quirk::Group(|t| {
            if matches!(t.event, Event::User(Action::Upgrade { .. })) && t.was.type_state == T1 {
                make_basic(t);
            }
        }),
    },
    Fault {
        id: "basic-call-ended",
        requirement: UnexpectedChangeIgnored,
        text: "Downgrading a basic call sends EMERGENCY END.",
        quirk: Quirk::Group(|t| {
            if t.asked(Action::Downgrade) && t.was.type_state == T2 {
                (t.is.type_state, t.is.priority.id) = (T1, Some(crate::wire::Identifier(0)));
            }
        }),
    },
    Fault {
        id: "end-repeated-after-upgrade",
        requirement: EndRepeatsStop,
        text: "END is repeated though the call is raised again.",
        quirk: Quirk::Group(|t| {
            if t.expired(Tfg11) && t.was.type_state != T2 {
                t.is.send(EmergencyEnd, t.cx);
            }
        }),
    },
    Fault {
        id: "end-repeated-after-release",
        requirement: EndRepeatsStop,
        text: "END is repeated though the user has left.",
        quirk: Quirk::Group(|t| {
            if t.went(S3, S6) && t.was.timers.deadline(Tfg11).is_some_and(|due| due - t.cx.now > Span::ZERO) {
                t.is.type_state = T2;
                t.leave_timer_if(true, Tfg11);
            }
        }),
    },
    Fault {
        id: "any-groups-end-obeyed",
        requirement: OtherGroupsEndIgnored,
        text: "An END is obeyed whatever group and call it names.",
        quirk: Quirk::Group(|t| {
            let own = t.was.group.clone();
            t.received()
                .filter(|message| message.kind.ends().is_some())
                .into_iter()
                .for_each(|end| end.ies.set(Ie::GroupId, own.clone()));
        }),
    },
    Fault {
        id: "answer-starts-no-timer",
        requirement: ProbeAnswerStartsTimer,
        text: "A raised type in the answer to a probe starts no downgrade timer.",
        quirk: Quirk::Group(|t| {
            let answered = t.went(S2, S3) && t.got(Announcement);
            t.leave_timer_if(answered, Downgrade);
        }),
    },
    Fault {
        id: "merge-restarts-running-timer",
        requirement: MergeStartsTimer,
        text: "A merge restarts a downgrade timer that is running.",
        quirk: Quirk::Group(|t| {
            if t.merged() {
                t.is.start_downgrade_timer(t.cx);
            }
        }),
    },
    Fault {
        id: "end-repeated-after-own-upgrade",
        requirement: EndRepeatsStop,
        text: "END is repeated though the user has raised the call again.",
        quirk: Quirk::Group(|t| {
            for (timer, end) in [(Tfg11, EmergencyEnd), (Tfg12, ImminentPerilEnd)] {
                let upgraded = t.upgraded();
                t.leave_timer_if(upgraded, timer);
                if t.expired(timer) && t.was.type_state != T2 && t.was.priority.changed_by == t.cx.own_id() {
                    t.is.send(end, t.cx);
                }
            }
        }),
    },
    Fault {
        id: "merge-keeps-same-users-time",
        requirement: MergeAdoptsType,
        text: "A merge keeps the old change time if the changing user is the same.",
        quirk: Quirk::Group(|t| {
            if t.merged() && t.is.priority.changed_by == t.was.priority.changed_by {
                t.is.priority.changed_at = t.is.priority.changed_at.max(t.was.priority.changed_at);
            }
        }),
    },
];
