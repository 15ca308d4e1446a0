//! A temporal operator over whole columns, in one pass whatever its interval.

use std::hint::select_unpredictable;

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
    let (nearest, farthest) =
        (search.nearest().0, search.interval.max.map_or(u64::MAX, |max| max.0));
    let sweep = Sweep { times, nearest, farthest, between, target };
    match search.direction {
        direction if search.interval.max.is_none() && between.is_none() => {
            without_end(direction, nearest, times, target)
        }
        Direction::Later if nearest <= 1 => sweep.adjacent::<true>(),
        Direction::Earlier if nearest <= 1 => sweep.adjacent::<false>(),
        Direction::Later => sweep.lagging::<true>(),
        Direction::Earlier => sweep.lagging::<false>(),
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

/// Walks towards the side that the operator does not look to, so that every candidate has been
/// passed. The best witness is the last one passed that is far enough away. Verdicts are as good as
/// random to a processor, so the loops select instead of branching.
struct Sweep<'a> {
    times: &'a [Time],
    nearest: u64,
    farthest: u64,
    between: Option<&'a Column>,
    target: &'a Column,
}

/// The indices below `len`, in the order of the walk.
fn walk<const LATER: bool>(len: usize) -> impl Iterator<Item = usize> {
    (0..len).map(move |step| if LATER { len - 1 - step } else { step })
}

/// A time that grows along the walk.
fn progress<const LATER: bool>(time: Time) -> u64 {
    if LATER { !time.0 } else { time.0 }
}

impl Sweep<'_> {
    /// Every instant passed is far enough away. So a word of verdicts is where an unbroken chain
    /// reaches from a target, and the last target is near enough.
    fn adjacent<const LATER: bool>(&self) -> Column {
        let mut words = vec![0; self.target.words().len()];
        let (mut witness, mut carry) = (0, false);
        for index in walk::<LATER>(words.len()) {
            let times = &self.times[index * 64..self.times.len().min(index * 64 + 64)];
            // In walking order, with the first instant of the walk at bit 0.
            let turn =
                |word: u64| if LATER { word.reverse_bits() >> (64 - times.len()) } else { word };
            let targets = turn(self.target.words()[index]);
            let open = turn(self.between.map_or(u64::MAX, |between| between.words()[index]));

            // A target starts a carry, and an open instant passes it on.
            let (sum, overflow) = targets.carrying_add(targets | open, carry);
            let reached = sum ^ targets ^ (targets | open);
            carry = if times.len() < 64 { reached >> times.len() & 1 == 1 } else { overflow };

            let (mut near, mut pending) = (0u64, targets);
            for step in walk::<LATER>(times.len()) {
                let now = progress::<LATER>(times[step]);
                near = near >> 1 | u64::from(now - witness <= self.farthest) << 63;
                witness = select_unpredictable(pending & 1 == 1, now, witness);
                pending >>= 1;
            }
            let present = if self.nearest == 0 { targets } else { 0 };
            words[index] = turn(reached & near >> (64 - times.len()) | present);
        }
        Column::from_words(self.times.len(), words)
    }

    /// Candidates are considered some way behind the present.
    fn lagging<const LATER: bool>(&self) -> Column {
        let len = self.times.len();
        let mut column = Column::constant(len, false);
        let mut candidates = walk::<LATER>(len).enumerate().peekable();
        // Steps are counted from 1 here, so that 0 can mean none.
        let (mut witness, mut witness_progress, mut last_obstacle) = (0, 0, 1);
        for (step, position) in walk::<LATER>(len).enumerate() {
            let now = progress::<LATER>(self.times[position]);
            let is_far_enough = |&(_, other): &(usize, usize)| {
                now - progress::<LATER>(self.times[other]) >= self.nearest
            };
            while let Some((step, position)) = candidates.next_if(is_far_enough) {
                let found = self.target.get(position);
                witness = select_unpredictable(found, step + 1, witness);
                witness_progress = select_unpredictable(
                    found,
                    progress::<LATER>(self.times[position]),
                    witness_progress,
                );
            }
            column.set_if(
                position,
                (witness >= last_obstacle) & (now - witness_progress <= self.farthest),
            );
            if let Some(between) = self.between {
                last_obstacle =
                    select_unpredictable(between.get(position), last_obstacle, step + 1);
            }
        }
        column
    }
}
