//! The second round: from the folded records to the table, with the choices that need the whole
//! file. Each is written into the recipe, and only then carried out.

use super::{JudgedSample, fitting_step, totals};
use crate::input::notice::{Notices, Override, Rank};
use crate::input::omission::{Part, Reason, leave_out};
use crate::input::query::Plan;
use crate::input::query::periods::{self, Timeline};
use crate::input::query::{Draft, Fold, Gaps, Query, Recipe, Rows, Span, folders, reshape};
use crate::input::read::format::Sink;
use crate::input::read::frame::Header;
use crate::input::{Negative, ReadError, ReadOptions};
use crate::support::text::{counted, quoted};
use crate::table::{Dimension, Table, Unit, pick};
use crate::time;

/// More streams than this cannot be told apart.
pub(crate) const FEW_STREAMS: usize = 20;
/// How many streams stay when there are too many. The first count that leaves "Other" at most half
/// is taken.
const FOLDED_TO: [usize; 3] = [10, FEW_STREAMS, 40];
/// A suggestion is tried on this many records of a file that has more than the sample.
pub(crate) const TRIED_RECORDS: usize = 1000;

pub(crate) struct Drawn {
    pub table: Table,
    pub spans: Option<Vec<Span>>,
    pub recipe: Recipe,
    pub notices: Notices,
    /// The labels of the rows and of the streams that were found to be totals.
    pub totals: [Vec<String>; 2],
}

/// Returns what the suggestion draws of the sample, or of this many records where that is not the
/// whole file.
pub(crate) fn trial(
    plan: &Plan,
    sample: &JudgedSample<'_>,
    most: usize,
) -> Result<Drawn, ReadError> {
    let query = Query::new(plan, **sample);
    let mut fold = Fold::new(&query, false);
    let tried = if sample.is_whole { usize::MAX } else { most };
    sample
        .records
        .iter()
        .take(tried)
        .try_for_each(|record| fold.add(record))?;
    draw(plan, &query, fold, sample.options, plan.notices.clone())
}

pub(crate) fn draw(
    plan: &Plan,
    query: &Query<'_>,
    mut fold: Fold<'_>,
    options: &ReadOptions,
    mut notices: Notices,
) -> Result<Drawn, ReadError> {
    let mut recipe = plan.recipe.clone();
    let header = query.header;
    let options = &ReadOptions {
        date_order: query.options.date_order,
        ..options.clone()
    };
    totals::among_late_records(&mut fold, header, &mut recipe, &mut notices);
    let kept = drop_text_columns(plan, &fold, options, &mut recipe, &mut notices);
    let mut draft = fold.finish(&kept, &mut notices)?;
    // Under `df -BM` the cells have their own suffix, which the header only repeats.
    if draft.unit == Unit::Plain {
        draft.unit = crate::input::read::tools::unit(header, &recipe.values).unwrap_or_default();
    }
    refit_step(plan, &draft, options, &mut recipe);
    if let Some(step) = recipe.step {
        draft = periods::by_step(
            draft,
            query.timed_side(),
            step,
            options.calendar(),
            &mut notices,
        )?;
    }
    open_top_folder(&draft, header, options, &mut recipe, &mut notices);
    if let Some(folder) = &recipe.under {
        draft = folders::under(draft, folder)?;
    }
    reshape::check_names(&draft, query)?;
    let (mut draft, totals) = remove_totals(draft, header, options, &mut recipe, &mut notices);
    notices.drop_settled_warnings(&recipe.drop);

    draft = reshape::by_names(draft, &recipe, &mut notices)?;
    turn_and_fold(plan, &draft, options, &mut recipe);
    if plan.are_values_guessed
        && recipe.transpose
        && !options.transpose
        && recipe.streams.is_none()
        && runs_backwards(&draft, options)
    {
        let streams: Vec<_> = (0..draft.count(Dimension::Streams)).rev().collect();
        draft = draft.select(Dimension::Streams, &streams);
        recipe.values.reverse();
    }
    draft = reshape::by_size(draft, &recipe, &mut notices);
    let timeline =
        find_gaps(&draft, options, &mut recipe).filter(|_| recipe.gaps == Some(Gaps::Keep));
    if let Some(timeline) = &timeline {
        draft = timeline.fill(draft, &mut notices);
    }
    let (table, spans) = reshape::table(
        draft,
        timeline.is_some() || recipe.banded()[usize::from(recipe.transpose)],
        &mut notices,
    )?;
    Ok(Drawn {
        table,
        spans,
        recipe,
        notices,
        totals,
    })
}

