//! The three lines under the chart: the selected cell, the status, and the hints.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Style, Stylize};
use ratatui::text::Line;

use super::canvas::bar_lines;
use crate::app::commands::{
    BUSY_HINTS, CARRYING_HINTS, CORE_HINTS_WIDTH, Command, HINTS, KEYMAP, MARKED_HINTS,
};

use crate::app::{App, Change, Message, Mode};
use crate::draw::names::told_apart;
use crate::draw::{panel, put, put_line};
use crate::view::status;

use crate::order::advice::Gain;
use crate::solve::options::Solver;
use crate::support::text::{self, clip, counted, percent};
use crate::table::Dimension;

/// A long message grows upwards over the chart by at most this many lines.
const MAX_MESSAGE_LINES: usize = 4;

/// The first of the texts that fits, set against the right end of the line. Gives the rest of it.
fn put_right(buffer: &mut Buffer, line: Rect, room: usize, texts: &[String], style: Style) -> Rect {
    let Some(text) = texts.iter().find(|text| text::width(text) + 3 <= room) else {
        return line;
    };
    let width = text::width(text) as u16;
    put(buffer, line.right() - width - 1, line.y, width, text, style);
    Rect {
        width: line.width - width - 3,
        ..line
    }
}

/// A change of the excess, with as many decimals as it takes to show.
fn from_to(before: f64, after: f64) -> Option<String> {
    let written = |decimals: usize| {
        [before, after].map(|ratio| format!("{:.decimals$}%", 100.0 * ratio.max(0.0)))
    };
    (1..=3)
        .map(written)
        .find(|[before, after]| before != after)
        .map(|both| both.join(" → "))
}

impl App {
    pub(in crate::app) fn draw_bars(&self, buffer: &mut Buffer) {
        let (area, count) = (buffer.area, bar_lines(buffer.area));
        let line = |index: u16| Rect {
            y: area.bottom() - count + index.min(count.max(1) - 1),
            height: 1,
            ..area
        };
        if count > 1 && self.message.is_none() && self.input.has_chart() {
            self.draw_cell(buffer, line(0));
        }
        if self.chart_screen() != area && self.mode.overlay().is_none() {
            self.draw_doubt(
                buffer,
                Rect {
                    y: line(0).y - 1,
                    ..line(0)
                },
            );
        }
        if self.input.has_chart() {
            self.draw_status(buffer, line(1));
        }
        if let Mode::Prompt(prompt) = &self.mode {
            prompt.draw(buffer, line(2));
        } else if let (Some(hints), 3) = (
            self.mode
                .overlay()
                .and_then(|it| it.hints(self, area.width)),
            count,
        ) {
            put_line(buffer, line(2), &hints);
        } else if count > 2 && self.input.has_chart() {
            self.draw_hints(buffer, line(2));
        }
        if count > 1 && self.message.is_some() {
            put(
                buffer,
                0,
                line(0).y,
                area.width,
                &" ".repeat(area.width.into()),
                Style::new(),
            );
        }
        let (text, style) = match &self.message {
            Some(Message::Note(text)) => (text, Style::new().bold()),
            Some(Message::Alert(text)) => (text, self.canvas.theme.alert()),
            Some(Message::Notices) => return self.draw_first_notice(buffer, line(0)),
            None => return,
        };
        let wrapped = panel::wrap(&text::printable(text), area.width.saturating_sub(2));
        let top = (line(0).y + 1).saturating_sub(wrapped.len().min(MAX_MESSAGE_LINES) as u16);
        for (y, words) in (top..=line(0).y).zip(wrapped) {
            put(
                buffer,
                0,
                y,
                area.width,
                &" ".repeat(area.width.into()),
                Style::new(),
            );
            put_line(buffer, Rect::new(1, y, area.width, 1), &words.style(style));
        }
    }

    /// In one line, so that it hides none of the chart. The remedy is left to the full list.
    fn draw_first_notice(&self, buffer: &mut Buffer, line: Rect) {
        let notices = &self.input.data.notices;
        let Some(first) = notices
            .iter()
            .find(|it| it.is_news())
            .filter(|_| bar_lines(self.area) > 1)
        else {
            return;
        };
        let line = put_right(
            buffer,
            line,
            line.width.into(),
            &[format!("{} (i)", counted(notices.len(), "notice"))],
            Style::new(),
        );
        put(
            buffer,
            1,
            line.y,
            line.width,
            first.what(),
            Style::new().bold(),
        );
    }

