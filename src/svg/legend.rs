//! Streams' whole names beside their colours.

use std::io::{self, Write};

use super::text::Block;
use super::{LABEL, MARGIN};
use crate::draw::naming::MOST_NAMES;
use crate::draw::palette::Rgb;
use crate::table::Table;

const SWATCH: f64 = 13.0;
const GAP: f64 = 12.0;

pub(super) struct Legend {
    /// Each entry's stream, or `None` for the count of the rest, and its left and top.
    entries: Vec<(Option<usize>, Block, f64, f64)>,
    pub height: f64,
}

impl Legend {
    /// Lays out the legend for `streams`, which have the largest first.
    pub fn new(table: &Table, mut streams: Vec<usize>, width: f64) -> Self {
        let more = streams.drain(MOST_NAMES.min(streams.len())..).count();
        streams.sort_unstable();
        let names = streams
            .into_iter()
            .map(|stream| (Some(stream), table.column_label(stream).to_owned()));
        let mut legend = Self {
            entries: Vec::new(),
            height: 0.0,
        };
        let mut left = 0.0;
        let mut top = 0.0;
        for (stream, name) in names.chain((more > 0).then(|| (None, format!("and {more} smaller"))))
        {
            let block = LABEL.wrap(&name, width - SWATCH - 5.0);
            let size = SWATCH + 5.0 + block.width();
            if left > 0.0 && left + size > width {
                left = 0.0;
                top = legend.height;
            }
            legend.height = legend.height.max(top + block.height() + 3.0);
            legend.entries.push((stream, block, left, top));
            left += size + GAP;
        }
        legend
    }

    pub fn write(&self, out: &mut dyn Write, top: f64, colours: &[Rgb]) -> io::Result<()> {
        for (stream, block, left, down) in &self.entries {
            let x = MARGIN + left;
            let y = top + down + (LABEL.line() - SWATCH) / 2.0;
            if let Some(fill) = stream.map(|stream| colours[stream]) {
                writeln!(
                    out,
                    r#"<rect x="{x:.1}" y="{y:.1}" width="{SWATCH}" height="{SWATCH}" rx="2" fill="{fill}"/>"#
                )?;
            }
            block.write(out, x + SWATCH + 5.0, top + down, "")?;
        }
        Ok(())
    }
}
