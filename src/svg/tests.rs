use proptest::prelude::*;

use super::text::Font;
use crate::draw::{Depth, Look, Theme};
use crate::svg::Page;
use crate::testing::{random_table, seeded};
use crate::view::View;
use crate::{Heights, Options, Table, solve};

fn figure(table: &Table, heights: Heights, size: Option<(u16, u16)>) -> String {
    let layout = solve(
        table,
        &Options {
            heights,
            ..Options::default()
        },
    )
    .unwrap()
    .layout;
    let look = Look {
        values: true,
        ..Look::default()
    };
    let theme = Theme::new(Depth::Truecolor, Vec::new());
    let page = Page {
        size,
        caption: Some("Source: <i>a & b</i> ".repeat(9)),
        ..Page::of(&View::new(table.clone()), None, look, &theme)
    };
    let mut svg = Vec::new();
    super::write(
        &mut svg,
        super::Content {
            layout: &layout,
            hues: &(0..table.columns()).collect::<Vec<_>>(),
            dividers: &[],
            measures: None,
            unscaled: None,
        },
        &page,
    )
    .unwrap();
    String::from_utf8(svg).unwrap()
}

fn texts(svg: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(svg).unwrap();
    let whole = |node: roxmltree::Node| {
        node.descendants()
            .filter(|part| part.is_text())
            .filter_map(|part| part.text())
            .collect()
    };
    document
        .descendants()
        .filter(|node| node.has_tag_name("text"))
        .map(whole)
        .collect()
}

