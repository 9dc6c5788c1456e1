//! The one detector of totals, averages, subtotals and parents, which would count their parts
//! twice.
//!
//! Arithmetic finds them, whatever they are called. A match is weighed by how many of its digits
//! could not have agreed by chance, so that 5, 3, 2 stays a table of three. What is only suspected
//! stays, as a warning.

mod columns;
mod country_groups;
mod distant;
mod hierarchy;
mod records;
mod runs;
mod sums;

pub(crate) use self::records::{among_late_records, among_records, levels, may_hold_totals};
use self::sums::{MAX_ROUNDING, Sums};
use crate::input::notice::{Notices, Override, Rank};
use crate::input::omission::{Part, Reason, leave_out};
use crate::input::query::{BLANK_KEY, Draft, Recipe, Rows};
use crate::input::words::{Concept, Words, says_total};
use crate::support::text::listed;
use crate::table::Dimension;

/// The evidence that counts as proof, in bits: one chance in a thousand.
const SURE_BITS: f64 = 10.0;
/// Among more lines than this, only the edges and the largest are looked at.
const MOST_LINES: usize = 20_000;

/// Returns the draft without its totals, and their labels. `named` are the streams that an option
/// asks for by name. `are_sizes` says that the rows may be what `du` prints, where a parent holds
/// more than its children.
pub(crate) fn remove(
    mut draft: Draft,
    recipe: &Recipe,
    named: &[String],
    are_sizes: bool,
    notices: &mut Notices,
) -> (Draft, [Vec<String>; 2]) {
    let has_corner_total = has_total_record(&draft);
    let mut totals = <[Vec<String>; 2]>::default();
    for (dimension, part) in [
        (Dimension::Streams, Part::Stream),
        (Dimension::Rows, Part::Row),
    ] {
        // Bands, the items of lists, and answers are labels that we made, so none of them is a
        // total.
        let is_cut = recipe
            .cuts
            .iter()
            .any(|(column, _)| recipe.keys()[dimension as usize] == Some(*column));
        if is_cut || recipe.rows == Rows::Questions {
            continue;
        }
        let lines = Sums::new(&draft, dimension);
        let name = |&line: &usize| lines.labels().get(line).to_owned();
        let mut found = Findings::of(&lines, are_sizes && dimension == Dimension::Rows);
        if has_corner_total {
            found.prove([lines.totals.len() - 1], Reason::Total);
        }
        let suspects: Vec<_> = found.suspects().iter().map(name).collect();
        if dimension == Dimension::Streams && recipe.streams.is_none() {
            let proved = found.proved();
            let outside = columns::outside_totals(&lines, &found.kept, &proved);
            let outside = outside
                .iter()
                .map(name)
                .filter(|name| !named.contains(name) && !suspects.contains(name));
            warn(
                outside.collect(),
                "may not belong beside the parts of a total",
                notices,
            );
            let asked = proved
                .into_iter()
                .filter(|line| named.contains(&name(line)) && !says_total(&name(line)));
            for line in asked {
                found.reasons[line] = None;
                warn(
                    vec![name(&line)],
                    "is the sum of others, and so counts them twice",
                    notices,
                );
            }
            if named.is_empty()
                && let Some(line) = columns::spoiler(&draft)
            {
                found.reasons[line].get_or_insert(Reason::DoesNotAddUp);
            }
        }
        warn(
            suspects,
            "may overlap the others, but the sums do not prove it",
            notices,
        );
        totals[dimension as usize] = found.proved().iter().map(name).collect();
        let kept = leave_out(found.reasons.into_iter().enumerate(), part, name, notices);
        draft = draft.select(dimension, &kept);
    }
    (draft, totals)
}

fn warn(names: Vec<String>, why: &str, notices: &mut Notices) {
    if !names.is_empty() {
        let list = listed(&names, 3);
        notices
            .add(Rank::Warning, format!("{list} {why}; --drop leaves it out"))
            .overridden_by(Override::Drop(names));
    }
}

