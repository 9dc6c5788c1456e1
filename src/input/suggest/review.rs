//! The second round: the choices that need the whole file. Each is written into the recipe.

use super::axes::FOLDED_TO;
use super::scores::FEW_STREAMS;
use super::totals;
use super::{Suggestion, fitting_step};
use crate::input::notice::{Notices, Override, Rank};
use crate::input::query::periods::Timeline;
use crate::input::query::{Draft, Fold, Gaps, Recipe, Rows, folders};
use crate::input::read::frame::Header;
use crate::input::words::{Concept, Words};
use crate::input::{Negative, ReadOptions};
use crate::support::text::{counted, listed, quoted};
use crate::table::Dimension;
use crate::table::pick;
use crate::time;

/// More streams are kept while "Other" would have more than this share, up to the limit below.
const MOST_FOLDED: f64 = 0.5;
const MOST_STREAMS: usize = 40;

/// Leaves out guessed value columns that have turned out to be text, and gives the places of the others.
pub(in crate::input) fn values(
    plan: &Suggestion,
    fold: &Fold<'_>,
    options: &ReadOptions,
    recipe: &mut Recipe,
    notices: &mut Notices,
) -> Vec<usize> {
    let is_text = |place: &usize| plan.are_values_guessed && fold.tallies[*place].is_text();
    let (mut text, mut kept): (Vec<usize>, Vec<usize>) = (0..fold.tallies.len()).partition(is_text);
    if kept.is_empty() {
        std::mem::swap(&mut text, &mut kept);
    }
    if !text.is_empty() {
        let (columns, names) =
            (counted(text.len(), "column"), listed(text.iter().map(|&place| fold.tallies[place].name.as_str()), 5));
        notices.add(Rank::Dropped, format!("skipped {columns} that turned out to be text: {names}; --values insists"));
    }
    if plan.is_long && recipe.step.is_none() && recipe.last.is_none() && fold.repeats() > 0 {
        let values = counted(fold.repeats(), "value");
        notices.add(Rank::Doubt, format!("added {values} to earlier ones with the same two keys; --where picks some"));
    }
    if recipe.negative == Some(Negative::Net)
        && options.negative.is_none()
        && fold.tallies.iter().all(|tally| tally.negatives() == 0)
    {
        recipe.negative = None;
    }
    recipe.values = pick(&recipe.values, &kept);
    kept
}

/// Fits a step that was chosen from the first records to them all.
pub(in crate::input) fn step(plan: &Suggestion, draft: &Draft, options: &ReadOptions, recipe: &mut Recipe) {
    if let Some(first) = recipe.step.filter(|_| plan.is_step_open) {
        let moments = Vec::from_iter(draft.labels(Dimension::Rows).iter().filter_map(time::parse));
        let fitting = fitting_step(&moments, usize::MAX, options.calendar());
        recipe.step = fitting.filter(|fitting| fitting.seconds() > first.seconds()).or(recipe.step);
    }
}

/// A listing of sizes opens at its top folder, where each byte is drawn once.
pub(in crate::input) fn folder(
    draft: &Draft,
    header: &Header,
    options: &ReadOptions,
    recipe: &mut Recipe,
    notices: &mut Notices,
) {
    let is_open = options.auto && !header.exists() && recipe.under.is_none() && !recipe.keep_totals;
    if let Some(root) = is_open.then(|| folders::root(draft.labels(Dimension::Rows))).flatten() {
        let text = format!("drew the entries directly in {}; --under names another folder", quoted(root));
        notices.add(Rank::Choice, text).overridden_by(Override::KeepTotals);
        recipe.under = Some(root.into());
    }
}

pub(in crate::input) fn without_totals(
    plan: &Suggestion,
    draft: Draft,
    header: &Header,
    recipe: &mut Recipe,
    notices: &mut Notices,
) -> Draft {
    if recipe.keep_totals || recipe.under.is_some() {
        return draft;
    }
    let streams = draft.count(Dimension::Streams);
    let draft = totals::remove(draft, !header.exists(), notices);
    // Auto leaves out a row or stream that is plainly called a total, even if the sums do not confirm it.
    let is_total = |name: &str| {
        let is_largest = |&dimension: &Dimension| {
            let totals = draft.totals(dimension);
            let own = draft.labels(dimension).iter().position(|label| label == name);
            // A total has a value in most of the places where its parts have.
            let is_spread = |own: usize| {
                let sums = draft.totals(dimension.other());
                let filled = (0..sums.len()).filter(|&place| draft.value(dimension, own, place) > 0.0).count();
                4 * filled > 3 * sums.iter().filter(|&&sum| sum > 0.0).count()
            };
            totals.len() > 2
                && own.is_some_and(|own| totals.iter().all(|&total| total <= totals[own]) && is_spread(own))
        };
        let words = Words::of(name);
        let is_line = |&dimension: &Dimension| {
            draft.count(dimension) > 2 && draft.labels(dimension).iter().any(|label| label == name)
        };
        words.is(Concept::Total) && Dimension::BOTH.iter().any(is_line)
            || words.has(Concept::Total) && words.len() < 3 && Dimension::BOTH.iter().any(is_largest)
    };
    let mut dropped = Vec::new();
    notices.retain(|notice| match &notice.overriding {
        Some(Override::Drop(name)) if !plan.scores.is_empty() && is_total(name) && !name.contains(',') => {
            dropped.push(name.clone());
            false
        }
        _ => true,
    });
    for name in dropped {
        notices
            .add(Rank::Dropped, format!("left out {}, which is called a total; --keep-totals keeps it", quoted(&name)))
            .overridden_by(Override::KeepTotals);
        recipe.drop.push(name);
    }
    if recipe.streams.is_none()
        && (recipe.step.is_none() || recipe.time.is_some())
        && draft.count(Dimension::Streams) < streams
    {
        let kept = foldhash::HashSet::from_iter(draft.labels(Dimension::Streams).iter());
        recipe.values.retain(|&column| kept.contains(header.name(column).as_str()));
    }
    draft
}

