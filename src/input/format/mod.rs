//! Bytes to records. Each format is known by its content, and none knows anything of charts.

mod access_log;
mod aligned;
mod boxed;
mod counted;
mod decode;
mod delimited;
mod dialect;
mod grid;
mod json;
mod lines;
mod parquet;
mod record;
mod scan;
mod text;
mod unpack;
mod workbook;

use std::collections::VecDeque;
use std::io::Read;

pub(super) use delimited::Delimited as Splitter;
pub(super) use grid::Grid;
pub(crate) use json::{is_cut_view, is_saved_view};
pub(super) use record::{Cell, Fields, Record, Type};

use self::decode::Decoder;
use self::unpack::Container;
use super::notice::Notices;
use super::{ReadError, ReadOptions};

enum Format<'a> {
    Text(Box<text::Text<'a>>),
    Json(Box<json::Json<'a>>),
    Parquet(Box<parquet::Parquet>),
    Sheet(std::vec::IntoIter<Record>),
}

/// What a format itself says of the first record.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Heading {
    Unknown,
    Names,
    /// There is no header: a count comes first, and keys follow.
    Counts,
}

pub(super) struct Records<'a> {
    format: Format<'a>,
    /// Records that were read ahead, and will be given again.
    pub ahead: VecDeque<Record>,
    /// The names of a workbook's sheets or of the tables in a JSON object, and the place of the one that is read.
    pub sheets: Option<(Vec<String>, usize)>,
    pub is_packed: bool,
}

impl<'a> Records<'a> {
    /// `path` is that of the source, if it is a file.
    pub fn open(
        source: &'a mut dyn Read,
        path: Option<&std::path::Path>,
        options: &ReadOptions,
        notices: &mut Notices,
    ) -> Result<Self, ReadError> {
        let unpack::Unpacked { bytes, container, is_packed } = unpack::open(Box::new(source))?;
        let mut sheets = None;
        let format = match container {
            Container::Workbook => {
                let sheet = workbook::read(bytes, options)?;
                sheets = Some((sheet.names, sheet.place));
                notices.join(&sheet.notices);
                Format::Sheet(sheet.records.into_iter())
            }
            Container::Parquet => Format::Parquet(parquet::Parquet::open(bytes, path.filter(|_| !is_packed))?.into()),
            Container::Text => {
                let mut decoder = Decoder::open(bytes, options.encoding.as_deref())?;
                if options.delimiter.is_none() && json::begins(decoder.peek()) {
                    let json = json::Json::open(decoder, options.table.as_deref())?;
                    sheets.clone_from(&json.tables);
                    Format::Json(json.into())
                } else {
                    Format::Text(text::Text::open(decoder, options, notices)?.into())
                }
            }
        };
        Ok(Self { format, ahead: VecDeque::new(), sheets, is_packed })
    }

    /// The columns' names, if the format gives them and the file does not.
    pub fn names(&self) -> Option<Vec<String>> {
        if let Format::Text(text) = &self.format { text.names() } else { None }
    }

    /// Whether records can have titles, notes and other tables among them.
    pub fn is_laid_out(&self) -> bool {
        matches!(self.format, Format::Text(_) | Format::Sheet(_))
    }

    pub fn is_sheet(&self) -> bool {
        matches!(self.format, Format::Sheet(_))
    }

    /// Adds a column for a name that later records may have, and says whether the format allows that.
    pub fn expect(&mut self, name: &str) -> bool {
        match &mut self.format {
            Format::Json(json) if json.has_names() => json.expect(name),
            _ => return false,
        }
        true
    }

    /// An expected name that no record has had.
    pub fn unseen(&self) -> Option<&str> {
        if let Format::Json(json) = &self.format { json.unseen() } else { None }
    }

    /// From now on a format may leave the other columns blank.
    pub fn want(&mut self, columns: &[usize]) {
        if let Format::Parquet(parquet) = &mut self.format {
            parquet.want(columns);
        }
    }

