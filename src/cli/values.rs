//! Options' values from their text.

use std::time::Duration;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::input::{Aggregation, Decimal, Gaps, Negative, Suffixes};
use crate::solve::options::{Heights, Order, Solver};

use crate::time::{DateOrder, Period, ShortDuration, Step};

/// The most pixels on a side of an SVG.
const MAX_PIXELS: u16 = 10_000;

fn one_of<T: Copy + Send + Sync + 'static, const N: usize>(
    choices: [(T, &'static str, &'static str); N],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.map(|(_, name, help)| PossibleValue::new(name).help(help)))
        .try_map(move |text| {
            choices
                .iter()
                .find(|(_, name, _)| *name == text)
                .map(|(choice, ..)| *choice)
                .ok_or("no such value")
        })
}

pub(super) fn solver() -> impl TypedValueParser<Value = Solver> {
    one_of(Solver::ALL.map(|solver| (solver, solver.name(), solver.summary())))
}

pub(super) fn order() -> impl TypedValueParser<Value = Order> {
    one_of(Order::ALL.map(|order| (order, order.name(), order.summary())))
}

pub(super) fn decimal() -> impl TypedValueParser<Value = Decimal> {
    one_of([
        (Decimal::Point, "point", "1,250.5"),
        (Decimal::Comma, "comma", "1.250,5"),
    ])
}

pub(super) fn suffixes() -> impl TypedValueParser<Value = Suffixes> {
    one_of([
        (Suffixes::Binary, "1024", "as du and df print; B is bytes"),
        (Suffixes::Decimal, "1000", "as people write; B is billions"),
    ])
}

pub(super) fn negative() -> impl TypedValueParser<Value = Negative> {
    one_of([
        (Negative::Error, "error", "refuse it"),
        (Negative::Zero, "zero", "count it as 0"),
        (Negative::Abs, "abs", "draw its size"),
        (Negative::Net, "net", "offset the others in its cell"),
    ])
}

pub(super) fn date_order() -> impl TypedValueParser<Value = DateOrder> {
    one_of([
        (DateOrder::Dmy, "dmy", "03/04 is 3 April"),
        (DateOrder::Mdy, "mdy", "03/04 is March 4"),
    ])
}

pub(super) fn short_duration() -> impl TypedValueParser<Value = ShortDuration> {
    one_of([
        (ShortDuration::HoursMinutes, "h:mm", "hours and minutes"),
        (ShortDuration::MinutesSeconds, "m:ss", "minutes and seconds"),
    ])
}

pub(super) fn aggregation() -> impl TypedValueParser<Value = Aggregation> {
    one_of(
        Aggregation::ALL
            .map(|aggregation| (aggregation, aggregation.name(), aggregation.summary())),
    )
}

pub(super) fn gaps() -> impl TypedValueParser<Value = Gaps> {
    one_of([
        (Gaps::Keep, "keep", "time is true to scale"),
        (Gaps::Skip, "skip", "only periods with records"),
    ])
}

pub(super) fn step(text: &str) -> Result<Step, String> {
    Step::parse(text).ok_or_else(|| {
        format!(
            "give one of {}, or a multiple such as 10s, 5min or 6h",
            Period::ALL.map(Period::name).join(", ")
        )
    })
}

pub(super) fn span(text: &str) -> Result<Duration, &'static str> {
    let step = Step::parse(text)
        .filter(|step| step.period <= Period::Week)
        .ok_or("give a span such as 30s, 10min, 6h or 7d, with a number of at most 100000")?;
    Ok(Duration::from_secs_f64(step.seconds()))
}

pub(super) fn count_or_all(text: &str) -> Result<usize, &'static str> {
    if text == "all" {
        Ok(usize::MAX)
    } else {
        count(text).map_err(|_| "give a whole number, 1 or more, or all")
    }
}

pub(super) fn non_negative(text: &str) -> Result<f64, &'static str> {
    text.trim()
        .parse()
        .ok()
        .filter(|number| (0.0..f64::INFINITY).contains(number))
        .ok_or("give a number, 0 or more")
}

pub(super) fn positive(text: &str) -> Result<f64, &'static str> {
    non_negative(text)
        .ok()
        .filter(|&number| number > 0.0)
        .ok_or("give a number above 0")
}

pub(super) fn count(text: &str) -> Result<usize, &'static str> {
    text.parse()
        .ok()
        .filter(|&count| count > 0)
        .ok_or("give a whole number, 1 or more")
}

pub(super) fn percent(text: &str) -> Result<f64, &'static str> {
    non_negative(text.trim_end_matches('%')).map(|percent| percent / 100.0)
}

pub(super) fn share(text: &str) -> Result<f64, &'static str> {
    percent(text)
        .ok()
        .filter(|&share| share <= 1.0)
        .ok_or("give a percentage from 0 to 100")
}

pub(super) fn seconds(text: &str) -> Result<Duration, &'static str> {
    non_negative(text).map(|seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

pub(super) fn heights(text: &str) -> Result<Heights, &'static str> {
    match text {
        "uniform" => Ok(Heights::Uniform),
        "proportional" => Ok(Heights::Proportional),
        _ => (text
            .split(',')
            .map(positive)
            .collect::<Result<_, _>>()
            .map(Heights::Explicit))
        .map_err(|_| "give uniform, proportional, or a number above 0 for each row, as in 1,2,1.5"),
    }
}

/// Says which sizes `--size` takes.
pub(super) fn size_limits() -> String {
    format!(
        "give columns and lines from 1 to {}, as in 80x24, or for an SVG pixels up to {MAX_PIXELS}",
        crate::draw::MAX_SIDE
    )
}

pub(super) fn size(text: &str) -> Result<(u16, u16), String> {
    let side = |side: &str| {
        side.parse()
            .ok()
            .filter(|side| (1..=MAX_PIXELS).contains(side))
    };
    let (columns, lines) = text.split_once(['x', 'X']).ok_or_else(size_limits)?;
    side(columns).zip(side(lines)).ok_or_else(size_limits)
}

pub(super) fn delimiter(text: &str) -> Result<u8, &'static str> {
    match text.as_bytes() {
        b"tab" | b"\\t" => Ok(b'\t'),
        b"space" => Ok(b' '),
        &[byte] if !b"\"\r\n".contains(&byte) => Ok(byte),
        _ => Err("give one ASCII character other than a quote, or tab, or space"),
    }
}
