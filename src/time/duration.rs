//! Lengths of time as people and programs write them.

/// What `12:30` is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub enum ShortDuration {
    /// Hours and minutes.
    HoursMinutes,
    /// Minutes and seconds.
    MinutesSeconds,
}

const DAY: f64 = 86_400.0;

const UNITS: [(&str, f64); 8] = [
    ("w wk wks week weeks", 7.0 * DAY),
    ("d day days", DAY),
    ("h hr hrs hour hours", 3600.0),
    ("m min mins minute minutes", 60.0),
    ("s sec secs second seconds", 1.0),
    ("ms", 1e-3),
    ("us µs", 1e-6),
    ("ns", 1e-9),
];

/// A duration's spelling and length.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Duration {
    /// Seconds, in a spelling that can mean nothing else.
    Plain(f64),
    /// `H:MM:SS` within a day, which may be a time of day.
    Clock(f64),
    /// `A:BB`, as sixtieths.
    Short(f64),
    /// One number and one letter, as `5m`, which may be metres or millions.
    Lettered(f64),
}

impl Duration {
    pub fn hours(self, short: ShortDuration) -> f64 {
        match self {
            Self::Short(minutes) if short == ShortDuration::HoursMinutes => minutes / 60.0,
            Self::Plain(seconds)
            | Self::Clock(seconds)
            | Self::Short(seconds)
            | Self::Lettered(seconds) => seconds / 3600.0,
        }
    }

    fn negated(self) -> Self {
        match self {
            Self::Short(sixtieths) => Self::Short(-sixtieths),
            Self::Plain(seconds) | Self::Clock(seconds) | Self::Lettered(seconds) => {
                Self::Plain(-seconds)
            }
        }
    }
}

fn decimal(text: &str) -> Option<f64> {
    let is_plain = text.len() < 20
        && text
            .bytes()
            .all(|byte| byte.is_ascii_digit() || matches!(byte, b'.' | b','));
    // `1,250` may be grouped thousands.
    let is_grouped = text
        .split_once(',')
        .is_some_and(|(_, fraction)| fraction.len() == 3);
    text.replace(',', ".")
        .parse()
        .ok()
        .filter(|_| is_plain && !is_grouped)
}

pub(crate) fn parse(text: &str) -> Option<Duration> {
    let (bare, is_negative) = text
        .strip_prefix(['-', '−'])
        .map_or((text, false), |bare| (bare, true));
    // Python's `-1 day, 23:00:00` is an hour before zero: only the days are negative.
    if is_negative
        && let Some((days, clock)) = bare.split_once(", ")
        && days.contains("day")
        && clock.contains(':')
    {
        let hours =
            |text: &str| parse(text).map(|duration| duration.hours(ShortDuration::HoursMinutes));
        return Some(Duration::Plain(3600.0 * (hours(clock)? - hours(days)?)));
    }
    let duration = match bare.as_bytes() {
        _ if bare.len() > 64 => return None,
        [b'P', ..] => Duration::Plain(iso(&bare[1..])?),
        [b'0'..=b'9', ..] if bare.contains(':') => with_colons(bare)?,
        [b'0'..=b'9', ..] => with_units(bare)?,
        _ => return None,
    };
    Some(if is_negative {
        duration.negated()
    } else {
        duration
    })
}

/// Reads `26:15:00`, `12:30`, `1-02:15:00`, `1.02:15:00` and `1 day, 2:15:00`.
fn with_colons(text: &str) -> Option<Duration> {
    let (head, rest) = text.split_once(':')?;
    let (days, first) = head.split_at(head.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    let sixtieths = |part: &str| {
        let seconds = part.replace(',', ".");
        decimal(&seconds).filter(|&number| {
            number < 60.0
                && seconds
                    .split('.')
                    .next()
                    .is_some_and(|whole| whole.len() == 2)
        })
    };
    let first = decimal(first)?;
    let (minutes, seconds) = rest
        .split_once(':')
        .map_or((rest, None), |(minutes, seconds)| (minutes, Some(seconds)));
    let short = 60.0 * first + sixtieths(minutes)?;
    let seconds = seconds.map_or(Some(None), |seconds| {
        sixtieths(seconds).map(|seconds| Some(60.0 * short + seconds))
    })?;
    Some(match (days, seconds) {
        ("", Some(seconds)) if first < 24.0 => Duration::Clock(seconds),
        ("", Some(seconds)) => Duration::Plain(seconds),
        // Only seconds have a fraction.
        ("", None) if minutes.len() > 2 => Duration::Plain(short),
        ("", None) => Duration::Short(short),
        (days, seconds) => {
            let days = days.trim_end_matches([' ', ',', '-', '.']);
            let count = ["days", "day", "d", ""]
                .iter()
                .find_map(|word| days.strip_suffix(word))?
                .trim_end();
            let count: u32 = count
                .parse()
                .ok()
                .filter(|_| first < 24.0 && (seconds.is_some() || days.contains('d')))?;
            Duration::Plain(f64::from(count) * DAY + seconds.unwrap_or(60.0 * short))
        }
    })
}

/// Reads `26h 15m`, `1 hour, 5 minutes`, `1h30`.
fn with_units(text: &str) -> Option<Duration> {
    let mut rest = text;
    let mut seconds = 0.0;
    let mut last_unit = f64::INFINITY;
    while !rest.is_empty() {
        let (number, tail) = rest.split_at(
            rest.find(|c: char| !matches!(c, '0'..='9' | '.' | ','))
                .unwrap_or(rest.len()),
        );
        let tail = tail.trim_start();
        let (word, tail) = tail.split_at(
            tail.find(|c: char| !c.is_alphabetic())
                .unwrap_or(tail.len()),
        );
        // `5M` is a size, but `5H 3M` and `5 Min` are durations.
        let is_it = |name: &str| {
            name == word
                || (name.eq_ignore_ascii_case(word)
                    && (word.len() > 2 || word.len() < text.len() - number.len() - 1))
        };
        let unit = match UNITS.iter().find(|(names, _)| names.split(' ').any(is_it)) {
            Some(&(_, unit)) if unit < last_unit => unit,
            None if word.is_empty() && tail.is_empty() && last_unit == 3600.0 => 60.0,
            _ => return None,
        };
        let is_lettered =
            last_unit.is_infinite() && tail.is_empty() && matches!(word, "w" | "d" | "m" | "s");
        seconds += decimal(number)? * unit;
        last_unit = unit;
        if is_lettered {
            return Some(Duration::Lettered(seconds));
        }
        rest = tail
            .trim_start_matches([' ', ',', '.'])
            .trim_start_matches("and ");
    }
    Some(Duration::Plain(seconds))
}

/// Reads what follows the `P` of ISO 8601. Months and years have no one length.
fn iso(text: &str) -> Option<f64> {
    let (days, time) = text.split_once('T').unwrap_or((text, ""));
    let sum = |part: &str, units: &[(char, f64)]| {
        part.split_inclusive(char::is_alphabetic)
            .try_fold(0.0, |sum, item| {
                let &(letter, unit) = units.iter().find(|(letter, _)| item.ends_with(*letter))?;
                let count = decimal(item.strip_suffix(letter)?)?;
                (unit > 0.0 || count == 0.0).then_some(sum + count * unit)
            })
    };
    let seconds = sum(
        days,
        &[('Y', 0.0), ('M', 0.0), ('W', 7.0 * DAY), ('D', DAY)],
    )? + sum(time, &[('H', 3600.0), ('M', 60.0), ('S', 1.0)])?;
    (!days.is_empty() || !time.is_empty()).then_some(seconds)
}
