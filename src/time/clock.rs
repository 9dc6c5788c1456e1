//! The time of day in a text, and the zone after it. A zone is recognised but not applied.

use jiff::civil::Time;

use super::{Period, names};

const ZONES: &str = "z ut utc gmt wet west bst ist cet cest met mest mez mesz eet eest msk msd \
                     trt sast cat eat wat gst pkt npt ict wib wita wit sgt hkt pht myt jst kst \
                     awst acst acdt aest aedt nzst nzdt hst hdt akst akdt pst pdt pt mst mdt mt \
                     cst cdt ct est edt et ast adt nst ndt brt brst art clt clst cot pet vet idt \
                     irst uyt";
/// The first parts of the names in the tz database.
const AREAS: &str = "africa america antarctica arctic asia atlantic australia brazil canada etc \
                     europe indian pacific us";

pub(super) struct Clock<'a> {
    pub before: &'a str,
    pub time: Time,
    pub precision: Period,
    /// Whether the time is `24:00`, the midnight that ends the day.
    pub ends_day: bool,
    pub after: &'a str,
}

/// Returns whether the text starts with p.m. rather than a.m., and the text after that.
fn half(text: &str) -> Option<(bool, &str)> {
    let text = text.trim_start();
    let english = || {
        let rest = text.strip_prefix(['a', 'p'])?;
        let endings = [".m.", ". m.", ".m", ". m", "m.", "m", ""];
        let rest = endings
            .iter()
            .find_map(|ending| rest.strip_prefix(ending))?;
        (!rest.starts_with(char::is_alphanumeric)).then_some((text.starts_with('p'), rest))
    };
    let other =
        || names::halves().find_map(|(word, is_pm)| Some((is_pm, text.strip_prefix(word)?)));
    if text.is_ascii() {
        english()
    } else {
        english().or_else(other)
    }
}

/// Finds `H:MM[:SS[.F]]` or `H pm` in a text in lower case.
pub(super) fn find(text: &str) -> Option<Clock<'_>> {
    let (mut before, rest) = text.split_at(hour_start(text)?);
    let length = rest
        .find(|c: char| !matches!(c, '0'..='9' | ':' | '.' | ','))
        .unwrap_or(rest.len());
    let (digits, mut after) = rest.split_at(length);
    let parts: Vec<_> = digits
        .trim_end_matches([',', '.'])
        .split([':', '.', ','])
        .collect();
    let has_colons = digits.matches(':').count() >= (parts.len() - 1).min(2);
    if parts.len() > 4 || !has_colons || parts.iter().skip(1).take(2).any(|part| part.len() != 2) {
        return None;
    }
    let number = |place: usize| {
        parts
            .get(place)
            .map_or(Some(0), |part| part.parse::<i8>().ok())
    };
    let nanoseconds = parts
        .get(3)
        .map_or(Some(0), |fraction| format!("{fraction:0<9.9}").parse().ok())?;
    let mut is_pm = None;
    if let Some((pm, rest)) = half(after) {
        is_pm = Some(pm);
        after = rest;
    } else if !before.is_ascii()
        && let Some((pm, rest)) =
            names::halves().find_map(|(word, pm)| Some((pm, before.trim_end().strip_suffix(word)?)))
    {
        is_pm = Some(pm);
        before = rest;
    }
    let hour = number(0)?;
    let minute = number(1)?;
    let second = number(2)?;
    let ends_day = (hour, minute, second, is_pm) == (24, 0, 0, None);
    let hour = match is_pm {
        Some(false) if hour > 12 => return None,
        Some(is_pm) if hour < 24 => hour % 12 + 12 * i8::from(is_pm),
        _ if ends_day => 0,
        _ => hour,
    };
    let time = Time::new(
        hour,
        minute,
        if second == 60 { 59 } else { second },
        nanoseconds,
    )
    .ok()?;
    let precision = if parts.len() > 2 {
        Period::Second
    } else {
        Period::Minute
    };
    Some(Clock {
        before,
        time,
        precision,
        ends_day,
        after,
    })
}

fn is_offset(text: &str) -> bool {
    let Some(digits) = text.strip_prefix(['+', '-', '−']) else {
        return false;
    };
    let (hours, minutes) = digits
        .split_once(':')
        .or(digits.split_at_checked(2))
        .unwrap_or((digits, ""));
    let is_below = |part: &str, limit: u8| {
        part.len() <= 2 && part.parse().is_ok_and(|number: u8| number < limit)
    };
    is_below(hours, 19) && (minutes.is_empty() || minutes.len() == 2 && is_below(minutes, 60))
}

/// Returns whether all of the text names a zone, as `+01:00`, `CET`, `Asia/Tokyo` and `GMT+0100
/// (Irish Standard Time)` do.
pub(super) fn is_zone(text: &str) -> bool {
    let is_in = |list: &str, word: &str| list.split_whitespace().any(|known| known == word);
    let is_word = |word: &str| {
        let (name, offset) = word.split_at(word.find(['+', '-', '−']).unwrap_or(word.len()));
        word.split_once('/')
            .is_some_and(|(area, _)| is_in(AREAS, area))
            || (name.is_empty() || name.split('/').all(|part| is_in(ZONES, part)))
                && (offset.is_empty() || is_offset(offset))
    };
    let is_long_name =
        |name: &str| name.ends_with(" time") && name.chars().all(|c| c.is_alphabetic() || c == ' ');
    text.split(['(', ')', '[', ']'])
        .map(str::trim)
        .all(|part| part.split(' ').all(is_word) || is_long_name(part))
}

/// Finds where the hour begins: one or two digits before a colon, or else before `am` or `pm`.
fn hour_start(text: &str) -> Option<usize> {
    let digits_before = |end: usize| {
        text[..end]
            .bytes()
            .rev()
            .take_while(u8::is_ascii_digit)
            .count()
    };
    let is_hour = |&end: &usize| matches!(digits_before(end), 1 | 2);
    let with_minutes = text
        .match_indices(':')
        .map(|(colon, _)| colon)
        .find(is_hour);
    let bare = || {
        let ends = text
            .match_indices(|c: char| c.is_ascii_digit())
            .map(|(digit, _)| digit + 1);
        ends.filter(is_hour)
            .find(|&end| half(&text[end..]).is_some() && text[end..].contains('m'))
    };
    let hour_end = with_minutes.or_else(bare)?;
    Some(hour_end - digits_before(hour_end))
}
