//! Which cells of an xls sheet are percentages, which calamine does not say. The records are those of [MS-XLS].

use std::io::{Cursor, Read};

use foldhash::{HashMap, HashSet};

use super::cells::is_percentage;
use super::grid::Address;

const END_OF_PART: u16 = 0x000a;
const SHEET: u16 = 0x0085;
const FORMAT: u16 = 0x041e;
const STYLE: u16 = 0x00e0;
/// Formula, Number and RK.
const NUMBERS: [u16; 3] = [0x0006, 0x0203, 0x027e];
const RUN_OF_NUMBERS: u16 = 0x00bd;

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
    all.take_while(|&(kind, _)| kind != END_OF_PART)
}

pub(super) fn percentages(bytes: &[u8], sheet: usize) -> Option<HashSet<Address>> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).ok()?;
    let mut stream = Vec::new();
    file.open_stream("Workbook")
        .ok()?
        .take(bytes.len() as u64)
        .read_to_end(&mut stream)
        .ok()?;
    // The built-in formats 9 and 10 are percentages.
    let mut formats = HashMap::from_iter([(9, true), (10, true)]);
    let mut styles = Vec::new();
    let mut sheets = Vec::new();
    for (kind, contents) in records(&stream) {
        match kind {
            FORMAT => {
                let letters = contents
                    .get(5..)?
                    .iter()
                    .step_by(1 + usize::from(contents[4] & 1));
                formats.insert(
                    word(contents, 0)?,
                    is_percentage(&letters.map(|&byte| char::from(byte)).collect::<String>()),
                );
            }
            STYLE => styles.push(word(contents, 2)?),
            SHEET => sheets.push(u32::from_le_bytes(*contents.first_chunk()?)),
            _ => {}
        }
    }
    let mut places = HashSet::default();
    for (kind, contents) in records(stream.get(*sheets.get(sheet)? as usize..)?) {
        let cells = if kind == RUN_OF_NUMBERS {
            contents.len().saturating_sub(6) / 6
        } else {
            NUMBERS.contains(&kind).into()
        };
        for cell in 0..cells {
            let format = styles.get(usize::from(word(contents, 4 + 6 * cell)?));
            if format.is_some_and(|format| formats.get(format) == Some(&true)) {
                places.insert((
                    word(contents, 0)?.into(),
                    u32::from(word(contents, 2)?) + cell as u32,
                ));
            }
        }
    }
    Some(places)
}
