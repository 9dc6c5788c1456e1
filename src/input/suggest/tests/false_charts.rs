//! Tables that invite a wrong sum. Each gives the right one, or a warning.

use super::*;
use crate::input::Rank;

fn warnings(reading: &Reading) -> String {
    let warnings = reading
        .notices
        .iter()
        .filter(|notice| notice.rank == Rank::Warning);
    warnings.map(|notice| notice.text.as_str()).collect()
}

fn total(text: &str, arguments: &str) -> f64 {
    read(text, arguments).table.total()
}

#[test]
fn what_only_follows_the_time_or_is_a_code_is_not_summed() {
    let launch = |n: i32| {
        format!(
            "{}.5,{},{}\n",
            2_457_100 + 365 * (n / 4) + n % 4 * 83,
            2015 + n / 4,
            ["public", "private"][(n % 3 % 2) as usize]
        )
    };
    let launches = format!(
        "JD,year,operator\n{}",
        String::from_iter((0..24).map(launch))
    );
    let reading = read(&launches, "--auto");
    assert_eq!(
        (reading.table.total(), reading.survey.passed_over),
        (24.0, 1)
    );
    assert!(
        reading
            .notices
            .iter()
            .any(|notice| notice.text.contains("not \"JD\""))
    );
    assert_eq!(
        total(
            "floor,kind\n01,lamp\n1,lamp\n002,door\n2,door\n02,lamp\n3,lamp\n1,door\n",
            "--auto"
        ),
        7.0
    );
}

#[test]
fn a_running_total_is_not_summed_over_time_in_silence() {
    let line = |(n, day): (i32, jiff::civil::Date)| {
        format!("{day},{},{},{}\n", n + 2, n * n, 5 + n * 7 % 11)
    };
    let text = format!(
        "date,day,vans,bikes\n{}",
        String::from_iter((0..).zip(days(70)).map(line))
    );
    let daily = read(&text, "--auto");
    assert_eq!(
        (daily.table.columns(), warnings(&daily)),
        (2, String::new())
    );
    let monthly = warnings(&read(&text, "--auto --by month"));
    assert!(
        monthly.contains("vans") && !monthly.contains("bikes"),
        "{monthly}"
    );
}

#[test]
fn a_year_a_month_and_a_day_are_one_time() {
    let dates = ["2030,11,5", "2030,12,5", "2031,1,5", "2031,2,5", "2031,3,5"];
    let text = plain("year,month,day,town,visits", &dates, &["Ash", "Elm"]);
    let reading = read(&text, "--auto");
    let labels: Vec<_> = reading.table.row_labels().iter().collect();
    assert!(
        labels.len() == 5 && labels[0].starts_with("2030-11") && labels.is_sorted(),
        "{labels:?}"
    );
    assert_eq!(read(&text, &options(&reading)).table, reading.table);
}

#[test]
fn a_column_beside_the_parts_of_a_total_gets_a_warning_and_a_named_one_stays() {
    let text = "club,seasons,gold,silver,medals\nAsh,24,261,193,454\nElm,21,27,128,155\nFir,22,119,73,192\nOak,8,185,46,231\n";
    assert!(warnings(&read(text, "")).contains("seasons"));
    let named = read(text, "--values gold,silver,medals");
    assert!(named.table.columns() == 3 && warnings(&named).contains("medals"));
}

#[test]
fn one_equal_neighbour_makes_no_total() {
    let text = "year,genre,title,tickets\n2021,drama,Salt,20\n2021,comedy,Tin,30\n2022,drama,Tide,35\n2022,comedy,Choir,50\n\
                2023,drama,River,40\n2023,comedy,All the Old Roads,40\n";
    assert_eq!(
        total(text, "--rows year --columns genre --values tickets"),
        215.0
    );
}

#[test]
fn parents_are_found_behind_shared_names_codes_and_blanks() {
    let wines = "product,2029,2030\nTABLE,442,538\nRed,333,364\nWhite,109,174\nFINE,118,112\nRed,62,84\nWhite,56,28\n";
    assert_eq!(total(wines, "--auto"), 1210.0);
    let coded = "Area,Part of,Reds,Blues\nAsh,11,4121,2334\nElm,11,9183,3772\nNorth,99,13304,6106\n\
                 Fir,12,1565,948\nOak,12,4317,2519\nSouth,99,5882,3467\n";
    assert_eq!(total(coded, ""), 28759.0);
    let month = |month: &str, n: i32| {
        format!(
            "Coast,,{month},{}\nCoast,Bay,{month},{n}\nCoast,Cape,{month},7013\nHills,,{month},{}\nHills,Peak,{month},{n}\nHills,Vale,{month},9127\nIsle,,{month},3\n",
            n + 7013,
            n + 9127
        )
    };
    let regions = format!(
        "region,province,month,guests\n{}{}",
        month("2031-01", 5311),
        month("2031-02", 6407)
    );
    let drawn = read(&regions, "--rows month --columns region --values guests").table;
    assert_eq!((drawn.columns(), drawn.total()), (3, 55722.0));
}

