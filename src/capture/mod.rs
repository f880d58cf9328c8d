//! Capture files and frames to datagrams, and back.

mod dissect;
mod file;
mod fragments;
mod inventory;
mod live;
mod signalling;
mod streams;
#[cfg(test)]
mod tests;
mod write;

pub use dissect::Dissector;
pub use file::{CaptureError, CaptureFile, Frame};
pub use inventory::{Inventory, Skip};
pub use live::{Injector, Sniffer};
pub use signalling::{Remainder, Signal, Signalling};
pub use write::Writer;
