//! A step of a lesson as an SVG: a layout that may be unfinished, with marks and a ruler.

use std::io::{self, Write};

use super::legend::Legend;
use super::names::{NAME, Names};
use super::plot::Plot;
use super::rows::Labels;
use super::text::Font;
use super::{FAINT, INK, MARGIN, NOTE, cells, values};
use crate::draw::marks::{Mark, Part};
use crate::draw::palette::Rgb;
use crate::draw::ticks;
use crate::layout::Layout;
use crate::support::text::rounded;

const WIDTH: f64 = 640.0;
const HEIGHT: f64 = 190.0;
const RULER: f64 = 32.0;
const SIGN: Font = Font {
    size: 14.0,
    is_bold: true,
};

pub(crate) struct Diagram<'a> {
    pub layout: &'a Layout,
    pub colours: &'a [Rgb],
    /// The number of streams that are drawn, from the left.
    pub shown: usize,
    /// The box to draw in, which may be larger than the layout's.
    pub size: (f64, f64),
    pub marks: &'a [Mark],
    pub positions: &'a [f64],
    pub has_names: bool,
    pub values: bool,
    pub smooth: bool,
}

impl Diagram<'_> {
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let layout = self.layout;
        let labels = Labels::new(layout, None, 160.0, 2.0 * HEIGHT);
        let height = (HEIGHT * layout.height() / self.size.1).max(labels.height());
        let left = 4.0 + labels.margin(layout, height);
        let plot = Plot {
            layout,
            left,
            top: 0.0,
            width: (WIDTH - MARGIN - left) * layout.width() / self.size.0,
            height,
        };
        let names = self
            .has_names
            .then(|| Names::above(&plot, (4.0, WIDTH), self.shown));
        let legend = names
            .as_ref()
            .map(|names| Legend::new(layout.table(), names.rest.clone(), WIDTH - 2.0 * MARGIN));
        let above = names
            .as_ref()
            .map_or(0.0, |names| names.heights()[0])
            .max(NAME.line());
        let plot = Plot {
            top: 4.0 + above + legend.as_ref().map_or(0.0, |legend| legend.height),
            ..plot
        };
        let bottom = plot.top + height.max(HEIGHT) + RULER;
        writeln!(
            out,
            r#"<svg viewBox="0 0 {WIDTH} {bottom:.0}" role="img" font-family="Helvetica, Arial, sans-serif" fill="{INK}">"#
        )?;
        legend
            .iter()
            .try_for_each(|legend| legend.write(out, 0.0, self.colours))?;
        let colours = &self.colours[..self.shown];
        cells::write(out, &plot, colours, self.smooth)?;
        labels.write(out, &plot)?;
        names
            .iter()
            .try_for_each(|names| names.write(out, &plot, colours))?;
        if self.values {
            values::write(out, &values::of(&plot, self.shown), colours)?;
        }
        let mut crosses = Vec::new();
        layout.for_each_split(0..layout.table().rows(), |upper, stream| {
            for (row, other, part) in [
                (upper, upper + 1, Part::Lower),
                (upper + 1, upper, Part::Upper),
            ] {
                let x = layout
                    .centre(other, stream)
                    .clamp(layout.left(row, stream), layout.right(row, stream));
                let inset =
                    (layout.centre(row, stream) - x).clamp(-self.size.0 / 80.0, self.size.0 / 80.0);
                if stream < self.shown {
                    crosses.push(Mark::Text {
                        row,
                        x: x + inset,
                        part,
                        text: "×".into(),
                    });
                }
            }
        });
        self.marks
            .iter()
            .chain(&crosses)
            .try_for_each(|mark| self.write_mark(out, &plot, mark))?;
        self.write_ruler(out, &plot)?;
        writeln!(out, "</svg>")
    }

    fn write_mark(&self, out: &mut dyn Write, plot: &Plot<'_>, mark: &Mark) -> io::Result<()> {
        match *mark {
            Mark::Cell { row, stream } => {
                let span = (
                    self.layout.left(row, stream),
                    self.layout.right(row, stream),
                );
                let path = Band::of(plot, row, Part::Whole).rectangle(span);
                writeln!(
                    out,
                    r#"<path d="{path}" fill="none" stroke="{INK}" stroke-width="2.5"/>"#
                )
            }
            Mark::Fill {
                row,
                span,
                part,
                symbol,
                stream,
            } => {
                let band = Band::of(plot, row, part);
                match stream {
                    None => band.write_gap(out, span),
                    Some(_) if part == Part::Middle => band.write_arrow(out, span, symbol),
                    Some(stream) => band.write_cell(out, span, symbol, self.colours[stream]),
                }
            }
            Mark::Text {
                row,
                x,
                part,
                ref text,
            } if plot.row_height(row) >= LEAST_FOR_SIGN || part == Part::Whole => {
                Band::of(plot, row, part).write_sign(out, text, x)
            }
            Mark::Above { x, ref text } => {
                NOTE.whole(text)
                    .write(out, plot.x(x), plot.top - NOTE.line(), "")
            }
            _ => Ok(()),
        }
    }

    fn write_ruler(&self, out: &mut dyn Write, plot: &Plot<'_>) -> io::Result<()> {
        let y = plot.top + plot.height + 3.0;
        let mut taken = Vec::<(f64, f64)>::new();
        writeln!(
            out,
            r##"<path d="M{} {y:.1}H{:.1}" stroke="#999999"/>"##,
            plot.left,
            plot.x(self.size.0)
        )?;
        let ticks = Vec::from_iter(ticks(self.size.0, self.size.0 / 4.0));
        for (index, &position) in self.positions.iter().chain(&ticks).enumerate() {
            let x = plot.x(position);
            let is_marked = index < self.positions.len();
            let (shape, font) = if is_marked {
                ("l4 8h-8z", SIGN)
            } else {
                ("h.5v4h-1v-4z", NOTE)
            };
            writeln!(out, r#"<path d="M{x:.1} {y:.1}{shape}"/>"#)?;
            let number = font.whole(&rounded(position));
            let from = x - number.width() / 2.0;
            let to = x + number.width() / 2.0;
            if taken.iter().all(|other| from > other.1 || to < other.0) {
                number.write(
                    out,
                    x,
                    y + 8.0,
                    &format!(
                        r#" text-anchor="middle"{}"#,
                        if is_marked { "" } else { FAINT }
                    ),
                )?;
                taken.push((from, to));
            }
        }
        Ok(())
    }
}

