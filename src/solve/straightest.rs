//! The linear program for the least sideways movement of linked cells' centres, at the least width.
//!
//! At that width some cells cannot move at all. As variables they would leave the program without
//! the interior that an interior-point method needs, so they are constants. They also cut the
//! other cells into islands, each a small program of its own.

use super::greedy::{self, cell_widths};
use super::program::{ONE, Program, ProgramResult, Term};
use super::sweep::Sweep;
use super::{Problem, SolveError, calm};
use crate::layout::Layout;
use crate::solve::control::Control;
use crate::solve::options::Solver;
use crate::table::Table;

/// A cell with less room than this share of the width stays where it is.
const PINNED: f64 = 1e-11;

#[derive(Clone, Copy)]
struct SlidingCell {
    /// The leftmost place of its left side.
    least: f64,
    /// How much further right it can stand.
    room: f64,
    width: f64,
    /// The variable, in its island's program, for how much further right it does stand.
    step: Option<usize>,
    island: usize,
}

/// Cells that can move, and that touch no other such cell.
struct Island {
    program: Program,
    sways: Vec<Term>,
}

/// `constant`, plus the step of `plus`, less the step of `minus`.
#[derive(Clone, Copy)]
struct Distance {
    constant: f64,
    plus: SlidingCell,
    minus: SlidingCell,
}

impl Distance {
    /// Returns the distance from the left side of `from` to that of `to`, plus `more`.
    fn between(from: SlidingCell, to: SlidingCell, more: f64) -> Self {
        Self {
            constant: to.least - from.least + more,
            plus: to,
            minus: from,
        }
    }

    fn reversed(self) -> Self {
        Self {
            constant: -self.constant,
            plus: self.minus,
            minus: self.plus,
        }
    }

    fn can_be_negative(self) -> bool {
        self.constant < self.minus.room
    }

    fn island(self) -> Option<usize> {
        [self.plus, self.minus]
            .into_iter()
            .find(|cell| cell.step.is_some())
            .map(|cell| cell.island)
    }

    fn steps(self) -> impl Iterator<Item = Term> {
        [(self.plus.step, 1.0), (self.minus.step, -1.0)]
            .into_iter()
            .filter_map(|(step, sign)| Some((step?, sign)))
    }

    fn terms(self) -> impl Iterator<Item = Term> {
        self.steps().chain([(ONE, self.constant)])
    }
}

/// Returns the layout, and whether it is proven the straightest. Lengths are measured in `unit`.
pub(super) fn layout(
    problem: &Problem,
    unit: f64,
    control: &Control,
) -> Result<(Layout, bool), SolveError> {
    let Problem { table, heights, .. } = problem;
    let leftmost = greedy::layout(table, heights.clone());
    let mut cells = cells(&leftmost, unit);
    let mut islands = islands(table, &mut cells);
    constrain(table, &cells, &mut islands);
    let mut outcomes = Vec::new();
    for island in islands {
        let outcome = island.solve(control)?;
        if !outcome.is_solved() {
            return Ok((calm::layout(table, heights.clone()), false));
        }
        outcomes.push(outcome);
    }
    let step = |cell: &SlidingCell| {
        cell.step.map_or(0.0, |step| {
            outcomes[cell.island].values[step].min(cell.room)
        })
    };
    let wanted = cells.iter().map(|cell| {
        if cell.width > 0.0 {
            (cell.least + step(cell)) * unit
        } else {
            0.0
        }
    });
    Ok((
        settle(problem, &Vec::from_iter(wanted), leftmost.width()),
        outcomes.iter().all(ProgramResult::is_exact),
    ))
}

impl Island {
    fn solve(mut self, control: &Control) -> Result<ProgramResult, SolveError> {
        self.program.is_careful = false;
        let mut outcome = self.program.minimise(&self.sways, None, control);
        if !outcome.is_exact() && !control.is_stopped() {
            self.program.is_careful = true;
            outcome = self.program.minimise(&self.sways, None, control);
        }
        outcome.or_failure(Solver::Lp, Solver::Calm)
    }
}

/// Returns the cells, column after column, as yet on no island.
fn cells(leftmost: &Layout, unit: f64) -> Vec<SlidingCell> {
    let table = leftmost.table();
    let rightmost = greedy::mirrored(table, leftmost.heights().to_vec());
    let cell = |(row, column): (usize, usize)| {
        let least = leftmost.left(row, column);
        let width = table.value(row, column) / leftmost.heights()[row];
        let room = rightmost.left(row, column) - least;
        let room = if width > 0.0 && room > PINNED * leftmost.width() {
            room
        } else {
            0.0
        };
        SlidingCell {
            least: least / unit,
            room: room / unit,
            width: width / unit,
            step: None,
            island: 0,
        }
    };
    (0..table.columns())
        .flat_map(|column| (0..table.rows()).map(move |row| (row, column)))
        .map(cell)
        .collect()
}

/// Returns each positive cell and the next in its row.
fn side_by_side(table: &Table) -> impl Iterator<Item = (usize, usize)> {
    (0..table.rows()).flat_map(move |row| {
        let positive = move || {
            let columns =
                (0..table.columns()).filter(move |&column| table.value(row, column) > 0.0);
            columns.map(move |column| column * table.rows() + row)
        };
        positive().zip(positive().skip(1))
    })
}

