//! The line that says what is drawn, and what the picture cannot show.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::put;
use super::scale::Scale;
use crate::layout::Layout;
use crate::support::text::{self, clip, counted, printable, quoted};
use crate::table::Labels;
use crate::time::{self, Calendar, Scope};

/// Time is to scale while the longest stretch for its height is at most this many times the
/// shortest. Months are.
const EVEN: f64 = 1.3;
/// The scale is judged at about this many rows.
const PROBES: usize = 200;

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Heading {
    /// What the areas are, and then each condition, the newest last.
    pub parts: Vec<String>,
    /// The conditions are the path of what has been opened.
    pub is_path: bool,
    /// Which of how many suggestions this is.
    pub suggestion: Option<(usize, usize)>,
    /// How many other columns of numbers could have been drawn.
    pub passed_over: usize,
    /// What gives thin rows more lines, if anything does.
    pub more_lines: Option<MoreLines>,
    /// Whether to say that the rows are sorted by their totals.
    pub is_largest_first: bool,
    /// A printed chart cannot scroll, so it says how many rows it leaves out.
    pub is_printed: bool,
}

/// A key or an option, and what it does for thin rows.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct MoreLines {
    pub key: &'static str,
    pub does: &'static str,
}

impl Heading {
    pub const SHARES: &str = "shares of each row";

    /// Returns the heading cut to fit. The earliest conditions give way first.
    pub fn fitted(&self, room: usize) -> String {
        let joint = if self.is_path { " › " } else { " · " };
        let end = self
            .suggestion
            .map(|(number, count)| format!(" · chart {number} of {count}"))
            .unwrap_or_default();
        let form = |skipped: usize| {
            let parts = self
                .parts
                .iter()
                .take(1)
                .map(String::as_str)
                .chain((skipped > 0).then_some("…"));
            parts
                .chain(self.parts.iter().skip(1 + skipped).map(String::as_str))
                .collect::<Vec<_>>()
                .join(joint)
        };
        let room = room.saturating_sub(text::width(&end));
        let most = self.parts.len().saturating_sub(2);
        let fitting = (0..most)
            .map(form)
            .find(|line| text::width(line) <= room)
            .unwrap_or_else(|| form(most));
        clip(&printable(&fitting), room) + &end
    }

    /// Returns what the picture cannot show, in a full form and in a short one.
    fn remarks(&self, layout: &Layout, scale: &Scale, has_ticks: bool) -> Vec<[String; 2]> {
        let table = layout.table();
        let rows = text::value(table.rows() as f64);
        let (advice, key) = match self.more_lines {
            Some(MoreLines { key, does }) => (format!(": {key} {does}"), format!(" ({key})")),
            None => Default::default(),
        };
        let thin = (0..table.rows())
            .filter(|&row| scale.own_lines(layout, row).is_empty())
            .count();
        let mut remarks = Vec::new();
        if self.passed_over > 0 {
            let columns = counted(self.passed_over, "other number column");
            remarks.push([
                format!("{columns}: C"),
                format!("{} not drawn (C)", counted(self.passed_over, "column")),
            ]);
        }
        if has_ticks || thin == table.rows() {
            remarks.push([format!("{rows} rows{advice}"), format!("{rows} rows{key}")]);
        } else if thin > 0 {
            remarks.push([
                format!("{} too thin to label{advice}", counted(thin, "row")),
                format!("{thin} unlabelled{key}"),
            ]);
        } else if scale.rows.len() < table.rows() && self.is_printed {
            let shown = scale.rows.len();
            remarks.push([
                format!("the first {shown} of {rows} rows{advice}"),
                format!("{shown} of {rows} rows"),
            ]);
        }
        if self.is_largest_first {
            remarks.push(["largest first".into(), "largest first".into()]);
        }
        if let Some(name) = repeated_name(table.column_labels()) {
            remarks.push([
                format!("the input has several streams called {}", quoted(name)),
                format!("{} repeats", quoted(name)),
            ]);
        }
        if let Some(remark) = time_remark(layout) {
            remarks.push([remark.into(), remark.into()]);
        }
        remarks
    }

    /// Returns what is left of the line.
    pub(super) fn draw(
        &self,
        buffer: &mut Buffer,
        line: Rect,
        layout: &Layout,
        scale: &Scale,
        has_ticks: bool,
    ) -> Rect {
        let width = usize::from(line.width).saturating_sub(2);
        let remarks = self.remarks(layout, scale, has_ticks);
        let joined = |count: usize, form: usize| -> String {
            remarks[..count]
                .iter()
                .map(|forms| format!(" · {}", forms[form]))
                .collect()
        };
        // The remarks are shortened first. Then they may cut a long heading, but leave it a third
        // of the line.
        let whole = text::width(&self.fitted(width));
        let forms = (1..=remarks.len())
            .rev()
            .flat_map(|count| [joined(count, 0), joined(count, 1)]);
        let fits_beside =
            |heading: usize| move |form: &String| heading + text::width(form) <= width;
        let beside_whole = forms.clone().take(2).find(fits_beside(whole));
        let remarks = beside_whole
            .or_else(|| forms.clone().find(fits_beside(whole.min(width / 3))))
            .unwrap_or_default();
        let words = self.fitted(width - text::width(&remarks));
        let end = put(
            buffer,
            line.x + 1,
            line.y,
            line.width,
            &words,
            Style::new().bold(),
        );
        let end = put(
            buffer,
            end,
            line.y,
            line.right().saturating_sub(end),
            &remarks,
            Style::new(),
        );
        let x = (end + 3).min(line.right());
        Rect {
            x,
            width: line.right() - x,
            ..line
        }
    }
}

/// Returns what to say where the rows are times in order, but equal heights are not equal stretches
/// of time.
pub(crate) fn time_remark(layout: &Layout) -> Option<&'static str> {
    let table = layout.table();
    let rows = (0..table.row_labels().before_other()).step_by(table.rows().div_ceil(PROBES));
    let moments = rows
        .clone()
        .map(|row| time::parse(table.row_label(row)).filter(|moment| moment.scope != Scope::Week));
    let moments = moments.collect::<Option<Vec<_>>>()?;
    let calendar = Calendar::of(&moments);
    let places: Vec<_> = moments
        .iter()
        .zip(rows)
        .map(|(moment, row)| (calendar.time(moment), layout.top(row)))
        .collect();
    let pace = |pair: &[(jiff::civil::DateTime, f64)]| {
        pair[1].0.duration_since(pair[0].0).as_secs_f64() / (pair[1].1 - pair[0].1)
    };
    let (least, most) = places
        .windows(2)
        .map(pace)
        .fold((f64::INFINITY, f64::NEG_INFINITY), |(least, most), pace| {
            (least.min(pace), most.max(pace))
        });
    let is_uneven = least > 0.0 && most > EVEN * least || most < 0.0 && least < EVEN * most;
    (places.len() > 2 && is_uneven).then_some("time not to scale")
}

/// Returns a name that two of the first streams have.
fn repeated_name(names: &Labels) -> Option<&str> {
    let mut seen = std::collections::HashSet::new();
    names
        .iter()
        .take(PROBES)
        .find(|name| !name.is_empty() && !seen.insert(*name))
}
