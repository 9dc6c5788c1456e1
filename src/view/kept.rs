//! An arrangement without its values, which can be laid on any table by its labels.

use serde::{Deserialize, Serialize};

use super::{Axis, RowHeights, View};
use crate::table::Labels;

#[derive(Serialize, Deserialize)]
pub(crate) struct Kept {
    transposed: bool,
    solver: crate::Solver,
    shares: bool,
    skips_gaps: bool,
    rows: KeptAxis,
    streams: KeptAxis,
}

#[derive(Serialize, Deserialize)]
struct KeptAxis {
    /// In the file's order: each label, its place on screen, whether it is hidden, and any height of its own.
    items: Vec<(String, usize, bool, Option<f64>)>,
    is_proportional: bool,
}

impl KeptAxis {
    fn of(axis: &Axis, labels: &Labels) -> Self {
        let height = |item: usize| {
            if let RowHeights::Explicit(heights) = &axis.heights {
                Some(heights[item])
            } else {
                None
            }
        };
        let item = |(item, label): (usize, &str)| {
            (
                label.to_owned(),
                0,
                axis.hidden.contains(&item),
                height(item),
            )
        };
        let mut items = Vec::from_iter(labels.iter().enumerate().map(item));
        axis.order
            .iter()
            .enumerate()
            .for_each(|(place, &item)| items[item].1 = place);
        Self {
            items,
            is_proportional: axis.heights == RowHeights::Proportional,
        }
    }

    fn laid_on(&self, labels: &Labels) -> Axis {
        let mut order = Vec::from_iter(0..self.items.len());
        order.sort_by_key(|&item| self.items[item].1);
        let heights = self
            .items
            .iter()
            .map(|item| item.3.filter(|height| height.is_normal() && *height > 0.0));
        let plain = if self.is_proportional {
            RowHeights::Proportional
        } else {
            RowHeights::Uniform
        };
        let axis = Axis {
            hidden: (0..order.len())
                .filter(|&item| self.items[item].2)
                .collect(),
            order: order.into(),
            heights: heights
                .collect::<Option<_>>()
                .map_or(plain, RowHeights::Explicit),
            ..Axis::new(0)
        };
        Axis {
            hues: None,
            ..axis.rebased(&self.items.iter().map(|item| &item.0).collect(), labels)
        }
    }
}

impl View {
    pub fn keep(&self) -> Kept {
        Kept {
            transposed: self.transposed,
            solver: self.settings.solver,
            shares: self.settings.shares,
            skips_gaps: self.settings.skips_gaps,
            rows: KeptAxis::of(&self.rows, self.source.row_labels()),
            streams: KeptAxis::of(&self.streams, self.source.column_labels()),
        }
    }

    pub fn restore(&mut self, kept: &Kept) {
        if self.transposed != kept.transposed {
            self.transpose();
        }
        self.rows = kept.rows.laid_on(self.source.row_labels());
        self.streams = kept.streams.laid_on(self.source.column_labels());
        (
            self.settings.solver,
            self.settings.shares,
            self.settings.skips_gaps,
        ) = (kept.solver, kept.shares, kept.skips_gaps);
    }
}
