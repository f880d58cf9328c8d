//! Faults in periodic announcements.

use super::*;

pub static FAULTS: &[Fault] = &[
    Fault {
        id: "originator-never-announces",
        requirement: PeriodicAnnouncement,
        text: "The originator does not start TFG2.",
        quirk: Quirk::Group(|t| {
            if t.expired(Tfg1) {
                stop_after(t, S2, S3, Tfg2);
            }
        }),
    },
    Fault {
        id: "announces-once",
        requirement: PeriodicAnnouncement,
        text: "TFG2 is not started again after a periodic announcement.",
        quirk: Quirk::Group(|t| {
            if t.expired(Tfg2) && !t.was.probe_response {
                stop_after(t, S3, S3, Tfg2);
            }
        }),
    },
    Fault {
        id: "announces-itself",
        requirement: PeriodicAnnouncement,
        text: "Periodic announcements name the sender as originator.",
        quirk: Quirk::Group(|t| {
            let own = t.cx.own_id();
            if t.expired(Tfg2) && !t.was.probe_response {
                t.send_with(Announcement, Ie::OriginatingUser, own);
            }
        }),
    },
    Fault {
        id: "probe-response-missing",
        requirement: ProbeResponseFlag,
        text: "The answer to a probe has no Probe response.",
        quirk: Quirk::Group(|t| {
            t.rewrite(Announcement, |ies| ies.remove(Ie::ProbeResponse));
        }),
    },
    Fault {
        id: "probe-response-sticks",
        requirement: ProbeResponseFlag,
        text: "The probe response value is never cleared.",
        quirk: Quirk::Group(|t| {
            if t.expired(Tfg2) {
                t.run().is.probe_response = t.was.probe_response;
            }
        }),
    },
    Fault {
        id: "no-suppression",
        requirement: AnnouncementSuppressed,
        text: "A peer's announcement does not restart TFG2.",
        quirk: Quirk::Group(|t| {
            ignore_in_call_if(t, |heard, own| {
                !own.probe_response && heard.call == own.call && heard.priority == own.priority
            });
        }),
    },
    Fault {
        id: "match-ignores-start",
        requirement: SuppressionNeedsMatch,
        text: "The start time is not compared before restarting TFG2.",
        quirk: Quirk::Group(|t| {
            loose_match(t, |heard, own| heard.call.start = own.call.start);
        }),
    },
    Fault {
        id: "match-ignores-change-time",
        requirement: SuppressionNeedsMatch,
        text: "The change time is not compared before restarting TFG2.",
        quirk: Quirk::Group(|t| {
            loose_match(t, |heard, own| heard.priority.changed_at = own.priority.changed_at);
        }),
    },
    Fault {
        id: "match-ignores-user",
        requirement: SuppressionNeedsMatch,
        text: "The changing user is not compared before restarting TFG2.",
        quirk: Quirk::Group(|t| {
            loose_match(t, |heard, own| heard.priority.changed_by = own.priority.changed_by.clone());
        }),
    },
    Fault {
        id: "match-ignores-type",
        requirement: SuppressionNeedsMatch,
        text: "The call type is not compared before restarting TFG2.",
        quirk: Quirk::Group(|t| {
            loose_match(t, |heard, own| {
                (heard.priority.call_type, heard.priority.id) = (own.priority.call_type, own.priority.id)
            });
        }),
    },
    Fault {
        id: "answer-not-dropped",
        requirement: ProbeAnswerSuppressed,
        text: "A peer's answer does not cancel the UE's own.",
        quirk: Quirk::Group(|t| {
            ignore_in_call_if(t, |heard, _| heard.probe_response);
        }),
    },
    Fault {
        id: "answer-dropped-for-any",
        requirement: ProbeAnswerSuppressed,
        text: "Any matching announcement cancels a pending answer.",
        quirk: Quirk::Group(|t| {
            t.incoming(Announcement).into_iter().for_each(|ies| ies.set(Ie::ProbeResponse, Value::Present));
        }),
    },
    Fault {
        id: "originator-not-suppressed",
        requirement: AnnouncementSuppressed,
        text: "The originator announces its call whatever its peers announce.",
        quirk: Quirk::Group(|t| {
            let is_repeat = t.heard().is_some_and(|heard| heard.call == t.was.call && !heard.probe_response);
            t.leave_timer_if(is_repeat && t.was.originated, Tfg2);
        }),
    },
];
