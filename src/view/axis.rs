//! The arrangement of the rows, or of the streams.

use std::collections::{HashMap, VecDeque};

use imbl::{OrdSet, Vector};

use crate::options::Heights;
use crate::table::Labels;

/// Items go by their index in the source table.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Axis {
    /// All of them, hidden or not.
    pub order: Vector<usize>,
    pub hidden: OrdSet<usize>,
    /// Streams keep theirs for when the table is transposed.
    pub heights: RowHeights,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum RowHeights {
    Uniform,
    Proportional,
    Explicit(Vector<f64>),
}

impl RowHeights {
    /// For these rows of the source, in this order.
    pub(super) fn of(&self, rows: &[usize]) -> Heights {
        match self {
            Self::Uniform => Heights::Uniform,
            Self::Proportional => Heights::Proportional,
            Self::Explicit(heights) => {
                Heights::Explicit(crate::table::pick(&Vec::from_iter(heights.iter().copied()), rows))
            }
        }
    }
}

impl Axis {
    pub fn new(count: usize) -> Self {
        Self { order: (0..count).collect(), hidden: OrdSet::new(), heights: RowHeights::Uniform }
    }

    pub fn shown(&self) -> impl Iterator<Item = usize> {
        self.order.iter().copied().filter(|item| !self.hidden.contains(item))
    }

    /// Moves `item` to where `other` is, shifting those between.
    pub fn move_to(&mut self, item: usize, other: usize) {
        if let (Some(from), Some(to)) = (self.order.index_of(&item), self.order.index_of(&other)) {
            if from.abs_diff(to) == 1 {
                self.order.swap(from, to);
            } else {
                self.order.remove(from);
                self.order.insert(to, item);
            }
        }
    }

    /// For each old label, the index of the same label among the new. Repeats match in order.
    pub fn matches(old: &Labels, new: &Labels) -> Vec<Option<usize>> {
        let mut places: HashMap<&str, VecDeque<usize>> = HashMap::new();
        new.iter().enumerate().for_each(|(index, label)| places.entry(label).or_default().push_back(index));
        old.iter().map(|label| places.get_mut(label)?.pop_front()).collect()
    }

    /// New items come last, with the mean height; an order that was the file's stays the file's.
    pub(super) fn rebased(&self, old: &Labels, new: &Labels) -> Self {
        let matches = Self::matches(old, new);
        let mut rebased = Self::new(new.len());
        if !self.order.iter().is_sorted() {
            let mut is_new = vec![true; new.len()];
            matches.iter().flatten().for_each(|&item| is_new[item] = false);
            rebased.order = self
                .order
                .iter()
                .filter_map(|&item| matches[item])
                .chain((0..new.len()).filter(|&item| is_new[item]))
                .collect();
        }
        rebased.hidden = self.hidden.iter().filter_map(|&item| matches[item]).collect();
        rebased.heights = match &self.heights {
            RowHeights::Explicit(heights) => {
                let mut rebased = vec![heights.iter().sum::<f64>() / heights.len() as f64; new.len()];
                heights
                    .iter()
                    .zip(&matches)
                    .filter_map(|(height, item)| item.zip(Some(height)))
                    .for_each(|(item, &height)| rebased[item] = height);
                RowHeights::Explicit(rebased.into())
            }
            preset => preset.clone(),
        };
        rebased
    }
}
