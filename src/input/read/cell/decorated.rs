//! Numbers with more than digits and a point: signs, currencies, suffixes, flags and grouped
//! thousands.

use crate::input::Decimal;
use crate::input::read::cell::number::Marks;
use crate::input::read::cell::number::Parsed;
use crate::input::read::cell::number::Suffix;
use crate::input::read::cell::number::is_number;
use crate::table::WEIGHT_RANGE;

const INFINITE: &str =
    "is infinite, and no area is; leave its row out with --where, or its column with --drop";
const TOO_LARGE: &str =
    "is so large as to be infinite; a value is at most 1e100, and --drop leaves a column out";
const OUT_OF_RANGE: &str = "is outside the range from 1e-100 to 1e100; change the unit, or leave \
                            its column out with --drop";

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

/// Reads any trimmed text under both decimal marks.
pub(super) fn parse_decorated(text: &str) -> Parsed {
    if text.contains(is_full_width) {
        return parse_decorated(&text.chars().map(narrowed).collect::<String>());
    }
    let unflagged = without_flag(text);
    if is_missing(text) || (is_missing(unflagged) && !unflagged.is_empty()) {
        return Parsed::Missing;
    }
    let may_be_number = text
        .bytes()
        .any(|byte| byte.is_ascii_digit() || byte == b'-')
        || !text.is_ascii()
        || is_infinite(text.trim_start_matches('+'));
    if !may_be_number {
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
    parse_amount(unflagged, unflagged.len() < text.len())
}

/// Reads a number from the outside in: a sign, a unit, another sign, a suffix, and the digits.
fn parse_amount(text: &str, is_flagged: bool) -> Parsed {
    let (outer, is_negative_outside) = without_sign(text);
    let inner = without_unit(outer);
    let has_unit = inner.len() < outer.len();
    let (signless, is_negative_inside) = without_sign(inner);
    if is_infinite(signless) {
        return Parsed::Refused(INFINITE);
    }
    let (bare, suffix) = match signless.strip_suffix("mn").or(signless.strip_suffix('m')) {
        // After a currency, `m` is millions and no unit.
        Some(bare) if has_unit => (bare.trim_end(), Some(Suffix::Decimal(2))),
        _ => without_suffix(signless),
    };
    let point = read(bare, Decimal::Point);
    let comma = read(bare, Decimal::Comma);
    let Some(value) = point.or(comma) else {
        return Parsed::Text;
    };
    if value.is_infinite() {
        return Parsed::Refused(TOO_LARGE);
    }
    // The digits tell, since a tiny value is rounded to zero.
    let mut mantissa = bare
        .bytes()
        .take_while(|byte| !byte.eq_ignore_ascii_case(&b'e'));
    let is_zero = !mantissa.any(|byte| matches!(byte, b'1'..=b'9'));
    if !is_zero
        && !point
            .into_iter()
            .chain(comma)
            .all(|value| WEIGHT_RANGE.contains(&value))
    {
        return Parsed::Refused(OUT_OF_RANGE);
    }
    let is_percent = outer.contains(['%', '‰']);
    let marks = Marks {
        is_negative: !is_zero && (is_negative_outside || is_negative_inside),
        is_percent,
        is_money: has_unit && !is_percent,
        is_flagged,
        is_short_duration: false,
        suffix,
    };
    Parsed::Number {
        point,
        comma,
        marks,
    }
}

fn is_full_width(character: char) -> bool {
    ('！'..='～').contains(&character)
}

/// Returns the ASCII form of a full-width character, as East Asian keyboards type digits.
fn narrowed(character: char) -> char {
    if is_full_width(character) {
        char::from((u32::from(character) - 0xfee0) as u8)
    } else {
        character
    }
}

fn is_missing(text: &str) -> bool {
    text.is_empty() || MISSING.iter().any(|word| word.eq_ignore_ascii_case(text))
}

fn is_infinite(text: &str) -> bool {
    ["inf", "infinity", "∞"]
        .iter()
        .any(|word| word.eq_ignore_ascii_case(text))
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
