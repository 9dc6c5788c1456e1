//! Views side by side and to one scale: every solver under `c`, and before and after under `B`.
//! They are solved in turn, so that their times compare.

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
use crate::view::{Scene, View, ViewOptions};

type Timed = Result<(Arc<Scene>, Duration), SolveError>;

#[derive(Clone)]
enum Kind {
    Solvers,
    /// With the view as it opened.
    BeforeAndAfter(Box<View>),
}

pub struct Compare {
    kind: Kind,
    view: View,
    /// In the order of the tiles.
    finished: Vec<Timed>,
    running: Option<Task<Timed>>,
    /// For each that has finished, and the grid that they were drawn for.
    charts: (Vec<Option<SmallChart>>, Option<Grid>),
    selected: usize,
    pool: Pool,
}

impl Compare {
    fn new(kind: Kind, view: &View) -> Self {
        let selected = match kind {
            Kind::Solvers => view.settings.solver.place(),
            Kind::BeforeAndAfter(_) => 1,
        };
        Self {
            kind,
            view: view.clone(),
            finished: Vec::new(),
            running: None,
            charts: Default::default(),
            selected,
            pool: Pool::default(),
        }
    }

    pub fn of_solvers(view: &View) -> Self {
        Self::new(Kind::Solvers, view)
    }

    /// If another chart has been chosen since the start, "before" is that chart as auto or the file has it.
    pub fn before_and_after(document: &Document) -> Self {
        let view = document.view();
        let start = &document.history.start;
        let options = &document.data().options;
        let fresh = || {
            ViewOptions::default()
                .view_of(
                    view.file_table().clone(),
                    options.auto,
                    options.date_order,
                    |_| document.lines(),
                )
                .ok()
        };
        let other_chart = (start.data.options != *options).then(fresh).flatten();
        let before = other_chart.unwrap_or_else(|| start.view.rebased(view.file_table()));
        Self::new(Kind::BeforeAndAfter(Box::new(before)), view)
    }

    fn count(&self) -> usize {
        match self.kind {
            Kind::Solvers => Solver::ALL.len(),
            Kind::BeforeAndAfter(_) => 2,
        }
    }

    /// Returns the name and the view of a tile.
    fn entry(&self, place: usize) -> (&'static str, View) {
        match (&self.kind, place) {
            (Kind::Solvers, _) => (
                Solver::ALL[place].name(),
                self.view.with_solver(Solver::ALL[place]),
            ),
            (Kind::BeforeAndAfter(before), 0) => ("before: as it opened", View::clone(before)),
            (Kind::BeforeAndAfter(_), _) => ("after: as it is", self.view.clone()),
        }
    }

    /// Returns the solvers' tiles are narrow, so that all fit on one screen.
    fn grid(&self, screen: Rect) -> Grid {
        let most = match self.kind {
            Kind::Solvers => (4, 2),
            Kind::BeforeAndAfter(_) => (2, 1),
        };
        Grid::new(screen, most, (20, 8), true)
    }

