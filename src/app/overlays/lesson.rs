//! `t`: the steps of the solver on the user's own table.

use ratatui::buffer::Buffer;

use super::{Context, Cover, Outcome, Overlay};
use crate::app::document::Document;
use crate::app::reader::Reader;
use crate::draw::Theme;
use crate::learn::Player;
use crate::terminal::{Gesture, Screen};

pub fn open(document: &mut Document, theme: &Theme) -> Option<Box<dyn Overlay>> {
    let request = document
        .view()
        .without_gaps()
        .request()
        .map_err(|error| document.alert(error))
        .ok()?;
    Some(Box::new(Player::of_solver(request, theme)))
}

impl Overlay for Player {
    fn handle(&mut self, gesture: Gesture, _: &mut Document, _: &mut Reader) -> Outcome {
        Screen::handle(self, gesture);
        if self.is_done() {
            Outcome::Close
        } else {
            Outcome::Stay
        }
    }

    fn draw(&self, _: Context<'_>, buffer: &mut Buffer) {
        Screen::draw(self, buffer);
    }

    fn cover(&self) -> Cover {
        Cover::Screen
    }

    fn update(&mut self, context: Context<'_>) {
        Screen::update(self, context.document.screen());
    }

    fn next_tick(&self) -> Option<std::time::Duration> {
        Screen::next_tick(self)
    }
}
