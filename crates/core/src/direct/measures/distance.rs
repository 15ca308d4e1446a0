//! 𝔇: the average distance of the pairs in the window.

use super::judgement::Judgement;
use super::pairs::Pairs;
use super::periods::{Period, Periods};
use crate::number::{Ratio, Relation};
use crate::time::Time;

pub(super) fn value(pairs: &Pairs, time: Time, times: &[Time]) -> Option<Ratio> {
    let (total, count) = pairs.sum_at(time, times);
    (count > 0).then(|| Ratio::new(total, count as u128))
}

/// `empty` is the verdict where the window has no pair.
pub(super) fn judgement(
    pairs: &Pairs,
    relation: Relation,
    bound: Ratio,
    empty: bool,
    times: &[Time],
) -> Judgement {
    let mut periods = Periods::default();
    let mut holding_since = empty.then_some(0);
    pairs.for_each_change(times, |time, total, count| {
        let holds = match count {
            0 => empty,
            _ => relation.accepts(bound.compare_fraction(total, count as u128)),
        };
        match (holding_since, holds) {
            (None, true) => holding_since = Some(time.0),
            (Some(first), false) => {
                periods.extend(time.0.checked_sub(1).map(|last| Period { first, last }));
                holding_since = None;
            }
            (None, false) | (Some(_), true) => {}
        }
    });
    periods.extend(holding_since.map(|first| Period { first, last: u64::MAX }));
    Judgement::holding_in(periods)
}
