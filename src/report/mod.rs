//! One result, rendered many ways. Nothing here decides a verdict.

pub mod causes;
pub mod console;
pub mod decoded;
pub mod evidence;
mod exhibits;
mod folder;
mod hints;
pub mod html;
mod junit;
pub mod ladder;
mod results;
pub mod summary;
pub mod traffic;

pub use exhibits::Exhibits;
pub use folder::{Folder, OutputError, sha256_of_file};
pub use results::{Origin, Results, Tally};

const TOOL: &str = concat!("mcxtest ", env!("CARGO_PKG_VERSION"));
