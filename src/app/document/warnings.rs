//! Warnings about the chart, which stay in sight until the user fixes or dismisses them.

use ratatui::layout::Rect;

use super::{Data, Document};
use crate::input::{Notice, Override, Rank};

/// A shorter screen has no line to spare for a warning.
const LEAST_HEIGHT: u16 = 10;

impl Document {
    pub fn warnings(&self) -> impl Iterator<Item = &Notice> {
        self.data
            .notices
            .iter()
            .filter(|notice| self.is_warning(notice))
    }

    fn is_warning(&self, notice: &Notice) -> bool {
        notice.rank == Rank::Warning && !self.dismissed.contains(&identity(notice))
    }

    /// Returns the screen, less a line if this data has a warning to show.
    pub fn screen_beside(&self, data: &Data) -> Rect {
        let has_line = self.screen.height >= LEAST_HEIGHT
            && data.notices.iter().any(|notice| self.is_warning(notice));
        Rect {
            height: self.screen.height - u16::from(has_line),
            ..self.screen
        }
    }

    pub fn dismiss_warning(&mut self) {
        let first = self.warnings().next().map(identity);
        self.dismissed.extend(first);
    }
}

/// Identifies a warning even while live input changes the counts in its text.
fn identity(warning: &Notice) -> String {
    warning
        .overriding
        .as_ref()
        .map_or_else(|| warning.text.clone(), Override::option)
}
