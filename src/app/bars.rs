//! The three lines under the chart: the selected cell, the status, and the hints.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Style, Stylize};
use ratatui::text::Line;

use super::commands::{BUSY_HINTS, HINTS, KEYMAP};
use super::{App, Change, Message};
use crate::draw::{panel, put, put_line, status};
use crate::options::Solver;
use crate::order::advice::Gain;
use crate::text::{self, clip, counted, percent};

/// A long message grows upwards over the chart by at most this many lines.
const MAX_MESSAGE_LINES: usize = 4;

/// A short screen gives up the hints first and the status last.
pub(super) fn lines(screen: Rect) -> u16 {
    (screen.height / 3).clamp(1, 3).min(screen.height)
}

/// The first of the texts that fits, set against the right end of the line. Gives the rest of it.
fn put_right(buffer: &mut Buffer, line: Rect, room: usize, texts: &[String], style: Style) -> Rect {
    let Some(text) = texts.iter().find(|text| text::width(text) + 3 <= room) else { return line };
    let width = text::width(text) as u16;
    put(buffer, line.right() - width - 1, line.y, width, text, style);
    Rect { width: line.width - width - 3, ..line }
}

fn points(change: f64) -> String {
    let decimals = if change.abs() < 0.0005 { 3 } else { 1 };
    format!("{:+.decimals$} pts", 100.0 * change)
}

impl App {
    pub(super) fn draw_bars(&self, buffer: &mut Buffer) {
        let (area, count) = (buffer.area, lines(buffer.area));
        let line = |index: u16| Rect { y: area.bottom() - count + index.min(count.max(1) - 1), height: 1, ..area };
        if count > 1 && self.message.is_none() {
            self.draw_cell(buffer, line(0));
        }
        self.draw_status(buffer, line(1));
        if let Some(prompt) = &self.prompt {
            prompt.draw(buffer, line(2));
        } else if count > 2 {
            self.draw_hints(buffer, line(2));
        }
        let (text, style) = match &self.message {
            Some(Message::Note(text)) => (text, Style::new().bold()),
            Some(Message::Alert(text)) => (text, self.canvas.theme.alert()),
            None => return,
        };
        let wrapped = panel::wrap(&text::printable(text), area.width.saturating_sub(2));
        let top = (line(0).y + 1).saturating_sub(wrapped.len().min(MAX_MESSAGE_LINES) as u16);
        for (y, words) in (top..=line(0).y).zip(wrapped) {
            put(buffer, 0, y, area.width, &" ".repeat(area.width.into()), Style::new());
            put_line(buffer, Rect::new(1, y, area.width, 1), &words.style(style));
        }
    }

    fn draw_cell(&self, buffer: &mut Buffer, line: Rect) {
        let (table, row, stream) = (self.engine.scene.layout().table(), self.cursor.row, self.cursor.stream);
        let value = table.value(row, stream);
        let share = |of: f64| percent(if value == 0.0 { 0.0 } else { value / of });
        let [of_row, of_stream, of_all] = [table.row_sums()[row], table.column_sum(stream), table.total()].map(share);
        let (short, value) = (format!("  {of_row} of row, {of_stream} of stream"), text::value(value));
        let names = [table.row_label(row), table.column_label(stream)].map(|name| text::width(name).min(40));
        let fixed = short.len() + value.len() + 8;
        let spare = usize::from(line.width).saturating_sub(fixed + (names[0] + names[1]).min(14));
        let spare_with_names = usize::from(line.width).saturating_sub(fixed + names[0] + names[1]);
        let advice = self.advice();
        let room = advice.last().map_or(0, |shortest| text::width(shortest) + 3).max(spare_with_names).min(spare);
        let line = put_right(buffer, line, room, &advice, Style::new());

        let room = usize::from(line.width).saturating_sub(fixed).max(8);
        let row_name = clip(table.row_label(row), names[0].min(room.saturating_sub(names[1]).max(room / 2)));
        let stream_name = clip(table.column_label(stream), names[1].min(room - text::width(&row_name)));
        let mut words = Line::from(vec![format!(" » {row_name} · {stream_name}: ").into(), value.bold(), short.dim()]);
        let last = format!(", {of_all} of all");
        if words.width() + last.len() <= line.width.into() {
            words.push_span(last.dim());
        }
        put_line(buffer, line, &words);
    }

