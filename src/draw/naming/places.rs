//! The places that one name could take, were there no others.

use super::forms::{Form, Spelling};
use super::{Backdrop, Name, Piece, Room, Sign, Site};

/// The costs of a heading at the top and at the bottom, without a leader and with one.
const HEADING: [f64; 2] = [0.0, 5.0];
const LED: [f64; 2] = [6.0, 7.0];
const INSIDE: f64 = 2.0;
const BESIDE: f64 = 4.0;
/// The cost of each line that a leader crosses.
const LEADER_LINE: f64 = 1.0;
/// A stream's end narrower than this, in letters, needs a leader: a plain heading would seem to be
/// its neighbour's.
const THINNEST_HEADED: f64 = 0.5;
/// This many of the best places in gaps are kept for each form.
const MOST_BESIDE: usize = 8;

/// Returns each line of the form, with the same left side, right side or middle: `lean` is 0, 1 or
/// a half.
fn block(site: &Site<'_>, form: &Form, top: isize, left: f64, lean: f64) -> Vec<Piece> {
    let piece = |(line, (text, width)): (isize, &(String, f64))| {
        let left = left + site.snapped((form.width - width) * lean);
        Piece {
            line,
            left,
            right: left + width,
            sign: Sign::Text(text.clone()),
        }
    };
    (top..).zip(&form.lines).map(piece).collect()
}

