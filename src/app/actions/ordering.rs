//! `o` and `O`: the menus of orders.

use ratatui::buffer::Buffer;
use ratatui::text::Line;

use crate::app::commands::Command;
use crate::app::screen::list;
use crate::app::{App, Overlay};
use crate::solve::options::{Order, Orders, Solver};
use crate::table::Dimension;
use crate::table::answers;
use crate::terminal::keymap::key_line;
use crate::terminal::{Gesture, Key};
use crate::time;
use crate::view::{RowHeights, View};

/// `None` is everything at once. Their numbers are keys, so a new entry goes last.
const ENTRIES: [Option<Order>; 7] = {
    let [a, b, c, d, e, similar] = Order::ALL;
    [
        Some(a),
        Some(b),
        Some(c),
        Some(d),
        Some(e),
        None,
        Some(similar),
    ]
};

pub(in crate::app) struct OrderMenu {
    pub dimension: Dimension,
    pub selected: usize,
}

impl Overlay for OrderMenu {
    fn handle(mut self: Box<Self>, app: &mut App, gesture: Gesture) {
        app.unbroken ^= matches!(gesture, Gesture::Key(Key::Char('b')));
        let reply = list::choose(
            &mut self.selected,
            ENTRIES.len(),
            &gesture,
            Command::Orders(self.dimension),
        );
        if let Some(menu) = app.obey(self, reply) {
            app.pick_order(menu.dimension, menu.selected);
        }
    }

    fn draw(&self, app: &App, buffer: &mut Buffer) {
        let title = ["Row order", "Stream order"][self.dimension as usize];
        app.draw_menu(buffer, title, app.order_menu(self.dimension), self.selected);
    }

    fn keys(&self, _: u16) -> Option<Vec<Line<'static>>> {
        Some(
            [
                list::menu_keys(),
                vec![key_line("b", "whether a search may break a stream apart")],
            ]
            .concat(),
        )
    }
}

impl App {
    fn order_menu(&self, dimension: Dimension) -> Vec<Line<'static>> {
        let everything = ("everything", "both orders and the heights; time stays");
        let entries = ENTRIES
            .into_iter()
            .map(|order| order.map_or(everything, |order| (order.name(), order.summary())));
        let mut lines =
            Vec::from_iter(entries.zip(1..).map(|((name, summary), key)| {
                Line::raw(format!("{key} {name:<11} {summary:<39}"))
            }));
        let rule = if self.unbroken {
            "[x] unbroken: rows may not add breaks to streams"
        } else {
            "[ ] unbroken: rows may add breaks, and gain more"
        };
        lines.extend(
            [Line::default(), Line::raw(format!("b {rule}"))]
                .into_iter()
                .filter(|_| dimension == Dimension::Rows || self.view.source().has_zeros()),
        );
        lines
    }

    fn pick_order(&mut self, dimension: Dimension, entry: usize) {
        self.refresh();
        let Some(order) = ENTRIES[entry] else {
            return self.order_everything();
        };
        let [rows, streams] = [Dimension::Rows, Dimension::Streams].map(|each| {
            if each == dimension {
                order
            } else {
                Order::File
            }
        });
        // Likeness already keeps rows with the same zeros together.
        let unbroken = self.unbroken && order != Order::Similar;
        let (orders, solver) = (
            Orders {
                rows,
                streams,
                unbroken,
            },
            self.view.settings.solver,
        );
        let mut view = self.view.clone();
        // A search also switches to a solver that shows what it gains.
        let what = match order {
            Order::File => {
                let axis = if dimension == Dimension::Rows {
                    &mut view.rows
                } else {
                    &mut view.streams
                };
                axis.order = (0..axis.order.len()).collect();
                view.settings.skips_gaps &= dimension == Dimension::Streams;
                "file order".into()
            }
            Order::MinSplits if solver != Solver::Packed => {
                view.settings.solver = Solver::Packed;
                "min-splits, now packed".into()
            }
            Order::MinArea if solver == Solver::Packed => {
                (view.settings.solver, view.rows.heights) =
                    (Solver::Calm, RowHeights::Proportional);
                "min-area, now calm".into()
            }
            _ => format!(
                "{}{}",
                if order.is_search() { "" } else { "by " },
                order.name()
            ),
        };
        match view.sort(orders) {
            Ok(()) => _ = self.edit_and_order(&what, orders.searches(), |old| *old = view),
            Err(error) => self.alert(error),
        }
    }

    fn order_everything(&mut self) {
        let table = self.engine.scene.layout().table();
        let [rows, streams] = [table.row_labels(), table.column_labels()].map(|labels| {
            if time::is_axis(labels) || answers::places(labels.iter()).is_some() {
                Order::File
            } else {
                Order::MinArea
            }
        });
        let with = |solver: Solver| {
            View::with_solver(&self.view, solver)
                .stage()
                .is_ok()
                .then_some(solver)
        };
        let solver = with(Solver::Optimal).unwrap_or(Solver::Heuristic);
        let what = format!("everything, now {}", solver.name());
        self.edit_and_order(
            &what,
            Orders {
                rows,
                streams,
                unbroken: self.unbroken,
            },
            |view| {
                (view.settings.solver, view.settings.skips_gaps) =
                    (solver, view.source().has_gaps())
            },
        );
    }
}
