//! The chart as a 16:9 SVG with labels, a legend, and a tooltip for each cell.

use std::io::{self, Write};

use crate::draw::{Theme, status};
use crate::layout::{Layout, Seam};
use crate::text;
use crate::view::Scene;

const WIDTH: f64 = 1280.0;
const HEIGHT: f64 = 720.0;
const MARGIN: f64 = 28.0;
const FONT_SIZE: f64 = 15.0;
/// A generous guess at the width of a terminal column's worth of text, since fonts vary.
const LETTER: f64 = 0.6 * FONT_SIZE;
const LINE: f64 = 22.0;
const MAX_LABEL: usize = 32;
const MAX_LEGEND_LINES: usize = 8;
const INK: &str = "#222222";

fn escaped(text: &str) -> String {
    text::printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// The layout's place on the page.
struct Plot<'a> {
    layout: &'a Layout,
    left: f64,
    top: f64,
    width: f64,
    height: f64,
}

impl Plot<'_> {
    fn x(&self, x: f64) -> f64 {
        self.left + x / self.layout.width() * self.width
    }

    fn y(&self, y: f64) -> f64 {
        self.top + y / self.layout.height() * self.height
    }

    fn middle(&self, row: usize) -> f64 {
        self.y(self.layout.top(row).midpoint(self.layout.top(row + 1)))
    }

    fn row_height(&self, row: usize) -> f64 {
        self.layout.heights()[row] / self.layout.height() * self.height
    }
}

pub(super) fn write(out: &mut dyn Write, scene: &Scene, theme: &Theme, smooth: bool) -> io::Result<()> {
    let (layout, table) = (scene.layout(), scene.layout().table());
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" viewBox="0 0 {WIDTH} {HEIGHT}" font-family="Helvetica, Arial, sans-serif" font-size="{FONT_SIZE}" fill="{INK}">"#
    )?;
    writeln!(out, r##"<rect width="{WIDTH}" height="{HEIGHT}" fill="#ffffff"/>"##)?;
    let top = write_legend(out, scene, theme)? + LINE;
    let label_width = table.row_labels().iter().map(text::width).max().unwrap_or(0).min(MAX_LABEL) as f64 * LETTER;
    let left = MARGIN + label_width + 10.0;
    let plot = Plot { layout, left, top, width: WIDTH - MARGIN - left, height: HEIGHT - MARGIN - LINE - top };
    write_cells(out, &plot, scene, theme, smooth)?;
    write_rows(out, &plot)?;
    write_names(out, &plot, scene, theme)?;
    let mut splits = Vec::new();
    layout.for_each_split(0..table.rows(), |row, stream| splits.push((row, stream)));
    for (row, stream) in splits {
        let (from, to) = (
            layout.right(row, stream).min(layout.right(row + 1, stream)),
            layout.left(row, stream).max(layout.left(row + 1, stream)),
        );
        let (from, to, y) = (plot.x(from), plot.x(to), plot.y(layout.top(row + 1)));
        let name = escaped(table.column_label(stream));
        writeln!(
            out,
            r#"<path d="M{from:.2} {y:.2}H{to:.2}" stroke="{INK}" stroke-width="2" stroke-dasharray="3 2"><title>{name} splits here</title></path>"#
        )?;
    }
    let caption = escaped(&status::summary(scene, usize::MAX));
    writeln!(
        out,
        r##"<text x="{}" y="{}" text-anchor="end" font-size="13" fill="#666666">{caption}</text>"##,
        WIDTH - MARGIN,
        HEIGHT - MARGIN
    )?;
    writeln!(out, "</svg>")
}

