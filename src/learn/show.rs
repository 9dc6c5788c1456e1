//! A player's screen: heading, picture, words and hints.

use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;
use ratatui::widgets::Widget;

use super::player::Command::{self, *};
use super::player::{KEYMAP, Player};
use super::story::{Curve, Play, Slide};
use crate::draw::marks::Mark;
use crate::draw::panel::{self, Panel};
use crate::draw::{Framing, Look, Picture, Subject, put, put_line};
use crate::support::text;

/// The words always get this many lines, so that the picture keeps its size from step to step.
const TEXT_LINES: u16 = 5;
const MAX_TEXT_WIDTH: u16 = 110;
const CURVE_WIDTH: u16 = 24;
/// A curve starts out with room for this many points.
const FIRST_POINTS: usize = 10;

/// The picture's part of the screen, and the words under it.
fn split(area: Rect, words: &str) -> (Rect, Vec<Line<'static>>) {
    let lines = panel::wrap(words, area.width.saturating_sub(2).min(MAX_TEXT_WIDTH));
    let height = area.height.saturating_sub(2 + TEXT_LINES.max(lines.len() as u16));
    (Rect { y: area.y + 1, height, ..area }, lines)
}

/// The rows to show before any scrolling: all, unless the slide needs room for each.
fn window(slide: &Slide, picture: Rect) -> Range<usize> {
    let rows = slide.layout.table().rows();
    let Some((focus, lines_per_row)) = slide.focus else { return 0..rows };
    let shown = usize::from(picture.height.saturating_sub(1) / lines_per_row).clamp(1, rows);
    let top = focus.saturating_sub(shown / 2).min(rows - shown);
    top..top + shown
}

impl Player {
    pub(super) fn scrolled_by(&self, step: isize, area: Rect) -> isize {
        let Some(Ok(slide)) = &self.slide else { return 0 };
        let rows = window(slide, split(area, &slide.text).0);
        (self.scroll + step).clamp(-(rows.start as isize), (slide.layout.table().rows() - rows.end) as isize)
    }

    pub(super) fn show(&self, buffer: &mut Buffer) {
        let area = buffer.area;
        let (picture, words) = match (&self.slide, &self.preparing) {
            (Some(Ok(slide)), _) => split(area, &slide.text),
            (Some(Err(error)), _) => split(area, &error.to_string()),
            (None, Some(task)) => {
                split(area, &format!("Running the solver to record its steps. {}", task.reports().progress))
            }
            (None, None) => split(area, ""),
        };
        let mut position = String::new();
        if let Some(Ok(slide)) = &self.slide {
            let (rows, scroll) = (window(slide, picture), self.scrolled_by(0, area));
            let rows = rows.start.wrapping_add_signed(scroll)..rows.end.wrapping_add_signed(scroll);
            if rows.len() < slide.layout.table().rows() {
                position = format!("rows {}-{} · ", rows.start + 1, rows.end);
            }
            self.show_slide(buffer, picture, slide, rows);
        }
        let gap = u16::from(words.len() < TEXT_LINES.into() && !picture.is_empty());
        for (y, line) in (picture.bottom() + gap..area.bottom().saturating_sub(1)).zip(&words) {
            put_line(buffer, Rect::new(1, y, area.width, 1), line);
        }
        self.show_heading(buffer, &position);
        if area.height > 1 {
            put_line(
                buffer,
                Rect { y: area.bottom() - 1, height: 1, ..area },
                &KEYMAP.hints(&self.hints(), area.width),
            );
        }
        if self.shows_help {
            Panel { title: "Keys", lines: KEYMAP.help(panel::room(area)), footer: "any key closes" }
                .draw(buffer, area, 0);
        }
    }

