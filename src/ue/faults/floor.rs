//! Faults in floor control.

mod call;
mod hand_over;
mod queued;
mod request;
mod talker;

use super::Fault;
use crate::ue::floor::{Floor, State};
use crate::ue::quirk::Turn;
use crate::wire::{Ie, MessageType};

pub static TABLES: &[&[Fault]] = &[call::FAULTS, request::FAULTS, talker::FAULTS, hand_over::FAULTS, queued::FAULTS];

/// Leaves the procedure out for a message of this type in this state.
fn ignore(t: &mut Turn<Floor>, kind: MessageType, state: State) {
    t.skip_if(t.got(kind) && t.was.state == state);
}

/// Takes bits out of the Floor Indicator of a request that is being received.
fn overlook(t: &mut Turn<Floor>, bits: u32) {
    if let Some(ies) = t.incoming(MessageType::FloorRequest) {
        ies.put(Ie::FloorIndicator, ies.number(Ie::FloorIndicator).map(|shown| (shown & !bits).into()));
    }
}

/// Runs the procedure, and says whether it led into this state.
fn entered(t: &mut Turn<Floor>, state: State) -> bool {
    t.run().was.state != state && t.is.state == state
}
