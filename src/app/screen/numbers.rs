//! `V`: the table as numbers, with totals, in place of the chart. The keys stay the chart's.

use std::ops::Range;
use std::sync::Arc;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;

use crate::app::document::Cursor;
use crate::draw::{Heading, Theme, names, put};
use crate::support::text::{self, padded};
use crate::view::Scene;

/// The heading, the names and the totals.
const FIXED_LINES: u16 = 3;
const GAP: usize = 2;
/// A column is widened for its name only up to this.
const LONGEST_NAME: usize = 18;

/// The part of the table that is on screen.
#[derive(Default)]
pub struct Numbers {
    shown: Option<(Arc<Scene>, Heading, Theme)>,
    area: Rect,
    rows: Range<usize>,
    margin: usize,
    /// The columns from the left. The totals come last.
    columns: Vec<NumberColumn>,
}

struct NumberColumn {
    /// The column's stream, or `None` for the totals.
    stream: Option<usize>,
    width: usize,
    /// The text for each row on screen, and then for the total.
    texts: Vec<String>,
}

/// Pads the numbers so that their decimal points stand in line.
fn aligned(texts: Vec<String>) -> Vec<String> {
    let decimals = |text: &String| text.find(['.', '%']).map_or(0, |point| text.len() - point);
    let most = texts.iter().map(decimals).max().unwrap_or(0);
    texts
        .iter()
        .map(|text| format!("{text}{}", " ".repeat(most - decimals(text))))
        .collect()
}

impl Numbers {
    fn column(&self, scene: &Scene, stream: Option<usize>) -> NumberColumn {
        let table = scene.layout().table();
        let values = stream.map_or(table.row_sums(), |stream| table.column(stream));
        // Shares of different rows do not add up, so their total is the stream's share of all
        // values.
        let real = scene.real_values();
        let total = stream.map_or(real.total(), |stream| real.column_sum(stream));
        let total = if scene.view.settings.shares {
            100.0 * total / real.total()
        } else {
            total
        };
        let texts = values[self.rows.clone()]
            .iter()
            .chain([&total])
            .map(|&value| table.unit().rounded(value));
        let texts = aligned(texts.collect());
        let name = text::width(stream.map_or("Total", |stream| table.column_label(stream)))
            .min(LONGEST_NAME);
        NumberColumn {
            stream,
            width: texts.iter().map(|text| text.len()).fold(name, usize::max) + GAP,
            texts,
        }
    }

    /// Scrolls as little as keeps the selection in sight.
    pub fn update(
        &mut self,
        scene: &Arc<Scene>,
        cursor: &Cursor,
        area: Rect,
        heading: Heading,
        theme: Theme,
    ) {
        let table = scene.layout().table();
        let width = usize::from(area.width);
        let lines = usize::from(area.height.saturating_sub(FIXED_LINES)).clamp(1, table.rows());
        let (row, stream) = cursor.place_in(scene).unwrap_or_default();
        let top = self
            .rows
            .start
            .clamp((row + 1).saturating_sub(lines), row)
            .min(table.rows() - lines);
        self.area = area;
        self.rows = top..top + lines;
        let widest = table
            .row_labels()
            .iter()
            .skip(top.saturating_sub(500))
            .take(1000 + lines)
            .map(text::width)
            .max();
        self.margin = widest.unwrap_or(0).max(5).min(width / 4) + 2;
        let totals = self.column(scene, None);
        let room = width.saturating_sub(self.margin + totals.width + 1);
        let first = self
            .columns
            .first()
            .and_then(|column| column.stream)
            .unwrap_or(0)
            .min(stream);
        // From the selection leftwards to where the screen began, and then on to the right.
        let mut columns = std::collections::VecDeque::new();
        let mut used = 0;
        let mut fitted = |stream: usize| {
            let column = self.column(scene, Some(stream));
            (used == 0 || used + column.width <= room).then(|| {
                used += column.width;
                column
            })
        };
        for column in (first..=stream).rev().map_while(&mut fitted) {
            columns.push_front(column);
        }
        columns.extend((stream + 1..table.columns()).map_while(&mut fitted));
        self.columns = columns.into_iter().chain([totals]).collect();
        self.shown = Some((scene.clone(), heading, theme));
    }

    fn lefts(&self) -> impl Iterator<Item = (u16, &NumberColumn)> {
        self.columns.iter().scan(self.margin, |x, column| {
            Some((std::mem::replace(x, *x + column.width) as u16, column))
        })
    }

    pub fn has_line(&self, line: u16) -> bool {
        (2..2 + self.rows.len()).contains(&line.into())
    }

