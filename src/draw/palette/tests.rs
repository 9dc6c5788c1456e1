use std::collections::HashSet;

use super::*;

fn colours(names: &str) -> Vec<Rgb> {
    suited_to(&names.split('|').collect::<Vec<_>>())
        .into_iter()
        .map(|paint| paint.rgb)
        .collect()
}

fn apart(a: Rgb, b: Rgb) -> f64 {
    a.appearance().least_distance(b.appearance())
}

fn is_warm(Rgb([red, green, blue]): Rgb) -> bool {
    red > green && red > blue
}

#[test]
fn standard_colours_differ_for_every_vision_and_show_on_black_and_white() {
    let all: Vec<_> = standard().into_iter().map(|paint| paint.rgb).collect();
    for three in all.windows(3) {
        assert!(
            apart(three[0], three[1]) > 20.0 && apart(three[0], three[2]) > 10.0,
            "{three:?}"
        );
    }
    for colour in &all {
        assert!(
            colour.shows_on_any_background() && colour.appearance().chroma() > COLOURFUL,
            "{colour}"
        );
    }
    assert_eq!(
        all.into_iter()
            .map(Rgb::index)
            .collect::<HashSet<_>>()
            .len(),
        48
    );
}

#[test]
fn neighbours_in_a_ramp_differ_for_every_vision_also_in_256_colours() {
    let years = (4..70).map(|count| {
        (0..count)
            .map(|year| (1950 + year).to_string())
            .collect::<Vec<_>>()
            .join("|")
    });
    let scales = [
        "Agree|Disagree|Don't know",
        "Strongly agree|Agree|Neutral|Disagree|Strongly disagree|Don't know",
        "Strongly agree|Agree|Somewhat agree|Slightly agree|Slightly disagree|Somewhat disagree|Disagree|Strongly disagree",
    ];
    for names in years.chain(scales.map(String::from)) {
        for pair in colours(&names).windows(2) {
            let least = apart(pair[0], pair[1]).min(apart(pair[0].in_cube(), pair[1].in_cube()));
            assert!(
                least > 10.0 && !pair[1].in_cube().is_grey(),
                "{names}: {pair:?}"
            );
        }
    }
}

#[test]
fn only_other_is_grey_and_only_ordered_names_get_a_ramp() {
    let greys: Vec<_> = colours("a|b|c|d|e|f|g|h|Other|i")
        .into_iter()
        .map(Rgb::is_grey)
        .collect();
    assert_eq!(greys, Vec::from_iter((0..10).map(|index| index == 8)));
    let is_ramp = |names: &str| colours(names)[0] == Rgb::from_number(RAMP[0]);
    assert!(
        [
            "2001|2002|2003|2004",
            "<5|5-9|10-14|15+|Refused",
            "Jan|Feb|Mar|Apr"
        ]
        .into_iter()
        .all(is_ramp)
    );
    assert!(
        !["200|301|404|500", "c1|c2|c3|c4", "oats|rye|hops|flax"]
            .into_iter()
            .any(is_ramp)
    );
}

#[test]
fn errors_and_disagreement_are_warm_wherever_they_stand() {
    for (names, warm) in [
        ("INFO|DEBUG|ERROR|WARN|FATAL", "..www"),
        ("200|301|500|404|502|503|304|-", "..wwww.."),
        ("5xx|2xx", "w."),
        ("INFO|AUDIT|ERROR", "..w"),
        ("200|-|500|404|(blank)", "..ww."),
        ("oats|rye|error|hops|flax", ".wwww"),
        ("Disagree|Strongly agree|Strongly disagree|Agree", "w.w."),
    ] {
        let seen: String = colours(names)
            .into_iter()
            .map(|colour| if is_warm(colour) { 'w' } else { '.' })
            .collect();
        assert_eq!(seen, warm, "{names}");
    }
}
