//! A sheet of an xlsx, xls or ods workbook. Unlike text, it has to be held in memory.

use std::io::{self, Cursor, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};

use calamine::{Data, Reader, SheetVisible, Sheets};
use jiff::civil::DateTime;

use super::Record;
use crate::input::limits::{MAX_WORKBOOK_BYTES, check_size};
use crate::input::options::find_table;
use crate::input::{ReadError, ReadOptions};

type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;

pub(super) struct Sheet {
    pub records: Vec<Record>,
    /// Of all the sheets, and this one's place among them.
    pub names: Vec<String>,
    pub place: usize,
}

fn damaged(why: impl std::fmt::Display) -> ReadError {
    ReadError::new(format!(
        "cannot read it as an .xlsx, .xls or .ods workbook ({}); save the sheet as CSV, or for a zip archive pipe it in through unzip -p",
        crate::support::text::clip(&why.to_string(), 80)
    ))
}

pub(super) fn read(source: impl Read, options: &ReadOptions) -> Result<Sheet, ReadError> {
    let mut bytes = Vec::new();
    source.take(MAX_WORKBOOK_BYTES + 1).read_to_end(&mut bytes).map_err(ReadError::unreadable)?;
    if unpacked_size(&bytes).max(bytes.len() as u64) > MAX_WORKBOOK_BYTES {
        let limit = MAX_WORKBOOK_BYTES >> 20;
        return Err(ReadError::new(format!(
            "the workbook unpacks to more than the limit of {limit} MB; save the sheet as CSV"
        )));
    }
    // The crate trusts some of the sizes that a file declares.
    catch_unwind(AssertUnwindSafe(|| choose(&bytes, options))).unwrap_or_else(|_| Err(damaged("it is damaged")))
}

/// Counted by unpacking, since the sizes that an archive declares may be false.
fn unpacked_size(bytes: &[u8]) -> u64 {
    let Ok(mut archive) = zip::ZipArchive::new(Cursor::new(bytes)) else { return 0 };
    (0..archive.len()).fold(0, |size: u64, index| {
        let room = (MAX_WORKBOOK_BYTES + 1).saturating_sub(size);
        let part = archive.by_index(index).ok().and_then(|part| io::copy(&mut part.take(room), &mut io::sink()).ok());
        size + part.unwrap_or(0)
    })
}

/// The sheet that is asked for, or else the first visible one that holds a table.
fn choose(bytes: &[u8], options: &ReadOptions) -> Result<Sheet, ReadError> {
    let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(damaged)?;
    let names = workbook.sheet_names();
    let is_visible = |&place: &usize| workbook.sheets_metadata()[place].visible == SheetVisible::Visible;
    let places = match &options.table {
        Some(wanted) => vec![find_table(wanted, &names)?],
        None => (0..names.len()).filter(is_visible).collect(),
    };
    let mut best: Option<((usize, usize), Vec<Record>, usize)> = None;
    for place in places {
        let records = records(&mut workbook, &names[place], options.skip_rows as u64)?;
        let rows = records.iter().filter(|record| record.has_number()).take(2).count();
        let merit = (rows, records.len());
        if best.as_ref().is_none_or(|(best, ..)| merit > *best) {
            best = Some((merit, records, place));
        }
        if rows == 2 {
            break;
        }
    }
    let (_, records, place) = best.ok_or_else(|| damaged("it has no visible sheet"))?;
    Ok(Sheet { records, names, place })
}

fn records(workbook: &mut Workbook<'_>, name: &str, skip_rows: u64) -> Result<Vec<Record>, ReadError> {
    let mut cells: Vec<((u32, u32), String)> = Vec::new();
    let mut label_bytes = 0;
    let mut keep = |place: (u32, u32), value: &Data| {
        if *value != Data::Empty && u64::from(place.0) >= skip_rows {
            let text = text(value);
            label_bytes += text.len();
            cells.push((place, text));
        }
        check_size(cells.len().div_ceil(10), 10, label_bytes, u64::from(place.0) + 1)
    };
    // A range fills the whole rectangle around its cells, which one stray cell can make huge.
    if let Sheets::Xlsx(xlsx) = workbook {
        if let Ok(mut reader) = xlsx.worksheet_cells_reader(name) {
            while let Some(cell) = reader.next_cell().map_err(damaged)? {
                keep(cell.get_position(), &cell.get_value().clone().into())?;
            }
        }
    } else {
        let range = workbook.worksheet_range(name).map_err(damaged)?;
        let (top, left) = range.start().unwrap_or_default();
        range
            .used_cells()
            .try_for_each(|(row, column, value)| keep((top + row as u32, left + column as u32), value))?;
    }
    cells.sort_by_key(|(place, _)| *place);
    let left = cells.iter().map(|((_, column), _)| *column).min().unwrap_or(0);
    let (mut records, mut fields) = (Vec::<Record>::new(), 0);
    for row in cells.chunk_by(|(a, _), (b, _)| a.0 == b.0) {
        let line = u64::from(row[0].0.0) + 1;
        let follows_blank = records.last().is_some_and(|last| last.line + 1 < line);
        let mut record = Record { line, last_line: line, follows_blank, ..Record::default() };
        for ((_, column), text) in row {
            let gap = ((column - left) as usize).saturating_sub(record.fields.len());
            fields += gap + 1;
            check_size(fields.div_ceil(10), 10, 0, line)?;
            record.fields.extend(std::iter::repeat_n("", gap).chain([text.as_str()]));
        }
        records.extend(Some(record).filter(|record| record.length() > 0));
    }
    Ok(records)
}

fn text(value: &Data) -> String {
    match value {
        Data::Float(number) => crate::support::text::exact(*number),
        Data::DateTime(time) if time.is_duration() => crate::support::text::exact(time.as_f64() * 24.0),
        Data::DateTime(time) => {
            let (year, month, day, hour, minute, second, _) = time.to_ymd_hms_milli();
            match DateTime::new(year as i16, month as i8, day as i8, hour as i8, minute as i8, second as i8, 0) {
                Ok(clock) if time.as_f64() < 1.0 => clock.time().to_string(),
                Ok(date) => date.strftime(if time.as_f64().fract() == 0.0 { "%F" } else { "%F %T" }).to_string(),
                Err(_) => time.as_f64().to_string(),
            }
        }
        Data::DateTimeIso(time) => time.strip_suffix("T00:00:00").unwrap_or(time).replace('T', " "),
        other => other.to_string(),
    }
}
