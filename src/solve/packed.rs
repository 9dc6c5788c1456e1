//! No excess area and few splits, for a given row order.
//!
//! With no excess every row fills the box, which leaves nothing to choose:
//!
//! ```text
//! W = sum(w) / H        h[i] = sum(w[i]) / W        a[i][j+1] = b[i][j]
//! ```
//!
//! With a budget the box is `W * (1 + budget)` wide, and `mend.rs` spends the slack on splits.
//! The search climbs a fixed ladder of budgets and never undoes a gain, so the work for a larger
//! budget begins with all the work for a smaller one: more budget cannot give more splits.

use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;

use super::greedy::{self, cell_widths};
use super::mend::Links;
use super::{Problem, Solved, heights};
use crate::layout::Layout;
use crate::solve::control::{Control, Event};
use crate::table::Table;

/// Rounding may leave a width this share above the budget that it meets exactly.
const SLACK: f64 = 1e-11;

pub(super) fn solve(problem: &Problem, control: &Control) -> Solved {
    let tight = layout(&problem.table, problem.total_height);
    control.report(Event::Best {
        layout: &|| tight.clone(),
        lower_bound: None,
    });
    if problem.max_excess == 0.0 {
        return Solved {
            layout: tight,
            proven: true,
            lower_bound: None,
        };
    }
    let width_at = |budget: f64| tight.width() * (1.0 + budget + SLACK);
    let unsplit = greedy::layout(&problem.table, tight.heights().to_vec());
    if unsplit.width() <= width_at(problem.max_excess) {
        return Solved {
            layout: unsplit,
            proven: true,
            lower_bound: None,
        };
    }

    let mut links = Links::new(&tight);
    let mut random = Xoshiro256PlusPlus::seed_from_u64(0);
    for rung in ladder() {
        let splits = links.splits();
        control.report(Event::Progress(format_args!(
            "mending, {splits} splits left"
        )));
        links.mend_cheapest(width_at(rung.min(problem.max_excess)), control);
        if rung <= problem.max_excess + SLACK {
            links.trade(width_at(rung), &mut random, control);
        }
        if links.splits() < splits {
            control.report(Event::Best {
                layout: &|| links.layout(),
                lower_bound: None,
            });
        }
        if rung >= problem.max_excess || control.is_stopped() {
            break;
        }
    }
    // Greedy's width is over the budget, so one split is the fewest there can be.
    Solved {
        layout: links.layout(),
        proven: links.splits() <= 1,
        lower_bound: None,
    }
}

/// Budgets in ever larger steps, with the round percentages among them.
fn ladder() -> impl Iterator<Item = f64> {
    let per_mille = std::iter::successors(Some(1_u64), |&rung| {
        let step = match rung {
            ..10 => 1,
            10..50 => 5,
            50..200 => 10,
            200..1000 => 50,
            _ => rung / 2,
        };
        rung.checked_add(step)
    });
    per_mille.map(|rung| rung as f64 / 1000.0)
}

/// Packs the rows. Every row fills the box, which fixes its height and the place of each cell.
pub(crate) fn layout(table: &Table, total_height: f64) -> Layout {
    let heights = heights::scaled(table.row_sums(), total_height);
    let mut lefts = Vec::with_capacity(table.cells());
    let mut edge = vec![0.0; table.rows()];
    for column in 0..table.columns() {
        lefts.extend_from_slice(&edge);
        for (edge, width) in edge.iter_mut().zip(cell_widths(table, &heights, column)) {
            *edge += width;
        }
    }
    Layout::new(table.clone(), heights, lefts, table.total() / total_height)
}
