//! Each constraint on invented files, with a case that it must let pass.

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use crate::input::{Reading, read_watched};

fn read(text: &str, arguments: &str) -> Reading {
    let options = crate::cli::read_options(&shlex::split(arguments).unwrap());
    read_watched(&mut text.as_bytes(), None, &options, &mut ()).unwrap_or_else(|it| panic!("{arguments}: {}", it.error))
}

fn options(reading: &Reading) -> String {
    reading.survey.options(&reading.survey.recipe).arguments()
}

fn suggestions(text: &str) -> Vec<Reading> {
    Vec::from_iter((1..=read(text, "--auto").survey.charts).map(|number| read(text, &format!("--chart {number}"))))
}

fn first(text: &str) -> String {
    options(&read(text, "--auto"))
}

#[track_caller]
fn none_has(text: &str, is_false: impl Fn(&str) -> bool) {
    let all = Vec::from_iter(suggestions(text).iter().map(options));
    assert!(!all.iter().any(|options| is_false(options)), "{all:#?}");
}

/// A line for each pair of keys, with a value that is the same on every call.
fn cube(header: &str, ones: &[impl ToString], others: &[&str], line: impl Fn(String, &str, u32) -> String) -> String {
    let mut random = rand::rngs::Xoshiro256PlusPlus::seed_from_u64(7);
    let pairs = ones.iter().flat_map(|one| others.iter().map(move |other| (one.to_string(), *other)));
    let lines = pairs.map(|(one, other)| line(one, other, random.random_range(1000..9000)) + "\n");
    format!("{header}\n{}", lines.collect::<String>())
}

fn plain(header: &str, ones: &[impl ToString], others: &[&str]) -> String {
    cube(header, ones, others, |one, other, value| format!("{one},{other},{value}"))
}

fn days(count: i64) -> Vec<jiff::civil::Date> {
    Vec::from_iter((0..count).map(|day| jiff::civil::date(2031, 1, 1) + jiff::Span::new().days(day)))
}

const YEARS: [u32; 5] = [2031, 2032, 2033, 2034, 2035];
const TOWNS: [&str; 3] = ["Ashby", "Brill", "Cowley"];

fn towns_by(key: &str, [one, other]: [&str; 2]) -> String {
    cube(&format!("year,town,{key},value"), &YEARS, &TOWNS, |year, town, value| {
        format!("{year},{town},{one},{value}\n{year},{town},{other},{}", value * 7 % 991)
    })
}

#[test]
fn different_series_are_not_added() {
    none_has(&towns_by("indicator", ["Births", "Houses"]), |it| it.contains("--values") && !it.contains("indicator"));
    assert_eq!(first(&towns_by("door", ["Front", "Back"])), "--rows year --columns town --values value");
}

#[test]
fn areas_are_in_one_unit() {
    let text = towns_by("unit", ["EUR", "USD"]);
    none_has(&text, |it| it.contains("--values") && !it.contains("--where 'unit="));
    let reading = read(&text, "--auto");
    assert!(reading.notices.iter().any(|notice| notice.text.ends_with("--chart 2 is the other reading")));
    assert!(options(&read(&text, "--chart 2")).ends_with("'unit=USD'"));
    assert!(suggestions(&towns_by("door", ["Front", "Back"])).iter().any(|it| options(it).contains("--columns door")));
}

#[test]
fn rates_are_not_added() {
    let readings = |name: &str| plain(&format!("day,town,{name}"), &days(500), &TOWNS);
    none_has(&readings("temperature"), |it| it.contains("--by") && it.contains("--values") && !it.contains("mean"));
    assert_eq!(first(&readings("sales")), "--rows day --columns town --values sales --by month");
}

#[test]
fn stocks_are_not_added_over_time_but_are_over_things() {
    assert!(first(&plain("day,town,headcount", &days(500), &TOWNS)).contains("--aggregate mean"));
    let text = towns_by("door", ["Front", "Back"]).replace("value", "headcount");
    assert_eq!(first(&text), "--rows year --columns town --values headcount");
}

