//! Lists of values as options write them: `Oslo,Lima`, or in quotes for exactly these texts,
//! `"01","Paris, Texas"`.

use std::collections::BTreeSet;

use crate::input::read::cell::number;
use crate::table::Labels;

/// Returns whether a list that is parted by commas has the value, which may itself hold commas.
pub(crate) fn is_listed(list: &str, value: &str) -> bool {
    let is_item = |(at, _): (usize, &str)| {
        let before = list[..at].trim_end();
        let after = list[at + value.len()..].trim_start();
        (before.is_empty() || before.ends_with(',')) && (after.is_empty() || after.starts_with(','))
    };
    list.match_indices(value).any(is_item)
}

/// Returns whether the text, written bare, means itself and nothing else.
fn is_plain(value: &str) -> bool {
    let has_signs =
        value.starts_with('"') || value.contains(',') || value.contains(char::is_control);
    !has_signs
        && value.trim() == value
        && !number::is_number(value)
        && crate::time::parse(value).is_none()
}

/// Returns the values, if the list leaves no doubt which they are.
pub(super) fn exact(list: &str) -> Option<BTreeSet<String>> {
    if is_plain(list) {
        return Some([list.to_owned()].into());
    }
    serde_json::from_str(&format!("[{list}]")).ok()
}

/// Returns the list that `exact` takes for these values.
pub(crate) fn written<'a>(values: impl IntoIterator<Item = &'a String>) -> String {
    match Vec::from_iter(values)[..] {
        [only] if is_plain(only) => only.clone(),
        ref values => values
            .iter()
            .map(|&value| serde_json::Value::from(value.as_str()).to_string())
            .collect::<Vec<_>>()
            .join(","),
    }
}

/// Returns the names in a list. One that is among `known` may hold commas without being in quotes.
pub(crate) fn names_in(list: &str, known: &Labels) -> BTreeSet<String> {
    exact(list).unwrap_or_else(|| {
        let mut names = BTreeSet::from_iter(
            known
                .iter()
                .filter(|name| is_listed(list, name))
                .map(String::from),
        );
        let is_unknown =
            |item: &&str| !item.is_empty() && !names.iter().any(|name| is_listed(name, item));
        let unknown: Vec<_> = list
            .split(',')
            .map(str::trim)
            .filter(is_unknown)
            .map(String::from)
            .collect();
        names.extend(unknown);
        names
    })
}
