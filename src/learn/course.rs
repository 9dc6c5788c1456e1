//! `streamtable learn`: the list of lessons, and the one that is open.

use std::time::Duration;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Line;

use super::edits::Edits;
use super::keys::{Command, KEYMAP};
use super::picture::SlideColours;
use super::player::{MakeStory, Mode, Player};
use super::story::Detail;
use super::{basics, chain, greedy, heights, heuristic, lp, order, puzzles, short};
use crate::draw::Theme;
use crate::draw::panel::Panel;
use crate::solve::SolveError;
use crate::solve::options::Solver;
use crate::table::Unit;
use crate::terminal::keymap::stepped;
use crate::terminal::{Gesture, Screen};
use crate::view::View;

pub(crate) const LESSON_COUNT: usize = 8;

/// The number that the short course has among the lessons.
pub(crate) const SHORT: usize = 0;

pub(super) struct Lesson {
    title: &'static str,
    summary: &'static str,
    /// The minutes that it takes with a class, without the optional parts.
    minutes: u8,
    pub make_story: MakeStory,
}

const fn lesson(
    title: &'static str,
    summary: &'static str,
    minutes: u8,
    make_story: MakeStory,
) -> Lesson {
    Lesson {
        title,
        summary,
        minutes,
        make_story,
    }
}

/// The lessons, in the order of their numbers.
pub(super) const LESSONS: [Lesson; 1 + LESSON_COUNT] = [
    lesson(
        "The short course",
        "the main steps of all below",
        20,
        short::parts,
    ),
    lesson(
        "What a StreamTable is",
        "area, excess and splits",
        10,
        basics::parts,
    ),
    lesson("Greedy", "two sweeps a column", 10, |problem, _| {
        greedy::parts(problem, Detail::Lesson)
    }),
    lesson(
        "Why it cannot be narrower",
        "the chain that fixes the width",
        10,
        chain::parts,
    ),
    lesson(
        "The linear program",
        "constraints, and calm streams",
        10,
        |problem, control| lp::parts(problem, Detail::Lesson, control),
    ),
    lesson(
        "Local improvement",
        "shrinking one row at a time",
        12,
        |problem, control| heuristic::parts(problem, Detail::Lesson, control),
    ),
    lesson(
        "Optimal heights",
        "an open problem, made convex",
        12,
        heights::lesson,
    ),
    lesson(
        "Why the rest is hard",
        "a graph in a table, and puzzles",
        10,
        puzzles::parts,
    ),
    lesson("Order", "of the rows, and of the streams", 8, order::parts),
];

pub(crate) struct Course {
    /// What the class does to the table goes with it from lesson to lesson.
    pub(super) edits: Edits,
    pub(super) colours: SlideColours,
    is_in_hours: bool,
    selected: usize,
    pub(super) player: Option<Player>,
    is_done: bool,
}

impl Course {
    /// Starts a course. The lessons choose their own solvers, and take the rest from the view.
    pub fn new(view: &View, theme: &Theme) -> Result<Self, SolveError> {
        let mut view = view.clone();
        view.settings.solver = Solver::Greedy;
        let mut request = view.request()?;
        // The lessons calculate with plain numbers, so their pictures show those too.
        let is_in_hours = request.problem.table.unit() == Unit::Hours;
        request.problem.table = request.problem.table.with_unit(Unit::Plain);
        let colours = SlideColours::for_request(&request, theme);
        Ok(Self {
            edits: Edits::new(request.problem),
            colours,
            is_in_hours,
            selected: 0,
            player: None,
            is_done: false,
        })
    }

    pub(super) fn title(&self, lesson: usize) -> String {
        let number = if lesson == SHORT {
            String::new()
        } else {
            format!("{lesson}. ")
        };
        format!(
            "{number}{}{}",
            LESSONS[lesson].title,
            if self.is_in_hours { ", in hours" } else { "" }
        )
    }

    pub fn open(&mut self, lesson: usize) {
        let colours = self.colours.clone();
        let edits = self.edits.clone();
        self.player = Some(Player::of_lesson(
            self.title(lesson),
            colours,
            edits,
            LESSONS[lesson].make_story,
        ));
        self.selected = lesson;
    }
}

impl Screen for Course {
    fn handle(&mut self, gesture: Gesture) {
        let Gesture::Key(key) = gesture else { return };
        let command = KEYMAP.command(key);
        let last = LESSONS.len() - 1;
        let is_typing = self
            .player
            .as_ref()
            .is_some_and(|player| matches!(player.mode, Mode::Typing(_)));
        let number = key.digit().filter(|number| !is_typing && *number <= last);
        match (&mut self.player, command, number) {
            (_, Some(Command::Abort), _) | (None, Some(Command::Close), _) => self.is_done = true,
            (_, _, Some(number)) => self.open(number),
            (Some(player), ..) => {
                player.handle(gesture);
                self.edits = player.edits.clone();
                if player.wants_more && (1..last).contains(&self.selected) {
                    self.open(self.selected + 1);
                } else if player.wants_more || player.is_closed {
                    self.player = None;
                }
            }
            (None, Some(Command::Row(step)), _) => {
                self.selected = stepped(self.selected, step, LESSONS.len());
            }
            (None, Some(Command::Step(1..) | Command::Choose), _) => self.open(self.selected),
            _ => {}
        }
    }

    fn update(&mut self, area: Rect) {
        if let Some(player) = &mut self.player {
            player.update(area);
        }
    }

    fn draw(&self, buffer: &mut Buffer) {
        if let Some(player) = &self.player {
            return player.draw(buffer);
        }
        let opening = [
            "",
            "One class, or eight lessons, on StreamTables (Espenant and Mondal).",
            "Every picture and number comes from the real solvers.",
            "",
        ];
        let entry = |(
            Lesson {
                title,
                summary,
                minutes,
                ..
            },
            key,
        ): (&Lesson, u8)| {
            format!("{key}  {title:<27}{summary:<32}{minutes:>2} min")
        };
        let lines = opening
            .map(String::from)
            .into_iter()
            .chain(LESSONS.iter().zip(0..).map(entry))
            .chain([String::new()]);
        let panel = Panel {
            title: "streamtable learn",
            lines: lines.map(Line::raw).collect(),
            footer: "j/k select · Enter starts · q quits",
        };
        panel.draw_selecting(buffer, buffer.area, opening.len() + self.selected);
    }

    fn next_tick(&self) -> Option<Duration> {
        self.player.as_ref()?.next_tick()
    }

    fn is_done(&self) -> bool {
        self.is_done
    }
}
