//! A reading through the index gives what a reading of every byte gives.

use std::cell::Cell;
use std::io::{self, Cursor, Read};
use std::sync::Arc;

use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::given;
use crate::input::{Index, Input, Source, list_records, read_watched};

struct Counted<'a>(Cursor<&'a str>, &'a Cell<usize>);

impl Read for Counted<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0
            .read(buffer)
            .inspect(|count| self.1.update(|bytes| bytes + count))
    }
}

impl Source for Counted<'_> {
    fn jump(&mut self, offset: u64) -> io::Result<()> {
        self.0.set_position(offset);
        Ok(())
    }
}

#[test]
fn blocks_are_passed_over_only_if_they_cannot_matter() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let at = |second: i64| {
        jiff::civil::datetime(2031, 3, 14, 0, 0, 0, 0) + jiff::SignedDuration::from_secs(second)
    };
    let lines: [fn(String, &str) -> String; 2] = [
        |time, kind| format!("{time},{kind},{}\r\n", "é".repeat(40)),
        |time, kind| {
            format!(
                "{{\"time\":\"{time}\",\"kind\":\"{kind}\",\"note\":\"{}\"}}\n",
                "é".repeat(40)
            )
        },
    ];
    for (line, header) in lines.into_iter().zip(["time,kind,note\r\n", ""]) {
        // A few records are out of order, and one has no time.
        let time = |n: i64| match n {
            70_001 => "soon".into(),
            n if n % 29_000 == 28_999 => at(n * 7 % 100_000).to_string(),
            n => at(n).to_string(),
        };
        let records = (0..100_000).map(|n| {
            line(
                time(n),
                if n < 90_000 {
                    ["a", "b"][n as usize % 2]
                } else {
                    "c"
                },
            )
        });
        let text = header.to_owned() + &String::from_iter(records);
        let index = Arc::<Index>::default();
        let bytes = Cell::new(0);
        let outcome = |arguments: &str, index: Option<Arc<Index>>| {
            let options = given(&format!("--rows time --by hour --columns kind {arguments}"));
            let input = || Input {
                index: index.clone(),
                ..Input::one(Counted(Cursor::new(&text), &bytes))
            };
            let table = read_watched(input(), &options, &mut ());
            let mut listed = Vec::new();
            let end = list_records(input(), &options, &mut |line, text| {
                listed.push((line, text.len()));
                listed.len() < 2000
            });
            (
                table
                    .map(|it| (it.table, it.notices))
                    .map_err(|it| it.error),
                listed,
                end,
            )
        };
        drop(outcome("", Some(index.clone())));
        let mut asked = [
            "--last 2h",
            "--last 2h --where kind=a",
            "--where time=2031-03-15",
        ]
        .map(String::from)
        .to_vec();
        for start in [
            28_999 * 7 % 100_000,
            57_999 * 7 % 100_000,
            random.random_range(0..99_000),
            random.random_range(0..99_000),
        ] {
            let [from, to] =
                [[">=", ">"], ["<", "<="]].map(|signs| *signs.choose(&mut random).unwrap());
            asked.push(format!(
                "--where 'time{from}{}' --where 'time{to}{}'",
                at(start - 100),
                at(start + 200)
            ));
        }
        for arguments in &asked {
            assert!(
                outcome(arguments, Some(index.clone())) == outcome(arguments, None),
                "{arguments}"
            );
        }
        bytes.set(0);
        drop(outcome(&asked[3], Some(index)));
        assert!(
            bytes.get() < text.len(),
            "two readings took {} bytes of {}",
            bytes.get(),
            text.len()
        );
    }
}

#[test]
fn a_day_opens_though_the_sample_have_only_its_date() {
    let text = format!(
        "t,n\n2031-03-03,1\n{}2031-03-03 08:30,2\n",
        "2031-03-01 10:00,1\n".repeat(20_000)
    );
    let table = super::load(
        text,
        &given("--rows t --values n --by hour --where t=2031-03-03"),
    )
    .table;
    assert_eq!((table.rows(), table.total()), (2, 3.0));
}