    /// Solves the tiles in turn. It starts over if a reload, a search or a resize has changed the view underneath.
    fn follow(&mut self, document: &Document) {
        let view = document.view();
        if !self.view.has_layout_of(view) || self.view.settings.lines != view.settings.lines {
            *self = Self {
                selected: self.selected,
                pool: self.pool.clone(),
                ..Self::new(self.kind.clone(), view)
            };
        }
        let deadline = Instant::now() + TICK;
        while self.finished.len() < self.count() {
            let view = self.entry(self.finished.len()).1;
            // A solver with a time limit may not find again what is on screen.
            let is_on_screen = !document.is_busy() && view.has_layout_of(&document.scene().view);
            if is_on_screen && matches!(self.kind, Kind::BeforeAndAfter(_)) {
                self.finished
                    .push(Ok((document.scene().clone(), Duration::ZERO)));
                self.running = None;
                continue;
            }
            let timeout = if self.running.is_some() {
                Duration::ZERO
            } else {
                deadline.saturating_duration_since(Instant::now())
            };
            let task = self.running.get_or_insert_with(|| {
                self.pool.spawn(move |control| {
                    let stage = view.stage()?;
                    let start = Instant::now();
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
            let width = largest / scene.layout().height();
            match self.kind {
                Kind::Solvers => SmallChart::new(scene.clone(), grid.plot(), Some(width), theme),
                Kind::BeforeAndAfter(_) => {
                    let all: Vec<&Arc<Scene>> = scenes().flatten().collect();
                    SmallChart::labelled(scene.clone(), grid.plot(), width, &all, theme)
                }
            }
        };
        self.charts = (scenes().map(|scene| scene.map(chart)).collect(), Some(grid));
    }

    fn tile(&self, place: usize) -> Tile<'_> {
        let (chart, notes) = match (
            self.finished.get(place),
            &self.running,
            self.charts.0.get(place),
        ) {
            (Some(Ok((scene, _))), _, Some(Some(chart)))
                if matches!(self.kind, Kind::BeforeAndAfter(_)) =>
            {
                let measures = status::measures(scene.solver(), &scene.measures);
                (
                    Ok(chart),
                    vec![
                        Line::raw(measures).bold(),
                        Line::raw(format!("mismatch {}", percent(scene.mismatch[0]))).bold(),
                    ],
                )
            }
            (Some(Ok((scene, time))), _, Some(Some(chart))) => {
                let proof = if scene.solution.proven {
                    ""
                } else {
                    " unproven"
                };
                let ratio = percent(scene.measures.excess_ratio);
                let room = self.charts.1.map_or(0, |grid| grid.plot().width.into());
                let excess = Some(format!("excess {ratio}"))
                    .filter(|words| words.len() + proof.len() <= room)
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
        let is_choice = matches!(self.kind, Kind::Solvers);
        Tile {
            key: is_choice.then_some(place),
            name: self.entry(place).0,
            is_selected: is_choice && place == self.selected,
            chart,
            notes,
        }
    }

    /// Returns what the selected solver does, and what is known of its result.
    fn words(&self) -> String {
        let solver = Solver::ALL[self.selected];
        let scene = self.scene(self.selected);
        let excess = |scene: Option<&Arc<Scene>>| scene.map(|scene| scene.measures.excess_ratio);
        if solver == Solver::Integer
            && excess(scene)
                > excess(self.scene(Solver::Greedy.place())).map(|greedy| greedy + 1e-9)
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
        if matches!(self.kind, Kind::BeforeAndAfter(_)) {
            return menu::scroll(&mut 0, 1, &gesture, Command::BeforeAndAfter);
        }
        let count = self.count();
        let grid = self.grid(document.screen());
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
        let grid = self.grid(buffer.area);
        for place in grid.page(self.selected, self.count()) {
            self.tile(place).draw(buffer, grid, place);
        }
        if matches!(self.kind, Kind::BeforeAndAfter(_)) {
            let title = Line::from(vec![
                "Before and after".bold(),
                " · to one scale, so a narrower box has less excess".into(),
            ]);
            let words =
                "Mismatch: how much neighbouring rows differ. ┊ marks rows too thin to label.";
            return grid.draw_frame(
                buffer,
                title,
                words,
                &Line::from(vec![" Esc ".bold(), "back".dim()]),
            );
        }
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
        if matches!(self.kind, Kind::BeforeAndAfter(_)) {
            return Some(vec![key_line("Esc B", "back")]);
        }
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
        self.follow(context.document);
        let grid = self.grid(context.document.screen());
        if (self.charts.0.len(), self.charts.1) != (self.finished.len(), Some(grid)) {
            self.draw_charts(grid, context.theme);
        }
    }

    fn next_tick(&self) -> Option<Duration> {
        (self.finished.len() < self.count()).then_some(TICK)
    }
}

fn duration(time: Duration) -> String {
    match time.as_secs_f64() * 1e3 {
        milliseconds @ ..10.0 => format!("{milliseconds:.1} ms"),
        milliseconds @ ..1000.0 => format!("{milliseconds:.0} ms"),
        milliseconds => format!("{:.1} s", milliseconds / 1e3),
    }
}
