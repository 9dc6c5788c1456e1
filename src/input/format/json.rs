//! JSON as records: an array of flat objects or of arrays, or one object after another.

use std::borrow::Cow;
use std::collections::VecDeque;

use foldhash::HashMap;
use serde::Deserialize;
use serde::de::{MapAccess, Visitor};
use serde_json::value::RawValue;

use super::Record;
use super::decode::Decoder;
use crate::input::ReadError;
use crate::input::limits::{MAX_COLUMNS, MAX_IDLE_LINES, MAX_RECORD_BYTES, check_size};
use crate::input::notice::{Notices, Rank};
use crate::support::text::quoted;

/// The columns are the keys of this many records, or of this many bytes of them.
const NAMING_RECORDS: usize = 10_000;
const NAMING_BYTES: usize = 1 << 20;

pub(super) fn begins(text: &str) -> bool {
    let mut signs = text.bytes().filter(|byte| !byte.is_ascii_whitespace());
    matches!([signs.next(), signs.next()], [Some(b'{'), Some(b'"' | b'}')] | [Some(b'['), Some(b'{' | b'[' | b']')])
}

/// Whether text that starts so is a saved view and not a table; `None` if more of it would tell.
pub(crate) fn is_saved_view(start: &[u8]) -> Option<bool> {
    let text = start.strip_prefix(b"\xef\xbb\xbf").unwrap_or(start).trim_ascii_start();
    if text.first()? != &b'{' {
        return Some(false);
    }
    match serde_json::Deserializer::from_slice(text).into_iter::<Object<'_>>().next()? {
        Ok(Object(entries)) => {
            let is_list = |(key, value): &(Cow<'_, str>, &RawValue)| key == "rows" && value.get().starts_with('[');
            Some(entries.iter().any(is_list) || matches!(&entries[..], [(key, _)] if key == "version"))
        }
        Err(error) if error.is_eof() => None,
        Err(_) => Some(text.windows(9).any(|key| key == b"\"version\"")),
    }
}

/// The entries in the order they are written.
struct Object<'a>(Vec<(Cow<'a, str>, &'a RawValue)>);

impl<'de> Deserialize<'de> for Object<'de> {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        struct Key<'a>(#[serde(borrow)] Cow<'a, str>);
        struct Entries;
        impl<'de> Visitor<'de> for Entries {
            type Value = Object<'de>;

            fn expecting(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                formatter.write_str("an object")
            }

            fn visit_map<M: MapAccess<'de>>(self, mut map: M) -> Result<Self::Value, M::Error> {
                let entries = std::iter::from_fn(|| map.next_entry::<Key<'de>, _>().transpose());
                entries.map(|entry| entry.map(|(key, value)| (key.0, value))).collect::<Result<_, _>>().map(Object)
            }
        }
        deserializer.deserialize_map(Entries)
    }
}

fn cell(value: &RawValue) -> Cow<'_, str> {
    match value.get() {
        "null" => "".into(),
        text if !text.starts_with('"') => text.into(),
        text if !text.contains('\\') => text[1..text.len() - 1].into(),
        text => serde_json::from_str::<String>(text).unwrap_or_default().into(),
    }
}

pub(super) struct Json<'a> {
    decoder: Decoder<'a>,
    text: String,
    start: usize,
    line: u64,
    is_in_array: bool,
    columns: HashMap<String, usize>,
    /// The names, and the records that they were taken from.
    first: VecDeque<Record>,
    late_key: Option<(u64, String)>,
    pub has_names: bool,
    /// Whether each record so far is one line.
    pub has_lines: bool,
}

impl<'a> Json<'a> {
    pub fn open(mut decoder: Decoder<'a>) -> Result<Self, ReadError> {
        let start = decoder.peek();
        let outer = start.find(['[', '{']).filter(|&sign| start[sign..].starts_with('['));
        let mut json = Self {
            line: 1 + start[..outer.unwrap_or(0)].matches('\n').count() as u64,
            decoder,
            text: String::new(),
            start: 0,
            is_in_array: outer.is_some(),
            columns: HashMap::default(),
            first: VecDeque::new(),
            late_key: None,
            has_names: false,
            has_lines: outer.is_none(),
        };
        json.fill()?;
        json.start = outer.map_or(0, |sign| sign + 1);
        let (mut record, mut bytes) = (Record::default(), 0);
        while json.first.len() < NAMING_RECORDS && bytes < NAMING_BYTES && json.parse(&mut record, true)? {
            bytes += record.fields.bytes();
            json.first.push_back(record.clone());
        }
        if !json.columns.is_empty() {
            let mut names = Vec::from_iter(&json.columns);
            names.sort_by_key(|(_, place)| **place);
            let mut header = Record { line: 1, ..Record::default() };
            header.fields.extend(names.iter().map(|(name, _)| name));
            let width = names.len();
            json.first
                .iter_mut()
                .for_each(|row| row.fields.extend(std::iter::repeat_n("", width.saturating_sub(row.fields.len()))));
            json.first.push_front(header);
            json.has_names = true;
        }
        Ok(json)
    }

