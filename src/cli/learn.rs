//! `learn`: the lessons on the terminal, or as a page or text to take home.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::args::Learn;
use super::{Failure, open, print, report, show, theme};
use crate::export;
use crate::learn::{Course, LESSON_COUNT, MOST_PAGE_CELLS, SHORT};
use crate::source::Origin;
use crate::terminal;

/// Returns the lesson and the files. The lesson may come first or last, and a lesson's name is
/// never taken for a file that does not exist.
fn lesson_and_files(args: &Learn) -> Result<(Option<usize>, &[PathBuf]), String> {
    let number = |path: &Path| path.to_str()?.parse::<usize>().ok();
    let (number, file) = match &args.chart.files[..] {
        files @ [only] if only.is_file() => (None, files),
        [first, files @ ..] if number(first).is_some() => (number(first), files),
        [files @ .., last] if number(last).is_some() => (number(last), files),
        files => (None, files),
    };
    match number {
        None if args.short => Ok((Some(SHORT), file)),
        Some(_) if args.short => {
            Err("--short is a course of its own; give it or a lesson's number".into())
        }
        None | Some(1..=LESSON_COUNT) => Ok((number, file)),
        Some(number) => Err(format!(
            "there is no lesson {number}; give one from 1 to {LESSON_COUNT}"
        )),
    }
}

fn is_page(path: &Path) -> Result<bool, String> {
    match path
        .extension()
        .map(|extension| extension.to_string_lossy().to_lowercase())
        .as_deref()
    {
        Some("html" | "htm") => Ok(true),
        Some("txt" | "text") | None => Ok(false),
        Some(_) => Err(format!(
            "{}: end the name in .html for a page, or .txt for text",
            path.display()
        )),
    }
}

pub(super) fn run(args: &Learn) -> Result<(), Failure> {
    let chart = &args.chart;
    let (lesson, file) = lesson_and_files(args)?;
    let output = args
        .output
        .as_deref()
        .filter(|path| path.as_os_str() != "-");
    let is_page = output.map_or(Ok(false), is_page)?;
    let is_shown = args.output.is_none() && theme::can_take_screen();
    let origin = match open::origin(file)? {
        Origin::Sample => Origin::TeachingSample,
        origin => origin,
    };
    if let Some(path) = output.filter(|path| origin.is_at(path)) {
        return Err(format!("{} is the input; write to another path", path.display()).into());
    }
    let screen = if is_shown {
        terminal::size()
    } else {
        ratatui::layout::Rect::new(0, 0, 80, 24)
    };
    let mut view = open::open(chart, &origin, |view| crate::app::plot_lines(view, screen))?
        .view
        .without_gaps();
    let request = view.request()?;
    let cells = request.problem.table.cells();
    if is_page && cells > MOST_PAGE_CELLS {
        return Err(format!(
            "a page takes at most {MOST_PAGE_CELLS} cells, not {cells}; use --top-rows or --top"
        )
        .into());
    }
    let orders = chart.view_options().searches();
    if orders.search().is_some() {
        view = report::solving(|control| request.solve(orders, control))?.view;
    }
    let theme = theme::choose(&chart.look, is_shown);
    let mut course = Course::new(&view, &theme)?;
    if is_shown {
        if let Some(lesson) = lesson {
            course.open(lesson);
        }
        return show(&mut course, &theme, false);
    }
    let handout = report::solving(|control| course.handout(lesson, control))?;
    let title = view
        .notes
        .title
        .as_deref()
        .unwrap_or("Lessons on StreamTables");
    let contents = |out: &mut dyn Write| {
        if is_page {
            handout.write_page(out, title)
        } else {
            handout.write_text(out)
        }
    };
    match output {
        Some(path) => export::write_file(path, None, contents, terminal::defer_signals)
            .map_err(|error| export::write_failure(path, &error).into()),
        None => print(contents),
    }
}
