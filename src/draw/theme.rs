//! What the terminal can show, and how a stream looks on it.

use ratatui::style::{Color, Modifier, Style};

use super::palette::{self, Rgb};
use crate::table::{Labels, OTHER};

const MAX_SUITED: usize = 400;

/// Blue, yellow, green, red, cyan and magenta, then their bright forms.
const BASIC_COLOURS: [u8; 12] = [4, 3, 6, 1, 2, 5, 11, 12, 10, 13, 14, 9];
const PATTERNS: [char; 10] = ['█', '░', '▓', '╱', '▒', '═', '╳', '║', '╲', '┼'];
/// The Linux console's font has no diagonals.
const CONSOLE_PATTERNS: [char; 10] = ['█', '░', '▓', '/', '▒', '═', 'x', '║', '\\', '┼'];
const ASCII_PATTERNS: [char; 12] = ['#', ':', '@', '/', '%', '=', 'o', '\\', '&', '~', '$', '+'];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Depth {
    Truecolor,
    Indexed,
    Basic,
    Plain,
}

impl Depth {
    /// What a terminal with these environment variables can be trusted with.
    pub fn detect(variable: impl Fn(&str) -> Option<String>) -> Self {
        let term = variable("TERM").unwrap_or_default();
        let is_truecolor =
            matches!(variable("COLORTERM").as_deref(), Some("truecolor" | "24bit")) || variable("WT_SESSION").is_some();
        // GNU screen passes its terminal's variables on, but not its colours. tmux may use the same TERM.
        let is_screen = variable("STY").is_some() || (term.starts_with("screen") && variable("TMUX").is_none());
        if variable("NO_COLOR").is_some() || term == "dumb" || term.starts_with("vt") && !term.starts_with("vte") {
            Self::Plain
        } else if term.starts_with("linux") {
            Self::Basic
        } else if !is_screen
            && (is_truecolor
                || ["direct", "kitty", "alacritty", "wezterm", "ghostty", "foot"]
                    .iter()
                    .any(|name| term.contains(name)))
        {
            Self::Truecolor
        } else if term.contains("256") || term.is_empty() {
            Self::Indexed
        } else {
            Self::Basic
        }
    }
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Theme {
    pub depth: Depth,
    pub ascii: bool,
    /// The Linux console has half blocks but no eighths, and no bright backgrounds.
    pub console: bool,
    pub palette: Vec<Rgb>,
    has_own_palette: bool,
}

impl Theme {
    pub fn new(depth: Depth, own_palette: Vec<Rgb>) -> Self {
        let has_own_palette = !own_palette.is_empty();
        let palette = if has_own_palette { own_palette } else { palette::standard() };
        Self { depth, ascii: false, console: false, palette, has_own_palette }
    }

    /// Whether streams are told apart by fill patterns, a whole character at a time.
    pub fn uses_patterns(&self) -> bool {
        self.ascii || self.depth == Depth::Plain
    }

    /// The theme for streams with these names, in file order: a ramp if they have an order, and
    /// grey for "Other".
    pub fn suited_to(&self, names: &Labels) -> Self {
        let mut theme = self.clone();
        if self.has_own_palette || names.len() > MAX_SUITED {
            return theme;
        }
        let other = names.iter().position(|name| name == OTHER);
        let named = Vec::from_iter(names.iter().filter(|&name| name != OTHER));
        theme.palette = if palette::are_ordered(&named) { palette::ramp(named.len()) } else { palette::standard() };
        if let Some(other) = other.filter(|&other| other <= theme.palette.len()) {
            theme.palette.retain(|&colour| colour != palette::GREY);
            theme.palette.insert(other.min(theme.palette.len()), palette::GREY);
        }
        theme
    }

    /// For a rule across a stream: its own colour, darker.
    pub(super) fn rule_on(&self, hue: usize) -> Color {
        Color::Indexed(if self.depth == Depth::Basic { 0 } else { self.rgb(hue).darker_index() })
    }

    pub fn rgb(&self, hue: usize) -> Rgb {
        self.palette[hue % self.palette.len()]
    }

    /// A stream's colour. `hue` is its place in the file, so the colour moves with it.
    pub(super) fn colour(&self, hue: usize, shaded: bool) -> Color {
        let rgb = if shaded && self.depth == Depth::Truecolor { self.rgb(hue).shaded() } else { self.rgb(hue) };
        match self.depth {
            Depth::Truecolor => Color::Rgb(rgb.0[0], rgb.0[1], rgb.0[2]),
            Depth::Indexed => Color::Indexed(rgb.cube_index()),
            Depth::Basic if self.has_own_palette => Color::Indexed(rgb.basic_index()),
            Depth::Basic => Color::Indexed(BASIC_COLOURS[hue % if self.console { 6 } else { 12 }]),
            Depth::Plain => Color::Reset,
        }
    }

    /// The character that fills a stream, as in its legend entry.
    pub(super) fn fill(&self, hue: usize) -> char {
        let patterns: &[char] = match self {
            Self { ascii: true, .. } => &ASCII_PATTERNS,
            Self { depth: Depth::Plain, console: true, .. } => &CONSOLE_PATTERNS,
            Self { depth: Depth::Plain, .. } => &PATTERNS,
            _ => &['█'],
        };
        patterns[hue % patterns.len()]
    }

    /// For text that stands on a stream.
    pub(super) fn on_stream(&self, hue: usize, shaded: bool) -> Style {
        if self.uses_patterns() {
            return Style::new();
        }
        let background = self.colour(hue, shaded);
        let text = match (self.depth, background) {
            (Depth::Basic, Color::Indexed(1 | 4 | 5 | 12)) => 15,
            (Depth::Basic, _) => 0,
            _ if self.rgb(hue).is_light() => 16,
            _ => 231,
        };
        Style::new().fg(Color::Indexed(text)).bg(background)
    }

    /// For warnings. Red from the terminal's own scheme reads on its own background.
    pub fn alert(&self) -> Style {
        let bold = Style::new().add_modifier(Modifier::BOLD);
        if self.depth == Depth::Plain { bold } else { bold.fg(Color::Indexed(1)) }
    }
}

#[cfg(test)]
mod tests {
    use super::Depth;

    #[test]
    fn depth_follows_the_environment() {
        for (environment, depth) in [
            ("TERM=xterm-256color", Depth::Indexed),
            ("TERM=tmux-256color COLORTERM=truecolor", Depth::Truecolor),
            ("TERM=screen.xterm-256color COLORTERM=truecolor", Depth::Indexed),
            ("TERM=screen COLORTERM=truecolor STY=1", Depth::Basic),
            ("TERM=screen-256color COLORTERM=truecolor TMUX=1", Depth::Truecolor),
            ("TERM=xterm-kitty", Depth::Truecolor),
            ("TERM=xterm", Depth::Basic),
            ("TERM=linux COLORTERM=truecolor", Depth::Basic),
            ("TERM=vt100", Depth::Plain),
            ("TERM=xterm-256color NO_COLOR=1", Depth::Plain),
        ] {
            let variable = |name: &str| {
                environment.split(' ').find_map(|pair| pair.strip_prefix(name)?.strip_prefix('=').map(String::from))
            };
            assert_eq!(Depth::detect(variable), depth, "{environment}");
        }
    }
}
