//! Works out, off the key loop, what the screen suggests: why there is excess, where the selected
//! row or stream would be best, and how low the mismatch can go.

use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use super::actions::arrange;
use super::commands::Command;
use super::document::Document;
use crate::order::natural::has_own_order;
use crate::solve::control::Control;
use crate::table::Dimension;
use crate::task::{Awaited, Pool, TICK};
use crate::view::{Diagnosis, MoveAdvice, Scene, View};

/// The selection must rest so long before its best place is looked for.
const REST: Duration = Duration::from_millis(120);
/// A smaller excess ratio is not worth a hint.
const NOTABLE_EXCESS: f64 = 0.02;

#[derive(Default)]
pub struct Advisor {
    /// Whether the user last turned to rows or to streams.
    pub dimension: Dimension,
    /// Advice on moves is shown once a row or a stream has been moved.
    pub has_moved: bool,
    /// `a` or `p` was pressed, so the advice is taken as soon as it is there.
    pub is_wanted: bool,
    best_place: Lookup<MoveTopic, MoveAdvice>,
    diagnosis: Lookup<(SceneId, usize), Diagnosis>,
    least_mismatch: Lookup<Items, Option<f64>>,
}

/// Work that is begun again whenever what it is about changes.
struct Lookup<About, Answer> {
    about: Option<(About, Instant)>,
    answer: Option<Awaited<Answer>>,
    pool: Pool,
}

impl<About, Answer> Default for Lookup<About, Answer> {
    fn default() -> Self {
        Self {
            about: None,
            answer: None,
            pool: Pool::default(),
        }
    }
}

impl<About: PartialEq, Answer: Send + 'static> Lookup<About, Answer> {
    /// Keeps the work going, once `about` has stayed the same for the time of `rest`. With `None`
    /// there is none.
    fn ask(
        &mut self,
        about: Option<About>,
        rest: Duration,
        work: impl FnOnce(&Control) -> Answer + Send + 'static,
    ) {
        if self.about.as_ref().map(|(about, _)| about) != about.as_ref() {
            self.about = about.map(|about| (about, Instant::now()));
            self.answer = None;
        }
        if self.answer.is_none()
            && self
                .about
                .as_ref()
                .is_some_and(|(_, since)| since.elapsed() >= rest)
        {
            self.answer = Some(Awaited::Task(self.pool.spawn(work)));
        }
        self.wait(Duration::ZERO);
    }

    fn wait(&mut self, timeout: Duration) {
        if let Some(answer) = &mut self.answer {
            answer.wait(timeout);
        }
    }

    fn answer(&self) -> Option<&Answer> {
        self.answer.as_ref()?.get()
    }

    fn is_open(&self) -> bool {
        self.about.is_some() && self.answer().is_none()
    }
}

/// Tells scenes apart without keeping one alive.
struct SceneId(Weak<Scene>);

impl PartialEq for SceneId {
    fn eq(&self, other: &Self) -> bool {
        self.0.ptr_eq(&other.0)
    }
}

#[derive(PartialEq)]
struct MoveTopic {
    scene: SceneId,
    dimension: Dimension,
    /// The place of the selected row or stream.
    place: usize,
    unbroken: bool,
}

/// The rows or the streams of a view, in any order within their sections.
struct Items(View, Dimension);

