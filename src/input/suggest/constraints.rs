//! What a chart must not do. A candidate that breaks any of these is never suggested.

use super::measures::Nature;
use super::trial::Trial;
use crate::input::query::Aggregation::{Last, Mean, Sum};

pub(super) struct Constraint {
    /// What it asks of a chart, which is also why one is refused.
    pub rule: &'static str,
    /// It does not apply if the user has chosen the aggregate.
    pub is_about_aggregate: bool,
    pub is_broken: fn(&Trial<'_>) -> bool,
}

pub(super) const CONSTRAINTS: &[Constraint] = &[
    Constraint {
        rule: "different series are not added",
        is_about_aggregate: false,
        is_broken: |it| it.adds_series && !it.measure.columns.is_empty(),
    },
    Constraint {
        rule: "areas are in one unit",
        is_about_aggregate: false,
        is_broken: |it| it.shows_units && !it.measure.columns.is_empty(),
    },
    Constraint {
        rule: "rates are not added",
        is_about_aggregate: true,
        is_broken: |it| it.nature == Nature::Rate && it.aggregation != Mean && (it.merges_times || it.merges_things),
    },
    Constraint {
        rule: "stocks are not added over time",
        is_about_aggregate: true,
        is_broken: |it| {
            matches!(it.nature, Nature::Stock | Nature::Running)
                && it.aggregation == Sum
                && it.merges_times
                && !it.is_nature_in_doubt
        },
    },
    Constraint {
        rule: "what adds up is not averaged over things",
        is_about_aggregate: true,
        is_broken: |it| {
            it.nature != Nature::Rate
                && it.aggregation != Sum
                && (it.merges_things || it.nature == Nature::Flow && !it.is_nature_in_doubt)
        },
    },
    Constraint {
        rule: "only a running total stands for a period by its last value",
        is_about_aggregate: true,
        is_broken: |it| it.aggregation != Sum && (it.aggregation == Last) != (it.nature == Nature::Running),
    },
    Constraint {
        rule: "figures are not counted",
        is_about_aggregate: false,
        is_broken: |it| {
            // A few events may each have a cell, and their streams still say something.
            let are_ones = it.cells == it.records && (it.rows.step.is_none() || it.streams.is_none());
            it.measure.columns.is_empty() && it.has_numbers && (are_ones || it.is_table && it.hidden.0 < 2)
        },
    },
    Constraint { rule: "streams divide the rows", is_about_aggregate: false, is_broken: |it| it.labels_rows },
    Constraint {
        rule: "there is something to compare",
        is_about_aggregate: false,
        is_broken: |it| it.down.count * it.across.count < 2 || it.down.largest == 0.0,
    },
];

/// The first rule that the trial breaks.
pub(super) fn broken(trial: &Trial<'_>, is_aggregate_given: bool) -> Option<&'static str> {
    let applies = |constraint: &&Constraint| !(constraint.is_about_aggregate && is_aggregate_given);
    CONSTRAINTS
        .iter()
        .filter(applies)
        .find(|constraint| (constraint.is_broken)(trial))
        .map(|constraint| constraint.rule)
}
