//! Runs several seeded attempts at once, with a result that does not depend on the machine.

use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;

/// The number of searches that run side by side. It is fixed, and not the number of cores, so that
/// a seed gives one answer everywhere.
const LANES: u64 = 4;

pub(super) type Random = Xoshiro256PlusPlus;

/// Runs `attempt` once on each lane's thread and returns the order with the lowest cost; on a tie,
/// the lowest lane's. A lane that gets no thread runs on this one.
pub(super) fn best(
    seed: u64,
    round: usize,
    attempt: impl Fn(&mut Random) -> (f64, Vec<usize>) + Sync,
) -> (f64, Vec<usize>) {
    let run = |lane: u64| {
        attempt(&mut Random::seed_from_u64(
            seed.rotate_left(32) ^ (round as u64 * LANES + lane),
        ))
    };
    std::thread::scope(|scope| {
        let others: Vec<_> = (1..LANES)
            .map(|lane| {
                (
                    lane,
                    std::thread::Builder::new().spawn_scoped(scope, move || run(lane)),
                )
            })
            .collect();
        let first = run(0);
        let others = others.into_iter().map(|(lane, thread)| match thread {
            Ok(thread) => thread
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => run(lane),
        });
        others.fold(
            first,
            |best, other| if other.0 < best.0 { other } else { best },
        )
    })
}
