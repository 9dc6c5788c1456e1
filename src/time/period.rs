//! The periods that a time axis can be summed by.

use jiff::civil::{Date, DateTime, Time};

use super::Scope;

/// A length of time, from the shortest to the longest.
#[derive(
    Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize,
)]
#[non_exhaustive]
pub enum Period {
    /// `2031-03-14 09:30:05`
    // The others keep the numbers that they were released with.
    Second = -1,
    /// `2031-03-14 09:30`
    Minute,
    /// `2031-03-14 09:00`
    Hour,
    /// `2031-03-14`
    Day,
    /// `2031-W11`: an ISO week, from Monday.
    Week,
    /// `2031-03`
    Month,
    /// `2031-Q1`
    Quarter,
    /// `2031`
    Year,
    /// `2030s`
    Decade,
}

impl Period {
    pub(crate) const ALL: [Self; 9] = [
        Self::Second,
        Self::Minute,
        Self::Hour,
        Self::Day,
        Self::Week,
        Self::Month,
        Self::Quarter,
        Self::Year,
        Self::Decade,
    ];

    /// Returns the name that the command line uses.
    pub fn name(self) -> &'static str {
        [
            "second", "minute", "hour", "day", "week", "month", "quarter", "year", "decade",
        ][(self as isize + 1) as usize]
    }

    /// Returns the period's mean length in seconds.
    pub(crate) fn seconds(self) -> f64 {
        [
            1.0,
            60.0,
            3600.0,
            86_400.0,
            604_800.0,
            2_629_800.0,
            7_889_400.0,
            31_557_600.0,
            315_576_000.0,
        ][(self as isize + 1) as usize]
    }

    #[inline]
    pub(crate) fn start(self, time: DateTime) -> DateTime {
        let first_of = |year: i16, month: i8| Date::new(year, month, 1).unwrap_or(time.date());
        let date = match self {
            Self::Second | Self::Minute | Self::Hour => {
                let minute = if self < Self::Hour { time.minute() } else { 0 };
                let second = if self == Self::Second {
                    time.second()
                } else {
                    0
                };
                return time
                    .date()
                    .to_datetime(Time::new(time.hour(), minute, second, 0).unwrap_or_default());
            }
            Self::Day => time.date(),
            Self::Week => time
                .date()
                .iso_week_date()
                .first_of_week()
                .map_or(time.date(), |monday| monday.date()),
            Self::Month => first_of(time.year(), time.month()),
            Self::Quarter => first_of(time.year(), (time.month() - 1) / 3 * 3 + 1),
            Self::Year => first_of(time.year(), 1),
            Self::Decade => first_of(time.year() / 10 * 10, 1),
        };
        date.to_datetime(Time::midnight())
    }

    /// Returns whether times of this kind tell which such period they are in.
    pub(crate) fn suits(self, precision: Self, scope: Scope) -> bool {
        (self >= precision || self < Self::Day && precision < Self::Day)
            && match scope {
                Scope::Calendar => true,
                Scope::Year => self < Self::Year && self != Self::Week,
                Scope::Week => self == Self::Day,
                Scope::Day => self < Self::Day,
            }
    }

    /// Returns the label of the period that begins at `start`.
    pub(crate) fn label(self, start: DateTime, scope: Scope) -> String {
        let quarter = (start.month() + 2) / 3;
        let format = match (scope, self) {
            (Scope::Day, Self::Second) => "%T",
            (Scope::Day, _) => "%H:%M",
            (Scope::Week, _) => "%a",
            (Scope::Year, Self::Second) => "%b %d %T",
            (Scope::Year, Self::Minute | Self::Hour) => "%b %d %H:%M",
            (Scope::Year, Self::Day) => "%b %d",
            (Scope::Year, Self::Quarter) => return format!("Q{quarter}"),
            (Scope::Year, _) => "%b",
            (_, Self::Second) => "%F %T",
            (_, Self::Minute | Self::Hour) => "%Y-%m-%d %H:%M",
            (_, Self::Day) => "%Y-%m-%d",
            (_, Self::Week) => "%G-W%V",
            (_, Self::Month) => "%Y-%m",
            (_, Self::Quarter) => return format!("{}-Q{quarter}", start.year()),
            (_, Self::Year) => "%Y",
            (_, Self::Decade) => "%Ys",
        };
        start.strftime(format).to_string()
    }
}
