//! A sheet of small charts: where they go, how one is drawn, and how keys and the mouse move among
//! them.

use crate::app::overlays::small_chart::SmallChart;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Style, Stylize};
use ratatui::text::Line;

use crate::draw::{panel, put, put_line};
use crate::support::text;
use crate::terminal::{Gesture, Mouse};

/// The least size of a tile, with its name and the lines under it.
pub const LEAST: (u16, u16) = (26, 10);
const NOTE_LINES: u16 = 2;

/// The title's line, and those of the selected tile's words and of the hints.
const FRAME_LINES: u16 = 3;

#[derive(Clone, Copy, PartialEq)]
pub struct Grid {
    screen: Rect,
    /// Across and down.
    shape: (u16, u16),
    /// There is no room for charts, so each tile is a line.
    is_list: bool,
    /// Tiles are counted down each column, and not along each row.
    runs_down: bool,
}

impl Grid {
    /// Makes a grid of at most this many tiles across and down, each at least `least` in size.
    pub fn new(screen: Rect, most: (u16, u16), least: (u16, u16), runs_down: bool) -> Self {
        let lines = screen.height.saturating_sub(FRAME_LINES);
        let shape = (
            (screen.width / least.0).min(most.0),
            (lines / least.1).min(most.1),
        );
        let is_list = shape.0 * shape.1 < 2;
        Self {
            screen,
            shape: if is_list {
                (1, lines.clamp(1, 9))
            } else {
                shape
            },
            is_list,
            runs_down,
        }
    }

    pub fn per_page(self) -> usize {
        usize::from(self.shape.0 * self.shape.1)
    }

    /// Returns the places on the page of the selected tile.
    pub fn page(self, selected: usize, count: usize) -> std::ops::Range<usize> {
        let first = selected / self.per_page() * self.per_page();
        first..count.min(first + self.per_page())
    }

    /// Returns how far an arrow to the right leads, and one down.
    pub fn steps(self) -> (isize, isize) {
        if self.runs_down {
            (self.shape.1 as isize, 1)
        } else {
            (1, self.shape.0 as isize)
        }
    }

    pub fn tile(self, place: usize) -> Rect {
        let (across, down) = self.shape;
        let place = (place % self.per_page()) as u16;
        let (column, row) = if self.runs_down {
            (place / down, place % down)
        } else {
            (place % across, place / across)
        };
        let width = self.screen.width / across;
        let lines = self.screen.height.saturating_sub(FRAME_LINES);
        // The last row needs no space under it.
        let (pitch, gap) = if self.is_list {
            (1, 0)
        } else {
            ((lines + 1) / down, 1)
        };
        Rect::new(
            1 + column * width,
            1 + row * pitch,
            width.saturating_sub(2),
            pitch - gap,
        )
        .intersection(self.screen)
    }

    /// Returns the size of each tile's chart, at the screen's corner.
    pub fn plot(self) -> Rect {
        let tile = self.tile(0);
        Rect::new(0, 0, tile.width, tile.height.saturating_sub(1 + NOTE_LINES))
    }

    /// Returns the place of the tile that is clicked.
    pub fn clicked(self, gesture: &Gesture, selected: usize, count: usize) -> Option<usize> {
        let Gesture::Mouse(Mouse::Press, position) = *gesture else {
            return None;
        };
        self.page(selected, count)
            .find(|&place| self.tile(place).contains(position))
    }

    /// Draws the title above the tiles, and under them the `words` about the selected one and the
    /// hints.
    pub fn draw_frame(self, buffer: &mut Buffer, title: Line<'_>, words: &str, hints: &Line<'_>) {
        let line = |y: u16| Rect {
            x: 1,
            y,
            width: self.screen.width.saturating_sub(1),
            height: 1,
        };
        put_line(buffer, line(0), &title);
        if self.screen.height > FRAME_LINES {
            put_line(
                buffer,
                line(self.screen.height - 2),
                &Line::raw(words).bold(),
            );
            put_line(
                buffer,
                Rect {
                    x: 0,
                    ..line(self.screen.height - 1)
                },
                hints,
            );
        }
    }
}

pub struct Tile<'a> {
    /// The digit that picks it, if it can be picked.
    pub key: Option<usize>,
    pub name: &'a str,
    pub is_selected: bool,
    /// The chart, or the words that stand in its place.
    pub chart: Result<&'a SmallChart, String>,
    pub notes: Vec<Line<'static>>,
}

impl Tile<'_> {
    pub fn draw(&self, buffer: &mut Buffer, grid: Grid, place: usize) {
        let area = grid.tile(place);
        let bold = Style::new().bold();
        let style = if self.is_selected {
            bold.reversed()
        } else {
            bold
        };
        put(
            buffer,
            area.x.saturating_sub(1),
            area.y,
            1,
            if self.is_selected { "▸" } else { " " },
            bold,
        );
        let x = put(
            buffer,
            area.x,
            area.y,
            area.width,
            &self.key.map(|key| format!("{key} ")).unwrap_or_default(),
            style,
        );
        let room = area.right().saturating_sub(x);
        let name = text::clip(self.name, room.into());
        let end = put(
            buffer,
            x,
            area.y,
            room,
            &name,
            if self.is_selected {
                style
            } else {
                Style::new()
            },
        );
        if grid.is_list {
            let rest = Rect {
                x: end + 2,
                width: area.right().saturating_sub(end + 2),
                ..area
            };
            if let Some(note) = self.notes.first() {
                put_line(buffer, rest, note);
            }
            return;
        }
        let mut lines = area.rows().skip(1);
        match &self.chart {
            Ok(chart) => chart.draw(
                buffer,
                Rect {
                    y: area.y + 1,
                    ..area
                },
            ),
            Err(words) => {
                let wrapped = panel::wrap(words, area.width);
                for (words, line) in wrapped.into_iter().zip(lines.by_ref()) {
                    put_line(buffer, line, &words.dim());
                }
            }
        }
        let under = area.rows().skip(1 + usize::from(grid.plot().height));
        for (line, note) in under.zip(&self.notes) {
            put_line(buffer, line, note);
        }
    }
}