#[test]
fn what_adds_up_is_not_averaged_over_things() {
    let text = towns_by("door", ["Front", "Back"]);
    none_has(&text, |it| it.contains("--aggregate"));
    assert!(first(&text.replace("value", "price")).contains("--aggregate mean"));
}

#[test]
fn only_a_running_total_stands_for_a_period_by_its_last_value() {
    assert!(first(&plain("day,town,cumulative", &days(500), &TOWNS)).contains("--aggregate last"));
    none_has(&plain("day,town,headcount", &days(500), &TOWNS), |it| it.contains("--aggregate last"));
}

#[test]
fn figures_are_not_counted_but_events_are() {
    let readings =
        "time,load,jobs\n2031-05-02 09:00,3,8\n2031-05-02 03:00,6,2\n2031-05-03 03:00,4,5\n2031-05-02 15:00,9,1\n";
    none_has(readings, |it| !it.contains("--values"));
    none_has(&plain("year,town,visitors", &YEARS, &TOWNS), |it| !it.contains("--values"));
    let events = cube("time,level,id", &days(9), &["INFO", "INFO", "WARN", "INFO", "ERROR"], |day, level, value| {
        format!("{day} {:02}:{:02}:07,{level},{value}", value % 24, value % 60)
    });
    assert_eq!(first(&events), "--rows time --columns level --by day");
}

#[test]
fn streams_divide_the_rows() {
    let text = "month,loans,state\n2031-01,52,final\n2031-02,47,final\n2031-03,61,final\n2031-04,58,draft\n";
    none_has(text, |it| it.contains("--columns state"));
    assert!(first(&plain("year,state,loans", &YEARS, &["final", "draft"])).contains("--columns state"));
}

#[test]
fn there_is_something_to_compare() {
    none_has("town,open,shut\nAshby,3,0\nBrill,5,0\nCowley,9,0\n", |it| it.ends_with("--values shut"));
    assert_eq!(first("town,shut\nAshby,1\nBrill,0\nCowley,4\n"), "--label town --values shut");
}

/// Towns and doors by year, with records that count others again, and the true total.
fn with_overlaps(kind: &str) -> (String, f64) {
    let (mut random, mut total) = (rand::rngs::Xoshiro256PlusPlus::seed_from_u64(3), 0);
    let mut text = String::new();
    for (year, town) in YEARS.iter().flat_map(|year| TOWNS.map(|town| (year, town))) {
        let parts = ["Front", "Back", "Side"].map(|door| (door, random.random_range(1000..90_000)));
        let sum: u32 = parts.iter().map(|(_, value)| value).sum();
        total += sum;
        for (door, value) in parts {
            text += &match kind {
                "copy" => format!("{year},{town},{door},{value},{:.2}\n", f64::from(value) * 1.37),
                "levels" => format!("{year},{town},{door},fine,{value}\n"),
                _ => format!("{year},{town},{door},{value}\n"),
            };
        }
        text += &match kind {
            "total" => format!("{year},{town},Zed,{sum}\n"),
            "blank" => format!("{year},{town},,{sum}\n"),
            "levels" => format!("{year},{town},{town} doors,coarse,{sum}\n"),
            _ => String::new(),
        };
    }
    (text, f64::from(total))
}

#[test]
fn what_the_contents_show_is_found_in_any_order_and_under_any_names() {
    for kind in ["total", "blank", "copy", "levels"] {
        let (text, total) = with_overlaps(kind);
        let mut lines = Vec::from_iter(text.lines());
        let header = ["qa", "qb", "qc", "qd", "qe"][..lines[0].split(',').count()].join(",");
        for seed in 0..4 {
            let text = format!("{header}\n{}\n", lines.join("\n"));
            let reading = read(&text, "--auto");
            assert_eq!(reading.table.total(), total, "{kind}, {seed}: {}", options(&reading));
            lines.shuffle(&mut rand::rngs::Xoshiro256PlusPlus::seed_from_u64(seed));
        }
    }
}

