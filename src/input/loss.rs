//! What a file holds that a rewritten one would not.

use foldhash::HashMap;

use super::notice::Notices;
use super::read::cell::number::{self, Marks, Parsed};
use super::read::format::{Record, Records};
use super::read::frame::unguarded;
use super::{ReadError, ReadOptions};
use crate::support::text::{counted, exact, quoted};

/// Calls `take` with each cell that is not blank and its line. Returns whether those were all there
/// is.
fn for_each_cell(
    bytes: &[u8],
    options: &ReadOptions,
    mut take: impl FnMut(&str, u64),
) -> Result<bool, ReadError> {
    let mut skipped = Notices::default();
    let mut record = Record::default();
    let mut records = Records::open(Box::new(super::InOrder(bytes)), None, options, &mut skipped)?;
    while records.next(&mut record)? {
        for cell in record.cells().filter(|cell| !cell.is_empty()) {
            take(unguarded(cell), record.line);
        }
    }
    Ok(skipped.is_empty() && options.skip_rows == 0 && records.sheets.is_none())
}

/// Describes the cells of `old` that the CSV `new` lacks, if it lacks any. A bare number may be
/// spelt anew.
pub(crate) fn loss(old: &[u8], options: &ReadOptions, new: &[u8]) -> Option<String> {
    let mut kept = HashMap::<String, usize>::default();
    let mut lost = 0;
    let mut first = None;
    let written = ReadOptions {
        delimiter: Some(b','),
        ..ReadOptions::default()
    };
    let is_whole = for_each_cell(new, &written, |cell, _| {
        *kept.entry(cell.into()).or_default() += 1;
    })
    .and_then(|_| {
        for_each_cell(old, options, |cell, line| {
            let readings = match number::parse(cell) {
                Parsed::Number {
                    point,
                    comma,
                    marks,
                } if marks == Marks::default() => [point, comma].map(|value| value.map(exact)),
                _ => [None, None],
            };
            let mut spellings =
                std::iter::once(cell).chain(readings.iter().flatten().map(String::as_str));
            if !spellings.any(|spelling| {
                kept.get_mut(spelling)
                    .filter(|count| **count > 0)
                    .map(|count| *count -= 1)
                    .is_some()
            }) {
                lost += 1;
                first.get_or_insert_with(|| format!("{} on line {line}", quoted(cell)));
            }
        })
    });
    match (first, is_whole) {
        (Some(first), _) if lost > 1 => {
            Some(format!("{first} and {}", counted(lost - 1, "more cell")))
        }
        (None, Ok(false) | Err(_)) => Some("what stands around the table".into()),
        (first, _) => first,
    }
}
