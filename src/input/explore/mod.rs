//! What a user can ask of a file once it has a chart: other charts, edits, a cell's parts, and
//! fixes.

mod breakdown;
pub(super) mod choices;
pub(super) mod editing;
pub(crate) mod fixes;
mod heading;
pub(super) mod opening;
pub(super) mod picks;
mod value_lists;
