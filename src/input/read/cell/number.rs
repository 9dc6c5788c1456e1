//! One cell's text as a number, under both decimal conventions.

use crate::input::read::cell::decorated::parse_decorated;
use crate::input::read::cell::{Cell, CellType};
use crate::input::{Decimal, Suffixes};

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

/// A size suffix such as `K` or `MiB`. It holds a power of 1000 or of 1024.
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

/// Parses a cell. If the file's format types it as a number, the decimal mark is not in doubt.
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
    // Where the decimal mark is a comma, a point can only separate thousands.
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

/// Reads a plain number of up to 15 characters. Its digits and the power of ten are then both
/// exact, so their quotient is correctly rounded.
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
        #![proptest_config(crate::testing::seeded(3000))]

        #[test]
        fn the_quick_path_agrees_with_the_general_one(
            text in "[0-9]{1,9}(\\.[0-9]{0,8})?",
        ) {
            prop_assert_eq!(parse(&text), parse_decorated(&text));
            prop_assert_eq!(readings(&text).0, text.parse().ok());
        }
    }
}
