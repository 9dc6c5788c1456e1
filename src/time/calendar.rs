//! What a whole column says of the times that can be read two ways.

use jiff::civil::DateTime;

use super::{Ambiguity, DateOrder, Moment, Period, Scope};

/// A run of two-digit years is taken to end no later than this.
const LAST_SHORT_YEAR: i16 = 2049;

/// The default knows nothing, and takes each time on its own.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Calendar {
    pub order: Option<DateOrder>,
    /// Two-digit years lie in the hundred years from this one.
    pub first_year: Option<i16>,
    has_epochs: bool,
    has_seasons: bool,
    /// Days with no year run on past New Year: those of this month and later come first.
    first_month: Option<i8>,
    /// Days with no year go from February to March without a 29th.
    skips_leap_day: bool,
}

impl Calendar {
    /// Returns what the user has said.
    pub fn given(order: Option<DateOrder>, first_year: Option<i16>) -> Self {
        Self {
            order,
            first_year,
            ..Self::default()
        }
    }

    /// Takes in what these times show about the calendar.
    pub fn learn<'a>(self, moments: impl IntoIterator<Item = &'a Moment>) -> Self {
        // For each fork, whether every time has its first reading, and its second.
        let mut fits = [[true; 2]; 4];
        let mut years = [false; 100];
        let mut seasons = 0;
        let mut months = [false; 12];
        let mut has_leap_day = false;
        for moment in moments {
            months[moment.reading(0).month() as usize - 1] |=
                moment.scope == Scope::Year && moment.precision <= Period::Day;
            has_leap_day |= (moment.reading(0).month(), moment.reading(0).day()) == (2, 29);
            let fit = &mut fits[moment.fork as usize];
            *fit = [0, 1].map(|reading| fit[reading] && moment.readings[reading].is_some());
            seasons += usize::from(moment.fork == Ambiguity::SeasonOrMonth);
            years[moment.reading(0).year().rem_euclid(100) as usize] |= moment.has_short_year;
        }
        let evident = match fits[Ambiguity::DayOrMonth as usize] {
            [true, false] => Some(DateOrder::Dmy),
            [false, true] => Some(DateOrder::Mdy),
            _ => None,
        };
        Self {
            order: self.order.or(evident),
            first_year: self.first_year.or_else(|| first_year(&years)),
            first_month: first_month(&months),
            skips_leap_day: months[1] && months[2] && !has_leap_day,
            has_epochs: !fits[Ambiguity::StampOrEpoch as usize][0],
            has_seasons: fits[Ambiguity::SeasonOrMonth as usize][0] && seasons > 1,
        }
    }

    pub fn of<'a>(moments: impl IntoIterator<Item = &'a Moment>) -> Self {
        Self::default().learn(moments)
    }

    pub fn with_order(self, order: DateOrder) -> Self {
        Self {
            order: Some(order),
            ..self
        }
    }

    /// Returns whether the time depends on an order of day and month that is not known.
    pub fn leaves_open(&self, moment: &Moment) -> bool {
        self.order.is_none()
            && moment.fork == Ambiguity::DayOrMonth
            && matches!(moment.readings, [Some(one), Some(other)] if one != other)
    }

    pub fn time(&self, moment: &Moment) -> DateTime {
        let time = moment.reading(match moment.fork {
            Ambiguity::None => 0,
            Ambiguity::DayOrMonth => self.order.map_or(0, |order| order as usize),
            Ambiguity::StampOrEpoch => self.has_epochs.into(),
            Ambiguity::SeasonOrMonth => (!self.has_seasons).into(),
        });
        if moment.scope == Scope::Year && (self.first_month.is_some() || self.skips_leap_day) {
            let is_earlier = self.first_month.is_some_and(|first| time.month() >= first);
            return time.saturating_sub(
                jiff::Span::new().years(i8::from(is_earlier) + i8::from(self.skips_leap_day)),
            );
        }
        let Some(first) = self.first_year.filter(|_| moment.has_short_year) else {
            return time;
        };
        time.with()
            .year(first + (time.year() - first).rem_euclid(100))
            .build()
            .unwrap_or(time)
    }

    pub fn precision(&self, moment: &Moment) -> Period {
        if moment.fork == Ambiguity::SeasonOrMonth && self.has_seasons {
            Period::Year
        } else {
            moment.precision
        }
    }
}

/// Returns the years of a column are one run, which begins after the widest gap among their last
/// two digits.
fn first_year(is_used: &[bool; 100]) -> Option<i16> {
    let used: Vec<_> = (0..100).filter(|&year| is_used[year as usize]).collect();
    let neighbours = used.iter().zip(used.iter().cycle().skip(1));
    let (&last, &first) = neighbours
        .max_by_key(|&(&year, &next): &(&i16, &i16)| (next - year - 1).rem_euclid(100))?;
    let end = LAST_SHORT_YEAR - (LAST_SHORT_YEAR - last).rem_euclid(100);
    Some(end - (last - first).rem_euclid(100))
}

/// Returns the months of a log are one run, which begins after the widest gap. If that is late in
/// the year, January comes after it.
fn first_month(is_used: &[bool; 12]) -> Option<i8> {
    let used: Vec<_> = (1..=12)
        .filter(|&month| is_used[month as usize - 1])
        .collect();
    let gap = |&(&month, &next): &(&i8, &i8)| (next - month - 1).rem_euclid(12);
    let widest = used
        .iter()
        .zip(used.iter().cycle().skip(1))
        .max_by_key(gap)
        .filter(|pair| gap(pair) > 1)?;
    Some(widest.1 - 1).filter(|&first| first > 2 && (widest.0 < widest.1 || first > 6))
}
