//! The order with the least width and no split, for heights that travel with their rows.
//!
//! The width is a longest chain that may wander over many rows, so most moves leave it as it is.
//! The search therefore starts from a short path in the widths of pairs, and then anneals a
//! smooth stand-in for the width that feels every row that ends near the right wall.

use super::Found;

use super::lanes::{self, Random};
use super::pairs::Pairs;
use super::tour::{STAGES, Tour, allowance, temperature};
use super::widths::Widths;
use crate::solve::control::{Control, Event};
use crate::solve::sweep::Sweep;
use crate::table::Table;

/// Widths closer than this are equal: they differ by rounding.
const TIE: f64 = 1e-10;
/// The most rows for which every order is tried or ruled out, however long it takes.
const MAX_EXACT_ROWS: usize = 9;
/// The most rows for which a proof is attempted, within `PROOF_WORK` cells.
const MAX_PROOF_ROWS: usize = 16;
const PROOF_WORK: usize = 30_000_000;
const ROUNDS: usize = 4;
/// The cells that a lane visits in a round, for each row and at most.
const WORK_PER_ROW: usize = 500_000;
const MAX_WORK: usize = 200_000_000;
/// The rise in pressure, as a share of it and times the number of rows, that is typically
/// accepted at the start and at the end of a round. The first round only polishes.
const HEAT: (f64, f64) = (0.5, 0.1);
const POLISH: (f64, f64) = (0.15, 0.05);
/// The rise in pair costs, as a share of the dearest a pair can be, that is typically tried.
const PAIR_HEAT: f64 = 0.2;
/// The rows on each side of a new seam that are laid out before the whole table is.
const REACH: usize = 2;

pub(super) fn search(
    table: &Table,
    heights: &[f64],
    rules: super::Search<'_>,
    control: &Control,
) -> Found {
    let rows = table.rows();
    let widths = Widths::new(table, heights);
    let given: Vec<usize> = (0..rows).collect();
    let mut best = Best {
        width: widths.of(&given, &mut Sweep::default()),
        order: given,
        control,
    };
    if best.width <= 1.0 + TIE {
        return best.found(true);
    }
    let Some(pairs) = Pairs::new(table, rules, control, |a, b| {
        (widths.of_pair(a, b) - 1.0).max(0.0).powi(2)
    }) else {
        return best.found(false);
    };
    // The costs are single precision, so the tree that they choose is only nearly the best one.
    let dearest = pairs
        .spanning_tree()
        .iter()
        .map(|&(a, b)| widths.of_pair(a, b))
        .fold(1.0, f64::max);
    let search = Search {
        widths: &widths,
        pairs: &pairs,
        floor: dearest + TIE,
        control,
    };

    let rounds = if rows <= MAX_EXACT_ROWS { 1 } else { ROUNDS };
    for round in 0..rounds {
        if best.width <= search.floor || control.is_stopped() {
            break;
        }
        let bound = 100.0 * widths.excess_ratio(dearest);
        control.report(Event::Progress(format_args!(
            "round {} of {rounds}, bound {bound:.1}%",
            round + 1
        )));
        let work = (400 * rows * rows)
            .saturating_mul(widths.cells())
            .min(WORK_PER_ROW * rows)
            .min(MAX_WORK);
        let (width, order) = lanes::best(rules.seed, round, |random| {
            if round == 0 {
                search.anneal(
                    &search.short_path(&best.order, random),
                    work / 8,
                    POLISH,
                    random,
                )
            } else {
                search.anneal(&best.order, work, HEAT, random)
            }
        });
        best.offer(width, &order);
    }
    let work = if rows <= MAX_EXACT_ROWS {
        usize::MAX
    } else {
        PROOF_WORK
    };
    let proven =
        best.width <= search.floor || (rows <= MAX_PROOF_ROWS && search.exhaust(&mut best, work));
    best.found(proven)
}

struct Best<'a> {
    width: f64,
    order: Vec<usize>,
    control: &'a Control,
}

impl Best<'_> {
    fn offer(&mut self, width: f64, order: &[usize]) {
        if width < self.width - TIE {
            self.width = width;
            self.order = order.to_vec();
            self.control.report(Event::Order(order));
        }
    }

    fn found(self, proven: bool) -> Found {
        Found {
            order: self.order,
            proven,
        }
    }
}

struct Search<'a> {
    widths: &'a Widths,
    /// The square of how much wider than the widest row each pair is.
    pairs: &'a Pairs,
    /// A width that no order beats.
    floor: f64,
    control: &'a Control,
}

