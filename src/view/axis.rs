//! The arrangement of the rows, or of the streams.

use std::collections::{HashMap, VecDeque};
use std::sync::Arc;

use imbl::{OrdSet, Vector};

use crate::solve::options::Heights;
use crate::table::Labels;

/// Items go by their index in the source table.
#[derive(Debug, Clone)]
pub(crate) struct Axis {
    /// All of them, hidden or not.
    pub order: Vector<usize>,
    pub hidden: OrdSet<usize>,
    /// Streams keep theirs for when the table is transposed.
    pub heights: RowHeights,
    /// Once items have come or gone, their colours no longer follow from their indices.
    pub hues: Option<Arc<Hues>>,
}

#[derive(Debug)]
pub(crate) struct Hues {
    /// Every name that has had a colour, in the order of the palette.
    pub owners: Labels,
    pub by_item: Vec<usize>,
}

/// Colours are kept for at most so many names.
const MAX_OWNERS: usize = 400;

impl PartialEq for Axis {
    fn eq(&self, other: &Self) -> bool {
        (&self.order, &self.hidden, &self.heights) == (&other.order, &other.hidden, &other.heights)
    }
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
        Self { order: (0..count).collect(), hidden: OrdSet::new(), heights: RowHeights::Uniform, hues: None }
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
        if old.len() <= new.len() && old.iter().zip(new.iter()).all(|(old, new)| old == new) {
            return (0..old.len()).map(Some).collect();
        }
        let mut places: HashMap<&str, VecDeque<usize>> = HashMap::new();
        new.iter().enumerate().for_each(|(index, label)| places.entry(label).or_default().push_back(index));
        old.iter().map(|label| places.get_mut(label)?.pop_front()).collect()
    }

    fn carried_hues(&self, old: &Labels, new: &Labels) -> Option<Arc<Hues>> {
        let mut owners = self.hues.as_ref().map_or(old, |hues| &hues.owners).clone();
        if owners.len().max(new.len()) > MAX_OWNERS {
            return None;
        }
        let known = Self::matches(new, &owners);
        known.iter().flatten().find(|&&owner| owners.get(owner) != crate::table::OTHER)?;
        let hue = |(known, name): (Option<usize>, &str)| {
            known.unwrap_or_else(|| {
                owners.push(name);
                owners.len() - 1
            })
        };
        let by_item = known.into_iter().zip(new.iter()).map(hue).collect();
        Some(Arc::new(Hues { owners, by_item }))
    }

    /// New items come last, with the mean height; an order that was the file's stays the file's.
    pub(super) fn rebased(&self, old: &Labels, new: &Labels) -> Self {
        let matches = Self::matches(old, new);
        let mut rebased = Self { hues: self.carried_hues(old, new), ..Self::new(new.len()) };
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
            RowHeights::Explicit(_) if matches.iter().all(Option::is_none) => RowHeights::Uniform,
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
