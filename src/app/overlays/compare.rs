//! `c`: the view under every solver, side by side and to one scale.

use super::solved_tiles::{self, SolvedTiles};
use super::tiles::Grid;
use super::{Context, Cover, Outcome, Overlay, menu};
use crate::app::actions::solvers;
use crate::app::commands::{Command, KEYMAP};
use crate::app::document::Document;
use crate::app::overlays::small_chart::SmallChart;
use crate::app::reader::Reader;
use crate::solve::options::Solver;
use crate::support::text::{counted, percent};
use crate::terminal::keymap::{key_line, stepped};
use crate::terminal::{Gesture, Key};
use crate::view::status;
use crate::view::{Scene, View};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::Line;
use std::time::Duration;

pub struct Compare {
    tiles: SolvedTiles,
    selected: usize,
}

fn under_each_solver(view: &View) -> Vec<View> {
    Solver::ALL.map(|solver| view.with_solver(solver)).into()
}

/// Returns a grid of narrow tiles, so that all the solvers fit on one screen.
fn grid(screen: Rect) -> Grid {
    Grid::new(screen, (4, 2), (20, 8), true)
}

/// Returns the figures under a solver's chart, which is `room` columns wide.
fn figures(scene: &Scene, time: Duration, room: usize) -> Vec<Line<'static>> {
    let proof = if scene.solution.proven {
        ""
    } else {
        " unproven"
    };
    let ratio = percent(scene.measures.excess_ratio);
    let excess = format!("excess {ratio}");
    let excess = if excess.len() + proof.len() <= room {
        excess
    } else {
        ratio
    };
    let rest = format!(
        "{} · {}",
        counted(scene.measures.splits, "split"),
        duration(time)
    );
    vec![
        Line::from(vec![excess.bold(), proof.dim()]),
        Line::raw(rest),
    ]
}

impl Compare {
    pub fn new(view: &View) -> Self {
        Self {
            tiles: SolvedTiles::new(under_each_solver(view)),
            selected: view.settings.solver.place(),
        }
    }

    /// Says what the selected solver does, and what is known of its result.
    fn words(&self) -> String {
        let solver = Solver::ALL[self.selected];
        let scene = self.tiles.scene(self.selected);
        if solver == Solver::Integer
            && let (Some(own), Some(greedy)) = (scene, self.tiles.scene(Solver::Greedy.place()))
            && own.measures.excess_ratio > greedy.measures.excess_ratio + 1e-9
        {
            return "integer is best only among whole lines; greedy's heights need not be whole"
                .into();
        }
        let mut parts = vec![format!("{}: {}", solver.name(), solver.summary())];
        if let Some(scene) = scene {
            parts.extend(status::proof(scene));
            parts.extend(status::oversize(scene));
        }
        parts.join(" · ")
    }
}

impl Overlay for Compare {
    fn handle(&mut self, gesture: Gesture, document: &mut Document, _: &mut Reader) -> Outcome {
        let count = Solver::ALL.len();
        let grid = grid(document.screen());
        let picked = match (&gesture, KEYMAP.command_of(&gesture)) {
            (Gesture::Key(Key::Enter), _) => Some(self.selected),
            (_, Some(Command::Use(solver))) => Some(solver.place()),
            (_, Some(Command::Stream(step))) => {
                self.selected = stepped(self.selected, step * grid.steps().0, count);
                None
            }
            _ => grid.clicked(&gesture, self.selected, count),
        };
        let Some(place) = picked else {
            return menu::scroll(&mut self.selected, count, &gesture, Command::Compare);
        };
        if let Some(scene) = self.tiles.scene(place) {
            document.remember(scene.clone());
        }
        solvers::choose(document, Solver::ALL[place]);
        Outcome::Close
    }

    fn draw(&self, _: Context<'_>, buffer: &mut Buffer) {
        let grid = grid(buffer.area);
        let room = grid.plot().width.into();
        for place in grid.page(self.selected, Solver::ALL.len()) {
            let mut tile = self
                .tiles
                .tile(place, Solver::ALL[place].name(), |scene, time| {
                    figures(scene, time, room)
                });
            tile.key = Some(place);
            tile.is_selected = place == self.selected;
            tile.draw(buffer, grid, place);
        }
        let hints = [
            (" 0-7 ", "use "),
            (" arrows ", "select "),
            (" Enter ", "use it "),
            (" Esc ", "back"),
        ];
        let hints: Line<'_> = hints
            .into_iter()
            .flat_map(|(keys, words)| [keys.bold(), words.dim()])
            .collect();
        grid.draw_frame(
            buffer,
            solved_tiles::title("Solvers"),
            &self.words(),
            &hints,
        );
    }

    fn keys(&self, _: u16) -> Option<Vec<Line<'static>>> {
        Some(vec![
            key_line("j k h l", "select a solver; arrows do too"),
            key_line("Enter 0-7", "use it, or one by its number"),
            key_line("Esc c", "back"),
        ])
    }

    fn cover(&self) -> Cover {
        Cover::Screen
    }

    fn update(&mut self, context: Context<'_>) {
        let view = context.document.view();
        self.tiles
            .restart_if_changed(view.settings.solver.place(), view, || {
                under_each_solver(view)
            });
        self.tiles.solve(None);
        let grid = grid(context.document.screen());
        self.tiles.draw_charts(grid, |scene, width, _| {
            SmallChart::new(scene.clone(), grid.plot(), Some(width), context.theme)
        });
    }

    fn next_tick(&self) -> Option<Duration> {
        self.tiles.next_tick()
    }
}

fn duration(time: Duration) -> String {
    match time.as_secs_f64() * 1e3 {
        milliseconds @ ..10.0 => format!("{milliseconds:.1} ms"),
        milliseconds @ ..1000.0 => format!("{milliseconds:.0} ms"),
        milliseconds => format!("{:.1} s", milliseconds / 1e3),
    }
}
