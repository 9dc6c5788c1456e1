//! What the cells of each column turned out to be, and what that says about the whole file.

use super::number::{self, Cell};
use super::{Decimal, ReadError};
use crate::text::{clip, counted, quoted};

/// How many cells of some kind there were, and the first of them.
#[derive(Default)]
struct Seen {
    count: usize,
    first: Option<Box<(u64, String)>>,
}

impl Seen {
    fn add(&mut self, line: u64, text: &str) {
        self.count += 1;
        self.first.get_or_insert_with(|| Box::new((line, clip(text, 40))));
    }
}

#[derive(Default)]
pub(super) struct Tally {
    pub name: String,
    numbers: usize,
    missing: usize,
    units: usize,
    words: Seen,
    refused: Seen,
    refusal: &'static str,
    only_point: Seen,
    only_comma: Seen,
    /// Like `1.250` and like `1,250`: a number under either convention.
    either_point: Seen,
    either_comma: Seen,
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
}

impl Tally {
    pub fn new(name: &str) -> Self {
        Self { name: name.to_owned(), ..Self::default() }
    }

    /// The cell's value with a decimal point and with a decimal comma. They differ only while
    /// the column has not shown which it uses.
    #[inline]
    pub fn read(&mut self, text: &str, line: u64, decimal: Option<Decimal>) -> [f64; 2] {
        let cell = number::parse(text);
        if let Cell::Number { point: Some(point), comma: Some(comma), has_unit: false } = cell
            && point == comma
        {
            self.numbers += 1;
            return [point; 2];
        }
        self.read_marked(cell, text, line, decimal)
    }

    fn read_marked(&mut self, cell: Cell, text: &str, line: u64, decimal: Option<Decimal>) -> [f64; 2] {
        let (point, comma) = match cell {
            Cell::Number { point, comma, has_unit } => {
                self.units += usize::from(has_unit);
                (point.filter(|_| decimal != Some(Decimal::Comma)), comma.filter(|_| decimal != Some(Decimal::Point)))
            }
            Cell::Refused(_) => (None, None),
            Cell::Missing => {
                self.missing += 1;
                return [0.0; 2];
            }
            Cell::Text => {
                self.words.add(line, text);
                return [0.0; 2];
            }
        };
        self.numbers += 1;
        let (seen, values) = match (point, comma) {
            (Some(point), Some(comma)) if point == comma || self.only_point.count > 0 => return [point; 2],
            (Some(_), Some(comma)) if self.only_comma.count > 0 => return [comma; 2],
            (Some(point), Some(comma)) if point < comma => (&mut self.either_point, [point, comma]),
            (Some(point), Some(comma)) => (&mut self.either_comma, [point, comma]),
            (Some(point), None) => (&mut self.only_point, [point; 2]),
            (None, Some(comma)) => (&mut self.only_comma, [comma; 2]),
            (None, None) => {
                if self.refused.count == 0 {
                    self.refusal = if let Cell::Refused(why) = cell {
                        why
                    } else {
                        "does not fit --decimal; try the other, or neither"
                    };
                }
                (&mut self.refused, [0.0; 2])
            }
        };
        seen.add(line, text);
        values
    }

    /// A column with a few numbers among many words is text; with more, the words are mistakes.
    pub fn is_text(&self) -> bool {
        self.words.count > 3 * self.numbers
    }

    pub fn has_numbers(&self) -> bool {
        self.numbers > 0
    }

    /// For a column of text that holds numbers too, a remark that says so.
    pub fn lost_numbers(&self) -> Option<String> {
        let (line, word) = self.words.first.as_deref().filter(|_| self.has_numbers())?;
        let (name, numbers) = (quoted(&self.name), counted(self.numbers, "number"));
        Some(format!(
            "column {name} has {numbers} among text such as {} on line {line}; mend the text to draw it",
            quoted(word)
        ))
    }
}

/// Refuses the first bad cell of the columns that are drawn, and decides their decimal mark.
pub(super) fn conclude(tallies: &[&Tally], delimiter: char, notices: &mut Vec<String>) -> Result<Decimal, ReadError> {
    let first = |kind: fn(&Tally) -> &Seen| {
        let examples = tallies
            .iter()
            .filter_map(|&tally| kind(tally).first.as_deref().map(|(line, text)| Example { line: *line, text, tally }));
        examples.min_by_key(|example| example.line)
    };
    let sum = |count: fn(&Tally) -> usize| tallies.iter().map(|tally| count(tally)).sum::<usize>();

    let stray = "is not a number; correct it or leave it blank, or pick other columns with --values (--skip-rows passes over titles)";
    let faults = [
        first(|tally| &tally.words).map(|word| word.error(stray)),
        first(|tally| &tally.refused).map(|bad| bad.error(bad.tally.refusal)),
    ];
    if let Some(error) = faults.into_iter().flatten().min_by_key(ReadError::line) {
        return Err(error);
    }
    if let missing @ 1.. = sum(|tally| tally.missing) {
        notices.push(format!("counted {} as zero", counted(missing, "blank or missing value")));
    }
    if let units @ 1.. = sum(|tally| tally.units) {
        notices.push(format!("ignored the currency or percent sign on {}", counted(units, "value")));
    }

    let two_ways = "can be read two ways; say which with --decimal point or --decimal comma";
    match (first(|tally| &tally.only_point), first(|tally| &tally.only_comma)) {
        (Some(point), Some(comma)) => {
            let is_comma_odd = sum(|tally| tally.only_comma.count) <= sum(|tally| tally.only_point.count);
            let (odd, usual) = if is_comma_odd { (comma, point) } else { (point, comma) };
            let usual = format!("{} on line {}", quoted(usual.text), usual.line);
            Err(odd
                .error(&format!("has another decimal mark than {usual}; write them alike, as no --decimal reads both")))
        }
        (Some(_), None) => Ok(Decimal::Point),
        (None, Some(comma)) => {
            notices.push(format!(
                "read numbers with a decimal comma, because of {} on line {}",
                quoted(comma.text),
                comma.line
            ));
            Ok(Decimal::Comma)
        }
        // Programs that separate with commas write decimal points; those with semicolons may not.
        (None, None) => match (first(|tally| &tally.either_comma), first(|tally| &tally.either_point)) {
            (Some(either), _) if delimiter != ',' => Err(either.error(two_ways)),
            (None, Some(either)) if delimiter == ';' => Err(either.error(two_ways)),
            (None, Some(_)) if delimiter == ',' => Ok(Decimal::Point),
            (Some(either), _) | (None, Some(either)) => {
                let reading = if either.text.contains(',') { "thousands" } else { "a decimal fraction" };
                notices.push(format!(
                    "read {} on line {} as {reading}; if that is wrong, use --decimal comma",
                    quoted(either.text),
                    either.line
                ));
                Ok(Decimal::Point)
            }
            (None, None) => Ok(Decimal::Point),
        },
    }
}
