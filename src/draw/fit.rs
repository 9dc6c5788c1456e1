//! Choosing, for each character of a line, the glyph and the two colours that misplace least.
//!
//! A glyph cuts the character in two, and each part best shows whatever covers most of it. So all
//! that is needed of a stream is how much it covers of each eighth and of each quadrant.

use std::array::from_fn;

/// A stream, by its column, or `None` for empty space.
pub(super) type Ink = Option<u32>;

/// The streams that are remembered for a character, largest first. A fourth seldom wins a part.
const CANDIDATES: usize = 3;
/// How much less a cut must misplace than a plain fill, and quadrants than a straight cut: on a
/// near tie the simpler shape looks cleaner.
const CUT_MARGIN: f32 = 0.004;
const QUADRANT_MARGIN: f32 = 0.02;

const LEFT_EIGHTHS: [char; 7] = ['▏', '▎', '▍', '▌', '▋', '▊', '▉'];
const LOWER_EIGHTHS: [char; 7] = ['▁', '▂', '▃', '▄', '▅', '▆', '▇'];
const QUADRANTS: [char; 5] = ['▘', '▝', '▖', '▗', '▚'];
const CUTS: usize = 19;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Glyph {
    pub symbol: char,
    pub fore: Ink,
    pub back: Ink,
}

