//! Freedoms in floor control.

use super::{Effect::Behaviour, Freedom};
use crate::spec::Action;
use crate::ue::machine::Event;
use crate::ue::quirk::Quirk;
use crate::wire::Ie;
use crate::wire::media::indicator;

pub static FREEDOMS: &[Freedom] = &[
    Freedom {
        id: "sparse-floor-fields",
        text: "Floor messages leave out the priority, and the indicator in a normal call.",
        effect: Behaviour(Quirk::Floor(|t| {
            for ies in t.outgoing().iter_mut().map(|out| &mut out.message.ies) {
                ies.remove(Ie::FloorPriority);
                ies.put(
                    Ie::FloorIndicator,
                    ies.number(Ie::FloorIndicator).filter(|bits| *bits != indicator::NORMAL).map(Into::into),
                );
            }
        })),
    },
    Freedom {
        id: "originator-does-not-talk",
        text: "An originator whose button is not pressed lets go of the floor at once.",
        effect: Behaviour(Quirk::Floor(|t| {
            if matches!(t.event, Event::Call(_)) {
                t.run().also(Event::User(Action::PttRelease));
            }
        })),
    },
];
