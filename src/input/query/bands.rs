//! `--bins`: numbers cut into bands. A band holds its lower edge.

use super::draft::Draft;
use super::filter::seconds;
use super::keys::Keys;
use super::{Filter, Relation};
use crate::input::ReadError;
use crate::input::limits::check_size;
use crate::input::query::Conditions;
use crate::input::read::cell::format::ColumnFormat;
use crate::input::read::sample::Sample;
use crate::support::text::round_below;
use crate::table::{Dimension, Labels};
use crate::time::ShortDuration;

const MOST_BANDS: i64 = 10_000;
/// Bands of one width run on to the last value if they are no more than this.
const MOST_FITTED: f64 = 24.0;

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Bands {
    /// `digits / scale` wide. Both are whole, so that an edge such as 0.3 is exact.
    Width { digits: f64, scale: f64 },
    /// Edges in rising order. Band 0 lies below the first, and the last band above the last.
    Edges(Vec<f64>),
}

/// Rounds away the stray digits that multiplying leaves.
fn tidy(number: f64) -> f64 {
    format!("{number:.12e}").parse().unwrap_or(number)
}

/// Returns the smallest of 1, 2 and 5 times a power of ten that is no less than the number.
fn round_above(number: f64) -> f64 {
    let rounds = [1.0, 2.0, 2.5]
        .into_iter()
        .map(|factor| tidy(round_below(factor * number)));
    rounds
        .into_iter()
        .find(|&round| round >= tidy(number))
        .unwrap_or(number)
}

impl Bands {
    fn of_width(width: f64) -> Self {
        let scale = (0..=15)
            .map(|power| 10_f64.powi(power))
            .find(|scale| tidy(width * scale).fract() == 0.0);
        scale.map_or(
            Self::Width {
                digits: width,
                scale: 1.0,
            },
            |scale| Self::Width {
                digits: tidy(width * scale),
                scale,
            },
        )
    }