impl Glyph {
    pub fn solid(ink: Ink) -> Self {
        Self { symbol: ' ', fore: ink, back: ink }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Glyphs {
    Whole,
    Halves,
    All,
}

/// The share of a line's height that something covers, in each eighth from the top.
#[derive(Clone, Copy, Default)]
pub(super) struct Band {
    eighths: [f32; 8],
    upper: f32,
    whole: f32,
}

impl Band {
    /// From `top` to `bottom`, where the line runs from 0 to 1.
    pub fn new(top: f64, bottom: f64) -> Self {
        Self::of(from_fn(|k| (bottom.min((k + 1) as f64 / 8.0) - top.max(k as f64 / 8.0)).max(0.0) as f32))
    }

    fn of(eighths: [f32; 8]) -> Self {
        let half = |start: usize| (eighths[start] + eighths[start + 1]) + (eighths[start + 2] + eighths[start + 3]);
        Self { eighths, upper: half(0), whole: half(0) + half(4) }
    }
}

/// The share of a character that something covers, by horizontal and by vertical eighths.
#[derive(Clone, Copy, Default)]
struct Cover {
    across: [f32; 8],
    down: [f32; 8],
    upper_left: f32,
}

impl Cover {
    const FULL: Self = Self { across: [0.125; 8], down: [0.125; 8], upper_left: 0.25 };

    fn add(&mut self, other: &Self, factor: f32) {
        self.across = from_fn(|k| self.across[k] + factor * other.across[k]);
        self.down = from_fn(|k| self.down[k] + factor * other.down[k]);
        self.upper_left += factor * other.upper_left;
    }

    /// What lies inside the drawn part of each glyph, and in the whole character.
    fn inside_cuts(&self) -> ([f32; CUTS], f32) {
        let mut inside = [0.0; CUTS];
        let (mut left, mut lower) = (0.0, 0.0);
        for k in 0..7 {
            (left, lower) = (left + self.down[k], lower + self.across[7 - k]);
            (inside[k], inside[7 + k]) = (left, lower);
        }
        let (whole, left_half, lower_half) = (left + self.down[7], inside[3], inside[10]);
        let lower_left = left_half - self.upper_left;
        let (upper_right, lower_right) = (whole - lower_half - self.upper_left, lower_half - lower_left);
        inside[14..].copy_from_slice(&[
            self.upper_left,
            upper_right,
            lower_left,
            lower_right,
            self.upper_left + lower_right,
        ]);
        (inside, whole)
    }
}

/// What the finished streams left in a character.
#[derive(Clone, Copy, Default)]
struct Character {
    covered: Cover,
    areas: [f32; CANDIDATES],
    inks: [u32; CANDIDATES],
    covers: [Cover; CANDIDATES],
}

/// One line of characters. Add a stream's rectangles, finish the stream, and so on; then take
/// the glyphs.
pub(super) struct Fitter {
    /// What the current stream's sides add within their own characters,
    partial: Vec<Cover>,
    /// and what they add to every character from here on.
    steps: Vec<[f32; 8]>,
    touched: (usize, usize),
    characters: Vec<Character>,
}

impl Fitter {
    pub fn new(columns: usize) -> Self {
        Self {
            partial: vec![Cover::default(); columns + 1],
            steps: vec![[0.0; 8]; columns + 2],
            touched: (usize::MAX, 0),
            characters: vec![Character::default(); columns],
        }
    }

    /// A rectangle from `left` to `right`, in characters.
    #[inline]
    pub fn add(&mut self, left: f64, right: f64, band: &Band) {
        let (first, last) = (self.side(left as f32, band, 1.0), self.side(right as f32, band, -1.0));
        self.touched = (self.touched.0.min(first.min(last)), self.touched.1.max(first.max(last)));
    }

    #[inline(always)]
    fn side(&mut self, x: f32, band: &Band, sign: f32) -> usize {
        let column = (x as u32).min(self.characters.len() as u32);
        let start = (x - column as f32).clamp(0.0, 1.0);
        let (partial, step) = (&mut self.partial[column as usize], &mut self.steps[column as usize + 1]);
        let (rest, whole) = (sign * (1.0 - start), sign * band.whole);
        for (k, step) in step.iter_mut().enumerate().take(8) {
            partial.across[k] += rest * band.eighths[k];
            partial.down[k] += whole * ((k + 1) as f32 / 8.0 - start).clamp(0.0, 0.125);
            *step += sign * band.eighths[k];
        }
        partial.upper_left += sign * band.upper * (0.5 - start).max(0.0);
        column as usize
    }

    pub fn finish_stream(&mut self, ink: u32) {
        let (first, last) = std::mem::replace(&mut self.touched, (usize::MAX, 0));
        let mut running = [0.0; 8];
        for column in first..=last {
            let step = std::mem::take(&mut self.steps[column]);
            running = from_fn(|k| running[k] + step[k]);
            let band = Band::of(running);
            let mut cover = std::mem::take(&mut self.partial[column]);
            cover.add(&Cover { across: running, down: [band.whole / 8.0; 8], upper_left: band.upper / 2.0 }, 1.0);
            let Some(character) = self.characters.get_mut(column) else { continue };
            character.covered.add(&cover, 1.0);
            let area = Band::of(cover.across).whole;
            let smallest =
                (1..CANDIDATES).fold(0, |least, k| if character.areas[k] < character.areas[least] { k } else { least });
            if area > character.areas[smallest].max(1e-4) {
                (character.areas[smallest], character.inks[smallest], character.covers[smallest]) = (area, ink, cover);
            }
        }
        self.steps[last + 1] = [0.0; 8];
    }

    /// Appends the line's glyphs, and is then ready for the next line.
    pub fn take_glyphs(&mut self, glyphs: Glyphs, line: &mut Vec<Glyph>) {
        let margins: [f32; CUTS] = from_fn(|cut| match (glyphs, cut) {
            (Glyphs::All, ..14) | (Glyphs::Halves, 3 | 10) => CUT_MARGIN,
            (Glyphs::All, _) => QUADRANT_MARGIN,
            _ => f32::INFINITY,
        });
        for character in &mut self.characters {
            line.push(character.best_glyph(&margins));
            (character.covered, character.areas) = Default::default();
        }
    }
}

impl Character {
    fn best_glyph(&self, margins: &[f32; CUTS]) -> Glyph {
        let mut empty = Cover::FULL;
        empty.add(&self.covered, -1.0);
        let empty_area = Band::of(empty.across).whole;
        let streams = || (0..CANDIDATES).filter(|&k| self.areas[k] > 0.0);
        let largest = streams().fold((empty_area, None), |best, k| {
            if self.areas[k] > best.0 { (self.areas[k], Some(self.inks[k])) } else { best }
        });
        // The smallest part of a glyph is an eighth, and it only pays if over half of it is right.
        if largest.0 >= 15.0 / 16.0 {
            return Glyph::solid(largest.1);
        }
        let mut candidates = [(None, empty.inside_cuts()); CANDIDATES + 1];
        for k in streams() {
            candidates[k + 1] = (Some(self.inks[k]), self.covers[k].inside_cuts());
        }
        let larger = |a: f32, b: f32| if a > b { a } else { b };
        let (mut inside, mut outside) = ([0.0; CUTS], [0.0; CUTS]);
        for (_, (cuts, whole)) in &candidates {
            inside = from_fn(|cut| larger(cuts[cut], inside[cut]));
            outside = from_fn(|cut| larger(whole - cuts[cut], outside[cut]));
        }
        let scores: [f32; CUTS] = from_fn(|cut| inside[cut] + outside[cut] - margins[cut]);
        let best = scores.into_iter().fold(largest.0, larger);
        let Some(cut) = scores.iter().position(|&score| score == best) else { return Glyph::solid(largest.1) };
        let fore = candidates.iter().find(|(_, (cuts, _))| cuts[cut] >= inside[cut]).and_then(|(ink, _)| *ink);
        let back =
            candidates.iter().find(|(_, (cuts, whole))| whole - cuts[cut] >= outside[cut]).and_then(|(ink, _)| *ink);
        let symbol = match cut {
            ..7 => LEFT_EIGHTHS[cut],
            7..14 => LOWER_EIGHTHS[cut - 7],
            _ => QUADRANTS[cut - 14],
        };
        Glyph { symbol, fore, back }
    }
}
