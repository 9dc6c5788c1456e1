//! A view without its values, which can be laid on any table by its labels.
//!
//! Reloading, recovery and saved views all go through an [`Arrangement`], so a setting that is
//! added here is kept by each of them.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Axis, Hues, Notes, RowHeights, SolverSettings, View};
use crate::order::sections::{dividers_of, section_of};
use crate::support::text::{counted, listed};
use crate::table::{Labels, OTHER, Table};

/// Colours are kept for at most this many names.
const MAX_COLOURED: usize = 400;
/// A live chart would otherwise remember every row that has left it.
const MAX_ABSENT: usize = 100_000;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Arrangement {
    pub transposed: bool,
    pub rows: ByLabel,
    pub streams: ByLabel,
    pub settings: SolverSettings,
    pub notes: Notes,
}

/// The arrangement of the rows, or of the streams.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct ByLabel {
    /// The table's labels in file order, and then those that it lacks for now.
    pub labels: Labels,
    /// An item for each label, or none at all if nothing has been arranged.
    pub items: Vec<Item>,
    /// Whether the places count. If not, the order is that of whichever file is drawn.
    pub is_ordered: bool,
    pub is_proportional: bool,
    /// The names that have had a colour, in the order of the palette, unless they are the labels.
    pub palette: Option<Labels>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Item {
    /// The item's place in the drawing order of all items, present or not.
    pub place: usize,
    pub section: usize,
    pub is_hidden: bool,
    pub height: Option<f64>,
}

impl View {
    pub fn arrangement(&self) -> Arrangement {
        Arrangement {
            transposed: self.transposed,
            rows: ByLabel::of(&self.rows, self.row_labels()),
            streams: ByLabel::of(&self.streams, self.stream_labels()),
            settings: self.settings,
            notes: Notes::clone(&self.notes),
        }
    }
}

impl Arrangement {
    /// Arranges a table, whichever way up its file has it.
    pub fn lay_on(&self, file_table: &Table) -> View {
        let mut view = View::new(file_table.clone());
        let straight = self.shared_labels(file_table.row_labels(), file_table.column_labels());
        let turned = self.shared_labels(file_table.column_labels(), file_table.row_labels());
        view.transposed = if straight == turned {
            self.transposed
        } else {
            turned > straight
        };
        view.rows = self.rows.axis_for(view.row_labels());
        view.streams = self.streams.axis_for(view.stream_labels());
        view.settings = self.settings;
        view.notes = Arc::new(self.notes.clone());
        if !view.has_area() {
            view.show_all();
        }
        view
    }

    /// Counts how many of the first few labels are among these rows and these streams.
    fn shared_labels(&self, rows: &Labels, streams: &Labels) -> usize {
        let count = |own: &Labels, others: &Labels| {
            let is_shared = |label: &&str| {
                *label != OTHER && others.iter().take(400).any(|other| other == *label)
            };
            own.iter().take(40).filter(is_shared).count()
        };
        count(&self.rows.labels, rows) + count(&self.streams.labels, streams)
    }

    /// Arranges the table of another view, which keeps its own title. Gives `None` if they share no
    /// label.
    pub fn lend_to(&self, other: &View) -> Option<View> {
        let mut own = self.clone();
        for axis in [&mut own.rows, &mut own.streams] {
            // The order counts even if it is that of its file.
            axis.is_ordered = true;
            if axis.items.is_empty() {
                axis.items = (0..axis.labels.len())
                    .map(|place| Item {
                        place,
                        ..Item::default()
                    })
                    .collect();
            }
        }
        let mut view = own.lay_on_if_shared(other.file_table())?;
        // What this table lacks is not waiting to come back.
        view.rows.absent = None;
        view.streams.absent = None;
        view.settings.date_order = other.settings.date_order;
        let Notes {
            highlight,
            highlight_if_turned,
            ..
        } = own.notes;
        view.notes = Arc::new(Notes {
            highlight,
            highlight_if_turned,
            ..Notes::clone(&other.notes)
        });
        Some(view)
    }

    /// Counts the rows and streams that the view has beyond the arrangement's, and those that it
    /// lacks.
    pub fn differences(&self, view: &View) -> String {
        let mut parts = Vec::new();
        for (own, labels, noun) in [
            (&self.rows, view.row_labels(), "row"),
            (&self.streams, view.stream_labels(), "stream"),
        ] {
            let new = lacking(labels, &own.labels);
            if !new.is_empty() {
                let count = counted(new.len(), &format!("new {noun}"));
                parts.push(format!("{count} put last ({})", listed(new.into_iter(), 2)));
            }
            let missing = lacking(&own.labels, labels);
            if !missing.is_empty() {
                let count = counted(missing.len(), noun);
                parts.push(format!(
                    "{count} missing ({})",
                    listed(missing.into_iter(), 2)
                ));
            }
        }
        if parts.is_empty() {
            "no row or stream is new or missing".into()
        } else {
            parts.join(", ")
        }
    }

    /// Arranges a table, unless none of its labels is one of the arrangement's.
    pub fn lay_on_if_shared(&self, file_table: &Table) -> Option<View> {
        let view = self.lay_on(file_table);
        let shares =
            |own: &ByLabel, labels: &Labels| own.labels.find_in(labels).iter().any(Option::is_some);
        (shares(&self.rows, view.row_labels()) || shares(&self.streams, view.stream_labels()))
            .then_some(view)
    }
}

