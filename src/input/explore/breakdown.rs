//! Breaking a cell down by another column, and finding the columns that would tell most.

use crate::input::ChartCell;
use crate::input::plain::Role;
use crate::input::query::Conditions;
use crate::input::query::{Filter, Parts, Recipe, Relation, Rows};
use crate::input::read::format::Record;
use crate::input::survey::Survey;
use crate::input::words::{Concept, Words};
use crate::table::Dimension;

impl Survey {
    /// Returns the cell's records by another column: as streams over the parts of its period, or
    /// else as rows.
    pub fn broken_down(&self, cell: &ChartCell<'_>, column: usize) -> Result<Recipe, &'static str> {
        let narrowed = self.only(cell, &Dimension::BOTH)?;
        let fresh = Recipe {
            transpose: false,
            merges: Vec::new(),
            drop: Vec::new(),
            no_other: false,
            ..narrowed
        };
        Ok(
            match (
                fresh.time,
                self.finer_step()
                    .filter(|_| fresh.values.len() < 2 && fresh.step.is_some()),
            ) {
                (Some(time), Some(step)) => Recipe {
                    rows: Rows::Grouped(time),
                    streams: Some(column),
                    step: Some(step),
                    ..fresh
                },
                _ => Recipe {
                    rows: Rows::Grouped(column),
                    streams: None,
                    step: None,
                    gaps: None,
                    ..fresh
                },
            },
        )
    }

    /// Returns the columns that could break the cell down. The best is the one whose values here
    /// differ most from the whole's.
    pub fn telling_columns(&self, cell: &ChartCell<'_>) -> Vec<usize> {
        let Ok(narrowed) = self.only(cell, &Dimension::BOTH) else {
            return Vec::new();
        };
        let mut own = self.records_of(&narrowed);
        // If the sample has no record of this cell, those of its stream stand in.
        if own.is_empty()
            && let Ok(stream) = self.only(cell, &[Dimension::Streams])
        {
            own = self.records_of(&stream);
        }
        let is_free = |&column: &usize| {
            let is_fixed =
                |filter: &Filter| filter.column == column && filter.relation == Relation::Is;
            matches!(self.roles[column], Role::Category | Role::Identifier)
                && !narrowed.filters.iter().any(is_fixed)
        };
        let free = (0..self.header.width()).filter(is_free).take(40);
        let mut ranked: Vec<(usize, f64)> = free
            .filter_map(|column| Some((column, self.worth(column, &own)?)))
            .collect();
        ranked.sort_by(|(_, a), (_, b)| b.total_cmp(a));
        // Answers always go with other answers, so who gave them says more.
        ranked.sort_by_key(|(column, _)| self.recipe.answers.contains(column));
        ranked.into_iter().map(|(column, _)| column).collect()
    }

    /// Returns the records of the sample that the recipe draws any part of.
    fn records_of(&self, recipe: &Recipe) -> Vec<&Record> {
        let conditions = Conditions::new(&recipe.filters, self.sample());
        let parts = Parts::of(recipe, &self.header, &[]);
        let passes = |&record: &&Record| {
            let mut passes = false;
            // A record with too many parts has failed the reading already.
            let _ = parts.each(record, &mut |part| {
                passes |= conditions.pass(part) == Ok(true);
                Ok(())
            });
            passes
        };
        self.sample.iter().filter(passes).collect()
    }

    /// Returns how much the column's values in these records differ from the whole sample's, if it
    /// has several.
    fn worth(&self, column: usize, records: &[&Record]) -> Option<f64> {
        let all = self.values(column);
        if all.len() < 2 {
            return None;
        }
        let mut counts = foldhash::HashMap::<&str, f64>::default();
        for record in records {
            *counts.entry(record.cell(column)).or_default() += 1.0;
        }
        // A value's surplus is the records that it has here beyond its share, less what chance
        // would give.
        let surplus = |&(value, count): &(&str, usize)| {
            let expected = (count * records.len()) as f64 / self.sample.len() as f64;
            (counts.get(value).unwrap_or(&0.0) - expected - 2.0 * expected.sqrt() - 1.0).max(0.0)
        };
        // Among columns that differ alike, a plain one with a handful of values reads best.
        let is_remark = Words::of(&self.header.name(column)).has(Concept::Remark);
        let unwieldiness =
            0.003 * (all.len() as f64 / 8.0).ln().abs() + 0.03 * f64::from(is_remark);
        Some(all.iter().map(surplus).sum::<f64>() / records.len().max(1) as f64 - unwieldiness)
    }
}
