//! The margin left of the plot: the rows' labels, and signs for the rows that are too thin to have
//! one.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::labels::{self, Label};
use super::names::{self, SharedWords};
use super::put;
use super::scale::Scale;
use crate::layout::Layout;
use crate::support::text;

/// With more labels than this, none is shortened by what they share.
const MAX_CUT_LABELS: usize = 5000;
/// Beside a line that holds rows with no label.
const THIN_ROWS: &str = "┊";
/// The sign after a label that is a place on an axis, and not the name of the line's row.
const TICK: &str = "┤";

#[derive(Default)]
pub(super) struct Margin {
    /// The margin's area. Its first column is for the selection's pointer, and its last for signs.
    pub area: Rect,
    /// What stands beside each line of the plot.
    pub by_line: Vec<Option<Label>>,
    /// The date that all the labels share, if it stands above them.
    pub date: Option<String>,
    /// What all the labels end in, if they are times.
    repeated_end: String,
    /// What the labels share, if they are too long for the margin.
    shared: SharedWords,
}

impl Margin {
    /// Returns a margin as wide as the labels need in `area`. It has no lines until `fit` gives it
    /// some.
    pub fn new(layout: &Layout, area: Rect, has_line_above: bool) -> Self {
        let labels = layout.table().row_labels();
        let date = labels::shared_date(labels)
            .filter(|date| has_line_above && 4 * date.len() <= area.width.into());
        let mut margin = Self {
            date: date.map(String::from),
            repeated_end: labels::repeated_end(labels).into(),
            ..Self::default()
        };
        let most = usize::from(area.width / 4).min(40);
        let mut width = margin.widest(layout, most).max(date.map_or(0, text::width));
        if width > most && date.is_none() && labels.len() <= MAX_CUT_LABELS {
            // Sorting keeps the margin as it is while rows move.
            let mut sorted: Vec<&str> = labels.iter().collect();
            sorted.sort_unstable();
            margin.shared =
                SharedWords::among(sorted.iter().copied().step_by(sorted.len().div_ceil(60)));
            width = margin.widest(layout, most);
        }
        margin.area = Rect {
            width: width.min(most) as u16 + 2,
            ..area
        };
        margin
    }

    /// Returns the width of the widest label as it is written, or any width above `most`.
    fn widest(&self, layout: &Layout, most: usize) -> usize {
        let date_bytes = self.date.as_ref().map_or(0, |date| date.len() + 1);
        let mut widest = 0;
        for label in layout.table().row_labels().iter() {
            let label = &self.without_end(label)[date_bytes..];
            // No label is wider than its bytes, which spares measuring most of them.
            if label.len() > widest && widest <= most {
                widest = widest.max(text::width(&self.shared.cut_from(label)));
            }
        }
        widest
    }

