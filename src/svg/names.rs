//! The streams' names, placed as in the terminal.

use crate::svg::naming::Piece;
use std::io::{self, Write};

use super::plot::Plot;
use super::text::Font;
use super::values::Value;
use crate::draw::naming::{self, Backdrop, Name, Room, Sign, Site, Spelling};
use crate::draw::palette::Rgb;

pub(super) const NAME: Font = Font {
    size: 13.0,
    is_bold: true,
};
/// The most lines that names take above the plot, and below it.
const BANDS: [usize; 2] = [3, 2];
const LETTER: f64 = 7.0;
const GRAIN: f64 = 2.0;
/// Text of at most this luminance has a contrast of 4.5 on white.
const READABLE: f64 = 0.18;

pub(super) struct Names {
    names: Vec<Name>,
    /// The plot's height in whole lines of text.
    lines: isize,
    /// The streams that are left for a legend, the largest first.
    pub rest: Vec<usize>,
}

/// A stream between two heights of the page.
struct Span {
    stream: usize,
    /// The stretch that it covers all the way down, and all that it touches.
    core: (f64, f64),
    hull: (f64, f64),
}

fn spans(plot: &Plot<'_>, top: f64, bottom: f64, smooth: bool) -> Vec<Span> {
    let layout = plot.layout;
    let table = plot.layout.table();
    let row_at = |y: f64| {
        layout
            .row_at((y - plot.top) / plot.height * layout.height())
            .min(table.rows() - 1)
    };
    let rows = row_at(top + 0.01)..row_at(bottom - 0.01) + 1;
    // A curved side leans towards the next row's.
    let near = if smooth {
        rows.start.saturating_sub(1)..table.rows().min(rows.end + 1)
    } else {
        rows.clone()
    };
    let span = |stream: usize| {
        let cells = || {
            layout
                .spans(stream, near.clone())
                .flatten()
                .map(|(left, right)| (plot.x(left), plot.x(right)))
        };
        let hull = cells().reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))?;
        let core = cells().reduce(|a, b| (a.0.max(b.0), a.1.min(b.1)))?;
        let is_whole = layout
            .spans(stream, rows.clone())
            .all(|span| span.is_some());
        Some(Span {
            stream,
            core: if is_whole { core } else { (0.0, 0.0) },
            hull,
        })
    };
    (0..table.columns()).filter_map(span).collect()
}

fn rooms(plot: &Plot<'_>, top: f64, smooth: bool, values: &[Value]) -> Vec<Room> {
    let mut spans = spans(plot, top, top + NAME.line(), smooth);
    let mut rooms = Vec::new();
    spans.sort_by(|a, b| a.hull.0.total_cmp(&b.hull.0));
    let mut edge = plot.left;
    let mut before = None;
    for Span { stream, core, hull } in spans {
        // A leader must end on the stream, and not beside a corner of it.
        let straight =
            |side: f64, furthest: f64| ((side - furthest).abs() < LETTER).then_some(stream);
        rooms.push(Room {
            left: edge,
            right: hull.0,
            ground: Backdrop::Gap([before, straight(core.0, hull.0)]),
        });
        rooms.push(Room {
            left: core.0,
            right: core.1,
            ground: Backdrop::Stream(stream),
        });
        if hull.1 > edge {
            edge = hull.1;
            before = straight(core.1, hull.1);
        }
    }
    rooms.push(Room {
        left: edge,
        right: plot.left + plot.width,
        ground: Backdrop::Gap([before, None]),
    });
    for value in values
        .iter()
        .filter(|value| value.top < top + NAME.line() && top < value.top + value.block.height())
    {
        let left = value.middle - value.block.width() / 2.0 - LETTER;
        let right = value.middle + value.block.width() / 2.0 + LETTER;
        let parts = |room: Room| match room.ground {
            _ if room.right <= left || right <= room.left => [Some(room), None],
            Backdrop::Stream(_) => [
                Some(Room {
                    right: left,
                    ..room
                }),
                Some(Room {
                    left: right,
                    ..room
                }),
            ],
            Backdrop::Gap(_) => [None; 2],
        };
        rooms = rooms.into_iter().flat_map(parts).flatten().collect();
    }
    rooms.retain(|room| room.left < room.right);
    rooms
}

impl Names {
    /// Places the names. `bounds` are how far left and right a heading may reach, and `streams`
    /// have the most important first.
    pub fn new(
        plot: &Plot<'_>,
        bounds: (f64, f64),
        streams: Vec<usize>,
        smooth: bool,
        values: &[Value],
    ) -> Self {
        let tops = (0..(plot.height / NAME.line()) as usize)
            .map(|line| plot.top + line as f64 * NAME.line());
        let rooms = tops.map(|top| rooms(plot, top, smooth, values)).collect();
        Self::among(plot, bounds, streams, rooms, BANDS)
    }

