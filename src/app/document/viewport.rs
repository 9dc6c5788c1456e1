//! How tall the chart is drawn, and which of its lines are on screen.

use crate::draw::Window;
use crate::view::Scene;

/// A step of the wheel scrolls by this many lines.
const WHEEL_LINES: isize = 3;
/// Rounding errors would show in a chart much taller than this, in lines for each row.
const MOST_LINES_PER_ROW: f64 = 1024.0;

#[derive(Clone, Default)]
pub struct Viewport {
    pub zoom: Zoom,

    /// The lines that the plot has.
    pub lines: u16,
    pub window: Window,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Zoom {
    /// The chart has its own height.
    #[default]
    Natural,
    /// The whole chart is squeezed into the plot.
    Overview,
    /// The chart has so many lines for each row, on average.
    In(f64),
}

impl Viewport {
    fn chart_lines(&self, scene: &Scene) -> usize {
        let natural = scene.chart_lines(self.lines);
        let lines = match self.zoom {
            Zoom::Natural => natural,
            Zoom::Overview => natural.min(self.lines.into()),
            Zoom::In(per_row) => {
                natural.max((per_row * scene.solution.rows.len() as f64).round() as usize)
            }
        };
        lines.max(1)
    }

    pub fn scrolls(&self) -> bool {
        self.window.chart_lines > self.lines.into()
    }

    /// Returns whether the chart has fewer lines than rows.
    pub fn is_squeezed(&self, scene: &Scene) -> bool {
        self.window.chart_lines < scene.solution.rows.len()
    }

    /// Returns a row's height on screen.
    pub fn lines_tall(&self, scene: &Scene, row: usize) -> f64 {
        scene.layout().heights()[row] * self.window.lines_per_unit(scene.layout())
    }

    /// Fits the window to the scene, with the row in sight. A step scrolls as little as will do,
    /// and a jump puts the row in the middle.
    pub fn show(&mut self, scene: &Scene, row: usize) {
        self.window.chart_lines = self.chart_lines(scene);
        let lines = usize::from(self.lines);
        let own = self.window.lines_of(scene.layout(), row);
        // A row that is taller than the plot may fill it instead.
        let lowest_top = own.end.saturating_sub(lines);
        let top = self
            .window
            .top
            .clamp(lowest_top.min(own.start), lowest_top.max(own.start));
        let is_jump = top.abs_diff(self.window.top) > lines / 2 + own.len();
        self.window.top = if is_jump {
            lowest_top.midpoint(own.start)
        } else {
            top
        };
        self.scroll_by(0);
    }

    fn scroll_by(&mut self, lines: isize) {
        let last_top = self.window.chart_lines.saturating_sub(self.lines.into());
        self.window.top = self.window.top.saturating_add_signed(lines).min(last_top);
    }

    /// Turns a page, and returns the row to select. A squeezed chart's page is at least a tenth of
    /// its rows.
    pub fn page(&mut self, scene: &Scene, row: usize, direction: isize) -> usize {
        let rows = scene.solution.rows.len();
        let lines = self.lines.max(1) as isize;
        if !self.scrolls() {
            return row
                .saturating_add_signed(direction * lines.max(rows as isize / 10))
                .min(rows - 1);
        }
        self.scroll_by(direction * lines);
        let own = self.window.lines_of(scene.layout(), row);
        let next = match own.start.checked_add_signed(direction * lines) {
            Some(line) => self.window.row_on(scene.layout(), line),
            None => 0,
        };
        if next == row {
            row.saturating_add_signed(direction).min(rows - 1)
        } else {
            next
        }
    }

    /// Follows the wheel, and returns the row to select: the same one while it stays in sight. With
    /// nothing to scroll, the selection moves by a line.
    pub fn wheel(&mut self, scene: &Scene, row: usize, direction: isize) -> usize {
        let layout = scene.layout();
        let rows = layout.table().rows();
        if !self.scrolls() {
            let per_line = (rows / self.window.chart_lines.max(1)).max(1) as isize;
            return row
                .saturating_add_signed(direction * per_line)
                .min(rows - 1);
        }
        self.scroll_by(direction * WHEEL_LINES);
        let shown = self.window.top..self.window.top + usize::from(self.lines.max(1));
        let [first, last] =
            [shown.start, shown.end - 1].map(|line| self.window.row_on(layout, line));
        // A row that is only partly in sight would pull the window back.
        let first = first
            + usize::from(first < last && self.window.lines_of(layout, first).start < shown.start);
        let last =
            last - usize::from(first < last && self.window.lines_of(layout, last).end > shown.end);
        row.clamp(first, last)
    }

    /// Returns by how much one step zooms. Equal rows are worth seeing only with a line each, so
    /// they get there sooner.
    fn step(scene: &Scene) -> usize {
        if scene.lines_for_thinnest == scene.solution.rows.len() {
            8
        } else {
            2
        }
    }

    /// Returns whether one `z` would give every row a line.
    pub fn is_a_step_from_lines(&self, scene: &Scene) -> bool {
        let next = if self.zoom == Zoom::Overview {
            scene.chart_lines(self.lines)
        } else {
            Self::step(scene) * self.window.chart_lines
        };
        next >= scene.lines_for_thinnest
    }

    /// Zooms in while some row is thinner than a line, and returns whether there was anything to
    /// gain.
    pub fn zoom_in(&mut self, scene: &Scene) -> bool {
        let now = self.window.chart_lines;
        let rows = scene.solution.rows.len() as f64;
        let wanted = scene.lines_for_thinnest.min(Self::step(scene) * now) as f64 / rows;
        if self.zoom == Zoom::Overview && scene.chart_lines(self.lines) > now {
            self.zoom = Zoom::Natural;
        } else if now < scene.lines_for_thinnest && wanted <= MOST_LINES_PER_ROW {
            self.zoom = Zoom::In(wanted);
        } else {
            return false;
        }
        true
    }

    /// Zooms out to the chart's own height, and from there to the overview. Returns whether it
    /// could.
    pub fn zoom_out(&mut self, scene: &Scene) -> bool {
        let natural = scene.chart_lines(self.lines);
        let wanted = self.window.chart_lines / Self::step(scene);
        if wanted > natural {
            self.zoom = Zoom::In(wanted as f64 / scene.solution.rows.len() as f64);
        } else if self.window.chart_lines > natural {
            self.zoom = Zoom::Natural;
        } else if self.scrolls() {
            self.zoom = Zoom::Overview;
        } else {
            return false;
        }
        true
    }
}
