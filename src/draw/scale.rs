//! Between a layout's coordinates and the characters of the plot.

use std::ops::Range;

use ratatui::layout::Rect;

use crate::layout::Layout;

/// A border this near to a line's edge is on it.
const HAIR: f64 = 1e-7;

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Scale {
    pub plot: Rect,
    /// The rows that fill the plot.
    pub rows: Range<usize>,
    pub unit: crate::table::Unit,
    top: f64,
    lines_per_unit: f64,
    columns_per_unit: f64,
}

impl Scale {
    /// The plot spans `rows` and a box `width` wide.
    pub fn new(plot: Rect, layout: &Layout, rows: Range<usize>, width: f64) -> Self {
        let (top, bottom) = (layout.top(rows.start), layout.top(rows.end));
        let lines_per_unit = if bottom > top {
            f64::from(plot.height) / (bottom - top)
        } else {
            1.0
        };
        Self {
            plot,
            rows,
            unit: layout.table().unit(),
            top,
            lines_per_unit,
            columns_per_unit: f64::from(plot.width) / width,
        }
    }

    /// Characters from the plot's left side.
    pub(super) fn across(&self, x: f64) -> f64 {
        x * self.columns_per_unit
    }

    /// The layout's box, in whole characters so that its right side is straight.
    pub(super) fn box_width(&self, layout: &Layout) -> u16 {
        (self.across(layout.width()).round() as u16)
            .max(1)
            .min(self.plot.width)
    }

    /// Lines from the plot's top.
    pub(super) fn down(&self, y: f64) -> f64 {
        (y - self.top) * self.lines_per_unit
    }

    pub(super) fn y_at(&self, lines: f64) -> f64 {
        self.top + lines / self.lines_per_unit
    }

    pub(super) fn lines_tall(&self, layout: &Layout, row: usize) -> f64 {
        layout.heights()[row] * self.lines_per_unit
    }

    /// The row at so many lines from the plot's top.
    pub(super) fn row_at(&self, layout: &Layout, lines: f64) -> usize {
        layout
            .row_at(self.y_at(lines))
            .clamp(self.rows.start, self.rows.end - 1)
    }

    /// The rows that show in the line that starts so many lines from the plot's top.
    pub(super) fn rows_on(&self, layout: &Layout, line: f64) -> Range<usize> {
        self.row_at(layout, line + HAIR)..self.row_at(layout, line + 1.0 - HAIR) + 1
    }

    /// How much of that line a row takes.
    pub(super) fn share(&self, layout: &Layout, row: usize, line: f64) -> f64 {
        (self.down(layout.top(row + 1)).min(line + 1.0) - self.down(layout.top(row)).max(line))
            .max(0.0)
    }

    pub(super) fn has_tall_rows(&self, layout: &Layout) -> bool {
        layout.heights()[self.rows.clone()]
            .iter()
            .any(|height| height * self.lines_per_unit > 1.0 + HAIR)
    }

    /// The value that one character of the plot stands for.
    pub fn worth(&self) -> f64 {
        1.0 / (self.lines_per_unit * self.columns_per_unit)
    }

    /// The row at the middle of a line of the screen, or of the plot's nearest line.
    pub fn row_on_line(&self, layout: &Layout, line: u16) -> usize {
        self.row_at(layout, f64::from(line.saturating_sub(self.plot.y)) + 0.5)
    }

    /// The stream of `row` that is nearest to a column of the screen.
    pub fn stream_near(&self, layout: &Layout, row: usize, column: u16) -> Option<usize> {
        let x = (f64::from(column.checked_sub(self.plot.x)?) + 0.5) / self.columns_per_unit;
        let distance =
            |stream: usize| (layout.left(row, stream) - x).max(x - layout.right(row, stream));
        let streams =
            (0..layout.table().columns()).filter(|&stream| layout.table().value(row, stream) > 0.0);
        streams.min_by(|&a, &b| distance(a).total_cmp(&distance(b)))
    }

    /// The column of the screen that holds `x`.
    pub(super) fn column_of(&self, x: f64) -> u16 {
        self.plot.x + (self.across(x) as u16).min(self.plot.width.saturating_sub(1))
    }

    /// The line of the screen that holds the middle of `row`, if the row is in the plot.
    pub fn line_of(&self, layout: &Layout, row: usize) -> Option<u16> {
        (self.rows.contains(&row) && !self.plot.is_empty()).then(|| {
            let middle = self.down(layout.top(row).midpoint(layout.top(row + 1)));
            self.plot.y + ((middle - 1e-6) as u16).min(self.plot.height - 1)
        })
    }

    /// The characters whose middles lie in `row` between two x-coordinates; at least one.
    pub(super) fn area_of(
        &self,
        layout: &Layout,
        row: usize,
        (left, right): (f64, f64),
    ) -> Option<Rect> {
        let middle = (
            self.column_of(left.midpoint(right)),
            self.line_of(layout, row)?,
        );
        let span = |start: f64, end: f64, origin: u16, size: u16, middle: u16| {
            let [start, end] = [start, end].map(|at| origin + (at.round() as u16).min(size));
            if start < end {
                (start, end - start)
            } else {
                (middle, 1)
            }
        };
        let (x, width) = span(
            self.across(left),
            self.across(right),
            self.plot.x,
            self.plot.width,
            middle.0,
        );
        let (y, height) = span(
            self.down(layout.top(row)),
            self.down(layout.top(row + 1)),
            self.plot.y,
            self.plot.height,
            middle.1,
        );
        Some(Rect {
            x,
            y,
            width,
            height,
        })
    }
}
