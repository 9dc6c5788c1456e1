//! The lessons as one HTML page, which needs no script and no network.

use std::io::{self, Write};

use super::handout::{Handout, Section};
use super::picture::FIRST_POINTS;
use super::story::{self, Curve, Exhibit, Slide};
use crate::svg::{Diagram, escaped};

/// Each step has its own picture of every cell.
pub(crate) const MOST_PAGE_CELLS: usize = 5000;

impl Handout {
    pub fn write_page(&self, out: &mut dyn Write, title: &str) -> io::Result<()> {
        let title = escaped(title);
        let style = include_str!("page.css");
        writeln!(
            out,
            r#"<!DOCTYPE html>{}<html lang="en"><head><meta charset="utf-8"/>"#,
            '\n'
        )?;
        writeln!(
            out,
            r#"<meta name="viewport" content="width=device-width, initial-scale=1"/>"#
        )?;
        writeln!(
            out,
            "<title>{title}</title>\n<style>\n{style}</style></head><body>\n<h1>{title}</h1>"
        )?;
        writeln!(
            out,
            "<p>After Espenant and Mondal. Every picture and number comes from the real \
             solvers.</p>"
        )?;
        if self.lessons.len() > 1 {
            let link = |(index, lesson): (usize, &super::handout::Chapter)| {
                format!(
                    r##"<a href="#lesson-{}">{}</a>"##,
                    index + 1,
                    escaped(&lesson.title)
                )
            };
            writeln!(
                out,
                "<nav>{}</nav>",
                String::from_iter(self.lessons.iter().enumerate().map(link))
            )?;
        }
        for (index, lesson) in self.lessons.iter().enumerate() {
            writeln!(
                out,
                r#"<article id="lesson-{}"><h2>{}</h2>"#,
                index + 1,
                escaped(&lesson.title)
            )?;
            for Section {
                title,
                slide,
                answer,
            } in &lesson.steps
            {
                let class = if answer.is_some() {
                    r#" class="exercise""#
                } else {
                    ""
                };
                writeln!(out, "<section{class}><h3>{}</h3>", escaped(title))?;
                self.write_slide(out, slide)?;
                if let Some(answer) = answer {
                    writeln!(out, "<details><summary>Answer</summary>")?;
                    self.write_slide(out, answer)?;
                    writeln!(out, "</details>")?;
                }
                writeln!(out, "</section>")?;
            }
            lesson
                .remark()
                .map_or(Ok(()), |remark| writeln!(out, "<p><em>{remark}</em></p>"))?;
            writeln!(out, "</article>")?;
        }
        writeln!(out, "</body></html>")
    }

    fn write_plot(&self, out: &mut dyn Write, slide: &Slide) -> io::Result<()> {
        let Slide {
            layout,
            marks,
            positions,
            ..
        } = slide;
        let colours = self.colours.of(slide);
        let shown = colours
            .hues
            .iter()
            .take(slide.streams.unwrap_or(usize::MAX))
            .count();
        let diagram = Diagram {
            layout,
            colours: &colours
                .hues
                .iter()
                .map(|&hue| colours.theme.on_paper(hue))
                .collect::<Vec<_>>(),
            shown,
            size: (
                slide.width.unwrap_or(0.0).max(layout.width()),
                slide.height.unwrap_or(0.0).max(layout.height()),
            ),
            marks,
            positions,
            has_names: slide.roles.is_none(),
            values: slide.values,
            smooth: slide.smooth,
        };
        diagram.write(out)
    }

    fn write_slide(&self, out: &mut dyn Write, slide: &Slide) -> io::Result<()> {
        writeln!(out, "<figure>")?;
        match &slide.exhibit {
            Exhibit::Plot => self.write_plot(out, slide)?,
            Exhibit::Numbers => {
                let cell = |cell: &String| format!("<td>{}</td>", escaped(cell));
                let line = |line: &Vec<String>| {
                    format!("<tr>{}</tr>", String::from_iter(line.iter().map(cell)))
                };
                let lines = story::written(slide.layout.table(), usize::MAX, usize::MAX);
                writeln!(
                    out,
                    "<table>{}</table>",
                    String::from_iter(lines.iter().map(line))
                )?;
            }
            Exhibit::Several(layouts) => {
                let width = layouts
                    .iter()
                    .map(|(_, layout)| layout.width())
                    .reduce(f64::max);
                for (caption, layout) in layouts {
                    writeln!(out, r#"<div class="tile"><h3>{}</h3>"#, escaped(caption))?;
                    self.write_plot(
                        out,
                        &Slide {
                            width,
                            values: false,
                            ..Slide::new(layout.clone(), "")
                        },
                    )?;
                    writeln!(out, "</div>")?;
                }
            }
        }
        if !slide.aside.is_empty() || slide.curve.is_some() {
            let line = |line: &super::story::Line| match escaped(&line.text) {
                text if line.is_current => format!("<mark>▸{text}</mark>\n"),
                text => format!(" {text}\n"),
            };
            writeln!(
                out,
                "<div><pre>{}</pre>",
                String::from_iter(slide.aside.iter().map(line))
            )?;
            slide
                .curve
                .iter()
                .try_for_each(|curve| write_curve(out, curve))?;
            writeln!(out, "</div>")?;
        }
        if let Some(graph) = &slide.graph {
            writeln!(out, "<div>")
                .and_then(|()| graph.write_svg(out))
                .and_then(|()| writeln!(out, "</div>"))?;
        }
        writeln!(out, "</figure>")?;
        // An indented line is part of a table.
        for line in slide.text.split('\n') {
            let tag = if line.starts_with("  ") { "pre" } else { "p" };
            writeln!(out, "<{tag}>{}</{tag}>", escaped(line))?;
        }
        let choices: String = slide
            .choices
            .iter()
            .map(|choice| format!("<li>{}</li>", escaped(&choice.words)))
            .collect();
        if choices.is_empty() {
            Ok(())
        } else {
            writeln!(out, "<ul>{choices}</ul>")
        }
    }
}

fn write_curve(
    out: &mut dyn Write,
    Curve {
        title,
        points,
        top,
        bottom,
    }: &Curve,
) -> io::Result<()> {
    let last = (points.len().max(FIRST_POINTS) - 1) as f64;
    let dot = |(index, point): (usize, &f64)| {
        let x = 56.0 + 136.0 * index as f64 / last;
        let y = 110.0 - 80.0 * point.clamp(0.0, 1.0);
        format!(r##"<circle cx="{x:.1}" cy="{y:.1}" r="2.5" fill="#0072b2"/>"##)
    };
    writeln!(
        out,
        r#"<svg width="200" height="120" font-family="Helvetica, Arial, sans-serif" font-size="12">"#
    )?;
    writeln!(
        out,
        r##"<text x="50" y="18">{title}</text><path d="M50 26V114H198" fill="none" stroke="#999999"/>"##
    )?;
    writeln!(
        out,
        r#"<g text-anchor="end"><text x="46" y="34">{top}</text><text x="46" y="114">{bottom}</text></g>"#
    )?;
    writeln!(
        out,
        "{}</svg>",
        String::from_iter(points.iter().enumerate().map(dot))
    )
}