/// Time runs down, streams are few, and "Other" is neither most of the picture nor a sum of rates.
pub(in crate::input) fn shape(plan: &Suggestion, draft: &Draft, options: &ReadOptions, recipe: &mut Recipe) {
    let [rows, streams] = Dimension::BOTH.map(|dimension| draft.labels(dimension));
    let is_square = rows.len() == streams.len() && rows.iter().eq(streams.iter());
    if !options.auto || is_square {
        return;
    }
    let may_turn = options.rows.is_none() && options.label.is_none() && !options.no_labels && !time::is_axis(rows);
    let is_crowded = streams.len() > FEW_STREAMS
        && (2..=FEW_STREAMS).contains(&rows.len())
        && options.top.is_none()
        && rest(draft, Dimension::Streams, FOLDED_TO) > MOST_FOLDED / 2.0;
    recipe.transpose |= may_turn && (time::is_axis(streams) || is_crowded);
    let dimension = if recipe.transpose { Dimension::Rows } else { Dimension::Streams };
    if recipe.top.is_some() || draft.count(dimension) <= FEW_STREAMS || time::is_axis(draft.labels(dimension)) {
        return;
    }
    let is_whole = |total: &f64| [0.0, 1.0, 100.0].iter().any(|whole| (total - whole).abs() <= 0.03 * whole);
    recipe.no_other |= plan.is_rate && !draft.totals(dimension.other()).iter().all(is_whole);
    let is_enough = |&top: &usize| recipe.no_other || rest(draft, dimension, top) <= MOST_FOLDED;
    recipe.top = [FOLDED_TO, FEW_STREAMS, MOST_STREAMS]
        .into_iter()
        .find(is_enough)
        .or(Some(FEW_STREAMS))
        .filter(|&top| top + 1 < draft.count(dimension));
}

/// The share of all but the largest so many.
fn rest(draft: &Draft, dimension: Dimension, top: usize) -> f64 {
    let mut totals = draft.totals(dimension);
    totals.sort_by(|a, b| b.total_cmp(a));
    totals.iter().skip(top).sum::<f64>() / totals.iter().sum::<f64>()
}

/// Under auto, time is true to scale: every step has a row, and so has each that a steady series lacks.
pub(in crate::input) fn gaps(draft: &Draft, options: &ReadOptions, recipe: &mut Recipe) -> Option<Timeline> {
    let is_as_written = !matches!(recipe.rows, Rows::Grouped(_)) && !recipe.transpose;
    let is_wanted =
        recipe.gaps.map_or(options.auto && !is_as_written, |gaps| gaps == Gaps::Keep) && recipe.top_rows.is_none();
    let timeline =
        is_wanted.then(|| Timeline::of(draft.labels(Dimension::Rows), recipe.step, options.calendar()))??;
    let is_steady = 2 * timeline.empty_steps() <= draft.count(Dimension::Rows) && !timeline.skips_weekends();
    if (recipe.step.is_some() || is_steady)
        && (timeline.empty_steps() > 0 || draft.totals(Dimension::Rows).contains(&0.0))
    {
        recipe.gaps = Some(Gaps::Keep);
    }
    Some(timeline)
}

pub(in crate::input) fn report(
    plan: &Suggestion,
    recipe: &Recipe,
    header: &Header,
    options: &ReadOptions,
    notices: &mut Notices,
) {
    let is_turned = recipe.transpose && !options.transpose;
    if plan.is_chosen || is_turned {
        let turned = if is_turned { ", with rows and streams swapped" } else { "" };
        notices
            .add(Rank::Choice, format!("drew {}{turned}; --plain does not choose", recipe.summary(header)))
            .overridden_by(Override::Plain);
    }
}
