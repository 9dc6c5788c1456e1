//! What is written on and beside the plot: values, totals and split marks.

use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};

use super::picture::Picture;
use super::put;
use super::raster::Glyph;
use super::subject::Subject;

use crate::layout::Layout;
use crate::support::text;

pub(super) const SPLIT_MARK: &str = "×";

impl Picture {
    /// Puts crosses on both loose ends of each split, or beside the plot if they are too small for
    /// that.
    pub(super) fn mark_splits(&mut self, subject: Subject<'_>, streams: usize) {
        let layout = subject.layout;
        layout.for_each_split(self.scale.rows.clone(), |upper, stream| {
            if stream < streams {
                self.mark_loose_end(subject, upper, upper + 1, stream);
                self.mark_loose_end(subject, upper + 1, upper, stream);
            }
        });
    }

    /// Marks the corner of a stream's cell in `row` that is nearest to its cell in the `other` row.
    fn mark_loose_end(&mut self, subject: Subject<'_>, row: usize, other: usize, stream: usize) {
        let layout = subject.layout;
        let ink = Some(stream as u32);
        if let Some(cell) = self.scale.area_of(
            layout,
            row,
            (layout.left(row, stream), layout.right(row, stream)),
        ) {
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
            let own = (cell.left()..cell.right())
                .filter(|&x| self.glyphs[self.index(x, y)] == Glyph::solid(ink));
            if let Some(x) = own.min_by_key(|x| x.abs_diff(end)) {
                return self.write(
                    x,
                    y,
                    SPLIT_MARK,
                    self.style_on(subject, ink, y).add_modifier(Modifier::BOLD),
                );
            }
        }
        if let Some(y) = self.scale.line_near(layout, row) {
            put(
                &mut self.buffer,
                self.scale.plot.right(),
                y,
                1,
                SPLIT_MARK,
                subject.theme.alert(),
            );
        }
    }

    /// Writes each labelled row's total right of the gutter, in this many columns.
    pub(super) fn write_totals(&mut self, layout: &Layout, room: u16) {
        let plot = self.scale.plot;
        let table = layout.table();
        for y in plot.top()..plot.bottom() {
            if let Some(row) = self.margin.row_on(y) {
                let total = format!(
                    "{:>1$}",
                    table.unit().short(table.row_sums()[row]),
                    usize::from(room)
                );
                put(
                    &mut self.buffer,
                    plot.right() + 1,
                    y,
                    room + 1,
                    &total,
                    Style::new().bold(),
                );
            }
        }
    }

    pub(super) fn write_values(&mut self, subject: Subject<'_>, streams: usize) {
        let layout = subject.layout;
        for y in self.scale.plot.top()..self.scale.plot.bottom() {
            let Some(row) = self
                .margin
                .row_on(y)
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
                let value = layout.table().value(row, stream);
                let unit = layout.table().unit();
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

    /// Writes the values of a bar chart, which is what one stream makes. Each stands after its bar,
    /// or on the end of a bar that leaves no room.
    pub(super) fn write_bar_values(&mut self, subject: Subject<'_>) {
        let layout = subject.layout;
        let plot = self.scale.plot;
        for y in plot.top()..plot.bottom() {
            let Some(row) = self
                .margin
                .row_on(y)
                .filter(|&row| self.scale.lines_tall(layout, row) > 0.75)
            else {
                continue;
            };
            let [text, _] = layout.table().unit().on_cell(layout.table().value(row, 0));
            let line = &self.glyphs[self.index(plot.x, y)..][..plot.width.into()];
            let after = |is_bar: &dyn Fn(&Glyph) -> bool| {
                plot.x + line.iter().rposition(is_bar).map_or(0, |x| x as u16 + 1)
            };
            let end = after(&|glyph| *glyph != Glyph::solid(None));
            let solid = after(&|glyph| *glyph == Glyph::solid(Some(0)));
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
