//! Which cells of an xls sheet are percentages, which calamine does not say. The records are those
//! of [MS-XLS].

use std::io::{Cursor, Read};

use foldhash::{HashMap, HashSet};

use super::cells::is_percentage;
use super::grid::Address;

const EOF: u16 = 0x000a;
const BOUND_SHEET: u16 = 0x0085;
const FORMAT: u16 = 0x041e;
/// A cell's style.
const XF: u16 = 0x00e0;
/// Formula, Number and RK.
const NUMBERS: [u16; 3] = [0x0006, 0x0203, 0x027e];
/// Several numbers side by side.
const MUL_RK: u16 = 0x00bd;

fn word(bytes: &[u8], at: usize) -> Option<u16> {
    Some(u16::from_le_bytes(*bytes.get(at..)?.first_chunk()?))
}

/// Returns each record's kind and contents, up to the end of the workbook's own part or of a sheet.
fn records(mut stream: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    let all = std::iter::from_fn(move || {
        let kind = word(stream, 0)?;
        let length = word(stream, 2)?;
        let contents;
        (contents, stream) = stream[4..].split_at_checked(length.into())?;
        Some((kind, contents))
    });
    all.take_while(|&(kind, _)| kind != EOF)
}

/// Returns the addresses of the sheet's percentages, or `None` if the file cannot be read.
pub(super) fn percentages(bytes: &[u8], sheet: usize) -> Option<HashSet<Address>> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).ok()?;
    let mut stream = Vec::new();
    file.open_stream("Workbook")
        .ok()?
        .take(bytes.len() as u64)
        .read_to_end(&mut stream)
        .ok()?;

    // The built-in formats 9 and 10 are percentages.
    let mut is_percentage_by_format = HashMap::from_iter([(9, true), (10, true)]);
    let mut format_by_style = Vec::new();
    let mut sheet_offsets = Vec::new();
    for (kind, contents) in records(&stream) {
        match kind {
            FORMAT => {
                is_percentage_by_format
                    .insert(word(contents, 0)?, is_percentage(&format_code(contents)?));
            }
            XF => format_by_style.push(word(contents, 2)?),
            BOUND_SHEET => sheet_offsets.push(u32::from_le_bytes(*contents.first_chunk()?)),
            _ => {}
        }
    }

    let mut addresses = HashSet::default();
    let offset = *sheet_offsets.get(sheet)? as usize;
    for (kind, contents) in records(stream.get(offset..)?) {
        // A record holds its row (2 bytes), its first column (2), and cells that each begin with a
        // style. In a `MUL_RK` they have 6 bytes each, and the last column (2) follows.
        let cells = if kind == MUL_RK {
            contents.len().saturating_sub(6) / 6
        } else {
            NUMBERS.contains(&kind).into()
        };
        for cell in 0..cells {
            let style = word(contents, 4 + 6 * cell)?;
            let format = format_by_style.get(usize::from(style));
            if format.is_some_and(|format| is_percentage_by_format.get(format) == Some(&true)) {
                let row = u32::from(word(contents, 0)?);
                let column = u32::from(word(contents, 2)?) + cell as u32;
                addresses.insert((row, column));
            }
        }
    }
    Some(addresses)
}

/// Returns the code in a `FORMAT` record, which follows its number (2 bytes), length (2) and
/// flags (1). Of UTF-16 (flag 1) only the low bytes are kept, as only ASCII matters here.
fn format_code(contents: &[u8]) -> Option<String> {
    let text = contents.get(5..)?;
    let bytes_per_letter = 1 + usize::from(contents[4] & 1);
    Some(
        text.iter()
            .step_by(bytes_per_letter)
            .map(|&byte| char::from(byte))
            .collect(),
    )
}
