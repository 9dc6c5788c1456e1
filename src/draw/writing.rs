//! What is written on and beside the plot: labels, values, stream names and split marks.

use ratatui::style::{Modifier, Style};

use super::fit::Glyph;
use super::picture::{Picture, Subject};
use super::put;
use crate::layout::Layout;
use crate::text;

pub(super) const SPLIT_MARK: &str = "×";
/// With more rows than this to a line, marks on the streams would hide them.
const MAX_MARKED_ROWS_PER_LINE: usize = 2;

impl Picture {
    /// The row that a line of the screen is labelled with, if any.
    fn labelled_row(&self, layout: &Layout, y: u16) -> Option<usize> {
        Some(self.scale.row_on_line(layout, y)).filter(|&row| self.scale.line_of(layout, row) == Some(y))
    }

    pub(super) fn write_labels(&mut self, layout: &Layout) {
        for y in self.labels.top()..self.labels.bottom() {
            if let Some(row) = self.labelled_row(layout, y) {
                let label = self.padded_label(layout, row);
                put(&mut self.buffer, self.labels.x, y, self.labels.width, &label, Style::new());
            }
        }
    }

    /// A label set against the plot, padded to fill the margin.
    pub(super) fn padded_label(&self, layout: &Layout, row: usize) -> String {
        let room = usize::from(self.labels.width.saturating_sub(2));
        let label = text::clip(layout.table().row_label(row), room);
        format!(" {}{label} ", " ".repeat(room - text::width(&label)))
    }

    /// Crosses on both loose ends of each split; if rows are too thin for that, beside the plot.
    pub(super) fn mark_splits(&mut self, subject: Subject<'_>, streams: usize) {
        let (layout, scale) = (subject.layout, self.scale.clone());
        let is_crowded = scale.rows.len() > MAX_MARKED_ROWS_PER_LINE * usize::from(scale.plot.height);
        layout.for_each_split(scale.rows.clone(), |upper, stream| {
            for (row, other) in [(upper, upper + 1), (upper + 1, upper)].into_iter().filter(|_| stream < streams) {
                let Some(cell) = scale.area_of(layout, row, (layout.left(row, stream), layout.right(row, stream)))
                else {
                    continue;
                };
                let y = if row < other { cell.bottom() - 1 } else { cell.y };
                if is_crowded {
                    if let Some(beside) = self.buffer.cell_mut((scale.plot.right(), y)) {
                        beside.set_symbol(SPLIT_MARK).set_style(subject.theme.alert());
                    }
                    continue;
                }
                let x = if layout.left(row, stream) < layout.left(other, stream) { cell.right() - 1 } else { cell.x };
                let style = self.style_on(subject, Some(stream as u32), y).add_modifier(Modifier::BOLD);
                self.write(x, y, SPLIT_MARK, style);
            }
        });
    }

    pub(super) fn write_values(&mut self, subject: Subject<'_>, streams: usize) {
        let layout = subject.layout;
        for y in self.scale.plot.top()..self.scale.plot.bottom() {
            let Some(row) = self.labelled_row(layout, y).filter(|&row| self.scale.lines_tall(layout, row) > 0.75)
            else {
                continue;
            };
            for stream in (0..streams).filter(|&stream| layout.table().value(row, stream) > 0.0) {
                let Some(cell) = self.scale.area_of(layout, row, (layout.left(row, stream), layout.right(row, stream)))
                else {
                    continue;
                };
                let value = layout.table().value(row, stream);
                let fits = |text: &String| text.len() < usize::from(cell.width);
                let Some(text) = [text::value(value), text::rounded(value)].into_iter().find(fits) else { continue };
                let x = cell.x + (cell.width - text.len() as u16) / 2;
                if !self.written[self.index(x, y)..][..text.len()].contains(&true) {
                    self.write(x, y, &text, self.style_on(subject, Some(stream as u32), y));
                }
            }
        }
    }

    /// Puts each name on the longest free stretch of its stream, if it fits there. Says which did.
    pub(super) fn write_names(&mut self, subject: Subject<'_>, has_values: bool) -> Vec<bool> {
        let (plot, table) = (self.scale.plot, subject.layout.table());
        // For each stream: the stretch's length, how near the middle line it is, and its start.
        let mut longest = vec![(0, 0, 0, 0); table.columns()];
        for y in plot.top()..plot.bottom() {
            let free = |x: u16| {
                let Glyph { fore, back, .. } = self.glyphs[self.index(x, y)];
                fore.filter(|_| fore == back && !self.written[self.index(x, y)])
            };
            let mut x = plot.x;
            while x < plot.right() {
                let ink = free(x);
                let length = (x..plot.right()).take_while(|&x| free(x) == ink).count() as u16;
                if let Some(stream) = ink {
                    let nearness = plot.height - (y - plot.y).abs_diff(plot.height / 2);
                    longest[stream as usize] = longest[stream as usize].max((length, nearness, x, y));
                }
                x += length;
            }
        }
        let write_name = |(stream, (length, _, x, y)): (usize, (u16, u16, u16, u16))| {
            if length == 0 {
                return false;
            }
            let name = table.column_label(stream);
            // On a pattern a name needs a space on each side, and some pattern left to belong to.
            let (name, spare) =
                if subject.theme.uses_patterns() { (format!(" {name} "), 2) } else { (name.to_owned(), 0) };
            // Nor may it run into a value.
            let spare = if has_values { 2 } else { spare };
            let width = text::width(&name);
            let fits = width + spare <= usize::from(length);
            if fits {
                self.write(x + (length - width as u16) / 2, y, &name, self.style_on(subject, Some(stream as u32), y));
            }
            fits
        };
        longest.into_iter().enumerate().map(write_name).collect()
    }

    fn write(&mut self, x: u16, y: u16, text: &str, style: Style) {
        let end = put(&mut self.buffer, x, y, self.scale.plot.right() - x, text, style);
        let start = self.index(x, y);
        self.written[start..start + usize::from(end - x)].fill(true);
    }
}
