//! Freedoms in the broadcast group call.

use super::{Effect::Behaviour, Freedom};
use crate::ue::quirk::Quirk;
use crate::wire::{Ie, MessageType::*};

pub static FREEDOMS: &[Freedom] = &[Freedom {
    id: "broadcast-end-told-by-call-id",
    text: "BROADCAST END is matched by its call identifier alone, whatever group it names.",
    effect: Behaviour(Quirk::Broadcast(|t| {
        let group = t.was.group.clone();
        t.incoming(BroadcastEnd).into_iter().for_each(|ies| ies.set(Ie::GroupId, group.clone()));
    })),
}];
