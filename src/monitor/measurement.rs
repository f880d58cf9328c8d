//! A measured delay.

use crate::time::{Span, millis};
use serde::{Deserialize, Serialize};

/// One delay against its window. The limit, the allowance and the uncertainty stay apart.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Measurement {
    pub name: String,
    #[serde(rename = "measured_ms", with = "millis")]
    pub measured: Span,
    #[serde(rename = "min_ms", with = "millis")]
    pub least: Span,
    #[serde(rename = "max_ms", with = "millis")]
    pub most: Span,
    #[serde(rename = "allowance_ms", with = "millis")]
    pub allowance: Span,
    #[serde(rename = "uncertainty_ms", with = "millis")]
    pub uncertainty: Span,
    /// When the delay began, counted from the start of the case.
    #[serde(rename = "from_ms", with = "millis")]
    pub from: Span,
}
