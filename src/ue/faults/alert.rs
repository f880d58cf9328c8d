//! Faults in the emergency alert.

use super::Fault;
use crate::spec::Requirement::*;
use crate::ue::alert::Tfe::*;
use crate::ue::quirk::Quirk;
use crate::wire::{Ie, MessageType::*};

pub static FAULTS: &[Fault] = &[
    Fault {
        id: "alert-names-group",
        requirement: AlertSent,
        text: "The alert has the group's ID as its originator.",
        quirk: Quirk::Alert(|t| {
            let group = t.was.group.clone();
            t.send_with(Alert, Ie::OriginatingUser, group);
        }),
    },
    Fault {
        id: "anyone-alerts",
        requirement: AlertNeedsRight,
        text: "The rights to raise and cancel an alert are not checked.",
        quirk: Quirk::Alert(|t| t.ignore_rights()),
    },
    Fault {
        id: "tfe2-long",
        requirement: AlertRepeated,
        text: "TFE2 is 20 % too long.",
        quirk: Quirk::Alert(|t| t.scale(Tfe2, 120)),
    },
    Fault {
        id: "ack-stops-alert",
        requirement: AlertRepeated,
        text: "An acknowledgement stops the repeats.",
        quirk: Quirk::Alert(|t| {
            if t.got(AlertAck) {
                t.is.timers.stop(Tfe2);
            }
        }),
    },
    Fault {
        id: "ack-names-self",
        requirement: AlertAcked,
        text: "The acknowledgement has its sender as originator.",
        quirk: Quirk::Alert(|t| {
            let own = t.cx.own_id();
            t.send_with(AlertAck, Ie::OriginatingUser, own);
        }),
    },
    Fault {
        id: "one-alert-at-a-time",
        requirement: AlertAcked,
        text: "A second user's alert is taken for a repeat.",
        quirk: Quirk::Alert(|t| {
            t.skip_if(t.got(Alert) && t.was.listed.iter().any(Option::is_some));
        }),
    },
    Fault {
        id: "every-alert-acked",
        requirement: AlertAckedOnce,
        text: "Each repeat of an alert is acknowledged.",
        quirk: Quirk::Alert(|t| t.is.listed.fill(None)),
    },
    Fault {
        id: "tfe1-not-restarted",
        requirement: AlertAckedOnce,
        text: "A repeat does not restart TFE1.",
        quirk: Quirk::Alert(|t| {
            t.leave_timer_if(t.got(Alert) && t.was.timers.deadline(Tfe1(0)).is_some(), Tfe1(0));
        }),
    },
    Fault {
        id: "alert-repeated-after-cancel",
        requirement: AlertCancelled,
        text: "TFE2 goes on after the cancel.",
        quirk: Quirk::Alert(|t| {
            let cancelled = t.run().was.is_raised && !t.is.is_raised;
            t.leave_timer_if(cancelled, Tfe2);
            if t.expired(Tfe2) && !t.was.is_raised {
                t.is.send(Alert, t.cx.own_id(), t.cx);
            }
        }),
    },
    Fault {
        id: "cancel-not-acked",
        requirement: AlertCancelAcked,
        text: "A cancel is not acknowledged.",
        quirk: Quirk::Alert(|t| t.withhold(AlertCancelAck)),
    },
    Fault {
        id: "cancel-keeps-user",
        requirement: AlertCancelAcked,
        text: "A cancel leaves the user on the list.",
        quirk: Quirk::Alert(|t| {
            if t.run().got(AlertCancel) {
                t.is.listed = t.was.listed.clone();
            }
        }),
    },
    Fault {
        id: "tfe1-long",
        requirement: AlertForgotten,
        text: "TFE1 is 20 % too long.",
        quirk: Quirk::Alert(|t| t.scale(Tfe1(0), 120)),
    },
    Fault {
        id: "every-cancel-acked",
        requirement: AlertUnexpectedIgnored,
        text: "A cancel is acknowledged though its user is not listed.",
        quirk: Quirk::Alert(|t| {
            let group = t.was.group.clone();
            if t.was.listed.iter().all(Option::is_none)
                && let Some(ies) = t.incoming(AlertCancel).filter(|ies| ies.text(Ie::GroupId) == Some(&group))
                && let Some(user) = ies.text(Ie::OriginatingUser).cloned()
            {
                t.is.listed.push(Some(user));
            }
        }),
    },
    Fault {
        id: "alert-has-no-effect",
        requirement: AlertMakesEmergency,
        text: "A new call is basic though the user's alert stands.",
        quirk: Quirk::Group(|t| {
            let standing = std::mem::take(&mut t.cx.alerted);
            t.run().cx.alerted = standing;
        }),
    },
    Fault {
        id: "foreign-alert-acked",
        requirement: AlertPerGroup,
        text: "An alert in a group that the UE is not in is acknowledged, with that group's ID.",
        quirk: Quirk::Alert(|t| {
            let named = t.incoming(Alert).and_then(|ies| ies.text(Ie::GroupId).cloned());
            if let Some(group) = named.filter(|group| t.cx.device.group_with_id(group.as_bytes()).is_none()) {
                let own = std::mem::replace(&mut t.is.group, group);
                t.run().is.group = own;
            }
        }),
    },
    Fault {
        id: "alert-counts-in-every-group",
        requirement: AlertStatePerGroup,
        text: "The user has one emergency state for all groups.",
        quirk: Quirk::Group(|t| {
            let standing = t.cx.alerted.clone();
            t.cx.alerted.extend(standing.first().map(|_| t.was.group.clone()));
            t.run().cx.alerted = standing;
        }),
    },
];
