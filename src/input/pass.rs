//! One pass over a file: look at its first records, decide, fold the rest, and review the whole.

use crate::input::read::sample::Sample;
use std::path::Path;

use super::notice::Notices;
use super::query::{BlockIndex, Fold, ParallelFold, Query, Recipe, Span};
use super::read::cell::number;
use super::read::files::Files;
use super::read::format::{Record, Sink};
use super::suggest;
use super::survey::Survey;
use super::{Index, Input, ReadError, ReadOptions};
use crate::input::plain::review::{self, Drawn};
use crate::input::plain::{JudgedSample, Role};
use crate::input::query::Plan;
use crate::table::Table;

/// Guesses are made from this much of the start.
const SAMPLE_RECORDS: usize = 20_000;
const SAMPLE_BYTES: usize = 2 << 20;

/// A table, with all that is known of how it came about.
#[derive(Debug, Clone)]
pub(crate) struct Reading {
    pub table: Table,
    pub notices: Notices,
    pub survey: Survey,
    /// Where each row stands in the file, if that was asked for and rows are records of a text.
    pub spans: Option<Vec<Span>>,
    /// Whether the last line has no line ending, as in a file that is still being written.
    pub ends_mid_line: bool,
    /// How many bad records were passed over.
    pub skipped: usize,
}

/// Why there is no table, and what is known of the columns all the same.
#[derive(Debug, Clone)]
pub(crate) struct ReadFailure {
    pub error: ReadError,
    pub survey: Option<Box<Survey>>,
}

impl From<ReadError> for ReadFailure {
    fn from(error: ReadError) -> Self {
        Self {
            error,
            survey: None,
        }
    }
}

impl From<crate::SolveError> for ReadFailure {
    fn from(error: crate::SolveError) -> Self {
        ReadError::new(error.to_string()).into()
    }
}

/// Observes a reading while it runs, as the viewer does to draw partial tables.
pub(crate) trait Watcher {
    /// Returns whether to note each row's lines.
    fn traces(&self) -> bool {
        false
    }

    /// Returns how many threads sum records, if not one for each core.
    fn workers(&self) -> Option<usize> {
        None
    }

    /// Returns whether more bytes can be had without a wait that would leave the table so far
    /// unshown.
    fn is_more_at_hand(&self) -> bool {
        true
    }

    /// Offers the table so far, whenever the bytes at hand are used up. Unless `is_settled`, it
    /// lacks records that workers still have.
    fn pause(&mut self, _is_settled: bool, _so_far: &dyn Fn() -> Result<Reading, ReadFailure>) {}

    /// Returns whether the input may grow, so that the reading should rest at its end and then go
    /// on.
    fn follows(&self) -> bool {
        false
    }

    /// Takes the table of all that the input holds, and waits until it holds more. False ends the
    /// reading.
    fn rest(&mut self, _whole: Result<Reading, ReadFailure>) -> bool {
        false
    }
}

impl Watcher for () {}

pub(crate) fn read(
    input: Input<'_>,
    options: &ReadOptions,
    watcher: &mut dyn Watcher,
) -> Result<Reading, ReadFailure> {
    let mut notices = Notices::default();
    let index = input.index.clone();
    let (mut files, survey, plan) = begin(input, options, &mut notices)?;
    let built = plan.and_then(|plan| {
        notices.join(&plan.notices);
        Pass {
            plan: &plan,
            query: &survey.query(&plan),
            survey: &survey,
            index: index.as_deref(),
            notices,
        }
        .run(&mut files, watcher)
    });
    built.map_err(|error| survey.failure(error))
}

/// Returns what the first records tell, without reading on.
pub(crate) fn survey(input: Input<'_>, options: &ReadOptions) -> Result<Survey, ReadError> {
    begin(input, options, &mut Notices::default()).map(|(_, survey, _)| survey)
}

/// Returns the records of pieces from all over the file that the survey is of, if they read as its
/// first records do.
pub(crate) fn spread(survey: &Survey, pieces: &[u8]) -> Option<Survey> {
    let options = &ReadOptions {
        skip_bad: true,
        ..survey.given.clone()
    };
    let notices = &mut Notices::default();
    let mut files = Files::open(Input::of(pieces), options, notices).ok()?;
    let (mut sample, _) = sample(&mut files).ok()?;
    files.join_date(&mut sample, options);
    let is_alike = files.header().all_names() == survey.header.all_names();
    is_alike.then(|| Survey {
        sample: sample.into(),
        ..survey.clone()
    })
}

