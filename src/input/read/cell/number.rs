//! One cell's text as a number, under both decimal conventions.

use crate::input::read::cell::{Cell, CellType};
use crate::input::{Decimal, Suffixes};
use crate::table::WEIGHT_RANGE;

const MISSING: [&str; 25] = [
    "na",
    "n/a",
    "n.a.",
    "n.a",
    "#n/a",
    "<na>",
    "<unknown>",
    "nan",
    "null",
    "(null)",
    "none",
    "nil",
    "\\n",
    "n/d",
    "-",
    "--",
    "---",
    "–",
    "—",
    ".",
    "..",
    "...",
    "…",
    ":",
    "·",
];
const CURRENCY_WORDS: [&str; 36] = [
    "USD", "EUR", "GBP", "JPY", "CHF", "CNY", "INR", "CAD", "AUD", "NZD", "SEK", "NOK", "DKK",
    "PLN", "CZK", "HUF", "BRL", "MXN", "RUB", "KRW", "ZAR", "US$", "CA$", "AU$", "NZ$", "HK$",
    "R$", "A$", "C$", "kr.", "kr", "zł", "Kč", "Ft", "Fr.", "Rs.",
];

/// What stands around a number's digits.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Marks {
    pub is_negative: bool,
    pub is_percent: bool,
    pub is_money: bool,
    /// A footnote mark, or a statistical office's flag.
    pub is_flagged: bool,
    /// The number is a duration such as `12:30`, which has two readings.
    pub is_short_duration: bool,
    pub suffix: Option<Suffix>,
}

