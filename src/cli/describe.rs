//! `describe`: a file's columns, what would be drawn, and the options that say so.

use std::io::{self, Write};

use super::args::Describe;
use super::{Failure, open, print, report};
use crate::input::{self, Reading, Refusal, Rows, Survey};
use crate::source::{Source, unreadable};
use crate::text::{clip, counted, printable, width};

/// Of more columns than this, the first and the last few are shown.
const MOST_COLUMNS: usize = 60;

pub(super) fn run(mut args: Describe) -> Result<(), Failure> {
    args.input.prefer_auto();
    let source = Source { origin: open::origin(args.file.as_deref()), options: args.input.options() };
    let failed = |error: String| Failure::Message(format!("{}: {error}", source.name()));
    let mut bytes = report::reading(
        source.bytes().map_err(|error| failed(unreadable(error)))?,
        source.stamp().map(|(size, _)| size),
    );
    let outcome = input::read_watched(&mut bytes, &source.options, &mut ());
    drop(bytes);
    match outcome {
        Ok(reading) => print(|out| columns(out, &reading.survey).and_then(|()| chart(out, &reading))),
        Err(Refusal { error, survey }) => {
            survey.map_or(Ok(()), |survey| print(|out| columns(out, &survey)))?;
            Err(failed(error.to_string()))
        }
    }
}

fn columns(out: &mut dyn Write, survey: &Survey) -> io::Result<()> {
    let (header, recipe) = (&survey.header, &survey.recipe);
    let is_shown = |&column: &usize| column < MOST_COLUMNS - 3 || column + 3 >= header.width();
    let shown = Vec::from_iter((0..header.width()).filter(is_shown));
    let name_width = shown.iter().map(|&column| width(&header.name(column))).max().unwrap_or(0).clamp(6, 28);
    writeln!(out, "{:>4}  {:name_width$}  {:10}  {:7}  values", "#", "column", "kind", "use")?;
    for (place, &column) in shown.iter().enumerate() {
        if place > 0 && column > shown[place - 1] + 1 {
            writeln!(out, "      and {}", counted(column - shown[place - 1] - 1, "more column"))?;
        }
        let [down, across] = if recipe.transpose { ["streams", "rows"] } else { ["rows", "streams"] };
        let role = match recipe.rows {
            Rows::Labelled(rows) | Rows::Summed(rows) if rows == column => down,
            _ if recipe.streams == Some(column) => across,
            _ if recipe.values.contains(&column) => "value",
            _ => "",
        };
        let (name, kind) = (clip(&header.name(column), name_width), survey.kinds[column].name());
        let (gap, examples) = (" ".repeat(name_width - width(&name)), clip(&survey.examples(column), 58 - name_width));
        writeln!(out, "{:>4}  {name}{gap}  {kind:10}  {role:7}  {examples}", column + 1)?;
    }
    Ok(())
}

fn chart(out: &mut dyn Write, Reading { table, notices, survey, .. }: &Reading) -> io::Result<()> {
    let (rows, streams) = (counted(table.rows(), "row"), counted(table.columns(), "stream"));
    writeln!(out, "\nchart: {}; {rows}, {streams}", survey.recipe.summary(&survey.header))?;
    notices.iter().try_for_each(|notice| writeln!(out, "notice: {}", printable(&notice.text)))?;
    writeln!(out, "options: {}", printable(&survey.options(&survey.recipe).arguments()))
}
