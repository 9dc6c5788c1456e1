//! Sorting the rows or the streams, and searching for their best order.

use crate::app::document::{Document, UndoStep};
use crate::solve::options::{Order, Orders, Solver};
use crate::table::{Dimension, Labels, answers};
use crate::time;
use crate::view::RowHeights;

pub fn order(document: &mut Document, dimension: Dimension, order: Order) {
    // Likeness already keeps rows with the same zeros together.
    let orders = Orders::of(
        dimension,
        order,
        document.unbroken && order != Order::Similar,
    );
    let mut edit = document.draft(UndoStep::Same);
    let view = &mut edit.view;
    let is_packed = view.settings.solver == Solver::Packed;
    // A search also switches to a solver that shows what it gains.
    edit.step = UndoStep::New(match order {
        Order::File => {
            view.axis_mut(dimension).reset_order();
            view.settings.skips_gaps &= dimension == Dimension::Streams;
            "file order".into()
        }
        Order::MinSplits if !is_packed => {
            view.settings.solver = Solver::Packed;
            document.note("only packed has splits to lessen, so this is now packed");
            "min-splits".into()
        }
        Order::MinArea if is_packed => {
            view.settings.solver = Solver::Calm;
            view.rows.heights = RowHeights::Proportional;
            document.note("packed has no excess to lessen, so this is now calm with its heights");
            "min-area".into()
        }
        _ if order.is_search() => order.name().into(),
        _ => format!("by {}", order.name()),
    });
    edit.search = orders.searches();
    match view.sort(orders) {
        Ok(()) => {
            document.commit_or_alert(edit);
        }
        Err(error) => document.alert(error),
    }
}

/// Searches both orders and the heights. Times and the answers of a scale keep their order.
pub fn order_everything(document: &mut Document) {
    let order_for = |labels: &Labels| {
        let has_own = time::is_axis(labels) || answers::places(labels.iter()).is_some();
        if has_own { Order::File } else { Order::MinArea }
    };
    let view = document.view();
    let cursor = &document.cursor;
    let fits = view
        .with_solver(Solver::Optimal)
        .check(cursor.rows.len(), cursor.streams.len(), Orders::FILE)
        .is_ok();
    let solver = if fits {
        Solver::Optimal
    } else {
        Solver::Heuristic
    };
    let mut edit = document.draft(UndoStep::New(format!("everything, now {}", solver.name())));
    edit.view.settings.solver = solver;
    edit.view.settings.skips_gaps = view.has_gaps();
    edit.search = Orders {
        rows: order_for(&view.row_labels().select(&cursor.rows)),
        streams: order_for(&view.stream_labels().select(&cursor.streams)),
        unbroken: document.unbroken,
    };
    document.commit_or_alert(edit);
}
