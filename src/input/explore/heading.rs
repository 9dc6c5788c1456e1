//! A recipe in the few plain words that stand over its chart.

use crate::input::query::filter::Operand;
use crate::input::query::{Aggregation, Cut, Filter, Relation, Rows};
use crate::input::survey::Survey;
use crate::support::text::clip;
use crate::table::Dimension;
use crate::time::Step;

fn some_of<'a>(names: impl ExactSizeIterator<Item = &'a str>) -> String {
    let more = Some(names.len().saturating_sub(2))
        .filter(|&more| more > 0)
        .map(|more| format!(" +{more}"));
    let names = names.take(2).map(|name| {
        if name.is_empty() {
            "blank".into()
        } else {
            clip(name, 24)
        }
    });
    Vec::from_iter(names).join(", ") + &more.unwrap_or_default()
}

impl Survey {
    /// Returns what the areas are and by what, and then each thing that is filtered or folded.
    pub fn heading(&self) -> Vec<String> {
        let recipe = &self.recipe;
        let name = |column: usize| clip(&self.header.name(column), 24);
        let own = match recipe.values[..] {
            [] if recipe.rows == Rows::Questions => Some("answers".into()),
            [] => Some("records".into()),
            [only] if !self.header.given_name(only).is_empty() => Some(name(only)),
            _ => None,
        };
        // If the table is the whole file, the file's name is heading enough.
        let is_bare = own.is_none() && !recipe.rows.is_grouped() && self.title().is_some();
        let values = own.or_else(|| self.title()).unwrap_or("values".into());
        let values = match recipe.aggregation {
            Aggregation::Sum
                if self.passed_over == 0
                    || recipe.values.len() != 1
                    || !recipe.rows.is_grouped() =>
            {
                values
            }
            other => format!("{} of {values}", other.name()),
        };
        let key = |column: usize| match recipe.cut(column) {
            Cut::Period(step) => Some(step.name()),
            Cut::Bands(_) => Some(format!("band of {}", name(column))),
            _ if recipe.under.is_some() && recipe.rows.column() == Some(column) => {
                Some("entry".into())
            }
            _ => Some(name(column)).filter(|_| !self.header.given_name(column).is_empty()),
        };
        let across = recipe.streams.and_then(key).or(recipe
            .step
            .filter(|_| recipe.time.is_none())
            .map(Step::name));
        let down = if recipe.rows == Rows::Questions {
            "question"
        } else {
            "row"
        };
        let mut keys = [
            Some(recipe.rows.column().and_then(key).unwrap_or(down.into())),
            across,
        ];
        if recipe.transpose {
            keys.reverse();
        }
        let (first, rest) = values.split_at(values.chars().next().map_or(0, char::len_utf8));
        let keys = if is_bare {
            String::new()
        } else {
            format!(
                " by {}",
                Vec::from_iter(keys.into_iter().flatten()).join(" and ")
            )
        };
        let mut parts = vec![format!("{}{rest}{keys}", first.to_uppercase())];
        if recipe
            .cuts
            .iter()
            .any(|(_, cut)| matches!(cut, Cut::List(_)))
        {
            parts.push("a record may count more than once".into());
        }
        parts.extend(
            recipe
                .last
                .map(|seconds| format!("last {}", Step::of_seconds(seconds).name())),
        );
        parts.extend(recipe.under.iter().map(|folder| format!("in {folder}")));
        parts.extend(
            recipe
                .filters
                .iter()
                .enumerate()
                .filter_map(|(place, filter)| {
                    self.condition(
                        filter,
                        &recipe.filters[place + 1..],
                        &recipe.filters[..place],
                    )
                }),
        );
        if !recipe.drop.is_empty() {
            parts.push(format!(
                "without {}",
                some_of(recipe.drop.iter().map(String::as_str))
            ));
        }
        for (dimension, top) in Dimension::BOTH
            .into_iter()
            .zip([recipe.top_rows, recipe.top])
        {
            parts.extend(top.map(|top| {
                format!(
                    "top {top}{}",
                    if dimension == Dimension::Rows {
                        " rows"
                    } else {
                        ""
                    }
                )
            }));
        }
        parts
    }

    /// Returns the file's name, and the table's if it has several.
    fn title(&self) -> Option<String> {
        let table = self
            .tables
            .get(self.table)
            .filter(|_| self.tables.len() > 1)
            .map(|table| clip(table, 40));
        self.name
            .iter()
            .map(|name| clip(name, 40))
            .chain(table)
            .reduce(|name, table| format!("{name}: {table}"))
    }

    /// Returns what a value counts or measures, if one word says so.
    pub fn noun(&self) -> Option<String> {
        match self.recipe.values[..] {
            [] => Some(
                if self.recipe.rows == Rows::Questions {
                    "answers"
                } else {
                    "records"
                }
                .into(),
            ),
            [only] if !self.header.given_name(only).is_empty() => {
                Some(format!("({})", self.header.name(only)))
            }
            _ => None,
        }
    }

    /// Returns a filter in words. A period or a band that was opened reads as one span, and only
    /// the innermost is told.
    fn condition(&self, filter: &Filter, later: &[Filter], earlier: &[Filter]) -> Option<String> {
        let is_like = |other: &Filter, relation: Relation| {
            other.column == filter.column && other.relation == relation
        };
        let operand = match &filter.operand {
            Operand::Values(values) => some_of(values.iter().map(String::as_str)),
            Operand::Typed { text, .. } | Operand::Part { text, .. } => text.clone(),
        };
        let is_period = |start: Option<&Filter>, end: Option<&Filter>| {
            start.is_some_and(|start| is_like(start, Relation::AtLeast))
                && end.is_some_and(|end| is_like(end, Relation::Below))
        };
        if is_period(earlier.last(), Some(filter)) {
            return None;
        } else if is_period(Some(filter), later.first()) {
            let Operand::Typed { text: end, .. } = &later[0].operand else {
                return None;
            };
            let is_innermost = !later
                .windows(2)
                .any(|pair| is_period(pair.first(), pair.last()));
            if !self.roles[filter.column].is_time() {
                return is_innermost.then(|| {
                    format!(
                        "{operand} <= {} < {end}",
                        clip(&self.header.name(filter.column), 24)
                    )
                });
            }
            let end = match end
                .rsplit_once(' ')
                .filter(|(day, _)| operand.starts_with(day))
            {
                Some((_, clock)) => format!("-{clock}"),
                None => format!(" until {end}"),
            };
            return is_innermost.then(|| format!("{operand}{end}"));
        }
        // In ASCII a sign of one cell would lose its stroke, and with it its sense.
        let sign = ["!=", "<=", ">=", "=", "<", ">", "lacks", "holds"][filter.relation as usize];
        Some(format!(
            "{} {sign} {operand}",
            clip(&self.header.name(filter.column), 24)
        ))
    }
}
