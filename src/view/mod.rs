//! A table as the user has arranged it: what the viewer edits, undoes and saves.

mod advice;
mod arrangement;
mod auto;
mod axis;
mod claim;
mod command_line;
mod look;
mod notes;
mod options;
mod request;
mod scene;
pub(crate) mod status;

use std::sync::{Arc, OnceLock};
use std::time::Duration;

use serde::{Deserialize, Serialize};

pub(crate) use advice::{Diagnosis, MoveAdvice, Remedy};
pub(crate) use arrangement::{Arrangement, ByLabel, Item};

pub(crate) use axis::{Axis, Hues, RowHeights};
pub(crate) use claim::Claim;
pub(crate) use command_line::CommandLine;
pub(crate) use notes::Notes;
pub(crate) use options::ViewOptions;
pub(crate) use request::SolveRequest;
pub(crate) use scene::Scene;

use crate::solution::heights_by_row;
use crate::solve::SolveError;
use crate::solve::options::{Heights, Order, Orders, Solver};
use crate::table::{Dimension, Labels, Table, pick};

/// A view is cheap to clone, and a clone shares all that a change leaves alone, so undo keeps views
/// whole.
///
/// Its *source* is the table the way up that it is drawn, with every row and stream in file order.
#[derive(Debug, Clone)]
pub(crate) struct View {
    file_table: Table,
    /// The file's table transposed. That takes a while, so it is left to whichever thread first
    /// needs it.
    turned_table: Arc<OnceLock<Table>>,
    pub transposed: bool,
    pub rows: Axis,
    pub streams: Axis,
    pub settings: SolverSettings,
    pub notes: Arc<Notes>,
    proof: Option<Arc<claim::Proof>>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct SolverSettings {
    pub solver: Solver,
    pub max_excess: f64,
    pub total_height: Option<f64>,
    pub min_height: Option<f64>,
    /// Keep every row at least a line tall.
    pub line_floor: bool,
    /// Once `+` or `-` has made the heights lines, a height of 1 is one line however few lines
    /// there are.
    pub heights_are_lines: bool,
    /// Scale each row to 100.
    pub shares: bool,
    /// Leave out periods with no records, as their rows are no longer in time order.
    pub skips_gaps: bool,
    /// The lines of the plot, where there is one: `integer` and `line_floor` go by them.
    pub lines: Option<u16>,
    pub time_limit: Option<Duration>,
    pub seed: u64,
    pub date_order: Option<crate::DateOrder>,
}

impl SolverSettings {
    /// Returns the plot's lines if the layout depends on them.
    pub fn lines_in_use(&self) -> Option<u16> {
        let is_whole = self.solver == Solver::Integer && self.total_height.is_none();
        let has_floor = self.line_floor && self.solver != Solver::Packed;
        self.lines.filter(|_| is_whole || has_floor)
    }
}

impl View {
    pub fn new(file_table: Table) -> Self {
        Self {
            rows: Axis::new(file_table.rows()),
            streams: Axis::new(file_table.columns()),
            file_table,
            turned_table: Arc::default(),
            transposed: false,
            settings: SolverSettings::default(),
            notes: Arc::default(),
            proof: None,
        }
    }

    /// Returns the table the way up that its file has it.
    pub fn file_table(&self) -> &Table {
        &self.file_table
    }

    /// Returns the table the way up that it is drawn. This may have to transpose it, so keys use
    /// `row_labels`, `stream_labels` and `value` instead.
    pub fn source(&self) -> &Table {
        if self.transposed {
            self.turned_table
                .get_or_init(|| self.file_table.transposed())
        } else {
            &self.file_table
        }
    }

    pub fn row_labels(&self) -> &Labels {
        if self.transposed {
            self.file_table.column_labels()
        } else {
            self.file_table.row_labels()
        }
    }

    pub fn stream_labels(&self) -> &Labels {
        if self.transposed {
            self.file_table.row_labels()
        } else {
            self.file_table.column_labels()
        }
    }

    pub fn value(&self, row: usize, stream: usize) -> f64 {
        if self.transposed {
            self.file_table.value(stream, row)
        } else {
            self.file_table.value(row, stream)
        }
    }

    pub fn axis_mut(&mut self, dimension: Dimension) -> &mut Axis {
        match dimension {
            Dimension::Rows => &mut self.rows,
            Dimension::Streams => &mut self.streams,
        }
    }

    pub fn labels(&self, dimension: Dimension) -> &Labels {
        match dimension {
            Dimension::Rows => self.row_labels(),
            Dimension::Streams => self.stream_labels(),
        }
    }

