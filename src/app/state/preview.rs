//! The first scene of a changed view.

use std::sync::Arc;

use crate::solve::options::Orders;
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

pub(super) fn preview(stage: &Stage, last: Option<&Scene>) -> Scene {
    let solver = stage.view.settings.solver;
    let last = last.filter(|last| {
        last.solver() == solver && !solver.keeps_heights() && last.view.has_source_of(&stage.view)
    });
    stage.draft(last.map(Scene::heights_by_row).as_deref())
}
