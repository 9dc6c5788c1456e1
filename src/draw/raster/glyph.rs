//! One character of the plot: a symbol in two inks.

/// A stream, by its column, or `None` for empty space.
pub(in crate::draw) type Ink = Option<u32>;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(in crate::draw) enum Shape {
    Solid,
    /// This many eighths from the left are in the fore ink.
    Left(u8),
    Lower(u8),
    /// A stream too thin for a whole character, where there are no eighths.
    Hairline,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(in crate::draw) struct Glyph {
    pub shape: Shape,
    pub fore: Ink,
    pub back: Ink,
}

impl Glyph {
    pub fn solid(ink: Ink) -> Self {
        Self {
            shape: Shape::Solid,
            fore: ink,
            back: ink,
        }
    }

    pub fn symbol(self) -> char {
        match self.shape {
            Shape::Solid => ' ',
            Shape::Left(eighths) => ['▏', '▎', '▍', '▌', '▋', '▊', '▉'][usize::from(eighths) - 1],
            Shape::Lower(eighths) => ['▁', '▂', '▃', '▄', '▅', '▆', '▇'][usize::from(eighths) - 1],
            Shape::Hairline => '│',
        }
    }

    /// Returns each ink, and how much of the character it covers.
    pub(super) fn parts(self) -> [(Ink, f64); 2] {
        let fore = match self.shape {
            Shape::Solid => 1.0,
            Shape::Left(eighths) | Shape::Lower(eighths) => f64::from(eighths) / 8.0,
            Shape::Hairline => 0.125,
        };
        [(self.fore, fore), (self.back, 1.0 - fore)]
    }

    /// Returns the ink that covers most of the character.
    pub fn main_ink(self) -> Ink {
        if self.parts()[0].1 > 0.5 {
            self.fore
        } else {
            self.back
        }
    }

    /// Returns the character where `lower` takes this many eighths under this one. Each side of a
    /// stream keeps the place that it has in its own row, so that no corner gets a nub.
    pub(super) fn over(self, lower: Self, eighths: usize, is_thin: impl Fn(Ink) -> bool) -> Self {
        let shows_thin = |glyph: Self| {
            glyph.shape != Shape::Solid && (is_thin(glyph.fore) || is_thin(glyph.back))
        };
        let (major, minor) = if eighths > 4 {
            (lower, self)
        } else {
            (self, lower)
        };
        if self == lower || shows_thin(major) {
            major
        } else if shows_thin(minor) && minor.main_ink() == major.main_ink() {
            minor
        } else if self.main_ink() == lower.main_ink() {
            major
        } else {
            Self {
                shape: Shape::Lower(eighths as u8),
                fore: lower.main_ink(),
                back: self.main_ink(),
            }
        }
    }
}
