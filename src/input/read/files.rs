//! Several files as one table. Their columns are matched by name, and one more says which file a
//! record is of.

use crate::input::Position;
use crate::input::read::column_map::ColumnMap;
use crate::input::read::column_map::MappedRow;
use std::sync::Arc;

use super::cell::number;
use super::decimal_marks::FileMark;
use super::format::{Fields, FormatFacts, Record, Records, Row};
use super::frame::{Body, Header};
use super::input::{InOrder, Input};
use super::skips::Skips;
use super::split_date::SplitDate;
use crate::input::notice::{Notices, Override, Rank};
use crate::input::{ReadError, ReadOptions};
use crate::support::text::{counted, quoted};

pub(crate) struct Files<'a> {
    /// The table of the file that is being read.
    pub body: Body<'a>,
    /// The other files and what they share, if there are several.
    several: Option<Several<'a>>,
    /// The header with a column for a date that is joined from its parts, once there is one.
    dated_header: Option<Header>,
}

struct Several<'a> {
    input: Input<'a>,
    options: ReadOptions,
    names: Vec<String>,
    file: usize,
    header: Header,
    facts: FormatFacts,
    column_map: Arc<ColumnMap>,
    first_mark: Option<FileMark>,
    wanted: Vec<usize>,
    /// The expected columns that no earlier file has had.
    unseen: Vec<usize>,
    /// The notices of the earlier files.
    notices: Notices,
    skips: Skips,
}

/// Returns the files' names, or their paths if two names are the same.
fn names(input: &Input<'_>) -> Vec<String> {
    let names: Vec<_> = input
        .paths
        .iter()
        .map(|path| path.file_name().unwrap_or_default().to_string_lossy())
        .collect();
    if foldhash::HashSet::from_iter(&names).len() == names.len() {
        names.into_iter().map(String::from).collect()
    } else {
        input
            .paths
            .iter()
            .map(|path| path.display().to_string())
            .collect()
    }
}

/// Opens the first file from this one on that is not empty, as a log is just after rotation.
fn open_filled<'a>(
    input: &mut Input<'a>,
    from: usize,
    names: &[String],
    options: &ReadOptions,
) -> Result<Option<Opened<'a>>, ReadError> {
    for (file, name) in names.iter().enumerate().skip(from) {
        let mut notices = Notices::default();
        match open(input, file, options, &mut notices) {
            Ok(body) => {
                return Ok(Some(Opened {
                    file,
                    body,
                    notices,
                }));
            }
            Err(error) if error == ReadError::empty_input() => {}
            Err(error) => return Err(error.in_file(name)),
        }
    }
    Ok(None)
}

struct Opened<'a> {
    file: usize,
    body: Body<'a>,
    notices: Notices,
}

fn open<'a>(
    input: &mut Input<'a>,
    file: usize,
    options: &ReadOptions,
    notices: &mut Notices,
) -> Result<Body<'a>, ReadError> {
    let bytes = match file {
        0 => std::mem::replace(&mut input.first, Box::new(InOrder(std::io::empty()))),
        _ => (input.open)(file).map_err(ReadError::unreadable)?,
    };
    let path = input.paths.get(file).map(|path| path.as_path());
    let mut body = Body::open(
        Records::open(bytes, path, options, notices)?,
        options,
        notices,
    )?;
    body.expect(options);
    Ok(body)
}

