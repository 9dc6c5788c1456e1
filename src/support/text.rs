//! Users' text and numbers, made safe and short enough to show.

use std::borrow::Cow;

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

/// Controls, and the marks that would reverse the text around them.
pub(crate) fn acts_on_display(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// Returns the text with nothing left in it that a terminal or an XML parser would act on.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(acts_on_display) {
        return Cow::Borrowed(text);
    }
    let replacement = |character: char| {
        if character.is_whitespace() {
            ' '
        } else {
            '\u{fffd}'
        }
    };
    text.chars()
        .map(|character| {
            if acts_on_display(character) {
                replacement(character)
            } else {
                character
            }
        })
        .collect()
}

/// Returns the terminal columns that the printable form of the text takes.
pub(crate) fn width(text: &str) -> usize {
    printable(text)
        .graphemes(true)
        .map(UnicodeWidthStr::width)
        .sum()
}

/// Returns printable text of at most `columns` columns, ending in an ellipsis if it was cut.
pub(crate) fn clip(text: &str, columns: usize) -> String {
    let text = printable(text);
    let mut used = 0;
    let mut cut = 0;
    for (start, grapheme) in text.grapheme_indices(true) {
        if used < columns {
            cut = start;
        }
        used += grapheme.width();
        if used > columns {
            return if columns == 0 {
                String::new()
            } else {
                format!("{}…", &text[..cut])
            };
        }
    }
    text.into_owned()
}

/// Returns printable text of exactly `columns` columns.
pub(crate) fn padded(text: &str, columns: usize) -> String {
    let text = clip(text, columns);
    format!("{text}{}", " ".repeat(columns - width(&text)))
}

/// Returns a user's text inside a message.
pub(crate) fn quoted(text: &str) -> String {
    format!("\"{}\"", clip(text, 40))
}

/// Returns the first few items, quoted, and how many more there are.
pub(crate) fn listed(items: impl IntoIterator<Item = impl AsRef<str>>, most: usize) -> String {
    let mut items = items.into_iter();
    let shown = items
        .by_ref()
        .take(most)
        .map(|item| quoted(item.as_ref()))
        .collect::<Vec<_>>()
        .join(", ");
    match items.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}

/// Counts something in words: "1 row", "2 rows".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub(crate) fn percent(ratio: f64) -> String {
    format!("{:.1}%", 100.0 * ratio)
}

/// Groups the digits before the point in threes, from five digits on, so that a year stays a year.
fn grouped(number: &str) -> String {
    let (whole, rest) = number.split_at(number.find(['.', 'e']).unwrap_or(number.len()));
    let (sign, digits) = whole.split_at(usize::from(whole.starts_with('-')));
    let groups: Vec<_> = digits
        .as_bytes()
        .rchunks(if digits.len() > 4 { 3 } else { 4 })
        .rev()
        .map(String::from_utf8_lossy)
        .collect();
    format!("{sign}{}{rest}", groups.join(","))
}

fn to_digits(number: f64, digits: i32) -> String {
    let decimals = (digits - 1 - number.abs().log10().floor() as i32).max(0) as usize;
    let text = format!("{number:.decimals$}");
    if decimals == 0 {
        text
    } else {
        text.trim_end_matches('0').trim_end_matches('.').into()
    }
}

/// Returns a computed number, to about four digits.
pub(crate) fn rounded(number: f64) -> String {
    match number.abs() {
        1e-3..1e6 => grouped(&to_digits(number, 4)),
        _ => short(number),
    }
}

/// Returns the largest of 1, 2 and 5 times a power of ten that is no more than the number.
pub(crate) fn round_below(number: f64) -> f64 {
    let power = 10_f64.powf(number.log10().floor());
    [5.0, 2.0]
        .into_iter()
        .map(|digit| digit * power)
        .find(|&round| round <= number)
        .unwrap_or(power)
}

/// Returns a number in three digits and a letter, such as `123M`.
pub(crate) fn short(number: f64) -> String {
    let number: f64 = format!("{number:.2e}").parse().unwrap_or(number);
    match number.abs() {
        0.0 => "0".into(),
        size @ 1e-5..1e15 => {
            let thousands = (size.log10() / 3.0).max(0.0) as usize;
            to_digits(number / 1000_f64.powi(thousands as i32), 3)
                + ["", "k", "M", "B", "T"][thousands]
        }
        _ => format!("{number:.2e}"),
    }
}

/// Returns a value from the table, with every digit, in a form that reads back as the same number.
pub(crate) fn exact(value: f64) -> String {
    if value == 0.0 || (1e-5..1e16).contains(&value.abs()) {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}

/// Returns a value from the table to show: as it is, less the stray digits that adding leaves.
pub(crate) fn value(value: f64) -> String {
    grouped(&exact(format!("{value:.13e}").parse().unwrap_or(value)))
}

/// Returns whether a label needs an apostrophe in front in a CSV file: a spreadsheet would run it
/// as a formula, we would take it for a comment, or it already looks like such a label with one.
pub(crate) fn needs_guard(label: &str) -> bool {
    let bare = label.trim_start_matches('\'');
    bare.starts_with(['=', '+', '-', '@', '\t', '\r', '#']) || bare.starts_with("//")
}

/// Formats a duration as `H:MM:SS`, which reads back as the same duration to the microsecond.
pub(crate) fn clock_time(seconds: f64) -> String {
    let micros = (seconds.abs() * 1e6).round() as u128;
    let whole = micros / 1_000_000;
    let fraction = format!(".{:06}", micros % 1_000_000);
    let sign = if seconds < 0.0 { "-" } else { "" };
    let fraction = fraction.trim_end_matches('0').trim_end_matches('.');
    format!(
        "{sign}{}:{:02}:{:02}{fraction}",
        whole / 3600,
        whole / 60 % 60,
        whole % 60
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn clipping_goes_by_display_width() {
        assert_eq!(clip("東京都", 6), "東京都");
        assert_eq!(clip("東京都", 5), "東京…");
        assert_eq!(clip("東京都", 4), "東…");
        assert_eq!(clip("👩‍🔬 lab", 3), "👩‍🔬…");
        assert_eq!(clip("e\u{301}tang", 2), "e\u{301}…");
        assert_eq!((clip("ab", 1), clip("ab", 0)), ("…".into(), String::new()));
    }

    #[test]
    fn controls_are_replaced() {
        assert_eq!(
            printable("a\x1b[2J\nb\u{9b}\u{202e}"),
            "a\u{fffd}[2J b\u{fffd}\u{fffd}"
        );
    }

    #[test]
    fn numbers_are_short() {
        assert_eq!(
            [0.0, 2.5, 1200.0, 12345.678, 0.012345, 1e12].map(rounded),
            ["0", "2.5", "1200", "12,346", "0.01235", "1T"]
        );
        assert_eq!(
            [0.1 + 0.2, 1e-9, 2400.25].map(value),
            ["0.3", "1e-9", "2400.25"]
        );
    }
}
