//! Freedoms in the coding of messages.

use super::{Effect::Behaviour, Freedom};
use crate::spec::Profile;
use crate::ue::quirk::Quirk;
use crate::wire::{Ie, MessageType::*};

pub static FREEDOMS: &[Freedom] = &[
    Freedom {
        id: "carrier-length",
        text: "The MCVideo carrier has a length field.",
        effect: Behaviour(Quirk::Group(|t| {
            if t.cx.device.profile == Profile::Mcvideo {
                t.outgoing().iter_mut().for_each(|out| {
                    out.edits.push(|octets| {
                        let length = (octets.len() - 1) as u16;
                        octets.splice(1..1, length.to_be_bytes());
                    })
                });
            }
        })),
    },
    Freedom {
        id: "draft-end-names-originator",
        text: "The draft's END has the originator as its sending user.",
        effect: Behaviour(Quirk::Group(|t| {
            let originator = t.run().is.call.originator.clone();
            [EmergencyEnd, ImminentPerilEnd]
                .into_iter()
                .for_each(|end| t.send_with(end, Ie::SendingUser, originator.clone()));
        })),
    },
];