#[test]
fn years_that_run_backwards_are_turned_round() {
    let table = read("town,2031,2030,2029\nAsh,1,2,3\nElm,4,5,9\n", "--auto").table;
    assert_eq!(
        Vec::from_iter(table.row_labels().iter()),
        ["2029", "2030", "2031"]
    );
}

#[test]
fn tools_are_read_as_they_write() {
    let disks = "Filesystem 512-blocks Used Available Capacity iused Mounted on\n/dev/a 900 20 512 4% 41 /\n\
                 map auto_home 70 0 9 100% 0 /My Files\n/dev/a-long-name\n   500 40 57 41% 3 /data\n";
    let table = read(disks, "--auto").table;
    assert_eq!(
        (table.row_label(1), table.row_sums()),
        ("/My Files", &[532.0, 9.0, 97.0][..])
    );
    let pods = "NAMESPACE   NAME   CPU(cores)   MEMORY(bytes)\nprod        db     250m         4Mi\ntest        db     20m          3Mi\n";
    assert_eq!(total(pods, "--auto"), f64::from(7 << 20));
    let processes = "PID   RSS   TIME   COMMAND\n  1   500   1:30   init\n  8   700  45:00   db\n";
    assert_eq!(
        read(processes, "--rows COMMAND --values TIME")
            .table
            .row_sums(),
        [0.025, 0.75]
    );
    let memory = "             gesamt   benutzt    frei   gemns.   Puffer   verfügbar\n\
                  Speicher:     24000      1500   21000       13     1500       22000\nSwap:          2000       300    1700\n";
    assert_eq!(total(memory, "--auto"), 26000.0);
}

#[test]
fn logs_and_forms_are_read_as_they_are_written() {
    let request = |n: i32| {
        format!(
            "web-1  | 10.0.0.{}, 10.9.9.9 - - [14/Mar/2031:08:00:0{n} +0000] \"GET /a HTTP/1.1\" 200 12\n",
            n % 2
        )
    };
    let clients = read(
        &(0..4).map(request).collect::<String>(),
        "--rows client --count",
    )
    .table;
    assert_eq!(
        Vec::from_iter(clients.row_labels().iter()),
        ["10.0.0.0", "10.0.0.1"]
    );
    let fields = "level=info dyno=a 5xx=1\nlevel=info dyno=b 5xx=2\n2031-03-14T09:00:00Z level=warn dyno=a 5xx=4\n";
    assert_eq!(total(fields, "--rows dyno --values 5xx"), 7.0);
    let form = "travel,team\n\"Bus, Car (own, shared)\",A\nBus,B\n";
    assert_eq!(
        read(form, "--split travel").table.row_label(1),
        "Car (own, shared)"
    );
    let export = "Id,Collector,How is it?,,Overall?\n,,Pay,Hours,Response\n1141,40,Good,Bad,Good\n1277,40,Bad,Bad,Good\n";
    let questions = read(export, "--answers 3..5").table;
    assert_eq!(
        (
            Vec::from_iter(questions.row_labels().iter()),
            questions.total()
        ),
        (vec!["Pay", "Hours", "Overall?"], 6.0)
    );
}

#[test]
fn columns_with_nothing_in_common_are_not_stacked_in_silence() {
    let games = |names: &str| {
        cube(
            &format!("date,team,{names}"),
            &days(40),
            &["Ash", "Elm"],
            |day, team, n| {
                format!(
                    "{day},{team},{},{},{},{}",
                    n % 37 + 11,
                    n % 53,
                    n % 71,
                    n % 29
                )
            },
        )
    };
    let stack = |names: &str| {
        suggestions(&games(names))
            .into_iter()
            .find(|it| it.survey.recipe.values.len() == 4)
            .unwrap()
    };
    assert!(warnings(&stack("goals,shots,fouls,corners")).contains("different things"));
    assert_eq!(
        warnings(&stack("tea_cups,milk_cups,cocoa_cups,juice_cups")),
        ""
    );
}

#[test]
fn slow_growth_is_an_amount_and_a_dated_list_keeps_its_names() {
    let line = |n: i32| {
        format!(
            "2031-01-01 10:{:02},{},{}\n",
            n / 2,
            ["a", "b"][(n % 2) as usize],
            8_000_000 + n / 2 * 300 + n % 2 * 7
        )
    };
    let disks = format!("time,host,used\n{}", String::from_iter((0..60).map(line)));
    assert!(first(&disks).contains("--values used"));
    let films = "film,year,month,gross\nSalt,2009,12,2923\nTide,1997,12,2257\nRoad,2019,4,2799\n";
    assert_eq!(read(films, "--auto").table.row_label(0), "Salt");
}
