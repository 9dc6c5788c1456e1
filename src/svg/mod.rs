//! The chart as an SVG that explains itself: heading, names, labels, a key for area, and a caption.

mod cells;
mod diagram;
mod legend;
mod names;
mod plot;
mod rows;

#[cfg(test)]
mod tests;
mod text;
mod values;

use std::io::{self, Write};

pub(crate) use diagram::Diagram;
pub(crate) use text::escaped;

use self::legend::Legend;
use self::names::Names;
use self::plot::Plot;
use self::rows::Labels;
use self::text::{Block, Font};
use crate::draw::{Look, Theme, naming, time_remark};
use crate::layout::Layout;
use crate::table::{Table, Unit};

/// The figure's size in pixels, unless the labels need more height.
const SIZE: (u16, u16) = (1280, 720);
const MARGIN: f64 = 28.0;
/// The space between the parts of the page.
const SPACE: f64 = 10.0;
const TITLE: Font = Font {
    size: 20.0,
    is_bold: true,
};
const LABEL: Font = Font {
    size: 14.0,
    is_bold: false,
};
const NOTE: Font = Font {
    size: 13.0,
    is_bold: false,
};
/// The side of the key for area, at most.
const KEY: f64 = 28.0;
const LEAST_PLOT: f64 = 80.0;
/// A longer leader line is hard to follow, so the plot grows to give labels some slack.
const LONG_LEADER: f64 = 150.0;
const MOST_SPLITS: usize = 5000;
const INK: &str = "#222222";
const FAINT: &str = r##" fill="#595959""##;

/// How a chart is to look as a figure.
pub(crate) struct Page {
    /// The size in pixels. With none, the figure grows to hold its labels.
    pub size: Option<(u16, u16)>,
    /// The parts of the heading, for a saved view to keep.
    pub heading: Vec<String>,
    pub title: Option<String>,
    pub caption: Option<String>,
    /// What follows a value in the key for area.
    pub noun: Option<String>,
    pub look: Look,
    pub theme: Theme,
}

/// What a figure shows.
#[derive(Clone, Copy)]
pub(crate) struct Content<'a> {
    pub layout: &'a Layout,
    pub hues: &'a [usize],
    /// The rows that have a divider above them.
    pub dividers: &'a [usize],
    /// The line about excess and splits, if they are wanted.
    pub measures: Option<&'a str>,
    /// The values that a layout of shares was made from.
    pub unscaled: Option<&'a Table>,
}

/// The parts of the page, fitted to its width.
struct Figure<'a> {
    width: f64,
    height: f64,
    title: Option<Block>,
    names: Names,
    legend: Legend,
    labels: Labels,
    notes: Vec<Block>,
    plot: Plot<'a>,
}

