//! Units that are written in a cell or a name: `12.5 W`, `30%`, `Weight (kg)`.

use std::sync::LazyLock;

use foldhash::HashSet;

use super::number::{self, Parsed, Suffix};

/// Only symbols count, since "5 apples" and "18 years" are labels as often as amounts.
const SYMBOLS: &str = "W mW kW MW GW Wh kWh MWh GWh TWh J kJ MJ GJ TJ PJ cal kcal V mV kV A mA Hz \
                       kHz MHz GHz mg g kg t kt Mt lb lbs oz mm cm m km ft mi m² km² ha ml mL l L \
                       m³ °C °F ° rpm bpm dB dBm Pa hPa kPa bar psi ppm km/h m/s mph B/s kB/s \
                       KB/s MB/s GB/s KiB/s MiB/s kbps Mbps Gbps";

fn symbol(text: &str) -> Option<&'static str> {
    static ALL: LazyLock<HashSet<&str>> = LazyLock::new(|| SYMBOLS.split_whitespace().collect());
    ALL.get(text).copied()
}

/// Returns the digits and the unit of a cell such as `12.5 W`.
pub(crate) fn split(text: &str) -> Option<(&str, &'static str)> {
    let (digits, unit) =
        text.split_at(text.rfind(|character: char| character.is_ascii_digit())? + 1);
    Some((digits, symbol(unit.trim_start())?)).filter(|_| number::is_number(digits))
}

/// Returns what a cell says of its unit: a symbol, a currency or percent sign, or "bytes".
pub(crate) fn of_cell(text: &str) -> Option<&str> {
    match number::parse(text) {
        Parsed::Number { marks, .. } if marks.is_percent => Some("%"),
        Parsed::Number { marks, .. } if marks.is_money => text
            .split(|character: char| {
                character.is_ascii_digit()
                    || character.is_whitespace()
                    || "+-−().,'".contains(character)
            })
            .find(|sign| !sign.is_empty()),
        Parsed::Number { marks, .. } => {
            let is_size = |suffix| {
                matches!(suffix, Suffix::Binary(_)) || suffix != Suffix::B && text.ends_with('B')
            };
            marks.suffix.is_some_and(is_size).then_some("bytes")
        }
        _ => split(text).map(|(_, unit)| unit),
    }
}

/// Returns what stands in brackets at the end of a name.
pub(crate) fn bracketed(name: &str) -> Option<&str> {
    Some(
        name.trim_end()
            .strip_suffix([')', ']'])?
            .rsplit_once(['(', '['])?
            .1
            .trim(),
    )
}

/// Returns what stands in brackets at the end of a name, if that is a unit and no remark.
pub(crate) fn of_name(name: &str) -> Option<&str> {
    let is_currency = |unit: &str| {
        let parsed = number::parse(&format!("1 {unit}"));
        matches!(parsed, Parsed::Number { marks, .. } if marks.is_money)
    };
    // One letter is more often a mark of a group or a footnote.
    bracketed(name).filter(|unit| unit.len() > 1 && symbol(unit).is_some() || is_currency(unit))
}
