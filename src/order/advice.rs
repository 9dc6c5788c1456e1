//! The best place for one row or one stream: the least excess or splits, and among equals the least
//! mismatch.

use super::breaks::Breaks;
use super::min_splits::PackedRows;
use super::mismatch::Shares;
use super::widths::Widths;
use super::{sections, streams};
use crate::layout::Layout;
use crate::solve::control::Control;
use crate::solve::sweep::Sweep;
use crate::table::Dimension;

/// The number of cells that one piece of advice may visit, roughly. A large table gets the nearest
/// places only.
const WORK: usize = 60_000_000;
/// Mismatches, and the costs of closed formulas, that are closer than this are equal.
const TIE: f64 = 1e-9;
/// A numerical solver's results are only good to about this.
const SOLVER_TIE: f64 = 1e-5;

/// The row or stream to find a place for.
#[derive(Clone, Copy)]
pub(crate) struct Mover<'a> {
    pub layout: &'a Layout,
    pub dimension: Dimension,
    pub place: usize,
    /// Whether a row must keep from adding breaks.
    pub unbroken: bool,
    /// A row stays between these.
    pub dividers: &'a [usize],
}

/// What a place costs.
pub(crate) enum Cost<'a> {
    /// The excess ratio, with no split and the layout's heights.
    Excess,
    /// The splits with no excess.
    Splits,
    /// Whatever a solver gives for it, or `None` once there is no more time.
    Solved(&'a mut dyn FnMut(usize) -> Option<f64>),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Advice {
    /// The best place that was tried, if it is better than the present one.
    pub best: Option<Place>,
    /// The cost of the present place.
    pub cost: f64,
    pub limit: Option<Limit>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Place {
    pub place: usize,
    pub cost: f64,
    /// The mismatch that the move adds, which is negative if it gains.
    pub added_mismatch: f64,
}

/// Why some places were not tried.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Limit {
    Distance,
    Breaks,
    Section,
}

