//! How `--table` refers to a sheet, or to one of the tables in a file.

use super::ReadError;
use crate::support::text::{listed, quoted};

/// Returns a sheet, and which of its blocks from 0. No sheet has a colon in its name, so `Sales:2`
/// is the second.
pub(super) fn split_block(wanted: &str) -> (&str, usize) {
    let block = wanted
        .rsplit_once(':')
        .and_then(|(sheet, block)| Some((sheet, block.parse::<usize>().ok()?.checked_sub(1)?)));
    block.unwrap_or((wanted, 0))
}

/// Returns what `--table` must say to mean the table in that place.
pub(crate) fn table_reference(place: usize, names: &[String]) -> String {
    let number = (place + 1).to_string();
    if split_block(&names[place]).1 > 0 {
        names[place].clone()
    } else if find_table(&number, names) == Ok(place) {
        number
    } else {
        format!("#{number}")
    }
}

/// Returns the place of the table that `--table` means: by name, in any case, or else by number, as
/// `2` or `#2`.
pub(super) fn find_table(wanted: &str, names: &[String]) -> Result<usize, ReadError> {
    let named = names
        .iter()
        .position(|name| name.to_lowercase() == wanted.to_lowercase());
    let numbered = wanted
        .trim_start_matches('#')
        .parse()
        .ok()
        .filter(|number| (1..=names.len()).contains(number))
        .map(|number: usize| number - 1);
    named.or(numbered).ok_or_else(|| {
        let all = listed(names, 60);
        ReadError::new(format!(
            "--table: there is no table {}; give a number from 1 to {}, or one of {all}",
            quoted(wanted),
            names.len()
        ))
    })
}
