//! Where a table begins, in a file that may hold several.

use crate::input::read::cell::number;
use crate::input::read::format::Record;

pub(super) fn is_heading(record: &Record) -> bool {
    record.filled().all(|cell| !number::is_value(cell))
        || (record.filled().count() > 1 && record.filled().all(number::is_year))
}

/// Returns the header, if these records are a few titles, a header, and a row of numbers as long as
/// it.
pub(super) fn opens_table(records: &[Record]) -> Option<&Record> {
    let titles = records
        .iter()
        .take(6)
        .take_while(|record| record.length() == 1 || record.is_comment(0))
        .count();
    // A shorter line of words may stand over the names, as in a pivot table.
    let is_band = |pair: &&[Record]| {
        is_heading(&pair[0])
            && is_heading(&pair[1])
            && pair[0].length() <= pair[1].length()
            && !pair[1].follows_blank
    };
    let bands = records[titles..]
        .windows(2)
        .take(2)
        .take_while(is_band)
        .count();
    let [names, row, ..] = &records[titles + bands..] else {
        return None;
    };
    let is_under_name =
        |column: usize| !names.cell(column).is_empty() && number::is_number(row.cell(column));
    (is_heading(names)
        && !row.follows_blank
        && row.length() <= names.length()
        && (1..row.length()).any(is_under_name))
    .then_some(names)
}
