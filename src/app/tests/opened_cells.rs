//! Asking a chart its next question, and coming back.

use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::*;

/// Eight hours of requests. From 09:20 to 09:30 one path fails.
fn access_log() -> String {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let line = |second: usize| {
        let hour = 8 + second / 3600;
        let minute = second / 60 % 60;
        let path = *["/", "/cart", "/pay", "/search"]
            .choose(&mut random)
            .unwrap();
        let fails =
            hour == 9 && (20..30).contains(&minute) && path == "/pay" || random.random_bool(0.002);
        let status = if fails { 500 } else { 200 };
        let client = random.random_range(1..40);
        format!(
            "10.0.0.{client} - - [14/Mar/2031:{hour:02}:{minute:02}:{:02} +0000] \"GET {path} HTTP/1.1\" {status} 512\n",
            second % 60
        )
    };
    (0..8 * 3600).step_by(5).map(line).collect()
}

impl Viewer {
    fn select(&mut self, row: &str, stream: &str) -> &mut Self {
        let view = self.screen.document.view().clone();
        let cursor = &mut self.screen.document.cursor;
        cursor.row = cursor
            .rows
            .iter()
            .position(|&other| view.row_labels().get(other) == row)
            .unwrap();
        cursor.stream = cursor
            .streams
            .iter()
            .position(|&other| view.stream_labels().get(other) == stream)
            .unwrap();
        self
    }

    fn total(&self) -> f64 {
        self.screen.document.view().source().total()
    }

    /// The number of the menu's entry with these words.
    fn entry(&self, words: &str) -> Option<String> {
        let text = self.text();
        text.lines().find_map(|line| {
            Some(
                line.split_once(&format!(" {words}"))?
                    .0
                    .chars()
                    .last()?
                    .to_string(),
            )
        })
    }
}

/// All but the lines that tell of the last key.
fn chart(viewer: &Viewer) -> Vec<String> {
    viewer.text().lines().take(21).map(String::from).collect()
}

#[test]
fn an_outage_leads_to_its_lines_in_ten_keys_and_back() {
    let log = access_log();
    let (mut viewer, folder) = open_text(&log);
    viewer
        .shows("Records by hour and status · chart 1 of")
        .shows("J/K move  +/- height  s solver")
        .shows("? help");
    let first = chart(viewer.press("j l"));
    viewer
        .press(".")
        .shows("1 break it down by path")
        .change("Enter");
    viewer.shows("Records by 5min and path › 2031-03-14 09:00-10:00 › status = 500");
    // What opens has its largest cell selected.
    viewer
        .shows("· /pay: ")
        .press(". Up Enter")
        .settle()
        .shows("Records of 2031-03-14 09:2");
    let shown: Vec<_> = viewer
        .text()
        .lines()
        .filter_map(|line| line.trim().split_once(' '))
        .filter_map(|(number, text)| Some((number.parse::<usize>().ok()?, text.to_owned())))
        .collect();
    assert!(shown.len() > 5);
    for (number, text) in &shown {
        assert!(
            log.lines()
                .nth(number - 1)
                .unwrap()
                .starts_with(text.trim_end_matches('…'))
                && text.contains("/pay HTTP/1.1\" 500"),
            "{text}"
        );
    }
    let path = folder.path().join("failures.log");
    viewer
        .press("w")
        .type_in(path.to_str().unwrap())
        .press("Enter")
        .settle()
        .shows("wrote");
    let written = std::fs::read_to_string(path).unwrap();
    assert!(
        written.lines().count() >= shown.len() && written.lines().all(|line| log.contains(line))
    );
    viewer
        .press("l")
        .lacks("10.0.0.")
        .press("/")
        .type_in("zebra")
        .press("Enter")
        .settle()
        .shows("no later record");
    assert_eq!(chart(viewer.change("q Backspace")), first);
    viewer
        .change("u")
        .shows("Records by 5min")
        .change("Backspace Backspace")
        .shows("nothing is open");
}

#[test]
fn a_ledger_opens_into_its_payees_and_their_lines() {
    let record = |n: usize| {
        let (kind, payee) = [
            ("Food", "Market"),
            ("Food", "Baker"),
            ("Rent", "Landlord"),
            ("Fun", "Cinema"),
            ("Food", "Market"),
        ][n * n % 7 % 5];
        format!(
            "2031-{:02}-{:02},{kind},{payee},{}.50\n",
            1 + n / 20,
            1 + n * 11 % 28,
            3 + n * 7 % 40
        )
    };
    let (mut viewer, _folder) = open_text(&format!(
        "date,category,payee,amount\n{}",
        (0..160).map(record).collect::<String>()
    ));
    let first = chart(viewer.shows("Amount by month and category").press("j J"));
    let cell = viewer.screen.document.view().source().value(1, 0);
    assert_eq!(
        viewer
            .change(". 1")
            .shows("Amount by day and payee")
            .total(),
        cell
    );
    viewer
        .press(". Up Enter")
        .settle()
        .shows("2031-02-")
        .shows(",Food,");
    assert_eq!(chart(viewer.change("Esc Backspace")), first);
}

