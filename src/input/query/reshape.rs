//! What a recipe does to a draft: `--merge` and `--drop`, then `--transpose` and the tops.

use super::draft::{Draft, Span};
use super::{Aggregation, Query, Recipe};
use crate::input::ReadError;
use crate::input::list::is_listed;
use crate::input::notice::{Notices, Override, Rank};
use crate::input::omission::{Part, Reason, leave_out};
use crate::support::text::{counted, listed, quoted};
use crate::table::Dimension;
use crate::table::{Labels, OTHER, Table, WEIGHT_RANGE};

/// Refuses a name in `--merge` or `--drop` that nothing has, unless a filter may have taken it
/// away.
pub(crate) fn check_names(draft: &Draft, query: &Query<'_>) -> Result<(), ReadError> {
    let recipe = &query.recipe;
    let header = query.header;
    if !recipe.exclusions.is_empty() || !recipe.filters.is_empty() || recipe.last.is_some() {
        return Ok(());
    }
    let merged = || recipe.merges.iter().map(|merge| merge.name.as_str());
    let labels = || {
        Dimension::BOTH
            .into_iter()
            .flat_map(|dimension| draft.labels(dimension).iter())
            .chain(merged())
    };
    let is_unknown = |(_, name): &(&str, &str)| {
        !labels().any(|label| label == *name || is_listed(label, name.trim()))
            && !(0..header.width()).any(|column| header.name(column) == *name)
    };
    let parts = recipe
        .merges
        .iter()
        .flat_map(|merge| merge.parts())
        .map(|name| ("--merge", name));
    match parts
        .chain(recipe.drop.iter().map(|name| ("--drop", name.as_str())))
        .find(is_unknown)
    {
        Some((option, name)) => {
            let streams = listed(draft.labels(Dimension::Streams).iter(), 20);
            Err(ReadError::new(format!(
                "{option}: no row or stream is called {}; the streams are {streams}",
                quoted(name)
            )))
        }
        None => Ok(()),
    }
}

pub(crate) fn by_names(
    mut draft: Draft,
    recipe: &Recipe,
    notices: &mut Notices,
) -> Result<Draft, ReadError> {
    let dropped = recipe.drop.join(",");
    for dimension in Dimension::BOTH {
        for merge in &recipe.merges {
            let labels = draft.labels(dimension);
            let Some(first) = labels.iter().position(|label| merge.takes(label)) else {
                continue;
            };
            let first = labels
                .iter()
                .position(|label| label == merge.name)
                .map_or(first, |named| named.min(first));
            let mut names = Labels::default();
            let mut places = Vec::new();
            for (line, label) in labels.iter().enumerate() {
                let is_part = merge.takes(label) || label == merge.name;
                places.push(Some(if is_part && line > first {
                    first
                } else {
                    names.len()
                }));
                if !is_part || line == first {
                    names.push(if is_part { &merge.name } else { label });
                }
            }
            draft = draft.regrouped(dimension, names, &places, None);
        }
        let asked = |label: &str| {
            (!dropped.is_empty() && is_listed(&dropped, label)).then_some(Reason::Asked)
        };
        let kept = leave_out(
            draft.labels(dimension).iter().map(asked).enumerate(),
            Part::Row,
            usize::to_string,
            notices,
        );
        if kept.is_empty() {
            return Err(ReadError::new(
                "nothing to draw: --drop leaves out everything; name fewer",
            ));
        }
        draft = draft.select(dimension, &kept);
    }
    Ok(draft)
}