#[test]
fn the_options_of_each_suggestion_give_it_again_and_no_two_are_alike() {
    let overlaps = ["total", "blank"].map(|kind| format!("year,town,door,visits\n{}", with_overlaps(kind).0));
    let ledger = cube("date,kind,amount", &days(90), &["Food", "Rent", "Pay"], |day, kind, value| {
        format!("{day},{kind},{}{value}", if kind == "Pay" { "" } else { "-" })
    });
    let others = [towns_by("unit", ["EUR", "USD"]), plain("day,town,temperature", &days(500), &TOWNS), ledger];
    for text in overlaps.iter().chain(&others) {
        let all = suggestions(text);
        assert!((2..=5).contains(&all.len()), "{}", all.len());
        for (place, reading) in all.iter().enumerate() {
            assert!(
                read(text, &format!("--plain {}", options(reading))).table == reading.table,
                "{}",
                options(reading)
            );
            assert!(all[..place].iter().all(|earlier| earlier.table != reading.table), "{}", options(reading));
        }
    }
}

#[test]
fn an_option_binds_every_suggestion() {
    let text = towns_by("door", ["Front", "Back"]);
    let given = "--where town!=Brill --rows town";
    let count = read(&text, &format!("--auto {given}")).survey.charts;
    assert!(count > 1);
    for number in 1..=count {
        let table = read(&text, &format!("--chart {number} {given}")).table;
        assert_eq!(Vec::from_iter(table.row_labels().iter()), ["Ashby", "Cowley"]);
    }
}

#[test]
fn named_subtotals_are_left_out_and_a_name_that_begins_with_total_is_not() {
    let text = "shelf,item,2031,2032\nTea,Green,4112,5203\nTea,Black,7331,6150\nTotal Tea,,11443,11353\n\
                Jam,Plum,2290,2417\nJam,Fig,3058,1964\nTotal Jam,,5348,4381\n";
    assert_eq!(read(text, "--auto").table.total(), 32525.0);
    assert_eq!(read("brand,cans\nFizz,1\nTotal Cola,2\nTotal Soda,6\nPop,1\nBubble,9\n", "--auto").table.total(), 19.0);
}

#[test]
fn a_listing_of_sizes_opens_at_its_top_and_each_byte_is_drawn_once() {
    let text = "10\t./a/x/deep\n30\t./a/x\n20\t./a/y\n54\t./a\n8\t./b\n70\t.\n";
    let rows = |arguments: &str| {
        let table = read(text, arguments).table;
        Vec::from_iter((0..table.rows()).map(|row| format!("{} {}", table.row_label(row), table.value(row, 0))))
            .join(", ")
    };
    assert_eq!(rows("--auto"), "./a 54, ./b 8, ./ (own files) 8");
    assert_eq!(rows("--under ./a/"), "./a/x 30, ./a/y 20, ./a/ (own files) 4");
}

#[test]
fn a_programs_log_is_counted_by_time_and_level() {
    let text = cube("", &days(6), &["INFO", "WARN", "INFO"], |day, level, value| {
        let trace = if level == "WARN" { "\n    at main, line 3" } else { "" };
        format!("{day} {:02}:15:01,250 {level} [db] {}done{trace}", value % 24, "not, ".repeat(value as usize % 3))
    });
    let reading = read(text.trim_start(), "--auto");
    assert_eq!((options(&reading).as_str(), reading.table.total()), ("--rows time --columns level --by day", 18.0));
}

#[test]
fn only_a_last_column_of_text_takes_the_fields_beyond_the_header() {
    let text = "who,a,b,task\nAnn,1,2,sweep\nBo,3,5,wash, dry\n";
    assert_eq!(read(text, "--auto").table.total(), 11.0);
    for (text, arguments) in [(text, "--plain"), ("who,a,b,task\nAnn,1,2,sweep\nBo, Jr,3,5,wash\n", "--auto")] {
        let options = crate::cli::read_options(&[arguments.into()]);
        assert!(crate::read(text.as_bytes(), &options).unwrap_err().to_string().contains("line 3: 5 fields"));
    }
}

#[test]
fn a_balance_gives_way_to_the_amounts_beside_it() {
    let text = cube("date,kind,amount,balance", &days(9), &["Food", "Pay"], |day, kind, value| {
        format!("{day},{kind},{}${value},${}", if kind == "Pay" { "" } else { "-" }, value * 13 % 7919)
    });
    assert!(first(&text).contains("--values amount"), "{}", first(&text));
}

