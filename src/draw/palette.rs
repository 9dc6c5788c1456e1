//! The streams' colours.

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Rgb(pub [u8; 3]);

/// Six of Okabe and Ito's colours and Paul Tol's sand, then colours of the 256-colour cube. Each
/// is far from the two before it, also with each kind of dichromacy, and none is near black or
/// white; the tests below hold the list to that.
const STANDARD: [u32; 48] = [
    0x0072b2, 0xe69f00, 0x009e73, 0xd55e00, 0xcc79a7, 0xddcc77, 0x56b4e9, 0x5f5f5f, 0xafd7af, 0x875f00, 0x00d7d7,
    0xaf005f, 0xffaf87, 0x8787d7, 0xff5f87, 0x5f8700, 0xffafff, 0x875f87, 0xafd75f, 0xaf5f5f, 0x00d7ff, 0xd7afaf,
    0x005f87, 0xff875f, 0xafafd7, 0x5fd787, 0x005f5f, 0xaf5f00, 0x87afaf, 0xffaf5f, 0x87875f, 0x0087af, 0xaf8700,
    0x00d7af, 0xafafff, 0x5f5f00, 0xd75faf, 0xafaf5f, 0xffafd7, 0x875f5f, 0x0087d7, 0xd7875f, 0x5f5f87, 0x87d7d7,
    0x878700, 0xff8787, 0xd7afff, 0xaf5f87,
];
const CUBE_LEVELS: [u8; 6] = [0, 95, 135, 175, 215, 255];

pub(crate) fn standard() -> Vec<Rgb> {
    STANDARD.into_iter().map(Rgb::from_number).collect()
}

pub(super) const GREY: Rgb = Rgb([0x5f; 3]);
/// From violet through teal to yellow, ever lighter.
const RAMP: [u32; 6] = [0x6a4aa5, 0x3a70b8, 0x1f9aa0, 0x4dba70, 0xa5cc48, 0xecc838];

/// For streams that have an order. In a long ramp every other colour is darker, to part neighbours.
pub(super) fn ramp(count: usize) -> Vec<Rgb> {
    let colour = |index: usize| {
        let place = index as f64 / (count - 1) as f64 * (RAMP.len() - 1) as f64;
        let [from, to] =
            [place.floor(), place.ceil()].map(|stop| Rgb::from_number(RAMP[stop as usize]).0.map(f64::from));
        let shade = if count > RAMP.len() + 2 && index % 2 == 1 { 0.8 } else { 1.0 };
        Rgb(std::array::from_fn(|channel| {
            (shade * (from[channel] + place.fract() * (to[channel] - from[channel]))) as u8
        }))
    };
    (0..count).map(colour).collect()
}

/// Whether the names are times, or numbers and bands such as `15-19`, that rise or fall.
pub(super) fn are_ordered(names: &[&str]) -> bool {
    let number = |name: &str| {
        let digits = name.trim_start_matches(|character: char| !character.is_ascii_digit());
        let number = digits
            .split(|character: char| !character.is_ascii_digit() && character != ',')
            .next()?
            .replace(',', "")
            .parse::<f64>()
            .ok()?;
        // "Under 5" comes before "5-9". A number after a word of its own, as in "team 3", only names.
        let before = name[..name.len() - digits.len()].trim().to_lowercase();
        let is_bound = ["<", "≤", "under", "less"].iter().any(|word| before.starts_with(word));
        let is_band = before.is_empty()
            || is_bound
            || before.starts_with(['$', '€', '£', '>', '≥'])
            || before.starts_with("age")
            || before.starts_with("over")
            || digits.contains(['-', '–', '+']);
        is_band.then_some(number - f64::from(u8::from(is_bound)) / 2.0)
    };
    let time = |name: &str| crate::time::parse(name).filter(|time| time.scope != crate::time::Scope::Week);
    let times = Vec::from_iter(names.iter().filter_map(|name| time(name)));
    let calendar = crate::time::Calendar::of(&times);
    let numbers = Vec::from_iter(names.iter().filter_map(|name| number(name)));
    // Status codes rise too, but by no rule.
    let are_codes = names.iter().all(|name| name.len() == 3 && name.parse::<u16>().is_ok());
    let is_most = |count: usize| count > 3 && 4 * count >= 3 * names.len();
    (is_most(times.len()) && times.iter().map(|time| calendar.time(time)).is_sorted())
        || (is_most(numbers.len()) && !are_codes && (numbers.is_sorted() || numbers.iter().rev().is_sorted()))
}

