//! A period or a multiple of one, such as five minutes: what a time axis advances by.

use jiff::SignedDuration;
use jiff::civil::{DateTime, datetime};

use super::Period;

/// Steps up to a week are counted from this Monday, and longer ones from the year 0.
const ORIGIN: DateTime = datetime(1970, 1, 5, 0, 0, 0, 0);
const SHORT_NAMES: [(Period, &str); 4] = [
    (Period::Second, "s"),
    (Period::Minute, "min"),
    (Period::Hour, "h"),
    (Period::Day, "d"),
];
/// Longer steps would leave the calendar.
const MOST: u32 = 100_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Step {
    pub period: Period,
    pub count: u32,
}

impl From<Period> for Step {
    fn from(period: Period) -> Self {
        Self { period, count: 1 }
    }
}

impl Step {
    /// Returns the steps that are offered, from the shortest. Each period's multiples divide the
    /// next period.
    pub fn usual() -> impl Iterator<Item = Self> + Clone {
        Period::ALL.into_iter().flat_map(|period| {
            let counts: &[u32] = match period {
                Period::Second | Period::Minute => &[1, 5, 10, 15, 30],
                Period::Hour => &[1, 3, 6],
                _ => &[1],
            };
            counts.iter().map(move |&count| Self { period, count })
        })
    }

    pub fn new(period: Period, count: u32) -> Self {
        Self {
            period,
            count: count.clamp(1, MOST),
        }
    }

    /// Reads a step such as `hour` or `6h`.
    pub fn parse(text: &str) -> Option<Self> {
        let (count, unit) = text.split_at(text.find(|c: char| !c.is_ascii_digit())?);
        let named = Period::ALL
            .into_iter()
            .find(|period| [unit, unit.trim_end_matches('s')].contains(&period.name()));
        let short = SHORT_NAMES
            .into_iter()
            .find(|(_, name)| *name == unit && !count.is_empty());
        let count = if count.is_empty() {
            1
        } else {
            count
                .parse()
                .ok()
                .filter(|count| (1..=MOST).contains(count))?
        };
        Some(Self {
            period: named.or(short.map(|(period, _)| period))?,
            count,
        })
    }

    /// Returns the step of this many seconds, in the longest unit up to a day that it is a whole
    /// number of.
    pub fn of_seconds(seconds: u64) -> Self {
        let fits = |(period, _): &(Period, &str)| seconds.is_multiple_of(period.seconds() as u64);
        let period = SHORT_NAMES
            .into_iter()
            .rfind(fits)
            .map_or(Period::Second, |(period, _)| period);
        Self {
            period,
            count: (seconds / period.seconds() as u64).min(u32::MAX.into()) as u32,
        }
    }

    /// Returns the name that `parse` takes.
    pub fn name(self) -> String {
        match SHORT_NAMES
            .into_iter()
            .find(|(period, _)| *period == self.period)
        {
            _ if self.count == 1 => self.period.name().into(),
            Some((_, unit)) => format!("{}{unit}", self.count),
            None => format!("{}{}s", self.count, self.period.name()),
        }
    }

    /// Returns the step's mean length in seconds.
    pub fn seconds(self) -> f64 {
        self.period.seconds() * f64::from(self.count)
    }

    fn months(self) -> Option<i64> {
        (self.period > Period::Week)
            .then(|| (self.seconds() / Period::Month.seconds()).round() as i64)
    }

    /// Returns the number of the step that holds the time.
    pub fn index(self, time: DateTime) -> i64 {
        match self.months() {
            Some(months) => {
                (i64::from(time.year()) * 12 + i64::from(time.month()) - 1).div_euclid(months)
            }
            None => Period::Second
                .start(time)
                .duration_since(ORIGIN)
                .as_secs()
                .div_euclid(self.seconds() as i64),
        }
    }

    pub fn start_of(self, index: i64) -> DateTime {
        let start = match self.months().map(|months| index * months) {
            Some(month) => DateTime::new(
                month.div_euclid(12).min(9999) as i16,
                month.rem_euclid(12) as i8 + 1,
                1,
                0,
                0,
                0,
                0,
            ),
            None => ORIGIN.checked_add(SignedDuration::from_secs(index * self.seconds() as i64)),
        };
        start.unwrap_or(DateTime::MIN)
    }

    #[inline]
    pub fn start(self, time: DateTime) -> DateTime {
        if self.count == 1 {
            self.period.start(time)
        } else {
            self.start_of(self.index(time))
        }
    }
}

/// Returns the time in microseconds, for comparing times and taking spans.
pub(crate) fn microseconds(time: DateTime) -> i64 {
    time.duration_since(ORIGIN).as_micros() as i64
}

/// Returns the time at a whole second of `microseconds`.
pub(crate) fn at_second(second: i64) -> DateTime {
    ORIGIN.saturating_add(jiff::SignedDuration::from_secs(second))
}