impl<'a> Files<'a> {
    pub fn open(
        mut input: Input<'a>,
        options: &ReadOptions,
        notices: &mut Notices,
    ) -> Result<Self, ReadError> {
        if input.paths.len() < 2 {
            return Ok(Self {
                body: open(&mut input, 0, options, notices)?,
                several: None,
                dated_header: None,
            });
        }
        let names = names(&input);
        let options = ReadOptions {
            has_files: true,
            ..options.clone()
        };
        let opened = open_filled(&mut input, 0, &names, &options)?;
        let Opened {
            file,
            mut body,
            notices: own,
        } = opened.ok_or_else(ReadError::empty_input)?;
        body.fix_width();
        let header = body.header.with_file_column();
        let width = body.header.width();
        let mut several = Several {
            column_map: ColumnMap {
                columns: (0..width).map(Some).collect(),
                name: names[file].clone(),
                types: Vec::new(),
            }
            .into(),
            first_mark: FileMark::of(&mut body, &options)
                .map_err(|error| error.in_file(&names[file]))?,
            facts: FormatFacts {
                has_lines: false,
                ..body.records.facts()
            },
            wanted: (0..width).collect(),
            unseen: body.records.unseen().cloned().unwrap_or_default(),
            notices: Notices::default(),
            skips: Skips::default(),
            input,
            options,
            names,
            file,
            header,
        };
        several.notices.join_as(&several.names[file], &own);
        Ok(Self {
            body,
            several: Some(several),
            dated_header: None,
        })
    }

    pub fn header(&self) -> &Header {
        let joined = self.several.as_ref().map(|several| &several.header);
        self.dated_header
            .as_ref()
            .or(joined)
            .unwrap_or(&self.body.header)
    }

    /// Adds a column for a date whose parts stand in several, under auto or if an option names it.
    pub fn join_date(&mut self, sample: &mut [Record], options: &ReadOptions) {
        let header = self.header();
        // A list of named things keeps its names as the rows.
        let labels = foldhash::HashSet::from_iter(sample.iter().map(|record| record.cell(0)));
        let is_list =
            labels.len() == sample.len() && !labels.iter().any(|label| number::is_number(label));
        let is_wanted = |date: &SplitDate| {
            options.auto && !is_list || options.column_names().any(|name| name == date.name(header))
        };
        // Where records name their own columns, an option's unknown name has become a column
        // already.
        let Some(date) = SplitDate::find(header, sample)
            .filter(is_wanted)
            .filter(|_| !self.body.records.has_keys())
        else {
            return;
        };
        for record in sample.iter_mut() {
            date.fill(record);
        }
        self.dated_header = Some(header.with_date_column(date));
    }

    /// Returns whether one of these columns is a joined date, which only whole records have.
    pub fn has_joined_date(&self, columns: &[usize]) -> bool {
        self.header()
            .split_date
            .as_ref()
            .is_some_and(|date| columns.contains(&date.column))
    }

    pub fn facts(&self) -> FormatFacts {
        self.several.as_ref().map_or_else(
            || self.body.records.facts(),
            |several| several.facts.clone(),
        )
    }

    /// Returns the files' names, or no names if there is only one file.
    pub fn names(&self) -> &[String] {
        self.several.as_ref().map_or(&[], |several| &several.names)
    }

    /// Returns the position of a line of the file that is being read.
    pub fn position(&self, line: u64) -> Position {
        let file = self.several.as_ref().map(|several| several.file);
        Position { file, line }
    }

    /// Names the columns that are needed. From now on a format may leave the others blank.
    pub fn want(&mut self, columns: &[usize]) {
        let mut columns = columns.to_vec();
        if let Some(date) = self
            .header()
            .split_date
            .as_ref()
            .filter(|date| columns.contains(&date.column))
        {
            columns.retain(|&column| column != date.column);
            columns.extend(date.parts.clone());
            columns.sort_unstable();
            columns.dedup();
        }
        let columns = &columns[..];
        if let Some(several) = &mut self.several {
            several.wanted = columns.to_vec();
        }
        self.body.records.want(&self.own_columns(columns));
    }

    /// Returns where the file that is being read has these columns, in order.
    pub fn own_columns(&self, columns: &[usize]) -> Vec<usize> {
        let Some(several) = &self.several else {
            return columns.to_vec();
        };
        let mut own: Vec<_> = columns
            .iter()
            .filter_map(|&column| *several.column_map.columns.get(column)?)
            .collect();
        own.sort_unstable();
        own
    }

