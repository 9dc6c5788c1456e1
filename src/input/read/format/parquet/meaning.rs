//! What the stored values of a Parquet column stand for, and how they are spelt.

use super::metadata::Hint;
use crate::time::Period;
use jiff::civil::DateTime;
use parquet::basic::{ConvertedType, LogicalType, TimeUnit};
use parquet::schema::types::ColumnDescriptor;
use std::fmt::Write;

pub(super) const EPOCH: DateTime = DateTime::constant(1970, 1, 1, 0, 0, 0, 0);

/// What the stored values stand for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Meaning {
    Plain,
    Unsigned,
    /// A decimal number with this many digits after the point.
    Decimal(i32),
    Date,
    /// A time of day, in units of this many nanoseconds.
    TimeOfDay(i128),
    Timestamp(i128),
    HalfFloat,
    Duration(i128),
    Period(Period),
    /// Months, days and milliseconds.
    Interval,
}

pub(super) fn meaning(leaf: &ColumnDescriptor, hint: Option<&Hint>) -> Meaning {
    use ConvertedType::*;
    let nanoseconds = |unit: &TimeUnit| match unit {
        TimeUnit::MILLIS => 1_000_000,
        TimeUnit::MICROS => 1000,
        TimeUnit::NANOS => 1,
    };
    let own = match (leaf.logical_type_ref(), leaf.converted_type()) {
        (Some(LogicalType::Timestamp(time)), _) => Meaning::Timestamp(nanoseconds(&time.unit)),
        (Some(LogicalType::Time(time)), _) => Meaning::TimeOfDay(nanoseconds(&time.unit)),
        (Some(LogicalType::Float16), _) => Meaning::HalfFloat,
        (_, TIMESTAMP_MILLIS) => Meaning::Timestamp(1_000_000),
        (_, TIMESTAMP_MICROS) => Meaning::Timestamp(1000),
        (_, TIME_MILLIS) => Meaning::TimeOfDay(1_000_000),
        (_, TIME_MICROS) => Meaning::TimeOfDay(1000),
        (_, DATE) => Meaning::Date,
        (_, INTERVAL) => Meaning::Interval,
        (_, DECIMAL) => Meaning::Decimal(leaf.type_scale()),
        (_, UINT_32 | UINT_64) => Meaning::Unsigned,
        _ if leaf.physical_type() == parquet::basic::Type::INT96 => Meaning::Timestamp(1),
        _ => Meaning::Plain,
    };
    let is_whole = own == Meaning::Plain && leaf.physical_type() == parquet::basic::Type::INT64;
    match (own, hint) {
        (Meaning::TimeOfDay(unit), Some(Hint::Duration(_))) => Meaning::Duration(unit),
        (_, Some(&Hint::Duration(unit))) if is_whole => Meaning::Duration(unit),
        (_, Some(&Hint::Period(period))) if is_whole => Meaning::Period(period),
        _ => own,
    }
}

/// Returns the start of the period that pandas gives this number.
pub(super) fn period_start(period: Period, ordinal: i64) -> Option<DateTime> {
    let span = jiff::Span::new();
    let since = match period {
        Period::Year => span.try_years(ordinal),
        Period::Quarter => span.try_months(ordinal.checked_mul(3)?),
        Period::Month => span.try_months(ordinal),
        // Week 1 has the first day of 1970, which was a Thursday.
        Period::Week => span.try_days(ordinal.checked_mul(7)?.checked_sub(7)?),
        _ => span.try_seconds(ordinal.checked_mul(period.seconds() as i64)?),
    };
    EPOCH.checked_add(since.ok()?).ok()
}

/// Returns whether a big-endian number of any length is negative, and its digits.
pub(super) fn digits(bytes: &[u8]) -> (bool, String) {
    let is_negative = bytes.first().is_some_and(|&first| first > 127);
    // From the last digit. A negative number is the complement of its bytes, and one more.
    let mut digits = vec![0_u8];
    for (place, &byte) in bytes.iter().enumerate() {
        let mut carry = u32::from(if is_negative { !byte } else { byte })
            + u32::from(is_negative && place + 1 == bytes.len());
        for digit in &mut digits {
            carry += 256 * u32::from(*digit);
            *digit = (carry % 10) as u8;
            carry /= 10;
        }
        while carry > 0 {
            digits.push((carry % 10) as u8);
            carry /= 10;
        }
    }
    (
        is_negative,
        digits
            .iter()
            .rev()
            .map(|digit| char::from(b'0' + digit))
            .collect(),
    )
}

pub(super) fn write_decimal(
    out: &mut String,
    (is_negative, digits): (bool, String),
    scale: i32,
) -> std::fmt::Result {
    let scale = scale.clamp(0, 76) as usize;
    let digits = format!("{digits:0>0$}", scale + 1);
    let (whole, fraction) = digits.split_at(digits.len() - scale);
    write!(
        out,
        "{}{whole}{}{fraction}",
        if is_negative { "-" } else { "" },
        if scale > 0 { "." } else { "" }
    )
}

pub(super) fn half_float(bits: u16) -> f32 {
    let exponent = i32::from(bits >> 10 & 31);
    let fraction = f32::from(bits & 1023) / 1024.0;
    let size = match exponent {
        0 => fraction * 2_f32.powi(-14),
        31 if fraction == 0.0 => f32::INFINITY,
        31 => f32::NAN,
        _ => (1.0 + fraction) * 2_f32.powi(exponent - 15),
    };
    if bits >> 15 == 1 { -size } else { size }
}