/// Gives the baseline of its last line.
fn write_legend(out: &mut dyn Write, scene: &Scene, theme: &Theme) -> io::Result<f64> {
    let (mut x, mut line) = (MARGIN, 0);
    let baseline = |line: usize| MARGIN + 10.0 + line as f64 * LINE;
    for (stream, name) in scene.layout().table().column_labels().iter().enumerate() {
        let name = text::clip(name, MAX_LABEL);
        let width = 34.0 + text::width(&name) as f64 * LETTER;
        if x + width > WIDTH - MARGIN {
            (x, line) = (MARGIN, line + 1);
        }
        let y = baseline(line);
        if line == MAX_LEGEND_LINES {
            writeln!(out, r#"<text x="{x}" y="{y}">and {} more</text>"#, scene.streams.len() - stream)?;
            break;
        }
        writeln!(
            out,
            r#"<rect x="{x}" y="{}" width="14" height="14" rx="2" fill="{}"/>"#,
            y - 12.0,
            theme.rgb(scene.streams[stream])
        )?;
        writeln!(out, r#"<text x="{}" y="{y}">{}</text>"#, x + 20.0, escaped(&name))?;
        x += width;
    }
    Ok(baseline(line))
}

fn write_cells(out: &mut dyn Write, plot: &Plot<'_>, scene: &Scene, theme: &Theme, smooth: bool) -> io::Result<()> {
    let (layout, table) = (plot.layout, plot.layout.table());
    let mut above: Option<Seam> = None;
    for row in 0..table.rows() {
        let below = (smooth && row + 1 < table.rows()).then(|| Seam::below(layout, row));
        for (stream, value) in table.row(row).enumerate() {
            // A smooth stream tapers into a zero cell.
            let tapers = smooth
                && [row.wrapping_sub(1), row + 1]
                    .iter()
                    .any(|&other| other < table.rows() && table.value(other, stream) > 0.0);
            if value == 0.0 && !tapers {
                continue;
            }
            let (label, name) = (escaped(table.row_label(row)), escaped(table.column_label(stream)));
            let title = format!("<title>{label}, {name}: {}</title>", text::value(value));
            let fill = theme.rgb(scene.streams[stream]);
            if smooth {
                writeln!(
                    out,
                    r#"<path d="{}" fill="{fill}">{title}</path>"#,
                    outline(plot, row, stream, [&above, &below])
                )?;
            } else {
                let (x, y, height) = (plot.x(layout.left(row, stream)), plot.y(layout.top(row)), plot.row_height(row));
                let width = plot.x(layout.right(row, stream)) - x;
                writeln!(
                    out,
                    r#"<rect x="{x:.3}" y="{y:.4}" width="{width:.3}" height="{height:.4}" fill="{fill}">{title}</rect>"#
                )?;
            }
        }
        above = below;
    }
    Ok(())
}

/// A cell whose sides each follow half of the S-curve into the row above and the row below.
fn outline(plot: &Plot<'_>, row: usize, stream: usize, seams: [&Option<Seam>; 2]) -> String {
    let layout = plot.layout;
    // The control points of half of the curve, from the row boundary to the cell's own side.
    let half = |is_right: bool, end: usize| {
        let own = if is_right { layout.right(row, stream) } else { layout.left(row, stream) };
        let (shift, reach) = seams[end].as_ref().map_or((0.0, 0.0), |seam| {
            let side = if is_right { seam.sides(stream).1 } else { seam.sides(stream).0 };
            (if side.square { 0.0 } else { side.at(0.5) - own }, if end == 0 { seam.reach } else { -seam.reach })
        });
        [(1.0, 0.0), (0.5, 1.0 / 3.0), (0.0, 2.0 / 3.0), (0.0, 1.0)].map(|(across, down)| {
            format!("{:.2} {:.3}", plot.x(own + across * shift), plot.y(layout.top(row + end) + down * reach))
        })
    };
    let curves = [(false, 0, false), (false, 1, true), (true, 1, false), (true, 0, true)].map(
        |(is_right, end, is_backwards)| {
            let mut points = half(is_right, end);
            if is_backwards {
                points.reverse();
            }
            format!("{}C{}", points[0], points[1..].join(" "))
        },
    );
    format!("M{}Z", curves.join("L"))
}

/// Labels, thinned out where they would overlap, and a faint line between rows that have room.
fn write_rows(out: &mut dyn Write, plot: &Plot<'_>) -> io::Result<()> {
    let mut last_label = f64::NEG_INFINITY;
    for (row, label) in plot.layout.table().row_labels().iter().enumerate() {
        if plot.middle(row) - last_label >= FONT_SIZE + 1.0 {
            last_label = plot.middle(row);
            let (x, y, label) =
                (plot.left - 10.0, last_label + 0.35 * FONT_SIZE, escaped(&text::clip(label, MAX_LABEL)));
            writeln!(out, r#"<text x="{x}" y="{y:.1}" text-anchor="end">{label}</text>"#)?;
        }
        if row > 0 && plot.row_height(row).max(plot.row_height(row - 1)) >= 8.0 {
            let (x, y, width) = (plot.left, plot.y(plot.layout.top(row)), plot.width);
            writeln!(
                out,
                r##"<path d="M{x} {y:.2}h{width}" stroke="#e4e4e4" stroke-opacity="0.7" pointer-events="none"/>"##
            )?;
        }
    }
    Ok(())
}

/// Each stream's name on its widest cell that has room for it.
fn write_names(out: &mut dyn Write, plot: &Plot<'_>, scene: &Scene, theme: &Theme) -> io::Result<()> {
    let layout = plot.layout;
    for (stream, name) in layout.table().column_labels().iter().enumerate() {
        let width = |row: usize| plot.x(layout.right(row, stream)) - plot.x(layout.left(row, stream));
        let tall_rows = (0..layout.table().rows()).filter(|&row| plot.row_height(row) >= FONT_SIZE + 2.0);
        let widest = tall_rows.max_by(|&a, &b| width(a).total_cmp(&width(b)));
        if let Some(row) = widest.filter(|&row| width(row) >= (text::width(name) + 1) as f64 * LETTER) {
            let (x, y) = (plot.x(layout.centre(row, stream)), plot.middle(row) + 0.35 * FONT_SIZE);
            let ink = if theme.rgb(scene.streams[stream]).is_light() { "#000000" } else { "#ffffff" };
            writeln!(
                out,
                r#"<text x="{x:.1}" y="{y:.1}" text-anchor="middle" fill="{ink}" pointer-events="none">{}</text>"#,
                escaped(name)
            )?;
        }
    }
    Ok(())
}
