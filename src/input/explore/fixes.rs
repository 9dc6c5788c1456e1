//! For a file that gives no chart: the lines at fault, and the options that have been tried and
//! give one.

use crate::input::notice::{Notices, Override};
use crate::input::read::format::Records;
use crate::input::read::format::Row;
use crate::input::table_reference;
use crate::input::{Input, ReadError, ReadFailure, ReadOptions, Survey, pass};
use crate::support::text::counted;

/// The most words that are taken as missing, and the most other tables that are tried.
const MOST_WORDS: usize = 8;
const MOST_TABLES: usize = 12;

pub(crate) type Opener<'a> = &'a dyn Fn() -> Result<Input<'static>, String>;

pub(crate) struct Fix {
    pub overriding: Override,
    /// What it gives.
    pub result: String,
}

/// Returns the line at fault between its neighbours, or else the first lines, with their numbers.
pub(crate) fn excerpt(
    open: Opener<'_>,
    options: &ReadOptions,
    error: &ReadError,
) -> Vec<(u64, String)> {
    let (line, Some(input)) = (
        error.line().unwrap_or(2),
        open().ok().filter(|input| input.paths.len() < 2),
    ) else {
        return Vec::new();
    };
    let records = Records::open(input.first, None, options, &mut Notices::default());
    records.map_or(Vec::new(), |records| {
        records.excerpt(line.saturating_sub(1)..=line + 1)
    })
}

/// Returns the options that make the input readable. Each is tried on the whole input when the
/// iterator reaches it.
pub(crate) fn fixes<'a>(
    open: Opener<'a>,
    options: &'a ReadOptions,
    failure: &ReadFailure,
) -> impl Iterator<Item = Fix> + use<'a> {
    let ReadFailure { error, survey } = failure;
    let tables = survey.iter().flat_map(|survey| {
        (0..survey.tables.len())
            .filter(|&place| place != survey.table)
            .map(|place| table_reference(place, &survey.tables))
    });
    // A reading that fails has not seen the tables after its own.
    let next_table = survey
        .as_ref()
        .filter(|survey| survey.tables.len() == 1)
        .map(|_| "2".to_owned());
    let tables = tables.chain(next_table);
    let own = survey.as_ref().map(|survey| survey.facts.delimiter as u8);
    let delimiters = b",;\t| "
        .iter()
        .copied()
        .filter(|&delimiter| Some(delimiter) != own && options.delimiter.is_none());
    let missing = error
        .word()
        .map(|word| Override::Missing(vec![word.into()]));
    let mut tries: Vec<_> = missing
        .into_iter()
        .chain(error.line().map(|_| Override::SkipBad))
        .collect();
    if survey
        .as_ref()
        .is_some_and(|survey| is_like_header(survey, error))
    {
        tries.reverse();
    }
    let tries = tries
        .into_iter()
        .chain(delimiters.map(Override::Delimiter))
        .chain(tables.take(MOST_TABLES).map(Override::Table));
    // The input may read well, and the fault lie with an option for the layout.
    let is_readable = || open().is_ok_and(|input| pass::read(input, options, &mut ()).is_ok());
    let is_fixable = error.line().is_some() || !is_readable();
    tries
        .filter(|_| is_fixable)
        .collect::<Vec<_>>()
        .into_iter()
        .filter_map(move |overriding| tried(open, options, overriding))
}

/// Returns whether the line at fault mostly repeats the header, and so is better skipped than
/// drawn.
fn is_like_header(survey: &Survey, error: &ReadError) -> bool {
    let header = &survey.header;
    let record = survey
        .sample
        .iter()
        .find(|record| Some(record.position()) == error.position());
    record.is_some_and(|record| {
        let repeats =
            (0..header.width()).filter(|&column| record.cell(column) == header.given_name(column));
        2 * repeats.count() >= header.width()
    })
}

fn tried(open: Opener<'_>, options: &ReadOptions, mut overriding: Override) -> Option<Fix> {
    let reading = loop {
        let mut options = options.clone();
        overriding.apply(&mut options);
        match (pass::read(open().ok()?, &options, &mut ()), &mut overriding) {
            (Ok(reading), _) => break reading,
            (Err(failure), Override::Missing(words)) if words.len() < MOST_WORDS => {
                words.push(failure.error.word()?.into());
            }
            (Err(_), _) => return None,
        }
    };
    let table = &reading.table;
    let header = &reading.survey.header;
    // Almost any text can be counted as one column, or cut into words.
    let is_split = header.width() > 1 && header.lines.last().is_none_or(|line| line.length() > 1);
    let is_table = is_split && !reading.survey.recipe.values.is_empty() && table.cells() > 1;
    let skipped = if reading.skipped > 0 {
        format!(", {} skipped", reading.skipped)
    } else {
        String::new()
    };
    let rows = counted(table.rows(), "row");
    let streams = counted(table.columns(), "stream");
    let result = format!(
        "{rows}, {streams}, sum {}{skipped}",
        table.unit().short(table.total())
    );
    (is_table || !matches!(overriding, Override::Delimiter(_)))
        .then_some(Fix { overriding, result })
}
