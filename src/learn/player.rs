//! Stepping through a story, by key or by the clock.

use std::sync::Arc;
use std::time::{Duration, Instant};

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::edits::Edits;
use super::keys::Command::{self, *};
use super::keys::KEYMAP;
use super::picture::SlideColours;
use super::story::{Activity, Interaction, Part, Slide, Solving};
use crate::draw::Theme;
use crate::solve::Problem;
use crate::solve::control::Control;
use crate::task::{Pool, TICK, Task};
use crate::terminal::keymap::stepped;
use crate::terminal::{Arrow, Gesture, Key, Mouse, Screen};
use crate::view::SolveRequest;

/// Seconds a step, when playing.
const PACES: [f64; 8] = [12.0, 8.0, 5.0, 3.0, 2.0, 1.0, 0.5, 0.2];
const FIRST_PACE: usize = 3;

/// Tells a lesson of any table.
pub(super) type MakeStory = fn(&Problem, &Control) -> Solving<Vec<Part>>;

#[derive(PartialEq)]
pub(super) enum Mode {
    Watching,
    Editing,
    /// A new value for the selected cell.
    Typing(String),
}

pub(crate) struct Player {
    pub(super) title: String,
    pub(super) colours: SlideColours,
    /// The lesson's table. With no `make_story` it cannot be edited.
    pub(super) edits: Edits,
    pub(super) make_story: Option<MakeStory>,
    /// The parts of the story, which is empty until the solver has run.
    pub(super) parts: Arc<Vec<Part>>,
    pub(super) part: usize,
    pub(super) step: usize,
    pub(super) interaction: Interaction,
    pub(super) mode: Mode,
    /// The selected one of a question's choices.
    pub(super) choice: usize,
    /// Takes the place of the hints until the next key.
    pub(super) message: Option<String>,
    /// Rows that the picture is scrolled from where the slide would have it.
    pub(super) scroll: isize,
    pub(super) slide: Option<Solving<Slide>>,
    /// The slide from before an edit. It is kept until the next one comes, to tell whether the edit
    /// showed.
    pub(super) before_edit: Option<Slide>,
    pub(super) preparing: Option<Task<Solving<Vec<Part>>>>,
    pub(super) making: Option<Task<Solving<Slide>>>,
    pub(super) is_stale: bool,
    pool: Pool,
    /// The time at which the current step came up, if the player is playing.
    pub(super) playing: Option<Instant>,
    pace: usize,
    pub(super) shows_help: bool,
    pub(super) is_closed: bool,
    /// The student has asked for the step after the last.
    pub(super) wants_more: bool,
    area: Rect,
}

impl Player {
    fn new(
        title: String,
        colours: SlideColours,
        edits: Edits,
        make_story: Option<MakeStory>,
    ) -> Self {
        Self {
            title,
            colours,
            interaction: Interaction {
                row: 0,
                stream: 0,
                edits: edits.clone(),
                guess: None,
            },
            edits,
            make_story,
            parts: Arc::default(),
            part: 0,
            step: 0,
            mode: Mode::Watching,
            choice: 0,
            message: None,
            scroll: 0,
            slide: None,
            before_edit: None,
            preparing: None,
            making: None,
            is_stale: false,
            pool: Pool::default(),
            playing: None,
            pace: FIRST_PACE,
            shows_help: false,
            is_closed: false,
            wants_more: false,
            area: Rect::ZERO,
        }
    }

    pub(super) fn of_lesson(
        title: String,
        colours: SlideColours,
        edits: Edits,
        make_story: MakeStory,
    ) -> Self {
        let mut player = Self::new(title, colours, edits, Some(make_story));
        player.retell();
        player
    }

    /// Steps through the request's own solver. Its table is edited in the viewer, and not here.
    pub fn of_solver(request: SolveRequest, theme: &Theme) -> Self {
        let solver = request.view.settings.solver;
        let edits = Edits::new(request.problem.clone());
        let mut player = Self::new(
            format!("Steps of {}", solver.name()),
            SlideColours::for_request(&request, theme),
            edits,
            None,
        );
        player.prepare(move |control| super::trace(&request.problem, solver, control));
        player
    }

