//! Tables made to order: seeded random ones, and the paper's three hardness constructions.

mod constructions;
mod instances;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

pub(crate) use constructions::{Construction, betweenness, clique, hamiltonian};
pub(crate) use instances::{EXAMPLE_TRIPLES, Graph, Triples};

use crate::table::Table;

/// Whole values from 1 to 100, each replaced by zero with the chance `zeros`.
pub(crate) fn random(rows: usize, columns: usize, zeros: f64, seed: u64) -> Table {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut value = |_| if random.random_bool(zeros) { 0.0 } else { f64::from(random.random_range(1..=100)) };
    let values = (0..rows * columns).map(&mut value).collect();
    let labels = |prefix: char, count: usize| (1..=count).map(|number| format!("{prefix}{number}")).collect();
    Table::from_columns("row".into(), labels('r', rows), labels('c', columns), values)
}
