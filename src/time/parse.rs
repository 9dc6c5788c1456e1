//! The usual spellings of dates and times. A text is a time only if all of it is understood.

use jiff::civil::{Date, DateTime, ISOWeekDate, Time, Weekday};

use super::names::{self, Name};
use super::{Ambiguity, Moment, Period, Scope, clock};

/// Stands in where no year is given. It is a leap year, and begins on a Monday.
const ANY_YEAR: i16 = 2024;
const LONGEST: usize = 96;
/// Words that only join the parts of a date.
const FILLERS: [&str; 12] = [
    "st", "nd", "rd", "th", "of", "at", "de", "del", "er", "um", "г", "kl",
];

#[derive(Clone, Copy)]
enum Token<'a> {
    /// A number's value, and how many digits it has.
    Number(i64, usize),
    /// Two digits after an apostrophe.
    ShortYear(i64),
    Month(i8),
    Weekday(Weekday),
    Word(&'a str),
}

#[inline]
pub(crate) fn parse(text: &str) -> Option<Moment> {
    iso(text.as_bytes()).or_else(|| parse_slowly(text))
}

fn parse_slowly(text: &str) -> Option<Moment> {
    if text.len() > LONGEST || text.is_empty() {
        return None;
    }
    if text
        .bytes()
        .all(|byte| byte.is_ascii_digit() || byte == b'.')
        && text.matches('.').count() < 2
    {
        return digits(text);
    }
    common_log(text.as_bytes()).or_else(|| {
        let spaced = text
            .to_lowercase()
            .replace(|c: char| c.is_whitespace() && c != ' ', " ");
        spelled(&spaced)
            .or_else(|| interval(&spaced))
            .or_else(|| marked(text))
    })
}

/// Reads a period with a footnote mark, as statistics offices write provisional ones: `2031*`,
/// `2031 Q2 (p)`.
fn marked(text: &str) -> Option<Moment> {
    let bare = match text.as_bytes() {
        [.., b'(', letter, b')'] if letter.is_ascii_alphabetic() => &text[..text.len() - 3],
        _ => Some(text.trim_end_matches(['*', '†', '‡'])).filter(|bare| bare.len() < text.len())?,
    };
    parse(bare.trim_end()).filter(|moment| moment.precision >= Period::Day)
}

fn number(digits: &[u8]) -> Option<i16> {
    digits.iter().try_fold(0, |sum: i16, byte| {
        byte.is_ascii_digit()
            .then(|| sum * 10 + i16::from(byte - b'0'))
    })
}

fn time_of(hour: &[u8], minute: &[u8], second: &[u8]) -> Option<Time> {
    Time::new(
        number(hour)? as i8,
        number(minute)? as i8,
        number(second)? as i8,
        0,
    )
    .ok()
}

/// Reads an ISO 8601 time. Most large files write times this way, and it is many times quicker to
/// read.
#[inline]
fn iso(text: &[u8]) -> Option<Moment> {
    let [_, _, _, _, b'-', _, _, b'-', _, _, rest @ ..] = text else {
        return None;
    };
    let date = Date::new(
        number(&text[..4])?,
        number(&text[5..7])? as i8,
        number(&text[8..10])? as i8,
    )
    .ok()?;
    let [b'T' | b' ', _, _, b':', _, _, b':', _, _, tail @ ..] = rest else {
        return rest
            .is_empty()
            .then(|| Moment::on(date, Period::Day, Scope::Calendar));
    };
    let mut time = time_of(&rest[1..3], &rest[4..6], &rest[7..9])?;
    let fraction = match tail {
        [b'.', rest @ ..] => {
            &tail[..1 + rest.iter().take_while(|byte| byte.is_ascii_digit()).count()]
        }
        _ => &[],
    };
    if let [_, digits @ ..] = fraction {
        let nanoseconds = (0..9).fold(0, |sum, place| {
            sum * 10 + digits.get(place).map_or(0, |d| i32::from(d - b'0'))
        });
        time = Time::new(time.hour(), time.minute(), time.second(), nanoseconds).ok()?;
    }
    matches!(
        &tail[fraction.len()..],
        [] | [b'Z']
            | [
                b'+' | b'-',
                b'0' | b'1',
                b'0'..=b'9',
                b':',
                b'0'..=b'5',
                b'0' | b'5'
            ]
    )
    .then(|| Moment::at(date.to_datetime(time), Period::Second, Scope::Calendar))
}

