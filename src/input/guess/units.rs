//! Columns whose names say that they measure different things.

use crate::input::notice::{Cure, Notices, Rank};
use crate::input::profile::Profile;
use crate::input::words::Words;
use crate::support::text::quoted;

/// Each is the words for one kind of quantity.
const DIMENSIONS: [&str; 9] = [
    "length depth height width altitude elevation distance miles km cm mm precipitation rainfall",
    "mass weight kg lbs",
    "temp temperature celsius fahrenheit",
    "speed mph kph knots",
    "duration latency seconds ms",
    "price",
    "pressure",
    "humidity",
    "age",
];
/// What may follow a quantity's word and leave it the subject, as "movement" after "mass" does not.
const QUALIFIERS: &str = "min max mean avg average median low high total in per unit c f g m s ft usd eur hpa years";
/// More columns than this are a series of one quantity.
const MOST_COLUMNS: usize = 30;

/// The kind of quantity, if the name ends with a word for one, or only qualifies that word.
fn dimension(name: &Words) -> Option<usize> {
    DIMENSIONS
        .iter()
        .position(|words| name.ends_with(words))
        .or_else(|| DIMENSIONS.iter().position(|words| name.starts_with(words) && name.are_all(&[words, QUALIFIERS])))
}

/// Areas compare only in one unit, so says where two of the drawn columns seem to differ.
pub(super) fn doubt_mixed(profile: &Profile<'_>, values: &[usize], notices: &mut Notices) {
    if values.len() > MOST_COLUMNS {
        return;
    }
    let named = Vec::from_iter(values.iter().map(|&column| (column, profile.name(column))));
    let differs = |one: &Words, other: &Words| match (dimension(one), dimension(other)) {
        (Some(one), Some(other)) => one != other,
        // "Weight" is a quantity, where "Weight loss" may be a category like its neighbours.
        (Some(_), None) => one.len() == 1,
        (None, _) => false,
    };
    let pair =
        named.iter().find_map(|(one, name)| Some((*one, named.iter().find(|(_, other)| differs(name, other))?.0)));
    let Some((one, other)) = pair else { return };
    let [first, second] = [one.min(other), one.max(other)].map(|column| quoted(&profile.header.name(column)));
    let text = format!(
        "{first} and {second} seem to be in different units, so their areas do not compare; --values picks the columns to draw"
    );
    notices.add(Rank::Doubt, text).cured_by(Cure::OnlyValue(profile.header.reference(values[0])));
}
