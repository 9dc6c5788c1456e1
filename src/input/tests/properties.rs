use proptest::prelude::*;

use super::{load, summary};
use crate::input::read_watched;
use crate::testing::seeded;
use crate::{ReadOptions, Table, read};

#[derive(Debug, Clone)]
struct Style {
    delimiter: u8,
    line_ending: &'static str,
    decimal_comma: bool,
    separator: &'static str,
    unit: &'static str,
    quote_all: bool,
    utf16: bool,
    title: bool,
}

impl Style {
    fn number(&self, cents: u64) -> String {
        let digits = (cents / 100).to_string().into_bytes();
        let groups: Vec<&str> = digits
            .rchunks(3)
            .rev()
            .map(|group| str::from_utf8(group).unwrap())
            .collect();
        let text = format!(
            "{}.{:02}{}",
            groups.join(self.separator),
            cents % 100,
            self.unit
        );
        if self.decimal_comma {
            text.replace(',', "_").replace('.', ",").replace('_', ".")
        } else {
            text
        }
    }

    fn write(&self, rows: &[Vec<String>]) -> Vec<u8> {
        let quotes = if self.quote_all {
            csv::QuoteStyle::Always
        } else {
            csv::QuoteStyle::Necessary
        };
        let mut writer = csv::WriterBuilder::new()
            .delimiter(self.delimiter)
            .quote_style(quotes)
            .from_writer(Vec::new());
        for row in rows {
            writer.write_record(row).unwrap();
        }
        let title = if self.title { "A title\n\n" } else { "" };
        let text = format!(
            "{title}{}",
            String::from_utf8(writer.into_inner().unwrap()).unwrap()
        )
        .replace('\n', self.line_ending);
        if self.utf16 {
            format!("\u{feff}{text}")
                .encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect()
        } else {
            text.into_bytes()
        }
    }
}

prop_compose! {
    fn styles()(
        delimiter in prop::sample::select(&b",;\t|"[..]),
        line_ending in prop::sample::select(&["\n", "\r\n", "\r"][..]),
        separator in prop::sample::select(&["", ",", " ", "'", "\u{202f}"][..]),
        unit in prop::sample::select(&["", "%", " €"][..]),
        [decimal_comma, quote_all, utf16, title] in any::<[bool; 4]>(),
    ) -> Style {
        Style { delimiter, line_ending, decimal_comma, separator, unit, quote_all, utf16, title }
    }
}

const LABEL: &str = "[G-M][a-zé東 ,;\"\n]{0,6}q";

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn random_tables_in_random_dialects_read_back(
        style in styles(),
        names in prop::collection::vec(LABEL, 1..6),
        rows in prop::collection::vec((LABEL, prop::collection::vec(1..200_000_000_u64, 5)), 1..8),
    ) {
        let written = rows.iter().map(|(label, cents)| {
            [
                vec![label.clone()],
                cents[..names.len()]
                    .iter()
                    .map(|&cents| style.number(cents))
                    .collect(),
            ]
            .concat()
        });
        let file = style.write(&Vec::from_iter(
            std::iter::once([vec!["name".into()], names.clone()].concat()).chain(written),
        ));
        let values = rows.iter().map(|(label, cents)| {
            (
                label,
                Vec::from_iter(
                    cents[..names.len()]
                        .iter()
                        .map(|&cents| cents as f64 / 100.0),
                ),
            )
        });
        prop_assert_eq!(
            summary(&load(file, &ReadOptions::default()).table),
            summary(&Table::new(&names, values).unwrap())
        );
    }

    #[test]
    fn no_bytes_cause_a_panic(
        bytes in prop_oneof![any::<Vec<u8>>(), "[0-9a,;|\t \"\n\r.#é$e-]{0,80}".prop_map(String::into_bytes)], no_header: bool,
    ) {
        match read(
            &bytes[..],
            &ReadOptions {
                no_header,
                ..ReadOptions::default()
            },
        ) {
            Ok(loaded) => prop_assert_eq!(
                crate::solve(&loaded.table, &Default::default())
                    .unwrap()
                    .layout
                    .check(),
                Ok(())
            ),
            Err(error) => prop_assert!(!error.to_string().contains(char::is_control)),
        }
    }
}

