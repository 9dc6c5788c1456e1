//! Taking what a reading hands over into the document: a table, a saved view, or a refusal.

use super::reloading::note_reloaded;
use super::{Purpose, Reader};
use crate::app::areas;
use crate::app::document::{Data, Document, Message, UndoStep};
use crate::input::{Notice, ReadFailure, ReadOptions};
use crate::solve::options::{Heights, Solver};
use crate::source::{Contents, Stamp, Update};
use crate::table::Table;
use crate::view::{Scene, View};

/// What the viewer may have to act on after a `poll`.
pub enum News {
    Chart,
    Refusal(Box<Refusal>),
}

/// Options that give no chart.
pub struct Refusal {
    pub failure: ReadFailure,
    pub options: ReadOptions,
    /// If the reading is not done, more input may yet give a chart.
    pub is_done: bool,
}

impl Reader {
    pub fn poll(&mut self, document: &mut Document) -> Option<News> {
        let patience = std::mem::take(&mut self.patience);
        let (task, purpose) = self.state.task()?;
        let Some(update) = task.wait(patience) else {
            if purpose.rules().is_asked {
                document.note(format!("reading {}", self.source.origin.short_name()));
            }
            return None;
        };
        let is_done = matches!(update, Update::Done(_));
        let taken = match update {
            Update::Partial(Ok(reading)) | Update::Done(Ok(Contents::Table(reading))) => {
                let table = reading.table.clone();
                let mut data = Data::of(*reading, is_done, task);
                data.opened_from.clone_from(&document.data().opened_from);
                data.picks.clone_from(&document.data().picks);
                self.take_table(document, &table, data, purpose)
            }
            Update::Done(Ok(Contents::Saved(scene))) => {
                self.take_saved(document, *scene, task.stamp)
            }
            Update::Partial(Err(failure)) | Update::Done(Err(failure)) => Err(failure),
        };
        if let Err(failure) = taken {
            return self.take_refusal(document, failure, purpose, is_done);
        }
        if self.fault().is_some() {
            document
                .message
                .take_if(|message| matches!(message, Message::Alert(_)));
        }
        self.state.advance(is_done, None);
        Some(News::Chart)
    }

    fn take_saved(
        &self,
        document: &mut Document,
        mut scene: Scene,
        stamp: Option<Stamp>,
    ) -> Result<(), ReadFailure> {
        let data = Data {
            is_whole: true,
            stamp,
            ..Data::unread(document.data().options.clone())
        };
        if !document.has_chart() {
            let (view, saved) = self.view_options.reopen(scene)?;
            return self.open(document, view, data, saved);
        }
        self.view_options.annotate(&mut scene.view);
        let mut edit = document.draft(UndoStep::New("reloaded".into()));
        edit.view = scene.view.clone();
        edit.data = data.into();
        document.keep_saved(scene);
        document.commit(edit)?;
        document.history.saved = document.view().clone();
        note_reloaded(document);
        Ok(())
    }

    fn take_table(
        &mut self,
        document: &mut Document,
        table: &Table,
        data: Data,
        purpose: Purpose,
    ) -> Result<(), ReadFailure> {
        let old = document.data().clone();
        self.refuse_half_written(&old, &data, purpose)?;
        let recipes = [&*old, &data].map(|data| data.survey.as_ref().map(|survey| &survey.recipe));
        let is_guessed_anew =
            purpose == Purpose::Follow && document.has_chart() && recipes[0] != recipes[1];
        // The opening view is chosen again from the whole table, unless the user has already edited
        // it.
        let is_start = purpose == Purpose::Follow && !document.history.is_begun();
        if !document.has_chart() || is_start && (is_guessed_anew || data.is_whole && !old.is_whole)
        {
            self.open_table(document, table, data)?;
        } else {
            let has_order =
                self.view_options.order.is_some() || self.view_options.stream_order.is_some();
            let is_order_lost = has_order && data.is_whole && !self.has_been_whole;
            replace_table(document, table, data, purpose)?;
            if is_order_lost {
                document.note(
                    "--order was left out, as the chart was changed while it was read; o and O \
                     order it",
                );
            }
        }
        self.has_been_whole |= document.data().is_whole;
        if purpose.rules().is_announced {
            note_reloaded(document);
        } else if is_guessed_anew {
            document.note(format!(
                "more of the input changed the guess: now {}",
                document.data().arguments()
            ));
        }
        Ok(())
    }

    fn open_table(
        &self,
        document: &mut Document,
        table: &Table,
        data: Data,
    ) -> Result<(), ReadFailure> {
        // Heights for each row, and an order, wait for all the rows.
        let mut view_options = self.view_options.clone();
        if !data.is_whole {
            view_options
                .heights
                .take_if(|heights| matches!(heights, Heights::Explicit(_)));
            view_options.order = None;
            view_options.stream_order = None;
        }
        let screen = document.screen_beside(&data);
        let lines = |view: &View| areas::plot_lines(view, screen);
        let mut view = view_options.view_of(
            table.clone(),
            data.options.auto,
            data.options.date_order,
            lines,
        )?;
        if document.has_chart() {
            view.streams.hues = document.view().rebased(table).streams.hues;
        }
        self.open(document, view, data, None)
    }

