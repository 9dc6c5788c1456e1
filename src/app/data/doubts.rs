//! Doubts about the chart, which stay in sight until the user cures them or lets them be.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;

use crate::app::App;
use crate::draw::put;
use crate::input::{Notice, Override, Rank};
use crate::support::text;

impl App {
    fn is_open(&self, notice: &Notice) -> bool {
        notice.rank == Rank::Doubt && !self.input.accepted.contains(&gist(notice))
    }

    fn doubts(&self) -> impl Iterator<Item = &Notice> {
        self.input
            .data
            .notices
            .iter()
            .filter(|notice| self.is_open(notice))
    }

    /// The screen, less a line if any of these notices is a doubt that is not answered yet.
    pub(in crate::app) fn screen_beside(&self, notices: &[Notice]) -> Rect {
        let has_line = self.area.height > 9 && notices.iter().any(|notice| self.is_open(notice));
        Rect {
            height: self.area.height - u16::from(has_line),
            ..self.area
        }
    }

    pub(in crate::app) fn cure_doubt(&mut self) {
        let cure = self.doubts().next().map(|doubt| doubt.overriding.clone());
        match cure {
            Some(Some(cure)) => self.overrule_with(&cure),
            Some(None) => {
                self.note("no one option cures this; d chooses columns, and Esc lets it be")
            }
            None => self.note("nothing is in doubt; i lists the notices"),
        }
    }

    pub(in crate::app) fn accept_doubt(&mut self) {
        let first = self.doubts().next().map(gist);
        self.input.accepted.extend(first);
    }

    pub(in crate::app) fn draw_doubt(&self, buffer: &mut Buffer, line: Rect) {
        let Some(doubt) = self.doubts().next() else {
            return;
        };
        let cure = match &doubt.overriding {
            Some(Override::Drop(_) | Override::Also(_)) => "! leaves out · ",
            Some(Override::Where(_)) => "! picks · ",
            Some(_) => "! switches · ",
            None => "",
        };
        let more = Some(self.doubts().count() - 1)
            .filter(|&more| more > 0)
            .map(|more| format!(" +{more}"));
        let keys = format!("{cure}Esc keeps{}", more.unwrap_or_default());
        let room = line.width.saturating_sub(text::width(&keys) as u16 + 4);
        put(
            buffer,
            1,
            line.y,
            room,
            &format!("? {}", doubt.what()),
            self.canvas.theme.alert(),
        );
        put(
            buffer,
            room + 3,
            line.y,
            line.width,
            &keys,
            Style::new().bold(),
        );
    }
}

/// Identifies a doubt even while live input changes the counts in its text.
fn gist(doubt: &Notice) -> String {
    doubt
        .overriding
        .as_ref()
        .map_or_else(|| doubt.text.clone(), Override::option)
}
