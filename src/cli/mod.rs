//! Commands and exit codes.

mod args;
mod describe;
mod generate;
mod help;
mod input_args;
mod learn;
mod open;
mod render;
mod report;
mod theme;
mod values;

use std::io::{self, BufWriter, IsTerminal, Write};
use std::process::ExitCode;
use std::time::Duration;

use clap::{CommandFactory, FromArgMatches, Parser};

use self::args::{ChartArgs, Cli, Command, Printed, Render};
use crate::app::{App, ExitMessage, Start};
use crate::source::{InputSource, Origin};
use crate::support::text::printable;
use crate::terminal::{self, Screen};

/// How long the viewer waits for a chart, or an error, before it takes the screen without either.
const FIRST_CHART: Duration = Duration::from_millis(150);

/// Why a command ends early.
enum Failure {
    Message(String),
    ClosedPipe,
}

impl<E: std::fmt::Display> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::Message(error.to_string())
    }
}

/// Runs the whole program. It is for the binary alone, and not part of the library's interface.
#[doc(hidden)]
pub fn main() -> ExitCode {
    // With SIGXFSZ caught, a limit on file size fails the write and does not kill the program.
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, std::sync::Arc::default());
    crate::support::threads::on_panic(|report| report());
    let matches = help::command(std::env::args_os()).try_get_matches();
    let cli = matches
        .and_then(|matches| Cli::from_arg_matches(&matches))
        .unwrap_or_else(|error| {
            if !error.use_stderr() {
                error.exit();
            }
            // A usage error echoes its argument, so the arguments are made printable and parsed
            // again.
            let arguments = std::env::args_os()
                .map(|argument| printable(&argument.to_string_lossy()).into_owned());
            Cli::try_parse_from(arguments).err().unwrap_or(error).exit()
        });
    let outcome = run(cli);
    // Any write under way ends first. The lock is never released, so that no other begins.
    std::mem::forget(crate::export::finish_writing());
    match outcome {
        Ok(()) | Err(Failure::ClosedPipe) => ExitCode::SUCCESS,
        Err(Failure::Message(message)) => {
            report::line("error", &message);
            ExitCode::FAILURE
        }
    }
}

fn run(mut cli: Cli) -> Result<(), Failure> {
    cli.chart.input.prefer_auto();
    let print_as = |format, chart, size| {
        render::run(&Render {
            size,
            bare: false,
            format,
            output: None,
            chart,
        })
    };
    match cli.command {
        None if theme::can_take_screen() => view(&cli.chart, cli.watch, !cli.no_mouse),
        None => {
            let is_set = |name: &str| std::env::var_os(name).is_some();
            if io::stdout().is_terminal() {
                report::line(
                    "notice",
                    "TERM=dumb cannot move its cursor, so the chart is printed once",
                );
            } else if (is_set("SSH_CONNECTION") || is_set("SSH_CLIENT")) && !is_set("SSH_TTY") {
                report::line(
                    "notice",
                    "there is no terminal, so the chart is printed once; ssh -t opens the viewer",
                );
            } else if cli.watch {
                report::line(
                    "notice",
                    "--watch needs a terminal, so the chart is printed once",
                );
            }
            print_as(None, cli.chart, None)
        }
        Some(Command::Render(render)) => render::run(&render),
        Some(Command::Layout(layout)) => print_as(Some(Printed::Json), layout.chart, layout.size),
        Some(Command::Describe(args)) => describe::run(args),
        Some(Command::Learn(args)) => learn::run(&args),
        Some(Command::Generate(kind)) => generate::run(&kind),
        Some(Command::Completions { shell }) => {
            // The generator panics if it cannot write.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "streamtable", &mut script);
            print(|out| out.write_all(&script))
        }
        Some(Command::Man) => print(help::write_manual),
    }
}

fn view(chart: &ChartArgs, watch: bool, mouse: bool) -> Result<(), Failure> {
    let origin = open::origin(&chart.files)?;
    if watch && origin.paths().is_empty() {
        return Err(
            "--watch needs a file, which a pipe or the sample is not; a pipe that stays open is \
             followed anyway"
                .into(),
        );
    }
    // A table that is being typed in must be finished before the keys are taken.
    let is_typed = origin == Origin::StandardInput && io::stdin().is_terminal();
    if is_typed {
        report::line(
            "notice",
            "waiting for input from the keyboard; end it with Ctrl-D",
        );
    }
    let look = theme::look(&chart.look);
    let theme = theme::choose(&chart.look, true);
    let options = chart.input.options();
    let view_options = chart.loaded_view_options()?;
    let timeout = if is_typed { Duration::MAX } else { FIRST_CHART };
    let mut app = App::new(
        Start {
            source: InputSource::new(origin),
            options,
            view_options,
            watch,
            theme: theme.clone(),
            look,
            timeout,
            recoveries: crate::export::recovery::folder(),
        },
        terminal::size(),
    );
    app.wait_for_pipe();
    if !app.is_done() {
        show(&mut app, &theme, mouse)?;
    }
    let ExitMessage {
        options,
        remark,
        failure,
    } = app.exit_message();
    if let Some(options) = &options {
        report::line("options", &report::pasteable(options));
    }
    if let Some(remark) = &remark {
        report::line("notice", remark);
    }
    failure.map_or(Ok(()), |failure| Err(failure.into()))
}

fn show(screen: &mut dyn Screen, theme: &crate::draw::Theme, mouse: bool) -> Result<(), Failure> {
    terminal::run(screen, theme, mouse).map_err(|error| {
        format!("cannot use the terminal: {error}; streamtable render needs none").into()
    })
}

fn print(contents: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    contents(&mut out)
        .and_then(|()| out.flush())
        .map_err(|error| match error.kind() {
            io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
            _ => format!("cannot write to standard output: {error}").into(),
        })
}

/// Writes the contents with nothing left in them that a terminal would act on.
fn write_printable(
    out: &mut dyn Write,
    contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut bytes = Vec::new();
    contents(&mut bytes)?;
    String::from_utf8_lossy(&bytes)
        .lines()
        .try_for_each(|line| writeln!(out, "{}", printable(line)))
}

#[cfg(test)]
pub(crate) fn read_options(arguments: &[String]) -> crate::ReadOptions {
    let arguments = std::iter::once("streamtable").chain(arguments.iter().map(String::as_str));
    Cli::try_parse_from(arguments)
        .unwrap()
        .chart
        .input
        .options()
}

/// Returns the options that the viewer takes from these arguments.
#[cfg(test)]
pub(crate) fn viewer_options(
    arguments: &[String],
) -> (crate::ReadOptions, crate::view::ViewOptions) {
    let arguments = std::iter::once("streamtable").chain(arguments.iter().map(String::as_str));
    let mut chart = Cli::try_parse_from(arguments).unwrap().chart;
    chart.input.prefer_auto();
    (chart.input.options(), chart.loaded_view_options().unwrap())
}
