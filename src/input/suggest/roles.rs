//! What each column is for. Every clue gives evidence for one role, and the role with the most wins.
//!
//! A column of numbers starts as an amount, and one of text as a category. A hint from the name or from the
//! contents does not outweigh that alone, but both together do.

use foldhash::HashMap;

use super::contents::Contents;
use crate::input::words::Concept;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Role {
    /// It can be added up.
    Amount,
    Category,
    Time,
    /// A number that places a record in a longer period: a month, a weekday, a round.
    TimePart,
    Identifier,
    /// It only numbers the rows.
    Index,
    Coordinate,
    /// A share, a rate or an average: it cannot stand beside counts.
    Share,
    Signed,
    /// A reading, such as a temperature or a price.
    Gauge,
    /// What there is at one time, such as a population or a balance.
    Stock,
    RunningTotal,
    /// Another column again, perhaps in another unit.
    Copy,
    /// A figure for a whole group, repeated on each of its records.
    GroupFigure,
    Empty,
    /// JSON objects or arrays, whose own fields have columns.
    Nested,
}

impl Role {
    pub fn name(self) -> &'static str {
        match self {
            Self::Amount => "measure",
            Self::Category => "category",
            Self::Time | Self::TimePart => "time",
            Self::Identifier => "identifier",
            Self::Index => "index",
            Self::Coordinate => "coordinate",
            Self::Share => "share",
            Self::Signed => "signed",
            Self::Gauge => "gauge",
            Self::Stock => "stock",
            Self::RunningTotal => "cumulative",
            Self::Copy => "copy",
            Self::GroupFigure => "repeated",
            Self::Empty => "empty",
            Self::Nested => "nested",
        }
    }

    pub fn is_time(self) -> bool {
        matches!(self, Self::Time | Self::TimePart)
    }

    pub fn is_key(self) -> bool {
        self.is_time() || matches!(self, Self::Category | Self::Identifier)
    }

    /// Whether a table that is read as it is written draws it.
    pub fn is_measure(self) -> bool {
        matches!(self, Self::Amount | Self::Gauge | Self::Stock | Self::RunningTotal | Self::Copy | Self::GroupFigure)
    }

    pub fn is_quantity(self) -> bool {
        self.is_measure() || matches!(self, Self::Share | Self::Signed)
    }
}

/// What the other columns tell of one.
struct Setting {
    has_both_coordinates: bool,
    has_year: bool,
    has_used_and_free: bool,
    /// Most columns are named by a few letters.
    are_names_codes: bool,
    /// Other columns of numbers end in the same word.
    has_siblings: bool,
}

/// The evidence that a column of numbers is an amount, or that one of text is a category, before any clue.
const USUAL: u8 = 3;
const HINT: u8 = 2;
const PROOF: u8 = 4;
/// The weakest evidence, which only tells kinds of quantity apart.
const NATURE: u8 = 1;

