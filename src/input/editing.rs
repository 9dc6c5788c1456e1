//! The changes that the data panel makes to a recipe. Each leaves one that can be built.

use super::filter::{Filter, Relation};
use super::profile::Kind;
use super::recipe::{Recipe, Rows};
use super::survey::Survey;

/// How many rows or streams stay when they are first folded.
const FIRST_TOP: usize = 10;

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Edit {
    Rows(usize),
    Streams(usize),
    Value(usize),
    /// The next longer or shorter.
    Period(isize),
    /// One more or fewer of so many that are drawn.
    Top {
        step: isize,
        drawn: usize,
    },
    TopRows {
        step: isize,
        drawn: usize,
    },
    Transpose,
    /// Drops a column's value, or keeps it again.
    Toggle(usize, String),
    Only(usize, String),
    KeepAll(usize),
}

impl Recipe {
    pub fn list_filter(&self, column: usize) -> Option<&Filter> {
        self.filters.iter().find(|filter| filter.column == column && filter.is_list())
    }

    pub fn keeps(&self, column: usize, value: &str) -> bool {
        self.list_filter(column).is_none_or(|filter| filter.lists(value) == (filter.relation == Relation::Is))
    }

    /// What the column is used for.
    pub fn role(&self, column: usize) -> &'static str {
        let [down, across] = if self.transpose { ["streams", "rows"] } else { ["rows", "streams"] };
        match () {
            () if self.rows.column() == Some(column) => down,
            () if self.streams == Some(column) => across,
            () if self.values.contains(&column) => "value",
            () => "",
        }
    }

    fn set_list(&mut self, column: usize, relation: Relation, values: &[&str]) {
        self.filters.retain(|filter| filter.column != column || !filter.is_list());
        self.filters.extend((!values.is_empty()).then(|| Filter::new(column, relation, &values.join(","))));
    }

    fn sum_rows(&mut self) -> Result<(), &'static str> {
        self.rows = Rows::Summed(self.rows.column().ok_or("first make a column the rows, with r")?);
        Ok(())
    }
}

impl Survey {
    /// The recipe after the edit, or why it cannot be made.
    pub fn edited(&self, edit: &Edit) -> Result<Recipe, &'static str> {
        let mut recipe = self.recipe.clone();
        match *edit {
            Edit::Rows(column) => {
                let repeats = self.values(column).iter().any(|&(_, count)| count > 1) || !self.is_sample_whole;
                recipe.values.retain(|&value| value != column);
                recipe.streams = if recipe.streams == Some(column) { recipe.rows.column() } else { recipe.streams };
                let can_list = recipe.streams.is_none() && !recipe.values.is_empty();
                let lists = can_list
                    && if recipe.rows.column() == Some(column) && !recipe.transpose {
                        recipe.rows == Rows::Summed(column)
                    } else {
                        !repeats
                    };
                recipe.rows = if lists { Rows::Labelled(column) } else { Rows::Summed(column) };
            }
            Edit::Streams(column) if recipe.streams == Some(column) && !recipe.transpose => recipe.streams = None,
            Edit::Streams(column) => {
                if recipe.rows.column() == Some(column) {
                    recipe.rows =
                        Rows::Summed(recipe.streams.ok_or("this column is the rows; T swaps rows and streams")?);
                }
                recipe.sum_rows()?;
                recipe.values.retain(|&value| value != column);
                recipe.values.truncate(1);
                recipe.streams = Some(column);
            }
            Edit::Value(column) if recipe.values.contains(&column) => {
                recipe.values.retain(|&value| value != column);
                if recipe.values.is_empty() {
                    recipe.sum_rows()?;
                }
            }
            Edit::Value(column) if !self.holds_numbers[column] => {
                return Err("this column holds no numbers; r or s counts records by it");
            }
            Edit::Value(column) if recipe.streams.is_some() => recipe.values = vec![column],
            Edit::Value(column) => recipe.values.insert(recipe.values.partition_point(|&value| value < column), column),
            Edit::Period(step) => {
                let periods =
                    Vec::from_iter(std::iter::once(None).chain(self.periods(&recipe).0.into_iter().map(Some)));
                let place = periods
                    .iter()
                    .position(|&period| period == recipe.period)
                    .filter(|_| periods.len() > 1)
                    .ok_or("a period needs times as the rows")?;
                recipe.period = *periods.get(place.wrapping_add_signed(step)).ok_or("there is no further period")?;
            }
            Edit::Top { step, drawn } => recipe.top = Some(stepped(recipe.top, step, drawn)?),
            Edit::TopRows { step, drawn } => recipe.top_rows = Some(stepped(recipe.top_rows, step, drawn)?),
            Edit::Transpose => (recipe.transpose, recipe.top, recipe.top_rows) = (!recipe.transpose, None, None),
            Edit::Toggle(column, ref toggled) => {
                let (filter, values) = (self.recipe.list_filter(column), self.values(column));
                let is_listed = |value: &str| filter.is_some_and(|filter| filter.lists(value));
                let listed = Vec::from_iter(
                    values.iter().map(|&(value, _)| value).filter(|&value| is_listed(value) != (value == toggled)),
                );
                recipe.set_list(column, filter.map_or(Relation::IsNot, |filter| filter.relation), &listed);
            }
            Edit::Only(column, ref value) => recipe.set_list(column, Relation::Is, &[value]),
            Edit::KeepAll(column) => recipe.set_list(column, Relation::Is, &[]),
        }
        if matches!(edit, Edit::Rows(_) | Edit::Streams(_)) {
            self.follow_keys(&mut recipe);
        }
        Ok(recipe)
    }

    /// Drops what was chosen for other rows and streams.
    fn follow_keys(&self, recipe: &mut Recipe) {
        let time = |recipe: &Recipe| {
            [recipe.rows.column(), recipe.streams]
                .into_iter()
                .flatten()
                .find(|&column| self.kinds[column] == Kind::Time)
        };
        let is_listed = matches!(recipe.rows, Rows::Labelled(_));
        if time(recipe) != time(&self.recipe) || is_listed {
            let is_fine = |column: usize| !is_listed && self.values(column).len() > 62;
            recipe.period = self.periods(recipe).1.filter(|_| time(recipe).is_some_and(is_fine));
        }
        (recipe.transpose, recipe.top, recipe.top_rows) = (false, None, None);
        recipe.drop.clear();
    }
}

/// `drawn` counts "Other" too, if there is one.
fn stepped(top: Option<usize>, step: isize, drawn: usize) -> Result<usize, &'static str> {
    match top.filter(|&top| top < drawn) {
        Some(1) if step < 0 => Err("one must stay"),
        Some(top) => Ok(top.saturating_add_signed(step)),
        None if step > 0 => Err("all are drawn"),
        None if drawn < 3 => Err("there are too few to fold"),
        None => Ok((drawn - 2).min(FIRST_TOP)),
    }
}
