//! Capture files and frames to datagrams, and back.

mod dissect;
mod file;
mod fragments;
mod inventory;
mod write;

pub use dissect::{Dissector, Udp};
pub use file::{CaptureError, CaptureFile, Frame};
pub use inventory::{Inventory, Skip};
pub use write::{Writer, ip_packet};
