//! Starting a reading, and taking the tables that it hands over.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::{Data, Purpose, State};
use crate::app::screen::canvas;
use crate::app::{App, Message, Overlay};
use crate::input::{Notice, Picks, ReadFailure, ReadOptions, Taken};
use crate::solve::options::Orders;
use crate::source::{Contents, Stamp, Update};
use crate::view::{Axis, Scene, View, ViewOptions};

/// A small file is read while the key waits, so that the chart follows it at once.
pub(super) const KEY_WAIT: Duration = Duration::from_millis(100);

impl App {
    /// Reads for the first chart, and waits so long for it.
    pub(in crate::app) fn begin(&mut self, timeout: Duration) {
        let start = Instant::now();
        self.input.follow();
        while self.input.state.task().is_some()
            && start.elapsed() < timeout
            && (!self.input.has_chart() || timeout == Duration::MAX)
        {
            self.poll_reading(
                timeout
                    .saturating_sub(start.elapsed())
                    .min(Duration::from_secs(1)),
            );
        }
    }

    /// Why the options cannot be changed, if they cannot.
    pub(in crate::app) fn why_locked(&self) -> Option<String> {
        let is_saved_view = self.input.data.is_whole && self.input.data.survey.is_none();
        self.input
            .source
            .loss()
            .or(is_saved_view
                .then(|| "a saved view holds its table, not the records behind it".into()))
    }

    /// Draws from the input with other options, as one undo step.
    pub(in crate::app) fn change_options(&mut self, what: &str, options: ReadOptions) {
        self.change_options_then(what, options, |_| {});
    }

    /// `amend` changes the data as part of that step.
    pub(in crate::app) fn change_options_then(
        &mut self,
        what: &str,
        options: ReadOptions,
        amend: impl FnOnce(&mut Data),
    ) {
        let started = self
            .why_locked()
            .map_or_else(|| self.input.start(&options, Purpose::Change), Err);
        if let Err(reason) = started {
            return self.alert(format!("the chart cannot change: {reason}"));
        }
        if self.input.has_chart() {
            self.checkpoint_on_trial(what);
        }
        let data = Arc::make_mut(&mut self.input.data);
        (data.options, data.is_whole) = (options, false);
        amend(data);
        self.poll_reading(KEY_WAIT);
    }

    /// The same for a chart that was picked.
    pub(in crate::app) fn take_chart(&mut self, what: &str, Taken { options, picks }: Taken) {
        self.change_options_then(what, options, |data| data.picks = picks);
    }

    /// Goes to another of the charts that are suggested around what the user has picked.
    pub(in crate::app) fn step_suggestion(&mut self, step: isize) {
        let data = self.input.data.clone();
        match (
            data.suggestion(),
            data.picks.as_ref().zip(data.survey.as_ref()),
        ) {
            (_, Some((picks, survey)))
                if let Some((taken, number, count)) = survey.next_suggestion(picks, step) =>
            {
                self.take_chart(&format!("chart {number} of {count}"), taken)
            }
            (Some((number, count)), None) => {
                let number = (number as isize - 1 + step).rem_euclid(count as isize) as usize + 1;
                let options = ReadOptions {
                    chart: Some(number).filter(|&number| number > 1),
                    ..data.options.clone()
                };
                self.change_options(&format!("chart {number} of {count}"), options);
            }
            (None, None) if !data.options.auto && data.survey.is_some() => {
                self.change_options("the first suggestion", Picks::of(&data.options).options)
            }
            _ => self
                .note("this is the only chart to suggest; C shows other rows, streams and values"),
        }
    }

    /// Lets the reading follow `A`, as part of the same undo step.
    pub(in crate::app) fn switch_auto(&mut self, auto: bool) {
        let options = ReadOptions {
            auto,
            chart: None,
            ..self.input.data.options.clone()
        };
        if options != self.input.data.options
            && self.input.data.survey.is_some()
            && self.input.start(&options, Purpose::Switch).is_ok()
        {
            self.poll_reading(KEY_WAIT);
        }
    }

