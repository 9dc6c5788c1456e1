//! The paper's local improvement: less excess area by making rows shorter, one at a time.
//!
//! **Given:** a layout without splits. **Find:** heights with less excess, though not always the
//! least.
//!
//! A row that shrinks keeps its areas, so its cells grow wider and close its empty space. The
//! width of the box and the neighbouring rows stay where they are, and they bound each cell:
//!
//! ```text
//! b[i][j] >= the left sides of the stream's cells above and below     (its reach)
//! a[i][k] <= their right sides                                        (its limit)
//! ```
//!
//! The sides of the box are bounds too. The cells between a reach and a later limit must fit
//! between the two, so the row can shrink down to
//!
//! ```text
//! h[i] = max over j < k of  (w[i][j+1] + ... + w[i][k-1]) / (limit[k] - reach[j])
//! ```
//!
//! The pair that gives the maximum is the paper's first intersection.
//!
//! A round lays the table out afresh and takes each row through three steps: `bounds`,
//! `first_intersection` and `shrink`. Rounds go on while they gain.

use super::{Problem, Solved, calm, greedy};
use crate::layout::Layout;
use crate::solve::control::{Bound, Control, Event, Shrink};
use crate::table::Table;

/// Rounds in a row that gain less than `SMALL_GAIN` of the area before it gives up.
const MAX_IDLE_ROUNDS: usize = 3;
const SMALL_GAIN: f64 = 1e-6;
const MAX_ROUNDS: usize = 300;

pub(super) fn solve(problem: &Problem, control: &Control) -> Solved {
    let table = &problem.table;
    let calmed = |layout: &Layout| calm::layout(table, layout.heights().to_vec());
    let mut best = greedy::layout(table, problem.heights.clone());
    control.report(Event::Best {
        layout: &|| calmed(&best),
        lower_bound: None,
    });
    let mut idle_rounds = 0;
    for round in 0..MAX_ROUNDS {
        if idle_rounds == MAX_IDLE_ROUNDS || best.excess_ratio() == 0.0 || control.is_stopped() {
            break;
        }
        control.report(Event::Progress(format_args!("round {}", round + 1)));
        let mut state = Shrinking::new(table, best.heights(), round);
        state.shrink_rows(problem, round, control);
        let layout = greedy::layout(table, problem.fit(&state.heights));
        idle_rounds = if layout.width() < best.width() * (1.0 - SMALL_GAIN) {
            0
        } else {
            idle_rounds + 1
        };
        if layout.width() < best.width() {
            best = layout;
            control.report(Event::Best {
                layout: &|| calmed(&best),
                lower_bound: None,
            });
        }
    }
    Solved {
        proven: best.excess_ratio() == 0.0,
        layout: calmed(&best),
        lower_bound: None,
    }
}

/// A no-split layout whose rows change one at a time.
#[derive(Clone)]
struct Shrinking<'a> {
    table: &'a Table,
    heights: Vec<f64>,
    lefts: Vec<f64>,
    width: f64,
    /// Where cells stand between as far left (0) and as far right (1) as they can go.
    lean: f64,
}

/// The bounds on one cell of the shrinking row.
struct CellBounds {
    column: usize,
    value: f64,
    /// The right side must get this far, to touch the linked cells.
    reach: f64,
    /// The left side must not pass this.
    limit: f64,
}

/// Two bounds in a row, and the weight that must fit between them.
struct Span {
    from: Bound,
    to: Bound,
    weight: f64,
}

impl<'a> Shrinking<'a> {
    /// Starts the search. A row that is stuck with everything pushed left may be free with
    /// everything pushed right, or half way, so rounds take turns.
    fn new(table: &'a Table, heights: &[f64], round: usize) -> Self {
        let lean = [0.5, 0.0, 1.0][round % 3];
        let (mut lefts, width) =
            greedy::push(table, heights, 0..table.columns(), &Control::default());
        let (margins, _) = greedy::push(
            table,
            heights,
            (0..table.columns()).rev(),
            &Control::default(),
        );
        let columns = lefts
            .chunks_mut(table.rows())
            .zip(margins.chunks(table.rows()).rev());
        for (column, (lefts, margins)) in columns.enumerate() {
            for ((left, margin), cell_width) in lefts
                .iter_mut()
                .zip(margins)
                .zip(greedy::cell_widths(table, heights, column))
            {
                *left += lean * (width - margin - cell_width - *left);
            }
        }
        Self {
            table,
            heights: heights.to_vec(),
            lefts,
            width,
            lean,
        }
    }

