//! What one cell, and a column of them, says as numbers.

pub(super) mod durations;
pub(super) mod markers;
pub(super) mod number;
pub(super) mod tally;