/// Reads the first records, and chooses a chart by them.
pub(super) fn begin<'a>(
    input: Input<'a>,
    options: &ReadOptions,
    notices: &mut Notices,
) -> Result<(Files<'a>, Survey, Result<Plan, ReadError>), ReadError> {
    let options = &ReadOptions {
        auto: options.auto || options.chart.is_some(),
        ..options.clone()
    };
    let name = if let [path] = &input.paths[..] {
        path.file_name().map(|name| title(&name.to_string_lossy()))
    } else {
        None
    };
    let mut files = Files::open(input, options, notices)?;
    let (tables, table) = files.body.tables();
    let (mut sample, is_sample_whole) = sample(&mut files)?;
    files.body.fix_width();
    if is_sample_whole {
        files.check_expected()?;
    }

    let options = &ReadOptions {
        missing: missing_words(&options.missing, &sample),
        ..options.clone()
    };
    files.join_date(&mut sample, options);
    let header = files.header().clone();
    let facts = files.facts();
    let columns = JudgedSample::new(
        Sample {
            header: &header,
            records: &sample,
            is_whole: is_sample_whole,
            delimiter: facts.delimiter,
            options,
            drawn: &[],
        },
        &facts,
    );
    let chosen = suggest::choose(&columns);
    let (roles, holds_numbers) = columns.roles().into_iter().unzip();
    drop(columns);
    let survey = Survey {
        name,
        files: files.names().to_vec(),
        header,
        facts,
        roles,
        holds_numbers,
        recipe: chosen
            .as_ref()
            .map_or_else(|_| Recipe::default(), |(chosen, _)| chosen.recipe.clone()),
        charts: chosen.as_ref().map_or(0, |(_, count)| *count),
        scores: chosen
            .as_ref()
            .map_or(Vec::new(), |(chosen, _)| chosen.scores.clone()),
        passed_over: chosen.as_ref().map_or(0, |(chosen, _)| chosen.passed_over),
        left_out: Default::default(),
        since: None,
        given: options.clone(),
        tables,
        table,
        sample: sample.into(),
        is_sample_whole,
    };
    Ok((files, survey, chosen.map(|(plan, _)| plan)))
}

/// Returns the words of `--missing`. The list splits `99,9` in two, so they are joined again if a
/// cell has that number.
fn missing_words(given: &[String], sample: &[Record]) -> Vec<String> {
    let is_cell = |text: &str| {
        number::is_number(text)
            && sample
                .iter()
                .flat_map(Record::cells)
                .any(|cell| cell == text)
    };
    let mut words: Vec<String> = Vec::new();
    for word in given {
        match words.last_mut() {
            Some(last) if is_cell(&format!("{last},{word}")) => *last = format!("{last},{word}"),
            _ => words.push(word.clone()),
        }
    }
    words
}

impl Survey {
    fn failure(&self, error: ReadError) -> ReadFailure {
        ReadFailure {
            error: error.among(&self.files),
            survey: Some(self.clone().into()),
        }
    }

    pub(super) fn query(&self, plan: &Plan) -> Query<'_> {
        Query::new(plan, self.sample())
    }

    pub(super) fn block_index<'a>(
        &self,
        index: &'a Index,
        query: &Query<'_>,
    ) -> Option<BlockIndex<'a>> {
        let times: Vec<_> = (0..self.roles.len())
            .filter(|&column| self.roles[column] == Role::Time)
            .collect();
        // The index reads times in blocks, which have no joined date.
        if self.header.split_date.is_some() {
            return None;
        }
        BlockIndex::new(index, query, &times, self.sample(), &self.facts)
    }
}

/// Makes a title of a file's name: `sales by month` for `sales_by_month.csv.gz`. Hyphens stay in a
/// date.
fn title(file: &str) -> String {
    let unpacked = file.trim_end_matches(".gz").trim_end_matches(".zst");
    let stem = Path::new(unpacked)
        .file_stem()
        .map_or(unpacked.into(), |stem| stem.to_string_lossy());
    let has_digits = stem.contains(|character: char| character.is_ascii_digit());
    stem.replace(
        |character| character == '_' || character == '-' && !has_digits,
        " ",
    )
}

