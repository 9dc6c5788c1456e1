//! The plot as glyphs, with every stream's area kept.
//!
//! A character has two colours, so it can hold one side of a stream. The plot is cut into strips,
//! and each strip's sides are placed on eighths of a character, so that widths stay true and places
//! give way. Where rows meet inside a line, their sides go between characters. What a stream loses
//! by rounding is owed to it in the next strip. Empty space is the terminal's own background.

mod glyph;
mod hairlines;
mod place;
pub(crate) mod strips;

pub(super) use glyph::{Glyph, Ink, Shape};

use self::place::Wish;
use self::strips::{Cutting, Patch, Shown, Strip, Strips};
use super::scale::Scale;
use crate::layout::Layout;

/// A picture is redrawn, with its errors known, while the areas are off by more than this share of
/// the ink, or one stream's by this share of its own or this many characters.
const TOTAL_TOLERANCE: f64 = 0.016;
const STREAM_TOLERANCE: (f64, f64) = (0.045, 0.9);
/// The cost of breaking a thin stream off, for each attempt. True areas matter more in the end.
const BREAK_COSTS: [f32; 4] = [120.0, 60.0, 20.0, 0.0];
/// Square corners round more coarsely, so their attempts go on down to this share of the tolerance.
const SQUARE_AIM: f64 = 0.25;
/// A gap narrower than this, in characters, is none.
const TOUCHING: f64 = 0.03;
/// A stream this many characters wide can give up its eighths for square corners.
const THINNEST_SQUARE: f64 = 0.8;
/// Without eighths, a stream thinner than this is a hairline.
const THINNEST_PATTERN: f64 = 0.5;

/// The finest steps that a terminal can draw, in eighths.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Grain {
    Eighths = 1,
    Halves = 4,
    Whole = 8,
}

/// Returns the glyphs of the plot, line after line, for the first `streams` streams.
pub(super) fn glyphs(
    layout: &Layout,
    scale: &Scale,
    streams: usize,
    grain: Grain,
    smooth: bool,
) -> Vec<Glyph> {
    let columns = usize::from(scale.plot.width);
    let end = usize::from(scale.box_width(layout));
    let cuttings: &[Cutting] = match grain {
        _ if scale.plot.is_empty() => &[],
        _ if smooth => &[Cutting::Smooth],
        Grain::Eighths if scale.has_tall_rows(layout) => &[Cutting::ByRow, Cutting::ByLine],
        _ => &[Cutting::ByRowInWholeLines],
    };
    let mut best = (f64::INFINITY, Vec::new());
    for &cutting in cuttings {
        let Strips { mut strips, lines } = Strips::of(layout, scale, streams, cutting);
        let mut truth = vec![0.0; streams];
        for strip in &strips {
            for patch in &strip.patches {
                truth[patch.stream as usize] += patch.width * strip.height;
            }
        }
        let mut wanted = truth.clone();
        let can_be_true = grain == Grain::Eighths && streams <= columns;
        if can_be_true {
            hairlines::widen(&mut strips, &mut wanted);
        }
        let mut fitter = Fitter {
            grain,
            columns,
            end,
            wanted,
            factors: vec![1.0; streams],
            debts: Vec::new(),
            break_cost: 0.0,
        };
        let good_enough = if cutting == Cutting::ByRow {
            SQUARE_AIM
        } else {
            1.0
        };
        for break_cost in BREAK_COSTS {
            fitter.break_cost = break_cost;
            let glyphs = fitter.draw(&strips, &lines);
            let drawn = areas(&glyphs, streams);
            let error = error(&drawn, &truth);
            if error < best.0 || best.1.is_empty() {
                best = (error, glyphs);
            }
            if best.0 <= good_enough || !can_be_true {
                return best.1;
            }
            fitter.correct(&drawn);
        }
        if best.0 <= 1.0 {
            break;
        }
    }
    best.1
}

fn areas(glyphs: &[Glyph], streams: usize) -> Vec<f64> {
    let mut areas = vec![0.0; streams];
    for (ink, area) in glyphs.iter().flat_map(|glyph| glyph.parts()) {
        if let Some(stream) = ink {
            areas[stream as usize] += area;
        }
    }
    areas
}

