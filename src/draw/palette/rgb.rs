//! A colour: as terminals can show it, and as people with each kind of vision see it.

const CUBE_LEVELS: [u8; 6] = [0, 95, 135, 175, 215, 255];
/// Ordinary vision, then protanopia, deuteranopia and tritanopia (Machado and others, 2009).
const VISIONS: [[[f64; 3]; 3]; 4] = [
    [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]],
    [
        [0.152, 1.053, -0.205],
        [0.115, 0.786, 0.099],
        [-0.004, -0.048, 1.052],
    ],
    [
        [0.367, 0.861, -0.228],
        [0.280, 0.673, 0.047],
        [-0.012, 0.043, 0.969],
    ],
    [
        [1.256, -0.077, -0.179],
        [-0.078, 0.931, 0.148],
        [0.005, 0.691, 0.304],
    ],
];
const TO_RELATIVE_XYZ: [[f64; 3]; 3] = [
    [0.4339, 0.3762, 0.1899],
    [0.2126, 0.7152, 0.0722],
    [0.0177, 0.1095, 0.8728],
];

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Rgb(pub [u8; 3]);

/// A colour's CIELAB coordinates under each kind of vision.
#[derive(Clone, Copy)]
pub(super) struct Appearance([[f64; 3]; 4]);

impl Appearance {
    fn distances(self, other: Self) -> [f64; 4] {
        std::array::from_fn(|vision| {
            (0..3)
                .map(|k| (self.0[vision][k] - other.0[vision][k]).powi(2))
                .sum::<f64>()
                .sqrt()
        })
    }

    /// Returns how different two colours look with ordinary vision.
    pub fn distance(self, other: Self) -> f64 {
        self.distances(other)[0]
    }

    /// Returns how different two colours look with the vision that tells them apart worst.
    pub fn least_distance(self, other: Self) -> f64 {
        self.distances(other)
            .into_iter()
            .fold(f64::INFINITY, f64::min)
    }

    /// Returns how far it is from grey.
    pub fn chroma(self) -> f64 {
        self.0[0][1].hypot(self.0[0][2])
    }
}

impl Rgb {
    pub(super) const fn from_number(number: u32) -> Self {
        let [_, channels @ ..] = number.to_be_bytes();
        Self(channels)
    }

    pub fn is_grey(self) -> bool {
        self.0.iter().all(|&channel| channel == self.0[0])
    }

    /// Returns the nearest of a terminal's 256 colours. Greys have a finer ramp of their own.
    pub fn index(self) -> u8 {
        if self.is_grey() && (8..244).contains(&self.0[0]) {
            232 + (self.0[0] - 3) / 10
        } else {
            self.cube_index()
        }
    }

    /// Returns the colours of the cube among those 256.
    pub(super) fn cube() -> impl Iterator<Item = Self> {
        (0..216).map(|index| {
            Self([index / 36, index / 6 % 6, index % 6].map(|level| CUBE_LEVELS[level]))
        })
    }

    pub(super) fn in_cube(self) -> Self {
        Self::cube()
            .nth(usize::from(self.cube_index() - 16))
            .unwrap_or(self)
    }

    pub(super) fn mixed(self, other: Self, share: f64) -> Self {
        Self(std::array::from_fn(|at| {
            (f64::from(self.0[at]) * (1.0 - share) + f64::from(other.0[at]) * share) as u8
        }))
    }

    pub(super) fn appearance(self) -> Appearance {
        let apply = |matrix: [[f64; 3]; 3], to: [f64; 3]| {
            matrix.map(|row| (0..3).map(|k| row[k] * to[k]).sum::<f64>().clamp(0.0, 1.0))
        };
        let linear = self.linear();
        Appearance(VISIONS.map(|vision| {
            let [x, y, z] = apply(TO_RELATIVE_XYZ, apply(vision, linear)).map(f64::cbrt);
            [116.0 * y - 16.0, 500.0 * (x - y), 200.0 * (y - z)]
        }))
    }

    fn cube_index(self) -> u8 {
        let level = |channel: u8| {
            if channel < 116 {
                u8::from(channel > 47)
            } else {
                (channel - 36) / 40
            }
        };
        16 + self
            .0
            .into_iter()
            .fold(0, |index, channel| index * 6 + level(channel))
    }

    /// Returns the nearest of the eight basic colours, black and white aside unless it is grey.
    pub fn basic_index(self) -> u8 {
        let [low, high] =
            [self.0.iter().min(), self.0.iter().max()].map(|channel| channel.copied().unwrap_or(0));
        self.0.into_iter().rev().fold(0, |index, channel| {
            index * 2 + u8::from(channel >= low.midpoint(high))
        })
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

    /// Returns whether the colour has enough contrast with both black and white.
    pub(super) fn shows_on_any_background(self) -> bool {
        (self.luminance() + 0.05) / 0.05 > 2.5 && 1.05 / (self.luminance() + 0.05) > 1.5
    }

    /// Returns the same hue, made lighter or darker until its luminance is in the range.
    pub fn within(self, least: f64, most: f64) -> Self {
        let towards = Self([if self.luminance() < least { 255 } else { 0 }; 3]);
        let mut steps = (0..=50).map(|step| self.mixed(towards, f64::from(step) / 50.0));
        steps
            .find(|rgb| (least..=most).contains(&rgb.luminance()))
            .unwrap_or(self)
    }

    /// Returns whether black text on it reads better than white.
    pub fn is_light(self) -> bool {
        self.luminance() > 0.2
    }

    /// Returns black or white, for text on this colour.
    pub fn ink(self) -> Self {
        Self([if self.is_light() { 0 } else { 255 }; 3])
    }

    /// Returns a colour of the cube that is a step darker.
    pub fn darker_index(self) -> u8 {
        if self.is_grey() {
            return Self(self.0.map(|channel| channel.saturating_sub(30))).index();
        }
        let cube = self.cube_index() - 16;
        [cube / 36, cube / 6 % 6, cube % 6]
            .into_iter()
            .fold(0, |index, level| index * 6 + level.saturating_sub(1))
            + 16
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
        number.map(Self::from_number).ok_or_else(|| {
            "write each colour as #rrggbb, as in '#0072b2,#e69f00' or 'Reds=#d00000'".into()
        })
    }
}

impl std::fmt::Display for Rgb {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            formatter,
            "#{:02x}{:02x}{:02x}",
            self.0[0], self.0[1], self.0[2]
        )
    }
}