/// Returns whether a long table's last line is its grand total, which has a row and a stream to
/// itself.
fn has_total_record(draft: &Draft) -> bool {
    let [row, stream] = Dimension::BOTH.map(|dimension| draft.count(dimension) - 1);
    let value = draft.value(Dimension::Rows, row, stream);
    let labels = [
        draft.labels(Dimension::Rows).get(row),
        draft.labels(Dimension::Streams).get(stream),
    ];
    let is_named = labels.iter().any(|label| says_total(label))
        || labels == [BLANK_KEY; 2] && value.log2() > SURE_BITS / 2.0;
    row > 0 && stream > 0 && is_named && {
        let [rows, streams] = Dimension::BOTH.map(|dimension| draft.totals(dimension));
        [rows[row], streams[stream]] == [value; 2]
            && (rows.iter().sum::<f64>() - 2.0 * value).abs() <= MAX_ROUNDING * value
    }
}

/// Returns a stream, and those that add up to it or nearly so.
pub(crate) fn parts(draft: &Draft) -> Option<(usize, Vec<usize>)> {
    distant::near_sum(&Sums::new(draft, Dimension::Streams))
}

/// What is proved of one table's rows, or of its streams.
struct Findings<'a> {
    lines: &'a Sums<'a>,
    reasons: Vec<Option<Reason>>,
    /// The lines with no reason against them.
    kept: Vec<usize>,
    /// Paths that hold more than the paths in them.
    holders: Vec<usize>,
}

impl<'a> Findings<'a> {
    fn of(lines: &'a Sums<'a>, are_sizes: bool) -> Self {
        let count = lines.totals.len();
        let parents = hierarchy::parents(lines);
        let mut this = Self {
            lines,
            reasons: vec![None; count],
            kept: (0..count).collect::<Vec<_>>(),
            holders: parents.holders,
        };
        // Averages are set aside first, as they would spoil the sums.
        let averages: Vec<_> = this
            .edges()
            .filter(|&line| this.words(line).has(Concept::Average))
            .collect();
        this.kept.retain(|line| !averages.contains(line));
        this.prove(parents.sums, Reason::Total);
        if are_sizes {
            let holders = std::mem::take(&mut this.holders);
            this.prove(holders, Reason::Folder);
        }
        if this.kept.len() <= MOST_LINES {
            let backwards: Vec<_> = this.kept.iter().rev().copied().collect();
            let found = [
                runs::subtotals(lines, &backwards),
                runs::subtotals(lines, &this.kept),
            ];
            this.prove(
                found.into_iter().max_by_key(Vec::len).unwrap_or_default(),
                Reason::Total,
            );
        }
        this.prove(this.second_division(), Reason::Level);
        this.prove(this.grand_total(), Reason::Total);
        this.prove(distant::sums(lines, &this.kept), Reason::Total);
        let proved = this.averages(&averages);
        this.kept.extend(averages);
        this.kept.sort_unstable();
        this.prove(proved, Reason::Average);
        this
    }

    fn prove(&mut self, lines: impl IntoIterator<Item = usize>, reason: Reason) {
        for line in lines {
            self.reasons[line] = Some(reason);
        }
        self.kept.retain(|&line| self.reasons[line].is_none());
    }

    fn proved(&self) -> Vec<usize> {
        (0..self.reasons.len())
            .filter(|&line| self.reasons[line].is_some())
            .collect()
    }

    /// Returns lines that divide a total in a second way, in only some places, as towns and
    /// countryside do a nation.
    fn second_division(&self) -> Vec<usize> {
        let Some((whole, others)) = self.largest().filter(|(line, others)| {
            says_total(self.lines.labels().get(*line)) && others.len() < 500
        }) else {
            return Vec::new();
        };
        let is_sure = |parts: &[usize]| {
            self.lines
                .agreement(whole, parts, MAX_ROUNDING)
                .0
                .iter()
                .sum::<f64>()
                >= 4.0 * SURE_BITS
        };
        let runs = others.chunk_by(|&a, &b| self.lines.given(a) == self.lines.given(b));
        let mut sparse = runs.filter(|run| {
            run.len() > 1 && 2 * run.len() < others.len() && self.lines.given(run[0]).is_some()
        });
        let run = sparse.find(|run| {
            let rest: Vec<_> = others
                .iter()
                .copied()
                .filter(|line| !run.contains(line))
                .collect();
            is_sure(run) && is_sure(&rest)
        });
        run.map_or(Vec::new(), <[usize]>::to_vec)
    }

