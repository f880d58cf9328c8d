//! Everything that a correct device may do otherwise than the reference UE. No case may fail for it.

mod alert;
mod bench;
mod broadcast;
mod coding;
mod floor;
mod group;
mod on_network;
mod private;

use super::quirk::Quirk;
use crate::random::{Random, Seed};
use crate::spec::Device;
use crate::text::{Unknown, same_name};
use crate::time::Span;

/// A simulated device and the bench around it.
pub struct Setup {
    pub device: Device,
    pub freedoms: Vec<&'static Freedom>,
    pub clock_offset: Span,
    /// The longest that a datagram takes, one way.
    pub link_delay: Span,
    pub reply_delay: Span,
    pub can_reset: bool,
    pub can_configure: bool,
    /// Whether each SIP datagram of the device arrives twice.
    pub duplicates: bool,
}

impl Setup {
    pub fn new(device: Device, freedoms: Vec<&'static Freedom>, seed: Seed) -> Setup {
        let (none, mut random) = (Span::ZERO, Random::new(seed.for_purpose("setup")));
        let mut setup = Setup {
            device,
            freedoms: freedoms.clone(),
            clock_offset: none,
            link_delay: none,
            reply_delay: none,
            can_reset: true,
            can_configure: true,
            duplicates: false,
        };
        for freedom in freedoms {
            if let Effect::Bench(change) = freedom.effect {
                change(&mut setup, &mut random);
            }
        }
        setup
    }
}

#[derive(Clone, Copy)]
pub enum Effect {
    Bench(fn(&mut Setup, &mut Random)),
    Behaviour(Quirk),
}

pub struct Freedom {
    pub id: &'static str,
    pub text: &'static str,
    pub effect: Effect,
}

impl Freedom {
    pub fn all() -> impl Iterator<Item = &'static Freedom> + Clone {
        // The first quirk wraps the others, and the carrier's length must cover what they append.
        [
            bench::FREEDOMS,
            coding::FREEDOMS,
            private::FREEDOMS,
            broadcast::FREEDOMS,
            alert::FREEDOMS,
            floor::FREEDOMS,
            group::FREEDOMS,
            on_network::FREEDOMS,
        ]
        .into_iter()
        .flatten()
    }

    pub fn named(typed: &str) -> Result<&'static Freedom, Unknown> {
        let found = Freedom::all().find(|freedom| same_name(freedom.id, typed));
        found.ok_or_else(|| Unknown::new("freedom", typed, Freedom::all().map(|freedom| freedom.id)))
    }

    /// Each freedom with a chance of one in three.
    pub fn pick(seed: Seed) -> Vec<&'static Freedom> {
        let mut random = Random::new(seed.for_purpose("freedoms"));
        Freedom::all().filter(|_| random.below(3) == 0).collect()
    }
}
