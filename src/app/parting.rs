//! What is printed on quitting: the options that give the chart again.

use super::App;

use crate::solve::options::{Heights, Order};
use crate::table::OTHER;
use crate::view::{Axis, RowHeights, View, ViewOptions};

/// More heights than this make a line that nobody would paste.
const MOST_HEIGHTS: usize = 60;

#[derive(Debug, Default, PartialEq)]
pub(crate) struct Parting {
    /// Unless the chart is the one that the command line gave.
    pub options: Option<String>,
    /// What of the chart no option can say.
    pub remark: Option<String>,
    /// Why the table was not whole.
    pub failure: Option<String>,
}

impl App {
    pub fn parting(&self) -> Parting {
        let (input, view) = (&self.input, &self.view);
        let failure = input
            .fault()
            .filter(|_| !input.data.is_whole)
            .map(String::from);
        let is_changed = input.are_options_changed(view.settings.shares)
            || !self.history.is_at_start(view)
            || self.canvas.look != self.canvas.first_look;
        let Some(survey) = input
            .data
            .survey
            .as_ref()
            .filter(|_| is_changed && input.has_chart())
        else {
            return Parting {
                failure,
                ..Parting::default()
            };
        };
        let names = |axis: &Axis, label: &dyn Fn(usize) -> String| {
            Vec::from_iter(axis.hidden.iter().map(|&it| label(it)))
        };
        let hidden = [
            names(&view.rows, &|row| view.row_labels().get(row).into()),
            names(&view.streams, &|stream| {
                view.stream_labels().get(stream).into()
            }),
        ]
        .concat();
        // --drop goes by name, and comes before the folding into "Other".
        let all = || view.row_labels().iter().chain(view.stream_labels().iter());
        let is_ambiguous = all()
            .filter(|label| hidden.iter().any(|name| name == label))
            .count()
            > hidden.len();
        let can_drop = hidden.is_empty() || !is_ambiguous && all().all(|label| label != OTHER);
        let mut recipe = survey.recipe.clone();
        recipe.transpose ^= view.transposed;
        recipe.drop.extend(hidden.into_iter().filter(|_| can_drop));
        if view.transposed {
            std::mem::swap(&mut recipe.top, &mut recipe.top_rows);
        }
        let (arrangement, mut lost) = self.arrangement();
        lost.extend((!can_drop).then_some("hiding"));
        let options = [
            survey.options(&recipe).arguments(),
            arrangement.arguments(),
            self.canvas.look.arguments(),
        ];
        let options = Vec::from_iter(options.into_iter().filter(|part| !part.is_empty())).join(" ");
        let remark = (!lost.is_empty()).then(|| {
            format!(
                "no option gives the chart's {}; only w can keep that",
                lost.join(" and ")
            )
        });
        Parting {
            options: Some(options),
            remark,
            failure,
        }
    }

    /// The options that arrange what is shown as it is arranged now, and what they miss.
    fn arrangement(&self) -> (ViewOptions, Vec<&'static str>) {
        let (view, settings, mut lost) = (&self.view, self.view.settings, Vec::new());
        let [rows, streams] = [&view.rows, &view.streams].map(|axis| {
            Vec::from_iter((0..axis.order.len()).filter(|it| !axis.hidden.contains(it)))
        });
        let table = view.source().select(&rows, &streams);
        let labels = |view: &View| {
            [
                Vec::from_iter(
                    view.rows
                        .shown()
                        .map(|row| view.row_labels().get(row).to_owned()),
                ),
                Vec::from_iter(view.stream_names().map(String::from)),
            ]
        };
        let mut given = ViewOptions {
            solver: Some(settings.solver),
            max_excess: Some(settings.max_excess).filter(|&budget| budget > 0.0),
            total_height: settings.total_height,
            min_height: settings.min_height,
            shares: settings.shares,
            title: view.notes.title.clone(),
            caption: view.notes.caption.clone(),
            highlight: Some(crate::input::written_list(&view.notes.highlight))
                .filter(|list| !list.is_empty()),
            ..ViewOptions::default()
        };
        given.heights = match &view.rows.heights {
            RowHeights::Uniform => Some(Heights::Uniform),
            RowHeights::Proportional => Some(Heights::Proportional),
            RowHeights::Explicit(heights) => (rows.len() <= MOST_HEIGHTS)
                .then(|| Heights::Explicit(rows.iter().map(|&row| heights[row]).collect())),
        };
        let is_fitted = || view.rows.heights == view.fitting_heights(self.lines());
        lost.extend(
            (given.heights.is_none() && !is_fitted() || settings.line_floor).then_some("heights"),
        );
        let wanted = labels(view);
        let sorting = |side: usize| {
            [
                None,
                Some(Order::File),
                Some(Order::Total),
                Some(Order::Label),
            ]
            .into_iter()
            .find(|&order| {
                let tried = ViewOptions {
                    order,
                    stream_order: order,
                    heights: Some(Heights::Uniform),
                    ..ViewOptions::default()
                };
                let tried = tried.view_of(
                    table.clone(),
                    self.input.data.options.auto,
                    settings.date_order,
                    |_| 0,
                );
                tried.is_ok_and(|tried| labels(&tried)[side] == wanted[side])
            })
        };
        let orders = [0, 1].map(sorting);
        lost.extend(orders.contains(&None).then_some("order"));
        [given.order, given.stream_order] = orders.map(Option::flatten);
        (given, lost)
    }
}