impl<'a> Figure<'a> {
    /// Lays the figure out. It is taller than `height` if its text needs that.
    fn new(
        Content {
            layout,
            hues,
            measures,
            unscaled,
            ..
        }: Content<'a>,
        page: &Page,
        width: f64,
        height: f64,
    ) -> Self {
        let room = width - 2.0 * MARGIN;
        let title = page.title.as_ref().map(|title| TITLE.wrap(title, room));
        let head = MARGIN - 6.0 + title.as_ref().map_or(0.0, |title| title.height() + SPACE);
        let totals = unscaled.map(|_| "Each row's total is in brackets.");
        let time = time_remark(layout).map(|_| "Time is not to scale.");
        let notes = [totals, time, measures, page.caption.as_deref()]
            .into_iter()
            .flatten();
        let mut notes: Vec<_> = notes.map(|note| NOTE.wrap(note, room)).collect();
        let foot = |notes: &[Block]| {
            KEY + notes.iter().map(|note| note.height() + 2.0).sum::<f64>() + MARGIN
        };
        let labels = Labels::new(
            layout,
            unscaled,
            0.28 * room,
            height - head - foot(&notes) - 4.0 * names::NAME.line(),
        );
        if labels.is_partial {
            let remark = format!(
                "Only some of the {} rows are labelled.",
                layout.table().rows()
            );
            notes.insert(0, NOTE.wrap(&remark, room));
        }
        // What the names need depends on the plot that they leave, so it shrinks until they fit.
        let mut for_names = 0.0;
        loop {
            let mut tall = (height - head - for_names - foot(&notes))
                .max(labels.height())
                .max(LEAST_PLOT);
            if page.size.is_none() && labels.displacement(layout, tall) > LONG_LEADER {
                tall = (1.5 * tall).min(rows::MOST_HEIGHT);
            }
            let left = MARGIN + labels.margin(layout, tall);
            let plot = Plot {
                layout,
                left,
                top: 0.0,
                width: width - MARGIN - left,
                height: tall,
            };
            let streams = naming::by_importance(layout.table(), hues.len(), |stream| {
                page.theme.is_muted(hues[stream])
            });
            let names = Names::new(
                &plot,
                (MARGIN, width - SPACE),
                streams,
                page.look.smooth,
                &shown_values(&plot, page),
            );
            let legend = Legend::new(layout.table(), names.rest.clone(), room);
            let [above, below] = names.heights();
            if legend.height + above + below <= for_names {
                let plot = Plot {
                    top: head + for_names - below,
                    ..plot
                };
                let height = head + for_names + tall + foot(&notes);
                return Self {
                    width,
                    height,
                    title,
                    names,
                    legend,
                    labels,
                    notes,
                    plot,
                };
            }
            for_names = legend.height + above + below;
        }
    }
}

fn shown_values(plot: &Plot<'_>, page: &Page) -> Vec<values::Value> {
    let streams = plot.layout.table().columns();
    values::of(
        plot,
        if page.look.values || streams == 1 {
            streams
        } else {
            0
        },
    )
}

pub(crate) fn write(out: &mut dyn Write, content: Content<'_>, page: &Page) -> io::Result<()> {
    let (width, height) = page.size.unwrap_or(SIZE);
    let zoomed = |zoom: f64| {
        Figure::new(
            content,
            page,
            zoom * f64::from(width),
            zoom * f64::from(height),
        )
    };
    let mut zoom = 1.0;
    let mut figure = zoomed(1.0);
    // A size that was asked for is kept, and the text gets smaller instead.
    while page.size.is_some() && figure.height > zoom * f64::from(height) + 1e-6 {
        zoom *= 1.125;
        figure = zoomed(zoom);
    }
    let right = figure.width;
    let bottom = figure.height;
    let size = format!(r#"width="{width}" height="{:.0}""#, bottom / zoom);
    let view = format!("0 0 {right:.0} {bottom:.0}");
    let label = escaped(page.title.as_deref().unwrap_or("A StreamTable"));
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="{view}" role="img" aria-label="{label}" font-family="Helvetica, Arial, sans-serif" font-size="{}" fill="{INK}">"#,
        LABEL.size
    )?;
    writeln!(
        out,
        r##"<rect width="{right:.0}" height="{bottom:.0}" fill="#ffffff"/>"##
    )?;
    let colours = &content
        .hues
        .iter()
        .map(|&hue| page.theme.on_paper(hue))
        .collect::<Vec<_>>();
    figure
        .title
        .iter()
        .try_for_each(|title| title.write(out, MARGIN, MARGIN - 6.0, ""))?;
    let plot = figure.plot;
    let [above, below] = figure.names.heights();
    figure
        .legend
        .write(out, plot.top - above - figure.legend.height, colours)?;
    cells::write(out, &plot, colours, page.look.smooth)?;
    if page.look.stripes {
        write_stripes(out, &plot)?;
    }
    figure.labels.write(out, &plot)?;
    for &row in content.dividers {
        let y = plot.y(plot.layout.top(row));
        let right = plot.left + plot.width;
        writeln!(
            out,
            r#"<path d="M{MARGIN} {y:.2}H{right}" stroke="{INK}" stroke-width="1.5" pointer-events="none"/>"#
        )?;
    }
    if content.measures.is_some() {
        write_splits(out, &plot)?;
    }
    figure.names.write(out, &plot, colours)?;
    values::write(out, &shown_values(&plot, page), colours)?;
    let mut top = plot.top + plot.height + below + SPACE;
    write_key(out, &plot, top, page.noun.as_deref())?;
    top += KEY;
    for note in &figure.notes {
        note.write(out, MARGIN, top + 2.0, FAINT)?;
        top += note.height() + 2.0;
    }
    writeln!(out, "</svg>")
}