struct Clue(Role, u8, fn(&Contents<'_>, &Setting) -> bool);

const CLUES_IN_TEXT: &[Clue] = &[
    Clue(Role::Time, PROOF + HINT, |it, _| it.are_times()),
    Clue(Role::Identifier, PROOF, |it, _| {
        it.distinct > 1 && (it.name.ends_with(Concept::Id) || it.name.ends_with(Concept::Code))
    }),
    // Short capitals, or words with several digits, all alike and all different.
    Clue(Role::Identifier, PROOF, |it, _| {
        let is_code = |cell: &&str| {
            let has_digits = cell.bytes().filter(u8::is_ascii_digit).count() > 2;
            !cell.contains(' ') && (has_digits || cell.len() <= 3 && cell.bytes().all(|byte| byte.is_ascii_uppercase()))
        };
        it.distinct > 1 && it.distinct == it.cells.len() && it.have_one_length() && it.cells.iter().all(is_code)
    }),
];

const CLUES_OF_KEYS: &[Clue] = &[
    // Row numbers.
    Clue(Role::Index, 3 * PROOF, |it, _| {
        it.is_first
            && it.has_header
            && it.counts_rows
            && (it.is_unnamed()
                || it.name.is(Concept::Code)
                || it.name.is(Concept::Id)
                || ["n", "row"].contains(&it.title))
    }),
    // Years.
    Clue(Role::Time, HINT + 1, |it, _| it.are_years()),
    Clue(Role::Time, PROOF, |it, _| {
        it.are_years()
            && (it.name.has(Concept::Year)
                || it.is_first
                || it.name.is(Concept::Time) && (it.are_ordered() || it.repeat()))
    }),
    Clue(Role::Time, HINT, |it, _| {
        it.are_years() && it.are_steps() && it.are_distinct() && it.spread() < it.cells.len() as f64
    }),
    Clue(Role::Time, HINT, |it, _| {
        it.are_whole
            && it.within(1900.0, 2100.0)
            && it.cells.len() > 3
            && (4 * it.distinct <= it.cells.len() && it.distinct > 1 || !it.has_header && it.distinct == 1)
    }),
    // Compact dates and Unix times.
    Clue(Role::Time, PROOF + HINT, |it, _| it.name.has(Concept::Time) && it.are_stamps()),
    Clue(Role::Time, PROOF, |it, _| {
        (it.is_first || !it.has_header)
            && it.are_ordered()
            && it.cells[0].len() > 7
            && it.spread() < 0.03 * it.numbers[0]
            && it.are_stamps()
    }),
    Clue(Role::TimePart, PROOF + HINT, |it, setting| {
        it.is_named_part_of_time()
            && (it.is_first
                || setting.has_year
                || it.are_steps()
                || it.repeat()
                || it.are_ordered()
                || it.name.len() > 1)
    }),
    Clue(Role::TimePart, PROOF + HINT, |it, _| {
        it.name.is(Concept::Round) && it.are_whole && it.repeat() && it.within(0.0, 1e4)
    }),
    // `ID` beside `IA` and `IL` is Idaho, so among such names it is only a hint.
    Clue(Role::Identifier, PROOF, |it, setting| {
        it.are_whole
            && it.name.has(Concept::Id)
            && !setting.are_names_codes
            && (it.name.ends_with(Concept::Id) || it.name.starts_with(Concept::Id) || it.name.ends_with(Concept::Code))
    }),
    Clue(Role::Identifier, HINT, |it, setting| {
        let is_code = it.name.ends_with(Concept::Code)
            && !it.title.eq_ignore_ascii_case("no")
            && !it.name.starts_with(Concept::Count)
            && !setting.has_siblings;
        it.are_whole && (is_code || it.name.has(Concept::Id))
    }),
    Clue(Role::Identifier, HINT, |it, _| {
        let are_alike = it.have_one_length()
            && it.cells[0].len() > 2
            && (it.name.len() > 1 || it.cells.len() > 4 || it.name.has(Concept::Id));
        it.are_whole
            && (are_alike
                || it.is_first
                || it.are_steps() && it.are_distinct()
                || it.are_ordered() && it.are_distinct())
    }),
    // Serial numbers, of which a few are missing.
    Clue(Role::Identifier, HINT, |it, _| {
        let is_dense =
            it.spread() < 2.0 * it.distinct as f64 || it.name.is(Concept::Code) && (it.is_first || it.are_ordered());
        it.are_whole && it.distinct > 30 && it.distinct == it.cells.len() && is_dense && !it.are_years()
    }),
    // Leading zeros, or long numbers that were handed out one after another.
    Clue(Role::Identifier, PROOF, |it, _| {
        it.are_whole
            && it.have_one_length()
            && it.cells.iter().any(|cell| cell.starts_with('0') && cell.len() > 1 && !cell.contains('.'))
    }),
    Clue(Role::Identifier, HINT, |it, _| {
        it.are_whole
            && it.are_distinct()
            && it.distinct > 7
            && it.within(1e4, 1e19)
            && it.spread() < 12.0 * it.distinct as f64
    }),
    Clue(Role::Identifier, PROOF, |it, _| {
        it.are_whole
            && it.are_distinct()
            && it.distinct > 7
            && it.within(1e4, 1e19)
            && it.spread() < 0.01 * it.numbers[0]
            && it.spread() < 12.0 * it.distinct as f64
    }),
    Clue(Role::Category, PROOF + HINT + 1, |it, _| {
        it.are_http_statuses() && (!it.has_header || it.name.has(Concept::Http))
    }),
    Clue(Role::Category, PROOF + 1, |it, _| {
        it.name.has(Concept::Numbered)
            && it.name.len() < 3
            && !it.name.has_any(&[Concept::Count, Concept::Total, Concept::Time])
            && (it.repeat() && it.within(-2400.0, 2400.0) && it.numbers.iter().all(|number| number.fract() == 0.0)
                || it.name.len() == 1 && (it.is_first || it.are_whole && it.name.has(Concept::Http)))
    }),
    // A first column that is a scale, or is called what labels are.
    Clue(Role::Category, PROOF, |it, _| {
        it.is_first
            && (it.is_unnamed() && it.has_header
                || it.name.is(Concept::Label) && !it.name.is(Concept::Id)
                || it.are_steps())
    }),
    Clue(Role::Coordinate, PROOF, |it, setting| {
        it.name.has_any(&[Concept::Latitude, Concept::Longitude])
            && (setting.has_both_coordinates || it.title.len() > 6 && it.name.len() == 1)
    }),
    Clue(Role::Coordinate, PROOF, |it, _| {
        it.name.len() < 3
            && it.name.last().is_some_and(|last| last == "x" || last == "y")
            && !it.are_whole
            && !it.within(-1e4, 1e4)
            && it.have_one_length()
    }),
];

/// Among columns that are no keys, these tell what kind of quantity each is.
const CLUES_OF_QUANTITIES: &[Clue] = &[
    Clue(Role::Share, PROOF + HINT, |it, _| {
        it.are_percentages || it.title.contains(['%', '‰']) || it.name.has(Concept::Percent)
    }),
    Clue(Role::Share, PROOF + HINT, |it, _| {
        it.name.has_any(&[Concept::Share, Concept::Average])
            && (!it.are_whole || it.name.len() > 1 && it.within(0.0, 100.0))
    }),
    Clue(Role::Signed, PROOF, |it, _| {
        it.name.has(Concept::Difference)
            && (it.are_mixed_in_sign() || it.name.iter().any(|word| word.starts_with("diff")))
    }),
    Clue(Role::Signed, PROOF, |it, _| {
        let negatives = it.numbers.iter().filter(|&&number| number < 0.0).count();
        it.are_mixed_in_sign()
            && (it.name.has(Concept::MaybeSigned) || negatives > 2 && 4 * negatives > it.numbers.len())
    }),
    Clue(Role::Gauge, HINT, |it, _| {
        use Concept::*;
        let is_reading = matches!(
            super::units::quantity_kind(it),
            Some(Length | Temperature | Speed | Price | Pressure | Humidity | Age)
        );
        let is_per_time =
            ["/s", "/sec", "/min", "/h"].iter().any(|ending| it.title.trim_end_matches([')', ']']).ends_with(ending));
        is_reading
            || is_per_time
            || super::units::ends_as_gauge(it.title, &it.name)
            || it.name.starts_with(Extreme)
            || it.name.starts_with(Gauge) && it.name.len() < 3
            || it.name.has(Average)
            || it.name.ends_with(Share)
    }),
    // Marks that answer a question.
    Clue(Role::Gauge, HINT, |it, _| it.title.contains('?') && it.are_whole && it.within(0.0, 10.0) && it.repeat()),
    Clue(Role::Stock, NATURE, |it, setting| {
        it.name.has(Concept::Stock) || setting.has_used_and_free && it.name.has_any(&[Concept::Used, Concept::Free])
    }),
    Clue(Role::RunningTotal, HINT + NATURE, |it, _| {
        use Concept::*;
        it.name.has(Cumulative) || it.name.has(Running) && it.name.has_any(&[Total, Stock, Count])
    }),
];

/// The role with the most evidence, or the earliest of those with as much.
fn likeliest(usual: (Role, u8), clues: &[Clue], contents: &Contents<'_>, setting: &Setting) -> Role {
    let mut evidence = vec![usual];
    for &Clue(role, weight, _) in clues.iter().filter(|Clue(.., holds)| holds(contents, setting)) {
        match evidence.iter_mut().find(|(known, _)| *known == role) {
            Some((_, sum)) => *sum += weight,
            None => evidence.push((role, weight)),
        }
    }
    evidence.into_iter().rev().max_by_key(|&(_, sum)| sum).map_or(usual.0, |(role, _)| role)
}

pub(super) fn judge(columns: &[Contents<'_>], is_counted: bool) -> Vec<Role> {
    let has_both = |words: [Concept; 2]| words.iter().all(|&word| columns.iter().any(|it| it.name.has(word)));
    let has_both_coordinates = has_both([Concept::Latitude, Concept::Longitude]);
    let has_used_and_free = has_both([Concept::Used, Concept::Free]);
    let has_year = columns.iter().any(|it| it.name.has(Concept::Year) && it.are_years());
    let are_names_codes = 2 * columns.iter().filter(|it| (2..=3).contains(&it.title.len())).count() > columns.len();
    let mut endings = HashMap::<&String, usize>::default();
    for ending in columns.iter().filter(|it| it.is_numeric && it.name.len() > 1).filter_map(|it| it.name.last()) {
        *endings.entry(ending).or_default() += 1;
    }
    let role = |(column, it): (usize, &Contents<'_>)| {
        let has_siblings = it.name.last().is_some_and(|ending| endings.get(ending) > Some(&2));
        let setting = Setting { has_both_coordinates, has_year, has_used_and_free, are_names_codes, has_siblings };
        let role = match () {
            () if it.is_nested => Role::Nested,
            () if it.cells.is_empty() => Role::Empty,
            () if !it.is_numeric => likeliest((Role::Category, USUAL), CLUES_IN_TEXT, it, &setting),
            () if it.is_in_series || it.durations.is_some() || is_counted && column == 0 => Role::Amount,
            () => match likeliest((Role::Amount, USUAL), CLUES_OF_KEYS, it, &setting) {
                Role::Amount => likeliest((Role::Amount, 0), CLUES_OF_QUANTITIES, it, &setting),
                key => key,
            },
        };
        if is_counted && column > 0 && !role.is_key() { Role::Category } else { role }
    };
    columns.iter().enumerate().map(role).collect()
}