/// Reads `14/Mar/2031:21:30:00`, as web servers write it.
fn common_log(text: &[u8]) -> Option<Moment> {
    let [
        _,
        _,
        b'/',
        _,
        _,
        _,
        b'/',
        _,
        _,
        _,
        _,
        b':',
        _,
        _,
        b':',
        _,
        _,
        b':',
        _,
        _,
    ] = text
    else {
        return None;
    };
    let month = b"JanFebMarAprMayJunJulAugSepOctNovDec"
        .chunks(3)
        .position(|name| name == &text[3..6])?;
    let date = Date::new(
        number(&text[7..11])?,
        month as i8 + 1,
        number(&text[..2])? as i8,
    )
    .ok()?;
    let time = date.to_datetime(time_of(&text[12..14], &text[15..17], &text[18..])?);
    Some(Moment::at(time, Period::Second, Scope::Calendar))
}

/// Reads `YYYYMMDDHH`, perhaps with minutes and seconds.
fn stamp(text: &[u8]) -> Option<DateTime> {
    let part = |at: usize| text.get(at..at + 2).unwrap_or(b"0");
    let year = number(text.get(..4)?)
        .filter(|year| (1900..2100).contains(year) && matches!(text.len(), 10 | 12 | 14))?;
    let date = Date::new(year, number(part(4))? as i8, number(part(6))? as i8).ok()?;
    Some(date.to_datetime(time_of(part(8), part(10), part(12))?))
}

/// Reads a year, a date with no separators, or a Unix time in seconds or their thousandths.
fn digits(text: &str) -> Option<Moment> {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let is_whole = fraction.bytes().all(|digit| digit == b'0');
    if whole.len() < 9 {
        return date(&[Token::Number(whole.parse().ok()?, whole.len())])
            .filter(|_| is_whole && fraction.len() < 2);
    }
    let epoch = || {
        let below_seconds = [0, 3, 6, 9]
            .into_iter()
            .find(|places| matches!(whole.len().checked_sub(*places), Some(9 | 10)))?;
        let (seconds, rest) = whole.split_at(whole.len() - below_seconds);
        let places = rest
            .bytes()
            .chain(fraction.bytes())
            .chain(std::iter::repeat(b'0'))
            .take(9);
        let nanoseconds = places.fold(0, |sum, digit| sum * 10 + i32::from(digit - b'0'));
        let instant = jiff::Timestamp::new(seconds.parse().ok()?, nanoseconds).ok()?;
        if whole.starts_with('0') {
            return None;
        }
        Some(jiff::tz::Offset::UTC.to_datetime(instant))
    };
    Moment::ambiguous(
        [stamp(whole.as_bytes()).filter(|_| is_whole), epoch()],
        Ambiguity::StampOrEpoch,
        Period::Second,
    )
}

/// Reads a span of time, which stands for its start.
fn interval(text: &str) -> Option<Moment> {
    let halves = |joint: &str| {
        let (start, end) = text.split_once(joint)?;
        let is_dated =
            |moment: &Moment| moment.precision <= Period::Day && moment.scope != Scope::Week;
        spelled(end)
            .filter(is_dated)
            .and(spelled(start).filter(is_dated))
    };
    [" - ", " – ", " to ", "/"].into_iter().find_map(halves)
}

