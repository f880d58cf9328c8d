//! Seeded faults: mistakes that implementers make, each breaking one requirement.
//!
//! A test shows that every fault is caught by a case that cites its requirement.

mod alert;
mod basic;
mod broadcast;
mod call_type;
mod client;
mod coding;
mod floor;
mod priority_id;
mod private;
mod server;

use super::quirk::{Hook, Quirk};
use crate::spec::Requirement;
use crate::text::{Unknown, same_name};

pub struct Fault {
    pub id: &'static str,
    pub requirement: Requirement,
    pub text: &'static str,
    pub(super) quirk: Quirk,
}

impl Fault {
    pub fn all() -> impl Iterator<Item = &'static Fault> + Clone {
        [
            coding::FAULTS,
            basic::FAULTS,
            call_type::FAULTS,
            priority_id::FAULTS,
            private::FAULTS,
            broadcast::FAULTS,
            alert::FAULTS,
            floor::FAULTS,
            client::FAULTS,
            server::FAULTS,
        ]
        .into_iter()
        .flatten()
    }

    pub fn named(typed: &str) -> Result<&'static Fault, Unknown> {
        let found = Fault::all().find(|fault| same_name(fault.id, typed));
        found.ok_or_else(|| Unknown::new("fault", typed, Fault::all().map(|fault| fault.id)))
    }
}

/// A function for each sort of machine, which makes a fault of it.
macro_rules! makers {
    ($($name:ident: $variant:ident($machine:ty),)*) => {$(
        const fn $name(id: &'static str, requirement: Requirement, text: &'static str, hook: Hook<$machine>) -> Fault {
            Fault { id, requirement, text, quirk: Quirk::$variant(hook) }
        }
    )*};
}

makers! {
    group: Group(super::GroupCall),
    broadcast: Broadcast(super::Broadcast),
    private: Private(super::PrivateCall),
    alert: Alert(super::Alert),
    floor: Floor(super::Floor),
    client: Client(super::Client),
    server: Server(super::Server),
}
