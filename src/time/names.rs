//! The words in a date: English ones, and those of the GNU C Library's locales.

use std::sync::LazyLock;

use foldhash::HashMap;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Name {
    /// A month, counted from 1.
    Month(i8),
    /// A weekday, counted from 0 for Sunday.
    Weekday(i8),
    /// A word that follows a number and says what it counts, as 年 does. It holds the `strftime`
    /// letter.
    Unit(char),
}

struct Locale {
    months: [Option<&'static [&'static str]>; 4],
    weekdays: [&'static [&'static str]; 2],
    halves: &'static [&'static str],
    date_format: &'static str,
}

macro_rules! locales {
    ($($name:ident)*) => {
        [$({
            use pure_rust_locales::$name::LC_TIME::*;
            Locale {
                months: [Some(MON), Some(ABMON), ALT_MON, AB_ALT_MON],
                weekdays: [DAY, ABDAY],
                halves: AM_PM,
                date_format: D_FMT,
            }
        }),*]
    };
}

/// Croatian is not among them, as several of its months are other months in Polish and Czech.
const LOCALES: [Locale; 37] = locales!(
    en_US de_DE de_AT fr_FR es_ES pt_BR it_IT nl_NL sv_SE da_DK nb_NO fi_FI is_IS pl_PL cs_CZ sk_SK sl_SI hu_HU ro_RO
    bg_BG ru_RU uk_UA el_GR tr_TR et_EE lv_LV lt_LT ca_ES id_ID ms_MY he_IL ar_EG hi_IN ja_JP zh_CN zh_TW ko_KR
);

fn spellings(names: &[&str]) -> impl Iterator<Item = (String, i8)> {
    let bare = |name: &&str| name.trim().trim_end_matches('.').to_lowercase();
    let numbered = names
        .iter()
        .map(bare)
        .zip(0..)
        .filter(|(name, _)| !name.contains(|c: char| c.is_ascii_digit()));
    // Exports often drop the accents of Latin letters.
    numbered.flat_map(|(name, place)| {
        let is_latin = name.chars().all(|letter| letter < '\u{250}');
        let plain = (is_latin && !name.is_ascii()).then(|| (deunicode::deunicode(&name), place));
        plain.into_iter().chain([(name, place)])
    })
}

/// Months outrank weekdays (`mar`), and earlier locales later ones.
fn table(locales: &[Locale]) -> HashMap<String, Name> {
    let mut table = HashMap::default();
    let mut add = |word: String, name: Name| {
        table.entry(word).or_insert(name);
    };
    for locale in locales {
        for (letter, unit) in locale
            .date_format
            .split('%')
            .filter_map(|part| part.split_at_checked(1))
        {
            let letter = letter.chars().next().unwrap_or(' ');
            let unit = unit.trim();
            if unit.chars().next().is_some_and(|first| first > '\u{2e80}') {
                add(unit.into(), Name::Unit(letter));
            }
        }
        for (word, place) in locale.months.into_iter().flatten().flat_map(spellings) {
            add(word, Name::Month(place + 1));
        }
    }
    for (word, place) in locales
        .iter()
        .flat_map(|locale| locale.weekdays)
        .flat_map(spellings)
    {
        add(word, Name::Weekday(place));
    }
    table
}

/// Returns what a word in lower case means, and whether it is English.
pub(super) fn look_up(word: &str) -> Option<(Name, bool)> {
    static ENGLISH: LazyLock<HashMap<String, Name>> = LazyLock::new(|| table(&LOCALES[..1]));
    static ALL: LazyLock<HashMap<String, Name>> = LazyLock::new(|| table(&LOCALES));
    let english = ENGLISH
        .get(word)
        .copied()
        .or((word == "sept").then_some(Name::Month(9)));
    english
        .map(|name| (name, true))
        .or_else(|| Some((*ALL.get(word)?, false)))
}

/// Returns the words for a.m. and p.m. in other scripts, each with whether it is p.m.
pub(super) fn halves() -> impl Iterator<Item = (&'static str, bool)> {
    let locales: &[Locale] = &LOCALES;
    let all = locales
        .iter()
        .flat_map(|locale| locale.halves.iter().copied().zip([false, true]));
    all.filter(|(word, _)| !word.is_ascii())
}
