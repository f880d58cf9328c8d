//! Faults in ending a raised call type by message.

use super::*;

pub static FAULTS: &[Fault] = &[
    Fault {
        id: "emergency-end-not-sent",
        requirement: EmergencyEndSent,
        text: "Ending an emergency sends nothing.",
        quirk: Quirk::Group(|t| t.withhold(EmergencyEnd)),
    },
    Fault {
        id: "end-names-wrong-originator",
        requirement: EmergencyEndSent,
        text: "EMERGENCY END has the wrong originating user.",
        quirk: Quirk::Group(|t| {
            let own = t.cx.own_id();
            t.send_with(EmergencyEnd, Ie::OriginatingUser, own);
            // The draft has a sending user there, which may be the originator but not the group.
            let group = t.was.group.clone();
            t.send_with(EmergencyEnd, Ie::SendingUser, group);
        }),
    },
    Fault {
        id: "end-keeps-change-time",
        requirement: EmergencyEndSent,
        text: "Ending an emergency does not store its time.",
        quirk: Quirk::Group(|t| {
            if t.downgraded(T1) {
                let old = t.was.priority.changed_at;
                t.is.priority.changed_at = old;
                t.send_with(EmergencyEnd, Ie::LastChangeTime, old);
            }
        }),
    },
    Fault {
        id: "only-upgrader-ends",
        requirement: EmergencyEndSent,
        text: "An authorised user cannot end another's emergency.",
        quirk: Quirk::Group(|t| {
            t.skip_if(t.asked(Action::Downgrade) && t.was.priority.changed_by != t.cx.own_id());
        }),
    },
    Fault {
        id: "anyone-downgrades",
        requirement: DowngradeNeedsRight,
        text: "The right to end another's emergency is not checked.",
        quirk: Quirk::Group(|t| t.ignore_rights()),
    },
    Fault {
        id: "anyone-ends-peril",
        requirement: PerilDowngradeNeedsRight,
        text: "The right to end another's imminent peril is not checked.",
        quirk: Quirk::Group(|t| {
            if t.was.type_state == T3 {
                t.ignore_rights();
            }
        }),
    },
    Fault {
        id: "groups-share-state",
        requirement: GroupsAreIndependent,
        text: "An announcement for one group changes the call type in all.",
        quirk: Quirk::Group(|t| {
            let heard = t.incoming(Announcement).and_then(|ies| crate::ue::group::Announcement::read(ies));
            if let Some(heard) =
                heard.filter(|heard| t.was.state == S3 && heard.priority.call_type == CallType::Emergency)
            {
                t.run().is.priority = heard.priority;
            }
        }),
    },
    Fault {
        id: "cfg11-one-more",
        requirement: EmergencyEndRepeated,
        text: "EMERGENCY END is sent once too often.",
        quirk: Quirk::Group(|t| t.count_off(Counter::Cfg11, 1)),
    },
    Fault {
        id: "cfg11-one-fewer",
        requirement: EmergencyEndRepeated,
        text: "EMERGENCY END is sent once too seldom.",
        quirk: Quirk::Group(|t| t.count_off(Counter::Cfg11, -1)),
    },
    Fault {
        id: "cfg11-not-reset",
        requirement: EmergencyEndRepeated,
        text: "CFG11 is not set back for a second emergency.",
        quirk: Quirk::Group(|t| {
            if t.downgraded(T1) {
                t.is.cfg11 += t.was.cfg11;
            }
        }),
    },
    Fault {
        id: "tfg11-long",
        requirement: EmergencyEndRepeated,
        text: "TFG11 is 20 % too long.",
        quirk: Quirk::Group(|t| t.scale(Tfg11, 120)),
    },
    Fault {
        id: "emergency-end-ignored",
        requirement: EmergencyEndObeyed,
        text: "EMERGENCY END is ignored.",
        quirk: Quirk::Group(|t| t.skip_if(t.got(EmergencyEnd))),
    },
    Fault {
        id: "end-only-from-upgrader",
        requirement: EmergencyEndObeyed,
        text: "EMERGENCY END is obeyed only from the user who upgraded.",
        quirk: Quirk::Group(|t| {
            let user = t.incoming(EmergencyEnd).and_then(|ies| ies.text(Ie::LastChangeUser).cloned());
            t.skip_if(user.is_some_and(|user| user != t.was.priority.changed_by));
        }),
    },
    Fault {
        id: "end-time-not-stored",
        requirement: EmergencyEndObeyed,
        text: "The change time in EMERGENCY END is not stored.",
        quirk: Quirk::Group(|t| {
            if ended_by_peer(t, T1) {
                t.is.priority.changed_at = t.was.priority.changed_at;
            }
        }),
    },
    Fault {
        id: "peril-ended-as-emergency",
        requirement: PerilEndSent,
        text: "The two END messages have their type codes swapped.",
        quirk: Quirk::Group(|t| {
            let ends = t.outgoing().iter_mut().filter(|out| out.message.kind == ImminentPerilEnd);
            ends.for_each(|out| out.message.kind = EmergencyEnd);
        }),
    },
    Fault {
        id: "cfg12-one-more",
        requirement: PerilEndRepeated,
        text: "IMMINENT PERIL END is sent once too often.",
        quirk: Quirk::Group(|t| t.count_off(Counter::Cfg12, 1)),
    },
    Fault {
        id: "tfg12-is-tfg11",
        requirement: PerilEndRepeated,
        text: "TFG12 takes the value of TFG11.",
        quirk: Quirk::Group(|t| {
            let tfg11 = t.cx.value(Timer::Tfg11).unwrap_or_default();
            t.retime(Tfg12, |_| tfg11);
        }),
    },
    Fault {
        id: "tfg12-short",
        requirement: PerilEndRepeated,
        text: "TFG12 is 20 % too short.",
        quirk: Quirk::Group(|t| t.scale(Tfg12, 80)),
    },
    Fault {
        id: "peril-end-user-not-stored",
        requirement: PerilEndObeyed,
        text: "The user in IMMINENT PERIL END is not stored.",
        quirk: Quirk::Group(|t| {
            if ended_by_peer(t, T3) {
                t.is.priority.changed_by = t.was.priority.changed_by.clone();
            }
        }),
    },
];
