//! The rows under the header, without the comments, headings and footnotes among them.

use super::ReadError;
use super::header::Header;
use super::limits::MAX_IDLE_LINES;
use super::records::{Record, Records};
use crate::text::{counted, quoted};

/// More lines than this are rows, not footnotes.
const MAX_FOOTNOTES: usize = 200;
const NOTE_WORDS: [&str; 10] =
    ["source", "sources", "note", "notes", "footnote", "footnotes", "quelle", "fuente", "fonte", "copyright"];

/// Lines that were passed over.
#[derive(Default)]
struct Skipped {
    count: usize,
    first: Option<(u64, String)>,
}

impl Skipped {
    fn add(&mut self, record: &Record) {
        self.count += 1;
        self.first.get_or_insert_with(|| {
            (record.line, quoted(record.cells().find(|cell| !cell.is_empty()).unwrap_or_default()))
        });
    }

    fn notice(self, kind: &str) -> Option<String> {
        self.first.map(|(line, text)| format!("skipped {}, from {text} on line {line}", counted(self.count, kind)))
    }
}

/// Calls `take` with each row of data, and fails if there is none.
pub(super) fn for_each_row(
    records: &mut Records<'_>,
    header: &Header,
    notices: &mut Vec<String>,
    mut take: impl FnMut(&Record) -> Result<(), ReadError>,
) -> Result<(), ReadError> {
    let width = header.width();
    let (mut comments, mut repeats, mut footnotes) = (Skipped::default(), Skipped::default(), Skipped::default());
    let (mut rows, mut short_rows, mut first_short, mut last_row_line) = (0, 0, 0, 0);
    let mut take_row = |record: &Record| {
        if record.fields() > width && record.length() > width {
            let cure = "put quotes around a value that holds the separator, or check --delimiter and --skip-rows";
            let message = format!("{} fields, but the header has {width}; {cure}", record.length());
            return Err(ReadError::on_line(record.line, message));
        }
        if record.fields() < width {
            (short_rows, first_short) = (short_rows + 1, if short_rows == 0 { record.line } else { first_short });
        }
        rows += 1;
        take(record)
    };
    // Lines that are footnotes if nothing but their like follows them.
    let mut held: Vec<Record> = Vec::new();
    let mut record = Record::default();
    while records.next(&mut record)? {
        if record.line - last_row_line > MAX_IDLE_LINES && comments.count + repeats.count > MAX_IDLE_LINES as usize {
            return Err(ReadError::on_line(
                record.line,
                format!("more than {MAX_IDLE_LINES} lines in a row hold no data; remove them"),
            ));
        } else if record.is_comment(width) {
            comments.add(&record);
        } else if header.record.as_ref().is_some_and(|names| names.cells().eq(record.cells()) && !names.has_number()) {
            repeats.add(&record);
        } else if held.len() < MAX_FOOTNOTES && may_be_note(&record, width, !held.is_empty()) {
            held.push(record.clone());
        } else {
            for earlier in held.drain(..) {
                if reads_as_note(&earlier) { comments.add(&earlier) } else { take_row(&earlier)? }
            }
            take_row(&record)?;
            last_row_line = record.line;
        }
    }
    held.iter().for_each(|note| footnotes.add(note));
    if rows == 0 {
        let cure = "add rows under it, or use --no-header if that line is data";
        return Err(ReadError::new(format!("nothing to draw: there is a header but no rows of data; {cure}")));
    }
    notices.extend(
        [comments.notice("comment line"), repeats.notice("repeated header"), footnotes.notice("footer line")]
            .into_iter()
            .flatten(),
    );
    if short_rows > 0 {
        notices.push(format!("filled {} with blanks, from line {first_short}", counted(short_rows, "short row")));
    }
    Ok(())
}

fn may_be_note(record: &Record, width: usize, follows_note: bool) -> bool {
    let length = record.length();
    if length >= width && !record.follows_blank && !follows_note {
        return false;
    }
    let is_set_apart = record.follows_blank || follows_note;
    let is_short = length < width && (is_set_apart || record.fields() == 1);
    (reads_as_note(record) && (length < width || !record.has_number())) || (is_short && !record.has_number())
}

/// "Source: ...", "* provisional", or a sentence on its own.
fn reads_as_note(record: &Record) -> bool {
    let first = record.cell(0);
    let word = first.split(':').next().unwrap_or_default().trim().to_lowercase();
    let is_marked = NOTE_WORDS.contains(&word.as_str()) && (first.contains(':') || !record.has_number());
    let is_sentence = first.contains(": ") || first.split(' ').count() > 4 || first.starts_with(['*', '†', '©']);
    is_marked
        || (is_sentence
            && !record.has_number()
            && record.cells().skip(1).all(|cell| cell.is_empty() || !super::number::is_value(cell)))
}