    fn open(
        &self,
        document: &mut Document,
        view: View,
        data: Data,
        saved: Option<Scene>,
    ) -> Result<(), ReadFailure> {
        let unknown = self
            .view_options
            .unknown_highlight(&view)
            .filter(|_| data.is_whole);
        let remark = self.view_options.remark(&view);
        let has_news = data.notices.iter().any(Notice::is_news);
        let search = if data.is_whole {
            self.view_options.searches()
        } else {
            Default::default()
        };
        document.message = remark
            .map(Message::Note)
            .or(has_news.then_some(Message::Notices));
        document.open(view, data, search, saved)?;
        if let Some(unknown) = unknown {
            document.alert(unknown);
        }
        Ok(())
    }

    fn take_refusal(
        &mut self,
        document: &mut Document,
        failure: ReadFailure,
        purpose: Purpose,
        is_done: bool,
    ) -> Option<News> {
        let error = &failure.error;
        let options = document.data().options.clone();
        let text = format!("{}: {error}", self.source.origin.name());
        let is_new = self.fault() != Some(&text);
        // Nobody can fix a bad record in input that is still being written, so it is skipped.
        // Before the first chart, a question is asked instead.
        let is_live = self.source.is_live() || purpose == Purpose::Watch { is_append: true };
        let is_question =
            !error.answers().is_empty() && (!document.has_chart() || purpose == Purpose::Change);
        if is_live
            && error.line().is_some()
            && !is_question
            && !self.skips_bad
            && self.source.loss().is_none()
        {
            self.skips_bad = true;
            if self.start(document.data(), purpose).is_ok() {
                return None;
            }
        }
        match purpose {
            Purpose::Reload { .. } | Purpose::Watch { .. } | Purpose::Rewritten => {
                if is_new || purpose.rules().is_asked {
                    document.alert(format!("kept the last good chart: {text}"));
                }
                self.state.advance(is_done, Some(text));
                return None;
            }
            Purpose::Switch => {
                self.resume(document.data());
                document.note(format!("only the layout has switched: {error}"));
                return None;
            }
            Purpose::Change if document.has_chart() => {
                if let Some(data) = document.history.fail_trial() {
                    *document.data_mut() = Data::clone(&data);
                }
                self.resume(document.data());
                document.change = None;
                document.cursor.seeks_largest = false;
                return Some(News::Refusal(Box::new(Refusal {
                    failure,
                    options,
                    is_done: true,
                })));
            }
            Purpose::Change | Purpose::Follow => self.state.advance(is_done, Some(text)),
        }
        if let Some(survey) = failure.survey.as_deref()
            && !document.has_chart()
        {
            document.data_mut().survey = Some(survey.clone());
        }
        (is_new || is_done).then_some(News::Refusal(Box::new(Refusal {
            failure,
            options,
            is_done,
        })))
    }
}

/// Puts a new table under the arrangement, as part of the latest undo step.
fn replace_table(
    document: &mut Document,
    table: &Table,
    data: Data,
    purpose: Purpose,
) -> Result<(), ReadFailure> {
    let rules = purpose.rules();
    let old = document.view();
    let mut edit = document.draft(UndoStep::Same);
    edit.view = match purpose {
        _ if rules.recasts => recast(document, table, &data, purpose),
        Purpose::Rewritten if let Some(view) = old.relabelled(table) => view,
        _ if old.file_table() == table => {
            *document.data_mut() = data;
            return Ok(());
        }
        _ => old.rebased(table),
    };
    edit.data = data.into();
    // Heights that auto fitted anew must not count as unsaved work.
    let stays_saved = rules.recasts && !document.history.is_unsaved(old);
    document.commit(edit)?;

    let view = document.view().clone();
    if rules.is_announced {
        document.announce("reloaded".into());
    } else if let Some(change) = document.change.as_mut()
        && !rules.recasts
    {
        change.before = None;
    }
    if purpose == Purpose::Rewritten {
        document.history.note_orders_saved(&view, false);
    } else if stays_saved {
        document.history.saved = view;
    }
    Ok(())
}

/// Returns the view for a table that other options gave. What auto chose for the old table, it
/// chooses anew.
fn recast(document: &Document, table: &Table, data: &Data, purpose: Purpose) -> View {
    let old = document.view();
    let mut view = old.recast(table);
    view.settings.date_order = data.options.date_order;
    if !data.options.auto {
        return view;
    }
    view.order_anew(old, document.lines());
    let were_fitted = || old.rows.heights == old.fitting_heights(document.lines());
    if view.settings.solver == Solver::Calm && (purpose == Purpose::Switch || were_fitted()) {
        view.rows.heights =
            view.fitting_heights(areas::plot_lines(&view, document.screen_beside(data)));
    }
    view
}
