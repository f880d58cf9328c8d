//! Faults in call type control.

pub mod ending;
pub mod expiry;
pub mod raising;

use super::Fault;
use crate::spec::{Action, Counter, Requirement::*, Timer};
use crate::time::Span;
use crate::ue::group::{GroupCall, Priority, State::*, Tfg::*, TypeState, TypeState::*};
use crate::ue::machine::Event;
use crate::ue::quirk::{Quirk, Turn};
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
