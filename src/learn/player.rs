//! Stepping through a story, by key or by the clock.

use std::sync::Arc;
use std::time::{Duration, Instant};

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::story::{Hand, Part, Play, Slide, Told};
use crate::draw::Theme;
use crate::solve::control::Control;
use crate::support::task::{Lane, TICK, Task};
use crate::terminal::keymap::{Keymap, bind, stepped};
use crate::terminal::{Input, Mouse, Screen};
use crate::view::Stage;

/// Seconds a step, when playing.
const PACES: [f64; 8] = [12.0, 8.0, 5.0, 3.0, 2.0, 1.0, 0.5, 0.2];
const FIRST_PACE: usize = 3;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Command {
    Step(isize),
    Jump(isize),
    End(isize),
    PlayOrPause,
    Pace(isize),
    Row(isize),
    Stream(isize),
    MoveRow(isize),
    Height(isize),
    Answer,
    Help,
    Close,
    Abort,
}

use Command::*;

pub(super) const KEYMAP: Keymap<Command> = Keymap(&[
    (
        "Steps",
        &[
            bind("Right Left Space Backspace Enter _ n N PgDn PgUp", &[Step(1), Step(-1)], "next, previous step"),
            bind("] [", &[Jump(1), Jump(-1)], "jump by column or round"),
            bind("g G Home End", &[End(-1), End(1)], "first, last step"),
            bind("p", &[PlayOrPause], "play, pause"),
            bind("< >", &[Pace(-1), Pace(1)], "slower, faster"),
            bind("? F1", &[Help], "this help"),
            bind("q Ctrl-C Esc", &[Close, Abort], "back, quit at once"),
        ],
    ),
    (
        "In the picture",
        &[
            bind("j k Down Up", &[Row(1), Row(-1)], "select a row, or scroll"),
            bind("h l", &[Stream(-1), Stream(1)], "select a stream, or step"),
            bind("J K Shift-Down Shift-Up", &[MoveRow(1), MoveRow(-1)], "move the row in a puzzle"),
            bind("+ - =", &[Height(1), Height(-1)], "taller, shorter; or pace"),
            bind("a", &[Answer], "the solver's answer"),
        ],
    ),
]);

pub(crate) struct Player {
    pub(super) title: String,
    pub(super) hues: Vec<usize>,
    pub(super) theme: Theme,
    /// Empty until the solver has run.
    pub(super) parts: Arc<Vec<Part>>,
    pub(super) part: usize,
    pub(super) step: usize,
    hand: Hand,
    /// Rows that the picture is scrolled from where the slide would have it.
    pub(super) scroll: isize,
    pub(super) slide: Option<Told<Slide>>,
    pub(super) preparing: Option<Task<Told<Vec<Part>>>>,
    pub(super) making: Option<Task<Told<Slide>>>,
    is_stale: bool,
    lane: Lane,
    /// When the current step came up, if playing.
    playing: Option<Instant>,
    pace: usize,
    pub(super) shows_help: bool,
    pub(super) is_closed: bool,
    /// The student has asked for the step after the last.
    pub(super) wants_more: bool,
    area: Rect,
}

impl Player {
    pub(super) fn new(
        title: String,
        hues: Vec<usize>,
        theme: Theme,
        tell: impl FnOnce(&Control) -> Told<Vec<Part>> + Send + 'static,
    ) -> Self {
        let lane = Lane::default();
        let mut player = Self {
            title,
            hues,
            theme,
            parts: Arc::default(),
            part: 0,
            step: 0,
            hand: Hand::default(),
            scroll: 0,
            slide: None,
            preparing: Some(lane.spawn(tell)),
            making: None,
            is_stale: false,
            lane,
            playing: None,
            pace: FIRST_PACE,
            shows_help: false,
            is_closed: false,
            wants_more: false,
            area: Rect::ZERO,
        };
        player.await_story(4 * TICK);
        player
    }

    /// The steps of the stage's own solver.
    pub fn of_solver(stage: Stage, theme: Theme) -> Self {
        let Stage { view, problem, streams, .. } = stage;
        let (solver, theme) = (view.settings.solver, theme.for_view(&view));
        Self::new(
            format!("Steps of {}", solver.name()),
            streams.iter().map(|&stream| view.hue(stream)).collect(),
            theme,
            move |control| super::trace(&problem, solver, control),
        )
    }

    fn await_story(&mut self, patience: Duration) {
        let Some(story) = self.preparing.as_ref().and_then(|task| task.wait(patience)) else { return };
        self.preparing = None;
        match story {
            Ok(parts) => {
                self.parts = Arc::new(parts.into_iter().filter(|part| part.steps > 0).collect());
                self.go_to(0, 0);
            }
            Err(error) => self.slide = Some(Err(error)),
        }
    }

