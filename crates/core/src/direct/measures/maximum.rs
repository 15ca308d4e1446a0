//! 𝔐: the most occurrences in one step of the window.

use super::count;
use super::fraction::Fraction;
use super::judgement::Judgement;
use crate::measure::Stepped;
use crate::number::Relation;
use crate::signed::Signed;
use crate::time::{Ticks, Time};

/// The steps that have occurrences, newest first: which step, and how many.
pub(crate) fn occupied_steps(
    counted: &[u32],
    steps: Stepped,
    time: Time,
    times: &[Time],
) -> impl Iterator<Item = (u64, usize)> {
    let step_of = move |position: u32| time.distance(times[position as usize]).0 / steps.step.0;
    let mut rest = count::within(counted, steps.window, time, times);
    std::iter::from_fn(move || {
        let step = step_of(*rest.last()?);
        let older = rest.partition_point(|&position| step_of(position) > step);
        let count = rest.len() - older;
        rest = &rest[..older];
        Some((step, count))
    })
}

pub(super) fn value(counted: &[u32], steps: Stepped, time: Time, times: &[Time]) -> Fraction {
    let counts = occupied_steps(counted, steps, time, times).map(|(_, count)| count);
    Fraction::whole(counts.max().unwrap_or(0))
}

/// The maximum is at least `n` where some step's count is, and each step is the newest one, later.
pub(super) fn judgement(
    counted: &[u32],
    steps: Stepped,
    relation: Relation,
    bound: Signed,
    times: &[Time],
) -> Judgement {
    let at_least = |least| {
        let over = |length| count::at_least(least, counted, length, times);
        let mut sets = Vec::new();
        if steps.whole_steps() > 0 {
            sets.push(over(steps.step).repeated(Ticks(0), steps.step, steps.whole_steps()));
        }
        if steps.tail().0 > 0 {
            sets.push(over(steps.tail()).repeated(steps.without_tail(), steps.step, 1));
        }
        sets
    };
    Judgement::of_count((1, counted.len()), relation, bound, at_least)
}
