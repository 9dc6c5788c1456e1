//! The order, hiding and heights of the rows, or of the streams.

use std::sync::Arc;

use imbl::{OrdSet, Vector};

use super::arrangement::ByLabel;
use crate::order::sections::{dividers_of, section_of};
use crate::solve::options::Heights;
use crate::table::{Labels, pick};

/// An item is a row or a stream, and goes by its index in the source table.
#[derive(Debug, Clone)]
pub(crate) struct Axis {
    /// Every item, hidden or not, in drawing order.
    pub order: Vector<usize>,
    pub hidden: OrdSet<usize>,
    /// The places in `order` that have a divider above them.
    pub dividers: Arc<[usize]>,
    /// Streams keep their heights and dividers for when the table is transposed.
    pub heights: RowHeights,
    /// Once items have come or gone, their colours no longer follow from their indices.
    pub hues: Option<Arc<Hues>>,
    /// The items that the table lacks for now, as after a filter or a partial read.
    pub absent: Option<Arc<ByLabel>>,
}

#[derive(Debug)]
pub(crate) struct Hues {
    /// Every name that has had a colour, in the order of the palette.
    pub owners: Labels,
    pub by_item: Vec<usize>,
}

#[derive(Debug, Clone)]
pub(crate) enum RowHeights {
    Uniform,
    Proportional,
    Explicit(Vector<f64>),
}

/// Compares two vectors. Clones share their memory, which spares comparing a million items.
fn are_equal<T: Clone + PartialEq>(one: &Vector<T>, other: &Vector<T>) -> bool {
    one.ptr_eq(other) || one.leaves().flatten().eq(other.leaves().flatten())
}

impl PartialEq for Axis {
    fn eq(&self, other: &Self) -> bool {
        self.hidden == other.hidden
            && self.dividers == other.dividers
            && self.has_absent_work() == other.has_absent_work()
            && self.heights == other.heights
            && are_equal(&self.order, &other.order)
    }
}

impl PartialEq for RowHeights {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Explicit(one), Self::Explicit(other)) => are_equal(one, other),
            _ => std::mem::discriminant(self) == std::mem::discriminant(other),
        }
    }
}

impl RowHeights {
    /// Returns `count` equal heights. They share their memory, so even a million cost next to
    /// nothing.
    pub fn repeated(height: f64, count: usize) -> Vector<f64> {
        let mut heights: Vector<f64> = std::iter::repeat_n(height, count.min(4096)).collect();
        while heights.len() < count {
            heights.append(heights.clone());
        }
        heights.truncate(count);
        heights
    }

    /// Returns the height of each row of the source, if each has its own.
    pub fn listed(&self) -> Option<&Vector<f64>> {
        match self {
            Self::Explicit(heights) => Some(heights),
            Self::Uniform | Self::Proportional => None,
        }
    }

    /// Returns the heights of these rows of the source, in this order.
    pub fn of(&self, rows: &[usize]) -> Heights {
        match self {
            Self::Uniform => Heights::Uniform,
            Self::Proportional => Heights::Proportional,
            Self::Explicit(heights) => {
                let heights: Vec<f64> = heights.leaves().flatten().copied().collect();
                Heights::Explicit(pick(&heights, rows))
            }
        }
    }
}

impl Axis {
    pub fn new(count: usize) -> Self {
        Self {
            order: (0..count).collect(),
            hidden: OrdSet::new(),
            dividers: Arc::default(),
            heights: RowHeights::Uniform,
            hues: None,
            absent: None,
        }
    }

    /// Returns the items that are not hidden, in drawing order.
    pub fn shown(&self) -> impl Iterator<Item = usize> {
        let items = self.order.leaves().flatten().copied();
        items.filter(|item| self.hidden.is_empty() || !self.hidden.contains(item))
    }

    /// Says for each item whether it is not hidden.
    pub(super) fn shown_mask(&self) -> Vec<bool> {
        let mut mask = vec![true; self.order.len()];
        for &item in &self.hidden {
            mask[item] = false;
        }
        mask
    }

    /// Returns the items that pass the mask, in drawing order.
    pub(super) fn masked(&self, mask: &[bool]) -> Vec<usize> {
        let mut items = Vec::with_capacity(self.order.len());
        for leaf in self.order.leaves() {
            items.extend(leaf.iter().filter(|&&item| mask[item]));
        }
        items
    }

    /// Puts the items that pass the mask in this order, as far as their sections allow. The others
    /// stay where they are.
    pub(super) fn reorder(&mut self, mask: &[bool], items: &[usize]) {
        if self.masked(mask) == items {
            return;
        }
        let sections = self.sections();
        let mut items = items.to_vec();
        if let Some(sections) = &sections {
            items.sort_by_key(|&item| sections[item]);
        }
        let mut items = items.into_iter();
        let replace = |&item: &usize| {
            if mask[item] {
                items.next().unwrap_or(item)
            } else {
                item
            }
        };
        self.order = self.order.iter().map(replace).collect();
    }