    /// Sets the rows' heights. Explicit heights are in file order.
    pub fn set_heights(&mut self, heights: &Heights) -> Result<(), SolveError> {
        self.rows.heights = match heights {
            Heights::Uniform => RowHeights::Uniform,
            Heights::Proportional => RowHeights::Proportional,
            Heights::Explicit(heights) => {
                RowHeights::Explicit(heights_by_row(self.source(), heights)?.into())
            }
        };
        Ok(())
    }

    pub fn with_solver(&self, solver: Solver) -> Self {
        let mut view = self.clone();
        view.settings.solver = solver;
        view
    }

    /// Returns whether the two draw the same table the same way up.
    pub fn has_source_of(&self, other: &Self) -> bool {
        self.file_table.is(&other.file_table) && self.transposed == other.transposed
    }

    /// Returns whether the two have the same order, hiding and heights.
    pub fn has_axes_of(&self, other: &Self) -> bool {
        self.transposed == other.transposed
            && self.rows == other.rows
            && self.streams == other.streams
    }

    /// Returns whether the two have the same axes and settings, whatever their values and their
    /// screens.
    pub fn is_arranged_as(&self, other: &Self) -> bool {
        let settings = |view: &Self| SolverSettings {
            lines: None,
            ..view.settings
        };
        settings(self) == settings(other) && self.has_axes_of(other)
    }

    /// Returns whether the two are sure to draw the same rows in the same order. This is quick to
    /// tell.
    pub fn draws_rows_of(&self, other: &Self) -> bool {
        self.has_source_of(other)
            && self.rows.order.ptr_eq(&other.rows.order)
            && self.rows.hidden == other.rows.hidden
            && self.streams.hidden == other.streams.hidden
            && self.keeps_gaps() == other.keeps_gaps()
    }

    /// Returns whether a solver is given the same problem by both.
    pub fn has_layout_of(&self, other: &Self) -> bool {
        self.has_source_of(other)
            && self.settings.lines_in_use() == other.settings.lines_in_use()
            && self.is_arranged_as(other)
    }

    pub fn transpose(&mut self) {
        std::mem::swap(&mut self.rows, &mut self.streams);
        self.transposed = !self.transposed;
        let notes = Arc::make_mut(&mut self.notes);
        std::mem::swap(&mut notes.highlight, &mut notes.highlight_if_turned);
    }

    /// Returns the same arrangement of a new version of the file, matched by label.
    pub fn rebased(&self, file_table: &Table) -> Self {
        if self.file_table.is(file_table) {
            self.clone()
        } else {
            self.arrangement().lay_on(file_table)
        }
    }

    /// Carries the arrangement over to another table from the same file, which is drawn the way up
    /// that it is.
    pub fn recast(&self, table: &Table) -> Self {
        let mut view = self.rebased(table);
        if view.transposed {
            view.transpose();
        }
        if !view.has_area() {
            view.show_all();
        }
        view
    }

    /// Returns the same picture of a file in which each row has moved to its place. The view is not
    /// transposed.
    pub fn renumbered(&self, places: &[usize]) -> Self {
        let mut rows = vec![0; places.len()];
        for (row, &place) in places.iter().enumerate() {
            rows[place] = row;
        }
        let mut view = self.with_table(self.file_table.select_rows(&rows));
        view.rows = self.rows.renumbered(places);
        view
    }

    /// Returns the same picture of a table with the same cells, whose rows may have been numbered
    /// anew.
    pub fn relabelled(&self, table: &Table) -> Option<Self> {
        let is_same = !self.transposed
            && table.rows() == self.file_table.rows()
            && table.column_labels() == self.file_table.column_labels();
        is_same.then(|| self.with_table(table.clone()))
    }

    fn with_table(&self, file_table: Table) -> Self {
        Self {
            file_table,
            turned_table: Arc::default(),
            proof: None,
            ..self.clone()
        }
    }

    /// Returns the names that the streams' colours go by.
    pub fn hue_owners(&self) -> &Labels {
        self.streams
            .hues
            .as_ref()
            .map_or(self.stream_labels(), |hues| &hues.owners)
    }

    /// Returns the place in the palette of a stream of the source.
    pub fn hue(&self, stream: usize) -> usize {
        self.streams
            .hues
            .as_ref()
            .map_or(stream, |hues| hues.by_item[stream])
    }

    /// Returns every value, hidden or not, in the arranged orders. Shares are of the shown streams,
    /// so only those.
    pub fn arranged_table(&self) -> Table {
        let rows: Vec<usize> = self.rows.order.iter().copied().collect();
        let streams = if self.settings.shares {
            self.shown_streams()
        } else {
            self.streams.order.iter().copied().collect()
        };
        self.table(&rows, &streams)
    }

