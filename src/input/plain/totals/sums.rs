//! A table's rows or columns, and the evidence that one of them is made of others.

use std::cell::OnceCell;

use super::SURE_BITS;
use crate::input::query::Draft;
use crate::input::words::{only_hints_at_total, says_total};
use crate::table::Dimension;
use crate::table::Labels;

/// Rounding may put a total off by half of the last digit for each part, but by no more than this.
pub(super) const MAX_ROUNDING: f64 = 0.005;

pub(super) struct Sums<'a> {
    draft: &'a Draft,
    pub dimension: Dimension,
    pub totals: Vec<f64>,
    last_digit: OnceCell<f64>,
    finest: OnceCell<Option<crate::Period>>,
}

impl<'a> Sums<'a> {
    pub fn new(draft: &'a Draft, dimension: Dimension) -> Self {
        Self {
            draft,
            dimension,
            totals: draft.totals(dimension),
            last_digit: OnceCell::new(),
            finest: OnceCell::new(),
        }
    }

    pub fn labels(&self) -> &'a Labels {
        self.draft.labels(self.dimension)
    }

    pub fn places(&self) -> std::ops::Range<usize> {
        0..self.draft.count(self.dimension.other())
    }

    pub fn value(&self, line: usize, place: usize) -> f64 {
        self.draft.value(self.dimension, line, place).max(0.0)
    }

    fn sum(&self, lines: &[usize], place: usize) -> f64 {
        lines.iter().map(|&line| self.value(line, place)).sum()
    }

    fn last_digit(&self) -> f64 {
        let values = (0..self.draft.count(Dimension::Streams))
            .flat_map(|stream| self.draft.stream(stream).iter().take(200));
        *self
            .last_digit
            .get_or_init(|| last_digit(values.take(4000).map(|value| value.max(0.0))))
    }

    /// Returns how unlikely it is by chance, in bits, that `whole` is `factor` times the sum of
    /// `parts` within rounding. Returns `None` if it is not.
    pub fn evidence(&self, whole: usize, parts: &[usize], factor: f64) -> Option<f64> {
        self.evidence_in(self.places(), whole, parts, factor)
    }

    /// Returns the places where the line has a value, if those are several but not all.
    pub fn given(&self, line: usize) -> Option<Vec<usize>> {
        let places: Vec<_> = self
            .places()
            .filter(|&place| self.value(line, place) > 0.0)
            .collect();
        (2..self.places().len())
            .contains(&places.len())
            .then_some(places)
    }

    pub fn evidence_in(
        &self,
        places: impl Iterator<Item = usize>,
        whole: usize,
        parts: &[usize],
        factor: f64,
    ) -> Option<f64> {
        let mut bits = 0.0;
        let mut last_shape = -1.0;
        for place in places {
            let value = self.value(whole, place);
            let error = (factor * self.sum(parts, place) - value).abs();
            let digit = self.last_digit();
            // A total may be given in whole numbers where its parts are not.
            let own_digit = if factor == 1.0 && value.fract() == 0.0 {
                1.0
            } else {
                digit.min(1.0)
            };
            let rounding = 0.5 * (factor * parts.len() as f64 * digit.min(1.0) + own_digit);
            if error > 1e-9 * value
                && (error > rounding || (factor == 1.0 && error > MAX_ROUNDING * value))
            {
                return None;
            }
            // A column of shares beside its counts agrees for the same reason as they do, so it is
            // not counted again.
            let shape = self.value(*parts.first()?, place) / value;
            if (std::mem::replace(&mut last_shape, shape) - shape).abs() > 1e-9 * shape
                || last_shape == 0.0
            {
                bits += self.bits(whole, parts, factor, place, error);
            }
        }
        Some(bits)
    }

    /// Returns what agreement to within `error` in one place is worth.
    fn bits(&self, whole: usize, parts: &[usize], factor: f64, place: usize, error: f64) -> f64 {
        let value = self.value(whole, place);
        let values = parts.iter().map(|&part| self.value(part, place));
        // If a single part makes up the whole sum, agreement is little evidence.
        if values
            .clone()
            .filter(|&part| part != 0.0 && part != value)
            .nth(1)
            .is_none()
        {
            return 0.0;
        }
        let grain =
            last_digit(values.clone().take(200)) * if self.places().len() == 1 { 5.0 } else { 1.0 };
        // An average always lies between its parts, so agreeing with it is likelier by chance.
        let range = if factor == 1.0 {
            value
        } else {
            values.clone().fold(0.0, f64::max) - values.fold(value, f64::min)
        };
        (range / (grain + 2.0 * error)).log2().max(0.0)
    }

    /// Returns how far `whole` agrees with the sum of `parts` to within `leeway`, where both have
    /// values: the bits of each place that agrees, and how many places there are.
    pub fn agreement(&self, whole: usize, parts: &[usize], leeway: f64) -> (Vec<f64>, usize) {
        let mut bits = Vec::new();
        let mut places = 0;
        let mut last = 0.0;
        for place in self.places().take(2000) {
            let value = self.value(whole, place);
            let sum = self.sum(parts, place);
            places += usize::from(value > 0.0 && sum > 0.0);
            if value > 0.0 && (sum - value).abs() <= leeway * value {
                // The same figure again is no further evidence.
                let is_new = std::mem::replace(&mut last, value) != value;
                let grain = last_digit(parts.iter().take(200).map(|&part| self.value(part, place)));
                bits.push(
                    (value / (grain + 2.0 * (sum - value).abs()))
                        .log2()
                        .max(0.0)
                        * f64::from(is_new),
                );
            }
        }
        (bits, places)
    }

    /// Returns whether `whole` is proved to be the sum of `parts`: by rounding alone, or in most
    /// places by far more digits. The name of a total, or a blank, lowers the bar.
    pub fn is_sum(&self, whole: usize, parts: &[usize]) -> bool {
        let label = self.labels().get(whole);
        let (bits, places) = self.agreement(whole, parts, MAX_ROUNDING);
        let is_weak = only_hints_at_total(label) && bits.iter().sum::<f64>() < SURE_BITS / 2.0;
        let is_named = says_total(label) && !is_weak;
        let is_hinted = is_named || label.is_empty() || label == crate::input::query::BLANK_KEY;
        let least = if is_hinted {
            2.0 * SURE_BITS
        } else if self.is_made_of(whole, parts) {
            6.0 * SURE_BITS
        } else {
            f64::INFINITY
        };
        // Many digits in a part of the places are proof too: a territory may be counted in only
        // some years.
        let is_overwhelming =
            is_named && 3 * bits.len() >= places && bits.iter().sum::<f64>() >= 20.0 * SURE_BITS;
        // A total may be given only where its parts are summed in another key as well.
        let holds_where_given = || {
            let evidence = self
                .given(whole)
                .and_then(|places| self.evidence_in(places.into_iter(), whole, parts, 1.0));
            is_hinted && evidence.is_some_and(|bits| bits >= SURE_BITS)
        };
        is_overwhelming
            || holds_where_given()
            || is_named && places > 0 && bits.len() == places
            || 4 * bits.len() >= 3 * places && bits.iter().sum::<f64>() >= least
            || self.totals[whole] > 0.0
                && self.evidence(whole, parts, 1.0).is_some_and(|bits| {
                    is_named || bits >= SURE_BITS / if is_hinted { 2.0 } else { 1.0 }
                })
    }

    /// Returns whether no part is nearly the whole. 1000 beside 998, 1 and 1 may be two similar
    /// rows, and not a total.
    pub fn is_made_of(&self, whole: usize, parts: &[usize]) -> bool {
        parts
            .iter()
            .all(|&part| self.totals[part] < 0.95 * self.totals[whole])
    }

    /// Returns whether the line is one of the table's shortest periods. A month is no sum of other
    /// months, though a quarter may be.
    pub fn is_time(&self, line: usize) -> bool {
        let precision = |label: &str| crate::time::parse(label).map(|moment| moment.precision);
        let finest = || {
            *self
                .finest
                .get_or_init(|| self.labels().iter().take(100).filter_map(precision).min())
        };
        precision(self.labels().get(line))
            .is_some_and(|own| finest().is_none_or(|finest| own <= finest))
    }

    /// Returns whether `whole` is nowhere less than the sum of `parts`.
    pub fn covers(&self, whole: usize, parts: &[usize]) -> bool {
        self.places()
            .all(|place| self.value(whole, place) >= 0.9 * self.sum(parts, place))
    }
}

/// Returns the largest power of ten that divides all the values. Round numbers add up by chance
/// more often.
fn last_digit(values: impl Iterator<Item = f64> + Clone) -> f64 {
    let is_multiple = |unit: &f64| {
        values.clone().all(|value| {
            (value / unit - (value / unit).round()).abs() < 1e-6
                && (value == 0.0 || value > unit / 2.0)
        })
    };
    (-6..7)
        .map(|decimals| 0.1_f64.powi(decimals))
        .find(is_multiple)
        .unwrap_or(1e-7)
}