    /// Returns what its records must be seen through, unless it has all the wanted columns in their
    /// usual places.
    pub fn column_map(&self) -> Option<Arc<ColumnMap>> {
        let Several {
            column_map, wanted, ..
        } = self.several.as_ref()?;
        let is_moved = |&column: &usize| column_map.columns.get(column) != Some(&Some(column));
        (wanted.iter().any(is_moved) || !column_map.types.is_empty()).then(|| column_map.clone())
    }

    /// Replaces `record` with the next row of data; false at the end of the last file.
    pub fn next(&mut self, record: &mut Record) -> Result<bool, ReadError> {
        let goes_on = self.next_as_written(record)?;
        if let Some(date) = self.header().split_date.as_ref()
            && goes_on
        {
            date.fill(record);
        }
        Ok(goes_on)
    }

    fn next_as_written(&mut self, record: &mut Record) -> Result<bool, ReadError> {
        let Some(several) = &mut self.several else {
            return self.body.next(record);
        };
        while !self
            .body
            .next(record)
            .map_err(|error| error.in_file(&several.column_map.name))?
        {
            let Several {
                input,
                names,
                options,
                ..
            } = several;
            let Some(opened) = open_filled(input, several.file + 1, names, options)? else {
                return Ok(false);
            };
            let file = opened.file;
            several.leave(&mut self.body);
            self.body = several
                .enter(opened)
                .map_err(|error| error.in_file(&several.names[file]))?;
        }
        several.place(record);
        Ok(true)
    }

    /// Refuses an expected name that no record has had.
    pub fn check_expected(&mut self) -> Result<(), ReadError> {
        let unseen = match &mut self.several {
            Some(several) => several.still_unseen(&mut self.body).first().copied(),
            None => self
                .body
                .records
                .unseen()
                .and_then(|unseen| unseen.first().copied()),
        };
        unseen.map_or(Ok(()), |column| Err(self.header().lack(column)))
    }

    /// Tells what was passed over so far, and returns the bad records.
    pub fn report(&self, notices: &mut Notices) -> Skips {
        let Some(several) = &self.several else {
            self.body.report(notices);
            return self.body.records.all_skips();
        };
        let mut skips = several.skips.clone();
        notices.join(&several.notices);
        several.report(&self.body, notices, &mut skips);
        skips
    }
}

impl<'a> Several<'a> {
    fn report(&self, body: &Body<'_>, notices: &mut Notices, skips: &mut Skips) {
        let mut own = Notices::default();
        body.report(&mut own);
        notices.join_as(&self.column_map.name, &own);
        skips.merge(
            body.records
                .all_skips()
                .placed(|error| error.in_file(&self.column_map.name)),
        );
    }

    fn still_unseen(&self, body: &mut Body<'_>) -> Vec<usize> {
        let own = body.records.unseen().cloned().unwrap_or_default();
        let is_unseen = |&column: &usize| {
            self.column_map.columns[column].is_none_or(|place| own.contains(&place))
        };
        self.unseen.iter().copied().filter(is_unseen).collect()
    }

    fn leave(&mut self, body: &mut Body<'_>) {
        let mut notices = self.notices.clone();
        let mut skips = self.skips.clone();
        self.report(body, &mut notices, &mut skips);
        self.unseen = self.still_unseen(body);
        self.notices = notices;
        self.skips = skips;
    }

