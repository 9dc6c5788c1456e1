//! A player's screen: heading, picture, words and hints.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Style, Stylize};
use ratatui::text::{Line, Span};

use super::keys::Command::{self, *};
use super::keys::KEYMAP;
use super::picture;
use super::player::{Mode, Player};
use super::story::{Activity, Slide, cell_name};
use crate::draw::marks::Mark;
use crate::draw::panel::{self, Panel};
use crate::draw::{put, put_line};
use crate::support::text::{self, rounded, value};

/// The words always get this many lines, so that the picture keeps its size from step to step.
const TEXT_LINES: u16 = 5;
const MAX_TEXT_WIDTH: u16 = 110;

/// Returns the slide's text, and its choices with the selected one marked.
pub(super) fn words(slide: &Slide, width: u16, selected: Option<usize>) -> Vec<Line<'static>> {
    let mut lines = wrapped(&slide.text, width);
    let first = lines.len();
    for (index, choice) in slide.choices.iter().enumerate() {
        let is_selected = selected == Some(index);
        let words = Span::raw(format!(
            "{} {} ",
            if is_selected { '▸' } else { ' ' },
            choice.words
        ));
        if lines[first..]
            .last()
            .is_none_or(|line| line.width() + words.width() + 4 > width.into())
        {
            lines.push(Line::default());
        }
        let spans = [
            "  ".into(),
            if is_selected {
                words.bold().reversed()
            } else {
                words
            },
        ];
        if let Some(line) = lines.last_mut() {
            line.extend(spans.clone());
        }
    }
    lines
}

fn wrapped(words: &str, width: u16) -> Vec<Line<'static>> {
    panel::wrap(words, width.saturating_sub(2).min(MAX_TEXT_WIDTH))
}

/// Returns the area between the heading and this many lines of text.
fn picture_area(area: Rect, lines: usize) -> Rect {
    Rect {
        y: area.y + 1,
        height: area.height.saturating_sub(2 + TEXT_LINES.max(lines as u16)),
        ..area
    }
}

impl Player {
    /// Returns the slide, with the class's selection in place of its own.
    fn shown(&self) -> Option<Slide> {
        let mut slide = self.slide.clone()?.ok()?;
        let Some([row, stream]) = self.selection() else {
            return Some(slide);
        };
        slide
            .marks
            .retain(|mark| !matches!(mark, Mark::Row(_) | Mark::Stream(_) | Mark::Cell { .. }));
        if self.mode == Mode::Watching && matches!(self.activity(), Some(Activity::Solve { .. })) {
            slide.marks.push(Mark::Row(row));
            return Some(Slide {
                focus: Some((row, 1)),
                ..slide
            });
        }
        let lines = slide.focus.map_or(1, |(_, lines)| lines);
        Some(Slide {
            focus: Some((row, lines)),
            ..slide.selecting(row, stream)
        })
    }

    pub(super) fn scrolled_by(&self, step: isize, area: Rect) -> isize {
        let Some(slide) = self.shown() else { return 0 };
        let rows = picture::window(
            &slide,
            picture_area(area, words(&slide, area.width, None).len()),
        );
        (self.scroll + step).clamp(
            -(rows.start as isize),
            (slide.layout.table().rows() - rows.end) as isize,
        )
    }

    pub(super) fn show(&self, buffer: &mut Buffer) {
        let area = buffer.area;
        let slide = self.shown();
        let words = match (&slide, &self.slide, &self.preparing) {
            (Some(slide), ..) => words(slide, area.width, Some(self.choice)),
            (_, Some(Err(error)), _) => wrapped(&error.to_string(), area.width),
            (.., Some(task)) => wrapped(
                &format!(
                    "Running the solver to record its steps. {}",
                    task.reports().progress
                ),
                area.width,
            ),
            _ => Vec::new(),
        };
        let place = picture_area(area, words.len());
        let mut position = String::new();
        if let Some(slide) = &slide {
            let rows = picture::window(slide, place);
            let scroll = self.scrolled_by(0, area);
            let rows = rows.start.wrapping_add_signed(scroll)..rows.end.wrapping_add_signed(scroll);
            if rows.len() < slide.layout.table().rows() {
                position = format!("rows {}-{} · ", rows.start + 1, rows.end);
            }
            picture::draw(buffer, place, slide, rows, &self.colours);
        }
        let gap = u16::from(words.len() < TEXT_LINES.into() && !place.is_empty());
        for (y, line) in (place.bottom() + gap..area.bottom().saturating_sub(1)).zip(&words) {
            put_line(buffer, Rect::new(1, y, area.width, 1), line);
        }
        self.show_heading(buffer, &position);
        if area.height > 1 {
            put_line(
                buffer,
                Rect {
                    y: area.bottom() - 1,
                    height: 1,
                    ..area
                },
                &self.last_line(area.width),
            );
        }
        if self.shows_help {
            Panel {
                title: "Keys",
                lines: KEYMAP.help(panel::room(area)),
                footer: "any key closes",
            }
            .draw(buffer, area, 0);
        }
    }

