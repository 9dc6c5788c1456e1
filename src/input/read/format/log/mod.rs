//! Logs. Each kind has its own columns, and after them one for each `key=value` field of its lines.

mod access;
mod pairs;
mod stamped;

use std::borrow::Cow;

use foldhash::HashMap;

use self::access::AccessLog;
use self::stamped::Stamped;
use super::record::{Fields, LineOutcome};
use crate::input::ReadError;
use crate::input::notice::{Notices, Override, Rank};
use crate::support::text::quoted;

const MOST_FIELDS: usize = 1000;
/// Prose may hold any number of things that look like fields. Of them, this many of the commonest
/// get columns.
const MOST_FIELDS_IN_PROSE: usize = 100;

#[derive(Debug, Clone, Copy)]
enum LogKind {
    Access(AccessLog),
    Stamped(Stamped),
    Logfmt,
}

#[derive(Debug, Clone)]
pub(crate) struct Log {
    kind: LogKind,
    pub names: Vec<String>,
    /// The column of the first field, and of each by its key.
    first_field: usize,
    fields: HashMap<Box<str>, usize>,
    /// The columns that options have asked for, and no line has had yet.
    pub unseen: Vec<usize>,
    /// The first field of logfmt that came too late to get a column.
    late_field: Option<String>,
}

/// The columns to fill, each as a flag.
pub(super) struct Wanted {
    columns: Vec<bool>,
    /// A wanted column lies past the common format's fields of an access log.
    has_tail: bool,
    /// The fields among them, by key, if they are few enough to be compared one by one.
    few_fields: Option<Vec<(Box<str>, usize)>>,
}

impl Log {
    fn of(kind: LogKind, names: Vec<String>) -> Self {
        Self {
            kind,
            first_field: names.len(),
            names,
            fields: HashMap::default(),
            unseen: Vec::new(),
            late_field: None,
        }
    }

    pub(super) fn access(sample: &[String]) -> Option<Self> {
        AccessLog::learn(sample).map(|log| Self::of(LogKind::Access(log), log.names()))
    }

    /// Recognises a program's log: logfmt, or lines that begin with a time.
    pub(super) fn of_program(sample: &[String]) -> Option<Self> {
        let lines = sample
            .iter()
            .filter(|line| line.starts_with(|first: char| !first.is_whitespace()));
        if 2 * lines.clone().filter(|line| pairs::fill(line)).count() > lines.count() {
            return Some(Self::of(LogKind::Logfmt, Vec::new()));
        }
        Stamped::learn(sample).map(|log| {
            Self::of(
                LogKind::Stamped(log),
                stamped::NAMES.map(String::from).into(),
            )
        })
    }

    /// Returns whether options may call a column of a program's log so. A number, or a word of the
    /// first line, rather means a column of text that is cut by a separator.
    pub(super) fn may_have(name: &str, first_line: &str) -> bool {
        let is_number = name.trim_start_matches("column ").parse::<usize>().is_ok();
        let is_word = first_line
            .split([' ', '\t', ',', ';', '|'])
            .any(|word| word.eq_ignore_ascii_case(name));
        stamped::NAMES.contains(&name)
            || !is_number && (!is_word || first_line.contains(&format!("{name}=")))
    }

    /// Returns how many columns a chart may be made of unasked. The route and the fields are drawn
    /// only by choice.
    pub fn own_columns(&self) -> usize {
        self.first_field - usize::from(matches!(self.kind, LogKind::Access(_)))
    }

