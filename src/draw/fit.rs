//! Choosing, for each character of a line, the glyph and the two colours that misplace least.
//!
//! A glyph cuts the character in two, and each part best shows whatever covers most of it. So all
//! that is needed of a stream is how much it covers of each eighth and of each quadrant.

use std::array::from_fn;
use std::ops::Range;

use crate::layout::{larger, smaller};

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
/// The 19 glyphs, and one unused place that lets the processor take them four at a time.
const CUTS: usize = 20;
const ROUNDER: f32 = 8_388_608.0;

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
pub(super) type Band = [f32; 8];

/// From `top` to `bottom`, where the line runs from 0 to 1.
pub(super) fn band(top: f64, bottom: f64) -> Band {
    from_fn(|k| larger(smaller(bottom, (k + 1) as f64 / 8.0) - larger(top, k as f64 / 8.0), 0.0) as f32)
}

fn sum(band: &Band) -> f32 {
    let halves: [f32; 4] = from_fn(|k| band[k] + band[k + 4]);
    (halves[0] + halves[2]) + (halves[1] + halves[3])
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
        inside[14..19].copy_from_slice(&[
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

/// One line of characters. Add its streams, then take its glyphs.
pub(super) struct Fitter {
    /// At each border between eighths of a character, how the current stream's band changes. A
    /// side between two borders is shared between them, which leaves every eighth's area as it is.
    steps: Vec<Band>,
    characters: Vec<Character>,
}

impl Fitter {
    pub fn new(columns: usize) -> Self {
        Self { steps: vec![Band::default(); 8 * (columns + 1)], characters: vec![Character::default(); columns] }
    }

    /// All of one stream in this line: rectangles from a left to a right side, in characters.
    pub fn add_stream<'a>(&mut self, ink: u32, rectangles: impl Iterator<Item = (f64, f64, &'a Band)>) {
        let (mut first, mut last, end) = (usize::MAX, 0, self.characters.len() as f32);
        let steps = &mut self.steps[..];
        for (left, right, &band) in rectangles {
            for (x, sign) in [(left, 1.0), (right, -1.0)] {
                let eighths = smaller(larger(x as f32, 0.0), end) * 8.0;
                // Adding 2^23 leaves the nearest whole number in the low bits, far quicker than a cast.
                let rounded = larger(eighths - 0.5, 0.0) + ROUNDER;
                let border = (rounded.to_bits() - ROUNDER.to_bits()) as usize;
                let past = sign * (eighths - (rounded - ROUNDER));
                for (step, share) in steps[border..border + 2].iter_mut().zip([sign - past, past]) {
                    *step = from_fn(|k| step[k] + share * band[k]);
                }
                (first, last) = (first.min(border), last.max(border + 1));
            }
        }
        self.finish_stream(ink, first / 8..last / 8 + 1);
    }

    fn finish_stream(&mut self, ink: u32, columns: Range<usize>) {
        let mut band = Band::default();
        for column in columns {
            let mut cover = Cover::default();
            for (eighth, step) in self.steps[8 * column..][..8].iter_mut().enumerate() {
                let step = std::mem::take(step);
                band = from_fn(|k| band[k] + step[k] / 8.0);
                cover.across = from_fn(|k| cover.across[k] + band[k]);
                cover.down[eighth] = sum(&band);
                if eighth == 3 {
                    cover.upper_left = cover.across[..4].iter().sum();
                }
            }
            let Some(character) = self.characters.get_mut(column) else { continue };
            character.covered.add(&cover, 1.0);
            let area = sum(&cover.across);
            let smallest =
                (1..CANDIDATES).fold(0, |least, k| if character.areas[k] < character.areas[least] { k } else { least });
            if area > character.areas[smallest].max(1e-4) {
                (character.areas[smallest], character.inks[smallest], character.covers[smallest]) = (area, ink, cover);
            }
        }
    }

    /// Appends the line's glyphs, and is then ready for the next line.
    pub fn take_glyphs(&mut self, glyphs: Glyphs, line: &mut Vec<Glyph>) {
        let margins: [f32; CUTS] = from_fn(|cut| match (glyphs, cut) {
            (Glyphs::All, ..14) | (Glyphs::Halves, 3 | 10) => CUT_MARGIN,
            (Glyphs::All, ..19) => QUADRANT_MARGIN,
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
        let empty_area = sum(&empty.across);
        let streams = || (0..CANDIDATES).filter(|&k| self.areas[k] > 0.0);
        let largest = streams().fold((empty_area, None), |best, k| {
            if self.areas[k] > best.0 { (self.areas[k], Some(self.inks[k])) } else { best }
        });
        // The smallest part of a glyph is an eighth, and it only pays if over half of it is right.
        if largest.0 >= 15.0 / 16.0 {
            return Glyph::solid(largest.1);
        }
        let mut candidates = [(None, empty.inside_cuts()); CANDIDATES + 1];
        let mut count = 1;
        for k in streams() {
            (candidates[count], count) = ((Some(self.inks[k]), self.covers[k].inside_cuts()), count + 1);
        }
        let candidates = &candidates[..count];
        let (mut inside, mut outside) = ([0.0; CUTS], [0.0; CUTS]);
        for (_, (cuts, whole)) in candidates {
            inside = from_fn(|cut| larger(cuts[cut], inside[cut]));
            outside = from_fn(|cut| larger(whole - cuts[cut], outside[cut]));
        }
        let scores: [f32; CUTS] = from_fn(|cut| inside[cut] + outside[cut] - margins[cut]);
        let lanes: [f32; 4] = from_fn(|lane| (lane..CUTS).step_by(4).map(|cut| scores[cut]).fold(largest.0, larger));
        let best = larger(larger(lanes[0], lanes[1]), larger(lanes[2], lanes[3]));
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