impl Site<'_> {
    /// Returns the places where a name could stand, the cheapest first.
    pub(super) fn places(&self, stream: usize, spellings: &[Spelling]) -> Vec<Name> {
        let mut names = Vec::new();
        for form in spellings
            .iter()
            .flat_map(|spelling| spelling.forms(self.measure))
        {
            let outside = (0..2).flat_map(|end| {
                [
                    self.headings(stream, &form, end),
                    self.led(stream, &form, end),
                ]
            });
            let outside = outside
                .flatten()
                .chain(self.beside(stream, &form))
                .map(|place| (place, false));
            let places = outside.chain(self.inside(stream, &form).map(|place| (place, true)));
            names.extend(places.map(|((cost, pieces), is_inside)| Name {
                stream,
                pieces,
                is_inside,
                cost: cost + form.cost,
            }));
        }
        names.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        names
    }

    fn snapped(&self, x: f64) -> f64 {
        (x / self.grain + 1e-9).floor() * self.grain
    }

    /// Returns the line of a band that lies this many lines out from the plot.
    fn band_line(&self, end: usize, out: usize) -> isize {
        if end == 0 {
            -1 - out as isize
        } else {
            (self.rooms.len() + out) as isize
        }
    }

    /// Returns the first line of a form whose nearest line lies this many out.
    fn band_top(&self, form: &Form, end: usize, out: usize) -> isize {
        self.band_line(
            end,
            if end == 0 {
                out + form.lines.len() - 1
            } else {
                out
            },
        )
    }

    /// Finds the places over the stream's end, or under it, that are clear of every other stream's
    /// end.
    fn headings(&self, stream: usize, form: &Form, end: usize) -> Vec<(f64, Vec<Piece>)> {
        let ends = &self.ends[end];
        let Some(place) = ends.iter().position(|own| own.0 == stream) else {
            return Vec::new();
        };
        let (_, left, right) = ends[place];
        if right - left < THINNEST_HEADED * self.letter || form.lines.len() > self.bands[end] {
            return Vec::new();
        }
        let slack = self.letter / 2.0 - 1e-6;
        let from = place.checked_sub(1).map_or(self.bounds.0, |before| {
            (ends[before].2 - slack).max(self.bounds.0)
        });
        let to = ends
            .get(place + 1)
            .map_or(self.bounds.1, |after| (after.1 + slack).min(self.bounds.1));
        // The name covers the whole end, or lies wholly within it.
        let least =
            self.snapped(from.max(left.min(right - form.width) - slack) + self.grain * 0.999);
        let most = self.snapped((to - form.width).min(left.max(right - form.width) + slack));
        let middle = self.snapped((left + right - form.width + self.grain) / 2.0);
        let heading = |x: f64| {
            let lean = if form.width > right - left {
                (2.0 * (left - x) / (form.width - (right - left)))
                    .round()
                    .clamp(0.0, 2.0)
                    / 2.0
            } else {
                0.5
            };
            let cost = HEADING[end] + ((x - middle).abs() / form.width).min(1.0) / 2.0;
            (
                cost,
                block(self, form, self.band_top(form, end, 0), x, lean),
            )
        };
        if least > most {
            Vec::new()
        } else {
            [middle.clamp(least, most), least, most].map(heading).into()
        }
    }

    /// Returns where a leader from the band can meet the stream, and the lines of the plot that it
    /// crosses on the way.
    fn feet(&self, stream: usize, end: usize) -> Vec<(f64, Vec<isize>)> {
        let ends = &self.ends[end];
        if let Some(&(_, left, right)) = ends.iter().find(|own| own.0 == stream) {
            let covered =
                |x: f64, left: f64, right: f64| (right.min(x + self.grain) - left.max(x)).max(0.0);
            let is_own = |&x: &f64| {
                let own = covered(x, left, right);
                own > 0.0 && ends.iter().all(|other| covered(x, other.1, other.2) <= own)
            };
            let reach = self.letter.min((right - left) / 2.0);
            let mut starts: Vec<_> = [left.midpoint(right), left + reach, right - reach]
                .map(|x| self.snapped(x))
                .to_vec();
            starts.dedup();
            return starts
                .into_iter()
                .filter(is_own)
                .map(|x| (x, Vec::new()))
                .collect();
        }
        // A stream that begins further in is reached through the gap before it.
        let lines: Vec<_> = (0..self.rooms.len())
            .map(|line| {
                if end == 0 {
                    line
                } else {
                    self.rooms.len() - 1 - line
                }
            })
            .collect();
        let edge = |room: &Room| match room.ground {
            Backdrop::Gap([_, Some(after)]) if after == stream => Some(room.right),
            Backdrop::Gap([Some(before), _]) if before == stream => Some(room.left - self.grain),
            _ => None,
        };
        let Some(depth) = lines
            .iter()
            .position(|&line| self.rooms[line].iter().any(|room| edge(room).is_some()))
        else {
            return Vec::new();
        };
        let is_open = |&x: &f64| {
            let holds = |room: &Room| {
                matches!(room.ground, Backdrop::Gap(_))
                    && room.left <= x
                    && x + self.grain <= room.right
            };
            depth > 0
                && lines[..depth]
                    .iter()
                    .all(|&line| self.rooms[line].iter().any(holds))
        };
        let crossed: Vec<_> = lines[..depth].iter().map(|&line| line as isize).collect();
        self.rooms[lines[depth]]
            .iter()
            .filter_map(edge)
            .filter(is_open)
            .map(|x| (x, crossed.clone()))
            .collect()
    }

    /// Finds the places at the end of a leader that starts from the stream's end.
    fn led(&self, stream: usize, form: &Form, end: usize) -> Vec<(f64, Vec<Piece>)> {
        let mut places = Vec::new();
        for (choice, (x, crossed)) in self.feet(stream, end).into_iter().enumerate() {
            for out in 0..(self.bands[end] + 1).saturating_sub(form.lines.len()) {
                for is_name_right in [true, false] {
                    let near = x + self.grain;
                    let far = x + self.letter;
                    let (hook, start, lean) = if is_name_right {
                        ((x, far), far, 0.0)
                    } else {
                        (
                            (near - self.letter, near),
                            near - self.letter - form.width,
                            1.0,
                        )
                    };
                    if start < self.bounds.0 || start + form.width > self.bounds.1 {
                        continue;
                    }
                    let last = out + form.lines.len() - 1;
                    let leader = (0..=last).map(|step| {
                        let line = self.band_line(end, step);
                        if step == last {
                            Piece {
                                line,
                                left: hook.0,
                                right: hook.1,
                                sign: Sign::Hook { is_name_right },
                            }
                        } else {
                            Piece {
                                line,
                                left: x,
                                right: near,
                                sign: Sign::Upright,
                            }
                        }
                    });
                    let pieces = block(self, form, self.band_top(form, end, out), start, lean)
                        .into_iter()
                        .chain(leader);
                    let pieces = pieces.chain(crossed.iter().map(|&line| Piece {
                        line,
                        left: x,
                        right: near,
                        sign: Sign::Upright,
                    }));
                    places.push((
                        LED[end] + LEADER_LINE * (out + crossed.len()) as f64 + 0.1 * choice as f64,
                        pieces.collect(),
                    ));
                }
            }
        }
        places
    }

    /// Returns each room that passes `is_wanted` for its first line, narrowed to what the form's
    /// other lines have free too.
    fn stacked(
        &self,
        form: &Form,
        is_wanted: impl Fn(Backdrop) -> bool + Copy,
    ) -> impl Iterator<Item = (usize, Room)> {
        let tops = self.rooms.windows(form.lines.len()).enumerate();
        tops.flat_map(move |(top, lines)| {
            let narrowed = move |first: &Room| {
                lines[1..].iter().try_fold(*first, |room, line| {
                    let common = |other: &Room| Room {
                        left: room.left.max(other.left),
                        right: room.right.min(other.right),
                        ..room
                    };
                    line.iter()
                        .filter(|other| other.ground == room.ground)
                        .map(common)
                        .find(|room| room.left < room.right)
                })
            };
            lines[0]
                .iter()
                .filter(move |room| is_wanted(room.ground))
                .filter_map(narrowed)
                .map(move |room| (top, room))
        })
    }

    /// Finds the places inside the stream. Where the stream is widest, and then nearest to the
    /// middle line.
    fn inside(&self, stream: usize, form: &Form) -> Option<(f64, Vec<Piece>)> {
        let rooms = self.stacked(form, move |ground| ground == Backdrop::Stream(stream));
        let worth = |(top, room): &(usize, Room)| {
            (room.right - room.left) / self.letter
                - 0.01 * (2 * top + form.lines.len()).abs_diff(self.rooms.len()) as f64
        };
        let fitting =
            rooms.filter(|(_, room)| room.right - room.left >= form.width + 2.0 * self.inset);
        let (top, room) = fitting.max_by(|a, b| worth(a).total_cmp(&worth(b)))?;
        let left = room.left + self.snapped((room.right - room.left - form.width) / 2.0);
        Some((INSIDE, block(self, form, top as isize, left, 0.5)))
    }

    /// Finds the places in a gap, with a short leader to the stream and some space before the next.
    fn beside(&self, stream: usize, form: &Form) -> Vec<(f64, Vec<Piece>)> {
        let mut places = Vec::new();
        for side in 0..2 {
            let is_wanted =
                move |ground| matches!(ground, Backdrop::Gap(sides) if sides[side] == Some(stream));
            for (top, room) in self.stacked(form, is_wanted) {
                let spare = (room.right - room.left - form.width) / self.letter - 1.0;
                let holds = |own: &&Room| own.left <= room.left && room.right <= own.right;
                let Some(first) = self.rooms[top].iter().find(holds).filter(|_| spare > 0.999)
                else {
                    continue;
                };
                let (start, (left, right)) = match side {
                    0 => (
                        room.left + self.letter,
                        (first.left, room.left + self.letter),
                    ),
                    _ => (
                        room.right - self.letter - form.width,
                        (room.right - self.letter, first.right),
                    ),
                };
                let mut pieces = block(self, form, top as isize, start, side as f64);
                pieces.push(Piece {
                    line: top as isize,
                    left,
                    right,
                    sign: Sign::Level,
                });
                let cost = 0.5 / spare
                    + 0.2 * (right - left) / self.letter
                    + 0.2 * top as f64 / self.rooms.len() as f64;
                places.push((BESIDE + cost, pieces));
            }
        }
        places.sort_by(|a, b| a.0.total_cmp(&b.0));
        places.truncate(MOST_BESIDE);
        places
    }
}