    fn show_slide(&self, buffer: &mut Buffer, mut area: Rect, slide: &Slide, rows: Range<usize>) {
        if let Some(curve) = slide.curve.as_ref().filter(|_| area.width > 2 * CURVE_WIDTH && area.height > 4) {
            area.width -= CURVE_WIDTH;
            show_curve(buffer, Rect { x: area.right(), width: CURVE_WIDTH, ..area }, curve);
        }
        if slide.roles.is_some() {
            area = Rect { y: area.y + 1, height: area.height.saturating_sub(1), ..area };
        }
        let Slide { layout, streams, width, height, .. } = slide;
        let is_whole = rows.len() == layout.table().rows();
        let mut framing = Framing { rows: Some(rows), streams: *streams, ..Framing::new(area) };
        (framing.width, framing.height) = (width.filter(|&width| width > layout.width()), height.filter(|_| is_whole));
        let theme = &if slide.roles.is_some() { self.theme.suited_to(&Default::default()) } else { self.theme.clone() };
        let moved = slide.streams_order.as_ref().map(|order| crate::table::pick(&self.hues, order));
        let subject = Subject { layout, hues: slide.roles.as_ref().or(moved.as_ref()).unwrap_or(&self.hues), theme };
        framing.max_legend_lines *= u16::from(slide.roles.is_none());
        // Names would get in the way of signs on the cells.
        framing.names = slide.roles.is_none() && !slide.marks.iter().any(|mark| matches!(mark, Mark::Text { .. }));
        let picture =
            Picture::new(subject, &framing, Look { smooth: slide.smooth, values: slide.values, ..Look::default() });
        (&picture).render(area, buffer);
        slide.marks.iter().for_each(|mark| picture.mark(buffer, subject, mark));
    }

    fn show_heading(&self, buffer: &mut Buffer, position: &str) {
        let (width, style) = (buffer.area.width, Style::new().reversed());
        let steps = |parts: usize| self.parts[..parts].iter().map(|part| part.steps).sum::<usize>();
        let spinner =
            self.preparing.as_ref().map(|task| task.spinner()).or(self.making.as_ref().map(|task| task.spinner()));
        let mut state = spinner.map(|spinner| format!("{spinner} ")).unwrap_or_default();
        let mut title = format!(" {}", self.title);
        if let Some(part) = self.parts.get(self.part) {
            let pace = self.pace().map(|seconds| format!("▶ {seconds} s · ")).unwrap_or_default();
            state +=
                &format!("{pace}{position}step {} of {} ", steps(self.part) + self.step + 1, steps(self.parts.len()));
            title += &format!(" · {}", part.title);
        }
        let start = width.saturating_sub(text::width(&state) as u16);
        put(buffer, 0, 0, width, &" ".repeat(width.into()), style);
        put(buffer, 0, 0, start.saturating_sub(1), &title, style.bold());
        put(buffer, start, 0, width, &state, style);
    }

    fn hints(&self) -> Vec<(&'static [Command], &'static str)> {
        let own: &[(&[Command], &str)] = match self.parts.get(self.part).map(|part| &part.play) {
            None => return vec![(&[Close], "back")],
            Some(Play::Watch) => {
                &[(&[Jump(1), Jump(-1)], "jump"), (&[PlayOrPause], "play"), (&[Pace(-1), Pace(1)], "pace")]
            }
            Some(Play::Select { .. }) => &[(&[Stream(-1), Row(1), Row(-1), Stream(1)], "select another cell")],
            Some(Play::Order { .. }) => {
                &[(&[Row(1), Row(-1)], "select"), (&[MoveRow(1), MoveRow(-1)], "move"), (&[Answer], "answer")]
            }
            Some(Play::Heights { .. }) => {
                &[(&[Row(1), Row(-1)], "select"), (&[Height(1), Height(-1)], "height"), (&[Answer], "answer")]
            }
        };
        [&[(&[Step(1), Step(-1)][..], "step")], own, &[(&[Help], "help"), (&[Close], "back")]].concat()
    }
}

fn show_curve(buffer: &mut Buffer, area: Rect, curve: &Curve) {
    let (dim, margin) = (Style::new().dim(), curve.top.len().max(curve.bottom.len()).min(8) as u16 + 1);
    let plot = Rect { x: area.x + margin + 1, y: area.y + 1, width: area.width - margin - 2, height: area.height - 2 };
    put(buffer, area.x + 1, area.y, area.width, curve.title, Style::new());
    for y in plot.top()..plot.bottom() {
        put(buffer, plot.x - 1, y, 1, "│", dim);
    }
    put(buffer, plot.x - 1, plot.bottom(), area.width, &format!("└{}", "─".repeat(plot.width.into())), dim);
    for (y, label) in [(plot.y, &curve.top), (plot.bottom() - 1, &curve.bottom)] {
        put(buffer, area.x, y, margin, &format!("{label:>0$}", usize::from(margin)), dim);
    }
    let last = curve.points.len().max(FIRST_POINTS) - 1;
    for (index, point) in curve.points.iter().enumerate() {
        let x = plot.x + (index * usize::from(plot.width - 1) / last) as u16;
        let y = plot.y + ((1.0 - point.clamp(0.0, 1.0)) * f64::from(plot.height - 1)).round() as u16;
        put(buffer, x, y, 1, if index + 1 == curve.points.len() { "●" } else { "○" }, Style::new());
    }
}
