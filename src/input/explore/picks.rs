//! What the user has picked of a chart, around which the rest is suggested again.

use crate::input::query::{Recipe, Rows};
use crate::input::{ReadOptions, Survey};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Side {
    Rows,
    Streams,
    Values,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Picks {
    /// The options for the file's format and for what was picked, and no others.
    pub options: ReadOptions,
    /// The user has picked "no streams", which no option can say.
    has_no_streams: bool,
}

impl Picks {
    /// Returns the picks that these options make.
    pub fn of(options: &ReadOptions) -> Self {
        Self {
            options: ReadOptions {
                auto: true,
                chart: None,
                ..options.clone()
            },
            has_no_streams: false,
        }
    }

    /// Returns the picks after the user has changed the survey's chart into this one, by picking
    /// `side` if any.
    pub fn after(mut self, survey: &Survey, recipe: &Recipe, side: Option<Side>) -> Self {
        let [old, new] = [&survey.recipe, recipe].map(|chart| survey.pinned(chart));
        let own = &mut self.options;
        own.filters
            .retain(|filter| new.filters.contains(filter) || !old.filters.contains(filter));
        own.filters.extend(
            new.filters
                .iter()
                .filter(|filter| !old.filters.contains(filter))
                .cloned(),
        );
        own.last = new.last;
        own.merges = new.merges;
        if side == Some(Side::Rows) || own.rows.is_some() || own.label.is_some() {
            own.rows = new.rows.or(new.label);
            own.label = None;
            own.no_labels = false;
            own.by = new.by;
            own.by_multiple = new.by_multiple;
        }
        if side == Some(Side::Streams) || own.columns.is_some() || self.has_no_streams {
            self.has_no_streams = new.columns.is_none();
            own.columns = new.columns;
        }
        if side == Some(Side::Values) || !own.values.is_empty() || own.count {
            own.count = new.values.is_empty();
            own.values = new.values;
            own.aggregate = new.aggregate;
        }
        // Questions are a pick of both sides, and a cut is a pick of its column.
        own.answers = if side == Some(Side::Rows) || !own.answers.is_empty() {
            new.answers
        } else {
            Vec::new()
        };
        if !own.answers.is_empty() {
            own.rows = None;
            own.columns = None;
        }
        let named: Vec<_> = own
            .rows
            .iter()
            .chain(&own.columns)
            .chain(&own.filters)
            .chain(&own.answers)
            .cloned()
            .collect();
        for (own, old, new) in [
            (&mut own.bins, old.bins, new.bins),
            (&mut own.splits, old.splits, new.splits),
        ] {
            let column = |text: &str| text.split(['=', '!', '~']).next().map(String::from);
            let is_picked = |cut: &String| {
                !old.contains(cut)
                    || named
                        .iter()
                        .chain(own.iter())
                        .any(|option| column(option) == column(cut))
            };
            *own = new.into_iter().filter(is_picked).collect();
        }
        self
    }

    /// Returns whether a suggestion keeps the picks that options do not enforce.
    pub(super) fn allow(&self, recipe: &Recipe) -> bool {
        let is_counted = recipe.values.is_empty() && recipe.rows != Rows::Numbered;
        (!self.has_no_streams || recipe.streams.is_none()) && (!self.options.count || is_counted)
    }
}
