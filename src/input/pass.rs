//! One pass over a file: look at its first records, decide, and build.

use std::io::Read;
use std::sync::Arc;

use super::build::{Builder, Job, Span};
use super::bulk::Bulk;
use super::format::{Heading, Record, Records};
use super::frame::Body;
use super::notice::{Cure, Notices, Rank};
use super::profile::Profile;
use super::recipe::Recipe;
use super::survey::Survey;
use super::{ReadError, ReadOptions, guess, reshape};
use crate::table::Table;

/// Guesses are made from this much of the start.
const SAMPLE_RECORDS: usize = 10_000;
const SAMPLE_BYTES: usize = 1 << 20;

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
}

/// Why there is no table, and what is known of the columns all the same.
#[derive(Debug, Clone)]
pub(crate) struct Refusal {
    pub error: ReadError,
    pub survey: Option<Box<Survey>>,
}

impl From<ReadError> for Refusal {
    fn from(error: ReadError) -> Self {
        Self { error, survey: None }
    }
}

impl From<crate::SolveError> for Refusal {
    fn from(error: crate::SolveError) -> Self {
        ReadError::new(error.to_string()).into()
    }
}

/// Someone who follows a reading.
pub(crate) trait Watcher {
    /// Whether to note each row's lines.
    fn traces(&self) -> bool {
        false
    }

    /// How many threads sum records, if not one for each core.
    fn workers(&self) -> Option<usize> {
        None
    }

    /// Whether more bytes can be had without a wait that would leave the table so far unshown.
    fn is_more_at_hand(&self) -> bool {
        true
    }

    /// Called whenever the bytes at hand are used up, with a way to get the table so far.
    fn pause(&mut self, _so_far: &dyn Fn() -> Result<Reading, Refusal>) {}
}

impl Watcher for () {}

/// `path` is that of the source, if it is a file.
pub(crate) fn read(
    source: &mut dyn Read,
    path: Option<&std::path::Path>,
    options: &ReadOptions,
    watcher: &mut dyn Watcher,
) -> Result<Reading, Refusal> {
    let mut notices = Notices::default();
    let records = Records::open(source, path, options, &mut notices)?;
    let mut body = Body::open(records, options, &mut notices)?;
    let (sample, is_sample_whole) = sample(&mut body)?;
    body.fix_width();
    if !is_sample_whole {
        body.expect(options.column_names());
    }
    let (header, sample) = (body.header.clone(), Arc::new(sample));
    let mut profile = Profile::new(&header, &sample, is_sample_whole);
    if body.records.heading() == Heading::Counts && !header.exists() {
        guess::take_counted_as_keys(&mut profile);
    }
    let plan = guess::plan(&mut profile, &sample, options, &mut notices);
    let survey = Survey {
        header: header.clone(),
        kinds: profile.columns.iter().map(|column| column.kind).collect(),
        holds_numbers: profile.columns.iter().map(|column| column.is_numeric).collect(),
        recipe: plan.as_ref().map_or_else(|_| Recipe::default(), |plan| plan.recipe.clone()),
        given: options.clone(),
        tables: body.tables().0,
        table: body.tables().1,
        sample: Arc::clone(&sample),
        is_sample_whole,
    };
    let built = plan.and_then(|plan| {
        body.records.want(&plan.columns());
        let job = Job { plan: &plan, sample: &sample, header: &header, options, delimiter: body.records.delimiter() };
        build(&mut body, job, &survey, &notices, watcher)
    });
    built.map_err(|error| Refusal { error, survey: Some(survey.into()) })
}

/// The first rows, and whether they are all.
fn sample(body: &mut Body<'_>) -> Result<(Vec<Record>, bool), ReadError> {
    let (mut sample, mut record, mut bytes) = (Vec::new(), Record::default(), 0);
    while sample.len() < SAMPLE_RECORDS && (bytes < SAMPLE_BYTES || sample.len() < 5) {
        if !body.next(&mut record)? {
            let empty = "nothing to draw: there is a header but no rows of data; use --no-header if that line is data";
            return if sample.is_empty() { Err(ReadError::new(empty)) } else { Ok((sample, true)) };
        }
        bytes += record.fields.bytes();
        sample.push(record.clone());
    }
    Ok((sample, false))
}

fn build(
    body: &mut Body<'_>,
    job: Job<'_>,
    survey: &Survey,
    guesses: &Notices,
    watcher: &mut dyn Watcher,
) -> Result<Reading, ReadError> {
    let mut builder = Builder::new(job, watcher.traces() && body.records.has_lines() && !body.records.is_packed);
    survey.sample.iter().try_for_each(|record| builder.add(record))?;
    let mut record = Record::default();
    let (mut bulk, mut is_between_blocks) = (Bulk::new(job, watcher.workers()), true);
    loop {
        if !survey.is_sample_whole && (is_between_blocks || body.is_drained()) {
            watcher.pause(&|| {
                finish(builder.clone(), body, job, survey, guesses)
                    .map_err(|error| Refusal { error, survey: Some(survey.clone().into()) })
            });
            is_between_blocks = bulk.advance(body, &mut builder, &|| watcher.is_more_at_hand())?;
            if is_between_blocks {
                continue;
            }
        }

        if !body.next(&mut record)? {
            break;
        }
        builder.add(&record)?;
    }
    if let Some(name) = body.records.unseen() {
        let real =
            Vec::from_iter((0..job.header.width()).map(|column| job.header.name(column)).filter(|real| real != name));
        let real = crate::support::text::listed(real.iter().map(String::as_str), 60);
        return Err(ReadError::new(format!(
            "there is no column {}; the columns are {real}",
            crate::support::text::quoted(name)
        )));
    }
    let mut reading = finish(builder, body, job, survey, guesses)?;
    body.list_tables(job.options, &mut reading.notices);
    reading.survey.tables = body.tables().0;
    Ok(reading)
}

fn finish(
    builder: Builder<'_>,
    body: &Body<'_>,
    job: Job<'_>,
    survey: &Survey,
    guesses: &Notices,
) -> Result<Reading, ReadError> {
    let (mut notices, mut survey) = (guesses.clone(), survey.clone());
    body.report(&mut notices);
    let (draft, values) = builder.finish(&mut notices)?;
    survey.recipe.values = values;
    let draft = reshape::apply(draft, job, &mut survey.recipe, &mut notices)?;
    let is_turned = survey.recipe.transpose && !job.options.transpose;
    if job.plan.is_chosen || is_turned {
        let turned = if is_turned { ", time running down" } else { "" };
        let text = format!("drew {}{turned}; --plain does not choose", survey.recipe.summary(job.header));
        notices.add(Rank::Choice, text).cured_by(Cure::Plain);
    }
    Ok(Reading { table: draft.table, notices, survey, spans: draft.spans, ends_mid_line: body.records.ends_mid_line() })
}
