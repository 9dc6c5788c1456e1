//! `render` and `layout`: one chart, printed or written.

use std::io::{self, IsTerminal, Write};

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::widgets::Widget;

use super::args::{Printed, Render};
use super::{Failure, open, print, report, theme};
use crate::draw::{Framing, Look, Picture, Subject, Theme, ansi, ascii, put, status};
use crate::export::{self, Format};
use crate::terminal;
use crate::view::Scene;

pub(super) fn run(args: &Render) -> Result<(), Failure> {
    let (chart, format) = (&args.chart, format(args)?);
    let is_terminal = args.output.is_none() && io::stdout().is_terminal();
    let (width, height) = args.size.unwrap_or_else(|| match is_terminal.then(terminal::size) {
        // The shell's prompt needs a line.
        Some(area) => (area.width, area.height.max(2) - 1),
        None => (80, 24),
    });
    let area = Rect::new(0, 0, width, height);
    let has_status = !args.bare && height > 2;
    let framing = Framing { bare: args.bare, ..Framing::new(Rect { height: height - u16::from(has_status), ..area }) };

    let open::Opening { mut view, saved, .. } = open::open(chart, open::origin(chart.file.as_deref()))?;
    let scene = match saved {
        Some(scene) => scene,
        None => {
            if format.is_none() {
                view.settings.lines = Some(framing.plot_lines(view.stream_names()));
            }
            let stage = view.stage()?;
            stage.remark.iter().for_each(|remark| report::line("notice", remark));
            report::solving(|control| stage.solve(chart.layout.order.unwrap_or_default(), control))?
        }
    };
    let (theme, look) = (theme::choose(&chart.look, is_terminal), theme::look(&chart.look));
    let contents = |out: &mut dyn Write| match format {
        Some(format) => format.write(out, &scene, &theme, look.smooth),
        None => out.write_all(text(&scene, &theme, look, &framing, area).as_bytes()),
    };
    match &args.output {
        Some(path) if path.as_os_str() != "-" => {
            export::write_file(path, contents).map_err(|error| export::write_failure(path, &error).into())
        }
        _ => print(contents),
    }
}

/// `None` is text.
fn format(args: &Render) -> Result<Option<Format>, Failure> {
    let is_text =
        |extension: &std::ffi::OsStr| ["txt", "text", "ans"].iter().any(|text| extension.eq_ignore_ascii_case(text));
    Ok(match (args.format, &args.output) {
        (Some(Printed::Text), _) | (None, None) => None,
        (Some(Printed::Svg), _) => Some(Format::Svg),
        (Some(Printed::Csv), _) => Some(Format::Csv),
        (Some(Printed::Json), _) => Some(Format::Json),
        (None, Some(path)) if path.extension().is_none_or(is_text) => None,
        (None, Some(path)) => Some(Format::of(path).ok_or_else(|| {
            format!("{}: no format has this extension; use .svg, .csv, .json or .txt, or give --format", path.display())
        })?),
    })
}

/// The status line goes under the chart, if the framing leaves it a line.
fn text(scene: &Scene, theme: &Theme, look: Look, framing: &Framing, area: Rect) -> String {
    let (mut buffer, framing) =
        (Buffer::empty(area), &Framing { splits: scene.measures.splits > 0, ..framing.clone() });
    Picture::new(Subject { layout: scene.layout(), hues: &scene.streams, theme }, framing, look)
        .render(area, &mut buffer);
    let summary = status::summary(scene, usize::from(area.width - 1));
    put(&mut buffer, 1, framing.area.bottom(), area.width, &summary, Style::new());
    ascii::restrict(&mut buffer, theme);
    ansi::lines(&buffer, theme.depth != crate::draw::Depth::Plain)
}
