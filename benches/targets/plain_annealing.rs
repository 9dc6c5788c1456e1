//! The baseline for `min-area`: random moves, each judged by a full greedy pass.

use std::time::{Duration, Instant};

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use streamtable::Table;

/// The least excess ratio reached in `time` with these heights. The temperature falls from `heat`
/// times the width to a hundredth of that.
pub fn excess_ratio(table: &Table, heights: &[f64], heat: f64, time: Duration) -> f64 {
    let rows = table.rows();
    let column = |column: usize| {
        (0..rows)
            .map(|row| table.value(row, column) / heights[row])
            .collect()
    };
    let columns: Vec<Vec<f64>> = (0..table.columns()).map(column).collect();
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut order: Vec<usize> = (0..rows).collect();
    let mut width = greedy_width(&columns, &order);
    let mut best = width;
    let start = Instant::now();
    while let done @ ..1.0 = start.elapsed().div_duration_f64(time) {
        let a = random.random_range(0..rows);
        let b = random.random_range(0..rows);
        let mut trial = order.clone();
        let part = &mut trial[a.min(b)..=a.max(b)];
        match random.random_range(0..4) {
            0 => part.rotate_left(1),
            1 => part.rotate_right(1),
            2 => part.swap(0, a.abs_diff(b)),
            _ => part.reverse(),
        }
        let trial_width = greedy_width(&columns, &trial);
        if trial_width <= width * (1.0 - heat * 0.01_f64.powf(done) * random.random::<f64>().ln()) {
            order = trial;
            width = trial_width;
            best = best.min(trial_width);
        }
    }
    best * heights.iter().sum::<f64>() / table.total() - 1.0
}

/// For a table without zeros.
fn greedy_width(columns: &[Vec<f64>], order: &[usize]) -> f64 {
    let larger = |a: f64, b: f64| if a > b { a } else { b };
    let mut edge = vec![0.0; order.len()];
    for widths in columns {
        let mut left = 0.0;
        for (edge, &row) in edge.iter_mut().zip(order) {
            left = larger(left - widths[row], *edge);
            *edge = left;
        }
        left = 0.0;
        for (edge, &row) in edge.iter_mut().zip(order).rev() {
            left = larger(left - widths[row], *edge);
            *edge = left + widths[row];
        }
    }
    edge.into_iter().fold(0.0, larger)
}
