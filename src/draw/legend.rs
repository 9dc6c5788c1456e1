//! The names that found no place on their streams, each beside a swatch.

use ratatui::layout::Rect;

use super::names::{self, SharedWords};
use crate::support::text;
use crate::table::Table;

/// The widths that names are cut to, while they do not all fit. After the last, small streams are
/// left out.
pub(super) const CUTS: [usize; 3] = [24, 16, 12];
/// The swatch and the space after it.
pub(super) const SWATCH: u16 = 3;
const GAP: u16 = 2;

/// A stream, where its swatch begins, and its name.
pub(super) type Entry = (usize, Rect, String);

/// Returns where entries with names of these widths go, for as many as the slots hold.
fn flow(widths: impl Iterator<Item = usize>, slots: &[Rect]) -> Vec<Rect> {
    let mut slots = slots.iter().copied().peekable();
    let place = |width: usize| {
        let width = SWATCH.saturating_add(u16::try_from(width).ok()?);
        while slots.next_if(|slot| slot.width < width).is_some() {}
        let slot = slots.peek_mut()?;
        let place = Rect { width, ..*slot };
        slot.x = slot.x + width + GAP;
        slot.width = slot.width.saturating_sub(width + GAP);
        Some(place)
    };
    widths.map_while(place).collect()
}

/// Returns the lines that all the names would fill. Their order does not matter, so the plot keeps
/// its size while they move.
pub(super) fn lines_needed<'a>(names: impl Iterator<Item = &'a str>, width: u16) -> u16 {
    let widths = names
        .take(200)
        .map(|name| text::width(name).min(CUTS[0]) + usize::from(SWATCH + GAP));
    widths
        .sum::<usize>()
        .saturating_sub(GAP.into())
        .div_ceil(width.saturating_sub(1).max(1).into()) as u16
}

/// Places as many of the streams as fit, from the first on, listed as they are drawn.
pub(super) fn arrange(table: &Table, streams: &[usize], slots: &[Rect]) -> Vec<Entry> {
    let shared = SharedWords::among(table.column_labels().iter());
    let listing = |count: usize, cut: Option<usize>| {
        let mut streams = streams[..count].to_vec();
        streams.sort_unstable();
        let whole = streams.iter().map(|&stream| table.column_label(stream));
        let names = match cut {
            None => whole.map(String::from).collect::<Vec<_>>(),
            Some(room) => names::clipped(
                &whole.map(|name| shared.cut_from(name)).collect::<Vec<_>>(),
                room,
            ),
        };
        // Cutting must not make two names alike.
        let is_alike = |one: usize, other: usize| {
            names[one] == names[other]
                && table.column_label(streams[one]) != table.column_label(streams[other])
        };
        if (0..count).any(|one| (0..one).any(|other| is_alike(one, other))) {
            return None;
        }
        let places = flow(names.iter().map(|name| text::width(name)), slots);
        let entries = streams
            .into_iter()
            .zip(places)
            .zip(names)
            .map(|((stream, place), name)| (stream, place, name));
        Some(Vec::from_iter(entries)).filter(|entries| entries.len() == count)
    };
    let most = flow(streams.iter().map(|_| 1), slots).len();
    let all = [None]
        .into_iter()
        .chain(CUTS.map(Some))
        .filter(|_| most == streams.len())
        .find_map(|cut| listing(most, cut));
    all.or_else(|| {
        (0..=most)
            .rev()
            .find_map(|count| listing(count, CUTS.last().copied()))
    })
    .unwrap_or_default()
}
