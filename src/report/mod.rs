//! One result, rendered many ways. Nothing here decides a verdict.

pub mod console;
pub mod decoded;
pub mod evidence;
mod exhibits;
mod folder;
mod junit;
mod ladder;
mod results;
pub mod traffic;

pub use exhibits::Exhibits;
pub use folder::{Folder, OutputError};
pub use results::{Origin, Results, Tally};

const TOOL: &str = concat!("mcxtest ", env!("CARGO_PKG_VERSION"));
