//! From a fold of all the records to a draft, with the notices that the whole file calls for.

use super::draft::Draft;
use super::groups::Groups;
use super::keys::{self, BLANK_KEY, Keys, NO_TIME};
use super::recipe::Rows;
use super::{Cut, Gaps, Query, parts};
use crate::input::Position;
use crate::input::list::is_listed;
use crate::input::notice::{Notices, Override, Rank};
use crate::input::query::Fold;
use crate::input::query::fold::Cells;
use crate::input::read::cell::tally::Tallies;
use crate::input::{Decimal, ReadError};
use crate::support::text::{counted, quoted};
use crate::table::{Dimension, Labels, Unit};

impl Fold<'_> {
    /// Makes the draft from the value columns in the `kept` places. Times under a step are not
    /// merged or in order yet.
    pub fn finish(self, kept: &[usize], notices: &mut Notices) -> Result<Draft, ReadError> {
        let Query {
            recipe,
            header,
            options,
            delimiter,
            ..
        } = self.query;
        self.selector.report(self.query, notices)?;
        let dropped = recipe.drop.join(",");
        let tallies = || kept.iter().map(|&place| &self.tallies[place]);
        let drawn = Tallies(
            tallies()
                .filter(|tally| !is_listed(&dropped, &tally.name))
                .collect(),
        );
        let has_comma = drawn.conclude(*delimiter, options, notices)? == Decimal::Comma;
        for guess in &self.query.mark_guesses {
            let is_told = notices
                .iter()
                .any(|notice| matches!(notice.overriding, Some(Override::Decimal(_))));
            let mut own = guess.clone()?;
            own.retain(|notice| !is_told && !notices.contains(notice));
            notices.join(&own);
        }
        let is_hours = !kept.is_empty() && tallies().all(|tally| tally.format.durations.is_some());
        let is_bytes = !kept.is_empty() && tallies().all(|tally| tally.are_sizes());
        let names: Labels = tallies().map(|tally| &tally.name).collect();
        if self.timeless > 0 {
            notices.add(
                Rank::Dropped,
                format!(
                    "left out {} whose time cannot be read (--last)",
                    counted(self.timeless, "record")
                ),
            );
        }
        for name in self
            .query
            .parts
            .unseen_lists(recipe)
            .map(|column| quoted(&header.name(column)))
        {
            notices.add(
                Rank::Values,
                format!("a record counts once for each of its items of {name} (--split)"),
            );
        }
        let mut draft = match self.cells {
            Cells::Listed(listed) => listed.finish(names, kept, has_comma, notices),
            Cells::Grouped(_, mut groups) => {
                recipe.last.map_or(Ok(()), |seconds| {
                    groups.keep_last(seconds, Position::default())
                })?;
                report_keys(&groups.keys, notices);
                grouped(&groups, names, kept, has_comma, self.query)?
            }
        };
        draft.corner = recipe
            .rows
            .column()
            .map_or("", |column| header.given_name(column))
            .to_owned();
        if recipe.rows == Rows::Questions {
            draft.corner = "question".into();
        }
        draft.aggregation = recipe.aggregation;
        if is_hours {
            draft.unit = Unit::Hours;
        } else if is_bytes {
            draft.unit = Unit::Bytes(1);
        }
        Ok(draft)
    }
}

fn grouped(
    groups: &Groups,
    names: Labels,
    kept: &[usize],
    has_comma: bool,
    query: &Query<'_>,
) -> Result<Draft, ReadError> {
    let [rows, streams] = &groups.keys;
    let has_streams = query.keys[1].is_some();
    if rows.labels.len() == 0 {
        return Err(ReadError::new(
            "nothing to draw: no record has a time that can be read; leave --last out",
        ));
    }
    let (names, kept) = match kept {
        _ if has_streams => (streams.labels.clone(), &[0][..]),
        [] => (Labels::from_iter(["count"]), &[0][..]),
        kept => (names, kept),
    };
    let cells = groups
        .iter(has_comma)
        .flat_map(|([row, stream], aggregates)| {
            kept.iter()
                .zip(stream..)
                .map(move |(&place, stream)| ([row, stream], aggregates[place]))
        });
    let mut draft = Draft::default().with_cells([rows.labels.clone(), names], cells);
    for (dimension, keys) in Dimension::BOTH
        .into_iter()
        .zip(&groups.keys)
        .take(1 + usize::from(has_streams))
    {
        let labels = draft.labels(dimension);
        let is_rows = dimension == Dimension::Rows;
        let order = match (&keys.cut, query.recipe.rows) {
            (Cut::Period(_), _) => continue,
            (Cut::Bands(bands), _) => {
                draft = bands.arrange(
                    draft,
                    dimension,
                    keys,
                    query.recipe.gaps != Some(Gaps::Skip),
                )?;
                continue;
            }
            (_, Rows::Questions) if is_rows => {
                let place =
                    |(_, name, _): &(_, String, _)| labels.iter().position(|label| label == name);
                query.parts.questions.iter().filter_map(place).collect()
            }
            (_, Rows::Questions) => parts::answer_order(labels),
            _ => keys::order(labels, is_rows, query.options.date_order)?,
        };
        draft = draft.select(dimension, &order);
    }
    Ok(draft)
}

fn report_keys(keys: &[Keys; 2], notices: &mut Notices) {
    if let blanks @ 1.. = keys.iter().map(|keys| keys.blanks).sum() {
        notices.add(
            Rank::Values,
            format!(
                "put {} with a blank key under {BLANK_KEY}",
                counted(blanks, "record")
            ),
        );
    }
    if let timeless @ 1.. = keys.iter().map(|keys| keys.timeless).sum() {
        let records = counted(timeless, "record");
        notices
            .add(
                Rank::Warning,
                format!(
                    "put {records} whose time cannot be read under {NO_TIME}; --drop leaves that \
                     out"
                ),
            )
            .overridden_by(Override::Drop(vec![NO_TIME.into()]));
    }
    if let Some((one, other)) = keys
        .iter()
        .filter(|keys| keys.step().is_none())
        .find_map(Keys::look_alikes)
    {
        let text = format!(
            "kept {} and {} apart, as they are spelt differently; --merge joins them",
            quoted(one),
            quoted(other)
        );
        notices.add(Rank::Values, text);
    }
}