impl Rgb {
    fn from_number(number: u32) -> Self {
        let [_, channels @ ..] = number.to_be_bytes();
        Self(channels)
    }

    /// The nearest colour of the 256-colour cube.
    pub fn cube_index(self) -> u8 {
        let level = |channel: u8| {
            (0..6).min_by_key(|&level: &u8| CUBE_LEVELS[usize::from(level)].abs_diff(channel)).unwrap_or(0)
        };
        16 + self.0.into_iter().fold(0, |index, channel| index * 6 + level(channel))
    }

    /// The nearest of the eight basic colours, black and white aside unless it is grey.
    pub fn basic_index(self) -> u8 {
        let [low, high] = [self.0.iter().min(), self.0.iter().max()].map(|channel| channel.copied().unwrap_or(0));
        self.0.into_iter().rev().fold(0, |index, channel| index * 2 + u8::from(channel >= low.midpoint(high)))
    }

    fn linear(self) -> [f64; 3] {
        self.0.map(|channel| match f64::from(channel) / 255.0 {
            dark @ ..=0.04045 => dark / 12.92,
            level => ((level + 0.055) / 1.055).powf(2.4),
        })
    }

    fn luminance(self) -> f64 {
        let [red, green, blue] = self.linear();
        0.2126 * red + 0.7152 * green + 0.0722 * blue
    }

    /// Whether black text on it has more contrast than white.
    pub fn is_light(self) -> bool {
        self.luminance() > 0.18
    }

    /// A colour of the cube that is a step darker.
    pub fn darker_index(self) -> u8 {
        let cube = self.cube_index() - 16;
        [cube / 36, cube / 6 % 6, cube % 6].into_iter().fold(0, |index, level| index * 6 + level.saturating_sub(1)) + 16
    }

    pub fn shaded(self) -> Self {
        Self(self.0.map(|channel| channel - channel / 12))
    }
}

impl std::str::FromStr for Rgb {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let digits = text.trim().trim_start_matches('#');
        let is_hex = digits.len() == 6 && digits.bytes().all(|digit| digit.is_ascii_hexdigit());
        let number = u32::from_str_radix(digits, 16).ok().filter(|_| is_hex);
        number.map(Self::from_number).ok_or_else(|| "write each colour as #rrggbb, as in '#0072b2,#e69f00'".into())
    }
}

impl std::fmt::Display for Rgb {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "#{:02x}{:02x}{:02x}", self.0[0], self.0[1], self.0[2])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::HashSet;

    /// Ordinary vision, then protanopia, deuteranopia and tritanopia (Machado and others, 2009).
    const VISIONS: [[[f64; 3]; 3]; 4] = [
        [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]],
        [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
        [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
        [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
    ];
    const TO_RELATIVE_XYZ: [[f64; 3]; 3] =
        [[0.4339, 0.3762, 0.1899], [0.2126, 0.7152, 0.0722], [0.0177, 0.1095, 0.8728]];

    fn lab(colour: Rgb, vision: [[f64; 3]; 3]) -> [f64; 3] {
        let apply = |matrix: [[f64; 3]; 3], to: [f64; 3]| {
            matrix.map(|row| (0..3).map(|k| row[k] * to[k]).sum::<f64>().clamp(0.0, 1.0))
        };
        let [x, y, z] = apply(TO_RELATIVE_XYZ, apply(vision, colour.linear())).map(f64::cbrt);
        [116.0 * y - 16.0, 500.0 * (x - y), 200.0 * (y - z)]
    }

    #[test]
    fn neighbours_differ_for_every_kind_of_vision() {
        for (vision, three) in VISIONS
            .into_iter()
            .flat_map(|vision| standard().windows(3).map(|three| (vision, three.to_vec())).collect::<Vec<_>>())
        {
            let distance = |other: usize| {
                (0..3).map(|k| (lab(three[0], vision)[k] - lab(three[other], vision)[k]).powi(2)).sum::<f64>().sqrt()
            };
            assert!(distance(1) > 20.0 && distance(2) > 10.0, "{three:?}");
        }
    }

    #[test]
    fn every_colour_shows_on_black_and_on_white_and_is_its_own_in_256_colours() {
        for colour in standard() {
            assert!((colour.luminance() + 0.05) / 0.05 > 2.5 && 1.05 / (colour.luminance() + 0.05) > 1.5, "{colour}");
        }
        assert_eq!(standard().into_iter().map(Rgb::cube_index).collect::<HashSet<_>>().len(), 48);
    }
}
