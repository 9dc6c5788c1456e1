//! Keeping and dropping single values of a column, as the data panel's lists do.

use crate::input::query::filter::Operand;
use crate::input::query::{Filter, Recipe, Relation};
use crate::input::survey::Survey;

impl Recipe {
    pub(super) fn keep_all(&mut self, column: usize) {
        self.filters
            .retain(|filter| filter.column != column || !filter.is_list());
    }

    /// Adds a value to the column's set of kept or of dropped ones.
    pub(super) fn list(&mut self, column: usize, relation: Relation, value: &str) {
        let set = self
            .filters
            .iter_mut()
            .filter(|filter| filter.column == column && filter.relation == relation)
            .find_map(|filter| match &mut filter.operand {
                Operand::Values(values) => Some(values),
                _ => None,
            });
        match set {
            Some(values) => {
                values.insert(value.into());
            }
            None => self.filters.push(Filter {
                relation,
                ..Filter::keeping(column, [value])
            }),
        }
    }
}

impl Survey {
    /// Changes whether that one value is kept, and nothing for any other.
    pub(super) fn toggle(
        &self,
        recipe: &mut Recipe,
        column: usize,
        value: &str,
    ) -> Result<(), &'static str> {
        let is_kept = self.keeps(&recipe.filters, column)(value);
        for filter in recipe
            .filters
            .iter_mut()
            .filter(|filter| filter.column == column && filter.is_list())
        {
            let is_listed = |text: &str| {
                self.keeps(std::slice::from_ref(filter), column)(text)
                    == (filter.relation == Relation::Is)
            };
            // A list that the user typed may name values that the sample does not have.
            if let Operand::Typed {
                text,
                number: None,
                time: None,
            } = &filter.operand
                && !is_kept
            {
                let seen = self
                    .values(column)
                    .into_iter()
                    .map(|(value, _)| value)
                    .filter(|value| is_listed(value));
                let values = seen
                    .chain(text.split(',').map(str::trim))
                    .map(String::from)
                    .collect();
                filter.operand = Operand::Values(values);
            }
            match (&mut filter.operand, filter.relation == Relation::Is) {
                (Operand::Values(values), true) if !is_kept => {
                    values.insert(value.into());
                }
                (Operand::Values(values), keeps)
                    if keeps == is_kept && (!keeps || values.len() > 1) =>
                {
                    values.remove(value);
                }
                _ => {}
            }
        }
        recipe.filters.retain(
            |filter| !matches!(&filter.operand, Operand::Values(values) if values.is_empty()),
        );
        let is_kept_now = self.keeps(&recipe.filters, column)(value);
        match (is_kept, is_kept_now) {
            (true, true) => recipe.list(column, Relation::IsNot, value),
            (false, false) => {
                return Err("a condition leaves it out with others; a keeps all that are listed");
            }
            _ => {}
        }
        Ok(())
    }
}
