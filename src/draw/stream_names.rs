//! The streams' names in characters: on and around the plot where they fit, and in a legend where
//! they do not.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};

use super::legend::{self, SWATCH};
use super::names::{self, SharedWords};
use super::naming::{self, Backdrop, Name, Room, Sign, Site, Spelling};
use super::picture::Picture;
use super::put;
use super::raster::{Glyph, Ink, Shape};
use super::subject::{Framing, Subject};
use crate::support::text;
use crate::table::Table;

/// What it costs to leave out what the names share, and to cut one to each of the legend's widths.
const SHORTENED: f64 = 3.0;
const CUT: [f64; 3] = [10.0, 13.0, 16.0];
/// The width of a long name. If any name is wider, all leave out what they share, so that they read
/// alike.
const LONG: usize = 32;

/// The least room for the count of the streams that are not listed, and the selected one's name
/// after it.
const OVERFLOW: u16 = 26;

/// The lines around the plot that are free for names.
pub(super) struct Margins {
    /// The lines for names above the plot, and below it.
    pub bands: [u16; 2],
    /// What the heading leaves of its line.
    pub beside_heading: Rect,
    /// The first column that a name may take.
    pub left: u16,
}

/// One way to divide the streams between names in place and the legend.
struct Attempt {
    names: Vec<Name>,
    /// The streams that are left to the legend.
    rest: Vec<usize>,
    /// The stretches of lines that the legend may use.
    slots: Vec<Rect>,
    /// The number of streams that the legend has no room for.
    unnamed: usize,
}

impl Attempt {
    /// Returns whether some streams go unnamed with no room to say how many.
    fn lacks_overflow(&self) -> bool {
        self.unnamed > 0 && self.slots.iter().all(|slot| slot.width < OVERFLOW)
    }
}

fn spellings(table: &Table, streams: &[usize]) -> Vec<(usize, Vec<Spelling>)> {
    let shared = SharedWords::among(table.column_labels().iter());
    let short: Vec<_> = streams
        .iter()
        .map(|&stream| shared.cut_from(table.column_label(stream)))
        .collect();
    let are_long = streams
        .iter()
        .any(|&stream| text::width(table.column_label(stream)) > LONG);
    let spell = |(&stream, own): (&usize, &String)| {
        let whole = text::clip(table.column_label(stream), 120);
        let cuts = legend::CUTS
            .into_iter()
            .zip(CUT)
            .map(|(room, cost)| (names::clipped_among(own, &short, room), cost));
        let all = [(whole, 0.0), (text::clip(own, 120), SHORTENED)]
            .into_iter()
            .skip(are_long.into())
            .chain(cuts);
        let mut all: Vec<_> = all.map(|(text, cost)| Spelling { text, cost }).collect();
        all.dedup_by(|a, b| a.text == b.text);
        (stream, all)
    };
    let mut spellings: Vec<(usize, Vec<Spelling>)> =
        streams.iter().zip(&short).map(spell).collect();
    // A cut that two streams would share names neither.
    let texts: Vec<String> = spellings
        .iter()
        .flat_map(|(_, all)| all)
        .map(|spelling| spelling.text.clone())
        .collect();
    for (_, all) in &mut spellings {
        let first = all[0].cost;
        all.retain(|spelling| {
            spelling.cost == first
                || texts.iter().filter(|&text| *text == spelling.text).count() == 1
        });
    }
    spellings
}

/// Returns the ink at a character's left side and at its right.
fn sides(glyph: Glyph) -> [Ink; 2] {
    match glyph.shape {
        Shape::Left(_) => [glyph.fore.or(glyph.back), glyph.back.or(glyph.fore)],
        Shape::Lower(_) if glyph.fore.is_some() && glyph.back.is_some() => [None; 2],
        _ => [glyph.fore.or(glyph.back); 2],
    }
}

impl Picture {
    /// Returns the free stretches of a line of the plot, within the box.
    fn rooms(&self, y: u16, end: u16) -> Vec<Room> {
        let start = self.index(self.scale.plot.x, y);
        let glyphs = &self.glyphs[start..][..end.into()];
        let written = &self.written[start..];
        let free =
            |x: usize| (glyphs[x].shape == Shape::Solid && !written[x]).then_some(glyphs[x].fore);
        let neighbour = |x: usize, side: usize| Some(sides(*glyphs.get(x)?)[side]? as usize);
        let room = |run: &[usize]| {
            let left = run[0];
            let right = run[0] + run.len();
            let gap = || Backdrop::Gap([neighbour(left.wrapping_sub(1), 1), neighbour(right, 0)]);
            let ground = free(left)?.map_or_else(gap, |stream| Backdrop::Stream(stream as usize));
            Some(Room {
                left: left as f64,
                right: right as f64,
                ground,
            })
        };
        (0..glyphs.len())
            .collect::<Vec<_>>()
            .chunk_by(|&a, &b| free(a) == free(b))
            .filter_map(room)
            .collect()
    }