    fn show_heading(&self, buffer: &mut Buffer, position: &str) {
        let width = buffer.area.width;
        let style = Style::new().reversed();
        let steps = |parts: usize| {
            self.parts[..parts]
                .iter()
                .map(|part| part.steps)
                .sum::<usize>()
        };
        let spinner = self
            .preparing
            .as_ref()
            .map(|task| task.spinner())
            .or(self.making.as_ref().map(|task| task.spinner()));
        let mut state = spinner
            .map(|spinner| format!("{spinner} "))
            .unwrap_or_default();
        let mut title = format!(" {}", self.title);
        if let Some(part) = self.parts.get(self.part) {
            let pace = self
                .pace()
                .map(|seconds| format!("▶ {seconds} s · "))
                .unwrap_or_default();
            let edited = if self.interaction.edits.is_original() {
                ""
            } else {
                "edited · "
            };
            let step = steps(self.part) + self.step + 1;
            let count = steps(self.parts.len());
            state += &format!("{pace}{edited}{position}step {step} of {count} ");
            title += &format!(" · {}", part.heading());
        }
        let start = width.saturating_sub(text::width(&state) as u16);
        put(buffer, 0, 0, width, &" ".repeat(width.into()), style);
        put(buffer, 0, 0, start.saturating_sub(1), &title, style.bold());
        put(buffer, start, 0, width, &state, style);
    }

    fn last_line(&self, width: u16) -> Line<'static> {
        let problem = &self.interaction.edits.problem;
        let row = self.interaction.row;
        let stream = self.interaction.stream;
        match (&self.message, &self.mode) {
            (Some(message), _) => format!(" {message}").bold().into(),
            (None, Mode::Typing(typed)) => {
                let name = cell_name(&problem.table, row, stream);
                let now = value(problem.table.value(row, stream));
                Line::from(vec![
                    format!(" {name} is {now}. Make it: ").bold(),
                    typed.clone().into(),
                    " ".reversed(),
                ])
            }
            (None, Mode::Editing) => {
                let cell = format!(
                    " value {}, height {} ",
                    value(problem.table.value(row, stream)),
                    rounded(problem.heights[row])
                );
                let hints = KEYMAP.hints(&self.hints(), width.saturating_sub(cell.len() as u16));
                std::iter::once(cell.reversed()).chain(hints).collect()
            }
            (None, Mode::Watching) => KEYMAP.hints(&self.hints(), width),
        }
    }

    fn hints(&self) -> Vec<(&'static [Command], &'static str)> {
        type Hint = (&'static [Command], &'static str);
        const STEP: Hint = (&[Step(1), Step(-1)], "step");
        const SELECT: Hint = (&[Row(1), Row(-1)], "select");
        const MOVE: Hint = (&[MoveRow(1), MoveRow(-1)], "move");
        const HEIGHT: Hint = (&[Height(1), Height(-1)], "height");
        const RESTORE: Hint = (&[Restore], "restore");
        let own: &[Hint] = match self.activity() {
            _ if self.mode != Mode::Watching => {
                return vec![
                    (&[TypeValue], "value"),
                    MOVE,
                    HEIGHT,
                    RESTORE,
                    (&[Edit], "done"),
                ];
            }
            None => return vec![(&[Close], "back")],
            Some(Activity::Predict) if self.step == 0 => &[
                (&[Step(-1), Step(1)], "select"),
                (&[Choose], "answer"),
                (&[Answer], "show the answer"),
            ],
            Some(Activity::Select { .. }) => &[
                STEP,
                (&[Stream(-1), Row(1), Row(-1), Stream(1)], "another cell"),
            ],
            Some(Activity::Solve { .. }) if self.interaction.edits.keeps_heights_whole => {
                &[STEP, SELECT, HEIGHT, (&[Answer], "answer")]
            }
            Some(Activity::Solve { .. }) => &[STEP, SELECT, MOVE, (&[Answer], "answer")],
            Some(_) => &[
                STEP,
                (&[Jump(1), Jump(-1)], "jump"),
                (&[PlayOrPause], "play"),
            ],
        };
        let edit: Hint = if self.interaction.edits.is_original() {
            (&[Edit], "edit")
        } else {
            RESTORE
        };
        let last: &[Hint] = &[if self.make_story.is_some() {
            edit
        } else {
            (&[Pace(-1), Pace(1)], "pace")
        }];
        [own, last, &[(&[Help], "help"), (&[Close], "back")]].concat()
    }
}
