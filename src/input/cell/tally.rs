//! What the cells of each column turned out to be, and what that says about the whole file.

use super::number::{self, Cell, Marks, Suffix};
use crate::input::notice::{Cure, Notices, Rank};
use crate::input::{Decimal, Negative, ReadError, ReadOptions, Suffixes};
use crate::support::text::{clip, counted, quoted};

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
    OnlyPoint,
    OnlyComma,
    /// Like `1.250` and like `1,250`: a number under either convention.
    EitherPoint,
    EitherComma,
}

/// How many cells of some kind there were, and the first of them with its line.
#[derive(Default, Clone)]
struct Seen {
    count: usize,
    first: Option<Box<(u64, String)>>,
}

#[derive(Default, Clone)]
pub(in crate::input) struct Tally {
    pub name: String,
    numbers: usize,
    zeros: usize,
    missing: usize,
    seen: [Seen; 11],
    refusal: &'static str,
}

/// A cell of some kind, and its column.
struct Example<'a> {
    line: u64,
    text: &'a str,
    tally: &'a Tally,
}

impl Example<'_> {
    fn error(&self, complaint: &str) -> ReadError {
        ReadError::in_cell(self.line, &self.tally.name, format!("{} {complaint}", quoted(self.text)))
    }

    fn place(&self) -> String {
        format!("{} on line {}", quoted(self.text), self.line)
    }
}

impl Tally {
    pub fn new(name: &str) -> Self {
        Self { name: name.to_owned(), ..Self::default() }
    }

    fn count(&self, kind: Kind) -> usize {
        self.seen[kind as usize].count
    }

    fn add(&mut self, kind: Kind, line: u64, text: &str) {
        let seen = &mut self.seen[kind as usize];
        seen.count += 1;
        seen.first.get_or_insert_with(|| Box::new((line, clip(text, 40))));
    }

    /// The cell's size with a decimal point and with a decimal comma. They differ only while the
    /// column has not shown which it uses.
    #[inline]
    pub fn read(&mut self, text: &str, line: u64, options: &ReadOptions) -> [f64; 2] {
        let cell = number::parse(text);
        // What `settle` would make of nearly every cell, sooner.
        if let Cell::Number { point: Some(point), comma, marks } = cell
            && comma.map_or(options.decimal != Some(Decimal::Comma), |comma| comma == point)
            && marks == Marks::default()
        {
            if comma.is_none() {
                self.add(Kind::OnlyPoint, line, text);
            }
            (self.numbers, self.zeros) = (self.numbers + 1, self.zeros + usize::from(point == 0.0));
            return [point; 2];
        }
        match cell {
            Cell::Number { point, comma, marks } => {
                let factor = self.factor(marks, text, line, options);
                return self.settle(point, comma, text, line, options.decimal).map(|value| value * factor);
            }
            Cell::Refused(why) => self.refuse(why, line, text),
            Cell::Missing => self.missing += 1,
            Cell::Small => self.add(Kind::Small, line, text),
            Cell::Text => self.add(Kind::Word, line, text),
        }
        [0.0; 2]
    }

    fn refuse(&mut self, why: &'static str, line: u64, text: &str) {
        if self.count(Kind::Refused) == 0 {
            self.refusal = why;
        }
        self.add(Kind::Refused, line, text);
    }

    /// What the marks multiply the digits by.
    fn factor(&mut self, marks: Marks, text: &str, line: u64, options: &ReadOptions) -> f64 {
        let suffixes = options.suffixes.or(marks.is_money.then_some(Suffixes::Decimal));
        let is_open = suffixes.is_none() && matches!(marks.suffix, Some(Suffix::Either(_) | Suffix::B));
        if is_open && marks.suffix == Some(Suffix::B) && text.contains('.') {
            self.refuse("is no whole number of bytes; if B means billions, give --suffixes 1000", line, text);
        }
        let has_unit = marks.is_money || marks.is_percent;
        for (has, kind) in [
            (marks.is_negative, Kind::Negative),
            (marks.is_flagged, Kind::Flagged),
            (has_unit, Kind::Unit),
            (is_open, Kind::OpenSuffix),
        ] {
            if has {
                self.add(kind, line, text);
            }
        }
        match marks.suffix {
            _ if marks.is_negative && options.negative == Some(Negative::Zero) => 0.0,
            Some(suffix) => suffix.factor(suffixes.unwrap_or(Suffixes::Binary)),
            None => 1.0,
        }
    }

