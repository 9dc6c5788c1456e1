//! Which row each line is labelled with, and what can be left off the labels of times.

use super::scale::Scale;
use super::window::HAIR;

use crate::layout::Layout;
use crate::order::natural;
use crate::table::Labels;
use crate::time::{self, Calendar, Period, Step};

/// The steps of a time axis, from the finest.
const TICKS: [(Period, u32); 21] = {
    use Period::*;
    [
        (Second, 1),
        (Second, 5),
        (Second, 15),
        (Minute, 1),
        (Minute, 5),
        (Minute, 15),
        (Minute, 30),
        (Hour, 1),
        (Hour, 3),
        (Hour, 6),
        (Day, 1),
        (Week, 1),
        (Month, 1),
        (Quarter, 1),
        (Month, 6),
        (Year, 1),
        (Year, 2),
        (Year, 5),
        (Year, 10),
        (Year, 20),
        (Year, 100),
    ]
};

/// What stands in the margin beside a line.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Label {
    /// The name of the row that has at least half of the line.
    Own(usize),
    /// A place on an axis: this row begins in the line, among others.
    Tick(usize),
}

impl Label {
    pub fn row(self) -> usize {
        match self {
            Self::Own(row) | Self::Tick(row) => row,
        }
    }
}

/// Returns the label of each line of the plot. A row is named once, in the middle of its own lines.
pub(crate) fn by_line(layout: &Layout, scale: &Scale) -> Vec<Option<Label>> {
    let is_squeezed =
        4 * scale.rows.len() > 5 * usize::from(scale.plot.height) && !scale.plot.is_empty();
    let is_dense = scale.rows.len() > 2 * usize::from(scale.plot.height) && is_squeezed;
    let times = is_squeezed.then(|| round_times(layout, scale)).flatten();
    let ticks = times.or_else(|| is_dense.then(|| first_bands(layout, scale)).flatten());
    // On an axis, a row is named apart from the ticks only if it has a whole line.
    let is_named = |row: usize| ticks.is_none() || scale.lines_tall(layout, row) > 1.0 - HAIR;
    let label = |line: u16| match scale.owner(layout, line).filter(|&row| is_named(row)) {
        Some(row) => {
            (scale.line_of(layout, row) == Some(scale.plot.y + line)).then_some(Label::Own(row))
        }
        None => ticks.as_ref()?[usize::from(line)]
            .filter(|&row| !is_named(row))
            .map(Label::Tick),
    };
    (0..scale.plot.height).map(label).collect()
}

/// Returns where the rows are bands in order, the first that begins in every other line.
fn first_bands(layout: &Layout, scale: &Scale) -> Option<Vec<Option<usize>>> {
    let labels = layout.table().row_labels();
    let some: Vec<&str> = labels.iter().step_by(labels.len().div_ceil(100)).collect();
    let first = |line: u16| {
        let mut rows = scale.rows_on(layout, line.into());
        rows.find(|&row| scale.down(layout.top(row)) > f64::from(line) - HAIR)
            .filter(|_| line.is_multiple_of(2))
    };
    natural::are_ordered(&some).then(|| (0..scale.plot.height).map(first).collect())
}

/// Returns where the rows are times in order, the first row of each round step that the lines have
/// room for.
pub(crate) fn round_times(layout: &Layout, scale: &Scale) -> Option<Vec<Option<usize>>> {
    let moment = |row: usize| time::parse(layout.table().row_label(row));
    // The last row that begins in each line.
    let ends: Vec<_> = std::iter::once(scale.rows.start)
        .chain((0..scale.plot.height).map(|line| scale.rows_on(layout, line.into()).end - 1))
        .collect();
    let moments = ends
        .iter()
        .map(|&row| moment(row))
        .collect::<Option<Vec<_>>>()?;
    let calendar = Calendar::of(&moments);
    let times: Vec<_> = moments.iter().map(|moment| calendar.time(moment)).collect();
    let span = times[times.len() - 1]
        .duration_since(times[0])
        .as_secs_f64();
    let has_room = |&(period, count): &(Period, u32)| {
        span / (period.seconds() * f64::from(count)) < f64::from(scale.plot.height)
    };
    let step = TICKS
        .into_iter()
        .find(has_room)
        .filter(|_| times.is_sorted() && span > 0.0)?;
    let tick_of = |row: usize| {
        moment(row).map(|moment| Step::new(step.0, step.1).index(calendar.time(&moment)))
    };
    let first_of_next = |pair: &[usize]| {
        let mut before = pair[0];
        let mut after = pair[1];
        let own = tick_of(pair[0]);
        while after - before > 1 {
            let middle = before.midpoint(after);
            if tick_of(middle) == own {
                before = middle;
            } else {
                after = middle;
            }
        }
        (tick_of(after) != own).then_some(after)
    };
    let mut rows: Vec<_> = ends.windows(2).map(first_of_next).collect();
    rows[0] = rows[0].or(Some(scale.rows.start));
    Some(rows)
}

/// Returns the date that begins a time such as `2031-03-14 14:00`. One byte parts it from the
/// clock.
fn date_of(label: &str) -> Option<&str> {
    let end = label[..label.find(':')?].rfind([' ', 'T'])?;
    time::parse(label).map(|_| &label[..end])
}

fn is_on(label: &str, date: &str) -> bool {
    label
        .strip_prefix(date)
        .is_some_and(|clock| clock.starts_with([' ', 'T']))
}

/// Returns the date, if all the labels are times of one day.
pub(super) fn shared_date(labels: &Labels) -> Option<&str> {
    date_of(labels.get(0))
        .filter(|date| labels.len() > 1 && labels.iter().all(|label| is_on(label, date)))
}

/// Returns the end that all of these times have and that tells nothing: one time of day, and then
/// the first of the month, and of the year.
pub(crate) fn repeated_end(labels: &Labels) -> &str {
    let first = labels.get(0);
    let all_have = |end: &str| {
        labels
            .iter()
            .take(labels.before_other())
            .all(|label| label.ends_with(end))
    };
    if labels.before_other() < 2 || time::parse(first).is_none() {
        return "";
    }
    let date = date_of(first).unwrap_or(first);
    if !all_have(&first[date.len()..]) {
        let has_seconds = first.matches(':').count() == 2;
        return if has_seconds && all_have(":00") {
            ":00"
        } else {
            ""
        };
    }
    // Only a date such as 2031-03-01 still reads as one without its end.
    let is_iso =
        date.len() == 10 && date.is_ascii() && date.match_indices('-').map(|(at, _)| at).eq([4, 7]);
    let is_repeated =
        |&kept: &usize| ["-01-01", "-01"].contains(&&date[kept..]) && all_have(&first[kept..]);
    let kept = [4, 7].into_iter().filter(|_| is_iso).find(is_repeated);
    &first[kept.unwrap_or(date.len())..]
}

/// Returns the labels, each time without its date if that is the last one written. `date` stands
/// above the first.
pub(crate) fn without_repeats<'a>(
    labels: impl Iterator<Item = &'a str>,
    mut date: Option<&'a str>,
) -> Vec<&'a str> {
    let shorten = |label: &'a str| match date.filter(|date| is_on(label, date)) {
        Some(date) => &label[date.len() + 1..],
        None => {
            date = date_of(label);
            label
        }
    };
    labels.map(shorten).collect()
}
