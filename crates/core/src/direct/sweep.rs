//! A temporal operator over whole columns, in one pass whatever its interval.

use super::column::{Column, Direction};
use super::plan::Search;
use crate::time::Time;

/// The instants that have a witness. `between` is `None` if nothing can stand in the way.
/// In both columns `true` is the verdict that the search wants.
pub(super) fn witnessed(
    search: Search,
    times: &[Time],
    between: Option<&Column>,
    target: &Column,
) -> Column {
    let nearest = search.nearest().0;
    match (search.direction, search.interval.max, between) {
        (direction, None, None) => without_end(direction, nearest, times, target),
        (Direction::Later, max, _) => {
            sweep::<true>(times, nearest, max.map_or(u64::MAX, |max| max.0), between, target)
        }
        (Direction::Earlier, max, _) => {
            sweep::<false>(times, nearest, max.map_or(u64::MAX, |max| max.0), between, target)
        }
    }
}

/// With no bound and nothing in the way, the farthest target serves every instant that any serves.
fn without_end(direction: Direction, nearest: u64, times: &[Time], target: &Column) -> Column {
    let all = 0..times.len();
    let served = match direction {
        Direction::Later => target.last(true, all).map(|witness| {
            0..times[..=witness].partition_point(|time| times[witness].0 - time.0 >= nearest)
        }),
        Direction::Earlier => target.first(true, all).map(|witness| {
            witness + times[witness..].partition_point(|time| time.0 - times[witness].0 < nearest)
                ..times.len()
        }),
    };
    let mut column = Column::constant(times.len(), false);
    column.fill(served.unwrap_or_default(), true);
    column
}

/// Walks towards the side that the operator does not look to, so that every candidate has been passed.
/// The best witness is the last one passed that is far enough away.
fn sweep<const LATER: bool>(
    times: &[Time],
    nearest: u64,
    farthest: u64,
    between: Option<&Column>,
    target: &Column,
) -> Column {
    let len = times.len();
    let position = |step: usize| if LATER { len - 1 - step } else { step };
    let progress = |step: usize| if LATER { !times[position(step)].0 } else { times[step].0 };
    let mut words = vec![0; target.words().len()];
    // Steps are counted from 1 here, so that 0 can mean none.
    let (mut witness, mut witness_progress, mut last_obstacle, mut considered) = (0, 0, 1, 0);
    let mut word = 0;
    for step in 0..len {
        let now = progress(step);
        while considered <= step && now - progress(considered) >= nearest {
            let found = target.get(position(considered));
            witness_progress =
                std::hint::select_unpredictable(found, progress(considered), witness_progress);
            considered += 1;
            witness = std::hint::select_unpredictable(found, considered, witness);
        }
        let bit = position(step) % 64;
        word |= u64::from((witness >= last_obstacle) & (now - witness_progress <= farthest)) << bit;
        if step + 1 == len || bit == if LATER { 0 } else { 63 } {
            words[position(step) / 64] = std::mem::take(&mut word);
        }
        if let Some(between) = between {
            last_obstacle = std::hint::select_unpredictable(
                between.get(position(step)),
                last_obstacle,
                step + 1,
            );
        }
    }
    Column::from_words(len, words)
}