/// The page, and then each line of text: left, top, right and bottom.
fn boxes(svg: &str) -> Vec<[f64; 4]> {
    let document = roxmltree::Document::parse(svg).unwrap();
    let page = document
        .root_element()
        .attribute("viewBox")
        .unwrap()
        .split(' ')
        .map(|number| number.parse().unwrap());
    let lines = document
        .descendants()
        .filter(|node| node.has_tag_name("text") || node.has_tag_name("tspan"));
    let line = |node: roxmltree::Node| {
        let own = |name: &str| {
            node.attribute(name)
                .or(node.parent().unwrap().attribute(name))
        };
        let [x, y, size] =
            ["x", "y", "font-size"].map(|name| own(name).unwrap().parse::<f64>().unwrap());
        let width = Font {
            size,
            is_bold: own("font-weight").is_some(),
        }
        .width(node.text().unwrap_or("").trim_end());
        let left = x - width
            * match own("text-anchor") {
                Some("end") => 1.0,
                Some("middle") => 0.5,
                _ => 0.0,
            };
        [left, y - 0.9 * size, left + width, y + 0.25 * size]
    };
    std::iter::once(Vec::from_iter(page).try_into().unwrap())
        .chain(lines.map(line))
        .collect()
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn every_label_is_whole_and_no_text_overlaps_or_leaves_the_page(
        names in prop::collection::vec("[A-Wa-z<&東][A-Wa-z<& 東]{0,70}", 6..70),
        streams in 1..6_usize,
        heights in prop::sample::select(vec![Heights::Uniform, Heights::Proportional]),
        size in prop::sample::select(vec![None, Some((300, 200)), Some((900, 500))]), seed: u64,
    ) {
        let values = random_table(names.len(), streams, 0.0, seed);
        let row = |row: usize| {
            Vec::from_iter(
                values
                    .row(row)
                    .map(|value| value * (1 + row % 7).pow(3) as f64),
            )
        };
        let table = Table::new(&names[..streams], names.iter().zip((0..).map(row))).unwrap();
        let svg = figure(&table, heights, size);
        let (texts, boxes) = (texts(&svg), boxes(&svg));
        prop_assert!(names.iter().all(|name| texts.contains(name)));
        for (index, a) in boxes.iter().enumerate().skip(1) {
            prop_assert!(
                a[0] >= 0.0 && a[1] >= 0.0 && a[2] <= boxes[0][2] && a[3] <= boxes[0][3],
                "{a:?}"
            );
            let meets = |b: &&[f64; 4]| a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
            prop_assert_eq!(boxes[1..index].iter().find(meets), None, "{:?}", a);
        }
        if let Some((width, height)) = size {
            let size = format!(r#"width="{width}" height="{height}""#);
            prop_assert!(svg.contains(&size));
        }
    }
}

#[test]
fn only_a_dense_time_axis_is_thinned() {
    let labels = |label: &dyn Fn(usize) -> String| {
        let table = Table::new(["a"], (0..200).map(|row| (label(row), [7.0]))).unwrap();
        let texts = texts(&figure(&table, Heights::Uniform, None));
        (0..200).filter(|&row| texts.contains(&label(row))).count()
    };
    assert_eq!(labels(&|row| format!("shop {row}")), 200);
    assert!((10..40).contains(&labels(&|row| (1820 + row).to_string())));
}

#[test]
fn the_key_has_the_area_of_its_round_value() {
    let svg = figure(
        &Table::new(["a", "b"], [("r", [37_000.0, 1234.0])]).unwrap(),
        Heights::Uniform,
        None,
    );
    let document = roxmltree::Document::parse(&svg).unwrap();
    let texts = texts(&svg);
    let cell = document
        .descendants()
        .find(|node| node.text() == Some("r, a: 37,000"))
        .unwrap()
        .parent()
        .unwrap();
    let area: f64 = ["width", "height"]
        .map(|name| cell.attribute(name).unwrap().parse::<f64>().unwrap())
        .iter()
        .product();
    let key = document
        .descendants()
        .find(|node| node.attribute("fill") == Some("none"))
        .unwrap();
    let side: f64 = key
        .attribute("d")
        .unwrap()
        .split(['h', 'v'])
        .nth(1)
        .unwrap()
        .parse()
        .unwrap();
    assert!(
        texts.contains(&"= 20".into()) && (side * side / area * 37_000.0 / 20.0 - 1.0).abs() < 0.01,
        "{texts:?}"
    );
    assert!(texts.contains(&"37,000".into()) && !svg.contains("excess"));
}

fn written(view: &View, look: Look) -> String {
    let scene = view
        .request()
        .unwrap()
        .solve(Default::default(), &Default::default())
        .unwrap();
    let page = Page::of(view, None, look, &Theme::new(Depth::Truecolor, Vec::new()));
    let mut svg = Vec::new();
    crate::export::Format::Svg
        .write(&mut svg, &scene, &page)
        .unwrap();
    String::from_utf8(svg).unwrap()
}

#[test]
fn a_figure_of_many_rows_stays_within_what_converters_take() {
    for rows in [1500, 1990] {
        assert!(
            boxes(&figure(
                &random_table(rows, 2, 0.0, 1),
                Heights::Proportional,
                None
            ))[0][3]
                < 32_767.0
        );
    }
}

#[test]
fn thin_rows_are_painted_as_one_shape_for_each_stream() {
    let svg = figure(&random_table(3000, 3, 0.0, 1), Heights::Uniform, None);
    let document = roxmltree::Document::parse(&svg).unwrap();
    let is_whole_stream = |node: &roxmltree::Node| {
        node.attribute("d")
            .is_some_and(|shape| shape.matches('M').count() == 3000)
    };
    assert_eq!(document.descendants().filter(is_whole_stream).count(), 3);
    assert_eq!(svg.matches(r#"fill-opacity="0""#).count(), 9000);
}

#[test]
fn stripes_are_drawn_and_a_small_highlighted_stream_is_named() {
    let mut values = vec![100.0; 300];
    values[33] = 0.1;
    let mut view = View::new(crate::testing::table(&[values.clone(), values]));
    assert!(!texts(&written(&view, Look::default())).contains(&"c33".into()));
    std::sync::Arc::make_mut(&mut view.notes)
        .highlight
        .insert("c33".into());
    assert!(texts(&written(&view, Look::default())).contains(&"c33".into()));
    let has_stripes = |stripes: bool| {
        written(
            &view,
            Look {
                stripes,
                ..Look::default()
            },
        )
        .contains(r#"fill-opacity="0.1""#)
    };
    assert_eq!([true, false].map(has_stripes), [true, false]);
}