#[test]
fn serial_numbers_and_marks_are_not_summed() {
    let line = |place: usize| {
        format!("{},2031-03-{:02},{}\n", 2 * place + place % 2, 1 + place / 3, ["Ada", "Bo", "Cy"][place % 3])
    };
    none_has(&format!("number,opened,author\n{}", String::from_iter((1..80).map(line))), |options| {
        options.contains("--values number")
    });
    let text = cube("day,team,How was it?", &days(20), &["Red", "Blue"], |day, team, value| {
        format!("{day},{team},{}", 1 + value % 5)
    });
    assert!(read(&text, "--auto").survey.kinds.contains(&super::Role::Gauge));
}

#[test]
fn records_without_time_or_value_are_no_period() {
    let text = plain("year,fuel,n", &[2031, 2032, 2033, 2034], &["Coal", "Gas"]) + ",Coal,\n";
    assert_eq!(read(&text, "--rows year --columns fuel --values n --gaps keep").table.rows(), 4);
}

#[test]
fn an_amount_in_mixed_units_gives_way() {
    let text = cube("day,kind,pack amount,pack unit,paid", &days(20), &["Milk", "Rice", "Eggs"], |day, kind, value| {
        format!("{day},{kind},{value},{},{}.5", ["ml", "g", "piece"][value as usize % 3], value % 17)
    });
    assert!(first(&text).contains("--values paid"), "{}", first(&text));
}

#[test]
fn a_total_that_is_exact_in_many_rows_is_not_drawn_beside_its_parts() {
    let line = |(index, day): (usize, &jiff::civil::Date)| {
        let (driving, loading) = (200 + index * 37 % 190, 20 + index * 11 % 40);
        format!("{day},{driving},{loading},{},{}\n", 1 + index % 4, driving + loading + index % 2 * 5)
    };
    let text =
        format!("day,driving,loading,stops,on duty\n{}", String::from_iter(days(28).iter().enumerate().map(line)));
    assert!(!first(&text).contains("on duty"), "{}", first(&text));
}

#[test]
fn many_towns_are_one_unit_whatever_stands_in_their_brackets() {
    let mut random = rand::rngs::Xoshiro256PlusPlus::seed_from_u64(3);
    let name = |town: u8| {
        format!(
            ",{}{}by ({})",
            char::from(b'A' + town % 26),
            char::from(b'a' + town / 26),
            ["town", "village"][usize::from(!town.is_multiple_of(3))]
        )
    };
    let mut text = format!("tid{}", String::from_iter((0..45).map(name)));
    for year in 1980..2025 {
        text +=
            &format!("\n{year}{}", String::from_iter((0..45).map(|_| format!(",{}", random.random_range(20..3000)))));
    }
    let survey = read(&text, "--auto").survey;
    assert_eq!((survey.recipe.values.len(), survey.kinds[0]), (45, super::Role::Time));
}

#[test]
fn counts_that_alternate_with_their_shares_are_drawn_alone() {
    let line = |year: usize| {
        let counts = Vec::from_iter((1..=6).map(|mode| 900 + year * mode * mode * 37 % 5000));
        let total: usize = counts.iter().sum();
        let pairs = counts.iter().map(|&count| format!(",{count},{:.1}", 100.0 * count as f64 / total as f64));
        format!("{year},{total}{}\n", String::from_iter(pairs))
    };
    let text = format!("year,t,a,ap,b,bp,c,cp,d,dp,e,ep,f,fp\n{}", String::from_iter((2020..2027).map(line)));
    assert!(first(&text).contains("--values a,b,c,d,e,f"), "{}", first(&text));
}

