//! Freedoms in the emergency alert.

use super::{Effect::Behaviour, Freedom};
use crate::ue::quirk::Quirk;
use crate::wire::{Ie, MessageType::*, Value};

pub static FREEDOMS: &[Freedom] = &[Freedom {
    id: "alert-has-location",
    text: "Each alert has a newer location, and no organization name.",
    effect: Behaviour(Quirk::Alert(|t| {
        let location = Value::Octets(t.cx.now.to_string().into());
        t.send_with(Alert, Ie::Location, location);
        t.send_with(Alert, Ie::Organization, "");
    })),
}];
