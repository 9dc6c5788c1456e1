//! `describe`: a file's columns, what would be drawn, and the options that say so.

use std::io::{self, Write};

use super::args::Describe;
use super::{Failure, open, print};
use crate::input::{Reading, Survey};
use crate::source::Contents;
use crate::support::text::{clip, counted, padded, printable, width};

/// Of more columns than this, the first and the last few are shown.
const MOST_COLUMNS: usize = 60;

pub(super) fn run(mut args: Describe) -> Result<(), Failure> {
    args.input.prefer_auto();
    let origin = open::origin(args.file.as_deref());
    match open::read(&origin, &args.input.options(), &mut ()) {
        Ok(Contents::Table(reading)) => {
            print(|out| columns(out, &reading.survey).and_then(|()| chart(out, &reading, args.input.shares)))
        }
        Ok(Contents::Saved(_)) => Err(format!(
            "{} is a saved view, which has no columns to choose from; describe the table that it came from",
            origin.name()
        )
        .into()),
        Err(refusal) => {
            refusal.survey.as_ref().map_or(Ok(()), |survey| print(|out| columns(out, survey)))?;
            Err(open::failure(&origin, &refusal))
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
        let (name, kind, role) =
            (padded(&header.name(column), name_width), survey.kinds[column].name(), recipe.role(column));
        let examples = clip(&survey.examples(column), 50 - name_width);
        writeln!(out, "{:>4}  {name}  {kind:10}  {role:7}  {examples}", column + 1)?;
    }
    Ok(())
}

fn chart(out: &mut dyn Write, Reading { table, notices, survey, .. }: &Reading, shares: bool) -> io::Result<()> {
    let (rows, streams) = (counted(table.rows(), "row"), counted(table.columns(), "stream"));
    writeln!(out, "\nchart: {}; {rows}, {streams}", survey.recipe.summary(&survey.header))?;
    notices.iter().try_for_each(|notice| writeln!(out, "notice: {}", printable(&notice.text)))?;
    writeln!(
        out,
        "options: {}{}",
        printable(&survey.options(&survey.recipe).arguments()),
        if shares { " --shares" } else { "" }
    )
}
