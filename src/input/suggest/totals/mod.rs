//! Leaving out totals, averages, subtotals and parents, which would count their parts twice.
//!
//! Arithmetic finds them, whatever they are called. A match is weighed by how many of its digits
//! could not have agreed by chance, so that 5, 3, 2 stays a table of three.

mod distant;
mod hierarchy;
mod runs;
mod sums;

use self::sums::Sums;
use crate::input::notice::{Notices, Override, Rank};
use crate::input::query::Draft;
use crate::input::words::{Concept, Words};
use crate::support::text::{counted, listed, quoted};
use crate::table::Dimension;

/// One chance in a thousand.
const SURE_BITS: f64 = 10.0;
/// Among more lines than this, only the edges and the largest are looked at.
const MOST_LINES: usize = 20_000;

/// `are_sizes` says that the rows may be what `du` prints, where a parent holds more than its children.
pub(super) fn remove(draft: Draft, are_sizes: bool, notices: &mut Notices) -> Draft {
    let draft = without_gappy_total(without_total_record(draft, notices), notices);
    Dimension::BOTH.into_iter().fold(draft, |draft, dimension| {
        let kept = kept(&draft, dimension, are_sizes && dimension == Dimension::Rows, notices);
        draft.select(dimension, &kept)
    })
}

/// A long table's last line may be its grand total, which has a row and a column to itself.
fn without_total_record(draft: Draft, notices: &mut Notices) -> Draft {
    let [row, column] = Dimension::BOTH.map(|dimension| draft.count(dimension) - 1);
    let (value, labels) = (
        draft.value(Dimension::Rows, row, column),
        [draft.labels(Dimension::Rows).get(row), draft.labels(Dimension::Streams).get(column)],
    );
    let is_grand_total = || {
        let [rows, streams] = Dimension::BOTH.map(|dimension| draft.totals(dimension));
        row > 0
            && column > 0
            && [rows[row], streams[column]] == [value; 2]
            && (rows.iter().sum::<f64>() - 2.0 * value).abs() <= sums::MAX_ROUNDING * value
    };
    let Some(name) = labels.into_iter().find(|label| Words::of(label).has(Concept::Total)).filter(|_| is_grand_total())
    else {
        return draft;
    };
    notices
        .add(
            Rank::Dropped,
            format!("left out the record {}, the sum of the others; --keep-totals keeps it", quoted(name)),
        )
        .overridden_by(Override::KeepTotals);
    draft.select(Dimension::Rows, &Vec::from_iter(0..row)).select(Dimension::Streams, &Vec::from_iter(0..column))
}

/// A column of totals may be blank in some rows, and would then hide a row of totals too.
fn without_gappy_total(draft: Draft, notices: &mut Notices) -> Draft {
    let (labels, last) = (draft.labels(Dimension::Streams), draft.count(Dimension::Streams) - 1);
    let is_sum = |(row, total): (usize, &f64)| {
        let sum: f64 = (0..last).map(|stream| draft.value(Dimension::Rows, row, stream).max(0.0)).sum();
        total.is_nan() || (sum - total).abs() <= sums::MAX_ROUNDING * total
    };
    let totals = || draft.stream(last).iter().enumerate();
    let is_gappy = || totals().any(|(_, total)| total.is_nan()) && totals().any(|(_, total)| *total > 0.0);
    if last < 2 || !Words::of(labels.get(last)).has(Concept::Total) || !is_gappy() || !totals().all(is_sum) {
        return draft;
    }
    let text =
        format!("left out the column {}, the sum of the others; --keep-totals keeps it", quoted(labels.get(last)));
    notices.add(Rank::Dropped, text).overridden_by(Override::KeepTotals);
    draft.select(Dimension::Streams, &Vec::from_iter(0..last))
}

/// The search among one table's rows or columns.
struct Search<'a> {
    lines: &'a Sums<'a>,
    kept: Vec<usize>,
    notices: &'a mut Notices,
}

/// The rows, or the streams, that are no totals.
pub(super) fn kept(draft: &Draft, dimension: Dimension, are_sizes: bool, notices: &mut Notices) -> Vec<usize> {
    let lines = &Sums::new(draft, dimension);
    let mut search = Search { lines, kept: Vec::from_iter(0..lines.totals.len()), notices };
    // Averages are set aside first, as they would spoil the sums.
    let averages = Vec::from_iter(search.edges().into_iter().filter(|&line| search.words(line).has(Concept::Average)));
    search.kept.retain(|line| !averages.contains(line));
    let parents = hierarchy::parents(lines);
    search.leave_out(parents.sums, "the sum of the parts named after it");
    if are_sizes {
        search.leave_out(parents.holders, "which holds the parts named after it, and whose own share is not drawn");
    } else if let Some(&holder) = parents.holders.first() {
        search.doubt(holder, "though it may hold the parts named after it");
    }
    let mut sums = Vec::new();
    if search.kept.len() <= MOST_LINES {
        let backwards = Vec::from_iter(search.kept.iter().rev().copied());
        let found = [runs::subtotals(lines, &backwards), runs::subtotals(lines, &search.kept)];
        sums = found.into_iter().max_by_key(Vec::len).unwrap_or_default();
        search.remove(&mut sums);
    }
    search.grand_total();
    sums.extend(distant::sums(lines, &search.kept));
    search.leave_out(sums, "the sum of others");
    search.averages(&averages);
    search.overlap();
    search.kept.sort_unstable();
    search.kept
}

