//! How a case ends before its last step.

use super::link::BenchError;
use super::outcome::Deviation;
use crate::spec::{Action, Reply};
use crate::text::{inert, shortened};

pub enum Stop {
    Deviation(Box<Deviation>),
    /// With what the link knows of why.
    Crashed(String),
    Inconclusive(String),
    Skipped(String),
    Error(String),
}

pub type Flow<T = ()> = Result<T, Stop>;

impl From<BenchError> for Stop {
    fn from(error: BenchError) -> Stop {
        Stop::Error(error.0)
    }
}

impl From<Deviation> for Stop {
    fn from(deviation: Deviation) -> Stop {
        Stop::Deviation(Box::new(deviation))
    }
}

impl Stop {
    pub fn into_bench_error(self) -> BenchError {
        match self {
            Stop::Error(text) | Stop::Inconclusive(text) | Stop::Skipped(text) => BenchError(text),
            Stop::Crashed(detail) => BenchError(format!("the device crashed{}", explained(&detail))),
            Stop::Deviation(deviation) => BenchError(deviation.text),
        }
    }
}

pub fn require_done(action: &Action, reply: Reply) -> Flow {
    match reply {
        Reply::Done | Reply::Set(_) => Ok(()),
        Reply::Unsupported => Err(Stop::Skipped(format!("the device's control does not support {action}"))),
        Reply::Failed(error) => {
            Err(Stop::Inconclusive(format!("the device could not do {action}: {}", inert(&shortened(&error, 300)))))
        }
    }
}

/// What is known of a crash, to follow the word.
pub fn explained(detail: &str) -> String {
    if detail.is_empty() { String::new() } else { format!(": {}", inert(&shortened(detail, 1000))) }
}