#[test]
fn each_question_of_a_crosstab_is_a_table() {
    let text = "Pupils,,Town,Country\nHow do you get to school?,,,\n,Bus,12,31\n,Foot,44,7\n,Car,9,26\n\
                And home?,,,\n,Bus,15,30\n,Foot,40,3\n,Car,11,29\nSource: a poll of our own,,,\n";
    let first_row = |reading: &Reading| [0, 1].map(|column| reading.table.value(0, column));
    let first = read(text, "--auto");
    assert_eq!(first.survey.tables, ["How do you get to school?", "And home?"]);
    assert_eq!((first.table.rows(), first_row(&first)), (3, [12.0, 31.0]));
    assert_eq!(read(text, &options(&first)).table, first.table);
    assert_eq!(first_row(&read(text, "--auto --table 'And home?'")), [15.0, 30.0]);
    // A remark among rows that are not indented heads nothing.
    let remarked = "way,Town,Country\nAll figures are for one week,,\nBus,12,31\nFoot,44,7\nThese were asked a day later,,\nCar,9,26\n";
    assert_eq!(read(remarked, "--auto").table.rows(), 3);
}

#[test]
fn minutes_are_no_minimum_and_a_run_is_no_running_total() {
    let role = |name: &str| read(&plain(&format!("day,who,{name}"), &days(9), &TOWNS), "--auto").survey.kinds[2];
    for name in ["Duration (min)", "Sleep [min]", "time_min", "Running duration"] {
        assert_eq!(role(name), super::Role::Amount, "{name}");
    }
    for name in ["Max weight (kg)", "flow_min", "Minimum daily flow"] {
        assert_eq!(role(name), super::Role::Gauge, "{name}");
    }
    assert_eq!(role("Running total"), super::Role::RunningTotal);
}

#[test]
fn numbers_that_complete_a_grid_are_a_key_and_numbers_that_only_repeat_are_not() {
    let plants = ["Oat", "Rye", "Pea", "Flax"];
    let trial = cube("plant,water,yield", &plants, &["5", "20", "80", "320"], |plant, water, value| {
        format!("{plant},{water},{value}")
    });
    assert!(first(&trial).ends_with("--values yield") && first(&trial).contains("water"), "{}", first(&trial));
    let orders = cube("plant,bags,yield", &plants, &["5", "20", "5", "320"], |plant, bags, value| {
        format!("{plant},{bags},{value}")
    });
    assert_eq!(read(&orders, "--auto").survey.kinds[1], super::Role::Amount);
}

#[test]
fn a_column_of_times_that_are_mostly_missing_is_no_axis() {
    let date = |row: usize| if row.is_multiple_of(4) { format!("{}/3/2031", 1 + row % 11) } else { "NA".into() };
    let line = |row: usize| format!("Plot {row},{},{},{}\n", 20 + row * 37 % 90, 9 + row * 11 % 70, date(row));
    assert_eq!(
        read(&format!("plot,oak,ash,seen\n{}", String::from_iter((0..90).map(line))), "--auto").table.rows(),
        90
    );
}

#[test]
fn names_label_a_chart_rather_than_their_codes() {
    let text = cube("year,ref,description,n", &YEARS, &["CL,Coal burnt", "GS,Gas burnt", "OL,Oil"], |year, fuel, n| {
        format!("{year},{fuel},{n}")
    });
    assert!(first(&text.replace("ref", "fuel")).contains("--columns description"), "{}", first(&text));
}

#[test]
fn one_part_of_a_total_is_not_drawn_alone() {
    let months = ["January", "February", "March", "April", "May", "June"];
    let text = cube("year,part,boys,girls,total", &YEARS, &months, |year, month, boys| {
        let girls = 1000 + boys * 7 % 8000;
        format!("{year},{month},{boys},{girls},{}", boys + girls)
    });
    assert!(!first(&text).contains("boys") || first(&text).contains("boys,girls"), "{}", first(&text));
}