    /// Tells the lesson of its table as that is now.
    pub(super) fn retell(&mut self) {
        let (Some(make_story), problem) = (self.make_story, self.edits.problem.clone()) else {
            return;
        };
        self.prepare(move |control| make_story(&problem, control));
    }

    fn prepare(
        &mut self,
        make_story: impl FnOnce(&Control) -> Solving<Vec<Part>> + Send + 'static,
    ) {
        self.making = None;
        self.preparing = None;
        self.preparing = Some(self.pool.spawn(make_story));
        self.await_story(4 * TICK);
    }

    /// Waits for the story. A story that is told again goes on from the same step, or the nearest
    /// that it has.
    fn await_story(&mut self, timeout: Duration) {
        let Some(story) = self.preparing.as_ref().and_then(|task| task.wait(timeout)) else {
            return;
        };
        self.preparing = None;
        let parts = match story {
            Ok(parts) => parts
                .into_iter()
                .filter(|part| part.steps > 0)
                .collect::<Vec<_>>(),
            Err(error) => {
                self.slide = Some(Err(error));
                return;
            }
        };
        let same = self
            .parts
            .get(self.part)
            .and_then(|old| parts.iter().position(|new| new.title == old.title));
        let part = same.unwrap_or(self.part.min(parts.len() - 1));
        if self.parts.is_empty() {
            self.interaction = Interaction::at(&parts[0], &self.edits);
        }
        self.part = part;
        self.step = self.step.min(parts[part].steps - 1);
        self.parts = parts.into();
        self.choice = 0;
        self.is_stale = true;
    }

    pub(super) fn activity(&self) -> Option<&Activity> {
        self.parts.get(self.part).map(|part| &part.activity)
    }

    fn is_asking(&self) -> bool {
        matches!(self.activity(), Some(Activity::Predict)) && self.step == 0
    }

    /// Returns the seconds for each step, while playing.
    pub(super) fn pace(&self) -> Option<f64> {
        self.playing.map(|_| PACES[self.pace])
    }

    fn go_to(&mut self, part: usize, step: usize) {
        if part != self.part {
            let interaction = Interaction::at(&self.parts[part], &self.edits);
            let is_select = matches!(self.parts[part].activity, Activity::Select { .. });
            // The steps of one puzzle share what has been done to it, as those of a lesson do.
            self.interaction =
                if interaction.edits.has_origin_of(&self.interaction.edits) && !is_select {
                    Interaction {
                        guess: None,
                        ..self.interaction.clone()
                    }
                } else {
                    interaction
                };
            self.choice = 0;
            if self.parts[part].is_optional && !self.parts[self.part].is_optional {
                self.message = Some(
                    "The rest of this lesson is optional. A digit opens another, and q the menu."
                        .into(),
                );
            }
        }
        self.part = part;
        self.step = step;
        self.scroll = 0;
        self.is_stale = true;
    }

    /// Returns whether there was such a step.
    fn step_by(&mut self, direction: isize) -> bool {
        let (part, step) = match direction {
            1 if self.step + 1 < self.parts[self.part].steps => (self.part, self.step + 1),
            1 if self.part + 1 < self.parts.len() => (self.part + 1, 0),
            -1 if self.step > 0 => (self.part, self.step - 1),
            -1 if self.part > 0 => (self.part - 1, self.parts[self.part - 1].steps - 1),
            _ => return false,
        };
        self.go_to(part, step);
        true
    }