/// Returns each cell and the one that it must touch below.
fn linked(table: &Table) -> impl Iterator<Item = (usize, usize)> {
    let cells = (0..table.cells())
        .filter(|cell| table.is_linked_below(cell % table.rows(), cell / table.rows()));
    cells.map(|cell| (cell, cell + 1))
}

/// Gives each cell that has room an island, and a step there that stays within that room.
fn islands(table: &Table, cells: &mut [SlidingCell]) -> Vec<Island> {
    let mut neighbours = vec![Vec::new(); cells.len()];
    for (one, other) in side_by_side(table).chain(linked(table)) {
        neighbours[one].push(other);
        neighbours[other].push(one);
    }
    let is_new = |cell: &SlidingCell| cell.room > 0.0 && cell.step.is_none();
    let mut islands = Vec::new();
    for start in 0..cells.len() {
        if !is_new(&cells[start]) {
            continue;
        }
        let mut island = Island {
            program: Program::new(),
            sways: Vec::new(),
        };
        let mut waiting = vec![start];
        while let Some(index) = waiting.pop() {
            let cell = &mut cells[index];
            if is_new(cell) {
                let step = island.program.variable();
                island.program.at_most([], [(step, 1.0)]);
                island.program.at_most([(step, 1.0)], [(ONE, cell.room)]);
                cell.step = Some(step);
                cell.island = islands.len();
                waiting.extend(&neighbours[index]);
            }
        }
        islands.push(island);
    }
    islands
}

/// Adds the objective, and the constraints that the cells' own room does not imply.
fn constrain(table: &Table, cells: &[SlidingCell], islands: &mut [Island]) {
    let both = |(one, other): (usize, usize)| (cells[one], cells[other]);
    let gaps = side_by_side(table)
        .map(both)
        .map(|(before, after)| Distance::between(before, after, -before.width));
    let overlaps = linked(table).map(both).flat_map(|(above, below)| {
        [
            Distance::between(above, below, below.width),
            Distance::between(below, above, above.width),
        ]
    });
    for distance in gaps
        .chain(overlaps)
        .filter(|distance| distance.can_be_negative() && distance.steps().count() == 2)
    {
        islands[distance.plus.island]
            .program
            .at_most([], distance.terms());
    }
    for (above, below) in linked(table).map(both) {
        let shift = Distance::between(above, below, (below.width - above.width) / 2.0);
        let Some(Island { program, sways }) = shift.island().map(|island| &mut islands[island])
        else {
            continue;
        };
        let ways = [shift, shift.reversed()];
        if let Some(only_way) = ways.iter().find(|way| !way.can_be_negative()) {
            sways.extend(only_way.steps());
        } else {
            let sway = (program.variable(), 1.0);
            for way in &ways {
                program.at_most(way.terms(), [sway]);
            }
            sways.push(sway);
        }
    }
}

/// Returns the leftmost layout with no cell left of where it is `wanted`. The sweep is exact, so
/// the solver's tolerance shows as neither a split nor an overlap.
fn settle(problem: &Problem, wanted: &[f64], width: f64) -> Layout {
    let Problem { table, heights, .. } = problem;
    let mut lefts = Vec::with_capacity(table.cells());
    let mut sweep = Sweep::default();
    sweep.start(table.rows());
    for (column, wanted) in wanted.chunks(table.rows()).enumerate() {
        for (edge, &wanted) in sweep.edge.iter_mut().zip(wanted) {
            *edge = edge.max(wanted);
        }
        sweep.sweep(cell_widths(table, heights, column));
        lefts.extend(sweep.lefts());
        sweep.merge();
    }
    Layout::new(table.clone(), heights.clone(), lefts, width).aligned()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::solve::program::{WIDTH, times};
    use crate::testing::{options, seeded, tables};
    use crate::{Heights, Options, solve};

    /// Returns the least sway by the plain program: no cell pinned, and no constraint left out.
    fn plain_least_sway(like: &Layout) -> f64 {
        let scales: Vec<_> = like
            .heights()
            .iter()
            .map(|height| (ONE, 1.0 / (height * like.width())))
            .collect();
        let mut program = Program::new();
        let sides = program.place_cells(like.table(), &scales, false);
        program.at_most([(WIDTH, 1.0)], [(ONE, 1.0 + 1e-8)]);
        let mut sways = Vec::new();
        for pair in sides
            .chunks(scales.len())
            .flat_map(|column| column.windows(2))
        {
            let [Some(above), Some(below)] = *pair else {
                continue;
            };
            let sway = (program.variable(), 1.0);
            for half in [0.5, -0.5] {
                let [above, below] =
                    [above, below].map(|(left, right)| left.into_iter().chain(right));
                program.at_most(times(half, above).chain(times(-half, below)), [sway]);
            }
            sways.push(sway);
        }
        let outcome = program.minimise(&sways, None, &Control::default());
        sways
            .iter()
            .map(|&(sway, _)| outcome.values[sway])
            .sum::<f64>()
            * like.width()
    }

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn it_sways_as_little_as_the_plain_program(
            table in tables(9, 8), proportional: bool,
        ) {
            let heights = if proportional {
                Heights::Proportional
            } else {
                Heights::Uniform
            };
            let layout = solve(
                &table,
                &Options {
                    heights,
                    ..options(Solver::Lp)
                },
            )
            .unwrap()
            .layout;
            prop_assert!((layout.sway() - plain_least_sway(&layout)).abs() < 1e-5 * layout.width());
        }
    }
}
