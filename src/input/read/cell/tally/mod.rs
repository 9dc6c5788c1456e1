//! What the cells of each column turned out to be.

mod conclusion;

use crate::input::Position;
pub(crate) use conclusion::Tallies;

use super::format::ColumnFormat;
use super::missing_words::MissingWords;
use super::number;
use super::number::{Marks, Parsed, Suffix};
use super::units;
use crate::input::read::cell::{Cell, CellType};
use crate::input::{Decimal, Negative, ReadOptions};
use crate::support::text::clip;

/// The cells that are counted apart.
#[derive(Clone, Copy)]
enum CellKind {
    Word,
    Refused,
    Negative,
    Small,
    Flagged,
    Unit,
    OpenSuffix,
    /// A size in bytes, such as `3 MiB`.
    Size,
    OnlyPoint,
    OnlyComma,
    /// A number under either convention, such as `1.250`. `EitherComma` is one such as `1,250`.
    EitherPoint,
    EitherComma,
    /// A value such as `12:30`, in a column of durations.
    ShortDuration,
}

/// How many cells of some kind there were, and the first of them with its line.
#[derive(Default, Clone)]
struct Seen {
    count: usize,
    first: Option<Box<(Position, String)>>,
}

impl Seen {
    fn absorb(&mut self, other: Self) {
        self.count += other.count;
        self.first = self.first.take().into_iter().chain(other.first).min();
    }
}

#[derive(Default, Clone)]
pub(crate) struct Tally {
    pub name: String,
    numbers: usize,
    zeros: usize,
    missing: usize,
    seen: [Seen; 13],
    missing_words: MissingWords,
    /// Whether a number such as 980 has come, beside which `1.250` is likelier 1250 than 1.25.
    has_hundreds: bool,
    /// The decimal mark that earlier cells, which another tally read, have shown.
    known_mark: Option<Decimal>,
    pub format: ColumnFormat,
    /// The words that the sample has shown to mean "no value".
    believed: Vec<String>,
    refusal: &'static str,
    /// The first records have only negative values, which are then drawn by their size.
    is_negative: bool,
}

impl Tally {
    pub fn new(name: String, format: ColumnFormat) -> Self {
        Self {
            name,
            format,
            ..Self::default()
        }
    }

    /// Takes over what another tally of the column shows of how it is written, but none of its
    /// counts.
    pub fn informed_by(mut self, all: &Self) -> Self {
        let shown: Vec<_> = [CellKind::OnlyPoint, CellKind::OnlyComma]
            .into_iter()
            .filter(|&kind| all.count(kind) > 0)
            .collect();
        if let [kind] = shown[..] {
            self.seen[kind as usize] = all.seen[kind as usize].clone();
        }
        let believed = all
            .missing_words
            .0
            .iter()
            .filter(|missing_word| missing_word.is_believed(all.numbers));
        self.believed = believed
            .map(|missing_word| missing_word.word.clone())
            .collect();
        self.has_hundreds = all.has_hundreds;
        self.is_negative = all.positives() == 0;
        self
    }

    /// Returns an empty tally for later cells of the same column.
    pub fn sibling(&self) -> Self {
        Self {
            name: self.name.clone(),
            format: self.format.clone(),
            is_negative: self.is_negative,
            believed: self.believed.clone(),
            known_mark: self.mark(),
            ..Self::default()
        }
    }

    /// Returns whether it has numbers such as `1.250`, which came before any that showed the
    /// decimal mark.
    pub fn has_ambiguous_numbers(&self) -> bool {
        self.count(CellKind::EitherPoint) + self.count(CellKind::EitherComma) > 0
    }

    /// Returns the decimal mark that its cells have shown.
    #[inline]
    pub fn mark(&self) -> Option<Decimal> {
        let shown = [
            (CellKind::OnlyPoint, Decimal::Point),
            (CellKind::OnlyComma, Decimal::Comma),
        ]
        .into_iter()
        .find(|&(kind, _)| self.count(kind) > 0);
        self.known_mark.or(shown.map(|(_, mark)| mark))
    }

    fn count(&self, kind: CellKind) -> usize {
        self.seen[kind as usize].count
    }

    #[inline]
    fn add(&mut self, kind: CellKind, position: Position, text: &str) {
        let seen = &mut self.seen[kind as usize];
        seen.count += 1;
        seen.first
            .get_or_insert_with(|| Box::new((position, clip(text, 40))));
    }

