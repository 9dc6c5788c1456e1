//! The first scene of a changed view.

use std::sync::Arc;

use crate::solve::options::{Orders, Solver};
use crate::solve::{Solved, calm, gp, greedy, packed};
use crate::table::pick;
use crate::task::{Lane, Task};
use crate::view::{Scene, Stage, View};

/// Makes it off the drawing thread: the solver's own if that is instant, and else a preview.
pub(super) struct Preview {
    /// The number of the request that it answers.
    pub request: u64,
    /// Gives nothing for a view that cannot be laid out.
    pub task: Task<Option<(Stage, Scene)>>,
}

impl Preview {
    pub fn new(
        request: u64,
        view: View,
        stage: Option<Stage>,
        order: Orders,
        last: Arc<Scene>,
    ) -> Self {
        let task = Lane::default().spawn(move |control| {
            let stage = stage.or_else(|| view.stage().ok())?;
            let is_final = stage.is_instant() && order.search().is_none();
            let scene = if is_final {
                stage.solve(order, control).ok()?
            } else {
                preview(&stage, Some(&last))
            };
            Some((stage, scene))
        });
        Self { request, task }
    }
}

/// A valid layout of the stage, made at once. It keeps the heights that the same solver chose last,
/// so that the picture does not jump while a row is moved.
pub(super) fn preview(stage: &Stage, last: Option<&Scene>) -> Scene {
    let (problem, solver) = (&stage.problem, stage.view.settings.solver);
    let last =
        last.filter(|last| last.solver() == solver && last.view.source.is(&stage.view.source));
    let heights = match last.filter(|_| !solver.keeps_heights()) {
        Some(last) => problem.fit(&pick(&last.heights_by_row(), &stage.rows)),
        None => problem.heights.clone(),
    };
    let layout = match solver {
        Solver::Packed => packed::layout(&problem.table, problem.total_height),
        Solver::Gp => gp::layout(&problem.table, heights),
        Solver::Greedy => greedy::layout(&problem.table, heights),
        _ => calm::layout(&problem.table, heights),
    };
    stage.show(Solved {
        layout,
        proven: false,
        lower_bound: None,
    })
}
