//! Seeded random keys, after which the viewer is still sound.

use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use ratatui::layout::Position;

use super::super::commands::KEYMAP;
use super::*;
use crate::terminal::{Gesture, Mouse, Screen};
use crate::testing::{random_table, table};

#[test]
fn thousands_of_random_inputs_break_nothing_and_undo_leads_back() {
    // Without a full stop no prompt can name a file to write.
    let keys: Vec<_> = KEYMAP
        .pairs()
        .map(|(key, _)| key)
        .chain([
            "Enter",
            "Esc",
            "Esc",
            "Space",
            "Backspace",
            "東",
            "p",
            "P",
            "d",
            "d",
            "C",
            "C",
            "r",
            "v",
            ".",
            ".",
            "Backspace",
        ])
        .collect();
    let extreme = table(&[
        vec![1e-9, 0.0, 1e12],
        vec![0.0, 0.0, 0.0],
        vec![3.0, 0.0, 1e-9],
        vec![0.0, 0.0, 5.0],
    ]);
    let tables = [
        random_table(7, 5, 0.3, 1),
        random_table(12, 2, 0.4, 2),
        extreme,
        table(&[vec![2.0]]),
    ];
    let (records, _folder) = open_text(
        "day,shop,kind,n,pct\n2031-01-05,Ash,tea,1,3\n2031-01-06,Ash,pie,2,-1\n2031-02-01,Elm,tea,4,5\n2031-02-01,,pie,0,2\n",
    );
    for (mut viewer, seed) in tables.map(open).into_iter().chain([records]).zip(0..) {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let start = viewer.layout().clone();
        for _ in 0..2500 {
            let position = Position::new(random.random_range(0..90), random.random_range(0..30));
            let actions = [
                Mouse::Press,
                Mouse::Drag,
                Mouse::Drag,
                Mouse::Release,
                Mouse::Wheel(1),
                Mouse::Wheel(-1),
            ];
            match random.random_range(0..20) {
                0 => viewer.resize(position.x + 1, position.y + 1),
                1..5 => viewer.screen.handle(Gesture::Mouse(
                    *actions.choose(&mut random).unwrap(),
                    position,
                )),
                _ => viewer.screen.handle(Gesture::Key(
                    crate::terminal::Key::named(keys.choose(&mut random).unwrap()).unwrap(),
                )),
            }
            // Some inputs share a frame, as held keys do.
            if random.random_bool(0.6) {
                viewer.frame();
                viewer.layout().check().unwrap();
                assert_eq!(
                    viewer.screen.document.scene().solution.rows,
                    viewer.screen.document.view().drawn_rows()
                );
                assert_eq!(
                    *viewer.screen.document.cursor.rows,
                    viewer.screen.document.view().drawn_rows()
                );
            }
        }
        viewer.resize(80, 24);
        viewer.press("Esc Esc Esc Esc").settle();
        for _ in 0..2500 {
            viewer
                .screen
                .handle(Gesture::Key(crate::terminal::Key::Char('u')));
        }
        assert_eq!(viewer.press("u").shows("nothing to undo").layout(), &start);
    }
}

#[test]
fn no_key_needs_a_chart_while_there_is_none() {
    let keys = KEYMAP
        .pairs()
        .map(|(key, _)| key)
        .chain(["Enter", "Esc", "Space", "d", "C", "r", "s", "v", "1"]);
    let keys: Vec<_> = keys.filter(|key| !["Ctrl-C", "w"].contains(key)).collect();
    let refused = [
        "k,a,b\nx,1,2\ny,lots,3\nz,4,5\n",
        "a,b\nx,y\nz,w\n",
        "day,n\n03/04/2031,1\n04/03/2031,2\n",
    ];
    for (text, seed) in refused
        .into_iter()
        .flat_map(|text| (0..30).map(move |seed| (text, seed)))
    {
        let (mut viewer, _folder) = open_with(text, "--plain --by month");
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        assert!(!viewer.screen.document.has_chart());
        for _ in 0..40 {
            match random.random_range(0..10) {
                0 => viewer.resize(random.random_range(1..90), random.random_range(1..30)),
                1 => viewer.screen.handle(Gesture::Mouse(
                    Mouse::Press,
                    Position::new(9, random.random_range(0..24)),
                )),
                _ => {
                    viewer.press(keys.choose(&mut random).unwrap());
                }
            }
            assert_eq!(
                viewer.screen.document.has_chart(),
                viewer.layout().table().rows() > 0
            );
        }
    }
}
