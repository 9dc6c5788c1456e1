//! A saved view's long lists, read into as little memory as the table itself takes.

use std::marker::PhantomData;

use serde::de::{Deserialize, Deserializer, Error, SeqAccess, Visitor};

use super::json::{Cell, Row};
use crate::table::Labels;

#[derive(Default)]
pub(super) struct Names(pub Labels);

#[derive(Default)]
pub(super) struct Rows {
    pub labels: Labels,
    pub heights: Vec<f64>,
    /// Row after row.
    pub cells: Vec<Cell>,
}

impl Rows {
    pub fn cells_of(&self, row: usize) -> &[Cell] {
        let width = self.cells.len() / self.heights.len();
        &self.cells[row * width..][..width]
    }
}

trait List: Default {
    type Item;

    fn add(&mut self, item: Self::Item) -> Result<(), &'static str>;
}

impl List for Names {
    type Item = String;

    fn add(&mut self, name: String) -> Result<(), &'static str> {
        self.0.push(&name);
        Ok(())
    }
}

impl List for Rows {
    type Item = Row;

    fn add(&mut self, row: Row) -> Result<(), &'static str> {
        if row.cells.len() * self.heights.len() != self.cells.len() {
            return Err("a row has another number of cells than those before it");
        }
        self.cells
            .try_reserve(row.cells.len())
            .map_err(|_| "it passes the limit of this machine's memory")?;
        self.cells.extend(row.cells);
        self.labels.push(&row.label);
        self.heights.push(row.height);
        Ok(())
    }
}

struct ListVisitor<L>(PhantomData<L>);

impl<'de, L: List<Item: Deserialize<'de>>> Visitor<'de> for ListVisitor<L> {
    type Value = L;

    fn expecting(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str("a list")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<L, A::Error> {
        let mut list = L::default();
        while let Some(item) = items.next_element()? {
            list.add(item).map_err(A::Error::custom)?;
        }
        Ok(list)
    }
}

impl<'de> Deserialize<'de> for Names {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(ListVisitor(PhantomData))
    }
}

impl<'de> Deserialize<'de> for Rows {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(ListVisitor(PhantomData))
    }
}
