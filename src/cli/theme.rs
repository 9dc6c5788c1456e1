//! The look that the options and the environment ask for.

use super::args::{Colours, LookArgs};
use crate::draw::{Depth, Look, Theme};

/// An empty variable counts as unset.
fn variable(name: &str) -> Option<String> {
    std::env::var_os(name).filter(|value| !value.is_empty()).map(|value| value.to_string_lossy().into_owned())
}

/// With no locale at all, as in most containers, the terminal almost always speaks UTF-8.
pub(super) fn is_ascii_locale() -> bool {
    let locale = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().find_map(variable);
    locale.is_some_and(|locale| !locale.to_ascii_lowercase().replace('-', "").contains("utf8"))
}

pub(super) fn choose(args: &LookArgs, is_terminal: bool) -> Theme {
    let depth = match args.color {
        Colours::Auto if is_terminal => Depth::detect(variable),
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
    Look { smooth: args.smooth, values: args.show_values, stripes: args.stripes }
}