    fn shrink_rows(&mut self, problem: &Problem, round: usize, control: &Control) {
        let mut total_height = problem.total_height;
        let mut cells = Vec::new();
        for row in 0..self.table.rows() {
            if row % 1024 == 0 && control.is_stopped() {
                return;
            }
            self.bounds(row, &mut cells);
            let Span { from, to, weight } = self.first_intersection(row, &cells);
            let old_height = self.heights[row];
            let new_height = (weight / (to.x - from.x)).max(problem.min_height);
            if !(new_height > 0.0 && new_height < old_height * (1.0 - 1e-9)) {
                continue;
            }
            total_height -= old_height - new_height;
            let excess_ratio = (self.width * total_height / self.table.total() - 1.0).max(0.0);
            let shrink = Shrink {
                round,
                row,
                old_height,
                new_height,
                from,
                to,
                weight,
                excess_ratio,
            };
            let layout = |done: bool| {
                let mut state = self.clone();
                if done {
                    state.shrink(row, &cells, new_height);
                }
                Layout::new(self.table.clone(), state.heights, state.lefts, self.width).aligned()
            };
            control.report(Event::Shrink {
                shrink: &shrink,
                layout: &layout,
            });
            self.shrink(row, &cells, new_height);
        }
    }

    /// Fills `cells` with the reach and the limit of each cell in the row (the paper's step 1).
    fn bounds(&self, row: usize, cells: &mut Vec<CellBounds>) {
        let rows = self.table.rows();
        let columns = self.table.columns();
        cells.clear();
        cells.extend(self.table.row(row).enumerate().map(|(column, value)| {
            let mut bounds = CellBounds {
                column,
                value,
                reach: f64::NEG_INFINITY,
                limit: f64::INFINITY,
            };
            // The outer streams meet at the walls, whatever the heights.
            let can_split = value > 0.0 && column > 0 && column + 1 < columns;
            for other in [row.wrapping_sub(1), row + 1]
                .into_iter()
                .filter(|&other| can_split && other < rows)
            {
                let left = self.lefts[column * rows + other];
                let value = self.table.value(other, column);
                if value > 0.0 {
                    bounds.reach = bounds.reach.max(left);
                    bounds.limit = bounds.limit.min(left + value / self.heights[other]);
                }
            }
            bounds
        }));
    }

    /// Step 2: finds the two bounds with the most weight for the room between them.
    ///
    /// Packing the row from the left at a trial height finds the pair that is most overfull, and
    /// that pair's height is the next trial. This takes a few passes, where trying all pairs would
    /// take one for each cell.
    fn first_intersection(&self, row: usize, cells: &[CellBounds]) -> Span {
        let left_wall = Bound {
            column: None,
            x: 0.0,
        };
        let right_wall = Bound {
            column: None,
            x: self.width,
        };
        let mut tightest = Span {
            from: left_wall,
            to: right_wall,
            weight: self.table.row_sums()[row],
        };
        for _ in 0..=cells.len() {
            let width_per_weight = (tightest.to.x - tightest.from.x) / tightest.weight;
            let mut worst = None;
            let mut most_overflow = 1e-12 * self.width;
            let mut consider = |from: Bound, to: Bound, weight: f64| {
                let overflow = from.x + weight * width_per_weight - to.x;
                if overflow > most_overflow && weight > 0.0 {
                    worst = Some(Span { from, to, weight });
                    most_overflow = overflow;
                }
            };
            let mut from = left_wall;
            let mut weight = 0.0;
            for cell in cells {
                let column = Some(cell.column);
                consider(
                    from,
                    Bound {
                        column,
                        x: cell.limit,
                    },
                    weight,
                );
                weight += cell.value;
                if cell.reach > from.x + weight * width_per_weight {
                    from = Bound {
                        column,
                        x: cell.reach,
                    };
                    weight = 0.0;
                }
            }
            consider(from, right_wall, weight);
            match worst {
                Some(tighter) => tightest = tighter,
                None => break,
            }
        }
        tightest
    }

    /// Gives the row its new height, and places its cells within their bounds (the paper's step 3).
    fn shrink(&mut self, row: usize, cells: &[CellBounds], height: f64) {
        let rows = self.table.rows();
        self.heights[row] = height;
        let mut edge = 0.0;
        for cell in cells {
            edge = cell.reach.max(edge + cell.value / height);
            self.lefts[cell.column * rows + row] = edge - cell.value / height;
        }
        let mut edge = self.width;
        for cell in cells.iter().rev() {
            edge = cell.limit.min(edge - cell.value / height);
            let left = &mut self.lefts[cell.column * rows + row];
            *left += self.lean * (edge - *left);
        }
    }
}
