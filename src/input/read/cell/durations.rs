//! Whether a column holds durations, and in which spelling.

use super::number::{self, Parsed};
use crate::input::read::cell::{Cell, CellType};
use crate::time::ShortDuration;
use crate::time::duration::{self, Duration};

/// A column whose cells mostly read as durations.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Durations {
    /// What its `12:30` is: minutes and seconds if other cells have seconds.
    pub short: ShortDuration,
    /// Every cell could be a time of day too.
    pub may_be_clock: bool,
    /// Every cell is like `5m`, which could be metres too.
    pub is_lettered: bool,
    /// The letters tell that they are not: `45s` is no decade, and beside it `2m` is no distance.
    pub has_seconds: bool,
}

impl Durations {
    /// Returns whether nothing in the cells says that they are lengths of time.
    pub fn is_doubtful(self) -> bool {
        self.is_lettered && !self.has_seconds
    }

    pub fn of<'a>(cells: impl Iterator<Item = Cell<'a>>) -> Option<Self> {
        let mut found = Self {
            short: ShortDuration::HoursMinutes,
            may_be_clock: true,
            is_lettered: true,
            has_seconds: false,
        };
        let mut durations = 0;
        let mut flagged = 0;
        let mut others = 0;
        let mut are_seconds = true;
        for cell in cells {
            let parsed = number::of(cell);
            let Some(duration) = duration::parse(cell.text) else {
                others +=
                    usize::from(parsed != Parsed::Missing && !matches!(cell.text, "0" | "0.0"));
                continue;
            };
            // `431 s` may be a number with a statistical office's flag.
            if parsed == Parsed::Text || cell.kind == CellType::Duration {
                durations += 1;
            } else {
                flagged += 1;
            }
            are_seconds &= cell.text.ends_with(" s");
            found.is_lettered &= matches!(duration, Duration::Lettered(_));
            found.has_seconds |= cell.text.ends_with('s') && !cell.text.ends_with("0s");
            found.may_be_clock &= cell.kind == CellType::Text
                && matches!(
                    duration,
                    Duration::Clock(0.0..) | Duration::Short(0.0..1440.0)
                );
            if !matches!(duration, Duration::Short(_))
                && cell
                    .text
                    .split_once(':')
                    .is_some_and(|(_, rest)| rest.contains([':', '.', ',']))
            {
                found.short = ShortDuration::MinutesSeconds;
            }
        }
        ((durations > 0 || are_seconds && flagged > 1 && others == 0)
            && durations + flagged > 3 * others)
            .then_some(found)
    }
}