    /// Returns the streams that show at the plot's top or bottom.
    fn ends(&self, is_bottom: bool) -> Vec<(usize, f64, f64)> {
        let plot = self.scale.plot;
        let mut ends = Vec::<(usize, f64, f64)>::new();
        let start = self.index(plot.x, if is_bottom { plot.bottom() - 1 } else { plot.y });
        for (x, glyph) in (0..plot.width).map(f64::from).zip(&self.glyphs[start..]) {
            let parts = match glyph.shape {
                Shape::Left(eighths) => [
                    (glyph.fore, 0.0, f64::from(eighths) / 8.0),
                    (glyph.back, f64::from(eighths) / 8.0, 1.0),
                ],
                Shape::Hairline => [(glyph.fore, 0.4, 0.6), (None, 0.0, 0.0)],
                Shape::Lower(_) if !is_bottom => [(glyph.back, 0.0, 1.0), (None, 0.0, 0.0)],
                _ => [(glyph.fore, 0.0, 1.0), (None, 0.0, 0.0)],
            };
            for (stream, left, right) in parts
                .into_iter()
                .filter_map(|(ink, left, right)| Some((ink? as usize, left, right)))
            {
                match ends.last_mut().filter(|last| last.0 == stream) {
                    Some(last) => last.2 = x + right,
                    None => ends.push((stream, x + left, x + right)),
                }
            }
        }
        ends
    }

    pub(super) fn name_streams(
        &mut self,
        subject: Subject<'_>,
        framing: &Framing,
        margins: Margins,
    ) {
        let table = subject.layout.table();
        let shown = framing.streams.unwrap_or(table.columns());
        let streams = naming::by_importance(table, shown, |stream| {
            subject.theme.is_muted(subject.hues[stream])
        });
        let site = self.site(subject, framing, &margins);
        let attempts = self.attempts(table, &streams, site, margins.beside_heading, framing.area);
        let best = attempts
            .into_iter()
            .min_by_key(|attempt| (attempt.lacks_overflow(), attempt.unnamed));
        let Some(best) = best else {
            return;
        };
        for name in &best.names {
            self.write_name(subject, name);
        }
        self.write_legend(subject, best);
    }

