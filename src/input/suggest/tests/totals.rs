//! Nothing is counted twice, and nothing is left out for a chance agreement.

use rand::seq::SliceRandom;

use super::*;

#[test]
fn what_the_contents_show_is_found_in_any_order_and_under_any_names() {
    for kind in ["total", "blank", "copy", "levels"] {
        let (text, total) = with_overlaps(kind);
        let mut lines: Vec<_> = text.lines().collect();
        let header = ["qa", "qb", "qc", "qd", "qe"][..lines[0].split(',').count()].join(",");
        for seed in 0..4 {
            let text = format!("{header}\n{}\n", lines.join("\n"));
            let reading = read(&text, "--auto");
            assert_eq!(
                reading.table.total(),
                total,
                "{kind}, {seed}: {}",
                options(&reading)
            );
            lines.shuffle(&mut rand::rngs::Xoshiro256PlusPlus::seed_from_u64(seed));
        }
    }
}

#[test]
fn named_subtotals_are_left_out_and_a_name_that_begins_with_total_is_not() {
    let text = "shelf,item,2031,2032\nTea,Green,4112,5203\nTea,Black,7331,6150\nTotal Tea,,11443,11353\n\
                Jam,Plum,2290,2417\nJam,Fig,3058,1964\nTotal Jam,,5348,4381\n";
    assert_eq!(read(text, "--auto").table.total(), 32525.0);
    assert_eq!(
        read(
            "brand,cans\nFizz,1\nTotal Cola,2\nTotal Soda,6\nPop,1\nBubble,9\n",
            "--auto"
        )
        .table
        .total(),
        19.0
    );
}

#[test]
fn a_listing_of_sizes_opens_at_its_top_and_each_byte_is_drawn_once() {
    let text = "10\t./a/x/deep\n30\t./a/x\n20\t./a/y\n54\t./a\n8\t./b\n70\t.\n";
    let rows = |arguments: &str| {
        let table = read(text, arguments).table;
        (0..table.rows())
            .map(|row| format!("{} {}", table.row_label(row), table.value(row, 0)))
            .collect::<Vec<_>>()
            .join(", ")
    };
    assert_eq!(rows("--auto"), "./a 54, ./b 8, ./ (own files) 8");
    assert_eq!(
        rows("--under ./a/"),
        "./a/x 30, ./a/y 20, ./a/ (own files) 4"
    );
}

#[test]
fn a_subtotal_is_found_past_equal_neighbours_gaps_and_repeated_names() {
    let budget = |rows: &str| {
        read(&format!("item,2031,2032,2033,2034\n{rows}"), "--auto")
            .table
            .total()
    };
    let rent = "Rent,412037,438119,451263,470981\n";
    let heat = "Heat,90211,87343,99127,93419\n";
    let house = 1_772_400.0;
    let both = 370_100.0;
    let equal = "Stamps,500,500,500,500\nInk,500,500,500,500\n";
    assert_eq!(
        budget(&format!(
            "{rent}{equal}{heat}House,503248,526462,551390,565400\nCar,7,9,4,8\n"
        )),
        house + both + 4028.0
    );
    assert_eq!(
        budget(&format!(
            "{rent}{heat}House,502248,525462,550390,\nCar,7,9,4,8\n"
        )),
        house + both + 28.0
    );
    let twice = format!(
        "{rent}Sundries,1311,1207,1459,1523\nHouse,413348,439326,452722,472504\n\
         {heat}Sundries,2417,2903,2111,2647\nPower,92628,90246,101238,96066\n"
    );
    assert_eq!(budget(&twice), house + both + 15_578.0);
    // One year's agreement is too little where the others are blank.
    assert_eq!(
        budget(&format!("{rent}{heat}Roof,502248,,,\nCar,7,9,4,8\n")),
        house + both + 502_276.0
    );
}

#[test]
fn a_kind_that_has_its_own_days_is_no_total_though_the_sums_agree() {
    let line = |(index, day): (usize, &jiff::civil::Date)| {
        let (net, catch) = if index < 30 {
            ("Total depth net", 7000 + index)
        } else {
            ("Hand net", 6970 + index)
        };
        format!(
            "{day},{net},{}\n{day},{net},3\n",
            catch + usize::from(index == 3) * 90
        )
    };
    let text = format!(
        "day,net,catch\n{}",
        String::from_iter(days(60).iter().enumerate().map(line))
    );
    assert_eq!(
        read(&text, "--rows day --columns net --values catch")
            .table
            .columns(),
        2
    );
    let text = text.replace("Total depth net", "Total net") + "2031-03-02,Rod,5\n";
    assert_eq!(read(&text, "--auto").table.columns(), 3);
}

#[test]
fn the_same_dish_at_three_meals_makes_no_meal_a_total() {
    let line = |(index, day): (usize, &jiff::civil::Date)| {
        let rice = 200 + index * 37 % 90;
        let stew = 500 + index * 11 % 70;
        format!(
            "{day},Noon,Rice,{rice}\n{day},Dawn,Rice,{rice}\n{day},Dusk,Rice,{rice}\n{day},Noon,Stew,{stew}\n"
        )
    };
    let text = format!(
        "day,meal,dish,energy\n{}",
        String::from_iter(days(20).iter().enumerate().map(line))
    );
    assert_eq!(
        read(&text, "--rows day --columns meal --values energy")
            .table
            .columns(),
        3
    );
}
