//! What the cells of each column turned out to be.

mod conclusion;

pub(in crate::input) use conclusion::Tallies;

use super::durations::Durations;
use super::markers::Markers;
use super::number::{self, Marks, Parsed, Suffix};
use super::units;
use crate::input::read::cell::{Cell, Type};
use crate::input::words::{Concept, Words};
use crate::input::{Decimal, Negative, ReadOptions, Suffixes};
use crate::support::text::clip;
use crate::time::{
    ShortDuration,
    duration::{self, Duration},
};

/// The cells that are counted apart.
#[derive(Clone, Copy)]
enum Kind {
    Word,
    Refused,
    Negative,
    Small,
    Flagged,
    Unit,
    OpenSuffix,
    /// Like `3 MiB`.
    Size,
    OnlyPoint,
    OnlyComma,
    /// Like `1.250` and like `1,250`: a number under either convention.
    EitherPoint,
    EitherComma,
    /// Like `12:30`, in a column of durations.
    ShortDuration,
}

/// How many cells of some kind there were, and the first of them with its line.
#[derive(Default, Clone)]
struct Seen {
    count: usize,
    first: Option<Box<(u64, String)>>,
}

impl Seen {
    fn absorb(&mut self, other: Self) {
        self.count += other.count;
        self.first = self.first.take().into_iter().chain(other.first).min();
    }
}

#[derive(Default, Clone)]
pub(in crate::input) struct Tally {
    pub name: String,
    numbers: usize,
    zeros: usize,
    missing: usize,
    seen: [Seen; 13],
    markers: Markers,
    /// Whether a number such as 980 has come, beside which `1.250` is likelier 1250 than 1.25.
    has_hundreds: bool,
    /// The decimal mark that earlier cells, which another tally read, have shown.
    known_mark: Option<Decimal>,
    pub durations: Option<Durations>,
    /// What follows its numbers, as in `12.5 W`.
    unit: Option<&'static str>,
    /// The words that the sample has shown to mean "no value".
    believed: Vec<String>,
    refusal: &'static str,
    /// The first records have only negative values, which are then drawn by their size.
    is_negative: bool,
}

