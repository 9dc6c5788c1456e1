//! Parents whose names begin their children's: paths, clades and nested codes.

use super::SURE_BITS;
use super::sums::Sums;

const SEPARATORS: [char; 5] = ['/', '|', ';', '>', '\\'];
/// More labels than this are searched only if they look like paths.
const FEW_LINES: usize = 5000;

#[derive(Default)]
pub(super) struct Parents {
    pub sums: Vec<usize>,
    /// Parents that hold their children and more, as a folder holds files beside its folders.
    pub holders: Vec<usize>,
}

pub(super) fn parents(lines: &Sums<'_>) -> Parents {
    let labels = lines.labels();
    let mut parents = Parents::default();
    if labels.len() > FEW_LINES
        && !labels
            .iter()
            .take(200)
            .any(|label| label.contains(SEPARATORS))
    {
        return parents;
    }
    let has_separators = labels.iter().any(|label| label.contains(SEPARATORS));
    let has_paths = has_separators && !crate::time::is_axis(labels);
    let is_under = |child: &str, parent: &str| {
        let is_parted =
            |rest: &str| rest.trim_start().starts_with(SEPARATORS) || parent.ends_with(SEPARATORS);
        !parent.is_empty()
            && child
                .strip_prefix(parent)
                .is_some_and(|rest| !rest.is_empty() && (!has_paths || is_parted(rest)))
    };
    let mut sorted: Vec<_> = (0..labels.len()).collect();
    if has_separators {
        sorted.sort_by(|&a, &b| {
            labels
                .get(a)
                .split(SEPARATORS)
                .cmp(labels.get(b).split(SEPARATORS))
        });
    } else {
        sorted.sort_by_key(|&line| labels.get(line));
    }
    let mut ancestors = Vec::<usize>::new();
    let mut children = vec![Vec::new(); labels.len()];
    for line in sorted {
        while ancestors
            .pop_if(|&mut parent| !is_under(labels.get(line), labels.get(parent)))
            .is_some()
        {}
        if let Some(&parent) = ancestors.last() {
            children[parent].push(line);
        }
        ancestors.push(line);
    }
    let mut bits = 0.0;
    let mut others = 0;
    for (parent, children) in children
        .iter()
        .enumerate()
        .filter(|(_, children)| !children.is_empty())
    {
        match lines.evidence(parent, children, 1.0) {
            Some(evidence) => {
                bits += evidence;
                parents.sums.push(parent);
            }
            None if has_paths && lines.covers(parent, children) => parents.holders.push(parent),
            None => others += 1,
        }
    }
    let is_believed =
        others <= parents.sums.len() + parents.holders.len() && (has_paths || bits >= SURE_BITS);
    if is_believed {
        parents
    } else {
        Parents::default()
    }
}