    fn words(&self, line: usize) -> Words {
        Words::of(self.lines.labels().get(line))
    }

    fn edges(&self) -> impl Iterator<Item = usize> {
        self.kept
            .iter()
            .take(1)
            .chain(self.kept.iter().skip(1).rev().take(4))
            .copied()
    }

    /// Returns the largest line, the last among equals, and all the others.
    fn largest(&self) -> Option<(usize, Vec<usize>)> {
        let line = self
            .kept
            .iter()
            .copied()
            .max_by(|&a, &b| self.lines.totals[a].total_cmp(&self.lines.totals[b]))?;
        let others: Vec<_> = self
            .kept
            .iter()
            .copied()
            .filter(|&other| other != line)
            .collect();
        (!others.is_empty() && !self.lines.is_time(line)).then_some((line, others))
    }

    /// Returns the sum of all the others, wherever it stands. One that is called a total may have
    /// gaps, and then be smaller.
    fn grand_total(&self) -> Option<usize> {
        let label = |line: usize| self.lines.labels().get(line);
        let named = self
            .edges()
            .filter(|&line| says_total(label(line)) || label(line).is_empty());
        let mut suspects = named.chain(self.largest().map(|(line, _)| line));
        suspects.find(|&line| {
            let others: Vec<_> = self
                .kept
                .iter()
                .copied()
                .filter(|&other| other != line)
                .collect();
            others.len() > 1 && self.lines.is_sum(line, &others)
        })
    }

    /// Returns the lines that are named as averages and prove to be. If none is so named, a last
    /// line that surely is one.
    fn averages(&self, named: &[usize]) -> Vec<usize> {
        let (suspects, parts, least) = match &self.kept[..] {
            [parts @ .., last]
                if named.is_empty() && parts.len() > 2 && !self.lines.is_time(*last) =>
            {
                (std::slice::from_ref(last), parts, SURE_BITS + 4.0)
            }
            parts => (named, parts, 3.0),
        };
        let is_mean = |&line: &usize| {
            self.lines
                .evidence(line, parts, 1.0 / parts.len() as f64)
                .is_some_and(|bits| bits >= least)
        };
        suspects
            .iter()
            .copied()
            .filter(|_| parts.len() > 1)
            .filter(is_mean)
            .collect()
    }

    /// Returns the lines that look like totals without proof. They stay, with a warning.
    fn suspects(&self) -> Vec<usize> {
        let lines = self.lines;
        let label = |line: usize| self.lines.labels().get(line);
        let mut suspects = self.holders.clone();
        // A line outside the total that is larger than the total, as GDP beside spending, puts all
        // outside lines in doubt.
        if let Some((whole, parts)) = distant::near_sum(lines) {
            let outside: Vec<_> = self
                .kept
                .iter()
                .copied()
                .filter(|line| !parts.contains(line))
                .collect();
            let are_most =
                2 * parts.len() + 1 >= self.kept.len() || lines.dimension == Dimension::Streams;
            if are_most
                && outside
                    .iter()
                    .any(|&line| line == whole || lines.covers(line, &parts))
            {
                suspects.extend(outside);
            }
        }
        if self.kept.len() > 2
            && !self
                .kept
                .iter()
                .take(50)
                .all(|&line| says_total(label(line)))
        {
            let is_named = |&line: &usize| {
                let is_average = lines.dimension == Dimension::Rows
                    && self.words(line).is(Concept::Average)
                    && line + 1 == self.reasons.len();
                self.words(line).is(Concept::Total) || is_average
            };
            suspects.extend(
                self.largest()
                    .map(|(line, _)| line)
                    .filter(|&line| says_total(label(line))),
            );
            suspects.extend(self.edges().filter(is_named));
        }
        let is_part = |&line: &usize| {
            ["of which", "Of which", "thereof", "davon"]
                .iter()
                .any(|words| label(line).contains(words))
        };
        suspects.extend(self.kept.iter().copied().take(MOST_LINES).filter(is_part));
        suspects.sort_unstable();
        suspects.dedup();
        suspects.retain(|&line| self.reasons[line].is_none());
        suspects
    }
}
