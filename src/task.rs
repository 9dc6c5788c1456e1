//! Work off the drawing thread.

use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crate::solve::Solved;
use crate::solve::control::{Control, Event};
use crate::support::threads::{lock, spawn, wake};

/// How often a screen looks at a running task, and how long it waits for a new one, so that quick
/// work never shows a spinner.
pub(crate) const TICK: Duration = Duration::from_millis(25);

/// A table with more cells takes too long to lay out or to draw between two keys.
pub(crate) const MAX_CELLS_AT_ONCE: usize = 250_000;

/// Lets only this many pieces of work run at once. Clones share that limit.
#[derive(Clone)]
pub(crate) struct Pool(Arc<Turns>);

struct Turns {
    free: Mutex<usize>,
    has_free: Condvar,
}

/// The right to run, which goes back to its pool when it is dropped.
pub(crate) struct Turn(Arc<Turns>);

/// The latest of each kind of report.
#[derive(Default)]
pub(crate) struct Reports {
    pub progress: String,
    pub best: Option<Solved>,
}

/// Dropping a task stops it and discards its result, so a stale result has nowhere to arrive.
pub(crate) struct Task<T> {
    control: Control,
    result: Receiver<T>,
    reports: Arc<Mutex<Reports>>,
    started: Instant,
}

impl Default for Pool {
    /// Makes a pool of two. A dropped task that is slow to stop must not hold up the next, but held
    /// keys must not fill the machine with solvers either.
    fn default() -> Self {
        Self::new(2)
    }
}

impl Pool {
    pub fn new(turns: usize) -> Self {
        Self(Arc::new(Turns {
            free: Mutex::new(turns),
            has_free: Condvar::new(),
        }))
    }

    pub fn wait_for_turn(&self) -> Turn {
        let free = self
            .0
            .has_free
            .wait_while(lock(&self.0.free), |free| *free == 0);
        *free.unwrap_or_else(PoisonError::into_inner) -= 1;
        Turn(self.0.clone())
    }

    /// Runs the work in its turn, unless the task has been dropped by then.
    pub fn spawn<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Control) -> T + Send + 'static,
    ) -> Task<T> {
        let reports = Arc::new(Mutex::new(Reports::default()));
        let observed = Arc::downgrade(&reports);
        let control = Control::default().observed(move |event| {
            if let Some(reports) = observed.upgrade() {
                keep(&reports, event);
            }
        });
        let (sender, result) = mpsc::channel();
        let owner = Arc::downgrade(&reports);
        let task = Task {
            control: control.clone(),
            result,
            reports,
            started: Instant::now(),
        };
        let pool = self.clone();
        in_background(move || {
            let _turn = pool.wait_for_turn();
            if owner.strong_count() > 0 {
                let _ = sender.send(work(&control));
                wake();
            }
        });
        task
    }
}

impl Drop for Turn {
    fn drop(&mut self) {
        *lock(&self.0.free) += 1;
        self.0.has_free.notify_one();
    }
}

/// Runs the work on a thread of its own, or here and now if the machine gives none.
pub(crate) fn in_background(work: impl FnOnce() + Send + 'static) {
    let work = Arc::new(Mutex::new(Some(work)));
    let run = move || {
        let work = lock(&work).take();
        if let Some(work) = work {
            work();
        }
    };
    spawn(run.clone()).unwrap_or_else(|_| run());
}

/// Returns the sign that turns while work goes on.
pub(crate) fn spinner(started: Instant) -> char {
    ['|', '/', '-', '\\'][(started.elapsed().as_millis() / 120 % 4) as usize]
}

fn keep(reports: &Mutex<Reports>, event: Event<'_>) {
    if let Event::Best {
        layout,
        lower_bound,
    } = event
    {
        let best = Solved {
            layout: layout(),
            proven: false,
            lower_bound,
        };
        lock(reports).best = Some(best);
    } else if let Some(progress) = event.progress() {
        lock(reports).progress = progress;
    }
}

impl<T> Task<T> {
    /// Returns the result, if it comes within `timeout`.
    pub fn wait(&self, timeout: Duration) -> Option<T> {
        self.result.recv_timeout(timeout).ok()
    }

    pub fn poll(&self) -> Option<T> {
        self.result.try_recv().ok()
    }

    /// Asks for the best result so far.
    pub fn stop(&self) {
        self.control.stop();
    }

    pub fn reports(&self) -> MutexGuard<'_, Reports> {
        lock(&self.reports)
    }

    pub fn spinner(&self) -> char {
        spinner(self.started)
    }
}

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        self.stop();
    }
}

/// A task, and then its result.
pub(crate) enum Awaited<T> {
    Task(Task<T>),
    Done(T),
}

impl<T> Awaited<T> {
    /// Takes the result in, if it comes within `timeout`.
    pub fn wait(&mut self, timeout: Duration) {
        if let Self::Task(task) = self
            && let Some(result) = task.wait(timeout)
        {
            *self = Self::Done(result);
        }
    }

    pub fn get(&self) -> Option<&T> {
        if let Self::Done(result) = self {
            Some(result)
        } else {
            None
        }
    }
}
