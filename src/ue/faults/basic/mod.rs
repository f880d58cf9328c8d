//! Faults in basic call control.

pub mod announcing;
pub mod merge;
pub mod release;
pub mod set_up;
pub mod timers;

use super::Fault;
use crate::spec::{ANSWER_DELAY, Action, Requirement::*, Switch, Timer};
use crate::time::Span;
use crate::ue::group::{self, GroupCall, State, State::*, Tfg::*};
use crate::ue::machine::Event;
use crate::ue::quirk::{Quirk, Turn};
use crate::wire::{Identifier, Ie, MessageType::*, Text, Value};

type T<'a, 'b> = &'a mut Turn<'b, GroupCall>;

impl Turn<'_, GroupCall> {
    /// Runs the procedure, and says whether it led from one state to the other.
    pub fn went(&mut self, from: State, to: State) -> bool {
        self.run().was.state == from && self.is.state == to
    }

    pub fn calls(&self) -> bool {
        let own = self.was.group.as_bytes();
        matches!(&self.event, Event::User(Action::StartGroupCall { group, .. }) if group.as_bytes() == own)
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
