//! Where to move the selected row, worked out once the selection has come to rest.

use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use crate::control::Control;
use crate::options::Solver;
use crate::order::advice::{self, Advice, Gain};
use crate::task::{Lane, Task};
use crate::view::Scene;

const REST: Duration = Duration::from_millis(120);

#[derive(Default)]
pub(super) struct Advisor {
    scene: Weak<Scene>,
    row: usize,
    state: State,
    lane: Lane,
}

#[derive(Default)]
enum State {
    #[default]
    Silent,
    Resting(Instant),
    Working(Task<Advice>),
    Ready(Advice),
}

fn advise(scene: &Scene, row: usize, control: &Control) -> Advice {
    advice::for_row(scene.layout(), row, scene.solver() == Solver::Packed, control)
}

impl Advisor {
    fn is_about(&self, scene: &Arc<Scene>, row: usize) -> bool {
        self.scene.as_ptr() == Arc::as_ptr(scene) && self.row == row && !matches!(self.state, State::Silent)
    }

    /// With no scene, while the solver works, there is no advice.
    pub fn update(&mut self, scene: Option<&Arc<Scene>>, row: usize) {
        let Some(scene) = scene else { return self.state = State::Silent };
        if !self.is_about(scene, row) {
            (self.scene, self.row, self.state) = (Arc::downgrade(scene), row, State::Resting(Instant::now()));
        }
        match &self.state {
            State::Resting(since) if since.elapsed() >= REST => {
                let scene = scene.clone();
                self.state = State::Working(self.lane.spawn(move |control| advise(&scene, row, control)));
            }
            State::Working(task) => {
                if let Some(advice) = task.poll() {
                    self.state = State::Ready(advice);
                }
            }
            _ => {}
        }
    }

    /// The work for one piece of advice is bounded, so a key may wait for it.
    pub fn wait_for(&self, scene: &Arc<Scene>, row: usize) -> Advice {
        self.advice().filter(|_| self.is_about(scene, row)).unwrap_or_else(|| advise(scene, row, &Control::default()))
    }

    pub fn advice(&self) -> Option<Advice> {
        if let State::Ready(advice) = self.state { Some(advice) } else { None }
    }

    pub fn best(&self) -> Option<(usize, Gain)> {
        self.advice()?.best
    }

    pub fn is_busy(&self) -> bool {
        matches!(self.state, State::Resting(_) | State::Working(_))
    }
}
