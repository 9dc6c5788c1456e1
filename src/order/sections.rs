//! Dividers part the rows into sections. A divider goes by the place of the row below it.

use std::ops::Range;

/// Returns the section of a place, counted from 0.
pub(crate) fn section_of(dividers: &[usize], place: usize) -> usize {
    dividers.partition_point(|&divider| divider <= place)
}

/// Returns the places that share a section with this one, among `count` in all.
pub(crate) fn places_with(dividers: &[usize], place: usize, count: usize) -> Range<usize> {
    let section = section_of(dividers, place);
    let start = section.checked_sub(1).map_or(0, |above| dividers[above]);
    start..dividers.get(section).copied().unwrap_or(count)
}

/// Returns the dividers of items that are in these sections, in this order.
pub(crate) fn dividers_of(sections: impl Iterator<Item = usize> + Clone) -> Vec<usize> {
    let neighbours = sections.clone().zip(sections.skip(1));
    neighbours
        .zip(1..)
        .filter(|((above, below), _)| above != below)
        .map(|(_, place)| place)
        .collect()
}
