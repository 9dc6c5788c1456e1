//! A sheet's value as the text of a cell.

use crate::input::read::cell::CellType;
use crate::support::text::exact;
use crate::time::duration;
use calamine::Data;
use jiff::SignedDuration;
use jiff::civil::DateTime;

/// Returns the section of a number format that shows this value: the first whose condition holds,
/// or that has none.
pub(super) fn section(format: &str, value: f64) -> &str {
    let holds = |section: &&str| {
        let condition = section
            .split(['[', ']'])
            .find(|part| part.starts_with(['<', '>', '=']));
        let Some((sign, bound)) = condition
            .map(|text| text.split_at(text.len() - text.trim_start_matches(['<', '>', '=']).len()))
        else {
            return true;
        };
        let ordering = bound
            .trim()
            .parse()
            .ok()
            .and_then(|bound: f64| value.partial_cmp(&bound));
        ordering
            .is_some_and(|ordering| sign.contains(['<', '=', '>'][(ordering as i8 + 1) as usize]))
    };
    format.split(';').find(holds).unwrap_or_default()
}

/// Returns whether a number format multiplies by 100. A sign in quotes, or after a backslash, is
/// only shown.
pub(super) fn is_percentage(format: &str) -> bool {
    format
        .split('"')
        .step_by(2)
        .any(|code| code.replace("\\%", "").replace("_%", "").contains('%'))
}

pub(super) fn cell(value: &Data, is_percentage: bool) -> (String, CellType) {
    let number = |number: f64| match is_percentage {
        // By its digits, as multiplying would make 7.000000000000001 of 0.07.
        true => (
            format!(
                "{}%",
                exact(format!("{number}e2").parse().unwrap_or(number))
            ),
            CellType::Percentage,
        ),
        false => (exact(number), CellType::Number),
    };
    // A spreadsheet keeps days as fractions, which are true to about a millisecond.
    let seconds = |days: f64| (days * 86_400_000.0).round() / 1000.0;
    // A date in early 1900, or a time like 00:01:02.35, is really a duration.
    let is_elapsed = |days: f64| {
        (1.0..61.0).contains(&days)
            || (0.0..1.0 / 24.0).contains(&days) && seconds(days).fract() != 0.0
    };
    match value {
        Data::Float(value) => number(*value),
        Data::Int(value) => number(*value as f64),
        Data::DateTime(time) if time.is_duration() || is_elapsed(time.as_f64()) => (
            crate::support::text::clock_time(seconds(time.as_f64())),
            CellType::Duration,
        ),
        Data::DateTime(time) => {
            let (year, month, day, ..) = time.to_ymd_hms_milli();
            let midnight = DateTime::new(year as i16, month as i8, day as i8, 0, 0, 0, 0).ok();
            let into_day =
                SignedDuration::from_secs((time.as_f64().fract() * 86_400.0).round() as i64);
            // The crate rounds to a millisecond, and so may be in the next day already.
            let is_next_day = into_day.as_secs() == 86_400 && time.to_ymd_hms_milli().3 == 0;
            let rounded = midnight.and_then(|day| {
                if is_next_day {
                    Some(day)
                } else {
                    day.checked_add(into_day).ok()
                }
            });
            match rounded.filter(|_| time.as_f64() >= 0.0) {
                Some(clock) if time.as_f64() < 1.0 => (clock.time().to_string(), CellType::Text),
                Some(date) if time.as_f64().fract() == 0.0 => {
                    (date.date().to_string(), CellType::Text)
                }
                Some(date) => (date.strftime("%F %T").to_string(), CellType::Text),
                None => number(time.as_f64()),
            }
        }
        Data::DateTimeIso(time) => {
            let rounded = time
                .parse()
                .and_then(|time: DateTime| time.round(jiff::Unit::Second));
            let time =
                rounded.map_or_else(|_| time.clone(), |time| time.strftime("%F %T").to_string());
            (
                time.strip_suffix(" 00:00:00").unwrap_or(&time).into(),
                CellType::Text,
            )
        }
        // ods has one type for durations and times of day, so the column must tell.
        Data::DurationIso(text) => match duration::parse(text) {
            Some(duration::Duration::Plain(seconds)) => (
                format!("{:0>8}", crate::support::text::clock_time(seconds.round())),
                CellType::Text,
            ),
            _ => (text.clone(), CellType::Text),
        },
        other => (other.to_string(), CellType::Text),
    }
}
