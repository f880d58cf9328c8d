//! A conformance tester for 3GPP mission-critical calls, above all off-network.
//!
//! The `mcxtest` program is the usual way in. The library runs the same cases from your own code:
//!
//! ```
//! use mcxtest::{Suite, Tester, Verdict};
//!
//! let suite = Suite::built_in()?;
//! let mut tester = Tester::reference().with_seed(1);
//! for case in suite.cases().take(3) {
//!     assert_eq!(tester.run(case).verdict(), Verdict::Pass);
//! }
//! # Ok::<(), mcxtest::LoadError>(())
//! ```
//!
//! [`test_main`] turns a suite into `cargo test` tests, and [`Profile::codec`] reads and writes messages:
//!
//! ```
//! use mcxtest::{Ie, Message, MessageType, Profile};
//!
//! let probe = Message::new(MessageType::Probe).with(Ie::GroupId, "sip:g@x");
//! assert_eq!(Profile::Mcptt.codec().encode(&probe)?, b"\x01\x00\x07sip:g@x");
//! # Ok::<(), mcxtest::EncodeError>(())
//! ```

mod capture;
mod cli;
mod documents;
mod engine;
mod explore;
#[cfg(fuzzing)]
pub mod fuzzing;
mod harness;
mod link;
mod monitor;
mod plan;
#[cfg(test)]
mod proof;
mod random;
mod replay;
mod report;
mod script;
mod sip;
mod spec;
mod tester;
mod text;
mod time;
mod ue;
mod wire;
mod wireshark;

pub use cli::command_line;
pub use engine::{BenchError, CaseResult, Verdict};
pub use explore::{exploration, exploration_in_process};
pub use harness::{test_main, trials, trials_in_process};
pub use libtest_mimic;
pub use link::lockstep;
pub use script::{Case, LoadError, Suite};
pub use spec::{Device, Profile};
pub use tester::Tester;
pub use text::Unknown as UnknownName;
pub use wire::media::Waiting;
pub use wire::on_network::Arp;
pub use wire::{Anomaly, Codec, Decoded, Dialect, EncodeError, Ie, Message, MessageType};
pub use wire::{CallType, Commencement, Identifier, Reason, Text, Value, WireTime};
