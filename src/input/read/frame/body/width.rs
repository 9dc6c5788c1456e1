//! Making the rows and the header equally wide.

use super::Body;
use crate::input::read::cell::number;
use crate::input::read::format::{Fields, Record};
use crate::input::{ReadError, ReadOptions};

impl Body<'_> {
    /// Adds a column for each name in the options that the header lacks, if later records may yet
    /// have it.
    pub fn expect(&mut self, options: &ReadOptions) {
        // A name with a comma in it comes as two items of a list.
        let lists = [&options.values, &options.answers]
            .into_iter()
            .filter(|list| self.header.columns(list, "").is_ok());
        let known: Vec<_> = lists.flatten().map(|name| name.trim()).collect();
        for name in options.column_names().filter(|name| !known.contains(name)) {
            // In the condition `url~id=3` the column is "url", and in `a=b=3` it may be "a=b".
            let is_longer = |own: &String| {
                own.strip_prefix(name)
                    .is_some_and(|rest| rest.trim().starts_with(['!', '<', '>', '=']))
            };
            let is_known = name
                .split('~')
                .take(1)
                .chain([name])
                .any(|name| self.header.find(name).is_some())
                || self.header.names.iter().any(is_longer);
            if !is_known {
                self.expect_name(name);
            }
        }
    }

    /// Returns the new column, if later records may yet have it.
    pub fn expect_name(&mut self, name: &str) -> Option<usize> {
        self.records
            .expect(name)
            .then(|| self.header.push(name))
            .map(|()| self.header.width() - 1)
    }

    /// Ends the time in which columns can be added.
    pub fn fix_width(&mut self) {
        self.state.is_width_fixed = true;
    }

    pub(super) fn next_row(&mut self, record: &mut Record) -> Result<bool, ReadError> {
        if !self.next_line(record)? {
            return Ok(false);
        }
        if self.header.packed_keys > 0 {
            let mut fields = Fields::default();
            let keys = record
                .cell(0)
                .splitn(self.header.packed_keys, ',')
                .chain(std::iter::repeat(""));
            fields.extend(
                keys.take(self.header.packed_keys)
                    .chain(record.cells().skip(1)),
            );
            record.fields = fields;
        }
        if record.fields.len() > self.header.width() && record.length() > self.header.width() {
            self.widen(record)?;
        }
        let width = self.header.width();
        if record.fields.len() == width && self.state.numbers.is_empty() {
            self.state.numbers = record.cells().map(number::is_number).collect();
        }
        if record.fields.len() > width && record.length() > width && !self.join_overflow(record) {
            let remedy = "check --delimiter, --skip-rows and --header-rows; a value that holds \
                          the separator needs quotes";
            return Err(ReadError::on_line(
                record.line,
                format!(
                    "{} fields, but the header has {width}; {remedy}",
                    record.length()
                ),
            ));
        }
        if record.fields.len() < width && self.records.has_all_fields() {
            self.state.short_rows.add(record);
        }
        Ok(true)
    }

    /// Joins extra fields to the last column, where free text is often written without quotes.
    /// Returns whether the record reads so.
    fn join_overflow(&mut self, record: &mut Record) -> bool {
        let Some((false, others)) = self
            .state
            .numbers
            .split_last()
            .map(|(last, others)| (*last, others))
        else {
            return false;
        };
        let is_in_place = |(cell, &is_number): (&str, &bool)| {
            cell.is_empty() || number::is_number(cell) == is_number
        };
        if others.len() < 2
            || !record.cells().zip(others).all(is_in_place)
            || record.cells().skip(others.len()).any(number::is_value)
        {
            return false;
        }
        let mut fields = Fields::default();
        let text = record
            .cells()
            .skip(others.len())
            .collect::<Vec<_>>()
            .join(", ");
        fields.extend(record.cells().take(others.len()).chain([text.as_str()]));
        record.fields = fields;
        self.state.long_rows.add(record);
        true
    }

    /// Adds columns if every coming record has more fields, as when a logger gains one. A single
    /// longer record is a mistake.
    fn widen(&mut self, record: &Record) -> Result<(), ReadError> {
        if !self.state.is_width_fixed && self.state.rows > 1 && self.state.widened.is_none() {
            let coming = self.records.peek(100)?;
            if !coming.is_empty()
                && coming
                    .iter()
                    .all(|later| later.fields.len() == record.fields.len())
            {
                for _ in self.header.width()..record.fields.len() {
                    self.header.push("");
                }
                self.state.widened = Some(record.line);
            }
        }
        Ok(())
    }
}
