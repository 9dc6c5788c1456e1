//! A table as the user has arranged it: what the viewer edits, undoes and saves.

mod auto;
mod axis;
mod claim;
mod kept;
mod look;
mod notes;
mod options;
mod scene;
pub(crate) mod status;

use std::sync::Arc;
use std::time::Duration;

pub(crate) use auto::ENOUGH_FOR_TIMES as NEARLY_EMPTY;
pub(crate) use axis::{Axis, Hues, RowHeights};
pub(crate) use claim::Claim;
pub(crate) use kept::Kept;
pub(crate) use notes::Notes;
pub(crate) use options::ViewOptions;
pub(crate) use scene::{Scene, Stage};

use crate::solution::heights_by_row;
use crate::solve::options::{Heights, Options, Orders, Solver};
use crate::solve::{Problem, SolveError};
use crate::table::Dimension;
use crate::table::{Labels, OTHER, Table, pick};

/// Cheap to clone, and a clone shares all that a change leaves alone, so undo keeps views whole.
#[derive(Debug, Clone)]
pub(crate) struct View {
    /// Every value, in file order, the way up that it is drawn.
    pub source: Table,
    /// The source the other way up, once it has been needed.
    flipped: Option<Table>,
    pub transposed: bool,
    pub rows: Axis,
    pub streams: Axis,
    pub settings: SolverSettings,
    pub notes: Arc<Notes>,
    proof: Option<Arc<claim::Proof>>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct SolverSettings {
    pub solver: Solver,
    pub max_excess: f64,
    pub total_height: Option<f64>,
    pub min_height: Option<f64>,
    /// Keep every row at least a line tall.
    pub line_floor: bool,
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
    /// Whether the layout depends on the plot's lines.
    pub fn follows_lines(&self) -> bool {
        (self.solver == Solver::Integer && self.total_height.is_none())
            || (self.line_floor && self.solver != Solver::Packed)
    }
}

impl View {
    pub fn new(source: Table) -> Self {
        let (rows, streams) = (Axis::new(source.rows()), Axis::new(source.columns()));
        Self {
            source,
            flipped: None,
            transposed: false,
            rows,
            streams,
            settings: SolverSettings::default(),
            notes: Arc::default(),
            proof: None,
        }
    }

    /// Explicit heights are in file order.
    pub fn set_heights(&mut self, heights: &Heights) -> Result<(), SolveError> {
        self.rows.heights = match heights {
            Heights::Uniform => RowHeights::Uniform,
            Heights::Proportional => RowHeights::Proportional,
            Heights::Explicit(heights) => {
                RowHeights::Explicit(heights_by_row(&self.source, heights)?.into())
            }
        };
        Ok(())
    }

    pub fn with_solver(&self, solver: Solver) -> Self {
        Self {
            settings: SolverSettings {
                solver,
                ..self.settings
            },
            ..self.clone()
        }
    }

    /// Whether the two would be saved alike, the values aside.
    pub fn is_arranged_as(&self, other: &Self) -> bool {
        let settings = |view: &Self| SolverSettings {
            lines: None,
            ..view.settings
        };
        settings(self) == settings(other) && self.has_axes_of(other)
    }

    pub fn has_axes_of(&self, other: &Self) -> bool {
        self.transposed == other.transposed
            && self.rows == other.rows
            && self.streams == other.streams
    }

    pub fn transpose(&mut self) {
        let flipped = self
            .flipped
            .take()
            .unwrap_or_else(|| self.source.transposed());
        self.flipped = Some(std::mem::replace(&mut self.source, flipped));
        std::mem::swap(&mut self.rows, &mut self.streams);
        self.transposed = !self.transposed;
        let Notes {
            highlight,
            highlight_if_turned,
            ..
        } = Arc::make_mut(&mut self.notes);
        std::mem::swap(highlight, highlight_if_turned);
    }

    /// The table as its file has it.
    pub fn file_table(&self) -> Table {
        match &self.flipped {
            Some(flipped) if self.transposed => flipped.clone(),
            None if self.transposed => self.source.transposed(),
            _ => self.source.clone(),
        }
    }

