//! Deciding from the first lines how fields are separated.

use super::aligned::Aligned;
use super::boxed::{self, is_rule};
use super::counted::Counted;
use super::delimited::Delimited;
use super::disks::Disks;
use super::log::Log;
use super::record::{Fields, LineOutcome};
use crate::input::read::cell::number;

const DELIMITERS: [u8; 4] = *b",\t;|";
/// Stands in for a delimiter in a file of one column.
const NO_DELIMITER: u8 = 0;

pub(super) enum Dialect {
    Delimited(Box<Delimited>),
    /// Markdown, and the boxes that database shells draw; with the places where the rule has a
    /// cross.
    Ruled(Vec<usize>),
    Aligned(Aligned),
    Counted(Counted),
    Disks(Disks),
    Log(Box<Log>),
}

/// How well a separator cuts a sample.
struct Fit {
    delimiter: u8,
    /// A score from 0 to 1. It rises with the lines that have the usual number of fields, and with
    /// the fields after the first that are numbers.
    score: f64,
    /// Every line has as many fields.
    is_regular: bool,
    /// Every line has as many fields, and none of them looks as if it should be cut further.
    is_even: bool,
    has_numbers: bool,
}

impl Dialect {
    pub fn with_delimiter(delimiter: u8, sample: &[String]) -> Self {
        match delimiter {
            b' ' if let Some(log) = Log::access(sample) => Self::Log(log.into()),
            b' ' => {
                let (banner, table) = sample.split_at(banner_lines(sample));
                let lines = table
                    .iter()
                    .map(String::as_str)
                    .filter(|line| !is_rule(line) && !line.starts_with("# "));
                Self::Aligned(Aligned::learn(&Vec::from_iter(lines), banner))
            }
            b'|' if sample
                .iter()
                .any(|line| is_rule(line) && line.contains(['|', '+'])) =>
            {
                Self::Ruled(boxed::crosses(sample))
            }
            _ => Self::Delimited(Box::new(Delimited::new(delimiter))),
        }
    }

    /// Returns the dialect that makes the sample look most like a table of numbers. Options that
    /// name columns by their places count them by separators, so `may_name` is false then.
    pub fn sniff(sample: &[String], may_name: bool) -> Self {
        if let Some(log) = Log::access(sample) {
            return Self::Log(log.into());
        }
        if boxed::is_drawn(sample) {
            return Self::Ruled(Vec::new());
        }
        if let Some(disks) = Disks::learn(sample) {
            return Self::Disks(disks);
        }
        if let Some(counted) = Counted::learn(sample) {
            return Self::Counted(counted);
        }
        let occurs = |delimiter: &u8| {
            sample
                .iter()
                .any(|line| line.as_bytes().contains(delimiter))
        };
        let is_in_header = |delimiter: u8| {
            sample
                .first()
                .is_some_and(|line| line.as_bytes().contains(&delimiter))
        };
        let judged = |delimiter: u8| Self::with_delimiter(delimiter, sample).fit(sample);
        let mut fits: Vec<_> = DELIMITERS.into_iter().filter(occurs).map(judged).collect();
        let has_even = fits.iter().any(|fit| fit.is_even);
        // A mail server parts its fields by commas, but the first field comes before them.
        let opens_with_field = |line: &String| {
            line.split(DELIMITERS.map(char::from))
                .next()
                .is_some_and(|start| start.contains('='))
        };
        let may_be_log = !has_even || sample.iter().all(opens_with_field);
        if may_name
            && may_be_log
            && let Some(log) = Log::of_program(sample)
        {
            return Self::Log(log.into());
        }
        // Lists of words inside a column, such as `bus;car;bike`, are no fields if the header has
        // none.
        if fits.iter().any(|fit| fit.is_regular) {
            fits.retain(|fit| fit.is_regular || fit.has_numbers || is_in_header(fit.delimiter));
        }
        // Spaces also stand inside labels and numbers, so they need to do clearly better, and never
        // beat a separator that gives every line the same fields.
        if !has_even && fits.iter().all(|fit| fit.score < 0.6) && occurs(&b' ') {
            let mut spaces = judged(b' ');
            spaces.score *= 0.6;
            fits.push(spaces);
        }
        // Among equals the first wins.
        let best = fits
            .iter()
            .rev()
            .filter(|fit| fit.score > 0.0)
            .max_by(|a, b| a.score.total_cmp(&b.score));
        let best = best.map_or(NO_DELIMITER, |fit| fit.delimiter);

        let has_plain_header =
            !is_in_header(best) && sample.first().is_some_and(|line| !number::is_number(line));
        let mut below_header = sample.iter().filter(|line| !line.is_empty()).skip(1);
        let is_one_column =
            has_plain_header && below_header.all(|line| number::is_number(line.trim()));
        Self::with_delimiter(if is_one_column { NO_DELIMITER } else { best }, sample)
    }

