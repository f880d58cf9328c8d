//! SIP transactions and dialogs (RFC 3261), with no socket and no clock.
//!
//! Like the codec, this layer serves both the tester and the reference client, and judges nothing.

mod agent;
mod dialog;
pub mod offer;

pub use agent::{Agent, Edit};
pub use dialog::Dialog;
