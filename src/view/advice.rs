//! What would improve a scene: a move, another solver or a search. Each is tried before it is
//! offered.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use super::{Scene, View};
use crate::order::advice::{Advice, Cost, Mover};
use crate::solve::control::Control;
use crate::solve::options::{Order, Orders, Solver};
use crate::table::Dimension;

/// A solver gets so long for all the places of one row, and so long for one of them.
const ALL_PLACES: Duration = Duration::from_secs(2);
const ONE_TRIAL: Duration = Duration::from_millis(250);
/// Keys that might lower the excess are tried on tables of at most this many cells.
const MOST_TRIED_CELLS: usize = 20_000;
/// The least mismatch is looked for among at most this many rows or streams, for at most so long.
const MOST_SEARCHED: usize = 1000;
const SEARCH_TIME: Duration = Duration::from_secs(2);
/// A smaller fall of the excess ratio does not show in the status bar.
const VISIBLE: f64 = 0.001;

/// The best place for a row or a stream, under the scene's own solver.
#[derive(Clone)]
pub(crate) struct MoveAdvice {
    pub advice: Advice,
    /// The result of the move, if the solver had to be run for it. Showing this keeps the promise
    /// exact.
    pub result: Option<Arc<Scene>>,
}

/// Why the box is as wide as it is, and what is known to narrow it.
#[derive(Clone, Copy)]
pub(crate) struct Diagnosis {
    /// The widest row, if most of the excess is there even with that row alone setting the width.
    /// Otherwise most of it is the price of keeping the streams whole in this order.
    pub widest_row: Option<usize>,
    /// Whether one more line for that row lowers the excess.
    pub is_taller_better: bool,
    pub remedy: Option<Remedy>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Remedy {
    Solver(Solver),
    Search(Dimension),
}

impl Orders {
    pub fn of(dimension: Dimension, order: Order, unbroken: bool) -> Self {
        match dimension {
            Dimension::Rows => Self {
                rows: order,
                unbroken,
                ..Self::FILE
            },
            Dimension::Streams => Self {
                streams: order,
                unbroken,
                ..Self::FILE
            },
        }
    }
}

fn solved(view: &View, search: Orders, control: &Control) -> Option<Scene> {
    view.request()
        .and_then(|request| request.solve(search, control))
        .ok()
}

impl Scene {
    pub fn advise_move(
        &self,
        dimension: Dimension,
        place: usize,
        unbroken: bool,
        control: &Control,
    ) -> MoveAdvice {
        let mover = Mover {
            layout: self.layout(),
            dimension,
            place,
            unbroken,
            dividers: &self.dividers,
        };
        let is_packed = self.solver() == Solver::Packed;
        if self.solver().keeps_heights() || is_packed && self.view.settings.max_excess == 0.0 {
            let cost = if is_packed {
                Cost::Splits
            } else {
                Cost::Excess
            };
            return MoveAdvice {
                advice: mover.advise(cost, control),
                result: None,
            };
        }

        let items = [&self.solution.rows, &self.solution.streams][dimension as usize];
        let cost_of = |scene: &Scene| {
            if is_packed {
                scene.measures.splits as f64
            } else {
                scene.measures.excess_ratio
            }
        };
        let control = control.limited(Some(ALL_PLACES));
        let mut results = HashMap::new();
        let mut solve = |other: usize| {
            if other == place {
                return Some(cost_of(self));
            }
            let mut view = self.view.clone();
            view.axis_mut(dimension).move_to(items[place], items[other]);
            // Only `integer` is meant to be cut short. Any other would then give less than it does
            // on screen.
            let limit = (self.solver() == Solver::Integer).then_some(ONE_TRIAL);
            let scene = solved(&view, Orders::FILE, &control.limited(limit))?;
            if control.is_stopped() {
                return None;
            }
            let cost = cost_of(&scene);
            if cost <= cost_of(self) + VISIBLE {
                results.insert(other, scene);
            }
            Some(cost)
        };
        let advice = mover.advise(Cost::Solved(&mut solve), &control);
        let result = advice
            .best
            .and_then(|best| results.remove(&best.place))
            .map(Arc::new);
        MoveAdvice { advice, result }
    }

    /// Returns the widest row, if it is the main cause of the excess.
    pub fn row_that_sets_the_width(&self) -> Option<usize> {
        let layout = self.layout();
        let (row, width) = layout.table().widest_row(layout.heights());
        let from_heights = width * layout.height() - layout.table().total();
        let from_order = (layout.width() - width) * layout.height();
        (from_heights >= from_order).then_some(row)
    }

    /// Finds the cause of the excess, and tries what might lower it. `line` is the height of one
    /// line on screen, if `+` gives a line. `unbroken` is as for a search.
    pub fn diagnose(&self, line: Option<f64>, unbroken: bool, control: &Control) -> Diagnosis {
        let widest_row = self.row_that_sets_the_width();
        let mut diagnosis = Diagnosis {
            widest_row,
            is_taller_better: false,
            remedy: None,
        };
        let layout = self.layout();
        if layout.table().cells() > MOST_TRIED_CELLS {
            return diagnosis;
        }
        let is_lower = |excess: f64| excess < self.measures.excess_ratio - VISIBLE;
        if let (Some(row), Some(line), true) = (widest_row, line, self.solver().keeps_heights()) {
            let mut heights = layout.heights().to_vec();
            heights[row] += line;
            diagnosis.is_taller_better =
                is_lower(crate::solve::greedy::layout(layout.table(), heights).excess_ratio());
        }

        let mut remedies = vec![
            Remedy::Search(Dimension::Rows),
            Remedy::Search(Dimension::Streams),
        ];
        // Times and scales keep their order.
        remedies.retain(|&remedy| match remedy {
            Remedy::Search(side) => !crate::order::natural::has_own_order(self.view.labels(side)),
            _ => false,
        });
        let solver = match self.solver() {
            Solver::Heuristic => Some(Solver::Optimal),
            solver => solver.keeps_heights().then_some(Solver::Heuristic),
        };
        if let Some(solver) = solver {
            remedies.insert(
                if widest_row.is_some() {
                    0
                } else {
                    remedies.len()
                },
                Remedy::Solver(solver),
            );
        }
        diagnosis.remedy = remedies.into_iter().find(|&remedy| {
            let control = control.limited(Some(ONE_TRIAL));
            let result = match remedy {
                Remedy::Solver(solver) => {
                    solved(&self.view.with_solver(solver), Orders::FILE, &control)
                }
                Remedy::Search(side) => solved(
                    &self.view.without_gaps(),
                    Orders::of(side, Order::MinArea, unbroken),
                    &control,
                ),
            };
            result.is_some_and(|scene| is_lower(scene.measures.excess_ratio))
        });
        diagnosis
    }

    /// Returns the least mismatch that a search finds, unless there is too much to search.
    pub fn least_mismatch(&self, dimension: Dimension, control: &Control) -> Option<f64> {
        let table = self.layout().table();
        if [table.rows(), table.columns()][dimension as usize] > MOST_SEARCHED
            || self.view.is_large()
        {
            return None;
        }
        let view = self.view.with_solver(Solver::Greedy).without_gaps();
        let search = Orders::of(dimension, Order::Similar, false);
        Some(
            solved(&view, search, &control.limited(Some(SEARCH_TIME)))?.mismatch
                [dimension as usize],
        )
    }
}
