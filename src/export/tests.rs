use proptest::prelude::*;

use super::{Format, saved, write_file};
use crate::draw::{Depth, Theme};
use crate::solve::control::Control;
use crate::testing::{extreme_tables, seeded};
use crate::view::{Notes, RowHeights, Scene, View};
use crate::{Solver, Table, read};

fn scene(view: &View) -> Scene {
    view.request()
        .unwrap()
        .solve(crate::solve::options::Orders::FILE, &Control::default())
        .unwrap()
}

fn written(format: Format, scene: &Scene, smooth: bool) -> String {
    let mut bytes = Vec::new();
    let look = crate::draw::Look {
        smooth,
        ..Default::default()
    };
    let page = super::Page::of(
        &scene.view,
        None,
        look,
        &Theme::new(Depth::Truecolor, Vec::new()),
    );
    format
        .write(
            &mut bytes,
            scene,
            &super::Page {
                title: Some("<b>&".into()),
                ..page
            },
        )
        .unwrap();
    String::from_utf8(bytes).unwrap()
}

fn labels_table() -> Table {
    read(
        &include_bytes!("../../tests/data/messy/labels.csv")[..],
        &Default::default(),
    )
    .unwrap()
    .table
}

fn assert_round_trips(view: &View) {
    let before = scene(view);
    let after = saved::read(written(Format::Json, &before, false).as_bytes()).unwrap();
    assert!(after.view.is_arranged_as(view) && after.view.notes == view.notes);
    assert_eq!(
        (after.view.source(), after.measures, &after.solution),
        (view.source(), before.measures, &before.solution)
    );
    assert_eq!(
        written(Format::Json, &after, false),
        written(Format::Json, &before, false)
    );

    let [rows, streams] =
        [&view.rows, &view.streams].map(|axis| axis.order.iter().copied().collect::<Vec<_>>());
    let read_back = read(
        written(Format::Csv, &before, false).as_bytes(),
        &Default::default(),
    )
    .unwrap()
    .table;
    assert!(view.settings.shares || read_back == view.source().select(&rows, &streams));
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn any_arrangement_survives_json_and_csv(
        table in extreme_tables(6, 5),
        solver in 0..7_usize,
        picks in any::<[usize; 3]>(), transposed: bool,
    ) {
        let mut view = View::new(table);
        view.settings.solver = Solver::ALL[solver];
        view.streams
            .hidden
            .insert(picks[0] % view.source().columns());
        view.rows.move_to(0, picks[1] % view.source().rows());
        view.streams.move_to(0, picks[2] % view.source().columns());
        view.rows.heights = RowHeights::Explicit(
            (1..=view.source().rows())
                .map(|row| row as f64 / 3.0)
                .collect(),
        );
        if transposed {
            view.transpose();
        }
        if view.drawn_rows().is_empty() {
            view.show_all();
        }
        if picks[0] % 2 == 0 {
            view.settings.shares = picks[1] % 2 == 0;
            let (title, caption) = (Some("A \"title\"".into()), Some("Source".into()));
            let [highlight, highlight_if_turned] = ["c0", "r0"].map(|name| [name.into()].into());
            view.notes = Notes {
                heading: Vec::new(),
                title,
                caption,
                highlight,
                highlight_if_turned,
            }
            .into();
        }
        assert_round_trips(&view);
    }
}

#[test]
fn awkward_labels_survive_and_stay_text() {
    assert_round_trips(&View::new(labels_table()));
    let labels = [
        "=1+1", "'=quoted", "-5", "+x", "# hash", "it's", "'plain", "a,\"b\"",
    ];
    let view =
        View::new(Table::new(["@a", "b"], labels.map(|label| (label, [1.125, 0.0]))).unwrap());
    assert_round_trips(&view);
    let text = written(Format::Csv, &scene(&view), false);
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .from_reader(text.as_bytes());
    assert!(reader.records().all(|record| {
        record
            .unwrap()
            .iter()
            .all(|field| !field.starts_with(['=', '+', '-', '@']))
    }));
}

