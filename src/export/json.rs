//! The layout as JSON, which is also the saved view. `docs/files.md` describes the format.

use std::io::{self, Write};

use serde::{Deserialize, Serialize};

use crate::solve::options::{Orders, Solver};
use crate::support::text::acts_on_display;
use crate::table::Unit;
use crate::view::{Axis, Notes, RowHeights, Scene};

/// The newest version. A view is written with the oldest that can hold it.
pub(super) const VERSION: u64 = 3;

/// The two long lists have one form for reading and another for writing.
#[derive(Serialize, Deserialize)]
pub(super) struct Document<Columns, Rows> {
    pub version: u64,
    pub solver: Solver,
    pub width: f64,
    height: f64,
    total_weight: f64,
    excess_area: f64,
    excess_ratio: f64,
    splits: usize,
    #[serde(default)]
    breaks: usize,
    #[serde(default)]
    oversize_ratio: f64,
    pub proven: bool,
    pub order_proven: Option<bool>,
    pub stream_order_proven: Option<bool>,
    pub lower_bound: Option<f64>,
    pub columns: Columns,
    pub rows: Rows,
    pub view: Option<Arrangement>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Row {
    pub label: String,
    pub height: f64,
    pub cells: Vec<Cell>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Cell {
    pub value: f64,
    pub left: f64,
    pub right: f64,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// What the layout alone does not tell.
#[derive(Serialize, Deserialize)]
pub(super) struct Arrangement {
    pub corner: String,
    pub transposed: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub unit: Unit,
    /// How many bytes a value of 1 is, if the values are sizes.
    #[serde(default, skip_serializing_if = "is_default")]
    pub bytes: Option<u32>,
    /// Rows of only zeros keep their place.
    #[serde(default, skip_serializing_if = "is_default")]
    pub gaps: bool,
    /// Where the layout is of shares, the values of its rows.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub values: Option<Vec<Vec<f64>>>,
    pub max_excess: f64,
    pub total_height: Option<f64>,
    pub min_height: Option<f64>,
    pub line_floor: bool,
    pub lines: Option<u16>,
    /// The searches that the orders came from.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub searched: Option<Orders>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub notes: Notes,
    pub rows: SavedAxis,
    pub columns: SavedAxis,
}

#[derive(Serialize, Deserialize)]
pub(super) struct SavedAxis {
    /// The place in the file of each item, drawn or not, in drawing order.
    pub order: Vec<usize>,
    pub hidden: Vec<usize>,
    pub heights: SavedHeights,
    pub undrawn: Vec<Undrawn>,
    /// Where colours do not follow the file's order: the names that have had one, in the order of the palette.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub palette: Option<Vec<String>>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum SavedHeights {
    Uniform,
    Proportional,
    #[serde(untagged)]
    Explicit(Vec<f64>),
}

/// A row or column that is not in the layout, with all its values in file order.
#[derive(Serialize, Deserialize)]
pub(super) struct Undrawn {
    pub index: usize,
    pub label: String,
    pub values: Vec<f64>,
}

struct LazyRows<'a>(&'a Scene);

impl Serialize for LazyRows<'_> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (layout, table) = (self.0.layout(), self.0.layout().table());
        serializer.collect_seq((0..table.rows()).map(|row| {
            let cell = |(column, value)| Cell {
                value,
                left: layout.left(row, column),
                right: layout.right(row, column),
            };
            Row {
                label: table.row_label(row).into(),
                height: layout.heights()[row],
                cells: table.row(row).enumerate().map(cell).collect(),
            }
        }))
    }
}

fn save_axis(
    axis: &Axis,
    labels: &crate::table::Labels,
    undrawn: impl Iterator<Item = Undrawn>,
) -> SavedAxis {
    let heights = match &axis.heights {
        RowHeights::Uniform => SavedHeights::Uniform,
        RowHeights::Proportional => SavedHeights::Proportional,
        RowHeights::Explicit(heights) => SavedHeights::Explicit(heights.iter().copied().collect()),
    };
    SavedAxis {
        order: axis.order.iter().copied().collect(),
        hidden: axis.hidden.iter().copied().collect(),
        heights,
        undrawn: undrawn.collect(),
        palette: axis
            .hues
            .as_ref()
            .filter(|hues| hues.owners != *labels)
            .map(|hues| hues.owners.iter().map(String::from).collect()),
    }
}

