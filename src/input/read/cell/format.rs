//! How one column writes its values. Sums, conditions, bands and guesses all read a cell through
//! this.

use std::sync::Arc;

use super::durations::Durations;
use super::number::{self, Marks, Parsed};
use super::{Cell, CellType, units};
use crate::input::words::{Concept, Words};
use crate::input::{Decimal, ReadOptions, Suffixes};
use crate::time::ShortDuration;
use crate::time::duration::{self, Duration};

/// This many of a column's first values show its unit.
const TELLING_CELLS: usize = 40;
const OTHER_UNIT: &str =
    "is in another unit than other cells of its column; write them alike, or give --skip-bad";
const OTHER_MARK: &str =
    "has another decimal mark than was guessed from the first records; give --decimal";
const NO_UNIT: &str =
    "has no unit, among durations; write it as they are, or leave its row out with --where";

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct ColumnFormat {
    pub(crate) durations: Option<Durations>,
    /// The symbol that follows its numbers, as in `12.5 W`.
    pub(crate) unit: Option<&'static str>,
    /// The mark by which a number such as `1.250` is read, if the column has such numbers.
    pub(crate) guessed_mark: Option<Decimal>,
    /// The mark that an option gives, or that the first records show.
    pub(crate) known_mark: Option<Decimal>,
    short_durations: Option<ShortDuration>,
    suffixes: Option<Suffixes>,
    is_money: bool,
    /// The words and numbers that `--missing` names.
    missing: Option<Arc<[String]>>,
}

