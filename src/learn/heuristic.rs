//! Local improvement, shrink by shrink. One run counts the steps; a slide replays up to its own.

use std::sync::Arc;

use super::prediction::{Prediction, among};
use super::record::{Thinned, record};
use super::story::{Curve, Detail, Part, Slide, Solving, gaps, largest, row_name, stream_name};
use crate::draw::marks::{self, Mark};
use crate::layout::Layout;
use crate::solve::control::{Bound, Control, Event, Shrink};
use crate::solve::options::Solver;
use crate::solve::{Problem, SolveError, greedy};
use crate::support::text::{counted, percent, rounded};

const CURVE_POINTS: usize = 256;
const LESSON_ROUNDS: usize = 2;
const CODE: [&str; 6] = [
    "while it gains:",
    "  lay the table out",
    "  for each row:",
    "    find two bounds",
    "    h = values / span",
    "  rescale the heights",
];

#[derive(Default)]
struct Run {
    /// Each round that shrank a row, and how many it shrank.
    rounds: Vec<(usize, usize)>,
    excess: Thinned<f64>,
    /// The shrinks of the first round that had any.
    first: Vec<Shrink>,
}

struct Replay {
    problem: Problem,
    run: Run,
    start: f64,
}

pub(super) fn parts(problem: &Problem, detail: Detail, control: &Control) -> Solving<Vec<Part>> {
    let (solved, run) = record(
        problem,
        Solver::Heuristic,
        control,
        |run: &mut Run, event| {
            let Event::Shrink { shrink, .. } = event else {
                return;
            };
            match run.rounds.last_mut() {
                Some((round, shrinks)) if *round == shrink.round => *shrinks += 1,
                _ => run.rounds.push((shrink.round, 1)),
            }
            if run.rounds.len() == 1 {
                run.first.push(**shrink);
            }
            run.excess.offer(CURVE_POINTS, || shrink.excess_ratio);
        },
    )?;
    let given = greedy::layout(&problem.table, problem.heights.clone());
    let replay = Arc::new(Replay {
        problem: Problem {
            time_limit: None,
            ..problem.clone()
        },
        run,
        start: given.excess_ratio(),
    });

    let opening = format!(
        "Here is the lesson's table with its given heights, where greedy leaves {} of excess \
         area. Local improvement keeps the width and takes the rows one at a time. A row with an \
         empty rectangle can be lower: its cells get wider and fill the gap.",
        percent(replay.start)
    );
    let mut parts = vec![Part::fixed(
        "the start",
        vec![Slide {
            curve: Some(replay.curve(0, replay.start)),
            ..Slide::new(given.clone(), opening).running(&CODE, 1)
        }],
    )];
    if detail == Detail::Lesson {
        let replay = replay.clone();
        parts.push(Prediction::part(move |_, control| {
            replay.which_shrinks(&given, control)
        }));
    }
    let mut done = 0;
    for &(round, shrinks) in replay.run.rounds.iter().take(if detail == Detail::Lesson {
        LESSON_ROUNDS
    } else {
        usize::MAX
    }) {
        let replay = replay.clone();
        let slide = move |step: usize, _: &_, control: &_| {
            replay.slide(done + step / 2, step % 2 == 1, control)
        };
        parts.push(Part::new(
            format!("round {}", round + 1),
            2 * shrinks,
            slide,
        ));
        done += shrinks;
    }
    let shrinks = replay.run.excess.count;
    let excess = solved.layout.excess_ratio();
    let ending = format!(
        "Each round scales the heights back to their sum, lays the table out afresh and tries \
         every row again. After {} and {} it ends: the excess went from {} to {}. That may be \
         only a local optimum.",
        counted(replay.run.rounds.len(), "round"),
        counted(shrinks, "shrink"),
        percent(replay.start),
        percent(excess)
    );
    let last = Slide {
        curve: Some(replay.curve(shrinks, excess)),
        ..Slide::new(solved.layout, ending).running(&CODE, 5)
    };
    parts.push(Part::fixed("the result", vec![last]));
    Ok(parts)
}

impl Replay {
    /// Returns the curve of the excess ratio over the shrinks, up to shrink `now`.
    fn curve(&self, shrinks: usize, now: f64) -> Curve {
        let earlier = self
            .run
            .excess
            .kept
            .iter()
            .filter(|(index, _)| index + 1 < shrinks)
            .map(|&(_, excess)| excess);
        let values = std::iter::once(self.start)
            .chain(earlier)
            .chain((shrinks > 0).then_some(now));
        let points = values
            .map(|excess| excess / self.start.max(f64::MIN_POSITIVE))
            .collect();
        Curve {
            title: "excess, step by step",
            points,
            top: percent(self.start),
            bottom: "0%".into(),
        }
    }