    pub fn is_drained(&self) -> bool {
        self.first.is_empty() && !self.text[self.start..].contains('}')
    }

    pub fn report(&self, notices: &mut Notices) {
        self.decoder.report(notices);
        if let Some((line, key)) = &self.late_key {
            let cure = "to draw it, give every record that key, as with jq";
            notices.add(
                Rank::Dropped,
                format!("left out the key {}, which first comes on line {line}; {cure}", quoted(key)),
            );
        }
    }

    pub fn next(&mut self, record: &mut Record) -> Result<bool, ReadError> {
        match self.first.pop_front() {
            Some(first) => *record = first,
            None => return self.parse(record, false),
        }
        Ok(true)
    }

    fn fill(&mut self) -> Result<bool, ReadError> {
        self.text.drain(..std::mem::take(&mut self.start));
        self.decoder.fill(&mut self.text).map_err(|fault| fault.on_line(self.line))
    }

    fn malformed(&self, why: impl std::fmt::Display) -> ReadError {
        let cure =
            "JSON is read as an array of flat records, or one a line; pick them out with jq, as in jq -c '.data[]'";
        ReadError::on_line(self.line, format!("{why}. {cure}"))
    }

    /// Moves to the next record's first character; false at the end.
    fn skip_between(&mut self) -> Result<bool, ReadError> {
        for _ in 0..MAX_IDLE_LINES * 8 {
            match self.text.as_bytes().get(self.start).copied() {
                Some(b'\n') => self.line += 1,
                Some(b' ' | b'\t' | b'\r' | b',') => {}
                Some(b']') if self.is_in_array => self.is_in_array = false,
                // `curl` prints one array after another when it follows pages.
                Some(b'[') if !self.is_in_array => self.is_in_array = true,
                Some(_) => return Ok(true),
                None => match self.fill()? {
                    true => continue,
                    false if self.is_in_array => return Err(self.malformed("the array is never closed")),
                    false => return Ok(false),
                },
            }
            self.start += 1;
        }
        Err(self.malformed("there is nothing but space"))
    }

    fn parse(&mut self, record: &mut Record, may_add_columns: bool) -> Result<bool, ReadError> {
        if !self.skip_between()? {
            return Ok(false);
        }
        let length = loop {
            match serde_json::Deserializer::from_str(&self.text[self.start..]).into_iter::<&RawValue>().next() {
                Some(Ok(value)) => break value.get().len(),
                // A number that the end of the text has cut short is reported as invalid.
                Some(Err(error)) if !error.is_eof() && !self.text.ends_with(['-', '+', '.', 'e', 'E']) => {
                    self.line += error.line().saturating_sub(1) as u64;
                    return Err(self.malformed(error.to_string().split(" at line").next().unwrap_or_default()));
                }
                _ if self.text.len() - self.start > MAX_RECORD_BYTES => {
                    return Err(
                        self.malformed(format!("a record is longer than the limit of {} MB", MAX_RECORD_BYTES >> 20))
                    );
                }
                _ => {}
            }
            if !self.fill()? {
                return Err(self.malformed("the text ends inside a record"));
            }
        };
        let text = &self.text[self.start..][..length];
        record.fields.clear();
        if let Ok(Object(entries)) = serde_json::from_str(text) {
            let mut cells = vec![Cow::Borrowed(""); self.columns.len()];
            for (key, value) in entries {
                match self.columns.get(&*key) {
                    Some(&column) => cells[column] = cell(value),
                    None if may_add_columns && cells.len() <= MAX_COLUMNS => {
                        self.columns.insert(key.into_owned(), cells.len());
                        cells.push(cell(value));
                    }
                    None => _ = self.late_key.get_or_insert_with(|| (self.line, key.into_owned())),
                }
            }
            record.fields.extend(cells);
        } else {
            let values: Vec<&RawValue> = serde_json::from_str(text).map_err(|_| self.malformed("this is no record"))?;
            record.fields.extend(values.into_iter().map(cell));
        }
        check_size(self.first.len() + 1, record.fields.len().saturating_sub(1), 0, self.line)?;
        self.has_lines &= record.last_line < self.line && !text.contains('\n');
        (record.line, record.follows_blank) = (self.line, false);
        self.line += memchr::memchr_iter(b'\n', text.as_bytes()).count() as u64;
        (record.last_line, self.start) = (self.line, self.start + length);
        Ok(true)
    }
}
