//! A recipe in the few plain words that stand over its chart.

use crate::input::query::filter::Operand;
use crate::input::query::{Aggregation, Cut, Filter, Relation, Rows};
use crate::input::survey::Survey;
use crate::support::text::clip;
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
        let mut parts = vec![self.subject()];
        if recipe
            .cuts
            .iter()
            .any(|(_, cut)| matches!(cut, Cut::List(_)))
        {
            parts.push("a record may count more than once".into());
        }
        if let Some(seconds) = recipe.last {
            parts.push(format!("last {}", Step::of_seconds(seconds).name()));
        }
        if let Some(folder) = &recipe.under {
            parts.push(format!("in {folder}"));
        }
        for (place, filter) in recipe.filters.iter().enumerate() {
            parts.extend(self.condition(
                filter,
                &recipe.filters[place + 1..],
                &recipe.filters[..place],
            ));
        }
        if !recipe.drop.is_empty() {
            parts.push(format!(
                "without {}",
                some_of(recipe.drop.iter().map(String::as_str))
            ));
        }
        if let Some(top) = recipe.top_rows {
            parts.push(format!("top {top} rows"));
        }
        if let Some(top) = recipe.top {
            parts.push(format!("top {top}"));
        }
        parts
    }

    /// Returns the heading's first part, such as `Mean of price by month and shop`.
    fn subject(&self) -> String {
        let recipe = &self.recipe;
        let own = match recipe.values[..] {
            [] if recipe.rows == Rows::Questions => Some("answers".into()),
            [] => Some("records".into()),
            [only] => self.short_name(only),
            _ => None,
        };
        // If the table is the whole file, the file's name is heading enough.
        let is_bare = own.is_none() && !recipe.rows.is_grouped() && self.title().is_some();
        let mut subject = own.or_else(|| self.title()).unwrap_or("values".into());
        let is_chosen_sum =
            self.passed_over > 0 && recipe.values.len() == 1 && recipe.rows.is_grouped();
        if recipe.aggregation != Aggregation::Sum || is_chosen_sum {
            subject = format!("{} of {subject}", recipe.aggregation.name());
        }
        if !is_bare {
            subject += &format!(" by {}", self.key_names().join(" and "));
        }
        let (first, rest) = subject.split_at(subject.ceil_char_boundary(1));
        first.to_uppercase() + rest
    }

    /// Returns the column's name, unless it has none.
    fn short_name(&self, column: usize) -> Option<String> {
        let name = self.header.given_name(column);
        (!name.is_empty()).then(|| clip(name, 24))
    }

    /// Returns what the drawn rows stand for, and then what the streams do if they have a key.
    fn key_names(&self) -> Vec<String> {
        let recipe = &self.recipe;
        let name = |column: usize| match recipe.cut(column) {
            Cut::Period(step) => Some(step.name()),
            Cut::Bands(_) => Some(format!("band of {}", clip(&self.header.name(column), 24))),
            _ if recipe.under.is_some() && recipe.rows.column() == Some(column) => {
                Some("entry".into())
            }
            _ => self.short_name(column),
        };
        let unnamed = if recipe.rows == Rows::Questions {
            "question"
        } else {
            "row"
        };
        let mut names = vec![
            recipe
                .rows
                .column()
                .and_then(name)
                .unwrap_or(unnamed.into()),
        ];
        let step_of_columns = recipe.step.filter(|_| recipe.time.is_none());
        names.extend(
            recipe
                .streams
                .and_then(name)
                .or(step_of_columns.map(Step::name)),
        );
        if recipe.transpose {
            names.reverse();
        }
        names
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