impl ColumnFormat {
    /// Learns all but the decimal mark from the column's first cells.
    pub(crate) fn learn<'a>(
        name: &str,
        cells: impl Iterator<Item = Cell<'a>> + Clone,
        is_beside_durations: bool,
        options: &ReadOptions,
    ) -> Self {
        let missing: Vec<_> = options
            .missing
            .iter()
            .map(|word| word.trim().to_owned())
            .collect();
        // A zero needs no unit, so it tells nothing.
        let is_telling = |cell: &Cell<'_>| {
            !matches!(cell.text, "" | "0" | "0.0") && !missing.iter().any(|word| word == cell.text)
        };
        let first = cells.filter(is_telling).take(TELLING_CELLS);

        // Beside bare numbers `250m` may be millions or thousandths, so it is refused.
        let is_bare = |cell: Cell<'_>| number::rough(cell.text).is_some_and(|number| number != 0.0);
        let unit = first
            .clone()
            .find_map(|cell| units::split(cell.text))
            .map(|(_, unit)| unit);
        let unit = unit.filter(|&unit| unit != "m" || !first.clone().any(is_bare));

        // `5 m` is metres, unless the name, another column or a cell such as `1h` says that it is
        // minutes.
        let is_minutes =
            is_beside_durations || Words::of(name).has_any(&[Concept::Duration, Concept::Time]);
        let durations = Durations::of(first.clone());
        let durations =
            durations.filter(|found| !found.is_doubtful() || unit.is_none() || is_minutes);

        let is_money = first
            .map(number::of)
            .any(|parsed| matches!(parsed, Parsed::Number { marks, .. } if marks.is_money));
        Self {
            durations,
            unit: unit.filter(|_| durations.is_none()),
            guessed_mark: None,
            known_mark: options.decimal,
            short_durations: options.short_durations,
            suffixes: options.suffixes,
            is_money,
            missing: (!missing.is_empty()).then(|| missing.into()),
        }
    }

    /// Returns whether `--missing` names anything, so that even a stored number must be looked at.
    #[inline]
    pub(crate) fn has_missing_words(&self) -> bool {
        self.missing.is_some()
    }

    /// Returns whether a plain number means just itself in this column.
    #[inline]
    pub(crate) fn is_ordinary(&self) -> bool {
        self.durations.is_none() && self.missing.is_none()
    }

    /// Reads a cell under both decimal marks. A duration comes as its hours.
    #[inline(always)]
    pub(crate) fn parse(&self, cell: Cell<'_>) -> Parsed {
        let parsed = number::of(cell);
        let is_ordinary = self.is_ordinary() && cell.kind != CellType::Duration;
        if is_ordinary && matches!(parsed, Parsed::Number { .. }) {
            return parsed;
        }
        self.parse_unusual(cell, parsed)
    }

    fn parse_unusual(&self, cell: Cell<'_>, parsed: Parsed) -> Parsed {
        if self.is_missing(cell.text) {
            return Parsed::Missing;
        }
        let has_durations = self.durations.is_some();
        if (has_durations || cell.kind == CellType::Duration)
            && let Some(duration) = duration::parse(cell.text)
        {
            let hours = duration.hours(self.short_durations());
            let marks = Marks {
                is_negative: hours < 0.0,
                is_short_duration: matches!(duration, Duration::Short(_)),
                ..Marks::default()
            };
            let size = Some(hours.abs());
            return Parsed::Number {
                point: size,
                comma: size,
                marks,
            };
        }
        match parsed {
            Parsed::Number { point, comma, .. }
                if has_durations && cell.kind == CellType::Text && point.or(comma) != Some(0.0) =>
            {
                Parsed::Refused(NO_UNIT)
            }
            Parsed::Text => match units::split(cell.text) {
                Some((text, unit)) if self.unit == Some(unit) => number::of(Cell { text, ..cell }),
                Some(_) => Parsed::Refused(OTHER_UNIT),
                None => Parsed::Text,
            },
            parsed => parsed,
        }
    }

    /// Returns whether `--missing` names the text. `--missing 999` also means `999.0`, as programs
    /// write it.
    fn is_missing(&self, text: &str) -> bool {
        let is_zero_fraction = |rest: &str| {
            rest.strip_prefix('.')
                .is_some_and(|digits| matches!(digits, "0" | "00"))
        };
        let is_named = |word: &String| {
            text.strip_prefix(word.as_str())
                .is_some_and(|rest| rest.is_empty() || is_zero_fraction(rest))
        };
        self.missing
            .as_ref()
            .is_some_and(|words| words.iter().any(is_named))
    }

    /// Returns the meaning of `12:30` in this column.
    pub(crate) fn short_durations(&self) -> ShortDuration {
        let guessed = self.durations.map(|durations| durations.short);
        self.short_durations
            .or(guessed)
            .unwrap_or(ShortDuration::HoursMinutes)
    }

    /// Returns what a number's suffix multiplies its digits by.
    pub(crate) fn factor(&self, marks: Marks) -> f64 {
        let usual = if marks.is_money {
            Suffixes::Decimal
        } else {
            Suffixes::Binary
        };
        marks
            .suffix
            .map_or(1.0, |suffix| suffix.factor(self.suffixes.unwrap_or(usual)))
    }

    /// Returns the signed value of a cell, if it has one. It is an error if the cell is a number
    /// that cannot be compared with the others of its column.
    #[inline]
    pub(crate) fn value(&self, cell: Cell<'_>) -> Result<Option<f64>, &'static str> {
        match self.parse(cell) {
            Parsed::Number {
                point,
                comma,
                marks,
            } => {
                let (preferred, other) = match self.known_mark.or(self.guessed_mark) {
                    Some(Decimal::Comma) => (comma, point),
                    _ => (point, comma),
                };
                if preferred.is_none() && self.guessed_mark.is_some() {
                    return Err(OTHER_MARK);
                }
                Ok(preferred.or(other).map(|digits| self.signed(digits, marks)))
            }
            Parsed::Small => Ok(Some(0.0)),
            Parsed::Refused(OTHER_UNIT) => Err(OTHER_UNIT),
            _ => Ok(None),
        }
    }

    /// Returns the cell's value as conditions and bands give it, which for a duration is in
    /// seconds.
    #[inline]
    pub(crate) fn comparable(&self, cell: Cell<'_>) -> Result<Option<f64>, &'static str> {
        let value = self.value(cell)?;
        Ok(if self.durations.is_some() {
            value.map(seconds)
        } else {
            value
        })
    }

    /// Returns the value of a number that was typed in an option. Beside `$2M`, `2M` is two
    /// million.
    pub(crate) fn typed_number(&self, digits: f64, marks: Marks) -> f64 {
        let is_money = marks.is_money || self.is_money;
        self.signed(digits, Marks { is_money, ..marks })
    }

    #[inline]
    fn signed(&self, digits: f64, marks: Marks) -> f64 {
        let size = digits * self.factor(marks);
        if marks.is_negative { -size } else { size }
    }

    /// Returns the unit that follows a comparable value in a label.
    pub(crate) fn label_unit(&self) -> &'static str {
        if self.durations.is_some() { "s" } else { "" }
    }
}

/// Turns hours into seconds, to the nanosecond.
pub(crate) fn seconds(hours: f64) -> f64 {
    (hours * 3.6e12).round() / 1e9
}
