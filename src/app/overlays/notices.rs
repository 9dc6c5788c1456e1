//! `i`: the notices about the input, and overruling them.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::Line;

use super::{Context, Outcome, Overlay, menu};
use crate::app::actions::charts;
use crate::app::areas;
use crate::app::commands::Command;
use crate::app::document::{Data, Document};
use crate::app::reader::Reader;
use crate::draw::panel::{self, Panel};
use crate::support::text::printable;
use crate::terminal::keymap::key_line;
use crate::terminal::{Gesture, Key};

#[derive(Default)]
pub struct NoticeList {
    scroll: usize,
}

impl Overlay for NoticeList {
    fn handle(
        &mut self,
        gesture: Gesture,
        document: &mut Document,
        reader: &mut Reader,
    ) -> Outcome {
        let area = areas::above_bars(document.screen());
        let data = document.data().clone();
        let count = notices(&data, reader, area).max_scroll(area) + 1;
        let mut fixes = data
            .notices
            .iter()
            .filter_map(|notice| notice.overriding.as_ref());
        match gesture {
            Gesture::Key(Key::Char(' ')) => {
                self.scroll = menu::turned(self.scroll, count, document.screen());
            }
            Gesture::Key(key)
                if let Some(fix) = key
                    .digit()
                    .and_then(|number| fixes.nth(number.checked_sub(1)?)) =>
            {
                charts::overrule(document, reader, fix);
                return Outcome::Close;
            }
            _ => {}
        }
        menu::scroll(&mut self.scroll, count, &gesture, Command::Notices)
    }

    fn draw(&self, context: Context<'_>, buffer: &mut Buffer) {
        let area = areas::above_bars(buffer.area);
        notices(context.document.data(), context.reader, area).draw(buffer, area, self.scroll);
    }

    fn keys(&self, _: u16) -> Option<Vec<Line<'static>>> {
        Some(vec![
            key_line("j k Space", "scroll; turn the page"),
            key_line("1-9", "overrule that notice"),
            key_line("Esc", "close"),
        ])
    }
}

/// Lists the notices, with a number under each of those that a key can overrule.
fn notices(data: &Data, reader: &Reader, area: Rect) -> Panel<'static> {
    let room = panel::room(area).min(100);
    let mut lines = panel::wrap(&reader.source.origin.name(), room);
    if let Some(why) = reader.fault() {
        lines.extend(panel::wrap(&format!("\nStopped: {why}"), room));
    }
    let mut keys = 1..10;
    for notice in data.notices.iter() {
        lines.extend(panel::wrap(&format!("\n{}", printable(&notice.text)), room));
        if let Some(fix) = &notice.overriding
            && let Some(key) = keys.next()
        {
            lines.push(Line::from(vec![
                format!("{key} ").bold(),
                format!("to change this: {}", fix.option()).into(),
            ]));
        }
    }
    if data.notices.is_empty() {
        lines.extend(panel::wrap(
            "\nRead as it stands: nothing had to be guessed.",
            room,
        ));
    }
    Panel {
        title: "Notices",
        lines,
        footer: "Esc closes",
    }
}
