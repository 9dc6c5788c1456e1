//! Quiet lines where one row ends and the next begins.

use ratatui::style::Modifier;

use super::picture::Picture;
use super::raster::Shape;
use super::subject::Subject;

/// Between streams a rule is dotted, with a dot in this many columns.
const DOT_SPACING: u16 = 2;
/// The eye crosses a gap of fewer columns without dots.
const WIDE_GAP: usize = 8;
/// The least height, in lines, of a row that gets a rule.
const THINNEST_RULED: f64 = 0.75;

impl Picture {
    pub(super) fn rule_rows(
        &mut self,
        Subject {
            layout,
            hues,
            theme,
        }: Subject<'_>,
    ) {
        let scale = self.scale.clone();
        let plot = self.scale.plot;
        let is_tall = |row: usize| scale.lines_tall(layout, row) > THINNEST_RULED;

        for line in 0..plot.height {
            // The borders that are nearest to this line's middle or foot.
            let to = f64::from(line) + 1.25;
            let from = f64::from(line) + 0.25;
            let mut rows = scale.row_at(layout, from)..scale.row_at(layout, to);
            let border = rows
                .find(|&row| is_tall(row) || is_tall(row + 1))
                .map(|row| scale.down(layout.top(row + 1)) - f64::from(line));
            // Where rows are too thin to rule off, a label that stands alone has dots to follow.
            let labelled = |line: u16| {
                self.margin
                    .by_line
                    .get(usize::from(line))
                    .copied()
                    .flatten()
            };
            let is_lone_label = labelled(line).is_some_and(|label| !is_tall(label.row()))
                && labelled(line + 1).is_none()
                && labelled(line.wrapping_sub(1)).is_none();
            let (stroke, dot) = match border {
                Some(0.75..) => (Some('_'), '.'),
                Some(_) => (Some('─'), '·'),
                None if is_lone_label => (None, '·'),
                None => continue,
            };
            let y = plot.y + line;
            let mut x = plot.x;
            let glyphs = &self.glyphs[self.index(plot.x, y)..][..plot.width.into()];
            for run in glyphs.chunk_by(|a, b| a == b) {
                let columns = x..x + run.len() as u16;
                x = columns.end;
                match (run[0].fore, stroke) {
                    _ if run[0].shape != Shape::Solid => {}
                    // Dots lead to a stream, so there are none after the last.
                    (None, _) if run.len() >= WIDE_GAP && x < plot.right() => {
                        for x in columns.filter(|x| (x - plot.x) % DOT_SPACING == 1) {
                            self.buffer[(x, y)].set_char(dot).set_style(Modifier::DIM);
                        }
                    }
                    (Some(stream), Some(stroke)) if !theme.uses_patterns() => {
                        let colour = theme.rule_on(hues[stream as usize]);
                        for x in columns {
                            self.buffer[(x, y)].set_char(stroke).set_fg(colour);
                        }
                    }
                    _ => {}
                }
            }
        }
    }
}