impl Tally {
    /// The first cells tell whether the column holds durations, or numbers with a unit after them.
    pub fn new<'a>(
        name: &str,
        first: impl Iterator<Item = Cell<'a>> + Clone,
        is_beside_durations: bool,
    ) -> Self {
        let first = first.filter(|cell| !cell.text.is_empty()).take(40);
        let unit = first
            .clone()
            .find_map(|cell| units::split(cell.text))
            .map(|(_, unit)| unit);
        // Beside bare numbers `250m` may be millions or thousandths, so it is refused.
        let is_bare = |cell: Cell<'_>| number::rough(cell.text).is_some_and(|number| number != 0.0);
        let unit = unit.filter(|&unit| unit != "m" || !first.clone().any(is_bare));
        // `5 m` is metres, unless the name, another column or a cell such as `1h` says that it is minutes.
        let is_minutes =
            is_beside_durations || Words::of(name).has_any(&[Concept::Duration, Concept::Time]);
        let durations =
            Durations::of(first).filter(|it| !it.is_doubtful() || unit.is_none() || is_minutes);
        Self {
            name: name.to_owned(),
            durations,
            unit: unit.filter(|_| durations.is_none()),
            ..Self::default()
        }
    }

    /// With what these cells show of how the column is written, though none of them is counted.
    pub fn informed_by<'a>(
        mut self,
        cells: impl Iterator<Item = (Cell<'a>, u64)>,
        options: &ReadOptions,
    ) -> Self {
        let mut all = self.clone();
        cells.for_each(|(cell, line)| _ = all.read(cell, line, options));
        let shown = Vec::from_iter(
            [Kind::OnlyPoint, Kind::OnlyComma]
                .into_iter()
                .filter(|&kind| all.count(kind) > 0),
        );
        if let [kind] = shown[..] {
            self.seen[kind as usize] = all.seen[kind as usize].clone();
        }
        let believed = all
            .markers
            .0
            .iter()
            .filter(|marker| marker.is_believed(all.numbers));
        self.believed = believed.map(|marker| marker.word.clone()).collect();
        (self.has_hundreds, self.is_negative) = (all.has_hundreds, all.positives() == 0);
        self
    }

    /// For later cells of the same column.
    pub fn sibling(&self) -> Self {
        let Self {
            durations,
            unit,
            is_negative,
            ..
        } = *self;
        Self {
            name: self.name.clone(),
            durations,
            unit,
            is_negative,
            believed: self.believed.clone(),
            known_mark: self.mark(),
            ..Self::default()
        }
    }

    #[inline]
    fn mark(&self) -> Option<Decimal> {
        let shown = [
            (Kind::OnlyPoint, Decimal::Point),
            (Kind::OnlyComma, Decimal::Comma),
        ]
        .into_iter()
        .find(|&(kind, _)| self.count(kind) > 0);
        self.known_mark.or(shown.map(|(_, mark)| mark))
    }

    fn count(&self, kind: Kind) -> usize {
        self.seen[kind as usize].count
    }

    #[inline]
    fn add(&mut self, kind: Kind, line: u64, text: &str) {
        let seen = &mut self.seen[kind as usize];
        seen.count += 1;
        seen.first
            .get_or_insert_with(|| Box::new((line, clip(text, 40))));
    }

    /// The cell's size with a decimal point and with a decimal comma, unless it has no value. They differ
    /// only while the column has not shown which it uses.
    #[inline(always)]
    pub fn read(&mut self, cell: Cell<'_>, line: u64, options: &ReadOptions) -> Option<[f64; 2]> {
        let (parsed, text) = (number::of(cell), cell.text);
        // The fast path for ordinary numbers, with the same result as `read_slowly`.
        if let Parsed::Number {
            point: Some(point),
            comma,
            marks,
        } = parsed
            && comma.map_or(options.decimal != Some(Decimal::Comma), |comma| {
                comma == point
            })
            && marks == Marks::default()
            && self.durations.is_none()
        {
            if comma.is_none() {
                self.add(Kind::OnlyPoint, line, text);
            }
            self.has_hundreds |= (100.0..1000.0).contains(&point);
            return Some(self.counted(point));
        }
        self.read_slowly(parsed, cell, line, options)
    }

    /// Why the cell would be refused, if it would.
    pub fn complaint(&self, cell: Cell<'_>, options: &ReadOptions) -> Option<&'static str> {
        let takes_negatives = options
            .negative
            .map_or(self.is_negative, |policy| policy != Negative::Error);
        match number::of(cell) {
            _ if self.durations.is_some() && duration::parse(cell.text).is_some() => None,
            Parsed::Text
                if units::split(cell.text).is_some_and(|(_, unit)| Some(unit) == self.unit) =>
            {
                None
            }
            Parsed::Text
                if !options
                    .missing
                    .iter()
                    .chain(&self.believed)
                    .any(|word| word.trim() == cell.text) =>
            {
                Some("is not a number")
            }
            Parsed::Refused(why) => Some(why),
            Parsed::Number { marks, .. } if marks.is_negative && !takes_negatives => {
                Some("is negative")
            }
            _ => None,
        }
    }

    /// As `read`, for a value that its format holds as a number.
    #[inline(always)]
    pub fn take(&mut self, number: f64, line: u64, options: &ReadOptions) -> Option<[f64; 2]> {
        if crate::table::WEIGHT_RANGE.contains(&number) {
            return Some(self.counted(number));
        }
        self.read(
            Cell {
                text: &crate::support::text::exact(number),
                kind: Type::Number,
            },
            line,
            options,
        )
    }

    /// Counts values that were summed without it, all of them in the range of weights.
    pub fn count_weights(&mut self, count: usize) {
        self.numbers += count;
    }

    #[inline]
    fn counted(&mut self, value: f64) -> [f64; 2] {
        (self.numbers, self.zeros) = (self.numbers + 1, self.zeros + usize::from(value == 0.0));
        [value; 2]
    }

    fn read_slowly(
        &mut self,
        parsed: Parsed,
        Cell { text, kind }: Cell<'_>,
        line: u64,
        options: &ReadOptions,
    ) -> Option<[f64; 2]> {
        if (self.durations.is_some() || kind == Type::Duration)
            && let Some(duration) = duration::parse(text)
        {
            let guessed = self
                .durations
                .map_or(ShortDuration::HoursMinutes, |durations| durations.short);
            if matches!(duration, Duration::Short(_)) && options.short_durations.is_none() {
                self.add(Kind::ShortDuration, line, text);
            }
            let hours = duration.hours(options.short_durations.unwrap_or(guessed));
            let factor = self.factor(
                Marks {
                    is_negative: hours < 0.0,
                    ..Marks::default()
                },
                text,
                line,
                options,
            );
            return Some(self.counted(hours.abs()).map(|hours| hours * factor));
        }
        match parsed {
            Parsed::Number { point, comma, .. }
                if self.durations.is_some() && kind == Type::Text && point.or(comma) != Some(0.0) =>
            {
                self.refuse(
                    "has no unit, among durations; write it as they are, or leave its row out with --where",
                    line,
                    text,
                )
            }
            Parsed::Number { point, comma, marks } => {
                let factor = self.factor(marks, text, line, options);
                return Some(self.settle(point, comma, text, line, options.decimal).map(|value| value * factor));
            }
            Parsed::Refused(why) => self.refuse(why, line, text),
            Parsed::Missing => self.missing += 1,
            Parsed::Small => {
                self.add(Kind::Small, line, text);
                return Some([0.0; 2]);
            }
            Parsed::Text if let Some((digits, unit)) = units::split(text) => match self.unit {
                Some(own) if own == unit => return self.read(Cell { text: digits, kind }, line, options),
                _ => self.refuse(
                    "is in another unit than other cells of its column; write them alike, or give --skip-bad",
                    line,
                    text,
                ),
            },
            Parsed::Text if options.missing.iter().any(|word| word.trim() == text) => self.missing += 1,
            Parsed::Text if options.missing.is_empty() && self.markers.add(text, 1, line) => {}
            Parsed::Text => self.add(Kind::Word, line, text),
        }
        None
    }

    fn refuse(&mut self, why: &'static str, line: u64, text: &str) {
        if self.count(Kind::Refused) == 0 {
            self.refusal = why;
        }
        self.add(Kind::Refused, line, text);
    }

    /// What the marks multiply the digits by.
    fn factor(&mut self, marks: Marks, text: &str, line: u64, options: &ReadOptions) -> f64 {
        let suffixes = options
            .suffixes
            .or(marks.is_money.then_some(Suffixes::Decimal));
        let is_open =
            suffixes.is_none() && matches!(marks.suffix, Some(Suffix::Either(_) | Suffix::B));
        if is_open && marks.suffix == Some(Suffix::B) && text.contains('.') {
            self.refuse(
                "is no whole number of bytes; if B means billions, give --suffixes 1000",
                line,
                text,
            );
        }
        let has_unit = marks.is_money || marks.is_percent;
        for (has, kind) in [
            (marks.is_negative, Kind::Negative),
            (marks.is_flagged, Kind::Flagged),
            (has_unit, Kind::Unit),
            (is_open, Kind::OpenSuffix),
            (
                marks.suffix.is_some() && units::of_cell(text) == Some("bytes"),
                Kind::Size,
            ),
        ] {
            if has {
                self.add(kind, line, text);
            }
        }
        let sign = match options.negative.filter(|_| marks.is_negative) {
            Some(Negative::Zero) => 0.0,
            Some(Negative::Net) => -1.0,
            _ => 1.0,
        };
        sign * marks.suffix.map_or(1.0, |suffix| {
            suffix.factor(suffixes.unwrap_or(Suffixes::Binary))
        })
    }

    fn settle(
        &mut self,
        point: Option<f64>,
        comma: Option<f64>,
        text: &str,
        line: u64,
        decimal: Option<Decimal>,
    ) -> [f64; 2] {
        (self.numbers, self.zeros) = (
            self.numbers + 1,
            self.zeros + usize::from(point.or(comma) == Some(0.0)),
        );
        let point = point.filter(|_| decimal != Some(Decimal::Comma));
        let (kind, values) = match (point, comma.filter(|_| decimal != Some(Decimal::Point))) {
            (Some(point), Some(comma)) if point == comma || self.mark() == Some(Decimal::Point) => {
                return [point; 2];
            }
            (Some(_), Some(comma)) if self.mark() == Some(Decimal::Comma) => return [comma; 2],
            (Some(point), Some(comma)) => (
                if point < comma {
                    Kind::EitherPoint
                } else {
                    Kind::EitherComma
                },
                [point, comma],
            ),
            (Some(point), None) => (Kind::OnlyPoint, [point; 2]),
            (None, Some(comma)) => (Kind::OnlyComma, [comma; 2]),
            (None, None) => {
                self.refuse(
                    "does not fit --decimal; try the other, or neither",
                    line,
                    text,
                );
                return [0.0; 2];
            }
        };
        self.add(kind, line, text);
        values
    }

    /// Adds the tally of later cells of the same column.
    pub fn absorb(&mut self, later: Self) {
        if self.count(Kind::Refused) == 0 {
            self.refusal = later.refusal;
        }
        (self.numbers, self.zeros, self.missing) = (
            self.numbers + later.numbers,
            self.zeros + later.zeros,
            self.missing + later.missing,
        );
        self.has_hundreds |= later.has_hundreds;
        for (seen, later) in self.seen.iter_mut().zip(later.seen) {
            seen.absorb(later);
        }
        for marker in later.markers.0 {
            if !self.markers.add(&marker.word, marker.count, marker.line) {
                self.seen[Kind::Word as usize].absorb(Seen {
                    count: marker.count,
                    first: Some(Box::new((marker.line, marker.word))),
                });
            }
        }
    }

    /// A column that is mostly words is text. In one that is mostly numbers, the words are errors.
    pub fn is_text(&self) -> bool {
        self.count(Kind::Word) + self.markers.count() > 3 * self.numbers
    }

    pub fn is_empty(&self) -> bool {
        self.numbers + self.count(Kind::Refused) + self.count(Kind::Small) + self.count(Kind::Word)
            == 0
    }

    /// Whether its values are bytes, as those are whose suffixes count in powers of 1024.
    pub fn are_sizes(&self) -> bool {
        self.count(Kind::Size) + self.count(Kind::OpenSuffix) > 0
    }

    pub fn negatives(&self) -> usize {
        self.count(Kind::Negative)
    }

    pub fn positives(&self) -> usize {
        self.numbers - self.zeros - self.negatives()
    }
}
