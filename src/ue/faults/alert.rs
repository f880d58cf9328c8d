//! Faults in the emergency alert.

use super::{Fault, alert, group};
use crate::spec::Requirement::*;
use crate::ue::alert::Tfe::*;
use crate::wire::{Ie, MessageType::*};

#[rustfmt::skip]
pub static FAULTS: &[Fault] = &[
    alert("alert-names-group", AlertSent, "The alert has the group's ID as its originator.", |t| {
        let group = t.was.group.clone();
        t.send_with(Alert, Ie::OriginatingUser, group);
    }),
    alert("anyone-alerts", AlertNeedsRight, "The rights to raise and cancel an alert are not checked.", |t| t.ignore_rights()),
    alert("tfe2-long", AlertRepeated, "TFE2 is 20 % too long.", |t| t.scale(Tfe2, 120)),
    alert("ack-stops-alert", AlertRepeated, "An acknowledgement stops the repeats.", |t| {
        if t.got(AlertAck) {
            t.is.timers.stop(Tfe2);
        }
    }),
    alert("ack-names-self", AlertAcked, "The acknowledgement has its sender as originator.", |t| {
        let own = t.cx.own_id();
        t.send_with(AlertAck, Ie::OriginatingUser, own);
    }),
    alert("one-alert-at-a-time", AlertAcked, "A second user's alert is taken for a repeat.", |t| {
        t.skip_if(t.got(Alert) && t.was.listed.iter().any(Option::is_some));
    }),
    alert("every-alert-acked", AlertAckedOnce, "Each repeat of an alert is acknowledged.", |t| t.is.listed.fill(None)),
    alert("tfe1-not-restarted", AlertAckedOnce, "A repeat does not restart TFE1.", |t| {
        t.leave_timer_if(t.got(Alert) && t.was.timers.deadline(Tfe1(0)).is_some(), Tfe1(0));
    }),
    alert("alert-repeated-after-cancel", AlertCancelled, "TFE2 goes on after the cancel.", |t| {
        let cancelled = t.run().was.is_raised && !t.is.is_raised;
        t.leave_timer_if(cancelled, Tfe2);
        if t.expired(Tfe2) && !t.was.is_raised {
            t.is.send(Alert, t.cx.own_id(), t.cx);
        }
    }),
    alert("cancel-not-acked", AlertCancelAcked, "A cancel is not acknowledged.", |t| t.withhold(AlertCancelAck)),
    alert("cancel-keeps-user", AlertCancelAcked, "A cancel leaves the user on the list.", |t| {
        if t.run().got(AlertCancel) {
            t.is.listed = t.was.listed.clone();
        }
    }),
    alert("tfe1-long", AlertForgotten, "TFE1 is 20 % too long.", |t| t.scale(Tfe1(0), 120)),
    alert("every-cancel-acked", AlertUnexpectedIgnored, "A cancel is acknowledged though its user is not listed.", |t| {
        if t.was.listed.iter().all(Option::is_none) && let Some(user) = t.incoming(AlertCancel).and_then(|ies| ies.text(Ie::OriginatingUser).cloned()) {
            t.is.listed.push(Some(user));
        }
    }),
    group("alert-has-no-effect", AlertMakesEmergency, "A new call is basic though the user's alert stands.", |t| {
        let standing = std::mem::take(&mut t.cx.is_in_emergency);
        t.run().cx.is_in_emergency = standing;
    }),
];
