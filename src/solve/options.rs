//! What can be asked of a layout.

use std::time::Duration;

use serde::{Deserialize, Serialize};

/// The ways to lay out a table whose rows are in order.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Solver {
    /// Gives no split and the least width for the given heights, in linear time.
    #[default]
    Greedy,
    /// Gives the same width from a linear program, with the straightest streams.
    Lp,
    /// Improves the given heights by shrinking one row at a time.
    Heuristic,
    /// Gives no excess area, or at most [`Options::max_excess`], with few splits.
    Packed,
    /// Gives no split, and the heights with the least excess area.
    Optimal,
    /// Works as `Optimal` does, but cells may be larger than their weights.
    Gp,
    /// Works as `Optimal` does, with whole-number heights.
    Integer,
    /// Gives the width of `Greedy` with straight streams, also in linear time.
    Calm,
}

impl Solver {
    /// Every solver, in the order of their keys, from 0.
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

    /// Returns the name that the command line and the JSON use.
    pub fn name(self) -> &'static str {
        self.facts().name
    }

    /// Returns a few words for a menu.
    pub(crate) fn summary(self) -> &'static str {
        self.facts().summary
    }

    /// Returns what the solver does to the picture, for the line under it.
    pub(crate) fn effect(self) -> &'static str {
        self.facts().effect
    }

    /// Returns the first version of the saved view that knows the solver.
    pub(crate) fn view_version(self) -> u64 {
        self.facts().view_version
    }

    /// Returns whether the layout is as wide as the chain of touching cells for its heights.
    pub(crate) fn has_chain(self) -> bool {
        self.facts().has_chain
    }

    /// Returns whether the layout's heights are exactly the ones it was given.
    pub(crate) fn keeps_heights(self) -> bool {
        self.facts().keeps_heights
    }

    /// Returns whether the solver hands a program to Clarabel, which limits the table's size.
    pub(crate) fn uses_clarabel(self) -> bool {
        self.facts().uses_clarabel
    }

    /// Returns all that the rest of the program knows of a solver. A new one is described here.
    fn facts(self) -> Facts {
        match self {
            Self::Calm => Facts {
                name: "calm",
                summary: "as greedy, straight streams",
                effect: "the least width for these heights, with fairly straight streams",
                view_version: 2,
                has_chain: true,
                keeps_heights: true,
                uses_clarabel: false,
            },
            Self::Greedy => Facts {
                name: "greedy",
                summary: "no split, given heights",
                effect: "the least width for these heights, with streams packed to the left",
                view_version: 1,
                has_chain: true,
                keeps_heights: true,
                uses_clarabel: false,
            },
            Self::Lp => Facts {
                name: "lp",
                summary: "as greedy, the straightest",
                effect: "the same least width as greedy, with straighter streams",
                view_version: 1,
                has_chain: true,
                keeps_heights: true,
                uses_clarabel: true,
            },
            Self::Heuristic => Facts {
                name: "heuristic",
                summary: "shrinks rows one by one",
                effect: "changes the heights, row by row, to close empty space",
                view_version: 1,
                has_chain: true,
                keeps_heights: false,
                uses_clarabel: false,
            },
            Self::Packed => Facts {
                name: "packed",
                summary: "no excess, some splits",
                effect: "heights by weight leave no empty space, but streams may split (×)",
                view_version: 1,
                has_chain: false,
                keeps_heights: false,
                uses_clarabel: false,
            },
            Self::Optimal => Facts {
                name: "optimal",
                summary: "the best heights",
                effect: "changes the heights to the best there are",
                view_version: 1,
                has_chain: true,
                keeps_heights: false,
                uses_clarabel: true,
            },
            Self::Gp => Facts {
                name: "gp",
                summary: "cells may be oversized",
                effect: "changes the heights, and lets cells grow beyond their values",
                view_version: 1,
                has_chain: false,
                keeps_heights: false,
                uses_clarabel: true,
            },
            Self::Integer => Facts {
                name: "integer",
                summary: "the best whole heights",
                effect: "changes the heights to the best whole numbers",
                view_version: 1,
                has_chain: true,
                keeps_heights: false,
                uses_clarabel: true,
            },
        }
    }
}

/// What is known of a solver. The method of the same name on `Solver` explains each field.
struct Facts {
    name: &'static str,
    summary: &'static str,
    effect: &'static str,
    view_version: u64,
    has_chain: bool,
    keeps_heights: bool,
    uses_clarabel: bool,
}

/// The row heights that `greedy`, `calm` and `lp` use and that `heuristic` starts from.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub enum Heights {
    /// Every row is 1 high.
    #[default]
    Uniform,
    /// Heights in proportion to the rows' sums, 1 on average.
    Proportional,
    /// One positive height for each row of the table. Rows of only zeros may all be skipped.
    Explicit(Vec<f64>),
}

/// An order of the rows, or of the streams.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Order {
    /// The order that the table has.
    #[default]
    File,
    /// The order that a search finds for the least excess area with no split.
    MinArea,
    /// The order that a search finds for the fewest splits with no excess area.
    MinSplits,
    /// The order of the sums, largest first.
    Total,
    /// The order of the labels, with numbers inside labels compared as numbers.
    Label,
    /// The order that a search finds for the least sum of the differences between neighbours'
    /// shares.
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

    /// Returns the name that the command line uses.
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

    /// Returns whether the best order of one side depends on the order of the other.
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

    /// Returns the search that is asked for, if any.
    pub fn search(self) -> Option<Order> {
        [self.rows, self.streams]
            .into_iter()
            .find(|order| order.is_search())
    }

    /// Returns the orders that are searched for, as against sorted.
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
    /// The way [`Order::Label`] takes dates that leave the order of day and month open.
    pub date_order: Option<crate::DateOrder>,
}