    /// Goes back to an undo step's data, and reads on if that is no longer all there is.
    pub(in crate::app) fn return_to(&mut self, data: Arc<Data>) {
        let is_current = data.is_whole && data.stamp == self.input.source.origin.stamp();
        (self.input.state, self.input.data) = (State::Complete, data);
        if !is_current {
            self.input.follow();
        }
    }

    pub(in crate::app) fn poll_reading(&mut self, timeout: Duration) {
        let Some((task, purpose)) = self.input.state.task() else {
            return;
        };
        let (Some(update), stamp) = (task.wait(timeout), task.stamp) else {
            return;
        };
        let is_done = matches!(update, Update::Done(_));
        let taken = match update {
            Update::Partial(Ok(reading)) | Update::Done(Ok(Contents::Table(reading))) => {
                let Data {
                    opened_from, picks, ..
                } = (*self.input.data).clone();
                self.take_data(
                    Data {
                        opened_from,
                        picks,
                        ..Data::of(*reading, is_done, task)
                    },
                    purpose,
                )
            }
            Update::Done(Ok(Contents::Saved(scene))) => self.take_saved(*scene, stamp),
            Update::Partial(Err(failure)) | Update::Done(Err(failure)) => Err(failure),
        };
        match taken {
            Ok(()) => {
                let had_fault = self.input.fault().is_some();
                self.message
                    .take_if(|message| had_fault && matches!(message, Message::Alert(_)));
                self.input.state.advance(is_done, None)
            }
            Err(failure) => self.refused(failure, purpose, is_done),
        }
    }

    fn take_saved(&mut self, mut scene: Scene, stamp: Option<Stamp>) -> Result<(), ReadFailure> {
        let data = Data {
            table: Some(scene.view.file_table().clone()),
            is_whole: true,
            stamp,
            ..Data::unread(self.input.data.options.clone())
        };
        self.input.view_options.annotate(&mut scene.view);
        if self.input.has_chart() {
            let view = scene.view.clone();
            self.checkpoint("reloaded");
            (self.history.saved, self.view, self.input.data) = (view.clone(), view, data.into());
            self.engine.adopt(Arc::new(scene));
            self.cursor.follow(&self.view);
            self.note_reloaded();
            return Ok(());
        }
        let (view, saved) = self.input.view_options.reopen(scene)?;
        Ok(self.open(view, saved, self.input.view_options.searches(), data)?)
    }

    fn take_data(&mut self, data: Data, purpose: Purpose) -> Result<(), ReadFailure> {
        let (Some(table), old) = (data.table.clone(), self.input.data.clone()) else {
            return Ok(());
        };
        self.refuse_half_written(&data, purpose)?;
        let recipes = [&*old, &data].map(|data| data.survey.as_ref().map(|survey| &survey.recipe));
        let is_guessed_anew =
            purpose == Purpose::Follow && old.table.is_some() && recipes[0] != recipes[1];
        // The opening view is chosen again from the whole table, unless the user has already edited it.
        let is_start = !self.history.is_begun()
            && purpose == Purpose::Follow
            && (is_guessed_anew || (data.is_whole && !old.is_whole));
        if old.table.is_none() || is_start {
            self.open_table(data)?;
        } else {
            let view = match purpose {
                _ if purpose.rules().recasts => self.recast(&data, purpose),
                Purpose::Rewritten if let Some(view) = self.view.relabelled(&table) => Some(view),
                _ if old.table.as_ref() == Some(&table) => None,
                _ => Some(self.view.rebased(&table)),
            };
            let view_options = &self.input.view_options;
            let was_waiting = data.is_whole
                && !self.history.has_been_whole
                && (view_options.order.is_some() || view_options.stream_order.is_some());
            self.take_view(view, data, purpose)?;
            if was_waiting {
                self.note("--order was left out, as the chart was changed while it was read; o and O order it");
            }
        }
        self.history.has_been_whole |= self.input.data.is_whole;
        self.mode
            .leave_if(|mode| mode.overlay().is_some_and(Overlay::is_about_failure));
        match &self.input.data.survey {
            _ if purpose.rules().is_announced => self.note_reloaded(),
            Some(survey) if is_guessed_anew => self.note(format!(
                "more of the input changed the guess: now {}",
                survey.options(&survey.recipe).arguments()
            )),
            _ => {}
        }
        Ok(())
    }

