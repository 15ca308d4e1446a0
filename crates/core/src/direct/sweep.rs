//! A temporal operator over whole columns, in one pass whatever its interval.
//!
//! Until is since on the trace read backwards, so only since is written out.

use std::hint::select_unpredictable;

use super::column::{BITS, Column};
use super::heading::Direction;
use super::plan::Search;
use crate::time::Time;

/// The instants that have one of `targets` in range, with only `passable` instants between.
pub(crate) fn witnessed(
    search: Search,
    times: &[Time],
    passable: &Column,
    targets: &Column,
) -> Column {
    let nearest = search.nearest().0;
    let farthest = search.interval.max.map_or(u64::MAX, |max| max.0);
    match search.direction {
        Direction::Earlier => {
            since(times.iter().map(|time| time.0), nearest, farthest, passable, targets)
        }
        Direction::Later => {
            // Counted down from the greatest time, the reversed times rise again.
            let mirrored = times.iter().rev().map(|time| u64::MAX - time.0);
            since(mirrored, nearest, farthest, &passable.reversed(), &targets.reversed()).reversed()
        }
    }
}

/// Two cursors walk the trace: the present, and behind it the instants that are far enough back.
/// The best witness is the last target that the second has passed.
///
/// ```text
///   witness   obstacle      candidate        present
/// ─────■─────────×──────────────┬───────────────┬────▶
///      cut off by the obstacle  └─── nearest ───┘
/// ```
///
/// Verdicts are as good as random to a processor, so the loop selects instead of branching.
fn since(
    times: impl Iterator<Item = u64> + Clone,
    nearest: u64,
    farthest: u64,
    passable: &Column,
    targets: &Column,
) -> Column {
    // Instants are counted from 1 here, so that witness 0 is none, and is behind obstacle 1.
    let (mut witness, mut witness_time, mut obstacle) = (0, 0, 1);
    let (mut candidate, mut candidate_times) = (0, times.clone());
    let mut candidate_time = candidate_times.next();
    let (mut present, mut times) = (0, times);
    let mut words = Vec::with_capacity(passable.words().len());
    for &passable in passable.words() {
        let mut verdicts = 0;
        for (bit, now) in times.by_ref().take(BITS).enumerate() {
            present += 1;
            while let Some(time) =
                candidate_time.filter(|&time| time <= now && now - time >= nearest)
            {
                let is_target = targets.get(candidate);
                candidate += 1;
                candidate_time = candidate_times.next();
                witness = select_unpredictable(is_target, candidate, witness);
                witness_time = select_unpredictable(is_target, time, witness_time);
            }
            let holds = (witness >= obstacle) & (now - witness_time <= farthest);
            verdicts |= u64::from(holds) << bit;
            obstacle = select_unpredictable(passable >> bit & 1 == 1, obstacle, present);
        }
        words.push(verdicts);
    }
    Column::from_words(present, words)
}
