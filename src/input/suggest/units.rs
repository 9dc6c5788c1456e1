//! What a column's name and signs say about its unit.

use super::contents::Contents;
use crate::input::words::{Concept, Words};

const QUANTITY_KINDS: [Concept; 14] = {
    use Concept::*;
    [Length, Distance, Rain, Mass, Temperature, Speed, Price, Pressure, Humidity, Age, Duration, Size, Money, Count]
};

/// The kind of quantity, if the name ends with a word for one, or only qualifies that word.
pub(super) fn quantity_kind(it: &Contents<'_>) -> Option<Concept> {
    let name = &it.name;
    let named = QUANTITY_KINDS.into_iter().find(|&word| name.ends_with(word));
    let qualified =
        || QUANTITY_KINDS.into_iter().find(|&word| name.starts_with(word) && name.are_all(&[word, Concept::Qualifier]));
    it.durations.map(|_| Concept::Duration).or(named).or_else(qualified).or(it.are_money.then_some(Concept::Money))
}

/// What stands in brackets at the end of a name.
pub(super) fn bracketed(name: &str) -> Option<&str> {
    Some(name.trim_end().strip_suffix([')', ']'])?.rsplit_once(['(', '['])?.1)
}

/// Whether a name, such as that of a series or a unit, says that its values cannot be added.
pub(super) fn names_a_rate(text: &str) -> bool {
    use Concept::*;
    let words = Words::of(text);
    text.contains(['%', '‰'])
        || words.has_any(&[Percent, Share, Average, Temperature, Humidity, Pressure, Price])
        || ends_as_gauge(text, &words)
}

/// A last "min" is minutes, and no minimum, if it stands in brackets or follows a word for time.
pub(super) fn ends_as_gauge(text: &str, words: &Words) -> bool {
    let is_minutes = words.last().is_some_and(|last| last == "min")
        && (bracketed(text).is_some() || words.has_any(&[Concept::Duration, Concept::Time]));
    words.ends_with(Concept::Gauge) || words.ends_with(Concept::Extreme) && !is_minutes
}
