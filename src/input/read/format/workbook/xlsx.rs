//! What calamine leaves out of an xlsx sheet: which rows are hidden, and whether its formulas were ever calculated.

use std::io::{BufReader, Cursor};

use quick_xml::events::{BytesStart, Event};

use super::attribute;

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
pub(super) fn markup(bytes: &[u8], sheet: &str) -> Option<(Vec<u32>, bool)> {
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
