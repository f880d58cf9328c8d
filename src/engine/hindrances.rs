//! What the bench did to a case, and which failures that explains.

use super::outcome::Outcome;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Hindrances {}

impl Hindrances {
    pub fn is_empty(&self) -> bool {
        *self == Hindrances::default()
    }
}

pub fn weigh(_: &mut Outcome) {}