/// What a publisher may add to a clean table.
#[derive(Debug, Clone)]
struct Additions {
    index: bool,
    keys: [bool; 4],
    total_row: Option<(usize, &'static str)>,
    total_column: bool,
    title: bool,
    band: bool,
    units: bool,
}

prop_compose! {
    fn additions()(
        [index, total_column, title, band, units] in any::<[bool; 5]>(),
        keys in any::<[bool; 4]>(),
        total_row in prop::option::of((0..9_usize, prop::sample::select(&["Total", "Everywhere"][..]))),
    ) -> Additions {
        Additions { index, keys, total_row, total_column, title, band, units }
    }
}

impl Additions {
    fn write(&self, table: &Table) -> String {
        let mut rows: Vec<_> = (0..table.rows())
            .map(|row| (table.row_label(row), Vec::from_iter(table.row(row))))
            .collect();
        if let Some((place, name)) = self.total_row {
            rows.insert(
                place.min(rows.len()),
                (
                    name,
                    (0..table.columns())
                        .map(|column| table.column_sum(column))
                        .collect(),
                ),
            );
        }
        let line =
            |index: String, label: &str, keys: [String; 4], values: Vec<String>, total: String| {
                let keys = keys
                    .into_iter()
                    .zip(self.keys)
                    .filter(|(_, is_used)| *is_used)
                    .map(|(key, _)| key);
                let cells = self
                    .index
                    .then_some(index)
                    .into_iter()
                    .chain([label.into()])
                    .chain(keys)
                    .chain(values);
                cells
                    .chain(self.total_column.then_some(total))
                    .collect::<Vec<_>>()
                    .join(",")
                    + "\n"
            };
        let same = |text: &str| {
            line(
                String::new(),
                "",
                Default::default(),
                vec![text.into(); table.columns()],
                text.into(),
            )
        };
        let names = table.column_labels().iter().map(String::from).collect();
        let header = line(
            String::new(),
            "place",
            ["shop_id", "Year", "Latitude", "pct_open"].map(String::from),
            names,
            "Both".into(),
        );
        let top = [
            (self.title, "A survey\n\n".into()),
            (self.band, same("Sold")),
            (true, header),
            (self.units, same("(kg)")),
        ];
        let body = rows.iter().enumerate().map(|(row, (label, values))| {
            let keys = [
                (7001 + 13 * row).to_string(),
                (2031 + row % 2).to_string(),
                format!("{}.5", 9 * row as i32 - 20),
                format!("0.{row}5"),
            ];
            line(
                row.to_string(),
                label,
                keys,
                values.iter().map(f64::to_string).collect(),
                values.iter().sum::<f64>().to_string(),
            )
        });
        top.into_iter()
            .filter(|(is_used, _)| *is_used)
            .map(|(_, text)| text)
            .chain(body)
            .collect()
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_clean_table_survives_keys_totals_and_header_lines(
        additions in additions(),
        columns in 2..6_usize,
        rows in prop::collection::vec(prop::collection::vec(3000..900_000_u32, 5), 2..9),
    ) {
        let names = &["oats", "rye", "hops", "flax", "kale"][..columns];
        let rows = rows.iter().zip('a'..).map(|(values, letter)| {
            (
                format!("{letter}ville"),
                Vec::from_iter(values[..columns].iter().map(|&value| f64::from(value))),
            )
        });
        let table = Table::new(names, rows).unwrap();
        let file = additions.write(&table);
        for auto in [false, true] {
            let reading = read_watched(
                crate::input::Input::of(file.as_bytes()),
                &ReadOptions {
                    auto,
                    ..ReadOptions::default()
                },
                &mut (),
            )
            .unwrap();
            prop_assert_eq!(summary(&reading.table), summary(&table), "{}", file);
            let again = load(&file, &reading.survey.options(&reading.survey.recipe));
            prop_assert_eq!(summary(&again.table), summary(&table), "{}", file);
        }
    }
}
