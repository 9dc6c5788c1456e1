//! The streams' colours.

mod meaning;
pub(super) mod own;
mod rgb;
#[cfg(test)]
mod tests;

use std::sync::LazyLock;

pub(crate) use own::Swatch;
pub(crate) use rgb::Rgb;

use self::meaning::Severity;
use self::rgb::Appearance;
use crate::table::{OTHER, answers};

/// Six of Okabe and Ito's colours and Paul Tol's sand, then colours of the 256-colour cube. Each
/// is far from the two before it, also with each kind of dichromacy, and none is near black, white
/// or grey; the tests hold the list to that.
const STANDARD: [u32; 48] = [
    0x0072b2, 0xe69f00, 0x009e73, 0xd55e00, 0xcc79a7, 0xddcc77, 0x56b4e9, 0x8700af, 0xafd7af,
    0x875f00, 0x00d7d7, 0xaf005f, 0xffaf87, 0x8787d7, 0xff5f87, 0x5f8700, 0xffafff, 0x875f87,
    0xafd75f, 0xaf5f5f, 0x00d7ff, 0xd7afaf, 0x005f87, 0xff875f, 0xafafd7, 0x5fd787, 0x005f5f,
    0xaf5f00, 0x5fafaf, 0xffaf5f, 0x87875f, 0x0087af, 0xaf8700, 0x00d7af, 0xafafff, 0x5f5f00,
    0xd75faf, 0xafaf5f, 0xffafd7, 0x875f5f, 0x0087d7, 0xd7875f, 0x5f5f87, 0x87d7d7, 0x878700,
    0xff8787, 0xd7afff, 0xaf5f87,
];
/// The colours that are used of a terminal's own 16: blue, yellow, cyan, red, green and magenta,
/// then their bright forms.
const BASIC: [u8; 12] = [4, 3, 6, 1, 2, 5, 11, 12, 10, 13, 14, 9];

/// A ramp from violet through teal to yellow, ever lighter.
const RAMP: [u32; 6] = [0x6a4aa5, 0x3a70b8, 0x1f9aa0, 0x4dba70, 0xa5cc48, 0xecc838];
/// Each side of an answer scale, from its end inwards, and its middle.
const AGREEING: [u32; 2] = [0x1f66b0, 0x94c6e8];
const DISAGREEING: [u32; 2] = [0xb8401a, 0xf0a060];
const UNDECIDED: Paint = Paint::new(0xe6d690, 3);
/// The colours for streams that are not part of the scale beside them.
pub(super) const APART: [Paint; 3] = [
    Paint::new(0xc060b0, 5),
    Paint::new(0x5f9f70, 2),
    Paint::new(0x8f70d8, 13),
];
const ERROR_RED: Paint = Paint::new(0xd7301f, 9);
const OTHER_GREY: Paint = Paint::new(0x6c6c6c, 8);

/// The least distance between neighbours in CIELAB, for any vision, and the least from grey.
const DISTINCT: f64 = 12.0;
const COLOURFUL: f64 = 15.0;

/// A colour, and what stands for it among a terminal's own 16.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Paint {
    pub rgb: Rgb,
    pub basic: u8,
}

impl Paint {
    pub const fn new(number: u32, basic: u8) -> Self {
        Self {
            rgb: Rgb::from_number(number),
            basic,
        }
    }
}

fn numbered(colours: impl Iterator<Item = Rgb>) -> Vec<Paint> {
    colours
        .zip(BASIC.into_iter().cycle())
        .map(|(rgb, basic)| Paint { rgb, basic })
        .collect()
}

pub(super) fn standard() -> Vec<Paint> {
    numbered(STANDARD.into_iter().map(Rgb::from_number))
}

/// Returns a colour for each of these names, by what they mean.
pub(super) fn suited_to(names: &[&str]) -> Vec<Paint> {
    let own: Vec<_> = names
        .iter()
        .copied()
        .filter(|&name| name != OTHER)
        .collect();
    let scale: Vec<_> = own
        .iter()
        .copied()
        .filter(|name| !answers::is_no_answer(name))
        .collect();
    let paints = if let Some(severities) = meaning::severities(&own) {
        by_severity(&severities)
    } else if let Some(places) = answers::places(own.iter().copied()) {
        diverging(&places)
    } else if crate::order::natural::are_ordered(&scale) {
        let mut ramp = ramp(scale.len()).into_iter();
        let mut apart = APART.into_iter().cycle();
        own.iter()
            .filter_map(|name| {
                if answers::is_no_answer(name) {
                    apart.next()
                } else {
                    ramp.next()
                }
            })
            .collect()
    } else {
        let paint = |(name, paint): (&&str, Paint)| {
            if meaning::is_error(name) {
                ERROR_RED
            } else {
                paint
            }
        };
        own.iter()
            .zip(standard().into_iter().cycle())
            .map(paint)
            .collect()
    };
    let mut paints = paints.iter().copied().cycle();
    names
        .iter()
        .filter_map(|&name| {
            if name == OTHER {
                Some(OTHER_GREY)
            } else {
                paints.next()
            }
        })
        .collect()
}

