//! Names made short by cutting what they share, so that what differs stays.

use crate::support::text::{clip, width};
use crate::table::Labels;

/// Names no wider than this are left whole.
const SHORT: usize = 14;
/// A name is told apart from this many on each side of it.
const NEAR: usize = 100;

/// What most of a set of long names begin and end with.
#[derive(Default)]
pub(crate) struct SharedWords {
    start: String,
    end: String,
}

fn is_break(character: char) -> bool {
    character.is_whitespace() || "_-:/|,;.()".contains(character)
}

impl SharedWords {
    pub fn among<'a>(names: impl Iterator<Item = &'a str>) -> Self {
        let names: Vec<_> = names
            .take(60)
            .filter(|&name| name != crate::table::OTHER)
            .collect();
        if names
            .iter()
            .all(|name| name.len() <= SHORT || crate::time::parse(name).is_some())
        {
            return Self::default();
        }
        let is_common = |has: &dyn Fn(&str) -> bool| {
            3 * names.iter().filter(|name| has(name)).count() >= (2 * names.len()).max(6)
        };
        let breaks = |name: &'a str| {
            name.match_indices(is_break)
                .take(24)
                .map(move |(at, mark)| (name, at, at + mark.len()))
        };
        let some = || {
            names
                .iter()
                .step_by(names.len().div_ceil(4))
                .flat_map(|name| breaks(name))
        };
        let starts = some()
            .map(|(name, _, after)| &name[..after])
            .filter(|start| start.len() > 5 && is_common(&|name| name.starts_with(start)));
        let ends = some()
            .map(|(name, at, _)| &name[at..])
            .filter(|end| end.len() > 5 && is_common(&|name| name.ends_with(end)));
        let shared = Self {
            start: starts
                .max_by_key(|start| start.len())
                .unwrap_or_default()
                .into(),
            end: ends.max_by_key(|end| end.len()).unwrap_or_default().into(),
        };
        let distinct = |shared: &Self| {
            std::collections::HashSet::<_>::from_iter(
                names.iter().map(|name| shared.cut_from(name)),
            )
            .len()
        };
        if distinct(&shared) == distinct(&Self::default()) {
            shared
        } else {
            Self::default()
        }
    }

    /// Returns the name without what it shares; an ellipsis stands for a beginning that is gone.
    pub fn cut_from(&self, name: &str) -> String {
        let front = name.strip_suffix(&self.end).unwrap_or(name);
        match front
            .strip_prefix(&self.start)
            .filter(|_| !self.start.is_empty())
        {
            _ if front.is_empty() => name.into(),
            Some(rest) if !rest.is_empty() => format!("…{rest}"),
            _ => front.into(),
        }
    }
}

/// Returns the name, at most `room` wide. If cutting its end would make it like another, it loses
/// its middle.
pub(crate) fn clipped_among(name: &str, others: &[String], room: usize) -> String {
    let plain = clip(name, room);
    let Some(start) = plain
        .strip_suffix('…')
        .filter(|_| room > 5 && width(name) > room)
    else {
        return plain;
    };
    let alike = others
        .iter()
        .filter(|other| other.starts_with(start) && *other != name);
    let common = |other: &String| {
        name.chars()
            .zip(other.chars())
            .take_while(|(a, b)| a == b)
            .map(|(a, _)| a.len_utf8())
            .sum::<usize>()
    };
    let Some(common) = alike.map(common).min() else {
        return plain;
    };
    let word = name[..common]
        .trim_end_matches(|character| !is_break(character))
        .len();
    let tail = &name[if width(&name[word..common]) + 5 < room {
        word
    } else {
        common
    }..];
    let head = clip(name, room.saturating_sub(width(tail)).max(room / 3));
    format!("{head}{}", clip(tail, room - width(&head)))
}

pub(crate) fn clipped(names: &[String], room: usize) -> Vec<String> {
    names
        .iter()
        .map(|name| clipped_among(name, names, room))
        .collect()
}

/// Returns one of the labels, at most `room` wide, with what tells it from those near it.
pub(crate) fn told_apart(labels: &Labels, index: usize, room: usize) -> String {
    let name = labels.get(index);
    if width(name) <= room {
        return clip(name, room);
    }
    let near = index.saturating_sub(NEAR)..labels.len().min(index + NEAR);
    clipped_among(
        name,
        &near
            .map(|other| labels.get(other).to_owned())
            .collect::<Vec<_>>(),
        room,
    )
}
