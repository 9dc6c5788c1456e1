//! The charts on the sheet, drawn from a sample and off the key loop.

use crate::app::overlays::small_chart::SmallChart;
use std::sync::{Arc, OnceLock};

use ratatui::layout::Rect;

use crate::draw::Theme;
use crate::input::{self, Choice, Picks, Survey, Topic};
use crate::solve::control::Control;
use crate::solve::options::Orders;
use crate::source::Replay;
use crate::view::ViewOptions;

/// A tile is a small picture of the chart that a plot of this many lines would get.
const USUAL_LINES: u16 = 18;

/// The input as it was when the sheet opened.
pub(super) struct Previews {
    first: Survey,
    /// The survey with records from all over the input, once that has been tried.
    spread: OnceLock<Option<Survey>>,
    pub picks: Option<Picks>,
    replay: Replay,
    theme: Theme,
    shares: bool,
}

pub(super) struct Preview {
    pub chart: SmallChart,
    pub heading: String,
    /// What part of the input it shows, unless all.
    pub part: Option<&'static str>,
}

impl Previews {
    pub fn new(
        first: Survey,
        picks: Option<Picks>,
        replay: Replay,
        theme: Theme,
        shares: bool,
    ) -> Self {
        Self {
            first,
            spread: OnceLock::new(),
            picks,
            replay,
            theme,
            shares,
        }
    }

    fn spread(&self) -> Option<&Survey> {
        let read = || {
            let (first_line, record) = self.first.piece_size()?;
            if self.first.is_sample_whole {
                return None;
            }
            input::spread(&self.first, &self.replay.pieces(first_line, record)?)
        };
        self.spread.get_or_init(read).as_ref()
    }

    /// Returns the best sample there is.
    pub fn survey(&self) -> &Survey {
        self.spread().unwrap_or(&self.first)
    }

    pub fn choices(&self, topic: Topic) -> Vec<Choice> {
        // `--chart` counts the suggestions that the first records give.
        let is_numbered = topic == Topic::Suggestions && self.picks.is_none();
        let survey = if is_numbered {
            &self.first
        } else {
            self.survey()
        };
        survey.choices(topic, self.picks.as_ref())
    }

    pub fn draw(&self, choice: &Choice, plot: Rect, control: &Control) -> Result<Preview, String> {
        let options = self.survey().take(choice, self.picks.as_ref())?.options;
        let other = choice.is_elsewhere().then(|| {
            input::survey(self.replay.open()?, &options).map_err(|error| error.to_string())
        });
        let other = other.transpose()?;
        let survey = other.as_ref().unwrap_or(self.survey());
        let (table, heading) = survey
            .preview(choice, &options)
            .map_err(|error| error.to_string())?;
        let layout = ViewOptions {
            shares: self.shares,
            ..ViewOptions::default()
        };
        let view = layout.view_of(table, options.auto, options.date_order, |_| USUAL_LINES);
        let scene = view
            .and_then(|view| view.request()?.solve(Orders::FILE, control))
            .map_err(|error| error.to_string())?;
        let is_spread = other.is_none() && self.spread().is_some();
        Ok(Preview {
            chart: SmallChart::new(Arc::new(scene), plot, None, &self.theme),
            heading: heading.join(" · "),
            part: (!survey.is_sample_whole).then_some(if is_spread {
                "sample"
            } else {
                "start only"
            }),
        })
    }
}
