//! Where to move the selected row or stream, worked out once the selection has come to rest.

use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use super::actions::arrange;
use super::commands::Command;
use super::document::Document;
use crate::order::advice::{self, Advice};
use crate::order::natural::has_own_order;
use crate::solve::control::Control;
use crate::solve::options::Solver;
use crate::table::Dimension;
use crate::task::{Coming, Pool, TICK};
use crate::view::Scene;

const REST: Duration = Duration::from_millis(120);

#[derive(Default)]
pub struct Advisor {
    /// Whether the user last turned to rows or to streams.
    pub dimension: Dimension,
    /// Advice is shown once a row or a stream has been moved.
    has_moved: bool,
    /// `a` or `p` was pressed, so the advice is taken as soon as it is there.
    pub is_wanted: bool,
    question: Option<Question>,
    pool: Pool,
}

struct Question {
    scene: Weak<Scene>,
    topic: Topic,
    asked: Instant,
    /// `None` until the selection has rested.
    advice: Option<Coming<Advice>>,
}

#[derive(Clone, Copy, PartialEq)]
struct Topic {
    dimension: Dimension,
    /// The place of the selected row or stream.
    place: usize,
    unbroken: bool,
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
    /// Follows the user between rows and streams.
    pub fn note_command(&mut self, command: Command) {
        use Command::*;
        self.dimension = match command {
            Stream(_) | MoveStream(_) => Dimension::Streams,
            Row(_) | Page(_) | EndRow(_) | MoveRow(_) | SendRow(_) => Dimension::Rows,
            TakeAdvice(dimension) => dimension,
            _ => self.dimension,
        };
        self.has_moved |= matches!(
            command,
            MoveRow(_) | SendRow(_) | MoveStream(_) | Carry | TakeAdvice(_)
        );
    }

    pub fn update(&mut self, document: &mut Document) {
        // Times and scales get no advice that is not asked for.
        let is_offered =
            || self.has_moved && !has_own_order(document.view().labels(self.dimension));
        if !document.is_busy() && (self.is_wanted || document.data().is_whole && is_offered()) {
            self.ask(document);
        } else {
            self.question = None;
        }
        if self.is_wanted {
            self.take(document);
        }
    }

    fn ask(&mut self, document: &Document) {
        let scene = document.scene();
        let topic = Topic {
            dimension: self.dimension,
            place: document.cursor.place(self.dimension),
            unbroken: document.unbroken,
        };
        self.question.take_if(|question| {
            question.topic != topic || question.scene.as_ptr() != Arc::as_ptr(scene)
        });
        let question = self.question.get_or_insert_with(|| Question {
            scene: Arc::downgrade(scene),
            topic,
            asked: Instant::now(),
            advice: None,
        });
        let mut patience = Duration::ZERO;
        if question.advice.is_none() && (self.is_wanted || question.asked.elapsed() >= REST) {
            let scene = scene.clone();
            if self.is_wanted && !scene.view.is_large() {
                patience = TICK;
            }
            question.advice = Some(Coming::Task(
                self.pool
                    .spawn(move |control| advise(&scene, topic, control)),
            ));
        }
        if let Some(advice) = &mut question.advice {
            advice.wait(patience);
        }
    }

    fn take(&mut self, document: &mut Document) {
        let Some(advice) = self.advice() else {
            return document.note("looking for the best place; any key stops that");
        };
        document.message = None;
        let step = |(place, _): (usize, _)| {
            place as isize - document.cursor.place(self.dimension) as isize
        };
        match (advice.best.map(step), self.dimension) {
            (Some(step), Dimension::Rows) => arrange::move_row(document, step),
            (Some(step), Dimension::Streams) => arrange::move_stream(document, step),
            (None, Dimension::Rows) => {
                document.note("moving this row alone gains nothing; o searches whole orders")
            }
            (None, Dimension::Streams) => {
                document.note("moving this stream alone gains nothing; O searches whole orders")
            }
        }
        self.is_wanted = false;
        self.question = None;
    }

    /// Gives the advice for the selected row or stream, once it is there.
    pub fn advice(&self) -> Option<Advice> {
        self.question.as_ref()?.advice.as_ref()?.get().copied()
    }

    /// Gives the place that the selected row is advised to take.
    pub fn advised_row(&self) -> Option<usize> {
        let (place, _) = self.advice()?.best?;
        (self.dimension == Dimension::Rows).then_some(place)
    }

    pub fn is_busy(&self) -> bool {
        self.is_wanted || self.question.is_some() && self.advice().is_none()
    }
}
