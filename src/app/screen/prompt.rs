//! A question on the last line, and the typing of its answer.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::Line;
use unicode_segmentation::UnicodeSegmentation;

use crate::app::state::prompt::{Prompt, PromptKind};
use crate::app::{App, Mode};
use crate::draw::put_line;
use crate::support::text::{self, clip};
use crate::terminal::{Gesture, Key, type_in};

impl Prompt {
    pub fn draw(&self, buffer: &mut Buffer, line: Rect) {
        let width = usize::from(line.width);
        let (question, answer) = match &self.kind {
            PromptKind::Find { .. } => (" Find row: ".into(), self.text.as_str()),
            PromptKind::Path { is_source: true } => (
                " Write your file, reordered, to: ".into(),
                self.text.as_str(),
            ),
            PromptKind::Path { .. } if width < 70 || self.text.len() > 20 => {
                (" Write to: ".into(), self.text.as_str())
            }
            PromptKind::Path { .. } => (
                " Write to (.csv .svg .json; Tab: your file reordered): ".into(),
                self.text.as_str(),
            ),
            PromptKind::Restore(_) => (
                " Restore the arrangement that was left unsaved last time? y/n ".into(),
                "",
            ),
            PromptKind::Overwrite(_) => (
                format!(
                    " Overwrite {}? y/n ",
                    clip(&self.text, width.saturating_sub(19))
                ),
                "",
            ),
        };
        // The end of a long answer stays in sight.
        let room = width.saturating_sub(text::width(&question) + 1);
        let ends = answer
            .grapheme_indices(true)
            .rev()
            .map(|(start, _)| &answer[start..]);
        let end = ends
            .take_while(|end| text::width(end) <= room)
            .last()
            .unwrap_or_default();
        put_line(
            buffer,
            line,
            &Line::from(vec![
                question.bold(),
                end.into(),
                " ".reversed(),
                " ".repeat(room - text::width(end)).into(),
            ]),
        );
    }
}

impl App {
    pub(in crate::app) fn answer(&mut self, gesture: Gesture) {
        let Mode::Prompt(mut prompt) = std::mem::take(&mut self.mode) else {
            return;
        };
        let key = if let Gesture::Key(key) = gesture {
            Some(key)
        } else {
            None
        };
        if let PromptKind::Find {
            carried: Some(carried),
            ..
        } = prompt.kind
        {
            self.mode = Mode::Carrying(carried);
        }
        if let (PromptKind::Restore(_), Some(Key::Char(answer @ ('y' | 'n')))) = (&prompt.kind, key)
        {
            let PromptKind::Restore(recovery) = prompt.kind else {
                return;
            };
            return self.answer_recovery(Some(recovery).filter(|_| answer == 'y'));
        }
        match (&prompt.kind, key) {
            // Leaving the question open keeps the work for another time.
            (PromptKind::Restore(_), Some(Key::Esc)) => {}
            (PromptKind::Restore(_), Some(Key::Char('q'))) => self.is_quitting = true,
            (PromptKind::Overwrite(target), Some(Key::Char('y' | 'Y'))) => {
                self.write_to(target.clone())
            }
            (PromptKind::Overwrite(_), Some(Key::Char('n' | 'N') | Key::Esc | Key::Enter)) => {
                self.note("not written")
            }
            (PromptKind::Overwrite(_) | PromptKind::Restore(_), _) => {
                self.mode = Mode::Prompt(prompt)
            }
            (PromptKind::Path { .. }, Some(Key::Esc)) => {}
            (&PromptKind::Path { is_source }, Some(Key::Tab)) => {
                self.mode = Mode::Prompt(Prompt {
                    kind: PromptKind::Path {
                        is_source: !is_source,
                    },
                    ..prompt
                })
            }
            (&PromptKind::Path { is_source }, Some(Key::Enter)) => {
                self.check_path(prompt.text, is_source)
            }
            (&PromptKind::Find { from, .. }, Some(Key::Esc)) => {
                self.cursor.row = from.min(self.cursor.rows.len() - 1)
            }
            (PromptKind::Find { .. }, Some(Key::Enter)) if prompt.text.is_empty() => {
                self.find_again(1)
            }
            (&PromptKind::Find { from, .. }, Some(Key::Enter)) => {
                self.find(&prompt.text, from);
                self.query = prompt.text;
            }
            _ => {
                type_in(&mut prompt.text, &gesture);
                if let PromptKind::Find { from, .. } = prompt.kind {
                    self.find(&prompt.text, from);
                }
                self.mode = Mode::Prompt(prompt);
            }
        }
    }
}
