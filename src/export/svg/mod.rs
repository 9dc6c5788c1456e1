//! The chart as an SVG, with the labels, legend and colours that the terminal has.

mod cells;
mod plot;

use std::io::{self, Write};

use ratatui::layout::Rect;

use self::plot::{Plot, escaped};
use crate::draw::entries::{self, Entry};
use crate::draw::names::{self, Shared};
use crate::draw::palette::Rgb;
use crate::draw::{Scale, Theme, labels};
use crate::layout::Layout;
use crate::support::text;

const MARGIN: f64 = 28.0;
const FONT_SIZE: f64 = 15.0;
/// A generous guess at the width of a terminal column's worth of text, since fonts vary.
const LETTER: f64 = 0.6 * FONT_SIZE;
const LINE: f64 = 22.0;
/// The side of the square that is the key for area.
const KEY: f64 = 16.0;
const MOST_SPLITS: usize = 5000;
const INK: &str = "#222222";

/// How a chart is to look in a file.
pub(crate) struct Page {
    /// In pixels.
    pub size: (u16, u16),
    pub title: Option<String>,
    pub smooth: bool,
    pub theme: Theme,
}

impl Page {
    pub const SIZE: (u16, u16) = (1280, 720);
}

/// `hues` are the streams' places in the palette. `caption` gives the foot line, for so many letters.
pub(crate) fn write(
    out: &mut dyn Write,
    layout: &Layout,
    hues: &[usize],
    caption: &dyn Fn(usize) -> String,
    page: &Page,
) -> io::Result<()> {
    let (table, colours) = (layout.table(), &Vec::from_iter(hues.iter().map(|&hue| page.theme.rgb(hue))));
    let (width, height) = (f64::from(page.size.0), f64::from(page.size.1));
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="Helvetica, Arial, sans-serif" font-size="{FONT_SIZE}" fill="{INK}">"#
    )?;
    writeln!(out, r##"<rect width="{width}" height="{height}" fill="#ffffff"/>"##)?;
    let (columns, mut top) = ((width - 2.0 * MARGIN) / LETTER, MARGIN);
    if let Some(title) = &page.title {
        let title = escaped(&text::clip(title, (0.8 * columns) as usize));
        writeln!(out, r#"<text x="{MARGIN}" y="{}" font-size="20" font-weight="bold">{title}</text>"#, top + 10.0)?;
        top += 1.5 * LINE;
    }
    let legend =
        entries::arrange(table, &vec![false; table.columns()], columns as u16, (height / LINE / 5.0).max(1.0) as u16);
    top = write_legend(out, &legend, top, colours)? + 10.0;
    let most = (columns / 4.0) as usize;
    let shared = if table.row_labels().iter().any(|label| text::width(label) > most) {
        Shared::among(table.row_labels().iter())
    } else {
        Shared::default()
    };
    let room = table.row_labels().iter().map(|label| text::width(&shared.cut_from(label))).max().unwrap_or(0).min(most);
    let left = MARGIN + room as f64 * LETTER + 10.0;
    let plot =
        Plot { layout, left, top, width: width - MARGIN - left, height: (height - MARGIN - LINE - top).max(LINE) };
    cells::write(out, &plot, colours, page.smooth)?;
    write_rows(out, &plot, &shared, room)?;
    write_names(out, &plot, colours)?;
    write_splits(out, &plot)?;
    write_foot(out, &plot, caption, height - MARGIN + 4.0)?;
    writeln!(out, "</svg>")
}

/// The key for area, and the measures.
fn write_foot(
    out: &mut dyn Write,
    plot: &Plot<'_>,
    caption: &dyn Fn(usize) -> String,
    baseline: f64,
) -> io::Result<()> {
    let (layout, style) = (plot.layout, r##"font-size="13" fill="#666666""##);
    let worth = layout.table().unit().short(KEY * KEY * layout.width() * layout.height() / (plot.width * plot.height));
    writeln!(out, r##"<path d="M{MARGIN} {}h{KEY}v{KEY}h-{KEY}z" fill="#999999"/>"##, baseline - 13.0)?;
    writeln!(out, r#"<text x="{}" y="{baseline}" {style}>= {worth}</text>"#, MARGIN + KEY + 6.0)?;
    let right = plot.left + plot.width;
    let caption = escaped(&caption(((right - 110.0) / 6.5) as usize));
    writeln!(out, r#"<text x="{right}" y="{baseline}" text-anchor="end" {style}>{caption}</text>"#)
}

/// Those between rows that are too thin to see are left to the count.
fn write_splits(out: &mut dyn Write, plot: &Plot<'_>) -> io::Result<()> {
    let (layout, table) = (plot.layout, plot.layout.table());
    let mut splits = Vec::new();
    layout.for_each_split(0..table.rows(), |row, stream| {
        splits.extend((plot.row_height(row).max(plot.row_height(row + 1)) >= 1.0).then_some((row, stream)))
    });
    for (row, stream) in splits.into_iter().take(MOST_SPLITS) {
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
    Ok(())
}

/// Gives the y-coordinate under it.
fn write_legend(out: &mut dyn Write, legend: &[Entry], top: f64, colours: &[Rgb]) -> io::Result<f64> {
    for Entry { stream, line, x, name } in legend {
        let (mut x, y) = (MARGIN + f64::from(x - 1) * LETTER, top + 10.0 + f64::from(*line) * LINE);
        if let Some(stream) = *stream {
            writeln!(
                out,
                r#"<rect x="{x}" y="{}" width="14" height="14" rx="2" fill="{}"/>"#,
                y - 12.0,
                colours[stream]
            )?;
            x += 20.0;
        }
        writeln!(out, r#"<text x="{x}" y="{y}">{}</text>"#, escaped(name))?;
    }
    Ok(top + LINE * legend.last().map_or(0.0, |entry| f64::from(entry.line + 1)))
}

/// The labels that there is room for, and a faint line between rows that can be seen.
fn write_rows(out: &mut dyn Write, plot: &Plot<'_>, shared: &Shared, room: usize) -> io::Result<()> {
    let (layout, table) = (plot.layout, plot.layout.table());
    let lines = Rect::new(0, 0, 1, (plot.height / (FONT_SIZE + 2.0)) as u16);
    let (lines, rows): (Vec<usize>, Vec<usize>) =
        labels::by_line(layout, &Scale::new(lines, layout, 0..table.rows(), layout.width()))
            .into_iter()
            .enumerate()
            .filter_map(|(line, row)| Some((line, row?)))
            .unzip();
    let labels = Vec::from_iter(rows.iter().map(|&row| shared.cut_from(table.row_label(row))));
    let mut last = f64::NEG_INFINITY;
    for ((line, row), label) in lines.into_iter().zip(rows).zip(names::clipped(&labels, room)) {
        // At its row, unless the label above is in the way.
        last = plot.middle(row).max((last + FONT_SIZE).min(plot.top + (line + 1) as f64 * (FONT_SIZE + 2.0)));
        writeln!(
            out,
            r#"<text x="{}" y="{:.1}" text-anchor="end">{}</text>"#,
            plot.left - 10.0,
            last + 0.35 * FONT_SIZE,
            escaped(&label)
        )?;
    }
    for row in 0..table.rows() {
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
fn write_names(out: &mut dyn Write, plot: &Plot<'_>, colours: &[Rgb]) -> io::Result<()> {
    let (layout, shared) = (plot.layout, Shared::among(plot.layout.table().column_labels().iter()));
    for (stream, name) in layout.table().column_labels().iter().enumerate() {
        let name = &shared.cut_from(name);
        let width = |row: usize| plot.x(layout.right(row, stream)) - plot.x(layout.left(row, stream));
        let tall_rows = (0..layout.table().rows()).filter(|&row| plot.row_height(row) >= FONT_SIZE + 2.0);
        let widest = tall_rows.max_by(|&a, &b| width(a).total_cmp(&width(b)));
        if let Some(row) = widest.filter(|&row| width(row) >= (text::width(name) + 1) as f64 * LETTER) {
            let (x, y) = (plot.x(layout.centre(row, stream)), plot.middle(row) + 0.35 * FONT_SIZE);
            let ink = if colours[stream].is_light() { "#000000" } else { "#ffffff" };
            writeln!(
                out,
                r#"<text x="{x:.1}" y="{y:.1}" text-anchor="middle" fill="{ink}" pointer-events="none">{}</text>"#,
                escaped(name)
            )?;
        }
    }
    Ok(())
}
