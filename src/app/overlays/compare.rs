//! `c`: every solver on the current view, side by side and to one scale. They run in turn, so that their times compare.

use std::sync::Arc;
use std::time::{Duration, Instant};

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::Line;

use super::tiles::{Grid, SmallChart, Tile};
use super::{Context, Cover, Outcome, Overlay, menu};
use crate::app::actions::solvers;
use crate::app::commands::{Command, KEYMAP};
use crate::app::document::Document;
use crate::app::reader::Reader;
use crate::draw::Theme;
use crate::solve::SolveError;
use crate::solve::options::{Orders, Solver};
use crate::support::text::{counted, percent};
use crate::task::{Pool, TICK, Task};
use crate::terminal::keymap::{key_line, stepped};
use crate::terminal::{Gesture, Key};
use crate::view::status;
use crate::view::{Scene, View};

type Timed = Result<(Arc<Scene>, Duration), SolveError>;

pub struct Compare {
    view: View,
    /// In the order of the solvers.
    finished: Vec<Timed>,
    running: Option<Task<Timed>>,
    /// For each that has finished, and the grid that they were drawn for.
    charts: (Vec<Option<SmallChart>>, Option<Grid>),
    selected: usize,
    pool: Pool,
}

/// Narrow tiles, so that all fit on one screen.
fn grid(screen: Rect) -> Grid {
    Grid::new(screen, (4, 2), (20, 8), true)
}

impl Compare {
    pub fn new(view: &View) -> Self {
        let selected = view.settings.solver.place();
        Self {
            view: view.clone(),
            finished: Vec::new(),
            running: None,
            charts: Default::default(),
            selected,
            pool: Pool::default(),
        }
    }

    /// Starts over if a reload, a search or a resize has changed the view underneath.
    fn follow(&mut self, view: &View) {
        if !self.view.has_layout_of(view) || self.view.settings.lines != view.settings.lines {
            *self = Self {
                selected: self.selected,
                pool: self.pool.clone(),
                ..Self::new(view)
            };
        }
        let deadline = Instant::now() + TICK;
        while let Some(&solver) = Solver::ALL.get(self.finished.len()) {
            let timeout = if self.running.is_some() {
                Duration::ZERO
            } else {
                deadline.saturating_duration_since(Instant::now())
            };
            let task = self.running.get_or_insert_with(|| {
                let view = view.with_solver(solver);
                self.pool.spawn(move |control| {
                    let (stage, start) = (view.stage()?, Instant::now());
                    Ok((
                        Arc::new(stage.solve(Orders::FILE, control)?),
                        start.elapsed(),
                    ))
                })
            });
            let Some(result) = task.wait(timeout) else {
                return;
            };
            self.finished.push(result);
            self.running = None;
        }
    }

    fn scene(&self, place: usize) -> Option<&Arc<Scene>> {
        Some(&self.finished.get(place)?.as_ref().ok()?.0)
    }

    /// All boxes are drawn equally tall, and the one with the largest area fills its tile.
    fn draw_charts(&mut self, grid: Grid, theme: &Theme) {
        let scenes = || (0..self.finished.len()).map(|place| self.scene(place));
        let largest = scenes()
            .flatten()
            .map(|scene| scene.layout().width() * scene.layout().height())
            .fold(0.0, f64::max);
        let chart = |scene: &Arc<Scene>| {
            SmallChart::new(
                scene.clone(),
                grid.plot(),
                Some(largest / scene.layout().height()),
                theme,
            )
        };
        self.charts = (scenes().map(|scene| scene.map(chart)).collect(), Some(grid));
    }

