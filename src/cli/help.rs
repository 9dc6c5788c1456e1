//! `-h` for a glance, and the manual page. `--help` comes straight from the definition.

use std::io::{self, Write};

use clap::{Arg, Command, CommandFactory};

use super::args::Cli;

const SHORT_HELP: &str = "\
Draw a table as a StreamTable: rows are stripes, columns streams, area is value

  streamtable [FILE]            open the viewer, also on a pipe; ? lists keys
  streamtable render FILE       print the chart; -o chart.svg writes a figure
  streamtable describe FILE     list its columns, and the charts it could give
  streamtable learn             the lessons; --short is a twenty-minute class

  --chart N                     the Nth suggested chart
  --rows COLUMN                 its values become rows
  --columns COLUMN              its values become streams
  --values A,B                  the columns to draw
  --aggregate HOW               sum, mean, max or last
  --by PERIOD                   combine times: 5min, hour, day, month, year
  --where COLUMN=A,B            keep these records; also != < <= > >= ~
  --bins COLUMN                 cut its numbers into bands
  --top N                       keep N streams, and call the rest Other
  --transpose                   swap rows and streams
  --shares                      scale each row to 100
  --order ORDER                 total, label, similar, min-area or min-splits
  --solver SOLVER               calm, greedy, packed, optimal and four more
  --show-values                 write the values in the cells
  --watch                       follow the file as it changes
--help lists every option and command, and man prints the manual page.
";

/// The options that a subcommand's `-h` lists besides those in `SHORT_HELP`.
const ALSO_COMMON: [&str; 7] = [
    "output",
    "format",
    "size",
    "auto",
    "title",
    "caption",
    "highlight",
];

/// Returns the definition, with its help cut short if these arguments ask for that.
pub(super) fn command(mut arguments: impl Iterator<Item = std::ffi::OsString>) -> Command {
    if !arguments.any(|argument| argument == "-h") {
        return Cli::command();
    }
    let is_common =
        |long: &str| ALSO_COMMON.contains(&long) || SHORT_HELP.contains(&format!("\n  --{long} "));
    let shortened = |option: Arg| {
        if option.get_long().is_none_or(is_common) {
            option
        } else {
            option.hide_short_help(true)
        }
    };
    let shorten = |command: Command, name: &str| {
        command.mut_subcommand(name, |subcommand| subcommand.mut_args(shortened))
    };
    ["render", "layout", "describe", "learn"]
        .into_iter()
        .fold(Cli::command(), shorten)
        .override_help(SHORT_HELP)
}

/// Writes one manual page for everything: the subcommands' own options follow the main ones.
pub(super) fn write_manual(out: &mut dyn Write) -> io::Result<()> {
    let command = Cli::command().disable_help_subcommand(true);
    let page = clap_mangen::Man::new(command.clone());
    page.render(out)?;
    let is_shared = |option: &Arg| command.get_arguments().any(|shared| shared == option);
    let generators = command
        .find_subcommand("generate")
        .into_iter()
        .flat_map(Command::get_subcommands);
    let section_of = |name: &'static str| {
        let options = command
            .find_subcommand(name)
            .into_iter()
            .flat_map(Command::get_arguments);
        (
            "",
            Command::new(name).args(
                options
                    .filter(|option| !is_shared(option) && !option.is_hide_set())
                    .cloned(),
            ),
        )
    };
    for (prefix, own) in ["render", "layout", "learn"]
        .map(section_of)
        .into_iter()
        .chain(generators.map(|kind| ("GENERATE ", kind.clone())))
    {
        let mut section = Vec::new();
        clap_mangen::Man::new(own.clone().disable_help_flag(true))
            .render_options_section(&mut section)?;
        let heading = format!(
            ".SH \"OPTIONS OF {prefix}{}\"",
            own.get_name().to_uppercase()
        );
        out.write_all(
            String::from_utf8_lossy(&section)
                .replace(".SH OPTIONS", &heading)
                .as_bytes(),
        )?;
    }
    Ok(())
}
