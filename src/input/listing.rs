//! Listing the records that a chart draws, as the input has them.

use super::notice::Notices;
use super::query::Selector;
use super::read::format::Record;
use super::survey::Survey;
use super::{Input, ReadError, ReadOptions};
use crate::input::Position;
use crate::input::pass::begin;
use crate::input::read::format::Row;

/// Gives `take` the header's lines, and then each record that the options draw with its line, as
/// the input has them, for as long as it asks for more.
pub(crate) fn list_records(
    input: Input<'_>,
    options: &ReadOptions,
    take: &mut dyn FnMut(Option<Position>, &str) -> bool,
) -> Result<(), ReadError> {
    let options = &ReadOptions {
        keeps_text: true,
        ..options.clone()
    };
    let index = input.index.clone();
    let (mut files, survey, plan) = begin(input, options, &mut Notices::default())?;
    let Survey { header, sample, .. } = &survey;
    let query = survey.query(&plan?);
    let mut selector = Selector::default();
    // JSON and logs have names, but no line of them.
    let has_text = sample.iter().any(|record| !record.text.is_empty());
    let mut goes_on = header
        .lines
        .iter()
        .filter(|line| !has_text || !line.text.is_empty())
        .all(|line| take(None, &line.written()));
    let mut first = sample.iter();
    let mut record = Record::default();
    let block_index = index
        .as_deref()
        .and_then(|index| survey.block_index(index, &query));
    while goes_on {
        let line = files.body.plain_line().filter(|_| first.len() == 0);
        if let Some(idle) = block_index
            .as_ref()
            .zip(line)
            .and_then(|(block_index, line)| block_index.idle_after(line))
        {
            files.body.skip(idle)?;
        }
        let record = match first.next() {
            Some(record) => record,
            None if files.next(&mut record)? => &record,
            None => break,
        };
        let mut is_drawn = false;
        query.parts.each(record, &mut |part| {
            selector
                .passes(part, &query)
                .map(|passes| is_drawn |= passes)
        })?;
        goes_on = !(is_drawn && query.can_draw(record))
            || take(Some(record.position()), &record.written());
    }
    Ok(())
}
