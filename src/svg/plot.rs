//! Where the layout stands on the page.

use crate::layout::Layout;

/// The layout's place on the page.
pub(super) struct Plot<'a> {
    pub layout: &'a Layout,
    pub left: f64,
    pub top: f64,
    pub width: f64,
    pub height: f64,
}

impl Plot<'_> {
    pub fn x(&self, x: f64) -> f64 {
        self.left + x / self.layout.width() * self.width
    }

    pub fn y(&self, y: f64) -> f64 {
        self.top + y / self.layout.height() * self.height
    }

    pub fn row_height(&self, row: usize) -> f64 {
        self.layout.heights()[row] / self.layout.height() * self.height
    }
}