    fn which_shrinks(&self, given: &Layout, control: &Control) -> Solving<Prediction> {
        let table = given.table();
        let shrinks = &self.run.first;
        let loss = |shrink: &Shrink| shrink.old_height - shrink.new_height;
        let index = largest(shrinks.len(), |index| loss(&shrinks[index]));
        let mut losses = vec![0.0; table.rows()];
        for shrink in shrinks {
            losses[shrink.row] = loss(shrink);
        }
        let answer = match shrinks.get(index) {
            Some(shrink) => {
                let text = format!(
                    "{} has the most room to fill before two bounds (┣ ┫) meet. It goes from {} \
                     to {} high.",
                    row_name(table, shrink.row),
                    rounded(shrink.old_height),
                    rounded(shrink.new_height)
                );
                Slide {
                    text,
                    ..self.slide(index, true, control)?
                }
            }
            None => Slide::new(
                given.clone(),
                "No row can get lower unless another one moves.",
            ),
        };
        let right = shrinks.get(index).map(|shrink| shrink.row);
        let is_right =
            |row: usize| right.is_some_and(|right| losses[row] > losses[right] * (1.0 - 1e-9));
        let question = "The rows take turns from the top, and each gets as low as the others \
                        allow. Which row will lose the most height in the first round?";
        let marks = (0..table.rows()).flat_map(|row| gaps(given, row)).collect();
        Ok(Prediction {
            question: Slide {
                marks,
                ..Slide::new(given.clone(), question).running(&CODE, 2)
            },
            choices: among(
                table.rows(),
                right,
                is_right,
                |row| row_name(table, row),
                Some("none"),
            ),
            answer,
        }
        .near(right.unwrap_or(0)))
    }

    fn slide(&self, index: usize, is_done: bool, control: &Control) -> Solving<Slide> {
        #[derive(Default)]
        struct Heard {
            count: usize,
            wanted: Option<(Shrink, Layout)>,
        }
        let own = Control::default();
        let outer = control.clone();
        let stopper = own.clone();
        let (_, heard) = record(
            &self.problem,
            Solver::Heuristic,
            &own,
            move |heard: &mut Heard, event| {
                let Event::Shrink { shrink, layout } = event else {
                    return;
                };
                if heard.count == index {
                    heard.wanted = Some((**shrink, layout(is_done)));
                }
                heard.count += 1;
                if heard.count > index || outer.is_stopped() {
                    stopper.stop();
                }
            },
        )?;
        let (shrink, layout) = heard
            .wanted
            .ok_or_else(|| SolveError::Failed("the replay was stopped".into()))?;
        let row = shrink.row;
        let inset = layout.width() / 500.0;
        let bounds = [(shrink.from.x + inset, "┣"), (shrink.to.x - inset, "┫")];
        let bounds = bounds.map(|(x, sign)| Mark::Text {
            row,
            x,
            part: marks::Part::Whole,
            text: sign.into(),
        });
        let marks = gaps(&layout, row)
            .chain(bounds)
            .chain([Mark::Row(row)])
            .collect();
        let text = if is_done {
            after(&shrink, &layout)
        } else {
            before(&shrink, &layout)
        };
        let curve = Some(self.curve(index + usize::from(is_done), layout.excess_ratio()));
        Ok(Slide {
            marks,
            curve,
            focus: Some((row, 2)),
            height: Some(self.problem.total_height),
            ..Slide::new(layout, text)
                .at([shrink.from.x, shrink.to.x]
                    .into_iter()
                    .filter(|_| !is_done))
                .running(&CODE, 3 + usize::from(is_done))
        })
    }
}

fn before(shrink: &Shrink, layout: &Layout) -> String {
    let describe = |bound: Bound, wall: &str, rule: &str| match bound.column {
        Some(stream) => {
            format!(
                "{} {rule} {} without a split",
                stream_name(layout.table(), stream),
                rounded(bound.x)
            )
        }
        None => format!("the {wall} side is at {}", rounded(bound.x)),
    };
    format!(
        "{} is {} high and has empty room (dotted). A lower row has wider cells, but it has two \
         bounds: {} (┣), and {} (┫). The cells between them, worth {}, must fit into that span of \
         {}.",
        row_name(layout.table(), shrink.row),
        rounded(shrink.old_height),
        describe(shrink.from, "left", "cannot end before"),
        describe(shrink.to, "right", "cannot start after"),
        rounded(shrink.weight),
        rounded(shrink.to.x - shrink.from.x)
    )
}

fn after(shrink: &Shrink, layout: &Layout) -> String {
    let span = shrink.to.x - shrink.from.x;
    let height = if shrink.new_height > shrink.weight / span {
        format!(
            "at the least height allowed, {}",
            rounded(shrink.new_height)
        )
    } else {
        format!(
            "{} / {} = {} high",
            rounded(shrink.weight),
            rounded(span),
            rounded(shrink.new_height)
        )
    };
    format!(
        "{} is now {height}. No other row has moved and no stream is split, but the box is {} \
         lower, so the excess is {}.",
        row_name(layout.table(), shrink.row),
        rounded(shrink.old_height - shrink.new_height),
        percent(shrink.excess_ratio)
    )
}