    /// Returns the nearest row, and the stream unless the place is among the labels or totals.
    pub fn cell_at(&self, position: Position) -> Option<(usize, Option<usize>)> {
        let row = self.rows.start
            + usize::from(position.y.saturating_sub(2)).min(self.rows.len().checked_sub(1)?);
        Some((
            row,
            self.lefts()
                .take_while(|&(x, _)| x <= position.x)
                .last()
                .and_then(|(_, column)| column.stream),
        ))
    }

    pub fn draw(&self, buffer: &mut Buffer, cursor: &Cursor) {
        let Some((scene, heading, theme)) = &self.shown else {
            return;
        };
        let heading = heading.fitted(self.area.width.saturating_sub(2).into());
        self.write(buffer, 1, 0, &heading, Style::new().bold());
        self.draw_labels(buffer, scene, cursor);
        self.draw_columns(buffer, scene, theme, cursor.place_in(scene));
        self.draw_arrows(buffer, scene.layout().table());
    }

    fn write(&self, buffer: &mut Buffer, x: u16, line: usize, text: &str, style: Style) {
        if line < self.area.height.into() {
            put(buffer, x, line as u16, self.area.width, text, style);
        }
    }

    /// Returns the line of the totals, which is under the rows.
    fn foot(&self) -> usize {
        2 + self.rows.len()
    }

    fn draw_labels(&self, buffer: &mut Buffer, scene: &Scene, cursor: &Cursor) {
        let table = scene.layout().table();
        let room = self.margin - 2;
        let selected = cursor.place_in(scene).map(|(row, _)| row);
        let labels: Vec<String> = self
            .rows
            .clone()
            .map(|row| table.row_label(row).to_owned())
            .collect();
        for (line, (row, label)) in (2..).zip(self.rows.clone().zip(names::clipped(&labels, room)))
        {
            let (pointer, style) = if selected == Some(row) {
                ('▸', Style::new().bold().reversed())
            } else {
                (' ', Style::new())
            };
            let mark = if cursor.marked.contains(&scene.solution.rows[row]) {
                '●'
            } else {
                ' '
            };
            self.write(
                buffer,
                0,
                line,
                &format!("{pointer}{}{mark}", padded(&label, room)),
                style,
            );
        }
        self.write(
            buffer,
            1,
            1,
            &padded(table.corner(), room),
            Style::new().dim(),
        );
        self.write(
            buffer,
            1,
            self.foot(),
            &padded("Total", room),
            Style::new().bold(),
        );
    }

    fn draw_columns(
        &self,
        buffer: &mut Buffer,
        scene: &Scene,
        theme: &Theme,
        selection: Option<(usize, usize)>,
    ) {
        let table = scene.layout().table();
        let bold = Style::new().bold();
        let name = |column: &NumberColumn| {
            column
                .stream
                .map_or("Total", |stream| table.column_label(stream))
                .to_owned()
        };
        let all_names: Vec<String> = self.columns.iter().map(name).collect();
        for (x, column) in self.lefts() {
            let flush_right = |text: &str| {
                let space = (column.width - 1).saturating_sub(text::width(text));
                format!("{}{text} ", " ".repeat(space))
            };
            let hue = column
                .stream
                .map(|stream| scene.view.hue(scene.solution.streams[stream]));
            let name = names::clipped_among(&name(column), &all_names, column.width - GAP);
            self.write(
                buffer,
                x,
                1,
                &flush_right(&name),
                hue.map_or(bold, |hue| theme.on_stream(hue, false).bold()),
            );
            for ((line, row), text) in (2..).zip(self.rows.start..).zip(&column.texts) {
                let style = match column.stream.filter(|_| line < self.foot()) {
                    None => bold,
                    Some(stream) if selection == Some((row, stream)) => bold.reversed(),
                    Some(stream) if table.value(row, stream) == 0.0 => Style::new().dim(),
                    Some(_) => Style::new(),
                };
                self.write(buffer, x, line, &flush_right(text), style);
            }
        }
    }

    /// Shows on which sides the table goes on.
    fn draw_arrows(&self, buffer: &mut Buffer, table: &crate::Table) {
        let streams = || self.columns.iter().filter_map(|column| column.stream);
        let edge = self.area.width.saturating_sub(1);
        let bold = Style::new().bold();
        if streams().next() > Some(0) {
            self.write(buffer, self.margin as u16 - 1, 1, "◂", bold);
        }
        if streams().next_back() < Some(table.columns() - 1) {
            self.write(buffer, edge, 1, "▸", bold);
        }
        if self.rows.start > 0 {
            self.write(buffer, edge, 2, "↑", bold);
        }
        if self.rows.end < table.rows() {
            self.write(buffer, edge, self.foot() - 1, "↓", bold);
        }
    }
}
