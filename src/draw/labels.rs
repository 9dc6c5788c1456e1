//! Which row each line is labelled with.

use super::scale::Scale;
use super::spread::{Item, spread};
use crate::layout::Layout;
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

/// For each line of the plot, its row if it has one.
pub(crate) fn by_line(layout: &Layout, scale: &Scale) -> Vec<Option<usize>> {
    if scale.rows.len() <= scale.plot.height.into() {
        return every_row(layout, scale);
    }
    let is_crowded = 4 * scale.rows.len() > 5 * usize::from(scale.plot.height);
    let mut rows = heaviest(layout, scale);
    if let Some(ticks) = (is_crowded && !scale.plot.is_empty())
        .then(|| round_times(layout, scale))
        .flatten()
    {
        // A row with a line to itself is named whatever its time.
        let is_tall = |row: &usize| scale.lines_tall(layout, *row) >= 1.0;
        rows.iter_mut().zip(ticks).for_each(|(row, tick)| {
            *row = row.filter(is_tall).or(tick.filter(|tick| !is_tall(tick)))
        });
    }
    rows
}

/// Each row on a line of its own, as near to its middle as the others allow. Tall rows give way last.
fn every_row(layout: &Layout, scale: &Scale) -> Vec<Option<usize>> {
    let item = |row: usize| Item {
        start: scale
            .line_of(layout, row)
            .map_or(0.0, |y| f64::from(y - scale.plot.y)),
        size: 1.0,
        weight: scale.lines_tall(layout, row).clamp(0.1, 1.0),
    };
    let mut rows = vec![None; scale.plot.height.into()];
    let lines = spread(
        &Vec::from_iter(scale.rows.clone().map(item)),
        scale.plot.height.into(),
    );
    scale
        .rows
        .clone()
        .zip(lines)
        .for_each(|(row, line)| rows[(line + 0.499) as usize] = Some(row));
    rows
}

/// The row with the most ink in each line, named once, as near to its middle as it can be.
fn heaviest(layout: &Layout, scale: &Scale) -> Vec<Option<usize>> {
    let sums = layout.table().row_sums();
    let owner = |line: u16| {
        let (line, rows) = (f64::from(line), scale.rows_on(layout, line.into()));
        let ink = |&row: &usize| {
            sums[row] * scale.share(layout, row, line) / scale.lines_tall(layout, row)
        };
        let has_middle_here = |row: &usize| {
            (line..line + 1.0).contains(
                &(scale.down(layout.top(*row)) + scale.lines_tall(layout, *row) / 2.0 - 1e-6),
            )
        };
        let own = rows
            .clone()
            .find(|row| scale.lines_tall(layout, *row) > 0.999 && has_middle_here(row));
        own.or_else(|| rows.rev().max_by(|a, b| ink(a).total_cmp(&ink(b))))
            .unwrap_or(0)
    };
    let owners = Vec::from_iter((0..scale.plot.height).map(owner));
    let mut rows = Vec::with_capacity(owners.len());
    for run in owners.chunk_by(|a, b| a == b) {
        let middle = scale
            .line_of(layout, run[0])
            .map_or(0, |y| usize::from(y - scale.plot.y));
        let labelled = middle.saturating_sub(rows.len()).min(run.len() - 1);
        rows.extend((0..run.len()).map(|place| (place == labelled).then_some(run[0])));
    }
    rows
}

/// Where the rows are times in order, the first row of each round step that the lines have room for.
pub(crate) fn round_times(layout: &Layout, scale: &Scale) -> Option<Vec<Option<usize>>> {
    let moment = |row: usize| time::parse(layout.table().row_label(row));
    // The last row that begins in each line.
    let ends = Vec::from_iter(
        std::iter::once(scale.rows.start)
            .chain((0..scale.plot.height).map(|line| scale.rows_on(layout, line.into()).end - 1)),
    );
    let moments = ends
        .iter()
        .map(|&row| moment(row))
        .collect::<Option<Vec<_>>>()?;
    let calendar = Calendar::of(&moments);
    let times = Vec::from_iter(moments.iter().map(|moment| calendar.time(moment)));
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
        let (mut before, mut after, own) = (pair[0], pair[1], tick_of(pair[0]));
        while after - before > 1 {
            let middle = before.midpoint(after);
            if tick_of(middle) == own {
                before = middle
            } else {
                after = middle
            }
        }
        (tick_of(after) != own).then_some(after)
    };
    let mut rows = Vec::from_iter(ends.windows(2).map(first_of_next));
    rows[0] = rows[0].or(Some(scale.rows.start));
    Some(rows)
}

/// The date that begins a time such as `2031-03-14 14:00`. One byte parts it from the clock.
fn date_of(label: &str) -> Option<&str> {
    let end = label[..label.find(':')?].rfind([' ', 'T'])?;
    time::parse(label).map(|_| &label[..end])
}

fn is_on(label: &str, date: &str) -> bool {
    label
        .strip_prefix(date)
        .is_some_and(|clock| clock.starts_with([' ', 'T']))
}

/// The date, if all the labels are times of one day.
pub(super) fn shared_date(labels: &Labels) -> Option<&str> {
    date_of(labels.get(0))
        .filter(|date| labels.len() > 1 && labels.iter().all(|label| is_on(label, date)))
}

/// The labels, each time without its date if that is the last one written. `date` stands above the first.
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