    /// Returns these rows and streams with the values that are drawn.
    fn table(&self, rows: &[usize], streams: &[usize]) -> Table {
        let table = self.source().select(rows, streams);
        if self.settings.shares {
            table.shares_of(table.row_sums())
        } else {
            table
        }
    }

    /// Returns whether some rows are periods with no records.
    pub fn has_gaps(&self) -> bool {
        !self.transposed && self.file_table.has_gaps()
    }

    /// Returns whether periods with no records are drawn. A solver that chooses heights would give
    /// them none.
    pub fn keeps_gaps(&self) -> bool {
        self.has_gaps() && !self.settings.skips_gaps && self.settings.solver.keeps_heights()
    }

    pub fn without_gaps(&self) -> Self {
        let mut view = self.clone();
        view.settings.skips_gaps = true;
        view
    }

    pub fn stream_names(&self) -> impl Iterator<Item = &str> {
        self.streams
            .shown()
            .map(|stream| self.stream_labels().get(stream))
    }

    pub fn show_all(&mut self) {
        self.rows.hidden.clear();
        self.streams.hidden.clear();
    }

    /// Says for each row of the source whether it is shown, and has some area or keeps its place
    /// without.
    pub fn drawn_mask(&self) -> Vec<bool> {
        let mut mask = self.rows.shown_mask();
        if self.keeps_gaps() {
            return mask;
        }
        let streams = self.streams.shown_mask();
        // One pass down a stream settles most rows.
        let first = self.streams.shown().next().filter(|_| !self.transposed);
        let first = first.map_or(&[][..], |stream| self.file_table.column(stream));
        for (row, is_drawn) in mask.iter_mut().enumerate() {
            *is_drawn &=
                first.get(row).is_some_and(|&value| value > 0.0) || self.has_area_in(row, &streams);
        }
        mask
    }

    fn has_area_in(&self, row: usize, stream_mask: &[bool]) -> bool {
        (0..stream_mask.len()).any(|stream| stream_mask[stream] && self.value(row, stream) > 0.0)
    }

    /// Returns whether any cell that is shown has an area.
    pub fn has_area(&self) -> bool {
        let streams = self.streams.shown_mask();
        self.rows.shown().any(|row| self.has_area_in(row, &streams))
    }

    pub fn drawn_rows(&self) -> Vec<usize> {
        self.rows.masked(&self.drawn_mask())
    }

    pub fn shown_streams(&self) -> Vec<usize> {
        self.streams.masked(&self.streams.shown_mask())
    }

    /// Puts the drawn rows in this order, each within its section. The others stay where they are.
    pub fn set_drawn_rows(&mut self, rows: &[usize]) {
        self.rows.reorder(&self.drawn_mask(), rows);
    }

    /// Puts the shown streams in this order. The others stay where they are.
    pub fn set_shown_streams(&mut self, streams: &[usize]) {
        if self.shown_streams() != streams {
            // Orders of streams know nothing of the dividers that they had as rows.
            self.streams.dividers = Arc::default();
            self.streams.reorder(&self.streams.shown_mask(), streams);
        }
    }

    /// Applies those of the orders that need no search.
    pub fn sort(&mut self, orders: Orders) -> Result<(), SolveError> {
        self.settings.skips_gaps |=
            self.has_gaps() && (orders.rows != Order::File || orders.search().is_some());
        // An "Other" that a search or a key has moved goes back to the end of its section.
        for (dimension, order) in [
            (Dimension::Rows, orders.rows),
            (Dimension::Streams, orders.streams),
        ] {
            let other = self.labels(dimension).before_other();
            let axis = self.axis_mut(dimension);
            if other < axis.order.len() && order != Order::File && !order.depends_on_both() {
                let mut items: Vec<usize> = axis.order.iter().copied().collect();
                items.sort_by_key(|&item| item == other);
                axis.reorder(&vec![true; items.len()], &items);
            }
        }
        if orders != orders.searches() {
            // Totals are those of the real values: in shares every row has the same.
            let mut unscaled = self.clone();
            unscaled.settings.shares = false;
            let SolveRequest {
                problem,
                rows,
                streams,
                ..
            } = unscaled.request()?;
            self.set_drawn_rows(&pick(
                &rows,
                &Dimension::Rows.sorted(&problem, orders.rows)?,
            ));
            self.set_shown_streams(&pick(
                &streams,
                &Dimension::Streams.sorted(&problem, orders.streams)?,
            ));
        }
        Ok(())
    }
}
