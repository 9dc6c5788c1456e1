//! Answer scales, such as "strongly agree" to "strongly disagree", known by their English words.

/// Words that are one side of a scale, with how far out they stand alone.
const POLES: [(&str, i8); 7] = [
    ("excellent always", 8),
    ("often frequently", 5),
    (
        "agree approve support favor favour good better positive easy satisfied likely",
        4,
    ),
    (
        "neither neutral undecided same fair average sometimes mixed",
        0,
    ),
    (
        "disagree disapprove oppose bad poor worse negative difficult hard",
        -4,
    ),
    ("rarely seldom", -5),
    ("never terrible awful", -8),
];
const DEGREES: [(&str, i8); 5] = [
    ("extremely completely totally entirely", 7),
    ("strongly very much highly definitely lot", 6),
    ("mostly fairly quite rather moderately pretty", 3),
    ("somewhat tend probably partly too so", 2),
    ("slightly little bit", 1),
];
/// The answers of ready-made scales whose words do not tell their places.
const PHRASES: [(&str, i8); 13] = [
    ("definitely not", -6),
    ("a great deal", 8),
    ("a lot", 5),
    ("a moderate amount", 0),
    ("a little", -4),
    ("none at all", -8),
    ("usually", 6),
    ("most of the time", 6),
    ("about half the time", 1),
    ("definitely yes", 6),
    ("probably yes", 2),
    ("might or might not", 0),
    ("probably not", -2),
];
const FILLERS: &str = "i a to at all the about not";
const NO_ANSWERS: [&str; 13] = [
    "dont know",
    "do not know",
    "dk",
    "no opinion",
    "not sure",
    "unsure",
    "refused",
    "no answer",
    "n a",
    "not applicable",
    "prefer not",
    "cant say",
    "unknown",
];
const MOST_ANSWERS: usize = 14;

fn words(name: &str) -> Vec<String> {
    let name = name.to_lowercase().replace(['\'', '’'], "");
    name.split(|letter: char| !letter.is_alphabetic())
        .filter(|word| !word.is_empty())
        .map(String::from)
        .collect()
}

fn look_up(table: &[(&str, i8)], word: &str) -> Option<i8> {
    table
        .iter()
        .find(|(words, _)| words.split(' ').any(|known| known == word))
        .map(|&(_, strength)| strength)
}

/// Returns whether the name stands beside a scale and not on it, as "don't know" does.
pub(crate) fn is_no_answer(name: &str) -> bool {
    let phrase = words(name).join(" ") + " ";
    ["", "(blank)", "NA", super::OTHER].contains(&name)
        || NO_ANSWERS.iter().any(|known| {
            phrase
                .strip_prefix(known)
                .is_some_and(|rest| rest.starts_with(' '))
        })
}

/// Returns the one word of an answer that is no degree or filler.
fn head(words: &[String]) -> Option<&str> {
    let is_head = |word: &&String| {
        look_up(&DEGREES, word).is_none() && !FILLERS.split(' ').any(|known| known == *word)
    };
    let mut heads = words.iter().filter(is_head);
    heads
        .next()
        .filter(|first| *first == "neither" || heads.next().is_none())
        .map(String::as_str)
}

/// Returns an answer's place on the scale. `heads` are those of all the answers. A word that is not
/// listed counts if others grade or negate it.
fn place(words: &[String], heads: &[&str]) -> Option<i8> {
    let phrase = words.join(" ");
    if let Some(&(_, place)) = PHRASES.iter().find(|(known, _)| *known == phrase) {
        return Some(place);
    }
    let head = head(words)?;
    let has = |word: &str| words.iter().any(|own| own == word);
    let negates = |word: &str, other: &str| {
        ["un", "dis", "in"]
            .iter()
            .any(|not| word.strip_prefix(not) == Some(other))
    };
    let is_graded = heads.iter().filter(|&&other| other == head).count() > 1;
    let pole = look_up(&POLES, head)
        .or(heads.iter().any(|other| negates(head, other)).then_some(-4))
        .or((is_graded || heads.iter().any(|other| negates(other, head))).then_some(4))?;
    let degree = words.iter().find_map(|word| look_up(&DEGREES, word));
    Some(match (has("not"), degree) {
        (true, _) if has("all") => -7 * pole.signum(),
        (true, Some(_)) => -2 * pole.signum(),
        (true, None) => -pole,
        (false, degree) => degree.map_or(pole, |degree| degree * pole.signum()),
    })
}

/// Returns each name's place, if the names are a scale: above zero for agreeing, and `None` for no
/// answer.
pub(crate) fn places<'a>(names: impl Iterator<Item = &'a str>) -> Option<Vec<Option<i8>>> {
    let answers: Vec<_> = names
        .take(MOST_ANSWERS + 1)
        .map(|name| (!is_no_answer(name)).then(|| words(name)))
        .collect();
    let heads: Vec<_> = answers
        .iter()
        .flatten()
        .filter_map(|words| head(words))
        .collect();
    let place = |answer: &Option<Vec<String>>| {
        answer
            .as_ref()
            .map_or(Some(None), |words| place(words, &heads).map(Some))
    };
    let places: Vec<Option<i8>> = answers.iter().map(place).collect::<Option<_>>()?;
    let has_side = |sign: i8| places.iter().flatten().any(|place| place.signum() == sign);
    (places.len() <= MOST_ANSWERS && has_side(1) && has_side(-1)).then_some(places)
}

/// Returns the indices from agreeing to disagreeing, with no answer last, if the names are a scale
/// that is out of order.
pub(crate) fn order<'a>(names: impl Iterator<Item = &'a str>) -> Option<Vec<usize>> {
    let places = places(names)?;
    let mut order: Vec<_> = (0..places.len()).collect();
    order.sort_by_key(|&index| std::cmp::Reverse(places[index]));
    let on_scale = || places.iter().flatten();
    (!on_scale().is_sorted() && !on_scale().rev().is_sorted()).then_some(order)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_shuffled_scale_is_put_in_order_and_other_names_are_no_scale() {
        for scale in [
            "Strongly agree|Agree|Neither agree nor disagree|Disagree|Strongly disagree|Don’t know",
            "5 - Very satisfied|4 - Somewhat satisfied|2 - Somewhat dissatisfied|1 - Very \
             dissatisfied",
            "Very brave|Somewhat brave|Not very brave|Not at all brave|No answer",
            "Excellent|Very good|Good|Fair|Poor",
            "Always|Often|Sometimes|Rarely|Never|N/A",
        ] {
            let wanted: Vec<_> = scale.split('|').collect();
            let mut names: Vec<_> = scale.split('|').collect();
            assert_eq!(super::order(names.iter().copied()), None, "{scale}");
            names.swap(0, 2);
            let order = super::order(names.iter().copied()).unwrap();
            assert_eq!(
                Vec::from_iter(order.iter().map(|&index| names[index])),
                wanted
            );
        }
        for names in [
            "Oats|Rye|Hops",
            "Good Hope|Bad Ischl",
            "Agree|Strongly agree",
            "team 1|team 2|team 3",
        ] {
            assert_eq!(super::places(names.split('|')), None, "{names}");
        }
    }
}
