//! Commands that set heights, the solver and the look.

use std::sync::Arc;

use crate::app::App;
use crate::solve::options::Solver;
use crate::support::text::quoted;
use crate::view::RowHeights;

const HEIGHT_STEP: f64 = 1.25;
/// Keys make a row at most so many times as tall as the others, or as short.
const MAX_UNEVENNESS: f64 = 100.0;
/// In percent. Beyond these the budget doubles.
const BUDGETS: [f64; 11] = [
    0.0, 1.0, 2.0, 5.0, 10.0, 15.0, 20.0, 30.0, 50.0, 75.0, 100.0,
];

impl App {
    pub(in crate::app) fn change_height(&mut self, direction: isize) {
        let (solver, row) = (self.view.settings.solver, self.cursor.source_row());
        let mut heights = match &self.view.rows.heights {
            RowHeights::Explicit(heights) if solver.keeps_heights() => heights.clone(),
            _ => {
                self.refresh();
                self.engine.scene.heights_by_row().into()
            }
        };
        heights[row] *= HEIGHT_STEP.powi(direction as i32);
        let others = (self
            .cursor
            .rows
            .iter()
            .map(|&row| heights[row])
            .sum::<f64>()
            - heights[row])
            / (self.cursor.rows.len() - 1).max(1) as f64;
        let share = heights[row]
            / if self.cursor.rows.len() > 1 {
                others
            } else {
                1.0
            };
        if share.powi(direction as i32) > MAX_UNEVENNESS {
            return self.note(format!(
                "the row is as {} as it can be made; e evens the heights",
                if direction > 0 { "tall" } else { "short" }
            ));
        }
        let what = match direction {
            _ if !solver.keeps_heights() => "adopted heights, now calm",
            1.. => "taller",
            _ => "shorter",
        };
        self.edit(what, |view| {
            view.rows.heights = RowHeights::Explicit(heights);
            view.settings.solver = if solver.keeps_heights() {
                solver
            } else {
                Solver::Calm
            };
        });
    }

    pub(in crate::app) fn cycle_preset(&mut self) {
        let (heights, name) = match self.view.rows.heights {
            RowHeights::Uniform => (RowHeights::Proportional, "proportional"),
            _ => (RowHeights::Uniform, "uniform"),
        };
        let solver = self.view.settings.solver;
        let uses_them = solver.keeps_heights() || solver == Solver::Heuristic;
        self.edit(
            &format!("{name}{}", if uses_them { "" } else { ", now calm" }),
            |view| {
                (view.rows.heights, view.settings.solver) =
                    (heights, if uses_them { solver } else { Solver::Calm });
            },
        );
    }

    pub(in crate::app) fn toggle_auto(&mut self) {
        let (is_plain, lines) = (
            self.view.settings.solver == Solver::Greedy
                && self.view.rows.heights == RowHeights::Uniform,
            self.lines(),
        );
        let has_switched = self.edit(if is_plain { "automatic" } else { "plain" }, |view| {
            (view.settings.solver, view.rows.heights) = if is_plain {
                (Solver::Calm, view.fitting_heights(lines))
            } else {
                (Solver::Greedy, RowHeights::Uniform)
            };
        });
        if has_switched {
            self.switch_auto(is_plain);
        }
    }

    /// Heights that auto fitted to the values are fitted to the shares, and back.
    pub(in crate::app) fn toggle_shares(&mut self) {
        let (view, lines) = (&self.view, self.lines());
        let are_fitted = view.settings.solver == Solver::Calm
            && view.rows.heights == view.fitting_heights(lines)
            && (self.were_heights_fitted || !view.settings.shares);
        self.were_heights_fitted = are_fitted;
        self.edit(
            if view.settings.shares {
                "values"
            } else {
                "shares"
            },
            |view| {
                view.settings.shares ^= true;
                if are_fitted {
                    view.rows.heights = view.fitting_heights(lines);
                }
            },
        );
    }