    /// The seconds a step, while playing.
    pub(super) fn pace(&self) -> Option<f64> {
        self.playing.map(|_| PACES[self.pace])
    }

    fn go_to(&mut self, part: usize, step: usize) {
        if part != self.part {
            self.hand = match &self.parts[part].play {
                Play::Watch => Hand::default(),
                &Play::Select { start: (row, stream), .. } => Hand { row, stream, ..Hand::default() },
                Play::Order { answer } => Hand { order: (0..answer.len()).collect(), ..Hand::default() },
                Play::Heights { start, .. } => Hand { heights: start.clone(), ..Hand::default() },
            };
        }
        (self.part, self.step, self.scroll, self.is_stale) = (part, step, 0, true);
    }

    /// Says whether there was such a step.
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
        let parts = self.parts.clone();
        let (play, last, hand) = (&parts[self.part].play, parts.len() - 1, &mut self.hand);

        match (command, play) {
            (Row(step), &Play::Select { rows, .. }) => hand.row = stepped(hand.row, step, rows),
            (Row(step), Play::Order { answer }) => hand.row = stepped(hand.row, step, answer.len()),
            (Row(step), Play::Heights { answer, .. }) => hand.row = stepped(hand.row, step, answer.len()),
            (Row(step), Play::Watch) => return self.scroll = self.scrolled_by(step, self.area),
            (Stream(step), &Play::Select { streams, .. }) => hand.stream = stepped(hand.stream, step, streams),
            (MoveRow(step), Play::Order { answer }) => {
                let place = stepped(hand.row, step, answer.len());
                hand.order.swap(std::mem::replace(&mut hand.row, place), place);
            }
            (Height(step), Play::Heights { .. }) => {
                hand.heights[hand.row] = (hand.heights[hand.row] + step as f64).clamp(1.0, 9.0)
            }
            (Answer, Play::Order { answer }) => hand.order.clone_from(answer),
            (Answer, Play::Heights { answer, .. }) => hand.heights.clone_from(answer),
            (Step(direction) | Stream(direction), _) => self.wants_more = !self.step_by(direction) && direction > 0,
            (Jump(1), _) if self.part < last => self.go_to(self.part + 1, 0),
            (Jump(-1), _) => self.go_to(self.part.saturating_sub(usize::from(self.step == 0)), 0),
            (Jump(_) | End(1), _) => self.go_to(last, parts[last].steps - 1),
            (End(_), _) => self.go_to(0, 0),
            (PlayOrPause, _) => self.playing = self.playing.xor(Some(Instant::now())),
            (Pace(step) | Height(step), _) => {
                (self.pace, self.playing) =
                    (stepped(self.pace, step, PACES.len()), self.playing.or(Some(Instant::now())))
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
    fn handle(&mut self, input: Input) {
        let command = match input {
            Input::Key(key) => KEYMAP.command(key),
            Input::Mouse(Mouse::Wheel(step), _) => Some(Row(step)),
            _ => return,
        };
        match command {
            _ if self.shows_help => self.shows_help = false,
            Some(Help) => self.shows_help = true,
            Some(Close | Abort) => self.is_closed = true,
            Some(command) if !self.parts.is_empty() => self.run(command),
            _ => {}
        }
    }

    fn update(&mut self, area: Rect) {
        self.area = area;
        self.await_story(Duration::ZERO);
        if self.time_to_next_step() == Some(Duration::ZERO) && self.making.is_none() {
            // Playing ends at the last step, and waits at a puzzle.
            let goes_on = self.step_by(1) && matches!(self.parts[self.part].play, Play::Watch | Play::Select { .. });
            self.playing = goes_on.then(Instant::now);
        }
        let mut patience = Duration::ZERO;
        if std::mem::take(&mut self.is_stale) {
            let (parts, part, step, hand) = (self.parts.clone(), self.part, self.step, self.hand.clone());
            self.making = Some(self.lane.spawn(move |control| (parts[part].slide)(step, &hand, control)));
            patience = TICK;
        }
        if let Some(slide) = self.making.as_ref().and_then(|task| task.wait(patience)) {
            (self.slide, self.making) = (Some(slide), None);
        }
    }

    fn draw(&self, buffer: &mut Buffer) {
        self.show(buffer);
    }

    fn next_tick(&self) -> Option<Duration> {
        if self.preparing.is_some() || self.making.is_some() { Some(TICK) } else { self.time_to_next_step() }
    }

    fn is_done(&self) -> bool {
        self.is_closed
    }
}
