//! Opening a saved view. The layout is taken as it was saved, and checked rather than trusted.

use std::io::{BufReader, Read};

use super::bounded::Bounded;
use super::json::{SavedAxis, SavedFile, SavedHeights, SavedView, VERSION};
use super::lists::{Names, Rows};
use crate::layout::{Layout, Measures};
use crate::solve::options::Solver;
use crate::solve::{Problem, Solved, greedy};
use crate::table::Table;
use crate::view::{Arrangement, Claim, Notes, RowHeights, Scene, SolverSettings, View};

pub(crate) fn read(source: impl Read) -> Result<Scene, String> {
    let damaged = |why: String| {
        format!("the saved view is damaged ({why}); save it again, or open the table itself")
    };
    let mut source = Bounded::new(source);
    let document =
        serde_json::from_reader::<_, SavedFile<Names, Rows>>(BufReader::new(&mut source));
    // A newer file may differ in any other way, so its version is looked for even if it does not
    // parse.
    match (
        document
            .as_ref()
            .map(|document| document.version)
            .ok()
            .or_else(|| source.version()),
        document,
    ) {
        (Some(version), _) if version > VERSION => Err(format!(
            "this view has format version {version}, newer than the {VERSION} read here; update \
             streamtable"
        )),
        (Some(1..), Ok(document)) => restore(document).map_err(damaged),
        (version, Err(error)) if version.is_some() || !error.is_data() => {
            Err(damaged(error.to_string()))
        }
        _ => Err("this JSON is no saved view, as it has no \"version\"; save it again".into()),
    }
}

fn restore(mut document: SavedFile<Names, Rows>) -> Result<Scene, String> {
    let values = document.rows.labels.iter().enumerate().map(|(row, label)| {
        (
            label,
            document
                .rows
                .cells_of(row)
                .iter()
                .map(|cell| cell.value)
                .collect::<Vec<_>>(),
        )
    });
    let drawn = Table::new(document.columns.0.iter(), values).map_err(|error| error.to_string())?;
    let claim = Claim {
        proven: [document.order_proven, document.stream_order_proven],
        goal: document.view.as_ref().and_then(|view| view.searched),
    };
    let mut view = match document.view.take() {
        Some(arrangement) => restore_view(&drawn, arrangement, document.solver)?,
        None => {
            let mut view = View::new(drawn.clone());
            let heights = document.rows.heights.iter().copied();
            view.rows.heights = RowHeights::Explicit(heights.clone().collect());
            // Without its settings, a packed layout's own excess stands for its budget.
            view.settings.max_excess =
                Some(document.width * heights.clone().sum::<f64>() / drawn.total() - 1.0)
                    .filter(|&excess| document.solver == Solver::Packed && excess > 1e-9)
                    .unwrap_or(0.0);
            view.settings.total_height =
                (document.solver == Solver::Integer).then(|| heights.sum());
            view
        }
    };
    view.settings.solver = document.solver;
    let view = view.with_claim(claim);
    let request = view.request().map_err(|error| error.to_string())?;
    if (request.rows.len(), request.streams.len()) != (drawn.rows(), drawn.columns()) {
        return Err("the rows and columns that are drawn are not those of the view".into());
    }
    let layout = restore_layout(&document, request.problem.table.clone())?;
    Ok(request.show(checked(layout, &document, &request.problem)?))
}

/// Checks a saved layout. A layout that its solver cannot have made is refused, and a proof that it
/// does not bear out is dropped.
fn checked(
    layout: Layout,
    document: &SavedFile<Names, Rows>,
    problem: &Problem,
) -> Result<Solved, String> {
    let Measures {
        splits,
        excess_ratio,
        ..
    } = layout.measures();
    let is_near = |other: f64| (excess_ratio - other).abs() <= 1e-5 * (1.0 + excess_ratio);
    let is_possible = match document.solver {
        Solver::Packed => excess_ratio <= problem.max_excess + 1e-6 * (1.0 + excess_ratio),
        Solver::Integer => {
            splits == 0 && layout.heights().iter().all(|height| height.fract() == 0.0)
        }
        _ => splits == 0,
    };
    if !is_possible {
        return Err(format!("{} gives no such layout", document.solver.name()));
    }
    let lower_bound = document
        .lower_bound
        .filter(|&bound| bound <= excess_ratio || is_near(bound));
    let is_borne_out = match document.solver {
        Solver::Optimal | Solver::Gp | Solver::Integer => lower_bound.is_some_and(is_near),
        Solver::Heuristic => is_near(0.0),
        Solver::Packed => splits <= 1 || problem.max_excess == 0.0,
        _ => is_near(greedy::layout(layout.table(), layout.heights().to_vec()).excess_ratio()),
    };
    Ok(Solved {
        layout,
        proven: document.proven && is_borne_out,
        lower_bound,
    })
}

