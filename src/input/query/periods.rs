//! Rows or streams that are times: merging them by a step, and keeping the places of steps that
//! have no records.

use jiff::civil::DateTime;

use super::draft::Draft;
use super::keys::Keys;
use crate::input::ReadError;
use crate::input::notice::{Notices, Rank};
use crate::support::text::{counted, quoted};
use crate::table::Dimension;
use crate::table::Labels;
use crate::time::{self, Calendar, Period, Scope, Step};

/// A gap keeps its true length up to this many rows, or this many times the rows that have records.
const LONG_GAP: (usize, usize) = (100, 10);
const MOST_EMPTY_ROWS: usize = 20_000;

/// What becomes of periods that have no records.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Gaps {
    /// Empty periods keep their place, as rows of zeros.
    Keep,
    /// Empty periods have no row.
    Skip,
}

/// Merges the times by the step, in order. Labels that are no time come last.
pub(crate) fn by_step(
    draft: Draft,
    dimension: Dimension,
    step: Step,
    given: Calendar,
    notices: &mut Notices,
) -> Result<Draft, ReadError> {
    let labels = draft.labels(dimension);
    let moments: Vec<_> = labels.iter().map(time::parse).collect();
    let calendar = given.learn(moments.iter().flatten());
    let is_open = |moment: &Option<time::Moment>| {
        moment.is_some_and(|moment| calendar.leaves_open(&moment.floor(step)))
    };
    if let Some(line) = moments.iter().position(is_open) {
        return Err(ReadError::ambiguous_dates(time::ambiguity(
            labels.get(line),
        )));
    }
    let short_years = moments
        .iter()
        .flatten()
        .filter(|moment| moment.has_short_year)
        .map(|moment| calendar.time(moment).year());
    if let Some((first, last)) = short_years.clone().min().zip(short_years.max())
        && given.first_year.is_none()
        && (first < 2000 || last > 2039)
    {
        notices.add(
            Rank::Values,
            format!(
                "read two-digit years as {first} to {last}; --first-year sets the earliest they \
                 can be"
            ),
        );
    }
    let times: Vec<_> = moments
        .iter()
        .map(|moment| moment.map_or(DateTime::MAX, |moment| calendar.time(&moment)))
        .collect();
    let mut lines: Vec<_> = (0..labels.len()).collect();
    lines.sort_by_key(|&line| times[line]);
    let mut keys = Keys::default();
    let mut places = vec![None; labels.len()];
    for line in lines {
        let label =
            moments[line].map(|moment| step.period.label(step.start(times[line]), moment.scope));
        places[line] =
            Some(keys.index_of_text(label.as_deref().unwrap_or(labels.get(line))) as usize);
    }
    let times: Vec<_> = times.into_iter().map(time::microseconds).collect();
    Ok(draft.regrouped(dimension, keys.labels, &places, Some(&times)))
}

/// Rows that are rising times, as numbers of steps.
pub(crate) struct Timeline {
    step: Step,
    scope: Scope,
    /// The step number of each leading row. Labels that are no time may follow those rows.
    indices: Vec<i64>,
    /// How many steps lie from one row to the next: 5 for a count that is taken every five years.
    stride: i64,
}

fn greatest_divisor(a: i64, b: i64) -> i64 {
    if b == 0 {
        a
    } else {
        greatest_divisor(b, a % b)
    }
}