    /// Returns each item's section, if there are dividers.
    pub fn sections(&self) -> Option<Vec<usize>> {
        (!self.dividers.is_empty()).then(|| self.all_sections())
    }

    fn all_sections(&self) -> Vec<usize> {
        let mut sections = vec![0; self.order.len()];
        for (place, &item) in self.order.iter().enumerate() {
            sections[item] = section_of(&self.dividers, place);
        }
        sections
    }

    /// Puts each item in its section. Within a section they keep their order.
    pub(super) fn set_sections(&mut self, sections: &[usize]) {
        let mut order: Vec<usize> = self.order.iter().copied().collect();
        if !order.is_sorted_by_key(|&item| sections[item]) {
            order.sort_by_key(|&item| sections[item]);
            self.order = order.iter().copied().collect();
        }
        self.dividers = dividers_of(order.iter().map(|&item| sections[item])).into();
    }

    /// Returns the dividers as places among these items, which are in drawing order.
    pub fn dividers_among(&self, items: &[usize]) -> Vec<usize> {
        self.sections().map_or(Vec::new(), |sections| {
            dividers_of(items.iter().map(|&item| sections[item]))
        })
    }

    /// Takes the items into the section of `other`, at its nearer end.
    pub fn join(&mut self, items: &[usize], other: usize) {
        if let Some(mut sections) = self.sections() {
            let section = sections[other];
            for &item in items {
                sections[item] = section;
            }
            self.set_sections(&sections);
        }
    }

    /// Removes the dividers between two items, or puts one under the upper if there are none.
    /// Returns whether it put one.
    pub fn toggle_divider(&mut self, upper: usize, lower: usize) -> bool {
        let between = self.place_of(upper) + 1..=self.place_of(lower);
        let mut dividers = self.dividers.to_vec();
        dividers.retain(|place| !between.contains(place));
        let is_put = dividers.len() == self.dividers.len();
        if is_put {
            dividers.push(*between.start());
            dividers.sort_unstable();
        }
        self.dividers = dividers.into();
        is_put
    }

    /// Gathers the items, which are in drawing order, at the first of them as a section of their
    /// own.
    pub fn make_section(&mut self, items: &[usize]) {
        // The first item's section is cut in three: what is above it, the items, and the rest.
        let mut sections = self.all_sections();
        let first = self.place_of(items[0]);
        let own = sections[items[0]] + 1;
        for &item in self.order.iter().skip(first) {
            sections[item] += 2;
        }
        for &item in items {
            sections[item] = own;
        }
        self.set_sections(&sections);
    }

    fn place_of(&self, item: usize) -> usize {
        self.order
            .leaves()
            .flatten()
            .position(|&other| other == item)
            .unwrap_or(0)
    }

    /// Returns to the file's order, within each section.
    pub fn reset_order(&mut self) {
        let sections = self.sections();
        self.order = (0..self.order.len()).collect();
        if let Some(sections) = sections {
            self.set_sections(&sections);
        }
    }

    pub fn has_order_of(&self, other: &Self) -> bool {
        are_equal(&self.order, &other.order)
    }

    pub fn is_in_file_order(&self) -> bool {
        self.order.leaves().flatten().is_sorted()
    }

    /// Moves `item` to where `other` is, and into its section, shifting those between.
    pub fn move_to(&mut self, item: usize, other: usize) {
        let sections = self.sections();
        let from = self.place_of(item);
        let to = self.place_of(other);
        if from.abs_diff(to) == 1 {
            self.order.swap(from, to);
        } else {
            self.order.remove(from);
            self.order.insert(to, item);
        }
        if let Some(mut sections) = sections {
            sections[item] = sections[other];
            self.set_sections(&sections);
        }
    }

    fn has_absent_work(&self) -> bool {
        self.absent
            .as_ref()
            .is_some_and(|absent| absent.has_order_or_hiding())
    }

    /// Returns the same arrangement after each item has moved to its place in the source.
    pub(super) fn renumbered(&self, places: &[usize]) -> Self {
        let mut heights = self.heights.clone();
        if let (Some(old), RowHeights::Explicit(new)) = (self.heights.listed(), &mut heights) {
            for (&height, &place) in old.iter().zip(places) {
                new[place] = height;
            }
        }
        Self {
            order: self.order.iter().map(|&item| places[item]).collect(),
            hidden: self.hidden.iter().map(|&item| places[item]).collect(),
            dividers: self.dividers.clone(),
            heights,
            hues: None,
            absent: None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::RowHeights;

    #[test]
    fn repeated_heights_change_one_at_a_time() {
        for count in [1, 64, 4096, 4097, 100_003] {
            let mut heights = RowHeights::repeated(2.0, count);
            heights[count / 2] = 3.0;
            assert_eq!(
                (heights.len(), heights.leaves().flatten().sum::<f64>()),
                (count, 2.0 * count as f64 + 1.0)
            );
        }
    }
}
