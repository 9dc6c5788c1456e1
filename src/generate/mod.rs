//! Tables made to order: seeded random ones, and the hardness constructions.

mod constructions;
mod instances;

use std::io::{self, Write};

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

pub(crate) use constructions::{Construction, betweenness, clique, hamiltonian, is_between, path};
pub(crate) use instances::{EXAMPLE_GRAPH, EXAMPLE_TRIPLES, Graph, Triples};

/// Writes a CSV of whole values from 1 to 100, each replaced by zero with the chance `zeros`. It is
/// written as it is made.
pub(crate) fn write_random(
    out: &mut dyn Write,
    rows: usize,
    columns: usize,
    zeros: f64,
    seed: u64,
) -> io::Result<()> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    write!(out, "row")?;
    (1..=columns).try_for_each(|column| write!(out, ",c{column}"))?;
    for row in 1..=rows {
        write!(out, "\nr{row}")?;
        for _ in 0..columns {
            write!(
                out,
                ",{}",
                if random.random_bool(zeros) {
                    0
                } else {
                    random.random_range(1..=100)
                }
            )?;
        }
    }
    writeln!(out)
}
