//! Quiet lines where one row ends and the next begins.

use ratatui::style::Modifier;

use super::picture::Picture;
use super::raster::Shape;
use super::subject::Subject;

/// Between streams a rule is dotted, with a dot in so many columns.
const DOT_SPACING: u16 = 2;
/// In lines.
const THINNEST_RULED: f64 = 0.75;

impl Picture {
    pub(super) fn rule_rows(&mut self, Subject { layout, hues, theme }: Subject<'_>) {
        let (scale, plot) = (self.scale.clone(), self.scale.plot);
        let is_tall = |row: usize| scale.lines_tall(layout, row) > THINNEST_RULED;
        let is_roomy = 2 * scale.rows.len() <= plot.height.into();
        for line in 0..plot.height {
            // The borders that are nearest to this line's middle or foot.
            let (from, to) = (f64::from(line) + 0.25, f64::from(line) + 1.25);
            let mut rows = scale.row_at(layout, from)..scale.row_at(layout, to);
            let border = rows
                .find(|&row| is_tall(row) || is_tall(row + 1))
                .map(|row| scale.down(layout.top(row + 1)) - f64::from(line));
            // Where rows are too thin to rule off, a label that stands alone has dots to follow.
            let labelled = |line: u16| self.labelled.get(usize::from(line)).copied().flatten();
            let is_lone_label = labelled(line).is_some_and(|row| !is_tall(row))
                && labelled(line + 1).is_none()
                && labelled(line.wrapping_sub(1)).is_none();
            let (stroke, dot) = match border {
                Some(0.75..) => (Some('_'), '.'),
                Some(_) => (Some('─'), '·'),
                None if is_lone_label => (None, '·'),
                None => continue,
            };
            for x in plot.left()..plot.right() {
                let glyph = self.glyphs[self.index(x, plot.y + line)];
                let cell = &mut self.buffer[(x, plot.y + line)];
                match (glyph.fore, stroke) {
                    _ if glyph.shape != Shape::Solid => {}
                    (None, _) if (x - plot.x) % DOT_SPACING == 1 => _ = cell.set_char(dot).set_style(Modifier::DIM),
                    (Some(stream), Some(stroke)) if !theme.uses_patterns() => {
                        _ = cell.set_char(stroke).set_fg(theme.rule_on(hues[stream as usize]))
                    }
                    // A pattern cannot be ruled, but a tall row can spare some of it.
                    (Some(_), Some(_)) if is_roomy && (x - plot.x) % (2 * DOT_SPACING) == 1 => _ = cell.set_char(dot),
                    _ => {}
                }
            }
        }
    }
}