/// Errors are red and warnings amber; nothing else is warm.
fn by_severity(severities: &[Option<Severity>]) -> Vec<Paint> {
    let shades = |severity: Option<Severity>| -> &[(u32, u8)] {
        match severity {
            Some(Severity::Detail) => &[(0x87c7d7, 6), (0x5f9f9f, 14)],
            Some(Severity::Fine) => &[(0x0072b2, 4), (0x56b4e9, 12), (0x008787, 6), (0xafd7ff, 14)],
            Some(Severity::Notice) => {
                &[(0x009e73, 2), (0x87d7af, 10), (0x5f875f, 2), (0x5fd7d7, 10)]
            }
            Some(Severity::Warning) => {
                &[(0xe69f00, 3), (0xf0d060, 11), (0xaf7000, 3), (0xffaf70, 11)]
            }
            Some(Severity::Error) => &[(0xd7301f, 1), (0xff8787, 9), (0xa01030, 1), (0xff5f40, 9)],
            Some(Severity::Fatal) => &[(0xaf005f, 9), (0xff5faf, 1)],
            None => &[(0x8787d7, 5), (0x8700af, 13), (0xd7afff, 5), (0x5f5faf, 13)],
        }
    };
    let paint = |(index, &severity): (usize, &Option<Severity>)| {
        let earlier = severities[..index]
            .iter()
            .filter(|&&other| other == severity)
            .count();
        let (number, basic) = shades(severity)[earlier % shades(severity).len()];
        Paint::new(number, basic)
    };
    severities.iter().enumerate().map(paint).collect()
}

/// Returns the colour at a place from 0 to 1 along the stops.
fn along(stops: &[u32], place: f64) -> Rgb {
    let place = place * (stops.len() - 1) as f64;
    let [from, to] =
        [place.floor(), place.ceil()].map(|stop| Rgb::from_number(stops[stop as usize]));
    from.mixed(to, place.fract())
}

fn diverging(places: &[Option<i8>]) -> Vec<Paint> {
    let mut steps: Vec<_> = places.iter().flatten().copied().collect();
    steps.sort_unstable();
    steps.dedup();
    let paint = |&step: &i8| {
        let side: Vec<_> = steps
            .iter()
            .filter(|other| other.signum() == step.signum())
            .collect();
        let further = side.iter().filter(|other| other.abs() > step.abs()).count();
        let inwards = further as f64 / (side.len() - 1).max(1) as f64;
        match step.signum() {
            0 => UNDECIDED,
            1 => Paint {
                rgb: along(&AGREEING, inwards),
                basic: [4, 6, 12, 14][further % 4],
            },
            _ => Paint {
                rgb: along(&DISAGREEING, inwards),
                basic: [1, 9, 11, 13][further % 4],
            },
        }
    };
    let paints = parted(steps.iter().map(paint).collect());
    let mut apart = APART.into_iter().cycle();
    let own = |step: i8| steps.binary_search(&step).ok().map(|index| paints[index]);
    places
        .iter()
        .filter_map(|place| place.map_or_else(|| apart.next(), own))
        .collect()
}

fn ramp(count: usize) -> Vec<Paint> {
    let colour = |index: usize| {
        let colour = along(&RAMP, index as f64 / (count - 1) as f64);
        // Hue alone cannot part this many, so every other one is lighter.
        if count > RAMP.len() && index % 2 == 1 {
            colour.mixed(Rgb([255; 3]), 0.33)
        } else {
            colour
        }
    };
    parted(numbered((0..count).map(colour)))
}

/// Replaces each colour that is too like the one before it, also in 256 colours, by the nearest
/// that is not.
fn parted(mut paints: Vec<Paint>) -> Vec<Paint> {
    static CUBE: LazyLock<Vec<(Rgb, Appearance)>> = LazyLock::new(|| {
        let shows = |(rgb, looks): &(Rgb, Appearance)| {
            rgb.shows_on_any_background() && looks.chroma() > COLOURFUL
        };
        Rgb::cube()
            .map(|rgb| (rgb, rgb.appearance()))
            .filter(shows)
            .collect()
    });
    let forms = |rgb: Rgb| [rgb, rgb.in_cube()].map(Rgb::appearance);
    for index in 1..paints.len() {
        let before = forms(paints[index - 1].rgb);
        let wanted = forms(paints[index].rgb);
        let is_apart = |own: [Appearance; 2]| {
            (0..2).all(|form| own[form].least_distance(before[form]) > DISTINCT)
        };
        if !is_apart(wanted) || wanted[1].chroma() <= COLOURFUL {
            let apart = CUBE.iter().filter(|(_, looks)| is_apart([*looks; 2]));
            let nearest =
                apart.min_by(|a, b| a.1.distance(wanted[0]).total_cmp(&b.1.distance(wanted[0])));
            paints[index].rgb = nearest.map_or(paints[index].rgb, |&(rgb, _)| rgb);
        }
    }
    paints
}
