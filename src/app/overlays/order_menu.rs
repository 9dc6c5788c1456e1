//! `o` and `O`: the menus of orders.

use ratatui::buffer::Buffer;
use ratatui::text::Line;

use super::menu::{self, Menu};
use super::{Context, Outcome, Overlay};
use crate::app::actions::ordering;
use crate::app::commands::Command;
use crate::app::document::Document;
use crate::app::reader::Reader;
use crate::solve::options::Order;
use crate::table::Dimension;
use crate::terminal::keymap::key_line;
use crate::terminal::{Gesture, Key};

/// The menu's entries, where `None` is everything at once. Their numbers are keys, so a new entry
/// goes last.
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

pub struct OrderMenu {
    dimension: Dimension,
    menu: Menu<Option<Order>>,
    /// Whether a search from this menu could add breaks, which needs zeros.
    offers_breaks: bool,
}

impl OrderMenu {
    pub fn new(dimension: Dimension, document: &Document) -> Self {
        let mut menu = Menu::new(Command::Orders(dimension));
        for order in ENTRIES {
            let everything = ("everything", "order and heights; times keep theirs");
            let (name, summary) = order.map_or(everything, |order| (order.name(), order.summary()));
            menu.add(order, format!("{name:<11} {summary:<39}"));
        }
        menu.selected = 1;
        let offers_breaks =
            dimension == Dimension::Rows || document.view().file_table().has_zeros();
        Self {
            dimension,
            menu,
            offers_breaks,
        }
    }
}

impl Overlay for OrderMenu {
    fn handle(&mut self, gesture: Gesture, document: &mut Document, _: &mut Reader) -> Outcome {
        if matches!(gesture, Gesture::Key(Key::Char('b'))) {
            document.unbroken = !document.unbroken;
        }
        match self.menu.handle(&gesture) {
            Ok(&Some(order)) => ordering::order(document, self.dimension, order),
            Ok(None) => ordering::order_everything(document),
            Err(outcome) => return outcome,
        }
        Outcome::Close
    }

    fn draw(&self, context: Context<'_>, buffer: &mut Buffer) {
        let title = ["Row order", "Stream order"][self.dimension as usize];
        let rule = if context.document.unbroken {
            "b [x] add no gaps: keep the zeros of a stream together"
        } else {
            "b [ ] add no gaps: off, so that a search gains more"
        };
        let after = [Line::default(), Line::raw(rule)];
        self.menu.draw(
            buffer,
            menu::frame(title),
            if self.offers_breaks { &after } else { &[] },
        );
    }

    fn keys(&self, _: u16) -> Option<Vec<Line<'static>>> {
        let mut keys = menu::keys();
        keys.push(key_line("b", "whether a search may break a stream apart"));
        Some(keys)
    }
}
