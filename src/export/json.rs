//! The layout as JSON, which is also the saved view. `docs/files.md` describes the format.

use std::io::{self, Write};

use serde::{Deserialize, Serialize};

use crate::order::sections::{dividers_of, section_of};
use crate::solve::options::{Orders, Solver};
use crate::support::text::acts_on_display;
use crate::table::{Labels, Unit};
use crate::view::{Arrangement, ByLabel, Item, Notes, Scene, SolverSettings};

/// The newest version. A view is written with the oldest that can hold it.
pub(super) const VERSION: u64 = 4;

/// The two long lists have one form for reading and another for writing.
#[derive(Serialize, Deserialize)]
pub(super) struct SavedFile<Columns, Rows> {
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
    #[serde(default)]
    mismatch: f64,
    pub proven: bool,
    pub order_proven: Option<bool>,
    pub stream_order_proven: Option<bool>,
    pub lower_bound: Option<f64>,
    pub columns: Columns,
    pub rows: Rows,
    pub view: Option<SavedView>,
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
pub(super) struct SavedView {
    pub corner: String,
    /// What the values are, and then each condition on them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub heading: Vec<String>,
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
    #[serde(default, skip_serializing_if = "is_default")]
    pub heights_are_lines: bool,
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
    /// The places among the drawn items that have a divider above them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub dividers: Vec<usize>,
    /// The dividers as places in `order`, where undrawn items make that differ.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub dividers_in_order: Option<Vec<usize>>,
    pub heights: SavedHeights,
    pub undrawn: Vec<Undrawn>,
    /// Where colours do not follow the file's order: the names that have had one, in the order of
    /// the palette.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub palette: Option<Labels>,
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
        let layout = self.0.layout();
        let table = self.0.layout().table();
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

impl SavedAxis {
    /// Saves the first `count` items, which are those that the table has.
    fn of(arranged: ByLabel, count: usize, dividers: Vec<usize>, undrawn: Vec<Undrawn>) -> Self {
        let ByLabel {
            labels: _,
            mut items,
            is_ordered: _,
            is_proportional,
            palette,
        } = arranged;
        items.resize(count, Item::default());
        let mut order: Vec<usize> = (0..count).collect();
        order.sort_by_key(|&index| items[index].place);
        let heights = match items.iter().map(|item| item.height).collect() {
            Some(heights) => SavedHeights::Explicit(heights),
            None if is_proportional => SavedHeights::Proportional,
            None => SavedHeights::Uniform,
        };
        let hidden = (0..count).filter(|&index| items[index].is_hidden).collect();
        let in_order = dividers_of(order.iter().map(|&index| items[index].section));
        let dividers_in_order = (in_order != dividers).then_some(in_order);
        Self {
            order,
            hidden,
            dividers,
            dividers_in_order,
            heights,
            undrawn,
            palette,
        }
    }

    /// Returns the dividers as places in `order`.
    pub fn all_dividers(&self) -> &[usize] {
        self.dividers_in_order.as_ref().unwrap_or(&self.dividers)
    }

    /// Returns the arrangement that was saved. The axis must have been checked against the labels.
    pub fn by_label(self, labels: &Labels) -> ByLabel {
        let mut items = vec![Item::default(); labels.len()];
        for (place, &index) in self.order.iter().enumerate() {
            items[index].place = place;
            items[index].section = section_of(self.all_dividers(), place);
            if let SavedHeights::Explicit(heights) = &self.heights {
                items[index].height = Some(heights[index]);
            }
        }
        for index in self.hidden {
            items[index].is_hidden = true;
        }
        ByLabel {
            labels: labels.clone(),
            items,
            is_ordered: true,
            is_proportional: matches!(self.heights, SavedHeights::Proportional),
            palette: self.palette,
        }
    }
}

impl SavedView {
    fn of(scene: &Scene, heading: &[String]) -> Self {
        let Scene { view, solution, .. } = scene;
        let source = view.source();
        // Every field is named, so that a new setting does not compile until it is saved or passed
        // over.
        let Arrangement {
            transposed,
            rows,
            streams,
            settings,
            mut notes,
        } = view.arrangement();
        notes.heading.clear();
        let SolverSettings {
            // The file has it beside the layout.
            solver: _,
            max_excess,
            total_height,
            min_height,
            line_floor,
            heights_are_lines,
            shares,
            skips_gaps,
            lines: _,
            // These three only steer a later search or sort.
            time_limit: _,
            seed: _,
            date_order: _,
        } = settings;

        let is_drawn = view.drawn_mask();
        let undrawn_row = |index: usize| Undrawn {
            index,
            label: source.row_label(index).into(),
            values: source.row(index).collect(),
        };
        let undrawn_rows = (0..source.rows())
            .filter(|&row| !is_drawn[row])
            .map(undrawn_row);
        let undrawn_column = |&index: &usize| Undrawn {
            index,
            label: source.column_label(index).into(),
            values: source.column(index).to_vec(),
        };
        let undrawn_columns = view.streams.hidden.iter().map(undrawn_column);
        let real_values = |&row: &usize| {
            solution
                .streams
                .iter()
                .map(|&stream| source.value(row, stream))
                .collect()
        };
        let (unit, bytes) = match source.unit() {
            Unit::Bytes(block) => (Unit::Plain, Some(block)),
            unit => (unit, None),
        };
        Self {
            corner: source.corner().into(),
            heading: heading.to_vec(),
            transposed,
            unit,
            bytes,
            gaps: view.has_gaps() && !skips_gaps,
            values: shares.then(|| solution.rows.iter().map(real_values).collect()),
            max_excess,
            total_height,
            min_height,
            line_floor,
            heights_are_lines,
            lines: settings.lines_in_use(),
            searched: view.claim().goal,
            notes,
            rows: SavedAxis::of(
                rows,
                source.rows(),
                scene.dividers.clone(),
                undrawn_rows.collect(),
            ),
            columns: SavedAxis::of(
                streams,
                source.columns(),
                view.streams.dividers_among(&solution.streams),
                undrawn_columns.collect(),
            ),
        }
    }

    /// Returns the oldest version that can hold the view, its solver aside.
    fn version(&self) -> u64 {
        let is_similar = self
            .searched
            .is_some_and(|goal| [goal.rows, goal.streams].contains(&crate::Order::Similar));
        if !self.rows.all_dividers().is_empty() || !self.columns.all_dividers().is_empty() {
            4
        } else if self.gaps || self.values.is_some() || is_similar || !is_default(&self.notes) {
            3
        } else {
            1
        }
    }
}

pub(crate) fn write(out: &mut dyn Write, scene: &Scene, heading: &[String]) -> io::Result<()> {
    let Scene {
        solution, measures, ..
    } = scene;
    let layout = scene.layout();
    let view = SavedView::of(scene, heading);
    let [order_proven, stream_order_proven] = scene.view.claim().proven;
    let file = SavedFile {
        version: view.version().max(scene.solver().view_version()),
        solver: scene.solver(),
        width: layout.width(),
        height: layout.height(),
        total_weight: layout.table().total(),
        excess_area: measures.excess_area,
        excess_ratio: measures.excess_ratio,
        splits: measures.splits,
        breaks: measures.breaks,
        oversize_ratio: measures.oversize_ratio,
        mismatch: scene.mismatch[0],
        proven: solution.proven,
        order_proven,
        stream_order_proven,
        lower_bound: solution.lower_bound,
        columns: layout.table().column_labels(),
        rows: LazyRows(scene),
        view: Some(view),
    };
    file.serialize(&mut serde_json::Serializer::with_formatter(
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
