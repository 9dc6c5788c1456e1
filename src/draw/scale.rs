//! Between a layout's coordinates and the characters of the plot.

use std::ops::Range;

use ratatui::layout::Rect;

use super::window::{HAIR, Window};
use crate::layout::Layout;

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Scale {
    pub plot: Rect,
    /// The rows that show in the plot.
    pub rows: Range<usize>,
    pub unit: crate::table::Unit,
    top: f64,
    lines_per_unit: f64,
    columns_per_unit: f64,
}

impl Scale {
    /// Returns the scale of a plot that spans `rows` and a box `width` wide.
    pub fn new(plot: Rect, layout: &Layout, rows: Range<usize>, width: f64) -> Self {
        let top = layout.top(rows.start);
        let bottom = layout.top(rows.end);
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

    /// Returns the scale of a plot that is a window on the chart, and spans a box `width` wide.
    pub fn of_window(plot: Rect, layout: &Layout, window: Window, width: f64) -> Self {
        let mut scale = Self::new(plot, layout, 0..layout.table().rows(), width);
        if window.chart_lines > plot.height.into() && plot.height > 0 {
            scale.lines_per_unit = window.lines_per_unit(layout);
            scale.top = window.top as f64 / scale.lines_per_unit;
            let first = scale.rows_on(layout, 0.0).start;
            let end = scale.rows_on(layout, f64::from(plot.height - 1)).end;
            scale.rows = first..end;
        }
        scale
    }

    /// Characters from the plot's left side.
    pub(super) fn across(&self, x: f64) -> f64 {
        x * self.columns_per_unit
    }

    /// Returns the layout's box, in whole characters so that its right side is straight.
    pub(super) fn box_width(&self, layout: &Layout) -> u16 {
        (self.across(layout.width()).round() as u16)
            .max(1)
            .min(self.plot.width)
    }

    /// Converts a y-coordinate to lines from the plot's top.
    pub(super) fn down(&self, y: f64) -> f64 {
        (y - self.top) * self.lines_per_unit
    }

    pub(super) fn y_at(&self, lines: f64) -> f64 {
        self.top + lines / self.lines_per_unit
    }

    pub(super) fn lines_tall(&self, layout: &Layout, row: usize) -> f64 {
        layout.heights()[row] * self.lines_per_unit
    }

    /// Returns the row at this many lines from the plot's top.
    pub(super) fn row_at(&self, layout: &Layout, lines: f64) -> usize {
        layout
            .row_at(self.y_at(lines))
            .clamp(self.rows.start, self.rows.end - 1)
    }

    /// Returns the rows that show in the line that starts this many lines from the plot's top.
    pub(super) fn rows_on(&self, layout: &Layout, line: f64) -> Range<usize> {
        self.row_at(layout, line + HAIR)..self.row_at(layout, line + 1.0 - HAIR) + 1
    }

    /// Returns how much of that line a row takes.
    pub(super) fn share(&self, layout: &Layout, row: usize, line: f64) -> f64 {
        (self.down(layout.top(row + 1)).min(line + 1.0) - self.down(layout.top(row)).max(line))
            .max(0.0)
    }

    pub(super) fn has_tall_rows(&self, layout: &Layout) -> bool {
        layout.heights()[self.rows.clone()]
            .iter()
            .any(|height| height * self.lines_per_unit > 1.0 + HAIR)
    }

    /// Returns the value that one character of the plot stands for.
    pub fn worth(&self) -> f64 {
        1.0 / (self.lines_per_unit * self.columns_per_unit)
    }

    /// Returns the row at the middle of a line of the screen, or of the plot's nearest line.
    pub fn row_on_line(&self, layout: &Layout, line: u16) -> usize {
        self.row_at(layout, f64::from(line.saturating_sub(self.plot.y)) + 0.5)
    }

    /// Returns the stream of `row` that is nearest to a column of the screen.
    pub fn stream_near(&self, layout: &Layout, row: usize, column: u16) -> Option<usize> {
        let x = (f64::from(column.checked_sub(self.plot.x)?) + 0.5) / self.columns_per_unit;
        let distance =
            |stream: usize| (layout.left(row, stream) - x).max(x - layout.right(row, stream));
        let streams =
            (0..layout.table().columns()).filter(|&stream| layout.table().value(row, stream) > 0.0);
        streams.min_by(|&a, &b| distance(a).total_cmp(&distance(b)))
    }

    /// Returns the column of the screen that holds `x`.
    pub(super) fn column_of(&self, x: f64) -> u16 {
        self.plot.x + (self.across(x) as u16).min(self.plot.width.saturating_sub(1))
    }

    /// Returns the lines, counted from the plot's top, that belong to a row: those of which it has
    /// at least half. A line that two rows halve goes to the upper one.
    pub(super) fn own_lines(&self, layout: &Layout, row: usize) -> Range<i64> {
        let top = self.down(layout.top(row));
        let bottom = self.down(layout.top(row + 1));
        let has_half =
            |line: i64| bottom.min(line as f64 + 1.0) - top.max(line as f64) > 0.5 - HAIR;
        // These are the lines whose middles lie in the row. Only a thin row can have less than half
        // of one.
        let [start, end] = [top, bottom].map(|y| (y + 0.5 + HAIR).floor() as i64);
        if has_half(start) {
            start..end
        } else {
            start..start
        }
    }

    /// Returns the row that a line of the plot belongs to, if any has half of it.
    pub(crate) fn owner(&self, layout: &Layout, line: u16) -> Option<usize> {
        let row = self.row_at(layout, f64::from(line) + 0.5 - HAIR);
        self.own_lines(layout, row)
            .contains(&line.into())
            .then_some(row)
    }

    /// Returns the lines of the screen that belong to a row, unless it has none in sight.
    pub(super) fn lines_of(&self, layout: &Layout, row: usize) -> Option<Range<u16>> {
        let own = self.own_lines(layout, row);
        let [start, end] = [own.start, own.end]
            .map(|line| self.plot.y + line.clamp(0, self.plot.height.into()) as u16);
        (start < end && self.rows.contains(&row)).then_some(start..end)
    }

    /// Returns the middle one of a row's lines on the screen, which is where its label stands.
    pub fn line_of(&self, layout: &Layout, row: usize) -> Option<u16> {
        self.lines_of(layout, row)
            .map(|lines| lines.start.midpoint(lines.end - 1))
    }

    /// Returns a line of the screen that shows some of a row, even if the row is too thin to have
    /// one of its own.
    pub(super) fn line_near(&self, layout: &Layout, row: usize) -> Option<u16> {
        let middle = self.down(layout.top(row).midpoint(layout.top(row + 1)));
        let is_shown = self.rows.contains(&row) && !self.plot.is_empty();
        self.line_of(layout, row)
            .or_else(|| is_shown.then(|| self.plot.y + (middle as u16).min(self.plot.height - 1)))
    }

    /// Returns the characters of a row's own lines between two x-coordinates, and at least one
    /// column.
    pub(super) fn area_of(
        &self,
        layout: &Layout,
        row: usize,
        (left, right): (f64, f64),
    ) -> Option<Rect> {
        let lines = self.lines_of(layout, row).filter(|_| self.plot.width > 0)?;
        let [start, end] = [left, right]
            .map(|x| self.plot.x + (self.across(x).round() as u16).min(self.plot.width));
        let x = if start < end {
            start
        } else {
            self.column_of(left.midpoint(right))
        };
        Some(Rect {
            x,
            y: lines.start,
            width: (end.saturating_sub(start)).max(1),
            height: lines.end - lines.start,
        })
    }
}
