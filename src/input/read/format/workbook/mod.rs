//! A sheet of an xlsx, xls or ods workbook. Unlike text, it has to be held in memory.

mod cells;
mod grid;
mod ods;
mod xls;
mod xlsx;

use crate::input::read::format::workbook::cells::cell;
use crate::input::table_names::find_table;
use crate::input::table_names::split_block;
use std::io::{self, Cursor, Read};

use calamine::{Data, Dimensions, Reader, SheetVisible, Sheets};

use self::grid::{Address, Grid};
use super::Record;
use crate::input::limits::{MAX_WORKBOOK_BYTES, check_size};
use crate::input::notice::Notices;
use crate::input::read::cell::number;
use crate::input::words::{Concept, Words};
use crate::input::{ReadError, ReadOptions};
use crate::support::threads;

type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;

pub(super) struct Sheet {
    pub records: Vec<Record>,
    /// The names of all the sheets. `place` is this one's among them.
    pub names: Vec<String>,
    pub place: usize,
    pub notices: Notices,
}

/// What a sheet says of its cells besides their values.
#[derive(Default)]
struct Markup {
    merged: Vec<Dimensions>,
    percentages: foldhash::HashSet<Address>,
    uncalculated: Vec<Address>,
    hidden: Vec<u32>,
}

fn attribute(element: &quick_xml::events::BytesStart<'_>, name: &str) -> Option<String> {
    let value = element.try_get_attribute(name).ok()??.value;
    Some(quick_xml::escape::unescape(&value).ok()?.into_owned())
}

fn damaged(why: impl std::fmt::Display) -> ReadError {
    ReadError::new(format!(
        "cannot read it as an .xlsx, .xls or .ods workbook ({}); save the sheet as CSV, or for a \
         zip archive pipe it in through unzip -p",
        crate::support::text::clip(&why.to_string(), 80)
    ))
}

pub(super) fn read(source: impl Read, options: &ReadOptions) -> Result<Sheet, ReadError> {
    let mut bytes = Vec::new();
    source
        .take(MAX_WORKBOOK_BYTES + 1)
        .read_to_end(&mut bytes)
        .map_err(ReadError::unreadable)?;
    if unpacked_size(&bytes).max(bytes.len() as u64) > MAX_WORKBOOK_BYTES {
        let limit = MAX_WORKBOOK_BYTES >> 20;
        return Err(ReadError::new(format!(
            "the workbook unpacks to more than the limit of {limit} MB; save the sheet as CSV"
        )));
    }
    // The crate trusts some of the sizes that a file declares.
    threads::catch_panic(|| choose(&bytes, options))
        .unwrap_or_else(|| Err(damaged("it is damaged")))
}

/// Measures the archive by unpacking it, since the sizes that it declares may be false.
fn unpacked_size(bytes: &[u8]) -> u64 {
    let Ok(mut archive) = zip::ZipArchive::new(Cursor::new(bytes)) else {
        return 0;
    };
    (0..archive.len()).fold(0, |size: u64, index| {
        let room = (MAX_WORKBOOK_BYTES + 1).saturating_sub(size);
        let part = archive
            .by_index(index)
            .ok()
            .and_then(|part| io::copy(&mut part.take(room), &mut io::sink()).ok());
        size + part.unwrap_or(0)
    })
}

/// Returns the sheet that is asked for, or else the first visible one that holds a table.
fn choose(bytes: &[u8], options: &ReadOptions) -> Result<Sheet, ReadError> {
    let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(damaged)?;
    let names = workbook.sheet_names();
    let is_visible =
        |&place: &usize| workbook.sheets_metadata()[place].visible == SheetVisible::Visible;
    let places = match &options.table {
        Some(wanted) => vec![find_table(split_block(wanted).0, &names)?],
        None => (0..names.len()).filter(is_visible).collect(),
    };
    let mut best: Option<((bool, usize, usize), Sheet)> = None;
    for place in places {
        let mut notices = Notices::default();
        let records =
            grid(&mut workbook, bytes, place, options.skip_rows)?.records(&mut notices)?;
        let rows = records
            .iter()
            .filter(|record| record.has_number())
            .take(2)
            .count();
        let merit = (
            !is_front_matter(&records, &names, place),
            rows,
            records.len(),
        );
        if best.as_ref().is_none_or(|(best, _)| merit > *best) {
            best = Some((
                merit,
                Sheet {
                    records,
                    names: names.clone(),
                    place,
                    notices,
                },
            ));
        }
        if matches!(merit, (true, 2, _)) {
            break;
        }
    }
    best.map(|(_, sheet)| sheet)
        .ok_or_else(|| damaged("it has no visible sheet"))
}

/// Returns whether the sheet is a cover, notes or a list of the others, by its name or because its
/// numbers only count them.
fn is_front_matter(records: &[Record], names: &[String], place: usize) -> bool {
    let cells = || {
        records
            .iter()
            .flat_map(Record::cells)
            .filter(|cell| !cell.is_empty())
    };
    let numbers: Vec<_> = cells()
        .filter(|cell| number::is_number(cell))
        .take(500)
        .collect();
    let is_sheet = |cell: &str| names.iter().any(|name| name == cell);
    let counts = numbers
        .iter()
        .zip(1..)
        .all(|(cell, count)| cell.parse() == Ok(count));
    let names_sheets = 2 * numbers.iter().filter(|cell| is_sheet(cell)).count() > numbers.len();
    let is_mostly_text = records.len() < 200 && 3 * numbers.len() < cells().count();
    records.is_empty()
        || !numbers.is_empty() && (counts || names_sheets) && records.len() < 500
        || is_mostly_text && Words::of(&names[place]).has(Concept::FrontMatter)
}

fn grid(
    workbook: &mut Workbook<'_>,
    bytes: &[u8],
    place: usize,
    skip_rows: usize,
) -> Result<Grid, ReadError> {
    let name = &workbook.sheet_names()[place];
    let mut markup = match workbook {
        Sheets::Ods(_) => ods::markup(bytes, name).unwrap_or_default(),
        Sheets::Xls(xls) => Markup {
            merged: xls.merge_cells_by_sheet_name(name).unwrap_or_default(),
            percentages: xls::percentages(bytes, place).unwrap_or_default(),
            ..Markup::default()
        },
        Sheets::Xlsx(xlsx) => Markup {
            merged: xlsx.merge_cells_by_sheet_name(name).unwrap_or_default(),
            ..Markup::default()
        },
        Sheets::Xlsb(xlsb) => Markup {
            merged: xlsb.merge_cells_by_sheet_name(name).unwrap_or_default(),
            ..Markup::default()
        },
    };
    let mut cells = Vec::new();
    let mut label_bytes = 0;
    let mut keep = |place: Address, value: &Data, is_percentage: bool| {
        if *value != Data::Empty && place.0 as usize >= skip_rows {
            let (text, kind) = cell(value, is_percentage);
            label_bytes += text.len();
            cells.push((place, text, kind));
        }
        check_size(
            cells.len().div_ceil(10),
            10,
            label_bytes,
            u64::from(place.0) + 1,
        )
    };
    // A range fills the whole rectangle around its cells, which one stray cell can make huge.
    if let Sheets::Xlsx(xlsx) = workbook {
        xlsx::read_cells(xlsx, bytes, name, &mut markup, &mut keep)?;
    } else {
        let range = workbook.worksheet_range(name).map_err(damaged)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            let place = (top + row as u32, left + column as u32);
            keep(place, value, markup.percentages.contains(&place))?;
        }
    }
    Ok(Grid::new(cells, markup))
}
