//! The usual spellings of dates and times. A time zone is ignored: the clock counts as written.

use jiff::civil::{Date, DateTime, ISOWeekDate, Time, Weekday};
use jiff::fmt::strtime;

use super::{Moment, Period, Scope};

/// Stands in where no year is given. It is a leap year, and begins on a Monday.
const ANY_YEAR: i16 = 2024;
const LONGEST: usize = 64;

#[derive(Clone, Copy)]
enum Token<'a> {
    /// Its value, and how many digits it has.
    Number(i64, usize),
    Month(i8),
    Weekday(Weekday),
    Word(&'a str),
}

pub(crate) fn parse(text: &str) -> Option<Moment> {
    if text.len() > LONGEST || !text.is_ascii() {
        return None;
    }
    iso(text).or_else(|| spelled(&text.to_ascii_lowercase()))
}

fn moment(date: Date, precision: Period, scope: Scope) -> Moment {
    Moment { readings: [Some(date.to_datetime(Time::midnight())); 2], precision, scope }
}

/// Most large files write times this way, and it is several times quicker to read.
fn iso(text: &str) -> Option<Moment> {
    let is_timed = match text.as_bytes() {
        [_, _, _, _, b'-', _, _, b'-', _, _] => false,
        [_, _, _, _, b'-', _, _, b'-', _, _, b'T' | b' ', _, _, b':', ..] => true,
        _ => return None,
    };
    let time: DateTime = text.strip_suffix('Z').unwrap_or(text).parse().ok()?;
    let precision = if is_timed { Period::Minute } else { Period::Day };
    Some(Moment { readings: [Some(time); 2], precision, scope: Scope::Calendar })
}

fn spelled(text: &str) -> Option<Moment> {
    // The World Bank follows a year with its code: `1960 [yr1960]`.
    let text = text.split_once(" [").map_or(text, |(year, _)| year).trim_matches(['[', ']']);
    let text = text.strip_suffix(".0").filter(|year| year.len() == 4).unwrap_or(text);
    if text.contains('.') && text.parse::<f64>().is_ok() {
        return None;
    }
    // Spreadsheets write March 2031 as `Mar-31`, and the 31st of March as `31-Mar`.
    if let Some((name, short)) = text.split_once('-').filter(|(_, short)| short.len() == 2)
        && let Some([Token::Month(month)]) = tokens(name).as_deref()
    {
        let first = day_of(year(short.parse().ok()?, 2), (*month).into(), 1)?;
        return Some(moment(first, Period::Month, Scope::Calendar));
    }
    let Some((before, clock, after)) = split_clock(text) else { return date(&tokens(text)?) };
    // What follows is a zone, or the year as `date` prints it.
    let year = after.split(' ').find(|word| word.len() == 4 && word.bytes().all(|byte| byte.is_ascii_digit()));
    let is_zone = |word: &str| word.len() <= 4 || word.contains(['+', '-', '/', '(', ')']) || after.contains('(');
    if !after.split(' ').all(is_zone) {
        return None;
    }
    let mut words = tokens(before.strip_suffix('t').filter(|rest| rest.ends_with(char::is_numeric)).unwrap_or(before))?;
    words.extend(tokens(year.unwrap_or_default())?);
    let day = match words[..] {
        [] => moment(Date::new(ANY_YEAR, 1, 1).ok()?, Period::Day, Scope::Day),
        _ => date(&words).filter(|day| day.precision == Period::Day)?,
    };
    let readings = day.readings.map(|day| day.map(|day| day.date().to_datetime(clock)));
    Some(Moment { readings, precision: Period::Minute, scope: day.scope })
}

/// The text before `H:MM[:SS[.F]][ am]`, that time, and the text after it.
fn split_clock(text: &str) -> Option<(&str, Time, &str)> {
    let digits_before = |colon: usize| text[..colon].bytes().rev().take_while(u8::is_ascii_digit).count();
    let (colon, _) = text.match_indices(':').find(|&(colon, _)| matches!(digits_before(colon), 1 | 2))?;
    let (before, rest) = text.split_at(colon - digits_before(colon));
    let (clock, after) =
        rest.split_at(rest.find(|c: char| !matches!(c, '0'..='9' | ':' | '.' | ',')).unwrap_or(rest.len()));
    let clock = clock.trim_end_matches([',', '.']).replace(',', ".");
    let time: Time = format!("{}{clock}", if digits_before(colon) == 1 { "0" } else { "" }).parse().ok()?;
    let after = after.trim_start();
    let half = ["am", "pm"].iter().position(|half| after.starts_with(half));
    let hour = half.map_or(time.hour(), |half| time.hour() % 12 + 12 * half as i8);
    Some((before, time.with().hour(hour).build().ok()?, &after[if half.is_some() { 2 } else { 0 }..]))
}

