//! What can be asked of a layout.

use std::time::Duration;

use serde::{Deserialize, Serialize};

/// The ways to lay out a table whose rows are in order.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Solver {
    /// No split and the least width for the given heights, in linear time.
    #[default]
    Greedy,
    /// The same width from a linear program, with the calmest streams.
    Lp,
    /// Improves the given heights by shrinking one row at a time.
    Heuristic,
    /// No excess area, or at most [`Options::max_excess`], with few splits.
    Packed,
    /// No split, and the heights that give the least excess area.
    Optimal,
    /// As `Optimal`, but cells may be larger than their weights.
    Gp,
    /// As `Optimal`, with whole-number heights.
    Integer,
    /// The width of `Greedy` with straight streams, also in linear time.
    Calm,
}

impl Solver {
    /// In the order of their keys, from 0.
    pub(crate) const ALL: [Self; 8] = [
        Self::Calm,
        Self::Greedy,
        Self::Lp,
        Self::Heuristic,
        Self::Packed,
        Self::Optimal,
        Self::Gp,
        Self::Integer,
    ];

    pub(crate) fn place(self) -> usize {
        Self::ALL
            .iter()
            .position(|&solver| solver == self)
            .unwrap_or(0)
    }

    /// The name that the command line and the JSON use.
    pub fn name(self) -> &'static str {
        match self {
            Self::Greedy => "greedy",
            Self::Calm => "calm",
            Self::Lp => "lp",
            Self::Heuristic => "heuristic",
            Self::Packed => "packed",
            Self::Optimal => "optimal",
            Self::Gp => "gp",
            Self::Integer => "integer",
        }
    }

    pub(crate) fn summary(self) -> &'static str {
        match self {
            Self::Greedy => "no split, given heights",
            Self::Calm => "as greedy, straight streams",
            Self::Lp => "as greedy, the straightest",
            Self::Heuristic => "shrinks rows one by one",
            Self::Packed => "no excess, some splits",
            Self::Optimal => "the best heights",
            Self::Gp => "cells may be oversized",
            Self::Integer => "the best whole heights",
        }
    }

    /// The first version of the saved view that knows it.
    pub(crate) fn view_version(self) -> u64 {
        match self {
            Self::Greedy
            | Self::Lp
            | Self::Heuristic
            | Self::Packed
            | Self::Optimal
            | Self::Gp
            | Self::Integer => 1,
            Self::Calm => 2,
        }
    }

    /// Whether the layout is as wide as the chain of touching cells for its heights.
    pub(crate) fn has_chain(self) -> bool {
        !matches!(self, Self::Packed | Self::Gp)
    }

    /// Whether the layout's heights are exactly the ones it was given.
    pub(crate) fn keeps_heights(self) -> bool {
        matches!(self, Self::Greedy | Self::Calm | Self::Lp)
    }
}

/// The row heights that `greedy`, `calm` and `lp` use and that `heuristic` starts from.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub enum Heights {
    /// Every row is 1 high.
    #[default]
    Uniform,
    /// In proportion to the rows' sums, 1 on average.
    Proportional,
    /// One positive height for each row of the table. Rows of only zeros may all be skipped.
    Explicit(Vec<f64>),
}

/// An order of the rows, or of the streams.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Order {
    /// As they are in the table.
    #[default]
    File,
    /// Searched for the least excess area with no split.
    MinArea,
    /// Searched for the fewest splits with no excess area.
    MinSplits,
    /// By sum, largest first.
    Total,
    /// By label, with numbers inside labels compared as numbers.
    Label,
    /// Like beside like: searched for the least sum of the differences between neighbours' shares.
    Similar,
}

impl Order {
    pub(crate) const ALL: [Self; 6] = [
        Self::File,
        Self::MinArea,
        Self::MinSplits,
        Self::Total,
        Self::Label,
        Self::Similar,
    ];

    /// The name that the command line uses.
    pub fn name(self) -> &'static str {
        match self {
            Self::File => "file",
            Self::MinArea => "min-area",
            Self::MinSplits => "min-splits",
            Self::Total => "total",
            Self::Label => "label",
            Self::Similar => "similar",
        }
    }

    pub(crate) fn summary(self) -> &'static str {
        match self {
            Self::File => "as in the file",
            Self::MinArea => "least excess area with no split",
            Self::MinSplits => "fewest splits with no excess area",
            Self::Total => "by total, largest first",
            Self::Label => "by label, in time or natural order",
            Self::Similar => "like beside like, by their shares",
        }
    }

    pub(crate) fn is_search(self) -> bool {
        self == Self::Similar || self.depends_on_both()
    }

    /// Whether the best order of one side depends on the order of the other.
    pub(crate) fn depends_on_both(self) -> bool {
        matches!(self, Self::MinArea | Self::MinSplits)
    }
}

/// What is asked of both orders.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Orders {
    pub rows: Order,
    pub streams: Order,
    pub unbroken: bool,
}

impl Orders {
    pub const FILE: Self = Self {
        rows: Order::File,
        streams: Order::File,
        unbroken: false,
    };

    /// The search that is asked for, if any.
    pub fn search(self) -> Option<Order> {
        [self.rows, self.streams]
            .into_iter()
            .find(|order| order.is_search())
    }

    /// Without the sorts.
    pub fn searches(self) -> Self {
        let [rows, streams] = [self.rows, self.streams].map(|order| {
            if order.is_search() {
                order
            } else {
                Order::File
            }
        });
        Self {
            rows,
            streams,
            ..self
        }
    }
}

/// The settings of [`solve`](crate::solve()). Start from [`Options::default`] and set fields.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The solver.
    pub solver: Solver,
    /// The given heights.
    pub heights: Heights,
    /// The order of the rows. Heights travel with their rows. A last row called "Other" stays last,
    /// but for the searches of area and splits.
    pub order: Order,
    /// The order of the streams. The same search for both orders is made jointly. A last stream
    /// called "Other" stays last.
    pub stream_order: Order,
    /// A search of row orders may not add [breaks](crate::Measures::breaks).
    pub unbroken: bool,
    /// What the heights sum to. By default, what the given heights sum to; for `integer`, twice
    /// the number of rows.
    pub total_height: Option<f64>,
    /// The least height of a row. `packed`, whose heights are forced, ignores it.
    pub min_height: Option<f64>,
    /// The excess ratio that `packed` may spend on mending splits: 0.1 is 10%.
    pub max_excess: f64,
    /// How long the order search and the solver may each take before they return the best they
    /// have found. By default `integer` takes ten seconds at most and the others finish.
    pub time_limit: Option<Duration>,
    /// The seed of the order searches.
    pub seed: u64,
    /// For [`Order::Label`], how to take dates that leave the order of day and month open.
    pub date_order: Option<crate::DateOrder>,
}
