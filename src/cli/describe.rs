//! `describe`: a file's columns, what would be drawn, and the options that say so.

use std::io::{self, Seek, Write};

use super::args::Describe;
use super::{Failure, open, print};
use crate::input::{Input, ReadOptions, Reading, Survey};
use crate::source::{self, Contents, unreadable};
use crate::support::text::{clip, counted, padded, printable, width};

/// The most columns to list. Of more, the first and the last few are shown.
const MOST_COLUMNS: usize = 60;

pub(super) fn run(mut args: Describe) -> Result<(), Failure> {
    args.input.prefer_auto();
    let origin = open::origin(&args.files)?;
    let options = args.input.options();
    let shares = if args.input.shares { " --shares" } else { "" };
    // Each suggestion is a reading of its own, and a pipe can be read only once.
    let copy = origin
        .is_pipe()
        .then(|| source::copied(open::input(&origin)?.first))
        .transpose();
    let copy = copy.map_err(|refusal| open::failure(&origin, &refusal))?;
    let read = |chart: Option<usize>| {
        let options = ReadOptions {
            chart,
            ..options.clone()
        };
        if let Some(mut copy) = copy.as_ref() {
            copy.rewind().map_err(unreadable)?;
            origin.read(Input::of(copy), &options, &mut ())
        } else {
            open::read(&origin, &options)
        }
    };
    match read(options.chart) {
        Ok(Contents::Table(reading)) => print(|out| {
            columns(out, &reading.survey)?;
            for number in (1..=reading.survey.charts).filter(|_| options.auto) {
                let heading = if number == 1 {
                    "\nsuggested charts (--chart N):\n"
                } else {
                    ""
                };
                match read(Some(number)) {
                    Ok(Contents::Table(other)) => writeln!(
                        out,
                        "{heading}{number:>4}  {}\n      {}{shares}",
                        summary(&other),
                        arguments(&other.survey)
                    )?,
                    Ok(Contents::Saved(_)) => {}
                    Err(refusal) => writeln!(
                        out,
                        "{heading}{number:>4}  cannot be drawn: {}",
                        printable(&refusal.error.to_string())
                    )?,
                }
            }
            chart(out, &reading, shares)
        }),
        Ok(Contents::Saved(_)) => Err(format!(
            "{} is a saved view, which has no columns to choose from; describe the table that it \
             came from",
            origin.name()
        )
        .into()),
        Err(refusal) => {
            refusal
                .survey
                .as_ref()
                .map_or(Ok(()), |survey| print(|out| columns(out, survey)))?;
            Err(open::failure(&origin, &refusal))
        }
    }
}

fn columns(out: &mut dyn Write, survey: &Survey) -> io::Result<()> {
    let header = &survey.header;
    let recipe = &survey.recipe;
    let is_shown = |&column: &usize| column < MOST_COLUMNS - 3 || column + 3 >= header.width();
    let shown: Vec<_> = (0..header.width()).filter(is_shown).collect();
    let name_width = shown
        .iter()
        .map(|&column| width(&header.name(column)))
        .max()
        .unwrap_or(0)
        .clamp(6, 28);
    writeln!(
        out,
        "{:>4}  {:name_width$}  {:10}  {:8} values",
        "#", "column", "kind", "use"
    )?;
    for (place, &column) in shown.iter().enumerate() {
        if place > 0 && column > shown[place - 1] + 1 {
            writeln!(
                out,
                "      and {}",
                counted(column - shown[place - 1] - 1, "more column")
            )?;
        }
        let name = padded(&header.name(column), name_width);
        let kind = survey.roles[column].name();
        let role = recipe.role(column);
        let examples = clip(&survey.examples(column), 50 - name_width);
        writeln!(
            out,
            "{:>4}  {name}  {kind:10}  {role:8} {examples}",
            column + 1
        )?;
    }
    Ok(())
}

fn summary(Reading { table, survey, .. }: &Reading) -> String {
    format!(
        "{}; {}, {}",
        survey.recipe.summary(&survey.header),
        counted(table.rows(), "row"),
        counted(table.columns(), "stream")
    )
}

fn arguments(survey: &Survey) -> String {
    super::report::pasteable(&survey.options(&survey.recipe).arguments())
}

fn chart(out: &mut dyn Write, reading: &Reading, shares: &str) -> io::Result<()> {
    writeln!(out, "\nchart: {}", summary(reading))?;
    let scores: Vec<_> = reading
        .survey
        .scores
        .iter()
        .filter(|(_, score)| *score >= 0.05)
        .map(|(name, score)| format!("{name} {score:.1}"))
        .collect();
    if !scores.is_empty() {
        writeln!(out, "scores: {}", scores.join(", "))?;
    }
    reading
        .notices
        .iter()
        .try_for_each(|notice| writeln!(out, "notice: {}", printable(&notice.text)))?;
    writeln!(out, "options: {}{shares}", arguments(&reading.survey))
}
