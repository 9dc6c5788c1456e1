//! What the terminal can show, and how a stream looks on it.

use ratatui::style::{Color, Modifier, Style};

use super::palette::{self, Paint, Rgb, Swatch, own};
use crate::table::Labels;

const MAX_SUITED: usize = 400;
/// Text of this luminance has a contrast of at least 3 on white and of 4.5 on black.
const READABLE: (f64, f64) = (0.18, 0.3);

/// The looks that muted streams take in turn, so that neighbours stay apart: on a screen, on paper,
/// and as patterns.
const MUTED: [Paint; 2] = [Paint::new(0x767676, 8), Paint::new(0x949494, 7)];
const MUTED_ON_PAPER: [Rgb; 2] = [Rgb([0xcc; 3]), Rgb([0xe0; 3])];
const MUTED_PATTERNS: [char; 2] = ['░', ':'];
const MUTED_ASCII_PATTERNS: [char; 2] = [':', '\''];
const PATTERNS: [char; 10] = ['█', '░', '▓', '╱', '▒', '═', '╳', '║', '╲', '┼'];
/// The Linux console's font has no diagonals.
const CONSOLE_PATTERNS: [char; 10] = ['█', '░', '▓', '/', '▒', '═', 'x', '║', '\\', '┼'];
const ASCII_PATTERNS: [char; 12] = ['#', ':', '@', '/', '%', '=', 'o', '\\', '&', '~', '$', '+'];

/// How many colours a terminal shows.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Depth {
    /// Any colour, by its red, green and blue.
    Truecolor,
    /// 256 colours.
    Indexed,
    /// 16 colours.
    Basic,
    /// No colour: fill patterns tell the streams apart.
    Plain,
}

