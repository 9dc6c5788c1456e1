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
    pub absent: Option<Arc<Absent>>,
}

/// The arrangement of labels that the table lacks for now, as after a filter or a partial read.
#[derive(Debug, Default)]
pub(crate) struct Absent {
    labels: Labels,
    items: Vec<Item>,
    /// The order is the user's, even if the few items that are left are in the file's.
    is_ordered: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
struct Item {
    /// In the order of all the items, present or not.
    place: usize,
    is_hidden: bool,
    height: Option<f64>,
}

#[derive(Debug)]
pub(crate) struct Hues {
    /// Every name that has had a colour, in the order of the palette.
    pub owners: Labels,
    pub by_item: Vec<usize>,
}

/// Colours are kept for at most so many names.
const MAX_OWNERS: usize = 400;
/// A live chart would otherwise remember every row that has left it.
const MAX_ABSENT: usize = 100_000;

impl PartialEq for Axis {
    fn eq(&self, other: &Self) -> bool {
        (&self.order, &self.hidden, &self.heights) == (&other.order, &other.hidden, &other.heights)
            && self.has_absent_work() == other.has_absent_work()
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
            Self::Explicit(heights) => Heights::Explicit(crate::table::pick(
                &Vec::from_iter(heights.iter().copied()),
                rows,
            )),
        }
    }
}

impl Axis {
    pub fn new(count: usize) -> Self {
        Self {
            order: (0..count).collect(),
            hidden: OrdSet::new(),
            heights: RowHeights::Uniform,
            hues: None,
            absent: None,
        }
    }

    pub fn shown(&self) -> impl Iterator<Item = usize> {
        self.order
            .iter()
            .copied()
            .filter(|item| !self.hidden.contains(item))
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
        new.iter()
            .enumerate()
            .for_each(|(index, label)| places.entry(label).or_default().push_back(index));
        old.iter()
            .map(|label| places.get_mut(label)?.pop_front())
            .collect()
    }

    fn carried_hues(&self, old: &Labels, new: &Labels) -> Option<Arc<Hues>> {
        let mut owners = self.hues.as_ref().map_or(old, |hues| &hues.owners).clone();
        if owners.len().max(new.len()) > MAX_OWNERS {
            return None;
        }
        let known = Self::matches(new, &owners);
        known
            .iter()
            .flatten()
            .find(|&&owner| owners.get(owner) != crate::table::OTHER)?;
        let hue = |(known, name): (Option<usize>, &str)| {
            known.unwrap_or_else(|| {
                owners.push(name);
                owners.len() - 1
            })
        };
        let by_item = known.into_iter().zip(new.iter()).map(hue).collect();
        Some(Arc::new(Hues { owners, by_item }))
    }

    fn has_absent_work(&self) -> bool {
        self.absent.as_ref().is_some_and(|absent| {
            absent.is_ordered || absent.items.iter().any(|item| item.is_hidden)
        })
    }

    /// Every label, present or not, in order: its index among the new labels if it has one, and how it is arranged.
    fn all<'a>(&'a self, old: &'a Labels, new: &Labels) -> Vec<(&'a str, Option<usize>, Item)> {
        let (matches, mut is_taken) = (Self::matches(old, new), vec![false; new.len()]);
        matches
            .iter()
            .flatten()
            .for_each(|&item| is_taken[item] = true);
        let mut present = self.order.iter().map(|&item| {
            let height = if let RowHeights::Explicit(heights) = &self.heights {
                Some(heights[item])
            } else {
                None
            };
            (
                old.get(item),
                matches[item],
                Item {
                    place: 0,
                    is_hidden: self.hidden.contains(&item),
                    height,
                },
            )
        });
        let mut all = Vec::new();
        if let Some(absent) = &self.absent {
            let free = Vec::from_iter((0..new.len()).filter(|&item| !is_taken[item]));
            let returned = Self::matches(&absent.labels, &new.select(&free));
            for ((label, &item), place) in absent.labels.iter().zip(&absent.items).zip(returned) {
                all.extend(present.by_ref().take(item.place.saturating_sub(all.len())));
                all.push((label, place.map(|place| free[place]), item));
            }
        }
        all.extend(present);
        all
    }

    /// New items come last, with the mean height; an order that was the file's stays the file's.
    pub(super) fn rebased(&self, old: &Labels, new: &Labels) -> Self {
        let mut rebased = Self {
            hues: self.carried_hues(old, new),
            heights: self.heights.clone(),
            ..Self::new(new.len())
        };
        let is_ordered = !self.order.iter().is_sorted()
            || self.absent.as_ref().is_some_and(|absent| absent.is_ordered);
        let has_heights = matches!(self.heights, RowHeights::Explicit(_));
        if !is_ordered && !has_heights && self.hidden.is_empty() && self.absent.is_none() {
            return rebased;
        }
        let (all, mut absent) = (
            self.all(old, new),
            Absent {
                is_ordered,
                ..Absent::default()
            },
        );
        let present = || {
            all.iter()
                .filter_map(|&(_, index, item)| Some((index?, item)))
        };
        if is_ordered {
            let mut is_new = vec![true; new.len()];
            present().for_each(|(index, _)| is_new[index] = false);
            rebased.order = present()
                .map(|(index, _)| index)
                .chain((0..new.len()).filter(|&index| is_new[index]))
                .collect();
        }
        rebased.hidden = present()
            .filter(|(_, item)| item.is_hidden)
            .map(|(index, _)| index)
            .collect();
        let known =
            Vec::from_iter(present().filter_map(|(index, item)| Some((index, item.height?))));
        if !known.is_empty() && self.heights != RowHeights::Proportional {
            let given = all.iter().filter_map(|(.., item)| item.height);
            let mut heights = vec![given.clone().sum::<f64>() / given.count() as f64; new.len()];
            known
                .into_iter()
                .for_each(|(index, height)| heights[index] = height);
            rebased.heights = RowHeights::Explicit(heights.into());
        } else if has_heights {
            rebased.heights = RowHeights::Uniform;
        }
        for (place, &(label, _, item)) in all
            .iter()
            .enumerate()
            .filter(|(_, (_, index, _))| index.is_none())
            .take(MAX_ABSENT)
        {
            absent.labels.push(label);
            absent.items.push(Item { place, ..item });
        }
        rebased.absent = (!absent.items.is_empty()).then(|| absent.into());
        rebased
    }

    /// The same arrangement after each item has moved to its place in the source.
    pub(super) fn renumbered(&self, places: &[usize]) -> Self {
        let mut heights = self.heights.clone();
        if let (RowHeights::Explicit(old), RowHeights::Explicit(new)) =
            (&self.heights, &mut heights)
        {
            old.iter()
                .zip(places)
                .for_each(|(&height, &place)| new[place] = height);
        }
        let (order, hidden) = (
            self.order.iter().map(|&item| places[item]),
            self.hidden.iter().map(|&item| places[item]),
        );
        Self {
            order: order.collect(),
            hidden: hidden.collect(),
            heights,
            hues: None,
            absent: None,
        }
    }
}
