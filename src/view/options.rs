//! The layout options that were given, and the view that they make of a table.

use std::sync::Arc;
use std::time::Duration;

use super::{Arrangement, View};
use crate::solve::SolveError;
use crate::solve::options::{Heights, Order, Orders, Solver};
use crate::support::text::{listed, quoted};
use crate::table::Table;
use crate::time::DateOrder;

/// The layout options of the command line. One that is not given keeps a saved view's own setting.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct ViewOptions {
    /// The arrangement to start from. The other options override it.
    pub like: Option<Arc<Arrangement>>,
    pub solver: Option<Solver>,
    pub heights: Option<Heights>,
    pub total_height: Option<f64>,
    pub min_height: Option<f64>,
    pub max_excess: Option<f64>,
    pub order: Option<Order>,
    pub stream_order: Option<Order>,
    pub unbroken: bool,
    pub shares: bool,
    pub time_limit: Option<Duration>,
    pub seed: Option<u64>,
    pub title: Option<String>,
    pub caption: Option<String>,
    /// The streams to highlight, as typed: names with commas between them.
    pub highlight: Option<String>,
}

impl ViewOptions {
    /// Returns whether a saved view's own layout stands.
    pub fn keeps_layout(&self) -> bool {
        Self {
            title: None,
            caption: None,
            highlight: None,
            ..self.clone()
        } == Self::default()
    }

    /// Applies those that leave the layout alone.
    pub fn annotate(&self, view: &mut View) {
        let highlight = self
            .highlight
            .as_ref()
            .map(|list| crate::input::names_in(list, view.stream_labels()));
        let notes = Arc::make_mut(&mut view.notes);
        for (own, given) in [
            (&mut notes.title, &self.title),
            (&mut notes.caption, &self.caption),
        ] {
            *own = given.clone().or(own.take());
        }
        if let Some(highlight) = highlight {
            notes.highlight = highlight;
        }
    }

    /// Returns what is wrong, if a stream to highlight is not in the view.
    pub fn unknown_highlight(&self, view: &View) -> Option<String> {
        let names = view.stream_labels();
        let mut given = view
            .notes
            .highlight
            .iter()
            .filter(|_| self.highlight.is_some());
        let unknown = given.find(|wanted| !names.iter().any(|name| name == *wanted))?;
        Some(format!(
            "--highlight: no stream is called {}; there are {}",
            quoted(unknown),
            listed(names.iter(), 12)
        ))
    }

    /// Returns a saved view under these options, and its saved layout if they leave that as it is.
    pub fn reopen(
        &self,
        mut scene: super::Scene,
    ) -> Result<(View, Option<super::Scene>), SolveError> {
        if !self.keeps_layout() {
            return self.apply(&mut scene.view).map(|()| (scene.view, None));
        }
        self.annotate(&mut scene.view);
        Ok((scene.view.clone(), Some(scene)))
    }

    pub fn apply(&self, view: &mut View) -> Result<(), SolveError> {
        if let Some(like) = &self.like {
            let unlike = "--like: the view has no row or stream in common with this input; leave \
                          --like out, or name another view";
            *view = like
                .lend_to(view)
                .ok_or(SolveError::Options(unlike.into()))?;
        }
        self.annotate(view);
        if let Some(heights) = &self.heights {
            view.set_heights(heights)?;
        }
        if self.order == Some(Order::File) {
            view.rows.reset_order();
        }
        if self.stream_order == Some(Order::File) {
            view.streams.reset_order();
        }
        let settings = &mut view.settings;
        settings.solver = self.solver.unwrap_or(settings.solver);
        settings.shares |= self.shares;
        settings.max_excess = self.max_excess.unwrap_or(settings.max_excess);
        settings.total_height = self.total_height.or(settings.total_height);
        settings.min_height = self.min_height.or(settings.min_height);
        settings.time_limit = self.time_limit;
        settings.seed = self.seed.unwrap_or(0);
        *view = view.clone().with_claim(super::Claim::default());
        view.sort(self.orders())
    }

    fn orders(&self) -> Orders {
        Orders {
            rows: self.order.unwrap_or_default(),
            streams: self.stream_order.unwrap_or_default(),
            unbroken: self.unbroken,
        }
    }

    /// Returns the orders that are still to be found once the options are applied.
    pub fn searches(&self) -> Orders {
        self.orders().searches()
    }

    /// Makes the opening view of a table. `lines` gives the height of a view's plot, for auto to
    /// fit the rows to.
    pub fn view_of(
        &self,
        table: Table,
        is_auto: bool,
        date_order: Option<DateOrder>,
        lines: impl Fn(&View) -> u16,
    ) -> Result<View, SolveError> {
        let mut view = View::new(table);
        view.settings.solver = if is_auto {
            Solver::Calm
        } else {
            Solver::Greedy
        };
        view.settings.date_order = date_order;
        if is_auto {
            view.order_answers();
            if self.order.is_none() {
                view.order_rows(lines(&view));
            }
        }
        self.apply(&mut view)?;
        if is_auto
            && self.like.is_none()
            && self.leaves_heights_open()
            && view.settings.solver.keeps_heights()
        {
            view.rows.heights = view.fitting_heights(lines(&view));
        }
        Ok(view)
    }

    /// Returns the options as they would be typed in a shell, searches aside.
    pub fn arguments(&self) -> String {
        let heights = |heights: &Heights| match heights {
            Heights::Uniform => "uniform".into(),
            Heights::Proportional => "proportional".into(),
            Heights::Explicit(heights) => heights
                .iter()
                .map(f64::to_string)
                .collect::<Vec<_>>()
                .join(","),
        };
        crate::support::shell::options([
            ("shares", self.shares.then(String::new)),
            ("solver", self.solver.map(|solver| solver.name().into())),
            ("heights", self.heights.as_ref().map(heights)),
            (
                "total-height",
                self.total_height.map(|height| height.to_string()),
            ),
            (
                "min-height",
                self.min_height.map(|height| height.to_string()),
            ),
            (
                "max-excess",
                self.max_excess
                    .map(|ratio| ((1e8 * ratio).round() / 1e6).to_string()),
            ),
            ("order", self.order.map(|order| order.name().into())),
            (
                "stream-order",
                self.stream_order.map(|order| order.name().into()),
            ),
            ("highlight", self.highlight.clone()),
            (
                "title",
                self.title.clone().filter(|title| !title.is_empty()),
            ),
            (
                "caption",
                self.caption.clone().filter(|caption| !caption.is_empty()),
            ),
        ])
    }

    pub fn leaves_heights_open(&self) -> bool {
        self.heights.is_none() && self.total_height.is_none() && self.min_height.is_none()
    }

    /// Says what `--like` found new and missing, or what was given to no effect.
    pub fn remark(&self, view: &View) -> Option<String> {
        let solver = view.settings.solver;
        if solver == Solver::Packed && self.min_height.is_some() {
            Some("packed ignores --min-height: zero excess forces its heights".into())
        } else if solver != Solver::Packed && self.max_excess.is_some_and(|budget| budget > 0.0) {
            Some(format!(
                "--max-excess is for --solver packed; {} has no splits to mend",
                solver.name()
            ))
        } else {
            Some(format!("--like: {}", self.like.as_ref()?.differences(view)))
        }
    }
}
