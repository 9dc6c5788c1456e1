//! What opens over the chart and takes the keys until it is closed.

pub mod before_after;
pub mod cell_menu;
pub mod compare;
pub mod data_panel;
mod data_panel_drawing;
pub mod help;
pub mod lesson;
mod menu;
pub mod notices;
pub mod order_menu;
mod pager;
pub mod palette;
mod previews;
pub mod prompts;
pub mod question;
pub mod sheet;
mod small_chart;
mod solved_tiles;
mod tiles;

use std::time::Duration;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Line;

use super::areas;
use super::commands::{Command, KEYMAP};
use super::document::Document;
use super::reader::Reader;
use super::writer::Target;
use crate::draw::{Theme, panel};
use crate::terminal::Gesture;

pub trait Overlay {
    fn handle(&mut self, gesture: Gesture, document: &mut Document, reader: &mut Reader)
    -> Outcome;

    fn draw(&self, _context: Context<'_>, _buffer: &mut Buffer) {}

    /// Returns what `?` shows, or `None` while `?` is the overlay's own to take.
    fn keys(&self, _room: u16) -> Option<Vec<Line<'static>>> {
        None
    }

    fn cover(&self) -> Cover {
        Cover::Box
    }

    /// Returns what takes the place of the viewer's hints.
    fn last_line(&self, _context: Context<'_>) -> Option<Line<'static>> {
        None
    }

    fn update(&mut self, _context: Context<'_>) {}

    fn next_tick(&self) -> Option<Duration> {
        None
    }

    /// Returns whether it is about a reading that failed, and so ends when one succeeds.
    fn is_question(&self) -> bool {
        false
    }
}

/// What an overlay may look at.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub document: &'a Document,
    pub reader: &'a Reader,
    pub theme: &'a Theme,
}

/// What follows a key in an overlay. All but the first two close it.
pub enum Outcome {
    Stay,
    /// The data panel takes its place, if there are columns to choose from.
    Columns,
    Close,
    Open(Box<dyn Overlay>),
    Run(Command),
    Write(Target),
    /// Restore the work that was left unsaved, or discard it.
    Restore,
    Discard,
    Quit,
}

/// How much of the screen an overlay takes.
#[derive(Clone, Copy, PartialEq)]
pub enum Cover {
    LastLine,
    /// A box over the chart, or over the wait for one.
    Box,
    /// This many lines under the chart, which shrinks.
    Below(u16),
    Screen,
}

/// The overlay that is open, and then any help on top of it.
#[derive(Default)]
pub struct Overlays(Vec<Box<dyn Overlay>>);

impl Overlays {
    pub fn open(&mut self, overlay: impl Overlay + 'static) {
        self.0 = vec![Box::new(overlay)];
    }

    pub fn open_if(&mut self, overlay: Option<Box<dyn Overlay>>) {
        if let Some(overlay) = overlay {
            self.0 = vec![overlay];
        }
    }

    /// Returns `None` while no overlay is open.
    pub fn cover(&self) -> Option<Cover> {
        self.0.first().map(|overlay| overlay.cover())
    }

    pub fn is_question(&self) -> bool {
        self.0.first().is_some_and(|overlay| overlay.is_question())
    }

    pub fn close_questions(&mut self) {
        if self.is_question() {
            self.0.clear();
        }
    }

    pub fn handle(
        &mut self,
        gesture: Gesture,
        document: &mut Document,
        reader: &mut Reader,
    ) -> Outcome {
        let Some(top) = self.0.last_mut() else {
            return Outcome::Stay;
        };
        if KEYMAP.command_of(&gesture) == Some(Command::Help)
            && let Some(keys) = top.keys(panel::room(document.screen()))
        {
            self.0.push(Box::new(help::Help::of(keys)));
            return Outcome::Stay;
        }
        let outcome = top.handle(gesture, document, reader);
        if !matches!(outcome, Outcome::Stay | Outcome::Columns) {
            self.0.pop();
        }
        outcome
    }

    pub fn update(&mut self, context: Context<'_>) {
        for overlay in &mut self.0 {
            overlay.update(context);
        }
    }

    pub fn draw(&self, context: Context<'_>, buffer: &mut Buffer) {
        for overlay in &self.0 {
            overlay.draw(context, buffer);
        }
    }

    pub fn last_line(&self, context: Context<'_>) -> Option<Line<'static>> {
        self.0.last()?.last_line(context)
    }

    pub fn next_tick(&self) -> Option<Duration> {
        self.0.first()?.next_tick()
    }

    /// Returns the part of the screen that is left for the chart.
    pub fn chart_area(&self, document: &Document) -> Rect {
        match self.cover() {
            Some(Cover::Below(lines)) => areas::split_above_bars(document.screen(), lines).0,
            _ => areas::above_bars(document.screen_beside(document.data())),
        }
    }
}