    /// The same picture of a new version of the file, matched by label, whichever way up that has it.
    pub fn rebased(&self, file_table: &Table) -> Self {
        if self.file_table().is(file_table) {
            return self.clone();
        }
        let transposed = self.transposed != is_turned(&self.file_table(), file_table);
        let source = if transposed {
            file_table.transposed()
        } else {
            file_table.clone()
        };
        let mut view = Self {
            rows: self
                .rows
                .rebased(self.source.row_labels(), source.row_labels()),
            streams: self
                .streams
                .rebased(self.source.column_labels(), source.column_labels()),
            flipped: transposed.then(|| file_table.clone()),
            source,
            transposed,
            notes: self.notes.clone(),
            proof: None,
            ..*self
        };
        if !view.has_area() {
            view.show_all();
        }
        view
    }

    /// The arrangement carried over to another table from the same file, drawn the way up that it is.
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

    /// The same picture of a file in which each row has moved to its place.
    pub fn renumbered(&self, places: &[usize]) -> Self {
        let mut rows = vec![0; places.len()];
        places
            .iter()
            .enumerate()
            .for_each(|(row, &place)| rows[place] = row);
        let source = self
            .source
            .select(&rows, &Vec::from_iter(0..self.source.columns()));
        Self {
            source,
            flipped: None,
            rows: self.rows.renumbered(places),
            proof: None,
            ..self.clone()
        }
    }

    /// The same for a table with the same cells, whose rows may have been numbered anew.
    pub fn relabelled(&self, table: &Table) -> Option<Self> {
        let is_same = !self.transposed
            && table.rows() == self.source.rows()
            && table.column_labels() == self.source.column_labels();
        is_same.then(|| Self {
            source: table.clone(),
            flipped: None,
            proof: None,
            ..self.clone()
        })
    }

    /// The names that the streams' colours go by.
    pub fn hue_owners(&self) -> &Labels {
        self.streams
            .hues
            .as_ref()
            .map_or(self.source.column_labels(), |hues| &hues.owners)
    }

    /// The place in the palette of a stream of the source.
    pub fn hue(&self, stream: usize) -> usize {
        self.streams
            .hues
            .as_ref()
            .map_or(stream, |hues| hues.by_item[stream])
    }

    /// Every value, hidden or not, in the arranged orders. Shares are of the streams that are shown, so only those.
    pub fn arranged_table(&self) -> Table {
        let is_written =
            |stream: &usize| !(self.settings.shares && self.streams.hidden.contains(stream));
        let streams = Vec::from_iter(self.streams.order.iter().copied().filter(is_written));
        self.table(&Vec::from_iter(self.rows.order.iter().copied()), &streams)
    }

    /// These rows and streams as they are drawn.
    fn table(&self, rows: &[usize], streams: &[usize]) -> Table {
        let table = self.source.select(rows, streams);
        if self.settings.shares {
            table.shares_of(table.row_sums())
        } else {
            table
        }
    }

    /// Whether periods with no records are drawn. A solver that chooses heights would give them none.
    pub fn keeps_gaps(&self) -> bool {
        self.source.has_gaps() && !self.settings.skips_gaps && self.settings.solver.keeps_heights()
    }

    pub fn without_gaps(&self) -> Self {
        Self {
            settings: SolverSettings {
                skips_gaps: true,
                ..self.settings
            },
            ..self.clone()
        }
    }

    pub fn stream_names(&self) -> impl Iterator<Item = &str> {
        self.streams
            .shown()
            .map(|stream| self.source.column_label(stream))
    }

    pub fn show_all(&mut self) {
        self.rows.hidden.clear();
        self.streams.hidden.clear();
    }

    /// Whether a row of the source is shown, and has some area or keeps its place without.
    pub fn is_drawn(&self, row: usize) -> bool {
        let has_area = || {
            self.streams
                .shown()
                .any(|stream| self.source.value(row, stream) > 0.0)
        };
        !self.rows.hidden.contains(&row)
            && (self.keeps_gaps()
                || self.source.row_sums()[row] > 0.0
                    && (self.streams.hidden.is_empty() || has_area()))
    }

    fn has_area(&self) -> bool {
        !self.without_gaps().drawn_rows().is_empty()
    }

    pub fn drawn_rows(&self) -> Vec<usize> {
        self.rows
            .order
            .iter()
            .copied()
            .filter(|&row| self.is_drawn(row))
            .collect()
    }

