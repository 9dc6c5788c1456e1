//! `streamtable learn`: the list of lessons, and the one that is open.

use std::time::Duration;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Line;

use super::edits::Edits;
use super::keys::{Command, KEYMAP};
use super::picture::Colours;
use super::player::{Mode, Player, Tell};
use super::story::Detail;
use super::{basics, chain, greedy, heights, heuristic, lp, order, puzzles};
use crate::draw::Theme;
use crate::draw::panel::Panel;
use crate::solve::SolveError;
use crate::solve::options::Solver;
use crate::table::Unit;
use crate::terminal::keymap::stepped;
use crate::terminal::{Input, Screen};
use crate::view::View;

pub(crate) const LESSON_COUNT: usize = 8;

pub(super) const LESSONS: [(&str, &str, Tell); LESSON_COUNT] = [
    ("What a StreamTable is", "area, excess and splits", basics::parts),
    ("Greedy", "two sweeps a column", |problem, _| greedy::parts(problem, Detail::Lesson)),
    ("Why it cannot be narrower", "the chain that fixes the width", chain::parts),
    ("The linear program", "constraints, and calm streams", |problem, control| {
        lp::parts(problem, Detail::Lesson, control)
    }),
    ("Local improvement", "shrinking one row at a time", |problem, control| {
        heuristic::parts(problem, Detail::Lesson, control)
    }),
    ("Optimal heights", "an open problem, made convex", heights::lesson),
    ("Why the rest is hard", "four puzzles to solve by hand", puzzles::parts),
    ("Order", "of the rows, and of the streams", order::parts),
];

pub(crate) struct Course {
    /// What the class does to the table goes with it from lesson to lesson.
    pub(super) edits: Edits,
    pub(super) colours: Colours,
    is_in_hours: bool,
    selected: usize,
    pub(super) player: Option<Player>,
    is_done: bool,
}

impl Course {
    /// The lessons choose their own solvers; the view gives table, order and heights.
    pub fn new(view: &View, theme: &Theme) -> Result<Self, SolveError> {
        let mut view = view.clone();
        view.settings.solver = Solver::Greedy;
        let mut stage = view.stage()?;
        // The lessons calculate with plain numbers, so their pictures show those too.
        let is_in_hours = stage.problem.table.unit() == Unit::Hours;
        stage.problem.table = stage.problem.table.with_unit(Unit::Plain);
        let colours = Colours::for_stage(&stage, theme);
        Ok(Self { edits: Edits::new(stage.problem), colours, is_in_hours, selected: 0, player: None, is_done: false })
    }

    pub(super) fn title(&self, lesson: usize) -> String {
        format!("{}. {}{}", lesson + 1, LESSONS[lesson].0, if self.is_in_hours { ", in hours" } else { "" })
    }

    /// From 0.
    pub fn open(&mut self, lesson: usize) {
        let (colours, edits) = (self.colours.clone(), self.edits.clone());
        self.player = Some(Player::of_lesson(self.title(lesson), colours, edits, LESSONS[lesson].2));
        self.selected = lesson;
    }
}

impl Screen for Course {
    fn handle(&mut self, input: Input) {
        let Input::Key(key) = input else { return };
        let (command, last) = (KEYMAP.command(key), LESSONS.len() - 1);
        let is_typing = self.player.as_ref().is_some_and(|player| matches!(player.mode, Mode::Typing(_)));
        let number = key.digit().filter(|number| !is_typing && (1..=LESSONS.len()).contains(number));
        match (&mut self.player, command, number) {
            (_, Some(Command::Abort), _) | (None, Some(Command::Close), _) => self.is_done = true,
            (_, _, Some(number)) => self.open(number - 1),
            (Some(player), ..) => {
                player.handle(input);
                self.edits = player.edits.clone();
                if player.wants_more && self.selected < last {
                    self.open(self.selected + 1);
                } else if player.wants_more || player.is_closed {
                    self.player = None;
                }
            }
            (None, Some(Command::Row(step)), _) => self.selected = stepped(self.selected, step, LESSONS.len()),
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
            "Eight short lessons on StreamTables (Espenant and Mondal).",
            "Every picture and number comes from the real solvers.",
            "",
        ];
        let entry = |((title, summary, _), key): (&(&str, &str, Tell), u8)| format!("{key}  {title:<27}{summary:<33}");
        let lines =
            opening.map(String::from).into_iter().chain(LESSONS.iter().zip(1..).map(entry)).chain([String::new()]);
        let panel = Panel {
            title: "streamtable learn",
            lines: lines.map(Line::raw).collect(),
            footer: "j/k select · Enter starts · q quits",
        };
        let (panel, scroll) = panel.selecting(opening.len() + self.selected, buffer.area);
        panel.draw(buffer, buffer.area, scroll);
    }

    fn next_tick(&self) -> Option<Duration> {
        self.player.as_ref()?.next_tick()
    }

    fn is_done(&self) -> bool {
        self.is_done
    }
}
