//! A case and a stream of events to a verdict.
//!
//! The engine owns no socket and no clock. It reaches the device through a [`Link`], and its idea of
//! the time comes only from the deadlines it sets and the timestamps the link reports. So the same
//! events give the same verdict, live, simulated or recorded.

mod bench;
mod blame;
mod compose;
mod doubts;
mod expect;
mod governing;
pub mod hindrances;
mod input;
mod journal;
mod kept;
mod life;
mod link;
mod log;
mod matching;
mod media;
mod needs;
mod off_network;
mod on_network;
mod outcome;
mod overheard;
mod permits;
mod run;
mod score;
mod session;
mod signalling;
mod silence;
mod stimulus;
mod stop;
mod strangers;
#[cfg(test)]
mod tests;
mod timeline;
mod uniform;
mod values;
mod verdict;
mod walk;
mod window;

pub use crate::monitor::Measurement;
pub use link::{BenchError, Input, Link, Stamped, Standing};
pub use log::{Entry, Happening, Role};
pub use needs::{Planner, rounded_up};
#[cfg(test)]
pub use outcome::Rules;
pub use outcome::{CaseResult, Clock, Conditions, Deviation, Outcome, Sign, Symptom, Try, Verdict};
pub use session::Session;
pub use walk::run;
