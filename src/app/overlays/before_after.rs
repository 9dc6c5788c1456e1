//! `B`: the chart as it opened and as it is, side by side and to one scale.

use super::solved_tiles::{self, SolvedTiles};
use super::tiles::Grid;
use super::{Context, Cover, Outcome, Overlay, menu};
use crate::app::commands::Command;
use crate::app::document::Document;
use crate::app::overlays::small_chart::SmallChart;
use crate::app::reader::Reader;
use crate::support::text::percent;
use crate::terminal::Gesture;
use crate::terminal::keymap::key_line;
use crate::view::status;
use crate::view::{Scene, View, ViewOptions};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::Line;
use std::time::Duration;

const NAMES: [&str; 2] = ["before: as it opened", "after: as it is"];

pub struct BeforeAndAfter {
    before: View,
    tiles: SolvedTiles,
}

fn grid(screen: Rect) -> Grid {
    Grid::new(screen, (2, 1), (20, 8), true)
}

/// Returns the view as it opened. If another chart has been chosen since, that is how the new one
/// would open.
fn as_opened(document: &Document) -> View {
    let table = document.view().file_table();
    let start = &document.history.start;
    let options = &document.data().options;
    if start.data.options != *options
        && let Ok(view) =
            ViewOptions::default().view_of(table.clone(), options.auto, options.date_order, |_| {
                document.lines()
            })
    {
        return view;
    }
    start.view.rebased(table)
}

fn figures(scene: &Scene) -> Vec<Line<'static>> {
    let measures = status::measures(scene.solver(), &scene.measures);
    let mismatch = format!("mismatch {}", percent(scene.mismatch[0]));
    vec![Line::raw(measures).bold(), Line::raw(mismatch).bold()]
}

impl BeforeAndAfter {
    pub fn new(document: &Document) -> Self {
        let before = as_opened(document);
        let tiles = SolvedTiles::new(vec![before.clone(), document.view().clone()]);
        Self { before, tiles }
    }
}

impl Overlay for BeforeAndAfter {
    fn handle(&mut self, gesture: Gesture, _: &mut Document, _: &mut Reader) -> Outcome {
        menu::scroll(&mut 0, 1, &gesture, Command::BeforeAndAfter)
    }

    fn draw(&self, _: Context<'_>, buffer: &mut Buffer) {
        let grid = grid(buffer.area);
        // A screen with room for only one tile shows the chart as it is.
        for place in grid.page(1, NAMES.len()) {
            let tile = self
                .tiles
                .tile(place, NAMES[place], |scene, _| figures(scene));
            tile.draw(buffer, grid, place);
        }
        let words = "Mismatch: how much neighbouring rows differ. ┊ marks rows too thin to label.";
        let hints = Line::from(vec![" Esc ".bold(), "back".dim()]);
        grid.draw_frame(
            buffer,
            solved_tiles::title("Before and after"),
            words,
            &hints,
        );
    }

    fn keys(&self, _: u16) -> Option<Vec<Line<'static>>> {
        Some(vec![key_line("Esc B", "back")])
    }

    fn cover(&self) -> Cover {
        Cover::Screen
    }

    fn update(&mut self, context: Context<'_>) {
        let document = context.document;
        let view = document.view();
        self.tiles
            .restart_if_changed(1, view, || vec![self.before.clone(), view.clone()]);
        // A solver with a time limit may not find again what is on screen.
        self.tiles
            .solve((!document.is_busy()).then(|| document.scene()));
        let grid = grid(document.screen());
        self.tiles.draw_charts(grid, |scene, width, all| {
            SmallChart::labelled(scene.clone(), grid.plot(), width, all, context.theme)
        });
    }

    fn next_tick(&self) -> Option<Duration> {
        self.tiles.next_tick()
    }
}
