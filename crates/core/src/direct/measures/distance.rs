//! 𝔇: the average distance of the pairs in the window.

use super::fraction::Fraction;
use super::judgement::Judgement;
use super::pairs::Pairs;
use crate::time::Time;

fn average(total: u128, count: usize) -> Option<Fraction> {
    Fraction::new(total as i128, count as i128)
}

/// The value at each time. It is not reduced, so it also gives the total and the number of pairs.
pub(super) fn values(pairs: &Pairs, times: &[Time]) -> impl FnMut(Time) -> Option<Fraction> {
    let mut sums = pairs.sums(times);
    move |time| {
        let (total, count) = sums(time);
        average(total, count)
    }
}

pub(super) fn judgement(
    pairs: &Pairs,
    holds: impl Fn(Option<Fraction>) -> bool,
    times: &[Time],
) -> Judgement {
    Judgement::of_changes(holds(None), |note| {
        pairs.for_each_change(times, |time, total, count| {
            note.from(time, holds(average(total, count)))
        });
    })
}
