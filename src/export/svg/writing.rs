//! Names and values on the streams.

use std::io::{self, Write};

use super::plot::Plot;
use super::text::{Block, Font};
use crate::draw::palette::Rgb;

const NAME: Font = Font { size: 13.0, is_bold: true };
const VALUE: Font = Font { size: 12.0, is_bold: false };
const PADDING: f64 = 3.0;
/// How many places down the plot are tried for a name, and for how many streams.
const TRIES: usize = 200;
const MOST_NAMES: usize = 400;

/// A part of the plot that lies wholly in one stream.
#[derive(Clone, Copy)]
struct Room {
    left: f64,
    right: f64,
    top: f64,
    height: f64,
    /// If it is a single cell, its row.
    row: Option<usize>,
}

impl Room {
    fn of_cell(plot: &Plot<'_>, row: usize, stream: usize) -> Self {
        let (left, right) = (plot.x(plot.layout.left(row, stream)), plot.x(plot.layout.right(row, stream)));
        Self { left, right, top: plot.y(plot.layout.top(row)), height: plot.row_height(row), row: Some(row) }
    }

    /// What a run of thin rows has in common.
    fn of_run(plot: &Plot<'_>, top: f64, height: f64, stream: usize) -> Self {
        let row_at = |y: f64| plot.layout.row_at((y - plot.top) / plot.height * plot.layout.height());
        let rows = row_at(top)..=row_at(top + height).min(plot.layout.table().rows() - 1);
        let cells = rows.map(|row| Self::of_cell(plot, row, stream));
        let all = Self { left: plot.left, right: plot.left + plot.width, top, height, row: None };
        cells.fold(all, |room, cell| Self { left: room.left.max(cell.left), right: room.right.min(cell.right), ..room })
    }

    fn width(self) -> f64 {
        self.right - self.left - 2.0 * PADDING
    }

    /// Writes the blocks in the middle, one above the other.
    fn write(self, out: &mut dyn Write, blocks: &[Block], colour: Rgb) -> io::Result<()> {
        let ink = if colour.is_light() { "#000000" } else { "#ffffff" };
        let style = format!(r#" text-anchor="middle" fill="{ink}" pointer-events="none""#);
        let mut top = self.top + (self.height - blocks.iter().map(Block::height).sum::<f64>()) / 2.0;
        for block in blocks {
            block.write(out, self.left.midpoint(self.right), top, &style)?;
            top += block.height();
        }
        Ok(())
    }
}

fn value(plot: &Plot<'_>, cell: Room, stream: usize) -> Option<Block> {
    let table = plot.layout.table();
    let value = Some(table.value(cell.row?, stream)).filter(|&value| value > 0.0 && cell.height >= VALUE.line())?;
    table
        .unit()
        .on_cell(value)
        .iter()
        .map(|text| VALUE.whole(text))
        .find(|block| block.width() <= cell.width() + PADDING)
}

/// Writes the name in the widest room that holds it. Gives the row whose value it has written beside it.
fn write_name(
    out: &mut dyn Write,
    plot: &Plot<'_>,
    stream: usize,
    colour: Rgb,
    values: bool,
) -> io::Result<Option<usize>> {
    let (table, name) = (plot.layout.table(), plot.layout.table().column_label(stream));
    let tall = (0..table.rows()).filter(|&row| plot.row_height(row) >= NAME.line());
    let mut rooms = Vec::from_iter(tall.map(|row| Room::of_cell(plot, row, stream)));
    // A run of rows could cover a value.
    if !values || (0..table.rows()).all(|row| plot.row_height(row) < VALUE.line()) {
        let top = |step: usize| plot.top + step as f64 / TRIES as f64 * (plot.height - NAME.line());
        let runs = (0..=TRIES).map(|step| Room::of_run(plot, top(step), NAME.line(), stream));
        rooms.splice(..0, runs.map(|run| Room { right: run.right - 1e-3, ..run }));
    }
    rooms.sort_by(|a, b| a.width().total_cmp(&b.width()));
    for room in rooms.into_iter().rev().filter(|room| room.width() > 0.0) {
        let longest = name.split(' ').map(|word| NAME.width(word)).fold(0.0, f64::max);
        let (block, value) = (NAME.wrap(name, room.width().max(longest)), value(plot, room, stream).filter(|_| values));
        if block.width() > room.width() || block.height() > room.height {
            continue;
        }
        match value {
            None => room.write(out, &[block], colour)?,
            Some(value) if block.height() + value.height() <= room.height => {
                room.write(out, &[block, value], colour)?
            }
            Some(value) if block.width() + value.width() + PADDING <= room.width() => {
                let (middle, both) = (room.left.midpoint(room.right), block.width() + value.width() + PADDING);
                let (left, right) = (middle - both / 2.0, middle + both / 2.0);
                Room { left, right: left + block.width(), ..room }.write(out, &[block], colour)?;
                Room { left: right - value.width(), right, ..room }.write(out, &[value], colour)?;
            }
            Some(_) => continue,
        }
        return Ok(room.row);
    }
    Ok(None)
}

/// `is_written` gives a stream's row whose value stands beside its name.
pub(super) fn write_values(
    out: &mut dyn Write,
    plot: &Plot<'_>,
    colours: &[Rgb],
    is_written: impl Fn(usize) -> Option<usize>,
) -> io::Result<()> {
    for row in (0..plot.layout.table().rows()).filter(|&row| plot.row_height(row) >= VALUE.line()) {
        for (stream, &colour) in colours.iter().enumerate().filter(|&(stream, _)| is_written(stream) != Some(row)) {
            let cell = Room::of_cell(plot, row, stream);
            value(plot, cell, stream).map_or(Ok(()), |value| cell.write(out, &[value], colour))?;
        }
    }
    Ok(())
}

pub(super) fn write(out: &mut dyn Write, plot: &Plot<'_>, colours: &[Rgb], values: bool) -> io::Result<()> {
    let streams = colours.iter().enumerate().filter(|_| colours.len() <= MOST_NAMES);
    let named = streams.map(|(stream, &colour)| write_name(out, plot, stream, colour, values));
    let named: Vec<Option<usize>> = named.collect::<io::Result<_>>()?;
    if values { write_values(out, plot, colours, |stream| *named.get(stream)?) } else { Ok(()) }
}
