//! What the tallies of the drawn columns say about the whole file: its decimal mark, its errors and
//! its notices.

use super::{CellKind, Tally};
use crate::input::Position;
use crate::input::notice::{Notices, Override, Rank};
use crate::input::{Aggregation, Decimal, Negative, ReadError, ReadOptions, Suffixes};
use crate::support::text::{counted, quoted};
use crate::time::ShortDuration;

/// A cell of some kind, and its column.
struct Example<'a> {
    position: Position,
    text: &'a str,
    tally: &'a Tally,
}

impl Example<'_> {
    fn error(&self, complaint: &str) -> ReadError {
        ReadError::in_cell(
            self.position,
            &self.tally.name,
            format!("{} {complaint}", quoted(self.text)),
        )
        .about(self.text)
    }

    fn place(&self) -> String {
        format!("{} on {}", quoted(self.text), self.position)
    }
}

/// The tallies of the columns that are drawn.
pub(crate) struct Tallies<'a>(pub Vec<&'a Tally>);

impl Tallies<'_> {
    fn first(&self, kind: CellKind) -> Option<Example<'_>> {
        let examples = self.0.iter().filter_map(|&tally| {
            tally.seen[kind as usize]
                .first
                .as_deref()
                .map(|(position, text)| Example {
                    position: *position,
                    text,
                    tally,
                })
        });
        examples.min_by_key(|example| example.position)
    }

    fn count(&self, kind: CellKind) -> usize {
        self.0.iter().map(|tally| tally.count(kind)).sum()
    }

    /// Refuses the first bad cell, reports what was reinterpreted, and decides the decimal mark.
    pub fn conclude(
        &self,
        delimiter: char,
        options: &ReadOptions,
        notices: &mut Notices,
    ) -> Result<Decimal, ReadError> {
        let is_all_negative =
            options.negative.is_none() && self.0.iter().all(|tally| tally.positives() == 0);
        let allows_negatives = is_all_negative
            || matches!(
                options.negative,
                Some(Negative::Zero | Negative::Abs | Negative::Net)
            );
        let missing_words = || {
            self.0.iter().flat_map(|&tally| {
                tally
                    .missing_words
                    .0
                    .iter()
                    .map(move |missing_word| (tally, missing_word))
            })
        };
        let doubted = missing_words().filter(|(tally, missing_word)| {
            !missing_word.is_believed(tally.numbers) && !tally.believed.contains(&missing_word.word)
        });
        let doubted = doubted.map(|(tally, missing_word)| Example {
            position: missing_word.position,
            text: &missing_word.word,
            tally,
        });
        let stray = "is not a number; if it means no value, name it with --missing. Else pick \
                     other columns with --values, leave the row out with --where, or pass over \
                     titles with --skip-rows or --header-rows";
        let negative = "is negative, and no area is; count it as 0 with --negative zero, by its \
                        size with --negative abs, or against the others in its cell with \
                        --negative net";
        let faults = [
            self.first(CellKind::Word)
                .into_iter()
                .chain(doubted)
                .min_by_key(|word| word.position)
                .map(|word| word.error(stray)),
            self.first(CellKind::Refused)
                .map(|bad| bad.error(bad.tally.refusal)),
            self.first(CellKind::Negative)
                .filter(|_| !allows_negatives)
                .map(|below| {
                    below.error(negative).answered_by(
                        [Negative::Zero, Negative::Abs, Negative::Net].map(Override::Negative),
                    )
                }),
        ];
        if let Some(error) = faults.into_iter().flatten().min_by_key(ReadError::position) {
            return Err(error);
        }
        if let Some((_, first)) =
            missing_words().min_by_key(|(_, missing_word)| missing_word.position)
        {
            let values = counted(
                missing_words()
                    .map(|(_, missing_word)| missing_word.count)
                    .sum(),
                "value",
            );
            let word = quoted(&first.word);
            let position = first.position;
            notices.add(
                Rank::Values,
                format!(
                    "took {values} such as {word} on {} as missing; --missing names the words for \
                     that",
                    position
                ),
            );
        }
        self.report(options, notices);
        self.decimal(delimiter, notices)
    }

    /// Returns how many values are of this kind and where the first is, both in words.
    fn described(&self, kind: CellKind) -> Option<(String, String)> {
        let first = self.first(kind)?;
        Some((counted(self.count(kind), "value"), first.place()))
    }

    fn report_negatives(&self, policy: Option<Negative>, notices: &mut Notices) {
        let Some((values, first)) = self.described(CellKind::Negative) else {
            return;
        };
        let text = match policy {
            None => "every value is negative, so each is drawn by its size; --negative error \
                     refuses that"
                .into(),
            Some(Negative::Zero) => {
                format!("counted {values} below zero as zero, from {first} (--negative zero)")
            }
            Some(Negative::Net) => {
                format!("set {values} below zero against the others, from {first} (--negative net)")
            }
            Some(_) => format!("drew {values} below zero by size, from {first} (--negative abs)"),
        };
        let notice = notices.add(Rank::Values, text);
        if policy.is_none() {
            notice.overridden_by(Override::Negative(Negative::Error));
        }
    }

    /// Tells of each kind of cell that was not simply a number.
    fn report(&self, options: &ReadOptions, notices: &mut Notices) {
        self.report_negatives(options.negative, notices);
        if let Some((values, first)) = self.described(CellKind::OpenSuffix) {
            let text = format!(
                "read the suffix of {values}, such as {first}, in powers of 1024; else use \
                 --suffixes 1000"
            );
            notices
                .add(Rank::Values, text)
                .overridden_by(Override::Suffixes(Suffixes::Decimal));
        }
        if let Some(first) = self.first(CellKind::ShortDuration) {
            let (reading, other) = match first
                .tally
                .format
                .durations
                .map(|durations| durations.short)
            {
                Some(ShortDuration::MinutesSeconds) => {
                    ("minutes and seconds", ShortDuration::HoursMinutes)
                }
                _ => ("hours and minutes", ShortDuration::MinutesSeconds),
            };
            let overriding = Override::ShortDurations(other);
            notices
                .add(
                    Rank::Values,
                    format!(
                        "read {} as {reading}; else use {}",
                        first.place(),
                        overriding.option()
                    ),
                )
                .overridden_by(overriding);
        }
        if let Some((values, first)) = self.described(CellKind::Small) {
            notices.add(
                Rank::Values,
                format!("counted {values} such as {first} as zero; --drop leaves a stream out"),
            );
        }
        if let missing @ 1.. = self.0.iter().map(|tally| tally.missing).sum() {
            notices.add(
                Rank::Values,
                match (
                    counted(missing, "blank or missing value"),
                    options.aggregate,
                ) {
                    (values, None | Some(Aggregation::Sum)) => format!("counted {values} as zero"),
                    (values, Some(aggregation)) => {
                        format!("left {values} out of the {}", aggregation.name())
                    }
                },
            );
        }
        if let Some((values, first)) = self.described(CellKind::Flagged) {
            notices.add(
                Rank::Notation,
                format!(
                    "ignored the flag on {values}, such as {first}; --drop leaves a stream out"
                ),
            );
        }
        if let Some((values, _)) = self.described(CellKind::Unit) {
            notices.add(
                Rank::Notation,
                format!("ignored the currency or percent sign on {values}"),
            );
        }
    }

    /// Decides the decimal mark that the columns share.
    pub fn decimal(&self, delimiter: char, notices: &mut Notices) -> Result<Decimal, ReadError> {
        let two_ways = |either: Example<'_>| {
            let error = either
                .error("can be read two ways; say which with --decimal point or --decimal comma");
            Err(error.answered_by([Decimal::Point, Decimal::Comma].map(Override::Decimal)))
        };
        match (
            self.first(CellKind::OnlyPoint),
            self.first(CellKind::OnlyComma),
        ) {
            (Some(point), Some(comma)) => {
                let is_comma_odd =
                    self.count(CellKind::OnlyComma) <= self.count(CellKind::OnlyPoint);
                let (odd, usual) = if is_comma_odd {
                    (comma, point)
                } else {
                    (point, comma)
                };
                Err(odd.error(&format!(
                    "has another decimal mark than {}; write them alike, as no --decimal reads \
                     both",
                    usual.place()
                )))
            }
            (Some(_), None) => Ok(Decimal::Point),
            (None, Some(comma)) => {
                notices.add(
                    Rank::Notation,
                    format!(
                        "read numbers with a decimal comma, because of {}",
                        comma.place()
                    ),
                );
                Ok(Decimal::Comma)
            }
            // No cell settles the mark, so it is guessed from other values or the delimiter, or
            // asked for.
            // Programs that separate with commas write decimal points; those with semicolons may not.
            (None, None) => match (
                self.first(CellKind::EitherComma),
                self.first(CellKind::EitherPoint),
            ) {
                (Some(either), None) | (None, Some(either))
                    if either.tally.has_hundreds
                        && (delimiter == ';'
                            || (delimiter != ',' && either.text.contains(','))) =>
                {
                    let [decimal, other] = if either.text.contains(',') {
                        [Decimal::Point, Decimal::Comma]
                    } else {
                        [Decimal::Comma, Decimal::Point]
                    };
                    let text = format!(
                        "read {} as thousands, since it stands among hundreds; if that is wrong, \
                         use {}",
                        either.place(),
                        Override::Decimal(other).option()
                    );
                    notices
                        .add(Rank::Values, text)
                        .overridden_by(Override::Decimal(other));
                    Ok(decimal)
                }
                (Some(either), _) if delimiter != ',' => two_ways(either),
                (None, Some(either)) if delimiter == ';' => two_ways(either),
                (None, Some(_)) if delimiter == ',' => Ok(Decimal::Point),
                (Some(either), _) | (None, Some(either)) => {
                    let reading = if either.text.contains(',') {
                        "thousands"
                    } else {
                        "a decimal fraction"
                    };
                    let text = format!(
                        "read {} as {reading}; if that is wrong, use --decimal comma",
                        either.place()
                    );
                    notices
                        .add(Rank::Values, text)
                        .overridden_by(Override::Decimal(Decimal::Comma));
                    Ok(Decimal::Point)
                }
                (None, None) => Ok(Decimal::Point),
            },
        }
    }
}