/// Returns how far the drawn areas are from the true ones, where 1 is just tolerable.
fn error(drawn: &[f64], truth: &[f64]) -> f64 {
    let errors = drawn
        .iter()
        .zip(truth)
        .map(|(drawn, truth)| ((drawn - truth).abs(), truth));
    let total = errors.clone().map(|(error, _)| error).sum::<f64>()
        / (TOTAL_TOLERANCE * truth.iter().sum::<f64>()).max(0.1);
    errors
        .map(|(error, truth)| error / (STREAM_TOLERANCE.0 * truth).max(STREAM_TOLERANCE.1))
        .fold(total, f64::max)
}

/// Areas are in characters, and go by stream.
struct Fitter {
    grain: Grain,
    columns: usize,
    /// The box's right side, which is short of the plot's where several layouts share a scale.
    end: usize,
    wanted: Vec<f64>,
    /// What earlier attempts have shown that the widths should be multiplied by.
    factors: Vec<f64>,
    debts: Vec<f64>,
    break_cost: f32,
}

impl Fitter {
    fn correct(&mut self, drawn: &[f64]) {
        for ((factor, wanted), drawn) in self
            .factors
            .iter_mut()
            .zip(&self.wanted)
            .zip(drawn)
            .filter(|((_, wanted), _)| **wanted > 0.0)
        {
            *factor = (*factor + (wanted - drawn) / wanted).clamp(0.3, 2.0);
        }
    }

    fn draw(&mut self, strips: &[Strip], lines: &[Shown]) -> Vec<Glyph> {
        self.debts = vec![0.0; self.wanted.len()];
        let mut are_cut = vec![false; strips.len()];
        for &line in lines {
            if let Shown::Cut(upper, _) = line {
                are_cut[upper..=upper + 1].fill(true);
            }
        }
        let fitted: Vec<_> = strips
            .iter()
            .zip(are_cut)
            .map(|(strip, is_cut)| self.fit(strip, is_cut))
            .collect();
        let mut glyphs = Vec::with_capacity(lines.len() * self.columns);
        for &line in lines {
            match line {
                Shown::Strip(strip) => glyphs.extend(&fitted[strip]),
                Shown::Cut(upper, eighths) => {
                    let thin = |strip: &Strip| {
                        strip
                            .patches
                            .iter()
                            .filter(|patch| patch.width < 1.0)
                            .map(|patch| patch.stream)
                            .collect::<Vec<_>>()
                    };
                    let thin = [thin(&strips[upper]), thin(&strips[upper + 1])];
                    let is_thin = |ink: Ink| {
                        ink.is_some_and(|stream| {
                            thin.iter().any(|thin| thin.binary_search(&stream).is_ok())
                        })
                    };
                    glyphs.extend(
                        fitted[upper]
                            .iter()
                            .zip(&fitted[upper + 1])
                            .map(|(upper, &lower)| upper.over(lower, eighths, is_thin)),
                    );
                }
            }
        }
        glyphs
    }

    /// Returns the width to aim for. A small debt is left standing, which keeps straight sides
    /// straight.
    fn aim(&self, patch: &Patch, height: f64) -> f64 {
        let stream = patch.stream as usize;
        let debt = self.debts[stream];
        let slight = (0.004 * self.wanted[stream]).min(0.3);
        let step = f64::from(self.grain as u8) / 8.0;
        let repaid = (debt - debt.clamp(-slight, slight)) / height.max(1.0);
        (patch.width * self.factors[stream] + repaid.clamp(-step - 0.5, step + 0.5)).max(0.0)
    }

