//! Capture files and frames to messages, and back.
//!
//! [`Files`] gives frames. The [`Dissector`] takes off their layers, and the [`Reader`] hands each packet to the
//! [`Kind`] of signalling that it fits. The messages are then put in sequence: each once, and in order of time.

mod associations;
mod compression;
mod dissect;
pub mod dump;
mod file;
mod files;
mod fragments;
mod inventory;
mod kinds;
mod layers;
mod live;
mod reader;
mod sequence;
mod signal;
mod streams;
#[cfg(test)]
mod tests;
mod window;
mod write;

pub use dissect::Dissector;
pub use file::{CaptureError, CaptureFile, Frame};
pub use files::Files;
pub use inventory::{Inventory, Skip};
pub use kinds::Kind;
pub use live::{Injector, Sniffer};
pub use reader::{Batch, Reader, Remainder};
pub use sequence::Pace;
pub use signal::{Signal, Standing};
pub use write::Writer;
