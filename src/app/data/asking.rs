//! When a reading stops: asking its question, or saying why. Also overruling a notice.

use std::sync::Arc;

use ratatui::buffer::Buffer;
use ratatui::style::Stylize;
use ratatui::text::Line;

use super::Purpose;
use super::panel::DataPanel;
use crate::app::{App, Overlay};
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
        let (text, options) =
            (format!("{}: {error}", self.inflow.supply.origin.name()), self.inflow.data.options.clone());
        let is_new = self.inflow.failure.as_ref() != Some(&text);
        match purpose {
            Purpose::Append => return,
            Purpose::Reload { .. } => return self.alert(format!("kept the last good chart: {text}")),
            Purpose::Switch => {
                self.return_to(self.inflow.data.clone());
                return self.note(format!("only the layout has switched: {error}"));
            }
            // What the first records cannot give, later ones may.
            Purpose::Change
                if self.inflow.has_chart()
                    && (is_done || self.inflow.supply.is_live() || !error.answers().is_empty()) =>
            {
                self.take_back()
            }
            Purpose::Change | Purpose::Follow => self.inflow.failure = Some(text.clone()),
        }
        if !self.inflow.has_chart()
            && let Some(survey) = survey
        {
            Arc::make_mut(&mut self.inflow.data).survey = Some(*survey);
        }
        match error.answers() {
            _ if !is_new && !is_done => {}
            [Cure::Choose] if !self.inflow.has_chart() && is_done => {
                _ = self.overlay.get_or_insert(Overlay::Data(DataPanel::default()))
            }
            answers @ [_, _, ..] if self.fixedness().is_none() && self.prompt.is_none() => {
                self.overlay = Some(Overlay::Question(Box::new(Question {
                    text: error.to_string(),
                    answers: answers.to_vec(),
                    selected: 0,
                    options,
                })));
            }
            _ if self.inflow.has_chart() => self.alert(error),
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
        let mut text = match &inflow.running {
            Some((feed, _)) if feed.bytes() == 0 => format!("Waiting for input from {name}."),
            Some((feed, _)) => format!("Reading {name}: {} so far.", indicatif::DecimalBytes(feed.bytes())),
            None => String::new(),
        };
        text.extend(inflow.failure.iter().map(|failure| format!("\n{failure}")));
        Panel {
            title: "No chart yet",
            lines: panel::wrap(text.trim(), panel::room(area).min(90)),
            footer: "d columns · q quits",
        }
        .draw(buffer, area, 0);
    }

    /// There is no chart, no way to one, and nothing being asked.
    pub(in crate::app) fn has_failed(&self) -> bool {
        !self.inflow.has_chart() && self.inflow.running.is_none() && self.overlay.is_none()
    }
}
