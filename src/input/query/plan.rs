//! A recipe, with what is left open until the whole file has been seen.

use super::Recipe;
use crate::input::notice::Notices;

#[derive(Debug, Clone, Default)]
pub(crate) struct Plan {
    pub recipe: Recipe,
    pub notices: Notices,
    /// The step was chosen from the first records, and is to be fitted to them all.
    pub is_step_open: bool,
    /// The keys that are summed away, among whose later values a total may yet come.
    pub watched: Vec<usize>,
    /// The watched keys whose values hardly ever repeat in the sample.
    pub identifiers: Vec<usize>,
    /// What each score gave the chart. There are none if it was not ranked.
    pub scores: Vec<(&'static str, f64)>,
    /// How many columns of numbers the chart was chosen over.
    pub passed_over: usize,
    /// No option named the values, so a column that turns out to be text is left out.
    pub are_values_guessed: bool,
    /// Each record was taken to have keys of its own.
    pub is_long: bool,
    /// The streams cannot be summed into "Other".
    pub is_rate: bool,
    /// The chart is a table in shape, as it is written.
    pub is_whole: bool,
}

impl Plan {
    pub fn of(recipe: Recipe) -> Self {
        Self {
            recipe,
            ..Self::default()
        }
    }
}
