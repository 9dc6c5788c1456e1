//! The streams: cell by cell with tooltips, or as finely as the page can show.

use std::fmt::Write as _;
use std::io::{self, Write};

use ratatui::layout::Rect;

use super::plot::Plot;
use super::text::escaped;
use crate::draw::Scale;
use crate::draw::palette::Rgb;
use crate::draw::raster::strips::{self, Cutting, Strips};
use crate::layout::Seam;

/// Up to this many cells are always drawn singly, and up to this many more if each row can be seen.
const FEW_CELLS: usize = 12_000;
const MOST_CELLS: usize = 100_000;
/// A row of fewer pixels would fade if its cells were painted singly.
const THINNEST_SINGLE: f64 = 3.0;
/// A picture of strips has at most about this many rectangles.
const MOST_PATCHES: usize = 120_000;

/// Writes the streams from the left that `colours` has a colour for.
pub(super) fn write(
    out: &mut dyn Write,
    plot: &Plot<'_>,
    colours: &[Rgb],
    smooth: bool,
) -> io::Result<()> {
    let table = plot.layout.table();
    let can_be_seen = table.rows() as f64 <= plot.height
        && table.columns() as f64 <= plot.width
        && table.cells() <= MOST_CELLS;
    if table.cells() <= FEW_CELLS || can_be_seen {
        write_cells(out, plot, colours, smooth)
    } else {
        write_strips(out, plot, colours)
    }
}

/// Writes the rows as strips. Rows that share a pixel are summed, which keeps each stream's area.
fn write_strips(out: &mut dyn Write, plot: &Plot<'_>, colours: &[Rgb]) -> io::Result<()> {
    let layout = plot.layout;
    let table = plot.layout.table();
    let pixels = Rect::new(0, 0, plot.width as u16, plot.height as u16);
    let across = plot.width / f64::from(pixels.width);
    let down = plot.height / f64::from(pixels.height);
    let scale = Scale::new(pixels, layout, 0..table.rows(), layout.width());
    let Strips { strips, .. } =
        Strips::of(layout, &scale, colours.len(), Cutting::ByRowInWholeLines);
    let mut paths = vec![String::new(); table.columns()];
    let mut top = plot.top;
    let most = (MOST_PATCHES / strips.len()).min(pixels.width.into());
    for strip in strips {
        let patches = if strip.patches.len() > most {
            strips::thinned(
                &strip.patches,
                f64::from(pixels.width) / most as f64,
                |patch| patch.width,
            )
        } else {
            strip.patches
        };
        for patch in patches {
            let left = plot.left + across * (patch.centre - patch.width / 2.0);
            let width = across * patch.width;
            let height = down * strip.height;
            let _ = write!(
                paths[patch.stream as usize],
                "M{left:.1} {top:.1}h{width:.2}v{height:.1}h-{width:.2}z"
            );
        }
        top += down * strip.height;
    }
    for (stream, path) in paths
        .iter()
        .enumerate()
        .filter(|(_, path)| !path.is_empty())
    {
        let fill = colours[stream];
        let name = escaped(table.column_label(stream));
        writeln!(
            out,
            r#"<path d="{path}" fill="{fill}"><title>{name}: {}</title></path>"#,
            table.unit().full(table.column_sum(stream))
        )?;
    }
    Ok(())
}

fn write_cells(
    out: &mut dyn Write,
    plot: &Plot<'_>,
    colours: &[Rgb],
    smooth: bool,
) -> io::Result<()> {
    let layout = plot.layout;
    let table = layout.table();
    let mut above: Option<Seam> = None;
    // Shapes that share a pixel each cover only part of it, and the page shows through. So a
    // stream's thin cells are painted as one shape, and their own shapes only carry the tooltips.
    let mut thin_cells = vec![String::new(); colours.len()];
    for row in 0..table.rows() {
        let below = (smooth && row + 1 < table.rows()).then(|| Seam::below(layout, row));
        let y = plot.y(layout.top(row));
        let height = plot.row_height(row);
        let is_thin = height < THINNEST_SINGLE;
        for (stream, value) in table
            .row(row)
            .enumerate()
            .take(colours.len())
            .filter(|(_, value)| *value > 0.0)
        {
            let label = escaped(table.row_label(row));
            let name = escaped(table.column_label(stream));
            let title = format!(
                "<title>{label}, {name}: {}</title>",
                table.unit().full(value)
            );
            let fill = format!(
                r#"fill="{}"{}"#,
                colours[stream],
                if is_thin { r#" fill-opacity="0""# } else { "" }
            );
            let x = plot.x(layout.left(row, stream));
            let width = plot.x(layout.right(row, stream)) - x;
            let shape = if smooth {
                let shape = outline(plot, row, stream, [&above, &below]);
                writeln!(out, r#"<path d="{shape}" {fill}>{title}</path>"#)?;
                shape
            } else {
                writeln!(
                    out,
                    r#"<rect x="{x:.3}" y="{y:.4}" width="{width:.3}" height="{height:.4}" {fill}>{title}</rect>"#
                )?;
                format!("M{x:.3} {y:.4}h{width:.3}v{height:.4}h-{width:.3}z")
            };
            if is_thin {
                thin_cells[stream] += &shape;
            }
        }
        above = below;
    }
    for (shape, fill) in thin_cells
        .iter()
        .zip(colours)
        .filter(|(shape, _)| !shape.is_empty())
    {
        writeln!(
            out,
            r#"<path d="{shape}" fill="{fill}" pointer-events="none"/>"#
        )?;
    }
    Ok(())
}

/// Returns a cell whose sides each follow half of the S-curve into the row above and the row below.
fn outline(plot: &Plot<'_>, row: usize, stream: usize, seams: [&Option<Seam>; 2]) -> String {
    let layout = plot.layout;
    // The control points of half of the curve, from the row boundary to the cell's own side.
    let half = |is_right: bool, end: usize| {
        let own = if is_right {
            layout.right(row, stream)
        } else {
            layout.left(row, stream)
        };
        let (shift, reach) = seams[end].as_ref().map_or((0.0, 0.0), |seam| {
            let side = if is_right {
                seam.sides(stream).1
            } else {
                seam.sides(stream).0
            };
            (
                if side.square { 0.0 } else { side.at(0.5) - own },
                if end == 0 { seam.reach } else { -seam.reach },
            )
        });
        [(1.0, 0.0), (0.5, 1.0 / 3.0), (0.0, 2.0 / 3.0), (0.0, 1.0)].map(|(across, down)| {
            format!(
                "{:.2} {:.3}",
                plot.x(own + across * shift),
                plot.y(layout.top(row + end) + down * reach)
            )
        })
    };
    let curves = [
        (false, 0, false),
        (false, 1, true),
        (true, 1, false),
        (true, 0, true),
    ]
    .map(|(is_right, end, is_backwards)| {
        let mut points = half(is_right, end);
        if is_backwards {
            points.reverse();
        }
        format!("{}C{}", points[0], points[1..].join(" "))
    });
    format!("M{}Z", curves.join("L"))
}
