//! The requirement catalogue. Cases, capture rules, seeded faults and reports all point into it.
//!
//! The entries are the files in `requirements/`. `build.rs` turns them into the enum `Requirement`.

use super::Profile;
use super::requirement::{Basis, Clause, Entry};
use crate::text::named_enum;

include!(concat!(env!("OUT_DIR"), "/catalogue.rs"));
