//! The values on the cells that have room for them.

use std::io::{self, Write};

use super::plot::Plot;
use super::text::{Block, Font};
use crate::draw::palette::Rgb;

const VALUE: Font = Font {
    size: 12.0,
    is_bold: false,
};
const PADDING: f64 = 3.0;

pub(super) struct Value {
    pub block: Block,
    pub middle: f64,
    pub top: f64,
    /// The stream that the value stands on, unless it stands after its bar.
    stream: Option<usize>,
}

/// Returns the values of the first `shown` streams. One stream is a bar chart, where a short bar
/// has its value after it.
pub(super) fn of(plot: &Plot<'_>, streams: usize) -> Vec<Value> {
    let layout = plot.layout;
    let table = plot.layout.table();
    let value = |(row, stream): (usize, usize)| {
        let left = plot.x(layout.left(row, stream));
        let right = plot.x(layout.right(row, stream));
        let top = plot.y(layout.top(row)) + (plot.row_height(row) - VALUE.line()) / 2.0;
        let [full, short] = table
            .unit()
            .on_cell(table.value(row, stream))
            .map(|text| VALUE.whole(&text));
        if table.columns() == 1 && right + full.width() + 2.0 * PADDING < plot.left + plot.width {
            return Some(Value {
                middle: right + PADDING + full.width() / 2.0,
                block: full,
                top,
                stream: None,
            });
        }
        let block = [full, short]
            .into_iter()
            .find(|block| block.width() + PADDING <= right - left)?;
        Some(Value {
            block,
            middle: left.midpoint(right),
            top,
            stream: Some(stream),
        })
    };
    let rows = (0..table.rows()).filter(|&row| plot.row_height(row) >= VALUE.line());
    let cells = rows.flat_map(|row| (0..streams).map(move |stream| (row, stream)));
    cells
        .filter(|&(row, stream)| table.value(row, stream) > 0.0)
        .filter_map(value)
        .collect()
}

pub(super) fn write(out: &mut dyn Write, values: &[Value], colours: &[Rgb]) -> io::Result<()> {
    values.iter().try_for_each(
        |Value {
             block,
             middle,
             top,
             stream,
         }| {
            let ink = stream
                .map(|stream| format!(r#" fill="{}""#, colours[stream].ink()))
                .unwrap_or_default();
            block.write(
                out,
                *middle,
                *top,
                &format!(r#" text-anchor="middle"{ink} pointer-events="none""#),
            )
        },
    )
}
