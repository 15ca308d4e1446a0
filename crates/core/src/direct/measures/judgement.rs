//! Where a comparison holds: inside one set of times and outside another.
//!
//! That is enough for all six relations. A count equals `n` where it reaches `n` and does not pass it.

use super::periods::{Period, Periods};
use crate::direct::column::Column;
use crate::number::Relation;
use crate::signed::Signed;
use crate::time::Time;

#[derive(Debug)]
pub(super) struct Judgement {
    /// A union of sets.
    inside: Vec<Periods>,
    /// A union of sets.
    outside: Vec<Periods>,
    negated: bool,
}

pub(super) struct Changes {
    periods: Periods,
    holding_since: Option<u64>,
}

impl Changes {
    /// The verdict from this time on.
    #[inline]
    pub fn from(&mut self, time: Time, holds: bool) {
        match (self.holding_since, holds) {
            (None, true) => self.holding_since = Some(time.0),
            (Some(first), false) => {
                self.periods.extend(time.0.checked_sub(1).map(|last| Period { first, last }));
                self.holding_since = None;
            }
            (None, false) | (Some(_), true) => {}
        }
    }
}

impl Judgement {
    /// `changes` notes the verdict from each of some rising times on. Before those it is `at_first`.
    #[inline]
    pub fn of_changes(at_first: bool, changes: impl FnOnce(&mut Changes)) -> Self {
        let mut noted =
            Changes { periods: Periods::default(), holding_since: at_first.then_some(0) };
        changes(&mut noted);
        let Changes { mut periods, holding_since } = noted;
        periods.extend(holding_since.map(|first| Period { first, last: u64::MAX }));
        Self { inside: vec![periods], outside: Vec::new(), negated: false }
    }

    /// For `count / divisor ⋈ bound`, where the count is never above `most`.
    /// `at_least` gives the times at which the count is at least some number.
    pub fn of_count(
        (divisor, most): (u64, usize),
        relation: Relation,
        bound: Signed,
        at_least: impl Fn(usize) -> Vec<Periods>,
    ) -> Self {
        let reaches = || at_least(least_count(divisor, Relation::AtLeast, bound, most));
        let passes = || at_least(least_count(divisor, Relation::Greater, bound, most));
        let (inside, outside) = match relation {
            Relation::AtLeast | Relation::Less => (reaches(), Vec::new()),
            Relation::Greater | Relation::AtMost => (passes(), Vec::new()),
            Relation::Equal | Relation::Unequal => (reaches(), passes()),
        };
        let negated = matches!(relation, Relation::Less | Relation::AtMost | Relation::Unequal);
        Self { inside, outside, negated }
    }

    /// The verdict at `time`, and a period around it with the same verdict.
    pub fn around(&self, time: Time) -> (bool, Period) {
        let mut period = Period::ALL;
        let mut is_in = |sets: &[Periods]| {
            sets.iter().any(|set| {
                let (is_in, around) = set.around(time.0);
                period = period.meet(around);
                is_in
            })
        };
        let holds = is_in(&self.inside) && !is_in(&self.outside);
        (holds != self.negated, period)
    }

    pub fn column(&self, times: &[Time]) -> Column {
        let painted = |sets: &[Periods]| {
            let mut column = Column::constant(times.len(), false);
            sets.iter().for_each(|set| set.paint(times, &mut column));
            column
        };
        let column = painted(&self.inside).combined(&painted(&self.outside), |a, b| a & !b);
        if self.negated { column.negated() } else { column }
    }
}

/// The least count with `count / divisor ⋈ bound`; above `most` if none up to there has it.
/// A search, as the bound times the divisor may not fit in 128 bits.
fn least_count(divisor: u64, relation: Relation, bound: Signed, most: usize) -> usize {
    let (mut low, mut high) = (0, most + 1);
    while low < high {
        let middle = low.midpoint(high);
        if relation.accepts(bound.compare_fraction(false, middle as u128, divisor.into())) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    low
}
