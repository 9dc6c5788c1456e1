//! The look that the options and the environment ask for.

use std::io::IsTerminal;

use super::args::{Colours, LookArgs};
use crate::draw::{Depth, Look, Theme};

/// Returns an environment variable. An empty variable counts as unset.
fn variable(name: &str) -> Option<String> {
    std::env::var_os(name)
        .filter(|value| !value.is_empty())
        .map(|value| value.to_string_lossy().into_owned())
}

/// Returns whether the locale allows only ASCII. With no locale at all, as in most containers, the
/// terminal almost always speaks UTF-8. So it does with one that names no encoding and is not
/// installed here, as when SSH has passed it on.
pub(super) fn is_ascii_locale() -> bool {
    let is_utf8 = |name: &str| name.to_ascii_lowercase().replace('-', "").contains("utf8");
    match ["LC_ALL", "LC_CTYPE", "LANG"]
        .into_iter()
        .find_map(variable)
    {
        None => false,
        Some(locale)
            if locale.contains('.') || is_utf8(&locale) || ["C", "POSIX"].contains(&&*locale) =>
        {
            !is_utf8(&locale)
        }
        Some(_) => std::process::Command::new("locale")
            .arg("charmap")
            .output()
            .is_ok_and(|answer| {
                answer.status.success()
                    && answer.stderr.is_empty()
                    && !is_utf8(&String::from_utf8_lossy(&answer.stdout))
            }),
    }
}

pub(super) fn can_take_screen() -> bool {
    std::io::stdout().is_terminal() && variable("TERM").as_deref() != Some("dumb")
}

pub(super) fn choose(args: &LookArgs, is_terminal: bool) -> Theme {
    // A Windows console must be told to act on escape codes.
    let _ = anstyle_query::windows::enable_ansi_colors();
    let depth = match args.color {
        Colours::Auto if anstyle_query::no_color() => Depth::Plain,
        Colours::Auto
            if anstyle_query::clicolor_force()
                && variable("CLICOLOR_FORCE").as_deref() != Some("0") =>
        {
            Some(Depth::detect(variable))
                .filter(|&depth| depth != Depth::Plain)
                .unwrap_or(Depth::Basic)
        }
        Colours::Auto if is_terminal && anstyle_query::clicolor() != Some(false) => {
            Depth::detect(variable)
        }
        Colours::Auto | Colours::Never => Depth::Plain,
        Colours::Truecolor => Depth::Truecolor,
        Colours::Indexed => Depth::Indexed,
        Colours::Basic => Depth::Basic,
    };
    let mut theme = Theme::new(depth, args.palette.clone());
    theme.ascii = args.ascii || is_ascii_locale();
    theme.console = is_terminal && variable("TERM").is_some_and(|term| term.starts_with("linux"));
    theme
}

pub(super) fn look(args: &LookArgs) -> Look {
    Look {
        smooth: args.smooth,
        values: args.show_values,
        stripes: args.stripes,
        measures: args.show_measures,
    }
}
