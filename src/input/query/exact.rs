//! Sums that show no rounding: 0.1 three times is 0.3, in any order.

const DECIMALS: usize = 18;

const POWERS: [i64; DECIMALS + 1] = {
    let mut powers = [1; DECIMALS + 1];
    let mut place = 1;
    while place <= DECIMALS {
        powers[place] = 10 * powers[place - 1];
        place += 1;
    }
    powers
};

/// Values of up to 15 digits and 18 decimals are summed as whole numbers, and others as floats
/// beside the error of their sum.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Exact {
    scaled: i128,
    rest: f64,
    error: f64,
}

impl Exact {
    #[inline(always)]
    fn with_decimals(value: f64, decimals: usize) -> Option<Self> {
        let power = POWERS[decimals] as f64;
        let digits = (value * power + 0.5_f64.copysign(value)) as i64;
        let is_exact = digits.unsigned_abs() < POWERS[15] as u64 && digits as f64 / power == value;
        is_exact.then(|| Self {
            scaled: i128::from(digits) * i128::from(POWERS[DECIMALS - decimals]),
            ..Self::default()
        })
    }

    #[inline(always)]
    pub fn of(value: f64) -> Self {
        match Self::with_decimals(value, 4) {
            Some(exact) => exact,
            None => Self::of_long(value),
        }
    }

    fn of_long(value: f64) -> Self {
        let decimals = POWERS[1..]
            .iter()
            .take_while(|&&power| value.abs() * (power as f64) < 1e15)
            .count();
        Self::with_decimals(value, decimals).unwrap_or(Self {
            rest: value,
            ..Self::default()
        })
    }

    #[inline(always)]
    pub fn add(&mut self, other: Self) {
        match self.scaled.checked_add(other.scaled) {
            Some(sum) => self.scaled = sum,
            None => self.add_float(unscaled(other.scaled)),
        }
        if other.rest != 0.0 || other.error != 0.0 {
            self.add_float(other.rest);
            self.error += other.error;
        }
    }

    /// Adds by Knuth's two-sum, which also returns what the addition loses.
    fn add_float(&mut self, value: f64) {
        let sum = self.rest + value;
        let taken = sum - self.rest;
        self.error += (self.rest - (sum - taken)) + (value - taken);
        self.rest = sum;
    }

    pub fn divided_by(mut self, count: u64) -> f64 {
        if self.rest == 0.0 && self.error == 0.0 && self.scaled % i128::from(count) == 0 {
            return unscaled(self.scaled / i128::from(count));
        }
        self.add_float(unscaled(self.scaled));
        (self.rest + self.error) / count as f64
    }
}

/// Returns the float nearest to a scaled sum.
fn unscaled(scaled: i128) -> f64 {
    let unit = i128::from(POWERS[DECIMALS - 4]);
    match scaled / unit {
        digits if digits * unit == scaled && digits.unsigned_abs() < 1 << 53 => digits as f64 / 1e4,
        _ => format!("{scaled}e-{DECIMALS}").parse().unwrap_or(f64::NAN),
    }
}
