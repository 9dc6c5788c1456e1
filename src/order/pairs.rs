//! What it costs to put any two rows next to each other.

use super::breaks::Breaks;
use super::search::Search;
use super::sections::section_of;
use crate::solve::control::Control;
use crate::table::Table;

/// How many of a row's cheapest partners the searches try beside it.
const PARTNERS: usize = 12;

/// A symmetric matrix with one extra row, the edge of the table, which is free to stand beside.
pub(super) struct Pairs {
    rows: usize,
    costs: Vec<f32>,
    partners: Vec<Vec<usize>>,
    /// The section of each row, which is also that of each place.
    sections: Vec<usize>,
    /// The streams' gaps, if no order may add one.
    pub breaks: Option<Breaks>,
}

impl Pairs {
    /// Measures every pair of rows, or returns `None` if stopped first.
    pub fn new(
        table: &Table,
        rules: Search<'_>,
        control: &Control,
        mut cost: impl FnMut(usize, usize) -> f64,
    ) -> Option<Self> {
        let rows = table.rows();
        let breaks = rules.unbroken.then(|| Breaks::of(table));
        let sections = (0..rows)
            .map(|row| section_of(rules.dividers, row))
            .collect();
        let mut costs = vec![0.0; (rows + 1) * (rows + 1)];
        for a in 0..rows {
            if control.is_stopped() {
                return None;
            }
            for b in 0..a {
                let cost = cost(a, b) as f32;
                costs[a * (rows + 1) + b] = cost;
                costs[b * (rows + 1) + a] = cost;
            }
        }
        let mut pairs = Self {
            rows,
            costs,
            partners: Vec::new(),
            sections,
            breaks,
        };
        pairs.partners = (0..rows).map(|row| pairs.cheapest_partners(row)).collect();
        Some(pairs)
    }

    fn cheapest_partners(&self, row: usize) -> Vec<usize> {
        // Among equals each row prefers those after it, or all would choose the same few.
        let key = |&other: &usize| {
            (
                !self.share_section(row, other),
                self.costs[row * (self.rows + 1) + other].to_bits(),
                (other + self.rows - row) % self.rows,
            )
        };
        let mut others: Vec<usize> = (0..self.rows).filter(|&other| other != row).collect();
        if others.len() > PARTNERS {
            others.select_nth_unstable_by_key(PARTNERS, key);
        }
        others[..PARTNERS.min(others.len())].to_vec()
    }

    /// Returns whether an order may begin with these rows.
    pub fn allow(&self, rows: &[usize]) -> bool {
        let is_in_section = |(place, &row): (usize, &usize)| self.share_section(place, row);
        rows.iter().enumerate().all(is_in_section)
            && self.breaks.as_ref().is_none_or(|breaks| breaks.allow(rows))
    }

    /// Returns whether two rows, two places, or a row and a place are in one section.
    pub fn share_section(&self, one: usize, other: usize) -> bool {
        self.sections[one] == self.sections[other]
    }

    pub fn has_sections(&self) -> bool {
        !self.share_section(0, self.rows - 1)
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    pub fn cost(&self, a: usize, b: usize) -> f64 {
        self.costs[a * (self.rows + 1) + b].into()
    }

    pub fn partners(&self, row: usize) -> &[usize] {
        &self.partners[row]
    }

    pub fn total(&self, order: &[usize]) -> f64 {
        order
            .windows(2)
            .map(|pair| self.cost(pair[0], pair[1]))
            .sum()
    }

    /// Returns the pairs of a minimum spanning tree. An order is a spanning tree too, so neither
    /// its sum nor its dearest pair is below this tree's.
    pub fn spanning_tree(&self) -> Vec<(usize, usize)> {
        let mut outside: Vec<(usize, usize)> = (1..self.rows).map(|row| (row, 0)).collect();
        let mut tree = Vec::with_capacity(outside.len());
        let cost = |&(row, nearest): &(usize, usize)| self.cost(nearest, row);
        while let Some(next) =
            (0..outside.len()).min_by(|&a, &b| cost(&outside[a]).total_cmp(&cost(&outside[b])))
        {
            let joined = outside.swap_remove(next);
            for link in outside
                .iter_mut()
                .filter(|link| self.cost(joined.0, link.0) < cost(link))
            {
                link.1 = joined.0;
            }
            tree.push(joined);
        }
        tree
    }
}
