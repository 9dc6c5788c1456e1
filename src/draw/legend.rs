//! The streams' names above the plot.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};

use super::picture::Subject;
use super::put;
use crate::text;

const MAX_NAME: usize = 28;
/// Names are cut no shorter than this to make them all fit.
const MIN_NAME: usize = 9;
/// The swatch and the space after it.
const SWATCH: u16 = 3;
const GAP: u16 = 2;

/// Each entry's line, start and name width, flowing over lines `width` wide.
fn flow<'a>(
    names: impl Iterator<Item = &'a str>,
    longest: usize,
    width: u16,
) -> impl Iterator<Item = (usize, u16, u16)> {
    names.scan((0, 1_u16), move |(line, x), name| {
        let name_width = (text::width(name).min(longest) as u16).min(width.saturating_sub(SWATCH + 1));
        if *x > 1 && x.saturating_add(SWATCH + name_width) > width {
            (*line, *x) = (*line + 1, 1);
        }
        let entry = (*line, *x, name_width);
        *x = x.saturating_add(SWATCH + name_width + GAP);
        Some(entry)
    })
}

/// It depends on the names alone, so the plot keeps its size while rows move.
pub(super) fn lines_needed<'a>(names: impl Iterator<Item = &'a str>, width: u16, most: u16) -> u16 {
    flow(names, MAX_NAME, width)
        .take_while(|&(line, ..)| line < usize::from(most))
        .last()
        .map_or(0, |(line, ..)| line as u16 + 1)
}

/// Lists all streams if they fit, and else those that are not `named` on the plot. Gives the
/// place of each name.
pub(super) fn draw(buffer: &mut Buffer, area: Rect, subject: Subject<'_>, named: &[bool]) -> Vec<(usize, Rect)> {
    let table = subject.layout.table();
    let all: Vec<usize> = (0..table.columns()).collect();
    let unnamed: Vec<usize> = all.iter().copied().filter(|&stream| !named[stream]).collect();
    let entries = |streams: &[usize], longest: usize| {
        let entries = flow(streams.iter().map(|&stream| table.column_label(stream)), longest, area.width);
        Vec::from_iter(entries.take_while(|&(line, ..)| line < usize::from(area.height)))
    };
    let choices = [(&all, MAX_NAME)].into_iter().chain((MIN_NAME..=MAX_NAME).rev().map(|longest| (&unnamed, longest)));
    let fitting = choices
        .map(|(streams, longest)| (streams, entries(streams, longest)))
        .find(|(streams, entries)| entries.len() == streams.len());
    let (streams, mut entries) = fitting.unwrap_or_else(|| (&unnamed, entries(&unnamed, MIN_NAME)));
    if entries.len() < streams.len() {
        // The count of the rest takes the place of the last entries.
        while let Some((line, x, _)) = entries.pop() {
            let more = format!("+{} more", streams.len() - entries.len());
            if x == 1 || usize::from(x) + more.len() <= usize::from(area.width) {
                put(
                    buffer,
                    area.x + x,
                    area.y + line as u16,
                    area.width,
                    &more,
                    Style::new().add_modifier(Modifier::DIM),
                );
                break;
            }
        }
    }
    let draw_entry = |(&stream, (line, x, width)): (&usize, (usize, u16, u16))| {
        let (x, y, hue) = (area.x + x, area.y + line as u16, subject.hues[stream]);
        let swatch = subject.theme.fill(hue).to_string().repeat(2);
        put(buffer, x, y, 2, &swatch, Style::new().fg(subject.theme.colour(hue, false)));
        put(buffer, x + SWATCH, y, width, table.column_label(stream), Style::new());
        (stream, Rect { x: x + SWATCH, y, width, height: 1 })
    };
    streams.iter().zip(entries).map(draw_entry).collect()
}
