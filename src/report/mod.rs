//! One result, rendered many ways. Nothing here decides a verdict.

pub mod console;
pub mod evidence;
mod folder;
mod junit;
mod ladder;
mod results;

pub use folder::{Folder, OutputError};
pub use results::{Origin, Results, Tally};
