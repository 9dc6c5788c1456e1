//! The second round: the choices that need the whole file. Each is written into the recipe.

use super::{FEW_VALUES, Plan, fitting_step};
use crate::input::frame::Header;
use crate::input::notice::{Cure, Notices, Rank};
use crate::input::query::periods::Timeline;
use crate::input::query::{Draft, Fold, Gaps, Recipe, Rows, Side};
use crate::input::{ReadOptions, totals};
use crate::support::text::{counted, listed};
use crate::table::pick;
use crate::time;

/// How many streams auto keeps of too many.
const FOLDED_TO: usize = 10;

/// Leaves out guessed value columns that have turned out to be text, and gives the places of the others.
pub(in crate::input) fn values(plan: &Plan, fold: &Fold<'_>, recipe: &mut Recipe, notices: &mut Notices) -> Vec<usize> {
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
    recipe.values = pick(&recipe.values, &kept);
    kept
}

/// Fits a step that was chosen from the first records to them all.
pub(in crate::input) fn step(plan: &Plan, draft: &Draft, options: &ReadOptions, recipe: &mut Recipe) {
    if let Some(first) = recipe.step.filter(|_| plan.is_step_open) {
        let moments = Vec::from_iter(draft.labels(Side::Rows).iter().filter_map(time::parse));
        let fitting = fitting_step(&moments, usize::MAX, options.calendar());
        recipe.step = fitting.filter(|fitting| fitting.seconds() > first.seconds()).or(recipe.step);
    }
}

pub(in crate::input) fn without_totals(
    draft: Draft,
    header: &Header,
    recipe: &mut Recipe,
    notices: &mut Notices,
) -> Draft {
    if recipe.keep_totals {
        return draft;
    }
    let streams = draft.count(Side::Streams);
    let draft = totals::remove(draft, !header.exists(), notices);
    if recipe.streams.is_none()
        && (recipe.step.is_none() || recipe.time.is_some())
        && draft.count(Side::Streams) < streams
    {
        let kept = foldhash::HashSet::from_iter(draft.labels(Side::Streams).iter());
        recipe.values.retain(|&column| kept.contains(header.name(column).as_str()));
    }
    draft
}

/// Time runs down, and streams are few.
pub(in crate::input) fn shape(draft: &Draft, options: &ReadOptions, recipe: &mut Recipe) {
    let may_turn = options.auto && options.rows.is_none() && options.label.is_none() && !options.no_labels;
    recipe.transpose |=
        may_turn && time::is_axis(draft.labels(Side::Streams)) && !time::is_axis(draft.labels(Side::Rows));
    let streams = draft.labels(if recipe.transpose { Side::Rows } else { Side::Streams });
    if options.auto && recipe.top.is_none() && streams.len() > FEW_VALUES && !time::is_axis(streams) {
        recipe.top = Some(FOLDED_TO);
    }
}

/// Under auto, time is true to scale: every step has a row, and so has each that a steady series lacks.
pub(in crate::input) fn gaps(draft: &Draft, options: &ReadOptions, recipe: &mut Recipe) -> Option<Timeline> {
    let is_as_written = !matches!(recipe.rows, Rows::Grouped(_)) && !recipe.transpose;
    let is_wanted =
        recipe.gaps.map_or(options.auto && !is_as_written, |gaps| gaps == Gaps::Keep) && recipe.top_rows.is_none();
    let timeline = is_wanted.then(|| Timeline::of(draft.labels(Side::Rows), recipe.step, options.calendar()))??;
    let is_steady = 2 * timeline.empty_steps() <= draft.count(Side::Rows) && !timeline.skips_weekends();
    if (recipe.step.is_some() || is_steady) && (timeline.empty_steps() > 0 || draft.totals(Side::Rows).contains(&0.0)) {
        recipe.gaps = Some(Gaps::Keep);
    }
    Some(timeline)
}

pub(in crate::input) fn report(
    plan: &Plan,
    recipe: &Recipe,
    header: &Header,
    options: &ReadOptions,
    notices: &mut Notices,
) {
    let is_turned = recipe.transpose && !options.transpose;
    if plan.is_chosen || is_turned {
        let turned = if is_turned { ", time running down" } else { "" };
        notices
            .add(Rank::Choice, format!("drew {}{turned}; --plain does not choose", recipe.summary(header)))
            .cured_by(Cure::Plain);
    }
}
