//! `min`, `max` and percentiles: the value at some place among those in the window.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use super::fraction::Fraction;
use super::slider::Accumulator;
use crate::measure::Rank;
use crate::signed::Signed;

/// For the verdict. How the value stands to its bound follows from how many lie below that.
pub(super) struct Standing {
    rank: Rank,
    bound: Signed,
    denominator: u128,
    /// How many values are less than the bound, equal to it, and greater.
    counts: [usize; 3],
}

impl Accumulator for Standing {
    #[inline(always)]
    fn change(&mut self, _: usize, value: i128, count: isize) {
        let order = self.bound.compare_fraction(value < 0, value.unsigned_abs(), self.denominator);
        let own = &mut self.counts[(order as isize + 1) as usize];
        *own = own.wrapping_add_signed(count);
    }
}

impl Standing {
    pub fn new(rank: Rank, bound: Signed, denominator: u128) -> Self {
        Self { rank, bound, denominator, counts: [0; 3] }
    }

    #[inline(always)]
    pub fn order(&self) -> Option<Ordering> {
        let [less, equal, greater] = self.counts;
        let all = less + equal + greater;
        Some(match () {
            () if all == 0 => return None,
            () if self.rank.is_among_first(less, all) => Ordering::Less,
            () if self.rank.is_among_first(less + equal, all) => Ordering::Equal,
            () => Ordering::Greater,
        })
    }
}

/// For the value. A mark rests on the last one that was asked for, and moves on from there.
pub(super) struct Ranked {
    rank: Rank,
    denominator: u128,
    /// How often each value is there.
    values: BTreeMap<i128, usize>,
    count: usize,
    mark: i128,
    below_mark: usize,
}

impl Accumulator for Ranked {
    fn change(&mut self, _: usize, value: i128, count: isize) {
        let own = self.values.entry(value).or_default();
        *own = own.wrapping_add_signed(count);
        if *own == 0 {
            self.values.remove(&value);
        }
        self.count = self.count.wrapping_add_signed(count);
        if value < self.mark {
            self.below_mark = self.below_mark.wrapping_add_signed(count);
        }
    }
}

impl Ranked {
    pub fn new(rank: Rank, denominator: u128) -> Self {
        Self {
            rank,
            denominator,
            values: BTreeMap::new(),
            count: 0,
            mark: i128::MIN,
            below_mark: 0,
        }
    }

    pub fn value(&mut self) -> Option<Fraction> {
        let place = (self.count > 0).then(|| self.rank.place(self.count))?;
        let mut lower = self.values.range(..self.mark).rev();
        while self.below_mark >= place {
            let (&value, &count) = lower.next()?;
            (self.mark, self.below_mark) = (value, self.below_mark - count);
        }
        for (&value, &count) in self.values.range(self.mark..) {
            self.mark = value;
            if self.below_mark + count >= place {
                break;
            }
            self.below_mark += count;
        }
        Some(Fraction { numerator: self.mark, denominator: self.denominator })
    }
}
