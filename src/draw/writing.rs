//! What is written on and beside the plot: labels, values and split marks.

use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};

use super::picture::Picture;
use super::put;
use super::raster::Glyph;
use super::subject::Subject;
use super::{labels, names};
use crate::layout::Layout;
use crate::support::text;

pub(super) const SPLIT_MARK: &str = "×";
/// With more rows than this to a line, marks on the streams would hide them.
const MAX_MARKED_ROWS_PER_LINE: usize = 2;

impl Picture {
    pub(super) fn write_labels(&mut self, layout: &Layout) {
        let (lines, rows): (Vec<u16>, Vec<usize>) = (self.labels.y..)
            .zip(&self.labelled)
            .filter_map(|(y, row)| Some((y, (*row)?)))
            .unzip();
        for ((y, label), &row) in lines
            .into_iter()
            .zip(self.padded_labels(layout, &rows))
            .zip(&rows)
        {
            put(
                &mut self.buffer,
                self.labels.x,
                y,
                self.labels.width,
                &label,
                Style::new(),
            );
            if let Some(arrow) = self.pointer(layout, row, y) {
                put(
                    &mut self.buffer,
                    self.labels.right() - 1,
                    y,
                    1,
                    arrow,
                    Style::new().dim(),
                );
            }
        }
    }

