//! The records that a chart could be made of: all, or those of one series, level or sign.

use std::cell::OnceCell;

use super::axes::{Axis, axes};
use super::cube::Cube;
use super::measures::{self, Measure};
use super::roles::Role;
use super::sample::Subset;
use super::series::{self, Series};
use super::strata;
use crate::input::Negative;
use crate::input::query::{Filter, Recipe, Relation};

/// The records that a chart is made of, after a choice among series or signs.
pub(super) struct Selection<'s, 'a> {
    pub records: Subset<'s, 'a>,
    pub filters: Vec<Filter>,
    pub negative: Option<Negative>,
    /// What was chosen, in words, if another choice would do as well.
    pub doubt: Option<String>,
    /// 0 for the likeliest choice.
    pub rank: usize,
    /// The series that no filter has picked from.
    pub open_series: Vec<(usize, bool)>,
    pub cube: Cube,
    pub measures: Vec<Measure>,
    pub axes: Vec<Axis>,
}

/// All the records; or those of each likely series, or of each sign where most amounts are negative.
pub(super) fn selections<'s, 'a>(records: &Subset<'s, 'a>, given: &Recipe) -> Vec<Selection<'s, 'a>> {
    let sample = records.sample;
    let used = Vec::from_iter(given.rows.column().into_iter().chain(given.streams));
    let main = measures::all(records, &given.values, &used).swap_remove(0).columns;
    let picked = Vec::from_iter(given.filters.iter().map(|filter| filter.column));
    let overlaps = if given.keep_totals {
        Vec::new()
    } else {
        strata::overlaps(records, &main, true, &sample.with_role(Role::is_key), &picked)
    };
    let mut records = records.clone();
    for found in &overlaps {
        let (codes, verdicts) =
            (&sample.key(found.column()).codes, vec![OnceCell::new(); sample.key(found.column()).values.len()]);
        records = records.narrowed(|record| {
            !*verdicts[codes[record] as usize].get_or_init(|| found.excludes(&sample.records[record]))
        });
    }
    let mut series = series::all(&records, &main, &Cube::of(&records), &overlaps);
    series.retain(|series| !(picked.contains(&series.key) || given.keep_totals && series.are_levels));
    series.truncate(2);
    let select = |filters: Vec<Filter>, negative, doubt, rank| {
        let records = super::passing(&records, &filters);
        let is_open = |series: &&Series| records.distinct(&[series.key]) > 1;
        let (open_series, cube) = (
            series.iter().filter(is_open).map(|series| (series.key, series.differ_in_unit)).collect(),
            Cube::of(&records),
        );
        let (measures, axes) = (measures::all(&records, &given.values, &used), axes(&records, given, &cube));
        Selection { records, filters, negative, doubt, rank, open_series, cube, measures, axes }
    };
    if let [amount] = main[..]
        && given.negative.is_none()
        && !picked.contains(&amount)
        && sample.role(amount) != Role::Gauge
        && let [below, above] =
            [-1.0, 1.0].map(|sign| records.numbers(amount).filter(|number| number * sign > 0.0).count())
        && above > 0
        && 3 * below > above + below
    {
        let doubt =
            |sign: &str| Some(format!("{} has both signs, so only its {sign} values are drawn", sample.quoted(amount)));
        let spent = select(
            vec![Filter::new(amount, Relation::Below, "0")],
            Some(Negative::Abs),
            doubt("negative"),
            usize::from(below < above),
        );
        let earned = select(
            vec![Filter::new(amount, Relation::Above, "0")],
            None,
            doubt("positive"),
            usize::from(below >= above),
        );
        let mut selections = vec![spent, earned, select(Vec::new(), None, None, 0)];
        selections[..2].iter_mut().for_each(|signed| signed.measures.retain(|measure| measure.columns == main));
        selections[2].measures.retain(|measure| measure.columns != main);
        return selections;
    }
    let mut selections = vec![select(Vec::new(), None, None, 0)];
    // Each series key in turn may be drawn, while the others are filtered to one value.
    for shown in std::iter::once(None).chain((0..series.len()).map(Some).filter(|_| series.len() > 1)) {
        let picks = Vec::from_iter(
            series.iter().enumerate().filter(|(place, _)| Some(*place) != shown).map(|(_, series)| series),
        );
        let Some((first, rest)) = picks.split_first() else { continue };
        for (rank, &code) in first.codes.iter().take(if shown.is_none() { 3 } else { 1 }).enumerate() {
            let value = |series: &Series, code: usize| sample.key(series.key).values[code];
            let mut filters = vec![Filter::keeping(first.key, [value(first, code)])];
            let own = records.narrowed(|record| sample.key(first.key).codes[record] as usize == code);
            for series in rest {
                let present = own.present(series.key);
                filters.extend(
                    series
                        .codes
                        .iter()
                        .find(|code| present.contains(code))
                        .map(|&code| Filter::keeping(series.key, [value(series, code)])),
                );
            }
            let what = if first.are_levels { "levels that overlap" } else { "series that may not add up" };
            let doubt = format!(
                "{} has {} {what}, so only {} is drawn",
                sample.quoted(first.key),
                first.codes.len(),
                crate::support::text::quoted(value(first, code))
            );
            selections.push(select(filters, None, Some(doubt), rank));
        }
    }
    selections
}