    /// Judges how well this dialect cuts the sample.
    fn fit(mut self, sample: &[String]) -> Fit {
        let mut fields = Fields::default();
        let mut lengths = Vec::new();
        let mut cells = 0;
        let mut numbers = 0;
        let mut unsplit = 0;
        let mut ends_open = false;
        for line in sample
            .iter()
            .filter(|line| !line.trim().is_empty() && !line.starts_with("# "))
        {
            let outcome = self.feed(line, &mut fields);
            ends_open = matches!(outcome, LineOutcome::Open);
            if matches!(outcome, LineOutcome::Record) {
                lengths.push(fields.len());
                cells += fields.len().saturating_sub(1);
                numbers += fields
                    .iter()
                    .skip(1)
                    .filter(|field| number::is_value(field.trim()))
                    .count();
                unsplit += usize::from(
                    fields.len() > 1 && fields.iter().any(|field| looks_unsplit(field, line)),
                );
            }
        }
        lengths.sort_unstable();
        let runs = lengths.chunk_by(|a, b| a == b).filter(|run| run[0] > 1);
        let (usual, split) = runs.fold((0, 0), |(usual, split), run| {
            (run.len().max(usual), split + run.len())
        });
        let share = |part: usize, whole: usize| part as f64 / whole.max(1) as f64;
        let regularity = share(usual + split, 2 * (lengths.len() + usize::from(ends_open)));
        // The comma of `09:30:07,250` is on every line of many logs.
        let is_in_times = self.delimiter() == ','
            && sample.iter().all(|line| {
                let (first, rest) = line.split_once(',').unwrap_or_default();
                first.contains(':')
                    && (lengths.last() == Some(&2)
                        || rest.find(|character: char| !character.is_ascii_digit()) == Some(3)
                            && rest[3..].starts_with([' ', ']']))
            });
        let is_even = regularity == 1.0 && unsplit == 0 && lengths.len() > 1 && !is_in_times;
        // The same large number of fields on every line is strong evidence, even if few are
        // numbers.
        let least = if regularity == 1.0
            && lengths.len() > 2
            && lengths[0] > 4
            && self.delimiter() != ' '
        {
            0.9
        } else {
            0.15
        };
        let score = regularity
            * (least + (1.0 - least) * share(numbers, cells))
            * (1.0 - 0.5 * share(unsplit, split));
        Fit {
            delimiter: self.delimiter() as u8,
            score,
            is_regular: regularity == 1.0,
            is_even,
            has_numbers: numbers > 0,
        }
    }

    pub fn delimiter(&self) -> char {
        match self {
            Self::Delimited(delimited) => delimited.delimiter(),
            Self::Ruled(_) => '|',
            Self::Aligned(_) | Self::Counted(_) | Self::Disks(_) | Self::Log(_) => ' ',
        }
    }

    pub fn feed(&mut self, line: &str, fields: &mut Fields) -> LineOutcome {
        match self {
            Self::Delimited(delimited) => return delimited.feed(line, fields),
            Self::Log(log) => return log.split(line, fields),
            Self::Disks(disks) => return disks.split(line, fields),
            _ if is_rule(line) => return LineOutcome::Rule,
            Self::Ruled(crosses) => boxed::split(line, crosses, fields),
            Self::Counted(counted) => counted.split(line, fields),
            Self::Aligned(aligned) => aligned.split(line, fields),
        }
        LineOutcome::Record
    }
}

/// Returns how many lines stand above a rule that has the header under it.
fn banner_lines(sample: &[String]) -> usize {
    let is_names = |line: &str| {
        !is_rule(line)
            && line.trim().contains("  ")
            && !line.split_whitespace().any(number::is_number)
    };
    let first_rule = sample.iter().take(12).position(|line| is_rule(line));
    first_rule
        .filter(|&rule| sample.get(rule + 1).is_some_and(|line| is_names(line)))
        .unwrap_or(0)
}

/// Returns the delimiter that Excel's `sep=;` line names.
pub(super) fn declared_delimiter(line: &str) -> Option<u8> {
    let (key, value) = line.trim_matches('"').split_once('=')?;
    let &delimiter = value.as_bytes().first()?;
    (key.eq_ignore_ascii_case("sep")
        && delimiter.is_ascii()
        && value.bytes().all(|byte| byte == delimiter))
    .then_some(delimiter)
}

/// Returns whether a field still holds what another dialect would have split or unquoted.
fn looks_unsplit(field: &str, line: &str) -> bool {
    let field = field.trim_matches(' ');
    let has_column_gap = field
        .rsplit_once("  ")
        .is_some_and(|(_, last)| number::is_number(last));
    let has_delimiter = field.contains(['\t', ';', '|']) && !line.contains('"');
    has_column_gap || has_delimiter || field.starts_with('"') || field.ends_with('"')
}
