//! Several views of one table, solved for a sheet of tiles. They are solved in turn, so that their
//! times compare.

use super::tiles::{Grid, Tile};
use crate::app::overlays::small_chart::SmallChart;
use crate::solve::SolveError;
use crate::solve::options::Orders;
use crate::support::text::percent;
use crate::task::{Pool, TICK, Task};
use crate::view::{Scene, View};
use ratatui::style::Stylize;
use ratatui::text::Line;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// A scene, and how long its solver took.
pub type Timed = Result<(Arc<Scene>, Duration), SolveError>;

pub struct SolvedTiles {
    views: Vec<View>,
    /// The results so far, in the order of the views.
    finished: Vec<Timed>,
    running: Option<Task<Timed>>,
    /// A chart for each result that has a scene, and the grid that they were drawn for.
    charts: Vec<Option<SmallChart>>,
    grid: Option<Grid>,
    pool: Pool,
}

impl SolvedTiles {
    pub fn new(views: Vec<View>) -> Self {
        Self {
            views,
            finished: Vec::new(),
            running: None,
            charts: Vec::new(),
            grid: None,
            pool: Pool::default(),
        }
    }

    /// Starts over if a reload, a search or a resize has changed the view at this place.
    pub fn restart_if_changed(
        &mut self,
        place: usize,
        now: &View,
        views: impl FnOnce() -> Vec<View>,
    ) {
        let own = &self.views[place];
        if !own.has_layout_of(now) || own.settings.lines != now.settings.lines {
            *self = Self {
                pool: self.pool.clone(),
                ..Self::new(views())
            };
        }
    }

    /// Solves as many views as are quick. A view that `known` is the scene of is not solved again.
    pub fn solve(&mut self, known: Option<&Arc<Scene>>) {
        let deadline = Instant::now() + TICK;
        while let Some(view) = self.views.get(self.finished.len()).cloned() {
            if let Some(scene) = known.filter(|scene| view.has_layout_of(&scene.view)) {
                self.finished.push(Ok((scene.clone(), Duration::ZERO)));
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
                    let request = view.request()?;
                    let start = Instant::now();
                    let scene = request.solve(Orders::FILE, control)?;
                    Ok((Arc::new(scene), start.elapsed()))
                })
            });
            let Some(result) = task.wait(timeout) else {
                return;
            };
            self.finished.push(result);
            self.running = None;
        }
    }

    pub fn next_tick(&self) -> Option<Duration> {
        (self.finished.len() < self.views.len()).then_some(TICK)
    }

    pub fn scene(&self, place: usize) -> Option<&Arc<Scene>> {
        let (scene, _) = self.finished.get(place)?.as_ref().ok()?;
        Some(scene)
    }

    /// Draws the charts anew if a result has come or the grid has changed. All boxes are equally
    /// tall, and the one with the largest area fills its tile. `draw` is given a scene, the width
    /// that its tile stands for, and all the scenes.
    pub fn draw_charts(
        &mut self,
        grid: Grid,
        draw: impl Fn(&Arc<Scene>, f64, &[&Arc<Scene>]) -> SmallChart,
    ) {
        if self.charts.len() == self.finished.len() && self.grid == Some(grid) {
            return;
        }
        let scenes = (0..self.finished.len()).map(|place| self.scene(place));
        let all: Vec<&Arc<Scene>> = scenes.clone().flatten().collect();
        let area = |scene: &&Arc<Scene>| scene.layout().width() * scene.layout().height();
        let largest = all.iter().map(area).fold(0.0, f64::max);
        let chart = |scene: &Arc<Scene>| draw(scene, largest / scene.layout().height(), &all);
        self.charts = scenes.map(|scene| scene.map(chart)).collect();
        self.grid = Some(grid);
    }

    /// Returns the tile at this place. `notes` gives the lines under a finished chart.
    pub fn tile<'a>(
        &'a self,
        place: usize,
        name: &'a str,
        notes: impl Fn(&Scene, Duration) -> Vec<Line<'static>>,
    ) -> Tile<'a> {
        let (chart, notes) = match (
            self.finished.get(place),
            &self.running,
            self.charts.get(place),
        ) {
            (Some(Ok((scene, time))), _, Some(Some(chart))) => (Ok(chart), notes(scene, *time)),
            (Some(Err(error)), ..) => (Err(error.to_string()), Vec::new()),
            (None, Some(task), _) if place == self.finished.len() => {
                let reports = task.reports();
                let best = reports.best.iter().map(|best| {
                    Line::raw(format!("{} so far", percent(best.layout.excess_ratio())))
                });
                (
                    Err(format!("{} {}", task.spinner(), reports.progress)),
                    best.collect(),
                )
            }
            _ => (Err("waiting".into()), Vec::new()),
        };
        Tile {
            key: None,
            name,
            is_selected: false,
            chart,
            notes,
        }
    }
}

/// Returns the title of a sheet of such tiles.
pub fn title(name: &'static str) -> Line<'static> {
    Line::from(vec![
        name.bold(),
        " · to one scale, so a narrower box has less excess".into(),
    ])
}