    fn run(&mut self, command: Command) {
        if self.edit(command) {
            return;
        }
        let parts = self.parts.clone();
        let activity = &parts[self.part].activity;
        let last = parts.len() - 1;
        let is_asking = self.is_asking();
        let choices = self
            .slide
            .iter()
            .flatten()
            .map(|slide| slide.choices.len())
            .sum::<usize>();
        if is_asking {
            self.interaction.guess = (command == Choose && choices > 0).then_some(self.choice);
        }
        match (command, activity) {
            (Row(step) | Stream(step), _) if is_asking => {
                self.choice = stepped(self.choice, step, choices.max(1));
                return;
            }
            (Row(step), _) => {
                self.scroll = self.scrolled_by(step, self.area);
                return;
            }
            (Answer, Activity::Solve { answer }) => self.interaction.edits = answer.clone(),
            (Choose, _) => self.wants_more = !self.step_by(1),
            (Answer, _) if is_asking => {
                self.step_by(1);
            }
            (Step(direction) | Stream(direction), _) => {
                self.wants_more = !self.step_by(direction) && direction > 0;
            }
            (Jump(1), _) if self.part < last => self.go_to(self.part + 1, 0),
            (Jump(-1), _) => self.go_to(self.part.saturating_sub(usize::from(self.step == 0)), 0),
            (Jump(_) | End(1), _) => self.go_to(last, parts[last].steps - 1),
            (End(_), _) => self.go_to(0, 0),
            (PlayOrPause, _) => self.playing = self.playing.xor(Some(Instant::now())),
            (Pace(step) | Height(step), _) => {
                self.pace = stepped(self.pace, step, PACES.len());
                self.playing = self.playing.or(Some(Instant::now()));
            }
            _ => {}
        }
        self.is_stale = true;
    }

    fn time_to_next_step(&self) -> Option<Duration> {
        Some(Duration::from_secs_f64(self.pace()?).saturating_sub(self.playing?.elapsed()))
    }
}

impl Screen for Player {
    fn handle(&mut self, gesture: Gesture) {
        self.message = None;
        if let Mode::Typing(text) = &self.mode {
            return self.type_value(text.clone(), &gesture);
        }
        let command = match gesture {
            // The choices of a question run from left to right.
            Gesture::Key(Key::Arrow(Arrow::Left)) if self.is_asking() && self.choice > 0 => {
                Some(Stream(-1))
            }
            Gesture::Key(Key::Arrow(Arrow::Right)) if self.is_asking() => Some(Stream(1)),
            Gesture::Key(key) => KEYMAP.command(key),
            Gesture::Mouse(Mouse::Wheel(step), _) => Some(Row(step)),
            _ => return,
        };
        match command {
            _ if self.shows_help => self.shows_help = false,
            Some(Help) => self.shows_help = true,
            Some(Close) if self.mode == Mode::Editing => {
                self.mode = Mode::Watching;
                self.is_stale = true;
            }
            Some(Close | Abort) => self.is_closed = true,
            Some(command) if !self.parts.is_empty() => self.run(command),
            _ => {}
        }
    }

    fn update(&mut self, area: Rect) {
        self.area = area;
        self.await_story(Duration::ZERO);
        if self.time_to_next_step() == Some(Duration::ZERO)
            && self.making.is_none()
            && self.preparing.is_none()
        {
            // Playing ends at the last step, and waits at a puzzle or a question.
            let goes_on = self.step_by(1)
                && (self.step > 0
                    || matches!(
                        self.parts[self.part].activity,
                        Activity::Watch | Activity::Select { .. }
                    ));
            self.playing = goes_on.then(Instant::now);
        }
        let mut timeout = Duration::ZERO;
        // The parts are those of an earlier table until the story has been told again.
        if self.preparing.is_none() && std::mem::take(&mut self.is_stale) {
            let parts = self.parts.clone();
            let part = self.part;
            let step = self.step;
            let interaction = self.interaction.clone();
            self.making = Some(
                self.pool
                    .spawn(move |control| (parts[part].slide)(step, &interaction, control)),
            );
            timeout = TICK;
        }
        if let Some(slide) = self.making.as_ref().and_then(|task| task.wait(timeout)) {
            let is_same =
                |(old, new): (Slide, &Slide)| old.layout == new.layout && old.text == new.text;
            if self
                .before_edit
                .take()
                .zip(slide.as_ref().ok())
                .is_some_and(is_same)
            {
                self.message = Some(
                    "That changes nothing in this step, which has heights or an order of its own."
                        .into(),
                );
            }
            self.slide = Some(slide);
            self.making = None;
        }
    }

    fn draw(&self, buffer: &mut Buffer) {
        self.show(buffer);
    }

    fn next_tick(&self) -> Option<Duration> {
        if self.preparing.is_some() || self.making.is_some() {
            Some(TICK)
        } else {
            self.time_to_next_step()
        }
    }

    fn is_done(&self) -> bool {
        self.is_closed
    }
}
