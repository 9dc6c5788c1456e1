//! The cells of an xlsx sheet, and what calamine leaves out: hidden rows, and formulas that were
//! never calculated.

use crate::ReadError;
use crate::input::read::format::workbook::Address;
use crate::input::read::format::workbook::cells::is_percentage;
use crate::input::read::format::workbook::cells::section;
use std::io::{BufReader, Cursor};

use quick_xml::events::{BytesStart, Event};

use calamine::{Data, DataRef, DataType};

use super::{Markup, attribute, damaged};

/// Calls `visit` with each element of a part of the archive, by its name without a prefix.
fn each_element(
    bytes: &[u8],
    part: &str,
    mut visit: impl FnMut(&str, &BytesStart<'_>),
) -> Option<()> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).ok()?;
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(archive.by_name(part).ok()?));
    let mut buffer = Vec::new();
    loop {
        match reader.read_event_into(&mut buffer).ok()? {
            Event::Start(element) | Event::Empty(element) => {
                visit(element.local_name().as_ref(), &element);
            }
            Event::Eof => return Some(()),
            _ => {}
        }
        buffer.clear();
    }
}

fn is_set(element: &BytesStart<'_>, name: &str) -> bool {
    matches!(attribute(element, name).as_deref(), Some("1" | "true"))
}

/// Returns the hidden rows from 0, and whether the writer has left the formulas for a spreadsheet
/// to calculate.
fn hidden_and_stale(bytes: &[u8], sheet: &str) -> Option<(Vec<u32>, bool)> {
    let mut id = None;
    let mut target = None;
    let mut is_stale = false;
    let mut hidden = Vec::new();
    each_element(bytes, "xl/workbook.xml", |name, element| match name {
        "sheet" if attribute(element, "name").as_deref() == Some(sheet) => {
            id = attribute(element, "r:id");
        }
        "calcPr" => is_stale = is_set(element, "fullCalcOnLoad"),
        _ => {}
    })?;
    each_element(bytes, "xl/_rels/workbook.xml.rels", |_, element| {
        if attribute(element, "Id") == id {
            target = attribute(element, "Target");
        }
    })?;
    let path = format!(
        "xl/{}",
        target?.trim_start_matches('/').trim_start_matches("xl/")
    );
    each_element(bytes, &path, |name, element| {
        if name == "row" && is_set(element, "hidden") {
            hidden.extend(
                attribute(element, "r").and_then(|row| row.parse::<u32>().ok()?.checked_sub(1)),
            );
        }
    })?;
    Some((hidden, is_stale))
}

type Workbook<'a> = calamine::Xlsx<Cursor<&'a [u8]>>;

/// Calls `keep` with each cell of the sheet and whether it is a percentage, and completes the
/// markup.
pub(super) fn read_cells(
    workbook: &mut Workbook<'_>,
    bytes: &[u8],
    sheet: &str,
    markup: &mut Markup,
    keep: &mut impl FnMut(Address, &Data, bool) -> Result<(), ReadError>,
) -> Result<(), ReadError> {
    let (hidden, is_stale) = hidden_and_stale(bytes, sheet).unwrap_or_default();
    markup.hidden = hidden;
    let mut has_empty_cells = false;
    if let Ok(mut reader) = workbook.worksheet_cells_reader(sheet) {
        let formats = reader.styles().iter().map(|style| {
            let format = style.number_format.as_ref()?;
            format
                .format_code
                .contains('%')
                .then(|| format.format_code.clone())
        });
        let formats: Vec<Option<String>> = formats.collect();
        while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
            has_empty_cells |= *cell.get_value() == DataRef::Empty;
            let value: Data = cell.get_value().clone().into();
            let format = formats.get(style).and_then(Option::as_deref);
            let shown = format.map(|format| section(format, value.as_f64().unwrap_or(0.0)));
            keep(
                cell.get_position(),
                &value,
                shown.is_some_and(is_percentage),
            )?;
        }
    }
    if has_empty_cells || is_stale {
        markup.uncalculated = uncalculated(workbook, sheet, is_stale)?;
    }
    Ok(())
}

/// Returns the formulas that have no value. A writer that cannot calculate may also store 0 for
/// every one.
fn uncalculated(
    workbook: &mut Workbook<'_>,
    sheet: &str,
    is_stale: bool,
) -> Result<Vec<Address>, ReadError> {
    let Ok(mut reader) = workbook.worksheet_cells_reader(sheet) else {
        return Ok(Vec::new());
    };
    let mut empty = Vec::new();
    let mut zeros = Vec::new();
    let mut are_all_zero = is_stale;
    while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
        match cell.value {
            _ if cell.formula.is_none() => {}
            DataRef::Empty => empty.push(cell.pos),
            DataRef::Float(0.0) | DataRef::Int(0) => zeros.push(cell.pos),
            _ => are_all_zero = false,
        }
    }
    if are_all_zero {
        empty.extend(zeros);
    }
    Ok(empty)
}