    pub fn heading(&self) -> Heading {
        match &self.format {
            Format::Text(text) if text.is_counted() => Heading::Counts,
            Format::Json(json) if json.has_names() => Heading::Names,
            Format::Parquet(_) => Heading::Names,
            _ => Heading::Unknown,
        }
    }

    /// Formats that hold true numbers write them as comma-separated files do.
    pub fn delimiter(&self) -> char {
        if let Format::Text(text) = &self.format { text.delimiter() } else { ',' }
    }

    /// Whether each record has lines of the text to itself.
    pub fn has_lines(&self) -> bool {
        match &self.format {
            Format::Text(_) => true,
            Format::Json(json) => json.has_lines,
            Format::Sheet(_) | Format::Parquet(_) => false,
        }
    }

    /// Whether a record with fewer fields than the header lacks some. In JSON and in sheets it need not.
    pub fn has_all_fields(&self) -> bool {
        matches!(self.format, Format::Text(_))
    }

    pub fn ends_mid_line(&self) -> bool {
        matches!(&self.format, Format::Text(text) if text.lines.ends_mid_line)
    }

    /// Whether the next record needs more bytes, which may be slow to come.
    pub fn is_drained(&self) -> bool {
        self.ahead.is_empty()
            && match &self.format {
                Format::Text(text) => text.lines.is_drained(),
                Format::Json(json) => json.is_drained(),
                Format::Sheet(_) | Format::Parquet(_) => false,
            }
    }

    /// The last line that was read, if the text from there on can be taken as delimited lines.
    pub fn plain_line(&self) -> Option<u64> {
        let Format::Text(text) = &self.format else { return None };
        (self.ahead.is_empty() && text.is_delimited() && !text.lines.has_peeked()).then(|| text.lines.number())
    }

    fn lines(&mut self) -> Option<&mut lines::Lines<'a>> {
        if let Format::Text(text) = &mut self.format { Some(&mut text.lines) } else { None }
    }

    /// Text to be split elsewhere. It must then be passed, or given back.
    pub fn take_lines(&mut self, bytes: usize, spare: String, is_at_hand: &dyn Fn() -> bool) -> Option<String> {
        self.lines()?.take(bytes, spare, is_at_hand)
    }

    pub fn pass_lines(&mut self, count: u64) {
        self.lines().into_iter().for_each(|lines| lines.pass(count));
    }

    pub fn give_back(&mut self, text: String) {
        self.lines().into_iter().for_each(|lines| lines.give_back(&text));
    }

    pub fn report(&self, notices: &mut Notices) {
        match &self.format {
            Format::Text(text) => text.lines.decoder.report(notices),
            Format::Json(json) => json.report(notices),
            Format::Sheet(_) | Format::Parquet(_) => {}
        }
    }

    /// Reads ahead until so many records are waiting, or they are large.
    pub fn peek(&mut self, count: usize) -> Result<&[Record], ReadError> {
        let (mut record, mut bytes) = (Record::default(), 0);
        while self.ahead.len() < count
            && (bytes < text::SNIFFED_BYTES || self.ahead.len() < 3)
            && self.parse(&mut record)?
        {
            bytes += record.fields.bytes();
            self.ahead.push_back(record.clone());
        }
        Ok(self.ahead.make_contiguous())
    }

    /// Replaces `record` with the next one that is not blank; false at the end.
    pub fn next(&mut self, record: &mut Record) -> Result<bool, ReadError> {
        match self.ahead.pop_front() {
            Some(waiting) => *record = waiting,
            None => return self.parse(record),
        }
        Ok(true)
    }

    fn parse(&mut self, record: &mut Record) -> Result<bool, ReadError> {
        match &mut self.format {
            Format::Text(text) => text.next(record),
            Format::Json(json) => json.next(record),
            Format::Parquet(parquet) => parquet.next(record),
            Format::Sheet(records) => Ok(records.next().map(|next| *record = next).is_some()),
        }
    }
}
