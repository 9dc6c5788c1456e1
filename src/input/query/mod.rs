//! A recipe, carried out with no guess: records are folded into a draft, which is then reshaped
//! into a table.

mod aggregate;
mod bands;
mod block_index;
mod conditions;
pub(super) mod cut;
mod draft;
mod exact;
pub(super) mod filter;
mod finishing;
mod fold;
pub(crate) mod folders;
mod from_options;
mod groups;
pub(super) mod keys;
mod listed;
mod marks;
mod merge;
mod parallel;
mod parts;
pub(super) mod periods;
mod plan;
mod recipe;
pub(super) mod reshape;
mod selector;
mod to_options;

use crate::input::read::sample::Sample;
pub use aggregate::Aggregation;
pub(super) use bands::Bands;
pub(super) use block_index::BlockIndex;
pub(super) use conditions::Conditions;
pub(crate) use cut::Cut;
pub(super) use draft::Draft;
pub(crate) use draft::Span;
pub(crate) use filter::{Filter, Notation, Relation};
pub(super) use fold::Fold;
pub(super) use keys::BLANK_KEY;
pub(super) use marks::MOST_WATCHED;
pub(super) use parallel::ParallelFold;
pub(super) use parts::Parts;
pub use periods::Gaps;
pub(super) use plan::Plan;

pub(crate) use merge::Merge;
pub(crate) use recipe::{Recipe, Rows};
pub(super) use selector::{Exclusion, Selector};

use super::notice::Notices;
use super::{ReadError, ReadOptions};

use super::read::cell::format::ColumnFormat;
use super::read::cell::tally::Tally;

use super::read::frame::Header;
use crate::table::Dimension;
use crate::time::{Calendar, Period, Scope, Step};

/// A recipe, bound to one file.
pub(super) struct Query<'a> {
    pub recipe: Recipe,
    pub header: &'a Header,
    /// The options that say how the file is written.
    pub options: ReadOptions,
    delimiter: char,
    conditions: Conditions,
    /// An empty tally for each value column.
    tallies: Vec<Tally>,
    /// The column that says when each record is.
    clock: Option<(usize, Calendar)>,
    /// The key of the rows and of the streams: its column, how it is cut, and how it writes its
    /// numbers.
    keys: [Option<(usize, Cut, ColumnFormat)>; 2],
    /// The notice of a guessed decimal mark, or the question, for each column that is compared or
    /// cut into bands.
    mark_guesses: Vec<Result<Notices, ReadError>>,
    pub parts: Parts,
    /// The recipe's step is the shortest that may be asked for in the end.
    is_step_open: bool,
    /// The keys whose records are kept apart if they may be totals.
    watched: Vec<usize>,
    /// The watched keys that name single records. If there are any, also the largest value in the
    /// sample.
    identifiers: Vec<usize>,
    largest_sampled: f64,
}

impl<'a> Query<'a> {
    pub fn new(plan: &Plan, sample: Sample<'a>) -> Self {
        let recipe = plan.recipe.clone();
        let is_step_open = plan.is_step_open;
        let Sample {
            header,
            options,
            delimiter,
            ..
        } = sample;
        let sample = Sample {
            drawn: &recipe.values,
            ..sample
        };
        // A filter must not change how a value is read, so what the whole sample shows of its
        // column is known beforehand.
        let is_partial =
            !recipe.filters.is_empty() || !recipe.exclusions.is_empty() || options.skip_bad;
        let tallies = value_tallies(sample, is_partial);
        let date_order = match recipe.time {
            Some(column) if is_partial => sample.calendar(column, None).order,
            _ => options.date_order,
        };
        let compared = recipe
            .filters
            .iter()
            .filter(|filter| filter.compares_numbers())
            .map(|filter| filter.column);
        let banded = recipe
            .cuts
            .iter()
            .filter(|(_, cut)| matches!(cut, Cut::Bands(_)))
            .map(|(column, _)| *column);
        let mark_guesses = compared
            .chain(banded)
            .map(|column| sample.decide(column).1)
            .collect();
        let largest_sampled = match recipe.values[..] {
            [column] if !plan.identifiers.is_empty() => {
                sample.values(column, &[]).into_iter().fold(0.0, f64::max)
            }
            _ => 0.0,
        };
        let parts = Parts::of(&recipe, header, &options.missing);
        let is_timed = recipe.last.is_some() || recipe.aggregation == Aggregation::Last;
        // Weeks do not add up to months.
        let open = |step: Step| {
            Step::from(if step.period == Period::Week {
                Period::Day
            } else {
                step.period
            })
        };
        let step = recipe
            .step
            .map(|step| if is_step_open { open(step) } else { step });
        let key = |column: usize| match (recipe.cut(column), step) {
            (cut @ Cut::Bands(_), _) => (column, cut, sample.format(column)),
            (Cut::Period(_), Some(step)) => (column, Cut::Period(step), ColumnFormat::default()),
            (cut, _) => (column, cut, ColumnFormat::default()),
        };
        let keys = if recipe.rows == Rows::Questions {
            parts.columns.map(Some)
        } else {
            recipe.keys()
        };
        Self {
            header,
            options: ReadOptions {
                negative: recipe.negative,
                aggregate: Some(recipe.aggregation),
                date_order,
                ..options.format_options()
            },
            delimiter,
            conditions: Conditions::new(&recipe.filters, sample),
            tallies,
            clock: recipe
                .time
                .filter(|_| is_timed)
                .map(|column| (column, sample.calendar(column, None))),
            keys: keys.map(|column| column.map(key)),
            mark_guesses,
            parts,
            is_step_open,
            watched: plan.watched.clone(),
            identifiers: plan.identifiers.clone(),
            largest_sampled,
            recipe,
        }
    }

