//! Reaching the table that the options ask for, and naming the others.

use super::{Body, BodyState, End};
use crate::input::notice::{Notices, Override, Rank};
use crate::input::read::format::{Record, Records};
use crate::input::read::frame::header::Header;
use crate::input::read::frame::lines::reads_as_note;
use crate::input::read::frame::top;
use crate::input::table_names::find_table;
use crate::input::table_names::split_block;
use crate::input::table_reference;
use crate::input::{ReadError, ReadOptions};
use crate::support::text::{counted, listed, quoted};

const MAX_TABLES: usize = 1000;

impl<'a> Body<'a> {
    /// Reads up to the first row of the table that the options ask for.
    pub fn open(
        records: Records<'a>,
        options: &ReadOptions,
        notices: &mut Notices,
    ) -> Result<Self, ReadError> {
        let mut body = Self {
            records,
            header: Header::default(),
            tables: Vec::new(),
            table: 0,
            sheet: None,
            state: BodyState::default(),
        };
        let block = options
            .table
            .as_deref()
            .filter(|_| body.records.is_sheet())
            .map_or(0, |wanted| split_block(wanted).1);
        body.sheet = body
            .records
            .sheets
            .take()
            .map(|(names, place)| (names, place, block));
        loop {
            let mut own = Notices::default();
            body.begin(options, &mut own)?;
            let found = match (&body.sheet, &options.table) {
                (Some(_), Some(wanted)) if body.tables.len() <= block => {
                    Err(ReadError::new(format!(
                        "--table: there is no table {}; the sheet has {}",
                        quoted(wanted),
                        counted(body.tables.len(), "block")
                    )))
                }
                (None, Some(wanted)) => find_table(wanted, &body.tables),
                _ => Ok(block),
            };
            match found {
                Ok(place) => {
                    body.table = place;
                    notices.join(&own);
                    return Ok(body);
                }
                Err(error) if !body.skip_table()? => return Err(error),
                Err(_) => {}
            }
        }
    }

    /// Returns the names of the tables met so far, and the place of this one. A sheet's later
    /// blocks follow all the sheets.
    pub fn tables(&self) -> (Vec<String>, usize) {
        let Some((sheets, sheet, block)) = &self.sheet else {
            return (self.tables.clone(), self.table);
        };
        let blocks = (2..=self.tables.len()).map(|number| format!("{}:{number}", sheets[*sheet]));
        (
            sheets.iter().cloned().chain(blocks).collect(),
            block
                .checked_sub(1)
                .map_or(*sheet, |later| sheets.len() + later),
        )
    }

    fn begin(&mut self, options: &ReadOptions, notices: &mut Notices) -> Result<(), ReadError> {
        let count = usize::from(self.records.log().is_none());
        let title = self
            .records
            .peek(count)?
            .first()
            .filter(|first| first.length() == 1)
            .map(|first| first.cell(0).trim_matches(['#', ' ', ':']).to_owned());
        if self.state.end != Some(End::Section) {
            self.header = top::take(&mut self.records, options, notices)?;
        }
        let is_section = self.state.end == Some(End::Section)
            || self.header.exists()
                && self.records.is_laid_out()
                && self.records.log().is_none()
                && self.records.peek(1)?.first().is_some_and(reads_as_note)
                && self.is_at_heading()?;
        let heading = if is_section {
            self.records.ahead.pop_front()
        } else {
            None
        };
        let title = heading.map(|heading| heading.cell(0).to_owned()).or(title);
        self.tables.push(
            title
                .filter(|title| !title.is_empty())
                .unwrap_or_else(|| self.header.name(0)),
        );
        self.state = BodyState {
            is_section,
            ..BodyState::default()
        };
        Ok(())
    }

    /// Passes over the rest of this table, and returns whether another follows.
    fn skip_table(&mut self) -> Result<bool, ReadError> {
        let mut record = Record::default();
        while self.next_line(&mut record)? {}
        Ok(self.state.end.is_some() && self.tables.len() < MAX_TABLES)
    }

    /// Learns the names of the tables that follow. Their faults are not this table's.
    pub fn list_tables(&mut self, options: &ReadOptions, notices: &mut Notices) {
        let header = self.header.clone();
        let plain = ReadOptions::default();
        while self.skip_table().unwrap_or(false)
            && self.begin(&plain, &mut Notices::default()).is_ok()
        {}
        self.header = header;
        let (tables, table) = self.tables();
        if tables.len() > 1 && options.table.is_none() {
            let others = tables
                .iter()
                .enumerate()
                .filter(|&(place, _)| place != table)
                .map(|(_, name)| name.as_str());
            let number = table + 1;
            let name = quoted(&tables[table]);
            let text = format!(
                "drew table {number} of {}, {name}; --table picks another: {}",
                tables.len(),
                listed(others, 4)
            );
            notices
                .add(Rank::Dropped, text)
                .overridden_by(Override::Table(table_reference(
                    number % tables.len(),
                    &tables,
                )));
        }
    }
}
