//! Commands that draw another chart of the same input.

use std::sync::Arc;

use crate::app::document::{Data, Document};
use crate::app::reader::Reader;
use crate::input::{Override, Picks, ReadOptions, Taken};

/// Goes to another of the charts that are suggested around what the user has picked.
pub fn step_suggestion(document: &mut Document, reader: &mut Reader, step: isize) {
    let data = document.data().clone();
    let (what, next) = match (&data.picks, &data.survey, data.suggestion()) {
        (Some(picks), Some(survey), _)
            if let Some((taken, number, count)) = survey.next_suggestion(picks, step) =>
        {
            (format!("chart {number} of {count}"), data.with_chart(taken))
        }
        (None, _, Some((number, count))) => {
            let number = (number as isize - 1 + step).rem_euclid(count as isize) as usize + 1;
            let options = ReadOptions {
                chart: (number > 1).then_some(number),
                ..data.options.clone()
            };
            (
                format!("chart {number} of {count}"),
                data.with_options(options),
            )
        }
        (None, Some(_), None) if !data.options.auto => (
            "the first suggestion".into(),
            data.with_options(Picks::of(&data.options).options),
        ),
        _ => {
            return document
                .note("this is the only chart to suggest; C shows other rows, streams and values");
        }
    };
    reader.change(document, &what, next);
}

/// Draws another chart, from which Backspace returns to this one. Returns whether it could begin.
pub fn open_inside(
    document: &mut Document,
    reader: &mut Reader,
    what: &str,
    mut data: Data,
) -> bool {
    data.opened_from = Some(Arc::new((
        document.checkpoint("back"),
        document.cursor.clone(),
    )));
    reader.change(document, what, data)
}

pub fn fix_warning(document: &mut Document, reader: &mut Reader) {
    let fix = document
        .warnings()
        .next()
        .map(|warning| warning.overriding.clone());
    match fix {
        Some(Some(fix)) => overrule(document, reader, &fix),
        Some(None) => {
            document.note("no one option fixes this; d chooses columns, and Esc hides the warning");
        }
        None => document.note("there is no warning; i lists the notices"),
    }
}

/// Reads again with the option that a notice offers.
pub fn overrule(document: &mut Document, reader: &mut Reader, fix: &Override) {
    let data = document.data().clone();
    // These amend the chart on screen, which must not be guessed anew.
    let amends = matches!(
        fix,
        Override::AddValues(_) | Override::Drop(_) | Override::Also(_) | Override::Where(_)
    );
    let mut options = match &data.survey {
        Some(survey) if amends => survey.pinned(&survey.recipe),
        _ => data.options.clone(),
    };
    fix.apply(&mut options);

    let mut picks = data.picks.clone();
    if picks.is_none() && options.values != data.options.values {
        picks = Some(Picks::of(&data.options));
    }
    match (fix, &mut picks) {
        (Override::Table(_) | Override::HeaderRows(_), _) => picks = None,
        (Override::AddValues(_), _) | (_, None) => {}
        (_, Some(picks)) => fix.apply(&mut picks.options),
    }
    reader.change(
        document,
        &fix.option(),
        data.with_chart(Taken { options, picks }),
    );
}
