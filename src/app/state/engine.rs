//! Keeps a scene that belongs to the current view: the solver's, or a preview while it works. Only for a
//! large table may it be behind, until a preview of the new one is ready.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::preview::{Preview, preview};
use crate::layout::Measures;
use crate::solve::SolveError;
use crate::solve::control::Control;
use crate::solve::options::{Orders, Solver};
use crate::table::pick;
use crate::task::{Lane, MAX_CELLS_AT_ONCE, TICK, Task};
use crate::view::{Scene, Stage, View};

type Outcome = Result<Scene, SolveError>;

/// Larger scenes are solved again on undo, to bound the history's memory.
const MAX_KEPT_CELLS: usize = 200_000;

/// How long a stopped solver gets to hand in its result. On a large table one of Clarabel's
/// iterations takes longer.
const GRACE: Duration = Duration::from_millis(500);

pub(in crate::app) struct Engine {
    pub scene: Arc<Scene>,
    /// The measures of the last scene that was no preview.
    pub settled: Measures,
    /// Counts the times that the view has changed.
    pub requests: u64,
    request: Option<Request>,
    job: Option<SolveTask>,
    lane: Lane,
    preview_task: Option<Preview>,
}

struct Request {
    /// `None` puts the staging off until the next frame, so that held keys share it.
    stage: Option<Stage>,
    order: Orders,
    /// The stage's first scene, if its preview is ready.
    first: Option<Scene>,
}

struct SolveTask {
    task: Task<Outcome>,
    stage: Arc<Stage>,
    order: Orders,
    stopped: Option<Instant>,
    /// Whether the scene is the solver's own work by now, and no longer a preview.
    has_reported: bool,
}

#[derive(Default)]
pub(in crate::app) struct News {
    pub has_changed_view: bool,
    pub remark: Option<String>,
    pub failure: Option<String>,
}

impl Engine {
    pub fn new(stage: Stage, order: Orders, saved: Option<Scene>) -> Self {
        let at_once = || {
            (stage.is_instant() && order.search().is_none())
                .then(|| stage.solve(order, &Control::default()))
        };
        match saved.or_else(|| at_once()?.ok()) {
            Some(scene) => Self::at_rest(scene),
            None => {
                let scene = preview(&stage, None);
                Self {
                    request: Some(Request {
                        stage: Some(stage),
                        order,
                        first: None,
                    }),
                    ..Self::at_rest(scene)
                }
            }
        }
    }

    pub fn at_rest(scene: Scene) -> Self {
        Self {
            settled: scene.measures,
            scene: Arc::new(scene),
            requests: 0,
            request: None,
            job: None,
            lane: Lane::default(),
            preview_task: None,
        }
    }

    /// The view has changed: whatever was being computed is dropped.
    pub fn request(&mut self, stage: Option<Stage>, order: Orders) {
        self.requests += 1;
        (self.request, self.job) = (
            Some(Request {
                stage,
                order,
                first: None,
            }),
            None,
        );
    }

    /// As `request`, but a search goes on, from the best order that it has found.
    pub fn start_over(&mut self) {
        self.request(None, self.order());
    }

    /// The view has changed, and this is its finished scene.
    pub fn adopt(&mut self, scene: Arc<Scene>) {
        self.requests += 1;
        self.settle(scene);
    }

    fn settle(&mut self, scene: Arc<Scene>) {
        (self.settled, self.scene, self.request, self.job) = (scene.measures, scene, None, None);
        self.preview_task = None;
    }

    pub fn order(&self) -> Orders {
        self.request
            .as_ref()
            .map(|request| request.order)
            .or(self.job.as_ref().map(|job| job.order))
            .unwrap_or_default()
    }

    pub fn is_busy(&self) -> bool {
        self.request.is_some() || self.job.is_some()
    }

    /// Whether the scene belongs to an earlier view.
    pub fn is_behind(&self) -> bool {
        self.request.is_some()
    }

    pub fn is_searching(&self) -> bool {
        self.order().search().is_some()
    }

    /// The scene, if it is finished and worth keeping for undo.
    pub fn cached_scene(&self) -> Option<Arc<Scene>> {
        let is_worth_it = !matches!(self.scene.solver(), Solver::Greedy | Solver::Calm)
            && self.scene.layout().table().cells() <= MAX_KEPT_CELLS;
        (is_worth_it && !self.is_busy()).then(|| self.scene.clone())
    }

    pub fn stop(&mut self) {
        if let Some(job) = &mut self.job {
            job.task.stop();
            job.stopped.get_or_insert_with(Instant::now);
        }
    }

    /// A spinner and a few words, while there is work.
    pub fn progress(&self) -> Option<(char, String)> {
        let SolveTask {
            task,
            order,
            stopped,
            ..
        } = self.job.as_ref()?;
        let words = match &task.reports().progress {
            _ if stopped.is_some() => "stopping".into(),
            words if order.search().is_some() => {
                format!("{} {words}", order.search().unwrap_or_default().name())
            }
            words if words.is_empty() => "solving".into(),
            words => words.clone(),
        };
        Some((task.spinner(), words))
    }