    /// Returns the cell's size with a decimal point and with a decimal comma, unless it has no
    /// value. They differ only while the column has not shown which it uses.
    #[inline(always)]
    pub fn read(
        &mut self,
        cell: Cell<'_>,
        position: Position,
        options: &ReadOptions,
    ) -> Option<[f64; 2]> {
        // Building a `Parsed` for each plain number would take a fifth of the time.
        if self.format.is_ordinary()
            && let Some(plain) = number::parse_plain(cell.text)
        {
            let is_sure = cell.kind == CellType::Number
                || cell.kind == CellType::Text && plain.decimals.is_none();
            let shows_point = !is_sure
                && cell.kind == CellType::Text
                && !plain.may_be_thousands
                && options.decimal != Some(Decimal::Comma);
            if shows_point {
                self.add(CellKind::OnlyPoint, position, cell.text);
            }
            if is_sure || shows_point {
                self.has_hundreds |= (100.0..1000.0).contains(&plain.value);
                return Some(self.counted(plain.value));
            }
        }
        self.read_any(cell, position, options)
    }

    #[inline(never)]
    fn read_any(
        &mut self,
        cell: Cell<'_>,
        position: Position,
        options: &ReadOptions,
    ) -> Option<[f64; 2]> {
        let parsed = self.format.parse(cell);
        let text = cell.text;
        if let Parsed::Number {
            point: Some(point),
            comma,
            marks,
        } = parsed
            && comma.map_or(options.decimal != Some(Decimal::Comma), |comma| {
                comma == point
            })
            && marks == Marks::default()
        {
            if comma.is_none() {
                self.add(CellKind::OnlyPoint, position, text);
            }
            self.has_hundreds |= (100.0..1000.0).contains(&point);
            return Some(self.counted(point));
        }
        self.read_slowly(parsed, text, position, options)
    }