fn spelled(text: &str) -> Option<Moment> {
    // A year may be followed by a code that repeats it: `1960 [yr1960]`.
    let text = text
        .split_once(" [")
        .filter(|(year, code)| code.contains(year))
        .map_or(text, |(year, _)| year);
    let text = text.trim_start_matches('[');
    let text = text
        .strip_suffix(']')
        .filter(|rest| !rest.contains('['))
        .unwrap_or(text);
    // Spreadsheets write March 2031 as `Mar-31`, and the 31st of March as `31-Mar`.
    if let Some((name, short)) = text.split_once('-').filter(|(_, short)| short.len() == 2)
        && let Some([Token::Month(month)]) = tokens(name).as_deref()
    {
        return date(&[Token::Month(*month), Token::ShortYear(short.parse().ok()?)]);
    }
    let Some(clock) = clock::find(text) else {
        return compact_iso(text).or_else(|| date(&tokens(text)?));
    };
    let before = clock
        .before
        .strip_suffix('t')
        .filter(|rest| rest.ends_with(char::is_numeric))
        .unwrap_or(clock.before);
    let mut words = tokens(before)?;
    // `date` prints the year last, and some write the whole date there.
    let (zone, last) = clock
        .after
        .trim()
        .rsplit_once(' ')
        .unwrap_or(("", clock.after.trim()));
    // git prints the zone after it.
    let (zone, last) = if clock::is_zone(last) && !zone.is_empty() {
        (last, zone)
    } else {
        (zone, last)
    };
    if !clock::is_zone(clock.after) {
        let is_year_last = !words.is_empty() && last.len() == 4 && clock::is_zone(zone);
        words.extend(tokens(if is_year_last {
            last
        } else {
            words.is_empty().then_some(clock.after)?
        })?);
    }
    let day = match words[..] {
        [] if clock.ends_day => return None,
        [] => Moment::on(Date::new(ANY_YEAR, 1, 1).ok()?, Period::Day, Scope::Day),
        _ => date(&words).filter(|day| day.precision == Period::Day)?,
    };
    let timed = |day: DateTime| {
        Some(
            if clock.ends_day {
                day.date().tomorrow().ok()?
            } else {
                day.date()
            }
            .to_datetime(clock.time),
        )
    };
    Some(Moment {
        readings: day.readings.map(|day| timed(day?)),
        precision: clock.precision,
        ..day
    })
}

/// Reads `20310314T213000Z`, or `2031-03-14T21`.
fn compact_iso(text: &str) -> Option<Moment> {
    let (day, rest) = text
        .split_once('t')
        .filter(|(day, _)| day.starts_with(char::is_numeric))?;
    let (time, zone) = rest.split_at(
        rest.find(|c: char| !c.is_ascii_digit())
            .unwrap_or(rest.len()),
    );
    let zone = zone.strip_prefix(['.', ',']).map_or(zone, |rest| {
        rest.trim_start_matches(|c: char| c.is_ascii_digit())
    });
    let time = stamp([&day.replace('-', ""), time].concat().as_bytes())?;
    if !clock::is_zone(zone) {
        return None;
    }
    Some(Moment::at(time, Period::Second, Scope::Calendar))
}