impl Mover<'_> {
    fn count(&self) -> usize {
        let table = self.layout.table();
        match self.dimension {
            Dimension::Rows => table.rows(),
            Dimension::Streams => table.columns(),
        }
    }

    /// Returns the items above a place and those below it, the nearest first, once the mover is
    /// there.
    fn around(&self, place: usize) -> (impl Iterator<Item = usize>, impl Iterator<Item = usize>) {
        let own = self.place;
        let other = move |index: usize| index + usize::from(index >= own);
        (
            (0..place).rev().map(other),
            (place..self.count() - 1).map(other),
        )
    }

    /// Returns the order with the mover in a place.
    fn order(&self, place: usize) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.count())
            .filter(|&item| item != self.place)
            .collect();
        order.insert(place, self.place);
        order
    }

    /// Returns what the mover adds to a sum over neighbours, between these two.
    fn detour(
        &self,
        above: Option<usize>,
        below: Option<usize>,
        cost: impl Fn(usize, usize) -> f64,
    ) -> f64 {
        let between = |one: Option<usize>, other: Option<usize>| {
            one.zip(other).map_or(0.0, |(one, other)| cost(one, other))
        };
        between(above, Some(self.place)) + between(Some(self.place), below) - between(above, below)
    }

    /// Returns the places to try, the nearest first, and why there are no more.
    fn places(&self, reach: usize) -> (Vec<usize>, Option<Limit>) {
        let table = self.layout.table();
        let allowed = match self.dimension {
            Dimension::Rows => sections::places_with(self.dividers, self.place, table.rows()),
            Dimension::Streams if self.place < streams::movable(table) => {
                0..streams::movable(table)
            }
            Dimension::Streams => self.place..self.place + 1,
        };
        let near = self.place.saturating_sub(reach).max(allowed.start)
            ..allowed.end.min(self.place.saturating_add(reach) + 1);
        let mut places: Vec<usize> = near.collect();
        let mut limit = (self.dimension == Dimension::Rows && !self.dividers.is_empty())
            .then_some(Limit::Section);
        if places.len() < allowed.len() {
            limit = Some(Limit::Distance);
        }
        if self.dimension == Dimension::Rows && self.unbroken && table.has_zeros() {
            let breaks = Breaks::of(table);
            let added = |place: usize| {
                // `Breaks` has a row past the last for the table's edge.
                let (mut above, mut below) = self.around(place);
                let edge = Some(table.rows());
                self.detour(
                    above.next().or(edge),
                    below.next().or(edge),
                    |one, other| breaks.between(one, other) as f64,
                )
            };
            let count = places.len();
            places.retain(|&place| added(place) <= added(self.place));
            limit = limit.or((places.len() < count).then_some(Limit::Breaks));
        }
        places.sort_by_key(|place| place.abs_diff(self.place));
        (places, limit)
    }

    pub fn advise(&self, cost: Cost<'_>, control: &Control) -> Advice {
        let table = self.layout.table();
        let heights = self.layout.heights();
        let everywhere = self.count();
        match (cost, self.dimension) {
            (Cost::Solved(solve), _) => self.cheapest(everywhere, SOLVER_TIE, solve, control),
            (Cost::Excess, Dimension::Rows) => {
                let widths = Widths::new(table, heights);
                let mut sweep = Sweep::default();
                let mut excess = |place: usize| {
                    Some(widths.excess_ratio(widths.of(&self.order(place), &mut sweep)))
                };
                self.cheapest((WORK / table.cells() / 2).max(1), TIE, &mut excess, control)
            }
            (Cost::Splits, Dimension::Rows) => {
                let packed = PackedRows::new(table);
                let added = |place: usize| {
                    let (mut above, mut below) = self.around(place);
                    self.detour(above.next(), below.next(), |one, other| {
                        packed.splits(one, other) as f64
                    })
                };
                let others = (1..table.rows())
                    .map(|row| packed.splits(row - 1, row))
                    .sum::<usize>() as f64
                    - added(self.place);
                self.cheapest(
                    everywhere,
                    TIE,
                    &mut |place| Some(others + added(place)),
                    control,
                )
            }
            (cost, Dimension::Streams) => {
                let costs = streams::by_place(
                    table,
                    matches!(cost, Cost::Excess).then_some(heights),
                    self.place,
                );
                self.cheapest(everywhere, TIE, &mut |place| Some(costs[place]), control)
            }
        }
    }

    fn cheapest(
        &self,
        reach: usize,
        tie: f64,
        cost: &mut dyn FnMut(usize) -> Option<f64>,
        control: &Control,
    ) -> Advice {
        let (places, mut limit) = self.places(reach);
        let shares = Shares::new(self.layout.table(), self.dimension);
        let pairs = shares.pairs();
        let mismatch_at = |place: usize| {
            if shares.is_empty(self.place) {
                return 0.0;
            }
            let (mut above, mut below) = self.around(place);
            let is_filled = |item: &usize| !shares.is_empty(*item);
            self.detour(
                above.find(is_filled),
                below.find(is_filled),
                |one, other| shares.difference(one, other),
            ) / pairs
        };

        let present = Place {
            place: self.place,
            cost: cost(self.place).unwrap_or(0.0),
            added_mismatch: 0.0,
        };
        let present_mismatch = mismatch_at(self.place);
        let mut best = present;
        for &place in &places[1..] {
            let Some(cost) = (!control.is_stopped()).then(|| cost(place)).flatten() else {
                limit = Some(Limit::Distance);
                break;
            };
            let added_mismatch = mismatch_at(place) - present_mismatch;
            let is_as_cheap = cost <= best.cost + tie && cost <= present.cost + tie;
            if cost < best.cost - tie || is_as_cheap && added_mismatch < best.added_mismatch - TIE {
                best = Place {
                    place,
                    cost,
                    added_mismatch,
                };
            }
        }
        Advice {
            best: (best.place != self.place).then_some(best),
            cost: present.cost,
            limit,
        }
    }
}
