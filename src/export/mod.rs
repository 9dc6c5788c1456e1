//! A scene as files.

mod atomic;
mod csv;
pub(crate) mod json;
pub(crate) mod saved;
mod source;
mod svg;
#[cfg(test)]
mod tests;

use std::io::{self, Write};
use std::path::Path;

pub(crate) use atomic::write as write_file;
pub(crate) use csv::write_table as write_csv;

pub(crate) use source::Source;
pub(crate) use svg::Page;

use crate::view::Scene;

pub(crate) fn write_failure(path: &Path, error: &io::Error) -> String {
    format!("cannot write {}: {error}; try another path", path.display())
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

    pub fn write(self, out: &mut dyn Write, scene: &Scene, page: &Page) -> io::Result<()> {
        match self {
            Self::Csv => {
                let [rows, streams] =
                    [&scene.view.rows, &scene.view.streams].map(|axis| Vec::from_iter(axis.order.iter().copied()));
                write_csv(out, &scene.view.source.select(&rows, &streams))
            }
            Self::Svg => svg::write(out, scene, page),
            Self::Json => json::write(out, scene),
        }
    }
}
