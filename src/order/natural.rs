//! Whether labels have an order of their own, which auto and advice leave alone.

use crate::table::{Labels, answers};

/// This many of the first labels are looked at.
const JUDGED: usize = 100;

/// Returns whether the labels are times, the answers of a scale, or numbers and bands in order.
pub(crate) fn has_own_order(labels: &Labels) -> bool {
    let some: Vec<_> = labels
        .iter()
        .take(JUDGED.min(labels.before_other()))
        .collect();
    let are_times = crate::time::of_labels(&some.iter().collect()).is_some();
    some.len() > 1
        && (are_times || answers::places(some.iter().copied()).is_some() || are_ordered(&some))
}

/// Returns whether the names are times, or numbers and bands such as `15-19`, that rise or fall.
pub(crate) fn are_ordered(names: &[&str]) -> bool {
    let number = |name: &str| {
        let digits = name.trim_start_matches(|character: char| !character.is_ascii_digit());
        let number = digits
            .split(|character: char| !character.is_ascii_digit() && !matches!(character, ',' | '.'))
            .next()?;
        let size = number
            .trim_end_matches('.')
            .replace(',', "")
            .parse::<f64>()
            .ok()?;
        let number = if name.trim_start_matches('<').starts_with('-') {
            -size
        } else {
            size
        };
        // "Under 5" comes before "5-9". A number after a word of its own, as in "team 3", only
        // names.
        let before = name[..name.len() - digits.len()].trim().to_lowercase();
        let is_bound = ["<", "≤", "under", "less"]
            .iter()
            .any(|word| before.starts_with(word));
        let is_band = before.is_empty()
            || before == "-"
            || is_bound
            || before.starts_with(['$', '€', '£', '>', '≥'])
            || before.starts_with("age")
            || before.starts_with("over")
            || digits.contains(['-', '–', '+']);
        (is_band && !is_code(name)).then_some(if is_bound { number.next_down() } else { number })
    };
    let time =
        |name: &str| crate::time::parse(name).filter(|time| time.scope != crate::time::Scope::Week);
    let times: Vec<_> = names.iter().filter_map(|name| time(name)).collect();
    let calendar = crate::time::Calendar::of(&times);
    let numbers: Vec<_> = names.iter().filter_map(|name| number(name)).collect();
    // Status codes rise too, but by no rule.
    let are_codes = names
        .iter()
        .all(|name| name.len() == 3 && name.parse::<u16>().is_ok());
    let is_range = |name: &&str| name.contains(['-', '–', '<', '+']) || name.contains(" to ");
    let are_ranges =
        numbers.len() > 1 && numbers.len() == names.len() && names.iter().all(is_range);
    let is_most = |count: usize| count > 3 && 4 * count >= 3 * names.len();
    (is_most(times.len()) && times.iter().map(|time| calendar.time(time)).is_sorted())
        || ((is_most(numbers.len()) || are_ranges)
            && !are_codes
            && (numbers.is_sorted() || numbers.iter().rev().is_sorted()))
}

/// Addresses, versions and serial numbers begin with digits too, but measure nothing.
fn is_code(name: &str) -> bool {
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let is_hex = name.len() > 5
        && name
            .chars()
            .all(|character| character.is_ascii_hexdigit() || character == '-')
        && name.contains(char::is_alphabetic);
    let is_serial =
        is_digits(name) && name.len() > 4 && (name.starts_with('0') || !name.ends_with("00"));
    is_hex
        || is_serial
        || name.contains(':')
        || name
            .split(['-', '–', ' '])
            .any(|part| part.matches('.').count() > 1)
}
