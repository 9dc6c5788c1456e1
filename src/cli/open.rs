//! From the arguments to a view of the table that they name.

use std::io::{self, IsTerminal};

use super::args::{Chart, LayoutArgs};
use super::{Failure, report};
use crate::options::Solver;
use crate::source::{self, Contents, OpenFile, Origin, Source};
use crate::view::{Scene, View};

pub(super) struct Opening {
    pub file: OpenFile,
    pub view: View,
    /// A saved view's own layout, unless an option asks for another.
    pub saved: Option<Scene>,
    /// Auto is to choose the heights, once the plot's lines are known.
    pub fits_heights: bool,
}

pub(super) fn origin(file: Option<&std::path::Path>) -> Origin {
    match file {
        Some(path) if path.as_os_str() == "-" => Origin::StandardInput,
        Some(path) => Origin::File(path.into()),
        None if io::stdin().is_terminal() || source::is_standard_input_empty() => Origin::Sample,
        None => Origin::StandardInput,
    }
}

/// Reads the table, and puts its notices on standard error.
pub(super) fn open(chart: &Chart, origin: Origin) -> Result<Opening, Failure> {
    let source = Source { origin, options: chart.input.options() };
    let (mut file, contents) = source.open(report::reading)?;
    let (mut view, saved) = match contents {
        Contents::Table(table) => (View::new(table), None),
        Contents::Saved(scene) => (scene.view.clone(), Some(*scene).filter(|_| chart.layout == LayoutArgs::default())),
    };
    let is_auto = source.options.auto && file.survey.is_some();
    if is_auto {
        view.settings.solver = Solver::Calm;
    }
    view.settings.date_order = source.options.date_order;
    if saved.is_none() {
        apply(&chart.layout, &mut view)?;
    }
    let solver = view.settings.solver;
    if solver == Solver::Packed && chart.layout.min_height.is_some() {
        file.notices.push("packed ignores --min-height: zero excess forces its heights".into());
    }
    if solver != Solver::Packed && chart.layout.max_excess.is_some_and(|budget| budget > 0.0) {
        file.notices.push(format!("--max-excess is for --solver packed; {} has no splits to mend", solver.name()));
    }
    file.notices.iter().for_each(|notice| report::line("notice", notice));
    let args = &chart.layout;
    let fits_heights = is_auto
        && solver.keeps_heights()
        && args.heights.is_none()
        && args.total_height.is_none()
        && args.min_height.is_none();
    Ok(Opening { file, view, saved, fits_heights })
}

fn apply(args: &LayoutArgs, view: &mut View) -> Result<(), Failure> {
    if let Some(heights) = &args.heights {
        view.set_heights(heights)?;
    }
    if args.order == Some(crate::Order::File) {
        view.rows.order = (0..view.source.rows()).collect();
    }
    view.order_proven = None;
    let settings = &mut view.settings;
    settings.solver = args.solver.unwrap_or(settings.solver);
    settings.max_excess = args.max_excess.unwrap_or(settings.max_excess);
    settings.total_height = args.total_height.or(settings.total_height);
    settings.min_height = args.min_height.or(settings.min_height);
    (settings.time_limit, settings.seed) = (args.time_limit, args.seed.unwrap_or(0));
    Ok(())
}
