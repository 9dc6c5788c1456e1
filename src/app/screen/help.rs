//! `?`: what the picture means, and the keys of the viewer or of the panel that is open.

use ratatui::buffer::Buffer;
use ratatui::text::Line;

use super::list::{self, Reply};
use super::overlay::{Cover, Overlay};
use crate::app::App;
use crate::app::commands::{Command, FIRST_KEYS, KEYMAP};
use crate::draw::panel::{self, Panel};
use crate::terminal::{Gesture, Key};

const PICTURE: &str = "\
Each cell's area is its value: its row's height times its width.
Excess is the empty space in the box, as a share of the cells.
A split (×) is where a stream's cells in two rows do not touch.
";

#[derive(Default)]
pub(in crate::app) struct Help {
    under: Option<Box<dyn Overlay>>,
    /// The viewer's own help has a short first page, at place 0. The other places scroll the whole list.
    place: usize,
}

impl Help {
    pub fn over(overlay: Box<dyn Overlay>) -> Self {
        Self {
            under: Some(overlay),
            place: 0,
        }
    }

    fn first_pages(&self) -> usize {
        usize::from(self.under.is_none())
    }

    fn all_keys(&self, room: u16) -> Panel<'static> {
        let lines = self.under.as_ref().map_or_else(
            || KEYMAP.help(room),
            |under| under.keys(room).unwrap_or_default(),
        );
        Panel {
            title: "Keys",
            lines,
            footer: "Space turns the page · Esc closes",
        }
    }
}

impl Overlay for Help {
    fn handle(mut self: Box<Self>, app: &mut App, gesture: Gesture) {
        let area = app.overlay_area();
        let count = self.first_pages() + 1 + self.all_keys(panel::room(area)).max_scroll(area);
        if matches!(gesture, Gesture::Key(Key::Char(' '))) {
            self.place = if self.place < self.first_pages() {
                1
            } else {
                list::turned(app, self.place, count)
            };
        }
        match list::scroll(&mut self.place, count, &gesture, Command::Help) {
            Reply::Stay => app.show(self),
            _ if let Some(under) = self.under.take() => app.show(under),
            reply => _ = app.obey(self, reply),
        }
    }

    fn draw(&self, app: &App, buffer: &mut Buffer) {
        self.under.iter().for_each(|under| under.draw(app, buffer));
        let (area, room) = (app.overlay_area(), panel::room(app.overlay_area()));
        match self.place.checked_sub(self.first_pages()) {
            Some(scroll) => self.all_keys(room).draw(buffer, area, scroll),
            None => {
                let lines = [panel::wrap(PICTURE, room), KEYMAP.list(FIRST_KEYS)].concat();
                Panel {
                    title: "To begin with",
                    lines,
                    footer: "Space shows all keys · Esc closes",
                }
                .draw(buffer, area, 0);
            }
        }
    }

    fn keys(&self, _: u16) -> Option<Vec<Line<'static>>> {
        None
    }

    fn cover(&self, app: &App) -> Cover {
        self.under
            .as_ref()
            .map_or(Cover::Box, |under| under.cover(app))
    }

    fn is_about_failure(&self) -> bool {
        self.under
            .as_ref()
            .is_some_and(|under| under.is_about_failure())
    }
}