/// Returns a round value that is no more than this one; a duration is round in its own unit.
fn round_below(value: f64, unit: Unit) -> f64 {
    let per_unit = match unit {
        Unit::Hours if value < 1.0 / 60.0 => 3600.0,
        Unit::Hours if value < 1.0 => 60.0,
        _ => 1.0,
    };
    crate::support::text::round_below(value * per_unit) / per_unit
}

/// Writes a square with the area of a round value.
fn write_key(out: &mut dyn Write, plot: &Plot<'_>, top: f64, noun: Option<&str>) -> io::Result<()> {
    let layout = plot.layout;
    let unit = plot.layout.table().unit();
    let per_pixel = layout.width() / plot.width * layout.height() / plot.height;
    let worth = round_below(KEY * KEY * per_pixel, unit);
    let side = (worth / per_pixel).sqrt();
    let square = format!(
        "M{MARGIN} {:.2}h{side:.2}v{side:.2}h-{side:.2}z",
        top + (KEY - side) / 2.0
    );
    writeln!(
        out,
        r##"<path d="{square}" fill="none" stroke="#595959"/>"##
    )?;
    let words = match (unit, noun) {
        (Unit::Percent, _) => format!("= {} of a row", unit.short(worth)),
        (Unit::Plain, Some(noun)) => format!("= {} {noun}", unit.short(worth)),
        _ => format!("= {}", unit.short(worth)),
    };
    let left = MARGIN + side + 6.0;
    let bare = format!("= {}", unit.short(worth));
    let fits = left + NOTE.width(&words) <= plot.left + plot.width;
    NOTE.whole(if fits { &words } else { &bare }).write(
        out,
        left,
        top + (KEY - NOTE.line()) / 2.0,
        FAINT,
    )
}

/// Darkens every other row, of those that are thick enough to be seen as stripes.
fn write_stripes(out: &mut dyn Write, plot: &Plot<'_>) -> io::Result<()> {
    let mut path = String::new();
    for row in (1..plot.layout.table().rows())
        .step_by(2)
        .filter(|&row| plot.row_height(row) >= 2.0)
    {
        let top = plot.y(plot.layout.top(row));
        path += &format!(
            "M{} {top:.2}h{}v{:.2}H{0}z",
            plot.left,
            plot.width,
            plot.row_height(row)
        );
    }
    writeln!(
        out,
        r#"<path d="{path}" fill="{INK}" fill-opacity="0.1" pointer-events="none"/>"#
    )
}

/// Marks the splits. Those between rows that are too thin to see are left to the count.
fn write_splits(out: &mut dyn Write, plot: &Plot<'_>) -> io::Result<()> {
    let layout = plot.layout;
    let table = plot.layout.table();
    let mut splits = Vec::new();
    layout.for_each_split(0..table.rows(), |row, stream| {
        splits.extend(
            (plot.row_height(row).max(plot.row_height(row + 1)) >= 1.0).then_some((row, stream)),
        );
    });
    for (row, stream) in splits.into_iter().take(MOST_SPLITS) {
        let from = layout.right(row, stream).min(layout.right(row + 1, stream));
        let to = layout.left(row, stream).max(layout.left(row + 1, stream));
        let from = plot.x(from);
        let to = plot.x(to);
        let y = plot.y(layout.top(row + 1));
        let name = escaped(table.column_label(stream));
        writeln!(
            out,
            r#"<path d="M{from:.2} {y:.2}H{to:.2}" stroke="{INK}" stroke-width="2" stroke-dasharray="3 2"><title>{name} splits here</title></path>"#
        )?;
    }
    Ok(())
}