    fn without_end<'a>(&self, label: &'a str) -> &'a str {
        if self.repeated_end.is_empty() {
            label
        } else {
            label.strip_suffix(&self.repeated_end).unwrap_or(label)
        }
    }

    pub fn fit(&mut self, layout: &Layout, scale: &Scale) {
        self.area.y = scale.plot.y;
        self.area.height = scale.plot.height;
        self.by_line = labels::by_line(layout, scale);
    }

    /// Returns the row that is named beside a line of the screen, unless that is a tick.
    pub fn row_on(&self, y: u16) -> Option<usize> {
        match self.by_line.get(usize::from(y - self.area.y))? {
            Some(Label::Own(row)) => Some(*row),
            _ => None,
        }
    }

    pub fn has_ticks(&self) -> bool {
        self.by_line
            .iter()
            .any(|label| matches!(label, Some(Label::Tick(_))))
    }

    fn room(&self) -> usize {
        self.area.width.saturating_sub(2).into()
    }

    /// Returns the labels of these rows as they are written, one under the other.
    fn texts(&self, layout: &Layout, rows: &[usize], room: usize) -> Vec<String> {
        let whole = rows
            .iter()
            .map(|&row| self.without_end(layout.table().row_label(row)));
        let short = labels::without_repeats(whole, self.date.as_deref());
        let short: Vec<String> = short
            .into_iter()
            .map(|label| self.shared.cut_from(label))
            .collect();
        names::clipped(&short, room)
    }

    fn labelled_rows(&self) -> Vec<usize> {
        self.by_line
            .iter()
            .flatten()
            .map(|label| label.row())
            .collect()
    }

    /// Writes text against the plot, in place of whatever label the line has.
    fn write(&self, buffer: &mut Buffer, y: u16, text: &str, style: Style) {
        let indent = " ".repeat((self.room() + 1).saturating_sub(text::width(text)));
        put(
            buffer,
            self.area.x,
            y,
            self.area.width.saturating_sub(1),
            &format!("{indent}{text}"),
            style,
        );
    }

    /// Writes a sign between the label and the plot.
    pub fn sign(&self, buffer: &mut Buffer, y: u16, sign: &str, style: Style) {
        if self.area.width > 0 {
            put(buffer, self.area.right() - 1, y, 1, sign, style);
        }
    }

    pub fn draw(&self, buffer: &mut Buffer, layout: &Layout, scale: &Scale) {
        let mut texts = self
            .texts(layout, &self.labelled_rows(), self.room())
            .into_iter();
        let has_ticks = self.has_ticks();
        for (line, label) in (0..).zip(&self.by_line) {
            let y = self.area.y + line;
            if let Some(text) = label.and_then(|_| texts.next()) {
                self.write(buffer, y, &text, Style::new());
            }
            let is_thin = |row: usize| {
                scale.own_lines(layout, row).is_empty() && scale.line_near(layout, row) == Some(y)
            };
            if matches!(label, Some(Label::Tick(_))) {
                self.sign(buffer, y, TICK, Style::new().dim());
            } else if has_ticks && label.is_none() && scale.rows_on(layout, line.into()).len() > 1 {
                self.sign(buffer, y, "│", Style::new().dim());
            } else if scale.rows_on(layout, line.into()).any(is_thin) {
                self.sign(buffer, y, THIN_ROWS, Style::new().dim());
            }
        }
    }

    /// Underlines the line that ends nearest to the row's top. Its blanks become strokes, so that
    /// the rule shows in plain text too.
    pub fn rule_above(&self, buffer: &mut Buffer, layout: &Layout, scale: &Scale, row: usize) {
        let line = scale.down(layout.top(row)).round() - 1.0;
        if !(0.0..f64::from(self.area.height)).contains(&line) {
            return;
        }
        let y = self.area.y + line as u16;
        let blanks = (self.area.left()..self.area.right())
            .take_while(|&x| buffer[(x, y)].symbol() == " ")
            .count() as u16;
        for x in self.area.left()..self.area.right() {
            let cell = &mut buffer[(x, y)];
            if x < self.area.x + blanks || x + 1 == self.area.right() && cell.symbol() == " " {
                cell.set_char('_');
            } else {
                cell.set_style(Style::new().underlined());
            }
        }
    }

    /// Points at a row's label. A row that is too thin for one is named after a `~`, or only
    /// pointed to if its line is another row's.
    pub fn select(&self, buffer: &mut Buffer, layout: &Layout, scale: &Scale, row: usize) {
        let Some(y) = scale.line_near(layout, row) else {
            return;
        };
        let bold = Style::new().bold();
        let mut rows = self.labelled_rows();
        let place = rows.partition_point(|&other| other < row);
        if rows.get(place) != Some(&row) {
            rows.insert(place, row);
        }
        match scale.owner(layout, y - self.area.y) {
            Some(owner) if owner == row => {
                if let Some(line) = self
                    .by_line
                    .iter()
                    .position(|label| *label == Some(Label::Tick(row)))
                {
                    self.write(buffer, self.area.y + line as u16, "", Style::new());
                }
                self.write(
                    buffer,
                    y,
                    &format!("▸{}", self.texts(layout, &rows, self.room())[place]),
                    bold,
                );
            }
            Some(_) => self.sign(buffer, y, "▸", bold),
            None => {
                let name = &self.texts(layout, &rows, self.room())[place];
                self.write(buffer, y, &format!("~{name}"), bold);
                self.sign(buffer, y, "▸", bold);
            }
        }
    }
}
