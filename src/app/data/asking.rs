//! When a reading stops: asking its question, or saying why. Also overruling a notice.

use std::sync::Arc;

use ratatui::buffer::Buffer;
use ratatui::style::Stylize;
use ratatui::text::Line;

use super::Purpose;
use super::panel::DataPanel;
use crate::app::{App, Mode, Overlay};
use crate::draw::panel::{self, Panel};
use crate::input::{Cure, ReadOptions, Refusal};

pub(in crate::app) struct Question {
    text: String,
    pub answers: Vec<Cure>,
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
    pub(super) fn refused(&mut self, Refusal { error, survey }: Refusal, purpose: Purpose, is_done: bool) {
        let (options, inflow) = (self.inflow.data.options.clone(), &mut self.inflow);
        let text = format!("{}: {error}", inflow.supply.origin.name());
        let is_new = inflow.fault() != Some(&text);
        // What is still being written cannot be mended, but a question before the first chart can be answered.
        let is_live = inflow.supply.is_live() || matches!(purpose, Purpose::Watch { is_append: true });
        let is_question = !error.answers().is_empty() && (!inflow.has_chart() || purpose == Purpose::Change);
        if is_live && error.line().is_some() && !is_question && !inflow.skips_bad && inflow.supply.loss().is_none() {
            inflow.skips_bad = true;
            if inflow.start(&options, purpose).is_ok() {
                return;
            }
        }
        match purpose {
            Purpose::Reload { .. } | Purpose::Watch { .. } | Purpose::Rewritten => {
                inflow.state.advance(is_done, Some(text.clone()));
                if is_new || matches!(purpose, Purpose::Reload { .. }) {
                    self.alert(format!("kept the last good chart: {text}"));
                }
                return;
            }
            Purpose::Switch => {
                self.return_to(self.inflow.data.clone());
                return self.note(format!("only the layout has switched: {error}"));
            }
            Purpose::Change if inflow.has_chart() => self.take_back(),
            Purpose::Change | Purpose::Follow => inflow.state.advance(is_done, Some(text)),
        }
        if !self.inflow.has_chart()
            && let Some(survey) = survey
        {
            Arc::make_mut(&mut self.inflow.data).survey = Some(*survey);
        }
        match error.answers() {
            _ if !is_new && !is_done => {}
            [Cure::Choose] if !self.inflow.has_chart() && is_done && self.mode.overlay().is_none() => {
                self.mode = Mode::Overlay(Overlay::Data(DataPanel::default()))
            }
            answers @ [_, _, ..]
                if self.fixedness().is_none() && matches!(self.mode, Mode::Chart | Mode::Overlay(_)) =>
            {
                self.mode = Mode::Overlay(Overlay::Question(Box::new(Question {
                    text: error.to_string(),
                    answers: answers.to_vec(),
                    selected: 0,
                    options,
                })));
            }
            // The status bar has the reason for as long as it holds.
            _ if self.inflow.has_chart() && (is_done || purpose == Purpose::Change) => self.alert(error),
            _ => {}
        }
    }

    pub(in crate::app) fn answer_question(&mut self, Question { answers, selected, mut options, .. }: Question) {
        answers[selected].apply(&mut options);
        self.change_options(&answers[selected].option(), options);
    }

    /// The notices, with a number before each of those that a key can overrule.
    pub(in crate::app) fn notice_lines(&self, room: u16) -> Vec<Line<'static>> {
        let (mut lines, mut keys) = (panel::wrap(&self.inflow.supply.origin.name(), room), 1..10);
        lines.extend(self.inflow.fault().into_iter().flat_map(|why| panel::wrap(&format!("\nStopped: {why}"), room)));
        for notice in self.inflow.data.notices.iter() {
            lines.push(Line::default());
            lines.extend(panel::wrap(&crate::support::text::printable(&notice.text), room));
            if let Some((cure, key)) = notice.cure.as_ref().and_then(|cure| Some((cure, keys.next()?))) {
                lines.push(Line::from(vec![
                    format!("{key} ").bold(),
                    format!("overrules it: {}", cure.option()).into(),
                ]));
            }
        }
        if self.inflow.data.notices.is_empty() {
            lines.extend(panel::wrap("\nRead as it stands: nothing had to be guessed.", room));
        }
        lines
    }

    /// Says whether that number has a cure.
    pub(in crate::app) fn overrule(&mut self, number: usize) -> bool {
        let data = self.inflow.data.clone();
        let Some(cure) = data.notices.iter().filter_map(|notice| notice.cure.as_ref()).nth(number.wrapping_sub(1))
        else {
            return false;
        };
        let mut options = match (cure, &data.survey) {
            (Cure::AddValues(_), Some(survey)) => {
                ReadOptions { auto: data.options.auto, ..survey.options(&survey.recipe) }
            }
            _ => data.options.clone(),
        };
        cure.apply(&mut options);
        self.change_options(&cure.option(), options);
        true
    }

    /// Stands in for the chart until there is one.
    pub(in crate::app) fn draw_wait(&self, buffer: &mut Buffer, area: ratatui::layout::Rect) {
        let (inflow, name) = (&self.inflow, self.inflow.supply.origin.name());
        let mut text = match inflow.state.feed() {
            Some((feed, _)) if feed.bytes() == 0 => format!("Waiting for input from {name}."),
            Some((feed, _)) => format!("Reading {name}: {} so far.", indicatif::DecimalBytes(feed.bytes())),
            None => String::new(),
        };
        text.extend(inflow.fault().map(|failure| format!("\n{failure}")));
        Panel {
            title: "No chart yet",
            lines: panel::wrap(text.trim(), panel::room(area).min(90)),
            footer: "d columns · q quits",
        }
        .draw(buffer, area, 0);
    }

    /// There is no chart, no way to one, and nothing being asked.
    pub(in crate::app) fn has_failed(&self) -> bool {
        !self.inflow.has_chart() && self.inflow.state.feed().is_none() && self.mode.overlay().is_none()
    }
}
