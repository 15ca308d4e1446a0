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
    let (nearest, farthest) = (search.nearest().0, search.interval.max.map(|max| max.0));
    match search.direction {
        Direction::Earlier => {
            let words = times.chunks(BITS).map(|word| word.iter().map(|time| time.0));
            Since { nearest, farthest, passable, targets }.sweep(words)
        }
        Direction::Later => {
            // Counted down from the greatest time, the reversed times rise again.
            let words =
                times.rchunks(BITS).map(|word| word.iter().rev().map(|time| u64::MAX - time.0));
            let (passable, targets) = (&passable.reversed(), &targets.reversed());
            Since { nearest, farthest, passable, targets }.sweep(words).reversed()
        }
    }
}

struct Since<'a> {
    nearest: u64,
    farthest: Option<u64>,
    passable: &'a Column,
    targets: &'a Column,
}

/// Verdicts are as good as random to a processor, so the loops select instead of branching.
impl Since<'_> {
    /// `times` has the times of each word of the columns.
    fn sweep<Word>(&self, times: impl Iterator<Item = Word> + Clone) -> Column
    where
        Word: Iterator<Item = u64> + Clone,
    {
        let words = if self.nearest <= 1 { self.by_words(times) } else { self.by_instants(times) };
        Column::from_words(self.targets.len(), words)
    }

    /// Two cursors walk the trace: the present, and behind it the instants that are far enough back.
    /// The best witness is the last target that the second has passed.
    ///
    /// ```text
    ///   witness   obstacle      candidate        present
    /// ─────■─────────×──────────────┬───────────────┬────▶
    ///      cut off by the obstacle  └─── nearest ───┘
    /// ```
    fn by_instants<Word>(&self, times: impl Iterator<Item = Word> + Clone) -> Vec<u64>
    where
        Word: Iterator<Item = u64> + Clone,
    {
        let farthest = self.farthest.unwrap_or(u64::MAX);
        let mut candidates = times.clone().flatten().peekable();
        // Instants count from 1 here, so that witness 0 is none: it is behind obstacle 1.
        let (mut present, mut candidate) = (0, 0);
        let (mut witness, mut witness_time, mut obstacle) = (0, 0, 1);
        let mut words = Vec::new();
        for (times, &passable) in times.zip(self.passable.words()) {
            let mut verdicts = 0;
            for (bit, now) in times.enumerate() {
                present += 1;
                while let Some(time) = candidates.next_if(|&time| now - time >= self.nearest) {
                    let is_target = self.targets.get(candidate);
                    candidate += 1;
                    witness = select_unpredictable(is_target, candidate, witness);
                    witness_time = select_unpredictable(is_target, time, witness_time);
                }
                let holds = (witness >= obstacle) & (now - witness_time <= farthest);
                verdicts |= u64::from(holds) << bit;
                obstacle = select_unpredictable(passable >> bit & 1 == 1, obstacle, present);
            }
            words.push(verdicts);
        }
        words
    }

    /// The same, three times as fast, where every earlier instant is far enough back.
    ///
    /// Adding finds the obstacles of 64 instants at once: a target starts a carry, and a passable
    /// instant hands it on.
    ///
    /// ```text
    /// targets    . ■ . . . . ■ .
    /// passable   ✓ . ✓ ✓ . ✓ . ✓
    /// reached    . . ✓ ✓ ✓ . . ✓
    /// ```
    fn by_words(&self, times: impl Iterator<Item = impl Iterator<Item = u64>>) -> Vec<u64> {
        let (mut carry, mut last_target) = (false, 0);
        let mut words = Vec::new();
        for ((times, &passable), &targets) in
            times.zip(self.passable.words()).zip(self.targets.words())
        {
            let carriers = targets | passable;
            let (sum, overflow) = targets.carrying_add(carriers, carry);
            let reached = sum ^ targets ^ carriers;
            carry = overflow;

            let near = match self.farthest {
                Some(farthest) => near_a_target(times, targets, farthest, &mut last_target),
                None => u64::MAX,
            };
            let own_witnesses = if self.nearest == 0 { targets } else { 0 };
            words.push(reached & near | own_witnesses);
        }
        words
    }
}

/// The instants of a word that are at most `farthest` after the last target before them.
#[inline]
fn near_a_target(
    times: impl Iterator<Item = u64>,
    mut targets: u64,
    farthest: u64,
    last_target: &mut u64,
) -> u64 {
    let (mut near, mut count) = (0, 0);
    for now in times {
        // Each verdict enters at the top, and has moved down to its place by the end.
        near = near >> 1 | u64::from(now - *last_target <= farthest) << (BITS - 1);
        *last_target = select_unpredictable(targets & 1 == 1, now, *last_target);
        targets >>= 1;
        count += 1;
    }
    near >> (BITS - count)
}