    fn draw_cell(&self, buffer: &mut Buffer, line: Rect) {
        let Some((row, stream)) = self.cursor.place_in(&self.engine.scene) else {
            return;
        };
        let table = self.engine.scene.real_values();
        let value = table.value(row, stream);
        let is_mean = self
            .input
            .data
            .survey
            .as_ref()
            .is_some_and(|it| it.recipe.aggregation == crate::Aggregation::Mean);
        let written = if is_mean {
            table.unit().rounded(value)
        } else {
            table.unit().full(value)
        };
        let room = usize::from(line.width)
            .saturating_sub(text::width(&written) + 9)
            .max(8);
        let wanted = if table.is_unnamed(stream) {
            0
        } else {
            text::width(table.column_label(stream))
        };
        let mut label = told_apart(
            table.row_labels(),
            row,
            room.saturating_sub(wanted).max(room / 2),
        );
        if wanted > 0 {
            label = format!(
                "{label} · {}",
                told_apart(table.column_labels(), stream, room - text::width(&label))
            );
        }
        let mut words = Line::from(vec![format!(" » {label}: ").into(), written.bold()]);
        // The cell's text gets room first, then advice, and then the shares.
        let advice = self
            .advised_dimension()
            .map(|dimension| self.advice(dimension))
            .unwrap_or_default();
        let line = put_right(
            buffer,
            line,
            usize::from(line.width).saturating_sub(words.width()),
            &advice,
            Style::new(),
        );
        let wholes = [
            (table.row_sums()[row], "row"),
            (table.column_sum(stream), "stream"),
            (table.total(), "all"),
        ];
        let telling = wholes
            .into_iter()
            .skip(if table.columns() == 1 { 2 } else { 0 });
        for (place, (whole, name)) in telling.enumerate() {
            let share = percent(if value == 0.0 { 0.0 } else { value / whole });
            let share = format!("{} {share} of {name}", if place == 0 { " " } else { "," });
            if words.width() + share.len() > line.width.into() {
                break;
            }
            words.push_span(share.dim());
        }
        put_line(buffer, line, &words);
    }

    /// From the fullest form to the shortest.
    fn advice(&self, dimension: Dimension) -> Vec<String> {
        let Some(advice) = self.advisor.advice(dimension) else {
            return Vec::new();
        };
        let (key, noun, from, ways) = match dimension {
            Dimension::Rows => ('a', "row", self.cursor.row, ["up", "down"]),
            Dimension::Streams => ('p', "stream", self.cursor.stream, ["left", "right"]),
        };
        let Some((place, gain)) = advice.best else {
            return vec![
                format!(
                    "no {}move of this {noun} helps",
                    if advice.tried_everywhere {
                        ""
                    } else {
                        "short "
                    }
                ),
                format!("{noun} is well placed"),
            ];
        };
        let (way, steps) = (ways[usize::from(place > from)], place.abs_diff(from));
        let (settings, measures) = (&self.view.settings, &self.engine.scene.measures);
        // The gain is known for plain layouts only.
        let gain = match gain {
            Gain::Excess(ratio) if settings.solver != Solver::Gp => {
                format!(
                    " for {} excess",
                    percent((measures.excess_ratio - ratio).max(0.0))
                )
            }
            Gain::Splits(splits) if settings.max_excess == 0.0 => {
                format!(
                    " for {}",
                    counted(measures.splits.saturating_sub(splits), "split")
                )
            }
            _ => String::new(),
        };
        vec![
            format!("press {key} to move this {noun} {way} {steps}{gain}"),
            format!("{key} moves it {way} {steps}{gain}"),
            format!("key {key}: {noun} {way} {steps}"),
        ]
    }

    /// The dimension that the user last turned to, once something has been moved. Times and scales get no advice.
    pub(in crate::app) fn advised_dimension(&self) -> Option<Dimension> {
        let labels = [self.view.row_labels(), self.view.stream_labels()][self.dimension as usize];
        (self.has_moved && !crate::order::natural::has_own_order(labels)).then_some(self.dimension)
    }

