//! A scene as files.

mod atomic;
mod bounded;
mod csv;
pub(crate) mod json;
mod lists;
pub(crate) mod recovery;
mod reordered;
pub(crate) mod saved;
#[cfg(test)]
mod tests;
pub(crate) mod text;

use std::io::{self, Write};
use std::path::Path;

pub(crate) use atomic::{finish_writing, write as write_file};
pub(crate) use csv::write_table as write_csv;

pub(crate) use reordered::Reordered;

use crate::draw::{Heading, Look, Theme};
use crate::input::{self, ReadOptions, Survey};
use crate::svg::{self, Content, Page};
use crate::view::status;
use crate::view::{Scene, View};

impl Page {
    /// Returns the page for a view. `survey` is of the records, if the view was read from any.
    pub fn of(view: &View, survey: Option<&Survey>, look: Look, theme: &Theme) -> Self {
        let heading = || Heading::of(survey.map(Survey::heading), view).fitted(usize::MAX);
        let title = view.notes.title.clone().or_else(|| Some(heading()));
        let caption = view.notes.caption.clone();
        Self {
            size: None,
            heading: survey.map_or_else(|| view.notes.heading.clone(), Survey::heading),
            title,
            caption,
            noun: survey.and_then(Survey::noun),
            look,
            theme: theme.for_view(view),
        }
    }
}

pub(crate) fn write_failure(path: &Path, error: &io::Error) -> String {
    format!("cannot write {}: {error}; try another path", path.display())
}

/// Returns how to get a picture in a format that is not written, if the path asks for one.
pub(crate) fn conversion(path: &Path) -> Option<String> {
    let wanted = path.extension()?.to_str()?.to_ascii_lowercase();
    let [svg, path] = [&path.with_extension("svg"), path]
        .map(|path| crate::support::shell::word(&path.to_string_lossy()));
    let command = match &*wanted {
        "png" | "pdf" | "eps" => format!("rsvg-convert -f {wanted} -o {path} {svg}"),
        "jpg" | "jpeg" | "gif" | "webp" | "tif" | "tiff" => format!("magick {svg} {path}"),
        _ => return None,
    };
    Some(format!(
        "pictures are written as SVG; write {svg}, then run: {command}"
    ))
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Format {
    Csv,
    Svg,
    Json,
}

impl Format {
    pub fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "csv" => Some(Self::Csv),
            "svg" => Some(Self::Svg),
            "json" => Some(Self::Json),
            _ => None,
        }
    }

    /// Says what would be lost if the view were written to `path` in this format, or as text, where
    /// that is the input. `options` are `None` for a saved view.
    pub fn loss(
        format: Option<Self>,
        path: &Path,
        view: &View,
        options: Option<&ReadOptions>,
    ) -> Option<String> {
        match (format, options) {
            (Some(Self::Json), None) => None,
            (_, None) => Some("the saved view".into()),
            (Some(Self::Csv), Some(options)) => {
                let mut new = Vec::new();
                let old =
                    write_csv(&mut new, &view.arranged_table()).and_then(|()| std::fs::read(path));
                old.map_or_else(
                    |_| Some("what cannot be read again".into()),
                    |old| input::loss(&old, options, &new),
                )
            }
            _ => Some("the file's own text".into()),
        }
    }

    pub fn write(self, out: &mut dyn Write, scene: &Scene, page: &Page) -> io::Result<()> {
        match self {
            Self::Csv => write_csv(out, &scene.view.arranged_table()),
            Self::Svg => {
                let measures = page
                    .look
                    .measures
                    .then(|| status::summary(scene, usize::MAX));
                let unscaled = scene.view.settings.shares.then(|| scene.real_values());
                svg::write(
                    out,
                    Content {
                        layout: scene.layout(),
                        hues: &scene.hues(),
                        dividers: &scene.dividers,
                        measures: measures.as_deref(),
                        unscaled,
                    },
                    page,
                )
            }
            Self::Json => json::write(out, scene, &page.heading),
        }
    }
}