fn tokens(text: &str) -> Option<Vec<Token<'_>>> {
    let mut tokens = Vec::new();
    let mut rest = text;
    loop {
        rest = rest.trim_start_matches([' ', '-', '/', '.', ',', ':', '_', '\'']);
        let Some(first) = rest.chars().next() else { return Some(tokens) };
        let is_alike = |c: char| c.is_ascii_alphanumeric() && c.is_ascii_digit() == first.is_ascii_digit();
        let (word, tail) = rest.split_at(rest.find(|c| !is_alike(c)).unwrap_or(rest.len()));
        let named = |formats: [&str; 2]| formats.iter().find_map(|format| strtime::parse(format, word).ok());
        match word {
            "" => return None,
            "st" | "nd" | "rd" | "th" | "of" if !tokens.is_empty() => {}
            "sept" => tokens.push(Token::Month(9)),
            _ if first.is_ascii_digit() => tokens.push(Token::Number(word.parse().ok()?, word.len())),
            "q" | "qtr" | "quarter" => tokens.push(Token::Word("q")),
            "w" | "wk" | "week" => tokens.push(Token::Word("w")),
            "m" | "s" | "x" | "y" | "yr" | "fy" => tokens.push(Token::Word(word)),
            _ => tokens.push(match named(["%b", "%B"]) {
                Some(time) => Token::Month(time.month()?),
                None => Token::Weekday(named(["%a", "%A"])?.weekday()?),
            }),
        }
        rest = tail;
    }
}

fn year(value: i64, digits: usize) -> Option<i16> {
    match digits {
        2 => Some(value as i16 + if value < 69 { 2000 } else { 1900 }),
        4 if (1500..=2200).contains(&value) => Some(value as i16),
        _ => None,
    }
}

fn day_of(year: Option<i16>, month: i64, day: i64) -> Option<Date> {
    Date::new(year?, month.try_into().ok()?, day.try_into().ok()?).ok()
}

fn date(tokens: &[Token<'_>]) -> Option<Moment> {
    use Token::{Month, Number as N, Word};
    let full = |y, month: i64, day, precision| Some(moment(day_of(y, month, day)?, precision, Scope::Calendar));
    let yearless =
        |month: i64, day, precision| Some(moment(day_of(Some(ANY_YEAR), month, day)?, precision, Scope::Year));
    match *tokens {
        [Token::Weekday(day)] => {
            Some(moment(Date::new(ANY_YEAR, 1, day.to_monday_one_offset()).ok()?, Period::Day, Scope::Week))
        }
        [Token::Weekday(_), ref rest @ ..] => date(rest),
        [N(y, 4)] | [Word("x" | "y" | "yr" | "fy"), N(y, 4)] => full(year(y, 4), 1, 1, Period::Year),
        [Word("fy"), N(y, 2)] => full(year(y, 2), 1, 1, Period::Year),
        [N(y, 4), Word("s")] => full(year(y, 4), 1, 1, Period::Decade),
        [N(all, 6)] => full(year(all / 100, 4), all % 100, 1, Period::Month),
        [N(all, 8)] => full(year(all / 10_000, 4), all / 100 % 100, all % 100, Period::Day),
        [N(epoch, digits @ (10 | 13))] => {
            let instant = jiff::Timestamp::from_millisecond(if digits == 10 { epoch * 1000 } else { epoch }).ok()?;
            let time = jiff::tz::Offset::UTC.to_datetime(instant);
            Some(Moment { readings: [Some(time); 2], precision: Period::Minute, scope: Scope::Calendar })
        }
        [N(y, 4), N(m @ ..=12, ..=2)] | [N(y, 4), Word("m"), N(m, ..=2)] | [N(m, ..=2), N(y, 4)] => {
            full(year(y, 4), m, 1, Period::Month)
        }
        // A season or a fiscal year: `2019-20`.
        [N(y, 4), N(next, 2 | 4)] if next % 100 == (y + 1) % 100 => full(year(y, 4), 1, 1, Period::Year),
        [N(y, 4), Word("q"), N(q @ 1..=4, 1)]
        | [Word("q"), N(q @ 1..=4, 1), N(y, 4)]
        | [N(q @ 1..=4, 1), Word("q"), N(y, 4)] => full(year(y, 4), 3 * q - 2, 1, Period::Quarter),
        [Word("q"), N(q @ 1..=4, 1), N(y, 2)] => full(year(y, 2), 3 * q - 2, 1, Period::Quarter),
        [Word("q"), N(q @ 1..=4, 1)] => yearless(3 * q - 2, 1, Period::Quarter),
        [N(y, 4), Word("w"), N(week, ..=2)] | [Word("w"), N(week, ..=2), N(y, 4)] => {
            let monday = ISOWeekDate::new(year(y, 4)?, week as i8, Weekday::Monday).ok()?;
            Some(moment(monday.date(), Period::Week, Scope::Calendar))
        }
        [Month(m)] => yearless(m.into(), 1, Period::Month),
        [Month(m), N(y, 4)] | [N(y, 4), Month(m)] => full(year(y, 4), m.into(), 1, Period::Month),
        [Month(m), N(d, ..=2)] | [N(d, ..=2), Month(m)] => yearless(m.into(), d, Period::Day),
        [N(y, 4), N(m, ..=2), N(d, ..=2)] => full(year(y, 4), m, d, Period::Day),
        [N(y, 4), Month(m), N(d, ..=2)] => full(year(y, 4), m.into(), d, Period::Day),
        [N(d, ..=2), Month(m), N(y, digits)] | [Month(m), N(d, ..=2), N(y, digits)] => {
            full(year(y, digits), m.into(), d, Period::Day)
        }
        [N(a, ..=2), N(b, ..=2), N(y, digits)] => {
            let readings =
                [(b, a), (a, b)].map(|(m, d)| Some(day_of(year(y, digits), m, d)?.to_datetime(Time::midnight())));
            (readings != [None; 2]).then_some(Moment { readings, precision: Period::Day, scope: Scope::Calendar })
        }
        _ => None,
    }
}
