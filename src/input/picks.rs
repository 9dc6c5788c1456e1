//! What the user has picked of a chart, around which the rest is suggested again.

use super::query::{Recipe, Rows};
use super::{ReadOptions, Survey};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Side {
    Rows,
    Streams,
    Values,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Picks {
    /// They say how the file is written and what was picked, and no more.
    pub options: ReadOptions,
    /// No option can say this.
    has_no_streams: bool,
}

impl Picks {
    /// Options that the user gave are picks too.
    pub fn of(options: &ReadOptions) -> Self {
        Self { options: ReadOptions { auto: true, chart: None, ..options.clone() }, has_no_streams: false }
    }

    /// After the user has changed the survey's chart into this one, by picking that side if any.
    pub fn after(mut self, survey: &Survey, recipe: &Recipe, side: Option<Side>) -> Self {
        let ([old, new], own) = ([&survey.recipe, recipe].map(|it| survey.pinned(it)), &mut self.options);
        own.filters.retain(|filter| new.filters.contains(filter) || !old.filters.contains(filter));
        own.filters.extend(new.filters.iter().filter(|filter| !old.filters.contains(filter)).cloned());
        (own.last, own.merges) = (new.last, new.merges);
        if side == Some(Side::Rows) || own.rows.is_some() || own.label.is_some() {
            (own.rows, own.label, own.no_labels) = (new.rows.or(new.label), None, false);
            (own.by, own.by_multiple) = (new.by, new.by_multiple);
        }
        if side == Some(Side::Streams) || own.columns.is_some() || self.has_no_streams {
            (self.has_no_streams, own.columns) = (new.columns.is_none(), new.columns);
        }
        if side == Some(Side::Values) || !own.values.is_empty() || own.count {
            (own.count, own.values, own.aggregate) = (new.values.is_empty(), new.values, new.aggregate);
        }
        self
    }

    /// Whether a suggestion keeps the picks that options do not enforce.
    pub(super) fn allow(&self, recipe: &Recipe) -> bool {
        let is_counted = recipe.values.is_empty() && recipe.rows != Rows::Numbered;
        (!self.has_no_streams || recipe.streams.is_none()) && (!self.options.count || is_counted)
    }
}