    fn open_table(&mut self, data: Data) -> Result<(), ReadFailure> {
        let (Some(table), area) = (data.table.clone(), self.screen_beside(&data.notices)) else {
            return Ok(());
        };
        // Heights for each row, and an order, wait for all the rows.
        let whole = self.input.view_options.clone();
        let view_options = if data.is_whole {
            whole
        } else {
            ViewOptions {
                heights: whole
                    .heights
                    .filter(|heights| !matches!(heights, crate::Heights::Explicit(_))),
                order: None,
                stream_order: None,
                ..whole
            }
        };
        let mut view = view_options.view_of(
            table.clone(),
            data.options.auto,
            data.options.date_order,
            |view| canvas::plot_lines(view, area),
        )?;
        if self.input.has_chart() {
            view.streams.hues = self.view.rebased(&table).streams.hues;
        }
        let remark = view_options.remark(view.settings.solver);
        self.open(view, None, view_options.searches(), data)?;
        if self.message.is_none() {
            self.message = remark.map(Message::Note).or(self
                .input
                .data
                .notices
                .iter()
                .any(Notice::is_news)
                .then_some(Message::Notices));
        }
        Ok(())
    }

    /// The view for a table that other options gave. Heights that auto chose are fitted anew.
    fn recast(&self, data: &Data, purpose: Purpose) -> Option<View> {
        let mut view = self.view.recast(data.table.as_ref()?);
        view.settings.date_order = data.options.date_order;
        // An order that the user made stays. One that auto made is made anew.
        let mut unmoved = View::new(self.view.source().clone());
        unmoved.settings = self.view.settings;
        unmoved.order_answers();
        unmoved.order_bars();
        let is_open = |now: &Axis, old: &Axis, auto: &Axis| {
            let was_sorted_by_auto = old.order == auto.order && !auto.order.iter().is_sorted();
            data.options.auto && (now.order.iter().is_sorted() || was_sorted_by_auto)
        };
        if is_open(&view.streams, &self.view.streams, &unmoved.streams) {
            view.streams.order = (0..view.source().columns()).collect();
            view.order_answers();
        }
        if is_open(&view.rows, &self.view.rows, &unmoved.rows) {
            view.rows.order = (0..view.source().rows()).collect();
            view.order_bars();
        }
        let were_fitted = || self.view.rows.heights == self.view.fitting_heights(self.lines());
        if data.options.auto
            && view.settings.solver == crate::Solver::Calm
            && (purpose == Purpose::Switch || were_fitted())
        {
            view.rows.heights =
                view.fitting_heights(canvas::plot_lines(&view, self.screen_beside(&data.notices)));
        }
        Some(view)
    }

    fn take_view(
        &mut self,
        view: Option<View>,
        mut data: Data,
        purpose: Purpose,
    ) -> Result<(), ReadFailure> {
        let Some(mut view) = view else {
            data.table.clone_from(&self.input.data.table);
            self.input.data = data.into();
            return Ok(());
        };
        view.settings.lines = Some(canvas::plot_lines(&view, self.screen_beside(&data.notices)));
        let stage = view.stage()?;
        if purpose == Purpose::Rewritten {
            self.history.note_orders_saved(&view, false);
        }
        if purpose.rules().is_announced {
            self.announce("reloaded".into());
        } else if let Some(change) = self.change.as_mut().filter(|_| !purpose.rules().recasts) {
            change.before = None;
        }
        // Heights that auto fitted anew must not count as unsaved work.
        if purpose.rules().recasts && !self.history.is_unsaved(&self.view) {
            self.history.saved = view.clone();
        }
        (self.view, self.input.data) = (view, data.into());
        self.cursor.follow(&self.view);
        self.engine.request(Some(stage), Orders::FILE);
        Ok(())
    }
}