#[test]
fn a_subtotal_is_found_past_equal_neighbours_gaps_and_repeated_names() {
    let budget = |rows: &str| read(&format!("item,2031,2032,2033,2034\n{rows}"), "--auto").table.total();
    let (rent, heat) = ("Rent,412037,438119,451263,470981\n", "Heat,90211,87343,99127,93419\n");
    let (house, both) = (1_772_400.0, 370_100.0);
    let equal = "Stamps,500,500,500,500\nInk,500,500,500,500\n";
    assert_eq!(
        budget(&format!("{rent}{equal}{heat}House,503248,526462,551390,565400\nCar,7,9,4,8\n")),
        house + both + 4028.0
    );
    assert_eq!(budget(&format!("{rent}{heat}House,502248,525462,550390,\nCar,7,9,4,8\n")), house + both + 28.0);
    let twice = format!(
        "{rent}Sundries,1311,1207,1459,1523\nHouse,413348,439326,452722,472504\n\
         {heat}Sundries,2417,2903,2111,2647\nPower,92628,90246,101238,96066\n"
    );
    assert_eq!(budget(&twice), house + both + 15_578.0);
    // One year's agreement is too little where the others are blank.
    assert_eq!(budget(&format!("{rent}{heat}Roof,502248,,,\nCar,7,9,4,8\n")), house + both + 502_276.0);
}

/// Twelve numbers under each name, times that name's factor.
fn columns(top: &str, factors: &[u64]) -> String {
    let mut random = rand::rngs::Xoshiro256PlusPlus::seed_from_u64(5);
    let mut cell = |factor: &u64| format!(",{}", factor * random.random_range(100..900) + random.random_range(0..9));
    let lines = (2020..2032).map(|year| format!("{year}{}\n", String::from_iter(factors.iter().map(&mut cell))));
    format!("{top}\n{}", String::from_iter(lines))
}

#[test]
fn columns_under_one_heading_are_drawn_where_all_would_mix_units() {
    let top = "host,store,,work,,\nyear,kept,lent,own,lease,wait";
    let mixed = first(&columns(top, &[10_000_000, 10_000_000, 1, 1, 1]));
    assert!(mixed.contains("kept") != mixed.contains("wait") && mixed.contains(','), "{mixed}");
    assert_eq!(read(&columns(top, &[3, 2, 1, 1, 1]), "--auto").table.columns(), 5);
}

#[test]
fn a_second_round_of_the_same_names_is_not_added_to_the_first() {
    assert_eq!(read(&columns("year,oak,ash,elm,oak,ash,elm", &[1; 6]), "--auto").table.columns(), 3);
    assert_eq!(read(&columns("year,oak,oak,oak,ash,ash,ash", &[1; 6]), "--auto").table.columns(), 6);
}

#[test]
fn a_misspelt_month_stays_in_its_series() {
    let text = "item,Jan,Feb,Mar,Aprl,May,Jun\nTea,31,45,27,39,52,18\nJam,12,9,33,21,14,40\n";
    assert_eq!(read(text, "--auto").table.total(), 341.0);
}

#[test]
fn a_kind_that_has_its_own_days_is_no_total_though_the_sums_agree() {
    let line = |(index, day): (usize, &jiff::civil::Date)| {
        let (net, catch) = if index < 30 { ("Total depth net", 7000 + index) } else { ("Hand net", 6970 + index) };
        format!("{day},{net},{}\n{day},{net},3\n", catch + usize::from(index == 3) * 90)
    };
    let text = format!("day,net,catch\n{}", String::from_iter(days(60).iter().enumerate().map(line)));
    assert_eq!(read(&text, "--rows day --columns net --values catch").table.columns(), 2);
    let text = text.replace("Total depth net", "Total net") + "2031-03-02,Rod,5\n";
    assert_eq!(read(&text, "--auto").table.columns(), 3);
}

#[test]
fn an_orders_figure_is_not_summed_over_its_lines_but_a_members_equal_fees_are() {
    let role = |is_order: bool| {
        let line = |line: usize| {
            let (id, day) = (line % 20, 1 + if is_order { line % 20 } else { line % 27 });
            format!("A{id},2031-03-{day:02},{},{}\n", 300 + id * id * 13 % 701, 1 + line * line % 23)
        };
        read(&format!("ref id,day,paid,pieces\n{}", String::from_iter((0..80).map(line))), "--auto").survey.kinds[2]
    };
    assert_eq!([true, false].map(role), [super::Role::GroupFigure, super::Role::Amount]);
}

#[test]
fn a_year_with_a_footnote_mark_is_a_year() {
    let text = plain("town,jaar,n", &TOWNS, &["2031", "2032", "2033", "2034*"]);
    assert_eq!(first(&text), "--rows jaar --columns town --values n");
    assert_eq!(read(&text, "--auto").survey.kinds[1], super::Role::Time);
}

