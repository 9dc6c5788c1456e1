//! The keys that the screens tell apart.

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Key {
    Char(char),
    /// Ctrl with a letter, which is held as a capital.
    Ctrl(char),
    Enter,
    Tab,
    ShiftTab,
    Esc,
    Backspace,
    Arrow(Arrow),
    ShiftArrow(Arrow),
    Home,
    End,
    PageUp,
    PageDown,
    F1,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Arrow {
    Up,
    Down,
    Right,
    Left,
}

impl Key {
    /// Returns the key with the name that the help shows: `j`, `Space`, `Ctrl-R`, `Shift-Up`.
    pub fn named(name: &str) -> Option<Self> {
        let character = |text: &str| text.parse::<char>().ok();
        let way = |name: &str| match name {
            "Up" => Some(Arrow::Up),
            "Down" => Some(Arrow::Down),
            "Right" => Some(Arrow::Right),
            "Left" => Some(Arrow::Left),
            _ => None,
        };
        Some(match name {
            "Space" => Self::Char(' '),
            "Enter" => Self::Enter,
            "Tab" => Self::Tab,
            "Shift-Tab" => Self::ShiftTab,
            "Esc" => Self::Esc,
            "Backspace" => Self::Backspace,
            "Home" => Self::Home,
            "End" => Self::End,
            "PgUp" => Self::PageUp,
            "PgDn" => Self::PageDown,
            "F1" => Self::F1,
            _ if let Some(letter) = name.strip_prefix("Ctrl-") => Self::Ctrl(character(letter)?),
            _ if let Some(arrow) = name.strip_prefix("Shift-") => Self::ShiftArrow(way(arrow)?),
            _ => character(name)
                .map(Self::Char)
                .or_else(|| way(name).map(Self::Arrow))?,
        })
    }

    pub fn digit(self) -> Option<usize> {
        if let Self::Char(digit) = self {
            digit.to_digit(10).map(|digit| digit as usize)
        } else {
            None
        }
    }
}
