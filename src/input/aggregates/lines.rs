//! A table's rows or columns, and the evidence that one of them is made of others.

use std::cell::OnceCell;

use crate::table::{Labels, Table};

/// Rounding may put a total off by half of the last digit for each part, but by no more than this.
pub(super) const MAX_ROUNDING: f64 = 0.005;
/// What is called a total may hold a little that is not listed.
const MAX_UNLISTED: f64 = 0.03;

pub(super) struct Lines<'a> {
    table: &'a Table,
    pub are_rows: bool,
    pub totals: Vec<f64>,
    last_digit: OnceCell<f64>,
}

impl<'a> Lines<'a> {
    pub fn new(table: &'a Table, are_rows: bool) -> Self {
        let totals = if are_rows {
            table.row_sums().to_vec()
        } else {
            (0..table.columns()).map(|column| table.column_sum(column)).collect()
        };
        Self { table, are_rows, totals, last_digit: OnceCell::new() }
    }

    pub fn labels(&self) -> &'a Labels {
        if self.are_rows { self.table.row_labels() } else { self.table.column_labels() }
    }

    fn places(&self) -> std::ops::Range<usize> {
        0..if self.are_rows { self.table.columns() } else { self.table.rows() }
    }

    fn value(&self, line: usize, place: usize) -> f64 {
        if self.are_rows { self.table.value(line, place) } else { self.table.value(place, line) }
    }

    fn sum(&self, lines: &[usize], place: usize) -> f64 {
        lines.iter().map(|&line| self.value(line, place)).sum()
    }

    /// The largest power of ten that the values are multiples of, for round numbers agree by chance.
    fn last_digit(&self) -> f64 {
        *self.last_digit.get_or_init(|| {
            let values =
                (0..self.table.columns()).flat_map(|column| self.table.column(column).iter().take(200)).take(4000);
            let is_multiple =
                |unit: &f64| values.clone().all(|value| (value / unit - (value / unit).round()).abs() < 1e-6);
            (-6..7).map(|decimals| 0.1_f64.powi(decimals)).find(is_multiple).unwrap_or(1e-7)
        })
    }

    /// If `whole` is `factor` times the sum of `parts` within rounding, how unlikely that is by chance, in bits.
    pub fn evidence(&self, whole: usize, parts: &[usize], factor: f64) -> Option<f64> {
        let mut bits = 0.0;
        for place in self.places() {
            let value = self.value(whole, place);
            let error = (factor * self.sum(parts, place) - value).abs();
            let digit = self.last_digit();
            let rounding = 0.5 * (factor * parts.len() as f64 + 1.0) * digit.min(1.0);
            if error > 1e-9 * value && (error > rounding || (factor == 1.0 && error > MAX_ROUNDING * value)) {
                return None;
            }
            // Where one part is all, agreement says little.
            if parts.iter().filter(|&&part| ![0.0, value].contains(&self.value(part, place))).nth(1).is_some() {
                let grain = if self.places().len() == 1 { 5.0 * digit } else { digit };
                // An average can only fall between its parts.
                let values = parts.iter().map(|&part| self.value(part, place));
                let range = if factor == 1.0 {
                    value
                } else {
                    values.clone().fold(0.0, f64::max) - values.fold(value, f64::min)
                };
                bits += (range / (grain + 2.0 * error)).log2().max(0.0);
            }
        }
        Some(bits)
    }

    /// Whether `whole` is near enough to `factor` times the sum of `parts` to believe its name.
    pub fn is_near(&self, whole: usize, parts: &[usize], factor: f64) -> bool {
        let error: f64 =
            self.places().map(|place| (factor * self.sum(parts, place) - self.value(whole, place)).abs()).sum();
        !parts.is_empty()
            && (error <= MAX_UNLISTED * self.totals[whole] && (self.places().len() > 3 || factor < 1.0)
                || self.evidence(whole, parts, factor).is_some())
    }

    /// Whether `whole` is nowhere less than the sum of `parts`.
    pub fn covers(&self, whole: usize, parts: &[usize]) -> bool {
        self.places().all(|place| self.value(whole, place) >= 0.9 * self.sum(parts, place))
    }
}
