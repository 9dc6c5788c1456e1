//! `--under`: rows that are paths, one folder at a time.

use foldhash::{HashMap, HashSet};

use super::draft::Draft;
use crate::input::ReadError;
use crate::support::text::quoted;
use crate::table::Dimension;
use crate::table::Labels;

/// Ends the label of what a folder holds beside the entries that are listed.
pub(crate) const OWN_FILES: &str = "/ (own files)";

fn trimmed(path: &str) -> &str {
    path.trim_end_matches('/')
}

/// Returns the entry of the folder that the path is, or lies in.
pub(crate) fn entry<'a>(path: &'a str, folder: &str) -> Option<&'a str> {
    let path = trimmed(path);
    let folder = trimmed(folder);
    let name = path
        .strip_prefix(folder)?
        .strip_prefix('/')?
        .split('/')
        .next()?;
    Some(&path[..folder.len() + 1 + name.len()])
}

/// Returns the row that all the others lie in, as `du` prints one.
pub(crate) fn root(labels: &Labels) -> Option<&str> {
    let shortest = labels
        .iter()
        .min_by_key(|label| label.len())
        .filter(|label| !label.is_empty())?;
    let inside = labels
        .iter()
        .filter(|label| entry(label, shortest).is_some())
        .count();
    (inside > 1 && inside + 1 == labels.len()).then_some(shortest)
}

/// Returns a row for each entry of the folder. A row holds all that lies in it, so only the
/// uppermost are added.
pub(crate) fn under(draft: Draft, folder: &str) -> Result<Draft, ReadError> {
    let labels = draft.labels(Dimension::Rows);
    let streams = draft.count(Dimension::Streams);
    let listed = HashSet::from_iter(labels.iter().map(trimmed));
    let mut places = HashMap::default();
    let mut names = Labels::default();
    let mut rows = Vec::<Vec<f64>>::new();
    let value = |line: usize, stream: usize| draft.value(Dimension::Rows, line, stream).max(0.0);
    for (line, path) in labels.iter().map(trimmed).enumerate() {
        let Some(entry) = entry(path, folder) else {
            continue;
        };
        if !path
            .match_indices('/')
            .any(|(end, _)| end >= entry.len() && listed.contains(&path[..end]))
        {
            let place = *places.entry(entry).or_insert_with(|| {
                names.push(entry);
                rows.push(vec![0.0; streams]);
                rows.len() - 1
            });
            for (stream, sum) in rows[place].iter_mut().enumerate() {
                *sum += value(line, stream);
            }
        }
    }
    if rows.is_empty() {
        return Err(ReadError::new(format!(
            "--under: no row lies in {}; name a folder that holds some",
            quoted(folder)
        )));
    }
    if let Some(whole) = labels
        .iter()
        .position(|label| trimmed(label) == trimmed(folder))
    {
        let own = |stream: usize| {
            (value(whole, stream) - rows.iter().map(|row| row[stream]).sum::<f64>()).max(0.0)
        };
        let own: Vec<_> = (0..streams).map(own).collect();
        if own.iter().any(|&size| size > 0.0) {
            names.push(&format!("{}{OWN_FILES}", trimmed(folder)));
            rows.push(own);
        }
    }
    let values = (0..streams)
        .flat_map(|stream| rows.iter().map(move |row| row[stream]))
        .collect();
    let mut level = Draft::of_values([names, draft.labels(Dimension::Streams).clone()], values);
    level.corner = draft.corner.clone();
    level.unit = draft.unit;
    Ok(level)
}
