//! The lines under the chart: any warning, the selected cell, the status, and the hints.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Style, Stylize};
use ratatui::text::Line;
use ratatui::widgets::{Clear, Widget};

use super::canvas::Canvas;
use super::hints;
use crate::app::advisor::Advisor;
use crate::app::areas::bar_lines;
use crate::app::commands::{
    BUSY_HINTS, CARRYING_HINTS, CORE_HINTS_WIDTH, Command, HINTS, KEYMAP, MARKED_HINTS,
};
use crate::app::document::Message;
use crate::app::overlays::{Context, Cover, Overlays};
use crate::draw::names::told_apart;
use crate::draw::{panel, put, put_line};
use crate::input::{Aggregation, Override};

use crate::support::text::{self, clip, counted, percent};

use crate::view::status;

/// A long message grows upwards over the chart by at most this many lines.
const MAX_MESSAGE_LINES: usize = 4;

pub struct Bars<'a> {
    pub context: Context<'a>,
    pub canvas: &'a Canvas,
    pub advisor: &'a Advisor,
    pub overlays: &'a Overlays,
}

/// Draws the first of the texts that fits against the right end of the line. Returns the rest of
/// the line.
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

impl Bars<'_> {
    pub fn draw(&self, buffer: &mut Buffer) {
        let document = self.context.document;
        let area = buffer.area;
        let count = bar_lines(area);
        // On a short screen the later bars share its last line.
        let line = |index: u16| Rect {
            y: area.bottom() - count + index.min(count.max(1) - 1),
            height: 1,
            ..area
        };
        let is_prompt = self.overlays.cover() == Some(Cover::LastLine);
        if document.screen_beside(document.data()) != area
            && (is_prompt || self.overlays.cover().is_none())
        {
            self.draw_warning(
                buffer,
                Rect {
                    y: line(0).y - 1,
                    ..line(0)
                },
            );
        }
        if document.has_chart() {
            self.draw_status(buffer, line(1));
        }
        match self.overlays.last_line(self.context) {
            Some(words) if is_prompt || count > 2 => {
                Clear.render(line(2), buffer);
                put_line(buffer, line(2), &words);
            }
            _ if count > 2 && document.has_chart() => self.draw_hints(buffer, line(2)),
            _ => {}
        }
        match &document.message {
            Some(Message::Note(text)) => draw_message(buffer, line(0), text, Style::new().bold()),
            Some(Message::Alert(text)) => {
                draw_message(buffer, line(0), text, self.context.theme.alert());
            }
            Some(Message::Solver) if count > 1 => {
                put(
                    buffer,
                    1,
                    line(0).y,
                    area.width,
                    &hints::solver(document.scene()),
                    Style::new().bold(),
                );
            }
            Some(Message::Notices) if count > 1 => self.draw_first_notice(buffer, line(0)),
            None if count > 1 && document.has_chart() => self.draw_cell(buffer, line(0)),
            _ => {}
        }
    }

    fn draw_warning(&self, buffer: &mut Buffer, line: Rect) {
        let mut warnings = self.context.document.warnings();
        let Some(warning) = warnings.next() else {
            return;
        };
        let fix = match &warning.overriding {
            Some(Override::Drop(_) | Override::Also(_)) => "! leaves out · ",
            Some(Override::Where(_)) => "! picks · ",
            Some(_) => "! switches · ",
            None => "",
        };
        let keys = match warnings.count() {
            0 => format!("{fix}Esc keeps"),
            more => format!("{fix}Esc keeps +{more}"),
        };
        let room = line.width.saturating_sub(text::width(&keys) as u16 + 4);
        put(
            buffer,
            1,
            line.y,
            room,
            &format!("? {}", warning.what()),
            self.context.theme.alert(),
        );
        put(
            buffer,
            room + 3,
            line.y,
            line.width,
            &keys,
            Style::new().bold(),
        );
    }

    /// Draws the weightiest notice on one line, so that it hides none of the chart. Its fix is left
    /// to the full list.
    fn draw_first_notice(&self, buffer: &mut Buffer, line: Rect) {
        let notices = &self.context.document.data().notices;
        let Some(first) = notices.iter().find(|notice| notice.is_news()) else {
            return;
        };
        let count = format!("{} (i)", counted(notices.len(), "notice"));
        let line = put_right(buffer, line, line.width.into(), &[count], Style::new());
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
        let document = self.context.document;
        let Some((row, stream)) = document.cursor.place_in(document.scene()) else {
            return;
        };
        let table = document.scene().real_values();
        let value = table.value(row, stream);
        let is_mean = document
            .data()
            .survey
            .as_ref()
            .is_some_and(|survey| survey.recipe.aggregation == Aggregation::Mean);
        let written = if is_mean {
            table.unit().rounded(value)
        } else {
            table.unit().full(value)
        };
        let height = if self.canvas.scale().is_some() {
            height_in_words(document.cursor.viewport.lines_tall(document.scene(), row))
        } else {
            String::new()
        };
        let room = usize::from(line.width)
            .saturating_sub(text::width(&written) + text::width(&height) + 9)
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
        let mut words = Line::from(vec![
            format!(" » {label}: ").into(),
            written.bold(),
            height.into(),
        ]);
        // The cell's text gets room first, then advice, and then the shares.
        let room = usize::from(line.width).saturating_sub(words.width());
        let line = put_right(buffer, line, room, &self.advice(), Style::new());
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

    /// Returns what to try next, from the fullest form to the shortest. A move that helps comes
    /// before the cause of the excess.
    fn advice(&self) -> Vec<String> {
        let document = self.context.document;
        let scene = document.scene();
        let dimension = self.advisor.dimension;
        let advice = self.advisor.advice().map(|advice| &advice.advice);
        let diagnosis = self.advisor.diagnosis();
        let has_remedy = diagnosis
            .is_some_and(|diagnosis| diagnosis.is_taller_better || diagnosis.remedy.is_some());
        match (advice, diagnosis) {
            (Some(advice), _) if advice.best.is_some() || !has_remedy => {
                hints::best_place(scene, advice, dimension, document.cursor.place(dimension))
            }
            (_, Some(diagnosis)) => hints::cause(scene, diagnosis),
            _ => Vec::new(),
        }
    }

    fn draw_status(&self, buffer: &mut Buffer, line: Rect) {
        let Context {
            document, reader, ..
        } = self.context;
        let scene = document.scene();
        let width = usize::from(line.width);
        let style = Style::new().reversed();
        put(buffer, 0, line.y, line.width, &" ".repeat(width), style);
        let partial = reader
            .progress(document.data())
            .map(|progress| format!("{progress} · "))
            .unwrap_or_default();
        let progress = document.worker().progress();
        // No measures are shown while the chart is not that of the input or of the view.
        let is_behind = progress.is_none() && (document.is_behind() || self.canvas.lacks(scene));
        if let Some(why) = reader.fault().or(is_behind.then_some("drawing…")) {
            let why = why
                .strip_prefix(&format!("{}: ", reader.source.origin.name()))
                .unwrap_or(why);
            put(
                buffer,
                1,
                line.y,
                line.width.saturating_sub(2),
                &format!("{partial}{why}"),
                style.bold(),
            );
            return;
        }
        let tails = match (&progress, &document.change) {
            (Some((_, words)), _) => vec![words.clone()],
            (None, Some(change)) => hints::change(change, scene, self.advisor.least_mismatch()),
            (None, None) => self.canvas.scale().map(status::worth).unwrap_or_default(),
        };
        // If room is short, the excess area is dropped to show the last action. What is proven
        // stays, except that after a move by hand the mismatch matters more.
        let measures = status::measures(scene.solver(), &scene.measures);
        let is_move = document
            .change
            .as_ref()
            .is_some_and(|change| change.moved.is_some())
            && scene.view.claim().goal.is_none();
        let least = if is_move {
            measures.clone()
        } else {
            status::summary_without_area(scene)
        };
        let least = text::width(&least).min(width.saturating_sub(1));
        let wanted = tails
            .iter()
            .map(|tail| text::width(tail) + 4)
            .find(|tail| least + tail <= width);
        let summary = match progress {
            Some((spinner, _)) => format!("{spinner} {partial}{measures} so far"),
            None if !partial.is_empty() => format!("{partial}{measures}"),
            None => status::summary(scene, width.saturating_sub(wanted.unwrap_or(1))),
        };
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

    fn draw_hints(&self, buffer: &mut Buffer, line: Rect) {
        let Context {
            document, reader, ..
        } = self.context;
        let cursor = &document.cursor;
        let mut state = Vec::new();
        if !cursor.marked.is_empty() {
            let verb = if cursor.carried.is_some() {
                "carried"
            } else {
                "marked"
            };
            state.push(format!("{} {verb}", cursor.marked.len()));
        }
        let hidden = document.view().rows.hidden.len() + document.view().streams.hidden.len();
        if hidden > 0 {
            state.push(format!("{hidden} hidden"));
        }
        let rows = cursor.rows.len();
        if let Some(scale) = self.canvas.scale().filter(|scale| scale.rows.len() < rows) {
            state.push(format!(
                "rows {}-{} of {rows}",
                scale.rows.start + 1,
                scale.rows.end
            ));
        } else if rows > 2 * usize::from(document.lines()) {
            state.push(format!("row {} of {rows}", cursor.row + 1));
        }
        let short = state.join(" · ");
        state.push(clip(
            &reader.source.origin.short_name(),
            (usize::from(line.width) / 5).min(40),
        ));

        let data = document.data();
        let has_choices = data.picks.is_some()
            || data
                .survey
                .as_ref()
                .is_some_and(|survey| survey.has_choices());
        let core = CORE_HINTS_WIDTH + if has_choices { " C charts ".len() } else { 0 };
        let room = usize::from(line.width).saturating_sub(core);
        let line = put_right(
            buffer,
            line,
            room,
            &[state.join(" · "), short],
            Style::new(),
        );
        let hints = if cursor.carried.is_some() {
            CARRYING_HINTS
        } else if document.worker().progress().is_some() {
            BUSY_HINTS
        } else if !cursor.marked.is_empty() {
            MARKED_HINTS
        } else {
            HINTS
        };
        let mut hints = hints.to_vec();
        hints.retain(|(commands, _)| has_choices || *commands != [Command::Sheet]);
        put_line(buffer, line, &KEYMAP.hints(&hints, line.width));
    }
}

fn height_in_words(lines: f64) -> String {
    match (10.0 * lines).round() / 10.0 {
        0.0 => " · under 0.1 lines".into(),
        1.0 => " · 1 line".into(),
        lines => format!(" · {lines} lines"),
    }
}

/// Draws a message that ends on this line.
fn draw_message(buffer: &mut Buffer, line: Rect, text: &str, style: Style) {
    let wrapped = panel::wrap(&text::printable(text), line.width.saturating_sub(2));
    let top = (line.y + 1).saturating_sub(wrapped.len().min(MAX_MESSAGE_LINES) as u16);
    for (y, words) in (top..=line.y).zip(wrapped) {
        Clear.render(Rect { y, ..line }, buffer);
        put_line(buffer, Rect { x: 1, y, ..line }, &words.style(style));
    }
}
