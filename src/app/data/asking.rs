//! When a reading stops: asking its question, or saying why. Also overruling a notice.

use std::sync::Arc;

use ratatui::buffer::Buffer;
use ratatui::style::Stylize;
use ratatui::text::Line;

use super::Purpose;
use super::panel::DataPanel;
use crate::app::{App, Mode, Overlay};
use crate::draw::panel::{self, Panel};
use crate::input::{Override, ReadFailure, ReadOptions};

pub(in crate::app) struct Question {
    text: String,
    pub answers: Vec<Override>,
    pub selected: usize,
    /// The options that the answer is added to.
    options: ReadOptions,
}

impl Question {
    /// The lines, and which of them is the first answer.
    pub fn lines(&self, room: u16) -> (Vec<Line<'static>>, usize) {
        let mut lines = panel::wrap(&format!("{}\n", self.text), room.saturating_sub(2).min(90));
        let first = lines.len();
        lines.extend(
            self.answers
                .iter()
                .zip(1..)
                .map(|(answer, key)| Line::raw(format!("{key} {:<18} {}", answer.meaning(), answer.option()))),
        );
        (lines, first)
    }
}

impl App {
    pub(super) fn refused(&mut self, ReadFailure { error, survey }: ReadFailure, purpose: Purpose, is_done: bool) {
        let (options, input) = (self.input.data.options.clone(), &mut self.input);
        let text = format!("{}: {error}", input.source.origin.name());
        let is_new = input.fault() != Some(&text);
        // Nobody can fix a bad record in input that is still being written, so it is skipped. Before the first
        // chart, a question is asked instead.
        let is_live = input.source.is_live() || matches!(purpose, Purpose::Watch { is_append: true });
        let is_question = !error.answers().is_empty() && (!input.has_chart() || purpose == Purpose::Change);
        if is_live && error.line().is_some() && !is_question && !input.skips_bad && input.source.loss().is_none() {
            input.skips_bad = true;
            if input.start(&options, purpose).is_ok() {
                return;
            }
        }
        match purpose {
            Purpose::Reload { .. } | Purpose::Watch { .. } | Purpose::Rewritten => {
                input.state.advance(is_done, Some(text.clone()));
                if is_new || matches!(purpose, Purpose::Reload { .. }) {
                    self.alert(format!("kept the last good chart: {text}"));
                }
                return;
            }
            Purpose::Switch => {
                self.return_to(self.input.data.clone());
                return self.note(format!("only the layout has switched: {error}"));
            }
            Purpose::Change if input.has_chart() => self.take_back(),
            Purpose::Change | Purpose::Follow => input.state.advance(is_done, Some(text)),
        }
        if !self.input.has_chart()
            && let Some(survey) = survey
        {
            Arc::make_mut(&mut self.input.data).survey = Some(*survey);
        }
        match error.answers() {
            _ if !is_new && !is_done => {}
            [Override::Choose] if !self.input.has_chart() && is_done && self.mode.overlay().is_none() => {
                self.mode = Mode::Overlay(Overlay::Data(DataPanel::default()))
            }
            answers @ [_, _, ..]
                if self.why_locked().is_none() && matches!(self.mode, Mode::Chart | Mode::Overlay(_)) =>
            {
                self.mode = Mode::Overlay(Overlay::Question(Box::new(Question {
                    text: error.to_string(),
                    answers: answers.to_vec(),
                    selected: 0,
                    options,
                })));
            }
            // The status bar has the reason for as long as it holds.
            _ if self.input.has_chart() && (is_done || purpose == Purpose::Change) => self.alert(error),
            _ => {}
        }
    }

    pub(in crate::app) fn answer_question(&mut self, Question { answers, selected, mut options, .. }: Question) {
        answers[selected].apply(&mut options);
        self.change_options(&answers[selected].option(), options);
    }

    /// The notices, with a number before each of those that a key can overrule.
    pub(in crate::app) fn notice_lines(&self, room: u16) -> Vec<Line<'static>> {
        let (mut lines, mut keys) = (panel::wrap(&self.input.source.origin.name(), room), 1..10);
        lines.extend(self.input.fault().into_iter().flat_map(|why| panel::wrap(&format!("\nStopped: {why}"), room)));
        for notice in self.input.data.notices.iter() {
            lines.push(Line::default());
            lines.extend(panel::wrap(&crate::support::text::printable(&notice.text), room));
            if let Some((overriding, key)) =
                notice.overriding.as_ref().and_then(|overriding| Some((overriding, keys.next()?)))
            {
                lines.push(Line::from(vec![
                    format!("{key} ").bold(),
                    format!("overrules it: {}", overriding.option()).into(),
                ]));
            }
        }
        if self.input.data.notices.is_empty() {
            lines.extend(panel::wrap("\nRead as it stands: nothing had to be guessed.", room));
        }
        lines
    }

    /// Says whether that number has a remedy.
    pub(in crate::app) fn overrule(&mut self, number: usize) -> bool {
        let data = self.input.data.clone();
        let Some(overriding) =
            data.notices.iter().filter_map(|notice| notice.overriding.as_ref()).nth(number.wrapping_sub(1))
        else {
            return false;
        };
        self.overrule_with(overriding);
        true
    }

    pub(super) fn overrule_with(&mut self, overriding: &Override) {
        let data = &self.input.data;
        // These amend the chart on screen, which must not be guessed anew.
        let mut options = match (overriding, &data.survey) {
            (Override::AddValues(_) | Override::Drop(_) | Override::Also(_) | Override::Where(_), Some(survey)) => {
                survey.pinned(&survey.recipe)
            }
            _ => data.options.clone(),
        };
        overriding.apply(&mut options);
        self.change_options(&overriding.option(), options);
    }

    /// Stands in for the chart until there is one.
    pub(in crate::app) fn draw_wait(&self, buffer: &mut Buffer, area: ratatui::layout::Rect) {
        let (input, name) = (&self.input, self.input.source.origin.name());
        let mut text = match input.state.task() {
            Some((task, _)) if task.bytes() == 0 => format!("Waiting for input from {name}."),
            Some((task, _)) => format!("Reading {name}: {} so far.", indicatif::DecimalBytes(task.bytes())),
            None => String::new(),
        };
        text.extend(input.fault().map(|failure| format!("\n{failure}")));
        Panel {
            title: "No chart yet",
            lines: panel::wrap(text.trim(), panel::room(area).min(90)),
            footer: "d columns · q quits",
        }
        .draw(buffer, area, 0);
    }

    /// There is no chart, no way to one, and nothing being asked.
    pub(in crate::app) fn has_failed(&self) -> bool {
        !self.input.has_chart() && self.input.state.task().is_none() && self.mode.overlay().is_none()
    }
}
