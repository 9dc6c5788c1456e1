//! The line that says what is drawn. It shares the lines above the plot with the legend.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::{entries, put};
use crate::support::text::{self, clip, printable};
use crate::table::Table;
use crate::view::View;

/// A legend beside the heading keeps at least this many columns.
const LEAST_LEGEND: usize = 12;

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Heading {
    /// What the areas are, and then each condition, the newest last.
    pub parts: Vec<String>,
    /// The conditions are the path of what has been opened.
    pub is_path: bool,
    /// Which of how many suggestions this is.
    pub suggestion: Option<(usize, usize)>,
}

impl Heading {
    pub const SHARES: &str = "shares of each row";

    /// `parts` are those of the recipe, if the records are known.
    pub fn of(parts: Option<Vec<String>>, view: &View) -> Self {
        let rows = Some(view.source.corner()).filter(|corner| !corner.is_empty()).unwrap_or("row");
        let mut parts = parts.unwrap_or_else(|| vec![format!("Values by {rows}")]);
        let hidden = view.streams.hidden.iter().map(|&stream| view.source.column_label(stream));
        let mut hidden = hidden.chain(view.rows.hidden.iter().map(|&row| view.source.row_label(row)));
        parts.extend(hidden.next().map(|first| match hidden.count() {
            0 => format!("without {}", clip(first, 24)),
            more => format!("without {} +{more}", clip(first, 24)),
        }));
        parts.extend(view.settings.shares.then(|| Self::SHARES.into()));
        Self { parts, ..Self::default() }
    }

    /// The earliest conditions give way first.
    pub fn fitted(&self, room: usize) -> String {
        let joint = if self.is_path { " › " } else { " · " };
        let end = self.suggestion.map(|(number, count)| format!(" · {number} of {count}")).unwrap_or_default();
        let form = |skipped: usize| {
            let parts = self.parts.iter().take(1).map(String::as_str).chain((skipped > 0).then_some("…"));
            Vec::from_iter(parts.chain(self.parts.iter().skip(1 + skipped).map(String::as_str))).join(joint)
        };
        let (room, most) = (room.saturating_sub(text::width(&end)), self.parts.len().saturating_sub(2));
        let fitting = (0..most).map(form).find(|line| text::width(line) <= room).unwrap_or_else(|| form(most));
        clip(&printable(&fitting), room) + &end
    }

    /// Takes the first of several lines, or the left of a single one, and gives what is left for the legend.
    pub(super) fn draw(&self, buffer: &mut Buffer, area: Rect, table: &Table) -> Rect {
        let width = usize::from(area.width);
        let room = match area.height {
            0 => return area,
            1 if self.parts.len() > 1 => {
                width.saturating_sub(entries::width_needed(table.column_labels().iter()).min(LEAST_LEGEND))
            }
            1 => width.saturating_sub(entries::width_needed(table.column_labels().iter())).max(width / 2),
            _ => width,
        };
        let end =
            put(buffer, area.x + 1, area.y, area.width, &self.fitted(room.saturating_sub(2)), Style::new().bold());
        match area.height {
            1 => Rect { x: (end + 1).min(area.right()), width: area.right().saturating_sub(end + 1), ..area },
            _ => Rect { y: area.y + 1, height: area.height - 1, ..area },
        }
    }
}
