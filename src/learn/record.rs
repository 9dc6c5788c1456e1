//! Listening to a solver, within bounded memory.

use std::sync::{Arc, Mutex};

use super::story::Solving;
use crate::solve::control::{Control, Event};
use crate::solve::options::Solver;
use crate::solve::{Problem, Solved};
use crate::support::threads::lock;

/// Runs the solver and gives `listen` each event. The caller's own observer hears them too.
pub(super) fn record<T: Default + Send + 'static>(
    problem: &Problem,
    solver: Solver,
    control: &Control,
    listen: impl Fn(&mut T, &Event<'_>) + Send + Sync + 'static,
) -> Solving<(Solved, T)> {
    let notes = Arc::new(Mutex::new(T::default()));
    let shared = notes.clone();
    let outer = control.clone();
    let control = control.observed(move |event| {
        listen(&mut lock(&shared), &event);
        if !matches!(event, Event::Best { .. }) {
            outer.report(event);
        }
    });
    let solved = problem.solve(solver, &control)?;
    Ok((solved, std::mem::take(&mut lock(&notes))))
}

/// An evenly spaced sample of a sequence of unknown length.
pub(super) struct Thinned<T> {
    /// Each with its place in the sequence.
    pub kept: Vec<(usize, T)>,
    pub count: usize,
    stride: usize,
}

impl<T> Default for Thinned<T> {
    fn default() -> Self {
        Self {
            kept: Vec::new(),
            count: 0,
            stride: 1,
        }
    }
}

impl<T> Thinned<T> {
    pub fn offer(&mut self, most: usize, item: impl FnOnce() -> T) {
        if self.count.is_multiple_of(self.stride) {
            self.kept.push((self.count, item()));
        }
        if self.kept.len() > most {
            self.stride *= 2;
            self.kept
                .retain(|(place, _)| place.is_multiple_of(self.stride));
        }
        self.count += 1;
    }
}
