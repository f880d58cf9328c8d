//! Faults that are derived from the reference UE by rule.