    /// Says why the cell would be refused, if it would.
    pub fn complaint(&self, cell: Cell<'_>, options: &ReadOptions) -> Option<&'static str> {
        let takes_negatives = options
            .negative
            .map_or(self.is_negative, |policy| policy != Negative::Error);
        match self.format.parse(cell) {
            Parsed::Text if !self.believed.iter().any(|word| word == cell.text) => {
                Some("is not a number")
            }
            Parsed::Refused(why) => Some(why),
            Parsed::Number { marks, .. } if marks.is_negative && !takes_negatives => {
                Some("is negative")
            }
            _ => None,
        }
    }

    /// Works as `read`, for a value that its format holds as a number.
    #[inline(always)]
    pub fn take(
        &mut self,
        number: f64,
        position: Position,
        options: &ReadOptions,
    ) -> Option<[f64; 2]> {
        if crate::table::WEIGHT_RANGE.contains(&number) && !self.format.has_missing_words() {
            return Some(self.counted(number));
        }
        self.read(
            Cell {
                text: &crate::support::text::exact(number),
                kind: CellType::Number,
            },
            position,
            options,
        )
    }

    /// Counts values that were summed without it, all of them in the range of weights.
    pub fn count_weights(&mut self, count: usize) {
        self.numbers += count;
    }

    #[inline]
    fn counted(&mut self, value: f64) -> [f64; 2] {
        self.numbers += 1;
        self.zeros += usize::from(value == 0.0);
        [value; 2]
    }

    fn read_slowly(
        &mut self,
        parsed: Parsed,
        text: &str,
        position: Position,
        options: &ReadOptions,
    ) -> Option<[f64; 2]> {
        match parsed {
            Parsed::Number {
                point,
                comma,
                marks,
            } => {
                let factor = self.factor(marks, text, position, options);
                let digits = self.settle(point, comma, text, position, options.decimal);
                return Some(digits.map(|value| value * factor));
            }
            Parsed::Refused(why) => self.refuse(why, position, text),
            Parsed::Missing => self.missing += 1,
            Parsed::Small => {
                self.add(CellKind::Small, position, text);
                return Some([0.0; 2]);
            }
            Parsed::Text
                if options.missing.is_empty() && self.missing_words.add(text, 1, position) => {}
            Parsed::Text => self.add(CellKind::Word, position, text),
        }
        None
    }

    fn refuse(&mut self, why: &'static str, position: Position, text: &str) {
        if self.count(CellKind::Refused) == 0 {
            self.refusal = why;
        }
        self.add(CellKind::Refused, position, text);
    }

    /// Returns what the marks multiply the digits by.
    fn factor(
        &mut self,
        marks: Marks,
        text: &str,
        position: Position,
        options: &ReadOptions,
    ) -> f64 {
        let is_open = options.suffixes.is_none()
            && !marks.is_money
            && matches!(marks.suffix, Some(Suffix::Either(_) | Suffix::B));
        if is_open && marks.suffix == Some(Suffix::B) && text.contains('.') {
            self.refuse(
                "is no whole number of bytes; if B means billions, give --suffixes 1000",
                position,
                text,
            );
        }
        let has_unit = marks.is_money || marks.is_percent;
        for (has, kind) in [
            (marks.is_negative, CellKind::Negative),
            (marks.is_flagged, CellKind::Flagged),
            (has_unit, CellKind::Unit),
            (
                marks.is_short_duration && options.short_durations.is_none(),
                CellKind::ShortDuration,
            ),
            (is_open, CellKind::OpenSuffix),
            (
                marks.suffix.is_some() && units::of_cell(text) == Some("bytes"),
                CellKind::Size,
            ),
        ] {
            if has {
                self.add(kind, position, text);
            }
        }
        let sign = match options.negative.filter(|_| marks.is_negative) {
            Some(Negative::Zero) => 0.0,
            Some(Negative::Net) => -1.0,
            _ => 1.0,
        };
        sign * self.format.factor(marks)
    }

    fn settle(
        &mut self,
        point: Option<f64>,
        comma: Option<f64>,
        text: &str,
        position: Position,
        decimal: Option<Decimal>,
    ) -> [f64; 2] {
        self.numbers += 1;
        self.zeros += usize::from(point.or(comma) == Some(0.0));
        if let Some(value) = point
            && point == comma
        {
            return [value; 2];
        }
        let point = point.filter(|_| decimal != Some(Decimal::Comma));
        let (kind, values) = match (point, comma.filter(|_| decimal != Some(Decimal::Point))) {
            (Some(point), Some(_)) if self.mark() == Some(Decimal::Point) => {
                return [point; 2];
            }
            (Some(_), Some(comma)) if self.mark() == Some(Decimal::Comma) => return [comma; 2],
            (Some(point), Some(comma)) => (
                if point < comma {
                    CellKind::EitherPoint
                } else {
                    CellKind::EitherComma
                },
                [point, comma],
            ),
            (Some(point), None) => (CellKind::OnlyPoint, [point; 2]),
            (None, Some(comma)) => (CellKind::OnlyComma, [comma; 2]),
            (None, None) => {
                self.refuse(
                    "does not fit --decimal; try the other, or neither",
                    position,
                    text,
                );
                return [0.0; 2];
            }
        };
        self.add(kind, position, text);
        values
    }

    /// Adds the tally of later cells of the same column.
    pub fn absorb(&mut self, later: Self) {
        if self.count(CellKind::Refused) == 0 {
            self.refusal = later.refusal;
        }
        self.numbers += later.numbers;
        self.zeros += later.zeros;
        self.missing += later.missing;
        self.has_hundreds |= later.has_hundreds;
        for (seen, later) in self.seen.iter_mut().zip(later.seen) {
            seen.absorb(later);
        }
        for missing_word in later.missing_words.0 {
            if !self.missing_words.add(
                &missing_word.word,
                missing_word.count,
                missing_word.position,
            ) {
                self.seen[CellKind::Word as usize].absorb(Seen {
                    count: missing_word.count,
                    first: Some(Box::new((missing_word.position, missing_word.word))),
                });
            }
        }
    }

    /// Returns whether the column is mostly words. In one that is mostly numbers, the words are
    /// errors.
    pub fn is_text(&self) -> bool {
        self.count(CellKind::Word) + self.missing_words.count() > 3 * self.numbers
    }

    pub fn is_empty(&self) -> bool {
        self.numbers
            + self.count(CellKind::Refused)
            + self.count(CellKind::Small)
            + self.count(CellKind::Word)
            == 0
    }

    /// Returns whether its values are bytes, as those are whose suffixes count in powers of 1024.
    pub fn are_sizes(&self) -> bool {
        self.count(CellKind::Size) + self.count(CellKind::OpenSuffix) > 0
    }

    pub fn negatives(&self) -> usize {
        self.count(CellKind::Negative)
    }

    pub fn positives(&self) -> usize {
        self.numbers - self.zeros - self.negatives()
    }
}
