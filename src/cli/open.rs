//! From the arguments to a view of the table that they name.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use super::args::ChartArgs;
use super::{Failure, report};
use crate::input::{Input, ReadFailure, ReadOptions, Reading};
use crate::source::{self, Contents, Origin, Stamp};
use crate::view::{Scene, View};

pub(super) struct Opening {
    pub view: View,
    /// A saved view's own layout, unless an option asks for another.
    pub saved: Option<Scene>,
    pub reading: Option<Box<Reading>>,
}

pub(super) fn origin(files: &[PathBuf]) -> Result<Origin, Failure> {
    Ok(match files {
        [path] if path.as_os_str() == "-" => Origin::StandardInput,
        [path] => Origin::File(path.into()),
        [] if io::stdin().is_terminal() || source::is_standard_input_empty() => Origin::Sample,
        [] => Origin::StandardInput,
        _ if let Some(path) = files.iter().find(|path| !path.is_file()) => {
            let why = if path.exists() || path.as_os_str() == "-" {
                "only plain files can be read together; give it alone"
            } else {
                "there is no such file; check the path"
            };
            return Err(format!("{}: {why}", path.display()).into());
        }
        _ => Origin::Files(files.to_vec()),
    })
}

/// Returns the input, with the progress of reading it on standard error.
pub(super) fn input(origin: &Origin) -> Result<Input<'_>, ReadFailure> {
    let open = |file: usize| {
        let waiting = report::waiting_for(origin);
        let stamp = origin.paths().get(file).and_then(|path| Stamp::of(path));
        Ok(report::reading(
            origin.bytes(file)?,
            stamp.map(|stamp| stamp.size),
            waiting,
        ))
    };
    Input::new(origin.paths(), open).map_err(source::unreadable)
}

pub(super) fn read(origin: &Origin, options: &ReadOptions) -> Result<Contents, ReadFailure> {
    origin.read(input(origin)?, options, &mut ())
}

pub(super) fn failure(origin: &Origin, refusal: &ReadFailure) -> Failure {
    Failure::Message(format!("{}: {}", origin.name(), refusal.error))
}

/// Puts the notices on standard error. `lines` gives those of a view's plot.
pub(super) fn open(
    chart: &ChartArgs,
    origin: &Origin,
    lines: impl Fn(&View) -> u16,
) -> Result<Opening, Failure> {
    open_by(chart, origin, lines, |options| read(origin, options))
}

pub(super) fn open_by(
    chart: &ChartArgs,
    origin: &Origin,
    lines: impl Fn(&View) -> u16,
    read: impl FnOnce(&ReadOptions) -> Result<Contents, ReadFailure>,
) -> Result<Opening, Failure> {
    let options = chart.input.options();
    let view_options = chart.loaded_view_options()?;
    let opening = match read(&options).map_err(|refusal| failure(origin, &refusal))? {
        Contents::Table(reading) => {
            for notice in reading.notices.iter() {
                report::line("notice", &notice.text);
            }
            Opening {
                view: view_options.view_of(
                    reading.table.clone(),
                    options.auto,
                    options.date_order,
                    lines,
                )?,
                saved: None,
                reading: Some(reading),
            }
        }
        Contents::Saved(scene) => view_options.reopen(*scene).map(|(view, saved)| Opening {
            view,
            saved,
            reading: None,
        })?,
    };
    view_options
        .unknown_highlight(&opening.view)
        .map_or(Ok(()), Err)?;
    if let Some(remark) = &view_options.remark(&opening.view) {
        report::line("notice", remark);
    }
    Ok(opening)
}
