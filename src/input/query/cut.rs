//! A key is a column and a way to cut it. The cut decides a record's label, or labels.

use super::bands::Bands;
use crate::input::ReadError;
use crate::input::read::frame::Header;
use crate::support::text::quoted;
use crate::time::Step;

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) enum Cut {
    /// Each value is a label.
    #[default]
    Whole,
    Period(Step),
    Bands(Bands),
    /// A cell lists its labels, with this text between them.
    List(String),
}

/// Returns the column of `COLUMN=REST` and that rest, which may be left out. A column's name may
/// hold an equals sign too.
pub(super) fn column_and_rest<'t>(
    text: &'t str,
    header: &Header,
    option: &str,
) -> Result<(usize, Option<&'t str>), ReadError> {
    let parted = text
        .match_indices('=')
        .map(|(at, _)| (&text[..at], Some(&text[at + 1..])));
    let mut readings = parted.chain([(text, None)]);
    let first = readings.clone().next().unwrap_or((text, None));
    let (name, rest) = readings
        .find(|(name, _)| header.column(name, option).is_ok())
        .unwrap_or(first);
    Ok((header.column(name, option)?, rest))
}

impl Cut {
    /// Returns the cut of `--split`. With no separator given, it is the one that the cells have.
    pub(super) fn list<'c>(
        name: &str,
        separator: Option<&str>,
        cells: impl Iterator<Item = &'c str> + Clone,
    ) -> Result<Self, ReadError> {
        let separator = separator
            .filter(|given| !given.is_empty())
            .or_else(|| usual_separator(cells));
        separator
            .map(|found| Self::List(found.into()))
            .ok_or_else(|| {
                ReadError::new(format!(
                    "--split: say what parts the values of {}, as in --split '{name}=;'",
                    quoted(name)
                ))
            })
    }
}

/// Returns the separator that most of the cells have, if any has one.
pub(crate) fn usual_separator<'c>(
    cells: impl Iterator<Item = &'c str> + Clone,
) -> Option<&'static str> {
    let counts = [",", "|", ";"].map(|mark| {
        (
            cells.clone().filter(|cell| cell.contains(mark)).count(),
            mark,
        )
    });
    // An item may hold a comma, but seldom one of the others.
    let weight = |&(count, mark): &(usize, &str)| count * if mark == "," { 1 } else { 5 };
    counts
        .into_iter()
        .max_by_key(weight)
        .filter(|&(count, _)| count > 0)
        .map(|(_, mark)| mark)
}

/// Returns the items of a list that are not blank. JSON and Python put brackets around it, and
/// quotes around each.
pub(crate) fn items<'t>(list: &'t str, separator: &str) -> impl Iterator<Item = &'t str> {
    let inside = list
        .strip_prefix('[')
        .and_then(|rest| rest.strip_suffix(']'))
        .filter(|rest| !rest.contains(['[', ']']));
    let quotes: &[char] = if inside.is_some() { &['"', '\''] } else { &[] };
    let list = inside.unwrap_or(list);
    // A form's option may hold a comma in brackets, as "Car (own, shared)" does.
    let is_in_brackets = move |at: usize| {
        let is_open = list[..at].rfind('(') > list[..at].rfind(')');
        is_open
            && list[at..]
                .split('(')
                .next()
                .is_some_and(|rest| rest.contains(')'))
    };
    let has_brackets = separator.starts_with(',') && list.len() < 2000 && list.contains('(');
    let ends = list
        .match_indices(separator)
        .map(|(at, _)| at)
        .filter(move |&at| !(has_brackets && is_in_brackets(at)));
    let mut start = 0;
    let parts = ends
        .chain([list.len()])
        .map(move |end| &list[std::mem::replace(&mut start, end + separator.len())..end]);
    parts
        .map(move |item| item.trim().trim_matches(quotes))
        .filter(|item| !item.is_empty())
}
