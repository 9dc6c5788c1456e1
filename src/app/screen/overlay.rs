//! What opens over the chart and takes the keys until it is closed.

use std::time::Duration;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Line;

use super::canvas;
use super::help::Help;
use crate::app::commands::{Command, KEYMAP};
use crate::app::{App, Mode};
use crate::learn::Player;
use crate::terminal::{Gesture, Screen};

/// How much of the screen an overlay takes.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::app) enum Cover {
    /// A box over the chart, or over the wait for one.
    Box,
    /// So many lines under the chart, which shrinks.
    Below(u16),
    Screen,
}

pub(in crate::app) trait Overlay {
    /// It has been taken off the screen, and stays only if it calls [`App::show`].
    fn handle(self: Box<Self>, app: &mut App, gesture: Gesture);

    fn draw(&self, app: &App, buffer: &mut Buffer);

    /// What `?` shows; `None` while `?` is its own to take.
    fn keys(&self, room: u16) -> Option<Vec<Line<'static>>>;

    fn cover(&self, _app: &App) -> Cover {
        Cover::Box
    }

    /// In place of the viewer's hints.
    fn hints(&self, _app: &App, _room: u16) -> Option<Line<'static>> {
        None
    }

    fn update(&mut self, _app: &App) {}

    fn next_tick(&self) -> Option<Duration> {
        None
    }

    /// Whether it is about a reading that failed, and so ends when one succeeds.
    fn is_about_failure(&self) -> bool {
        false
    }
}

impl App {
    pub(in crate::app) fn show(&mut self, overlay: Box<dyn Overlay>) {
        self.mode = Mode::Overlay(overlay);
    }

    pub(in crate::app) fn cover(&self) -> Option<Cover> {
        self.mode.overlay().map(|overlay| overlay.cover(self))
    }

    /// Above the bars, which stay in sight.
    pub(in crate::app) fn overlay_area(&self) -> Rect {
        canvas::area(self.area)
    }

    /// The chart's part of the screen, and what an overlay takes under it.
    pub(in crate::app) fn split_area(&self) -> (Rect, Rect) {
        let (area, wanted) = match self.cover() {
            Some(Cover::Below(lines)) => (self.overlay_area(), lines),
            _ => (canvas::area(self.chart_screen()), 0),
        };
        let height = area.height - wanted.min(area.height * 9 / 20);
        (
            Rect { height, ..area },
            Rect {
                y: height,
                height: area.height - height,
                ..area
            },
        )
    }

    fn take_overlay(&mut self) -> Option<Box<dyn Overlay>> {
        let mode = self.mode.leave_if(|mode| mode.overlay().is_some());
        if let Some(Mode::Overlay(overlay)) = mode {
            Some(overlay)
        } else {
            None
        }
    }

    pub(in crate::app) fn update_overlay(&mut self) {
        if let Some(mut overlay) = self.take_overlay() {
            overlay.update(self);
            self.show(overlay);
        }
    }

    pub(in crate::app) fn handle_overlay(&mut self, gesture: Gesture) {
        let Some(overlay) = self.take_overlay() else {
            return;
        };
        let asks_help =
            matches!(gesture, Gesture::Key(key) if KEYMAP.command(key) == Some(Command::Help));
        if asks_help && overlay.keys(self.area.width).is_some() {
            self.show(Box::new(Help::over(overlay)));
        } else {
            overlay.handle(self, gesture);
        }
    }

    pub(in crate::app) fn teach(&mut self) {
        match self.view.without_gaps().stage() {
            Ok(stage) => self.show(Box::new(Player::of_solver(stage, &self.canvas.theme))),
            Err(error) => self.alert(error),
        }
    }
}

impl Overlay for Player {
    fn handle(mut self: Box<Self>, app: &mut App, gesture: Gesture) {
        Screen::handle(&mut *self, gesture);
        if !self.is_done() {
            app.show(self);
        }
    }

    fn draw(&self, _: &App, buffer: &mut Buffer) {
        Screen::draw(self, buffer);
    }

    fn keys(&self, _: u16) -> Option<Vec<Line<'static>>> {
        None
    }

    fn cover(&self, _: &App) -> Cover {
        Cover::Screen
    }

    fn update(&mut self, app: &App) {
        Screen::update(self, app.area);
    }

    fn next_tick(&self) -> Option<Duration> {
        Screen::next_tick(self)
    }
}
