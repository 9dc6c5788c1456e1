//! The distinct values of a key: gathered as they come, then merged by period and put in order.

use foldhash::HashMap;

use crate::input::frame::unguarded;
use crate::input::{Notices, Rank, ReadError};
use crate::table::{Labels, Table};
use crate::time::{self, Calendar, DateOrder, Moment, Period, Scope};

pub(super) const BLANK_KEY: &str = "(blank)";
pub(super) const NO_TIME: &str = "(no time)";

/// In the order they first appear.
#[derive(Clone, Default)]
pub(super) struct Keys {
    /// Under a period, the first spelling of a time in each.
    pub labels: Labels,
    by_text: HashMap<Box<str>, usize>,
    by_time: HashMap<Moment, usize>,
    period: Option<Period>,
    /// How many values were blank, and how many were no time though one was needed.
    pub blanks: usize,
    pub timeless: usize,
}

impl Keys {
    pub fn new(period: Option<Period>) -> Self {
        Self { period, ..Self::default() }
    }

    #[inline]
    pub fn index(&mut self, key: &str) -> usize {
        if key.is_empty() {
            self.blanks += 1;
            return self.index_of_text(BLANK_KEY);
        }
        let Some(period) = self.period else { return self.index_of_text(unguarded(key)) };
        let Some(moment) = time::parse(key) else {
            self.timeless += 1;
            return self.index_of_text(NO_TIME);
        };
        *self.by_time.entry(moment.floor(period)).or_insert_with(|| {
            self.labels.push(key);
            self.labels.len() - 1
        })
    }

    /// The index here of one of the keys of later records.
    pub fn adopt(&mut self, later: &Self, index: usize) -> usize {
        let label = later.labels.get(index);
        if later.by_text.contains_key(label) { self.index_of_text(label) } else { self.index(label) }
    }

    pub fn absorb_counts(&mut self, later: &Self) {
        (self.blanks, self.timeless) = (self.blanks + later.blanks, self.timeless + later.timeless);
    }

    /// Two keys that differ only in case, accents or a full stop.
    pub fn look_alikes(&self) -> Option<(&str, &str)> {
        let mut plain = HashMap::default();
        self.labels.iter().take(2000).find_map(|label| {
            Some((plain.insert(deunicode::deunicode(label).trim_end_matches('.').to_lowercase(), label)?, label))
        })
    }

    #[inline]
    fn index_of_text(&mut self, key: &str) -> usize {
        self.by_text.get(key).copied().unwrap_or_else(|| {
            // Keys that look alike belong together.
            if key.contains('\u{a0}') {
                return self.index_of_text(&key.replace('\u{a0}', " "));
            }
            self.by_text.insert(key.into(), self.labels.len());
            self.labels.push(key);
            self.labels.len() - 1
        })
    }
}

/// The table with its rows summed by period, in time order. Rows that are no time come last.
pub(in crate::input) fn by_period(
    table: &Table,
    period: Period,
    given: Calendar,
    notices: &mut Notices,
) -> Result<Table, ReadError> {
    let labels = table.row_labels();
    let moments = Vec::from_iter(labels.iter().map(|label| time::parse(label).map(|moment| moment.floor(period))));
    let calendar = given.learn(moments.iter().flatten());
    if let Some(row) = moments.iter().position(|moment| moment.is_some_and(|moment| calendar.leaves_open(&moment))) {
        return Err(ReadError::ambiguous_dates(time::ambiguity(labels.get(row))));
    }
    let short_years =
        moments.iter().flatten().filter(|moment| moment.has_short_year).map(|moment| calendar.time(moment).year());
    if let Some((first, last)) = short_years.clone().min().zip(short_years.max())
        && given.first_year.is_none()
        && (first < 2000 || last > 2039)
    {
        notices.add(
            Rank::Values,
            format!("read two-digit years as {first} to {last}; --first-year sets the earliest they can be"),
        );
    }
    let label = |row: usize| {
        moments[row].map_or_else(
            || labels.get(row).to_owned(),
            |moment| period.label(period.start(calendar.time(&moment)), moment.scope),
        )
    };
    let mut rows = Vec::from_iter(0..table.rows());
    rows.sort_by_key(|&row| (moments[row].is_none(), moments[row].map(|moment| calendar.time(&moment))));
    let (mut keys, mut places) = (Keys::default(), vec![0; table.rows()]);
    rows.into_iter().for_each(|row| places[row] = keys.index_of_text(&label(row)));
    let mut values = vec![0.0; keys.labels.len() * table.columns()];
    for (column, sums) in values.chunks_mut(keys.labels.len()).enumerate() {
        table.column(column).iter().zip(&places).for_each(|(value, &place)| sums[place] += value);
    }
    Ok(Table::from_columns(table.corner().to_owned(), keys.labels, table.column_labels().clone(), values))
}

/// Times in time order, numbers by size if `sorts_numbers`, and anything else as it came.
pub(super) fn order(
    labels: &Labels,
    sorts_numbers: bool,
    date_order: Option<DateOrder>,
) -> Result<Vec<usize>, ReadError> {
    let mut indices = Vec::from_iter(0..labels.len());
    let number = |label: &str| {
        if label == BLANK_KEY {
            Some(f64::INFINITY)
        } else {
            label.parse().ok().filter(|number: &f64| number.is_finite())
        }
    };
    if sorts_numbers && let Some(numbers) = labels.iter().map(number).collect::<Option<Vec<f64>>>() {
        indices.sort_by(|&a, &b| numbers[a].total_cmp(&numbers[b]));
    } else if let Some(moments) = time::of_labels(labels) {
        let sorted = time::sorted(labels, &moments, date_order).map_err(ReadError::ambiguous_dates)?;
        // A week may begin on Sunday, a year in October, and a night run past midnight.
        let goes_round = moments.iter().all(|moment| moment.is_some_and(|moment| moment.scope != Scope::Calendar));
        let is_rotation = sorted.len() > 3 && sorted.windows(2).all(|pair| (pair[0] + 1) % sorted.len() == pair[1]);
        if !(goes_round && is_rotation) {
            indices = sorted;
        }
    }
    Ok(indices)
}
