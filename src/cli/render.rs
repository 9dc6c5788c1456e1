//! `render` and `layout`: one chart, printed or written.

use crate::ReadOptions;
use crate::view::Scene;
use std::fs::File;
use std::io::{self, IsTerminal, Write};

use ratatui::layout::Rect;

use super::args::{Printed, Render};
use super::{Failure, open, print, report, theme};
use crate::draw::Heading;
use crate::export::{self, Format};
use crate::input::{Input, Survey};
use crate::source::{Origin, Recorder, SEVERAL, Stamp, unreadable};
use crate::support::text::percent;
use crate::svg::Page;
use crate::terminal;
use crate::view::View;

/// A plot that is less full than this gets a notice.
const NEARLY_EMPTY: f64 = 0.2;
/// A figure has no lines, so auto chooses its heights as for a plot of this many.
const FIGURE_LINES: u16 = 36;

pub(super) fn run(args: &Render) -> Result<(), Failure> {
    if let Some(Printed::Source) = args.format {
        return source(args);
    }
    let chart = &args.chart;
    let format = format(args)?;
    let is_terminal = args.output.is_none() && io::stdout().is_terminal();
    let is_text = format.is_none();
    let pixels = pixels(args, format);
    let area = area(
        args.size.filter(|_| pixels.is_none()),
        is_terminal && is_text,
    );
    let text_lines = |view: &View| {
        export::text::framing(area, &view.notes, args.bare).plot_lines(view.stream_names())
    };

    // Auto chooses heights for a plot of this many lines. Bare text assumes a screen of 80x24, so
    // that it shows the layout that `layout --auto` gives.
    let screen = if args.bare {
        Rect::new(0, 0, 80, 24)
    } else {
        area
    };
    let lines_for_auto = |view: &View| match format {
        None if !args.bare => text_lines(view),
        Some(Format::Svg) if args.size.is_none() || pixels.is_some() => FIGURE_LINES,
        _ => crate::app::plot_lines(view, screen),
    };
    let origin = open::origin(&chart.files)?;
    let input_stamp = stamp_if_output(args, &origin);
    let open::Opening {
        mut view,
        saved,
        reading,
    } = open::open(chart, &origin, lines_for_auto)?;
    let scene = match saved {
        Some(scene) => scene,
        None => {
            if is_text {
                view.settings.lines = Some(text_lines(&view));
            }
            let request = view.request()?;

            report::solving(|control| request.solve(chart.view_options().searches(), control))?
        }
    };
    let given = reading.as_ref().map(|reading| &reading.survey.given);
    refuse_loss(args, &origin, format, &scene, given)?;
    let is_picture = matches!(format, None | Some(Format::Svg));
    let is_as_asked = given.is_some_and(|given| !given.auto);
    if is_picture && is_as_asked && chart.layout.heights.is_none() {
        mention_if_nearly_empty(&scene);
    }

    let survey = reading.as_ref().map(|reading| &reading.survey);
    let look = theme::look(&chart.look);
    let mut page = Page {
        size: pixels,
        ..Page::of(
            &scene.view,
            survey,
            look,
            &theme::choose(&chart.look, is_terminal),
        )
    };
    if args.bare && scene.view.notes.title.is_none() {
        page.title = None;
    }
    let heading = Heading::of(survey.map(Survey::heading), &scene.view);
    let area = if args.size.is_none() && !args.bare {
        export::text::grown(&scene, area)
    } else {
        area
    };
    let contents = |out: &mut dyn Write| match format {
        Some(format) => format.write(out, &scene, &page),
        None => out.write_all(
            export::text::printed(&scene, heading, &page.theme, look, area, args.bare).as_bytes(),
        ),
    };
    deliver(args, input_stamp, format == Some(Format::Csv), contents)
}

/// Writes the input with its rows reordered. The input is held in memory, as it must be read twice.
fn source(args: &Render) -> Result<(), Failure> {
    let chart = &args.chart;
    let origin = open::origin(&args.chart.files)?;
    let mut bytes = Vec::new();
    if origin.paths().len() > 1 {
        return Err(format!("--format source: {SEVERAL}; --format csv writes the table").into());
    }
    let input_stamp = stamp_if_output(args, &origin);
    let opening = open::open_by(
        chart,
        &origin,
        |view| crate::app::plot_lines(view, Rect::new(0, 0, 80, 24)),
        |options| {
            origin.read(
                Input {
                    paths: origin.paths().to_vec(),
                    ..Input::of(Recorder {
                        source: origin.bytes(0).map_err(unreadable)?,
                        bytes: &mut bytes,
                    })
                },
                options,
                &mut (),
            )
        },
    )?;
    let source = match &opening.reading {
        Some(reading) => export::Reordered::of(bytes, &reading.survey.given, &opening.view),
        None => Err("a saved view does not hold the file that it came from".into()),
    };
    let source =
        source.map_err(|why| format!("--format source: {why}; --format csv writes the table"))?;
    let request = opening.view.request()?;
    let orders = chart.view_options().searches();
    let view = if orders.search().is_some() {
        report::solving(|control| request.solve(orders, control))?.view
    } else {
        opening.view
    };
    source
        .check(&view)
        .map_err(|why| format!("--format source: {why}"))?;
    deliver(args, input_stamp, true, |out| source.write(out, &view))
}

