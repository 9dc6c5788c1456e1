//! What the cells of each column turned out to be, and what that says about the whole file.

use super::durations::Durations;
use super::markers::Markers;
use super::number::{self, Marks, Parsed, Suffix};
use crate::input::notice::{Notices, Override, Rank};
use crate::input::read::format::{Cell, Type};
use crate::input::{Aggregation, Decimal, Negative, ReadError, ReadOptions, Suffixes};
use crate::support::text::{clip, counted, quoted};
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
    seen: [Seen; 12],
    markers: Markers,
    /// Whether a whole number of three digits has come, which `1,250` would follow and `1.25` would not.
    has_hundreds: bool,
    /// The decimal mark that earlier cells, which another tally read, have shown.
    known_mark: Option<Decimal>,
    pub durations: Option<Durations>,
    refusal: &'static str,
    /// The first records have only negative values, which are then drawn by their size.
    pub is_negative: bool,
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
    pub fn new(name: &str, durations: Option<Durations>) -> Self {
        Self { name: name.to_owned(), durations, ..Self::default() }
    }

    /// For later cells of the same column.
    pub fn sibling(&self) -> Self {
        Self { durations: self.durations, known_mark: self.mark(), ..Self::default() }
    }

    #[inline]
    fn mark(&self) -> Option<Decimal> {
        let shown = [(Kind::OnlyPoint, Decimal::Point), (Kind::OnlyComma, Decimal::Comma)]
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
        seen.first.get_or_insert_with(|| Box::new((line, clip(text, 40))));
    }

    /// The cell's size with a decimal point and with a decimal comma, unless it has no value. They differ
    /// only while the column has not shown which it uses.
    #[inline(always)]
    pub fn read(&mut self, cell: Cell<'_>, line: u64, options: &ReadOptions) -> Option<[f64; 2]> {
        let (parsed, text) = (number::of(cell), cell.text);
        // The fast path for ordinary numbers, with the same result as `read_slowly`.
        if let Parsed::Number { point: Some(point), comma, marks } = parsed
            && comma.map_or(options.decimal != Some(Decimal::Comma), |comma| comma == point)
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
        let takes_negatives = options.negative.map_or(self.is_negative, |policy| policy != Negative::Error);
        match number::of(cell) {
            _ if self.durations.is_some() && duration::parse(cell.text).is_some() => None,
            Parsed::Text if !options.missing.iter().any(|word| word.trim() == cell.text) => Some("is not a number"),
            Parsed::Refused(why) => Some(why),
            Parsed::Number { marks, .. } if marks.is_negative && !takes_negatives => Some("is negative"),
            _ => None,
        }
    }

    /// As `read`, for a value that its format holds as a number.
    #[inline(always)]
    pub fn take(&mut self, number: f64, line: u64, options: &ReadOptions) -> Option<[f64; 2]> {
        if crate::table::WEIGHT_RANGE.contains(&number) {
            return Some(self.counted(number));
        }
        self.read(Cell { text: &crate::support::text::exact(number), kind: Type::Number }, line, options)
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
            let guessed = self.durations.map_or(ShortDuration::HoursMinutes, |durations| durations.short);
            if matches!(duration, Duration::Short(_)) && options.short_durations.is_none() {
                self.add(Kind::ShortDuration, line, text);
            }
            let hours = duration.hours(options.short_durations.unwrap_or(guessed));
            let factor = self.factor(Marks { is_negative: hours < 0.0, ..Marks::default() }, text, line, options);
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
        let sign = match options.negative.filter(|_| marks.is_negative) {
            Some(Negative::Zero) => 0.0,
            Some(Negative::Net) => -1.0,
            _ => 1.0,
        };
        sign * marks.suffix.map_or(1.0, |suffix| suffix.factor(suffixes.unwrap_or(Suffixes::Binary)))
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
            (Some(point), Some(comma)) if point == comma || self.mark() == Some(Decimal::Point) => return [point; 2],
            (Some(_), Some(comma)) if self.mark() == Some(Decimal::Comma) => return [comma; 2],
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
        self.has_hundreds |= later.has_hundreds;
        for (seen, later) in self.seen.iter_mut().zip(later.seen) {
            seen.absorb(later);
        }
        for marker in later.markers.0 {
            if !self.markers.add(&marker.word, marker.count, marker.line) {
                self.seen[Kind::Word as usize]
                    .absorb(Seen { count: marker.count, first: Some(Box::new((marker.line, marker.word))) });
            }
        }
    }

    /// A column that is mostly words is text. In one that is mostly numbers, the words are errors.
    pub fn is_text(&self) -> bool {
        self.count(Kind::Word) + self.markers.count() > 3 * self.numbers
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
        let is_allowed =
            is_all_negative || matches!(options.negative, Some(Negative::Zero | Negative::Abs | Negative::Net));
        let markers = || self.0.iter().flat_map(|&tally| tally.markers.0.iter().map(move |marker| (tally, marker)));
        let doubted = markers().filter(|(tally, marker)| !marker.is_believed(tally.numbers));
        let doubted = doubted.map(|(tally, marker)| Example { line: marker.line, text: &marker.word, tally });
        let stray = "is not a number; if it means no value, name it with --missing. Else pick other columns with --values, leave the row out with --where, or pass over titles with --skip-rows or --header-rows";
        let negative = "is negative, and no area is; count it as 0 with --negative zero, by its size with --negative abs, or against the others in its cell with --negative net";
        let faults = [
            self.first(Kind::Word)
                .into_iter()
                .chain(doubted)
                .min_by_key(|word| word.line)
                .map(|word| word.error(stray)),
            self.first(Kind::Refused).map(|bad| bad.error(bad.tally.refusal)),
            self.first(Kind::Negative).filter(|_| !is_allowed).map(|below| {
                below
                    .error(negative)
                    .answered_by([Negative::Zero, Negative::Abs, Negative::Net].map(Override::Negative))
            }),
        ];
        if let Some(error) = faults.into_iter().flatten().min_by_key(ReadError::line) {
            return Err(error);
        }
        if let Some((_, first)) = markers().min_by_key(|(_, marker)| marker.line) {
            let values = counted(markers().map(|(_, marker)| marker.count).sum(), "value");
            let (word, line) = (quoted(&first.word), first.line);
            notices.add(
                Rank::Values,
                format!("took {values} such as {word} on line {line} as missing; --missing names the words for that"),
            );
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
                    .overridden_by(Override::Negative(Negative::Error)),
                Some(Negative::Zero) => {
                    _ = notices.add(
                        Rank::Values,
                        format!("counted {values} below zero as zero, from {first} (--negative zero)"),
                    )
                }
                Some(Negative::Net) => {
                    _ = notices.add(
                        Rank::Values,
                        format!("set {values} below zero against the others, from {first} (--negative net)"),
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
            notices.add(Rank::Values, text).overridden_by(Override::Suffixes(Suffixes::Decimal));
        }
        if let Some(first) = self.first(Kind::ShortDuration) {
            let (reading, other) = match first.tally.durations.map(|durations| durations.short) {
                Some(ShortDuration::MinutesSeconds) => ("minutes and seconds", ShortDuration::HoursMinutes),
                _ => ("hours and minutes", ShortDuration::MinutesSeconds),
            };
            let overriding = Override::ShortDurations(other);
            notices
                .add(Rank::Values, format!("read {} as {reading}; else use {}", first.place(), overriding.option()))
                .overridden_by(overriding);
        }
        if let Some((values, first)) = values(Kind::Small) {
            notices.add(Rank::Values, format!("counted {values} such as {first} as zero; --drop leaves a stream out"));
        }
        if let missing @ 1.. = self.0.iter().map(|tally| tally.missing).sum() {
            notices.add(
                Rank::Values,
                match (counted(missing, "blank or missing value"), options.aggregate) {
                    (values, None | Some(Aggregation::Sum)) => format!("counted {values} as zero"),
                    (values, Some(aggregation)) => format!("left {values} out of the {}", aggregation.name()),
                },
            );
        }
        if let Some((values, first)) = values(Kind::Flagged) {
            notices.add(
                Rank::Notation,
                format!("ignored the flag on {values}, such as {first}; --drop leaves a stream out"),
            );
        }
        if let Some((values, _)) = values(Kind::Unit) {
            notices.add(Rank::Notation, format!("ignored the currency or percent sign on {values}"));
        }
    }

    fn decimal(&self, delimiter: char, notices: &mut Notices) -> Result<Decimal, ReadError> {
        let two_ways = |either: Example<'_>| {
            let error = either.error("can be read two ways; say which with --decimal point or --decimal comma");
            Err(error.answered_by([Decimal::Point, Decimal::Comma].map(Override::Decimal)))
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
                notices.add(Rank::Notation, format!("read numbers with a decimal comma, because of {}", comma.place()));
                Ok(Decimal::Comma)
            }
            // Programs that separate with commas write decimal points; those with semicolons may not.
            (None, None) => match (self.first(Kind::EitherComma), self.first(Kind::EitherPoint)) {
                (Some(either), None) | (None, Some(either))
                    if either.tally.has_hundreds
                        && (delimiter == ';' || delimiter != ',' && either.text.contains(',')) =>
                {
                    let [decimal, other] = if either.text.contains(',') {
                        [Decimal::Point, Decimal::Comma]
                    } else {
                        [Decimal::Comma, Decimal::Point]
                    };
                    let text = format!(
                        "read {} as thousands, since it stands among hundreds; if that is wrong, use {}",
                        either.place(),
                        Override::Decimal(other).option()
                    );
                    notices.add(Rank::Values, text).overridden_by(Override::Decimal(other));
                    Ok(decimal)
                }
                (Some(either), _) if delimiter != ',' => two_ways(either),
                (None, Some(either)) if delimiter == ';' => two_ways(either),
                (None, Some(_)) if delimiter == ',' => Ok(Decimal::Point),
                (Some(either), _) | (None, Some(either)) => {
                    let reading = if either.text.contains(',') { "thousands" } else { "a decimal fraction" };
                    let text = format!("read {} as {reading}; if that is wrong, use --decimal comma", either.place());
                    notices.add(Rank::Values, text).overridden_by(Override::Decimal(Decimal::Comma));
                    Ok(Decimal::Point)
                }
                (None, None) => Ok(Decimal::Point),
            },
        }
    }
}
