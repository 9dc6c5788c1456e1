//! The line that says what is drawn, and what the picture cannot show.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::put;
use super::scale::Scale;
use crate::layout::Layout;
use crate::support::text::{self, clip, printable};
use crate::time::{self, Calendar, Scope};

/// Time is to scale while the longest stretch for its height is at most this many times the shortest. Months are.
const EVEN: f64 = 1.3;
/// The scale is judged at about so many rows.
const PROBES: usize = 200;

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Heading {
    /// What the areas are, and then each condition, the newest last.
    pub parts: Vec<String>,
    /// The conditions are the path of what has been opened.
    pub is_path: bool,
    /// Which of how many suggestions this is.
    pub suggestion: Option<(usize, usize)>,
    /// The key or the option that gives each row a line.
    pub zoom: Option<&'static str>,
}

impl Heading {
    pub const SHARES: &str = "shares of each row";

    /// The earliest conditions give way first.
    pub fn fitted(&self, room: usize) -> String {
        let joint = if self.is_path { " › " } else { " · " };
        let end = self
            .suggestion
            .map(|(number, count)| format!(" · {number} of {count}"))
            .unwrap_or_default();
        let form = |skipped: usize| {
            let parts = self
                .parts
                .iter()
                .take(1)
                .map(String::as_str)
                .chain((skipped > 0).then_some("…"));
            Vec::from_iter(parts.chain(self.parts.iter().skip(1 + skipped).map(String::as_str)))
                .join(joint)
        };
        let (room, most) = (
            room.saturating_sub(text::width(&end)),
            self.parts.len().saturating_sub(2),
        );
        let fitting = (0..most)
            .map(form)
            .find(|line| text::width(line) <= room)
            .unwrap_or_else(|| form(most));
        clip(&printable(&fitting), room) + &end
    }

    /// Gives what is left of the line.
    pub(super) fn draw(
        &self,
        buffer: &mut Buffer,
        line: Rect,
        layout: &Layout,
        scale: &Scale,
    ) -> Rect {
        let width = usize::from(line.width).saturating_sub(2);
        let cure = self.zoom.unwrap_or("more height");
        let rows = text::value(layout.table().rows() as f64);
        let crowding = (scale.rows.len() > scale.plot.height.into()).then(|| {
            [
                format!("{rows} rows: {cure} gives each a line"),
                format!("{rows} rows ({cure})"),
            ]
        });
        let time = time_remark(layout);
        let remarks = |form: usize, time: Option<&str>| {
            String::from_iter(
                crowding
                    .iter()
                    .map(|forms| &*forms[form])
                    .chain(time)
                    .map(|remark| format!(" · {remark}")),
            )
        };
        // The remarks may cut a long heading, but leave it half of the line.
        let own = text::width(&self.fitted(width)).min(width / 2);
        let forms = [remarks(0, time), remarks(1, time), remarks(1, None)];
        let remarks = forms
            .into_iter()
            .find(|form| own + text::width(form) <= width)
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
        let end = (put(
            buffer,
            end,
            line.y,
            line.right().saturating_sub(end),
            &remarks,
            Style::new(),
        ) + 3)
            .min(line.right());
        Rect {
            x: end,
            width: line.right() - end,
            ..line
        }
    }
}

/// What to say where the rows are times in order, but equal heights are not equal stretches of time.
pub(crate) fn time_remark(layout: &Layout) -> Option<&'static str> {
    let table = layout.table();
    let rows = (0..table.row_labels().before_other()).step_by(table.rows().div_ceil(PROBES));
    let moments = rows
        .clone()
        .map(|row| time::parse(table.row_label(row)).filter(|it| it.scope != Scope::Week));
    let moments = moments.collect::<Option<Vec<_>>>()?;
    let calendar = Calendar::of(&moments);
    let places = Vec::from_iter(
        moments
            .iter()
            .zip(rows)
            .map(|(moment, row)| (calendar.time(moment), layout.top(row))),
    );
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
