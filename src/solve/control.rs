//! How a long computation is stopped, and how it reports what it does.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::layout::Layout;

/// What a solver or a search has just done. Everything is borrowed or built on request, so an
/// event that nobody keeps costs nothing.
pub(crate) enum Event<'a> {
    /// Greedy swept a column. A zero cell's place in `down` and `up` is minus infinity.
    Sweeps {
        column: usize,
        edge: &'a [f64],
        down: &'a [f64],
        up: &'a [f64],
        merged: &'a [f64],
    },
    /// The heuristic is about to shrink a row; `layout(done)` shows it before or after.
    Shrink {
        shrink: &'a Shrink,
        layout: &'a dyn Fn(bool) -> Layout,
    },
    /// Clarabel finished an iteration. The two excess ratios close in on the optimum.
    Iteration { number: u32, primal: f64, dual: f64 },
    /// A valid layout that is better than any reported before.
    Best {
        layout: &'a dyn Fn() -> Layout,
        lower_bound: Option<f64>,
    },
    /// A row order that is better than any reported before.
    Order(&'a [usize]),
    /// A few words on how far the work is.
    Progress(std::fmt::Arguments<'a>),
}

impl Event<'_> {
    /// Returns a few words for a progress line, from the events that have any.
    pub fn progress(&self) -> Option<String> {
        match self {
            Self::Progress(words) => Some(words.to_string()),
            Self::Iteration { number, .. } => Some(format!("iteration {number}")),
            _ => None,
        }
    }
}

/// One step of local improvement.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Shrink {
    pub round: usize,
    pub row: usize,
    pub old_height: f64,
    pub new_height: f64,
    /// The two bounds that meet, and the weight that must fit between them.
    pub from: Bound,
    pub to: Bound,
    pub weight: f64,
    /// The excess ratio once the row has shrunk.
    pub excess_ratio: f64,
}

/// A place that a row's cells cannot pass: a stream's neighbouring cell, or a side of the box.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Bound {
    pub column: Option<usize>,
    pub x: f64,
}

type Observer = Arc<dyn Fn(Event<'_>) + Send + Sync>;

/// Clones share one stop flag.
#[derive(Clone, Default)]
pub(crate) struct Control {
    stop: Arc<AtomicBool>,
    deadline: Option<Instant>,
    observer: Option<Observer>,
}

impl Control {
    pub fn observed(&self, observer: impl Fn(Event<'_>) + Send + Sync + 'static) -> Self {
        Self {
            observer: Some(Arc::new(observer)),
            ..self.clone()
        }
    }

    /// Returns a control with no observer, for an inner computation whose events would mislead it.
    pub fn unobserved(&self) -> Self {
        Self {
            observer: None,
            ..self.clone()
        }
    }

    /// Returns a control that also stops once `limit` has passed from now.
    pub fn limited(&self, limit: Option<Duration>) -> Self {
        let deadline = limit.and_then(|limit| Instant::now().checked_add(limit));
        Self {
            deadline: self.deadline.into_iter().chain(deadline).min(),
            ..self.clone()
        }
    }

    pub fn stop(&self) {
        self.stop.store(true, Ordering::Relaxed);
    }

    pub fn is_stopped(&self) -> bool {
        self.stop.load(Ordering::Relaxed)
            || self
                .deadline
                .is_some_and(|deadline| Instant::now() >= deadline)
    }

    pub fn report(&self, event: Event<'_>) {
        if let Some(observer) = &self.observer {
            observer(event);
        }
    }
}