    fn settle(
        &mut self,
        point: Option<f64>,
        comma: Option<f64>,
        text: &str,
        line: u64,
        decimal: Option<Decimal>,
    ) -> [f64; 2] {
        (self.numbers, self.zeros) = (self.numbers + 1, self.zeros + usize::from(point.or(comma) == Some(0.0)));
        let point = point.filter(|_| decimal != Some(Decimal::Comma));
        let (kind, values) = match (point, comma.filter(|_| decimal != Some(Decimal::Point))) {
            (Some(point), Some(comma)) if point == comma || self.count(Kind::OnlyPoint) > 0 => return [point; 2],
            (Some(_), Some(comma)) if self.count(Kind::OnlyComma) > 0 => return [comma; 2],
            (Some(point), Some(comma)) => {
                (if point < comma { Kind::EitherPoint } else { Kind::EitherComma }, [point, comma])
            }
            (Some(point), None) => (Kind::OnlyPoint, [point; 2]),
            (None, Some(comma)) => (Kind::OnlyComma, [comma; 2]),
            (None, None) => {
                self.refuse("does not fit --decimal; try the other, or neither", line, text);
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
        (self.numbers, self.zeros, self.missing) =
            (self.numbers + later.numbers, self.zeros + later.zeros, self.missing + later.missing);
        for (seen, later) in self.seen.iter_mut().zip(later.seen) {
            (seen.count, seen.first) = (seen.count + later.count, seen.first.take().or(later.first));
        }
    }

    /// A column with a few numbers among many words is text; with more, the words are mistakes.
    pub fn is_text(&self) -> bool {
        self.count(Kind::Word) > 3 * self.numbers
    }

    pub fn negatives(&self) -> usize {
        self.count(Kind::Negative)
    }

    pub fn positives(&self) -> usize {
        self.numbers - self.zeros - self.negatives()
    }
}

/// The tallies of the columns that are drawn.
pub(in crate::input) struct Tallies<'a>(pub Vec<&'a Tally>);

impl Tallies<'_> {
    fn first(&self, kind: Kind) -> Option<Example<'_>> {
        let examples = self.0.iter().filter_map(|&tally| {
            tally.seen[kind as usize].first.as_deref().map(|(line, text)| Example { line: *line, text, tally })
        });
        examples.min_by_key(|example| example.line)
    }

    fn count(&self, kind: Kind) -> usize {
        self.0.iter().map(|tally| tally.count(kind)).sum()
    }

    /// Refuses the first bad cell, reports what was reinterpreted, and decides the decimal mark.
    pub fn conclude(
        &self,
        delimiter: char,
        options: &ReadOptions,
        notices: &mut Notices,
    ) -> Result<Decimal, ReadError> {
        let is_all_negative = options.negative.is_none() && self.0.iter().all(|tally| tally.positives() == 0);
        let is_allowed = is_all_negative || matches!(options.negative, Some(Negative::Zero | Negative::Abs));
        let stray = "is not a number; pick other columns with --values, leave the row out with --where, or pass over titles with --skip-rows or --header-rows";
        let negative =
            "is negative, and no area is; count it as 0 with --negative zero, or by its size with --negative abs";
        let faults = [
            self.first(Kind::Word).map(|word| word.error(stray)),
            self.first(Kind::Refused).map(|bad| bad.error(bad.tally.refusal)),
            self.first(Kind::Negative)
                .filter(|_| !is_allowed)
                .map(|below| below.error(negative).answered_by([Negative::Zero, Negative::Abs].map(Cure::Negative))),
        ];
        if let Some(error) = faults.into_iter().flatten().min_by_key(ReadError::line) {
            return Err(error);
        }
        self.report(options, notices);
        self.decimal(delimiter, notices)
    }

    fn report(&self, options: &ReadOptions, notices: &mut Notices) {
        let values = |kind| self.first(kind).map(|first| (counted(self.count(kind), "value"), first.place()));
        if let Some((values, first)) = values(Kind::Negative) {
            match options.negative {
                None => notices
                    .add(
                        Rank::Doubt,
                        "every value is negative, so each is drawn by its size; --negative error refuses that",
                    )
                    .cured_by(Cure::Negative(Negative::Error)),
                Some(Negative::Zero) => {
                    _ = notices.add(
                        Rank::Values,
                        format!("counted {values} below zero as zero, from {first} (--negative zero)"),
                    )
                }
                Some(_) => {
                    _ = notices
                        .add(Rank::Values, format!("drew {values} below zero by size, from {first} (--negative abs)"))
                }
            }
        }
        if let Some((values, first)) = values(Kind::OpenSuffix) {
            let text =
                format!("read the suffix of {values}, such as {first}, in powers of 1024; else use --suffixes 1000");
            notices.add(Rank::Values, text).cured_by(Cure::Suffixes(Suffixes::Decimal));
        }
        if let Some((values, first)) = values(Kind::Small) {
            notices.add(Rank::Values, format!("counted {values} such as {first} as zero; --drop leaves a stream out"));
        }
        if let missing @ 1.. = self.0.iter().map(|tally| tally.missing).sum() {
            notices.add(Rank::Values, format!("counted {} as zero", counted(missing, "blank or missing value")));
        }
        if let Some((values, first)) = values(Kind::Flagged) {
            notices.add(
                Rank::Spelling,
                format!("ignored the flag on {values}, such as {first}; --drop leaves a stream out"),
            );
        }
        if let Some((values, _)) = values(Kind::Unit) {
            notices.add(Rank::Spelling, format!("ignored the currency or percent sign on {values}"));
        }
    }

    fn decimal(&self, delimiter: char, notices: &mut Notices) -> Result<Decimal, ReadError> {
        let two_ways = |either: Example<'_>| {
            let error = either.error("can be read two ways; say which with --decimal point or --decimal comma");
            Err(error.answered_by([Decimal::Point, Decimal::Comma].map(Cure::Decimal)))
        };
        match (self.first(Kind::OnlyPoint), self.first(Kind::OnlyComma)) {
            (Some(point), Some(comma)) => {
                let is_comma_odd = self.count(Kind::OnlyComma) <= self.count(Kind::OnlyPoint);
                let (odd, usual) = if is_comma_odd { (comma, point) } else { (point, comma) };
                Err(odd.error(&format!(
                    "has another decimal mark than {}; write them alike, as no --decimal reads both",
                    usual.place()
                )))
            }
            (Some(_), None) => Ok(Decimal::Point),
            (None, Some(comma)) => {
                notices.add(Rank::Spelling, format!("read numbers with a decimal comma, because of {}", comma.place()));
                Ok(Decimal::Comma)
            }
            // Programs that separate with commas write decimal points; those with semicolons may not.
            (None, None) => match (self.first(Kind::EitherComma), self.first(Kind::EitherPoint)) {
                (Some(either), _) if delimiter != ',' => two_ways(either),
                (None, Some(either)) if delimiter == ';' => two_ways(either),
                (None, Some(_)) if delimiter == ',' => Ok(Decimal::Point),
                (Some(either), _) | (None, Some(either)) => {
                    let reading = if either.text.contains(',') { "thousands" } else { "a decimal fraction" };
                    let text = format!("read {} as {reading}; if that is wrong, use --decimal comma", either.place());
                    notices.add(Rank::Values, text).cured_by(Cure::Decimal(Decimal::Comma));
                    Ok(Decimal::Point)
                }
                (None, None) => Ok(Decimal::Point),
            },
        }
    }
}
