//! `c`: every solver on the current view, one after another so that their times are comparable.

use std::sync::Arc;
use std::time::{Duration, Instant};

use ratatui::style::Stylize;
use ratatui::text::Line;

use super::list::{self, Reply};
use crate::app::commands::Command;
use crate::app::{App, Overlay};
use crate::draw::status;
use crate::solve::SolveError;
use crate::solve::options::{Orders, Solver};
use crate::support::task::{Lane, TICK, Task};
use crate::support::text::percent;
use crate::terminal::Input;
use crate::view::{Scene, View};

type Timed = Result<(Arc<Scene>, Duration), SolveError>;

pub(in crate::app) struct Compare {
    view: View,
    /// In the order of the solvers.
    finished: Vec<Timed>,
    running: Option<Task<Timed>>,
    pub selected: usize,
}

impl Compare {
    pub fn new(view: &View) -> Self {
        let selected = view.settings.solver.place();
        Self { view: view.clone(), finished: Vec::new(), running: None, selected }
    }

    /// Starts over if a reload, a search or a resize has changed the view underneath.
    fn follow(&mut self, view: &View, lane: &Lane) {
        let old = &self.view;
        if !(old.source.is(&view.source) && old.settings == view.settings && old.is_arranged_as(view)) {
            *self = Self { selected: self.selected, ..Self::new(view) };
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
                lane.spawn(move |control| {
                    let (stage, start) = (view.stage()?, Instant::now());
                    Ok((Arc::new(stage.solve(Orders::FILE, control)?), start.elapsed()))
                })
            });
            let Some(result) = task.wait(timeout) else { return };
            self.finished.push(result);
            self.running = None;
        }
    }

    pub fn selected_scene(&self) -> Option<Arc<Scene>> {
        Some(self.finished.get(self.selected)?.as_ref().ok()?.0.clone())
    }

    /// A heading, then a line for each solver.
    pub fn lines(&self) -> Vec<Line<'static>> {
        let entry = |(index, solver): (usize, Solver)| {
            let result = match (self.finished.get(index), &self.running) {
                (Some(Ok((scene, time))), _) => {
                    let remarks = Vec::from_iter([status::proof(scene), status::oversize(scene)].into_iter().flatten())
                        .join(", ");
                    let remarks = if remarks.is_empty() { solver.summary() } else { &remarks };
                    let (excess, splits) = (percent(scene.measures.excess_ratio), scene.measures.splits);
                    format!("{excess:>7} {splits:>7} {:>9}  {remarks}", duration(*time))
                }
                (Some(Err(error)), _) => format!("  {error}"),
                (None, Some(task)) if index == self.finished.len() => {
                    let reports = task.reports();
                    let best =
                        reports.best.as_ref().map(|best| percent(best.layout.excess_ratio())).unwrap_or_default();
                    format!("{best:>7} {:>17}  {}", task.spinner(), reports.progress)
                }
                (None, _) => format!("{:>25}", "waiting"),
            };
            Line::raw(format!("{index} {:<9} {result:<59}", solver.name()))
        };
        let heading = Line::from(format!("  {:<9} {:>7} {:>7} {:>9}", "solver", "excess", "splits", "time").dim());
        std::iter::once(heading).chain(Solver::ALL.into_iter().enumerate().map(entry)).collect()
    }
}

impl Overlay for Compare {
    fn handle(mut self: Box<Self>, app: &mut App, input: Input) {
        let mut reply = list::scroll(&mut self.selected, Solver::ALL.len(), &input, Command::Compare);
        if let Input::Key(key) = input
            && let Some(number) = key.digit().filter(|&number| number < Solver::ALL.len())
        {
            (self.selected, reply) = (number, Reply::Pick);
        }
        if let Some(compare) = app.obey(self, reply)
            && app.use_solver(Solver::ALL[compare.selected])
            && let Some(scene) = compare.selected_scene()
            && scene.view.source.is(&app.view.source)
            && scene.view.is_arranged_as(&app.view)
        {
            app.engine.adopt(scene);
        }
    }

    fn draw(&self, app: &App, buffer: &mut ratatui::buffer::Buffer) {
        app.draw_menu(buffer, "Compare solvers", self.lines(), self.selected + 1);
    }

    fn keys(&self, _: u16) -> Option<Vec<Line<'static>>> {
        Some(list::menu_keys())
    }

    fn update(&mut self, app: &App) {
        self.follow(&app.view, &app.overlay_lane);
    }

    fn next_tick(&self) -> Option<Duration> {
        (self.finished.len() < Solver::ALL.len()).then_some(TICK)
    }
}

fn duration(time: Duration) -> String {
    match time.as_secs_f64() * 1e3 {
        milliseconds @ ..10.0 => format!("{milliseconds:.2} ms"),
        milliseconds @ ..1000.0 => format!("{milliseconds:.0} ms"),
        milliseconds => format!("{:.1} s", milliseconds / 1e3),
    }
}