    /// Returns the glyphs of one strip. A character that two rows share cannot also hold a side, so
    /// where `is_cut` sides go between characters.
    fn fit(&mut self, strip: &Strip, is_cut: bool) -> Vec<Glyph> {
        let patches = self.visible_patches(strip);
        let mut wishes = self.wishes(strip, &patches, is_cut);
        let is_flush = [
            patches.first().is_some_and(|first| first.is_flush[0]),
            patches.last().is_some_and(|last| last.is_flush[1]),
        ];
        let sides = place::place(
            &mut wishes,
            self.grain as i32,
            8 * self.end as i32,
            is_flush,
            self.break_cost,
        );

        for patch in &strip.patches {
            let stream = patch.stream as usize;
            self.debts[stream] += patch.width * self.factors[stream] * strip.height;
        }
        let mut glyphs = vec![Glyph::solid(None); self.columns];
        for (patch, (left, right)) in patches.iter().zip(sides) {
            if left >= right {
                continue;
            }
            let is_hairline = self.is_hairline(strip, patch);
            paint(
                &mut glyphs,
                left as usize,
                right as usize,
                patch.stream,
                is_hairline,
            );
            let drawn = if is_hairline {
                patch.width
            } else {
                f64::from(right - left) / 8.0
            };
            self.debts[patch.stream as usize] -= drawn * strip.height;
        }
        glyphs
    }

    fn is_crowded(&self, strip: &Strip) -> bool {
        strip.patches.len() > self.columns
    }

    /// Returns whether the patch is too thin for a pattern, in a strip that has room for a line
    /// instead.
    fn is_hairline(&self, strip: &Strip, patch: &Patch) -> bool {
        self.grain == Grain::Whole
            && patch.width < THINNEST_PATTERN
            && 2 * strip.patches.len() <= self.columns
    }

    /// Returns the width in columns that the patch should be drawn with.
    fn wanted_width(&self, strip: &Strip, patch: &Patch) -> f64 {
        if self.is_hairline(strip, patch) {
            1.0
        } else if self.is_crowded(strip) {
            patch.width
        } else {
            self.aim(patch, strip.height)
        }
    }

    /// Returns the patches that are wide enough to draw.
    fn visible_patches(&self, strip: &Strip) -> Vec<Patch> {
        let is_crowded = self.is_crowded(strip);
        let debt = |patch: &Patch| self.debts[patch.stream as usize];
        let mut patches = if is_crowded {
            strips::thinned(&strip.patches, 1.0, |patch| patch.width + debt(patch))
        } else {
            strip.patches.clone()
        };
        let least = f64::from(self.grain as u8) / 16.0;
        patches.retain(|patch| {
            // A thin stream stays unbroken while it has been drawn only a little too wide.
            let stays_unbroken = self.grain == Grain::Eighths && !is_crowded && debt(patch) > -0.3;
            self.wanted_width(strip, patch) >= least || stays_unbroken
        });
        patches
    }

    /// Returns where each patch would like to be, in eighths of a column.
    fn wishes(&self, strip: &Strip, patches: &[Patch], is_cut: bool) -> Vec<Wish> {
        let mut wishes = Vec::with_capacity(patches.len());
        let mut edge = 0.0;
        for patch in patches {
            let gap = patch.centre - patch.width / 2.0 - edge;
            edge = patch.centre + patch.width / 2.0;
            wishes.push(Wish {
                width: 8.0 * self.wanted_width(strip, patch) as f32,
                centre: 8.0 * patch.centre as f32,
                touches: gap < TOUCHING,
                is_square: [is_cut && patch.width >= THINNEST_SQUARE; 2],
            });
        }
        // A thin stream needs its own width more than its neighbour needs a clean corner.
        for index in 1..wishes.len() {
            let is_square = wishes[index - 1].is_square[1] && wishes[index].is_square[0];
            if wishes[index].touches {
                wishes[index - 1].is_square[1] = is_square;
                wishes[index].is_square[0] = is_square;
            }
        }
        wishes
    }
}

/// Paints a stream from `left` to `right`, which are in eighths of a column.
fn paint(glyphs: &mut [Glyph], left: usize, right: usize, stream: u32, is_hairline: bool) {
    let ink = Some(stream);
    let whole = if is_hairline {
        Glyph {
            shape: Shape::Hairline,
            fore: ink,
            back: None,
        }
    } else {
        Glyph::solid(ink)
    };
    glyphs[left.div_ceil(8)..right / 8].fill(whole);
    if !left.is_multiple_of(8) {
        glyphs[left / 8] = Glyph {
            shape: Shape::Left((left % 8) as u8),
            back: ink,
            ..glyphs[left / 8]
        };
    }
    if !right.is_multiple_of(8) {
        glyphs[right / 8] = Glyph {
            shape: Shape::Left((right % 8) as u8),
            fore: ink,
            back: None,
        };
    }
}
