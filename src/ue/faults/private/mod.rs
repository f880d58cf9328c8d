//! Faults in the private call.

pub mod emergency;
pub mod release;
pub mod set_up;

use super::Fault;
use crate::spec::{Action, Counter::*, Requirement::*, Timer, Timer::*};
use crate::ue::machine::Event;
use crate::ue::private::{PrivateCall, State, State::*, TypeState::*};
use crate::ue::quirk::{Quirk, Turn};
use crate::wire::{CallType, Commencement, Identifier, Ie, Ies, MessageType, MessageType::*, Reason};

type T<'a, 'b> = &'a mut Turn<'b, PrivateCall>;

fn went(t: T, from: State, to: State) -> bool {
    t.run().was.state == from && t.is.state == to
}

fn edit_sdp(t: T, kind: MessageType, old: &str, new: &str) {
    t.rewrite(kind, |ies| ies.put(Ie::Sdp, ies.text(Ie::Sdp).map(|sdp| sdp.lossy().replace(old, new).as_str().into())));
}

fn swap_roles(ies: &mut Ies) {
    let (caller, callee) = (ies.get(Ie::Caller).cloned(), ies.get(Ie::Callee).cloned());
    ies.put(Ie::Caller, callee);
    ies.put(Ie::Callee, caller);
}

/// Leaves a timer running if `condition` holds, and has it send its message in whatever state it runs out.
fn keeps_repeating(t: T, condition: bool, timer: Timer, kind: MessageType) {
    t.leave_timer_if(condition, timer);
    if t.expired(timer) && t.outgoing().is_empty() && t.is.state == t.was.state && t.is.timers.deadline(Tfp9).is_none()
    {
        t.is.send(kind, t.cx);
    }
}

/// Undoes the end of a call that a timer ended.
fn outlives(t: T, state: State, timer: Timer) {
    if t.expired(timer) && went(t, state, P1) {
        *t.is = t.was.clone();
    }
}
