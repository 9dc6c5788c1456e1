//! What is laid over a finished picture: the selection, the critical chain, a lesson's pointers.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};

use super::picture::Picture;
use super::put;
use super::raster::Ink;
use super::subject::Subject;
use crate::layout::Layout;
use crate::solve::chain::Link;

/// How far the strokes of a cell's frame reach from its corners. A full frame would make
/// each move of the selection send too much over a slow line.
const CORNER_STROKE: u16 = 1;

/// Which lines of a row a mark takes.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Part {
    Whole,
    Upper,
    Lower,
    Middle,
}

/// Places are rows and the layout's x-coordinates.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Mark {
    /// The row's label, highlighted.
    Row(usize),
    /// A sign after the row's label.
    Sign { row: usize, symbol: &'static str },
    /// A rule in the margin, above the row.
    Divider(usize),
    /// A bracket in the gutter, which joins the row to the one above it.
    Seam(usize),

    /// The stream's name, stressed.
    Stream(usize),
    /// A frame inside a cell.
    Cell { row: usize, stream: usize },
    /// A stretch of a row filled with a symbol, in a stream's colour or in none.
    Fill {
        row: usize,
        span: (f64, f64),
        part: Part,
        symbol: char,
        stream: Option<usize>,
    },
    /// Text centred on a place, on whatever is there.
    Text {
        row: usize,
        x: f64,
        part: Part,
        text: String,
    },
    /// Text on the line above the plot, from a place on.
    Above { x: f64, text: String },
    /// A sign in the gutter to the right of a row.
    Beside { row: usize, symbol: char },
}

/// Arrows along the chain that fixes the width, and dots where it only turns.
pub(crate) fn chain(layout: &Layout, links: &[Link]) -> Vec<Mark> {
    let mark = |link: &Link| {
        let Link { row, column, .. } = *link;
        let left = layout.left(row, column);
        let right = layout.right(row, column);
        let inset = 1e-6 * (right - left);
        let (span, symbol) = match link.gain {
            gain if gain > 0.0 => ((left, right), '▶'),
            gain if gain < 0.0 => ((left, right), '◀'),
            _ if link.leaves_right => ((right - inset, right - inset), '●'),
            _ => ((left + inset, left + inset), '●'),
        };
        Mark::Fill {
            row,
            span,
            part: Part::Middle,
            symbol,
            stream: Some(column),
        }
    };
    links.iter().map(mark).collect()
}

impl Picture {
    pub fn mark(&self, buffer: &mut Buffer, subject: Subject<'_>, mark: &Mark) {
        let layout = subject.layout;
        let plot = self.scale.plot;
        match *mark {
            Mark::Row(row) => self.margin.select(buffer, layout, &self.scale, row),
            Mark::Sign { row, symbol } => {
                if let Some(y) = self.scale.line_of(layout, row) {
                    self.margin.sign(buffer, y, symbol, Style::new().bold());
                }
            }
            Mark::Divider(row) => self.margin.rule_above(buffer, layout, &self.scale, row),
            Mark::Seam(row) => self.draw_bracket(buffer, layout, row),
            Mark::Stream(stream) => self.select_name(buffer, subject, stream),
            Mark::Cell { row, stream } => self.frame(buffer, subject, row, stream),
            Mark::Fill {
                row,
                span,
                part,
                symbol,
                stream,
            } => {
                if let Some(area) = self.part(layout, row, span, part) {
                    self.draw_fill(buffer, subject, area, symbol, stream);
                }
            }
            Mark::Text {
                row,
                x,
                part,
                ref text,
            } => {
                if let Some(mut place) = self.part(layout, row, (x, x), part) {
                    if part != Part::Whole {
                        place.height = 1;
                    }
                    self.draw_centred(buffer, subject, place, text);
                }
            }
            Mark::Above { x, ref text } => {
                let x = self.scale.column_of(x);
                put(
                    buffer,
                    x,
                    plot.y.saturating_sub(1),
                    u16::MAX,
                    text,
                    Style::new(),
                );
            }
            Mark::Beside { row, symbol } => {
                if let Some(y) = self.scale.line_of(layout, row) {
                    put(
                        buffer,
                        plot.right(),
                        y,
                        1,
                        &symbol.to_string(),
                        Style::new().bold(),
                    );
                }
            }
        }
    }

    /// Draws a bracket in the gutter, from the row to the one above it.
    fn draw_bracket(&self, buffer: &mut Buffer, layout: &Layout, row: usize) {
        let above = self.scale.lines_of(layout, row - 1);
        let below = self.scale.lines_of(layout, row);
        let Some((above, below)) = above.zip(below) else {
            return;
        };
        let x = self.scale.plot.right();
        for (y, corner) in [(above.end - 1, "╮"), (below.start, "╯")] {
            // A row of one line may be in two brackets.
            let is_shared = buffer
                .cell((x, y))
                .is_some_and(|cell| ["╮", "╯"].contains(&cell.symbol()));
            let symbol = if is_shared { "┤" } else { corner };
            put(buffer, x, y, 1, symbol, Style::new().dim());
        }
    }