pub(crate) fn by_size(mut draft: Draft, recipe: &Recipe, notices: &mut Notices) -> Draft {
    if recipe.transpose {
        draft = draft.transposed();
    }
    for (dimension, top, noun, option) in [
        (Dimension::Streams, recipe.top, "stream", "--top"),
        (Dimension::Rows, recipe.top_rows, "row", "--top-rows"),
    ] {
        let Some(top) = top.filter(|&top| top < draft.count(dimension)) else {
            continue;
        };
        let rest = counted(draft.count(dimension) - top, noun);
        let done = match recipe.aggregation {
            _ if recipe.no_other => format!("left out the smallest {rest}"),
            Aggregation::Sum => format!("summed {rest} as \"{OTHER}\""),
            other => format!("took the {} of {rest} as \"{OTHER}\"", other.name()),
        };
        let overriding = if dimension == Dimension::Streams {
            Override::AllStreams
        } else {
            Override::AllRows
        };
        notices
            .add(
                Rank::Dropped,
                format!("{done}; {option} sets how many stay"),
            )
            .overridden_by(overriding);
        draft = largest(draft, dimension, top, !recipe.no_other);
    }
    draft
}

/// Keeps the largest in their order, and may sum the rest as "Other". The file's own "Other" joins
/// that.
fn largest(draft: Draft, dimension: Dimension, count: usize, has_other: bool) -> Draft {
    let labels = draft.labels(dimension);
    let mut sizes = draft.totals(dimension);
    for (_, size) in labels
        .iter()
        .zip(&mut sizes)
        .filter(|(label, _)| *label == OTHER)
    {
        *size = -1.0;
    }
    let mut ranked: Vec<_> = (0..labels.len()).collect();
    ranked.sort_by(|&a, &b| sizes[b].total_cmp(&sizes[a]));
    ranked.truncate(count);
    ranked.sort_unstable();
    let names = ranked
        .iter()
        .map(|&line| labels.get(line))
        .chain(has_other.then_some(OTHER))
        .collect();
    let places: Vec<_> = (0..labels.len())
        .map(|line| {
            ranked
                .binary_search(&line)
                .ok()
                .or(has_other.then_some(count))
        })
        .collect();
    draft.regrouped(dimension, names, &places, None)
}

/// Returns the finished table. `keeps_gaps` says that its rows of only zeros are drawn.
pub(crate) fn table(
    mut draft: Draft,
    keeps_gaps: bool,
    notices: &mut Notices,
) -> Result<(Table, Option<Vec<Span>>), ReadError> {
    // Records with neither a time nor a value are no period.
    let blank = draft
        .labels(Dimension::Rows)
        .iter()
        .take_while(|_| keeps_gaps)
        .position(|label| label == super::keys::BLANK_KEY);
    if let Some(blank) = blank.filter(|&row| draft.totals(Dimension::Rows)[row] == 0.0) {
        let rest: Vec<_> = (0..draft.count(Dimension::Rows))
            .filter(|&row| row != blank)
            .collect();
        draft = draft.select(Dimension::Rows, &rest);
    }
    if let Some((count, [row, stream])) = draft.negatives() {
        let cells = counted(count, "cell");
        let row = quoted(row);
        let stream = quoted(stream);
        notices.add(
            Rank::Values,
            format!(
                "drew {cells} that ended below zero as zero, from {stream} in {row} (--negative \
                 net)"
            ),
        );
    }
    let (table, spans) = draft.into_table();
    if table.total() == 0.0 {
        return Err(ReadError::new(
            "nothing to draw: every value is zero or blank, so no cell has an area",
        ));
    }
    // Only a sum can be out of range by now, and only if the grand total is.
    let largest = *WEIGHT_RANGE.end();
    if let Some(column) = (0..table.columns()).find(|&column| {
        table.total() > largest && table.column(column).iter().any(|&value| value > largest)
    }) {
        return Err(ReadError::new(format!(
            "a sum in {} is above 1e100; change the unit",
            quoted(table.column_label(column))
        )));
    }
    let empty_rows = || {
        (0..table.rows())
            .filter(|&row| table.row_sums()[row] == 0.0)
            .map(|row| table.row_label(row))
    };
    let count = empty_rows().count();
    if count > 0 && !keeps_gaps {
        notices.add(
            Rank::Skipped,
            format!(
                "left out {} of only zeros: {}",
                counted(count, "row"),
                listed(empty_rows(), 3)
            ),
        );
    }
    Ok((table.with_gaps(keeps_gaps && count > 0), spans))
}