impl Depth {
    /// Returns what a terminal with these environment variables can be trusted with.
    pub(crate) fn detect(variable: impl Fn(&str) -> Option<String>) -> Self {
        let term = variable("TERM").unwrap_or_default();
        let is_truecolor = matches!(
            variable("COLORTERM").as_deref(),
            Some("truecolor" | "24bit")
        ) || variable("WT_SESSION").is_some();
        // GNU screen passes its terminal's variables on, but not its colours. tmux may use the same
        // TERM.
        let is_screen =
            variable("STY").is_some() || (term.starts_with("screen") && variable("TMUX").is_none());
        if variable("NO_COLOR").is_some()
            || term == "dumb"
            || term.starts_with("vt") && !term.starts_with("vte")
        {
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
    palette: Vec<Paint>,
    own: Vec<Swatch>,
    /// Which of the two muted looks each hue has, while other streams are highlighted.
    muted: Vec<Option<usize>>,
}

impl Theme {
    pub fn new(depth: Depth, own: Vec<Swatch>) -> Self {
        let palette = own::by_position(&own).unwrap_or_else(palette::standard);
        Self {
            depth,
            ascii: false,
            console: false,
            palette,
            own,
            muted: Vec::new(),
        }
    }

    /// Returns whether streams are told apart by fill patterns, a whole character at a time.
    pub fn uses_patterns(&self) -> bool {
        self.ascii || self.depth == Depth::Plain
    }

    /// Returns the theme for streams with these names, in file order.
    pub fn suited_to(&self, names: &Labels) -> Self {
        let all = || names.iter().collect::<Vec<_>>();
        let suited = if (1..=MAX_SUITED).contains(&names.len()) {
            palette::suited_to(&all())
        } else {
            palette::standard()
        };
        let palette = match own::by_position(&self.own) {
            own if self.own.is_empty() || names.len() == 0 => own.unwrap_or(suited),
            _ => own::applied(&self.own, &all(), suited),
        };
        Self {
            palette,
            muted: Vec::new(),
            ..self.clone()
        }
    }

    fn muted(&self, hue: usize) -> Option<usize> {
        self.muted.get(hue).copied().flatten()
    }

    pub fn is_muted(&self, hue: usize) -> bool {
        self.muted(hue).is_some()
    }

    fn paint(&self, hue: usize) -> Paint {
        self.muted(hue)
            .map_or(self.palette[hue % self.palette.len()], |turn| MUTED[turn])
    }

    /// Returns the colour of a rule across a stream: the stream's own, darker.
    pub(super) fn rule_on(&self, hue: usize) -> Color {
        Color::Indexed(if self.depth == Depth::Basic {
            0
        } else {
            self.paint(hue).rgb.darker_index()
        })
    }

    /// Returns a stream's colour on a white page.
    pub fn on_paper(&self, hue: usize) -> Rgb {
        self.muted(hue)
            .map_or(self.paint(hue).rgb, |turn| MUTED_ON_PAPER[turn])
    }

    /// Returns a stream's colour. `hue` is its place in the file, so the colour moves with it.
    pub(super) fn colour(&self, hue: usize, shaded: bool) -> Color {
        let Paint { rgb, basic } = self.paint(hue);
        let rgb = if shaded && self.depth == Depth::Truecolor {
            rgb.shaded()
        } else {
            rgb
        };
        match self.depth {
            Depth::Truecolor => Color::Rgb(rgb.0[0], rgb.0[1], rgb.0[2]),
            Depth::Indexed => Color::Indexed(rgb.index()),
            Depth::Basic if self.console && basic >= 8 => {
                Color::Indexed(if basic == 8 { 7 } else { basic - 8 })
            }
            Depth::Basic => Color::Indexed(basic),
            Depth::Plain => Color::Reset,
        }
    }

    /// Returns the character that fills a stream, as in its legend entry.
    pub fn fill(&self, hue: usize) -> char {
        let (patterns, muted): (&[char], _) = match self {
            Self { ascii: true, .. } => (&ASCII_PATTERNS, MUTED_ASCII_PATTERNS),
            Self {
                depth: Depth::Plain,
                console: true,
                ..
            } => (&CONSOLE_PATTERNS, MUTED_PATTERNS),
            Self {
                depth: Depth::Plain,
                ..
            } => (&PATTERNS, MUTED_PATTERNS),
            _ => return '█',
        };
        if self.muted.is_empty() {
            return patterns[hue % patterns.len()];
        }
        // The highlighted streams take the strongest patterns.
        let earlier = || {
            self.muted
                .iter()
                .take(hue)
                .filter(|turn| turn.is_none())
                .count()
        };
        let strong = || {
            patterns
                .iter()
                .copied()
                .filter(|pattern| !muted.contains(pattern))
                .cycle()
                .nth(earlier())
        };
        self.muted(hue)
            .map(|turn| muted[turn])
            .or_else(strong)
            .unwrap_or(patterns[0])
    }

    /// Returns the style of a stream's name on the terminal's own background, which may be dark or
    /// light.
    pub fn name(&self, hue: usize) -> Style {
        let rgb = self.paint(hue).rgb.within(READABLE.0, READABLE.1);
        Style::new().fg(match (self.depth, self.colour(hue, false)) {
            (Depth::Truecolor, _) => Color::Rgb(rgb.0[0], rgb.0[1], rgb.0[2]),
            (Depth::Indexed, _) => Color::Indexed(rgb.index()),
            // Dark blue and the greys are lost on one background or the other.
            (_, Color::Indexed(4)) => Color::Indexed(12),
            (_, Color::Indexed(0 | 7 | 8 | 15)) => Color::Reset,
            (_, colour) => colour,
        })
    }

    /// Returns the style of text that stands on a stream.
    pub fn on_stream(&self, hue: usize, shaded: bool) -> Style {
        if self.uses_patterns() {
            return Style::new();
        }
        let background = self.colour(hue, shaded);
        let text = match (self.depth, background) {
            (Depth::Basic, Color::Indexed(1 | 4 | 5 | 8 | 12)) => 15,
            (Depth::Basic, _) => 0,
            _ if self.paint(hue).rgb.is_light() => 16,
            _ => 231,
        };
        Style::new().fg(Color::Indexed(text)).bg(background)
    }

    /// Returns the style of warnings. Red from the terminal's own scheme reads on its own
    /// background.
    pub fn alert(&self) -> Style {
        let bold = Style::new().add_modifier(Modifier::BOLD);
        if self.depth == Depth::Plain {
            bold
        } else {
            bold.fg(Color::Indexed(1))
        }
    }

    /// Returns the theme with these of its `count` hues in alternating greys.
    pub fn muting(mut self, hues: impl Iterator<Item = usize>, count: usize) -> Self {
        self.muted = vec![None; count];
        for (place, hue) in hues.enumerate() {
            self.muted[hue] = Some(place % 2);
        }
        // A highlighted "Other" needs a colour.
        let greys = self
            .palette
            .iter_mut()
            .filter(|paint| self.own.is_empty() && paint.rgb.is_grey());
        for paint in greys {
            *paint = palette::APART[0];
        }
        self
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
            (
                "TERM=screen.xterm-256color COLORTERM=truecolor",
                Depth::Indexed,
            ),
            ("TERM=screen COLORTERM=truecolor STY=1", Depth::Basic),
            (
                "TERM=screen-256color COLORTERM=truecolor TMUX=1",
                Depth::Truecolor,
            ),
            ("TERM=xterm-kitty", Depth::Truecolor),
            ("TERM=xterm", Depth::Basic),
            ("TERM=linux COLORTERM=truecolor", Depth::Basic),
            ("TERM=vt100", Depth::Plain),
            ("TERM=xterm-256color NO_COLOR=1", Depth::Plain),
        ] {
            let variable = |name: &str| {
                environment
                    .split(' ')
                    .find_map(|pair| pair.strip_prefix(name)?.strip_prefix('=').map(String::from))
            };
            assert_eq!(Depth::detect(variable), depth, "{environment}");
        }
    }
}
