//! The StreamTable constraints as a program for Clarabel, shared by `lp`, `optimal`, `gp` and
//! `integer`.
//!
//! Only inner positive cells have a variable, their left side. Right sides and the outer columns
//! are sums of other things, and the paper's meeting point `d` exists exactly when each of two
//! linked cells starts before the other ends.

use clarabel::algebra::CscMatrix;
use clarabel::solver::{
    DefaultInfo, DefaultSettings, DefaultSolver, IPSolver, SolverStatus, SupportedConeT,
};

use super::SolveError;
use crate::solve::control::{Control, Event};
use crate::solve::options::Solver;
use crate::table::Table;

/// The variable for the width of the box.
pub(super) const WIDTH: usize = 0;
/// Stands for the constant 1 where a variable is expected.
pub(super) const ONE: usize = usize::MAX;

/// A variable and its coefficient.
pub(super) type Term = (usize, f64);
/// The x-coordinate of a cell's side.
pub(super) type SideTerms = [Term; 2];

/// A solved program's residuals are at most 1e-8, and its bound is trusted to 1e-6.
const ERROR_PER_RESIDUAL: f64 = 100.0;

const LEFT_WALL: SideTerms = [(ONE, 0.0); 2];
const RIGHT_WALL: SideTerms = [(WIDTH, 1.0), (ONE, 0.0)];

/// Affine expressions, one a row, as Clarabel wants them: `constants - matrix * x`.
#[derive(Default, Clone)]
struct Expressions {
    entries: Vec<(usize, usize, f64)>,
    constants: Vec<f64>,
}

impl Expressions {
    fn push(&mut self, terms: impl IntoIterator<Item = Term>) {
        let mut constant = 0.0;
        for (variable, coefficient) in terms {
            match variable {
                ONE => constant += coefficient,
                _ => self
                    .entries
                    .push((self.constants.len(), variable, -coefficient)),
            }
        }
        self.constants.push(constant);
    }
}

#[derive(Clone)]
pub(super) struct Program {
    variables: usize,
    non_negative: Expressions,
    /// Three expressions for each second-order cone.
    cones: Expressions,
    /// Whether Clarabel refines each step. That adds half to its time, and is seldom needed.
    pub is_careful: bool,
}

/// The left and right sides of the positive cells, column after column.
pub(super) type CellSides = Vec<Option<(SideTerms, SideTerms)>>;

pub(super) struct ProgramResult {
    pub status: SolverStatus,
    pub values: Vec<f64>,
    /// A lower bound, if the program was solved: the dual objective, less what it may be off by.
    pub dual: f64,
}

impl ProgramResult {
    pub fn is_solved(&self) -> bool {
        matches!(
            self.status,
            SolverStatus::Solved | SolverStatus::AlmostSolved
        )
    }

    /// Returns whether the program was solved to the full tolerance, which a proof needs.
    pub fn is_exact(&self) -> bool {
        self.status == SolverStatus::Solved
    }

    pub fn evaluate(&self, side: SideTerms) -> f64 {
        side.iter()
            .map(|&(variable, factor)| factor * self.values.get(variable).unwrap_or(&1.0))
            .sum()
    }

    /// Fails unless the program was solved or was told to stop.
    pub fn or_failure(self, solver: Solver, instead: Solver) -> Result<Self, SolveError> {
        if self.is_solved() || self.status == SolverStatus::CallbackTerminated {
            return Ok(self);
        }
        let solver = solver.name();
        let instead = instead.name();
        Err(SolveError::Failed(format!(
            "{solver} failed: Clarabel ended with {}; try {instead}",
            self.status
        )))
    }
}

pub(super) fn times(
    factor: f64,
    terms: impl IntoIterator<Item = Term>,
) -> impl Iterator<Item = Term> {
    terms
        .into_iter()
        .map(move |(variable, coefficient)| (variable, factor * coefficient))
}

impl Program {
    pub fn new() -> Self {
        Self {
            variables: WIDTH + 1,
            non_negative: Expressions::default(),
            cones: Expressions::default(),
            is_careful: true,
        }
    }

    pub fn variable(&mut self) -> usize {
        self.variables += 1;
        self.variables - 1
    }

    pub fn at_most(
        &mut self,
        smaller: impl IntoIterator<Item = Term>,
        larger: impl IntoIterator<Item = Term>,
    ) {
        self.non_negative.push(times(-1.0, smaller).chain(larger));
    }

    /// Adds `a * b >= 1` with both positive, as the cone `|(a - b, 2)| <= a + b`.
    pub fn product_at_least_one(&mut self, a: usize, b: usize) {
        self.cones.push([(a, 1.0), (b, 1.0)]);
        self.cones.push([(a, 1.0), (b, -1.0)]);
        self.cones.push([(ONE, 2.0)]);
    }

