//! `i`: the notices about the input, and overruling them.

use ratatui::buffer::Buffer;
use ratatui::style::Stylize;
use ratatui::text::Line;

use crate::app::commands::Command;
use crate::app::screen::list;
use crate::app::{App, Overlay};
use crate::draw::panel::{self, Panel};
use crate::input::{Override, Picks, Taken};
use crate::terminal::keymap::key_line;
use crate::terminal::{Gesture, Key};

#[derive(Default)]
pub(in crate::app) struct NoticeList {
    scroll: usize,
}

impl Overlay for NoticeList {
    fn handle(mut self: Box<Self>, app: &mut App, gesture: Gesture) {
        let count = app.notice_panel().max_scroll(app.overlay_area()) + 1;
        match gesture {
            Gesture::Key(Key::Char(' ')) => self.scroll = list::turned(app, self.scroll, count),
            Gesture::Key(key) if key.digit().is_some_and(|number| app.overrule(number)) => return,
            _ => {}
        }
        let reply = list::scroll(&mut self.scroll, count, &gesture, Command::Notices);
        app.obey(self, reply);
    }

    fn draw(&self, app: &App, buffer: &mut Buffer) {
        app.notice_panel()
            .draw(buffer, app.overlay_area(), self.scroll);
    }

    fn keys(&self, _: u16) -> Option<Vec<Line<'static>>> {
        let keys = [
            ("j k Space", "scroll; turn the page"),
            ("1-9", "overrule that notice"),
            ("Esc", "close"),
        ];
        Some(keys.map(|(keys, words)| key_line(keys, words)).into())
    }
}

impl App {
    fn notice_panel(&self) -> Panel<'static> {
        Panel {
            title: "Notices",
            lines: self.notice_lines(panel::room(self.overlay_area()).min(100)),
            footer: "Esc closes",
        }
    }

    /// The notices, with a number before each of those that a key can overrule.
    fn notice_lines(&self, room: u16) -> Vec<Line<'static>> {
        let (mut lines, mut keys) = (panel::wrap(&self.input.source.origin.name(), room), 1..10);
        lines.extend(
            self.input
                .fault()
                .into_iter()
                .flat_map(|why| panel::wrap(&format!("\nStopped: {why}"), room)),
        );
        for notice in self.input.data.notices.iter() {
            lines.push(Line::default());
            lines.extend(panel::wrap(
                &crate::support::text::printable(&notice.text),
                room,
            ));
            if let Some((overriding, key)) = notice
                .overriding
                .as_ref()
                .and_then(|overriding| Some((overriding, keys.next()?)))
            {
                lines.push(Line::from(vec![
                    format!("{key} ").bold(),
                    format!("overrules it: {}", overriding.option()).into(),
                ]));
            }
        }
        if self.input.data.notices.is_empty() {
            lines.extend(panel::wrap(
                "\nRead as it stands: nothing had to be guessed.",
                room,
            ));
        }
        lines
    }

    /// Says whether that number has a remedy.
    fn overrule(&mut self, number: usize) -> bool {
        let data = self.input.data.clone();
        let Some(overriding) = data
            .notices
            .iter()
            .filter_map(|notice| notice.overriding.as_ref())
            .nth(number.wrapping_sub(1))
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
            (
                Override::AddValues(_) | Override::Drop(_) | Override::Also(_) | Override::Where(_),
                Some(survey),
            ) => survey.pinned(&survey.recipe),
            _ => data.options.clone(),
        };
        overriding.apply(&mut options);
        let mut picks = data
            .picks
            .clone()
            .or((options.values != data.options.values).then(|| Picks::of(&data.options)));
        picks.take_if(|_| matches!(overriding, Override::Table(_) | Override::HeaderRows(_)));
        picks
            .iter_mut()
            .filter(|_| !matches!(overriding, Override::AddValues(_)))
            .for_each(|picks| overriding.apply(&mut picks.options));
        self.take_chart(&overriding.option(), Taken { options, picks });
    }
}
