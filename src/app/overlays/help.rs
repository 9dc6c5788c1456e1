//! `?`: what the picture means, and the keys of the viewer or of the panel that is open.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Line;

use super::{Context, Outcome, Overlay, menu};
use crate::app::areas;
use crate::app::commands::{Command, FIRST_KEYS, KEYMAP};
use crate::app::document::Document;
use crate::app::reader::Reader;
use crate::draw::panel::{self, Panel};
use crate::terminal::keymap::key_line;
use crate::terminal::{Gesture, Key};

const PICTURE: &str = "\
Each cell's area is its value: its row's height times its width.
Excess is the empty space in the box, as a share of the cells.
A split (×) is where a stream's cells in two rows do not touch.
";

/// The signs and words around the chart. They follow the keys.
const SIGNS: [(&str, &str); 15] = [
    ("▸ ●", "the selected row; a marked row"),
    (
        "◆ ○",
        "the selected cell is too narrow for a frame; it is zero",
    ),
    (
        "↔",
        "this row sets the width, so most of the excess comes from it",
    ),
    ("┊", "rows are here that are too thin to label"),
    ("~", "the selected row is too thin to fill this line"),
    ("┤", "this row begins in this line, among others"),
    ("underline", "a divider: searches keep each row on its side"),
    ("╮ ╯", "these two neighbours differ most"),
    ("◂", "where a would move the selected row"),
    ("┃", "the scroll bar"),
    ("×", "a stream splits here"),
    ("▶ ◀", "under y, the touching cells that span the box"),
    (
        "mismatch",
        "how much neighbours differ in their mix, from 0% to 100%",
    ),
    ("stream gaps", "how often a stream resumes after zeros"),
    (
        "calm",
        "the first solver: least width, fairly straight streams",
    ),
];

#[derive(Default)]
pub struct Help {
    /// The keys of the panel that is open, if one is.
    keys: Option<Vec<Line<'static>>>,
    /// The viewer's own help has a short first page, at place 0. The other places scroll the whole
    /// list.
    place: usize,
}

impl Help {
    pub fn of(keys: Vec<Line<'static>>) -> Self {
        Self {
            keys: Some(keys),
            place: 0,
        }
    }

    fn first_pages(&self) -> usize {
        usize::from(self.keys.is_none())
    }

    fn all_keys(&self, area: Rect) -> Panel<'static> {
        let lines = self.keys.clone().unwrap_or_else(|| {
            let mut lines = KEYMAP.help(panel::room(area));
            lines.push(Line::default());
            lines.extend(SIGNS.map(|(sign, meaning)| key_line(sign, meaning)));
            lines
        });
        Panel {
            title: "Keys",
            lines,
            footer: "Space turns the page · Esc closes",
        }
    }
}

impl Overlay for Help {
    fn handle(&mut self, gesture: Gesture, document: &mut Document, _: &mut Reader) -> Outcome {
        let area = areas::above_bars(document.screen());
        let count = self.first_pages() + 1 + self.all_keys(area).max_scroll(area);
        if matches!(gesture, Gesture::Key(Key::Char(' '))) {
            self.place = if self.place < self.first_pages() {
                1
            } else {
                menu::turned(self.place, count, document.screen())
            };
        }
        match menu::scroll(&mut self.place, count, &gesture, Command::Help) {
            Outcome::Columns if self.keys.is_some() => Outcome::Close,
            outcome => outcome,
        }
    }

    fn draw(&self, _: Context<'_>, buffer: &mut Buffer) {
        let area = areas::above_bars(buffer.area);
        if let Some(scroll) = self.place.checked_sub(self.first_pages()) {
            return self.all_keys(area).draw(buffer, area, scroll);
        }
        let lines = [
            panel::wrap(PICTURE, panel::room(area)),
            KEYMAP.list(FIRST_KEYS),
        ]
        .concat();
        let panel = Panel {
            title: "To begin with",
            lines,
            footer: "Space shows all keys and signs · Esc closes",
        };
        panel.draw(buffer, area, 0);
    }
}
