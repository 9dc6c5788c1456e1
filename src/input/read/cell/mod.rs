//! What one cell, and a column of them, says as numbers.

pub(in crate::input) mod durations;
pub(in crate::input) mod markers;
pub(in crate::input) mod number;
pub(in crate::input) mod tally;
pub(in crate::input) mod units;