    pub(in crate::app) fn toggle_highlight(&mut self) {
        self.refresh();
        let name = self
            .view
            .stream_labels()
            .get(self.cursor.source_stream())
            .to_owned();
        let is_on = self.view.notes.highlight.contains(&name);
        self.checkpoint(if is_on {
            "highlight off"
        } else {
            "highlighted"
        });
        self.change = None;
        self.note(format!(
            "{} is {} highlighted",
            quoted(&name),
            if is_on { "no longer" } else { "now" }
        ));
        let highlight = &mut Arc::make_mut(&mut self.view.notes).highlight;
        _ = if is_on {
            highlight.remove(&name)
        } else {
            highlight.insert(name)
        };
        // The layout stands, however long it took to find.
        if self.engine.is_busy() {
            self.engine.start_over();
        } else {
            self.engine
                .adopt(Arc::new(self.engine.scene.annotated(&self.view)));
        }
    }

    pub(in crate::app) fn toggle_line_floor(&mut self) {
        if self.view.settings.solver == Solver::Packed {
            return self
                .note("packed cannot keep rows a line tall: zero excess forces its heights");
        }
        let what = if self.view.settings.line_floor {
            "any height"
        } else {
            "a line at least"
        };
        self.edit(what, |view| view.settings.line_floor ^= true);
    }

    pub(in crate::app) fn use_solver(&mut self, solver: Solver) -> bool {
        self.edit(&format!("to {}", solver.name()), |view| {
            view.settings.solver = solver
        })
    }

    /// Passes over the solvers that refuse the table, whose reason stays on screen.
    pub(in crate::app) fn cycle_solver(&mut self, step: isize) {
        let count = Solver::ALL.len() as isize;
        let current = self.view.settings.solver.place() as isize;
        (1..count).any(|turn| {
            self.use_solver(Solver::ALL[(current + turn * step).rem_euclid(count) as usize])
        });
    }

    pub(in crate::app) fn change_budget(&mut self, direction: isize) {
        self.refresh();
        let (is_packed, now) = (
            self.view.settings.solver == Solver::Packed,
            self.view.settings.max_excess,
        );
        let budgets = BUDGETS
            .into_iter()
            .chain((1..30).map(|power| 100.0 * 2_f64.powi(power)));
        let mut budgets = budgets.map(|percent| percent / 100.0);
        let next = if direction > 0 {
            budgets.find(|&budget| budget > now)
        } else {
            budgets.rfind(|&budget| budget < now)
        };
        if is_packed
            && direction > 0
            && !self.engine.is_busy()
            && self.engine.scene.measures.splits == 0
        {
            return self.note("no split is left, so more budget would buy nothing");
        }
        if is_packed && next.is_none() {
            return self.note("the budget is at its end; > trades excess area for fewer splits");
        }
        let what = match direction {
            _ if !is_packed => "to packed",
            1.. => "more budget",
            _ => "less budget",
        };
        self.edit(what, |view| {
            (view.settings.solver, view.settings.max_excess) = (Solver::Packed, next.unwrap_or(now))
        });
    }

    fn note_if_crowded(&mut self, is_on: bool, what: &str) {
        if is_on && self.cursor.shown() > self.lines().into() {
            self.note(format!("{what} need rows a line tall; z zooms in"));
        }
    }

    pub(in crate::app) fn toggle_values(&mut self) {
        self.canvas.look.values ^= true;
        self.note_if_crowded(self.canvas.look.values, "values");
    }

    pub(in crate::app) fn toggle_stripes(&mut self) {
        self.canvas.look.stripes ^= true;
        self.note_if_crowded(self.canvas.look.stripes, "stripes");
    }

    pub(in crate::app) fn toggle_chain(&mut self) {
        self.canvas.shows_chain ^= true;
        match self.view.settings.solver {
            _ if !self.canvas.shows_chain => {}
            solver if solver.has_chain() => {
                self.note("this chain of touching cells fixes the width: move one of its rows")
            }
            solver => self.note(format!(
                "no chain fixes the width under {}; it shows under calm",
                solver.name()
            )),
        }
    }
}