pub(crate) fn write(out: &mut dyn Write, scene: &Scene) -> io::Result<()> {
    let Scene {
        view,
        solution,
        measures,
        ..
    } = scene;
    let (layout, source, settings) = (scene.layout(), &view.source, &view.settings);
    let row = |index: usize| Undrawn {
        index,
        label: source.row_label(index).into(),
        values: source.row(index).collect(),
    };
    let column = |&index: &usize| Undrawn {
        index,
        label: source.column_label(index).into(),
        values: source.column(index).to_vec(),
    };
    let gaps = source.has_gaps() && !settings.skips_gaps;
    let is_similar = view
        .claim()
        .goal
        .is_some_and(|goal| [goal.rows, goal.streams].contains(&crate::Order::Similar));
    let needs_third = gaps || settings.shares || is_similar || !is_default(&*view.notes);
    let real = |&row: &usize| {
        solution
            .streams
            .iter()
            .map(|&stream| source.value(row, stream))
            .collect()
    };
    let bytes = if let Unit::Bytes(block) = source.unit() {
        Some(block)
    } else {
        None
    };
    let document = Document {
        version: settings
            .solver
            .view_version()
            .max(if needs_third { 3 } else { 1 }),
        solver: settings.solver,
        width: layout.width(),
        height: layout.height(),
        total_weight: layout.table().total(),
        excess_area: measures.excess_area,
        excess_ratio: measures.excess_ratio,
        splits: measures.splits,
        breaks: measures.breaks,
        oversize_ratio: measures.oversize_ratio,
        proven: solution.proven,
        order_proven: solution.order_proven,
        stream_order_proven: solution.stream_order_proven,
        lower_bound: solution.lower_bound,
        columns: Vec::from_iter(layout.table().column_labels().iter()),
        rows: LazyRows(scene),
        view: Some(Arrangement {
            corner: source.corner().into(),
            transposed: view.transposed,
            unit: if bytes.is_some() {
                Unit::Plain
            } else {
                source.unit()
            },
            bytes,
            gaps,
            values: settings
                .shares
                .then(|| solution.rows.iter().map(real).collect()),
            max_excess: settings.max_excess,
            total_height: settings.total_height,
            min_height: settings.min_height,
            line_floor: settings.line_floor,
            lines: settings.lines.filter(|_| settings.follows_lines()),
            notes: Notes::clone(&view.notes),
            searched: view.claim().goal,
            rows: save_axis(
                &view.rows,
                source.row_labels(),
                (0..source.rows())
                    .filter(|&row| !view.is_drawn(row))
                    .map(row),
            ),
            columns: save_axis(
                &view.streams,
                source.column_labels(),
                view.streams.hidden.iter().map(column),
            ),
        }),
    };
    document.serialize(&mut serde_json::Serializer::with_formatter(
        &mut *out,
        RowPerLine::default(),
    ))?;
    writeln!(out)
}

/// Starts a line for each top-level field and for each object in a top-level list, and escapes
/// the control characters that JSON allows bare but a terminal would act on.
#[derive(Default)]
struct RowPerLine {
    depth: usize,
}

impl serde_json::ser::Formatter for RowPerLine {
    fn begin_object<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.depth += 1;
        out.write_all(if self.depth == 2 { b"\n    {" } else { b"{" })
    }

    fn end_object<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.depth -= 1;
        out.write_all(if self.depth == 0 { b"\n}" } else { b"}" })
    }

    fn begin_object_key<W: ?Sized + Write>(
        &mut self,
        out: &mut W,
        is_first: bool,
    ) -> io::Result<()> {
        out.write_all(if is_first { b"" } else { b"," })?;
        out.write_all(if self.depth == 1 { b"\n  " } else { b"" })
    }

    fn begin_object_value<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(if self.depth == 1 { b": " } else { b":" })
    }

    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        out: &mut W,
        fragment: &str,
    ) -> io::Result<()> {
        if !fragment.contains(acts_on_display) {
            return out.write_all(fragment.as_bytes());
        }
        fragment.chars().try_for_each(|c| {
            if acts_on_display(c) {
                write!(out, "\\u{:04x}", u32::from(c))
            } else {
                write!(out, "{c}")
            }
        })
    }
}
