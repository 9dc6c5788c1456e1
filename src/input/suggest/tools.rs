//! The charts of known tools, such as `ps` and `df`.

use crate::Aggregation;
use crate::input::Rank;
use crate::input::Recipe;
use crate::input::read::tools::tool;
use crate::input::suggest::JudgedSample;
use crate::input::suggest::Plan;
use crate::input::suggest::Rows;
use crate::input::words::says_total;
use crate::table::Unit;

/// This many rows have a line each on a small screen.
const MOST_ROWS: usize = 19;

/// Returns the tool's charts, or none if the header is no known tool's.
pub(crate) fn suggestions(sample: &JudgedSample<'_>, given: &Recipe) -> Vec<Plan> {
    let Some(tool) = tool(sample.header) else {
        return Vec::from_iter(translated_free(sample, given));
    };
    let column = |name: &str| sample.header.column(name, "").ok();
    let rows = tool
        .label
        .and_then(column)
        .map_or(Rows::Numbered, Rows::Grouped);
    let is_long = rows
        .column()
        .is_some_and(|label| sample.key(label).values.len() > MOST_ROWS + 1);
    // In `ps` a repeated label is another process, and adds up. In other tools it is a newer
    // reading of the same thing. A pod's name is unique only in its namespace, and a container's in
    // its pod.
    let scopes = ["NAMESPACE", "POD"].into_iter().filter_map(column);
    let thing: Vec<_> = rows.column().into_iter().chain(scopes).collect();
    let is_repeated =
        !tool.names.contains(&"PID") && !thing.is_empty() && !sample.all().is_unique(&thing);
    let aggregation = sample.options.aggregate.unwrap_or(if is_repeated {
        Aggregation::Last
    } else {
        Aggregation::Sum
    });
    // No process or disk is a total of others, whatever their sums and paths, unless the tool has
    // added one.
    let keep_totals =
        given.keep_totals || !sample.key(0).values.iter().any(|first| says_total(first));
    let chart = |(names, _): &(&[&str], Unit)| {
        let values: Vec<_> = names.iter().filter_map(|name| column(name)).collect();
        let top_rows = given.top_rows.or(is_long.then_some(MOST_ROWS));
        (!values.is_empty()).then(|| {
            Plan::of(Recipe {
                rows,
                values,
                top_rows,
                aggregation,
                keep_totals,
                ..given.clone()
            })
        })
    };
    let mut charts: Vec<_> = tool.charts.iter().filter_map(chart).collect();
    for chart in charts
        .iter_mut()
        .filter(|chart| column("MEM %").is_some_and(|share| chart.recipe.values == [share]))
    {
        let text = "\"MEM %\" is a share of each container's own limit, and not its size; \
                    --values picks another column";
        chart.notices.add(Rank::Warning, text);
    }
    charts
}

/// Recognises `free` in another language by its shape: six figures for memory, of which swap has
/// only the first three.
fn translated_free(sample: &JudgedSample<'_>, given: &Recipe) -> Option<Plan> {
    let [memory, swap] = sample.records else {
        return None;
    };
    let has_labels = sample.header.given_name(0).is_empty()
        && [memory, swap]
            .iter()
            .all(|line| line.cell(0).ends_with(':'));
    let is_free =
        sample.delimiter == ' ' && has_labels && memory.length() == 7 && swap.length() == 4;
    let recipe = Recipe {
        rows: Rows::Grouped(0),
        values: vec![2, 3, 5],
        keep_totals: true,
        ..given.clone()
    };
    is_free.then(|| Plan::of(recipe))
}