#[test]
fn svg_is_well_formed_with_a_tooltip_for_each_cell() {
    for smooth in [false, true] {
        let svg = written(Format::Svg, &scene(&View::new(labels_table())), smooth);
        let document = roxmltree::Document::parse(&svg).unwrap();
        let titles: Vec<&str> = document
            .descendants()
            .filter(|node| node.has_tag_name("title"))
            .filter_map(|node| node.text())
            .collect();
        assert_eq!((titles.len(), titles[0]), (12, "two lines ę, <b>&\"a\": 1"));
        assert!(
            !document.descendants().any(|node| node.has_tag_name("b")) && !svg.contains('\x1b')
        );
    }
}

#[test]
fn damaged_and_newer_views_are_refused() {
    let json = written(Format::Json, &scene(&View::new(labels_table())), false);
    for (text, message) in [
        (json[..json.len() / 2].to_owned(), "damaged"),
        (
            json.replace("\"version\": 1", "\"version\": 5")
                .replace("rows", "stripes"),
            "version 5, newer",
        ),
        (
            json.replace("\"order\":[0,1,2,3]", "\"order\":[0,1,2,9]"),
            "do not fit",
        ),
        (json.replace("\"hidden\":[]", "\"hidden\":[1]"), "damaged"),
        (
            json.replacen("\"value\":1.0", "\"value\":-1.0", 1),
            "neither 0",
        ),
        (json.replacen("\"value\":1.0", "\"value\":0.5", 1), "area"),
        (
            json.replacen("\"height\":1.0", "\"height\":0", 1),
            "damaged",
        ),
        ("{\"a\": 1}".to_owned(), "no saved view"),
    ] {
        let error = saved::read(text.as_bytes()).err().unwrap();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn a_failed_write_leaves_the_old_file_and_no_litter() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("table.csv");
    write_file(&path, None, |out| out.write_all(b"old"), || {}).unwrap();
    let full_disk = write_file(
        &path,
        None,
        |out| {
            out.write_all(&[0; 100_000])
                .and(Err(std::io::ErrorKind::StorageFull.into()))
        },
        || {},
    );
    assert_eq!(
        full_disk.unwrap_err().kind(),
        std::io::ErrorKind::StorageFull
    );
    assert_eq!(
        (
            std::fs::read(&path).unwrap(),
            std::fs::read_dir(folder.path()).unwrap().count()
        ),
        (b"old".to_vec(), 1)
    );
    assert!(
        write_file(
            &folder.path().join("missing/table.csv"),
            None,
            |_| Ok(()),
            || {}
        )
        .unwrap_err()
        .to_string()
        .contains("folder")
    );
}

#[test]
fn an_endless_saved_view_is_refused() {
    use std::io::{Read, repeat};
    for (start, byte) in [
        (r#"{"version":1,"columns":[""#, b'a'),
        (r#"{"version":1,"more":"#, b'['),
        (r#"{"version":1,"#, b' '),
    ] {
        assert!(
            saved::read(start.as_bytes().chain(repeat(byte)))
                .err()
                .unwrap()
                .contains("limit")
        );
    }
    let list = format!(r#"{{"version":1,"more":[{}"#, "1,".repeat(10_100_000));
    assert!(
        saved::read(list.as_bytes())
            .err()
            .unwrap()
            .contains("items in one list")
    );
}

#[test]
fn nothing_has_a_name_while_the_contents_are_being_made() {
    let folder = tempfile::tempdir().unwrap();
    let names = || std::fs::read_dir(folder.path()).unwrap().count();
    write_file(
        &folder.path().join("new"),
        None,
        |out| write!(out, "{}", names()),
        || {},
    )
    .unwrap();
    assert_eq!(
        std::fs::read_to_string(folder.path().join("new")).unwrap(),
        "0"
    );
}