    /// Puts the drawn rows in this order; the others stay where they are.
    pub fn set_drawn_rows(&mut self, rows: &[usize]) {
        if self.drawn_rows() != rows {
            let mut next = rows.iter().copied();
            self.rows.order = self
                .rows
                .order
                .iter()
                .map(|&row| {
                    if self.is_drawn(row) {
                        next.next().unwrap_or(row)
                    } else {
                        row
                    }
                })
                .collect();
        }
    }

    /// The same for the streams that are shown.
    pub fn set_shown_streams(&mut self, streams: &[usize]) {
        let (mut next, hidden) = (streams.iter().copied(), &self.streams.hidden);
        self.streams.order = self
            .streams
            .order
            .iter()
            .map(|&stream| {
                if hidden.contains(&stream) {
                    stream
                } else {
                    next.next().unwrap_or(stream)
                }
            })
            .collect();
    }

    /// Applies those of the orders that need no search.
    pub fn sort(&mut self, orders: Orders) -> Result<(), SolveError> {
        self.settings.skips_gaps |= self.source.has_gaps()
            && (orders.rows != crate::Order::File || orders.search().is_some());
        // An "Other" that a search or a key has moved goes back to the end.
        for (axis, labels, order) in [
            (&mut self.rows, self.source.row_labels(), orders.rows),
            (
                &mut self.streams,
                self.source.column_labels(),
                orders.streams,
            ),
        ] {
            if labels.before_other() < labels.len()
                && order != crate::Order::File
                && !order.depends_on_both()
            {
                axis.move_to(labels.before_other(), axis.order[axis.order.len() - 1]);
            }
        }
        if orders != orders.searches() {
            // Totals are those of the real values: in shares every row has the same.
            let unscaled = Self {
                settings: SolverSettings {
                    shares: false,
                    ..self.settings
                },
                ..self.clone()
            };
            let Stage {
                problem,
                rows,
                streams,
                ..
            } = unscaled.stage()?;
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

    /// Everything that a solver needs.
    pub fn stage(&self) -> Result<Stage, SolveError> {
        let (rows, streams) = (self.drawn_rows(), Vec::from_iter(self.streams.shown()));
        let table = Some(&rows)
            .filter(|rows| !rows.is_empty())
            .map(|rows| self.table(rows, &streams));
        let Some(table) = table.filter(|table| table.total() > 0.0) else {
            return Err(SolveError::AllZero);
        };
        let SolverSettings {
            solver,
            max_excess,
            mut total_height,
            mut min_height,
            time_limit,
            seed,
            date_order,
            ..
        } = self.settings;
        let heights = self.rows.heights.of(&rows);
        let lines = self
            .settings
            .lines
            .filter(|_| self.settings.follows_lines());
        let fitting = lines.filter(|&lines| rows.len() <= lines.into());
        if let Some(lines) = fitting {
            let total = *total_height.get_or_insert(lines.into());
            if self.settings.line_floor {
                min_height = Some(min_height.unwrap_or(0.0).max(total / f64::from(lines)));
            }
        }
        let options = Options {
            solver,
            heights,
            total_height,
            min_height,
            max_excess,
            time_limit,
            seed,
            date_order,
            ..Options::default()
        };
        let problem = Problem::new(table, &options)?;
        let remark = lines.filter(|_| fitting.is_none()).map(|lines| {
            let result = match solver {
                Solver::Integer => format!("whole heights sum to {} instead", problem.total_height),
                _ => "some are thinner than a line".into(),
            };
            format!(
                "{} rows outnumber the {lines} lines, so {result}",
                rows.len()
            )
        });
        Ok(Stage {
            view: self.clone(),
            problem,
            rows,
            streams,
            remark,
        })
    }
}

/// Whether what were rows are now streams, or the other way round, by the first few labels.
fn is_turned(old: &Table, new: &Table) -> bool {
    let shared = |old: &Labels, new: &Labels| {
        old.iter()
            .take(40)
            .filter(|&label| label != OTHER && new.iter().take(400).any(|other| other == label))
            .count()
    };
    let straight = shared(old.row_labels(), new.row_labels())
        + shared(old.column_labels(), new.column_labels());
    shared(old.row_labels(), new.column_labels()) + shared(old.column_labels(), new.row_labels())
        > straight
}