    /// Which way a row lies from a label that others have pushed off it.
    pub(super) fn pointer(&self, layout: &Layout, row: usize, y: u16) -> Option<&'static str> {
        let is_off = self.labels.width > 0
            && self.scale.share(layout, row, f64::from(y - self.labels.y)) == 0.0;
        let has_all_labels = self.scale.rows.len() <= self.labelled.len();
        (is_off && has_all_labels).then(|| {
            if self.scale.line_of(layout, row) < Some(y) {
                "↑"
            } else {
                "↓"
            }
        })
    }

    /// The line for a row's label: its own if every row has one, else that of its middle.
    pub(super) fn label_line(&self, layout: &Layout, row: usize) -> Option<u16> {
        let own = (self.labels.y..)
            .zip(&self.labelled)
            .find(|(_, labelled)| **labelled == Some(row));
        own.filter(|_| self.scale.rows.len() <= self.labelled.len())
            .map(|(y, _)| y)
            .or(self.scale.line_of(layout, row))
    }

    /// Labels set against the plot, padded to fill the margin.
    pub(super) fn padded_labels(&self, layout: &Layout, rows: &[usize]) -> Vec<String> {
        let room = usize::from(self.labels.width.saturating_sub(2));
        let labels = labels::without_repeats(
            rows.iter().map(|&row| layout.table().row_label(row)),
            self.date.as_deref(),
        );
        let labels = Vec::from_iter(labels.into_iter().map(|label| self.shared.cut_from(label)));
        names::clipped(&labels, room)
            .iter()
            .map(|label| {
                format!(
                    " {}{label} ",
                    " ".repeat(room.saturating_sub(text::width(label)))
                )
            })
            .collect()
    }

    /// Crosses on both loose ends of each split; if they are too small for that, beside the plot.
    pub(super) fn mark_splits(&mut self, subject: Subject<'_>, streams: usize) {
        let (layout, scale) = (subject.layout, self.scale.clone());
        let is_crowded =
            scale.rows.len() > MAX_MARKED_ROWS_PER_LINE * usize::from(scale.plot.height);
        layout.for_each_split(scale.rows.clone(), |upper, stream| {
            for (row, other) in [(upper, upper + 1), (upper + 1, upper)]
                .into_iter()
                .filter(|_| stream < streams)
            {
                let Some(cell) = scale.area_of(
                    layout,
                    row,
                    (layout.left(row, stream), layout.right(row, stream)),
                ) else {
                    continue;
                };
                let y = if row < other {
                    cell.bottom() - 1
                } else {
                    cell.y
                };
                let end = if layout.left(row, stream) < layout.left(other, stream) {
                    cell.right() - 1
                } else {
                    cell.x
                };
                // A cross on a character that the stream only shares would add to its area.
                let is_own =
                    |&x: &u16| self.glyphs[self.index(x, y)] == Glyph::solid(Some(stream as u32));
                match (cell.left()..cell.right())
                    .filter(is_own)
                    .min_by_key(|x| x.abs_diff(end))
                    .filter(|_| !is_crowded)
                {
                    Some(x) => self.write(
                        x,
                        y,
                        SPLIT_MARK,
                        self.style_on(subject, Some(stream as u32), y)
                            .add_modifier(Modifier::BOLD),
                    ),
                    None => self
                        .buffer
                        .cell_mut((scale.plot.right(), y))
                        .into_iter()
                        .for_each(|beside| {
                            _ = beside
                                .set_symbol(SPLIT_MARK)
                                .set_style(subject.theme.alert())
                        }),
                }
            }
        });
    }

    pub(super) fn write_values(&mut self, subject: Subject<'_>, streams: usize) {
        let layout = subject.layout;
        for y in self.scale.plot.top()..self.scale.plot.bottom() {
            let Some(row) = self.labelled[usize::from(y - self.scale.plot.y)]
                .filter(|&row| self.scale.lines_tall(layout, row) > 0.75)
            else {
                continue;
            };
            for stream in (0..streams).filter(|&stream| layout.table().value(row, stream) > 0.0) {
                let Some(cell) = self.scale.area_of(
                    layout,
                    row,
                    (layout.left(row, stream), layout.right(row, stream)),
                ) else {
                    continue;
                };
                let (value, unit) = (layout.table().value(row, stream), layout.table().unit());
                let fits = |text: &String| text.len() + 2 <= usize::from(cell.width);
                let Some(text) = unit.on_cell(value).into_iter().find(fits) else {
                    continue;
                };
                let x = cell.x + (cell.width - text.len() as u16) / 2;
                let is_free = |x: u16| {
                    !self.written[self.index(x, y)]
                        && self.glyphs[self.index(x, y)].main_ink() == Some(stream as u32)
                };
                if (x..x + text.len() as u16).all(is_free)
                    && !self.written[self.index(x - 1, y)..][..text.len() + 2].contains(&true)
                {
                    self.write(x, y, &text, self.style_on(subject, Some(stream as u32), y));
                }
            }
        }
    }

    /// One stream is a bar chart: each value stands after its bar, or on the end of a bar that leaves no room.
    pub(super) fn write_bar_values(&mut self, subject: Subject<'_>) {
        let (layout, plot) = (subject.layout, self.scale.plot);
        for (y, row) in (plot.y..).zip(self.labelled.clone()) {
            let Some(row) = row.filter(|&row| self.scale.lines_tall(layout, row) > 0.75) else {
                continue;
            };
            let [text, _] = layout.table().unit().on_cell(layout.table().value(row, 0));
            let line = &self.glyphs[self.index(plot.x, y)..][..plot.width.into()];
            let after = |is_bar: &dyn Fn(&Glyph) -> bool| {
                plot.x + line.iter().rposition(is_bar).map_or(0, |x| x as u16 + 1)
            };
            let (end, solid) = (
                after(&|glyph| *glyph != Glyph::solid(None)),
                after(&|glyph| *glyph == Glyph::solid(Some(0))),
            );
            let width = text::width(&text) as u16 + 2;
            if end + width <= plot.right() + 1 {
                self.write(end, y, &format!(" {text}"), Style::new());
            } else if solid > plot.x + width {
                self.write(
                    solid - width,
                    y,
                    &format!(" {text} "),
                    self.style_on(subject, Some(0), y),
                );
            }
        }
    }

    pub(super) fn write(&mut self, x: u16, y: u16, text: &str, style: Style) {
        let area = Rect::new(x, y, text::width(text) as u16, 1).intersection(self.scale.plot);
        if text != SPLIT_MARK {
            self.texts.push((
                area,
                area.positions()
                    .map(|place| self.buffer[place].clone())
                    .collect(),
            ));
        }
        let end = put(
            &mut self.buffer,
            x,
            y,
            self.scale.plot.right() - x,
            text,
            style,
        );
        let start = self.index(x, y);
        self.written[start..start + usize::from(end - x)].fill(true);
    }
}
