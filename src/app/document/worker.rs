//! Turns views into scenes, off the key loop. The latest request wins.
//!
//! A request first gets a quick layout. For greedy and calm that is the answer. Otherwise it is a
//! draft, and the solver or the search goes on to report each improvement and then its result.

use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use crate::solve::control::{Control, Event};
use crate::solve::options::{Orders, Solver};
use crate::solve::{SolveError, Solved};
use crate::support::threads::wake;
use crate::table::pick;
use crate::task::{self, Pool, Turn};
use crate::view::{Scene, SolveRequest, View};

/// A small table's solver is waited for this long, so that quick work shows no spinner.
const QUICK: Duration = Duration::from_millis(15);
/// A stopped solver gets this long to hand in its result. One of Clarabel's iterations can take
/// longer.
const GRACE: Duration = Duration::from_millis(500);
/// This many slow results are kept, so that undoing a step gives the same layout at once.
const KEPT_SCENES: usize = 20;

pub enum Answer {
    Progress(String),

    /// The layout of an earlier request. It is shown so that a large picture moves while a key is
    /// held. The next layout waits for this turn, so that layouts do not pile up ahead of their
    /// pictures.
    Outdated(Arc<Scene>, Turn),
    Draft(Arc<Scene>),
    /// The solver's best so far.
    Better(Arc<Scene>),
    /// The search's best so far.
    Reordered(Arc<Scene>),
    Done(Arc<Scene>),
    Failed(SolveError),
}

pub struct Worker {
    /// Quick layouts are made one at a time, which bounds their memory and leaves a core to the
    /// keys.
    pool: Pool,
    /// Counts the requests, and so numbers the latest.
    pub requests: u64,
    solvers: Pool,
    sender: Sender<(u64, Answer)>,
    answers: Receiver<(u64, Answer)>,
    request: Option<Latest>,
    kept: Vec<Arc<Scene>>,
    /// A saved view's own layout.
    pinned: Option<Arc<Scene>>,
}

/// The latest request, until it is done.
struct Latest {
    search: Orders,
    /// The job holds this weakly, and so can tell when it is no longer wanted.
    control: Arc<Control>,
    started: Instant,
    stopped: Option<Instant>,
    /// Whether its first layout is waited for, which only a small table's can be.
    is_awaited: bool,
    has_scene: bool,
    best: Option<Arc<Scene>>,
    progress: String,
}

impl Drop for Latest {
    fn drop(&mut self) {
        self.control.stop();
    }
}

impl Worker {
    pub fn new() -> Self {
        let (sender, answers) = mpsc::channel();
        Self {
            pool: Pool::new(1),
            requests: 0,
            solvers: Pool::default(),
            sender,
            answers,
            request: None,
            kept: Vec::new(),
            pinned: None,
        }
    }

    /// Starts on a view, in place of any earlier one. `last` is the scene on screen.
    pub fn submit(&mut self, view: &View, search: Orders, last: &Arc<Scene>) {
        self.requests += 1;
        let control = Arc::new(Control::default());
        let solver = view.settings.solver;
        let has_heights =
            last.solver() == solver && !solver.keeps_heights() && last.view.has_source_of(view);
        let job = Job {
            number: self.requests,
            sender: self.sender.clone(),
            wanted: Arc::downgrade(&control),
            last: has_heights.then(|| last.clone()),
        };
        self.request = Some(Latest {
            search,
            control,
            started: Instant::now(),
            stopped: None,
            is_awaited: !view.is_large(),
            has_scene: false,
            best: None,
            progress: String::new(),
        });

        let view = view.clone();
        let mut known = self
            .kept
            .iter()
            .chain(&self.pinned)
            .filter(|_| search.search().is_none());
        if let Some(scene) = known.find(|scene| scene.view.has_layout_of(&view)) {
            let mut scene = Scene::clone(scene);
            scene.view = view;
            return job.send(Answer::Done(Arc::new(scene)));
        }
        let pools = [self.pool.clone(), self.solvers.clone()];
        task::in_background(move || {
            if let Err(error) = job.run(&view, search, &pools) {
                job.send(Answer::Failed(error));
            }
        });
    }

    /// Makes `next_answer` wait for the first layout, however large the table is.
    pub fn wait_for_scene(&mut self) {
        if let Some(request) = &mut self.request {
            request.is_awaited = true;
        }
    }

    /// Returns the next thing that there is to know of the latest request.
    pub fn next_answer(&mut self) -> Option<Answer> {
        let Some(request) = &mut self.request else {
            // Nothing that comes now is wanted, but it must give up its memory and its turn.
            self.answers.try_iter().for_each(drop);
            return None;
        };
        let answer = loop {
            let timeout = match (request.is_awaited, request.has_scene) {
                (false, _) => Duration::ZERO,
                (true, false) => Duration::MAX,
                (true, true) => QUICK.saturating_sub(request.started.elapsed()),
            };
            match self.answers.recv_timeout(timeout) {
                Ok((number, answer)) if number == self.requests => break answer,
                Ok((_, answer @ Answer::Outdated(..))) if !request.has_scene => break answer,
                Ok(_) => {}
                Err(_) => break request.cut_short()?,
            }
        };
        match &answer {
            Answer::Progress(words) => request.progress.clone_from(words),
            Answer::Draft(_) => request.has_scene = true,
            Answer::Better(scene) => request.best = Some(scene.clone()),
            Answer::Done(scene) if request.stopped.is_none() => {
                self.request = None;
                self.remember(scene.clone());
            }
            Answer::Done(_) | Answer::Failed(_) => self.request = None,
            _ => {}
        }
        Some(answer)
    }

