//! The fewest settings of a device that reach the suite.