    fn tile(&self, place: usize) -> Tile<'_> {
        let (chart, notes) = match (
            self.finished.get(place),
            &self.running,
            self.charts.0.get(place),
        ) {
            (Some(Ok((scene, time))), _, Some(Some(chart))) => {
                let proof = if scene.solution.proven {
                    ""
                } else {
                    " unproven"
                };
                let ratio = percent(scene.measures.excess_ratio);
                let room = self.charts.1.map_or(0, |grid| grid.plot().width.into());
                let excess = Some(format!("excess {ratio}"))
                    .filter(|it| it.len() + proof.len() <= room)
                    .unwrap_or(ratio);
                let rest = format!(
                    "{} · {}",
                    counted(scene.measures.splits, "split"),
                    duration(*time)
                );
                (
                    Ok(chart),
                    vec![
                        Line::from(vec![excess.bold(), proof.dim()]),
                        Line::raw(rest),
                    ],
                )
            }
            (Some(Err(error)), ..) => (Err(error.to_string()), Vec::new()),
            (None, Some(task), _) if place == self.finished.len() => {
                let reports = task.reports();
                let best = reports.best.as_ref().map(|best| {
                    Line::raw(format!("{} so far", percent(best.layout.excess_ratio())))
                });
                (
                    Err(format!("{} {}", task.spinner(), reports.progress)),
                    Vec::from_iter(best),
                )
            }
            _ => (Err("waiting".into()), Vec::new()),
        };
        Tile {
            key: place,
            name: Solver::ALL[place].name(),
            is_selected: place == self.selected,
            chart,
            notes,
        }
    }

    /// What the selected solver does, and what is known of its result.
    fn words(&self) -> String {
        let (solver, scene) = (Solver::ALL[self.selected], self.scene(self.selected));
        let excess = |scene: Option<&Arc<Scene>>| scene.map(|scene| scene.measures.excess_ratio);
        if solver == Solver::Integer
            && excess(scene) > excess(self.scene(Solver::Greedy.place())).map(|it| it + 1e-9)
        {
            return "integer is best only among whole lines; greedy's heights need not be whole"
                .into();
        }
        let remarks = scene
            .into_iter()
            .flat_map(|scene| [status::proof(scene), status::oversize(scene)])
            .flatten();
        remarks.fold(
            format!("{}: {}", solver.name(), solver.summary()),
            |words, remark| format!("{words} · {remark}"),
        )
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
        if let Some(scene) = self.scene(place) {
            document.remember(scene.clone());
        }
        solvers::choose(document, Solver::ALL[place]);
        Outcome::Close
    }

    fn draw(&self, _: Context<'_>, buffer: &mut Buffer) {
        let grid = grid(buffer.area);
        grid.page(self.selected, Solver::ALL.len())
            .for_each(|place| self.tile(place).draw(buffer, grid, place));
        let title = Line::from(vec![
            "Solvers".bold(),
            " · to one scale, so a narrower box has less excess".into(),
        ]);
        let hints = [
            (" 0-7 ", "use "),
            (" arrows ", "select "),
            (" Enter ", "use it "),
            (" Esc ", "back"),
        ];
        let hints = Line::from_iter(
            hints
                .into_iter()
                .flat_map(|(keys, words)| [keys.bold(), words.dim()]),
        );
        grid.draw_frame(buffer, title, &self.words(), &hints);
    }

    fn keys(&self, _: u16) -> Option<Vec<Line<'static>>> {
        let keys = [
            ("j k h l", "select a solver; arrows do too"),
            ("Enter 0-7", "use it, or one by its number"),
            ("Esc c", "back"),
        ];
        Some(keys.map(|(keys, words)| key_line(keys, words)).into())
    }

    fn cover(&self) -> Cover {
        Cover::Screen
    }

    fn update(&mut self, context: Context<'_>) {
        self.follow(context.document.view());
        let grid = grid(context.document.screen());
        if (self.charts.0.len(), self.charts.1) != (self.finished.len(), Some(grid)) {
            self.draw_charts(grid, context.theme);
        }
    }

    fn next_tick(&self) -> Option<Duration> {
        (self.finished.len() < Solver::ALL.len()).then_some(TICK)
    }
}

fn duration(time: Duration) -> String {
    match time.as_secs_f64() * 1e3 {
        milliseconds @ ..10.0 => format!("{milliseconds:.1} ms"),
        milliseconds @ ..1000.0 => format!("{milliseconds:.0} ms"),
        milliseconds => format!("{:.1} s", milliseconds / 1e3),
    }
}
