//! Faults in choosing, raising and adopting a call type.

use super::*;

pub static FAULTS: &[Fault] = &[
    Fault {
        id: "emergency-whole-time",
        requirement: EmergencyTimeRemainder,
        text: "TFG13 is the whole of EmergencyCallCancel.",
        quirk: Quirk::Group(|t| {
            whole_time(t, T1, Timer::EmergencyCallCancel);
        }),
    },
    Fault {
        id: "emergency-from-call-start",
        requirement: EmergencyTimeRemainder,
        text: "TFG13 counts from the call's start.",
        quirk: Quirk::Group(|t| {
            let age = t.run().is.priority.changed_at.instant() - t.is.call.start.instant();
            t.retime(Downgrade, |value| value - age);
        }),
    },
    Fault {
        id: "peril-whole-time",
        requirement: PerilTimeRemainder,
        text: "TFG14 is the whole of ImminentPerilCallCancel.",
        quirk: Quirk::Group(|t| {
            whole_time(t, T3, Timer::ImminentPerilCallCancel);
        }),
    },
    Fault {
        id: "peril-uses-emergency-time",
        requirement: PerilTimeRemainder,
        text: "TFG14 is computed from EmergencyCallCancel.",
        quirk: Quirk::Group(|t| {
            let since = t.run().is.priority.changed_at;
            let wrong = t.cx.remainder(Timer::EmergencyCallCancel, since).unwrap_or_default();
            t.retime(Downgrade, |_| wrong);
        }),
    },
    Fault {
        id: "first-announcement-basic",
        requirement: InitialCallType,
        text: "The first announcement always says basic.",
        quirk: Quirk::Group(|t| {
            if t.originated() {
                t.send_with(Announcement, Ie::CallType, CallType::Basic);
                t.rewrite(Announcement, |ies| ies.remove(Ie::PriorityId));
            }
        }),
    },
    Fault {
        id: "initial-change-time-zero",
        requirement: InitialCallType,
        text: "A new call's last change time is 0.",
        quirk: Quirk::Group(|t| {
            if t.went(S1, S2) {
                t.is.priority.changed_at = crate::wire::WireTime::from_secs(0);
            }
        }),
    },
    Fault {
        id: "answer-type-ignored",
        requirement: ProbeAnswerTypeAdopted,
        text: "A prober keeps the type it chose.",
        quirk: Quirk::Group(|t| {
            if t.got(Announcement) && t.went(S2, S3) {
                t.is.priority.call_type = t.was.priority.call_type;
            }
        }),
    },
    Fault {
        id: "answer-keeps-own-change",
        requirement: ProbeAnswerTypeAdopted,
        text: "A prober keeps itself as last changing user.",
        quirk: Quirk::Group(|t| {
            if t.got(Announcement) && t.went(S2, S3) {
                t.is.priority.changed_by = t.cx.own_id();
            }
        }),
    },
    Fault {
        id: "accept-sets-change-time",
        requirement: PendingTypeStored,
        text: "Accepting a call stores that moment as the last change.",
        quirk: Quirk::Group(|t| {
            if t.asked(Action::Accept) && t.entered() {
                t.is.priority.changed_at = t.cx.utc();
            }
        }),
    },
    Fault {
        id: "accepted-call-is-basic",
        requirement: PendingTypeStored,
        text: "A call that the user accepts is taken for basic.",
        quirk: Quirk::Group(|t| {
            if t.asked(Action::Accept) && t.entered() {
                make_basic(t);
            }
        }),
    },
    Fault {
        id: "joiner-credits-originator",
        requirement: JoinedTypeAdopted,
        text: "A joiner stores the originator as last changing user.",
        quirk: Quirk::Group(|t| {
            if t.went(S1, S3) {
                t.is.priority.changed_by = t.is.call.originator.clone();
            }
        }),
    },
    Fault {
        id: "originator-never-downgrades",
        requirement: DowngradeTimerStarted,
        text: "An originator starts no downgrade timer.",
        quirk: Quirk::Group(|t| {
            t.leave_timer_if(t.expired(Tfg1), Downgrade);
        }),
    },
    Fault {
        id: "accepter-never-downgrades",
        requirement: DowngradeTimerStarted,
        text: "Accepting a call starts no downgrade timer.",
        quirk: Quirk::Group(|t| {
            t.leave_timer_if(t.asked(Action::Accept), Downgrade);
        }),
    },
    Fault {
        id: "upgrade-unannounced",
        requirement: UpgradeAnnounced,
        text: "An upgrade waits for the next periodic announcement.",
        quirk: Quirk::Group(|t| {
            if t.upgraded() {
                t.withhold(Announcement);
            }
        }),
    },
    Fault {
        id: "upgrade-keeps-change-time",
        requirement: UpgradeAnnounced,
        text: "An upgrade does not store its time.",
        quirk: Quirk::Group(|t| {
            if t.upgraded() {
                t.is.priority.changed_at = t.was.priority.changed_at;
                t.announce_again();
            }
        }),
    },
    Fault {
        id: "upgrade-keeps-user",
        requirement: UpgradeAnnounced,
        text: "An upgrade does not store its user.",
        quirk: Quirk::Group(|t| {
            if t.upgraded() {
                t.is.priority.changed_by = t.was.priority.changed_by.clone();
                t.announce_again();
            }
        }),
    },
    Fault {
        id: "upgrade-no-timer",
        requirement: UpgradeStartsTimer,
        text: "An upgrade starts no downgrade timer.",
        quirk: Quirk::Group(|t| {
            let upgraded = t.upgraded();
            t.leave_timer_if(upgraded, Downgrade);
        }),
    },
    Fault {
        id: "upgrade-timer-from-old-time",
        requirement: UpgradeStartsTimer,
        text: "An upgrade's timer counts from the previous change time.",
        quirk: Quirk::Group(|t| {
            if t.upgraded() {
                let age = t.is.priority.changed_at.instant() - t.was.priority.changed_at.instant();
                t.retime(Downgrade, |value| value - age);
            }
        }),
    },
    Fault {
        id: "same-user-cannot-lower",
        requirement: SameUserChangeAdopted,
        text: "An announcement never lowers the call type.",
        quirk: Quirk::Group(|t| {
            ignore_if(t, |heard, own| heard.call_type.rank() < own.call_type.rank());
        }),
    },
    Fault {
        id: "same-type-time-not-stored",
        requirement: SameUserChangeAdopted,
        text: "A later time is stored only with another call type.",
        quirk: Quirk::Group(|t| {
            ignore_if(t, |heard, own| heard.call_type == own.call_type && heard.changed_at != own.changed_at);
        }),
    },
    Fault {
        id: "change-time-not-strict",
        requirement: OlderChangeIgnored,
        text: "A change in the same second counts as later.",
        quirk: Quirk::Group(|t| {
            adopt_if(t, |heard, own| {
                heard.changed_by == own.changed_by && heard.changed_at == own.changed_at && heard != own
            });
        }),
    },
    Fault {
        id: "change-time-not-compared",
        requirement: OlderChangeIgnored,
        text: "An older change by the stored user is adopted.",
        quirk: Quirk::Group(|t| {
            adopt_if(t, |heard, own| heard.changed_by == own.changed_by && heard.changed_at < own.changed_at);
        }),
    },
    Fault {
        id: "other-user-older-adopted",
        requirement: OtherUserSameType,
        text: "Another user's change to the same type is adopted though older.",
        quirk: Quirk::Group(|t| {
            adopt_if(t, |heard, own| heard.changed_by != own.changed_by && heard.call_type == own.call_type);
        }),
    },
    Fault {
        id: "other-user-same-type-ignored",
        requirement: OtherUserSameType,
        text: "Another user's later change to the same type is ignored.",
        quirk: Quirk::Group(|t| {
            ignore_if(t, |heard, own| heard.changed_by != own.changed_by && heard.call_type == own.call_type);
        }),
    },
    Fault {
        id: "upgrade-needs-later-time",
        requirement: OtherUserUpgradeAdopted,
        text: "Another user's upgrade is adopted only if it is later.",
        quirk: Quirk::Group(|t| {
            ignore_if(t, |heard, own| heard.changed_at < own.changed_at);
        }),
    },
    Fault {
        id: "peril-replaces-emergency",
        requirement: OtherUserLowerIgnored,
        text: "Another user's later imminent peril replaces an emergency.",
        quirk: Quirk::Group(|t| {
            adopt_if(t, |heard, own| heard.call_type == CallType::ImminentPeril && heard.changed_at > own.changed_at);
        }),
    },
    Fault {
        id: "basic-replaces-priority",
        requirement: OtherUserBasicIgnored,
        text: "Another user's later basic call type is adopted.",
        quirk: Quirk::Group(|t| {
            adopt_if(t, |heard, own| heard.call_type == CallType::Basic && heard.changed_at > own.changed_at);
        }),
    },
    Fault {
        id: "basic-from-other-ignored",
        requirement: OtherUserBasicAdopted,
        text: "Another user's basic call type is ignored, as before Release 16.",
        quirk: Quirk::Group(|t| {
            ignore_if(t, |heard, own| {
                heard.call_type == CallType::Basic
                    && own.call_type != CallType::Basic
                    && heard.changed_by != own.changed_by
            });
        }),
    },
    Fault {
        id: "adopted-type-no-timer",
        requirement: AdoptedChangeStartsTimer,
        text: "A type taken from an announcement leaves the downgrade timer as it was.",
        quirk: Quirk::Group(|t| {
            let retyped = t.retyped();
            t.leave_timer_if(retyped, Downgrade);
        }),
    },
];
