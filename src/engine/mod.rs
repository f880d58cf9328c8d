//! A case and a stream of events to a verdict.
//!
//! The engine owns no socket and no clock. It reaches the device through a [`Link`], and its idea of
//! the time comes only from the deadlines it sets and the timestamps the link reports. So the same
//! events give the same verdict, live, simulated or recorded.

mod compose;
mod expect;
mod kept;
mod link;
mod log;
mod matching;
mod media;
mod needs;
mod on_network;
mod outcome;
mod prepare;
mod run;
mod stimulus;
mod strangers;
#[cfg(test)]
mod tests;
mod uniform;
mod values;
mod verdict;

pub use crate::monitor::Measurement;
pub use link::{BenchError, Input, Link, Stamped, Standing};
pub use log::{Entry, Happening, Role};
pub use outcome::{CaseResult, Clock, Conditions, Deviation, Location, Outcome, Rules, Verdict};
pub use prepare::Session;
pub use run::run;