    /// Describes the room that the plot and its margins have for names.
    fn site(&self, subject: Subject<'_>, framing: &Framing, margins: &Margins) -> Site<'static> {
        let plot = self.scale.plot;
        let area = framing.area;
        let end = if framing.names {
            self.scale.box_width(subject.layout)
        } else {
            0
        };
        Site {
            rooms: plot.rows().map(|line| self.rooms(line.y, end)).collect(),
            ends: [false, true].map(|is_bottom| self.ends(is_bottom)),
            bands: margins.bands.map(usize::from),
            bounds: (
                f64::from(margins.left) - f64::from(plot.x),
                f64::from(area.right() - plot.x),
            ),
            grain: 1.0,
            letter: 1.0,
            // On a pattern a name needs a space on each side, and some pattern left to belong to.
            inset: if subject.theme.uses_patterns() {
                2.0
            } else {
                0.0
            },
            measure: &|text| text::width(text) as f64,
        }
    }

    /// Gives the legend the outermost lines of the names in place, one at a time, until every
    /// stream is named. Returns the outcome of each try.
    fn attempts(
        &self,
        table: &Table,
        streams: &[usize],
        mut site: Site<'_>,
        first_slot: Rect,
        area: Rect,
    ) -> Vec<Attempt> {
        let plot = self.scale.plot;
        let spellings = spellings(table, &streams[..streams.len().min(naming::MOST_NAMES)]);
        let mut slots = vec![first_slot];
        let mut attempts = Vec::new();
        loop {
            let names = naming::place(&site, &spellings);
            let attempt = self.attempt(table, streams, &site, names, slots.clone());
            let is_complete = attempt.unnamed == 0;
            attempts.push(attempt);
            let y = match site.bands {
                _ if is_complete => return attempts,
                [0, 0] => return attempts,
                [_, 0] => {
                    site.bands[0] -= 1;
                    plot.y - 1 - site.bands[0] as u16
                }
                _ => {
                    site.bands[1] -= 1;
                    plot.bottom() + site.bands[1] as u16
                }
            };
            slots.push(Rect::new(area.x + 1, y, area.width.saturating_sub(1), 1));
            slots.sort_by_key(|slot| slot.y);
        }
    }

    /// Finds room in the legend for the streams that have no name in place.
    fn attempt(
        &self,
        table: &Table,
        streams: &[usize],
        site: &Site<'_>,
        names: Vec<Name>,
        mut slots: Vec<Rect>,
    ) -> Attempt {
        let lacks_name = |&stream: &usize| names.iter().all(|name| name.stream != stream);
        let rest: Vec<_> = streams.iter().copied().filter(lacks_name).collect();
        // What the names leave of their outermost lines comes last, as an entry there stands near
        // other streams.
        if legend::arrange(table, &rest, &slots).len() < rest.len() {
            let [above, below] = site.bands.map(|lines| lines as isize);
            if above > 0 {
                slots.extend(self.unused(site, &names, -above));
            }
            if below > 0 {
                let last = self.scale.plot.height as isize + below - 1;
                slots.extend(self.unused(site, &names, last));
            }
        }
        let unnamed = rest.len() - legend::arrange(table, &rest, &slots).len();
        Attempt {
            names,
            rest,
            slots,
            unnamed,
        }
    }

    /// Writes the legend, and counts the streams that it has no room for.
    fn write_legend(&mut self, subject: Subject<'_>, attempt: Attempt) {
        let Attempt {
            rest,
            mut slots,
            unnamed,
            ..
        } = attempt;
        if unnamed > 0
            && let Some(slot) = slots.iter_mut().find(|slot| slot.width >= OVERFLOW)
        {
            slot.width -= OVERFLOW;
            self.overflow = Rect {
                x: slot.right(),
                width: OVERFLOW,
                ..*slot
            };
        }
        let entries = legend::arrange(subject.layout.table(), &rest, &slots);
        for (stream, place, name) in &entries {
            let written = write_entry(&mut self.buffer, subject, *stream, *place, name);
            self.names.push((*stream, written));
        }
        let Rect { x, y, width, .. } = self.overflow;
        let more = format!(" +{} more ", rest.len() - entries.len());
        let end = put(&mut self.buffer, x, y, width, &more, Style::new().dim());
        self.overflow = Rect {
            x: end,
            width: width - (end - x),
            ..self.overflow
        };
    }

    /// Returns the stretches of a line that keep clear of the names.
    fn unused(&self, site: &Site<'_>, names: &[Name], line: isize) -> Vec<Rect> {
        let pieces = names
            .iter()
            .flat_map(|name| &name.pieces)
            .filter(|piece| piece.line == line);
        let mut edges: Vec<_> = pieces
            .map(|piece| (piece.left - 2.0, piece.right + 2.0))
            .collect();
        edges.extend([(f64::MIN, site.bounds.0), (site.bounds.1, f64::MAX)]);
        edges.sort_by(|a, b| a.0.total_cmp(&b.0));
        let left = f64::from(self.scale.plot.x);
        let y = self.scale.plot.y.saturating_add_signed(line as i16);
        edges
            .windows(2)
            .map(|pair| {
                Rect::new(
                    (left + pair[0].1) as u16,
                    y,
                    (pair[1].0 - pair[0].1) as u16,
                    1,
                )
            })
            .collect()
    }

    fn write_name(&mut self, subject: Subject<'_>, name: &Name) {
        let plot = self.scale.plot;
        let first = self.names.len();
        for piece in &name.pieces {
            let x = (f64::from(plot.x) + piece.left) as u16;
            let y = plot.y.saturating_add_signed(piece.line as i16);
            let width = (piece.right - piece.left) as u16;
            let text = match piece.sign {
                Sign::Text(ref text) => text.clone(),
                Sign::Upright => "│".into(),
                Sign::Level => "─".repeat(width.into()),
                Sign::Hook { is_name_right } => [["┘", "└"], ["┐", "┌"]][usize::from(y < plot.y)]
                    [usize::from(is_name_right)]
                .into(),
            };
            if self.names.len() == first {
                self.names.push((name.stream, Rect::new(x, y, width, 1)));
            }
            let own = subject.theme.name(subject.hues[name.stream]);
            match name.is_inside {
                true if subject.theme.uses_patterns() => {
                    self.write(x - 1, y, &format!(" {text} "), own);
                }
                true => self.write(
                    x,
                    y,
                    &text,
                    self.style_on(subject, Some(name.stream as u32), y),
                ),
                false if (plot.y..plot.bottom()).contains(&y) => self.write(x, y, &text, own),
                false => {
                    put(&mut self.buffer, x, y, width, &text, own);
                }
            }
        }
    }

    /// Stresses the stream's name. One that is named nowhere is named while it is selected.
    pub(super) fn select_name(&self, buffer: &mut Buffer, subject: Subject<'_>, stream: usize) {
        let table = subject.layout.table();
        let place = match self.names.iter().find(|(named, _)| *named == stream) {
            Some(&(_, place)) => place,
            None if self.overflow.width > SWATCH => {
                let name = names::told_apart(
                    table.column_labels(),
                    stream,
                    usize::from(self.overflow.width - SWATCH),
                );
                write_entry(buffer, subject, stream, self.overflow, &name)
            }
            None => return,
        };
        buffer.set_style(place, Modifier::BOLD | Modifier::UNDERLINED);
    }
}

/// Returns the place of the name.
fn write_entry(
    buffer: &mut Buffer,
    subject: Subject<'_>,
    stream: usize,
    place: Rect,
    name: &str,
) -> Rect {
    let theme = subject.theme;
    let hue = subject.hues[stream];
    let x = place.x + SWATCH;
    put(
        buffer,
        place.x,
        place.y,
        2,
        &theme.fill(hue).to_string().repeat(2),
        Style::new().fg(theme.colour(hue, false)),
    );
    Rect {
        x,
        width: put(buffer, x, place.y, place.width - SWATCH, name, Style::new()) - x,
        ..place
    }
}
