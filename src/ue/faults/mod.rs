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

use super::quirk::Quirk;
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
            basic::timers::FAULTS,
            basic::set_up::FAULTS,
            basic::announcing::FAULTS,
            basic::release::FAULTS,
            basic::merge::FAULTS,
            call_type::raising::FAULTS,
            call_type::ending::FAULTS,
            call_type::expiry::FAULTS,
            priority_id::FAULTS,
            private::set_up::FAULTS,
            private::release::FAULTS,
            private::emergency::FAULTS,
            broadcast::FAULTS,
            alert::FAULTS,
            client::form::FAULTS,
            client::procedures::FAULTS,
            server::FAULTS,
        ]
        .into_iter()
        .chain(floor::TABLES.iter().copied())
        .flatten()
    }

    /// A seeded fault, or a mechanical one.
    pub fn named(typed: &str) -> Result<&'static Fault, Unknown> {
        if typed.starts_with(super::mechanical::PREFIX) {
            return super::Mechanical::named(typed).map(|mechanical| &mechanical.fault);
        }
        let found = Fault::all().find(|fault| same_name(fault.id, typed));
        found.ok_or_else(|| Unknown::new("fault", typed, Fault::all().map(|fault| fault.id)))
    }
}
