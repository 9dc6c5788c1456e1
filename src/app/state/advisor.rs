//! Where to move the selected row and stream, worked out once the selection has come to rest.

use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use crate::order::advice::{self, Advice};
use crate::solve::control::Control;
use crate::solve::options::Solver;
use crate::table::Dimension;
use crate::task::{Lane, Task};
use crate::view::Scene;

const REST: Duration = Duration::from_millis(120);

#[derive(Clone, Copy, Default, PartialEq)]
pub(in crate::app) struct Topic {
    pub dimension: Dimension,
    /// The place of the selected row or stream.
    pub place: usize,
    pub unbroken: bool,
}

#[derive(Default)]
pub(in crate::app) struct Advisor {
    scene: Weak<Scene>,
    topic: Topic,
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

fn advise(scene: &Scene, topic: Topic, control: &Control) -> Advice {
    let count_splits = scene.solver() == Solver::Packed;
    match topic.dimension {
        Dimension::Rows => advice::for_row(
            scene.layout(),
            topic.place,
            count_splits,
            topic.unbroken,
            control,
        ),
        Dimension::Streams => advice::for_stream(scene.layout(), topic.place, count_splits),
    }
}

impl Advisor {
    fn is_about(&self, scene: &Arc<Scene>, topic: Topic) -> bool {
        self.scene.as_ptr() == Arc::as_ptr(scene)
            && self.topic == topic
            && !matches!(self.state, State::Silent)
    }

    /// With no scene, while the solver works, there is no advice.
    pub fn update(&mut self, scene: Option<&Arc<Scene>>, topic: Topic) {
        let Some(scene) = scene else {
            return self.state = State::Silent;
        };
        if !self.is_about(scene, topic) {
            (self.scene, self.topic, self.state) =
                (Arc::downgrade(scene), topic, State::Resting(Instant::now()));
        }
        match &self.state {
            State::Resting(since) if since.elapsed() >= REST => {
                let scene = scene.clone();
                self.state = State::Working(
                    self.lane
                        .spawn(move |control| advise(&scene, topic, control)),
                );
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
    pub fn wait_for(&self, scene: &Arc<Scene>, topic: Topic) -> Advice {
        self.advice(topic.dimension)
            .filter(|_| self.is_about(scene, topic))
            .unwrap_or_else(|| advise(scene, topic, &Control::default()))
    }

    pub fn advice(&self, dimension: Dimension) -> Option<Advice> {
        if let State::Ready(advice) = self.state {
            Some(advice).filter(|_| self.topic.dimension == dimension)
        } else {
            None
        }
    }

    pub fn is_busy(&self) -> bool {
        matches!(self.state, State::Resting(_) | State::Working(_))
    }
}