impl Search<'_> {
    fn words(&self, line: usize) -> Words {
        Words::of(self.lines.labels().get(line))
    }

    fn noun(&self) -> &'static str {
        if self.lines.dimension == Dimension::Rows { "row" } else { "column" }
    }

    fn edges(&self) -> Vec<usize> {
        let count = self.kept.len();
        (0..count).filter(|&place| place < 1 || place + 4 >= count).map(|place| self.kept[place]).collect()
    }

    fn others(&self, line: usize) -> Vec<usize> {
        self.kept.iter().copied().filter(|&other| other != line).collect()
    }

    /// The last, among equals.
    fn largest(&self) -> Option<usize> {
        self.kept.iter().copied().max_by(|&a, &b| self.lines.totals[a].total_cmp(&self.lines.totals[b]))
    }

    fn remove(&mut self, found: &mut [usize]) {
        found.sort_unstable();
        self.kept.retain(|line| found.binary_search(line).is_err());
    }

    fn leave_out(&mut self, mut found: Vec<usize>, why: &str) {
        self.remove(&mut found);
        let names = listed(found.iter().map(|&line| self.lines.labels().get(line)), 3);
        let text = match found.len() {
            0 => return,
            1 => format!("left out the {} {names}, {why}; --keep-totals keeps it", self.noun()),
            count => format!(
                "left out {}, each {}: {names}; --keep-totals keeps them",
                counted(count, self.noun()),
                why.replacen("which", "of which", 1)
            ),
        };
        self.notices.add(Rank::Dropped, text).overridden_by(Override::KeepTotals);
    }

    fn doubt(&mut self, line: usize, why: &str) {
        let name = self.lines.labels().get(line);
        let text =
            format!("kept the {} {}, {why}; if it overlaps them, --drop leaves it out", self.noun(), quoted(name));
        self.notices.add(Rank::Doubt, text).overridden_by(Override::Drop(name.into()));
    }

    /// The sum of all the others, wherever it stands.
    fn grand_total(&mut self) {
        let Some(line) = self.largest().filter(|&line| crate::time::parse(self.lines.labels().get(line)).is_none())
        else {
            return;
        };
        let (whole, all) =
            (self.lines.totals[line], self.kept.iter().map(|&line| self.lines.totals[line]).sum::<f64>());
        if whole == 0.0 || (all - 2.0 * whole).abs() > 0.1 * whole {
            return;
        }
        let others = self.others(line);
        let is_named = self.words(line).has(Concept::Total) || self.words(line).is(Concept::Everyone);
        if self.lines.evidence(line, &others, 1.0).is_some_and(|bits| is_named || bits >= SURE_BITS) {
            self.leave_out(vec![line], "the sum of the others");
        } else if is_named && self.lines.is_near(line, &others, 1.0) {
            self.leave_out(vec![line], "within 3% of the sum of the others");
        }
    }

    fn averages(&mut self, named: &[usize]) {
        let parts = self.kept.clone();
        let (found, unproved): (Vec<usize>, Vec<usize>) = named
            .iter()
            .partition(|&&line| parts.len() > 1 && self.lines.is_near(line, &parts, 1.0 / parts.len() as f64));
        self.kept.extend(&unproved);
        self.leave_out(found, "the average of the others");
        let is_bare =
            |&line: &usize| self.words(line).len() == 1 && parts.len() > 1 && self.lines.dimension == Dimension::Rows;
        if let Some(line) = unproved.iter().copied().find(is_bare) {
            self.doubt(line, "as it is not the plain average of the others");
        }
        if let [_, _, _, .., last] = parts[..]
            && named.is_empty()
            && crate::time::parse(self.lines.labels().get(last)).is_none()
        {
            let others = &parts[..parts.len() - 1];
            if self.lines.evidence(last, others, 1.0 / others.len() as f64).is_some_and(|bits| bits >= SURE_BITS + 4.0)
            {
                self.leave_out(vec![last], "the average of the others");
            }
        }
    }

    /// Says so where names suggest an overlap that the numbers do not prove.
    fn overlap(&mut self) {
        if self.kept.len() < 2 {
            return;
        }
        let is_whole = |&line: &usize| self.words(line).has(Concept::Total) || self.words(line).is(Concept::Everyone);
        let all_say_so = self.kept.iter().take(50).all(is_whole);
        let called_total = self.edges().into_iter().find(|&line| self.words(line).is(Concept::Total));
        let is_part = |&line: &usize| {
            ["of which", "Of which", "thereof", "davon"]
                .iter()
                .any(|words| self.lines.labels().get(line).contains(words))
        };
        if let Some(line) = self.largest().filter(is_whole).or(called_total).filter(|_| !all_say_so) {
            self.doubt(line, "as it is not the sum of the others");
        } else if let Some(line) = self.kept.iter().copied().take(MOST_LINES).find(is_part) {
            self.doubt(line, "though it seems to be part of others");
        }
    }
}
