//! `min`, `max` and percentiles: the value at some place among those in the window.

use super::fraction::Fraction;
use super::levels::levels;
use crate::measure::Rank;

#[derive(Debug)]
pub(super) struct Ranked {
    rank: Rank,
    levels: Vec<i128>,
    denominator: u128,
    /// By thing.
    level_of: Vec<u32>,
    /// A Fenwick tree: entry `i`, from 1, counts the things on the last `i & −i` of the first `i` levels.
    tree: Vec<u32>,
    count: usize,
}

impl Ranked {
    pub fn new(rank: Rank, numerators: &[i128], denominator: u128) -> Self {
        let (levels, level_of) = levels(numerators);
        Self { rank, tree: vec![0; levels.len() + 1], levels, denominator, level_of, count: 0 }
    }

    #[inline]
    pub fn apply(&mut self, thing: usize, enters: bool) {
        let change = if enters { 1 } else { -1 };
        self.count = self.count.wrapping_add_signed(change as isize);
        let mut entry = self.level_of[thing] as usize + 1;
        while let Some(count) = self.tree.get_mut(entry) {
            *count = count.wrapping_add_signed(change);
            entry += entry & entry.wrapping_neg();
        }
    }

    pub fn value(&self) -> Option<Fraction> {
        let mut place = (self.count > 0).then(|| self.rank.place(self.count))?;
        // Passes as many levels as have fewer than `place` things between them.
        let mut passed = 0;
        for stride in (0..=self.levels.len().ilog2()).rev().map(|power| 1 << power) {
            if let Some(&count) =
                self.tree.get(passed + stride).filter(|&&count| (count as usize) < place)
            {
                passed += stride;
                place -= count as usize;
            }
        }
        Some(Fraction { numerator: self.levels[passed], denominator: self.denominator })
    }
}