    /// Returns the names of the first this many streams, for a plot that has signs on it and a
    /// ruler under it.
    pub fn above(plot: &Plot<'_>, bounds: (f64, f64), streams: usize) -> Self {
        let streams = naming::by_importance(plot.layout.table(), streams, |_| false);
        Self::among(plot, bounds, streams, vec![Vec::new()], [BANDS[0], 0])
    }

    fn among(
        plot: &Plot<'_>,
        bounds: (f64, f64),
        streams: Vec<usize>,
        rooms: Vec<Vec<Room>>,
        bands: [usize; 2],
    ) -> Self {
        let table = plot.layout.table();
        let lines = rooms.len() as isize;
        let end = |top: f64| {
            let spans = spans(plot, top, top + GRAIN, false).into_iter();
            spans
                .map(|span| (span.stream, span.hull.0, span.hull.1))
                .collect::<Vec<_>>()
        };
        let site = Site {
            rooms,
            ends: [plot.top, plot.top + plot.height - GRAIN].map(end),
            bands,
            bounds,
            grain: GRAIN,
            letter: LETTER,
            inset: GRAIN,
            measure: &|text| NAME.width(text),
        };
        let mut rest = streams;
        let whole = |&stream: &usize| {
            (
                stream,
                vec![Spelling {
                    text: table.column_label(stream).into(),
                    cost: 0.0,
                }],
            )
        };
        let names = naming::place(
            &site,
            &rest
                .iter()
                .take(naming::MOST_NAMES)
                .map(whole)
                .collect::<Vec<_>>(),
        );
        rest.retain(|&stream| names.iter().all(|name| name.stream != stream));
        Self { names, lines, rest }
    }

    /// Returns what the names take above the plot, and below it.
    pub fn heights(&self) -> [f64; 2] {
        let lines = || {
            self.names
                .iter()
                .flat_map(|name| &name.pieces)
                .map(|piece| piece.line)
        };
        [
            lines().map(|line| -line).max(),
            lines().map(|line| line + 1 - self.lines).max(),
        ]
        .map(|count| count.unwrap_or(0).max(0) as f64 * NAME.line())
    }

    pub fn write(&self, out: &mut dyn Write, plot: &Plot<'_>, colours: &[Rgb]) -> io::Result<()> {
        let top = |line: isize| match line - self.lines {
            below @ 0.. => plot.top + plot.height + below as f64 * NAME.line(),
            _ => plot.top + line as f64 * NAME.line(),
        };
        for Name {
            stream,
            pieces,
            is_inside,
            ..
        } in &self.names
        {
            let ink = if *is_inside {
                colours[*stream].ink()
            } else {
                colours[*stream].within(0.0, READABLE)
            };
            let mut lines = Vec::new();
            let mut leader = String::new();
            for piece in pieces {
                let left = piece.left;
                let right = piece.right;
                let top = top(piece.line);
                let line = NAME.line();
                let middle = top + line / 2.0;
                let near = if piece.line < 0 { top + line } else { top };
                leader += &match piece.sign {
                    Sign::Text(ref text) => {
                        lines.push((text.as_str(), left, right));
                        continue;
                    }
                    Sign::Upright => format!("M{:.1} {top:.1}v{line}", left.midpoint(right)),
                    Sign::Level => format!("M{left:.1} {middle:.1}H{right:.1}"),
                    Sign::Hook {
                        is_name_right: true,
                    } => format!("M{:.1} {near:.1}V{middle:.1}h4", left + GRAIN / 2.0),
                    Sign::Hook {
                        is_name_right: false,
                    } => {
                        format!("M{:.1} {near:.1}V{middle:.1}h-4", right - GRAIN / 2.0)
                    }
                };
            }
            let (anchor, x) = anchor(&lines, pieces.last().filter(|_| !leader.is_empty()));
            let block = NAME.lines(lines.iter().map(|line| line.0));
            block.write(
                out,
                x,
                top(pieces[0].line),
                &format!(r#" text-anchor="{anchor}" fill="{ink}" pointer-events="none""#),
            )?;
            if !leader.is_empty() {
                writeln!(out, r#"<path d="{leader}" stroke="{ink}" fill="none"/>"#)?;
            }
        }
        Ok(())
    }
}

/// Returns how a name's lines are anchored, and where. The reader's font may be narrower than it
/// was measured, so a name is held by the side that its leader ends on.
fn anchor(lines: &[(&str, f64, f64)], leader_end: Option<&Piece>) -> (&'static str, f64) {
    let (_, left, right) = lines[0];
    if let Some(end) = leader_end {
        return if end.left < left {
            ("start", left)
        } else {
            ("end", right)
        };
    }
    let is_wrapped = lines.len() > 1;
    if is_wrapped && lines.iter().all(|line| line.1 == left) {
        return ("start", left);
    }
    if is_wrapped && lines.iter().all(|line| (line.2 - right).abs() < GRAIN) {
        return ("end", right);
    }
    let leftmost = lines.iter().map(|line| line.1).fold(left, f64::min);
    let rightmost = lines.iter().map(|line| line.2).fold(right, f64::max);
    ("middle", leftmost.midpoint(rightmost))
}
