//! Telling countries from the groups of them that statistical offices list alongside.

use std::str::FromStr;

use celes::Country;

use super::words::Concept::{Bearing, Continent, CountryGroup, OfCountryGroups, UncodedCountry};
use super::words::Words;

pub(super) fn is_code(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_uppercase())
        && (Country::from_alpha3(text).is_ok() || Country::from_alpha2(text).is_ok())
}

pub(super) fn is_current_country(name: &str) -> bool {
    let letters: String = deunicode::deunicode(name)
        .chars()
        .filter(char::is_ascii_alphabetic)
        .collect();
    letters.len() > 3 && Country::from_str(&letters.to_lowercase()).is_ok()
}

/// Returns whether the name is that of a country, present or former.
pub(super) fn is_country(name: &str) -> bool {
    is_code(name)
        || is_current_country(name)
        || name.to_lowercase().contains("former")
        || Words::of(name).is(UncodedCountry)
}

/// Returns whether the name alone shows a group of countries. It may end in the number of members,
/// as in `EU27`.
pub(super) fn is_known_group(name: &str) -> bool {
    let words = Words::of(name);
    let bare = Words::of(
        name.split(|c: char| c.is_ascii_digit() || "(-".contains(c))
            .next()
            .unwrap_or(name),
    );
    let is_region = words.has(Continent)
        && (name.contains('&')
            || words.are_all(&[Continent, Bearing])
            || words.iter().any(|word| word == "europe"));
    !is_country(name)
        && (words.is(CountryGroup)
            || bare.is(CountryGroup)
            || words.has(OfCountryGroups)
            || is_region)
}
