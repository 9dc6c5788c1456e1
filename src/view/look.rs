//! What a view adds to its picture: a heading, and muted streams.

use super::View;
use crate::draw::{Heading, Theme};
use crate::support::text::clip;

impl Heading {
    /// Returns the heading of a view. `parts` are those of the recipe, if the records are known.
    pub fn of(parts: Option<Vec<String>>, view: &View) -> Self {
        let corner = view.file_table().corner();
        let rows = if view.transposed || corner.is_empty() {
            "row"
        } else {
            corner
        };
        let saved = Some(view.notes.heading.clone()).filter(|parts| !parts.is_empty());
        let mut parts = parts
            .or(saved)
            .unwrap_or_else(|| vec![format!("Values by {rows}")]);
        let hidden = view
            .streams
            .hidden
            .iter()
            .map(|&stream| view.stream_labels().get(stream));
        let mut hidden = hidden.chain(
            view.rows
                .hidden
                .iter()
                .map(|&row| view.row_labels().get(row)),
        );
        parts.extend(hidden.next().map(|first| match hidden.count() {
            0 => format!("without {}", clip(first, 24)),
            more => format!("without {} +{more}", clip(first, 24)),
        }));
        if view.settings.shares {
            parts.push(Self::SHARES.into());
        }
        Self {
            parts,
            ..Self::default()
        }
    }
}

impl Theme {
    /// Returns the theme for a view, with all but its highlighted streams muted.
    pub fn for_view(&self, view: &View) -> Self {
        let theme = self.suited_to(view.hue_owners());
        let is_chosen = |&stream: &usize| {
            view.notes
                .highlight
                .contains(view.stream_labels().get(stream))
        };
        if view.notes.highlight.is_empty() || !view.streams.shown().any(|stream| is_chosen(&stream))
        {
            return theme;
        }
        let others = view.streams.shown().filter(|stream| !is_chosen(stream));
        theme.muting(
            others.map(|stream| view.hue(stream)),
            view.hue_owners().len(),
        )
    }
}