    fn draw_status(&self, buffer: &mut Buffer, line: Rect) {
        let (scene, width, style) = (
            &self.engine.scene,
            usize::from(line.width),
            Style::new().reversed(),
        );
        let partial = self
            .input
            .progress()
            .map(|progress| format!("{progress} · "))
            .unwrap_or_default();
        put(buffer, 0, line.y, line.width, &" ".repeat(width), style);
        if let Some(why) = self.input.fault() {
            let why = why
                .strip_prefix(&self.input.source.origin.name())
                .map_or(why, |rest| rest.trim_start_matches([':', ' ']));
            put(
                buffer,
                1,
                line.y,
                line.width,
                &clip(
                    &text::printable(&format!("{partial}{why}")),
                    width.saturating_sub(2),
                ),
                style.bold(),
            );
            return;
        }
        // The chart is behind the view, so no measures are shown.
        if self.is_behind() && self.engine.progress().is_none() {
            put(
                buffer,
                1,
                line.y,
                line.width,
                &format!("{partial}drawing…"),
                style.bold(),
            );
            return;
        }
        let summary = |room: usize| match self.engine.progress() {
            Some((spinner, _)) => {
                format!(
                    "{spinner} {partial}{} so far",
                    status::measures(scene.solver(), &scene.measures)
                )
            }
            None if !partial.is_empty() => format!(
                "{partial}{}",
                status::measures(scene.solver(), &scene.measures)
            ),
            None => status::summary(scene, room),
        };
        let tails = match (self.engine.progress(), &self.change) {
            (Some((_, words)), _) => vec![words],
            (None, Some(change)) => self.describe(change),
            (None, None) => self.canvas.scale().map(status::worth).unwrap_or_default(),
        };
        // If room is short, the excess area is dropped to show the last action. What is proven always stays.
        let least = text::width(&status::summary_without_area(scene)).min(width.saturating_sub(1));
        let wanted = tails
            .iter()
            .map(|tail| text::width(tail) + 4)
            .find(|tail| least + tail <= width);
        let summary = summary(width.saturating_sub(wanted.unwrap_or(1)));
        let end = put(
            buffer,
            u16::from(text::width(&summary) < width),
            line.y,
            line.width,
            &summary,
            style.bold(),
        );
        put_right(buffer, line, width - usize::from(end), &tails, style);
    }

    /// From the fullest form to the shortest.
    fn describe(&self, Change { what, before }: &Change) -> Vec<String> {
        let Some(before) = before else {
            return vec![what.clone()];
        };
        let now = &self.engine.scene.measures;
        let excess = from_to(before.excess_ratio, now.excess_ratio);
        let splits = (now.splits != before.splits)
            .then(|| format!("{} → {}", before.splits, counted(now.splits, "split")));
        let changes = match Vec::from_iter([excess, splits].into_iter().flatten()).join(", ") {
            nothing if nothing.is_empty() => "excess is the same".into(),
            changes => changes,
        };
        let mut forms = vec![format!("{what}: {changes}"), changes, what.clone()];
        // A switch of solver that the user did not ask for matters more than its figures.
        if what.contains(", now ") {
            forms.swap(1, 2);
        }
        forms
    }

    fn draw_hints(&self, buffer: &mut Buffer, line: Rect) {
        let (window, rows) = (self.cursor.window(), self.cursor.rows.len());
        let hidden = self.view.rows.hidden.len() + self.view.streams.hidden.len();
        let position = match () {
            () if self.cursor.is_zoomed() => Some(format!(
                "rows {}-{} of {rows}",
                window.start + 1,
                window.end
            )),
            () if rows > 2 * usize::from(self.lines()) => {
                Some(format!("row {} of {rows}", self.cursor.row + 1))
            }
            () => None,
        };
        let hidden = (hidden > 0).then(|| format!("{hidden} hidden"));
        let verb = if matches!(self.mode, Mode::Carrying(_)) {
            "carried"
        } else {
            "marked"
        };
        let marked = (!self.cursor.marked.is_empty())
            .then(|| format!("{} {verb}", self.cursor.marked.len()));
        let state = Vec::from_iter([marked, hidden, position].into_iter().flatten());
        let name = clip(
            &self.input.source.origin.short_name(),
            (usize::from(line.width) / 5).min(40),
        );
        let forms = [
            [&state[..], &[name]].concat().join(" · "),
            state.join(" · "),
        ];
        let has_choices = self
            .input
            .data
            .survey
            .as_ref()
            .is_some_and(|it| it.has_choices())
            || self.input.data.picks.is_some();
        let core = CORE_HINTS_WIDTH + if has_choices { " C charts ".len() } else { 0 };
        let line = put_right(
            buffer,
            line,
            usize::from(line.width).saturating_sub(core),
            &forms,
            Style::new(),
        );
        let hints = match () {
            () if matches!(self.mode, Mode::Carrying(_)) => CARRYING_HINTS,
            () if self.engine.progress().is_some() => BUSY_HINTS,
            () if !self.cursor.marked.is_empty() => MARKED_HINTS,
            () => HINTS,
        };
        let hints = Vec::from_iter(
            hints
                .iter()
                .copied()
                .filter(|(commands, _)| has_choices || *commands != [Command::Sheet]),
        );
        put_line(buffer, line, &KEYMAP.hints(&hints, line.width));
    }
}