/// Returns the first rows, and whether they are all.
fn sample(files: &mut Files<'_>) -> Result<(Vec<Record>, bool), ReadError> {
    let mut sample = Vec::new();
    let mut record = Record::default();
    let mut bytes = 0;
    while sample.len() < SAMPLE_RECORDS && (bytes < SAMPLE_BYTES || sample.len() < 5) {
        if !files.next(&mut record)? {
            let empty = "nothing to draw: there is a header but no rows of data; use --no-header \
                         if that line is data";
            return if sample.is_empty() {
                Err(ReadError::new(empty))
            } else {
                Ok((sample, true))
            };
        }
        bytes += record.fields.bytes();
        sample.push(record.clone());
    }
    Ok((sample, false))
}

/// What stays the same once the first records have been judged.
struct Pass<'a> {
    plan: &'a Plan,
    query: &'a Query<'a>,
    survey: &'a Survey,
    index: Option<&'a Index>,
    notices: Notices,
}

impl<'a> Pass<'a> {
    fn run(&self, files: &mut Files<'_>, watcher: &mut dyn Watcher) -> Result<Reading, ReadError> {
        let Survey {
            sample,
            is_sample_whole,
            given,
            ..
        } = self.survey;
        files.want(&self.query.columns());
        let mut fold = Fold::new(self.query, watcher.traces() && self.survey.facts.has_lines);
        sample.iter().try_for_each(|record| fold.add(record))?;
        let block_index = self
            .index
            .filter(|_| !is_sample_whole)
            .and_then(|index| self.survey.block_index(index, self.query));
        let mut parallel = ParallelFold::new(self.query, block_index, watcher.workers());
        loop {
            self.fold_to_end(files, &mut fold, &mut parallel, watcher)?;
            // More records would change a sample that is not full, and so the guesses.
            if *is_sample_whole || !watcher.follows() || !files.body.reopen() {
                break;
            }
            let whole = files
                .check_expected()
                .and_then(|()| self.finish(fold.clone(), files));
            if !watcher.rest(whole.map_err(|error| self.survey.failure(error))) {
                return Err(ReadError::new("nobody is waiting for it"));
            }
        }
        files.check_expected()?;
        let mut reading = self.finish(fold, files)?;
        files.body.list_tables(given, &mut reading.notices);
        reading.survey.tables = files.body.tables().0;
        Ok(reading)
    }

    fn fold_to_end(
        &self,
        files: &mut Files<'_>,
        fold: &mut Fold<'a>,
        parallel: &mut ParallelFold<'a>,
        watcher: &mut dyn Watcher,
    ) -> Result<(), ReadError> {
        let mut record = Record::default();
        let is_sample_whole = self.survey.is_sample_whole;
        let mut goes_on = |files: &Files<'_>, fold: &Fold<'a>, is_settled: bool| {
            watcher.pause(is_settled, &|| {
                self.finish(fold.clone(), files)
                    .map_err(|error| self.survey.failure(error))
            });
            watcher.is_more_at_hand()
        };
        for count in 0_u64.. {
            if !is_sample_whole
                && (count.is_multiple_of(4096) || files.body.is_drained())
                && goes_on(files, fold, true)
            {
                parallel.run(files, fold, &mut goes_on)?;
                goes_on(files, fold, true);
            }
            if !files.next(&mut record)? {
                break;
            }
            fold.add(&record)?;
        }
        Ok(())
    }

    fn finish(&self, fold: Fold<'_>, files: &Files<'_>) -> Result<Reading, ReadError> {
        let mut notices = self.notices.clone();
        let mut skips = files.report(&mut notices);
        skips.merge(
            fold.skips
                .clone()
                .placed(|error| error.among(files.names())),
        );
        skips.report(&mut notices);
        let since = fold.since();
        let Drawn {
            table,
            spans,
            recipe,
            notices,
            totals,
        } = review::draw(self.plan, self.query, fold, &self.survey.given, notices)?;
        let survey = Survey {
            recipe,
            left_out: totals,
            since,
            ..self.survey.clone()
        };
        Ok(Reading {
            table,
            notices,
            survey,
            spans,
            skipped: skips.count,
            ends_mid_line: files.body.records.ends_mid_line(),
        })
    }
}