/// Returns the draft without its totals, and their labels among the rows and among the streams.
fn remove_totals(
    draft: Draft,
    header: &Header,
    options: &ReadOptions,
    recipe: &mut Recipe,
    notices: &mut Notices,
) -> (Draft, [Vec<String>; 2]) {
    // A counted record is in one cell only, so no count holds another, however well they add up.
    let has_sums = !recipe.values.is_empty()
        && Dimension::BOTH
            .iter()
            .all(|&dimension| draft.count(dimension) > 0);
    if !has_sums || recipe.keep_totals || recipe.under.is_some() {
        return (draft, Default::default());
    }
    let asked = options
        .values
        .iter()
        .filter_map(|name| header.column(name, "").ok());
    let named: Vec<String> = asked.map(|column| header.name(column)).collect();
    let (draft, [rows, streams]) = totals::remove(draft, recipe, &named, !header.exists(), notices);
    if recipe.streams.is_none() && !streams.is_empty() && recipe.values.len() > streams.len() {
        recipe
            .values
            .retain(|&column| !streams.contains(&header.name(column)));
    }
    (draft, [rows, streams])
}

/// Leaves out guessed value columns that have turned out to be text or empty, and returns the
/// places of the others.
fn drop_text_columns(
    plan: &Plan,
    fold: &Fold<'_>,
    options: &ReadOptions,
    recipe: &mut Recipe,
    notices: &mut Notices,
) -> Vec<usize> {
    let reason = |place: usize| match &fold.tallies[place] {
        tally if tally.is_text() => Some(Reason::Text),
        tally => (tally.is_empty() && time::parse(&tally.name).is_none()).then_some(Reason::Empty),
    };
    let places = 0..fold.tallies.len();
    let may_go = plan.are_values_guessed && places.clone().any(|place| reason(place).is_none());
    let judged = places.map(|place| (place, reason(place).filter(|_| may_go)));
    let kept = leave_out(
        judged,
        Part::Column,
        |&place| fold.tallies[place].name.clone(),
        notices,
    );
    if plan.is_long && recipe.step.is_none() && recipe.last.is_none() && fold.repeats() > 0 {
        let values = counted(fold.repeats(), "value");
        notices.add(
            Rank::Values,
            format!("added {values} to earlier ones with the same two keys; --where picks some"),
        );
    }
    let has_negatives = fold.tallies.iter().any(|tally| tally.negatives() > 0);
    if recipe.negative == Some(Negative::Net) && options.negative.is_none() && !has_negatives {
        recipe.negative = None;
    }
    recipe.values = pick(&recipe.values, &kept);
    kept
}

/// Fits a step that was chosen from the first records to them all.
fn refit_step(plan: &Plan, draft: &Draft, options: &ReadOptions, recipe: &mut Recipe) {
    if let Some(first) = recipe.step
        && plan.is_step_open
    {
        let moments: Vec<_> = draft
            .labels(Dimension::Rows)
            .iter()
            .filter_map(time::parse)
            .collect();
        let fitting = fitting_step(&moments, usize::MAX, options.calendar());
        recipe.step = fitting
            .filter(|fitting| fitting.seconds() > first.seconds())
            .or(recipe.step);
    }
}

/// Opens a listing of sizes at its top folder, where each byte is drawn once.
fn open_top_folder(
    draft: &Draft,
    header: &Header,
    options: &ReadOptions,
    recipe: &mut Recipe,
    notices: &mut Notices,
) {
    let is_open = options.auto && !header.exists() && recipe.under.is_none() && !recipe.keep_totals;
    if let Some(root) = is_open
        .then(|| folders::root(draft.labels(Dimension::Rows)))
        .flatten()
    {
        let text = format!(
            "drew the entries directly in {}; --under names another folder",
            quoted(root)
        );
        notices
            .add(Rank::Choice, text)
            .overridden_by(Override::KeepTotals);
        recipe.under = Some(root.into());
    }
}

