//! Telling countries from the groups of them that statistical offices list alongside.

use std::str::FromStr;

use celes::Country;

use crate::input::words::Words;

const GROUPS: &str = "world wld owidwrl africa asia europe oceania northamerica southamerica americas euroarea eurozone eu ea efta eea \
    europeanunion arabworld subsaharanafrica middleeast latinamerica g7 g20 asean opec brics oed euu emu";
const GROUP_WORDS: &str = "regions income oecd ida ibrd dividend countries economies excl excluding eu15 eu25 eu27 eu28 ea12 ea18 ea19 ea20 ea21";
/// A name made of these alone is a region, unless it is a country's.
const CONTINENTS: &str = "africa america americas asia europe oceania caribbean pacific";
const BEARINGS: &str =
    "north northern south southern east eastern west western central middle southeast sub saharan latin and the";
/// Places that have no ISO 3166 code, and are part of no other row.
const UNCODED: &str = "kosovo channelislands northerncyprus somaliland";

pub(super) fn is_code(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_uppercase())
        && (Country::from_alpha3(text).is_ok() || Country::from_alpha2(text).is_ok())
}

pub(super) fn is_country(name: &str) -> bool {
    let letters = String::from_iter(deunicode::deunicode(name).chars().filter(char::is_ascii_alphabetic));
    is_code(name)
        || Words::of(name).is(UNCODED)
        || (letters.len() > 3 && Country::from_str(&letters.to_lowercase()).is_ok())
}

/// By its name alone.
pub(super) fn is_known_group(name: &str) -> bool {
    let (words, bare) = (Words::of(name), Words::of(name.split(['(', '-']).next().unwrap_or(name)));
    let is_region = name.contains('&') && words.has("asia america africa")
        || words.has("europe")
        || words.has(CONTINENTS) && words.are_all(&[CONTINENTS, BEARINGS]);
    !is_country(name) && (words.is(GROUPS) || bare.is(GROUPS) || words.has(GROUP_WORDS) || is_region)
}