fn restore_layout(document: &SavedFile<Names, Rows>, table: Table) -> Result<Layout, String> {
    let rows = &document.rows;
    let cells = || {
        (0..document.columns.0.len()).flat_map(|column| {
            (0..rows.heights.len()).map(move |row| (row, &rows.cells_of(row)[column]))
        })
    };
    let mut layout = Layout::new(
        table,
        rows.heights.clone(),
        cells().map(|(_, cell)| cell.left).collect(),
        document.width,
    );
    if document.solver == Solver::Gp {
        layout = layout.stretched_to(cells().map(|(_, cell)| cell.right).collect());
    } else if let Some((row, _)) = cells().find(|(row, cell)| {
        (cell.right - cell.left - cell.value / rows.heights[*row]).abs() > 1e-6 * document.width
    }) {
        return Err(format!(
            "a cell in row {:?} does not have its value as its area",
            rows.labels.get(row)
        ));
    }
    layout.check().map_err(|violation| violation.to_string())?;
    Ok(layout)
}

fn restore_view(drawn: &Table, saved: SavedView, solver: Solver) -> Result<View, String> {
    let real = saved.values.as_ref().map(|values| {
        Table::new(
            drawn.column_labels().iter(),
            drawn.row_labels().iter().zip(values),
        )
    });
    let real = real.transpose().map_err(|error| error.to_string())?;
    let shares = real.is_some();
    let drawn = real.as_ref().unwrap_or(drawn);
    let row_count = saved.rows.order.len();
    let column_count = saved.columns.order.len();
    let (rows, row_labels) = restore_items(&saved.rows, drawn.row_labels().iter(), column_count)?;
    let (columns, column_labels) =
        restore_items(&saved.columns, drawn.column_labels().iter(), row_count)?;
    let mut values = vec![vec![0.0; column_count]; row_count];
    for (drawn_row, &row) in rows.iter().enumerate() {
        for (value, &column) in drawn.row(drawn_row).zip(&columns) {
            values[row][column] = value;
        }
    }
    for column in &saved.columns.undrawn {
        for (row, &value) in values.iter_mut().zip(&column.values) {
            row[column.index] = value;
        }
    }
    for row in &saved.rows.undrawn {
        values[row.index].clone_from(&row.values);
    }
    let source = Table::new(column_labels, row_labels.into_iter().zip(values))
        .map_err(|error| error.to_string())?;

    let unit = saved.bytes.map_or(saved.unit, crate::table::Unit::Bytes);
    let source = source
        .with_corner(&saved.corner)
        .with_unit(unit)
        .with_gaps(saved.gaps);
    let arrangement = Arrangement {
        transposed: saved.transposed,
        rows: saved.rows.by_label(source.row_labels()),
        streams: saved.columns.by_label(source.column_labels()),
        settings: SolverSettings {
            solver,
            shares,
            max_excess: saved.max_excess,
            total_height: saved.total_height,
            min_height: saved.min_height,
            line_floor: saved.line_floor,
            heights_are_lines: saved.heights_are_lines,
            lines: saved.lines,
            ..SolverSettings::default()
        },
        notes: Notes {
            heading: saved.heading,
            ..saved.notes
        },
    };
    let file_table = if saved.transposed {
        source.transposed()
    } else {
        source
    };
    let view = arrangement.lay_on(&file_table);
    if view.drawn_rows() == rows && view.streams.shown().eq(columns) {
        Ok(view)
    } else {
        Err("what is hidden is not what is undrawn".into())
    }
}

/// Checks an axis. Gives the file's index of each drawn item, and all labels in file order.
fn restore_items<'a>(
    axis: &'a SavedAxis,
    drawn: impl ExactSizeIterator<Item = &'a str>,
    across: usize,
) -> Result<(Vec<usize>, Vec<&'a str>), String> {
    let misfit = || {
        "the order, heights, dividers or hidden items under \"view\" do not fit the table"
            .to_owned()
    };
    if !is_sound(axis, across) {
        return Err(misfit());
    }
    let mut labels = vec![None; axis.order.len()];
    for item in &axis.undrawn {
        labels[item.index] = Some(item.label.as_str());
    }
    let drawn_items: Vec<_> = axis
        .order
        .iter()
        .copied()
        .filter(|&item| labels[item].is_none())
        .collect();
    if drawn_items.len() != drawn.len() {
        return Err(misfit());
    }
    for (&item, label) in drawn_items.iter().zip(drawn) {
        labels[item] = Some(label);
    }
    Ok((drawn_items, labels.into_iter().flatten().collect()))
}

/// Returns whether the order has each item once, and all else is about those items. Each has
/// `across` values.
fn is_sound(axis: &SavedAxis, across: usize) -> bool {
    let count = axis.order.len();
    let mut sorted = axis.order.clone();
    sorted.sort_unstable();
    let has_heights = match &axis.heights {
        SavedHeights::Explicit(heights) => {
            heights.len() == count && heights.iter().all(|&height| height > 0.0)
        }
        _ => true,
    };
    sorted.into_iter().eq(0..count)
        && has_heights
        && axis
            .all_dividers()
            .is_sorted_by(|above, below| above < below)
        && axis
            .all_dividers()
            .iter()
            .all(|place| (1..count).contains(place))
        && axis.hidden.iter().all(|&item| item < count)
        && axis
            .undrawn
            .iter()
            .all(|item| item.index < count && item.values.len() == across)
}