    fn draw_fill(
        &self,
        buffer: &mut Buffer,
        subject: Subject<'_>,
        area: Rect,
        symbol: char,
        stream: Option<usize>,
    ) {
        self.clear_around(buffer, area);
        let ink = stream.map(|stream| stream as u32);
        let symbol = symbol.to_string();
        for place in area.positions() {
            let style = self.style_on(subject, ink, place.y);
            put(buffer, place.x, place.y, 1, &symbol, style);
        }
    }

    /// Writes the text on each line of `place`, centred on its left side and within the plot.
    fn draw_centred(&self, buffer: &mut Buffer, subject: Subject<'_>, place: Rect, text: &str) {
        let plot = self.scale.plot;
        let width = crate::support::text::width(text) as u16;
        let last_start = plot.right().saturating_sub(width);
        let start = place
            .x
            .saturating_sub(width / 2)
            .min(last_start)
            .max(plot.x);
        for y in place.top()..place.bottom() {
            let style = self.style_on(subject, self.main_ink(place.x, y), y).bold();
            self.clear_around(buffer, Rect::new(start, y, width, 1));
            put(buffer, start, y, plot.right() - start, text, style);
        }
    }

    fn part(&self, layout: &Layout, row: usize, span: (f64, f64), part: Part) -> Option<Rect> {
        let area = self.scale.area_of(layout, row, span)?;
        let half = (area.height / 2).max(1);
        Some(match part {
            Part::Whole => area,
            Part::Upper => Rect {
                height: half,
                ..area
            },
            Part::Lower => Rect {
                y: area.bottom() - half,
                height: half,
                ..area
            },
            Part::Middle => Rect {
                y: self.scale.line_of(layout, row)?,
                height: 1,
                ..area
            },
        })
    }

    fn main_ink(&self, x: u16, y: u16) -> Ink {
        self.glyphs[self.index(x, y)].main_ink()
    }

    /// Removes, whole, each text that a mark in `area` would cut or touch.
    fn clear_around(&self, buffer: &mut Buffer, area: Rect) {
        let padded = Rect {
            x: area.x.saturating_sub(1),
            width: area.width + 2,
            ..area
        };
        for (text, covered) in self
            .texts
            .iter()
            .filter(|(text, _)| text.intersects(padded))
        {
            let is_still_there = text
                .positions()
                .all(|place| buffer.cell(place) == self.buffer.cell(place));
            for (place, cell) in text.positions().zip(covered).filter(|_| is_still_there) {
                buffer[place] = cell.clone();
            }
        }
    }

    /// Returns whether the place holds text. A split's cross does not count.
    fn has_text(&self, x: u16, y: u16) -> bool {
        self.written[self.index(x, y)] && self.buffer[(x, y)].symbol() != super::writing::SPLIT_MARK
    }

    fn is_beside_text(&self, x: u16, y: u16) -> bool {
        let plot = self.scale.plot;
        (x.saturating_sub(1).max(plot.x)..(x + 2).min(plot.right()))
            .any(|x| self.written[self.index(x, y)])
    }

    fn frame(&self, buffer: &mut Buffer, subject: Subject<'_>, row: usize, stream: usize) {
        let layout = subject.layout;
        let Some(cell) = self.scale.area_of(
            layout,
            row,
            (layout.left(row, stream), layout.right(row, stream)),
        ) else {
            return;
        };
        let is_zero = layout.table().value(row, stream) == 0.0;

        for place in cell
            .positions()
            .filter(|place| !self.has_text(place.x, place.y))
        {
            let from_left = place.x - cell.x;
            let from_right = cell.right() - 1 - place.x;
            let is_top = place.y == cell.y;
            let is_bottom = place.y + 1 == cell.bottom();
            let by_line =
                |[both, top, bottom, between]: [&'static str; 4]| match (is_top, is_bottom) {
                    (true, true) => both,
                    (true, false) => top,
                    (false, true) => bottom,
                    (false, false) => between,
                };
            let symbol = match (from_left, from_right) {
                (0, 0) if is_zero => "○",
                (0, 0) => "◆",
                (0, _) => by_line(["┣", "┏", "┗", "┃"]),
                (_, 0) => by_line(["┫", "┓", "┛", "┃"]),
                _ if self.is_beside_text(place.x, place.y) => continue,
                _ if (is_top || is_bottom) && from_left.min(from_right) <= CORNER_STROKE => "━",
                _ => continue,
            };
            // The frame brings no colour to a character that lacks it.
            let glyph = self.glyphs[self.index(place.x, place.y)];
            let own = Some(stream as u32);
            let ink = if !is_zero && [glyph.fore, glyph.back].contains(&own) {
                own
            } else {
                glyph.main_ink()
            };
            put(
                buffer,
                place.x,
                place.y,
                1,
                symbol,
                self.style_on(subject, ink, place.y)
                    .add_modifier(Modifier::BOLD),
            );
        }
    }
}
