//! YAML to checked cases and device files. Everything keeps its place in the file, so that both a
//! typo and a failed step can point at the line.

pub mod built_in;
mod case;
mod compile;
mod device;
mod duration;
pub mod expr;
mod schema;
mod scope;
mod source;
mod steps;
mod suite;
#[cfg(test)]
mod tests;
mod values;
mod yaml;

pub use case::*;
pub use duration::parse_duration;
pub use schema::{FileKind, schema};
pub use scope::bounded_span;
pub use source::{LoadError, Place, Source};
pub use suite::{Suite, device_files};

/// Bounds on what a file may ask for, far above any real use.
pub mod limits {
    use crate::time::Span;

    pub const FILE_OCTETS: u64 = 1 << 20;
    pub const NESTING: usize = 64;
    /// YAML nodes in a file, with aliases expanded.
    pub const NODES: usize = 200_000;
    /// Octets of text in a file, with aliases, fragments and variations expanded.
    pub const EXPANDED_OCTETS: usize = 32 << 20;
    pub const FRAGMENT_DEPTH: usize = 16;
    /// Steps in all the cases of a file, with fragments and variations expanded.
    pub const STEPS: usize = 50_000;
    pub const EXPRESSION_LENGTH: usize = 500;
    pub const REPEAT: u32 = 100_000;
    pub const DURATION: Span = Span::secs(24 * 3600);
}