    /// Keeps each row's cells in order inside the box, and linked cells in touch. A cell is as
    /// wide as its value times its row's term in `scales`; with `stretch` it may be wider.
    pub fn place_cells(&mut self, table: &Table, scales: &[Term], stretch: bool) -> CellSides {
        let rows = table.rows();
        let last = table.columns() - 1;
        let mut sides: CellSides = vec![None; table.cells()];
        for (row, &(scale, factor)) in scales.iter().enumerate() {
            let mut before: Option<usize> = None;
            let mut edge = LEFT_WALL;
            for (column, value) in table.row(row).enumerate().filter(|(_, value)| *value > 0.0) {
                let width = value * factor;
                let (left, right) = if column == 0 {
                    (LEFT_WALL, [(ONE, 0.0), (scale, width)])
                } else if column == last {
                    ([(WIDTH, 1.0), (scale, -width)], RIGHT_WALL)
                } else {
                    let left = self.variable();
                    ([(left, 1.0), (ONE, 0.0)], [(left, 1.0), (scale, width)])
                };
                if column > 0 {
                    self.at_most(edge, left);
                }
                // Stretching a cell up to the next one can only help it to reach its neighbours.
                if stretch && let Some((_, reach)) = before.and_then(|cell| sides[cell].as_mut()) {
                    *reach = left;
                }
                sides[column * rows + row] = Some((left, if stretch { RIGHT_WALL } else { right }));
                before = Some(column * rows + row);
                edge = right;
            }
            if edge != RIGHT_WALL {
                self.at_most(edge, RIGHT_WALL);
            }
        }
        for column in 1..last {
            for pair in sides[column * rows..][..rows].windows(2) {
                if let [Some(above), Some(below)] = pair {
                    self.at_most(above.0, below.1);
                    self.at_most(below.0, above.1);
                }
            }
        }
        sides
    }

    /// Minimises `objective`. If it is the width, `area_scale` times it is one plus the excess
    /// ratio, and each iteration is reported in those terms.
    pub fn minimise(
        &self,
        objective: &[Term],
        area_scale: Option<f64>,
        control: &Control,
    ) -> ProgramResult {
        let Expressions { entries, constants } = &self.non_negative;
        let cone_entries = self
            .cones
            .entries
            .iter()
            .map(|&(row, variable, value)| (row + constants.len(), variable, value));
        let (rows, columns, values) = entries.iter().copied().chain(cone_entries).collect();
        let right_sides = [&constants[..], &self.cones.constants[..]].concat();
        let matrix =
            CscMatrix::new_from_triplets(right_sides.len(), self.variables, rows, columns, values);
        let mut cones = vec![SupportedConeT::NonnegativeConeT(constants.len())];
        cones.resize(
            1 + self.cones.constants.len() / 3,
            SupportedConeT::SecondOrderConeT(3),
        );
        let mut costs = vec![0.0; self.variables];
        for &(variable, cost) in objective {
            costs[variable] += cost;
        }

        let settings = DefaultSettings {
            verbose: false,
            iterative_refinement_enable: self.is_careful,
            ..DefaultSettings::default()
        };
        let no_quadratic = CscMatrix::zeros((self.variables, self.variables));
        let Ok(mut solver) = DefaultSolver::new(
            &no_quadratic,
            &costs,
            &matrix,
            &right_sides,
            &cones,
            settings,
        ) else {
            return ProgramResult {
                status: SolverStatus::Unsolved,
                values: Vec::new(),
                dual: f64::NEG_INFINITY,
            };
        };
        let control = control.clone();
        solver.set_termination_callback(move |info: &DefaultInfo<f64>| {
            let number = info.iterations;
            if let Some(scale) = area_scale {
                control.report(Event::Iteration {
                    number,
                    primal: info.cost_primal * scale - 1.0,
                    dual: info.cost_dual * scale - 1.0,
                });
            } else {
                control.report(Event::Progress(format_args!(
                    "calming the streams, iteration {number}"
                )));
            }
            control.is_stopped()
        });
        solver.solve();
        let solution = solver.solution;
        ProgramResult {
            status: solution.status,
            values: solution.x,
            dual: bound(solution.status, solution.obj_val_dual, solution.r_dual),
        }
    }
}

/// Returns the bound that the solve proves. A program that is only almost solved may have residuals
/// up to 1e-4, and its bound is lowered in step with them.
fn bound(status: SolverStatus, dual: f64, residual: f64) -> f64 {
    if status == SolverStatus::Solved {
        dual
    } else {
        dual - ERROR_PER_RESIDUAL * residual * dual.abs().max(1.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_loosely_solved_program_gives_no_bound_that_could_make_a_proof() {
        assert!(
            bound(SolverStatus::Solved, 1.2, 1e-9) == 1.2
                && bound(SolverStatus::AlmostSolved, 1.2, 2e-8) < 1.2 * (1.0 - 1e-6)
        );
    }
}
