//! The data panel on the screen, under the chart that it changes.

use ratatui::buffer::Buffer;

use ratatui::style::{Style, Stylize};
use ratatui::text::Line;

use super::Context;
use super::data_panel::PanelCommand::{self, *};
use super::data_panel::{DataPanel, KEYMAP, Prompt, ValueList};
use crate::app::areas;
use crate::draw::{names, panel, put, put_line};
use crate::input::{Cut, Survey};
use crate::support::text::{self, clip, counted, padded};

const MOST_LINES: u16 = 16;
const OPTION_LINES: u16 = 2;

pub(super) fn lines_wanted(survey: &Survey) -> u16 {
    survey.header.width().clamp(5, MOST_LINES.into()) as u16 + 1 + OPTION_LINES
}

impl DataPanel {
    pub(super) fn hint_line(&self, has_tables: bool, room: u16) -> Line<'static> {
        let columns: &[(&[PanelCommand], &str)] = &[
            (&[Rows], "rows"),
            (&[Streams], "streams"),
            (&[Value], "value"),
            (&[Filter], "filter"),
            (&[Search], "find"),
            (&[Period(1), Period(-1)], "period"),
            (&[Bands], "bands"),
            (&[Aggregation], "mean"),
            (&[Top(1), Top(-1)], "top"),
        ];
        let tables: &[(&[PanelCommand], &str)] = if has_tables {
            &[(&[Table(1)], "table")]
        } else {
            &[]
        };
        let rest: &[(&[PanelCommand], &str)] = &[
            (&[Undo], "undo"),
            (&[Split], "split"),
            (&[Question], "question"),
            (&[Transpose], "swap"),
            (&[Gaps], "gaps"),
            (&[Last], "last"),
            (&[Shares], "shares"),
            (&[Merge], "merge"),
            (&[Negative], "negatives"),
            (&[TopRows(1), TopRows(-1)], "top rows"),
            (&[Close], "back"),
        ];
        if let Some((asked, input)) = &self.prompt {
            let label = match asked {
                Prompt::Name(old) => &format!("New name for {}:", text::quoted(old)),
                Prompt::Column(_) => "Find a column:",
                Prompt::Value => "Search:",
            };
            return input.line(label, room);
        }
        match &self.values {
            Some(_) => KEYMAP.hints(
                &[
                    (&[Toggle], "keep or drop"),
                    (&[Only], "only this"),
                    (&[All], "all"),
                    (&[Search], "search"),
                    (&[Merge], "merge"),
                    (&[Undo], "undo"),
                    (&[Close], "back"),
                ],
                room,
            ),
            None => KEYMAP.hints(&[columns, tables, rest].concat(), room),
        }
    }

    pub(super) fn draw_list(&self, context: Context<'_>, buffer: &mut Buffer) {
        let data = context.document.data();
        let Some(survey) = &data.survey else { return };
        let area = areas::split_above_bars(buffer.area, self.lines).1;
        let column = self.column.min(survey.header.width() - 1);
        let room = usize::from(area.height.saturating_sub(1 + OPTION_LINES));
        let (title, selected, entries) = match &self.values {
            Some(values) => value_lines(survey, column, values, room),
            None => column_lines(survey, column, room, area.width),
        };
        let rule = "─".repeat(usize::from(area.width).saturating_sub(text::width(&title) + 3));
        let mut lines = vec![Line::raw(format!("─ {title} {rule}")).bold()];
        for (place, entry) in entries.into_iter().enumerate() {
            lines.push(if place == selected {
                Line::raw(padded(&format!("▸{entry}"), area.width.into()))
                    .bold()
                    .reversed()
            } else {
                Line::raw(format!(" {entry}"))
            });
        }
        for (place, line) in area.rows().zip(&lines) {
            put_line(buffer, place, line);
        }

        let shares = if context.document.view().settings.shares {
            " --shares"
        } else {
            ""
        };
        let (foot, style) = match context.reader.why_locked(data) {
            Some(reason) => (
                format!("The chart cannot change: {reason}."),
                context.theme.alert(),
            ),
            None => (data.arguments() + shares, Style::new()),
        };
        let wrapped = panel::wrap(&foot, area.width.saturating_sub(3));
        for (place, (index, line)) in area.rows().skip(room + 1).zip(wrapped.iter().enumerate()) {
            let more = if index + 1 == usize::from(OPTION_LINES) && wrapped.len() > index + 1 {
                "…"
            } else {
                ""
            };
            put(
                buffer,
                1,
                place.y,
                area.width,
                &format!("{line}{more}"),
                style,
            );
        }
    }
}