/// The least height, in pixels, that a sign is written in.
const LEAST_FOR_SIGN: f64 = 10.0;

/// A row of the plot, or half of one, that marks are drawn in.
#[derive(Clone, Copy)]
struct Band<'a> {
    plot: &'a Plot<'a>,
    top: f64,
    height: f64,
}

impl<'a> Band<'a> {
    fn of(plot: &'a Plot<'a>, row: usize, part: Part) -> Self {
        let top = plot.y(plot.layout.top(row));
        let height = plot.row_height(row);
        let half = height / 2.0;
        match part {
            Part::Whole | Part::Middle => Self { plot, top, height },
            Part::Upper => Self {
                plot,
                top,
                height: half,
            },
            Part::Lower => Self {
                plot,
                top: top + half,
                height: half,
            },
        }
    }

    /// Returns the path of the band's rectangle over a span of the layout.
    fn rectangle(self, (left, right): (f64, f64)) -> String {
        let Self { plot, top, height } = self;
        let left = plot.x(left);
        let right = plot.x(right);
        format!("M{left:.1} {top:.1}H{right:.1}v{height:.1}H{left:.1}z")
    }

    fn write_sign(self, out: &mut dyn Write, text: &str, x: f64) -> io::Result<()> {
        let style =
            r##" text-anchor="middle" stroke="#ffffff" stroke-width="3" paint-order="stroke""##;
        let top = self.top + (self.height - SIGN.line()) / 2.0;
        SIGN.whole(text).write(out, self.plot.x(x), top, style)
    }

    fn write_gap(self, out: &mut dyn Write, span: (f64, f64)) -> io::Result<()> {
        let dots = r##"fill="#f4f4f4" stroke="#595959" stroke-dasharray="1 3""##;
        writeln!(out, r#"<path d="{}" {dots}/>"#, self.rectangle(span))
    }

    fn write_arrow(self, out: &mut dyn Write, span: (f64, f64), symbol: char) -> io::Result<()> {
        let middle = Self {
            top: self.top + self.height / 2.0,
            height: 0.0,
            ..self
        };
        let path = middle.rectangle(span);
        writeln!(out, r#"<path d="{path}" stroke="{INK}" stroke-width="2"/>"#)?;
        // The selector asks for the plain arrow, and not the emoji.
        self.write_sign(out, &format!("{symbol}\u{fe0e}"), span.0.midpoint(span.1))
    }

    fn write_cell(
        self,
        out: &mut dyn Write,
        span: (f64, f64),
        symbol: char,
        fill: Rgb,
    ) -> io::Result<()> {
        let path = self.rectangle(span);
        writeln!(
            out,
            r##"<path d="{path}" fill="{fill}" stroke="#ffffff"/>"##
        )?;
        if self.height < LEAST_FOR_SIGN {
            return Ok(());
        }
        self.write_sign(out, &symbol.to_string(), span.0.midpoint(span.1))
    }
}
