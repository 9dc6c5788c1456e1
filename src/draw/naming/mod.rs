//! Where each stream's name goes, for the terminal and the SVG alike.
//!
//! A name has several possible places, each with a cost. In order of preference they are over the
//! stream's top end, inside it, in the gap beside it, and under its bottom end. Streams choose from
//! the largest down. One that finds every place taken asks another to move, and failing that
//! chooses first in the next round.

mod forms;
mod places;
#[cfg(test)]
mod tests;

pub(crate) use forms::Spelling;

/// Beyond this many streams colours repeat, so only the largest are named.
pub(crate) const MOST_NAMES: usize = 48;
const ROUNDS: usize = 8;
/// The number of its places for which a name asks another to move.
const MOST_TRIES: usize = 40;

/// The cost of a name without a place.
const MISSED: f64 = 1000.0;

/// What lies under a free stretch of the plot.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Backdrop {
    Stream(usize),
    /// A gap, with the streams on its left and on its right.
    Gap([Option<usize>; 2]),
}

/// A stretch of one line of the plot that text may take.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Room {
    pub left: f64,
    pub right: f64,
    pub ground: Backdrop,
}

/// The plot as the names see it: across in the medium's own unit, and down in lines of text.
pub(crate) struct Site<'a> {
    /// The free stretches of each line of the plot, from left to right.
    pub rooms: Vec<Vec<Room>>,
    /// The streams that meet the plot's top, and its bottom, with their left and right there.
    pub ends: [Vec<(usize, f64, f64)>; 2],
    /// The lines that names may take above the plot, and below it.
    pub bands: [usize; 2],
    /// How far left and right they may reach there.
    pub bounds: (f64, f64),
    /// Text starts at a multiple of this, and a leader line is this wide.
    pub grain: f64,
    /// The width of a typical letter.
    pub letter: f64,
    /// What a name inside a stream leaves free on each side.
    pub inset: f64,
    pub measure: &'a dyn Fn(&str) -> f64,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Sign {
    Text(String),
    /// A leader that runs down through its line.
    Upright,
    /// A leader from a name in a gap to its stream.
    Level,
    /// The corner that turns from a leader towards a name on its left or right.
    Hook {
        is_name_right: bool,
    },
}

/// A part of a name. Lines above the plot are negative.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Piece {
    pub line: isize,
    pub left: f64,
    pub right: f64,
    pub sign: Sign,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Name {
    pub stream: usize,
    pub pieces: Vec<Piece>,
    /// Whether the name stands on its stream, and not on the background.
    pub is_inside: bool,
    cost: f64,
}

impl Name {
    /// Returns whether two pieces are too close. Two texts keep two letters apart, and a leader
    /// keeps one from a text.
    fn meets(&self, other: &Self, letter: f64) -> bool {
        let pad = |piece: &Piece| {
            if matches!(piece.sign, Sign::Text(_)) {
                letter
            } else {
                0.0
            }
        };
        let meet = |a: &Piece, b: &Piece| {
            let pad = pad(a) + pad(b) - 1e-6;
            a.line == b.line && a.left < b.right + pad && b.left < a.right + pad
        };
        !self.is_inside
            && !other.is_inside
            && self
                .pieces
                .iter()
                .any(|a| other.pieces.iter().any(|b| meet(a, b)))
    }
}

struct Placement<'a> {
    /// Each stream's places from the cheapest on, and the one that it has.
    choices: &'a [Vec<Name>],
    names: Vec<Option<&'a Name>>,
    letter: f64,
}

impl<'a> Placement<'a> {
    /// Returns the other streams whose names are in the way.
    fn blockers(&self, index: usize, name: &Name) -> impl Iterator<Item = usize> {
        let blocks = move |&other: &usize| {
            other != index
                && self.names[other].is_some_and(|other_name| other_name.meets(name, self.letter))
        };
        (0..self.names.len()).filter(blocks)
    }

    fn first_free(&self, index: usize) -> Option<&'a Name> {
        self.choices[index]
            .iter()
            .find(|name| self.blockers(index, name).next().is_none())
    }

    fn seat(&mut self, index: usize) {
        self.names[index] = self.first_free(index);
        let tries = if self.names[index].is_none() {
            MOST_TRIES
        } else {
            0
        };
        for name in self.choices[index].iter().take(tries) {
            let [other] = self.blockers(index, name).take(2).collect::<Vec<_>>()[..] else {
                continue;
            };
            self.names[index] = Some(name);
            match self.first_free(other) {
                Some(moved) => return self.names[other] = Some(moved),
                None => self.names[index] = None,
            }
        }
    }
}

/// Returns the names that find a place, of `streams` with their spellings, the most important
/// first.
pub(crate) fn place(site: &Site<'_>, streams: &[(usize, Vec<Spelling>)]) -> Vec<Name> {
    let choices: Vec<_> = streams
        .iter()
        .map(|(stream, spellings)| site.places(*stream, spellings))
        .collect();
    let mut order: Vec<_> = (0..choices.len())
        .filter(|&index| !choices[index].is_empty())
        .collect();
    let badness = |names: &[Option<&Name>]| {
        names
            .iter()
            .map(|name| name.map_or(MISSED, |name| name.cost))
            .sum::<f64>()
    };
    let mut best = vec![None; choices.len()];
    for _ in 0..ROUNDS {
        let mut round = Placement {
            choices: &choices,
            names: vec![None; choices.len()],
            letter: site.letter,
        };
        for &index in &order {
            round.seat(index);
        }
        // One that was moved may find a better place now.
        for &index in &order {
            round.names[index] = round.first_free(index);
        }
        let is_done = order.iter().all(|&index| round.names[index].is_some());
        order.sort_by_key(|&index| round.names[index].is_some());
        if badness(&round.names) < badness(&best) {
            best = round.names;
        }
        if is_done {
            break;
        }
    }
    best.into_iter().flatten().cloned().collect()
}

/// Returns the streams that are worth naming, the largest first and the muted last.
pub(crate) fn by_importance(
    table: &crate::Table,
    streams: usize,
    is_muted: impl Fn(usize) -> bool,
) -> Vec<usize> {
    let sizes: Vec<_> = (0..streams)
        .map(|stream| table.column_sum(stream))
        .collect();
    let mut order: Vec<_> = (0..streams)
        .filter(|&stream| !table.is_unnamed(stream))
        .collect();
    order.sort_by(|&a, &b| {
        is_muted(a)
            .cmp(&is_muted(b))
            .then(sizes[b].total_cmp(&sizes[a]))
    });
    order
}
