//! The paper's local improvement: with its neighbours and the width fixed, a row shrinks until
//! two of its bounds meet. Each round lays the table out afresh and offers every row the chance.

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
        let mut state = State::new(table, best.heights(), round);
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
struct State<'a> {
    table: &'a Table,
    heights: Vec<f64>,
    lefts: Vec<f64>,
    width: f64,
    /// Where cells stand between as far left (0) and as far right (1) as they can go.
    lean: f64,
}

/// What holds one cell of the shrinking row.
struct Held {
    column: usize,
    value: f64,
    /// The right side must get this far, to touch the linked cells.
    reach: f64,
    /// The left side must not pass this.
    limit: f64,
}

impl<'a> State<'a> {
    /// A row that is stuck with everything pushed left may be free with everything pushed right,
    /// or half way, so rounds take turns.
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
            self.hold(row, &mut cells);
            let (from, to, weight) = self.tightest(row, &cells);
            let (old_height, new_height) = (
                self.heights[row],
                (weight / (to.x - from.x)).max(problem.min_height),
            );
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
                    state.place(row, &cells, new_height);
                }
                Layout::new(self.table.clone(), state.heights, state.lefts, self.width).aligned()
            };
            control.report(Event::Shrink {
                shrink: &shrink,
                layout: &layout,
            });
            self.place(row, &cells, new_height);
        }
    }

    fn hold(&self, row: usize, cells: &mut Vec<Held>) {
        let (rows, columns) = (self.table.rows(), self.table.columns());
        cells.clear();
        cells.extend(self.table.row(row).enumerate().map(|(column, value)| {
            let mut held = Held {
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
                let (left, value) = (
                    self.lefts[column * rows + other],
                    self.table.value(other, column),
                );
                if value > 0.0 {
                    held.reach = held.reach.max(left);
                    held.limit = held.limit.min(left + value / self.heights[other]);
                }
            }
            held
        }));
    }

    /// The pair of bounds with the most weight for the room between them. Packing the row from
    /// the left at a trial height finds the pair that is most overfull; its own height is the
    /// next trial. That takes a few passes, where trying all pairs would take one for each cell.
    fn tightest(&self, row: usize, cells: &[Held]) -> (Bound, Bound, f64) {
        let (left_wall, right_wall) = (
            Bound {
                column: None,
                x: 0.0,
            },
            Bound {
                column: None,
                x: self.width,
            },
        );
        let mut pair = (left_wall, right_wall, self.table.row_sums()[row]);
        for _ in 0..=cells.len() {
            let inverse = (pair.1.x - pair.0.x) / pair.2;
            let (mut worst, mut overflow) = (None, 1e-12 * self.width);
            let mut consider = |from: Bound, to: Bound, weight: f64| {
                let beyond = from.x + weight * inverse - to.x;
                if beyond > overflow && weight > 0.0 {
                    (worst, overflow) = (Some((from, to, weight)), beyond);
                }
            };
            let (mut from, mut weight) = (left_wall, 0.0);
            for cell in cells {
                consider(
                    from,
                    Bound {
                        column: Some(cell.column),
                        x: cell.limit,
                    },
                    weight,
                );
                weight += cell.value;
                if cell.reach > from.x + weight * inverse {
                    (from, weight) = (
                        Bound {
                            column: Some(cell.column),
                            x: cell.reach,
                        },
                        0.0,
                    );
                }
            }
            consider(from, right_wall, weight);
            match worst {
                Some(tighter) => pair = tighter,
                None => break,
            }
        }
        pair
    }

    fn place(&mut self, row: usize, cells: &[Held], height: f64) {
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