    /// From the fullest form to the shortest.
    fn advice(&self) -> Vec<String> {
        let Some(advice) = self.advisor.advice() else { return Vec::new() };
        let Some((place, gain)) = advice.best else {
            return vec![if advice.tried_everywhere { "best place" } else { "best nearby" }.into()];
        };
        let (way, arrow) = if place > self.cursor.row { ("down", '↓') } else { ("up", '↑') };
        let (settings, rows) = (&self.view.settings, place.abs_diff(self.cursor.row));
        // The gain is known for plain layouts only.
        let gain = match gain {
            Gain::Excess(ratio) if settings.solver != Solver::Gp => format!(" {}", points(-ratio)),
            Gain::Splits(splits) if settings.max_excess == 0.0 => format!(" -{}", counted(splits, "split")),
            _ => String::new(),
        };
        let long = format!("a moves it {way} {rows}{}{gain}", if gain.is_empty() { "" } else { ":" });
        vec![long, format!("a: {arrow}{rows}{gain}")]
    }

    fn draw_status(&self, buffer: &mut Buffer, line: Rect) {
        let (scene, width, style) = (&self.engine.scene, usize::from(line.width), Style::new().reversed());
        let summary = |room: usize| match self.engine.progress() {
            Some((spinner, _)) => format!("{spinner} {} so far", status::measures(scene.solver(), &scene.measures)),
            None => status::summary(scene, room),
        };
        let tails = match (self.engine.progress(), &self.change) {
            (Some((_, words)), _) => vec![words],
            (None, Some(change)) => self.describe(change),
            (None, None) => Vec::new(),
        };
        // The area gives way to the last action, but what is proven does not.
        let least = text::width(&status::summary_without_area(scene)).min(width.saturating_sub(1));
        let wanted = tails.iter().map(|tail| text::width(tail) + 4).find(|tail| least + tail <= width);
        let summary = summary(width.saturating_sub(wanted.unwrap_or(1)));
        put(buffer, 0, line.y, line.width, &" ".repeat(width), style);
        let end = put(buffer, u16::from(text::width(&summary) < width), line.y, line.width, &summary, style.bold());
        put_right(buffer, line, width - usize::from(end), &tails, style);
    }

    /// From the fullest form to the shortest.
    fn describe(&self, Change { what, before }: &Change) -> Vec<String> {
        let now = &self.engine.scene.measures;
        let excess = Some(now.excess_ratio - before.excess_ratio).filter(|change| change.abs() >= 5e-6).map(points);
        let splits = Some(now.splits as i64 - before.splits as i64).filter(|&change| change != 0);
        let join = |parts: [Option<String>; 2]| match Vec::from_iter(parts.into_iter().flatten()).join(", ") {
            nothing if nothing.is_empty() => "no change".into(),
            changes => changes,
        };
        let long =
            join([excess.as_ref().map(|points| format!("excess {points}")), splits.map(|by| format!("splits {by:+}"))]);
        let short = join([excess, splits.map(|by| format!("{by:+} split{}", if by.abs() == 1 { "" } else { "s" }))]);
        let mut forms = vec![format!("{what}: {long}"), format!("{what}: {short}"), short, what.clone()];
        // A switch of solver that the user did not ask for matters more than its figures.
        if what.contains(", now ") {
            forms.swap(2, 3);
        }
        forms
    }

    fn draw_hints(&self, buffer: &mut Buffer, line: Rect) {
        let (window, rows) = (self.cursor.window(), self.cursor.rows.len());
        let hidden = self.view.rows.hidden.len() + self.view.streams.hidden.len();
        let position = match () {
            () if self.cursor.is_zoomed() => Some(format!("rows {}-{} of {rows}", window.start + 1, window.end)),
            () if rows > 2 * usize::from(self.lines()) => Some(format!("row {} of {rows}", self.cursor.row + 1)),
            () => None,
        };
        let hidden = (hidden > 0).then(|| format!("{hidden} hidden"));
        let state = Vec::from_iter([hidden, position].into_iter().flatten());
        let named = [&state[..], &[clip(&self.reloader.short_name(), 30)]].concat().join(" · ");
        let forms = if line.width >= 120 {
            vec![named]
        } else {
            Vec::from_iter(Some(state.join(" · ")).filter(|state| !state.is_empty()))
        };
        let line = put_right(buffer, line, usize::from(line.width) * 2 / 3, &forms, Style::new());
        put_line(buffer, line, &KEYMAP.hints(if self.engine.is_busy() { BUSY_HINTS } else { HINTS }, line.width));
    }
}