impl Search<'_> {
    fn short_path(&self, start: &[usize], random: &mut Random) -> Vec<usize> {
        let rows = start.len();
        let typical = (0..rows).flat_map(|row| {
            self.pairs
                .partners(row)
                .iter()
                .map(move |&other| self.pairs.cost(row, other))
        });
        let typical =
            typical.sum::<f64>() / (rows * self.pairs.partners(0).len()) as f64 + f64::MIN_POSITIVE;
        let moves = (rows * 4000).min(3_000_000);
        Tour::new(self.pairs, start)
            .shorten(moves, (typical, typical / 100.0), 0.0, random, self.control)
            .1
    }

    /// Returns a high-order mean of how far past the widest row the rows end.
    fn pressure(ends: &[f64]) -> f64 {
        ends.iter()
            .map(|end| (end - 1.0).max(0.0).powi(8))
            .sum::<f64>()
            .powf(1.0 / 8.0)
    }

    /// Anneals for about `work` cells, and returns the narrowest order seen. A move is judged by
    /// its pair costs, then by the rows around its seams, and only then by a whole layout.
    fn anneal(
        &self,
        start: &[usize],
        work: usize,
        heat: (f64, f64),
        random: &mut Random,
    ) -> (f64, Vec<usize>) {
        let rows = start.len();
        let columns = self.widths.cells() / start.len();
        let mut sweep = Sweep::default();
        let mut tour = Tour::new(self.pairs, start);
        let mut best = (self.widths.of(start, &mut sweep), start.to_vec());
        let mut pressure = Self::pressure(&sweep.edge);
        let mut width = best.0;
        let mut trial = tour.path().to_vec();
        for request in 0..STAGES {
            let temperature = temperature(heat, request) / rows as f64;
            let mut spent = 0;
            if self.control.is_stopped() {
                break;
            }
            while spent < work / STAGES && best.0 > self.floor {
                spent += 10;
                let Some(change) = tour.propose(random) else {
                    continue;
                };
                if tour.rise(change) > allowance(PAIR_HEAT * (width - 1.0).powi(2), random) {
                    continue;
                }
                let limit = pressure * (1.0 + allowance(temperature, random));
                trial.copy_from_slice(tour.path());
                change.apply(&mut trial);
                let order = &trial[1..=rows];
                let is_too_wide = |seam: usize| {
                    spent += 4 * REACH * columns;
                    self.widths.of(
                        &order[(seam - 1).saturating_sub(REACH)..rows.min(seam - 1 + REACH)],
                        &mut sweep,
                    ) > width + limit - pressure
                };
                if rows > 12 * REACH && change.seams().into_iter().any(is_too_wide) {
                    continue;
                }
                spent += self.widths.cells() + 6 * columns;
                let new_width = self.widths.of(order, &mut sweep);
                if new_width < best.0 - TIE {
                    best = (new_width, order.to_vec());
                }
                let new_pressure = Self::pressure(&sweep.edge);
                if new_pressure <= limit {
                    pressure = new_pressure;
                    width = new_width;
                    tour.apply(change);
                }
            }
        }
        best
    }

    /// Goes depth-first through all orders, dropping each start that is already too wide. Returns
    /// whether it got through them within `work` cells.
    fn exhaust(&self, best: &mut Best<'_>, mut work: usize) -> bool {
        let mut order: Vec<usize> = (0..self.pairs.rows()).collect();
        self.extend(&mut order, 0, best, &mut work, &mut Sweep::default())
    }

    fn extend(
        &self,
        order: &mut [usize],
        placed: usize,
        best: &mut Best<'_>,
        work: &mut usize,
        sweep: &mut Sweep,
    ) -> bool {
        for next in placed..order.len() {
            order.swap(placed, next);
            // An order and its reverse are as wide, so without dividers row 0 may as well come
            // before row 1.
            let is_reverse =
                !self.pairs.has_sections() && order[placed] == 1 && !order[..placed].contains(&0);
            if !is_reverse && self.pairs.allow(&order[..=placed]) {
                *work = work.saturating_sub(self.widths.cells());
                if *work == 0 || (placed + 3 < order.len() && self.control.is_stopped()) {
                    return false;
                }
                let width = self.widths.of(&order[..=placed], sweep);
                if placed + 1 == order.len() {
                    best.offer(width, order);
                } else if width < best.width - TIE
                    && !self.extend(order, placed + 1, best, work, sweep)
                {
                    return false;
                }
            }
            order.swap(placed, next);
        }
        true
    }
}