/// Turns the table so that time runs down, and folds small streams into "Other" unless that is huge
/// or adds rates.
fn turn_and_fold(plan: &Plan, draft: &Draft, options: &ReadOptions, recipe: &mut Recipe) {
    let [rows, streams] = Dimension::BOTH.map(|dimension| draft.labels(dimension));
    if !options.auto || rows.iter().eq(streams.iter()) {
        return;
    }
    let may_turn = options.rows.is_none()
        && options.columns.is_none()
        && options.label.is_none()
        && !options.no_labels
        && recipe.cuts.is_empty()
        && recipe.rows != Rows::Questions
        && !time::is_axis(rows);
    let is_crowded = streams.len() > FEW_STREAMS
        && rows.len() <= FEW_STREAMS
        && options.top.is_none()
        && share_beyond(draft.totals(Dimension::Streams), FOLDED_TO[0]) > 0.25;
    let is_list = rows.len() == 1 && recipe.rows == Rows::Numbered;
    recipe.transpose |= may_turn && (time::is_axis(streams) || is_crowded || is_list);
    let dimension = if recipe.transpose {
        Dimension::Rows
    } else {
        Dimension::Streams
    };
    let most = if plan.is_whole {
        FOLDED_TO[2]
    } else {
        FEW_STREAMS
    };
    let is_scale = recipe.banded()[dimension as usize] || time::is_axis(draft.labels(dimension));
    if recipe.top.is_some() || draft.count(dimension) <= most || is_scale {
        return;
    }
    let is_whole = |total: &f64| {
        [0.0, 1.0, 100.0]
            .iter()
            .any(|whole| (total - whole).abs() <= 0.03 * whole)
    };
    if plan.is_rate && !draft.totals(dimension.other()).iter().all(is_whole) {
        if plan.is_whole {
            return;
        }
        recipe.no_other = true;
    }
    let is_enough =
        |&top: &usize| recipe.no_other || share_beyond(draft.totals(dimension), top) <= 0.5;
    recipe.top = FOLDED_TO
        .into_iter()
        .find(is_enough)
        .or(Some(FEW_STREAMS))
        .filter(|&top| top + 1 < draft.count(dimension));
}

/// Returns whether the streams are times, the newest first.
fn runs_backwards(draft: &Draft, options: &ReadOptions) -> bool {
    let moments: Option<Vec<_>> = draft
        .labels(Dimension::Streams)
        .iter()
        .map(time::parse)
        .collect();
    moments.is_some_and(|moments| {
        let calendar = options.calendar().learn(&moments);
        let is_dated = moments
            .iter()
            .all(|moment| moment.scope == time::Scope::Calendar);
        is_dated && moments.is_sorted_by(|a, b| calendar.time(a) > calendar.time(b))
    })
}

/// Returns the share of all but the largest this many.
pub(crate) fn share_beyond(mut sizes: Vec<f64>, top: usize) -> f64 {
    if sizes.len() <= top {
        return 0.0;
    }
    sizes.select_nth_unstable_by(top, |a, b| b.total_cmp(a));
    sizes[top..].iter().sum::<f64>() / sizes.iter().sum::<f64>().max(f64::MIN_POSITIVE)
}

/// Decides whether empty periods keep their rows. Under auto, time is true to scale: every step has
/// a row, and so has each that a steady series lacks.
fn find_gaps(draft: &Draft, options: &ReadOptions, recipe: &mut Recipe) -> Option<Timeline> {
    let is_as_written = !matches!(recipe.rows, Rows::Grouped(_)) && !recipe.transpose;
    let is_wanted = recipe
        .gaps
        .map_or(options.auto && !is_as_written, |gaps| gaps == Gaps::Keep)
        && recipe.top_rows.is_none()
        && !recipe.banded()[usize::from(recipe.transpose)];
    let timeline = is_wanted.then(|| {
        Timeline::of(
            draft.labels(Dimension::Rows),
            recipe.step,
            options.calendar(),
        )
    })??;
    let is_steady =
        2 * timeline.empty_steps() <= draft.count(Dimension::Rows) && !timeline.skips_weekends();
    if (recipe.step.is_some() || is_steady)
        && (timeline.empty_steps() > 0 || draft.totals(Dimension::Rows).contains(&0.0))
    {
        recipe.gaps = Some(Gaps::Keep);
    }
    Some(timeline)
}