fn tokens(text: &str) -> Option<Vec<Token<'_>>> {
    let mut tokens = Vec::new();
    let mut rest = text;
    let mut has_foreign_month = false;
    loop {
        let next =
            rest.trim_start_matches([' ', '-', '–', '/', '.', ',', ':', '_', '\'', '’', '‘']);
        let follows_apostrophe = rest[..rest.len() - next.len()].ends_with(['\'', '’', '‘']);
        let Some(first) = next.chars().next() else {
            break;
        };
        // Vowel signs of Indic scripts are part of their words, but no letters.
        let is_letter = |c: char| c.is_alphabetic() || ('\u{900}'..'\u{e00}').contains(&c);
        let is_alike = |c: char| {
            if first.is_ascii_digit() {
                c.is_ascii_digit()
            } else {
                is_letter(c)
            }
        };
        let word;
        (word, rest) = next.split_at(next.find(|c| !is_alike(c)).unwrap_or(next.len()));
        match word {
            "" => return None,
            _ if first.is_ascii_digit() && follows_apostrophe && word.len() == 2 => {
                tokens.push(Token::ShortYear(word.parse().ok()?));
            }
            _ if first.is_ascii_digit() => {
                tokens.push(Token::Number(word.parse().ok()?, word.len()));
            }
            _ if FILLERS.contains(&word) && !tokens.is_empty() => {}
            "q" | "qtr" | "quarter" => tokens.push(Token::Word("q")),
            "w" | "wk" | "week" => tokens.push(Token::Word("w")),
            "m" | "s" | "x" | "y" | "yr" | "fy" => tokens.push(Token::Word(word)),
            _ => match (names::look_up(word)?, tokens.last_mut()) {
                ((Name::Month(month), is_english), _) => {
                    has_foreign_month |= !is_english;
                    tokens.push(Token::Month(month));
                }
                ((Name::Unit('m'), _), Some(last @ &mut Token::Number(month @ 1..=12, _))) => {
                    *last = Token::Month(month as i8);
                }
                ((Name::Unit(_), _), Some(Token::Number(..))) => {}
                ((Name::Unit(_), _), _) => return None,
                // A short word of another language is too often a name or a code.
                ((Name::Weekday(_), false), _) if word.chars().count() < 5 && rest.len() < 8 => {
                    return None;
                }
                ((Name::Weekday(day), _), _) => {
                    tokens.push(Token::Weekday(Weekday::from_sunday_zero_offset(day).ok()?));
                }
            },
        }
    }
    // `Gen 2` and `Set 1` are no days of January and September.
    (!(has_foreign_month && matches!(tokens[..], [Token::Month(_), Token::Number(_, ..=2)])))
        .then_some(tokens)
}

/// Returns the year. Two digits give a year of 1950 to 2049, until a `Calendar` has seen the whole
/// column.
fn year(value: i64, digits: usize) -> Option<i16> {
    match digits {
        2 => Some(value as i16 + if value < 50 { 2000 } else { 1900 }),
        4 if (1500..=2200).contains(&value) => Some(value as i16),
        _ => None,
    }
}

fn day_of(year: Option<i16>, month: i64, day: i64) -> Option<Date> {
    Date::new(year?, month.try_into().ok()?, day.try_into().ok()?).ok()
}