    /// Returns the part of an entry that may have fields.
    fn prose<'a>(&self, line: &'a str) -> Option<&'a str> {
        match self.kind {
            LogKind::Access(log) => log.read(line, false, |_, _| {}),
            LogKind::Stamped(log) => log.parts(line).map(|(_, message)| message),
            LogKind::Logfmt => (pairs::opens(line) || self.has_own_fields(line)).then_some(line),
        }
    }

    /// Returns whether a line that begins oddly is an entry all the same, and no part of a stack
    /// trace.
    fn has_own_fields(&self, line: &str) -> bool {
        let mut known = self
            .fields(line)
            .filter(|(key, _)| self.fields.contains_key(*key));
        !line.starts_with([' ', '\t']) && known.nth(1).is_some()
    }

    pub(super) fn report(&self, notices: &mut Notices) {
        if let Some(key) = &self.late_field {
            let text = format!(
                "left out the field {}, which the first records lack; --values or --columns draws \
                 it",
                quoted(key)
            );
            notices
                .add(Rank::Dropped, text)
                .overridden_by(Override::AddValues(vec![key.clone()]));
        }
    }

    fn fields<'a>(
        &self,
        prose: &'a str,
    ) -> impl Iterator<Item = (&'a str, Cow<'a, str>)> + use<'a> {
        let words = pairs::words(prose, !matches!(self.kind, LogKind::Logfmt));
        words.filter_map(|(key, value)| Some((key?, value)))
    }

    /// Adds a column for each field of these lines, in the order they first come.
    pub(super) fn learn_fields(&mut self, lines: &[String]) -> Result<(), ReadError> {
        let mut seen = HashMap::<&str, (usize, usize)>::default();
        for prose in lines
            .iter()
            .filter(|line| line.contains('='))
            .filter_map(|line| self.prose(line))
        {
            for (key, _) in self.fields(prose) {
                let place = seen.len();
                seen.entry(key).or_insert((place, 0)).1 += 1;
            }
        }
        let mut keys = Vec::from_iter(seen);
        if !matches!(self.kind, LogKind::Logfmt) {
            keys.sort_by_key(|&(_, (place, count))| (std::cmp::Reverse(count), place));
            keys.truncate(MOST_FIELDS_IN_PROSE);
        } else if keys.len() > MOST_FIELDS {
            return Err(ReadError::new(format!(
                "its lines have more than {MOST_FIELDS} different fields; put what varies in a \
                 value, not in its key"
            )));
        }
        // Odd keys come last, so that the others keep the numbers that they have always had.
        keys.sort_by_key(|&(key, (place, _))| (!pairs::is_plain_key(key), place));
        for (key, _) in keys {
            self.add_field(key);
        }
        Ok(())
    }

    fn add_field(&mut self, key: &str) {
        let is_taken = self.names[..self.first_field]
            .iter()
            .any(|name| name.eq_ignore_ascii_case(key));
        self.fields.insert(key.into(), self.names.len());
        self.names.push(if is_taken {
            format!("field.{key}")
        } else {
            key.into()
        });
    }

    /// Adds a column for a field that may yet come.
    pub(super) fn expect(&mut self, name: &str) {
        self.unseen.push(self.names.len());
        self.add_field(
            name.strip_prefix("field.")
                .filter(|key| self.names.iter().any(|name| name == key))
                .unwrap_or(name),
        );
    }

    pub(super) fn wanted(&self, columns: &[usize]) -> Wanted {
        let fields = self
            .fields
            .iter()
            .filter(|(_, column)| columns.contains(column));
        let fields: Vec<_> = fields
            .take(5)
            .map(|(key, column)| (key.clone(), *column))
            .collect();
        Wanted {
            columns: (0..self.names.len())
                .map(|column| columns.contains(&column))
                .collect(),
            has_tail: match self.kind {
                LogKind::Access(log) => columns.iter().any(|&column| log.is_in_tail(column)),
                _ => false,
            },
            few_fields: Some(fields).filter(|fields| fields.len() < 5),
        }
    }

    /// Returns whether the line belongs to the entry above it, as one of a stack trace does.
    pub(super) fn continues(&self, line: &str) -> bool {
        !matches!(self.kind, LogKind::Access(_)) && self.prose(line).is_none()
    }

    /// Calls `found` with the wanted columns that the line has, and perhaps others. Also returns
    /// any field that is to be told of, as it has no column.
    #[inline]
    pub(super) fn read<'a>(
        &self,
        line: &'a str,
        wanted: &Wanted,
        mut found: impl FnMut(usize, Cow<'a, str>),
    ) -> (LineOutcome, Option<&'a str>) {
        let prose = match self.kind {
            LogKind::Access(log) => log.read(line, wanted.has_tail, |column, text| {
                match column + 1 == self.first_field {
                    _ if !wanted.columns[column] => {}
                    true => found(column, access::route(text)),
                    false => found(column, text.into()),
                }
            }),
            LogKind::Stamped(log) => log.parts(line).map(|(stamp, message)| {
                let [level, source] = if wanted.columns[1] || wanted.columns[2] {
                    stamped::head(message)
                } else {
                    [""; 2]
                };
                for (text, column) in [stamp, level, source, message].into_iter().zip(0..) {
                    found(column, text.into());
                }
                message
            }),
            LogKind::Logfmt => self.prose(line),
        };
        let Some(prose) = prose else {
            let outcome = if self.continues(line) {
                LineOutcome::Rule
            } else {
                LineOutcome::Malformed
            };
            return (outcome, None);
        };
        if wanted.few_fields.as_ref().is_some_and(Vec::is_empty) {
            return (LineOutcome::Record, None);
        }
        let watches_keys = matches!(self.kind, LogKind::Logfmt) && self.late_field.is_none();
        let mut late_field = None;
        for (key, value) in self.fields(prose) {
            let column = match &wanted.few_fields {
                Some(few) if !watches_keys => few
                    .iter()
                    .find(|(own, _)| **own == *key)
                    .map(|(_, column)| column),
                _ => self.fields.get(key),
            };
            match column {
                Some(&column) => found(column, value),
                None if watches_keys => late_field = late_field.or(Some(key)),
                None => {}
            }
        }
        (LineOutcome::Record, late_field)
    }

    pub(super) fn split(&mut self, line: &str, fields: &mut Fields) -> LineOutcome {
        let all = Wanted {
            columns: vec![true; self.names.len()],
            has_tail: true,
            few_fields: None,
        };
        let mut cells = vec![Cow::Borrowed(""); self.names.len()];
        let (outcome, late_field) = self.read(line, &all, |column, text| cells[column] = text);
        if let Some(key) = late_field {
            self.late_field = Some(key.into());
        }
        self.unseen.retain(|&column| cells[column].is_empty());
        fields.clear();
        fields.extend(cells);
        if line.trim().is_empty() {
            LineOutcome::Rule
        } else {
            outcome
        }
    }
}
