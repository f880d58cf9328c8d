//! Long legal histories, steered by coverage, and shrunk to cases.
//!
//! The `model` turns moves into the steps of a case, `steer` chooses the moves, and the ordinary
//! engine judges the run. A failure is run again, shrunk, written as a file, and reported only if
//! the device fails that file and the reference UE passes it.

mod case;
mod cause;
mod coverage;
mod fold;
mod follow_up;
mod jobs;
mod menu;
mod model;
mod moves;
mod report;
mod script;
mod search;
mod shrink;
mod stage;
mod steer;
mod target;
#[cfg(test)]
mod tests;
mod timeline;
mod trial;
mod vet;
mod write;

pub use jobs::explore;
pub use model::AREAS;
pub use report::Found;
pub use search::Limits;
pub use target::{Reference, Target};
pub use trial::{exploration, exploration_in_process};