/// Returns the input's stamp, if the output would replace the input.
fn stamp_if_output(args: &Render, origin: &Origin) -> Option<Stamp> {
    Stamp::of(args.output.as_ref().filter(|path| origin.is_at(path))?)
}

/// Writes the contents to the output. `is_raw` says that the contents hold the user's text as it
/// came, which a terminal must not act on.
fn deliver(
    args: &Render,
    input_stamp: Option<Stamp>,
    is_raw: bool,
    contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Failure> {
    let is_terminal = || match args.output.as_ref().filter(|path| path.as_os_str() != "-") {
        Some(path) => {
            path.starts_with("/dev")
                && File::options()
                    .append(true)
                    .open(path)
                    .is_ok_and(|file| file.is_terminal())
        }
        None => io::stdout().is_terminal(),
    };
    let contents = |out: &mut dyn Write| {
        if is_raw && is_terminal() {
            super::write_printable(out, contents)
        } else {
            contents(out)
        }
    };
    match &args.output {
        Some(path) if path.as_os_str() != "-" => {
            export::write_file(path, input_stamp, contents, terminal::defer_signals)
                .map_err(|error| export::write_failure(path, &error).into())
        }
        _ => print(contents),
    }
}

fn area(size: Option<(u16, u16)>, is_terminal: bool) -> Rect {
    let (width, height) = size.unwrap_or_else(|| match is_terminal.then(terminal::size) {
        // The shell's prompt needs a line.
        Some(area) => (area.width, area.height.max(2) - 1),
        None => (80, 24),
    });
    if width.max(height) > crate::draw::MAX_SIDE {
        let message = format!("--size: {}\n", super::values::size_limits());
        clap::Error::raw(clap::error::ErrorKind::InvalidValue, message).exit();
    }
    Rect::new(0, 0, width, height)
}

/// Returns the format that is asked for, or `None` for text.
fn format(args: &Render) -> Result<Option<Format>, Failure> {
    let is_text = |extension: &std::ffi::OsStr| {
        ["txt", "text", "ans"]
            .iter()
            .any(|text| extension.eq_ignore_ascii_case(text))
    };
    Ok(match (args.format, &args.output) {
        (Some(Printed::Text | Printed::Source), _) | (None, None) => None,
        (Some(Printed::Svg), _) => Some(Format::Svg),
        (Some(Printed::Csv), _) => Some(Format::Csv),
        (Some(Printed::Json), _) => Some(Format::Json),
        (None, Some(path)) if path.extension().is_none_or(is_text) => None,
        (None, Some(path)) => Some(Format::of(path).ok_or_else(|| {
            let fix =
                "no format has this extension; use .svg, .csv, .json or .txt, or give --format";
            format!(
                "{}: {}",
                path.display(),
                export::conversion(path).unwrap_or(fix.into())
            )
        })?),
    })
}

/// Returns `--size` if it gives an SVG's pixels, and not columns and lines.
fn pixels(args: &Render, format: Option<Format>) -> Option<(u16, u16)> {
    let (width, height) = args.size?;
    if format != Some(Format::Svg) {
        return None;
    }
    if width >= 300 && height >= 200 {
        return Some((width, height));
    }
    report::line(
        "notice",
        "a --size below 300x200 is taken for columns and lines, and not for the SVG's pixels",
    );
    None
}

/// Refuses to write over the input if some of it would be lost.
fn refuse_loss(
    args: &Render,
    origin: &Origin,
    format: Option<Format>,
    scene: &Scene,
    options: Option<&ReadOptions>,
) -> Result<(), Failure> {
    if let Some(path) = args.output.as_ref().filter(|path| origin.is_at(path))
        && let Some(loss) = Format::loss(format, path, &scene.view, options)
    {
        return Err(format!(
            "{} is the input, and writing over it would lose {loss}; write to another path, or \
             use --format source",
            path.display()
        )
        .into());
    }
    Ok(())
}

fn mention_if_nearly_empty(scene: &Scene) {
    let fill = 1.0 / (1.0 + scene.measures.excess_ratio);
    if fill < NEARLY_EMPTY && scene.has_named_rows {
        let notice = format!(
            "the plot is only {} full; --auto chooses an arrangement that fills more",
            percent(fill)
        );
        report::line("notice", &notice);
    }
}