#[test]
fn the_same_rows_under_another_title_are_another_table_and_a_new_page_is_not() {
    let stacked = |label: &str| {
        format!(
            "Area sown\ntown,oats,rye\nAshby,12,31\nBrill,44,7\nSource: our own\nTonnes reaped\n\
             town,oats,rye\n{label},150,300\nDenby,400,30\n"
        )
    };
    let (text, page) = (stacked("Ashby"), stacked("Cowley"));
    let first = read(&text, "--auto");
    assert_eq!((first.table.total(), first.survey.tables[1].as_str()), (94.0, "Tonnes reaped"));
    assert_eq!(read(&text, &options(&first)).table, first.table);
    assert_eq!(read(&text, "--table 2").table.total(), 880.0);
    assert_eq!(read(&page, "--auto").table.total(), 974.0);
}

#[test]
fn columns_that_make_up_a_whole_are_drawn_without_their_neighbours() {
    let line = |plot: usize| {
        let (sand, silt) = (10 + plot * 7 % 40, 5 + plot * 11 % 30);
        format!("P{plot},{},{sand},{silt},{},{}\n", 3 + plot * 5 % 9, 100 - sand - silt, 20 + plot * 13 % 50)
    };
    let text = format!("plot,acid,sand,silt,clay,worms\n{}", String::from_iter((0..20).map(line)));
    assert_eq!(first(&text), "--label plot --values sand,silt,clay");
}

#[test]
fn an_identifier_may_say_its_length_but_a_gas_is_no_number_two() {
    let role = |name: &str| read(&plain(&format!("day,who,{name}"), &days(9), &TOWNS), "--auto").survey.kinds[2];
    assert_eq!(
        ["ISBN13", "zip4", "NO2"].map(role),
        [super::Role::Identifier, super::Role::Identifier, super::Role::Amount]
    );
}

#[test]
fn a_log_is_known_under_an_opening_line_and_with_messages_of_one_length() {
    let log = cube("-- Journal begins --", &[11, 12, 13, 14, 15], &["cron", "mail", "cron"], |day, program, value| {
        format!("Mar {day} {:02}:15:01 {program}[{value}]: job done", value % 24)
    });
    let reading = read(&log, "--auto");
    assert_eq!((options(&reading).as_str(), reading.table.total()), ("--rows time --columns source --by day", 15.0));
}

#[test]
fn what_is_used_is_a_stock_beside_what_is_free() {
    let text = |other: &str| {
        cube(&format!("day,disk,used,{other}"), &days(500), &TOWNS, |day, disk, used| {
            format!("{day},{disk},{used},{}", used * 7 % 991)
        })
    };
    assert_eq!(
        ["free", "sold"].map(|other| read(&text(other), "--auto").survey.kinds[2]),
        [super::Role::Stock, super::Role::Amount]
    );
}

#[test]
fn a_column_that_is_mostly_blank_is_no_figure_of_a_group() {
    let line = |visit: usize| {
        let pike = if visit.is_multiple_of(5) { (3 + visit * 7 % 41).to_string() } else { String::new() };
        format!("V{visit},2031-03-{:02},{},{pike}\n", 1 + visit % 28, 1 + visit * visit % 23)
    };
    let text = format!("visit id,day,perch,pike\n{}", String::from_iter((0..90).map(line)));
    assert_eq!(read(&text, "--auto").survey.kinds[3], super::Role::Amount);
}

#[test]
fn the_same_dish_at_three_meals_makes_no_meal_a_total() {
    let line = |(index, day): (usize, &jiff::civil::Date)| {
        let (rice, stew) = (200 + index * 37 % 90, 500 + index * 11 % 70);
        format!("{day},Noon,Rice,{rice}\n{day},Dawn,Rice,{rice}\n{day},Dusk,Rice,{rice}\n{day},Noon,Stew,{stew}\n")
    };
    let text = format!("day,meal,dish,energy\n{}", String::from_iter(days(20).iter().enumerate().map(line)));
    assert_eq!(read(&text, "--rows day --columns meal --values energy").table.columns(), 3);
}
