//! Which streams the legend lists, by what names, and where.

use super::names::{self, Shared};
use crate::support::text;
use crate::table::Table;

/// A legend takes another line rather than cut names shorter than this.
const GOOD_NAME: usize = 24;
/// Small streams are left out rather than cut names shorter than this.
const MIN_NAME: usize = 12;
const MAX_ENTRIES: usize = 150;
/// The swatch and the space after it.
pub(crate) const SWATCH: u16 = 3;
const GAP: u16 = 2;

pub(crate) struct Entry {
    /// `None` for the count of the rest.
    pub stream: Option<usize>,
    pub line: u16,
    pub x: u16,
    pub name: String,
}

/// Each entry's line and start, flowing over lines `width` wide.
fn flow(name_widths: impl Iterator<Item = usize>, width: u16) -> impl Iterator<Item = (u16, u16)> {
    name_widths.scan((0, 1_u16), move |(line, x), name_width| {
        let entry_width = SWATCH + name_width.min(width.into()) as u16;
        if *x > 1 && x.saturating_add(entry_width) > width {
            (*line, *x) = (*line + 1, 1);
        }
        Some((*line, std::mem::replace(x, x.saturating_add(entry_width + GAP))))
    })
}

/// It depends on the set of names alone, so the plot keeps its size while rows and streams move.
pub(crate) fn lines_needed<'a>(names: impl Iterator<Item = &'a str>, width: u16, most: u16) -> u16 {
    let mut names = Vec::from_iter(names.take(MAX_ENTRIES));
    names.sort_unstable();
    let shared = Shared::among(names.iter().copied());
    let widths = names.iter().map(|name| text::width(&shared.cut_from(name)).min(GOOD_NAME));
    flow(widths, width).last().map_or(0, |(line, _)| line + 1).min(most)
}

/// For all the names on one line.
pub(super) fn width_needed<'a>(names: impl Iterator<Item = &'a str>) -> usize {
    names.take(MAX_ENTRIES).map(|name| text::width(name).min(GOOD_NAME) + usize::from(SWATCH + GAP)).sum()
}

/// Some streams with their names, in drawing order.
struct Listing {
    streams: Vec<usize>,
    names: Vec<String>,
    /// The width that each name is cut to.
    rooms: Vec<usize>,
    more: Option<String>,
}

struct Space<'a> {
    table: &'a Table,
    named: &'a [bool],
    shared: Shared,
    width: u16,
    lines: u16,
}

impl Space<'_> {
    fn places(&self, Listing { rooms, more, .. }: &Listing) -> Option<Vec<(u16, u16)>> {
        let widths = rooms.iter().copied().chain(more.as_ref().map(|more| more.len() - usize::from(SWATCH)));
        let fits = rooms.iter().all(|&room| room + usize::from(SWATCH) < self.width.into());
        Some(Vec::from_iter(flow(widths, self.width)))
            .filter(|places| fits && places.iter().all(|&(line, _)| line < self.lines))
    }

    /// These streams, with whole names if they fit, and else with short ones cut to `least`.
    fn listing(&self, streams: &[usize], least: usize) -> Option<Listing> {
        let mut streams = streams.to_vec();
        streams.sort_unstable();
        let more = self.named.iter().filter(|&&is_named| !is_named).count()
            - streams.iter().filter(|&&stream| !self.named[stream]).count();
        let listing = |name: &dyn Fn(&str) -> String, room: usize| {
            let names = Vec::from_iter(streams.iter().map(|&stream| name(self.table.column_label(stream))));
            let rooms = names.iter().map(|name| text::width(name).min(room)).collect();
            let listing =
                Listing { streams: streams.clone(), names, rooms, more: (more > 0).then(|| format!("+{more} more")) };
            self.places(&listing).map(|_| listing)
        };
        listing(&str::to_owned, usize::MAX).or_else(|| {
            listing(&|name| self.shared.cut_from(name), least.min(self.width.saturating_sub(SWATCH + 1).into()))
        })
    }

    /// Gives what room is left to the names that are cut, a column at a time.
    fn entries(&self, mut listing: Listing) -> Vec<Entry> {
        let mut growing = Vec::from_iter(0..listing.names.len());
        while !growing.is_empty() {
            growing.retain(|&index| {
                listing.rooms[index] += 1;
                let grows =
                    listing.rooms[index] <= text::width(&listing.names[index]) && self.places(&listing).is_some();
                listing.rooms[index] -= usize::from(!grows);
                grows
            });
        }
        let places = self.places(&listing).unwrap_or_default();
        let name = |index: usize| {
            (
                Some(listing.streams[index]),
                names::clipped_among(&listing.names[index], &listing.names, listing.rooms[index]),
            )
        };
        let listed = (0..listing.names.len()).map(name).chain(listing.more.clone().map(|more| (None, more)));
        listed.zip(places).map(|((stream, name), (line, x))| Entry { stream, line, x, name }).collect()
    }
}

/// As many streams as fit in `lines`: first those that are not `named` on the plot, the largest first.
pub(crate) fn arrange(table: &Table, named: &[bool], width: u16, lines: u16) -> Vec<Entry> {
    let space = Space { table, named, shared: Shared::among(table.column_labels().iter()), width, lines };
    let mut streams = Vec::from_iter(0..table.columns());
    if let Some(listing) = (streams.len() <= MAX_ENTRIES).then(|| space.listing(&streams, GOOD_NAME * 2 / 3)).flatten()
    {
        return space.entries(listing);
    }
    let sizes = Vec::from_iter(streams.iter().map(|&stream| table.column_sum(stream)));
    let rank = |a: &usize, b: &usize| named[*a].cmp(&named[*b]).then(sizes[*b].total_cmp(&sizes[*a])).then(a.cmp(b));
    if streams.len() > MAX_ENTRIES {
        streams.select_nth_unstable_by(MAX_ENTRIES, rank);
        streams.truncate(MAX_ENTRIES);
    }
    streams.sort_by(rank);
    // A stream that is named on the plot is listed only if no other name is cut short for it.
    let listing = |count: usize| {
        space.listing(&streams[..count], if count > 0 && named[streams[count - 1]] { GOOD_NAME } else { MIN_NAME })
    };
    let count = Vec::from_iter(1..=streams.len()).partition_point(|&count| listing(count).is_some());
    listing(count).map(|listing| space.entries(listing)).unwrap_or_default()
}