impl PartialEq for Items {
    fn eq(&self, Self(other, dimension): &Self) -> bool {
        let view = &self.0;
        self.1 == *dimension
            && view.has_source_of(other)
            && view.settings.shares == other.settings.shares
            && view.rows.hidden == other.rows.hidden
            && view.streams.hidden == other.streams.hidden
            && view.rows.sections() == other.rows.sections()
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

    /// Starts or drops work to suit the document. `asks_why` says that `y` is on. Without it, times
    /// and scales get no advice.
    pub fn update(&mut self, document: &mut Document, asks_why: bool) {
        let scene = document.scene();
        let id = || SceneId(Arc::downgrade(scene));
        let is_settled = !document.is_busy() && document.data().is_whole;
        let is_free = |dimension: Dimension| !has_own_order(document.view().labels(dimension));
        let unbroken = document.unbroken;

        let dimension = self.dimension;
        let place = document.cursor.place(dimension);
        let is_asked = if self.is_wanted {
            !document.is_busy()
        } else {
            is_settled && self.has_moved && is_free(dimension)
        };
        let topic = is_asked.then(|| MoveTopic {
            scene: id(),
            dimension,
            place,
            unbroken,
        });
        let rest = if self.is_wanted { Duration::ZERO } else { REST };
        let own = scene.clone();
        self.best_place.ask(topic, rest, move |control| {
            own.advise_move(dimension, place, unbroken, control)
        });

        let viewport = &document.cursor.viewport;
        let has_excess =
            scene.solver().has_chain() && scene.measures.excess_ratio >= NOTABLE_EXCESS;
        let is_offered = scene.has_named_rows && scene.solution.streams.len() > 1;
        let about = (is_settled && has_excess && (asks_why || is_offered))
            .then(|| (id(), viewport.window.chart_lines));
        let line = (!viewport.is_squeezed(scene))
            .then(|| viewport.window.lines_per_unit(scene.layout()).recip());
        let own = scene.clone();
        self.diagnosis.ask(about, Duration::ZERO, move |control| {
            own.diagnose(line, unbroken, control)
        });

        if !document.is_behind() {
            let moved = document.change.as_ref().and_then(|change| change.moved);
            let dimension = moved.filter(|&moved| {
                document.data().is_whole && !scene.view.is_large() && is_free(moved)
            });
            let own = scene.clone();
            let items = dimension.map(|dimension| Items(scene.view.clone(), dimension));
            self.least_mismatch
                .ask(items, Duration::ZERO, move |control| {
                    own.least_mismatch(dimension?, control)
                });
        }

        if self.is_wanted {
            self.take(document);
        }
    }

    /// Takes the advice, or as soon as it is there. A small table's is waited for briefly.
    pub fn want(&mut self, document: &mut Document, asks_why: bool) {
        self.is_wanted = true;
        self.update(document, asks_why);
        if self.is_wanted && !document.view().is_large() {
            self.best_place.wait(TICK);
            self.take(document);
        }
    }

    fn take(&mut self, document: &mut Document) {
        let Some(MoveAdvice { advice, result }) = self.best_place.answer().cloned() else {
            return document.note("looking for the best place; any key stops that");
        };
        document.message = None;
        if let Some(result) = result {
            document.remember(result);
        }
        let step = advice
            .best
            .map(|best| best.place as isize - document.cursor.place(self.dimension) as isize);
        match (step, self.dimension) {
            (Some(step), Dimension::Rows) => arrange::move_row(document, step),
            (Some(step), Dimension::Streams) => arrange::move_stream(document, step),
            (None, Dimension::Rows) => {
                document.note("no better place was found for this row; try another row");
            }
            (None, Dimension::Streams) => {
                document.note("no better place was found for this stream; try another stream");
            }
        }
        self.is_wanted = false;
        if step.is_some() {
            self.best_place = Lookup::default();
            self.diagnosis = Lookup::default();
        }
    }

    /// Returns the advice for the selected row or stream, once it is there.
    pub fn advice(&self) -> Option<&MoveAdvice> {
        self.best_place.answer()
    }

    pub fn diagnosis(&self) -> Option<Diagnosis> {
        self.diagnosis.answer().copied()
    }

    /// Returns the least mismatch that is known, of whichever was last moved.
    pub fn least_mismatch(&self) -> Option<f64> {
        *self.least_mismatch.answer()?
    }

    pub fn is_busy(&self) -> bool {
        self.is_wanted
            || self.best_place.is_open()
            || self.diagnosis.is_open()
            || self.least_mismatch.is_open()
    }
}