#[test]
fn du_opens_folder_by_folder() {
    let (mut viewer, _folder) =
        open_text("10\t./a/x/deep\n30\t./a/x\n20\t./a/y\n54\t./a\n8\t./b\n70\t.\n");
    let first = chart(&viewer);
    assert_eq!(
        viewer.change("z").shows("in ./a").rows(),
        "./a/x ./a/y ./a/ (own files)"
    );
    assert_eq!(viewer.change("z").total(), 30.0);
    viewer
        .change("G z")
        .shows("nothing is listed in it")
        .press(". Up Enter")
        .settle()
        .shows("1 10    ./a/x/deep");
    assert_eq!(chart(viewer.change("q Backspace Backspace")), first);
}

#[test]
fn an_opened_cells_parts_add_up_to_it_and_its_records_are_those_that_were_added() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(5);
    let mut record = |_| {
        let shop = ["Ash", "01", "1", "a, b", ""].choose(&mut random).unwrap();
        let kind = ["tea", "pie", "jam", "ale"].choose(&mut random).unwrap();
        let month = random.random_range(1..4);
        let day = random.random_range(1..29);
        let hour = random.random_range(0..24);
        format!(
            "2031-{month:02}-{day:02} {hour:02}:30,\"{shop}\",{kind},t{},{}\n",
            random.random_range(0..3),
            random.random_range(1..999)
        )
    };
    let text = format!(
        "when,shop,kind,till,n\n{}",
        (0..300).map(&mut record).collect::<String>()
    );
    for arguments in [
        "--rows when --by month --columns shop",
        "--rows when --by week --columns kind --top 2",
        "--rows shop --columns kind --top-rows 2 --merge Sweet=pie,jam",
        "--rows when --by month --columns kind --transpose --where n>100",
    ] {
        let (mut viewer, folder) = open_with(&text, &format!("{arguments} --values n"));
        let table = viewer.screen.document.view().source().clone();
        for round in 0..5 {
            let (row, stream) = if round == 0 {
                (table.rows() - 1, table.columns() - 1)
            } else {
                (
                    random.random_range(0..table.rows()),
                    random.random_range(0..table.columns()),
                )
            };
            let value = table.value(row, stream);
            let case = format!("{arguments}: {row}, {stream}");
            if value == 0.0 {
                continue;
            }
            viewer
                .select(table.row_label(row), table.column_label(stream))
                .press(".");
            assert_eq!(viewer.change("1").total(), value, "{case}");
            let only = viewer.change("Backspace .").entry("keep only").unwrap();
            assert_eq!(
                viewer.change(&only).total(),
                table.row_sums()[row],
                "{case}"
            );
            let without = viewer.change("Backspace .").entry("leave out").unwrap();
            assert_eq!(
                viewer.change(&without).total(),
                table.total() - table.row_sums()[row],
                "{case}"
            );
            let path = folder.path().join(format!("{round}.csv"));
            viewer
                .change("Backspace . Up Enter w")
                .type_in(path.to_str().unwrap())
                .change("Enter q");
            let written = std::fs::read_to_string(path).unwrap();
            let values = written
                .lines()
                .skip(1)
                .inspect(|line| assert!(text.contains(line)))
                .map(|line| line.rsplit(',').next().unwrap().parse::<f64>().unwrap());
            assert_eq!(values.sum::<f64>(), value, "{case}");
        }
    }
}

#[test]
fn z_opens_a_period_and_other() {
    let (mut viewer, _folder) = open_with(
        &access_log(),
        "--rows time --by hour --columns path --top 2",
    );
    let table = viewer.screen.document.view().source().clone();
    assert_eq!(
        (
            viewer.change("z").shows("by 5min").total(),
            viewer.layout().table().rows()
        ),
        (table.row_sums()[0], 12)
    );
    assert_eq!(
        (
            viewer.change("Backspace l l z").lacks("Other").total(),
            viewer.layout().table().columns()
        ),
        (table.column_sum(2), 2)
    );
}

#[test]
fn a_saved_view_says_that_it_has_no_records() {
    cafes()
        .shows("Values by Café")
        .press(".")
        .shows("no records to open");
}

#[test]
fn a_colon_finds_any_command_by_its_words_and_runs_it() {
    cafes()
        .press(":")
        .type_in("mov row do")
        .shows("J         move the row down")
        .press("Enter")
        .shows("31.5% → 42.5%");
    cafes()
        .press(":")
        .type_in("zebra")
        .shows("no command")
        .press("Enter")
        .lacks("Commands");
    let named: Vec<_> = crate::app::commands::KEYMAP
        .each()
        .map(|(_, command, _)| command)
        .collect();
    assert!(
        crate::app::commands::KEYMAP
            .pairs()
            .all(|(_, command)| named.contains(&command))
    );
}
