//! 𝔆 and 𝔘: the occurrences in the window's whole steps, per step. 𝔆 has one step.

use super::fraction::Fraction;
use super::judgement::Judgement;
use super::periods::{Period, Periods};
use crate::direct::column::gallop;
use crate::measure::Stepped;
use crate::number::Relation;
use crate::signed::Signed;
use crate::time::{Ticks, Time};

/// Those of the counted positions that lie in `(time − length, time]`.
pub(crate) fn within<'a>(
    counted: &'a [u32],
    length: Ticks,
    time: Time,
    times: &[Time],
) -> &'a [u32] {
    let up_to = |time: Option<Time>| {
        counted.partition_point(|&position| Some(times[position as usize]) <= time)
    };
    &counted[up_to(time.earlier(length))..up_to(Some(time))]
}

/// The value at each time. Each search starts where the last one ended.
pub(super) fn values(
    counted: &[u32],
    steps: Stepped,
    times: &[Time],
) -> impl FnMut(Time) -> Fraction {
    let (length, denominator) = (steps.without_tail(), steps.whole_steps().into());
    let (mut left, mut entered) = (0, 0);
    move |time| {
        let up_to = |time: Option<Time>, near| {
            gallop(counted, near, |&position| Some(times[position as usize]) <= time)
        };
        (left, entered) = (up_to(time.earlier(length), left), up_to(Some(time), entered));
        Fraction { numerator: (entered - left) as i128, denominator }
    }
}

pub(super) fn judgement(
    counted: &[u32],
    steps: Stepped,
    relation: Relation,
    bound: Signed,
    times: &[Time],
) -> Judgement {
    let at_least = |least| vec![at_least(least, counted, steps.without_tail(), times)];
    Judgement::of_count((steps.whole_steps(), counted.len()), relation, bound, at_least)
}

/// The times at which the last `length` ticks hold at least `least` of the counted positions.
/// That is from each occurrence until the one `least − 1` before it leaves the window.
pub(super) fn at_least(least: usize, counted: &[u32], length: Ticks, times: &[Time]) -> Periods {
    if least == 0 {
        return Periods::from_iter([Period::ALL]);
    }
    let period = |(&oldest, &newest): (&u32, &u32)| Period {
        first: times[newest as usize].0,
        last: times[oldest as usize].0.saturating_add(length.0 - 1),
    };
    let newest = counted.get(least - 1..).unwrap_or_default();
    counted.iter().zip(newest).map(period).filter(|period| period.first <= period.last).collect()
}
