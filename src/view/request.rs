//! A view as a problem for a solver.

use std::sync::Arc;

use super::{Claim, Scene, View};
use crate::solution::{Solution, order_and_solve};
use crate::solve::control::Control;
use crate::solve::options::{Heights, Options, Orders, Solver};
use crate::solve::{Problem, SolveError, Solved, calm, gp, greedy, packed};
use crate::table::pick;

/// All that a solver needs to lay a view out.
#[derive(Debug, Clone)]
pub(crate) struct SolveRequest {
    pub view: View,
    pub problem: Problem,
    /// The source's index of each of the problem's rows, and of each of its columns.
    pub rows: Vec<usize>,
    pub streams: Vec<usize>,
}

impl View {
    /// Returns whether laying the view out, or drawing it, takes too long to do between two keys.
    pub fn is_large(&self) -> bool {
        self.file_table().cells() > crate::task::MAX_CELLS_AT_ONCE
    }

    /// Refuses a view that cannot be laid out, given how many rows and streams it draws. A large
    /// one is only checked for its size, which needs no look at its values.
    pub fn check(&self, rows: usize, streams: usize, search: Orders) -> Result<(), SolveError> {
        if rows == 0 || streams == 0 {
            return Err(SolveError::AllZero);
        }
        Problem::check_size(self.settings.solver, rows * streams)?;
        crate::order::check_size(rows, streams, search)?;
        if !self.is_large() {
            self.request()?;
        }
        Ok(())
    }

    /// Gathers everything that a solver needs. This copies the table.
    pub fn request(&self) -> Result<SolveRequest, SolveError> {
        if !self.has_area() {
            return Err(SolveError::AllZero);
        }
        let rows = self.drawn_rows();
        let streams = self.shown_streams();
        let settings = &self.settings;
        let mut options = Options {
            solver: settings.solver,
            heights: self.rows.heights.of(&rows),
            total_height: settings.total_height,
            min_height: settings.min_height,
            max_excess: settings.max_excess,
            time_limit: settings.time_limit,
            seed: settings.seed,
            date_order: settings.date_order,
            ..Options::default()
        };
        if let Some(lines) = settings.lines_in_use() {
            let lines = total_lines(&options, rows.len(), lines) as f64;
            let total = *options.total_height.get_or_insert(lines);
            if settings.line_floor {
                options.min_height = Some(options.min_height.unwrap_or(0.0).max(total / lines));
            }
        }
        let mut problem = Problem::new(self.table(&rows, &streams), &options)?;
        problem.dividers = self.rows.dividers_among(&rows);
        Ok(SolveRequest {
            view: self.clone(),
            problem,
            rows,
            streams,
        })
    }
}

/// Returns the lines that `integer` and the line floor share out: the plot's, or more if the chart
/// scrolls.
fn total_lines(options: &Options, rows: usize, plot_lines: u16) -> usize {
    let plot_lines = usize::from(plot_lines);
    let given = match &options.heights {
        Heights::Explicit(heights) if heights.iter().all(|height| height.fract() == 0.0) => {
            Some(heights.iter().sum::<f64>() as usize)
        }
        _ => None,
    };
    match given.filter(|&given| given <= 2 * rows.max(plot_lines)) {
        // Each row has a line already.
        Some(given) if options.solver.keeps_heights() => given,
        // With only a line for each row there would be nothing to choose.
        _ if rows > plot_lines => 2 * rows,
        Some(given) => given.max(plot_lines),
        None => plot_lines,
    }
}

impl SolveRequest {
    /// Returns whether the solver takes no longer than drawing does.
    pub fn is_instant(&self) -> bool {
        let settings = &self.view.settings;
        matches!(settings.solver, Solver::Greedy | Solver::Calm)
            || (settings.solver == Solver::Packed && settings.max_excess == 0.0)
    }

    /// Runs any search that `orders` asks for, and then the solver.
    pub fn solve(&self, orders: Orders, control: &Control) -> Result<Scene, SolveError> {
        let settings = &self.view.settings;
        if orders.search().is_none() {
            return Ok(self.show(self.problem.solve(settings.solver, control)?));
        }
        let options = Options {
            solver: settings.solver,
            seed: settings.seed,
            ..Options::default()
        };
        let solution = order_and_solve(
            &self.problem,
            [&self.rows, &self.streams],
            orders,
            &options,
            control,
        )?;
        let mut view = self.view.clone();
        view.set_drawn_rows(&solution.rows);
        view.set_shown_streams(&solution.streams);
        let claim = Claim {
            proven: [solution.order_proven, solution.stream_order_proven],
            goal: Some(orders),
        };
        Ok(Scene::new(view.with_claim(claim), Arc::new(solution)))
    }

    /// Returns the scene for a layout of the request's own order.
    pub fn show(&self, solved: Solved) -> Scene {
        let indices = [self.rows.clone(), self.streams.clone()];
        let solution = Solution::new(solved, indices, self.view.claim().proven);
        Scene::new(self.view.clone(), Arc::new(solution))
    }

    /// Returns a valid layout at once, to show while the solver works. `chosen` are the heights, by
    /// the source's rows, that the solver chose last. With them the picture does not jump while a
    /// row is moved.
    pub fn draft(&self, chosen: Option<&[f64]>) -> Scene {
        let problem = &self.problem;
        let heights = match chosen {
            Some(chosen) => problem.fit(&pick(chosen, &self.rows)),
            None => problem.heights.clone(),
        };
        let layout = match self.view.settings.solver {
            Solver::Packed => packed::layout(&problem.table, problem.total_height),
            Solver::Gp => gp::layout(&problem.table, heights),
            Solver::Greedy => greedy::layout(&problem.table, heights),
            _ => calm::layout(&problem.table, heights),
        };
        self.show(Solved {
            layout,
            proven: false,
            lower_bound: None,
        })
    }
}