/// Returns the labels that `others` lacks.
fn lacking<'a>(labels: &'a Labels, others: &Labels) -> Vec<&'a str> {
    let places = labels.find_in(others);
    let pairs = labels.iter().zip(places);
    pairs
        .filter(|(_, place)| place.is_none())
        .map(|(label, _)| label)
        .collect()
}

impl ByLabel {
    fn of(axis: &Axis, labels: &Labels) -> Self {
        let absent = axis.absent.as_deref();
        let mut all = Self {
            labels: labels.clone(),
            items: Vec::new(),
            is_ordered: !axis.is_in_file_order()
                || !axis.dividers.is_empty()
                || absent.is_some_and(|absent| absent.is_ordered),
            is_proportional: axis.heights == RowHeights::Proportional,
            palette: axis
                .hues
                .as_ref()
                .map(|hues| hues.owners.clone())
                .filter(|owners| owners != labels),
        };
        let heights = axis.heights.listed();
        if !all.is_ordered && heights.is_none() && axis.hidden.is_empty() && absent.is_none() {
            return all;
        }

        // The absent items keep their places, and the present ones fill the rest.
        let mut absent_items = absent.map_or(Vec::new(), |absent| absent.items.clone());
        let mut waiting = absent_items.iter_mut().peekable();
        all.items = vec![Item::default(); labels.len()];
        let mut place = 0;
        let mut section = 0;
        for (own_place, &index) in axis.order.iter().enumerate() {
            // An absent item rejoins the section that it stands in now. One that stood by a divider
            // stays on its side.
            let next_section = section_of(&axis.dividers, own_place);
            while let Some(item) = waiting.next_if(|item| item.place <= place) {
                item.section = item.section.clamp(section, next_section);
                section = item.section;
                place += 1;
            }
            section = next_section;
            all.items[index] = Item {
                place,
                section,
                is_hidden: axis.hidden.contains(&index),
                height: heights.map(|heights| heights[index]),
            };
            place += 1;
        }
        for item in waiting {
            item.section = section;
        }
        all.items.extend(absent_items);
        for label in absent.iter().flat_map(|absent| absent.labels.iter()) {
            all.labels.push(label);
        }
        all
    }

    pub(super) fn has_order_or_hiding(&self) -> bool {
        self.is_ordered || self.items.iter().any(|item| item.is_hidden)
    }

    /// Arranges these labels. New ones come last, with the mean height.
    fn axis_for(&self, labels: &Labels) -> Axis {
        let mut axis = Axis::new(labels.len());
        axis.hues = self.hues_for(labels).map(Arc::new);
        if self.is_proportional {
            axis.heights = RowHeights::Proportional;
        }
        if self.items.len() != self.labels.len() {
            return axis;
        }

        let indices = self.labels.find_in(labels);
        let mut by_place: Vec<usize> = (0..self.items.len()).collect();
        by_place.sort_by_key(|&own| self.items[own].place);
        let mut present = Vec::new();
        let mut absent = Self {
            is_ordered: self.is_ordered,
            ..Self::default()
        };
        for (place, own) in by_place.into_iter().enumerate() {
            match indices[own] {
                Some(index) => present.push((index, self.items[own])),
                None if absent.items.len() < MAX_ABSENT => {
                    absent.labels.push(self.labels.get(own));
                    absent.items.push(Item {
                        place,
                        ..self.items[own]
                    });
                }
                None => {}
            }
        }

        if self.is_ordered {
            let mut is_new = vec![true; labels.len()];
            for &(index, _) in &present {
                is_new[index] = false;
            }
            let known = present.iter().map(|&(index, _)| index);
            axis.order = known
                .chain((0..labels.len()).filter(|&index| is_new[index]))
                .collect();
            axis.dividers = dividers_of(present.iter().map(|(_, item)| item.section)).into();
        }
        axis.hidden = present
            .iter()
            .filter(|(_, item)| item.is_hidden)
            .map(|&(index, _)| index)
            .collect();
        if !self.is_proportional && present.iter().any(|(_, item)| item.height.is_some()) {
            axis.heights = self.heights_for(&present, labels.len());
        }
        axis.absent = (!absent.items.is_empty()).then(|| Arc::new(absent));
        axis
    }

    /// Returns heights for `count` items, of which the `present` ones are known by their indices.
    fn heights_for(&self, present: &[(usize, Item)], count: usize) -> RowHeights {
        let given = self.items.iter().filter_map(|item| item.height);
        let mut mean = given.clone().sum::<f64>() / given.clone().count() as f64;
        // Heights that are whole lines stay so.
        if given.clone().all(|height| height.fract() == 0.0) {
            mean = mean.round();
        }
        let mut heights = vec![mean; count];
        for &(index, item) in present {
            heights[index] = item.height.unwrap_or(mean);
        }
        RowHeights::Explicit(heights.into())
    }

    /// Keeps each known name's colour, and gives a new name the next one of the palette.
    fn hues_for(&self, labels: &Labels) -> Option<Hues> {
        let owners = self.palette.as_ref().unwrap_or(&self.labels);
        if owners.len().max(labels.len()) > MAX_COLOURED {
            return None;
        }
        let mut owners = owners.clone();
        let known = labels.find_in(&owners);
        if known.iter().flatten().all(|&hue| owners.get(hue) == OTHER) {
            return None;
        }
        let mut by_item = Vec::new();
        for (hue, name) in known.into_iter().zip(labels.iter()) {
            by_item.push(hue.unwrap_or(owners.len()));
            if hue.is_none() {
                owners.push(name);
            }
        }
        Some(Hues { owners, by_item })
    }
}
