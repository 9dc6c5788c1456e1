//! What the terminal shows, and the frame that it is being brought to.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::Screen;
use crate::draw::{Theme, ansi, ascii};

/// The number of lines at the bottom that go first on a link that is behind, as they answer the
/// key.
const URGENT_LINES: usize = 3;

/// This is no character, so it differs from whatever a frame has.
const NEVER_DRAWN: &str = "\u{ffff}";

pub(crate) struct Frames {
    pub shown: Buffer,
    next: Buffer,
    /// The lines still to send, the last first.
    unsent: Vec<usize>,
}

impl Frames {
    pub fn blank(area: Rect) -> Self {
        Self {
            shown: Buffer::empty(area),
            next: Buffer::empty(area),
            unsent: Vec::new(),
        }
    }

    /// Draws a newer frame. If the last was cut short, sending goes on from where it stopped.
    pub fn draw(&mut self, screen: &mut dyn Screen, theme: &Theme) {
        screen.update(self.next.area);
        self.next.reset();
        screen.draw(&mut self.next);
        ascii::restrict(&mut self.next, theme);
        let lines = usize::from(self.next.area.height);
        let chart = lines.saturating_sub(URGENT_LINES);
        let from = self
            .unsent
            .iter()
            .rev()
            .copied()
            .find(|&line| line < chart)
            .unwrap_or(0);
        self.unsent = if self.is_sent() {
            (0..lines).rev().collect()
        } else {
            (chart..lines)
                .chain(from..chart)
                .chain(0..from)
                .rev()
                .collect()
        };
    }

    /// Makes the next frame send every cell, as what the terminal shows is no longer known.
    pub fn forget(&mut self) {
        for cell in &mut self.shown.content {
            cell.set_symbol(NEVER_DRAWN);
        }
        self.unsent = (0..usize::from(self.next.area.height)).rev().collect();
    }

    pub fn is_sent(&self) -> bool {
        self.unsent.is_empty()
    }

    /// Returns the codes for the next lines that have changed, until they come to about this many
    /// bytes.
    pub fn take_codes(&mut self, bytes: usize) -> String {
        let mut codes = String::new();
        let width = usize::from(self.next.area.width);
        while codes.len() < bytes
            && let Some(y) = self.unsent.pop()
        {
            let old = &mut self.shown.content[y * width..][..width];
            let new = &self.next.content[y * width..][..width];
            if old != new {
                ansi::line_changes(old, new, y, &mut codes);
                old.clone_from_slice(new);
            }
        }
        codes
    }

    /// Draws the next frame, and returns all the codes that make the terminal show it.
    #[cfg(any(test, feature = "internals"))]
    pub fn advance(&mut self, screen: &mut dyn Screen, theme: &Theme) -> String {
        self.draw(screen, theme);
        self.take_codes(usize::MAX)
    }
}