/// A size suffix: this many powers of a base, if it tells which.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Suffix {
    Decimal(u8),
    Binary(u8),
    /// `K`, `M`, `G`: binary from shell tools, decimal from people.
    Either(u8),
    /// Bytes from shell tools, billions from people.
    B,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Parsed {
    /// Blank, or a word for "no value".
    Missing,
    /// What it means with a decimal point and with a decimal comma; at least one is `Some`.
    Number {
        point: Option<f64>,
        comma: Option<f64>,
        marks: Marks,
    },
    /// A value too small to be told, such as `<1`.
    Small,
    /// A number that cannot be an area, with the reason and the remedy.
    Refused(&'static str),
    Text,
}

/// Returns whether the text is a number of any kind, even one that is refused.
pub(crate) fn is_number(text: &str) -> bool {
    matches!(parse(text), Parsed::Number { .. } | Parsed::Refused(_))
}

pub(crate) fn is_missing(text: &str) -> bool {
    parse(text) == Parsed::Missing
}

/// Returns whether the text may stand in a column of numbers: a number, a blank, or a word for no
/// value.
pub(crate) fn is_value(text: &str) -> bool {
    parse(text) != Parsed::Text
}

/// Returns the signed value, with a decimal point where both marks would do. For guesses, not for
/// drawing.
pub(crate) fn rough(text: &str) -> Option<f64> {
    signed(parse(text))
}

pub(crate) fn signed(parsed: Parsed) -> Option<f64> {
    let Parsed::Number {
        point,
        comma,
        marks,
    } = parsed
    else {
        return None;
    };
    let factor = marks
        .suffix
        .map_or(1.0, |suffix| suffix.factor(Suffixes::Binary));
    point.or(comma).map(|value| {
        if marks.is_negative {
            -value * factor
        } else {
            value * factor
        }
    })
}

impl Suffix {
    pub fn factor(self, otherwise: Suffixes) -> f64 {
        match (self, otherwise) {
            (Self::B, Suffixes::Binary) => 1.0,
            (Self::B, Suffixes::Decimal) => 1e9,
            (Self::Binary(power), _) | (Self::Either(power), Suffixes::Binary) => {
                1024_f64.powi(power.into())
            }
            (Self::Decimal(power) | Self::Either(power), _) => 1000_f64.powi(power.into()),
        }
    }
}

pub(crate) fn is_year(text: &str) -> bool {
    text.len() == 4
        && text
            .parse()
            .is_ok_and(|year: u16| (1500..=2200).contains(&year))
}

/// Reads a cell. One that its format knows for a number has one reading, whatever the conventions
/// of text.
#[inline(always)]
pub(crate) fn of(cell: Cell<'_>) -> Parsed {
    let parsed = parse(cell.text);
    let Parsed::Number {
        point,
        comma,
        marks,
    } = parsed
    else {
        return parsed;
    };
    let value = match cell.kind {
        CellType::Number | CellType::Percentage | CellType::Written(Decimal::Point) => {
            point.or(comma)
        }
        CellType::Written(Decimal::Comma) => comma.or(point),
        _ => return parsed,
    };
    Parsed::Number {
        point: value,
        comma: value,
        marks,
    }
}

/// Reads trimmed text under both decimal marks.
#[inline(always)]
pub(crate) fn parse(text: &str) -> Parsed {
    let Some(PlainNumber {
        value,
        digits,
        decimals,
        may_be_thousands,
    }) = parse_plain(text)
    else {
        return parse_decorated(text);
    };
    let comma = (decimals.is_none() || may_be_thousands).then_some(digits);
    Parsed::Number {
        point: Some(value),
        comma,
        marks: Marks::default(),
    }
}

/// A few digits, perhaps with a point among them. Nearly every cell is such a number.
pub(crate) struct PlainNumber {
    pub value: f64,
    /// The value without its point.
    digits: f64,
    /// How many digits follow the point, if there is one.
    pub decimals: Option<usize>,
    /// The point could also part thousands, as in `1.250`.
    pub may_be_thousands: bool,
}

/// Reads a plain number of up to 15 digits. Its digits and the power of ten are then both exact, so their
/// quotient is correctly rounded.
#[inline(always)]
pub(crate) fn parse_plain(text: &str) -> Option<PlainNumber> {
    const POWERS: [f64; 15] = [
        1.0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14,
    ];
    if !(1..=POWERS.len()).contains(&text.len()) {
        return None;
    }
    let mut digits = 0_i64;
    let mut point = None;
    for (index, byte) in text.bytes().enumerate() {
        match byte {
            b'0'..=b'9' => digits = digits * 10 + i64::from(byte - b'0'),
            b'.' if point.is_none() && index > 0 => point = Some(index),
            _ => return None,
        }
    }
    let digits = digits as f64;
    let decimals = point.map(|whole| text.len() - whole - 1);
    Some(PlainNumber {
        value: digits / POWERS[decimals.unwrap_or(0)],
        digits,
        decimals,
        may_be_thousands: decimals == Some(3) && text.len() <= 7 && !text.starts_with('0'),
    })
}

fn parse_decorated(text: &str) -> Parsed {
    if text.contains(|character| ('！'..='～').contains(&character)) {
        let narrow = |c: char| {
            if ('！'..='～').contains(&c) {
                char::from((u32::from(c) - 0xfee0) as u8)
            } else {
                c
            }
        };
        return parse_decorated(&text.chars().map(narrow).collect::<String>());
    }
    let unflagged = without_flag(text);
    let is_missing =
        |text: &str| text.is_empty() || MISSING.iter().any(|word| word.eq_ignore_ascii_case(text));
    if is_missing(text) || (is_missing(unflagged) && !unflagged.is_empty()) {
        return Parsed::Missing;
    }
    let is_infinite = |text: &str| {
        ["inf", "infinity", "∞"]
            .iter()
            .any(|word| word.eq_ignore_ascii_case(text))
    };
    if !text
        .bytes()
        .any(|byte| byte.is_ascii_digit() || byte == b'-')
        && text.is_ascii()
        && !is_infinite(text.trim_start_matches('+'))
    {
        return Parsed::Text;
    }
    // Accountants write zero as a dash after the currency sign.
    if matches!(without_unit(text), "-" | "–") {
        return Parsed::Missing;
    }
    if let Some(bound) = unflagged
        .strip_prefix('<')
        .filter(|bound| !bound.contains('<'))
    {
        return if is_number(bound.trim()) {
            Parsed::Small
        } else {
            Parsed::Text
        };
    }
    let (outer, is_negative_outside) = without_sign(unflagged);
    let inner = without_unit(outer);
    let (signless, is_negative_inside) = without_sign(inner);
    if is_infinite(signless) {
        return Parsed::Refused(
            "is infinite, and no area is; leave its row out with --where, or its column with --drop",
        );
    }
    // After a currency, `m` is millions and no unit.
    let millions = signless
        .strip_suffix("mn")
        .or(signless.strip_suffix('m'))
        .filter(|_| inner.len() < outer.len());
    let (bare, suffix) = millions.map_or(without_suffix(signless), |bare| {
        (bare.trim_end(), Some(Suffix::Decimal(2)))
    });
    let point = read(bare, Decimal::Point);
    let comma = read(bare, Decimal::Comma);
    let Some(value) = point.or(comma) else {
        return Parsed::Text;
    };
    let is_zero = !bare
        .bytes()
        .take_while(|byte| !byte.eq_ignore_ascii_case(&b'e'))
        .any(|byte| matches!(byte, b'1'..=b'9'));
    if value.is_infinite() {
        Parsed::Refused(
            "is so large as to be infinite; a value is at most 1e100, and --drop leaves a column out",
        )
    } else if !is_zero
        && !point
            .into_iter()
            .chain(comma)
            .all(|value| WEIGHT_RANGE.contains(&value))
    {
        Parsed::Refused(
            "is outside the range from 1e-100 to 1e100; change the unit, or leave its column out with --drop",
        )
    } else {
        let has_unit = inner.len() < outer.len();
        let is_percent = outer.contains(['%', '‰']);
        let marks = Marks {
            is_negative: !is_zero && (is_negative_outside || is_negative_inside),
            is_percent,
            is_money: has_unit && !is_percent,
            is_flagged: unflagged.len() < text.len(),
            is_short_duration: false,
            suffix,
        };
        Parsed::Number {
            point,
            comma,
            marks,
        }
    }
}

/// Strips `*`, `†`, `²`, `[1]`, `(p)`, or a flag such as the `p` of Eurostat's `431 p`.
fn without_flag(text: &str) -> &str {
    let text = text
        .trim_end_matches([
            '*', '†', '‡', '§', '⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹',
        ])
        .trim_end();
    let bracketed = |open: char, close: char| {
        let (rest, mark) = text.strip_suffix(close)?.rsplit_once(open)?;
        let is_mark = mark.bytes().all(|byte| {
            byte.is_ascii_alphabetic() || (open == '[' && matches!(byte, b'0'..=b'9' | b' '))
        });
        (is_mark && !rest.is_empty() && (1..=if open == '[' { 7 } else { 2 }).contains(&mark.len()))
            .then_some(rest)
    };
    let is_flag = |flag: &str| {
        (1..=3).contains(&flag.len()) && flag.bytes().all(|byte| b"bcdefnprsuz".contains(&byte))
    };
    let flagged = || {
        text.rsplit_once(' ')
            .filter(|(_, flag)| is_flag(flag) || *flag == "E")
            .map(|(rest, _)| rest)
    };
    bracketed('[', ']')
        .or_else(|| bracketed('(', ')'))
        .or_else(flagged)
        .map_or(text, str::trim_end)
}

fn without_suffix(text: &str) -> (&str, Option<Suffix>) {
    let digits = text.trim_end_matches(|character: char| character.is_ascii_alphabetic());
    let power = |letter: u8| {
        b"KMGTP"
            .iter()
            .position(|&known| known == letter)
            .map(|place| place as u8 + 1)
    };
    let suffix = match &text.as_bytes()[digits.len()..] {
        b"B" => Some(Suffix::B),
        b"Bi" => Some(Suffix::Binary(0)),
        b"k" | b"kB" => Some(Suffix::Decimal(1)),
        b"bn" => Some(Suffix::Decimal(3)),
        &[letter] => power(letter).map(Suffix::Either),
        &[letter, b'B'] => power(letter).map(Suffix::Decimal),
        &[letter, b'i'] | &[letter, b'i', b'B'] => power(letter).map(Suffix::Binary),
        _ => None,
    };
    if suffix.is_some() {
        (digits.trim_end(), suffix)
    } else {
        (text, None)
    }
}

/// Strips the sign, and returns whether it was negative: a minus at either end, or accountants'
/// brackets.
fn without_sign(text: &str) -> (&str, bool) {
    let bracketed = text
        .strip_prefix('(')
        .and_then(|rest| rest.strip_suffix(')'));
    match bracketed
        .or(text.strip_prefix(['-', '−', '–']))
        .or(text.strip_suffix('-'))
    {
        Some(rest) => (rest.trim(), true),
        None => (text.strip_prefix('+').unwrap_or(text), false),
    }
}

fn without_unit(text: &str) -> &str {
    let is_sign = |character: char| matches!(character, '$' | '%' | '¢'..='¥' | '₠'..='⃀' | '฿' | '‰' | '％' | '￥' | '円' | '元');
    let is_bare = |end: Option<char>| end.is_some_and(|character| character.is_ascii_digit());
    if is_bare(text.chars().next()) && is_bare(text.chars().next_back()) {
        return text;
    }
    let rest = CURRENCY_WORDS
        .iter()
        .find_map(|word| text.strip_prefix(word).or(text.strip_suffix(word)));
    rest.or(text.strip_prefix(is_sign))
        .or(text.strip_suffix(is_sign))
        .map_or(text, str::trim)
}

fn read(text: &str, decimal: Decimal) -> Option<f64> {
    let (mark, other_mark) = if decimal == Decimal::Point {
        ('.', ',')
    } else {
        (',', '.')
    };
    if !text.starts_with(|character: char| character.is_ascii_digit() || character == mark)
        || text.contains(other_mark) && !is_grouped(text, other_mark)
    {
        return None;
    }
    let whole_end = text.find([mark, 'e', 'E']).unwrap_or(text.len());
    let (whole, rest) = text.split_at(whole_end);
    let separator = whole.chars().find(|character| !character.is_ascii_digit());
    if decimal == Decimal::Point && separator.is_none() {
        return text.parse().ok();
    }
    let is_separator = |separator: char| {
        separator == other_mark
            || separator.is_whitespace()
            || matches!(separator, '\'' | '’' | '_')
    };
    if separator.is_some_and(|separator| !is_separator(separator) || !is_grouped(whole, separator))
        || rest.contains(other_mark)
    {
        return None;
    }
    let rest = rest
        .chars()
        .map(|character| if character == mark { '.' } else { character });
    whole
        .chars()
        .filter(|&character| Some(character) != separator)
        .chain(rest)
        .collect::<String>()
        .parse()
        .ok()
}

/// Returns whether the text starts with digits in threes, or in twos before a last three as in
/// India.
fn is_grouped(text: &str, separator: char) -> bool {
    let end = text
        .find(|character: char| !character.is_ascii_digit() && character != separator)
        .unwrap_or(text.len());
    let mut groups = text[..end].split(separator).map(str::len);
    let (Some(first @ 1..=3), Some(3)) = (groups.next(), groups.next_back()) else {
        return false;
    };
    let middle = groups.next().unwrap_or(3);
    !text.starts_with('0')
        && (middle == 3 || middle == 2 && first <= 2)
        && groups.all(|group| group == middle)
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    fn readings(text: &str) -> (Option<f64>, Option<f64>) {
        match parse(text) {
            Parsed::Number { point, comma, .. } => (point, comma),
            other => panic!("{text}: {other:?}"),
        }
    }

    #[test]
    fn each_convention_reads_what_it_can() {
        for text in [
            "1234567.5",
            "1,234,567.5",
            "12,34,567.50",
            "1'234'567.5",
            "1 234 567.5",
            "$1,234,567.50",
            "1.2345675E+6",
            "USD 1_234_567.5",
        ] {
            assert_eq!(readings(text), (Some(1_234_567.5), None), "{text}");
        }
        for text in [
            "1234567,5",
            "1.234.567,5",
            "1\u{a0}234\u{a0}567,50 €",
            "R$ 1.234.567,5",
            "1,2345675e6",
            "+1234567,5 %",
        ] {
            assert_eq!(readings(text), (None, Some(1_234_567.5)), "{text}");
        }
        assert_eq!(readings("1,250"), (Some(1250.0), Some(1.25)));
        assert_eq!(readings("1.250"), (Some(1.25), Some(1250.0)));
        assert_eq!(readings("0,250"), (None, Some(0.25)));
        assert_eq!(readings("-0.0"), (Some(0.0), None));
    }

    #[test]
    fn near_misses_are_not_numbers() {
        for text in [
            "1,2,3",
            "1 2",
            "12 34",
            "1.2.3",
            "2024-01-05",
            "01.02.2024",
            "1e",
            "5kg",
            "<$10-20k",
            "0x10",
            "$",
            "1,250.5,0",
            "1.5,0",
        ] {
            assert_eq!(parse(text), Parsed::Text, "{text}");
        }
        for text in ["-3", "−3", "(3)", "3-", "-$3", "$-3", "($3.00)"] {
            assert_eq!(rough(text), Some(-3.0), "{text}");
        }
        for text in ["inf", "-Infinity", "1e999", "1e-999", "1e200"] {
            assert!(matches!(parse(text), Parsed::Refused(_)), "{text}");
        }
        for text in [
            "", "NA", "n/a", "NaN", "NULL", "-", "$ -", "#N/A", ":", ": c",
        ] {
            assert_eq!(parse(text), Parsed::Missing, "{text}");
        }
    }

    #[test]
    fn flags_suffixes_and_wide_digits() {
        for text in [
            "2048 d",
            "2048 ep",
            "2048*",
            "2,048[1]",
            "2048 (p)",
            "2048²",
            "２０４８",
            "2K",
            "2.0Ki",
            "2 KiB",
            "2048B",
        ] {
            assert_eq!(rough(text), Some(2048.0), "{text}");
        }
        assert_eq!(
            ["1.5k", "1.5kB", "1.5 MB"].map(rough),
            [Some(1500.0), Some(1500.0), Some(1.5e6)]
        );
        assert_eq!(["<1", "< 0.5%"].map(parse), [Parsed::Small; 2]);
    }

    proptest! {
        #![proptest_config(crate::support::testing::seeded(3000))]

        #[test]
        fn the_quick_path_agrees_with_the_general_one(text in "[0-9]{1,9}(\\.[0-9]{0,8})?") {
            prop_assert_eq!(parse(&text), parse_decorated(&text));
            prop_assert_eq!(readings(&text).0, text.parse().ok());
        }
    }
}
