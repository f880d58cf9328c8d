//! Seeded faults: mistakes that implementers make, each breaking one requirement.
//!
//! A test shows that every fault is caught by a case that cites its requirement.

mod basic;
mod call_type;
mod coding;
mod priority_id;

use super::group::GroupCall;
use super::quirk::{Quirk, Turn};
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
        [coding::FAULTS, basic::FAULTS, call_type::FAULTS, priority_id::FAULTS].into_iter().flatten()
    }

    pub fn named(typed: &str) -> Result<&'static Fault, Unknown> {
        let found = Fault::all().find(|fault| same_name(fault.id, typed));
        found.ok_or_else(|| Unknown::new("fault", typed, Fault::all().map(|fault| fault.id)))
    }
}

const fn group(
    id: &'static str,
    requirement: Requirement,
    text: &'static str,
    hook: fn(&mut Turn<GroupCall>),
) -> Fault {
    Fault { id, requirement, text, quirk: Quirk::Group(hook) }
}
