//! The baseline for `optimal`: both sides of each cell as variables, and Clarabel's defaults.

use clarabel::algebra::CscMatrix;
use clarabel::solver::{DefaultSettings, DefaultSolver, IPSolver, SolverStatus, SupportedConeT};
use streamtable::Table;

#[derive(Default)]
struct Constraints {
    entries: Vec<(usize, usize, f64)>,
    bounds: Vec<f64>,
}

impl Constraints {
    fn add(&mut self, terms: &[(usize, f64)], bound: f64) {
        self.entries.extend(
            terms
                .iter()
                .map(|&(variable, factor)| (self.bounds.len(), variable, factor)),
        );
        self.bounds.push(bound);
    }
}

/// The least excess ratio of a table without zeros. Each row is divided by its sum.
pub fn excess_ratio(table: &Table) -> f64 {
    let rows = table.rows();
    let columns = table.columns();
    let left = |row: usize, column: usize| 2 * (row * columns + column);
    let right = |row: usize, column: usize| left(row, column) + 1;
    let inverse = |row: usize| 2 * rows * columns + row;
    let height = |row: usize| inverse(rows) + row;
    let width = height(rows);
    let sum = |row: usize| {
        (0..columns)
            .map(|column| table.value(row, column))
            .sum::<f64>()
    };

    let mut all = Constraints::default();
    for row in 0..rows {
        all.add(&[(left(row, 0), 1.0)], 0.0);
        all.add(&[(right(row, columns - 1), 1.0), (width, -1.0)], 0.0);
        for column in 0..columns {
            let share = table.value(row, column) / sum(row);
            all.add(
                &[
                    (right(row, column), 1.0),
                    (left(row, column), -1.0),
                    (inverse(row), -share),
                ],
                0.0,
            );
        }
    }
    let equalities = all.bounds.len();
    for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column))) {
        if column + 1 < columns {
            all.add(
                &[(right(row, column), 1.0), (left(row, column + 1), -1.0)],
                0.0,
            );
        }
        if row + 1 < rows {
            all.add(
                &[(left(row, column), 1.0), (right(row + 1, column), -1.0)],
                0.0,
            );
            all.add(
                &[(left(row + 1, column), 1.0), (right(row, column), -1.0)],
                0.0,
            );
        }
    }
    all.add(
        &(0..rows)
            .map(|row| (height(row), sum(row) / table.total()))
            .collect::<Vec<_>>(),
        1.0,
    );
    let mut cones = vec![
        SupportedConeT::ZeroConeT(equalities),
        SupportedConeT::NonnegativeConeT(all.bounds.len() - equalities),
    ];
    for row in 0..rows {
        all.add(&[(height(row), -1.0), (inverse(row), -1.0)], 0.0);
        all.add(&[(height(row), -1.0), (inverse(row), 1.0)], 0.0);
        all.add(&[], 2.0);
        cones.push(SupportedConeT::SecondOrderConeT(3));
    }

    let (row_indices, column_indices, values) = all.entries.into_iter().collect();
    let matrix = CscMatrix::new_from_triplets(
        all.bounds.len(),
        width + 1,
        row_indices,
        column_indices,
        values,
    );
    let costs = [vec![0.0; width], vec![1.0]].concat();
    let settings = DefaultSettings {
        verbose: false,
        ..DefaultSettings::default()
    };
    let no_quadratic = CscMatrix::zeros((width + 1, width + 1));
    let mut solver = DefaultSolver::new(
        &no_quadratic,
        &costs,
        &matrix,
        &all.bounds,
        &cones,
        settings,
    )
    .expect("a well-formed model");
    solver.solve();
    assert!(matches!(
        solver.solution.status,
        SolverStatus::Solved | SolverStatus::AlmostSolved
    ));
    solver.solution.obj_val - 1.0
}
