//! What a user can ask of a file once it has a chart: other charts, edits, a cell's parts, and cures.

pub(super) mod choices;
pub(crate) mod cures;
pub(super) mod editing;
mod heading;
pub(super) mod opening;
pub(super) mod picks;