    /// Reads a width, or edges between commas.
    pub(super) fn parse(text: &str) -> Result<Self, &'static str> {
        let number = |item: &str| {
            item.trim()
                .parse()
                .ok()
                .or_else(|| seconds(item.trim(), ShortDuration::HoursMinutes))
        };
        let numbers: Option<Vec<f64>> = text
            .split(',')
            .map(|item| number(item).filter(|value| value.is_finite()))
            .collect();
        match numbers
            .ok_or("give a width or edges as numbers, as in 'age=10' or 'took=0.1,0.5,2'")?[..]
        {
            [width] if width > 0.0 => Ok(Self::of_width(width)),
            [_] => Err("a width must be above 0"),
            ref edges if edges.len() as i64 > MOST_BANDS => {
                Err("there are more than 10000 edges; give fewer")
            }
            ref edges if edges.is_sorted_by(|a, b| a < b) => Ok(Self::Edges(edges.to_vec())),
            _ => Err("each edge must be above the one before it"),
        }
    }

    /// Writes the bands as `parse` reads them.
    pub(super) fn text(&self) -> String {
        match self {
            Self::Width { digits, scale } => (digits / scale).to_string(),
            Self::Edges(edges) => edges
                .iter()
                .map(f64::to_string)
                .collect::<Vec<_>>()
                .join(","),
        }
    }

    /// Chooses round bands for these values. Unless `are_all`, others may come that lie anywhere.
    pub(crate) fn fitting(mut values: Vec<f64>, are_all: bool) -> Option<Self> {
        values.sort_by(f64::total_cmp);
        let (&least, &most) = values.first().zip(values.last())?;
        // A hundredth at either end may be strays.
        let strays = values.len() / 100;
        let [low, median, high] =
            [strays, values.len() / 2, values.len() - 1 - strays].map(|place| values[place]);
        let small = values[strays..]
            .iter()
            .copied()
            .find(|&value| value > 0.0)
            .unwrap_or(high);
        if low >= 0.0 && high >= 20.0 * small && 5.0 * median < high {
            return Some(Self::by_ratio(small, high));
        }
        // Sturges' rule.
        let count = (1.0 + (values.len() as f64).log2()).clamp(4.0, 12.0);
        let span = [high - low, most - least, most.abs(), 1.0]
            .into_iter()
            .find(|&span| span > 0.0)?;
        let are_whole = values.iter().all(|value| value.fract() == 0.0);
        let width = round_above(span / count).max(f64::from(are_whole));
        let even = Self::of_width(width);
        if are_all && (most - least) / width <= MOST_FITTED {
            return Some(even);
        }
        let mut edges: Vec<_> = (even.index(low)..=even.index(high) + 1)
            .filter_map(|band| even.edge(band))
            .collect();
        edges.dedup();
        (edges.len() > 1).then_some(Self::Edges(edges))
    }

    /// Makes edges at 1, 2 and 5 times each power of ten. Past four powers, it takes the powers
    /// alone.
    fn by_ratio(small: f64, high: f64) -> Self {
        let [first, last] = [small, high].map(|value| value.log10().floor() as i32);
        let digits: &[f64] = if high / small <= 1e4 {
            &[1.0, 2.0, 5.0]
        } else {
            &[1.0]
        };
        let powers = (first..=last).step_by((last - first) as usize / 12 + 1);
        let edges = powers.flat_map(|power| {
            digits
                .iter()
                .map(move |digit| tidy(digit * 10_f64.powi(power)))
        });
        Self::Edges(
            edges
                .filter(|&edge| edge >= tidy(round_below(small)) && edge <= high)
                .collect(),
        )
    }

    /// Returns the parts of a band that has both edges. Whole numbers are told no finer than by
    /// ones.
    pub(crate) fn within(&self, band: i64, are_whole: bool) -> Option<Self> {
        let (low, high) = self.edge(band).zip(self.edge(band + 1))?;
        let even = Self::of_width(round_above((high - low) / 10.0).max(f64::from(are_whole)));
        let inner = (even.index(low) + 1..=even.index(high)).filter_map(|band| even.edge(band));
        let edges: Vec<_> = [low]
            .into_iter()
            .chain(inner.filter(|&edge| edge < high))
            .chain([high])
            .collect();
        (edges.len() > 2).then_some(Self::Edges(edges))
    }

    /// Returns the number of the band that holds the value.
    #[inline]
    pub(crate) fn index(&self, value: f64) -> i64 {
        match self {
            Self::Width { digits, scale } => {
                let nearest = (value * scale / digits).round().clamp(-1e18, 1e18);
                nearest as i64 - i64::from(nearest * digits / scale > value)
            }
            Self::Edges(edges) => edges.partition_point(|&edge| edge <= value) as i64,
        }
    }

    /// Returns the lower edge of a band.
    fn edge(&self, band: i64) -> Option<f64> {
        match self {
            Self::Width { digits, scale } => Some(band as f64 * digits / scale),
            Self::Edges(edges) => edges.get(usize::try_from(band - 1).ok()?).copied(),
        }
    }

    /// Names a band: `20-29` for whole numbers, else `0.1-0.5`, and `<0.1` or `2+` at the ends.
    fn label(&self, band: i64, are_whole: bool, format: &ColumnFormat) -> String {
        let unit = format.label_unit();
        match (self.edge(band), self.edge(band + 1)) {
            (Some(low), Some(high)) => {
                let last = if are_whole && low.fract() == 0.0 && high.fract() == 0.0 {
                    high - 1.0
                } else {
                    high
                };
                let joint = if low < 0.0 { " to " } else { "-" };
                if last == low {
                    format!("{low}{unit}")
                } else {
                    format!("{low}{joint}{last}{unit}")
                }
            }
            (Some(low), None) => format!("{low}{unit}+"),
            (None, high) => format!("<{}{unit}", high.unwrap_or_default()),
        }
    }

    /// Returns the band that has this label.
    pub(crate) fn labelled(&self, label: &str, format: &ColumnFormat) -> Option<i64> {
        let is_end = |&(at, character): &(usize, char)| {
            !(character.is_ascii_digit() || character == '.' || at == 0 && character == '-')
        };
        let low = label[..label
            .char_indices()
            .find(is_end)
            .map_or(label.len(), |(at, _)| at)]
            .parse();
        let band = low.map_or(0, |low| self.index(low));
        [true, false]
            .iter()
            .any(|&are_whole| self.label(band, are_whole, format) == label)
            .then_some(band)
    }

    /// Returns the filters that keep the records of a band.
    pub(crate) fn filters(&self, band: i64, column: usize, format: &ColumnFormat) -> Vec<Filter> {
        let bound = |(edge, relation): (Option<f64>, Relation)| {
            Some(Filter::new(
                column,
                relation,
                &format!("{}{}", edge?, format.label_unit()),
            ))
        };
        [
            (self.edge(band), Relation::AtLeast),
            (self.edge(band + 1), Relation::Below),
        ]
        .into_iter()
        .filter_map(bound)
        .collect()
    }

    /// Refuses a run of bands that is too long to draw.
    pub(super) fn check(&self, [first, last]: [i64; 2]) -> Result<(), ReadError> {
        if last.saturating_sub(first) < MOST_BANDS {
            Ok(())
        } else {
            Err(ReadError::new(format!(
                "--bins: a width of {} gives more than {MOST_BANDS} bands; give a larger one, \
                 edges, or only the column",
                self.text()
            )))
        }
    }

    /// Gives the keys their bands' labels and order, with what is no number last.
    pub(super) fn arrange(
        &self,
        draft: Draft,
        dimension: Dimension,
        keys: &Keys,
        keeps_empty: bool,
    ) -> Result<Draft, ReadError> {
        let seen: Vec<_> = (0..keys.labels.len())
            .map(|index| keys.band(index))
            .collect();
        let mut bands: Vec<_> = seen.iter().flatten().copied().collect();
        if let (Self::Edges(edges), true) = (self, keeps_empty) {
            bands.extend([1, edges.len() as i64 - 1]);
        }
        bands.sort_unstable();
        if let Some((&first, &last)) = bands.first().zip(bands.last())
            && keeps_empty
        {
            self.check([first, last])?;
            bands = (first..=last).collect();
        }
        let mut labels: Labels = bands
            .iter()
            .map(|&band| self.label(band, !keys.has_fractions, &keys.format))
            .collect();
        let place = |(band, key): (&Option<i64>, &str)| match band {
            Some(band) => bands.binary_search(band).ok(),
            None => {
                labels.push(key);
                Some(labels.len() - 1)
            }
        };
        let places: Vec<_> = seen.iter().zip(keys.labels.iter()).map(place).collect();
        check_size(labels.len(), draft.count(dimension.other()), 0, 0)?;
        Ok(draft.regrouped(dimension, labels, &places, None))
    }
}

impl Sample<'_> {
    /// Returns the numbers that a column has in the records that pass, or in all of them if none
    /// does.
    pub fn values(self, column: usize, filters: &[Filter]) -> Vec<f64> {
        let format = self.format(column);
        let conditions = Conditions::new(filters, self);
        let passing = self
            .records
            .iter()
            .filter(|&record| conditions.pass(record) == Ok(true));
        let values: Vec<f64> = passing
            .filter_map(|record| format.comparable(record.typed(column)).ok()?)
            .collect();
        if values.is_empty() && !filters.is_empty() {
            self.values(column, &[])
        } else {
            values
        }
    }

    pub fn bands(self, column: usize, filters: &[Filter]) -> Option<Bands> {
        Bands::fitting(self.values(column, filters), self.is_whole)
    }
}