    /// Returns all the columns that are read, in order.
    pub fn columns(&self) -> Vec<usize> {
        let Recipe {
            rows,
            streams,
            answers,
            values,
            filters,
            exclusions,
            ..
        } = &self.recipe;
        let keys = [
            rows.column(),
            *streams,
            self.clock.map(|(column, _)| column),
        ]
        .into_iter()
        .flatten();
        let keys = keys.chain(answers.iter().copied());
        let conditions = filters
            .iter()
            .map(|filter| filter.column)
            .chain(exclusions.iter().flat_map(Exclusion::columns));
        let mut columns: Vec<_> = keys
            .chain(conditions)
            .chain(values.iter().chain(&self.watched).copied())
            .collect();
        columns.sort_unstable();
        columns.dedup();
        columns
    }

    /// Returns the columns that are read only as numbers.
    pub fn number_columns(&self) -> Vec<usize> {
        let Recipe {
            rows,
            streams,
            values,
            filters,
            skips_negative_rows,
            ..
        } = &self.recipe;
        let is_text = |column: usize| {
            [rows.column(), *streams, self.recipe.time].contains(&Some(column))
                || filters.iter().any(|filter| filter.column == column)
                || self.recipe.answers.contains(&column)
        };
        values
            .iter()
            .copied()
            .filter(|&column| !is_text(column) && !skips_negative_rows)
            .collect()
    }

    /// Returns the span of times, in microseconds, outside which no record is drawn. `newest` is a
    /// time that some record has.
    pub fn times(
        &self,
        column: usize,
        calendar: Calendar,
        scope: Scope,
        newest: Option<i64>,
    ) -> std::ops::RangeInclusive<i64> {
        let Recipe {
            filters,
            exclusions,
            values,
            last,
            skips_negative_rows,
            ..
        } = &self.recipe;
        let own = self
            .conditions
            .0
            .iter()
            .filter(|(filter, _)| filter.column == column);
        let bounds = own.filter_map(|(filter, notation)| filter.times(notation, calendar, scope));
        // `--last` ends at the newest record that is drawn, which is the newest of all only if
        // every record is.
        let may_skip = self.options.skip_bad && !values.is_empty()
            || *skips_negative_rows
            || !self.parts.is_empty();
        let draws_all = filters.is_empty()
            && exclusions.is_empty()
            && !may_skip
            && self.clock == Some((column, calendar));
        let since = last
            .zip(newest)
            .filter(|_| draws_all)
            .map(|(seconds, newest)| {
                [
                    newest.saturating_sub_unsigned(seconds.saturating_mul(1_000_000)),
                    i64::MAX,
                ]
            });
        let [start, end] = bounds.chain(since).fold([i64::MIN, i64::MAX], |all, one| {
            [all[0].max(one[0]), all[1].min(one[1])]
        });
        start..=end
    }

    /// Returns the side of the draft that the recipe's step applies to.
    pub fn timed_side(&self) -> Dimension {
        if matches!(self.keys[0], Some((_, Cut::Period(_), _))) {
            Dimension::Rows
        } else {
            Dimension::Streams
        }
    }
}

/// Returns an empty tally for each drawn column. If `is_informed`, each knows what the first
/// records show.
fn value_tallies(sample: Sample<'_>, is_informed: bool) -> Vec<Tally> {
    let columns = sample.drawn.iter().copied();
    let mut tallies: Vec<_> = columns
        .clone()
        .map(|column| sample.empty_tally(column, false))
        .collect();
    if tallies.iter().any(|tally| tally.format.durations.is_some()) {
        tallies = columns
            .clone()
            .map(|column| sample.empty_tally(column, true))
            .collect();
    }
    if !is_informed {
        return tallies;
    }
    let inform = |(tally, column): (Tally, usize)| {
        let counted = sample.counted(tally.clone(), column);
        tally.informed_by(&counted)
    };
    tallies.into_iter().zip(columns).map(inform).collect()
}
