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

/// A dropped task that is slow to stop must not hold up the next, but held keys must not fill the
/// machine with solvers either.
const LANE_WIDTH: usize = 2;

/// A table with more cells takes too long to lay out or to draw between two keys.
pub(crate) const MAX_CELLS_AT_ONCE: usize = 250_000;

/// Counts its running tasks, and lets at most `LANE_WIDTH` run.
#[derive(Default)]
pub(crate) struct Lane(Arc<(Mutex<usize>, Condvar)>);

/// The latest of each kind of report.
#[derive(Default)]
pub(crate) struct Reports {
    pub progress: String,
    pub best: Option<Solved>,
    pub order: Option<Vec<usize>>,
}

/// Dropping a task stops it and discards its result, so a stale result has nowhere to arrive.
pub(crate) struct Task<T> {
    control: Control,
    result: Receiver<T>,
    reports: Arc<Mutex<Reports>>,
    started: Instant,
}

impl Lane {
    pub fn spawn<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Control) -> T + Send + 'static,
    ) -> Task<T> {
        let reports = Arc::new(Mutex::new(Reports::default()));
        let (shared, owner, lane) = (
            Arc::downgrade(&reports),
            Arc::downgrade(&reports),
            self.0.clone(),
        );
        let control = Control::default().observed(move |event| {
            if let Some(reports) = shared.upgrade() {
                keep(&reports, event);
            }
        });
        let (sender, result) = mpsc::channel();
        let task = Task {
            control: control.clone(),
            result,
            reports,
            started: Instant::now(),
        };
        let turn = move || {
            let (running, has_room) = &*lane;
            let turn = has_room.wait_while(lock(running), |running| *running == LANE_WIDTH);
            *turn.unwrap_or_else(PoisonError::into_inner) += 1;
            if owner.strong_count() > 0 {
                let _ = sender.send(work(&control));
                wake();
            }
            *lock(running) -= 1;
            has_room.notify_one();
        };
        // If the machine gives no thread, the work is done here and now.
        let turn = Arc::new(Mutex::new(Some(turn)));
        let take_turn = move || {
            let turn = lock(&turn).take();
            turn.into_iter().for_each(|turn| turn())
        };
        spawn(take_turn.clone()).unwrap_or_else(|_| take_turn());
        task
    }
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
    } else if let Event::Order(order) = event {
        lock(reports).order = Some(order.to_vec());
    } else if let Some(progress) = event.progress() {
        lock(reports).progress = progress;
    }
}

impl<T> Task<T> {
    /// The result, if it comes within `timeout`.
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
        ['|', '/', '-', '\\'][(self.started.elapsed().as_millis() / 120 % 4) as usize]
    }
}

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        self.stop();
    }
}

/// A task, and then its result.
pub(crate) enum Coming<T> {
    Task(Task<T>),
    Done(T),
}

impl<T> Coming<T> {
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
