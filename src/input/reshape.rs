//! What is done to a table once it is built: periods, totals, `--drop`, `--transpose` and the tops.

use super::build::{Draft, Job, by_period};
use super::filter::is_listed;
use super::guess::{FEW_VALUES, fitting_period};
use super::notice::{Cure, Notices, Rank};
use super::recipe::{Recipe, Rows};
use super::{ReadError, aggregates};
use crate::support::text::{counted, listed, quoted};
use crate::table::{Labels, OTHER, Table, WEIGHT_RANGE};
use crate::time;

/// How many streams auto keeps of too many.
const FOLDED_TO: usize = 10;

/// Writes into `recipe` what auto chooses from the whole table.
pub(super) fn apply(
    draft: Draft,
    job: Job<'_>,
    recipe: &mut Recipe,
    notices: &mut Notices,
) -> Result<Draft, ReadError> {
    let Job { plan, header, options, .. } = job;
    let unit = draft.table.unit();
    let mut draft = with_periods(draft, job, recipe, notices)?;
    let unknown = unknown_name(&draft.table, &recipe.drop);
    if !recipe.keep_totals {
        let streams = draft.table.columns();
        draft = aggregates::remove(draft, !header.exists(), notices);
        if recipe.streams.is_none() && recipe.period.is_none() && draft.table.columns() < streams {
            let kept = foldhash::HashSet::from_iter(draft.table.column_labels().iter());
            recipe.values.retain(|&column| kept.contains(header.name(column).as_str()));
        }
    }
    if let Some(name) = unknown.filter(|name| {
        !(0..header.width()).any(|column| header.name(column) == *name)
            && plan.exclusions.is_empty()
            && recipe.filters.is_empty()
    }) {
        let streams = listed(draft.table.column_labels().iter(), 20);
        return Err(ReadError::new(format!(
            "--drop: no row or stream is called {}; the streams are {streams}",
            quoted(&name)
        )));
    }
    draft = without(draft, &recipe.drop.join(","))?;
    let may_turn = options.auto && options.rows.is_none() && options.label.is_none() && !options.no_labels;
    recipe.transpose |=
        may_turn && time::is_axis(draft.table.column_labels()) && !time::is_axis(draft.table.row_labels());
    if recipe.transpose {
        draft = draft.table.transposed().into();
    }
    if options.auto
        && recipe.top.is_none()
        && draft.table.columns() > FEW_VALUES
        && !time::is_axis(draft.table.column_labels())
    {
        recipe.top = Some(FOLDED_TO);
    }
    if let Some(count) = recipe.top.filter(|&count| count < draft.table.columns()) {
        let text = format!(
            "summed {} as \"{OTHER}\"; --top sets how many stay",
            counted(draft.table.columns() - count, "stream")
        );
        notices.add(Rank::Dropped, text).cured_by(Cure::AllStreams);
        draft.table = top(&draft.table, count);
    }
    if let Some(count) = recipe.top_rows.filter(|&count| count < draft.table.rows()) {
        notices.add(
            Rank::Dropped,
            format!("summed {} as \"{OTHER}\" (--top-rows)", counted(draft.table.rows() - count, "row")),
        );
        draft = top(&draft.table.transposed(), count).transposed().with_corner(draft.table.corner()).into();
    }
    draft.table = draft.table.with_unit(unit);
    check(&draft.table, notices)?;
    Ok(draft)
}

fn with_periods(draft: Draft, job: Job<'_>, recipe: &mut Recipe, notices: &mut Notices) -> Result<Draft, ReadError> {
    let (table, order) = (&draft.table, job.options.date_order);
    let Some(mut period) = recipe.period else { return Ok(draft) };
    if job.plan.is_period_open {
        let moments = Vec::from_iter(table.row_labels().iter().filter_map(time::parse));
        period = fitting_period(&moments, order).map_or(period, |fitting| fitting.max(period));
        recipe.period = Some(period);
    }
    if job.plan.gathering.is_some_and(|(column, _)| recipe.rows == Rows::Summed(column)) {
        return Ok(by_period(table, period, job.options.calendar(), notices)?.into());
    }
    Ok(Draft {
        table: by_period(&table.transposed(), period, job.options.calendar(), notices)?
            .transposed()
            .with_corner(table.corner()),
        ..draft
    })
}

/// The first name that is no label, nor a piece of one that holds commas.
fn unknown_name(table: &Table, names: &[String]) -> Option<String> {
    let labels = || table.column_labels().iter().chain(table.row_labels().iter());
    names.iter().find(|name| !labels().any(|label| is_listed(label, name.trim()))).cloned()
}

fn without(draft: Draft, names: &str) -> Result<Draft, ReadError> {
    if names.is_empty() {
        return Ok(draft);
    }
    let kept =
        |labels: &Labels| Vec::from_iter((0..labels.len()).filter(|&index| !is_listed(names, labels.get(index))));
    let (rows, columns) = (kept(draft.table.row_labels()), kept(draft.table.column_labels()));
    if rows.is_empty() || columns.is_empty() {
        return Err(ReadError::new("nothing to draw: --drop leaves out everything; name fewer"));
    }
    Ok(draft.select(&rows, &columns))
}

/// The largest columns, in the order they had, and one for the rest. A column that is already
/// called "Other" belongs to the rest.
fn top(table: &Table, count: usize) -> Table {
    let size = |column: usize| if table.column_label(column) == OTHER { -1.0 } else { table.column_sum(column) };
    let sizes: Vec<f64> = (0..table.columns()).map(size).collect();
    let mut ranked: Vec<usize> = (0..table.columns()).collect();
    ranked.sort_by(|&a, &b| sizes[b].total_cmp(&sizes[a]));
    let (kept, rest) = ranked.split_at_mut(count);
    kept.sort_unstable();
    let mut values: Vec<f64> = kept.iter().flat_map(|&column| table.column(column)).copied().collect();
    values.extend((0..table.rows()).map(|row| rest.iter().map(|&column| table.value(row, column)).sum::<f64>()));
    let names: Labels = kept.iter().map(|&column| table.column_label(column)).chain([OTHER]).collect();
    Table::from_columns(table.corner().to_owned(), table.row_labels().clone(), names, values)
}

fn check(table: &Table, notices: &mut Notices) -> Result<(), ReadError> {
    if table.total() == 0.0 {
        return Err(ReadError::new("nothing to draw: every value is zero or blank, so no cell has an area"));
    }
    // Only a sum can be out of range by now, and only if the grand total is.
    let largest = *WEIGHT_RANGE.end();
    if let Some(column) = (0..table.columns())
        .find(|&column| table.total() > largest && table.column(column).iter().any(|&value| value > largest))
    {
        return Err(ReadError::new(format!(
            "a sum in {} is above 1e100; change the unit",
            quoted(table.column_label(column))
        )));
    }
    let empty_rows = || (0..table.rows()).filter(|&row| table.row_sums()[row] == 0.0).map(|row| table.row_label(row));
    if let count @ 1.. = empty_rows().count() {
        notices.add(
            Rank::Skipped,
            format!("left out {} of only zeros: {}", counted(count, "row"), listed(empty_rows(), 3)),
        );
    }
    Ok(())
}
