//! What calamine leaves out of an ods sheet: merged cells, percentages and formulas with no value.

use std::io::{BufReader, Cursor};

use calamine::Dimensions;
use quick_xml::events::{BytesStart, Event};

use super::{Markup, attribute};
use crate::input::limits::MAX_CELLS;

fn count(element: &BytesStart<'_>, name: &str) -> u32 {
    attribute(element, name)
        .and_then(|count| count.parse().ok())
        .unwrap_or(1)
        .max(1)
}

pub(super) fn markup(bytes: &[u8], sheet: &str) -> Option<Markup> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).ok()?;
    let mut reader =
        quick_xml::Reader::from_reader(BufReader::new(archive.by_name("content.xml").ok()?));
    let mut markup = Markup::default();
    let mut buffer = Vec::new();
    let mut is_inside = false;
    let mut rows = 0..0_u32;
    let mut column = 0_u32;
    loop {
        buffer.clear();
        let element = match reader.read_event_into(&mut buffer).ok()? {
            Event::Start(element) | Event::Empty(element) => element,
            Event::Eof => return Some(markup),
            _ => continue,
        };
        match element.name().as_ref() {
            "table:table" if is_inside => return Some(markup),
            "table:table" => is_inside = attribute(&element, "table:name")? == sheet,
            "table:table-row" if is_inside => {
                rows = rows.end
                    ..rows
                        .end
                        .saturating_add(count(&element, "table:number-rows-repeated"));
                column = 0;
                let is_hidden = attribute(&element, "table:visibility")
                    .is_some_and(|visibility| visibility != "visible");
                markup
                    .hidden
                    .extend(rows.clone().take(if is_hidden { 1000 } else { 0 }));
            }
            "table:table-cell" | "table:covered-table-cell" if is_inside => {
                let columns =
                    column..column.saturating_add(count(&element, "table:number-columns-repeated"));
                let start = (rows.start, column);
                let spanned = count(&element, "table:number-rows-spanned");
                if spanned > 1 {
                    markup.merged.push(Dimensions::new(
                        start,
                        (start.0.saturating_add(spanned - 1), column),
                    ));
                }
                match attribute(&element, "office:value-type").as_deref() {
                    Some("percentage") => {
                        let places = rows
                            .clone()
                            .flat_map(|row| columns.clone().map(move |column| (row, column)));
                        markup.percentages.extend(
                            places.take(MAX_CELLS.saturating_sub(markup.percentages.len())),
                        );
                    }
                    None if attribute(&element, "table:formula").is_some() => {
                        markup.uncalculated.push(start);
                    }
                    _ => {}
                }
                column = columns.end;
            }
            _ => {}
        }
    }
}