fn date(tokens: &[Token<'_>]) -> Option<Moment> {
    use Token::{Month, Number as N, ShortYear, Word};
    let midnight = |date: Option<Date>| date.map(|date| date.to_datetime(Time::midnight()));
    let full = |(y, digits), month: i64, day, precision| {
        let moment = Moment::on(
            day_of(year(y, digits), month, day)?,
            precision,
            Scope::Calendar,
        );
        Some(Moment {
            has_short_year: digits == 2,
            ..moment
        })
    };
    let yearless = |month: i64, day, precision| {
        Some(Moment::on(
            day_of(Some(ANY_YEAR), month, day)?,
            precision,
            Scope::Year,
        ))
    };
    let week = |y, week: i64, day| {
        ISOWeekDate::new(year(y, 4)?, week as i8, day)
            .ok()
            .map(|week| week.date())
    };
    match *tokens {
        [Token::Weekday(day)] => Some(Moment::on(
            Date::new(ANY_YEAR, 1, day.to_monday_one_offset()).ok()?,
            Period::Day,
            Scope::Week,
        )),
        [Token::Weekday(_), ref rest @ ..] | [ref rest @ .., Token::Weekday(_)] => {
            date(rest).filter(|day| day.precision == Period::Day && day.scope != Scope::Week)
        }
        // `mar` is a Tuesday too.
        [Month(_), N(_, ..=2), Month(_), N(_, 4)] => date(&tokens[1..]),
        [N(y, 4)] | [Word("x" | "y" | "yr" | "fy"), N(y, 4)] => full((y, 4), 1, 1, Period::Year),
        [Word("fy"), N(y, 2) | ShortYear(y)] | [ShortYear(y)] => full((y, 2), 1, 1, Period::Year),
        [N(y, 4), Word("s")] => full((y, 4), 1, 1, Period::Decade),
        [N(all, 6)] => full((all / 100, 4), all % 100, 1, Period::Month),
        [N(all, 8)] => full((all / 10_000, 4), all / 100 % 100, all % 100, Period::Day),
        // A month, or a season such as `2019-20`. `2001-02` may be either.
        [N(y, 4), N(next, digits @ (1 | 2 | 4))] => {
            let is_season = digits > 1 && next == (y + 1) % 10_i64.pow(digits as u32);
            let season = day_of(year(y, 4).filter(|_| is_season), 1, 1);
            let month = day_of(year(y, 4).filter(|_| digits < 4), next, 1);
            let precision = if month.is_some() {
                Period::Month
            } else {
                Period::Year
            };
            Moment::ambiguous(
                [season, month].map(midnight),
                Ambiguity::SeasonOrMonth,
                precision,
            )
        }
        [Word("fy"), N(_, 4), N(_, 2 | 4)] => date(&tokens[1..]),
        [N(y, 4), Word("m"), N(m, ..=2)] | [N(m, ..=2), N(y, 4)] => {
            full((y, 4), m, 1, Period::Month)
        }
        [N(y, 4), Word("q"), N(q @ 1..=4, 1)]
        | [Word("q"), N(q @ 1..=4, 1), N(y, 4)]
        | [N(q @ 1..=4, 1), Word("q"), N(y, 4)] => full((y, 4), 3 * q - 2, 1, Period::Quarter),
        [Word("q"), N(q @ 1..=4, 1), N(y, 2) | ShortYear(y)]
        | [N(q @ 1..=4, 1), Word("q"), N(y, 2) | ShortYear(y)] => {
            full((y, 2), 3 * q - 2, 1, Period::Quarter)
        }
        [Word("q"), N(q @ 1..=4, 1)] => yearless(3 * q - 2, 1, Period::Quarter),
        // A week belongs to the year, and the month, of its Thursday.
        [N(y, 4), Word("w"), N(number, ..=2)] | [Word("w"), N(number, ..=2), N(y, 4)] => {
            Some(Moment::on(
                week(y, number, Weekday::Thursday)?,
                Period::Week,
                Scope::Calendar,
            ))
        }
        [N(y, 4), Word("w"), N(number, 2), N(day, 1)] => {
            let day = week(y, number, Weekday::from_monday_one_offset(day as i8).ok()?)?;
            Some(Moment::on(day, Period::Day, Scope::Calendar))
        }
        [N(y, 4), Word("w"), N(all, 3)] => {
            date(&[N(y, 4), Word("w"), N(all / 10, 2), N(all % 10, 1)])
        }
        [Month(m)] => yearless(m.into(), 1, Period::Month),
        [Month(m), N(y, 4)] | [N(y, 4), Month(m)] => full((y, 4), m.into(), 1, Period::Month),
        [Month(m), ShortYear(y)] => full((y, 2), m.into(), 1, Period::Month),
        [Month(m), N(d, ..=2)] | [N(d, ..=2), Month(m)] => yearless(m.into(), d, Period::Day),
        [N(y, 4), N(m, ..=2), N(d, ..=2)] => full((y, 4), m, d, Period::Day),
        [N(y, 4), Month(m), N(d, ..=2)] => full((y, 4), m.into(), d, Period::Day),
        [N(d, ..=2), Month(m), N(y, digits)] | [Month(m), N(d, ..=2), N(y, digits)] => {
            full((y, digits), m.into(), d, Period::Day)
        }
        [first, second, ShortYear(y)] => date(&[first, second, N(y, 2)]),
        [N(a, ..=2), N(b, ..=2), N(y, digits)] => {
            let readings = [(b, a), (a, b)].map(|(m, d)| midnight(day_of(year(y, digits), m, d)));
            Some(Moment {
                has_short_year: digits == 2,
                ..Moment::ambiguous(readings, Ambiguity::DayOrMonth, Period::Day)?
            })
        }
        _ => None,
    }
}