/// Returns the places that are in sight.
fn window(selected: usize, count: usize, room: usize) -> std::ops::Range<usize> {
    let top = selected
        .saturating_sub(room / 2)
        .min(count.saturating_sub(room));
    top..count.min(top + room)
}

/// Returns a title, which entry is selected, and the entries.
fn column_lines(
    survey: &Survey,
    selected: usize,
    room: usize,
    width: u16,
) -> (String, usize, Vec<String>) {
    let header = &survey.header;
    let recipe = &survey.recipe;
    let shown = window(selected, survey.header.width(), room);
    let name_width = (0..header.width().min(400))
        .map(|column| text::width(&header.name(column)))
        .max()
        .unwrap_or(0)
        .min(usize::from(width) / 4);
    let all = (0..header.width())
        .map(|column| header.name(column))
        .collect();
    let entry = |column: usize| {
        let is_filtered = recipe.filters.iter().any(|filter| filter.column == column);
        let cut = match recipe.cut(column) {
            Cut::Whole => String::new(),
            Cut::Period(step) => format!(" by {}", step.name()),
            Cut::Bands(_) => " in bands".into(),
            Cut::List(_) => " split".into(),
        };
        let role = format!(
            "{}{cut}{}",
            recipe.role(column),
            if is_filtered { " (some)" } else { "" }
        );
        format!(
            "{}  {:10} {:16} {}",
            padded(&names::told_apart(&all, column, name_width), name_width),
            survey.roles[column].name(),
            role.trim(),
            survey.examples(column)
        )
    };
    let table = match survey.tables.len() {
        1 => String::new(),
        count => format!(
            " · table {} of {count}, {}",
            survey.table + 1,
            clip(&survey.tables[survey.table], 24)
        ),
    };
    let counting = if recipe.values.is_empty() {
        " · counting records"
    } else {
        ""
    };
    (
        format!(
            "Column {} of {}{table}{counting}",
            selected + 1,
            header.width()
        ),
        selected - shown.start,
        shown.map(entry).collect(),
    )
}

fn value_lines(
    survey: &Survey,
    column: usize,
    values: &ValueList,
    room: usize,
) -> (String, usize, Vec<String>) {
    let matching = values.matching();
    let keeps = survey.keeps(&survey.recipe.filters, column);
    let shown = window(values.selected, matching.len(), room);
    let near: Vec<_> = matching[shown.clone()]
        .iter()
        .map(|(value, _)| value.clone())
        .collect();
    let entry = |(value, count): &&(String, usize)| {
        let mark = if keeps(value) { 'x' } else { ' ' };
        format!(
            "[{mark}] {} {}",
            padded(
                &names::clipped_among(if value.is_empty() { "(blank)" } else { value }, &near, 40),
                40
            ),
            counted(*count, "record")
        )
    };
    let among = if survey.is_sample_whole {
        ""
    } else {
        " in the first records"
    };
    let found = if values.query.is_empty() {
        String::new()
    } else {
        format!(" with {}", text::quoted(&values.query))
    };
    let title = format!(
        "{}: {}{found}{among}",
        clip(&survey.header.name(column), 24),
        counted(matching.len(), "value")
    );
    (
        title,
        values.selected - shown.start,
        matching[shown].iter().map(entry).collect(),
    )
}
