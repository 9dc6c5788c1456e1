//! The local search for both measures: take a stream out, and put it back where it does best.

use rand::RngExt;
use rand::seq::SliceRandom;

use crate::order::lanes::{self, Random};
use crate::solve::control::{Control, Event};

/// Values closer than this are equal: they differ by rounding.
pub(super) const TIE: f64 = 1e-10;
/// The cells that a lane visits, at most and for each stream.
const MAX_WORK: usize = 45_000_000;
const KICKS_PER_STREAM: usize = 40;
/// After this many kicks with no gain, a lane starts from a random order.
const MAX_IDLE_ROUNDS: usize = 25;

#[derive(Clone, Copy)]
pub(super) struct Score {
    /// The measure, which is 0 at best.
    pub value: f64,
    /// A smoother stand-in, which also feels the moves that leave the measure as it is.
    pub guide: f64,
}

pub(super) trait Measure: Sync {
    fn rows(&self) -> usize;

    /// Returns the score with `stream` before each of `others`, and after the last.
    fn by_place(&self, others: &[usize], stream: usize) -> Vec<Score>;

    fn value(&self, order: &[usize]) -> f64 {
        self.by_place(&order[1..], order[0])[0].value
    }
}

/// Returns how many pairs of streams are the other way round than at present.
pub(super) fn distance(order: &[usize]) -> usize {
    (0..order.len())
        .map(|place| {
            order[..place]
                .iter()
                .filter(|&&other| other > order[place])
                .count()
        })
        .sum()
}

/// Returns the best value found and its order, which is the present one unless that is beaten.
pub(super) fn search(
    measure: &impl Measure,
    streams: usize,
    movable: usize,
    seed: u64,
    control: &Control,
) -> (f64, Vec<usize>) {
    let present: Vec<_> = (0..streams).collect();
    let given = measure.value(&present);
    if given <= TIE || movable < 2 {
        return (given, present);
    }
    control.report(Event::Progress(format_args!("moving streams")));
    let lane = |random: &mut Random| {
        LocalSearch {
            measure,
            movable,
            control,
            best: (given, present.clone()),
            work: 0,
        }
        .run(random)
    };
    let (value, order) = lanes::best(seed, 0, lane);
    if value < given - TIE {
        (value, nearest(measure, order, movable, value, control))
    } else {
        (given, present)
    }
}

struct LocalSearch<'a, M> {
    measure: &'a M,
    movable: usize,
    control: &'a Control,
    best: (f64, Vec<usize>),
    work: usize,
}

impl<M: Measure> LocalSearch<'_, M> {
    fn is_over(&self) -> bool {
        self.best.0 <= TIE || self.work > MAX_WORK || self.control.is_stopped()
    }

    fn run(mut self, random: &mut Random) -> (f64, Vec<usize>) {
        let mut home = (f64::INFINITY, self.best.1.clone());
        let mut idle = 0;
        for kick in 0..KICKS_PER_STREAM * self.movable {
            let mut order = home.1.clone();
            if idle == MAX_IDLE_ROUNDS {
                order[..self.movable].shuffle(random);
                home.0 = f64::INFINITY;
                idle = 0;
            } else if kick > 0 {
                let [from, to] = [(); 2].map(|()| random.random_range(0..self.movable));
                order[from.min(to)..=from.max(to)].reverse();
                order.swap(random.random_range(0..self.movable), from);
            }
            let guide = self.descend(&mut order, random);
            idle = if guide < home.0 - TIE { 0 } else { idle + 1 };
            if guide <= home.0 {
                home = (guide, order);
            }
            if self.is_over() {
                break;
            }
        }
        self.best
    }

    /// Moves streams while that lowers the guide, and returns what it comes to.
    fn descend(&mut self, order: &mut Vec<usize>, random: &mut Random) -> f64 {
        let mut turns = order[..self.movable].to_vec();
        turns.shuffle(random);
        let mut guide = f64::INFINITY;
        let mut idle = 0;
        for &stream in turns.iter().cycle() {
            if idle >= self.movable || self.is_over() {
                break;
            }
            order.retain(|&other| other != stream);
            let scores = &self.measure.by_place(order, stream)[..self.movable];
            self.work += 3 * order.len() * (self.measure.rows() + 8);
            let least = |key: fn(&Score) -> f64| {
                (0..scores.len())
                    .min_by(|&a, &b| key(&scores[a]).total_cmp(&key(&scores[b])))
                    .unwrap_or(0)
            };
            let best = least(|score| score.value);
            let guided = least(|score| score.guide);
            if scores[best].value < self.best.0 - TIE {
                self.best = (
                    scores[best].value,
                    [&order[..best], &[stream], &order[best..]].concat(),
                );
            }
            order.insert(guided, stream);
            idle = if scores[guided].guide < guide - TIE {
                1
            } else {
                idle + 1
            };
            guide = guide.min(scores[guided].guide);
        }
        guide
    }
}

/// Moves streams back towards where they were, as far as that costs nothing.
fn nearest(
    measure: &impl Measure,
    mut order: Vec<usize>,
    movable: usize,
    value: f64,
    control: &Control,
) -> Vec<usize> {
    // An order and its mirror image are as good.
    if movable == order.len() && 4 * distance(&order) > movable * (movable - 1) {
        order.reverse();
    }
    let mut idle = 0;
    for stream in (0..movable)
        .cycle()
        .take(MAX_WORK / (movable * (measure.rows() + 1)))
    {
        let Some(place) = order
            .iter()
            .position(|&other| other == stream)
            .filter(|_| idle < movable && !control.is_stopped())
        else {
            break;
        };
        order.remove(place);
        let steps = order
            .iter()
            .map(|&other| if other > stream { 1 } else { -1 });
        let distances: Vec<_> = std::iter::once(0)
            .chain(steps)
            .scan(0, |distance: &mut i32, step| {
                *distance += step;
                Some(*distance)
            })
            .collect();
        let scores = measure.by_place(&order, stream);
        let nearer = (0..movable)
            .filter(|&other| {
                scores[other].value <= value + TIE && distances[other] < distances[place]
            })
            .min_by_key(|&other| distances[other]);
        order.insert(nearer.unwrap_or(place), stream);
        idle = if nearer.is_some() { 0 } else { idle + 1 };
    }
    order
}