impl Timeline {
    /// Makes the timeline of these labels. With no step given, it infers one from their spacing.
    pub fn of(labels: &Labels, step: Option<Step>, given: Calendar) -> Option<Self> {
        let all = time::of_labels(labels)?;
        let moments: Vec<_> = all.iter().map_while(|moment| *moment).collect();
        let calendar = given.learn(&moments);
        let first = moments.first()?;
        let times: Vec<_> = moments.iter().map(|moment| calendar.time(moment)).collect();
        // Monthly figures may be dated by any day of their month, and daily ones by any hour.
        let own = || {
            let is_own = |period: &Period| {
                let offsets = || {
                    times.iter().map(|&time| {
                        (
                            period.start(time),
                            time.duration_since(period.start(time)).as_secs(),
                        )
                    })
                };
                let least = offsets().map(|(_, offset)| offset).min();
                let most = offsets().map(|(_, offset)| offset).max();
                let leeway = if *period > Period::Week {
                    4 * 86_400
                } else {
                    period.seconds() as i64 / 20
                };
                most.zip(least)
                    .is_some_and(|(most, least)| most - least <= leeway)
                    && offsets().is_sorted_by(|a, b| a.0 < b.0)
            };
            // Weekly dates are taken as steps of seven days, so that empty weeks are labelled by
            // dates too.
            let precision = calendar.precision(first);
            let is_alike = |period: &Period| {
                *period == precision
                    || !matches!(period, Period::Week | Period::Quarter | Period::Decade)
            };
            Period::ALL
                .into_iter()
                .filter(|period| period.suits(precision, first.scope) && is_alike(period))
                .rfind(is_own)
        };
        let is_given = step.is_some_and(|step| step.period != Period::Year);
        let step = step.or_else(|| own().map(Step::from))?;
        let indices: Vec<_> = times.iter().map(|&time| step.index(time)).collect();
        let stride = if is_given {
            1
        } else {
            indices
                .windows(2)
                .map(|pair| pair[1] - pair[0])
                .fold(0, greatest_divisor)
                .max(1)
        };
        let is_line =
            indices.is_sorted_by(|a, b| a < b) && all[moments.len()..].iter().all(Option::is_none);
        (is_line && first.scope != Scope::Week).then_some(Self {
            step,
            scope: first.scope,
            indices,
            stride,
        })
    }

    /// Returns how many steps have no row after each row but the last.
    fn gaps(&self) -> impl Iterator<Item = usize> {
        self.indices
            .windows(2)
            .map(|pair| ((pair[1] - pair[0]) / self.stride - 1) as usize)
    }

    pub fn empty_steps(&self) -> usize {
        self.gaps().sum()
    }

    /// Returns whether the steps are days, and none with a row is a Saturday or a Sunday.
    pub fn skips_weekends(&self) -> bool {
        let is_weekday =
            |&index: &i64| self.step.start_of(index).weekday().to_monday_zero_offset() < 5;
        self.step == Period::Day.into()
            && self.indices.len() > 10
            && self.indices.iter().all(is_weekday)
    }

    /// Adds a blank row for each empty step. A gap that would dwarf the rest gets one row.
    pub fn fill(&self, draft: Draft, notices: &mut Notices) -> Draft {
        let mut gaps = Vec::from_iter(self.gaps());
        let mut sorted = gaps.clone();
        sorted.sort_unstable();
        let room = MOST_EMPTY_ROWS
            .min(crate::input::limits::MAX_CELLS / 10 / draft.count(Dimension::Streams));
        let totals = sorted.iter().scan(0, |total, &gap| {
            Some(*total + gap).inspect(|&sum| *total = sum)
        });
        let too_long = sorted
            .get(totals.take_while(|&total| total <= room).count())
            .copied()
            .unwrap_or(usize::MAX);
        let longest = LONG_GAP
            .0
            .max(LONG_GAP.1 * self.indices.len())
            .min(too_long - 1)
            .max(1);
        let rows = draft.labels(Dimension::Rows);
        if let Some(row) = gaps.iter().position(|&gap| gap > longest) {
            let count = counted(
                gaps.iter().filter(|&&gap| gap > longest).count(),
                "long gap",
            );
            let after = quoted(rows.get(row));
            notices.add(
                Rank::Values,
                format!(
                    "cut {count} in time to one empty row each, from the one after {after}; \
                     --where leaves a stray date out"
                ),
            );
        }
        for gap in gaps.iter_mut().filter(|gap| **gap > longest) {
            *gap = 1;
        }
        let mut labels = Labels::default();
        let mut places = Vec::new();
        for (row, label) in rows.iter().enumerate() {
            places.push(Some(labels.len()));
            labels.push(label);
            for later in 1..=gaps.get(row).copied().unwrap_or(0) as i64 {
                labels.push(&self.step.period.label(
                    self.step.start_of(self.indices[row] + later * self.stride),
                    self.scope,
                ));
            }
        }
        draft.regrouped(Dimension::Rows, labels, &places, None)
    }
}