    /// Keeps a finished scene, unless it is as quick to make again or too large to keep.
    pub fn remember(&mut self, scene: Arc<Scene>) {
        if matches!(scene.solver(), Solver::Greedy | Solver::Calm) || scene.view.is_large() {
            return;
        }
        self.kept
            .retain(|kept| !kept.view.has_layout_of(&scene.view));
        self.kept.insert(0, scene);
        self.kept.truncate(KEPT_SCENES);
    }

    pub fn pin(&mut self, scene: Arc<Scene>) {
        self.pinned = Some(scene);
    }

    pub fn stop(&mut self) {
        if let Some(request) = &mut self.request {
            request.control.stop();
            request.stopped.get_or_insert_with(Instant::now);
        }
    }

    /// Returns the searches that are running.
    pub fn search(&self) -> Orders {
        self.request
            .as_ref()
            .map_or(Orders::FILE, |request| request.search)
    }

    pub fn is_busy(&self) -> bool {
        self.request.is_some()
    }

    pub fn is_behind(&self) -> bool {
        self.request
            .as_ref()
            .is_some_and(|request| !request.has_scene)
    }

    /// Returns a spinner and a few words while a solver or a search works on a draft.
    pub fn progress(&self) -> Option<(char, String)> {
        let request = self.request.as_ref().filter(|request| request.has_scene)?;
        let words = match request.search.search() {
            _ if request.stopped.is_some() => "stopping".into(),
            Some(order) => format!("{} {}", order.name(), request.progress),
            None if request.progress.is_empty() => "solving".into(),
            None => request.progress.clone(),
        };
        Some((task::spinner(request.started), words))
    }
}

impl Latest {
    /// Answers for a solver that is slow to stop.
    fn cut_short(&mut self) -> Option<Answer> {
        if !self.has_scene || self.stopped?.elapsed() < GRACE {
            return None;
        }
        let failure = SolveError::Failed(
            "the solver was stopped before it had a layout, so this is calm".into(),
        );
        Some(
            self.best
                .take()
                .map_or(Answer::Failed(failure), Answer::Done),
        )
    }
}

/// The worker's side of a request.
#[derive(Clone)]
struct Job {
    number: u64,
    sender: Sender<(u64, Answer)>,
    wanted: Weak<Control>,
    /// The last scene, if this solver chose its heights.
    last: Option<Arc<Scene>>,
}

impl Job {
    fn send(&self, answer: Answer) {
        // The viewer may have ended.
        let _ = self.sender.send((self.number, answer));
        wake();
    }

    /// Returns the request's control, unless a later request has taken its place.
    fn control(&self) -> Option<Control> {
        self.wanted.upgrade().map(Arc::unwrap_or_clone)
    }

    fn draft(&self, request: &SolveRequest) -> Arc<Scene> {
        let heights = self.last.as_ref().map(|last| last.heights_by_row());
        Arc::new(request.draft(heights.as_deref()))
    }

    fn run(
        &self,
        view: &View,
        search: Orders,
        [quick, slow]: &[Pool; 2],
    ) -> Result<(), SolveError> {
        let turn = quick.wait_for_turn();
        let Some(control) = self.control() else {
            return Ok(());
        };
        let request = Arc::new(view.request()?);

        let is_final = request.is_instant() && search.search().is_none();
        let scene = if is_final {
            Arc::new(request.solve(search, &control)?)
        } else {
            self.draft(&request)
        };
        if self.control().is_none() {
            self.send(Answer::Outdated(scene, turn));
            return Ok(());
        }
        self.send(if is_final {
            Answer::Done(scene)
        } else {
            Answer::Draft(scene)
        });
        drop(turn);
        if is_final {
            return Ok(());
        }

        let _turn = slow.wait_for_turn();
        if self.control().is_some() {
            let job = self.clone();
            let observed = request.clone();
            let control = control.observed(move |event| job.report(&observed, search, event));
            self.send(Answer::Done(Arc::new(request.solve(search, &control)?)));
        }
        Ok(())
    }

    fn report(&self, request: &SolveRequest, search: Orders, event: Event<'_>) {
        match event {
            Event::Order(order) => {
                let mut view = request.view.clone();
                view.set_drawn_rows(&pick(&request.rows, order));
                if let Ok(request) = view.request() {
                    self.send(Answer::Reordered(self.draft(&request)));
                }
            }
            // After a search the solver's layouts are of another order than the request's.
            Event::Best {
                layout,
                lower_bound,
            } if search.search().is_none() => {
                let solved = Solved {
                    layout: layout(),
                    proven: false,
                    lower_bound,
                };
                self.send(Answer::Better(Arc::new(request.show(solved))));
            }
            _ => {
                if let Some(words) = event.progress() {
                    // The screen looks at each tick, so a flood of these need not wake it.
                    let _ = self.sender.send((self.number, Answer::Progress(words)));
                }
            }
        }
    }
}
