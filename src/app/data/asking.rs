//! When a reading stops: asking its question, or saying why.

use std::sync::Arc;

use ratatui::buffer::Buffer;

use ratatui::text::Line;

use super::Purpose;
use super::panel::DataPanel;
use crate::app::commands::Command;
use crate::app::screen::list;
use crate::app::{App, Mode, Overlay};
use crate::draw::panel::{self, Panel};
use crate::input::{Override, ReadFailure, ReadOptions};
use crate::terminal::Input;

pub(in crate::app) struct Question {
    text: String,
    pub answers: Vec<Override>,
    pub selected: usize,
    /// The options that the answer is added to.
    options: ReadOptions,
}

impl Overlay for Question {
    fn handle(mut self: Box<Self>, app: &mut App, input: Input) {
        let reply = list::choose(&mut self.selected, self.answers.len(), &input, Command::Cancel);
        if let Some(question) = app.obey(self, reply) {
            let Question { answers, selected, mut options, .. } = *question;
            answers[selected].apply(&mut options);
            app.change_options(&answers[selected].option(), options);
        }
    }

    fn draw(&self, app: &App, buffer: &mut Buffer) {
        let area = app.overlay_area();
        let mut lines = panel::wrap(&format!("{}\n", self.text), panel::room(area).saturating_sub(2).min(90));
        let selected = lines.len() + self.selected;
        let entry = |(answer, key): (&Override, usize)| {
            Line::raw(format!("{key} {:<18} {}", answer.meaning(), answer.option()))
        };
        lines.extend(self.answers.iter().zip(1..).map(entry));
        let panel = Panel { title: "A question", lines, footer: "Enter answers · d columns · Esc gives up" };
        let (panel, scroll) = panel.selecting(selected, area);
        panel.draw(buffer, area, scroll);
    }

    fn keys(&self, _: u16) -> Option<Vec<Line<'static>>> {
        Some(list::menu_keys())
    }

    fn is_about_failure(&self) -> bool {
        true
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
                self.show(Box::<DataPanel>::default())
            }
            answers @ [_, _, ..]
                if self.why_locked().is_none() && matches!(self.mode, Mode::Chart | Mode::Overlay(_)) =>
            {
                self.show(Box::new(Question {
                    text: error.to_string(),
                    answers: answers.to_vec(),
                    selected: 0,
                    options,
                }));
            }
            // The status bar has the reason for as long as it holds.
            _ if self.input.has_chart() && (is_done || purpose == Purpose::Change) => self.alert(error),
            _ => {}
        }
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