    fn enter(&mut self, opened: Opened<'a>) -> Result<Body<'a>, ReadError> {
        let Opened {
            file,
            mut body,
            mut notices,
        } = opened;
        body.fix_width();
        let width = self.header.width() - 1;
        let (mut columns, extra) = self.match_columns(&body.header);
        self.check_fit(&body, &columns, extra)?;
        for &column in self.wanted.iter().filter(|&&column| column < width) {
            if columns[column].is_none() && !self.header.given_name(column).is_empty() {
                columns[column] = body.expect_name(self.header.given_name(column));
            }
        }
        body.records.want(
            &self
                .wanted
                .iter()
                .filter_map(|&column| *columns.get(column)?)
                .collect::<Vec<_>>(),
        );
        // The fields of a log are drawn only by choice, so none is missed.
        if let Some(column) = extra.filter(|&column| !body.header.is_extra(column)) {
            let name = body.header.name(column);
            let text = format!(
                "left out the key {}, which the first file lacks; --values or --columns draws it",
                quoted(&name)
            );
            notices
                .add(Rank::Dropped, text)
                .overridden_by(Override::AddValues(vec![name]));
        }
        let types = match (FileMark::of(&mut body, &self.options)?, &self.first_mark) {
            (Some(own), Some(first)) => own.own_types(first, &mut notices),
            _ => Vec::new(),
        };
        let name = self.names[file].clone();
        self.notices.join_as(&name, &notices);
        self.file = file;
        self.column_map = Arc::new(ColumnMap {
            columns,
            name,
            types,
        });
        Ok(body)
    }

    /// Returns where a later file has each column of the whole, and the first of its own that is
    /// left over.
    fn match_columns(&self, own: &Header) -> (Vec<Option<usize>>, Option<usize>) {
        let mut is_taken = vec![false; own.width()];
        let mut columns = Vec::new();
        for column in 0..self.header.width() - 1 {
            let is_match = |&place: &usize| {
                is_taken.get(place) == Some(&false)
                    && own.given_name(place) == self.header.given_name(column)
            };
            // Columns with the same name, or with none, are matched in their order.
            let place = std::iter::once(column).chain(0..own.width()).find(is_match);
            if let Some(place) = place {
                is_taken[place] = true;
            }
            columns.push(place);
        }
        (columns, is_taken.iter().position(|is_taken| !is_taken))
    }

    /// Refuses a later file whose columns are not those of the first.
    fn check_fit(
        &self,
        body: &Body<'_>,
        columns: &[Option<usize>],
        extra: Option<usize>,
    ) -> Result<(), ReadError> {
        let width = columns.len();
        let shared = columns.iter().flatten().count();
        let are_most_shared = 2 * shared > width.min(body.header.width());
        let are_logs = self.header.is_log() && body.header.is_log() && shared > 0;
        // Records that name their own columns may lack some, as they may within one file.
        if body.records.has_keys() && (are_most_shared || are_logs) {
            return Ok(());
        }
        let misfit = match (columns.iter().position(Option::is_none), extra) {
            (None, None) => return Ok(()),
            _ if !self.header.exists() => format!(
                "has {}, and not {width}",
                counted(body.header.width(), "column")
            ),
            (Some(column), _) => format!("lacks the column {}", quoted(&self.header.name(column))),
            (_, Some(column)) => format!(
                "has a column {} that the first file lacks",
                quoted(&body.header.name(column))
            ),
        };
        Err(ReadError::new(format!(
            "it {misfit}; give only files that have the same columns"
        )))
    }

    /// Rewrites a record of the present file in the columns of the whole.
    fn place(&self, record: &mut Record) {
        let placed = MappedRow {
            record: &*record,
            map: &self.column_map,
        };
        let mut fields = Fields::default();
        for column in 0..self.header.width() {
            fields.push_typed(placed.padded(column), placed.kind(column));
        }
        let is_moved = || {
            self.column_map
                .columns
                .iter()
                .zip(0..)
                .any(|(&own, column)| own != Some(column))
        };
        // A record's text must fit the first file's header, under which it is listed.
        if !record.text.is_empty()
            && self.header.lines.iter().any(|line| !line.text.is_empty())
            && is_moved()
        {
            let mut writer = csv::WriterBuilder::new()
                .delimiter(self.facts.delimiter as u8)
                .from_writer(Vec::new());
            let _ = writer.write_record(fields.iter().take(self.column_map.columns.len()));
            record.text = String::from_utf8_lossy(&writer.into_inner().unwrap_or_default())
                .trim_end_matches('\n')
                .into();
        }
        record.fields = fields;
        record.file = Some(self.file);
    }
}