    /// As `refresh`, but never waits for a large table.
    pub fn advance(&mut self, view: &mut View) -> News {
        if view.source().cells() > MAX_CELLS_AT_ONCE && !self.is_drafted(view) {
            News::default()
        } else {
            self.refresh(view)
        }
    }

    /// Keeps a preview task going until the request has a scene. An outdated one is finished and shown, so
    /// that the picture moves while a key is held.
    fn is_drafted(&mut self, view: &View) -> bool {
        let Some(request) = &mut self.request else {
            return true;
        };
        if let Some(preview_task) = &self.preview_task {
            let Some(drafted) = preview_task.task.poll() else {
                return false;
            };
            match drafted {
                Some((stage, scene)) if preview_task.request == self.requests => {
                    (request.stage, request.first) = (Some(stage), Some(scene));
                    return true;
                }
                // The refresh meets the same failure, and reports it.
                None if preview_task.request == self.requests => return true,
                Some((_, scene)) => self.scene = Arc::new(scene),
                None => {}
            }
        }
        self.preview_task = Some(Preview::new(
            self.requests,
            view.clone(),
            request.stage.take(),
            request.order,
            self.scene.clone(),
        ));
        false
    }

    /// Brings the scene up to the view, however long a first layout takes.
    pub fn refresh(&mut self, view: &mut View) -> News {
        let mut news = News::default();
        self.preview_task = None;
        let outcome = match self.request.take() {
            Some(request) => self.begin(request, view, &mut news),
            None => self
                .job
                .as_ref()
                .and_then(|job| job.task.poll().or_else(|| self.cut_short(job))),
        };
        match outcome {
            Some(Ok(scene)) => {
                if self.is_searching() {
                    (*view, news.has_changed_view) = (scene.view.clone(), true);
                }
                self.settle(Arc::new(scene));
            }
            Some(Err(error)) => {
                (news.failure, news.has_changed_view) = (Some(error.to_string()), true);
                self.fall_back(view);
            }
            None => news.has_changed_view = self.show_best(view),
        }
        news
    }

    /// The result of a solver that is slow to stop.
    fn cut_short(&self, job: &SolveTask) -> Option<Outcome> {
        job.stopped.filter(|stopped| stopped.elapsed() > GRACE)?;
        let message = format!(
            "stopped before {} had a layout, so this is calm",
            job.stage.view.settings.solver.name()
        );
        Some(if job.has_reported {
            Ok(Scene::clone(&self.scene))
        } else {
            Err(SolveError::Failed(message))
        })
    }

    fn begin(
        &mut self,
        Request {
            stage,
            order,
            first,
        }: Request,
        view: &View,
        news: &mut News,
    ) -> Option<Outcome> {
        let stage = match stage.map_or_else(|| view.stage(), Ok) {
            Ok(stage) => Arc::new(stage),
            Err(error) => return Some(Err(error)),
        };
        news.remark.clone_from(&stage.remark);
        if stage.is_instant() && order.search().is_none() {
            return Some(first.map_or_else(|| stage.solve(order, &Control::default()), Ok));
        }
        let shared = stage.clone();
        let task = self.lane.spawn(move |control| shared.solve(order, control));
        let outcome = if first.is_some() {
            None
        } else {
            task.wait(TICK)
        };
        if outcome.is_none() {
            self.scene = Arc::new(first.unwrap_or_else(|| preview(&stage, Some(&self.scene))));
        }
        self.job = Some(SolveTask {
            task,
            stage,
            order,
            stopped: None,
            has_reported: false,
        });
        outcome
    }

    /// Shows the best that the solver has reported. Says whether that is a new order.
    fn show_best(&mut self, view: &mut View) -> bool {
        let Some(job) = &mut self.job else {
            return false;
        };
        let (order, best) = {
            let mut reports = job.task.reports();
            (reports.order.take(), reports.best.take())
        };
        if let Some(order) = &order {
            view.set_drawn_rows(&pick(&job.stage.rows, order));
            if let Ok(stage) = view.stage() {
                self.scene = Arc::new(preview(&stage, Some(&self.scene)));
            }
        } else if let Some(best) = best.filter(|_| job.order.search().is_none()) {
            (self.scene, job.has_reported) = (Arc::new(job.stage.show(best)), true);
        }
        order.is_some()
    }

    /// After a failure the view falls back to calm, or else to the last scene, so that it matches the screen.
    fn fall_back(&mut self, view: &mut View) {
        view.settings.solver = Solver::Calm;
        let plain = |view: &View| {
            view.stage()
                .and_then(|stage| stage.solve(Orders::FILE, &Control::default()))
        };
        let scene = plain(view).map_or_else(|_| self.scene.clone(), Arc::new);
        *view = scene.view.clone();
        self.settle(scene);
    }
}
